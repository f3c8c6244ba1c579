"""Borehole correction: Rt from one reading, where there is no invasion."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from chartgen.charts.family import Chart, Family, ratio_axis, thick_bed_sondes, tool
from chartgen.charts.page import Page
from chartgen.charts.sheet import DASHED, MUTED
from chartgen.forward import sounding
from chartgen.schema import Config
from chartgen.sonde import Sonde
from chartgen.units import format_diameter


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
        "Enter below with R_a/R_m, go up to the curve for the hole's diameter, and read R_t/R_m "
        "at the left. Use R_m at the temperature of the bed. On the dashed line there is no "
        "correction."
    )
    grid = page.log_grid(ratio_axis("R_a", 0.5, 5000, 50), ratio_axis("R_t", 0.5, 10000, 70))
    holes, rt = config.album.correction.holes or config.hole_sizes, grid.y.samples()
    ra = sounding([sonde], hole=np.array(holes)[:, None], rm=1.0, rt=rt, mandrel=config.mandrel)
    grid.plot(rt, rt, MUTED, 0.6, dashes=DASHED)
    names = [format_diameter(hole).split(" (")[0] for hole in holes]
    grid.curves(ra[..., 0], rt, names, prefer=0.85, upright=True)


def _charts(config: Config) -> Iterator[Chart]:
    for sonde, name in thick_bed_sondes(config):
        yield Chart(
            f"Borehole correction for {sonde}", "no invasion", partial(_draw, config, sonde, name)
        )


FAMILY = Family("Borehole correction", "Cor", _charts)
