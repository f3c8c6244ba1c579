"""Clay and porosity from gamma-ray, neutron and density logs. Volumes are fractions.

Each default is the paper's own value for its own region. No result is clipped.
"""

import numpy as np
import scipy
from numpy.typing import ArrayLike

from chartgen.physics.rocks.resistivity import CEMENTATION, formation_factor
from chartgen.physics.rocks.waters import mixed_water
from chartgen.support.arrays import Array
from chartgen.support.keywords import spellchecked

Point = tuple[float, float]
QUARTZ = (2.65, 0.0)
CLAY = (2.53, 0.5)
WATER = (1.0, 1.0)
"""Szewczyk's density in g/cm³ and neutron porosity."""
LARIONOV_SHALE = 0.9
LARIONOV_HYDROGEN = 0.1375
FRYDECKI = {"a": 40.0, "b": -1.2, "c": 1.0, "f": 40.0}


@spellchecked
def log_index(reading: ArrayLike, low: ArrayLike, high: ArrayLike) -> Array:
    """Where a reading lies between two marker beds. Of gamma ray, it is Drahos's Vcl (1).

    >>> print(f"{log_index(60.0, low=20.0, high=120.0):.3g}")
    0.4
    """
    return np.subtract(reading, low) / np.subtract(high, low)


@spellchecked
def larionov_clay(gamma_index: ArrayLike, shale: ArrayLike = LARIONOV_SHALE) -> Array:
    """The clay volume, where the marker shale is itself only `shale` clay.

    >>> print(f"{larionov_clay(0.5):.3g}")
    0.45
    """
    return np.multiply(gamma_index, shale)


@spellchecked
def neutron_hydrogen(reading: ArrayLike, first: Point, second: Point) -> Array:
    """Larionov: a neutron reading is linear in log porosity. Markers are (reading, porosity).

    >>> print(f"{neutron_hydrogen(3.0, (2.0, 0.4), (6.0, 0.02)):.3g}")
    0.189
    """
    first_reading, first_porosity = first
    second_reading, second_porosity = second
    index = log_index(reading, first_reading, second_reading)
    return first_porosity * (second_porosity / first_porosity) ** index


@spellchecked
def neutron_porosity(nphi: ArrayLike, clay: ArrayLike, nphi_clay: ArrayLike = CLAY[1]) -> Array:
    """Drahos (2): the neutron porosity less the clay's share.

    >>> print(f"{neutron_porosity(nphi=0.3, clay=0.2):.3g}")
    0.2
    """
    return np.subtract(nphi, np.multiply(clay, nphi_clay))


def wyllie_porosity(slowness: ArrayLike, matrix: Array, fluid: float) -> Array:
    """The time average of Wyllie, Gregory and Gardner (1956). All three are in one unit."""
    return (np.asarray(slowness) - matrix) / (fluid - matrix)


@spellchecked
def larionov_porosity(
    hydrogen: ArrayLike, clay: ArrayLike, clay_hydrogen: ArrayLike = LARIONOV_HYDROGEN
) -> Array:
    """Larionov: the hydrogen content less the clay's share.

    >>> print(f"{larionov_porosity(hydrogen=0.25, clay=0.2):.3g}")
    0.223
    """
    return neutron_porosity(hydrogen, clay, clay_hydrogen)


@spellchecked
def frydecki_porosity(
    neutron_index: ArrayLike,
    gamma_index: ArrayLike,
    a: float = FRYDECKI["a"],
    b: float = FRYDECKI["b"],
    f: float = FRYDECKI["f"],
    c: float = FRYDECKI["c"],
) -> Array:
    """Frydecki (7), as a fraction. His constants `a` and `f` are in percent.

    >>> print(f"{frydecki_porosity(neutron_index=0.2, gamma_index=0.1):.3g}")
    0.19
    """
    clay = f * np.sign(gamma_index) * np.abs(gamma_index) ** c
    return (a * 10 ** np.multiply(b, neutron_index) - clay) / 100


