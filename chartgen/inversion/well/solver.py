"""Damped Gauss-Newton, which accepts a step only if it lowers the objective.

The damping is a trust region in which each unknown has its own radius. So one hard bed does not
hold back the rest of the well.
"""

from typing import NamedTuple

import numpy as np
import scipy

from chartgen.inversion.well.likelihood.logs import Logs, Sketch
from chartgen.inversion.well.limits import bounds_of_step, largest_radii
from chartgen.inversion.well.model import PER_BED, Freedom, Model
from chartgen.inversion.well.objective import Objective
from chartgen.inversion.well.prior import terms
from chartgen.inversion.well.quadratic import Bordered, Factored, Quadratic
from chartgen.support.arrays import Array

_TURNED_BACK = 0.25
"""A step that undoes this share of the last one shrinks the radius."""
_SHRINK = 0.6
_GROW = 1.5
_LEAST_KEPT = 0.25
"""A radius keeps at least this share of itself in one step."""
_TRIALS = 4
_BACKTRACK = 0.35
"""The share of a refused step that is tried next."""
_HARM = 1.0
_NEIGHBOURS = 5
"""A step has failed at a bed if the objective rose by that much in so many beds around it."""
_ACTIVE_SET_ROUNDS = 5
_PENALTY = 1e6
"""The stiffness that holds an unknown at its bound, over its own curvature."""


class TrustRegion(NamedTuple):
    """A box around the model. Arrays are [unknown]."""

    radius: Array
    """The longest step that each may take."""
    last: Array
    """The step that was last taken."""

    @classmethod
    def widest(cls, logs: Logs, model: Model) -> "TrustRegion":
        return cls(largest_radii(logs, model), np.zeros(len(model.vector)))

    def only(self, columns: Array, logs: Logs, model: Model) -> "TrustRegion":
        """For a model that has only some of the beds."""
        least = _LEAST_KEPT * largest_radii(logs, model)
        return TrustRegion(np.maximum(self.radius[columns], least), self.last[columns])


def lowered(
    objective: Objective, start: Sketch, misfit: Bordered, free: Freedom, region: TrustRegion
) -> tuple[Sketch, TrustRegion]:
    """One step from `start`, or `start` itself if no step lowers the objective.

    `misfit` is the likelihood's gradient and curvature there.
    """
    logs, model = start.logs, start.model
    low, high = bounds_of_step(logs, model, free)
    low, high = low.clip(-region.radius, 0), high.clip(0, region.radius)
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
    shrunk = np.maximum(_SHRINK * abs(step), _LEAST_KEPT * region.radius)
    grown = np.minimum(_GROW * region.radius, largest_radii(logs, model))
    radius = np.where(turned_back | has_failed | (found is start), shrunk, grown)
    return found, TrustRegion(radius, found.model.vector - model.vector)


def _is_harmed(rise: Array, model: Model) -> Array:
    """[unknown]: whether the step failed at its bed, from the objective's `rise` in each bed."""
    around = scipy.ndimage.convolve1d(rise, np.ones(_NEIGHBOURS), mode="constant")
    return np.append(np.repeat(around > _HARM, PER_BED), np.zeros(len(model.shared), bool))


def _bounded_step(
    prior: list[terms.Term | terms.Tilt], model: Model, misfit: Bordered, low: Array, high: Array
) -> Array:
    """The Gauss-Newton step within the bounds `low` and `high`, by a few active-set rounds.

    Each round reweights the prior's robust terms at the last step, as in iteratively reweighted
    least squares, and holds at its bound each unknown that would overshoot.
    """
    fixed = misfit.plus(terms.near([term for term in prior if term.is_quadratic], model))
    others = [term for term in prior if not term.is_quadratic]
    diagonal = np.append(fixed.band[0], fixed.border[model.beds.size :].diagonal()) + 1
    held = low == high
    bound = np.zeros(len(low))
    step = np.zeros(len(low))
    for done in range(_ACTIVE_SET_ROUNDS):
        stiffness = _PENALTY * held * diagonal
        holding = Quadratic(scipy.sparse.diags_array(stiffness), -stiffness * bound)
        step = step.clip(low, high)
        majorant = terms.near(others, model.at(model.vector + step)).after(-step)
        step = Factored(fixed.plus(majorant.plus(holding))).whole_step()

        overshot = ~held & ((step < low) | (step > high))
        pulls_inward = np.where(bound == high, step < bound, step > bound)
        released = held & pulls_inward & (low < high) & (done < _ACTIVE_SET_ROUNDS - 2)
        held = held & ~released | overshot
        bound = np.where(overshot, step.clip(low, high), bound)
    return step.clip(low, high)
