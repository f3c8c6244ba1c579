"""Finding where the mud changes, as it does between two runs of a log.

A wrong mud can be hidden by calling the rock invaded, and the true one may be another minimum.
So on any hint of a change, the well is fitted briefly in each of a ladder of muds. The fits are
then compared from the top down, for two muds that explain it better than any one.
"""

from dataclasses import replace
from itertools import compress
from typing import NamedTuple

import numpy as np

from chartgen.inversion.well.iteration import Iteration
from chartgen.inversion.well.model import MUD, Model
from chartgen.inversion.well.prior import shared
from chartgen.inversion.well.quadratic import Bordered
from chartgen.support.arrays import Array

_CLEARLY_LESS = 0.9
"""A change of mud must bring the mean residual below this share of what it was."""
_LEAST_STEP = np.log(2.0)
"""A smaller change is not told from those of the rock and the hole."""
_SHORTEST_RUN = 8.0
"""In metres."""
_HOPELESS_RESIDUAL = 0.12
_MOSTLY_FAULTY = 0.5
"""With such residuals, or such a curve, the fault is not the mud's."""
_FEWEST_SONDES = 2
_MOST_STATED_STEPS = 3
"""A mud curve that both rises and falls more often than this was logged."""
_DEPTHS_TESTED = 24
_LEAST_HINTED_STEP = np.log(1.4)
_LEAST_SCORE = 1.0
_THICK_SAND = 2.0
"""Metres of sand that is too conductive for the mud, which hint at a saltier one."""
_LADDER = np.log(3.2) * np.arange(-3, 3)
"""ln of the factors on the mud that are tried."""
_TRIAL_ROUNDS = 4
_INDEPENDENT_METRES = 20.0
"""A longer run only repeats the errors of its logs."""
_ANY_DEPTH = 2.0
"""What it costs, in −ln p, that the change may be at any depth."""


class Change(NamedTuple):
    depth: float
    above: float
    below: float
    """ln of the factors on the mud that the fit started with."""

    def put_in(self, start: Model) -> Model:
        depth, step = np.array([self.depth]), self.below - self.above
        return _in_other_mud(start, self.above).with_mud_changes(depth, step)


def likeliest_change(state: Iteration, start: Model) -> Change | None:
    """One more change, if the logs favour any. `state` has the beds of `start`."""
    logs, free = state.logs, state.prior.free
    is_possible = np.ptp(logs.depth) > 2 * _SHORTEST_RUN and free.mud and not free.mud_is_unknown
    feel_the_mud = set(compress(logs.sondes, ~logs.is_induction))
    if not is_possible or len(feel_the_mud) < _FEWEST_SONDES or _is_measured(logs.readings.rm):
        return None
    if (
        state.mean_residual() > _HOPELESS_RESIDUAL
        or state.faulty.mean(axis=0).max() > _MOSTLY_FAULTY
    ):
        return None
    if not (_has_impossible_sand(state) or _score_test(state) > _LEAST_SCORE):
        return None
    starts = [_in_other_mud(start, ln_factor) for ln_factor in _LADDER]
    return _best_pair(state, np.array([_cumulative_objective(state, one) for one in starts]))


def is_borne_out(before: Iteration, after: Iteration) -> bool:
    """Whether the fit with one more change has smaller residuals, or mends impossible rock."""
    fits_better = after.mean_residual() < _CLEARLY_LESS * before.mean_residual()
    is_mended = _has_impossible_sand(before) and not _has_impossible_sand(after)
    return (fits_better or is_mended) and bool(abs(after.model.mud_steps).min() > _LEAST_STEP)


def _is_measured(rm: Array) -> bool:
    """A logged mud curve shows its own changes. One from a sample only follows the temperature."""
    steps = np.diff(rm)
    return bool(min(np.sum(steps > 0), np.sum(steps < 0)) > _MOST_STATED_STEPS)


def _in_other_mud(model: Model, ln_factor: float) -> Model:
    shared = model.shared.copy()
    shared[MUD] += ln_factor
    return replace(model, shared=shared)


def _has_impossible_sand(state: Iteration) -> bool:
    """A sand is always several times as resistive as the filtrate in it."""
    is_odd = state.prior_of(state.model).rocks.is_below_the_mud
    return bool(np.diff(state.model.edges) @ is_odd > _THICK_SAND)


