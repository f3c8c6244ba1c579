"""Borehole correction: Rt from one reading, where there is no invasion."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from chartgen.book.family import Chart, Family, readings, thick_bed_sondes, tool
from chartgen.book.schema import Config
from chartgen.drawing.grid import Scale
from chartgen.drawing.page import Page
from chartgen.drawing.sheet import DASHED, MUTED
from chartgen.model.sonde import Sonde
from chartgen.plots.palette import ratio_axis
from chartgen.support.units import format_diameter


def _draw(config: Config, sonde: Sonde, name: str, page: Page) -> None:
    page.parameters(
        {
            "Sonde": name,
            "Invasion": "None",
            "Bed": "Thick",
            "Tool": tool(config),
            "On the curves": "Hole, d_0",
        }
    )
    page.notes(
        "Enter below with R_a/R_m, go up to the curve for the hole's diameter, and multiply the "
        "reading by the factor at the left. Use R_m at the temperature of the bed. Where a curve "
        "is steep, the current stays in the mud and the reading says little about R_t."
    )
    holes = config.album.correction.holes or config.hole_sizes
    rt = np.geomspace(0.01, 1e6, 400)
    curves = readings(config, sonde, hole=np.array(holes)[:, None], rt=rt)
    reach = curves[rt / curves < 2.6].max()  # the last reading that can be corrected
    across = Scale(ratio_axis("R_a")[0], 0.2, min(10 ** np.ceil(np.log10(max(reach, 50))), 1e4))
    grid = page.grid(across, Scale("Correction factor, R_t/R_a", 0.2, 2.6, log=False))
    ra = across.samples(240)
    factors = [
        np.exp(np.interp(np.log(ra), np.log(curve), np.log(rt / curve), np.nan, np.nan))
        for curve in curves
    ]
    grid.plot([across.start, across.end], 1.0, MUTED, 0.6, dashes=DASHED)
    names = [format_diameter(hole).split(" (")[0] for hole in holes]
    grid.curves(ra, factors, names, prefer=0.8)


def _charts(config: Config) -> Iterator[Chart]:
    for sonde, name in thick_bed_sondes(config):
        draw = partial(_draw, config, sonde, name)
        yield Chart(f"Borehole correction for {sonde}", "no invasion", draw)


FAMILY = Family("Borehole correction", "Cor", _charts)
