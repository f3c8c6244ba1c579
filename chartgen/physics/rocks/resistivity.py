"""Water saturation and the formation factor. Equation numbers are de Witte's, Part VI.

`rf` is the resistivity of the conductive solids, and `solids_n` is his N: `rf` times the pore
volume over their volume. An infinite N is a clean rock, for which his model is Archie's.
No result is clipped, so a saturation can pass 1. NaN means that there is no solution.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from chartgen.physics.rocks.waters import mixed_water
from chartgen.support.arrays import ROUNDING, Array
from chartgen.support.keywords import spellchecked

CEMENTATION = 1.6
PROBABLE_RF = 0.3
"""De Witte's, in ohm·m."""
_SATURATIONS = (1e-4, 100.0)
"""Where a root is sought."""
_RF_TRIALS = np.geomspace(1e-4, 1e4, 50)
"""Multiples of the likely Rf, between which crossings are sought."""
_RF_HALVINGS = 30


@spellchecked
def formation_factor(porosity: ArrayLike, m: ArrayLike = CEMENTATION, a: ArrayLike = 1.0) -> Array:
    """F = a/φ^m.

    >>> print(f"{formation_factor(0.25, m=2.0):.3g}")
    16
    """
    return a / np.power(porosity, m, dtype=float)


@spellchecked
def porosity_from_factor(
    factor: ArrayLike, m: ArrayLike = CEMENTATION, a: ArrayLike = 1.0
) -> Array:
    """φ = (a/F)^(1/m).

    >>> print(f"{porosity_from_factor(16.0, m=2.0):.3g}")
    0.25
    """
    return np.divide(a, factor) ** np.divide(1, m)


@spellchecked
def archie_saturation(rt: ArrayLike, r0: ArrayLike, n: ArrayLike = 2.0) -> Array:
    """(6-11). `r0` is the resistivity of the same rock full of water.

    >>> print(f"{archie_saturation(rt=40.0, r0=10.0):.3g}")
    0.5
    """
    return np.divide(r0, rt) ** np.divide(1, n)


@spellchecked
def rock_resistivity(
    factor: ArrayLike,
    rw: ArrayLike,
    sw: ArrayLike = 1.0,
    solids_n: ArrayLike = np.inf,
    rf: ArrayLike = PROBABLE_RF,
    n: ArrayLike = 2.0,
) -> Array:
    """(6-14), which is (6-8) at Sw = 1. De Witte's exponent `n` is 2.

    >>> print(f"{rock_resistivity(factor=10.0, rw=0.1, sw=0.5):.3g}")
    4
    """
    water = 1 / (1 + np.divide(rf, sw) / solids_n)
    return mixed_water(water, rw, rf) * factor / np.power(sw, n, dtype=float)


@spellchecked
def core_calibration(
    rw: ArrayLike, r0: ArrayLike, rf: ArrayLike = PROBABLE_RF
) -> tuple[Array, Array]:
    """F and N from one rock full of two or more waters, along the last axis: (6-9), (6-10), (6-18).

    The line 1/R0 = a + b/Rw is fitted with equal relative errors. N = b/a whatever `rf` is.

    >>> found = core_calibration(rw=[0.1, 1.0], r0=[1.0, 7.0])
    >>> [round(float(value), 3) for value in found]
    [9.13, 2.0]
    """
    x, y = np.broadcast_arrays(np.divide(1, rw), np.divide(1, r0))
    weight = y**-2
    mean_x = np.average(x, -1, weight, keepdims=True)
    mean_y = np.average(y, -1, weight, keepdims=True)
    covariance = (weight * (x - mean_x) * (y - mean_y)).sum(axis=-1)
    variance = (weight * (x - mean_x) ** 2).sum(axis=-1)
    b = covariance / variance
    a = mean_y[..., 0] - b * mean_x[..., 0]
    a = np.where(abs(a) < ROUNDING * y.min(axis=-1), 0.0, a)
    with np.errstate(divide="ignore"):
        return 1 / (b + a * rf), b / a


@spellchecked
def dewitte_saturation(
    rt: ArrayLike,
    factor: ArrayLike,
    rw: ArrayLike,
    solids_n: ArrayLike,
    rf: ArrayLike = PROBABLE_RF,
    n: ArrayLike = 2.0,
) -> Array:
    """(6-14) solved for Sw.

    >>> print(f"{dewitte_saturation(rt=10.0, factor=10.0, rw=0.1, solids_n=2.0):.3g}")
    0.353
    """
    return _root(lambda sw: rock_resistivity(factor, rw, sw, solids_n, rf, n) - rt, *_SATURATIONS)


