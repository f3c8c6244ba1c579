"""Damped Gauss-Newton, which accepts a step only if it lowers the objective.

The damping is a trust region in which each unknown has its own stride. So one hard bed does not
hold back the rest of the well.
"""

from typing import NamedTuple

import numpy as np
import scipy

from chartgen.inversion.well.likelihood.logs import Logs, Sketch
from chartgen.inversion.well.limits import bounds_of_step, longest_strides
from chartgen.inversion.well.model import PER_BED, Freedom, Model
from chartgen.inversion.well.objective import Objective
from chartgen.inversion.well.prior import terms
from chartgen.inversion.well.quadratic import Bordered, Factored, Quadratic
from chartgen.support.arrays import Array

_TURNED_BACK = 0.25
"""A step that undoes this share of the last one shortens the stride."""
_SHORTER = 0.6
_LONGER = 1.5
_SHORTEST = 0.25
"""The most that a stride shrinks at once."""
_TRIALS = 4
_BACKTRACK = 0.35
"""The share of a refused step that is tried next."""
_HARM = 1.0
_NEIGHBOURS = 5
"""A step has failed at a bed if the objective rose by that much in so many beds around it."""
_ROUNDS = 5
_STIFF = 1e6


class Region(NamedTuple):
    """The trust region. Arrays are [unknown]."""

    stride: Array
    last: Array
    """The step that was last taken."""

    @classmethod
    def widest(cls, logs: Logs, model: Model) -> "Region":
        return cls(longest_strides(logs, model), np.zeros(len(model.vector)))

    def only(self, columns: Array, logs: Logs, model: Model) -> "Region":
        """For a model that has only some of the beds."""
        least = _SHORTEST * longest_strides(logs, model)
        return Region(np.maximum(self.stride[columns], least), self.last[columns])


def lowered(
    objective: Objective, start: Sketch, misfit: Bordered, free: Freedom, region: Region
) -> tuple[Sketch, Region]:
    """One step from `start`, or `start` itself if no step lowers the objective.

    `misfit` is the likelihood's gradient and curvature there.
    """
    logs, model = start.logs, start.model
    low, high = bounds_of_step(logs, model, free)
    low, high = low.clip(-region.stride, 0), high.clip(0, region.stride)
    step = _bounded_step(objective.prior, model, misfit, low, high)

    bed_of_row = model.bed_at(logs.depth[start.rows])
    before = objective.values(start, bed_of_row)
    has_failed = np.zeros(len(step), bool)
    found = start
    for trial in range(_TRIALS):
        moved = objective.likelihood.sketch(model.at(model.vector + step))
        rise = objective.values(moved, bed_of_row) - before
        is_harmed = _is_harmed(rise, model)
        has_failed |= is_harmed
        if rise.sum() < 0:
            found = moved
            break
        is_local = trial == 0 and is_harmed.any()
        step = np.where(is_harmed | (not is_local), _BACKTRACK, 1) * step

    turned_back = step * region.last < -_TURNED_BACK * region.last**2
    shorter = np.maximum(_SHORTER * abs(step), _SHORTEST * region.stride)
    longer = np.minimum(_LONGER * region.stride, longest_strides(logs, model))
    stride = np.where(turned_back | has_failed | (found is start), shorter, longer)
    return found, Region(stride, found.model.vector - model.vector)


def _is_harmed(rise: Array, model: Model) -> Array:
    """[unknown], from the rise of the objective in each bed."""
    around = scipy.ndimage.convolve1d(rise, np.ones(_NEIGHBOURS), mode="constant")
    return np.append(np.repeat(around > _HARM, PER_BED), np.zeros(len(model.shared), bool))


def _bounded_step(
    prior: list[terms.Term | terms.Tilt], model: Model, misfit: Bordered, low: Array, high: Array
) -> Array:
    """The best step from `low` to `high`, nearly.

    Each round touches the prior anew at the last step, and holds at its bound what would overshoot.
    """
    fixed = misfit.plus(terms.near([term for term in prior if term.is_quadratic], model))
    others = [term for term in prior if not term.is_quadratic]
    diagonal = np.append(fixed.band[0], fixed.border[model.beds.size :].diagonal()) + 1
    held = low == high
    bound = np.zeros(len(low))
    step = np.zeros(len(low))
    for done in range(_ROUNDS):
        stiffness = _STIFF * held * diagonal
        holding = Quadratic(scipy.sparse.diags_array(stiffness), -stiffness * bound)
        step = step.clip(low, high)
        touching = terms.near(others, model.at(model.vector + step)).after(-step)
        step = Factored(fixed.plus(touching.plus(holding))).whole_step()

        overshot = ~held & ((step < low) | (step > high))
        pulls_inward = np.where(bound == high, step < bound, step > bound)
        released = held & pulls_inward & (low < high) & (done < _ROUNDS - 2)
        held = held & ~released | overshot
        bound = np.where(overshot, step.clip(low, high), bound)
    return step.clip(low, high)
