"""The kinds of rock: what each expects of a bed, and how likely each is once the logs are seen.

A kind expects three traits: the contrast ln(Ri/Rt), the reach and ln λ. The solver's steps need
one Gaussian for each bed, and get the one with the mean and the covariance of the mixture. To weigh
the kinds, that Gaussian is taken out of the bed's posterior and each kind's is put in.
"""

from itertools import accumulate
from typing import NamedTuple

import numpy as np

from chartgen.inversion.well import beliefs
from chartgen.inversion.well.indicators import Evidence
from chartgen.inversion.well.knowledge import HELD, Known
from chartgen.inversion.well.model import (
    ANISOTROPY,
    OF_THE_WELL,
    REACH,
    RI,
    RT,
    SAND_ANISOTROPY,
    SHALE_ANISOTROPY,
    SP_OFFSET,
    SP_SLOPE,
    USUAL_CONTRAST,
    USUAL_REACH,
    Model,
)
from chartgen.support.arrays import Array

CONTRAST_TRAIT, REACH_TRAIT, ANISOTROPY_TRAIT = range(3)
TRAITS = np.zeros((3, 4))
"""Takes a bed's rock to its traits."""
TRAITS[CONTRAST_TRAIT, [RI, RT]] = 1, -1
TRAITS[REACH_TRAIT, REACH] = TRAITS[ANISOTROPY_TRAIT, ANISOTROPY] = 1

ROCK_OF_KIND = np.array([beliefs.ROCKS.index(kind.rock) for kind in beliefs.KINDS])
OF_ROCK = np.eye(len(beliefs.ROCKS))[ROCK_OF_KIND]
"""Takes the probabilities of the kinds to those of the rocks."""
IS_SAND = np.array([kind.rock == "sand" for kind in beliefs.KINDS])
IS_SHALE = np.array([kind.rock == "shale" for kind in beliefs.KINDS])
_SHARES = np.array([kind.share for kind in beliefs.KINDS])
_UNLIKELY = 1e-12


class Expected(NamedTuple):
    """Traits have the mean `constant + slopes @ shared`, with the unknowns `OF_THE_WELL`."""

    constant: Array
    """[bed, kind, trait]."""
    slopes: Array
    """[bed, kind, trait, shared unknown]."""
    spread: Array
    """[bed, kind, trait]."""

    def mean(self, model: Model) -> Array:
        return self.constant + self.slopes @ model.shared[:OF_THE_WELL]


class Blend(NamedTuple):
    """The same for the mixture, without the axis of kinds."""

    constant: Array
    slopes: Array
    covariance: Array
    """[bed, trait, trait]."""


class Weighed(NamedTuple):
    """Arrays are [bed, kind]."""

    kinds: Array
    """The probabilities."""
    rt: Array
    variance: Array
    """The mean and the variance of ln Rt, if the bed is of that kind."""
    with_reach: Array
    of_reach: Array
    """Its covariance with the reach, and the variance of that."""


