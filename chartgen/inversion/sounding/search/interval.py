"""How well Rt, Ri and di are known: a walk along the floor of the cost's valley."""

import numpy as np

from chartgen.inversion.sounding.search.cost import evaluate
from chartgen.inversion.sounding.search.descent import (
    RIDGE,
    ROUGH_STEPS,
    descend,
    moved,
    solved,
    unblocked,
)
from chartgen.inversion.sounding.search.minima import point_of
from chartgen.inversion.sounding.search.records import (
    CHI2_95,
    COST,
    DI,
    RI,
    RT,
    Free,
    Limits,
    Point,
    Sounding,
    Surface,
    Trial,
)
from chartgen.support.arrays import Array
from chartgen.support.compiled import kernel

# The walk to an end of the interval. Heights are shares of the root of the allowed rise in cost.
_MOST_STRIDES = 40
_AIM = 1.1
_CLOSE_ABOVE = 1.3
_CLOSE_BELOW = 0.9
_CLOSE_GAP = 0.1
_LEAST_SHARE = 0.25
_MOST_SHARE = 0.9
_LONGEST_STRIDE = 0.6
_LONGEST_LEAN = 0.7
_WALK_PRECISION = 200


@kernel
def _valley(surface: Surface, trial: Trial, free: Free, side: float) -> tuple[float, Point]:
    """The variance of ln Rt for unit error, and how the best model moves as ln Rt rises."""
    column = solved(trial, free, RIDGE, (1.0, 0.0, 0.0))
    pull = (0.0, -side * column[RI], -side * column[DI])
    loose = unblocked(surface.low, surface.high, free, trial.x, pull)
    column = solved(trial, (True, loose[RI], loose[DI]), RIDGE, (1.0, 0.0, 0.0))
    return column[RT], (1.0, column[RI] / column[RT], column[DI] / column[RT])


@kernel
def _walk(
    surface: Surface, sounding: Sounding, x: Point, free: Free, side: float, limits: Limits
) -> float:
    """The last ln Rt on one `side` of `x` at which some model's cost is within the ceiling."""
    floor, ceiling, _ = limits
    inside = outside = evaluate(surface, sounding, x)
    edge = surface.high[RT] if side > 0 else surface.low[RT]
    target = np.sqrt(ceiling - floor)
    crossed = False
    for _ in range(_MOST_STRIDES):
        variance, direction = _valley(surface, inside, free, side)
        height = np.sqrt(max(inside.cost - floor, 0.0))
        if crossed:  # the root of the cost is nearly linear in ln Rt
            gap = abs(outside.x[RT] - inside.x[RT])
            above = np.sqrt(outside.cost - floor)
            share = (target - height) / (above - height)
            an_end_is_close = above < _CLOSE_ABOVE * target or height > _CLOSE_BELOW * target
            if an_end_is_close or gap < _CLOSE_GAP * target:
                return inside.x[RT] + side * gap * share
            stride = gap * min(max(share, _LEAST_SHARE), _MOST_SHARE)
        elif inside.x[RT] == edge:
            break
        else:
            stride = min((_AIM * target - height) * np.sqrt(variance), _LONGEST_STRIDE)
        sideways = stride * max(abs(direction[RI]), abs(direction[DI]), RIDGE)
        lean = min(1.0, _LONGEST_LEAN / sideways)
        direction = (1.0, lean * direction[RI], lean * direction[DI])
        start = moved(surface.low, surface.high, free, inside.x, direction, side * stride)
        at_one_rt = (False, free[RI], free[DI])
        tolerance = target**2 / _WALK_PRECISION
        trial = descend(surface, sounding, start, at_one_rt, tolerance, ROUGH_STEPS)
        if trial.cost <= ceiling:
            inside = trial
        else:
            outside = trial
            crossed = True
    return inside.x[RT]


@kernel
def interval_end(
    surface: Surface, sounding: Sounding, models: Array, free: Free, side: float, limits: Limits
) -> float:
    """Walk on from the best model, and then from any other that fits and lies farther out."""
    bound = _walk(surface, sounding, point_of(models, models[:, COST].argmin()), free, side, limits)
    start = -1
    farthest = side * bound - np.sqrt(limits.variance)
    for row in range(len(models)):
        if models[row, COST] <= limits.ceiling and side * models[row, RT] > farthest:
            start = row
            farthest = side * models[row, RT]
    if start >= 0 and start != models[:, COST].argmin():
        other = _walk(surface, sounding, point_of(models, start), free, side, limits)
        bound = side * max(side * bound, side * other)
    return bound


@kernel
def is_unresolved(trial: Trial, free: Free, variance: float) -> bool:
    """Whether Ri or di is uncertain by more than a factor of two, at 95%."""
    of_ri = solved(trial, free, RIDGE, (0.0, 1.0, 0.0))[RI]
    of_di = solved(trial, free, RIDGE, (0.0, 0.0, 1.0))[DI] * np.exp(2 * trial.x[DI])
    return CHI2_95 * variance * max(of_ri, of_di) > np.log(2.0) ** 2
