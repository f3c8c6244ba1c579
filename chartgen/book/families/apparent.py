"""Apparent-resistivity charts for one sonde in one hole (de Witte, Figs. II-5 to II-7)."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import product

import numpy as np

from chartgen.book.family import (
    Chart,
    Family,
    distinct,
    hole_name,
    mud_note,
    readings,
    tool,
)
from chartgen.book.names import tool_name
from chartgen.book.schema import Config
from chartgen.drawing.grid import Grid, Scale, log_around
from chartgen.drawing.lettering import number
from chartgen.drawing.page import Page
from chartgen.model.sonde import Sonde
from chartgen.model.tool import Tool
from chartgen.physics.thick.curves import reading_plane
from chartgen.plots.palette import ratio_axis
from chartgen.support.arrays import Array

_RANGE = (0.2, 1000.0)


def reads_invasion(config: Config, sonde: Sonde) -> bool:
    """A short lateral is charted against Ri, and every other sonde against Rt."""
    return sonde.kind == "lateral" and sonde.spacing < 6 * config.hole


def plane(config: Config, sonde: Tool, rt: Array, ri: Array, hole: float, di_d0: float) -> Array:
    """Ra/Rm [rt, ri]."""
    if isinstance(sonde, Sonde):
        return reading_plane(sonde, rt, ri, hole, di_d0 * hole, config.mandrel, config.anisotropy)
    ra = readings(config, sonde, hole=hole, rt=rt[:, None], ri=ri, di=di_d0 * hole)
    return np.where(ra > 0, ra, np.nan)


def draw_against_rt(
    grid: Grid, config: Config, sonde: Tool, hole: float, di_d0: float, ri_rm: Sequence[float]
) -> None:
    rt = grid.x.samples()
    ra = plane(config, sonde, rt, np.array(ri_rm), hole, di_d0)
    grid.curves(rt, ra.T, ri_rm, prefer=0.06)


def _draw(config: Config, sonde: Sonde, name: str, hole: float, di_d0: float, page: Page) -> None:
    wanted, known = ("R_i", "R_t") if reads_invasion(config, sonde) else ("R_t", "R_i")
    page.parameters(
        {
            "Sonde": name,
            "Hole, d_0": hole_name(config, hole),
            "Invasion diameter": f"d_i/d_0 = {number(di_d0)}",
            "Tool": tool(config),
            "On the curves": f"{known}/R_m",
        }
    )
    page.notes(
        f"Enter at the left with R_a/R_m, go across to the curve for {known}/R_m, and read "
        f"{wanted}/R_m below. Where the curve is flat, this sonde says little about {wanted}. "
        f"For a thick bed; the spacing is {sonde.spacing / hole:.3g} hole diameters."
        + mud_note(config)
    )
    across = Scale(ratio_axis(wanted)[0], *_RANGE)
    x = across.samples()
    if wanted == "R_t":
        values = config.album.ri_rm
        ra = plane(config, sonde, x, np.array(values), hole, di_d0).T
    else:
        values = config.album.rt_rm
        ra = plane(config, sonde, np.array(values), x, hole, di_d0)
    grid = page.grid(across, log_around(ratio_axis("R_a")[0], ra))
    grid.curves(x, ra, values, prefer=0.06 if wanted == "R_t" else 0.3)


def titles(config: Config, sonde: Tool, hole: float, di_d0: float) -> tuple[str, str]:
    name = f"{sonde.kind} {sonde}" if config.is_for_programs else tool_name(sonde)
    return (
        f"Apparent resistivity of the {name}",
        f"{config.units.diameter(hole)}, d_i/d_0 = {number(di_d0)}",
    )


def chart(config: Config, sonde: Sonde, name: str, hole: float, di_d0: float) -> Chart:
    draw = partial(_draw, config, sonde, name, hole, di_d0)
    return Chart(*titles(config, sonde, hole, di_d0), draw)


def _charts(config: Config) -> Iterator[Chart]:
    for hole, di_d0, (sonde, name) in product(
        config.hole_sizes, config.album.apparent.di_d0, distinct(config.electrode_sondes)
    ):
        yield chart(config, sonde, name, hole, di_d0)


FAMILY = Family("Apparent-resistivity charts", "App", _charts)