def expected(model: Model, evidence: Evidence, known: Known, trust: float) -> Expected:
    shape = (len(model.beds), len(beliefs.KINDS), len(TRAITS))
    constant, spread = np.zeros(shape), np.zeros(shape)
    slopes = np.zeros((*shape, OF_THE_WELL))

    has_sp = np.isfinite(evidence.leaning)[:, None]
    offset, own_spread = np.array([kind.contrast for kind in beliefs.KINDS]).T
    constant[..., CONTRAST_TRAIT] = offset
    slopes[..., CONTRAST_TRAIT, USUAL_CONTRAST] = IS_SAND & ~has_sp
    slopes[..., CONTRAST_TRAIT, SP_OFFSET] = IS_SAND & has_sp
    slopes[..., CONTRAST_TRAIT, SP_SLOPE] = IS_SAND * np.nan_to_num(evidence.leaning)[:, None]
    spread[..., CONTRAST_TRAIT] = np.hypot(own_spread, beliefs.WITHOUT_SP * (IS_SAND & ~has_sp))

    # Logs that no model explains must not be explained by invasion.
    spread[..., CONTRAST_TRAIT] *= np.sqrt(trust)
    constant[..., CONTRAST_TRAIT] *= np.sqrt(trust)
    slopes[..., CONTRAST_TRAIT, :] *= np.sqrt(trust)
    slopes[..., REACH_TRAIT, USUAL_REACH] = 1
    spread[..., REACH_TRAIT] = trust * beliefs.REACH_SPREAD

    clay = np.where(IS_SHALE, 1, np.minimum(evidence.clay, beliefs.CLEAN.mean)[:, None])
    slopes[..., ANISOTROPY_TRAIT, SHALE_ANISOTROPY] = clay
    slopes[..., ANISOTROPY_TRAIT, SAND_ANISOTROPY] = 1 - clay
    usual = slopes[..., ANISOTROPY_TRAIT, :] @ model.shared[:OF_THE_WELL]
    spread[..., ANISOTROPY_TRAIT] = beliefs.ANISOTROPY_SPREAD + beliefs.ANISOTROPY_VARIES * usual
    spread[..., ANISOTROPY_TRAIT] += IS_SHALE * beliefs.DISTRUSTED_ANISOTROPY * (1 - trust)

    # The beds of one unit step little from each other, so together they bear its prior once.
    spread *= np.sqrt(beds_in_unit(model, evidence))[:, None, None]

    for trait, unknown in ((REACH_TRAIT, REACH), (ANISOTROPY_TRAIT, ANISOTROPY)):
        beds = np.isfinite(known.spread[:, unknown])
        constant[beds, :, trait] = known.mean[beds, unknown, None]
        spread[beds, :, trait] = np.maximum(known.spread[beds, unknown, None], HELD)
        slopes[beds, :, trait] = 0
    return Expected(constant, slopes, spread)


def blended(model: Model, of_kinds: Expected) -> Blend:
    weight = model.kinds
    mean = of_kinds.mean(model)
    apart = mean - np.einsum("bk,bkt->bt", weight, mean)[:, None]
    covariance = np.einsum("bk,bks,bkt->bst", weight, apart, apart)
    covariance += np.einsum("bk,bkt->bt", weight, of_kinds.spread**2)[..., None] * np.eye(3)
    constant = np.einsum("bk,bkt->bt", weight, of_kinds.constant)
    return Blend(constant, np.einsum("bk,bkts->bts", weight, of_kinds.slopes), covariance)


def before_the_fit(model: Model, evidence: Evidence, known: Known, rm: Array) -> Array:
    """The probabilities [bed, kind] by the SP, the gamma ray and how resistive each bed is."""
    shale, sand, tight = evidence.rocks.T
    over_the_mud = model.beds[:, RI] - np.log(rm)
    as_sand = sand * _student(over_the_mud, *beliefs.OVER_THE_MUD["sand"])
    as_tight = tight * _student(over_the_mud, *beliefs.OVER_THE_MUD["tight"])
    thickness = np.minimum(model.thickness, 2 * beliefs.UNIT_THICKNESS)
    as_tight /= 1 + thickness / beliefs.TIGHT_THICKNESS
    clean = (1 - shale[:, None]) * _normalised(np.column_stack([as_sand, as_tight]))
    rocks = np.column_stack([shale, clean])

    excess = model.beds[:, [RT, RI]].max(axis=1) - evidence.background
    by_level = _student(excess[:, None], *np.array([kind.excess for kind in beliefs.KINDS]).T)
    return _normalised(rocks[:, ROCK_OF_KIND] * _SHARES * by_level * known.allowed)


def doubted(chances: Array, evidence: Evidence, known: Known) -> Array:
    """The probabilities [bed, kind], given that the fit may have settled on the wrong rock."""
    by_indicators = _normalised(evidence.rocks[:, ROCK_OF_KIND] * _SHARES * known.allowed)
    return (1 - beliefs.WRONG_ROCK) * chances + beliefs.WRONG_ROCK * by_indicators


def _student(value: Array, mean: Array | float, spread: Array | float) -> Array:
    """A density with long tails, but for a constant factor."""
    tails = beliefs.EXCESS_TAILS
    return (1 + ((value - mean) / spread) ** 2 / tails) ** (-(tails + 1) / 2) / spread


