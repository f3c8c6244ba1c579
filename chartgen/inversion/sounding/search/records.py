"""What the kernels of the search hand to each other."""

from typing import NamedTuple

import numpy as np

from chartgen.support.arrays import Array

LANES = 8
"""Sondes are interleaved in blocks of this many, so that one pass serves them all."""
RT, RI, DI = 0, 1, 2
COST = 3
ALTERNATIVES = 2
CHI2_95 = 3.8415
"""The rise of χ² that bounds a 95% interval of one unknown."""

Point = tuple[float, float, float]
Free = tuple[bool, bool, bool]


class Surface(NamedTuple):
    """The splines of all the sondes, for the holes of one log."""

    coefficients: Array
    """Flat [block of sondes, hole, di, ri, rt, lane]."""
    strides: tuple[int, int, int, int]
    """Of the first four of those axes."""
    cells: Array
    """[axis, cell]: its lower edge, and then its 4 × 4 polynomial coefficients."""
    low: Point
    high: Point


class Sounding(NamedTuple):
    """One depth."""

    ln_ra: Array
    """ln(Ra/Rm) of each sonde, NaN if missing."""
    weights: Array
    """What each sonde's error is multiplied by."""
    hole_layer: int
    hole_weights: Array
    sums: Array
    """Scratch space."""
    modelled: Array
    """ln(Ra/Rm) of the model that was evaluated last."""


class Trial(NamedTuple):
    """A model with its cost, and the Gauss-Newton gradient and curvature there."""

    x: Point
    cost: float
    slope: Point
    diagonal: Point
    cross: Point
    """The curvature's terms ri-di, rt-di and rt-ri: each leaves out the axis of its index."""


class Found(NamedTuple):
    """The results [depth]."""

    model: Array
    interval: Array
    alternatives: Array
    invaded: Array
    unresolved: Array
    least_cost: Array
    clean_cost: Array
    """The least without invasion."""
    modelled: Array


class Depths(NamedTuple):
    """The soundings to invert [depth]."""

    ln_ra: Array
    weights: Array
    hole_layer: Array
    hole_weights: Array
    guesses: Array
    """[depth, 3]. The `unknown` start from these, and the others stay there."""
    unknown: Array
    """[depth, 3]. Where not even Rt is marked, no invasion is assumed."""
    enough: Array
    """No invasion is chosen if its cost is at most this."""


class Limits(NamedTuple):
    """The costs that bound the 95% interval."""

    floor: float
    ceiling: float
    variance: float
    """Of a reading."""


def nothing_found(depths: int, sondes: int) -> Found:
    return Found(
        model=np.full((depths, 3), np.nan),
        interval=np.full((depths, 2), np.nan),
        alternatives=np.full((depths, ALTERNATIVES, 3), np.nan),
        invaded=np.zeros(depths, bool),
        unresolved=np.zeros(depths, bool),
        least_cost=np.full(depths, np.nan),
        clean_cost=np.full(depths, np.nan),
        modelled=np.full((depths, sondes), np.nan),
    )
