"""How many beds give one reading (de Witte, Fig. II-4)."""

from collections.abc import Iterator
from functools import partial
from itertools import cycle

import numpy as np

from chartgen.book.family import (
    Chart,
    Family,
    distinct,
    hole_name,
    in_title,
    mud_note,
    readings,
    tool,
)
from chartgen.book.schema import Config
from chartgen.drawing.grid import Scale, log_around
from chartgen.drawing.lettering import number
from chartgen.drawing.page import Page
from chartgen.drawing.sheet import DASH_DOT, DASHED, DOTTED
from chartgen.model.sonde import Sonde
from chartgen.plots.palette import ratio_axis


def _draw(config: Config, sonde: Sonde, name: str, page: Page) -> None:
    page.parameters(
        {
            "Sonde": name,
            "Hole, d_0": hole_name(config, config.hole),
            "Tool": tool(config),
            "On the curves": "R_i/R_m, d_i/d_0",
        }
    )
    page.notes(
        "Go up from one value of R_a/R_m. Every curve that you cross is a thick bed that gives "
        "this reading, each with another R_t. That spread is why one sonde is not enough where "
        "there is invasion. Curves with the same d_i/d_0 have the same dashes." + mud_note(config)
    )
    up = Scale(ratio_axis("R_t")[0], 0.2, 1000)
    settings = config.album.ambiguity
    patterns = dict(zip(settings.di_d0, cycle([DOTTED, DASHED, DASH_DOT]), strict=False))
    zones = [(1.0, 1.0), *((ri, di) for ri in settings.ri_rm for di in settings.di_d0)]
    ri, di = np.array(zones).T[:, :, None]
    rt, hole = up.samples(), config.hole
    ra = readings(config, sonde, hole=hole, rt=rt, ri=ri, di=di * hole)
    grid = page.grid(log_around(ratio_axis("R_a")[0], ra), up)
    names = ["no invasion", *(f"{number(r)}, {number(d)}" for r, d in zones[1:])]
    dashes = [None, *(patterns[d] for _, d in zones[1:])]
    grid.curves(ra, rt, names, prefer=0.1, upright=True, dashes=dashes)


def _charts(config: Config) -> Iterator[Chart]:
    for sonde, name in distinct(config.electrode_sondes):
        draw = partial(_draw, config, sonde, name)
        title = f"The ambiguity of one reading of {in_title(config, sonde)}"
        yield Chart(title, config.units.diameter(config.hole), draw)


FAMILY = Family("Ambiguity", "Amb", _charts)
