"""The course of a whole well's fit: many thin beds, then fewer, then the simplest that will do."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from chartgen.inversion.well.descent import Descent
from chartgen.inversion.well.misfit import Logs
from chartgen.inversion.well.model import REACH, RI, RT, Freedom, Model
from chartgen.inversion.well.noise import Noise
from chartgen.inversion.well.prior import Prior
from chartgen.inversion.well.quadratic import covariances, pair_covariances
from chartgen.support.arrays import Array
from chartgen.support.progress import Progress
from chartgen.support.threads import serial_blas

_WORTH_A_BOUNDARY = 20.0
_WORTH_INVASION = 6.0
"""What each must take off χ² to be kept."""
_AT_LIMIT = 1e-3
_COARSE = 1.0
_FINE = 0.5
_PLAN = [(0,0,1),(0,0,0),(0,0,0),(0,0,1),(0,0,0),(0,.3,0),(0,.6,1),(0,1,0),(1,1,1),(1,1,0)]
_LAST = 2


class Solution(NamedTuple):
    model: Model
    covariance: Array
    """[bed, PER_BED, PER_BED]."""
    free_rt: Array
    """Each bed's ln Rt before weak invasion was ruled out."""
    at_limit: Array
    noise: Noise


def fit(logs: Logs, start: Model, free: Freedom, error: float, progress: Progress) -> Solution:
    descent = Descent(logs, start, free)
    rows = [logs.rows(_COARSE * logs.resolution), logs.rows(_FINE * logs.resolution)]
    total = len(_PLAN) + _LAST
    with serial_blas():
        for done, (level, share, full) in enumerate(_PLAN):
            progress("Beds", done, total)
            merging = share and free.boundaries
            if merging:
                descent.close_slivers()
            descent.linearise(rows[level], full)
            if merging:
                descent.merge(share * _WORTH_A_BOUNDARY)
            descent.step()
        free_rt = descent.model.beds[:, RT]
        covariance = _covariance(descent, error)
        if free.ri and free.di:
            _drop_weak_invasion(descent)
            descent.step()
        for _ in range(_LAST):
            descent.linearise(rows[1], _==0)
            descent.step()
    progress("Beds", total, total)
    return Solution(descent.model, covariance, free_rt, _at_limit(descent), descent.noise)


def _covariance(descent: Descent, error: float) -> Array:
    model, noise = descent.model, descent.noise
    data = descent.squares.times(1 / (max(noise.spread, error) ** 2 * noise.run))
    total = Prior(model, descent.free, simple=False).quadratic().plus(data)
    return covariances(total.curvature, len(model.beds))[0]


def _drop_weak_invasion(descent: Descent) -> None:
    model = descent.model
    prior = Prior(model, descent.free._replace(di=False), simple=False)
    total = prior.quadratic().plus(descent.squares.times(1 / descent.variance))
    of_bed = pair_covariances(total.curvature, len(model.beds))
    variance = of_bed[:, RT, RT] + of_bed[:, RI, RI] - 2 * of_bed[:, RT, RI]
    strong = model.contrast**2 > _WORTH_INVASION * variance
    descent.model = replace(model, invaded=model.invaded & strong)
    descent._stride = descent._longest_strides()


def _at_limit(descent: Descent) -> Array:
    model = descent.model
    low, high = descent.limits()
    beyond = (model.beds < low.beds + _AT_LIMIT) | (model.beds > high.beds - _AT_LIMIT)
    of_invasion = beyond[:, RI] | beyond[:, REACH] & descent.free.di
    return beyond[:, RT] | model.invaded & of_invasion
