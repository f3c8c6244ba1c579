"""Gauss-Newton steps of a whole well.

Each unknown has its own stride, so one hard bed does not hold back the rest.
"""

from collections.abc import Callable
from dataclasses import replace
from math import comb

import numpy as np
import scipy

from chartgen.inversion.well import kinds, layering
from chartgen.inversion.well.faults import faulty_readings
from chartgen.inversion.well.knowledge import SLIGHT_INVASION, Known
from chartgen.inversion.well.likelihood import Logs, Slow
from chartgen.inversion.well.limits import bounds_of_step, longest_strides
from chartgen.inversion.well.model import RI, ROCK, RT, TOP, Freedom, Model
from chartgen.inversion.well.noise import Noise
from chartgen.inversion.well.prior import Prior, PriorOfBeds, likeliest
from chartgen.inversion.well.quadratic import Bordered, Factored, Quadratic
from chartgen.support.arrays import Array, window

_TURNED_BACK = 0.25
"""A step that undoes this share of the last one shortens the stride."""
_SHORTER = 0.6
_LONGER = 1.5
_SHORTEST = 0.25
"""The most that a stride shrinks at once."""
_ROUNDS = 5
_STIFF = 1e6
_STEPS_ON_A_SKETCH = 3
"""What the sketch lacks is measured anew after this many."""
_STEPS_BEFORE_LEARNING = 2
_STEPS_BEFORE_BLAMING = 4
_SLIGHT_IN_SAND = 0.1
_AROUND_A_FAULT = 1.6
"""Metres, over which the ragged edge of a fault says nothing of the noise."""
_SHED = 0.02
_BEYOND = 2.0
"""In units of the logs' resolution."""
_LOOSE = 0.02
"""The share of the prior of steps that stays while the shared unknowns are found."""
_INDEPENDENT_METRES = 10.0
"""For each pair of curves. A longer log only repeats its errors in the shared unknowns."""
_OF_A_LONE_CURVE = 1.0


