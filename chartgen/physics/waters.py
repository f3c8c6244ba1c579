"""Mud and formation water. Resistivities are in ohm·m and temperatures in °C."""

import numpy as np
from numpy.typing import ArrayLike

from chartgen.arrays import Array

ROOM = (75 - 32) / 1.8
"""75 °F, at which water resistivities are quoted."""


def _fahrenheit(celsius: ArrayLike) -> Array:
    return 1.8 * np.asarray(celsius) + 32


def arps(resistivity: ArrayLike, measured_at: ArrayLike, temperature: ArrayLike) -> Array:
    """The resistivity of a salt solution at another temperature, by Arps's rule."""
    return (
        np.asarray(resistivity)
        * (_fahrenheit(measured_at) + 6.77)
        / (_fahrenheit(temperature) + 6.77)
    )
