"""What is expected of a well before its resistivity logs are seen, in units of χ².

`beliefs` has the numbers. Each part is given as the parabola that touches it at a model.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple

import numpy as np
import scipy

from chartgen.inversion.confidence import Z_95
from chartgen.inversion.well import beliefs, kinds
from chartgen.inversion.well.borehole import Borehole
from chartgen.inversion.well.indicators import Evidence, Indicators
from chartgen.inversion.well.knowledge import HELD, Known, Stated, known_of
from chartgen.inversion.well.model import (
    HOLE,
    MUD,
    OF_THE_WELL,
    REACH,
    RI,
    ROCK,
    RT,
    SAND_ANISOTROPY,
    SHALE_ANISOTROPY,
    SP_OFFSET,
    SP_SLOPE,
    TOP,
    USUAL_CONTRAST,
    USUAL_REACH,
    Freedom,
    Model,
    shifts_and_gains,
)
from chartgen.inversion.well.quadratic import Quadratic
from chartgen.support.arrays import Array

_RT_DRIFT = 10.0
_TOP_DRIFT = 0.5
"""These keep a step finite where the logs say nothing."""
_MOST_POROUS = 20
"""A percentile of the sands' Ri."""
_NO_INVASION = 0.003
_FEWEST_TO_OUTVOTE = 3
_LEVEL = np.eye(TOP)[RT] + beliefs.RI_IN_LEVEL * kinds.TRAITS[kinds.CONTRAST_TRAIT]
_STEPPING = np.vstack([_LEVEL, kinds.TRAITS])
"""Takes a bed's rock to the quantities of `beliefs.STEPS`."""


class Case(NamedTuple):
    """One account of some of the shared unknowns."""

    probability: float
    mean: Array
    spread: Array


class Group(NamedTuple):
    columns: Array
    """Among the shared unknowns."""
    cases: list[Case]
    """The first is the usual one."""


def spread_of(ends: tuple[float, float]) -> float:
    """Of the logarithm, from a 95% range."""
    return float(np.log(max(ends) / min(ends)) / (2 * Z_95))


@dataclass(frozen=True)
class Prior:
    indicators: Indicators
    borehole: Borehole
    free: Freedom
    statements: Sequence[Stated] = ()
    trust: float = 1.0
    """The share of the reach's spreads that the logs may use.

    Deep invasion can mimic almost any lasting error of a long sonde, at the cost of Rt. So the fit
    believes it only as far as the residuals are mere noise. The interval allows for all of it.
    """

    def about(self, model: Model) -> "PriorOfBeds":
        hole, rm = self.borehole.means(model.boundaries)
        known = known_of(model, self.statements, hole * model.hole_factor)
        return PriorOfBeds(
            model,
            self.indicators.of_beds(model.boundaries),
            known,
            self.trust,
            rm * model.mud_factor,
        )

    def before_invasion_shows(self) -> "Prior":
        """Without an Ri that holds only in the beds which turn out to be invaded."""
        kept = [one if one.rock else one._replace(ri=None) for one in self.statements]
        return replace(self, statements=kept)

    def groups(self, model: Model) -> list[Group]:
        """The prior of the shared unknowns."""
        reach, reach_spread = beliefs.USUAL_REACH
        usual = {
            SHALE_ANISOTROPY: beliefs.SHALE_ANISOTROPY,
            SAND_ANISOTROPY: beliefs.SAND_ANISOTROPY,
            USUAL_REACH: beliefs.Normal(reach, self.trust * reach_spread),
            USUAL_CONTRAST: beliefs.USUAL_CONTRAST,
            SP_OFFSET: beliefs.SP_OFFSET,
        }
        if self.free.simplest_rock:
            for column in (SHALE_ANISOTROPY, SAND_ANISOTROPY, USUAL_CONTRAST):
                usual[column] = beliefs.Normal(0.0, float(np.hypot(*usual[column])))
        hole = spread_of(beliefs.UNKNOWN_HOLE) if self.free.hole_is_unknown else HELD
        singles = {column: [(1.0, normal)] for column, normal in usual.items()}
        singles[SP_SLOPE] = list(beliefs.SP_SLOPES)
        singles[HOLE] = [(1.0, beliefs.Normal(0.0, hole))]
        singles[MUD] = self._muds(model)
        groups = [
            Group(np.array([column]), [Case(p, *np.array(normal)[:, None]) for p, normal in cases])
            for column, cases in singles.items()
        ]
        return groups + self._of_curves(model)

    def _muds(self, model: Model) -> list[tuple[float, beliefs.Normal]]:
        if not self.free.mud_is_unknown:
            spreads = beliefs.STATED_MUD if self.free.mud else ((1.0, HELD),)
            return [(chance, beliefs.Normal(0.0, spread)) for chance, spread in spreads]
        # The filtrate fills the sands beside the hole, so their Ri tells the mud roughly.
        is_logged = np.isin(np.arange(len(model.beds)), model.bed_at(self.indicators.depth))
        sand = model.kinds[:, kinds.IS_SAND].sum(axis=1) ** 2 * is_logged
        metres = sand * np.minimum(model.thickness, beliefs.UNIT_THICKNESS)
        _, rm = self.borehole.means(model.boundaries)
        over_the_mud = model.beds[:, RI] - np.log(rm)
        flushed = np.percentile(
            over_the_mud, _MOST_POROUS, weights=metres + HELD, method="inverted_cdf"
        )
        by_sands = np.tanh(metres.sum() / beliefs.UNIT_THICKNESS) / beliefs.FLUSHED_SAND.spread**2
        by_sands *= len(self.free.trusted_curves) < len(model.shifts)  # an induction log sees no Ri
        stiffness = by_sands + spread_of(beliefs.UNKNOWN_MUD) ** -2
        mean = by_sands * (flushed - beliefs.FLUSHED_SAND.mean) / stiffness
        return [(1.0, beliefs.Normal(mean, stiffness**-0.5))]

    def _of_curves(self, model: Model) -> list[Group]:
        shifts, gains = shifts_and_gains(np.arange(len(model.shared)))
        zero = np.zeros(len(gains))

        def cases(usual: float, wild: tuple[float, float], is_free: bool) -> list[Case]:
            if not is_free:
                return [Case(1.0, zero, zero + HELD)]
            chance, spread = wild
            one_wild = np.where(np.eye(len(zero)), spread, usual)
            return [Case(1.0, zero, zero + usual), *(Case(chance, zero, row) for row in one_wild)]

        of_shifts = cases(beliefs.SHIFT, beliefs.WILD_SHIFT, self.free.shifts)
        if self.free.shifts:
            chance, spread = beliefs.LOOSE_SHIFTS
            of_shifts.append(Case(chance, zero, zero + spread))
        of_gains = cases(beliefs.GAIN, beliefs.WILD_GAIN, self.free.gains)
        if len(zero) < _FEWEST_TO_OUTVOTE:
            trusted = self.free.trusted_curves
            blamed = [case for n, case in enumerate(of_gains[1:]) if trusted and n not in trusted]
            of_gains = [of_gains[0], *blamed]
        elif self.free.gains:
            chance, spread = beliefs.EXACT_GAINS
            of_gains.append(Case(chance, zero, zero + spread))
        return [Group(shifts, of_shifts), Group(gains, of_gains)]