def weighed(
    model: Model,
    evidence: Evidence,
    of_kinds: Expected,
    before: Array,
    credit: float,
    rock: Array,
    of_rock: Array,
) -> Weighed:
    """`rock` [bed, 4] and `of_rock` [bed, 4, 4] are the posterior's mean and covariance.

    `credit` is the weight of what the logs say of the traits.
    """
    blend = blended(model, of_kinds)
    traits = rock @ TRAITS.T
    to_posterior = np.linalg.inv(TRAITS @ of_rock @ TRAITS.T)
    to_blend = np.linalg.inv(blend.covariance)

    # Traits are counted from the posterior's mean. This is what the logs alone say of them.
    blend_mean = blend.constant + blend.slopes @ model.shared[:OF_THE_WELL]
    logs_pull = -credit * np.einsum("bst,bt->bs", to_blend, blend_mean - traits)
    logs_curvature = credit * _not_negative(to_posterior - to_blend)

    mean = of_kinds.mean(model) - traits[:, None]
    stiffness = of_kinds.spread**-2
    covariance = np.linalg.inv(logs_curvature[:, None] + stiffness[..., None] * np.eye(3))
    pull = logs_pull[:, None] + stiffness * mean
    best = np.einsum("bkst,bkt->bks", covariance, pull)
    fit = (pull * best - stiffness * mean**2).sum(axis=-1)
    room = np.linalg.slogdet(covariance)[1] + np.log(stiffness).sum(axis=-1)
    ln_evidence = (fit + room) / 2
    by_logs = np.exp(ln_evidence - ln_evidence.max(axis=1, keepdims=True)) + _UNLIKELY

    # Rt follows the traits, by its regression on them.
    with_traits = of_rock[:, RT] @ TRAITS.T
    follows = np.einsum("bst,bt->bs", to_posterior, with_traits)
    alone = (of_rock[:, RT, RT] - (follows * with_traits).sum(axis=1)).clip(0)
    return Weighed(
        kinds=_along_the_well(model, evidence, before, by_logs),
        rt=rock[:, RT, None] + np.einsum("bs,bks->bk", follows, best),
        variance=alone[:, None] + np.einsum("bs,bkst,bt->bk", follows, covariance, follows),
        with_reach=np.einsum("bs,bks->bk", follows, covariance[..., REACH_TRAIT]),
        of_reach=covariance[..., REACH_TRAIT, REACH_TRAIT],
    )


def _of_one_unit(model: Model, evidence: Evidence) -> Array:
    """[bed − 1]: the probability that a bed and the next are parts of one body of rock."""
    thickness = np.minimum(model.thickness, beliefs.UNIT_THICKNESS)
    apart = (thickness[1:] + thickness[:-1]) / 2
    step = np.diff(model.beds[:, RT]) / beliefs.NO_CHANGE
    return np.exp(-apart / beliefs.UNIT_THICKNESS - step**2) * (1 - evidence.change.clip(0, 1))


def beds_in_unit(model: Model, evidence: Evidence) -> Array:
    """[bed]: how many are expected in each bed's unit, itself included."""
    same = _of_one_unit(model, evidence)

    def beyond(links: Array) -> Array:
        return np.fromiter(accumulate(links, lambda n, link: link * (n + 1), initial=0.0), float)

    return 1 + beyond(same) + beyond(same[::-1])[::-1]


def _along_the_well(model: Model, evidence: Evidence, before: Array, by_logs: Array) -> Array:
    """A Markov chain: a bed is of the kind above it, or else is drawn anew from its `before`."""
    same = _of_one_unit(model, evidence)
    stays = same[:, None] * np.minimum(before[1:] / np.maximum(before[:-1], _UNLIKELY), 1)
    drawn = _normalised(before[1:] - stays * before[:-1] + _UNLIKELY * before[1:])

    from_above, from_below = before.copy(), np.ones_like(before)
    for bed in range(1, len(before)):
        above = from_above[bed - 1] * by_logs[bed - 1]
        above /= above.sum()
        kept = above * stays[bed - 1]
        from_above[bed] = kept + (1 - kept.sum()) * drawn[bed - 1]
    for bed in reversed(range(len(before) - 1)):
        below = from_below[bed + 1] * by_logs[bed + 1]
        below /= below.sum()
        from_below[bed] = stays[bed] * below + (1 - stays[bed]) * (drawn[bed] @ below)
    return _normalised(from_above * by_logs * from_below)


def _normalised(weights: Array) -> Array:
    return weights / weights.sum(axis=-1, keepdims=True)


def _not_negative(matrices: Array) -> Array:
    """Symmetric matrices, with any eigenvalue that rounding has made negative at zero."""
    values, vectors = np.linalg.eigh(matrices)
    return (vectors * values.clip(0)[:, None]) @ vectors.mT
