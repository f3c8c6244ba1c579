"""A palette: the departure curves of one ideal sonde, for a run of Rt/Rm."""

from collections.abc import Sequence

import numpy as np

from chartgen.drawing.grid import Grid
from chartgen.drawing.page import Extent
from chartgen.physics.thick.curves import departure_curves

USUAL_RT_RM = (0.1, 0.2, 0.5, 1, 2, 3, 5, 7, 10, 15, 20, 30, 50, 70, 100, 200, 500, 1000)
SONDES = {"normal": ("normal", "AM"), "gradient": ("lateral", "AO")}
Invasion = tuple[float, float] | None
"""Ri/Rm and di/d0."""


def ratio_axis(symbol: str, low: float = 0.1, high: float = 3000, focus: float = 20) -> Extent:
    meaning = {"R_a": "Apparent resistivity", "R_t": "True resistivity", "R_i": "Invaded zone"}
    return f"{meaning[symbol]}, {symbol}/R_m", low, high, focus


def draw_curves(
    grid: Grid, kind: str, rt_rm: Sequence[float], invasion: Invasion, anisotropy: float = 1.0
) -> None:
    spacings = grid.x.samples()
    zones = [invasion] if invasion else []
    curves = departure_curves(kind, spacings, np.array(rt_rm), zones, anisotropy)
    grid.curves(spacings, curves, rt_rm, prefer=0.95)
