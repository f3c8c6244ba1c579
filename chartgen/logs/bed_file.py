"""The CSV file that describes a stack of beds."""

from collections.abc import Mapping, Sequence

import numpy as np

from chartgen.errors import ChartgenError, blaming, warn
from chartgen.logs import curve_units, write
from chartgen.logs.log import Curve
from chartgen.logs.read import read_columns
from chartgen.model.beds import BED_COLUMNS, ZONE_COLUMNS, Beds, check_depths
from chartgen.support import files, units
from chartgen.support.arrays import Array
from chartgen.support.keywords import spellchecked

_DEPTHS = ("top", "bottom")
_COLUMNS = (*BED_COLUMNS, *(name for pair in ZONE_COLUMNS[1:] for name in pair))
_NO_UNIT = ("", "1", "-", "ratio", "λ", "lambda")
_RESULTS = ("rt_low", "rt_high", "flags")
"""What `invert` adds to a bed table."""


def _read_columns(
    path: files.PathLike, wanted: Sequence[str], required: Sequence[str]
) -> tuple[dict[str, Array], list[int], list[str]]:
    """The wanted columns in metres and ohm·m, each row's line, and the other columns of numbers."""
    curves, lines = read_columns(path, wanted, required, ragged=True)
    columns, others = {}, []
    for name, curve in curves.items():
        if name in wanted:
            columns[name] = curve.values * _scale(name, curve.unit, path)
        elif not curve.is_text and name not in _RESULTS:
            others.append(curve.name)
    return columns, lines, others


def _scale(name: str, unit: str, path: files.PathLike) -> float:
    scale: float | None
    if name == "anisotropy":
        scale = 1.0 if unit.strip().lower() in _NO_UNIT else None
    elif name.startswith("r"):
        scale = curve_units.ohm_metres(unit)
    else:
        scale = units.METRES_PER.get(unit.lower().strip(". ") or "m")
    if scale is None:
        raise ChartgenError(f"{path}: the column {name} cannot be in '{unit}'")
    return scale


@spellchecked
def read_beds(path: files.PathLike) -> Beds:
    """Read the columns top, bottom, rt, ri and di, and any of hole, rm, anisotropy, ri2, di2…

    path: a CSV file, in metres and ohm·m unless a heading says otherwise, like `top (ft)`.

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
    """Every bed's top and the last bottom, from a file that needs only those two columns."""
    columns, lines, _ = _read_columns(path, _DEPTHS, _DEPTHS)
    with blaming(path):
        check_depths(columns["top"], columns["bottom"], lines)
    return np.append(columns["top"], columns["bottom"][-1])


def write_beds(beds: Beds, results: Mapping[str, Array], path: files.PathLike) -> None:
    """Write beds of one invaded zone, followed by an inversion's `results` for them."""
    names = ("top", "bottom", "rt", "ri", "di", "hole", "rm")
    columns = {name: getattr(beds, name) for name in names} | dict(results)
    columns["anisotropy"] = beds.anisotropy
    curves = [
        Curve(name, "", values, digits=9 if name in _DEPTHS else 6)
        for name, values in columns.items()
    ]
    write.write_columns(curves, path)