class Descent:
    """A model on its way down."""

    def __init__(self, logs: Logs, prior: Prior, model: Model) -> None:
        self.logs = logs
        self.prior = prior
        self.model = model
        self.shared_covariance = np.zeros((len(model.shared),) * 2)
        self.steps = 0
        self.is_settled = False
        self.is_finishing = False
        """Then invasion that is too slight to report is held at none."""
        self.faulty = np.zeros(logs.ln_ra.shape, bool)
        """[depth, curve]: what is left out, because the other curves contradict it."""
        self.noise: Noise | None = None
        self.report: Callable[[], None] = lambda: None
        """Called at each step, so that a caller can stop the work."""
        self.lengthen_strides()
        self.read_every(logs.step)

    def lengthen_strides(self) -> None:
        """Forget which unknowns have turned back, since that was in another valley."""
        self._stride = longest_strides(self.logs, self.model)
        self._last = np.zeros(len(self.model.vector))

    def read_every(self, spacing: float) -> None:
        """Go on with the depths that are about this far apart."""
        logs = self.logs
        self.rows = logs.rows(spacing)
        self.spacing = logs.step * len(logs.depth) / len(self.rows)
        self._slow: Slow | None = None
        self._age = 0

    def linearise(self, with_bounds: bool = True) -> None:
        """Find `squares`, which is χ² near the model, and learn from the residuals."""
        logs, rows = self.logs, self.rows
        noise = self.noise or Noise.unknown(len(logs.sondes), self.spacing)
        ignored = self.faulty if with_bounds else self.faulty | (logs.readings.clipped != 0)
        slow = self._slow if self._age % _STEPS_ON_A_SKETCH else None
        self.squares, self.residuals, self._slow = logs.linearised(
            self.model, rows, noise, ignored[rows], slow, self.prior.free.hole_is_unknown
        )
        self._age += 1
        if self.prior.free.within:  # a part is too short to learn from
            return
        if self.steps >= _STEPS_BEFORE_BLAMING:
            nearest = np.searchsorted((rows[1:] + rows[:-1]) / 2, np.arange(len(logs.depth)))
            self.faulty = faulty_readings(self.residuals, self.spacing)[nearest]
        around = window(_AROUND_A_FAULT, self.spacing)
        is_suspect = scipy.ndimage.maximum_filter1d(self.faulty[rows], around, axis=0)
        sound = np.where(is_suspect, np.nan, self.residuals)
        self.noise = Noise.of(sound, self.spacing, self.is_settled, logs.is_induction)
        self.prior = replace(self.prior, trust=self.logs.trust_in(self.noise))
        self.squares = self.squares.times(np.median(noise.variance / self.noise.variance))

    def misfit(self) -> float:
        """The mean size of the residuals."""
        return float(np.ma.masked_invalid(abs(self.residuals[~self.faulty[self.rows]])).mean())

    def rt(self) -> Array:
        """ln Rt at the depths that are read."""
        return self.model.beds[self.model.bed_at(self.logs.depth[self.rows]), RT]

    def close_slivers(self) -> None:
        self._adopt(*layering.without_slivers(self.model, layering.thinnest_bed(self.logs)))

    def shed_slight_invasion(self) -> None:
        """A last step, for beds whose invasion a short stride has left too slight to report."""
        model = self.model
        slight = is_uninvaded(model, self.prior.about(model).known, self.prior.free)
        if (abs(model.contrast[slight]) > _SHED).any():
            self.lengthen_strides()
            self.step()

    def open_the_ends(self) -> slice:
        """Let other rock begin just beyond each end of the log. Returns where the old beds are."""
        logs, model = self.logs, self.model
        top, bottom = logs.depth[[0, -1]] + _BEYOND * logs.resolution * np.array([-1, 1])
        above = int(not (model.boundaries < logs.depth[0]).any())
        below = int(not (model.boundaries > logs.depth[-1]).any())
        former = np.arange(-above, len(model.beds) + below).clip(0, len(model.beds) - 1)
        opened = model.only(former)
        for bed, depth in [(1, top)] * above + [(-1, bottom)] * below:
            opened.beds[bed, TOP], opened.is_pinned[bed] = depth, True
        self._adopt(opened, former)
        return slice(above, above + len(model.beds))

    def merge(self, strictness: float) -> None:
        model, self.squares, kept = layering.merge(self.model, self.squares, self.prior, strictness)
        self._adopt(model, kept)

    def step(self) -> None:
        self.report()
        model = self.model
        prior = self.prior.about(model)
        data = Bordered.of(self.squares, len(model.beds))
        if self.steps >= _STEPS_BEFORE_LEARNING:
            weighed, total, _ = weigh_kinds(prior, data)
            model = replace(model, kinds=weighed.kinds)
            if self.is_finishing:
                best = replace(model, beds=model.beds + total.step())
                data = data.plus(
                    prior.of_no_invasion(is_uninvaded(best, prior.known, self.prior.free))
                )
        else:
            model = replace(model, kinds=prior.kinds_before_the_fit())
        prior = prior._replace(model=model)
        of_beds = data.plus(prior.of_rock())

        low, high = bounds_of_step(self.logs, model, self.prior.free)
        low, high = low.clip(-self._stride, 0), high.clip(0, self._stride)
        shared = model.columns.shared
        shared_step = self._shared_step(prior, of_beds).clip(low[shared], high[shared])
        step = _bounded_step(prior, of_beds, shared_step, low, high)

        turned_back = step * self._last < -_TURNED_BACK * self._last**2
        shorter = np.maximum(_SHORTER * abs(step), _SHORTEST * self._stride)
        longer = np.minimum(_LONGER * self._stride, longest_strides(self.logs, model))
        self._stride = np.where(turned_back, shorter, longer)
        self._last = step
        self.model = model.at(model.vector + step)
        self.squares = self.squares.after(step)
        self.steps += 1

    def _shared_step(self, prior: PriorOfBeds, of_beds: Bordered) -> Array:
        """By what the curves say against each other.

        The prior of the steps from bed to bed is loosened for this. Summed over a well it would
        choose the mud that makes the rock look smoothest, whatever the curves say.
        """
        model = prior.model
        if self.prior.free.within:
            return 0 * model.shared
        by_logs = Factored(of_beds.plus(prior.of_steps(model.beds).times(_LOOSE))).of_shared()
        length = len(self.logs.depth) * self.logs.step
        pairs = comb(len(set(self.logs.sondes)), 2)
        metres = pairs * _INDEPENDENT_METRES
        by_logs = by_logs.times(min(max(metres, _OF_A_LONE_CURVE) / length, 1))
        is_early = self.steps < _STEPS_BEFORE_LEARNING
        total = by_logs.plus(likeliest(self.prior.groups(model), model.shared, by_logs, is_early))
        whole_prior = replace(self.prior, trust=1.0).groups(model)
        whole = by_logs.plus(likeliest(whole_prior, model.shared, by_logs, is_early))
        self.shared_covariance = np.linalg.inv(whole.curvature)
        return np.linalg.solve(total.curvature, total.pull)

    def _adopt(self, model: Model, kept: Array) -> None:
        """Go on with a model that has only the `kept` beds."""
        columns = self.model.columns_of(kept)
        self.model = model
        self._last = self._last[columns]
        least = _SHORTEST * longest_strides(self.logs, model)
        self._stride = np.maximum(self._stride[columns], least)


