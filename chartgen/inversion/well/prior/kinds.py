"""What each kind of rock expects of a bed, and what the logs then say for each kind.

A kind expects three traits: the contrast ln(Ri/Rt), the reach and ln λ. The solver needs one
Gaussian for each bed, and gets the one with the mean and the covariance of the mixture. To weigh
the kinds, that Gaussian is taken out of the bed's posterior and each kind's is put in, as in
expectation propagation.
"""

from typing import NamedTuple

import numpy as np

from chartgen.inversion.well.knowledge import HELD
from chartgen.inversion.well.model import (
    ANISOTROPY,
    IS_SAND,
    IS_SHALE,
    KINDS,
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
    reach_of,
)
from chartgen.inversion.well.prior.rocks import Levels, Rocks
from chartgen.support.arrays import Array

CONTRAST_TRAIT, REACH_TRAIT, ANISOTROPY_TRAIT = range(3)
TRAITS = np.zeros((3, 4))
"""Takes a bed's rock to its traits."""
TRAITS[CONTRAST_TRAIT, [RI, RT]] = 1, -1
TRAITS[REACH_TRAIT, REACH] = TRAITS[ANISOTROPY_TRAIT, ANISOTROPY] = 1
_NARROWS = np.array([1 / 2, 1, 0])
"""Each trait's spread goes as this power of the credit. Depth of invasion is the best mimic."""


_SALTIEST = 1.2
"""Of ln(Rmf/Rw) beyond a brine's. A larger SP is on another scale."""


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

    def mean(self, model: Model) -> Array:
        return self.constant + self.slopes @ model.shared[:OF_THE_WELL]


class Conditional(NamedTuple):
    """Each bed's posterior, if it is of each kind. Arrays begin [bed, kind]."""

    ln_evidence: Array
    levels: Levels
    traits: Array
    """[bed, kind, trait]: their mean."""
    of_traits: Array
    """[bed, kind, trait, trait]: their covariance."""
    follows: Array
    """[bed, trait]: the regression of ln Rt on them."""
    alone: Array
    """[bed]: the variance of ln Rt if they were known."""


def expected(rocks: Rocks) -> Expected:
    beliefs, model, evidence = rocks.beliefs, rocks.model, rocks.evidence
    shape = (len(model.beds), len(KINDS), len(TRAITS))
    constant, spread = np.zeros(shape), np.zeros(shape)
    slopes = np.zeros((*shape, OF_THE_WELL))
    usual_contrast, di_d0, anisotropy, invasion = rocks.of_setting(
        lambda setting: (setting.contrast, setting.di_d0, setting.anisotropy, setting.invasion)
    ).T[..., None]

    has_sp = np.isfinite(evidence.fullest)[:, None]
    rmf_rw = rocks.rmf_rw[:, None]
    offset, own_spread = np.array([kind.contrast for kind in beliefs.kinds]).T
    beyond_brine = (rmf_rw - beliefs.brine).clip(0, _SALTIEST)
    by_sp = beliefs.with_sp * abs(rmf_rw) + beliefs.in_brine * beyond_brine
    of_water = np.where(has_sp, by_sp, beliefs.without_sp)
    invaded = IS_SAND * invasion
    by_water = np.interp(abs(rmf_rw), *beliefs.water_conducts)
    constant[..., CONTRAST_TRAIT] = invaded * (offset + usual_contrast * ~has_sp)
    slopes[..., CONTRAST_TRAIT, USUAL_CONTRAST] = invaded * ~has_sp
    slopes[..., CONTRAST_TRAIT, SP_OFFSET] = invaded * has_sp
    slopes[..., CONTRAST_TRAIT, SP_SLOPE] = invaded * rmf_rw * by_water
    in_sand = invaded * np.hypot(own_spread, of_water)
    spread[..., CONTRAST_TRAIT] = np.where(IS_SAND, in_sand, own_spread)

    constant[..., REACH_TRAIT] = reach_of(di_d0) + beliefs.reach_in_brine * beyond_brine
    slopes[..., REACH_TRAIT, USUAL_REACH] = 1
    spread[..., REACH_TRAIT] = beliefs.reach_spread

    in_clean_rock = np.nan_to_num(evidence.gamma_index).clip(0, beliefs.clean.mean)
    clay = np.where(IS_SHALE, 1, in_clean_rock[:, None])
    constant[..., ANISOTROPY_TRAIT] = clay * np.log(anisotropy)
    slopes[..., ANISOTROPY_TRAIT, SHALE_ANISOTROPY] = clay
    slopes[..., ANISOTROPY_TRAIT, SAND_ANISOTROPY] = 1 - clay
    usual = Expected(constant, slopes, spread).mean(model)[..., ANISOTROPY_TRAIT].clip(0)
    spread[..., ANISOTROPY_TRAIT] = beliefs.anisotropy_spread + beliefs.anisotropy_varies * usual

    # The beds of one unit step little from each other, so together they bear its prior once.
    spread *= np.sqrt(rocks.beds_in_unit)[:, None, None]

    known = rocks.known
    for trait, unknown in ((REACH_TRAIT, REACH), (ANISOTROPY_TRAIT, ANISOTROPY)):
        beds = np.isfinite(known.spread[:, unknown])
        constant[beds, :, trait] = known.mean[beds, unknown, None]
        spread[beds, :, trait] = np.maximum(known.spread[beds, unknown, None], HELD)
        slopes[beds, :, trait] = 0
    return Expected(constant, slopes, spread)


