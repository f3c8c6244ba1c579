"""The SP and gamma ray of the second family."""

import numpy as np
from scipy.ndimage import gaussian_filter1d, uniform_filter1d

from ..geology import STEP, TIGHT
from .column import Column
from .dice import Dice

_SP_BLUR = (0.2, 0.6)
"""Metres."""
_SP_NOISE = (0.4, 1.5)
"""Millivolts."""
_SP_DRIFT = 0.08
"""The most millivolts a metre by which the shale line drifts."""
_DETECTOR = (0.4, 0.9)
"""Metres of rock that the gamma ray averages."""
_GAMMA_NOISE = (2.5, 6.0)
"""API units."""


def spontaneous_potential(column: Column, dice: Dice) -> np.ndarray:
    """Millivolts in each cell: the smoothed static SP.

    Tight rock lies on the shale line in some wells. In the others the SP runs straight across it.
    """
    static = column.of_cells("static_sp")
    conducts = column.of_cells("kind") != TIGHT
    if dice.chance(0.4) and conducts.any():
        static = np.interp(column.cells, column.cells[conducts], static[conducts])
    sp = gaussian_filter1d(static, dice.uniform(*_SP_BLUR) / STEP)

    drift = dice.one_of(0.0, dice.uniform(-_SP_DRIFT, _SP_DRIFT))
    shale_line = dice.one_of(0.0, dice.uniform(-60, 100)) + drift * (column.cells - column.cells[0])
    return sp + shale_line + dice.uniform(*_SP_NOISE) * dice.rng.standard_normal(len(sp))


def gamma_ray(column: Column, dice: Dice) -> np.ndarray:
    """API units in each cell: a running mean, with white noise."""
    window = 2 * round(dice.uniform(*_DETECTOR) / STEP / 2) + 1
    gamma = uniform_filter1d(column.of_cells("gamma"), window)
    gamma += dice.uniform(*_GAMMA_NOISE) * dice.rng.standard_normal(len(gamma))
    return gamma.clip(min=0)
