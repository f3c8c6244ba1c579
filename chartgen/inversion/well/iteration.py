"""The state of a well's fit, and one round of it.

A round first brings up to date what the solver holds fixed: the noise, the boundaries, the rocks
and the prior of the shared unknowns. That makes one objective, which the solver then lowers.
"""

from copy import copy
from dataclasses import replace
from math import comb

import numpy as np
import scipy

from chartgen.inversion.well import calibration, layering, solver
from chartgen.inversion.well.knowledge import is_uninvaded
from chartgen.inversion.well.likelihood.faults import faulty_readings
from chartgen.inversion.well.likelihood.logs import Logs, Sketch
from chartgen.inversion.well.likelihood.misfit import Likelihood
from chartgen.inversion.well.likelihood.noise import Noise
from chartgen.inversion.well.model import ROCK, RT, Model
from chartgen.inversion.well.objective import Objective
from chartgen.inversion.well.prior import shared
from chartgen.inversion.well.prior.of_beds import PriorOfBeds
from chartgen.inversion.well.prior.of_well import Prior
from chartgen.inversion.well.prior.terms import Term, Tilt, near
from chartgen.inversion.well.quadratic import Bordered, Factored, Quadratic
from chartgen.support.arrays import Array, window

_ROUNDS_ON_A_DEFECT = 3
"""The sketch's defect is measured anew after this many."""
_ROUNDS_BEFORE_KINDS = 2
_ROUNDS_BEFORE_FAULTS = 4
_AROUND_A_FAULT = 1.6
"""Metres, over which the ragged edge of a fault says nothing of the noise."""
_INDEPENDENT_METRES = 10.0
"""The metres of log that say something new of the shared unknowns, for each pair of curves."""
_OF_A_LONE_CURVE = 1.0
"""The same where there is no pair."""
_LOOSE_WEIGHT = 0.02
"""The weight of the steps and the levels of the beds, while the shared unknowns are found."""
_LEAST_CREDIT = 0.05


