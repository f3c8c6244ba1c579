"""One bed's readings on their palette."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from chartgen.drawing.grid import Grid
from chartgen.drawing.lettering import number
from chartgen.drawing.page import Page
from chartgen.drawing.sheet import ACCENT, DASHED, DOTTED, PAPER, WARM, Box, Sheet
from chartgen.model.tool import Tool
from chartgen.physics.thick.curves import departure_curves
from chartgen.plots.palette import SONDES, USUAL_RT_RM, draw_curves, ratio_axis
from chartgen.support.arrays import Array
from chartgen.support.units import format_diameter


class FittedBed(NamedTuple):
    """In ohm·m and metres. `rt` is NaN if no bed was found."""

    rt: float
    ri: float
    di: float
    rt_low: float
    rt_high: float
    misfit: float
    modelled: Array
    """What each sonde reads in it."""
    alternatives: Sequence[Mapping[str, float]]
    pairs: Sequence[tuple[Tool, Tool, float]]
    """Neighbouring sondes, and their resistivity by Frydecki."""


def _kind(sonde: Tool) -> str:
    return "normal" if sonde.kind == "normal" else "gradient"


def sounding_sheet(
    readings: Mapping[Tool, float], hole: float, rm: float, solution: FittedBed
) -> Sheet:
    page, sondes = Page(decade=55.0), list(readings)
    kinds = [_kind(sonde) for sonde in sondes]
    kind = max(("gradient", "normal"), key=kinds.count)
    solved, name = bool(np.isfinite(solution.rt)), SONDES[kind][0]
    invaded = solved and solution.ri != solution.rt
    zone = (solution.ri / rm, solution.di / hole) if invaded else None
    page.heading("Sounding", f"The readings on the palette of the ideal {name}")
    _describe(page, solution, hole, rm, invaded, len(set(kinds)) > 1)

    spacings = np.array([sonde.spacing for sonde in sondes]) / hole
    ratios = np.array(list(readings.values())) / rm
    shown = np.append(ratios, solution.rt / rm if solved else ratios[0])
    grid = page.log_grid(
        (
            "Spacing over hole diameter, AM/d_0 or AO/d_0",
            0.1,
            1000,
            np.sqrt(spacings.min() * spacings.max()),
        ),
        ratio_axis("R_a", shown.min() / 30, shown.max() * 30, np.sqrt(shown.min() * shown.max())),
    )
    marks, captions = grid.points(spacings, ratios), _pair_captions(grid, solution, hole, rm)
    for x, y in marks:
        grid.reserve(Box(x - 2.5, y - 2.5, x + 2.5, y + 2.5))
    draw_curves(grid, kind, USUAL_RT_RM, None if solution.pairs else zone)

    x = grid.x.samples()
    for shorter, longer, resistivity in solution.pairs:
        part = np.geomspace(shorter.spacing / 1.15, longer.spacing * 1.15, 30) / hole
        curve = departure_curves(_kind(longer), part, resistivity / rm, [])[0]
        grid.plot(part, curve, ACCENT, 2.6)
    for left, y, text in captions:
        page.sheet.text(left, y, text, 9, style="bold", colour=ACCENT, backing=PAPER)
    for other in solution.alternatives:
        zones = [(other["ri"] / rm, other["di"] / hole)]
        grid.plot(
            x, departure_curves(kind, x, other["rt"] / rm, zones)[0], ACCENT, 1.8, dashes=DOTTED
        )
    if solved:
        for each in set(kinds):
            curve = departure_curves(each, x, solution.rt / rm, [zone] if zone else [])[0]
            grid.plot(x, curve, WARM, 2.0, dashes=None if each == kind else DASHED)
        for across, up in grid.points(spacings, solution.modelled / rm):
            cross = [
                [(across - 2.4, up), (across + 2.4, up)],
                [(across, up - 2.4), (across, up + 2.4)],
            ]
            page.sheet.lines(cross, WARM, 1.0, clip=grid.box)
    for sonde, (across, up) in zip(sondes, marks, strict=True):
        if grid.box.left < across < grid.box.right and grid.box.bottom < up < grid.box.top:
            page.sheet.dot(across, up, 1.3, fill=PAPER if sonde.kind == "normal" else "#000000")
    page.footer(",  ".join(f"{sonde} {number(ra)}" for sonde, ra in readings.items()))
    return page.sheet


def _describe(
    page: Page, found: FittedBed, hole: float, rm: float, invaded: bool, mixed: bool
) -> None:
    values = {"Hole, d_0": format_diameter(hole), "R_m, ohm·m": number(rm)}
    if np.isfinite(found.rt):
        limits = f"{number(found.rt_low, 3)} to {number(found.rt_high, 3)}"
        values["R_t, ohm·m (95% interval)"] = f"{number(found.rt, 3)} ({limits})"
        invasion = f"R_i = {number(found.ri, 3)}, d_i/d_0 = {number(found.di / hole, 3)}"
        values |= {"Invasion": invasion if invaded else "None", "Misfit": f"{found.misfit:.1%}"}
    page.parameters(values)
    page.notes(
        "Filled marks are the readings of laterals, and open marks those of normals. The thin "
        "curves carry R_t/R_m. The heavy curve is the fitted bed, and crosses are what the real "
        "sondes read in it."
        + " The dashed curve is the same bed for the other kind of sonde." * mixed
        + "".join(
            f" A dotted curve fits too, with R_t = {number(o['rt'], 3)}."
            for o in found.alternatives
        )
        + (
            " No curve fits, so the palette is that of no invasion, and the short strokes are "
            "Frydecki's resistivities of neighbouring sondes, in ohm·m."
        )
        * bool(found.pairs)
    )


def _pair_captions(
    grid: Grid, found: FittedBed, hole: float, rm: float
) -> list[tuple[float, float, str]]:
    captions: list[tuple[float, float, str]] = []
    for shorter, longer, resistivity in found.pairs:
        middle = np.sqrt([shorter.spacing * longer.spacing]) / hole
        ratio = departure_curves(_kind(longer), middle, resistivity / rm, [])[0]
        ((x, y),) = grid.points(middle, ratio)
        while any(abs(x - 4 - left) < 10 and abs(y + 5 - up) < 4 for left, up, _ in captions):
            y += 4
        captions.append((x - 4, y + 5, number(resistivity, 3)))
        grid.reserve(Box(x - 5, y + 2.5, x + 6, y + 7.5))
    return captions
