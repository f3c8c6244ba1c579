"""A stack of beds, and the CSV file that describes one."""

import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import InitVar, dataclass
from typing import Any

import numpy as np

from chartgen import files, units
from chartgen.arrays import ROUNDING, Array, numbers
from chartgen.errors import ChartgenError, ChartgenWarning, blaming
from chartgen.logs import recognise, write
from chartgen.logs.log import Curve
from chartgen.logs.read import read_columns

MOST_BEDS, MOST_ZONES = 10_000, 6
THINNEST = 0.001
_TOUCHING = 1e-6
_ZONES = [("ri", "di"), *((f"ri{n}", f"di{n}") for n in range(2, MOST_ZONES + 1))]
_COLUMNS = ("top", "bottom", "rt", "hole", "rm", *(name for pair in _ZONES for name in pair))
_RESULTS = ("rt_low", "rt_high", "flags")
"""What `invert` adds to a bed table."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Beds:
    """Horizontal beds from the top down, in metres and ohm·m. The end beds run on without end.

    Each field is one value for each bed, or one for all. NaN in `ri` and `di` is no invasion.
    NaN in `hole` or `rm` is filled in by `simulate`.
    """

    top: Any
    bottom: Any
    rt: Any
    ri: Any = np.nan
    di: Any = np.nan
    hole: Any = np.nan
    rm: Any = np.nan
    outer_zones: Sequence[tuple[Any, Any]] = ()
    """(resistivity, outer diameter) of zones beyond `di`, inside out."""
    _lines: InitVar[Sequence[int]] = ()

    def __post_init__(self, _lines: Sequence[int]) -> None:
        count = np.size(self.top)

        def column(name: str, value: Any) -> Array:
            values = numbers(name, np.nan if value is None else value)
            if values.shape not in ((), (count,)):
                raise ChartgenError(f"{name} has the shape {values.shape}, for {count} beds")
            return np.full(count, values)

        if len(self.outer_zones) >= MOST_ZONES:
            raise ChartgenError(f"a bed has more zones than the limit of {MOST_ZONES}")
        for name in _COLUMNS[:7]:
            object.__setattr__(self, name, column(name, getattr(self, name)))
        zones = zip(_ZONES[1:], self.outer_zones, strict=False)
        outer = tuple((column(ri, r), column(di, d)) for (ri, di), (r, d) in zones)
        object.__setattr__(self, "outer_zones", outer)
        _check_depths(self.top, self.bottom, _lines)
        _check_values(self, _lines)


def zones_of(beds: Beds) -> list[tuple[Array, Array]]:
    return [(beds.ri, beds.di), *beds.outer_zones]


def _refuse(bad: Array, lines: Sequence[int], problem: Callable[[int], str]) -> None:
    if bad.any():
        row = int(bad.argmax())
        line = f" (line {lines[row]} of the file)" if len(lines) else ""
        raise ChartgenError(f"row {row + 1} of the beds{line}: {problem(row)}")


def _check_depths(top: Array, bottom: Array, lines: Sequence[int]) -> None:
    if not 0 < len(top) <= MOST_BEDS:
        raise ChartgenError(f"there are {len(top):,} beds; the limit is 1 to {MOST_BEDS:,}")
    rows, above = np.arange(len(top)), np.r_[np.nan, bottom[:-1]]
    _refuse(~(abs(top) < 1e6) & (rows > 0), lines, lambda _: "the top is missing")
    _refuse(~(abs(bottom) < 1e6) & (rows < rows[-1]), lines, lambda _: "the bottom is missing")
    _refuse(
        bottom - top < THINNEST * (1 - 1e-6),
        lines,
        lambda n: (
            f"the bottom ({bottom[n]:g} m) must be at least 1 mm below the top ({top[n]:g} m)"
        ),
    )
    _refuse(
        top < np.r_[np.nan, top[:-1]],
        lines,
        lambda n: f"the rows are unsorted: its top ({top[n]:g} m) is above that of the row before",
    )
    _refuse(
        abs(top - above) > _TOUCHING,
        lines,
        lambda n: (
            f"{'a gap' if top[n] > above[n] else 'an overlap'}: its top is {top[n]:.9g} m, "
            f"but the bed above ends at {above[n]:.9g} m"
        ),
    )


def _check_values(beds: Beds, lines: Sequence[int]) -> None:
    def positive(name: str, values: Array) -> None:
        bad = (values <= 0) | np.isinf(values)
        _refuse(bad, lines, lambda n: f"{name} must be positive, not {values[n]:g}")

    def zone(ri: str, di: str, resistivity: Array, diameter: Array, inner: Array) -> None:
        positive(ri, resistivity)
        positive(di, diameter)
        lone = np.isnan(resistivity) != np.isnan(diameter)
        _refuse(lone, lines, lambda _: f"{ri} and {di} go together: give both or neither")
        _refuse(
            diameter < inner * (1 - ROUNDING),
            lines,
            lambda n: (
                f"{di} ({diameter[n]:g} m) is smaller than the hole or the zone inside it "
                f"({inner[n]:g} m); both are diameters"
            ),
        )

    _refuse(np.isnan(beds.rt), lines, lambda _: "rt is missing")
    for name in ("rt", "hole", "rm"):
        positive(name, getattr(beds, name))
    _refuse(
        beds.hole > units.WIDEST_HOLE,
        lines,
        lambda n: f"a hole of {beds.hole[n]:g} m is too wide; head the column like 'hole (in)'",
    )
    inner = beds.hole
    for names, (resistivity, diameter) in zip(_ZONES, zones_of(beds), strict=False):
        zone(*names, resistivity, diameter, inner)
        inner = np.fmax(inner, diameter)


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
    if name.startswith("r"):
        scale = recognise.ohm_metres(unit)
    else:
        scale = units.METRES_PER.get(unit.lower().strip(". ") or "m")
    if scale is None:
        raise ChartgenError(f"{path}: the column {name} cannot be in '{unit}'")
    return scale


def read_beds(path: files.PathLike) -> Beds:
    """Read the columns top, bottom, rt, ri and di, and any of hole, rm, ri2, di2 and so on."""
    columns, lines, others = _read_columns(path, _COLUMNS, _COLUMNS[:3])
    if others:
        message = f"{path}: these columns are not used: {', '.join(others)}"
        warnings.warn(message, ChartgenWarning, stacklevel=2)
    last = max((n for n, pair in enumerate(_ZONES) if columns.keys() & pair), default=0)
    outer = [(columns.pop(ri, None), columns.pop(di, None)) for ri, di in _ZONES[1 : last + 1]]
    with blaming(path):
        return Beds(**columns, outer_zones=outer, _lines=lines)


def read_edges(path: files.PathLike) -> Array:
    """Every bed's top and the last bottom, from a file that needs only those two columns."""
    columns, lines, _ = _read_columns(path, _COLUMNS[:2], _COLUMNS[:2])
    with blaming(path):
        _check_depths(columns["top"], columns["bottom"], lines)
    return np.r_[columns["top"], columns["bottom"][-1]]


def write_beds(beds: Beds, results: Mapping[str, Array], path: files.PathLike) -> None:
    """Write beds of one invaded zone, followed by an inversion's `results` for them."""
    names = ("top", "bottom", "rt", "ri", "di", "hole", "rm")
    columns = {name: getattr(beds, name) for name in names} | dict(results)
    curves = [
        Curve(name, "", values, digits=9 if name in ("top", "bottom") else 6)
        for name, values in columns.items()
    ]
    write.write_columns(curves, path)