@spellchecked
def saturation_and_factor(
    rt: ArrayLike,
    ri: ArrayLike,
    rw: ArrayLike,
    rmf: ArrayLike,
    solids_n: ArrayLike = np.inf,
    rf: ArrayLike = PROBABLE_RF,
    flushing: ArrayLike = 2.0,
    n: ArrayLike = 2.0,
) -> tuple[Array, Array]:
    """(6-21) and (6-22): Sw and F, where the invaded zone's saturation is Sw^(1/flushing).

    >>> found = saturation_and_factor(rt=21.0, ri=15.0, rw=0.1, rmf=0.9)
    >>> [round(float(value), 3) for value in found]
    [0.079, 1.323]
    """

    def factor(resistivity: ArrayLike, water: ArrayLike, sw: Array) -> Array:
        return np.divide(resistivity, rock_resistivity(1, water, sw, solids_n, rf, n))

    def disagreement(sw: Array) -> Array:
        return factor(rt, rw, sw) - factor(ri, rmf, sw ** np.divide(1, flushing))

    sw = _root(disagreement, *_SATURATIONS)
    return sw, factor(rt, rw, sw)


@spellchecked
def saturation_and_rf(
    rt: ArrayLike,
    ri: ArrayLike,
    water_rt: ArrayLike,
    water_ri: ArrayLike,
    rw: ArrayLike,
    rmf: ArrayLike,
    flushing: ArrayLike = 2.0,
    near: float = PROBABLE_RF,
) -> tuple[Array, Array, Array]:
    """(6-19) and (6-20): Sw and Rf of an oil zone, from it and a water leg in the same rock.

    The third result is how often the two equations cross. Of several crossings, the one whose Rf
    is `near`est is given.

    >>> found = saturation_and_rf(9.598, 18.94, 1.095, 7.667, rw=0.1, rmf=1.0)
    >>> [round(float(value), 3) for value in found]
    [0.359, 0.285, 2.0]
    """
    waters = np.stack(np.broadcast_arrays(rw, rmf), axis=-1)
    rocks = np.stack(np.broadcast_arrays(water_rt, water_ri), axis=-1)

    def saturations(rf: Array) -> tuple[Array, Array]:
        factor, solids_n = core_calibration(waters, rocks, rf)
        solids_n = np.where((solids_n > 0) & (solids_n < np.inf), solids_n, np.nan)
        return (
            dewitte_saturation(rt, factor, rw, solids_n, rf),
            dewitte_saturation(ri, factor, rmf, solids_n, rf),
        )

    def disagreement(rf: Array) -> Array:
        sw, flushed = saturations(rf)
        return sw - flushed**flushing

    trials = near * _RF_TRIALS
    signs = np.stack([np.sign(disagreement(trial)) for trial in trials], -1)
    crosses = signs[..., 1:] * signs[..., :-1] <= 0
    cells = np.arange(len(trials) - 1)
    cell = np.where(crosses, abs(cells - cells.mean()), np.inf).argmin(axis=-1)
    rf = _root(disagreement, trials[cell], trials[cell + 1], _RF_HALVINGS)
    return saturations(rf)[0], rf, crosses.sum(axis=-1)


@spellchecked
def dual_water_saturation(
    rt: ArrayLike,
    total_porosity: ArrayLike,
    bound: ArrayLike,
    rw: ArrayLike,
    rwb: ArrayLike,
    m: ArrayLike = CEMENTATION,
) -> Array:
    """Sw of the total pore space, of which `bound` is clay water of resistivity `rwb`.

    It solves F/Rt = Sw²/Rw + Sw·bound·(1/Rwb − 1/Rw), which is Drahos's (6) at Sw = 1.

    >>> print(f"{dual_water_saturation(10.0, 0.25, bound=0.1, rw=0.1, rwb=0.3):.3g}")
    0.338
    """
    half = np.multiply(bound, 1 - np.divide(rw, rwb)) / 2
    return half + np.sqrt(half**2 + formation_factor(total_porosity, m) * np.divide(rw, rt))


@spellchecked
def apparent_formation_factor(r0: ArrayLike, rw: ArrayLike) -> Array:
    """Vendel'shtein (1).

    >>> print(f"{apparent_formation_factor(10.0, 0.5):.3g}")
    20
    """
    return np.divide(r0, rw)


@spellchecked
def true_formation_factor(
    r0: ArrayLike, rw: ArrayLike, free_share: ArrayLike, layer_resistivity: ArrayLike
) -> Array:
    """Vendel'shtein (2) and (3). A pore is `free_share` free water, the rest double layer.

    >>> print(f"{true_formation_factor(10.0, 1.0, free_share=0.8, layer_resistivity=0.5):.3g}")
    12
    """
    return np.divide(r0, mixed_water(free_share, rw, layer_resistivity))


def _root(
    function: Callable[[Array], Array], low: ArrayLike, high: ArrayLike, halvings: int = 48
) -> Array:
    """Of each element, by bisection of the logarithm. NaN where the ends have one sign."""
    below = np.asarray(low, float)
    above = np.asarray(high, float)
    start = np.sign(function(below))
    bracketed = start * function(above) <= 0
    for _ in range(halvings):
        middle = np.sqrt(below * above)
        same = np.sign(function(middle)) == start
        below = np.where(same, middle, below)
        above = np.where(same, above, middle)
    return np.where(bracketed, np.sqrt(below * above), np.nan)[()]
