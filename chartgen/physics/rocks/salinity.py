"""From a water-filled rock to the salinity of its water. Resistivities are in ohm·m."""

import numpy as np
from numpy.typing import ArrayLike

from chartgen.physics.rocks.clay import CLAY, bound_water
from chartgen.physics.rocks.resistivity import PROBABLE_RF, formation_factor
from chartgen.physics.rocks.waters import ROOM, arps
from chartgen.support.arrays import Array
from chartgen.support.keywords import spellchecked

REFERENCE = 25.0
"""°C, at which conductance is quoted."""
CLASSES = ("fresh", "slightly saline", "moderately saline", "very saline", "brine")
CLASS_LIMITS = (1_000.0, 3_000.0, 10_000.0, 35_000.0)
"""In mg/L."""
SATURATED = 320_000.0
"""The most sodium chloride that water dissolves, in mg/L."""
_HIGHEST_CT = 0.75
"""Of most natural waters, after Hem."""
_OTHER_SALTS = 1.15
"""The TDS of a natural brine over that of the sodium chloride which conducts as well, at most."""
_MICROSIEMENS_A_CM = 1e4
"""In 1 S/m."""
_NACL_FLOOR, _NACL_SCALE, _NACL_POWER = 0.0123, 3647.5, 0.955
_NACL_DENSITY = (0.26, 0.69, 0.997)
"""A polynomial in the salt's share of the weight, at 25 °C."""
_MILLION = 1e6
_DENSITY_ROUNDS = 10


def _unmixed(share: ArrayLike, first: ArrayLike, mixture: ArrayLike) -> Array:
    """The second of two waters, by de Witte's (6-2). NaN if the first alone conducts too well."""
    left_over = np.divide(1, mixture) - np.divide(share, first)
    return np.subtract(1, share) / np.where(left_over > 0, left_over, np.nan)


@spellchecked
def rw_from_archie(rt: ArrayLike, porosity: ArrayLike, m: ArrayLike, a: ArrayLike = 1.0) -> Array:
    """Rw = Rt·φ^m/a, in a clean rock.

    >>> print(f"{rw_from_archie(10.0, porosity=0.3, m=1.75):.4g}")
    1.216
    """
    return np.divide(rt, formation_factor(porosity, m, a))


@spellchecked
def rw_from_ratio(rt: ArrayLike, ri: ArrayLike, rmf: ArrayLike) -> Array:
    """Rw = Rmf·Rt/Ri, in a clean rock whose invaded zone is full of filtrate.

    >>> print(f"{rw_from_ratio(rt=10.0, ri=20.0, rmf=3.0):.3g}")
    1.5
    """
    return np.multiply(rmf, rt) / ri


@spellchecked
def rw_from_conductive_solids(
    rt: ArrayLike, factor: ArrayLike, solids_n: ArrayLike, rf: ArrayLike = PROBABLE_RF
) -> Array:
    """De Witte (6-8), solved for Rw. NaN if the solids alone conduct better than the rock.

    >>> print(f"{rw_from_conductive_solids(10.0, factor=10.0, solids_n=5.0):.3g}")
    1.16
    """
    return _unmixed(np.divide(rf, np.add(solids_n, rf)), rf, np.divide(rt, factor))


@spellchecked
def rw_from_shaly_sand(
    rt: ArrayLike, porosity: ArrayLike, clay: ArrayLike, rcl: ArrayLike, m: ArrayLike
) -> Array:
    """Drahos (3), solved for Rw. NaN if the clay alone conducts better than the rock.

    >>> print(f"{rw_from_shaly_sand(8.24, porosity=0.2, clay=0.1, rcl=2.0, m=1.6):.3g}")
    1
    """
    space = np.add(porosity, clay)
    return _unmixed(np.divide(clay, space), rcl, rw_from_archie(rt, space, m))


