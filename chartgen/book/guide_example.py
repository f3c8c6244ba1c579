"""The guide's worked example for a thick bed, on a kind of chart that the book has."""

from collections.abc import Sequence

import numpy as np

from chartgen.book.catalogue import Entry
from chartgen.book.families import correction
from chartgen.book.families.apparent import draw_against_rt, reads_invasion, titles
from chartgen.book.family import mud_note, readings
from chartgen.book.guide_steps import first_di_d0
from chartgen.book.names import tool_name
from chartgen.book.schema import Config
from chartgen.drawing.grid import Grid
from chartgen.drawing.lettering import number
from chartgen.drawing.page import Page
from chartgen.drawing.sheet import DASHED, PAPER, WARM, Box
from chartgen.model.sonde import Sonde
from chartgen.model.tool import Tool, conductivity_error
from chartgen.plots.palette import ratio_axis
from chartgen.support.arrays import Array

_RM = 0.5
"""In ohm·m."""
_RI_RM = (1, 2, 5, 10, 20, 50, 100)
"""On the curves."""
_INVADED_BEDS = ((10, 30), (20, 30), (20, 10), (50, 30), (20, 5))
"""Ri/Rm and Rt/Rm. The first whose curve stands apart is taken."""
_READINGS = (500, 200, 100, 50, 20, 10, 5, 2, 1)
"""Ra/Rm on a correction chart, likewise. The labels are toward the high end."""
_APART = 0.015
"""The share of an axis that clearly parts two curves."""
_RANGE = (0.5, 1000)


def draw(page: Page, config: Config, entries: Sequence[Entry]) -> None:
    # The deepest-reading normal, as de Witte would choose.
    sonde = max(config.sondes, key=lambda s: (s.kind == "normal", s.spacing))
    printed = {entry.number.partition("-")[0] for entry in entries}
    if "Cor" in printed and "App" not in printed and not conductivity_error(sonde):
        factors = correction.factors_of(config, sonde)
        if config.has_mud and config.hole in factors.holes:
            _of_correction(page, config, sonde, factors)
            return
    _of_invasion(page, config, sonde, entries)


def _clearance(heights: Array, own: int) -> float:
    """Of one curve from the others and the frame, as a share of the axis, up to `_APART`."""
    if not 0 < heights[own] < 1:
        return -1.0
    others = np.append(np.delete(heights, own), [0, 1])
    return min(float(np.nanmin(abs(others - heights[own]))), _APART)


def _of_correction(page: Page, config: Config, sonde: Tool, factors: correction.Factors) -> None:
    own = factors.holes.index(config.hole)

    def at(ra_rm: float) -> Array:
        return np.array([np.interp(ra_rm, factors.ra, curve) for curve in factors.curves])

    on_chart = [ra for ra in _READINGS if ra < factors.across.end]
    ra_rm = max(on_chart, key=lambda ra: _clearance(factors.up.fraction(at(ra)), own))
    factor, reading, hole = at(ra_rm)[own], ra_rm * _RM, config.units.diameter(config.hole)
    _tell(
        page,
        f"The {tool_name(sonde)} reads {reading:g} ohm·m in a thick bed with no invasion. The hole "
        f"is {hole}, and R_m = {_RM:g} ohm·m. Enter its correction chart (Cor), repeated below, at "
        f"R_a/R_m = {ra_rm:g}. Go up to the curve for {hole} and across to the factor "
        f"{factor:.2f}. So R_t = {factor:.2f} × {reading:g} = "
        f"{round(factor, 2) * reading:.3g} ohm·m.",
    )
    grid = page.grid(factors.across, factors.up)
    path = _reserved_path(grid, ra_rm, factor)
    correction.draw_factors(grid, config, factors)
    _point(grid, path[::-1])


def _of_invasion(page: Page, config: Config, sonde: Tool, entries: Sequence[Entry]) -> None:
    hole, di_d0, rm = config.hole, first_di_d0(config), _RM if config.has_mud else 1.0

    def at(rt_rm: float) -> Array:
        return readings(config, sonde, hole=hole, rt=rt_rm, ri=np.array(_RI_RM), di=di_d0 * hole)

    def clearance(bed: tuple[int, int]) -> float:
        low, high = _RANGE
        heights = np.log(at(bed[1]).clip(low) / low) / np.log(high / low)
        return _clearance(heights, _RI_RM.index(bed[0]))

    ri_rm, rt_rm = max(_INVADED_BEDS, key=clearance)
    ra_rm = float(at(rt_rm)[_RI_RM.index(ri_rm)])
    found = [e.number for e in entries if e.chart[:2] == titles(config, sonde, hole, di_d0)]
    same = found and isinstance(sonde, Sonde) and not reads_invasion(config, sonde)
    where = f"chart {found[0]}, repeated" if same else "the chart"
    _tell(
        page,
        f"The {tool_name(sonde)} reads {ra_rm * rm:.3g} ohm·m in a hole of "
        f"{config.units.diameter(hole)}, with R_m = {rm:g} ohm·m.{mud_note(config)} "
        f"Other logs give R_i = {ri_rm * rm:g} ohm·m "
        f"and d_i/d_0 = {number(di_d0)}. Enter {where} "
        f"below, at R_a/R_m = {ra_rm:.3g}. Go across to the curve R_i/R_m = {ri_rm:g} and down to "
        f"R_t/R_m = {rt_rm:g}. So R_t = {rt_rm:g} × {rm:g} = {rt_rm * rm:g} ohm·m.",
    )
    grid = page.log_grid(ratio_axis("R_t", *_RANGE, rt_rm), ratio_axis("R_a", *_RANGE, ra_rm))
    path = _reserved_path(grid, rt_rm, ra_rm)
    draw_against_rt(grid, config, sonde, hole, di_d0, _RI_RM)
    _point(grid, path)


def _tell(page: Page, text: str) -> None:
    left, _, right, top = page.free
    page.free = page.free._replace(top=page.sheet.paragraph(left, top, right - left, text, 10))


def _reserved_path(grid: Grid, across: float, up: float) -> list[tuple[float, float]]:
    """From the left axis by way of the point to the lower one. Labels keep off it."""
    x, y = grid.points(across, up)
    grid.reserve(Box(grid.box.left, y - 1, x + 2, y + 1))
    grid.reserve(Box(x - 1, grid.box.bottom, x + 1, y))
    return [(grid.box.left, y), (x, y), (x, grid.box.bottom)]


def _point(grid: Grid, path: Sequence[tuple[float, float]]) -> None:
    start, corner, end = path
    back = np.sign(np.subtract(corner, end))
    grid.sheet.line(start, corner, tuple(end + 2 * back), colour=WARM, weight=1.3, dashes=DASHED)
    grid.sheet.arrow(tuple(end + 3 * back), end, WARM)
    grid.sheet.dot(*corner, 1.0, WARM, PAPER)
