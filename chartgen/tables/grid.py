"""The axes of a table."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from math import ceil, prod
from typing import Any

import numpy as np

from chartgen.support.arrays import ROUNDING, Array

FEWEST_POINTS = 4
"""What a cubic needs."""
RT_RM = (0.01, 1e4)
RI_RM = (0.1, 1e3)
DI_D0 = (1, 30)
SPACING_D0 = (0.2, 300)
"""The ranges of the axes, unless a config gives others."""
_THINNEST = 1e-5
"""Added to a ring's ln(outer/inner), so that no ring at all has a finite coordinate."""
_LEAST_HOLE_RANGE = 1.002
_LITTLE_MUD = 1.15
"""A hole under this many mandrel diameters holds little mud."""
_FEWEST_BY_DEFAULT = 6
_END_CROWDING = 1.2
"""A spline is weakest in its end cells, so they are shorter by one plus this."""
_SAMPLES = 2001

# The distance between nodes, in each axis's coordinate, at a few values. They were measured to
# hold the spline's error on each axis near 0.1% at worst. The hard place is a lateral in resistive
# invasion of a conductive bed, whose reading falls exponentially and then levels off at Rt.
_STEPS = {
    "rt_rm": {1.0: np.log(10) / 6},
    "ri_rm": {1.0: 0.38, 8.0: 0.25, 100.0: 0.17, 1e3: 0.13, 1e5: 0.09},
    "di_d0": {1.0: 0.6, 1.001: 0.32, 1.02: 0.22, 1.3: 0.17, 2.5: 0.13, 30.0: 0.03, 300.0: 0.015},
    "spacing_d0": {1.0: 0.22, 2.0: 0.16, 20.0: 0.115, 300.0: 0.07},
    "hole": {1.0: 0.088},
}
_HOLE_AROUND_MANDREL = {1.0: 0.5, 1.001: 0.35, 1.05: 0.25, 2.0: 0.125, 8.0: 0.055}
_DI_WITH_LITTLE_MUD = {1.0: 0.4, 1.01: 0.13, 1.1: 0.075, 3.0: 0.06, 30.0: 0.024, 300.0: 0.015}


@dataclass(frozen=True, eq=False)
class Axis:
    """The nodes of one axis, and the coordinate in which a table is smooth along it.

    That is ln(value), unless the axis is the outer diameter of a ring whose inner diameter is
    `inner`. A thin ring of filtrate or mud acts through its contrast times ln(value/inner), so
    the coordinate is then the logarithm of that.
    """

    name: str
    values: Array
    inner: float = 0.0

    @property
    def low(self) -> float:
        return float(self.values[0])

    @property
    def high(self) -> float:
        return float(self.values[-1])

    @property
    def points(self) -> int:
        return len(self.values)

    def coordinate(self, value: Any) -> Any:
        return np.log(self.stretched(value))

    def stretched(self, value: Any) -> Any:
        """What the coordinate is the logarithm of."""
        return np.log(value / self.inner) + _THINNEST if self.inner else value

    def value(self, coordinate: Any) -> Any:
        grown = np.exp(coordinate)
        value = self.inner * np.exp(grown - _THINNEST) if self.inner else grown
        return np.clip(value, self.low, self.high)

    def excludes(self, value: Array) -> Array:
        return (value < self.low * (1 - ROUNDING)) | (value > self.high * (1 + ROUNDING))

    def sample(self, random: np.random.Generator, count: int) -> Array:
        """Values off the nodes, with every cell as likely as any other."""
        index = random.uniform(0, self.points - 1, count)
        return self.value(np.interp(index, np.arange(self.points), self.coordinate(self.values)))


Axes = tuple[Axis, Axis, Axis, Axis]


def axis_through(name: str, values: Array, mandrel: float = 0.0) -> Axis:
    """The axis of that name with these nodes."""
    return Axis(name, values, {"di_d0": 1.0, "hole": mandrel}.get(name, 0.0))


def make_axis(
    name: str,
    low: float,
    high: float,
    points: int | None = None,
    mandrel: float = 0.0,
    little_mud: bool = False,
) -> Axis:
    """An axis with its nodes where they are needed and, unless told, enough of them.

    `little_mud` is for a mandrel that nearly fills the hole, where thin invasion counts for more.
    """
    axis = axis_through(name, np.unique([low, high]), mandrel)
    if axis.points == 1:
        return axis
    steps = _STEPS[name]
    if name == "hole" and mandrel:
        steps = _HOLE_AROUND_MANDREL
    elif name == "di_d0" and little_mud:
        steps = _DI_WITH_LITTLE_MUD
    known_at = axis.coordinate(np.array(list(steps)) * (axis.inner or 1.0))
    step_at: Any = partial(np.interp, xp=known_at, fp=list(steps.values()))
    return spaced(axis, step_at, points, crowds_at_ends=name != "rt_rm")


def spaced(
    axis: Axis, step_at: Callable[[Array], Array], points: int | None, crowds_at_ends: bool = True
) -> Axis:
    """Between the ends of `axis`, with nodes as far apart as `step_at` each coordinate says."""
    low, high = axis.low, axis.high
    x = np.linspace(axis.coordinate(low), axis.coordinate(high), _SAMPLES)
    step = step_at(x)
    if crowds_at_ends:
        to_nearer_end = np.minimum(x - x[0], x[-1] - x)
        step /= 1 + _END_CROWDING * np.exp(-to_nearer_end / step)
    cells_below = np.concatenate([[0.0], np.cumsum(np.diff(x) / step[1:])])
    cells = cells_below[-1]
    points = points or max(ceil(cells - 1e-6) + 1, _FEWEST_BY_DEFAULT)
    nodes = axis.value(np.interp(np.linspace(0, cells, points), cells_below, x))
    values = np.array([float(f"{node:.12g}") for node in nodes])
    values[0] = low
    values[-1] = high
    return replace(axis, values=values)


def hole_axis(narrowest: float, widest: float, mandrel: float, points: int | None = None) -> Axis:
    low = max(narrowest, mandrel)
    high = max(widest, low * _LEAST_HOLE_RANGE) if widest > low else low
    return make_axis("hole", low, high, points, mandrel)


def has_little_mud(hole: Axis) -> bool:
    return hole.low < _LITTLE_MUD * hole.inner


def usual_axes(narrowest: float, widest: float, mandrel: float) -> Axes:
    """The default ranges, for holes of these sizes."""
    hole = hole_axis(narrowest, widest, mandrel)
    return (
        make_axis("rt_rm", *RT_RM),
        make_axis("ri_rm", *RI_RM),
        make_axis("di_d0", *DI_D0, little_mud=has_little_mud(hole)),
        hole,
    )


def size(axes: tuple[Axis, ...]) -> int:
    return prod(axis.points for axis in axes)
