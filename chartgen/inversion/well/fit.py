"""The Gauss-Newton iteration of a whole well."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from chartgen.inversion.sounding.along_log import MUD_FACTORS
from chartgen.inversion.well import layering, posterior
from chartgen.inversion.well.misfit import Logs, Noise
from chartgen.inversion.well.model import (
    REACH,
    REACH_LIMITS,
    RI,
    RT,
    TOP,
    Freedom,
    Model,
    Quadratic,
    prior,
)
from chartgen.support.arrays import Array
from chartgen.support.progress import Progress
from chartgen.support.threads import serial_blas

LONGEST_SHIFT = 3.0
_WORTH_A_BOUNDARY = 20.0
_WORTH_INVASION = 6.0
"""What each must take off χ² to be kept."""
_SETTLED = 0.5
_RESISTIVITY_LIMITS = np.log([1e-3, 1e6])
"""Relative to the mud."""


class Solution(NamedTuple):
    model: Model
    covariance: Array
    """[bed, 4, 4]."""
    free_rt: Array
    """Each bed's ln Rt before weak invasion was ruled out."""
    at_limit: Array


class _Descent:
    """A model on its way down. Each unknown has its own stride, which shrinks if it turns back."""

    def __init__(self, logs: Logs, model: Model, free: Freedom) -> None:
        self.logs, self.model, self.free = logs, model, free
        self.noise = Noise(0.5, 1.0)
        longest = np.tile([0.8, 0.8, 0.4, logs.resolution / 3], len(model.beds))
        self._longest = np.r_[longest, 0.25, np.full(len(logs.sondes), logs.resolution / 3)]
        self._stride, self._last = self._longest.copy(), np.zeros(len(self._longest))
        resistivity = _RESISTIVITY_LIMITS + np.log(logs.borehole(np.empty(0))[1][0])
        self.limits = np.array([resistivity, resistivity, REACH_LIMITS, [-np.inf, np.inf]])

    def descend(self, rows: slice, most: int, worth: float = 0.0) -> None:
        """Take at most `most` steps. Before the first, drop boundaries of less than `worth`."""
        if worth:
            self._adopt(*layering.without_slivers(self.model, layering.thinnest_bed(self.logs)))
        for _ in range(most):
            self._squares, residuals = self.logs.linearised(self.model, rows, self.noise.spread)
            self.noise = Noise.of(residuals)
            # Unbounded, a poor fit would excuse merging beds, and so grow poorer.
            spread = float(np.clip(self.noise.spread, 0.01, 0.1))
            # The fit discounts runs of error by less than the intervals do, to keep thin beds.
            self._data = self._chi_squared(spread**2 * self.noise.run**0.5)
            count = len(self.model.beds)
            if worth:
                model, self._data, kept = layering.merge(self.model, self._data, self.free, worth)
                self._adopt(model, kept)
            gain, worth = self._step(), 0.0
            if gain < _SETTLED and len(self.model.beds) == count:
                return

    def covariance(self, error: float) -> Array:
        data = self._chi_squared(max(self.noise.spread, error) ** 2 * self.noise.run)
        curvature = prior(self.model, self.free, blocky=False).plus(data).curvature
        return posterior.bed_covariances(curvature, len(self.model.beds))

    def drop_weak_invasion(self) -> None:
        model = self.model
        total = prior(model, self.free._replace(di=False), blocky=False).plus(self._data)
        c = posterior.pair_covariances(total.curvature, len(model.beds))
        variance = c[:, RT, RT] + c[:, RI, RI] - 2 * c[:, RT, RI]
        strong = (model.beds[:, RI] - model.beds[:, RT]) ** 2 > _WORTH_INVASION * variance
        self.model = replace(model, invaded=model.invaded & strong)
        self._stride = self._longest.copy()

    def _chi_squared(self, variance: float) -> Quadratic:
        return Quadratic(self._squares.curvature / variance, self._squares.pull / variance)

    def _adopt(self, model: Model, kept: Array) -> None:
        """Go on with a model that has only the `kept` beds."""
        size, self.model = self.model.beds.size, model
        columns = np.r_[(4 * kept[:, None] + np.arange(4)).ravel(), size : len(self._last)]
        self._longest, self._last = self._longest[columns], self._last[columns]
        self._stride = np.maximum(self._stride[columns], self._longest / 4)

    def _step(self) -> float:
        """Move, and return the most χ² that any one unknown expects to gain."""
        model = self.model
        shared = np.r_[np.log(MUD_FACTORS[1]), np.full(len(self.logs.sondes), LONGEST_SHIFT)]
        low, high = (
            np.r_[np.tile(limits, len(model.beds)), sign * shared] - model.vector
            for limits, sign in zip(self.limits.T, (-1, 1), strict=True)
        )
        if self.free.boundaries:  # the two faces of a bed share what it can spare
            spare = (np.diff(model.boundaries) - layering.thinnest_bed(self.logs)) / 2
            tops = 4 * np.arange(1, len(model.beds)) + TOP
            high[tops[:-1]], low[tops[1:]] = spare, -spare
        total = prior(model, self.free).plus(self._data)
        step = posterior.bounded_step(total, low.clip(-self._stride, 0), high.clip(0, self._stride))
        self._stride = np.where(
            step * self._last < -0.25 * self._last**2,
            np.maximum(0.6 * abs(step), self._stride / 4),
            np.minimum(1.5 * self._stride, self._longest),
        )
        self._last, self.model = step, model.at(model.vector + step)
        beds = self.model.beds
        beds[:, RI] = np.where(model.invaded, beds[:, RI], beds[:, RT])
        if not self.free.boundaries:
            beds[1:, TOP] = model.boundaries
        return float((step * total.pull).max())


def fit(logs: Logs, start: Model, free: Freedom, error: float, progress: Progress) -> Solution:
    descent = _Descent(logs, start, free)
    coarse, fine = logs.rows(logs.resolution / 2), logs.rows(logs.resolution / 4)
    # The depths, the most steps, and the share of a boundary's worth that it must show.
    stages = [(coarse, 2, 0.0)] * 6
    if free.boundaries:
        stages += [(coarse, 2, 0.3), (coarse, 2, 0.6), *[(fine, 2, 1.0)] * 3, (fine, 3, 0.0)]
    else:
        stages += [(fine, 2, 0.0)] * 4
    with serial_blas():
        for done, (rows, most, share) in enumerate(stages):
            progress("Beds", done, len(stages) + 1)
            descent.free = free._replace(di=free.di and done > 0)  # at first it would run wild
            descent.descend(rows, most, share * _WORTH_A_BOUNDARY)
        free_rt, covariance = descent.model.beds[:, RT], descent.covariance(error)
        if free.ri and free.di:
            descent.drop_weak_invasion()
        descent.descend(fine, 4)
    progress("Beds", len(stages) + 1, len(stages) + 1)
    model, (low, high) = descent.model, descent.limits.T
    beyond = (model.beds < low + 1e-3) | (model.beds > high - 1e-3)
    at_limit = beyond[:, RT] | model.invaded & (beyond[:, RI] | beyond[:, REACH] & free.di)
    return Solution(model, covariance, free_rt, at_limit)