def is_uninvaded(model: Model, known: Known, free: Freedom) -> Array:
    slight = np.where(model.kinds @ kinds.IS_SAND > 1 / 2, _SLIGHT_IN_SAND, SLIGHT_INVASION)
    return ((abs(model.contrast) < slight) | free.simplest_rock) & np.isinf(known.spread[:, RI])


def weigh_kinds(
    prior: PriorOfBeds, data: Bordered, of_steps: float = 1.0, credit: float = 1.0
) -> tuple[kinds.Weighed, Factored, Array]:
    """With the whole misfit, and each bed's covariance [bed, 2 × PER_BED, 2 × PER_BED].

    `of_steps` is the weight of the prior of the steps from bed to bed, and `credit` that of what
    the logs say of each bed's kind.
    """
    model = prior.model
    steps = prior.of_steps(model.beds).times(of_steps)
    total = Factored(data.plus(prior.of_rock().plus(steps)))
    covariance = total.pair_covariances()
    best = model.beds + total.step()
    return prior.weighed(best[:, ROCK], covariance[:, ROCK, ROCK], credit), total, covariance


def _bounded_step(
    prior: PriorOfBeds, of_beds: Bordered, shared_step: Array, low: Array, high: Array
) -> Array:
    """The best step from `low` to `high`, nearly.

    Each round weighs the steps from bed to bed anew, and holds at its bound what would overshoot.
    """
    model = prior.model
    diagonal = np.append(of_beds.band[0], 0 * shared_step)
    held = low == high
    bound = np.zeros(len(low))
    step = np.zeros(len(low))
    for done in range(_ROUNDS):
        stiffness = _STIFF * held * diagonal
        holding = Quadratic(scipy.sparse.diags_array(stiffness), stiffness * bound)
        steps = prior.of_steps(model.at(model.vector + step.clip(low, high)).beds)
        step = np.append(Factored(of_beds.plus(steps.plus(holding))).step(shared_step), shared_step)

        overshot = ~held & ((step < low) | (step > high))
        pulls_inward = np.where(bound == high, step < bound, step > bound)
        released = held & pulls_inward & (low < high) & (done < _ROUNDS - 2)
        held = held & ~released | overshot
        bound = np.where(overshot, step.clip(low, high), bound)
    step = step.clip(low, high)
    step[model.columns.beds[model.is_pinned, TOP]] = 0
    return step
