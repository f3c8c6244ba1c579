"""The keys under a config's [tables]."""

from typing import Annotated, Any

from pydantic import (
    BeforeValidator,
    Field,
    model_validator,
)

from chartgen.book.schema_values import DI_RATIO, Diameter, Ratio, Ratios, Section, between
from chartgen.errors import ChartgenError
from chartgen.support import units
from chartgen.tables import grid, thin_grid
from chartgen.tables.grid import FEWEST_POINTS, Axes, Axis, make_axis

MOST_POINTS = 2000
_BED_THICKNESSES = (0.01, 1000.0)


def _bed_thickness(value: Any) -> float:
    least, most = _BED_THICKNESSES
    if not least <= (metres := units.length(value)) <= most:
        raise ChartgenError(f"must be from {least:g} to {most:g} m, not {metres:g} m")
    return metres


class Range(Section):
    """The extent of one axis of the tables. `[low, high]` is short for min and max."""

    min: Ratio | None = None
    max: Ratio | None = None
    points: Annotated[int, Field(ge=FEWEST_POINTS, le=MOST_POINTS)] | None = None

    @model_validator(mode="before")
    @classmethod
    def _from_pair(cls, value: Any) -> Any:
        if isinstance(value, list) and len(value) == 2:
            return {"min": value[0], "max": value[1]}
        return value

    def ends(self, name: str, low: float, high: float) -> tuple[float, float]:
        """Its own, or else the usual ones that are given."""
        low, high = self.min or low, self.max or high
        if high < low * 1.001:
            raise ChartgenError(f"tables.{name}: min ({low:g}) must be under max ({high:g})")
        return low, high

    def axis(self, name: str, low: float, high: float, **shape: Any) -> Axis:
        return make_axis(name, *self.ends(name, low, high), self.points, **shape)


class DiRange(Range):
    min: Annotated[float, DI_RATIO] | None = None
    max: Annotated[float, DI_RATIO] | None = None


class SpacingRange(Range):
    min: Annotated[float, between(0.01, 1e4)] | None = None
    max: Annotated[float, between(0.01, 1e4)] | None = None


class HoleRange(Range):
    min: Diameter | None = None
    max: Diameter | None = None


class Thickness(Section):
    """Beds and shoulders, for the readings against bed thickness."""

    rt_rm: Ratios = (0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000)
    rs_rm: Ratios = (1, 5, 20)


class ThicknessGrid(Thickness):
    rs_rm: Ratios = (0.5, 1, 2, 5, 10, 20, 50)


class BedRange(Range):
    min: Annotated[float, BeforeValidator(_bed_thickness)] | None = None
    max: Annotated[float, BeforeValidator(_bed_thickness)] | None = None


class ThinGrid(Section):
    """The axes of the tables of thin invaded beds."""

    rs_rm: Range = Range()
    rt_rm: Range = Range()
    ri_rm: Range = Range()
    di_d0: DiRange = DiRange()
    thickness: BedRange = BedRange()

    def extents(self) -> dict[str, thin_grid.Extent]:
        found = {}
        for name, usual in thin_grid.USUAL_EXTENTS.items():
            own: Range = getattr(self, name)
            low, high = own.ends(f"thin.{name}", usual.low, usual.high)
            found[name] = thin_grid.Extent(low, high, own.points)
        return found


def _as_axes(value: Any) -> Any:
    """`true` stands for the usual axes."""
    if isinstance(value, bool):
        return {} if value else None
    if not isinstance(value, dict):
        raise ChartgenError(f"must be true, false or a table of axes, not {value!r}")
    return value


class Grid(Section):
    rt_rm: Range = Range()
    ri_rm: Range = Range()
    di_d0: DiRange = DiRange()
    spacing_d0: SpacingRange = SpacingRange()
    hole: HoleRange = HoleRange()
    thickness: ThicknessGrid = ThicknessGrid()
    thin: Annotated[ThinGrid | None, BeforeValidator(_as_axes)] = None

    def master_axes(self) -> Axes:
        return (*self._earth_axes(False), self.spacing_d0.axis("spacing_d0", *grid.SPACING_D0))

    def sonde_axes(self, narrowest: float, widest: float, mandrel: float) -> Axes:
        """The hole axis covers the given sizes as well as its own range."""
        low = min(narrowest, self.hole.min or narrowest)
        high = max(widest, self.hole.max or widest)
        hole = grid.hole_axis(low, high, mandrel, self.hole.points)
        return (*self._earth_axes(grid.has_little_mud(hole)), hole)

    def _earth_axes(self, little_mud: bool) -> tuple[Axis, Axis, Axis]:
        return (
            self.rt_rm.axis("rt_rm", *grid.RT_RM),
            self.ri_rm.axis("ri_rm", *grid.RI_RM),
            self.di_d0.axis("di_d0", *grid.DI_D0, little_mud=little_mud),
        )