class PriorOfBeds(NamedTuple):
    model: Model
    evidence: Evidence
    known: Known
    trust: float
    rm: Array

    def expected(self) -> kinds.Expected:
        return kinds.expected(self.model, self.evidence, self.known, self.trust)

    def kinds_before_the_fit(self) -> Array:
        return kinds.before_the_fit(self.model, self.evidence, self.known, self.rm)

    def weighed(self, rock: Array, of_rock: Array, credit: float) -> kinds.Weighed:
        """The kinds, by the posterior's mean [bed, 4] and covariance [bed, 4, 4]."""
        before = self.kinds_before_the_fit()
        return kinds.weighed(
            self.model, self.evidence, self.expected(), before, credit, rock, of_rock
        )

    def blend(self) -> kinds.Blend:
        return kinds.blended(self.model, self.expected())

    def of_rock(self) -> Quadratic:
        """Each bed by itself: its traits, what the user knows of it, and its top."""
        model, blend = self.model, self.blend()
        beds, shared = model.columns
        count = len(beds)
        whiten = np.linalg.inv(np.linalg.cholesky(blend.covariance))
        of_rock = np.broadcast_to(kinds.TRAITS, (count, *kinds.TRAITS.shape))
        slopes = whiten @ np.concatenate([of_rock, -blend.slopes], axis=2)
        columns = np.hstack([beds[:, ROCK], np.tile(shared[:OF_THE_WELL], (count, 1))])
        traits = _squares(model, slopes, columns, np.einsum("bst,bt->bs", whiten, blend.constant))

        mean, spread = model.beds.copy(), np.full(model.beds.shape, np.inf)
        mean[:, RT], spread[:, RT] = self._usual_rt()
        spread[:, TOP] = np.where(model.is_pinned, HELD, _TOP_DRIFT)
        deep, of_deep = beliefs.DEEP_REACH
        is_deep = (model.beds[:, REACH] > deep) & np.isinf(self.known.spread[:, REACH])
        mean[is_deep, REACH], spread[is_deep, REACH] = deep, of_deep
        for unknown in (RT, RI):
            stated = np.isfinite(self.known.spread[:, unknown])
            mean[stated, unknown] = self.known.mean[stated, unknown]
            spread[stated, unknown] = self.known.spread[stated, unknown]
        stiffness = np.append(spread**-2, 0 * shared)
        pull = stiffness * np.append(mean - model.beds, 0 * shared)
        return traits.plus(Quadratic(scipy.sparse.diags_array(stiffness), pull))

    def _usual_rt(self) -> tuple[Array, Array]:
        """The mean and the spread of ln Rt, by the beds around.

        A sonde says little of a resistive bed's Rt, so an error of the logs can buy an absurd one.
        This holds it back, as far as the logs are distrusted.
        """
        mean = self.evidence.background + beliefs.ANY_EXCESS.mean
        excess = self.model.beds[:, RT] - mean
        variance = _touching_variance(excess, beliefs.ANY_EXCESS.spread, beliefs.EXCESS_TAILS)
        stiffness = (1 - self.trust) / (variance * kinds.beds_in_unit(self.model, self.evidence))
        drift = _RT_DRIFT**-2
        pulled = self.model.beds[:, RT] - excess * stiffness / (stiffness + drift)
        return pulled, (stiffness + drift) ** -0.5

    def of_no_invasion(self, beds: Array) -> Quadratic:
        """Holds Ri at Rt in these beds."""
        columns = self.model.columns.beds[beds][:, [RT, RI]]
        slopes = np.broadcast_to(np.array([-1, 1]) / _NO_INVASION, (len(columns), 1, 2))
        return _squares(self.model, slopes, columns, np.zeros(len(columns)))

    def of_steps(self, beds: Array) -> Quadratic:
        """The steps from bed to bed. The parabolas touch where the rock is `beds`."""
        rocks = self.model.kinds @ kinds.OF_ROCK
        of_rock = abs(np.diff(rocks, axis=0)).sum(axis=1) / 2
        change = np.tile(np.maximum(of_rock, self.evidence.change)[:, None], len(_STEPPING))
        # A step in resistivity is a sign of other rock too, and so frees the traits.
        in_resistivity = abs(np.diff(self.model.beds[:, [RT, RI]], axis=0)).max(axis=1)
        by_resistivity = -np.expm1(-((in_resistivity / beliefs.NO_CHANGE) ** 2))
        change[:, 1:] = np.maximum(change[:, 1:], by_resistivity[:, None])
        within, between = np.array(beliefs.STEPS).T
        steps = np.diff(beds[:, ROCK] @ _STEPPING.T, axis=0)
        variance = _touching_variance(steps, within + between * change, beliefs.STEP_TAILS)

        slopes = np.hstack([-_STEPPING, _STEPPING]) / np.sqrt(variance)[..., None]
        of_beds = self.model.columns.beds[:, ROCK]
        return _squares(self.model, slopes, np.hstack([of_beds[:-1], of_beds[1:]]), 0 * steps)


