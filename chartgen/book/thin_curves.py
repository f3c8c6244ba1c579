"""The pages of the family `thin`, and the numbers on their curves. Nothing is drawn here."""

from functools import lru_cache
from itertools import product
from typing import Any, NamedTuple

import numpy as np
import scipy

from chartgen.book.family import distinct
from chartgen.book.schema import Config, Thin
from chartgen.drawing.grid import Scale, window
from chartgen.drawing.lettering import number
from chartgen.forward import thin_bed
from chartgen.model.tool import Tool
from chartgen.physics.layered.single_bed import Setting
from chartgen.support.arrays import Array
from chartgen.tables import thin_grid

_SPAN = {"lateral": (0.17, 5.0)}
_USUAL_SPAN = (0.5, 15.0)
"""The thinnest and the thickest bed that a page must show, in spacings."""
_SPAN_IN_HOLES = (1.1, 135.0)
"""It need show none thinner than the first, and goes on to the second at least."""
_SAMPLES = 241
_USEFUL_SPREAD = 1.25
"""A page starts about where its highest and its lowest curve are this far apart."""
_OFF_SCALE = 10.0
"""An induction log is not charted past this many times the highest resistivity about it."""
_OUT_OF_ORDER = 0.01
"""A fall in the reading from one curve to the next that a reader could see."""
SYMBOLS = {"rs": "R_s/R_m", "ri": "R_i/R_m", "di_d0": "d_i/d_0"}
"""The fields of a case that change from page to page."""
PREFIX = "Thn"


class Case(NamedTuple):
    """What is fixed on one page. The resistivities are over Rm."""

    tool: Tool
    rs: float
    ri: float
    di_d0: float

    def changed(self, field: str, value: Any) -> "Case":
        return self._replace(**{field: value})

    @property
    def invasion(self) -> str:
        if self.di_d0 == 1:
            return "no invasion"
        return f"R_i/R_m = {number(self.ri)}, d_i/d_0 = {number(self.di_d0)}"

    @property
    def details(self) -> str:
        return f"R_s/R_m = {number(self.rs)}, {self.invasion}"


class Panel(NamedTuple):
    """The curves of one grid. A lateral has two: its peak jumps where Rt passes Rs."""

    reading: str
    caption: str
    rt: Array
    thickness: Array
    """In the unit of the page."""
    ra: Array
    """[rt, thickness]."""

    @property
    def is_reversed(self) -> Array:
        """For each thickness, whether some bed reads less than one of a lower Rt."""
        highest_so_far = np.fmax.accumulate(self.ra)
        return np.logical_or.reduce(self.ra < highest_so_far * (1 - _OUT_OF_ORDER))


def cases(config: Config) -> dict[Case, str]:
    """With their charts' numbers, in the order of the pages."""
    thin = config.album.thin
    found = [
        Case(one, rs, ri, di_d0)
        for (one, _), di_d0, ri, rs in product(
            distinct(config.sondes), thin.di_d0, thin.ri_rm, thin.rs_rm
        )
        if di_d0 > 1 or ri == thin.ri_rm[0]
    ]
    return {case: f"{PREFIX}-{index}" for index, case in enumerate(found, 1)}


def neighbours(config: Config, case: Case, along: str) -> list[Case]:
    """The pages with the next lower and the next higher value of one field of the case."""
    thin = config.album.thin
    values = {"rs": thin.rs_rm, "ri": thin.ri_rm, "di_d0": thin.di_d0}[along]
    place = values.index(getattr(case, along))
    beside = [*values[:place][-1:], *values[place + 1 :][:1]]
    others = [case.changed(along, value) for value in beside]
    others = [one._replace(ri=thin.ri_rm[0]) if one.di_d0 == 1 else one for one in others]
    return [one for one in others if one != case]


def round_axis(config: Config, low: float, high: float) -> Scale:
    """Out to round thicknesses, in the book's unit."""
    return window(f"Bed thickness, {config.units.thickness_unit}", low, high, np.inf, 1.0)


