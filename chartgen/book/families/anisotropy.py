"""Departure curves of anisotropic beds, which mimic invasion."""

from collections.abc import Iterator
from functools import partial
from itertools import cycle
from typing import Any

import numpy as np

from chartgen.book.family import Chart, Family
from chartgen.book.schema import Config
from chartgen.drawing.lettering import number
from chartgen.drawing.page import Page
from chartgen.drawing.sheet import DASH_DOT, DASHED, DOTTED
from chartgen.physics.thick.curves import departure_curves
from chartgen.plots.palette import SONDES, ratio_axis

_HEADROOM = 4
"""A lateral reads up to about this many times Rh."""


def _draw(config: Config, kind: str, page: Page) -> None:
    name, spacing = SONDES[kind]
    page.parameters(
        {
            "Sonde": f"Ideal {name}",
            "Invasion": "None",
            "Bed": "Thick, anisotropic",
            "On the curves": "R_h/R_m, λ",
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
    grid = page.log_grid(
        (f"Spacing over hole diameter, {spacing}/d_0", 0.2, 500, 10),
        ratio_axis("R_a", min(rt_rm[0] * 0.5, 1), max(rt_rm[-1] * _HEADROOM, 30)),
    )
    spacings = grid.x.samples()
    patterns: dict[float, Any] = {1.0: None}
    others = (value for value in settings.values if value != 1)
    patterns |= zip(others, cycle([DASHED, DASH_DOT, DOTTED]), strict=False)
    curves = [departure_curves(kind, spacings, rt_rm, [], anisotropy) for anisotropy in patterns]
    names = [f"{number(rt)}, {number(anisotropy)}" for anisotropy in patterns for rt in rt_rm]
    dashes = [pattern for pattern in patterns.values() for _ in rt_rm]
    grid.curves(spacings, np.vstack(curves), names, prefer=0.45, dashes=dashes)


def _charts(config: Config) -> Iterator[Chart]:
    for kind, (name, _) in SONDES.items():
        if name in config.album.anisotropy.kinds:
            draw = partial(_draw, config, kind)
            yield Chart(f"Departure curves for the {name}", "anisotropic beds", draw)


FAMILY = Family("Anisotropic beds", "Ani", _charts, in_book_rock=False)
