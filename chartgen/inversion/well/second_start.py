"""A second start for the invaded beds.

Deep invasion of a water sand can read as shallow invasion of an oil sand does, and the solver finds
only the nearer of the two. So each body of sand is started again from the other depth of invasion.
The likelier solution is kept, and the other one stays as a rival that the interval spans.
"""

from dataclasses import replace

import numpy as np
import scipy

from chartgen.inversion.well.iteration import Iteration
from chartgen.inversion.well.model import REACH, RI, RT, TOP, Model, reach_of
from chartgen.inversion.well.optimum import Rival
from chartgen.inversion.well.prior.terms import Term
from chartgen.support.arrays import Array

_SHALLOW, _MIDDLE, _DEEP = reach_of(np.array([2.8, 5.5, 10.0]))
_INVADED = 0.3
"""The least contrast at which the depth of invasion matters."""
_LEAST_CREDIT = 0.5
"""Logs with less cannot choose between the two, and the interval's own reach spans both."""
_HELD = 0.05
"""The spread of the reach in the first rounds, while Rt and Ri find their place."""
_HELD_ROUNDS = 2
_FREE_ROUNDS = 1


def try_other_invasion(first: Iteration) -> Rival:
    """Leaves `first` with the likelier solution of each body of sand, and returns the other."""
    model, logs = first.model, first.logs
    prior = first.prior_of(model)
    is_sand = (model.p_sand > 1 / 2) & np.isinf(prior.known.spread[:, REACH])
    body, count = scipy.ndimage.label(is_sand)
    contrast = _body_means(abs(model.contrast), body, model)
    is_tried = is_sand & (contrast > _INVADED)
    if not is_tried.any() or first.prior.free.simplest_rock or first.noise.credit < _LEAST_CREDIT:
        return Rival.none(len(logs.depth))

    other_reach = np.where(
        _body_means(model.beds[:, REACH], body, model) < _MIDDLE, _DEEP, _SHALLOW
    )
    second = _solved_from(first, is_tried, other_reach)

    # Each bed is counted with the nearest body, since a sand shows beyond its faces.
    _, (nearest,) = scipy.ndimage.distance_transform_edt(~is_tried, return_indices=True)
    bed_of_row = model.bed_at(logs.depth[first.rows])

    def value(one: Iteration) -> Array:
        of_logs = np.bincount(bed_of_row, one.likelihood.values(one.sketch), len(body))
        return np.bincount(body[nearest], of_logs + prior.of_any_kind(one.model), count + 1)

    excess = (value(second) - value(first))[body[nearest]]
    wins = (excess < 0)[:, None]
    beds = np.where(wins, second.model.beds, model.beds)
    beds[:, TOP] = model.beds[:, TOP]
    first.model = replace(model, beds=beds, kinds=np.where(wins, second.model.kinds, model.kinds))

    lost = np.where(wins, model.beds, second.model.beds)[:, RT]
    bed = model.bed_at(logs.depth)
    return Rival(*(np.where(is_tried, values, np.nan)[bed] for values in (lost, abs(excess))))


def _body_means(values: Array, body: Array, model: Model) -> Array:
    thickness = np.diff(model.edges)
    total = np.bincount(body, thickness)
    return np.bincount(body, thickness * values)[body] / total[body]


def _solved_from(first: Iteration, is_tried: Array, reach: Array) -> Iteration:
    """A brief fit from this reach, with the boundaries, the noise and the shared unknowns held."""
    model = first.model
    beds = model.beds.copy()
    beds[is_tried, REACH] = reach[is_tried]
    # A zone's radial resistance stays about the same: the deeper it is, the more Rt must differ.
    deeper = np.exp(beds[:, REACH] - model.beds[:, REACH])
    beds[:, RT] -= (model.contrast * (np.sqrt(deeper) - 1)).clip(-1, 1)
    beds[:, RI] -= model.contrast.clip(-1, 1) * np.log(deeper) / 3

    second = first.trial_from(replace(model, beds=beds, is_pinned=np.ones(len(beds), bool)))
    spread = np.full(beds.shape, np.inf)
    spread[is_tried, REACH] = _HELD
    for _ in range(_HELD_ROUNDS):
        second.advance(held=Term.of_unknowns(second.model, beds, spread))
    for _ in range(_FREE_ROUNDS):
        second.advance()
    return second