class Iteration:
    def __init__(self, logs: Logs, prior: Prior, model: Model, spacing: float) -> None:
        """The fit reads the logs at depths that are about `spacing` metres apart."""
        self.logs = logs
        self.prior = prior
        self._survey_credit = calibration.of(logs, prior.indicators).credit
        self.model = model
        self.rounds = 0
        self.refusals = 0
        """The rounds in a row in which no step lowered the objective."""
        self.is_settled = False
        """Whether the fit is near enough to its end for the residuals to measure the errors."""
        self.is_finishing = False
        """Whether invasion that is too slight to report is held at none."""
        self.keeps_noise = False
        self._has_credit = False
        self.noise = Noise.unknown(logs)
        self.faulty = np.zeros(logs.ln_ra.shape, bool)
        """[depth, curve]: what is left out, because the other curves contradict it."""
        self.shared_covariance = np.zeros((len(model.shared),) * 2)
        self.read_every(spacing)

    def trial_from(self, model: Model) -> "Iteration":
        """A copy that goes on from another model, and holds the noise and the shared unknowns."""
        trial = copy(self)
        only_beds = self.prior.free._replace(within=(-np.inf, np.inf))
        trial.prior = replace(self.prior, free=only_beds)
        trial.keeps_noise = True
        trial.model = model
        trial.widen_region()
        return trial

    def read_every(self, spacing: float) -> None:
        self.rows = self.logs.rows(spacing)
        self._sketch: Sketch | None = None
        self._defect = np.zeros(self.logs.ln_ra[self.rows].shape)
        self._defect_age = 0
        self.widen_region()

    def widen_region(self) -> None:
        """Reset the trust region, since the model or the objective has changed."""
        self.region = solver.TrustRegion.widest(self.logs, self.model)

    @property
    def sketch(self) -> Sketch:
        """The present model's readings on the coarse mesh."""
        last = self._sketch
        if last is None or not np.array_equal(last.model.vector, self.model.vector):
            last = self._sketch = Sketch(self.logs, self.model, self.rows)
        return last

    @property
    def likelihood(self) -> Likelihood:
        ignored, with_hole = self.faulty[self.rows], self.prior.free.hole_is_unknown
        return Likelihood(self.logs, self.rows, self.noise, ignored, self._defect, with_hole)

    @property
    def credit(self) -> float:
        """The weight of what the logs say of invasion: the table's, lowered for lasting errors."""
        if not self.is_settled:
            return 1.0
        return max(self.noise.credit * self._survey_credit, _LEAST_CREDIT)

    def prior_of(self, model: Model) -> PriorOfBeds:
        return self.prior.about(model, self.credit, max(self.noise.level_credit, _LEAST_CREDIT))

    def residuals(self) -> Array:
        """[row, curve]: NaN where a reading is a gap or a bound."""
        is_bound = self.logs.readings.clipped[self.rows] != 0
        return np.where(is_bound, np.nan, self.likelihood.residuals(self.sketch))

    def mean_residual(self) -> float:
        return float(np.ma.masked_invalid(abs(self.residuals()[~self.faulty[self.rows]])).mean())

    def rt(self) -> Array:
        """ln Rt at the depths that are read."""
        return self.model.beds[self.model.bed_at(self.logs.depth[self.rows]), RT]

    def advance(self, strictness: float = 0.0, held: Term | None = None) -> None:
        """One round.

        It removes each boundary whose gain in χ² is under `strictness` times its Occam penalty.
        `held` is one more term of the prior.
        """
        is_merging = strictness and self.prior.free.boundaries
        if is_merging:
            self._adopt(*layering.without_slivers(self.model, layering.thinnest_bed(self.logs)))
        self._learn_errors()
        likelihood = self.likelihood
        of_logs = likelihood.near(self.sketch)
        if is_merging:
            model, of_logs, kept = layering.merge(self.model, of_logs, self.prior_of, strictness)
            self._adopt(model, kept)
        misfit = Bordered.of(of_logs, len(self.model.beds))

        prior = self._learn_rocks(misfit) + ([held] if held else [])
        free = self.prior.free
        start = self.sketch
        objective = Objective(likelihood, prior)
        self._sketch, self.region = solver.lowered(objective, start, misfit, free, self.region)
        self.refusals = self.refusals + 1 if self._sketch is start else 0
        self.model = self.model.at(self._sketch.model.vector)
        self.rounds += 1

    def _learn_errors(self) -> None:
        """Estimate anew the sketch's defect, the faulty readings and the noise."""
        if self._defect_age % _ROUNDS_ON_A_DEFECT == 0:
            self._defect = self.sketch.defect()
        self._defect_age += 1
        if self.keeps_noise or not self.rounds:
            return
        logs, rows, spacing = self.logs, self.rows, self.logs.spacing_of(self.rows)
        residuals = self.residuals()
        if self.rounds >= _ROUNDS_BEFORE_FAULTS:
            nearest = np.searchsorted((rows[1:] + rows[:-1]) / 2, np.arange(len(logs.depth)))
            faulty = faulty_readings(self.likelihood.residuals(self.sketch), spacing)[nearest]
            # A misfit at an end alone may be the work of rock that was not logged.
            inside, along_a_curve = faulty & ~logs.reaches_beyond, np.ones((3, 1))
            self.faulty = scipy.ndimage.binary_propagation(inside, along_a_curve, faulty)
        around = window(_AROUND_A_FAULT, spacing)
        is_suspect = scipy.ndimage.maximum_filter1d(self.faulty[rows], around, axis=0)
        noise = Noise.of(logs, rows, np.where(is_suspect, np.nan, residuals), self.is_settled)
        # The credit falls only once, since a fit that is held to it has larger residuals.
        # It rises again where the errors prove to have been only what the fit had not yet done.
        least_credit = self.noise.credit if self._has_credit else 0.0
        self.noise = noise._replace(credit=max(noise.credit, least_credit))
        self._has_credit = self.is_settled

    def _learn_rocks(self, misfit: Bordered) -> list[Term | Tilt]:
        """Weigh the settings and the kinds anew. Returns the terms of the prior."""
        prior, free = self.prior_of(self.model), self.prior.free
        is_learning = self.rounds >= _ROUNDS_BEFORE_KINDS or self.is_finishing
        if is_learning:
            total = Factored(misfit.plus(prior.near()))
            best = self.model.beds + total.step()
            covariance = total.pair_covariances()[:, ROCK, ROCK]
            found = prior.conditional(best[:, ROCK], covariance, self.credit)
            p_kinds, levels = prior.kinds_after(found), found.levels
        else:
            p_kinds, levels = prior.kinds_before_the_fit(), prior.unfitted_levels()
        settings = self.model.settings if free.within else prior.rocks.likeliest_settings(levels)
        self.model = replace(self.model, kinds=p_kinds, settings=settings)

        prior = self.prior_of(self.model)
        terms: list[Term | Tilt] = list(prior.terms)
        if self.is_finishing:
            slight = is_uninvaded(replace(self.model, beds=best), prior.known, free)
            slight &= is_uninvaded(self.model, prior.known, free)
            terms.append(prior.of_no_invasion(slight))
        if not free.within:
            terms += self._terms_of_shared(prior, misfit, terms, is_learning)
        return terms

    @property
    def redundancy(self) -> float:
        """How many times the logs repeat what they say of the shared unknowns."""
        pairs = comb(len(set(self.logs.sondes)), 2)
        metres = max(pairs * _INDEPENDENT_METRES, _OF_A_LONE_CURVE)
        return max(len(self.logs.depth) * self.logs.step / metres, 1)

    def marginal_of_shared(self, prior: PriorOfBeds, misfit: Bordered) -> Quadratic:
        """The misfit of the shared unknowns, with the beds marginalised out.

        The beds' levels and steps are all but free, so only the curves' disagreement counts.
        """
        loose = prior.near(_LOOSE_WEIGHT, _LOOSE_WEIGHT)
        return Factored(misfit.plus(loose)).of_shared().times(1 / self.redundancy)

    def _terms_of_shared(
        self, prior: PriorOfBeds, misfit: Bordered, of_beds: list[Term | Tilt], is_learning: bool
    ) -> list[Term | Tilt]:
        """The prior of the shared unknowns, and a linear term that cancels a bias in them.

        The bias is the gradient that the beds' levels and steps add. Summed over a well, it would
        choose the mud that makes the rock look smoothest, whatever the curves say.
        """
        model, free = prior.model, self.prior.free
        by_logs = self.marginal_of_shared(prior, misfit)

        def likeliest(credit: float) -> shared.SharedPrior:
            accounts = shared.groups(prior.rocks, free, credit)
            return shared.likeliest(model, accounts, by_logs if is_learning else None)

        chosen = likeliest(self.credit)
        whole = chosen if self.credit == 1 else likeliest(1.0)
        self.shared_covariance = np.linalg.inv(whole.near(model.shared).plus(by_logs).curvature)

        curvature, gradient = chosen.near(model.shared).plus(by_logs)
        step = -np.linalg.solve(curvature, gradient)
        with_steps = Factored(misfit.plus(near(of_beds, model))).of_shared()
        bias = with_steps.after(step).gradient - self.redundancy * by_logs.after(step).gradient
        return [chosen.as_term(model, self.redundancy), Tilt(np.append(0 * model.beds, -bias))]

    def _adopt(self, model: Model, kept: Array) -> None:
        """Go on with a model that has only the `kept` beds."""
        self.region = self.region.only(self.model.columns_of(kept), self.logs, model)
        self.model = model