def _touching_variance(value: Array, spread: Array | float, tails: float) -> Array:
    """Of the Gaussian that pulls at `value` as hard as Student's distribution does."""
    return (tails * spread**2 + value**2) / (tails + 1)


def _squares(model: Model, slopes: Array, columns: Array, wanted: Array) -> Quadratic:
    """Σ (slopes · unknowns − wanted)². `slopes` is [term, row, one of `columns`]."""
    terms, rows, width = slopes.shape
    starts = width * np.arange(terms * rows + 1)
    places = np.repeat(columns, rows, axis=0).ravel()
    matrix = scipy.sparse.csr_array(
        (slopes.ravel(), places, starts), (terms * rows, len(model.vector))
    )
    return Quadratic(matrix.T @ matrix, matrix.T @ (wanted.ravel() - matrix @ model.vector))


def likeliest(groups: list[Group], shared: Array, logs: Quadratic, is_early: bool) -> Quadratic:
    """The prior of the shared unknowns, with the case of each group that the logs favour.

    `logs` is what they say of those unknowns alone.
    """
    mean, stiffness = np.zeros(len(shared)), np.zeros(len(shared))

    def adopt(columns: Array, case: Case) -> Quadratic:
        mean[columns], stiffness[columns] = case.mean, case.spread**-2
        curvature = np.diag(stiffness)
        # A gain that all curves share is the same as a change of every resistivity.
        own = shifts_and_gains(stiffness)[1]
        common = np.append(np.zeros(len(shared) - len(own)), own / (own.sum() or 1))
        curvature += np.outer(common, common) / (HELD * 10) ** 2
        return Quadratic(curvature, curvature @ (mean - shared))

    def ln_posterior(columns: Array, case: Case) -> float:
        prior = adopt(columns, case)
        total = prior.plus(logs)
        fit = total.pull @ np.linalg.solve(total.curvature, total.pull)
        fit -= prior.pull @ (mean - shared)
        room = np.linalg.slogdet(prior.curvature)[1] - np.linalg.slogdet(total.curvature)[1]
        return float(np.log(case.probability) + (fit + room) / 2)

    for columns, cases in groups:
        prior = adopt(columns, cases[0])
    for _, (columns, cases) in product(range(0 if is_early else 2), groups):
        if len(cases) > 1:
            prior = adopt(columns, max(cases, key=lambda case: ln_posterior(columns, case)))
    return prior
