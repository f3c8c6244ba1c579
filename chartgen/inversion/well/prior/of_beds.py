"""The prior of one model's beds, with their rocks as they stand."""

from functools import cached_property

import numpy as np
import scipy

from chartgen.inversion.well.knowledge import HELD
from chartgen.inversion.well.model import (
    KINDS,
    MUD,
    OF_ROCK,
    OF_THE_WELL,
    REACH,
    RI,
    ROCK,
    RT,
    TIGHT,
    TOP,
    Model,
)
from chartgen.inversion.well.prior import kinds, terms
from chartgen.inversion.well.prior.chain import UNLIKELY, along_the_well, normalised
from chartgen.inversion.well.prior.rocks import Levels, Rocks
from chartgen.inversion.well.prior.terms import Term
from chartgen.inversion.well.quadratic import Quadratic
from chartgen.support.arrays import Array

_TOP_SPREAD = 0.5
"""In metres. It keeps a boundary that the logs do not see near where it is."""
_NO_INVASION = 0.006
_UNFITTED = 0.3
"""The spread of ln Rt about a reading that is corrected for the hole alone."""


class PriorOfBeds:
    def __init__(self, rocks: Rocks, credit: float, level_credit: float) -> None:
        """`credit` is the weight of what the logs say of invasion.

        `level_credit` is that of what they say of an extreme Rt, which a lasting error can mimic.
        """
        self.credit = credit
        self.level_credit = level_credit
        self.rocks = rocks
        self.model = rocks.model
        self.beliefs = rocks.beliefs
        self.known = rocks.known
        self._every_bed = np.arange(len(self.model.beds))

    @cached_property
    def terms(self) -> list[Term]:
        return [*self._of_invasion, self._of_level, self.of_steps]

    @cached_property
    def _of_invasion(self) -> list[Term]:
        return [self._of_traits(), self._of_stated(), self._of_deep_invasion(), self._of_filtrate()]

    def near(self, of_steps: float = 1.0, of_level: float = 1.0) -> Quadratic:
        """At the model, with these weights on two of the terms."""
        level = self._of_level._replace(weight=self._of_level.weight * of_level)
        weighted = [*self._of_invasion, level, self.of_steps._replace(weight=of_steps)]
        return terms.near(weighted, self.model)

    @cached_property
    def expected(self) -> kinds.Expected:
        return kinds.expected(self.rocks)

    @cached_property
    def blend(self) -> kinds.Blend:
        return kinds.blended(self.model, self.expected, self.credit)

    def conditional(self, rock: Array, of_rock: Array, credit: float) -> kinds.Conditional:
        """From the posterior's mean [bed, 4] and covariance [bed, 4, 4], under this prior."""
        return kinds.conditional(self.model, self.expected, self.blend, rock, of_rock, credit)

    def unfitted_levels(self) -> Levels:
        """The model's own, whatever the kind."""
        rt, ri = (np.tile(self.model.beds[:, [unknown]], len(KINDS)) for unknown in (RT, RI))
        return Levels(rt, ri, np.full(rt.shape, _UNFITTED**2))

    def kinds_before_the_fit(self) -> Array:
        """The probabilities [bed, kind], by the indicators and by how resistive each bed is."""
        return normalised(self.rocks.weights(self.unfitted_levels()))

    def kinds_after(self, found: kinds.Conditional) -> Array:
        """The same, with what the logs say of the traits, and with each bed's neighbours."""
        before = normalised(self.rocks.weights(found.levels))
        by_logs = scipy.special.softmax(found.ln_evidence, axis=1) + UNLIKELY
        return along_the_well(before, self.rocks.of_one_unit, by_logs)

    def of_any_kind(self, model: Model) -> Array:
        """[bed]: −ln p of other values in the same beds, whatever their kinds."""
        count = self.rocks.beds_in_unit
        traits = model.beds[:, ROCK] @ kinds.TRAITS.T
        spread = self.expected.spread / np.sqrt(count)[:, None, None]
        residuals = (traits[:, None] - self.expected.mean(model)) / spread
        ln_density = -(residuals**2 / 2 + np.log(spread)).sum(axis=-1)
        weights = self.rocks.weights(Levels(model.beds[:, [RT]], model.beds[:, [RI]], np.zeros(1)))
        of_kinds = -scipy.special.logsumexp(ln_density, axis=1, b=weights) / count
        return of_kinds + self.of_steps.values(model) + self._of_deep_invasion().values(model)

    def _of_traits(self) -> Term:
        blend = self.blend
        beds, shared = self.model.columns
        whiten = np.linalg.inv(np.linalg.cholesky(blend.covariance))
        of_rock = np.broadcast_to(kinds.TRAITS, (len(beds), *kinds.TRAITS.shape))
        slopes = whiten @ np.concatenate([of_rock, -blend.slopes], axis=2)
        columns = np.hstack([beds[:, ROCK], np.tile(shared[:OF_THE_WELL], (len(beds), 1))])
        wanted = np.einsum("bst,bt->bs", whiten, blend.constant)
        return Term.of(self.model, self._every_bed, columns, slopes, wanted)

    def _of_stated(self) -> Term:
        """The Rt and Ri that the user knows, and the tops."""
        mean, spread = self.model.beds.copy(), np.full(self.model.beds.shape, np.inf)
        spread[:, TOP] = np.where(self.model.is_pinned, HELD, _TOP_SPREAD)
        for unknown in (RT, RI):
            mean[:, unknown] = self.known.mean[:, unknown]
            spread[:, unknown] = self.known.spread[:, unknown]
        return Term.of_unknowns(self.model, mean, spread)

    @cached_property
    def level(self) -> tuple[Array, Array]:
        """[bed]: the mean and the spread of ln Rt, over the kinds."""
        mean, spread = self.rocks.rt_of_kinds(self.rocks.usual_rt)
        middle = (self.model.kinds * mean).sum(axis=1)
        variance = self.model.kinds * (spread**2 + (mean - middle[:, None]) ** 2)
        return middle, np.sqrt(variance.sum(axis=1))

    @cached_property
    def _of_level(self) -> Term:
        """A sonde says little of a resistive bed's Rt, and a small error can buy an absurd one."""
        term = self._of_one_unknown(RT, *self.level)
        weight = 1 / (self.rocks.beds_in_unit * self.level_credit)
        return term._replace(tails=self.beliefs.level_tails, weight=weight)

    def _of_deep_invasion(self) -> Term:
        deep, spread = self.beliefs.deep_reach
        is_stated = np.isfinite(self.known.spread[:, REACH])
        term = self._of_one_unknown(REACH, deep, np.where(is_stated, np.inf, spread))
        return term._replace(is_one_sided=True)

    def _of_filtrate(self) -> Term:
        """A sand is more resistive than the mud whose filtrate fills it."""
        model, (least, spread) = self.model, self.beliefs.least_flushed
        beds, shared = model.columns
        of_mud = np.append(shared[MUD], model.parts_of(shared).mud_steps)
        columns = np.column_stack([beds[:, RI], np.tile(of_mud, (len(beds), 1))])
        ones = np.ones(len(beds))
        slopes = np.column_stack([-ones, ones, model.below_mud_changes])[:, None] / spread
        as_stated = np.log(self.rocks.hole.rm / model.mud_factors_of_beds)
        term = Term.of(model, self._every_bed, columns, slopes, -(as_stated + least) / spread)
        is_sand = (2 * model.p_sand - 1).clip(0) * self.rocks.evidence.is_logged
        weight = is_sand / self.rocks.beds_in_unit
        return term._replace(tails=self.beliefs.level_tails, weight=weight, is_one_sided=True)

    def _of_one_unknown(self, unknown: int, mean: Array | float, spread: Array) -> Term:
        means, spreads = np.zeros(self.model.beds.shape), np.full(self.model.beds.shape, np.inf)
        means[:, unknown], spreads[:, unknown] = mean, spread
        return Term.of_unknowns(self.model, means, spreads)

    def of_no_invasion(self, is_uninvaded: Array) -> Term:
        """Holds Ri at Rt in these beds."""
        beds = np.flatnonzero(is_uninvaded)
        columns = self.model.columns.beds[beds][:, [RT, RI]]
        slopes = np.broadcast_to(np.array([-1, 1]) / _NO_INVASION, (len(beds), 1, 2))
        return Term.of(self.model, beds, columns, slopes, np.zeros(len(beds)))

    @cached_property
    def of_steps(self) -> Term:
        """From bed to bed. Where the rock changes, they are larger and go the usual way."""
        beliefs, model = self.beliefs, self.model
        level = np.eye(TOP)[RT] + beliefs.ri_in_level * kinds.TRAITS[kinds.CONTRAST_TRAIT]
        stepping = np.vstack([level, kinds.TRAITS])  # takes a bed's rock to what `steps` are of

        of_rock = abs(np.diff(model.kinds @ OF_ROCK, axis=0)).sum(axis=1) / 2
        change = np.tile(np.maximum(of_rock, self.rocks.evidence.change)[:, None], len(stepping))
        # A step in resistivity is a sign of other rock too, and so frees the traits.
        in_resistivity = abs(np.diff(model.beds[:, [RT, RI]], axis=0)).max(axis=1)
        by_resistivity = -np.expm1(-((in_resistivity / beliefs.no_change) ** 2))
        change[:, 1:] = np.maximum(change[:, 1:], by_resistivity[:, None])
        within, between = np.array(beliefs.steps).T
        spread = within + between * change
        p_tight = (model.kinds @ OF_ROCK)[:, TIGHT]
        in_tight_rock = np.minimum(p_tight[1:], p_tight[:-1])
        spread[:, 0] += in_tight_rock * self.rocks.of_setting(lambda one: one.tight_step)[1:]

        slopes = np.hstack([-stepping, stepping]) / spread[..., None]
        of_beds = model.columns.beds[:, ROCK]
        columns = np.hstack([of_beds[:-1], of_beds[1:]])
        traits = self.blend.mean(model)
        usual_level = self.level[0] + beliefs.ri_in_level * traits[:, kinds.CONTRAST_TRAIT]
        usual = np.diff(np.column_stack([usual_level, traits]), axis=0) * of_rock[:, None]
        usual *= self.level_credit  # a change of rock that rests on poor logs draws no step
        term = Term.of(model, self._every_bed[1:], columns, slopes, usual / spread)
        return term._replace(tails=beliefs.step_tails)
