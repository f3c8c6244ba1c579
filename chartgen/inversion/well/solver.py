"""The course of a whole well's fit: too many beds at first, and then only the likely ones."""

from functools import partial
from typing import NamedTuple

import numpy as np

from chartgen.inversion.well.descent import Descent
from chartgen.inversion.well.likelihood import Logs
from chartgen.inversion.well.model import Model
from chartgen.inversion.well.noise import Noise
from chartgen.inversion.well.posterior import DECIMALS, Posterior, posterior
from chartgen.inversion.well.prior import Prior
from chartgen.support.arrays import Array
from chartgen.support.progress import Progress
from chartgen.support.threads import serial_blas

# The spacing of the depths that are read, in units of the logs' resolution.
_COARSE = 1.0
_FINE = 0.5

_FIRST_STEPS = range(5, 15)
_LATER_STEPS = range(3, 9)
_STEPS_OF_A_PART = range(3, 8)
_MERGING = (0.3, 0.6, 1.0)
"""How strictly the boundaries are judged, in the first rounds."""
# A stage ends when a step takes less than this share off the residuals.
_SETTLED_FOR_BOUNDARIES = 0.12
_ROUGHLY_SETTLED = 0.05
_SETTLED = 0.02
_STAGES = 3


class Solution(NamedTuple):
    model: Model
    posterior: Posterior
    shared_covariance: Array
    faulty: Array
    """[depth, curve]: what was left out, because the other curves contradict it."""
    noise: Noise


def fit(logs: Logs, prior: Prior, start: Model, progress: Progress) -> Solution:
    with serial_blas():
        descent = _descended(logs, prior, start, progress, _ROUGHLY_SETTLED)
        descent.shed_slight_invasion()
        model, found = posterior(descent)
    progress("Beds", _STAGES, _STAGES)
    return _solution(descent, model, found)


def find_boundaries(logs: Logs, prior: Prior, start: Model, progress: Progress) -> Array:
    """Those of `fit`, without the work of its intervals."""
    with serial_blas():
        descent = _descended(logs, prior, start, progress, _SETTLED_FOR_BOUNDARIES)
    return descent.model.boundaries.round(DECIMALS)


def _descended(
    logs: Logs, prior: Prior, start: Model, progress: Progress, first_gain: float
) -> Descent:
    descent = Descent(logs, prior.before_invasion_shows(), start)
    descent.report = partial(progress, "Beds", 0, _STAGES)
    descent.read_every(_COARSE * logs.resolution)
    _settle(descent, _FIRST_STEPS, first_gain, strictness=0.0)

    descent.report = partial(progress, "Beds", 1, _STAGES)
    descent.is_settled, descent.prior = True, prior
    for strictness in _MERGING if prior.free.boundaries else _MERGING[-1:]:
        _advance(descent, strictness)

    descent.report = partial(progress, "Beds", 2, _STAGES)
    descent.is_finishing = True
    descent.read_every(_FINE * logs.resolution)
    _settle(descent, _LATER_STEPS, _SETTLED, strictness=1.0)
    return descent


def refit(logs: Logs, prior: Prior, before: Solution) -> Solution:
    """Go on from a solution whose beds have been changed in a few places."""
    descent = Descent(logs, prior, before.model)
    descent.shared_covariance, descent.noise = before.shared_covariance, before.noise
    descent.faulty, descent.is_finishing = before.faulty, True
    with serial_blas():
        descent.read_every(_FINE * logs.resolution)
        _settle(descent, _STEPS_OF_A_PART, _SETTLED, strictness=0.0)
        _advance(descent, strictness=1.0)
        return _solution(descent, *posterior(descent))


def _solution(descent: Descent, model: Model, found: Posterior) -> Solution:
    noise = descent.noise or Noise.unknown(len(descent.logs.sondes), descent.spacing)
    return Solution(model, found, descent.shared_covariance, descent.faulty, noise)


def _settle(descent: Descent, steps: range, least_gain: float, strictness: float) -> None:
    before = np.inf
    for done in range(1, steps.stop):
        _advance(descent, strictness)
        gain = 1 - descent.misfit() / before
        if done in steps and not gain > least_gain:
            return
        before = descent.misfit()


def _advance(descent: Descent, strictness: float) -> None:
    """One step, after removing the boundaries that do not pay this share of their price."""
    is_merging = strictness and descent.prior.free.boundaries
    if is_merging:
        descent.close_slivers()
    descent.linearise()
    if is_merging:
        descent.merge(strictness)
    descent.step()
