"""The course of a whole well's fit: many thin beds, then fewer, then the simplest that will do."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from chartgen.inversion.well import prior
from chartgen.inversion.well.descent import Descent
from chartgen.inversion.well.misfit import Logs
from chartgen.inversion.well.model import REACH, RI, RT, Freedom, Model
from chartgen.inversion.well.noise import LEAST_SPREAD, Noise, jitter
from chartgen.inversion.well.prior import Prior
from chartgen.inversion.well.quadratic import Bordered, covariances, pair_covariances
from chartgen.support.arrays import Array
from chartgen.support.progress import Progress
from chartgen.support.threads import serial_blas

# The spacing of the depths that are read, in units of the logs' resolution.
_COARSE = 1.0
_FINE = 0.5

# What each must take off χ² to be kept.
_WORTH_INVASION = 6.0
_WORTH_A_BOUNDARY = (18.0, 3.0)
"""With no doubt of the model, and with all: χ² has then been discounted already."""
_MERGING = (0.3, 0.6, 1.0)
"""The share of that which is asked in the first rounds."""

_FIRST_STEPS = range(4, 15)
_LATER_STEPS = range(2, 8)
_LAST_STEPS = 2
# A stage ends when a step takes less than this share off the residuals.
_ROUGHLY_SETTLED = 0.07
_SETTLED = 0.03
_PLAIN_JITTER = 0.009
_SOME_DOUBT = 0.9
_PATIENCE = 0.25
"""Times those, where beds explain the logs and the last digits are worth having."""
_TRIAL_LENGTH = 80
"""In units of the logs' resolution."""
_TRIAL_STEPS = 20
_GRACE = 3
_STILL_FALLING = 0.8
"""The spread of the residuals, over that of `_GRACE` steps before."""
# The spread of the residuals, over the jitter.
_COLLAPSED = 1.3
_EXPLAINED = 2.0
_FAR_BETTER = 0.3
"""The same, over that of the doubting fit. Enough thin beds take a third off any real log's."""
_STAGES = 4
_AT_LIMIT = 1e-3


class Solution(NamedTuple):
    model: Model
    covariance: Array
    """[bed, PER_BED, PER_BED]."""
    broad_rt: Array
    """Each bed's ln Rt with no taste for the simple. The covariance is about this."""
    at_limit: Array
    noise: Noise


def fit(logs: Logs, start: Model, free: Freedom, error: float, progress: Progress) -> Solution:
    with serial_blas():
        descent = _best_descent(logs, start, free, progress)
        broad_rt, covariance = _broad_solution(descent, error)

        progress("Beds", 3, _STAGES)
        if free.ri and free.di:
            _drop_weak_invasion(descent)
        descent.read_every(_FINE * logs.resolution)
        for _ in range(_LAST_STEPS):
            _advance(descent, merging=0.0)
    progress("Beds", _STAGES, _STAGES)
    return Solution(descent.model, covariance, broad_rt, _at_limit(descent), descent.noise)


def _best_descent(logs: Logs, start: Model, free: Freedom, progress: Progress) -> Descent:
    """One that follows the logs closely if beds explain them, and else one that doubts them.

    The likelier is tried first. The errors of a real log are smooth, not a jitter.
    """
    trusting, doubting = (Descent(logs, start, free, is_trusting) for is_trusting in (True, False))
    unavoidable = max(jitter(logs.ln_ra), LEAST_SPREAD)
    if unavoidable > _PLAIN_JITTER:
        noise = _find_beds(trusting, progress).noise
        if noise.doubt < _SOME_DOUBT and noise.spread < _EXPLAINED * unavoidable:
            return trusting
        return _find_beds(doubting, progress)

    # Doubt can feed itself: a simple model fits poorly, and the poor fit excuses a simple model.
    _find_beds(doubting, progress)
    if doubting.doubt and _collapses_on_trial(doubting, start):
        noise = _find_beds(trusting, progress).noise
        if noise.spread < max(_COLLAPSED * unavoidable, _FAR_BETTER * doubting.noise.spread):
            return trusting
    return doubting


