"""What is believed of Rt once the logs are seen: in each bed, a Gaussian for each kind of rock."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import scipy

from chartgen.inversion.well import beliefs
from chartgen.inversion.well.descent import Descent, weigh_kinds
from chartgen.inversion.well.kinds import IS_SAND
from chartgen.inversion.well.knowledge import HELD, Known
from chartgen.inversion.well.model import (
    HOLE,
    MUD,
    PER_BED,
    REACH,
    RI,
    ROCK,
    RT,
    TOP,
    Freedom,
    Model,
)
from chartgen.inversion.well.quadratic import Bordered
from chartgen.support.arrays import Array

_NODES = np.sqrt(3) * np.array([-1, 0, 1])
_NODE_WEIGHTS = np.array([1, 4, 1]) / 6
"""Gauss and Hermite's, over the reach."""
_DEEPEST = np.log(15)
"""Of di/d0. Deeper invasion hides Rt no further."""
_ENDS = (0.025, 0.975)
_HALVINGS = 20
_FARTHEST = 4.0
"""Standard deviations, within which the ends are sought."""
_NEGLIGIBLE = 0.003
_SLIGHT_INVASION = (0.06, 0.15)
"""Of the contrast, in a likely sand and in other rock."""
_DECIMALS = 3


class Posterior(NamedTuple):
    """Arrays are [bed, ...]."""

    rt: Array
    spread: Array
    """[bed, kind, node]: the mean and the spread of ln Rt, for each kind and depth of invasion."""
    spreads: Array
    """[bed, PER_BED]: of each unknown."""
    was_shale: Array
    """The probability that it is shale, by the SP and the gamma ray alone."""
    from_borehole: Array
    """[bed, 2]: the variance of ln Rt that comes from the mud, and from the hole."""


def posterior(descent: Descent) -> tuple[Model, Posterior]:
    """The model with its last probabilities of the kinds, and what lies around it."""
    if descent.logs.readings.clipped.any():  # a bound that is met says little of what lies beyond
        descent.linearise(with_bounds=False)
    model = descent.model
    prior = replace(descent.prior, reach_share=1.0).about(model)
    weighed, total, covariance = weigh_kinds(prior, Bordered.of(descent.squares, len(model.beds)))
    following = total.following()
    with_shared = following @ descent.shared_covariance  # [bed, PER_BED, shared unknown]
    through_shared = (with_shared * following).sum(axis=-1)
    own = np.diagonal(covariance, axis1=1, axis2=2)[:, :PER_BED]

    common_gain = beliefs.GAIN**2 / len(model.shifts) * descent.prior.free.gains
    is_stated = np.isfinite(prior.known.spread[:, RT])
    unseen = ~is_stated * (common_gain + beliefs.WITHIN_BED**2)
    variance = weighed.variance + (through_shared[:, RT] + unseen)[:, None]

    # A bound or a stride may have held the model short of the parabola's lowest point.
    rt = weighed.rt - total.step()[:, [RT]]

    # Invasion acts about as its diameter does, so a deeper one does more than the slope tells.
    with_reach = (
        weighed.with_reach + (with_shared[:, RT] * following[:, REACH]).sum(axis=1)[:, None]
    )
    of_reach = weighed.of_reach + through_shared[:, [REACH]]
    ln_di = np.exp(model.beds[:, REACH, None, None])
    ln_di_at_nodes = np.minimum(ln_di * np.exp(np.sqrt(of_reach)[..., None] * _NODES), _DEEPEST)
    deeper = np.expm1(ln_di_at_nodes - ln_di) / ln_di
    rt = rt[..., None] + (with_reach / of_reach)[..., None] * deeper
    variance = (variance - with_reach**2 / of_reach).clip(HELD**2)[..., None] + 0 * rt
    borehole = [MUD, HOLE]
    from_borehole = (
        with_shared[:, RT, borehole] ** 2 / descent.shared_covariance[borehole, borehole]
    )
    spreads = np.sqrt(own + through_shared)
    was_shale = prior.evidence.rocks[:, beliefs.ROCKS.index("shale")]
    found = Posterior(rt, np.sqrt(variance), spreads, was_shale, from_borehole)
    model = _as_reported(replace(model, kinds=weighed.kinds), prior.known, descent.prior.free)
    return model, found


def _as_reported(model: Model, known: Known, free: Freedom) -> Model:
    """With held values to the digit, round boundaries, and no invasion that is too slight to tell."""
    beds = model.beds.copy()
    beds[:, ROCK] = np.where(known.spread <= HELD, known.mean, beds[:, ROCK])
    beds[:, TOP] = np.where(model.is_pinned, beds[:, TOP], beds[:, TOP].round(_DECIMALS))
    slight = np.where(model.kinds @ IS_SAND > 1 / 2, *_SLIGHT_INVASION)
    is_slight = (abs(model.contrast) < slight) | free.simplest_rock
    is_slight &= np.isinf(known.spread[:, RI])
    beds[is_slight, RI] = beds[is_slight, RT]
    return replace(model, beds=beds)


def bed_intervals(model: Model, found: Posterior) -> Array:
    """[2, bed]: the ends of the 95% interval of ln Rt. It holds the model's own Rt."""
    low, high = _ends(model.kinds[..., None] * _NODE_WEIGHTS, found.rt, found.spread)
    return np.stack([np.minimum(low, model.beds[:, RT]), np.maximum(high, model.beds[:, RT])])


def depth_intervals(model: Model, found: Posterior, depth: Array) -> Array:
    """The same [2, depth]. Near a boundary, a depth may lie in the bed beyond it."""
    bed = model.bed_at(depth)
    ends = bed_intervals(model, found)[:, bed]
    faces = np.hstack([-np.inf, model.boundaries, np.inf])
    is_upper_half = depth - faces[bed] < faces[bed + 1] - depth
    face = np.where(is_upper_half, bed, bed + 1)
    other = np.where(is_upper_half, bed - 1, bed + 1).clip(0, len(model.beds) - 1)
    blur = np.append(found.spreads[:, TOP], 1)[face]
    beyond = scipy.special.ndtr(-abs(depth - faces[face]) / blur)

    near = beyond > _NEGLIGIBLE
    both = np.column_stack([bed, other])[near]
    weights = np.column_stack([1 - beyond, beyond])[near, :, None] * model.kinds[both]
    low, high = _ends(weights[..., None] * _NODE_WEIGHTS, found.rt[both], found.spread[both])
    ends[0, near] = np.minimum(ends[0, near], low)
    ends[1, near] = np.maximum(ends[1, near], high)
    return ends


def _ends(weights: Array, mean: Array, spread: Array) -> Array:
    """The quantiles [2, row] of mixtures of Gaussians [row, ...], by bisection."""
    shape = len(mean), np.prod(mean.shape[1:])
    weights, mean, spread = (values.reshape(shape) for values in (weights, mean, spread))
    low = np.tile((mean - _FARTHEST * spread).min(axis=1), (2, 1))
    high = np.tile((mean + _FARTHEST * spread).max(axis=1), (2, 1))
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        below = (weights * scipy.special.ndtr((middle[..., None] - mean) / spread)).sum(axis=-1)
        is_short = below < np.array(_ENDS)[:, None]
        low, high = np.where(is_short, middle, low), np.where(is_short, high, middle)
    return (low + high) / 2
