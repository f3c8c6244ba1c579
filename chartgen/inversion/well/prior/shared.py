"""The prior of the unknowns that all beds share.

Some have more than one account: the mud is about as stated or it is not, the curves' gains are
close or one is wild. Between solves, each group takes the account that the logs favour.
"""

from itertools import product
from typing import NamedTuple

import numpy as np
import scipy

from chartgen.inversion.confidence import Z_95
from chartgen.inversion.well.beliefs import Chance
from chartgen.inversion.well.knowledge import HELD
from chartgen.inversion.well.model import (
    HOLE,
    MUD,
    RI,
    SAND_ANISOTROPY,
    SHALE_ANISOTROPY,
    SP_OFFSET,
    SP_SLOPE,
    USUAL_CONTRAST,
    USUAL_REACH,
    Freedom,
    Model,
)
from chartgen.inversion.well.prior.rocks import Rocks
from chartgen.inversion.well.prior.terms import Term
from chartgen.inversion.well.quadratic import Quadratic
from chartgen.inversion.well.settings import Normal
from chartgen.support.arrays import Array

_FEWEST_TO_OUTVOTE = 3
_COMMON_GAIN = 0.001
"""A gain that all curves share is the same as a change of every resistivity, and is held."""
_PASSES = 2
_WITHIN_A_VALLEY = 0.5
"""The spread of a step of the mud, once it is found."""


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


class SharedPrior(NamedTuple):
    """One account of them all. Its residuals are `slopes @ shared − wanted`."""

    slopes: Array
    wanted: Array

    @classmethod
    def of(cls, model: Model, mean: Array, spread: Array) -> "SharedPrior":
        common = np.zeros(len(mean))
        stiffness = model.parts_of(spread).gains ** -2
        model.parts_of(common).gains[:] = stiffness / stiffness.sum() / _COMMON_GAIN
        return cls(np.vstack([np.diag(1 / spread), common]), np.append(mean / spread, 0))

    def value(self, shared: Array) -> float:
        return float(np.sum((self.slopes @ shared - self.wanted) ** 2) / 2)

    def near(self, shared: Array) -> Quadratic:
        residuals = self.slopes @ shared - self.wanted
        return Quadratic(self.slopes.T @ self.slopes, self.slopes.T @ residuals)

    def as_term(self, model: Model, weight: float) -> Term:
        of_beds = scipy.sparse.csr_array((len(self.wanted), model.beds.size))
        slopes = scipy.sparse.hstack([of_beds, scipy.sparse.csr_array(self.slopes)], format="csr")
        return Term(slopes, self.wanted, np.zeros(len(self.wanted), int), weight=weight)


def spread_of(ends: tuple[float, float]) -> float:
    """Of the logarithm, from a 95% range."""
    return float(np.log(max(ends) / min(ends)) / (2 * Z_95))


def groups(rocks: Rocks, free: Freedom, credit: float = 1.0) -> list[Group]:
    beliefs, model = rocks.beliefs, rocks.model
    usual = {
        SHALE_ANISOTROPY: Normal(0.0, beliefs.shale_anisotropy),
        SAND_ANISOTROPY: Normal(0.0, beliefs.sand_anisotropy),
        USUAL_REACH: Normal(0.0, beliefs.usual_reach * credit),
        USUAL_CONTRAST: Normal(0.0, beliefs.usual_contrast * np.sqrt(credit)),
        SP_OFFSET: Normal(0.0, beliefs.sp_offset),
        HOLE: Normal(0.0, spread_of(beliefs.unknown_hole) if free.hole_is_unknown else HELD),
    }
    steps = model.parts_of(np.arange(len(model.shared))).mud_steps
    usual |= {
        n: Normal(step, _WITHIN_A_VALLEY) for n, step in zip(steps, model.sought_steps, strict=True)
    }
    singles = {column: [(1.0, normal)] for column, normal in usual.items()}
    fullest = np.log(10) * rocks.indicators.amplitude / beliefs.millivolts_a_decade
    chance, spread = beliefs.unscaled_sp
    singles[SP_SLOPE] = [*beliefs.sp_slopes, (chance, Normal(0.0, spread / fullest))]
    singles[MUD] = _muds(rocks, free)
    of_well = [
        Group(np.array([column]), [Case(p, *np.array(normal)[:, None]) for p, normal in cases])
        for column, cases in singles.items()
    ]
    return of_well + _of_curves(rocks, free)


