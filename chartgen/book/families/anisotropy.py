"""Departure curves of anisotropic beds, which mimic invasion."""

from collections.abc import Iterator
from functools import partial
from itertools import cycle
from typing import Any

import numpy as np

from chartgen.book.family import Chart, Family
from chartgen.book.schema import Config
from chartgen.drawing.grid import Grid
from chartgen.drawing.lettering import number
from chartgen.drawing.page import Page
from chartgen.drawing.sheet import DASH_DOT, DASHED, DOTTED, INK, MUTED, PAPER, WARM, Box
from chartgen.physics.thick.curves import departure_curves
from chartgen.plots.palette import SONDES, ratio_axis

_SPACINGS = (0.2, 500.0)
_SAMPLES = 110
_CLEAR = 1.1
"""Keeps the curves off the frame."""
_PATTERNS = (DASHED, DASH_DOT, DOTTED)
_KEY_PITCH, _KEY_WIDTH = 4.5, 30.0
"""In mm."""


def _draw(config: Config, kind: str, page: Page) -> None:
    name, spacing = SONDES[kind]
    page.parameters(
        {
            "Sonde": f"Ideal {name}",
            "Invasion": "None",
            "Bed": "Thick, anisotropic",
            "On the curves": "R_h/R_m",
        }
    )
    page.notes(
        "Shale conducts better along its bedding than across it: λ = √(R_v/R_h). Long spacings "
        "read R_h, as an induction log does, but short and middle ones read high. That bump mimics "
        "resistive invasion, so a match with isotropic curves invades every shale. Where the SP "
        "or the gamma ray shows shale, prefer these curves."
    )
    settings = config.album.anisotropy
    rt_rm = np.array(settings.rt_rm)
    others = [value for value in settings.values if value != 1]
    spacings = np.geomspace(*_SPACINGS, _SAMPLES)
    isotropic, *layered = (departure_curves(kind, spacings, rt_rm, [], v) for v in (1, *others))
    readings = np.array([isotropic, *layered])
    grid = page.log_grid(
        (f"Spacing over hole diameter, {spacing}/d_0", *_SPACINGS, 10),
        ratio_axis("R_a", readings.min() / _CLEAR, max(readings.max() * _CLEAR, 30)),
    )
    key: dict[str, Any] = {"λ = 1": None}
    for value, curves, dashes in zip(others, layered, cycle(_PATTERNS), strict=False):
        key[f"λ = {number(value)}"] = dashes
        for rt, curve in zip(rt_rm, curves, strict=True):
            name = f"{number(rt)}, λ = {number(value)}"
            grid.plot(spacings, curve, WARM, 0.75, name, dashes=dashes)
    _key(grid, key)
    grid.curves(spacings, isotropic, rt_rm.tolist())


def _key(grid: Grid, patterns: dict[str, Any]) -> None:
    """The curves of one Rh run too close for a label each, so their dashes tell λ."""
    left, top = grid.box.left + _KEY_PITCH, grid.box.top - _KEY_PITCH
    box = Box(left, top - _KEY_PITCH * (len(patterns) + 1 / 2), left + _KEY_WIDTH, top)
    grid.sheet.box(box, MUTED, weight=0.3, fill=PAPER)
    grid.reserve(box)
    for row, (name, dashes) in enumerate(reversed(patterns.items())):
        y = top - _KEY_PITCH * (row + 3 / 4)
        ends = np.array([[left + 2, y], [box.middle[0], y]])
        grid.sheet.lines([ends], WARM if dashes else INK, 0.75, dashes)
        grid.sheet.text(box.middle[0] + 2, y, name, 8.5)


def _charts(config: Config) -> Iterator[Chart]:
    settings = config.album.anisotropy
    wanted = settings.kinds if "kinds" in settings.model_fields_set else config.kinds
    for kind, (name, _) in SONDES.items():
        if name in settings.kinds:
            draw = partial(_draw, config, kind)
            yield Chart(
                f"Departure curves for the {name}", "anisotropic beds", draw, name in wanted
            )


FAMILY = Family("Anisotropic beds", "Ani", _charts, in_book_rock=False)
