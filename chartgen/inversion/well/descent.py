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
from chartgen.inversion.well.prior import (
    NEARLY_ISOTROPIC,
    SHARP,
    SIMPLE,
    WILD_GAIN,
    Prior,
    learnt_from,
)
from chartgen.inversion.well.quadratic import Bordered, Quadratic
from chartgen.inversion.well.stuck import stuck_readings
from chartgen.support.arrays import Array

LONGEST_SHIFT = 3.0
_GREATEST_GAIN = 200.0
_GREATEST_ANISOTROPY = 8.0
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
_DISTRUST = 10.0
"""Errors that last are the model's own, and residuals show only what the beds did not absorb."""
_MOST_VARIANCE = 0.012
"""Of the readings over one resolution. Unbounded, a poor fit would excuse itself, and stay poor."""
_STEPS_ON_A_SKETCH = 3
"""What the sketch lacks is measured anew after this many."""
_STEPS_BEFORE_LEARNING = 3
_TRUSTED_SPREAD = 0.02
_FEWEST_TO_OUTVOTE = 3
_STANDS_OUT = 3.0


class Descent:
    """A model on its way down."""

    def __init__(self, logs: Logs, model: Model, free: Freedom, is_trusting: bool) -> None:
        self.logs = logs
        self.model = model
        self.free = free
        self.noise = Noise.unknown(len(logs.sondes))
        self.is_trusting = is_trusting
        """Whether it takes beds to explain the logs, and so follows the logs closely."""
        self.spreads = NEARLY_ISOTROPIC if is_trusting else SIMPLE
        self._stuck = np.zeros(logs.ln_ra.shape, bool)
        self._steps = 0
        self._stride = self._longest_strides()
        self._last = np.zeros(len(model.vector))
        self.read_every(logs.step)

    def read_every(self, spacing: float) -> None:
        """Go on with the depths that are about this far apart."""
        logs = self.logs
        self._rows = logs.rows(spacing)
        row_spacing = logs.step * len(logs.depth) / len(self._rows)
        self._rows_a_resolution = max(logs.resolution / row_spacing, 1)
        self._lack: Array | None = None
        self._lack_age = 0

    def linearise(self) -> None:
        """Find `squares`, the sum of the squared residuals near the model, and learn from it."""
        is_fresh = self._lack_age % _STEPS_ON_A_SKETCH > 0
        lack = self._lack if is_fresh else None
        linear = self.logs.linearised(self.model, self._rows, self.noise, self._stuck, lack)
        self._lack = linear.lack
        self._lack_age += 1
        self.squares = linear.squares
        self.noise = Noise.of(linear.residuals, self._rows_a_resolution)
        self._residuals = linear.residuals
        if self._steps >= _STEPS_BEFORE_LEARNING:
            self.spreads = learnt_from(self.model, self.doubt)
            self._stuck = stuck_readings(self.logs.ln_ra, self._rows, self._residuals, self.noise)

    @property
    def doubt(self) -> float:
        return 0.0 if self.is_trusting else self.noise.doubt

    @property
    def variance(self) -> float:
        """What the fit takes for a reading's."""
        noise = self.noise
        if self.is_trusting:
            return min(noise.spread, _TRUSTED_SPREAD) ** 2
        distrust = 1 + _DISTRUST * noise.lasting
        variance = noise.spread**2 * noise.run * distrust
        return min(variance, _MOST_VARIANCE * self._rows_a_resolution)

    def loosen(self) -> None:
        """Let the next step be as long as any."""
        self._stride = self._longest_strides()

    def misfit(self) -> float:
        """The mean size of the residuals."""
        return float(np.nanmean(abs(self._residuals)))

    def worst_stretch(self, length: float) -> tuple[float, float]:
        """The top and the bottom of the stretch of this length that is fitted worst."""
        depth = self.logs.depth[self._rows]
        usual = np.ma.median(np.ma.masked_invalid(abs(self._residuals)), axis=1).filled(0)
        total = np.append(0, np.cumsum(usual))
        ends = np.searchsorted(depth, depth + length, "right")
        top = depth[np.argmax(total[ends] - total[:-1])]
        return top, top + length

    def close_slivers(self) -> None:
        self._adopt(*layering.without_slivers(self.model, layering.thinnest_bed(self.logs)))

    def merge(self, worth: float) -> None:
        data = self.squares.times(1 / self.variance)
        model, data, kept = layering.merge(self.model, data, self.free, self.spreads, worth)
        self.squares = data.times(self.variance)
        self._adopt(model, kept)

    def step(self) -> None:
        model = self.model
        data = self.squares.times(1 / self.variance)
        prior = Prior(model, self.free, self.spreads)
        step = _bounded_step(len(model.beds), prior, data, *self._bounds())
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
        curvature, pull = self.squares
        self.squares = Quadratic(curvature, pull - curvature @ moved)
        self._steps += 1
        if self.free.gains and self._steps >= _STEPS_BEFORE_LEARNING:
            self._catch_wild_gains()

    def _catch_wild_gains(self) -> None:
        """The loss takes a curve that is far off scale for outliers, so no step would mend it."""
        residuals = np.ma.masked_invalid(self._residuals)
        if residuals.shape[1] < _FEWEST_TO_OUTVOTE:
            return
        offset = np.ma.median(residuals, axis=0).filled(0)
        scatter = np.ma.median(abs(residuals - offset), axis=0).filled(np.inf)
        stands_out = abs(offset) > _STANDS_OUT * np.maximum(scatter, np.median(abs(offset)))
        gains = self.model.ln_gains
        is_wild = stands_out & (abs(gains) < WILD_GAIN) & (abs(gains + offset) > WILD_GAIN)
        gains += is_wild * offset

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
            shared = shared_unknowns(mud[end], shift[end], gain[end], curves)
            return Model(
                np.tile(of_bed[end], (len(self.model.beds), 1)), shared, self.model.invaded
            )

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
        shared = shared_unknowns(_MUD_STRIDE, depth, _GAIN_STRIDE, curves)
        return np.append(np.tile(of_bed, len(self.model.beds)), shared)

    def _adopt(self, model: Model, kept: Array) -> None:
        """Go on with a model that has only the `kept` beds."""
        columns = self.model.columns_of(kept)
        self.model = model
        self._last = self._last[columns]
        self._stride = np.maximum(self._stride[columns], _SHORTEST * self._longest_strides())


def _bounded_step(count: int, prior: Prior, data: Quadratic, low: Array, high: Array) -> Array:
    """The best step of `count` beds from `low` to `high`, nearly.

    Each round weighs the prior anew, and holds at its bound what would overshoot.
    """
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
    return step.clip(low, high)
