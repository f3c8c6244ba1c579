"""Mud and formation water. Resistivities are in ohm·m and temperatures in °C."""

import numpy as np
from numpy.typing import ArrayLike

from chartgen.support.arrays import Array
from chartgen.support.keywords import spellchecked

ROOM = (75 - 32) / 1.8
"""75 °F, at which water resistivities are quoted."""
SP_RANGE = (0.035, 5.0)
"""Of Rw at 75 °F: from a saturated brine to where fresh water takes over."""
_ARPS_OFFSET = 6.77
"""In °F."""
_RMF_OVER_RM = 0.75
_SALTY_FILTRATE = 0.1
_SALTY_WATER = 0.12
"""Below these resistivities at 75 °F, the fits for brines hold."""
_FRESHEST = 2.0
_MOST_DECADES = 9
"""These two only keep the arithmetic finite, far outside `SP_RANGE`."""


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

    The equivalent resistivities are converted at 75 °F by the usual fits to the NaCl chart.
    The result is NaN beyond `SP_RANGE`, where those fits run away.

    >>> print(f"{rw_from_sp(ssp=-60.0, rmf=1.0, temperature=50.0):.3g}")
    0.153
    """
    rmf_cold = arps(rmf, temperature, ROOM)
    brine_rmfe = (146 * rmf_cold - 5) / (377 * rmf_cold + 77)
    rmfe = np.where(rmf_cold > _SALTY_FILTRATE, 0.85 * rmf_cold, brine_rmfe)

    millivolts_a_decade = 61 + 0.133 * _fahrenheit(temperature)
    decades = np.clip(np.divide(ssp, millivolts_a_decade), -_MOST_DECADES, _MOST_DECADES)
    rwe = rmfe * 10**decades

    salty = np.minimum(rwe, _SALTY_WATER)
    brine_rw = (77 * salty + 5) / (146 - 377 * salty)
    fresh_rw = 10 ** (0.69 * np.minimum(rwe, _FRESHEST) - 0.24) - 0.58
    rw = np.where(rwe < _SALTY_WATER, brine_rw, fresh_rw)
    least, most = SP_RANGE
    return arps(np.where((rw > least) & (rw < most), rw, np.nan), ROOM, temperature)