@spellchecked
def rw_from_dual_water(
    rt: ArrayLike,
    nphi: ArrayLike,
    clay: ArrayLike,
    rcl: ArrayLike,
    m: ArrayLike,
    nphi_clay: ArrayLike = CLAY[1],
) -> Array:
    """Drahos (10), solved for Rw. `nphi` is the total porosity. NaN as for a shaly sand.

    >>> print(f"{rw_from_dual_water(5.858, nphi=0.3, clay=0.2, rcl=2.0, m=1.6):.3g}")
    1
    """
    share, bound = bound_water(nphi, clay, rcl, nphi_clay, m)
    return _unmixed(np.where(share < 1, share, np.nan), bound, rw_from_archie(rt, nphi, m))


@spellchecked
def rw_at_25(rw: ArrayLike, temperature: ArrayLike) -> Array:
    """Rw at 25 °C, from its value at `temperature` in °C, by Arps's rule.

    >>> print(f"{rw_at_25(1.216, temperature=37.8):.3g}")
    1.55
    """
    return arps(rw, temperature, REFERENCE)


@spellchecked
def specific_conductance(rw25: ArrayLike) -> Array:
    """In µS/cm at 25 °C.

    >>> print(f"{specific_conductance(1.55):.0f}")
    6452
    """
    return np.divide(_MICROSIEMENS_A_CM, rw25)


@spellchecked
def tds_from_conductance(conductance: ArrayLike, ct: ArrayLike) -> Array:
    """Dissolved solids in mg/L. `ct` is about 0.55 for a chloride water, and more with sulphate.

    >>> print(f"{tds_from_conductance(6450.0, ct=0.55):.0f}")
    3548
    """
    return np.multiply(ct, conductance)


@spellchecked
def tds_of_sodium_chloride(rw25: ArrayLike) -> Array:
    """In ppm by weight, by Bateman and Konen's fit. NaN if no brine conducts so well.

    Times the water's density, which is up to 1.2 g/cm³, that is mg/L.

    >>> print(f"{tds_of_sodium_chloride(1.55):.0f}")
    3335
    """
    excess = arps(rw25, REFERENCE, ROOM) - _NACL_FLOOR
    return (_NACL_SCALE / np.where(excess > 0, excess, np.nan)) ** (1 / _NACL_POWER)


def milligrams_a_litre(ppm: ArrayLike) -> Array:
    """Of sodium chloride at 25 °C, from its parts per million by weight."""
    return np.multiply(ppm, _density(np.divide(ppm, _MILLION)))


def most_natural_tds(rw25: ArrayLike, of_sodium_chloride: ArrayLike) -> Array:
    """In mg/L. Bicarbonate and sulphate weigh more than the chloride that conducts as well."""
    by_ct = tds_from_conductance(specific_conductance(rw25), _HIGHEST_CT)
    return np.asarray(np.maximum(by_ct, np.multiply(_OTHER_SALTS, of_sodium_chloride)))


def _density(salt: Array) -> Array:
    """In g/cm³, from the salt's share of the weight."""
    return np.asarray(np.polyval(_NACL_DENSITY, salt))


def rw25_of_sodium_chloride(tds: ArrayLike) -> Array:
    """From mg/L."""
    ppm = np.asarray(tds, float)
    for _ in range(_DENSITY_ROUNDS):
        ppm = np.divide(tds, _density(ppm / _MILLION))
    return arps(_NACL_FLOOR + _NACL_SCALE / np.power(ppm, _NACL_POWER), ROOM, REFERENCE)


@spellchecked
def salinity_class(tds: ArrayLike) -> Array:
    """The name of the class of each TDS in mg/L. It is empty for NaN.

    >>> salinity_class([800.0, 3550.0]).tolist()
    ['fresh', 'moderately saline']
    """
    index = np.searchsorted(CLASS_LIMITS, np.asarray(tds), "right")
    return np.array([*CLASSES, ""], object)[np.where(np.isnan(tds), -1, index)]
