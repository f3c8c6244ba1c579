"""The tornado chart: Rt, Ri and di from the ratios of three readings."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np

from chartgen.book.family import Chart, Family, called, distinct, hole_name, readings
from chartgen.book.names import usual_name
from chartgen.book.schema import Config
from chartgen.drawing.grid import log_around
from chartgen.drawing.lettering import number
from chartgen.drawing.page import Page
from chartgen.drawing.sheet import DASHED, DOTTED, WARM
from chartgen.model.tool import Tool, investigation
from chartgen.support.arrays import Array

_CONTRASTS = np.array([2.0, 3, 5, 7, 10, 15, 20, 30])
"""Ri/Rt."""
_DI_D0 = np.array([2.0, 3, 4, 5, 6, 8, 10])
_SHALLOWEST = 2.0
_CORRECTIONS = np.array([0.5, 0.7, 0.8, 0.9, 0.95, 1.05, 1.1, 1.2])
"""Rt over the deep reading."""
_POINTS = 90
_ROCKS = np.geomspace(1e-3, 1e5, 200)


def three_tools(config: Config) -> list[Tool]:
    """From shallow to deep: those of the config's choice, or else the most unlike in the book."""
    tools = sorted(
        config.album.tornado.tools or [tool for tool, _ in distinct(config.sondes)],
        key=investigation,
    )
    return [tools[0], tools[len(tools) // 2], tools[-1]] if len(tools) >= 3 else []


def _corrected(config: Config, tool: Tool, **bed: Array | float) -> Array:
    """The reading after the borehole correction, over Rm."""
    uninvaded = readings(config, tool, hole=config.hole, rt=_ROCKS)
    rising = (uninvaded > 0) & (uninvaded >= np.maximum.accumulate(uninvaded))
    reading = readings(config, tool, hole=config.hole, **bed)
    ln_reading = np.log(np.where(reading > 0, reading, np.nan))
    return np.exp(np.interp(ln_reading, np.log(uninvaded[rising]), np.log(_ROCKS[rising])))


def _ratios(
    config: Config, tools: Sequence[Tool], ri: float, contrast: Array, di_d0: Array
) -> tuple[Array, Array, Array]:
    """The middle reading over the deep one, the shallow over the middle, and Rt over the deep."""
    bed: dict[str, Any] = {"ri": ri, "rt": ri / contrast, "di": di_d0 * config.hole}
    shallow, middle, deep = (_corrected(config, tool, **bed) for tool in tools)
    return middle / deep, shallow / middle, ri / contrast / deep


def _draw(config: Config, tools: Sequence[Tool], ri: float, page: Page) -> None:
    shallow, middle, deep = (called(config, tool) for tool in tools)
    page.parameters(
        {
            "Shallow, middle, deep": ", ".join(map(str, tools)),
            "Hole, d_0": hole_name(config, config.hole),
            "Invaded zone": f"R_i/R_m = {number(ri)}",
        }
    )
    page.notes(
        "Correct each reading for the hole, and enter with the two ratios. The solid curves give "
        "R_i/R_t and the dashed ones d_i/d_0. Multiply the deep reading by the number on the "
        "dotted curves to get R_t. For a thick bed with resistive invasion. Where the curves run "
        "together or fold over, these three tools do not determine the bed."
    )
    ratios = partial(_ratios, config, tools, ri)
    diameters = np.geomspace(_SHALLOWEST, _DI_D0[-1], _POINTS)
    contrasts = np.geomspace(_CONTRASTS[0], _CONTRASTS[-1], _POINTS)
    *of_contrast, _ = ratios(_CONTRASTS[:, None], diameters)
    *of_diameter, _ = ratios(contrasts, _DI_D0[:, None])
    x, y = np.hstack([of_contrast, of_diameter])
    grid = page.grid(
        log_around(f"{middle} over {deep}", x), log_around(f"{shallow} over {middle}", y)
    )
    for name, curve in _isolines(*ratios(contrasts[:, None], diameters)):
        grid.free_curve(*curve, name, colour=WARM, dashes=DOTTED, weight=1.0, along=0.93)
    for di_d0, across, up in zip(_DI_D0, *of_diameter, strict=True):
        grid.free_curve(across, up, f"d_i/d_0 = {number(di_d0)}", dashes=DASHED, along=0.9)
    for contrast, across, up in zip(_CONTRASTS, *of_contrast, strict=True):
        grid.free_curve(across, up, f"R_i/R_t = {number(contrast)}", weight=1.1, along=0.55)
    grid.name_free_curves()


def _isolines(x: Array, y: Array, value: Array) -> Iterator[tuple[str, tuple[Array, Array]]]:
    """Of `_CORRECTIONS`, from arrays [contrast, di]: where each row first reaches the level."""
    for level in _CORRECTIONS:
        excess = value - level
        crosses = excess[:, :-1] * excess[:, 1:] < 0
        rows = np.flatnonzero(crosses.any(axis=1))
        if len(rows) > _POINTS / 4:
            at = crosses[rows].argmax(axis=1)
            share = excess[rows, at] / (excess[rows, at] - excess[rows, at + 1])
            across, up = (v[rows, at] + share * (v[rows, at + 1] - v[rows, at]) for v in (x, y))
            yield number(level), (across, up)


def _charts(config: Config) -> Iterator[Chart]:
    if tools := three_tools(config):
        shallow, middle, deep = map(str if config.is_for_programs else usual_name, tools)
        title = f"Tornado chart for {shallow}, {middle} and {deep}"
        for ri in config.album.tornado.ri_rm:
            details = f"R_i/R_m = {number(ri)}, {config.units.diameter(config.hole)}"
            yield Chart(title, details, partial(_draw, config, tools, ri))


FAMILY = Family("Tornado charts", "Tor", _charts)