def blended(model: Model, of_kinds: Expected, credit: float) -> Blend:
    """To give the logs less `credit` for invasion is to give its prior as much more weight."""
    weight = model.kinds
    mean = of_kinds.mean(model)
    apart = mean - np.einsum("bk,bkt->bt", weight, mean)[:, None]
    covariance = np.einsum("bk,bks,bkt->bst", weight, apart, apart)
    covariance += np.einsum("bk,bkt->bt", weight, of_kinds.spread**2)[..., None] * np.eye(3)
    narrowing = credit**_NARROWS
    covariance *= np.outer(narrowing, narrowing)
    constant = np.einsum("bk,bkt->bt", weight, of_kinds.constant)
    return Blend(constant, np.einsum("bk,bkts->bts", weight, of_kinds.slopes), covariance)


def conditional(
    model: Model, of_kinds: Expected, blend: Blend, rock: Array, of_rock: Array, credit: float
) -> Conditional:
    """`rock` [bed, 4] and `of_rock` [bed, 4, 4] are the posterior's mean and covariance.

    `credit` is the weight of what the logs say of the traits.
    """
    traits = rock @ TRAITS.T
    to_posterior = np.linalg.inv(TRAITS @ of_rock @ TRAITS.T)
    to_blend = np.linalg.inv(blend.covariance)

    # Traits are counted from the posterior's mean. This is what the logs alone say of them.
    logs_gradient = credit * np.einsum("bst,bt->bs", to_blend, blend.mean(model) - traits)
    logs_curvature = credit * _not_negative(to_posterior - to_blend)

    mean = of_kinds.mean(model) - traits[:, None]
    stiffness = of_kinds.spread**-2
    covariance = np.linalg.inv(logs_curvature[:, None] + stiffness[..., None] * np.eye(3))
    gradient = logs_gradient[:, None] - stiffness * mean
    best = -np.einsum("bkst,bkt->bks", covariance, gradient)
    fit = -(gradient * best + stiffness * mean**2).sum(axis=-1)
    room = np.linalg.slogdet(covariance)[1] + np.log(stiffness).sum(axis=-1)

    with_traits = of_rock[:, RT] @ TRAITS.T
    follows = np.einsum("bst,bt->bs", to_posterior, with_traits)
    alone = (of_rock[:, RT, RT] - (follows * with_traits).sum(axis=1)).clip(0)
    rt = rock[:, RT, None] + np.einsum("bs,bks->bk", follows, best)
    variance = alone[:, None] + np.einsum("bs,bkst,bt->bk", follows, covariance, follows)
    best += traits[:, None]
    levels = Levels(rt, rt + best[..., CONTRAST_TRAIT], variance)
    return Conditional((fit + room) / 2, levels, best, covariance, follows, alone)


def _not_negative(matrices: Array) -> Array:
    """Symmetric matrices, with any eigenvalue that rounding has made negative at zero."""
    values, vectors = np.linalg.eigh(matrices)
    return (vectors * values.clip(0)[:, None]) @ vectors.mT
