"""What is believed of Rt once the logs are seen: in each bed, a Gaussian for each kind of rock."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import scipy

from chartgen.inversion.confidence import Z_95
from chartgen.inversion.well import beliefs, kinds
from chartgen.inversion.well.descent import Descent, is_uninvaded, weigh_kinds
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
_NODE_WEIGHTS = np.outer([1, 4, 1], [1, 4, 1]).ravel() / 36
"""Gauss and Hermite's, over the reach and the mud."""
_LEAST_LEFT = 0.1
"""Of the rock's conductivity."""
_DEEPEST = np.exp(beliefs.DEEP_REACH.mean + 2 * beliefs.DEEP_REACH.spread)
"""Of ln(di/d0). The interval leaves out invasion that is very rare."""
_ENDS = (0.025, 0.975)
_HALVINGS = 16
_FARTHEST = 4.0
"""Standard deviations, within which the ends are sought."""
_NEGLIGIBLE = 0.003
_DECIMALS = 3
"""Of a boundary that is reported, in metres."""


class Posterior(NamedTuple):
    """Arrays are [bed, ...]."""

    rt: Array
    spread: Array
    """[bed, kind, node]: the mean and the spread of ln Rt, for each kind, reach and mud."""
    spreads: Array
    """[bed, PER_BED]: of each unknown."""
    was_shale: Array
    """The probability that it is shale, by the SP and the gamma ray alone."""
    from_borehole: Array
    """[bed, 2]: the variance of ln Rt that comes from the mud, and from the hole."""


def posterior(descent: Descent) -> tuple[Model, Posterior]:
    """The model with its last probabilities of the kinds, and what lies around it."""
    before = descent.model
    own = slice(None) if descent.prior.free.within else descent.open_the_ends()
    if len(descent.model.beds) > len(before.beds) or descent.logs.readings.clipped.any():
        descent.linearise(with_bounds=False)  # a bound that is met says little of what lies beyond
    model, found = _around(descent)
    model = replace(model.only(own), is_pinned=before.is_pinned)
    model.beds[0, TOP] = before.beds[0, TOP]
    return model, Posterior(*(values[own] for values in found))


def _around(descent: Descent) -> tuple[Model, Posterior]:
    model, free, of_shared = descent.model, descent.prior.free, descent.shared_covariance
    prior = replace(descent.prior, trust=1.0).about(model)
    data = Bordered.of(descent.squares, len(model.beds))
    weighed, total, covariance = weigh_kinds(prior, data, _weight_of_steps(), _credit(descent))
    following = total.following()
    with_shared = following @ of_shared  # [bed, PER_BED, shared unknown]
    through_shared = with_shared @ following.mT  # [bed, PER_BED, PER_BED]
    borehole = [MUD, HOLE]
    from_borehole = with_shared[:, RT, borehole] ** 2 / of_shared[borehole, borehole]

    common_gain = beliefs.GAIN**2 / len(model.shifts) * free.gains
    is_stated = np.isfinite(prior.known.spread[:, RT])
    coarseness = max(descent.logs.resolution / beliefs.FINE_RESOLUTION, 1)
    unseen = ~is_stated * (common_gain + (coarseness * beliefs.WITHIN_BED) ** 2)
    variance = weighed.variance + (through_shared[:, RT, RT] + unseen)[:, None]
    # A bound or a stride may have held the model short of the parabola's lowest point.
    rt = weighed.rt - total.step()[:, [RT]]

    # Two unknowns do not act in a straight line, and so are followed to nodes.
    with_reach = weighed.with_reach + through_shared[:, RT, [REACH]]
    of_reach = weighed.of_reach + through_shared[:, REACH, [REACH]]
    by_reach = _by_reach(model.beds[:, [REACH]], with_reach / of_reach, np.sqrt(of_reach))
    variance -= with_reach**2 / of_reach
    by_mud = np.zeros((len(rt), len(_NODES)))
    if free.mud_is_unknown and descent.logs.is_induction.any():
        of_mud = of_shared[MUD, MUD]
        by_mud = _by_mud(with_shared[:, RT, MUD] / of_mud, np.sqrt(of_mud))
        variance -= from_borehole[:, [MUD]]
    at_nodes = rt[..., None, None] + by_reach[..., None] + by_mud[:, None, None]

    own = covariance[:, :PER_BED, :PER_BED] + through_shared
    found = Posterior(
        rt=at_nodes.reshape(*rt.shape, -1),
        spread=np.sqrt(variance.clip(HELD**2))[..., None],
        spreads=np.sqrt(np.diagonal(own, axis1=1, axis2=2)),
        was_shale=prior.evidence.rocks[:, beliefs.ROCKS.index("shale")],
        from_borehole=from_borehole,
    )
    chances = kinds.doubted(weighed.kinds, prior.evidence, prior.known)
    return replace(_as_reported(model, prior.known, free), kinds=chances), found


def _weight_of_steps() -> float:
    """Student's steps reach as far, at 95%, as Gaussian ones with this share of their curvature."""
    tails = beliefs.STEP_TAILS
    student_95 = scipy.special.stdtrit(tails, max(_ENDS))
    return float((Z_95 / student_95) ** 2 * tails / (tails + 1))


def _credit(descent: Descent) -> float:
    lone, few, full = beliefs.CREDIT[len(descent.prior.indicators.curves())]
    sondes = len(set(descent.logs.sondes))
    return lone if sondes == 1 else few if sondes < beliefs.FULL_SUITE else full


def _by_reach(reach: Array, slope: Array, spread: Array) -> Array:
    """The change of ln Rt at each node. Invasion acts about as its diameter does."""
    ln_di = np.exp(reach)[..., None]
    at_nodes = np.minimum(ln_di * np.exp(spread[..., None] * _NODES), np.maximum(_DEEPEST, ln_di))
    return slope[..., None] * np.expm1(at_nodes - ln_di) / ln_di


def _by_mud(slope: Array, spread: float) -> Array:
    """The same. To an induction log the mud adds its conductivity."""
    conductivity = 1 + slope[:, None] * np.expm1(-spread * _NODES)
    return -np.log(conductivity.clip(_LEAST_LEFT))


def _as_reported(model: Model, known: Known, free: Freedom) -> Model:
    """With held values exact, round boundaries, and no invasion that is too slight to tell."""
    beds = model.beds.copy()
    beds[:, ROCK] = np.where(known.spread <= HELD, known.mean, beds[:, ROCK])
    beds[:, TOP] = np.where(model.is_pinned, beds[:, TOP], beds[:, TOP].round(_DECIMALS))
    uninvaded = is_uninvaded(model, known, free)
    beds[uninvaded, RI] = beds[uninvaded, RT]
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
    weights, mean, spread = (v.reshape(shape) for v in np.broadcast_arrays(weights, mean, spread))
    low = np.tile((mean - _FARTHEST * spread).min(axis=1), (2, 1))
    high = np.tile((mean + _FARTHEST * spread).max(axis=1), (2, 1))
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        below = (weights * scipy.special.ndtr((middle[..., None] - mean) / spread)).sum(axis=-1)
        is_short = below < np.array(_ENDS)[:, None]
        low, high = np.where(is_short, middle, low), np.where(is_short, high, middle)
    return (low + high) / 2