def _widest_axis(config: Config, of: Tool) -> Scale:
    in_spacings = np.multiply(_SPAN.get(of.kind, _USUAL_SPAN), of.spacing)
    metres = np.maximum(in_spacings, np.multiply(_SPAN_IN_HOLES, config.hole))
    return round_axis(config, *metres * config.units.thickness_scale)


@lru_cache(maxsize=64)
def _solved(
    of: Tool, setting: Setting, thin: Thin, di_d0: float, ends: tuple[float, float]
) -> tuple[Array, Array, thin_bed.Extremes]:
    """The nodes of Rt and of thickness, and the readings of all the pages for one di."""
    extents = {**thin_grid.USUAL_EXTENTS, "thickness": thin_grid.Extent(*ends)}
    thickness = thin_grid.thin_axes(of, setting.hole, setting.mandrel, extents)[-1].values
    rt = np.union1d(thin.rt_rm, thin.rs_rm if of.kind == "lateral" else ())
    axes = [thin.rs_rm, rt, thin.ri_rm, [di_d0], thickness]
    return rt, thickness, thin_bed.on_grid(of, setting, axes)


def panels(config: Config, case: Case) -> list[Panel]:
    """From the top of the page down, without the thinnest beds if those all read alike."""
    widest = _widest_axis(config, case.tool)
    whole = panels_at(config, case, widest.samples(_SAMPLES))
    spread = np.fmax.reduce([np.fmax.reduce(part.ra) / np.fmin.reduce(part.ra) for part in whole])
    is_useful = spread >= min(_USEFUL_SPREAD, np.sqrt(np.nanmax(spread)))
    first = min(whole[0].thickness[is_useful.argmax()], widest.end / 10)
    return panels_at(config, case, round_axis(config, first, widest.end).samples(_SAMPLES))


def panels_at(config: Config, case: Case, thickness: Array) -> list[Panel]:
    """For thicknesses in the book's unit."""
    thin, scale = config.album.thin, config.units.thickness_scale
    axis = _widest_axis(config, case.tool)
    ends = (axis.start / scale, axis.end / scale)
    rt, nodes, found = _solved(case.tool, config.setting, thin, case.di_d0, ends)

    def panel(reading: str, caption: str, ra: Array, is_shown: Array) -> Panel:
        own = ra[thin.rs_rm.index(case.rs), is_shown, thin.ri_rm.index(case.ri), 0]
        smooth = _between_nodes(case, rt[is_shown], nodes, own, thickness / scale)
        return Panel(reading, caption, rt[is_shown], thickness, smooth)

    is_listed = np.isin(rt, thin.rt_rm)
    if case.tool.kind != "lateral":
        return [panel("Mid-bed reading", "", found.highest, is_listed)]
    sides = (
        ("Highest reading", "Resistive bed: R_t over R_s", found.highest, rt > case.rs),
        ("Lowest reading", "Conductive bed: R_t under R_s", found.lowest, rt < case.rs),
    )
    return [
        panel(reading, caption, ra, (is_listed & on_side) | (rt == case.rs))
        for reading, caption, ra, on_side in sides
        if (is_listed & on_side).any()
    ]


def _between_nodes(case: Case, rt: Array, nodes: Array, ra: Array, thickness: Array) -> Array:
    """Ra/Rm [rt, thickness], with NaN where an induction log is off its scale."""

    def spline(values: Array) -> Array:
        return scipy.interpolate.CubicSpline(np.log(nodes), values, axis=1)(np.log(thickness))

    if case.tool.kind != "induction":
        return np.exp(spline(np.log(ra)))
    conductivity = spline(1 / ra)  # it passes smoothly through zero
    least = 1 / (_OFF_SCALE * np.maximum(rt, max(case.rs, case.ri, 1.0)))
    return 1 / np.where(conductivity > least[:, None], conductivity, np.nan)
