"""Clay and porosity from gamma-ray, neutron and density logs. Volumes are fractions.

Each default is the paper's own value for its own region. No result is clipped.
"""

import numpy as np
from numpy.typing import ArrayLike

from chartgen.arrays import Array
from chartgen.physics.saturation import CEMENTATION, formation_factor
from chartgen.physics.waters import mixed_water

Point = tuple[float, float]
QUARTZ, CLAY, WATER = (2.65, 0.0), (2.53, 0.5), (1.0, 1.0)
"""Szewczyk's density in g/cm³ and neutron porosity."""
LARIONOV_SHALE, LARIONOV_HYDROGEN = 0.9, 0.1375
FRYDECKI = {"a": 40.0, "b": -1.2, "c": 1.0, "f": 40.0}


def log_index(reading: ArrayLike, low: ArrayLike, high: ArrayLike) -> Array:
    """Where a reading lies between two marker beds. Of gamma ray, it is Drahos's Vcl (1)."""
    return np.subtract(reading, low) / np.subtract(high, low)


def larionov_clay(gamma_index: ArrayLike, shale: ArrayLike = LARIONOV_SHALE) -> Array:
    """The clay volume, where the marker shale is itself only `shale` clay."""
    return np.multiply(gamma_index, shale)


def neutron_hydrogen(reading: ArrayLike, first: Point, second: Point) -> Array:
    """Larionov: a neutron reading is linear in log porosity. Markers are (reading, porosity)."""
    return first[1] * (second[1] / first[1]) ** log_index(reading, first[0], second[0])


def neutron_porosity(nphi: ArrayLike, clay: ArrayLike, nphi_clay: ArrayLike = CLAY[1]) -> Array:
    """Drahos (2): the neutron porosity less the clay's share."""
    return np.subtract(nphi, np.multiply(clay, nphi_clay))


def larionov_porosity(
    hydrogen: ArrayLike, clay: ArrayLike, clay_hydrogen: ArrayLike = LARIONOV_HYDROGEN
) -> Array:
    return neutron_porosity(hydrogen, clay, clay_hydrogen)


def frydecki_porosity(
    neutron_index: ArrayLike,
    gamma_index: ArrayLike,
    a: float = FRYDECKI["a"],
    b: float = FRYDECKI["b"],
    f: float = FRYDECKI["f"],
    c: float = FRYDECKI["c"],
) -> Array:
    """Frydecki (7), as a fraction. His constants `a` and `f` are in percent."""
    clay = f * np.sign(gamma_index) * np.abs(gamma_index) ** c
    return (a * 10 ** np.multiply(b, neutron_index) - clay) / 100


def szewczyk_porosity(nphi: ArrayLike, gamma: ArrayLike, clean: float, a: float, b: float) -> Array:
    """φ = φN − a·(Ig − I0)^b, where I0 is the gamma ray of `clean` rock. NaN below I0."""
    excess = np.subtract(gamma, clean)
    return np.subtract(nphi, a * np.where(excess >= 0, excess, np.nan) ** b)


def szewczyk_constants(nphi: ArrayLike, gamma: ArrayLike, core: ArrayLike, clean: float) -> Point:
    """The `a` and `b` that fit the porosities of cores best."""
    from scipy.optimize import curve_fit

    excess, surplus = np.broadcast_arrays(np.subtract(gamma, clean), np.subtract(nphi, core))
    known = (excess > 0) & np.isfinite(surplus)
    if len(np.unique(excess[known])) < 2:
        return np.nan, np.nan
    scale = excess[known].mean()
    (a, b), _ = curve_fit(lambda x, a, b: a * x**b, excess[known] / scale, surplus[known], (0.1, 1))
    return float(a / scale**b), float(b)


def density_neutron(
    density: ArrayLike,
    nphi: ArrayLike,
    matrix: Point = QUARTZ,
    clay: Point = CLAY,
    fluid: Point = WATER,
) -> tuple[Array, Array]:
    """Szewczyk's cross-plot: the porosity and the clay volume."""
    point = np.stack(np.broadcast_arrays(density, nphi), -1) - matrix
    volumes = point @ np.linalg.inv(np.subtract([fluid, clay], matrix))
    return volumes[..., 0][()], volumes[..., 1][()]


def shaly_sand_resistivity(
    porosity: ArrayLike, clay: ArrayLike, rw: ArrayLike, rcl: ArrayLike, m: ArrayLike = CEMENTATION
) -> Array:
    """Drahos (3) and (4), after de Witte: water and clay fill one pore space."""
    space = np.add(porosity, clay)
    return formation_factor(space, m) * mixed_water(np.divide(clay, space), rcl, rw)


def bound_water(
    nphi: ArrayLike, clay: ArrayLike, rcl: ArrayLike, nphi_clay: ArrayLike, m: ArrayLike
) -> tuple[Array, Array]:
    """Drahos (9) and (8): the clay water's share of all the pores, and its resistivity."""
    return np.multiply(clay, nphi_clay) / nphi, np.divide(rcl, formation_factor(nphi_clay, m))


def dual_water_resistivity(
    nphi: ArrayLike,
    clay: ArrayLike,
    rw: ArrayLike,
    rcl: ArrayLike,
    nphi_clay: ArrayLike = CLAY[1],
    m: ArrayLike = CEMENTATION,
) -> Array:
    """Drahos (10)."""
    return formation_factor(nphi, m) * mixed_water(*bound_water(nphi, clay, rcl, nphi_clay, m), rw)
