"""An invasion profile: saturation and resistivity against radius."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from chartgen.drawing.grid import Grid, Scale, round_up
from chartgen.drawing.lettering import number
from chartgen.drawing.log_picture import log_scale
from chartgen.drawing.page import Page
from chartgen.drawing.sheet import ACCENT, DASHED, INK, WARM, Sheet
from chartgen.plots.colours import FILTRATE
from chartgen.support.arrays import Array
from chartgen.support.units import format_diameter

SATURATION = Scale("Water saturation, S_w", 0, 1, log=False)
_LEAST_JUMP = 0.03
_SUDDEN = 3
"""A front changes the logarithm by `_LEAST_JUMP`, plus this many times the change before it."""


class InvadedZone(NamedTuple):
    """In metres and ohm·m. Arrays hold a value for each ring, and `radius` the rings' edges."""

    radius: Array
    sw: Array
    filtrate_saturation: Array
    resistivity: Array
    front_radius: float
    front_saturation: float
    filtrate_radius: float
    swi: float
    rt: float
    readings: Mapping[str, float]
    step: tuple[float, float, float]
    """Rt, Ri and di of the step that reads most nearly the same."""


def outline(radius: Array, values: Array, beyond: float, end: float) -> tuple[Array, Array]:
    """A line along rings' values and on to `end`: smooth, but for the fronts."""
    values = np.append(values, beyond)
    edges = np.append(radius, max(end, radius[-1]))
    change = abs(np.diff(np.log(values + 1e-9)))
    change_before = np.append(0, change[:-1])
    jumps = np.pad(change > _LEAST_JUMP + _SUDDEN * change_before, 1, constant_values=True)
    sides = np.column_stack([edges[:-1], (edges[1:] + edges[:-1]) / 2, edges[1:]])
    wanted = np.column_stack([jumps[:-1], np.ones(len(values), bool), jumps[1:]])
    return sides[wanted], np.repeat(values, 3)[wanted.ravel()]


def profile_sheet(profile: InvadedZone) -> Sheet:
    page = Page()
    wall = profile.radius[0]
    step_rt, step_ri, step_di = profile.step
    page.heading("Invasion", "Saturation and resistivity around the hole")
    page.parameters(
        {
            "Hole, d_0": format_diameter(2 * wall),
            "R_t, ohm·m": number(profile.rt, 3),
            "Filtrate's radius": f"{profile.filtrate_radius:.3g} m",
            "Front": f"{profile.front_radius:.3g} m, S_w = {profile.front_saturation:.3f}",
            "Step model's error in R_t": f"{step_rt / profile.rt - 1:+.1%}".replace("-", "−"),
        }
    )
    readings = ", ".join(f"{name} {number(value, 3)}" for name, value in profile.readings.items())
    page.notes(
        "The shaded part of the water is filtrate. The dashed line is the step that reads most "
        f"nearly the same: R_i = {number(step_ri, 3)} ohm·m, d_i = {step_di:.3g} m and "
        f"R_t = {number(step_rt, 3)} ohm·m. The sondes read, in ohm·m: {readings}."
    )
    reach = 1.25 * max(profile.front_radius, profile.filtrate_radius, step_di / 2)
    end = round_up(reach / 8) * np.ceil(reach / round_up(reach / 8))
    extremes = np.append(profile.resistivity, [profile.rt, step_rt, step_ri])
    upper, lower = page.stacked_grids(
        Scale("Radius, m", 0, end, log=False),
        SATURATION,
        log_scale("Resistivity, ohm·m", extremes, keep=True),
    )
    x, y = outline(profile.radius, profile.filtrate_saturation, 0, end)
    upper.plot(np.append(wall, x), np.append(0, y), None, fill=FILTRATE)
    upper.plot(*outline(profile.radius, profile.sw, profile.swi, end), INK, 1.5)
    lower.plot(*outline(profile.radius, profile.resistivity, profile.rt, end), INK, 1.5)
    edge = step_di / 2
    lower.plot([wall, edge, edge, end], np.repeat([step_ri, step_rt], 2), WARM, 1.3, dashes=DASHED)
    shade_hole([upper, lower], wall)
    page.footer("Invasion profile, after de Witte (1950), Parts V and VII")
    return page.sheet


def shade_hole(grids: Sequence[Grid], wall: float) -> None:
    for grid in grids:
        hole = grid.box._replace(right=grid.points(wall, grid.y.end)[0])
        grid.sheet.box(hole, INK, fill="#dddddd", weight=0.9)
        if hole.width > 4:
            grid.sheet.text(*hole.middle, "Hole", 9, align=0.5, angle=90, colour=ACCENT)
        grid.reserve(hole)
