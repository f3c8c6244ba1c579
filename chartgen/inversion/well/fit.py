"""The course of a whole well's fit: many thin beds, then fewer, then the simplest that will do."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from chartgen.inversion.well import prior
from chartgen.inversion.well.descent import Descent
from chartgen.inversion.well.misfit import Logs
from chartgen.inversion.well.model import REACH, RI, RT, Freedom, Model
from chartgen.inversion.well.noise import Noise, jitter
from chartgen.inversion.well.prior import Prior
from chartgen.inversion.well.quadratic import covariances, pair_covariances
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
_TRUSTING_STEPS = 20
_GRACE = 2
_STILL_FALLING = 0.8
"""The spread of the residuals, over that of `_GRACE` steps before."""
_COLLAPSED = 0.5
_STAGES = 4
_AT_LIMIT = 1e-3


class Solution(NamedTuple):
    model: Model
    covariance: Array
    """[bed, PER_BED, PER_BED]."""
    free_rt: Array
    """Each bed's ln Rt before weak invasion was ruled out."""
    at_limit: Array
    noise: Noise


def fit(logs: Logs, start: Model, free: Freedom, error: float, progress: Progress) -> Solution:
    with serial_blas():
        descent = _best_descent(logs, start, free, progress)
        free_rt = descent.model.beds[:, RT]
        covariance = _covariance(descent, error)

        progress("Beds", 3, _STAGES)
        if free.ri and free.di:
            _drop_weak_invasion(descent)
        descent.read_every(_FINE * logs.resolution)
        for _ in range(_LAST_STEPS):
            _advance(descent, merging=0.0)
    progress("Beds", _STAGES, _STAGES)
    return Solution(descent.model, covariance, free_rt, _at_limit(descent), descent.noise)


def _best_descent(logs: Logs, start: Model, free: Freedom, progress: Progress) -> Descent:
    """One that follows the logs closely if beds explain them, and else one that doubts them.

    The likelier is tried first. The errors of a real log are smooth, not a jitter.
    """
    first = Descent(logs, start, free)
    if jitter(logs.ln_ra) > _PLAIN_JITTER:
        trusting = _find_beds(first.trusting(), progress)
        return trusting if trusting.noise.doubt < _SOME_DOUBT else _find_beds(first, progress)
    doubting = _find_beds(first, progress)
    if not doubting.doubt or not (trusted := _trusted(doubting)):
        return doubting
    afresh = _find_beds(Descent(logs, start, free).trusting(), progress)
    return min(trusted, afresh, key=Descent.misfit)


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


def _trusted(doubting: Descent) -> Descent | None:
    """Doubt can feed itself: a simple model fits poorly, and the poor fit excuses a simple model.

    So try to follow the logs closely. If beds do explain them, the residuals collapse; else None.
    """
    trusting = doubting.trusting()
    spreads = []
    for _ in range(_TRUSTING_STEPS):
        _advance(trusting, merging=0.0)
        spreads.append(trusting.noise.spread)
        if len(spreads) > _GRACE and spreads[-1] > _STILL_FALLING * spreads[-1 - _GRACE]:
            break
    has_collapsed = spreads[-1] < _COLLAPSED * doubting.noise.spread
    if not has_collapsed and trusting.noise.doubt > 0:
        return None
    _settle(trusting, _LATER_STEPS, _SETTLED, merging=1.0)
    return trusting


def _advance(descent: Descent, merging: float) -> None:
    """One step, after removing the boundaries that show less than this share of their worth."""
    if merging and descent.free.boundaries:
        descent.close_slivers()
        descent.linearise()
        descent.merge(merging * float(np.interp(descent.doubt, (0, 1), _WORTH_A_BOUNDARY)))
    else:
        descent.linearise()
    descent.step()


def _covariance(descent: Descent, error: float) -> Array:
    model, noise = descent.model, descent.noise
    data = descent.squares.times(1 / (max(noise.spread, error) ** 2 * noise.run))
    total = Prior(model, descent.free, prior.BROAD).quadratic().plus(data)
    return covariances(total.curvature, len(model.beds))[0]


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
