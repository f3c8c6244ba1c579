"""The 95% interval of ln Rt, from the posterior's mixture."""

import numpy as np
import scipy

from chartgen.inversion.well.model import RT, TOP, Model
from chartgen.inversion.well.posterior import Posterior
from chartgen.support.arrays import Array

_ENDS = np.array([[0.025], [0.975]])
_HALVINGS = 16
_FARTHEST = 4.0
"""Standard deviations, within which the ends are sought."""
_NEGLIGIBLE = 0.003
_WITHIN_THE_BLUR = np.linspace(-1, 1, 7)


def bed_intervals(model: Model, found: Posterior) -> Array:
    """[2, bed]: the ends of the interval, widened if need be to hold the model's own Rt."""
    low, high = _ends(found.weights, found.rt, found.spread)
    return np.stack([np.minimum(low, model.beds[:, RT]), np.maximum(high, model.beds[:, RT])])


def blurred_intervals(model: Model, found: Posterior, depth: Array, blur: Array) -> Array:
    """The same, taking in the beds within the `blur` of each one's middle, in metres."""
    middles = model.middles
    near = model.bed_at(middles + _WITHIN_THE_BLUR[:, None] * np.interp(middles, depth, blur))
    near[len(near) // 2] = np.arange(len(middles))
    low, high = bed_intervals(model, found)
    return np.stack([low[near].min(axis=0), high[near].max(axis=0)])


def depth_intervals(model: Model, found: Posterior, depth: Array, blur: Array) -> Array:
    """The same [2, depth], taking in those within the `blur` of each ascending depth, in metres."""
    low, high = _at_depths(model, found, depth)
    rows = np.interp(depth + _WITHIN_THE_BLUR[:, None] * blur, depth, np.arange(len(depth)))
    rows = np.rint(rows).astype(int)
    return np.stack([low[rows].min(axis=0), high[rows].max(axis=0)])


def _at_depths(model: Model, found: Posterior, depth: Array) -> Array:
    """Near a boundary, a depth may lie in the bed beyond it."""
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
    weights = np.column_stack([1 - beyond, beyond])[near, :, None] * found.weights[both]
    low, high = _ends(weights, found.rt[both], found.spread[both])
    ends[0, near] = np.minimum(ends[0, near], low)
    ends[1, near] = np.maximum(ends[1, near], high)
    return ends


def _ends(weights: Array, centre: Array, spread: Array) -> Array:
    """The quantiles [2, row] of mixtures of two-piece normals [row, ...], by bisection."""
    shape = len(centre), np.prod(centre.shape[1:])
    weights, centre = weights.reshape(shape), centre.reshape(shape)
    below, above = (spread[..., side].reshape(shape) for side in range(2))
    low = np.tile((centre - _FARTHEST * below).min(axis=1), (2, 1))
    high = np.tile((centre + _FARTHEST * above).max(axis=1), (2, 1))
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        apart = middle[..., None] - centre
        shares = scipy.special.ndtr(apart / np.where(apart < 0, below, above))
        is_short = (weights * shares).sum(axis=-1) < _ENDS
        low, high = np.where(is_short, middle, low), np.where(is_short, high, middle)
    return (low + high) / 2
