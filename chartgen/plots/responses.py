"""One bed's readings beside what each tool would read at other values of Rt.

This stands in for a palette where there is none: in a thin bed, or for guards and coils.
"""

from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import NamedTuple

import numpy as np

from chartgen.drawing.grid import Grid, Scale, log_around, round_up
from chartgen.drawing.lettering import number
from chartgen.drawing.page import Page
from chartgen.drawing.sheet import ACCENT, DASHED, DOTTED, INK, PAPER, WARM, Box, Sheet
from chartgen.model.tool import Tool
from chartgen.plots.sounding import FittedBed
from chartgen.support.arrays import Array
from chartgen.support.units import format_diameter

_COLOURS = (ACCENT, "#00795a", "#8a3f9e", "#9a6a00", "#0072b2", "#555555", "#c2337a")
_INTERVAL = "#b3401a22"
_BEYOND_THE_READINGS = 4.0
"""The axis of Ra ends within this factor of them."""
_ABOVE_THE_LIMIT = 3.0
"""The axis of the misfit runs to about this many times the interval's limit."""
_VALLEY_HEIGHT = 55.0
_BETWEEN_GRIDS = 10.0
"""In mm."""


class Responses(NamedTuple):
    """In ohm·m and metres."""

    readings: Mapping[Tool, float]
    hole: float
    rm: float
    bed: FittedBed
    flags: Sequence[str]
    rt: Array
    curves: Array
    """[rt, tool]: the readings at each of those values, with the fitted invasion."""
    thickness: float | None = None
    shoulder: float | None = None


class Valley(NamedTuple):
    """The least RMS misfit of any bed with each Rt."""

    rt: Array
    misfit: Array
    limit: float
    """The misfit that bounds the interval."""


def responses_sheet(shown: Responses, valley: Valley | None = None) -> Sheet:
    page = Page()
    kind = "thin" if shown.thickness else "thick"
    page.heading("Sounding", f"What each tool reads in this {kind} bed")
    _describe(page, shown, valley is not None)
    title = "True resistivity, R_t, ohm·m"
    area = page.plot_area
    if valley:
        lower = area._replace(top=area.bottom + _VALLEY_HEIGHT)
        _draw_valley(page.sheet, lower, Scale(title, *shown.rt[[0, -1]]), shown.bed, valley)
        area, title = area._replace(bottom=lower.top + _BETWEEN_GRIDS), ""
    _draw_responses(page.sheet, area, Scale(title, *shown.rt[[0, -1]]), shown)
    page.footer(",  ".join(f"{tool} {number(ra)}" for tool, ra in shown.readings.items()))
    return page.sheet


def _describe(page: Page, shown: Responses, has_valley: bool) -> None:
    bed = shown.bed
    values = {"Hole, d_0": format_diameter(shown.hole), "R_m": number(shown.rm)}
    if shown.thickness and shown.shoulder:
        values |= {"Thickness": f"{number(shown.thickness, 3)} m", "R_s": number(shown.shoulder)}
    limits = f"{number(bed.rt_low, 3)} to {number(bed.rt_high, 3)}"
    if "floor_only" in shown.flags:
        limits = f"at least {number(bed.rt_low, 3)}"
    invasion = f"R_i = {number(bed.ri, 3)}, d_i/d_0 = {number(bed.di / shown.hole, 3)}"
    values["R_t, ohm·m (95% interval)"] = f"{number(bed.rt, 3)} ({limits})"
    values["Invasion"] = invasion if bed.di > shown.hole else "None"
    page.parameters(values | {"Misfit": f"{bed.misfit:.1%}"})

    notes = [
        "Each curve is what one tool reads as R_t varies, with the fitted invasion. Its dashed "
        "line and its mark are the reading. The upright line is the fitted R_t, and the shaded "
        "band is its interval."
    ]
    if shown.thickness and any(tool.kind == "lateral" for tool in shown.readings):
        notes.append("A lateral's reading is its peak, which is a trough where R_t is under R_s.")
    if has_valley:
        free = "with no invasion" if "assumed_no_invasion" in shown.flags else "of any bed"
        notes.append(f"The lower curve is the least misfit {free} at each R_t.")
    notes += [f"A dotted line fits too, with R_t = {number(o['rt'], 3)}." for o in bed.alternatives]
    notes += [f"{t} reads below zero, off the scale." for t, ra in shown.readings.items() if ra < 0]
    if shown.flags:
        notes.append(f"Flags: {', '.join(shown.flags).replace('_', ' ')}.")
    page.notes(" ".join(notes))


def _draw_responses(sheet: Sheet, box: Box, across: Scale, shown: Responses) -> None:
    bed = shown.bed
    measured = np.array(list(shown.readings.values()))
    curves = np.where(shown.curves > 0, shown.curves, np.nan)
    marked = measured[measured > 0] if (measured > 0).any() else np.array([bed.rt])
    near = curves.clip(marked.min() / _BEYOND_THE_READINGS, marked.max() * _BEYOND_THE_READINGS)
    up = log_around("Apparent resistivity, R_a, ohm·m", np.append(near, marked))
    grid = Grid(sheet, box, across, up)
    _mark_solutions(grid, bed)
    places = np.linspace(0.95, 0.55, len(measured))
    for tool, reading, curve, place, colour in zip(
        shown.readings, measured, curves.T, places, cycle(_COLOURS), strict=False
    ):
        grid.free_curve(shown.rt, curve, str(tool), place, colour=colour, weight=1.6)
        if reading > 0:
            grid.plot([across.start, across.end], reading, colour, 0.7, dashes=DASHED)
            x, y = grid.points(bed.rt, reading)
            sheet.dot(x, y, 1.3, INK, colour)
    grid.name_free_curves()


def _draw_valley(sheet: Sheet, box: Box, across: Scale, bed: FittedBed, valley: Valley) -> None:
    limit = 100 * valley.limit
    up = Scale("Misfit, %", 0, round_up(_ABOVE_THE_LIMIT * limit), log=False)
    grid = Grid(sheet, box, across, up)
    _mark_solutions(grid, bed)
    grid.plot([across.start, across.end], limit, INK, 0.7, dashes=DASHED)
    grid.plot(valley.rt, 100 * valley.misfit, INK, 1.6)
    left, height = grid.points(across.start, limit)
    sheet.text(left + 2, height + 2.5, "95% limit", 8.5, backing=PAPER)


def _mark_solutions(grid: Grid, bed: FittedBed) -> None:
    bottom, top = grid.y.start, grid.y.end
    band = [bed.rt_low, bed.rt_high, bed.rt_high, bed.rt_low], [bottom, bottom, top, top]
    grid.plot(*band, None, fill=_INTERVAL)
    grid.plot(bed.rt, [bottom, top], WARM, 1.6)
    for other in bed.alternatives:
        grid.plot(other["rt"], [bottom, top], WARM, 1.6, dashes=DOTTED)