def _muds(rocks: Rocks, free: Freedom) -> list[tuple[float, Normal]]:
    beliefs, model = rocks.beliefs, rocks.model
    if not free.mud_is_unknown:
        spreads = beliefs.stated_mud if free.mud else (Chance(1.0, HELD),)
        return [(chance, Normal(0.0, spread)) for chance, spread in spreads]

    # The filtrate fills the sands beside the hole, so their Ri tells the mud roughly.
    flushed, of_flushed = rocks.of_setting(lambda setting: setting.flushed).T
    thickness = np.minimum(model.thickness, beliefs.unit_thickness)
    metres = model.p_sand**2 * thickness * rocks.evidence.is_logged + HELD
    factors = model.beds[:, RI] - flushed - np.log(rocks.hole.rm) + model.shared[MUD]
    factor = np.percentile(factors, 50, weights=metres, method="inverted_cdf")
    by_sands = np.tanh(metres.sum() / beliefs.unit_thickness) / of_flushed.max() ** 2
    by_sands *= free.sees_ri
    stiffness = by_sands + spread_of(beliefs.unknown_mud) ** -2
    return [(1.0, Normal(by_sands * factor / stiffness, stiffness**-0.5))]


def _of_curves(rocks: Rocks, free: Freedom) -> list[Group]:
    beliefs, model = rocks.beliefs, rocks.model
    _, shifts, gains, _ = model.parts_of(np.arange(len(model.shared)))
    zero = np.zeros(len(gains))

    def of_all(chance: Chance) -> Case:
        return Case(chance.probability, zero, zero + chance.spread)

    def cases(usual: float, wild: Chance, is_free: bool) -> list[Case]:
        if not is_free:
            return [of_all(Chance(1.0, HELD))]
        one_wild = np.where(np.eye(len(zero)), wild.spread, usual)
        return [
            of_all(Chance(1.0, usual)),
            *(Case(wild.probability, zero, row) for row in one_wild),
        ]

    of_shifts = cases(beliefs.shift, beliefs.wild_shift, free.shifts)
    if free.shifts:
        of_shifts.append(of_all(beliefs.loose_shifts))
    of_gains = cases(beliefs.gain, beliefs.wild_gain, free.gains)
    if len(zero) < _FEWEST_TO_OUTVOTE:
        trusted = free.trusted_curves
        blamed = [case for n, case in enumerate(of_gains[1:]) if trusted and n not in trusted]
        of_gains = [of_gains[0], *blamed]
    elif free.gains:
        of_gains.append(of_all(beliefs.exact_gains))
    return [Group(shifts, of_shifts), Group(gains, of_gains)]


def likeliest(model: Model, accounts: list[Group], by_logs: Quadratic | None) -> SharedPrior:
    """With the case of each group that the logs favour, or else with the usual ones.

    `by_logs` is what they say of the shared unknowns alone.
    """
    shared = model.shared
    mean, spread = np.zeros(len(shared)), np.ones(len(shared))

    def adopt(columns: Array, case: Case) -> SharedPrior:
        mean[columns], spread[columns] = case.mean, case.spread
        return SharedPrior.of(model, mean, spread)

    for columns, cases in accounts:
        prior = adopt(columns, cases[0])
    if by_logs is None:
        return prior
    for _, (columns, cases) in product(range(_PASSES), accounts):
        if len(cases) > 1:
            evidence = [ln_evidence(adopt(columns, case), shared, by_logs) for case in cases]
            best = np.argmax(np.log([case.probability for case in cases]) + evidence)
            prior = adopt(columns, cases[best])
    return prior


def ln_evidence(prior: SharedPrior, shared: Array, by_logs: Quadratic) -> float:
    """Of the logs under this account, but for a constant."""
    own = prior.near(shared)
    total = own.plus(by_logs)
    fit = total.gradient @ np.linalg.solve(total.curvature, total.gradient) / 2
    room = np.linalg.slogdet(own.curvature)[1] - np.linalg.slogdet(total.curvature)[1]
    return float(fit - prior.value(shared) + room / 2)
