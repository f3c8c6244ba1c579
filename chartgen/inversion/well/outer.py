"""The course of a whole well's fit: too many beds at first, and then only the likely ones."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from chartgen.inversion.well import layering, mud_changes
from chartgen.inversion.well.iteration import Iteration
from chartgen.inversion.well.knowledge import is_uninvaded
from chartgen.inversion.well.likelihood.logs import Logs
from chartgen.inversion.well.model import Model
from chartgen.inversion.well.optimum import Optimum
from chartgen.inversion.well.prior.of_well import Prior
from chartgen.inversion.well.second_start import try_other_invasion
from chartgen.inversion.well.start import starting_model
from chartgen.support.arrays import Array
from chartgen.support.progress import Progress
from chartgen.support.threads import serial_blas


class _Stage(NamedTuple):
    """When a stage ends: after one of these `rounds` whose gain and movement are under these."""

    rounds: range
    gain: float
    """The share that a round takes off the residuals."""
    movement: float = np.inf
    """The mean change of ln Rt. The residuals alone mislead while the noise is learnt."""


_MOST_MUD_CHANGES = 2
_FIRST = _Stage(range(5, 15), gain=0.05)
_LAST = _Stage(range(3, 11), gain=0.02, movement=0.02)
_OF_A_PART = _Stage(range(3, 8), gain=0.02)
_MERGING = (0.3, 0.6, 1.0)
"""How strictly the boundaries are judged, in the first rounds."""
_STEERING = 0.2
"""A curve with this share of faulty readings has steered the first rounds of the fit."""
_SAME_DEPTH = 0.003
"""In metres. A bed file rounds its depths."""
_SHED = 0.02
"""A contrast that is as good as none."""
_EXACT = 0.005
"""A residual that is not worth another round."""
_STAGES = 3


def fit(
    logs: Logs,
    prior: Prior,
    start: Callable[[Logs], Model],
    progress: Progress,
    held: Array | None = None,
) -> Optimum:
    """The maximum a posteriori model, with the user's boundaries `held` if there are any.

    The fit finds its own boundaries first in any case. So the same boundaries give the same rock,
    whether they were found or given.
    """
    with serial_blas():
        found = _solved(logs, prior, start(logs), progress)
        left_out = found.faulty & (found.faulty.mean(axis=0) > _STEERING)
        if left_out.any():
            logs = logs.without(left_out)
            found = _solved(logs, prior, start(logs), progress)
        if held is not None and not _are_same(held, found.model.boundaries):
            holding = replace(prior, free=prior.free._replace(boundaries=False))
            found = _solved(
                logs, holding, layering.between(held, found.model, logs.depth), progress
            )
    progress("Beds", _STAGES, _STAGES)
    return found._replace(faulty=found.faulty | left_out)


def refit(logs: Logs, prior: Prior, before: Optimum, report: Callable[[], None]) -> Optimum:
    """Go on from a fit whose beds have been changed in a few places."""
    state = Iteration(logs, prior, before.model, logs.fine_spacing)
    state.noise, state.faulty, state.keeps_noise = before.noise, before.faulty, True
    state.is_settled = state.is_finishing = True
    with serial_blas():
        _settle(state, _OF_A_PART, strictness=0.0, report=report)
        state.advance(strictness=1.0)
    return before._replace(model=state.model)


def rough_fit(logs: Logs, prior: Prior) -> Model:
    """The first stage alone. It shows at little cost how well any beds can explain the logs."""
    prior = prior.before_invasion_shows()
    start = starting_model(logs, prior, layering.first_boundaries(logs, prior.indicators))
    state = Iteration(logs, prior, start, logs.coarse_spacing)
    with serial_blas():
        _settle(state, _FIRST, 0.0, lambda: None)
    return state.model


def _are_same(boundaries: Array, others: Array) -> bool:
    return len(boundaries) == len(others) and bool((abs(boundaries - others) < _SAME_DEPTH).all())


def _solved(logs: Logs, prior: Prior, start: Model, progress: Progress) -> Optimum:
    """Three stages: fit too many beds, merge them, and finish at the finer spacing."""
    report = partial(progress, "Beds", 0, _STAGES)
    state = _with_many_beds(logs, prior.before_invasion_shows(), start, report)

    state.is_settled, state.prior = True, prior
    state.widen_region()
    for strictness in _MERGING:
        progress("Beds", 1, _STAGES)
        state.advance(strictness)
    rival = try_other_invasion(state)

    state.is_finishing = True
    state.read_every(logs.fine_spacing)
    _settle(state, _LAST, 1.0, partial(progress, "Beds", 2, _STAGES))
    _shed_slight_invasion(state)
    return Optimum(state.model, state.noise, state.faulty, state.shared_covariance, rival)


def _with_many_beds(
    logs: Logs, prior: Prior, start: Model, report: Callable[[], None]
) -> Iteration:
    """The first stage. It starts again for each change of mud that it shows."""

    def settled(model: Model) -> Iteration:
        state = Iteration(logs, prior, model, logs.coarse_spacing)
        _settle(state, _FIRST, 0.0, report)
        return state

    state = settled(start)
    for _ in range(_MOST_MUD_CHANGES):
        if not (change := mud_changes.likeliest_change(state, start)):
            break
        start = change.put_in(start)
        changed = settled(start)
        if not mud_changes.is_borne_out(state, changed):
            break
        state = changed
    return state


def _settle(state: Iteration, stage: _Stage, strictness: float, report: Callable[[], None]) -> None:
    """Advance until the stage ends.

    Only the first rounds merge beds. A merger raises the residuals and so the estimated noise,
    which would let ever more beds merge.
    `report` is called at each round, so that a caller can stop the work.
    """
    misfit = np.inf
    for done in range(1, stage.rounds.stop):
        report()
        rt = state.rt()
        state.advance(strictness if done <= stage.rounds.start else 0.0)
        gain = 1 - (state.mean_residual() + _EXACT) / (misfit + _EXACT)
        movement = abs(state.rt() - rt).mean()
        was_refused = state.refusals == 1  # it gets one more try, in a smaller trust region
        if (
            done in stage.rounds
            and not was_refused
            and not gain > stage.gain
            and movement < stage.movement
        ):
            return
        misfit = state.mean_residual()


def _shed_slight_invasion(state: Iteration) -> None:
    """A last round, for beds whose invasion a short step has left too slight to report."""
    model = state.model
    slight = is_uninvaded(model, state.prior.about(model).known, state.prior.free)
    if (abs(model.contrast[slight]) > _SHED).any():
        state.widen_region()
        state.advance()