def _score_test(state: Iteration) -> float:
    """Rao's score test: the most that a step of the mud would gain, to first order."""
    model, (top, bottom) = state.model, state.logs.depth[[0, -1]]
    depths = np.linspace(top + _SHORTEST_RUN, bottom - _SHORTEST_RUN, _DEPTHS_TESTED)
    tried = model.with_mud_changes(depths)
    misfit = Bordered.of(state.likelihood.near(state.sketch, tried), len(model.beds))
    by_logs = state.marginal_of_shared(state.prior_of(tried), misfit)

    # The other shared unknowns follow each step, as far as their prior lets them.
    old, new = slice(len(model.shared)), slice(len(model.shared), None)
    alone = by_logs._replace(curvature=by_logs.curvature[old, old], gradient=by_logs.gradient[old])
    accounts = shared.groups(state.prior_of(model).rocks, state.prior.free)
    others = shared.likeliest(model, accounts, alone).near(model.shared).plus(alone)
    between = by_logs.curvature[old, new]
    following = np.linalg.solve(others.curvature, between)
    slope = by_logs.gradient[new] - others.gradient @ following
    stiffness = by_logs.curvature.diagonal()[new] - (between * following).sum(axis=0)

    weight = state.redundancy * _independence(np.minimum(depths - top, bottom - depths))
    steps = -weight * slope / (weight * stiffness + state.prior.beliefs.mud_change.spread**-2)
    return float(np.max(-weight * slope * steps / 2 * (abs(steps) > _LEAST_HINTED_STEP)))


def _independence(metres: Array) -> Array:
    """The weight of the readings of a run of this length, since their errors are correlated."""
    return np.minimum(_INDEPENDENT_METRES / metres, 1)


def _cumulative_objective(state: Iteration, start: Model) -> Array:
    """[2, row]: −ln of the likelihood and of the prior, each summed from the top of the log down.

    They are those of a brief fit from `start`, with the noise and the depth shifts of `state`.
    """
    start.shifts[:] = state.model.shifts
    trial = state.trial_from(start)
    trial.rounds = 0
    trial.read_every(state.logs.spacing_of(state.rows))
    for _ in range(_TRIAL_ROUNDS):
        trial.advance()

    model = trial.model
    of_logs = np.cumsum(trial.likelihood.values(trial.sketch))
    of_beds = np.append(0, np.cumsum(trial.prior_of(model).of_any_kind(model)))
    cumulative = np.array([of_logs, np.interp(state.logs.depth[state.rows], model.edges, of_beds)])
    return cumulative - cumulative[:, :1]


def _best_pair(state: Iteration, cumulative: Array) -> Change | None:
    """The best two muds and the depth between them, if they beat any one mud.

    `cumulative` [mud, 2, row] is `_cumulative_objective` for each mud of the ladder.
    """
    beliefs, depth = state.prior.beliefs, state.logs.depth[state.rows]
    ends = np.hstack([depth[[0, -1]], state.model.mud_changes])
    shorter_run = abs(depth[:, None] - ends).min(axis=1)
    of_logs, of_prior = cumulative[:, 0], cumulative[:, 1]
    weight = _independence(shorter_run.clip(_SHORTEST_RUN))
    above = weight * of_logs + of_prior  # [mud, row]
    below = weight * of_logs[:, -1:] + of_prior[:, -1:] - above

    # The stated mud is likely that of one of the runs.
    p_misstated = sum(chance.probability for chance in beliefs.stated_mud[1:])
    is_stated = _LADDER == 0
    price = -np.log(p_misstated) if p_misstated else np.inf
    neither = np.where(is_stated[:, None] | is_stated, 0, price)
    pairs = above[:, None] + below + neither[..., None]  # [mud above, mud below, row]
    gains = np.diagonal(pairs).min(axis=1) - pairs
    gains[..., shorter_run < _SHORTEST_RUN] = 0
    upper, lower, _ = np.unravel_index(gains.argmax(), gains.shape)
    if gains.max() < _ANY_DEPTH - np.log(beliefs.mud_change.probability):
        return None
    apart = cumulative[upper].sum(axis=0) - cumulative[lower].sum(axis=0)
    row = np.where(shorter_run < _SHORTEST_RUN, np.inf, apart).argmin()
    return Change(float(depth[row]), _LADDER[upper], _LADDER[lower])
