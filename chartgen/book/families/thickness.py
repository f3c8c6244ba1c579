"""Bed-thickness correction: the reading opposite a bed against its thickness."""

from collections.abc import Iterator
from functools import partial
from itertools import product

import numpy as np
import scipy

from chartgen.book.family import Chart, Family, hole_name, mud_note, tool
from chartgen.book.schema import Config
from chartgen.drawing.grid import log_around
from chartgen.drawing.lettering import number
from chartgen.drawing.page import Page
from chartgen.drawing.sheet import DASHED, WARM
from chartgen.forward import bed_thickness
from chartgen.model.tool import Tool
from chartgen.support.arrays import Array

_SHOWN = (0.19, 41)
"""Thicknesses, in spacings."""
_BEYOND = 1.3
_SPACINGS = {"normal": "AM", "lateral": "AO", "guard": "the beam", "induction": "L"}
_HOW = {
    "guard": "Take the reading at the middle of the bed. Resistive shoulders squeeze the current, "
    "so a thin conductive bed reads high, and conductive shoulders let it spread.",
    "induction": "Take the reading at the middle of the bed. The tool averages conductivity, so it "
    "sees a thin conductive bed well, and hardly sees a thin resistive one.",
    "mid": "Take the reading at the middle of the bed. Where a resistive bed is thinner than the "
    "spacing the curves cross: the log is reversed, and says little about R_t.",
    "peak": "Take the highest reading opposite a resistive bed, or the lowest opposite a "
    "conductive one. For a long sonde, a resistive bed about as thick as the spacing gives the "
    "weakest peak.",
    "mean": "Take the mean of the log from the top of the bed to its bottom, on a linear scale. "
    "For a long sonde, a resistive bed about as thick as the spacing gives the lowest mean.",
}


def _draw(config: Config, sonde: Tool, rs: float, reading: str, page: Page) -> None:
    page.parameters(
        {
            "Sonde": str(sonde),
            "Hole": hole_name(config, config.hole),
            "Shoulders": f"R_s/R_m = {number(rs)}",
            "Invasion": "None",
            "Tool": tool(config, sonde),
            "On the curves": "R_t/R_m",
        }
    )
    page.notes(
        f"{_HOW.get(sonde.kind) or _HOW[reading]} Enter with the thickness and R_a/R_m, and read "
        "R_t/R_m between the curves. The shoulders are alike and thick." + mud_note(config)
    )
    rt, thickness = config.album.thickness.rt_rm, bed_thickness.thicknesses(sonde)
    ratios = bed_thickness.thickness_readings(sonde, config.setting, (rs,), rt)[reading][0]
    ratios = np.where(ratios > 0, ratios, ratios.max())  # an induction log off its scale
    name = bed_thickness.MEANINGS[reading].capitalize()
    shown = (thickness > _SHOWN[0] * sonde.spacing) & (thickness < _SHOWN[1] * sonde.spacing)
    across = log_around("Bed thickness, m", thickness[shown])
    shown |= (thickness > across.start / _BEYOND) & (thickness < across.end * _BEYOND)
    grid = page.grid(across, log_around(f"{name}, R_a/R_m", ratios[:, shown]))
    grid.plot(sonde.spacing, [grid.y.start, grid.y.end], WARM, 0.8, dashes=DASHED)
    x, top = grid.points(sonde.spacing, grid.y.end)
    spacing = _SPACINGS.get(sonde.kind, "the spacing")
    grid.note(x - 1.5, top - 4, f"Thickness = {spacing}", align=1, colour=WARM)
    samples = np.geomspace(thickness[0], thickness[-1], 241)
    grid.curves(samples, _smooth(thickness, ratios, samples), rt, prefer=0.75)


def _smooth(x: Array, y: Array, samples: Array) -> Array:

    return np.exp(
        scipy.interpolate.PchipInterpolator(np.log(x), np.log(y), axis=1)(np.log(samples))
    )


def _charts(config: Config) -> Iterator[Chart]:
    for sonde, rs in product(config.sondes, config.album.thickness.rs_rm):
        for reading in bed_thickness.readings_of(sonde):
            details = f"{bed_thickness.MEANINGS[reading]}, R_s/R_m = {number(rs)}"
            draw = partial(_draw, config, sonde, rs, reading)
            yield Chart(f"Bed thickness for {sonde}", details, draw)


FAMILY = Family("Bed-thickness correction", "Thk", _charts)
