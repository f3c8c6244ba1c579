"""Borehole correction: Rt from one reading, where there is no invasion."""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from chartgen.book.family import Chart, Family, distinct, in_title, readings, tool
from chartgen.book.schema import Config
from chartgen.drawing.grid import Grid, Scale, linear_around, log_around
from chartgen.drawing.lettering import number
from chartgen.drawing.page import Page
from chartgen.drawing.sheet import DASHED, MUTED
from chartgen.model.tool import Tool, conductivity_error
from chartgen.plots.palette import ratio_axis
from chartgen.support.arrays import Array
from chartgen.support.units import INCH

_LEAST_FACTOR, _GREATEST_FACTOR = 0.2, 2.4
_USUAL_FLOOR = 0.65
_MUDS = np.array([0.05, 0.1, 0.2, 0.5, 1, 5])
_NARROWER, _WIDER = 0.9, 1.05
_USUAL_HOLES = {
    "in": [INCH * size for size in (2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 14, 16, 18, 20, 24, 30, 36)],
    "mm": [size / 1000 for size in (50, 75, *range(100, 250, 25), *range(250, 550, 50), 600, 800)],
}
_APART = 1.06
"""A usual hole within this factor of one of the config's gets no curve."""


def _holes(config: Config) -> list[float]:
    """Those asked for, or else the book's own and the usual sizes between them."""
    if config.album.correction.holes:
        return list(config.album.correction.holes)
    own = config.hole_sizes
    between = [
        size
        for size in _USUAL_HOLES[config.printed_units.diameter_unit]
        if any(lower * _APART < size < upper / _APART for lower, upper in pairwise(own))
    ]
    # In an export, the config's own curves come first.
    return [*own, *between] if config.is_for_programs else sorted([*own, *between])


def _draw(config: Config, sonde: Tool, name: str, page: Page) -> None:
    page.parameters(
        {
            "Sonde": name,
            "Invasion": "None",
            "Bed": "Thick",
            "Tool": tool(config, sonde),
            "On the curves": "Hole, d_0",
        }
    )
    page.notes(
        "Enter below with R_a/R_m, go up to the curve for the hole's diameter, and multiply the "
        "reading by the factor at the left. Use R_m at the temperature of the bed. Where a curve "
        "is steep, the current stays in the mud and the reading says little about R_t."
    )
    factors = factors_of(config, sonde)
    draw_factors(page.grid(factors.across, factors.up), config, factors)


class Factors(NamedTuple):
    """The axes and the curves of a chart."""

    across: Scale
    up: Scale
    holes: list[float]
    ra: Array
    curves: Array
    """Rt/Ra, [hole, ra]."""


def factors_of(config: Config, sonde: Tool) -> Factors:
    holes = _holes(config)
    rt = np.geomspace(0.01, 1e6, 400)
    curves = readings(config, sonde, hole=np.array(holes)[:, None], rt=rt)
    reach = curves[rt / curves < _GREATEST_FACTOR].max()  # the last reading that can be corrected
    across = Scale(ratio_axis("R_a")[0], 0.2, min(log_around("", np.array([1, reach])).end, 1e4))
    ra = across.samples(400)
    factors = [
        np.exp(np.interp(np.log(ra), np.log(curve), np.log(rt / curve), np.nan, np.nan))
        for curve in curves
    ]
    # Curves plunge where the bed is more conductive than the mud, and are not followed far there.
    least = np.nanmin(np.array(factors)[:, ra >= 1], initial=_USUAL_FLOOR)
    shown = np.clip(np.append(factors, 1), max(least, _LEAST_FACTOR), _GREATEST_FACTOR)
    up = log_around("Correction factor, R_t/R_a", shown)
    return Factors(across, up, holes, ra, np.array(factors))


def draw_factors(grid: Grid, config: Config, factors: Factors) -> None:
    grid.plot([grid.x.start, grid.x.end], 1.0, MUTED, 0.6, dashes=DASHED)
    names = [config.units.diameter(hole).partition(" (")[0] for hole in factors.holes]
    grid.curves(factors.ra, list(factors.curves), names, prefer=0.8)


def _draw_hole_signal(config: Config, sonde: Tool, name: str, page: Page) -> None:
    page.parameters(
        {
            "Sonde": name,
            "Position": "Centred",
            "Tool": tool(config, sonde),
            "On the curves": "R_m, ohm·m",
        }
    )
    page.notes(
        "Enter below with the hole's diameter, go up to the curve for R_m, and subtract the hole's "
        "signal from the measured conductivity, which is 1000/R_a in mS/m. The upper chart is the "
        "hole's geometric factor G; the signal is 1000 G/R_m. For exact work, divide what is left "
        "by 1 − G. A log that the contractor has corrected needs none of this."
    )
    holes = _holes(config)
    hole = np.linspace(_NARROWER * min(holes), _WIDER * max(holes), 160)
    # With half as conductive a bed, the reading is (1 + G)/2.
    factor = 2 / readings(config, sonde, hole=hole, rt=2.0) - 1
    signals = 1000 * factor / _MUDS[:, None]
    across = hole * config.units.diameter_scale
    above, below = page.stacked_grids(
        linear_around(f"Hole diameter, {config.units.diameter_unit}", across),
        linear_around("Geometric factor of the hole, G", np.append(factor, 0)),
        linear_around("Signal of the hole, mS/m", np.append(signals[1], 0)),
    )
    above.plot(across, factor, weight=1.25, name="G")
    below.curves(across, signals, [number(rm) for rm in _MUDS], prefer=0.4)


def _charts(config: Config) -> Iterator[Chart]:
    for sonde, name in distinct(config.sondes):
        draw = partial(
            _draw_hole_signal if conductivity_error(sonde) else _draw, config, sonde, name
        )
        yield Chart(f"Borehole correction for {in_title(config, sonde)}", "no invasion", draw)


FAMILY = Family("Borehole correction", "Cor", _charts)
