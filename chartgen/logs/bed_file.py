"""The CSV file that describes a stack of beds."""

import zlib
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from chartgen.errors import ChartgenError, blaming, warn
from chartgen.logs import curve_units
from chartgen.logs.read import read_columns
from chartgen.model.beds import BED_COLUMNS, ZONE_COLUMNS, Beds, check_depths
from chartgen.support import files, keeping, units
from chartgen.support.arrays import Array
from chartgen.support.keywords import spellchecked

_DEPTHS = ("top", "bottom")
_COLUMNS = (*BED_COLUMNS, *(name for pair in ZONE_COLUMNS[1:] for name in pair), "ssp")
_NO_UNIT = ("", "1", "-", "ratio", "λ", "lambda")
_MILLIVOLTS = {"": 1.0, "mv": 1.0, "мв": 1.0, "v": 1000.0, "в": 1000.0}
_RESULTS = ("rt_low", "rt_high", "flags", "p_sand", "check")
"""What `invert` adds to a bed table."""
_AFTER_CHECK = ("setting", "assumed", "ri_low", "ri_high", "di_low", "di_high", "verdict")
"""What it adds beyond the released columns."""
_LARGEST_FILE = 10_000_000
_CHECKS = 10**6
_TOUCHING = 1e-6


def _read_columns(
    path: files.PathLike, wanted: Sequence[str], required: Sequence[str]
) -> tuple[dict[str, Array], list[int], list[str]]:
    """The wanted columns in metres and ohm·m, each row's line, and the other columns of numbers."""
    curves, lines = read_columns(path, wanted, required, ragged=True)
    columns, others = {}, []
    for name, curve in curves.items():
        if name in wanted:
            columns[name] = curve.values * _scale(name, curve.unit, path)
        elif not curve.is_text and name not in (*_RESULTS, *_AFTER_CHECK):
            others.append(curve.name)
    return columns, lines, others


def _scale(name: str, unit: str, path: files.PathLike) -> float:
    scale: float | None
    if name == "anisotropy":
        scale = 1.0 if unit.strip().lower() in _NO_UNIT else None
    elif name == "ssp":
        scale = _MILLIVOLTS.get(unit.strip().lower())
    elif name.startswith("r"):
        scale = curve_units.ohm_metres(unit)
    else:
        scale = units.METRES_PER.get(unit.lower().strip(". ") or "m")
    if scale is None:
        raise ChartgenError(f"{path}: the column {name} cannot be in '{unit}'")
    return scale


@spellchecked
def read_beds(path: files.PathLike) -> Beds:
    """Read the columns top, bottom, rt, ri and di, and any of hole, rm, anisotropy, ssp, ri2, di2…

    path: a CSV file, in metres, ohm·m and mV unless a heading says otherwise, like `top (ft)`.

    >>> float(read_beds("examples/beds.csv").top[1])
    1012.0
    """
    columns, lines, others = _read_columns(path, _COLUMNS, (*_DEPTHS, "rt"))
    if others:
        warn(f"{path}: these columns are not used: {', '.join(others)}")
    last = max((n for n, pair in enumerate(ZONE_COLUMNS) if columns.keys() & pair), default=0)
    outer = [
        (columns.pop(ri, None), columns.pop(di, None)) for ri, di in ZONE_COLUMNS[1 : last + 1]
    ]
    with blaming(path):
        return Beds(**columns, outer_zones=outer, _lines=lines)


def read_edges(path: files.PathLike) -> Array:
    """Every bed's top and the last bottom, from a file that needs only those two columns.

    In a file that chartgen wrote, a top or a bottom that was moved takes its neighbour with it.
    """
    columns, lines, _ = _read_columns(path, _DEPTHS, _DEPTHS)
    top, bottom = columns["top"], columns["bottom"]
    is_edited = _edited_rows(path)
    if len(is_edited) == len(top):
        apart = abs(top[1:] - bottom[:-1]) > _TOUCHING
        bottom[:-1] = np.where(apart & is_edited[1:] & ~is_edited[:-1], top[1:], bottom[:-1])
        top[1:] = np.where(apart & is_edited[:-1] & ~is_edited[1:], bottom[:-1], top[1:])
    with blaming(path):
        check_depths(top, bottom, lines)
    return np.append(top, bottom[-1])


def write_beds(
    beds: Beds,
    results: Mapping[str, Array],
    path: files.PathLike,
    lengths: units.Lengths | None = None,
) -> None:
    """Write beds of one invaded zone, followed by an inversion's `results` for them.

    With `lengths` the headings state their units. `check` shows if a row has been edited.
    """
    released = ("top", "bottom", "rt", "ri", "di", "hole", "rm", *_RESULTS[:3], "anisotropy")
    of_lengths = {}
    if lengths:
        of_lengths = dict.fromkeys(_DEPTHS, lengths.of_depth)
        of_lengths |= dict.fromkeys(("di", "hole", "di_low", "di_high"), lengths.of_invasion)
    headings, columns = [], []
    first = [name for name in dict.fromkeys([*released, *results]) if name not in _AFTER_CHECK]
    for name in [*first, *(name for name in _AFTER_CHECK if name in results)]:
        values = results[name] if name in results else getattr(beds, name)
        if unit := of_lengths.get(name):
            values = values / units.METRES_PER[unit]
        headings.append(f"{name} ({unit})" if unit else name)
        columns.append([_cell(value, 9 if name in _DEPTHS else 6) for value in values.tolist()])
    rows = [headings, *map(list, zip(*columns, strict=True))]
    checks = ["check", *map(str, _checks(rows))]
    for row, check in zip(rows, checks, strict=True):
        row.insert(len(first), check)
    files.write_text(path, "".join(",".join(row) + "\n" for row in rows))


def _cell(value: float | str, digits: int) -> str:
    return value if isinstance(value, str) else "" if np.isnan(value) else f"{value:.{digits}g}"


def _checks(rows: Sequence[Sequence[str]]) -> list[int]:
    """For each row under the headings. They depend on the headings and the count of rows too."""
    headings, *beds = map(",".join, rows)
    texts = (f"{headings}{row}{place}/{len(beds)}" for place, row in enumerate(beds))
    return [zlib.crc32(text.encode()) % _CHECKS for text in texts]


def _edited_rows(path: files.PathLike) -> Array:
    """Whether each row differs from what chartgen wrote. All do in a file that it did not write."""
    text = files.read_bytes(path, _LARGEST_FILE).decode("utf-8-sig", errors="replace")
    rows = [line.split(",") for line in text.splitlines() or [""]]
    if "check" not in rows[0]:
        return np.ones(len(rows) - 1, bool)
    at = rows[0].index("check")
    checks = _checks([row[:at] + row[at + 1 :] for row in rows])
    return np.array(
        [[str(own)] != row[at : at + 1] for own, row in zip(checks, rows[1:], strict=True)], bool
    )


def free_name(wanted: Path) -> Path:
    """Where a bed file can be written without losing anything that a person has put there."""
    return keeping.free_name(wanted, is_as_written)


def is_as_written(path: Path) -> bool:
    try:
        is_edited = _edited_rows(path)
    except ChartgenError:
        return False
    return len(is_edited) > 0 and not is_edited.any()
