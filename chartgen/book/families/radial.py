"""How deep each tool reads: geometric and pseudo-geometric factors against the invasion."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from chartgen.book.family import Chart, Family, called, distinct, hole_name, in_title, readings
from chartgen.book.schema import Config
from chartgen.drawing.grid import Scale, linear_around
from chartgen.drawing.lettering import number
from chartgen.drawing.page import Page
from chartgen.drawing.sheet import DASH_DOT, DASHED, MUTED
from chartgen.forward.thick_bed import sounding
from chartgen.model.tool import Tool, conductivity_error
from chartgen.support.arrays import Array
from chartgen.support.units import INCH

_INVASIONS = ((5.0, 50.0), (50.0, 5.0))
"""Ri/Rm and Rt/Rm."""
_DEEPEST = 20.0
"""di/d0."""
_DEEPEST_OF_INDUCTION = 8.0
"""di, in spacings."""
_POINTS = 160


def _unit(config: Config) -> tuple[str, float]:
    """That of an invasion diameter, and its length in metres."""
    return ("in", INCH) if config.units.is_field else ("m", 1.0)


def _draw_geometric(config: Config, tool: Tool, page: Page) -> None:
    page.parameters({"Sonde": str(tool), "Bed": "Thick", "Theory": "Doll's, with no skin effect"})
    page.notes(
        "G is the share of the signal that comes from within a diameter, whatever the "
        "resistivities. With the hole corrected for, 1/R_a = G/R_i + (1 − G)/R_t. Enter below with "
        "d_i, and read G at the left."
    )
    diameter = np.linspace(0, _DEEPEST_OF_INDUCTION * tool.spacing, _POINTS)[1:]
    # With a bed half as conductive as the core, the reading is (1 + G)/2.
    factor = 2 / sounding([tool], hole=diameter, rm=1.0, rt=2.0)[:, 0] - 1
    unit, metres = _unit(config)
    across = linear_around(f"Diameter, {unit}", np.append(diameter / metres, 0))
    grid = page.grid(across, linear_around("Radial geometric factor, G", np.append(factor, 0)))
    grid.curves(diameter / metres, [factor], [called(config, tool)], prefer=0.6)


def _pseudo_geometric(config: Config, tool: Tool, di: Array, ri: float, rt: float) -> Array:
    invaded = readings(config, tool, hole=config.hole, rt=rt, ri=ri, di=di)
    of_rt, of_ri = readings(config, tool, hole=config.hole, rt=np.array([rt, ri]))
    return (invaded - of_rt) / (of_ri - of_rt)


def _draw_pseudo(config: Config, ri: float, rt: float, page: Page) -> None:
    page.parameters(
        {
            "Hole, d_0": hole_name(config, config.hole),
            "Invaded zone": f"R_i/R_m = {number(ri)}",
            "Bed": f"R_t/R_m = {number(rt)}",
            "On the curves": "The tool",
        }
    )
    page.notes(
        "J is how far the invasion has taken a reading from that of the bed toward that of the "
        "invaded zone: with the hole corrected for, R_a ≈ J R_i + (1 − J) R_t. Unlike a geometric "
        "factor it depends on the contrast, and it can leave the range of 0 to 1. The later a "
        "curve rises, the deeper the tool reads."
    )
    di = config.hole * np.geomspace(1, _DEEPEST, _POINTS)
    tools = [tool for tool, _ in distinct(config.sondes)]
    factors = np.array([_pseudo_geometric(config, tool, di, ri, rt) for tool in tools])
    up = linear_around("Pseudo-geometric factor, J", np.append(factors, [0, 1]))
    unit, metres = _unit(config)
    across = di / metres
    grid = page.grid(Scale(f"Invasion diameter, d_i, {unit}", across[0], across[-1]), up)
    grid.plot(across[[0, -1]], 0.5, MUTED, 0.6, dashes=DASHED)
    patterns = {"guard": DASHED, "induction": DASH_DOT}
    dashes = [patterns.get(tool.kind) for tool in tools]
    names = [called(config, tool) for tool in tools]
    grid.curves(across, factors, names, prefer=0.6, dashes=dashes)


def _charts(config: Config) -> Iterator[Chart]:
    for tool in filter(conductivity_error, config.sondes):
        draw = partial(_draw_geometric, config, tool)
        yield Chart(f"Radial geometric factor of {in_title(config, tool)}", "thick bed", draw)
    for ri, rt in _INVASIONS:
        details = f"R_i/R_t = {number(ri / rt)}, {config.units.diameter(config.hole)}"
        yield Chart("Pseudo-geometric factors", details, partial(_draw_pseudo, config, ri, rt))


FAMILY = Family("Depth of investigation", "Rad", _charts)