@spellchecked
def szewczyk_porosity(nphi: ArrayLike, gamma: ArrayLike, clean: float, a: float, b: float) -> Array:
    """φ = φN − a·(Ig − I0)^b, where I0 is the gamma ray of `clean` rock. NaN below I0.

    >>> print(f"{szewczyk_porosity(0.3, gamma=45.0, clean=20.0, a=0.01, b=0.5):.3g}")
    0.25
    """
    excess = np.subtract(gamma, clean)
    return np.subtract(nphi, a * np.where(excess >= 0, excess, np.nan) ** b)


@spellchecked
def szewczyk_constants(nphi: ArrayLike, gamma: ArrayLike, core: ArrayLike, clean: float) -> Point:
    """The `a` and `b` that fit the porosities of cores best.

    >>> found = szewczyk_constants([0.3, 0.4, 0.5], [45, 120, 245], [0.25, 0.3, 0.35], 20.0)
    >>> [round(float(value), 3) for value in found]
    [0.01, 0.5]
    """

    excess, surplus = np.broadcast_arrays(np.subtract(gamma, clean), np.subtract(nphi, core))
    known = (excess > 0) & np.isfinite(surplus)
    if len(np.unique(excess[known])) < 2:
        return np.nan, np.nan
    scale = excess[known].mean()
    (a, b), _ = scipy.optimize.curve_fit(
        lambda x, a, b: a * x**b, excess[known] / scale, surplus[known], (0.1, 1)
    )
    return float(a / scale**b), float(b)


@spellchecked
def density_neutron(
    density: ArrayLike,
    nphi: ArrayLike,
    matrix: Point = QUARTZ,
    clay: Point = CLAY,
    fluid: Point = WATER,
) -> tuple[Array, Array]:
    """Szewczyk's cross-plot: the porosity and the clay volume. A point is (g/cm³, nphi).

    >>> found = density_neutron(density=2.3, nphi=0.3)
    >>> [round(float(value), 3) for value in found]
    [0.197, 0.206]
    """
    point = np.stack(np.broadcast_arrays(density, nphi), -1) - matrix
    volumes = point @ np.linalg.inv(np.subtract([fluid, clay], matrix))
    porosity, clay_volume = np.moveaxis(volumes, -1, 0)
    return porosity[()], clay_volume[()]


@spellchecked
def shaly_sand_resistivity(
    porosity: ArrayLike, clay: ArrayLike, rw: ArrayLike, rcl: ArrayLike, m: ArrayLike = CEMENTATION
) -> Array:
    """Drahos (3) and (4), after de Witte: water and clay fill one pore space.

    >>> print(f"{shaly_sand_resistivity(0.2, clay=0.1, rw=1.0, rcl=2.0):.3g}")
    8.24
    """
    space = np.add(porosity, clay)
    return formation_factor(space, m) * mixed_water(np.divide(clay, space), rcl, rw)


def bound_water(
    nphi: ArrayLike, clay: ArrayLike, rcl: ArrayLike, nphi_clay: ArrayLike, m: ArrayLike
) -> tuple[Array, Array]:
    """Drahos (9) and (8): the clay water's share of all the pores, and its resistivity."""
    return np.multiply(clay, nphi_clay) / nphi, np.divide(rcl, formation_factor(nphi_clay, m))


@spellchecked
def dual_water_resistivity(
    nphi: ArrayLike,
    clay: ArrayLike,
    rw: ArrayLike,
    rcl: ArrayLike,
    nphi_clay: ArrayLike = CLAY[1],
    m: ArrayLike = CEMENTATION,
) -> Array:
    """Drahos (10).

    >>> print(f"{dual_water_resistivity(nphi=0.3, clay=0.2, rw=1.0, rcl=2.0):.3g}")
    5.86
    """
    return formation_factor(nphi, m) * mixed_water(*bound_water(nphi, clay, rcl, nphi_clay, m), rw)
