"""Mud and formation water. Resistivities are in ohm·m and temperatures in °C."""

import numpy as np
from numpy.typing import ArrayLike

from chartgen.support.arrays import Array
from chartgen.support.keywords import spellchecked

ROOM = (75 - 32) / 1.8
"""75 °F, at which water resistivities are quoted."""
SP_RANGE = (0.035, 200.0)
"""Of Rw at 75 °F: from a saturated brine to rain."""
FRESH = 5.0
"""Above this Rw at 75 °F, calcium and magnesium make the SP of sodium chloride a poor guide."""
SP_ERROR = 5.0
"""Of a static SP, in mV, as a standard deviation."""
_AVERAGE_WATER = (0.69, -0.24, -0.58)
"""(a, b, c) of Bateman and Konen's Rw = 10^(a·Rwe + b) + c, at 75 °F."""
_MOST_OVER_SODIUM_CHLORIDE = 8.0
"""That fit grows without bound beyond the chart that it was made from."""
_HARDEST = 1.4
"""A hard water departs from sodium chloride by this power of the average water's factor."""
_ARPS_OFFSET = 6.77
"""In °F."""
_RMF_OVER_RM = 0.75
_ACTIVITY = 0.85
"""The equivalent resistivity of a dilute solution, over its own."""
_BRINE = 0.11178086
"""At this resistivity at 75 °F, the fit for brines meets that line."""
_MOST_DECADES = 9
"""This only keeps the arithmetic finite, far outside `SP_RANGE`."""


def _fahrenheit(celsius: ArrayLike) -> Array:
    return 1.8 * np.asarray(celsius) + 32


@spellchecked
def arps(resistivity: ArrayLike, measured_at: ArrayLike, temperature: ArrayLike) -> Array:
    """The resistivity of a salt solution at another temperature, by Arps's rule.

    >>> print(f"{arps(1.2, measured_at=24.0, temperature=60.0):.3g}")
    0.67
    """
    return (
        np.asarray(resistivity)
        * (_fahrenheit(measured_at) + _ARPS_OFFSET)
        / (_fahrenheit(temperature) + _ARPS_OFFSET)
    )


@spellchecked
def mixed_water(share: ArrayLike, first: ArrayLike, second: ArrayLike) -> Array:
    """De Witte (6-2): the resistivity of a mixture that holds `share` of the first water.

    >>> print(f"{mixed_water(0.5, 0.1, 1.0):.3g}")
    0.182
    """
    return 1 / (np.divide(share, first) + np.subtract(1, share) / second)


@spellchecked
def filtrate_resistivity(rm: ArrayLike) -> Array:
    """Rmf of a salt mud, roughly.

    >>> print(f"{filtrate_resistivity(2.0):.3g}")
    1.5
    """
    return _RMF_OVER_RM * np.asarray(rm)


@spellchecked
def rw_from_sp(ssp: ArrayLike, rmf: ArrayLike, temperature: ArrayLike) -> Array:
    """Rw from the static SP in mV. Rmf and Rw are at `temperature`.

    Both are taken for sodium chloride, so an SP of 0 gives Rw = Rmf. The result is NaN for a water
    that would be saltier than any brine, or fresher than rain.

    >>> print(f"{rw_from_sp(ssp=-60.0, rmf=1.0, temperature=50.0):.3g}")
    0.167
    """
    millivolts_a_decade = 61 + 0.133 * _fahrenheit(temperature)
    decades = np.clip(np.divide(ssp, millivolts_a_decade), -_MOST_DECADES, _MOST_DECADES)
    rmfe = _equivalent(arps(rmf, temperature, ROOM))
    rw = _from_equivalent(rmfe * 10**decades)
    least, most = SP_RANGE
    return arps(np.where((rw > least) & (rw < most), rw, np.nan), ROOM, temperature)


def is_beyond_the_sp(rw: ArrayLike, temperature: ArrayLike) -> Array:
    """Whether what `rw_from_sp` gave is no number, or too fresh to be trusted."""
    return ~(arps(rw, temperature, ROOM) < FRESH)


def hard_water_factor(rw: ArrayLike, temperature: ArrayLike) -> Array:
    """The Rw of a hard water over `rw`, that of the sodium chloride which gives the same SP.

    Calcium and magnesium make a fresh water's SP that of a saltier one. In brine the factor is 1.
    """
    at_room = arps(rw, temperature, ROOM).clip(min(SP_RANGE), FRESH)
    slope, intercept, offset = _AVERAGE_WATER
    average = 10 ** (slope * _ACTIVITY * at_room + intercept) + offset
    return np.asarray((average / at_room).clip(1, _MOST_OVER_SODIUM_CHLORIDE) ** _HARDEST)


def _equivalent(resistivity: Array) -> Array:
    """What the SP sees of a solution of sodium chloride at 75 °F."""
    of_brine = (146 * resistivity - 5) / (377 * resistivity + 77)
    return np.where(resistivity < _BRINE, of_brine, _ACTIVITY * resistivity)


def _from_equivalent(equivalent: Array) -> Array:
    salty = np.minimum(equivalent, _ACTIVITY * _BRINE)
    of_brine = (77 * salty + 5) / (146 - 377 * salty)
    return np.where(equivalent < _ACTIVITY * _BRINE, of_brine, equivalent / _ACTIVITY)
