"""The course of a whole well's fit: too many beds at first, and then only the likely ones."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from chartgen.inversion.well import layering
from chartgen.inversion.well.descent import Descent
from chartgen.inversion.well.likelihood import Logs
from chartgen.inversion.well.model import Model
from chartgen.inversion.well.noise import Noise
from chartgen.inversion.well.posterior import Posterior, posterior
from chartgen.inversion.well.prior import Prior
from chartgen.support.arrays import Array
from chartgen.support.progress import Progress
from chartgen.support.threads import serial_blas

# The spacing of the depths that are read, in units of the logs' resolution.
_COARSE = 1.0
_FINE = 0.5


class _Stage(NamedTuple):
    """It ends after one of these `steps`, once the last has gained little and moved little."""

    steps: range
    gain: float
    """The share that a step takes off the residuals."""
    movement: float = np.inf
    """The mean change of ln Rt. The residuals alone mislead while the prior tightens."""


_FIRST = _Stage(range(5, 15), gain=0.05)
_LAST = _Stage(range(3, 11), gain=0.02, movement=0.02)
_OF_A_PART = _Stage(range(3, 8), gain=0.02)
_MERGING = (0.3, 0.6, 1.0)
"""How strictly the boundaries are judged, in the first rounds."""
_STEERING = 0.2
"""A curve with this share of faulty readings has steered the first steps of the fit."""
_SAME_DEPTH = 0.003
"""In metres. A bed file rounds its depths."""
_STAGES = 3


class Solution(NamedTuple):
    model: Model
    posterior: Posterior
    shared_covariance: Array
    faulty: Array
    """[depth, curve]: what was left out, because the other curves contradict it."""
    noise: Noise


def fit(
    logs: Logs,
    prior: Prior,
    start: Callable[[Logs], Model],
    progress: Progress,
    held: Array | None = None,
) -> Solution:
    """Boundaries are found first, even if some are to be `held`.

    So the same boundaries give the same rock, whether they were found or given.
    """
    with serial_blas():
        descent = _descended(logs, prior, start(logs), progress)
        left_out = descent.faulty & (descent.faulty.mean(axis=0) > _STEERING)
        if left_out.any():
            logs = logs.without(left_out)
            descent = _descended(logs, prior, start(logs), progress)
        if held is not None and not _are_same(held, descent.model.boundaries):
            holding = replace(prior, free=prior.free._replace(boundaries=False))
            model = layering.between(held, descent.model, logs.depth)
            descent = _descended(logs, holding, model, progress)
        descent.shed_slight_invasion()
        solution = _solution(descent)
    progress("Beds", _STAGES, _STAGES)
    return solution._replace(faulty=solution.faulty | left_out)


def _are_same(boundaries: Array, others: Array) -> bool:
    return len(boundaries) == len(others) and bool((abs(boundaries - others) < _SAME_DEPTH).all())


def _descended(logs: Logs, prior: Prior, start: Model, progress: Progress) -> Descent:
    descent = Descent(logs, prior.before_invasion_shows(), start)
    descent.report = partial(progress, "Beds", 0, _STAGES)
    descent.read_every(_COARSE * logs.resolution)
    _settle(descent, _FIRST, strictness=0.0)

    descent.report = partial(progress, "Beds", 1, _STAGES)
    descent.is_settled, descent.prior = True, prior
    descent.lengthen_strides()
    for strictness in _MERGING:
        _advance(descent, strictness)

    descent.report = partial(progress, "Beds", 2, _STAGES)
    descent.is_finishing = True
    descent.read_every(_FINE * logs.resolution)
    descent.lengthen_strides()
    _settle(descent, _LAST, strictness=1.0)
    return descent


def refit(logs: Logs, prior: Prior, before: Solution) -> Solution:
    """Go on from a solution whose beds have been changed in a few places."""
    descent = Descent(logs, prior, before.model)
    descent.shared_covariance, descent.noise = before.shared_covariance, before.noise
    descent.faulty, descent.is_finishing = before.faulty, True
    with serial_blas():
        descent.read_every(_FINE * logs.resolution)
        _settle(descent, _OF_A_PART, strictness=0.0)
        _advance(descent, strictness=1.0)
        return _solution(descent)


def _solution(descent: Descent) -> Solution:
    model, found = posterior(descent)
    noise = descent.noise or Noise.unknown(len(descent.logs.sondes), descent.spacing)
    return Solution(model, found, descent.shared_covariance, descent.faulty, noise)


def _settle(descent: Descent, stage: _Stage, strictness: float) -> None:
    """Only its first steps merge beds. Each merger raises the residuals, which excuse the next."""
    misfit = np.inf
    for done in range(1, stage.steps.stop):
        rt = descent.rt()
        _advance(descent, strictness if done <= stage.steps.start else 0.0)
        gain = 1 - descent.misfit() / misfit
        movement = abs(descent.rt() - rt).mean()
        if done in stage.steps and not gain > stage.gain and movement < stage.movement:
            return
        misfit = descent.misfit()


def _advance(descent: Descent, strictness: float) -> None:
    """One step, after removing the boundaries that do not pay this share of their price."""
    is_merging = strictness and descent.prior.free.boundaries
    if is_merging:
        descent.close_slivers()
    descent.linearise()
    if is_merging:
        descent.merge(strictness)
    descent.step()
