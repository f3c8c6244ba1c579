"""An invasion profile: saturation and resistivity against radius."""

from collections.abc import Sequence

import numpy as np

from chartgen.arrays import Array
from chartgen.charts.grid import Grid, Scale, round_up
from chartgen.charts.lettering import number
from chartgen.charts.page import Page
from chartgen.charts.sheet import ACCENT, DASHED, INK, WARM, Sheet
from chartgen.charts.tracks import FILTRATE, log_scale
from chartgen.fluids.profile import Profile
from chartgen.units import format_diameter

SATURATION = Scale("Water saturation, S_w", 0, 1, log=False)


def outline(radius: Array, values: Array, beyond: float, end: float) -> tuple[Array, Array]:
    """A line along rings' values and on to `end`: smooth, but for the fronts."""
    values, edges = np.r_[values, beyond], np.r_[radius, max(end, radius[-1])]
    change = abs(np.diff(np.log(values + 1e-9)))
    jumps = np.r_[True, change > 0.03 + 3 * np.r_[0, change[:-1]], True]
    sides = np.c_[edges[:-1], (edges[1:] + edges[:-1]) / 2, edges[1:]]
    wanted = np.c_[jumps[:-1], np.ones(len(values), bool), jumps[1:]]
    return sides[wanted], np.repeat(values, 3)[wanted.ravel()]


def profile_sheet(profile: Profile) -> Sheet:
    page, step, wall = Page(), profile.step, profile.radius[0]
    page.heading("Invasion", "Saturation and resistivity around the hole")
    page.parameters(
        {
            "Hole, d_0": format_diameter(2 * wall),
            "R_t, ohm·m": number(profile.rt, 3),
            "Filtrate's radius": f"{profile.filtrate_radius:.3g} m",
            "Front": f"{profile.front_radius:.3g} m, S_w = {profile.front_saturation:.3f}",
            "Step model's error in R_t": f"{profile.rt_error:+.1%}".replace("-", "−"),
        }
    )
    readings = ", ".join(f"{name} {number(value, 3)}" for name, value in profile.readings.items())
    page.notes(
        "The shaded part of the water is filtrate. The dashed line is the step that reads most "
        f"nearly the same: R_i = {number(step.ri, 3)} ohm·m, d_i = {step.di:.3g} m and "
        f"R_t = {number(step.rt, 3)} ohm·m. The sondes read, in ohm·m: {readings}."
    )
    reach = 1.25 * max(profile.front_radius, profile.filtrate_radius, step.di / 2)
    end = round_up(reach / 8) * np.ceil(reach / round_up(reach / 8))
    extremes = np.r_[profile.resistivity, profile.rt, step.rt, step.ri]
    upper, lower = page.stacked_grids(
        Scale("Radius, m", 0, end, log=False),
        SATURATION,
        log_scale("Resistivity, ohm·m", extremes, keep=[extremes]),
    )
    x, y = outline(profile.radius, profile.filtrate_saturation, 0, end)
    upper.plot(np.r_[wall, x], np.r_[0, y], None, fill=FILTRATE)
    upper.plot(*outline(profile.radius, profile.sw, profile.swi, end), INK, 1.5)
    lower.plot(*outline(profile.radius, profile.resistivity, profile.rt, end), INK, 1.5)
    edge = step.di / 2
    lower.plot([wall, edge, edge, end], np.repeat([step.ri, step.rt], 2), WARM, 1.3, dashes=DASHED)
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
