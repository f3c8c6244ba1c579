"""Gauss-Newton steps of a whole well.

Each unknown has its own stride, so one hard bed does not hold back the rest.
"""

import numpy as np
import scipy

from chartgen.inversion.sounding.along_log import MUD_FACTORS
from chartgen.inversion.well import layering
from chartgen.inversion.well.misfit import Logs
from chartgen.inversion.well.model import (
    ANISOTROPY,
    RI,
    RT,
    TOP,
    Freedom,
    Model,
    reach_of,
    shared_unknowns,
)
from chartgen.inversion.well.noise import Noise
from chartgen.inversion.well.prior import SHARP, Prior
from chartgen.inversion.well.quadratic import Bordered, Quadratic
from chartgen.support.arrays import Array

LONGEST_SHIFT = 3.0
_GREATEST_GAIN = 2.0
_GREATEST_ANISOTROPY = 4.0
_DI_D0_LIMITS = (1.15, 30.0)
_RESISTIVITY_LIMITS = (1e-3, 1e6)
"""Relative to the mud."""

# The longest strides. That of a top or a shift is in units of the logs' resolution.
_RESISTIVITY_STRIDE = 1.0
_REACH_STRIDE = 0.3
_ANISOTROPY_STRIDE = 0.4
_DEPTH_STRIDE = 0.4
_MUD_STRIDE = 0.3
_GAIN_STRIDE = 0.1

_TURNED_BACK = 0.25
"""A step that undoes this share of the last one shortens the stride."""
_SHORTER = 0.6
_LONGER = 1.5
_SHORTEST = 0.25
"""The most that a stride shrinks at once."""

_ROUNDINGS = np.append(np.geomspace(0.5, SHARP, 5), [SHARP] * 3)
"""Laplace's cusps are sharpened over these rounds, so that a value can leave one."""
_RELEASING_ROUNDS = 6
_STIFF = 1e6
_SPREAD_LIMITS = (0.01, 0.1)
"""Of the readings. Unbounded, a poor fit would excuse merging beds, and so grow poorer."""
_RUN_POWER = 0.5
"""The fit discounts runs of error by less than the intervals do, to keep thin beds."""


