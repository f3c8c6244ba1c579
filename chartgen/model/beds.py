"""A stack of beds."""

from collections.abc import Callable, Sequence
from dataclasses import InitVar, dataclass
from typing import Any

import numpy as np

from chartgen.errors import ChartgenError
from chartgen.support import units
from chartgen.support.arrays import ANISOTROPY_LIMITS, ROUNDING, Array, numbers
from chartgen.support.keywords import spellchecked
from chartgen.support.lazy import optional
from chartgen.support.showing import Shown

MOST_BEDS, MOST_ZONES = 10_000, 6
THINNEST = 0.001
_TOUCHING = 1e-6
"""Faces this many metres apart are one face."""
DEEPEST = 1e6
"""A depth beyond this many metres is no depth."""
ZONE_COLUMNS = [("ri", "di"), *((f"ri{n}", f"di{n}") for n in range(2, MOST_ZONES + 1))]
BED_COLUMNS = ("top", "bottom", "rt", "hole", "rm", "ri", "di", "anisotropy")
"""The first columns of a table of beds. Those of the outer zones follow, and then `ssp`."""
_GREATEST_SSP = 1000.0
"""In mV."""


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Beds(Shown):
    """Horizontal beds from the top down, in metres and ohm·m. The end beds run on without end.

    Each field is one value for each bed, or one for all. NaN in `ri` and `di` is no invasion.
    NaN in `hole` or `rm` is filled in by `simulate`.

    >>> Beds(top=[0, 10], bottom=[10, 14], rt=[3, 40], hole=0.2).hole
    array([0.2, 0.2])
    """

    top: Any
    """The depth of each bed's top, m."""
    bottom: Any
    """The depth of its bottom, m, which is the top of the next."""
    rt: Any
    """True resistivity, ohm·m."""
    ri: Any = np.nan
    """The invaded zone's resistivity, ohm·m."""
    di: Any = np.nan
    """The invaded zone's diameter, m."""
    hole: Any = np.nan
    """The hole's diameter, m."""
    rm: Any = np.nan
    """The mud's resistivity, ohm·m."""
    outer_zones: Sequence[tuple[Any, Any]] = ()
    """(resistivity in ohm·m, outer diameter in m) of zones beyond `di`, inside out."""
    anisotropy: Any = 1.0
    """λ = √(Rv/Rh) of all the bed's rock, whose resistivities are then horizontal. NaN is 1."""
    ssp: Any = np.nan
    """The static SP of a permeable bed against shale, mV. NaN is none."""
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
        for name in (*BED_COLUMNS, "ssp"):
            object.__setattr__(self, name, column(name, getattr(self, name)))
        self.anisotropy[np.isnan(self.anisotropy)] = 1.0
        zones = zip(ZONE_COLUMNS[1:], self.outer_zones, strict=False)
        outer = tuple((column(ri, r), column(di, d)) for (ri, di), (r, d) in zones)
        object.__setattr__(self, "outer_zones", outer)
        check_depths(self.top, self.bottom, _lines)
        _check_values(self, _lines)

    def to_frame(self) -> Any:
        """A pandas DataFrame with a row for each bed, and the columns of a bed file."""
        columns = {name: getattr(self, name) for name in BED_COLUMNS}
        for names, zone in zip(ZONE_COLUMNS[1:], self.outer_zones, strict=False):
            columns |= dict(zip(names, zone, strict=True))
        if not np.isnan(self.ssp).all():
            columns["ssp"] = self.ssp
        return optional("pandas").DataFrame(columns)


Beds.__init__ = spellchecked(Beds.__init__)  # type: ignore[method-assign]


def zones_of(beds: Beds) -> list[tuple[Array, Array]]:
    return [(beds.ri, beds.di), *beds.outer_zones]


def _refuse(bad: Array, lines: Sequence[int], problem: Callable[[int], str]) -> None:
    if bad.any():
        row = int(bad.argmax())
        line = f" (line {lines[row]} of the file)" if len(lines) else ""
        raise ChartgenError(f"row {row + 1} of the beds{line}: {problem(row)}")


def check_depths(top: Array, bottom: Array, lines: Sequence[int]) -> None:
    if not 0 < len(top) <= MOST_BEDS:
        raise ChartgenError(f"there are {len(top):,} beds; the limit is 1 to {MOST_BEDS:,}")
    rows = np.arange(len(top))
    top_above = np.append(np.nan, top[:-1])
    above = np.append(np.nan, bottom[:-1])
    _refuse(~(abs(top) < DEEPEST) & (rows > 0), lines, lambda _: "the top is missing")
    _refuse(~(abs(bottom) < DEEPEST) & (rows < rows[-1]), lines, lambda _: "the bottom is missing")
    _refuse(
        bottom - top < THINNEST * (1 - 1e-6),
        lines,
        lambda n: (
            f"the bottom ({bottom[n]:g} m) must be at least 1 mm below the top ({top[n]:g} m)"
        ),
    )
    _refuse(
        top < top_above,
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
    least, most = ANISOTROPY_LIMITS
    _refuse(
        (beds.anisotropy < least) | (beds.anisotropy > most),
        lines,
        lambda n: (
            f"anisotropy is √(Rv/Rh) and must be from {least:g} to {most:g}, "
            f"not {beds.anisotropy[n]:g}"
        ),
    )
    _refuse(
        abs(beds.ssp) > _GREATEST_SSP,
        lines,
        lambda n: f"ssp is in mV and must be within ±{_GREATEST_SSP:g}, not {beds.ssp[n]:g}",
    )
    inner = beds.hole
    for names, (resistivity, diameter) in zip(ZONE_COLUMNS, zones_of(beds), strict=False):
        zone(*names, resistivity, diameter, inner)
        inner = np.fmax(inner, diameter)
