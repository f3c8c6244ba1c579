"""Bed-thickness correction: the reading opposite a bed against its thickness."""

from collections.abc import Iterator
from functools import partial
from itertools import product
from math import isclose

import numpy as np
import scipy

from chartgen.book.family import Chart, Family, hole_name, in_title, mud_note, tool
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
MOST_UNASKED_PAGES = 60
"""The charts for the other holes join the album unasked only if they are this few."""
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


def _draw(config: Config, sonde: Tool, hole: float, rs: float, reading: str, page: Page) -> None:
    page.parameters(
        {
            "Sonde": str(sonde),
            "Hole": hole_name(config, hole),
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
    setting = config.setting._replace(hole=hole)
    ratios = bed_thickness.thickness_readings(sonde, setting, (rs,), rt)[reading][0]
    ratios = np.where(ratios > 0, ratios, ratios.max())  # an induction log off its scale
    name = bed_thickness.MEANINGS[reading].capitalize()
    scale = config.units.thickness_scale
    thickness, spacing = thickness * scale, sonde.spacing * scale
    shown = (thickness > _SHOWN[0] * spacing) & (thickness < _SHOWN[1] * spacing)
    across = log_around(f"Bed thickness, {config.units.thickness_unit}", thickness[shown])
    shown |= (thickness > across.start / _BEYOND) & (thickness < across.end * _BEYOND)
    grid = page.grid(across, log_around(f"{name}, R_a/R_m", ratios[:, shown]))
    grid.plot(spacing, [grid.y.start, grid.y.end], WARM, 0.8, dashes=DASHED)
    x, top = grid.points(spacing, grid.y.end)
    symbol = _SPACINGS.get(sonde.kind, "the spacing")
    grid.note(x - 1.5, top - 4, f"Thickness = {symbol}", align=1, colour=WARM)
    samples = np.geomspace(thickness[0], thickness[-1], 241)
    grid.curves(samples, _smooth(thickness, ratios, samples), rt, prefer=0.75)


def _smooth(x: Array, y: Array, samples: Array) -> Array:
    return np.exp(
        scipy.interpolate.PchipInterpolator(np.log(x), np.log(y), axis=1)(np.log(samples))
    )


def _charts_in(config: Config, hole: float, names_hole: bool) -> Iterator[Chart]:
    where = f"{config.units.diameter(hole)}, " if names_hole else ""
    for sonde, rs in product(config.sondes, config.album.thickness.rs_rm):
        for reading in bed_thickness.readings_of(sonde):
            details = f"{where}{bed_thickness.MEANINGS[reading]}, R_s/R_m = {number(rs)}"
            draw = partial(_draw, config, sonde, hole, rs, reading)
            yield Chart(f"Bed thickness for {in_title(config, sonde)}", details, draw)


def _prints_each_hole(config: Config, added_pages: int) -> bool:
    if config.album.thickness.each_hole is not None:
        return config.album.thickness.each_hole
    has_usual_hole = config.usual_hole or config.usual_hole_near
    return not has_usual_hole and added_pages <= MOST_UNASKED_PAGES


def _charts(config: Config) -> Iterator[Chart]:
    """Those for the usual hole have the first numbers, and the other holes follow by size."""
    others = [hole for hole in config.hole_sizes if not isclose(hole, config.hole)]
    names_hole = bool(others) and not config.is_for_programs
    usual = list(_charts_in(config, config.hole, names_hole))
    yield from usual
    in_album = _prints_each_hole(config, len(usual) * len(others))
    for hole in others:
        for chart in _charts_in(config, hole, names_hole=True):
            yield chart._replace(in_album=in_album)


FAMILY = Family("Bed-thickness correction", "Thk", _charts)
