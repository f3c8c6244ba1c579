"""Mud and formation water. Resistivities are in ohm·m and temperatures in °C."""

import numpy as np
from numpy.typing import ArrayLike

from chartgen.arrays import Array

ROOM = (75 - 32) / 1.8
"""75 °F, at which water resistivities are quoted."""
SP_RANGE = (0.035, 5.0)
"""Of Rw at 75 °F: from a saturated brine to where fresh water takes over."""


def _fahrenheit(celsius: ArrayLike) -> Array:
    return 1.8 * np.asarray(celsius) + 32


def arps(resistivity: ArrayLike, measured_at: ArrayLike, temperature: ArrayLike) -> Array:
    """The resistivity of a salt solution at another temperature, by Arps's rule."""
    return (
        np.asarray(resistivity)
        * (_fahrenheit(measured_at) + 6.77)
        / (_fahrenheit(temperature) + 6.77)
    )


def mixed_water(share: ArrayLike, first: ArrayLike, second: ArrayLike) -> Array:
    """De Witte (6-2): the resistivity of a mixture that holds `share` of the first water."""
    return 1 / (np.divide(share, first) + np.subtract(1, share) / second)


def filtrate_resistivity(rm: ArrayLike) -> Array:
    """Rmf of a salt mud, roughly."""
    return 0.75 * np.asarray(rm)


def rw_from_sp(ssp: ArrayLike, rmf: ArrayLike, temperature: ArrayLike) -> Array:
    """Rw from the static SP in mV. Rmf and Rw are at `temperature`.

    The equivalent resistivities are converted at 75 °F by the usual fits to the NaCl chart.
    The result is NaN beyond `SP_RANGE`, where those fits run away.
    """
    cold = arps(rmf, temperature, ROOM)
    rmfe = np.where(cold > 0.1, 0.85 * cold, (146 * cold - 5) / (377 * cold + 77))
    rwe = rmfe * 10 ** np.clip(np.divide(ssp, 61 + 0.133 * _fahrenheit(temperature)), -9, 9)
    salty, fresh = np.minimum(rwe, 0.12), np.minimum(rwe, 2)
    rw = np.where(
        rwe < 0.12, (77 * salty + 5) / (146 - 377 * salty), 10 ** (0.69 * fresh - 0.24) - 0.58
    )
    return arps(np.where((rw > SP_RANGE[0]) & (rw < SP_RANGE[1]), rw, np.nan), ROOM, temperature)