class Descent:
    """A model on its way down."""

    def __init__(self, logs: Logs, model: Model, free: Freedom) -> None:
        self.logs = logs
        self.model = model
        self.free = free
        self.noise = Noise.unknown(len(logs.sondes))
        self._lack: Array | None = None
        self._stride = self._longest_strides()
        self._last = np.zeros(len(model.vector))

    def linearise(self, rows: Array, in_full: bool) -> None:
        """Find `squares`, the sum of the squared residuals near the model, and the noise.

        Unless `in_full`, the sketch is taken to lack what it lacked before, at the same `rows`.
        """
        linear = self.logs.linearised(self.model, rows, self.noise, None if in_full else self._lack)
        self._lack = self.logs.ln_ra[rows] - linear.residuals - linear.sketched
        self.squares = linear.squares
        self.noise = Noise.of(linear.residuals)

    @property
    def variance(self) -> float:
        """What the fit takes for a reading's."""
        return float(np.clip(self.noise.spread, *_SPREAD_LIMITS) ** 2 * self.noise.run**_RUN_POWER)

    def close_slivers(self) -> None:
        self._adopt(*layering.without_slivers(self.model, layering.thinnest_bed(self.logs)))

    def merge(self, worth: float) -> None:
        data = self.squares.times(1 / self.variance)
        model, data, kept = layering.merge(self.model, data, self.free, worth)
        self.squares = data.times(self.variance)
        self._adopt(model, kept)

    def step(self) -> float:
        """Move, and return the most χ² that any one unknown expects to gain."""
        model = self.model
        data = self.squares.times(1 / self.variance)
        step, pull = _bounded_step(model, self.free, data, *self._bounds())
        turned_back = step * self._last < -_TURNED_BACK * self._last**2
        shorter = np.maximum(_SHORTER * abs(step), _SHORTEST * self._stride)
        longer = np.minimum(_LONGER * self._stride, self._longest_strides())
        self._stride = np.where(turned_back, shorter, longer)
        self._last = step

        self.model = model.at(model.vector + step)
        beds = self.model.beds
        beds[:, RI] = np.where(model.invaded, beds[:, RI], beds[:, RT])
        beds[:, ANISOTROPY] = beds[:, ANISOTROPY].clip(0)
        for unknown, is_free in ((TOP, self.free.boundaries), (ANISOTROPY, self.free.anisotropy)):
            if not is_free:
                beds[:, unknown] = model.beds[:, unknown]
        moved = self.model.vector - model.vector
        self.squares = Quadratic(self.squares.curvature, self.squares.pull - self.squares.curvature @ moved)
        return float((step * pull).max())

    def limits(self) -> tuple[Model, Model]:
        """The least and the greatest of every unknown."""
        (rm,) = self.logs.borehole.means(np.empty(0))[1]
        resistivity = np.log(rm * np.array(_RESISTIVITY_LIMITS))
        reach = reach_of(np.array(_DI_D0_LIMITS))
        either_way = np.array([-1, 1])
        anisotropy = either_way * np.log(_GREATEST_ANISOTROPY)
        of_bed = np.column_stack([resistivity, resistivity, reach, anisotropy, either_way * np.inf])
        mud = np.log(MUD_FACTORS)
        shift = either_way * LONGEST_SHIFT
        gain = either_way * np.log(_GREATEST_GAIN)

        def limit(end: int) -> Model:
            curves = len(self.logs.sondes)
            shared = shared_unknowns(mud[end], reach[end], shift[end], gain[end], curves)
            return Model(np.tile(of_bed[end], (len(self.model.beds), 1)), shared, self.model.invaded)

        return limit(0), limit(1)

    def _bounds(self) -> tuple[Array, Array]:
        """Of the next step."""
        model = self.model
        low, high = (limit.vector - model.vector for limit in self.limits())
        if self.free.boundaries:  # the two faces of a bed share what it can spare
            spare = (np.diff(model.boundaries) - layering.thinnest_bed(self.logs)) / 2
            tops = model.columns.beds[1:, TOP]
            high[tops[:-1]] = spare
            low[tops[1:]] = -spare
        return low.clip(-self._stride, 0), high.clip(0, self._stride)

    def _longest_strides(self) -> Array:
        depth = _DEPTH_STRIDE * self.logs.resolution
        of_bed = [_RESISTIVITY_STRIDE] * 2 + [_REACH_STRIDE, _ANISOTROPY_STRIDE, depth]
        curves = len(self.logs.sondes)
        shared = shared_unknowns(_MUD_STRIDE, _REACH_STRIDE, depth, _GAIN_STRIDE, curves)
        return np.append(np.tile(of_bed, len(self.model.beds)), shared)

    def _adopt(self, model: Model, kept: Array) -> None:
        """Go on with a model that has only the `kept` beds."""
        columns = self.model.columns_of(kept)
        self.model = model
        self._last = self._last[columns]
        self._stride = np.maximum(self._stride[columns], _SHORTEST * self._longest_strides())


def _bounded_step(
    model: Model, free: Freedom, data: Quadratic, low: Array, high: Array
) -> tuple[Array, Array]:
    """The best step from `low` to `high`, nearly, and the pull that led to it.

    Each round weighs the prior anew, and holds at its bound what would overshoot.
    """
    prior = Prior(model, free)
    count = len(model.beds)
    data_curvature = Bordered.of(data.curvature, count)
    data_diagonal = data.curvature.diagonal()
    held = np.zeros(len(low), bool)
    bound = np.zeros(len(low))
    step = np.zeros(len(low))
    for done, rounding in enumerate(_ROUNDINGS):
        expected = prior.quadratic(step.clip(low, high), rounding)
        pull = data.pull + expected.pull
        stiffness = _STIFF * held * (data_diagonal + expected.curvature.diagonal())
        added = Bordered.of(expected.curvature + scipy.sparse.diags_array(stiffness), count)
        step = data_curvature.plus(added).solve(pull + stiffness * bound)

        overshot = ~held & ((step < low) | (step > high))
        pulls_inward = np.where(bound == high, step < bound, step > bound)
        released = held & pulls_inward & (done < _RELEASING_ROUNDS)
        held = held & ~released | overshot
        bound = np.where(overshot, step.clip(low, high), bound)
    return step.clip(low, high), pull
