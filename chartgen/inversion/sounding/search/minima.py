"""Finding every dip of the cost, and choosing among them."""

import numpy as np

from chartgen.inversion.sounding.search.descent import FINE_STEPS, RIDGE, ROUGH_STEPS, descend
from chartgen.inversion.sounding.search.records import (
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

_SCAN_TOLERANCE = 1e-8
_DIP_TOLERANCE = 1e-13

# The scan starts afresh where a model fits this badly and has strayed this far from the guess.
_BAD_COST = 0.01
_STRAYED = 3

# The choice among models. Penalties are in units of χ².
_USUAL_DI = 0.33
"""di = 4 d0, in the table's coordinate."""
_UNREFINED_PENALTY = 0.3
_ODDITY_PENALTY = 0.05
_MOST_ODDITY = 4.0
_LEAST_APART = 0.01
_MOST_APART = 0.05
"""Alternatives differ in ln Rt by the reading error, kept between these two."""


@kernel
def store(models: Array, row: int, trial: Trial) -> None:
    models[row, RT], models[row, RI], models[row, DI] = trial.x
    models[row, COST] = trial.cost


@kernel
def point_of(models: Array, row: int | np.intp) -> Point:
    return models[row, RT], models[row, RI], models[row, DI]


@kernel
def scan(
    surface: Surface, sounding: Sounding, guess: Point, free: Free, slices: Array, models: Array
) -> int:
    """Fill `models` with the best one at each di, then the refined dips. Return their number."""
    count = len(slices)
    middle = count // 3
    at_one_di = (True, free[RI], False)
    for order in range(count):  # from the middle outward, then inward; each starts from the last
        row = middle + order if middle + order < count else count - 1 - order
        rt, ri, _ = (
            guess if row == middle else point_of(models, row - 1 if row > middle else row + 1)
        )
        trial = descend(
            surface, sounding, (rt, ri, slices[row]), at_one_di, _SCAN_TOLERANCE, ROUGH_STEPS
        )
        if trial.cost > _BAD_COST and abs(rt - guess[RT]) + abs(ri - guess[RI]) > _STRAYED:
            afresh = descend(
                surface,
                sounding,
                (*guess[:2], slices[row]),
                at_one_di,
                _SCAN_TOLERANCE,
                ROUGH_STEPS,
            )
            trial = afresh if afresh.cost < trial.cost else trial
        store(models, row, trial)
    total = count
    for row in range(count):
        before = models[row - 1, COST] if row > 0 else np.inf
        after = models[row + 1, COST] if row < count - 1 else np.inf
        if before > models[row, COST] <= after:
            store(
                models,
                total,
                descend(surface, sounding, point_of(models, row), free, _DIP_TOLERANCE, FINE_STEPS),
            )
            total += 1
    return total


@kernel
def choose(surface: Surface, models: Array, scanned: int, free: Free, variance: float) -> int:
    """The best model. Of equals, that nearest di = 4 d0; one on a bound must be better."""
    best = 0
    least = np.inf
    for row in range(len(models)):
        oddity = (models[row, DI] - _USUAL_DI) ** 2
        score = models[row, COST] + RIDGE * oddity
        if row < scanned:
            score += variance * (_UNREFINED_PENALTY + _ODDITY_PENALTY * min(oddity, _MOST_ODDITY))
        for axis in range(3):
            if free[axis] and not surface.low[axis] < models[row, axis] < surface.high[axis]:
                score += variance
        if score < least:
            best = row
            least = score
    return best


@kernel
def list_alternatives(minima: Array, rt: float, limits: Limits, out: Array) -> None:
    """The other minima under the ceiling, each with an Rt of its own."""
    apart = min(max(np.sqrt(limits.variance), _LEAST_APART), _MOST_APART)
    listed = 0
    for _ in range(len(minima)):
        row = minima[:, COST].argmin()
        if listed == len(out) or minima[row, COST] > limits.ceiling:
            return
        distinct = abs(minima[row, RT] - rt) > apart
        for earlier in range(listed):
            distinct &= abs(minima[row, RT] - out[earlier, RT]) > apart
        if distinct:
            out[listed, RT], out[listed, RI], out[listed, DI] = point_of(minima, row)
            listed += 1
        minima[row, COST] = np.inf