def _find_beds(descent: Descent, progress: Progress) -> Descent:
    resolution = descent.logs.resolution
    progress("Beds", 0, _STAGES)
    descent.read_every(_COARSE * resolution)
    _settle(descent, _FIRST_STEPS, _ROUGHLY_SETTLED, merging=0.0)

    progress("Beds", 1, _STAGES)
    for share in _MERGING:
        _advance(descent, share)

    progress("Beds", 2, _STAGES)
    descent.read_every(_FINE * resolution)
    _settle(descent, _LATER_STEPS, _SETTLED, merging=1.0)
    return descent


def _settle(descent: Descent, steps: range, least_gain: float, merging: float) -> None:
    before = np.inf
    for done in range(1, steps.stop):
        _advance(descent, merging)
        gain = 1 - descent.misfit() / before
        if done in steps and gain < least_gain * (_PATIENCE if descent.is_trusting else 1):
            return
        before = descent.misfit()


def _collapses_on_trial(doubting: Descent, start: Model) -> bool:
    """Whether the residuals fall to the jitter, if the stretch that fits worst is trusted."""
    top, bottom = doubting.worst_stretch(_TRIAL_LENGTH * doubting.logs.resolution)
    logs = doubting.logs.between(top, bottom)
    model = start.between(top + logs.offsets.min(), bottom + logs.offsets.max())
    trial = Descent(logs, model, doubting.free, is_trusting=True)
    trial.read_every(_COARSE * logs.resolution)
    collapsed = _COLLAPSED * max(jitter(logs.ln_ra), LEAST_SPREAD)
    spreads = []
    for _ in range(_TRIAL_STEPS):
        _advance(trial, merging=0.0)
        spreads.append(trial.noise.spread)
        if spreads[-1] < collapsed:
            return True
        if len(spreads) > _GRACE and spreads[-1] > _STILL_FALLING * spreads[-1 - _GRACE]:
            break
    return False


def _advance(descent: Descent, merging: float) -> None:
    """One step, after removing the boundaries that show less than this share of their worth."""
    if merging and descent.free.boundaries:
        descent.close_slivers()
        descent.linearise()
        descent.merge(merging * float(np.interp(descent.doubt, (0, 1), _WORTH_A_BOUNDARY)))
    else:
        descent.linearise()
    descent.step()


def _broad_solution(descent: Descent, error: float) -> tuple[Array, Array]:
    """Each bed's ln Rt and covariance, after one linear step under a broad prior."""
    model, noise = descent.model, descent.noise
    data = descent.squares.times(1 / (max(noise.spread, error) ** 2 * noise.run))
    total = Prior(model, descent.free, prior.LONG_TAILED).quadratic().plus(data)
    step = Bordered.of(total.curvature, len(model.beds)).solve(total.pull)
    low, high = descent.limits()
    stepped = model.at((model.vector + step).clip(low.vector, high.vector))
    return stepped.beds[:, RT], covariances(total.curvature, len(model.beds))[0]


def _drop_weak_invasion(descent: Descent) -> None:
    model = descent.model
    expected = Prior(model, descent.free._replace(di=False), prior.BROAD)
    total = expected.quadratic().plus(descent.squares.times(1 / descent.variance))
    of_bed = pair_covariances(total.curvature, len(model.beds))
    variance = of_bed[:, RT, RT] + of_bed[:, RI, RI] - 2 * of_bed[:, RT, RI]
    strong = model.contrast**2 > _WORTH_INVASION * variance
    descent.model = replace(model, invaded=model.invaded & strong)
    descent.loosen()
    descent.step()


def _at_limit(descent: Descent) -> Array:
    model = descent.model
    low, high = descent.limits()
    beyond = (model.beds < low.beds + _AT_LIMIT) | (model.beds > high.beds - _AT_LIMIT)
    of_invasion = beyond[:, RI] | beyond[:, REACH] & descent.free.di
    return beyond[:, RT] | model.invaded & of_invasion
