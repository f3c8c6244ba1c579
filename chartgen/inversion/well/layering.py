"""Finding the beds: too many boundaries at first, and then only those that the logs need."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import scipy

from chartgen.inversion.well.indicators import Indicators
from chartgen.inversion.well.likelihood.logs import Logs
from chartgen.inversion.well.model import PER_BED, ROCK, RT, TOP, Model
from chartgen.inversion.well.prior.of_beds import PriorOfBeds
from chartgen.inversion.well.quadratic import Bordered, Factored, Quadratic
from chartgen.support.arrays import Array, filled, kept_apart, running_median

# In units of the logs' resolution.
_THINNEST = 1 / 3
_THICKEST_AT_FIRST = 3.0
_EDGE_SEARCH_STEP = 1 / 5
_JUST_BEYOND = 2.0

_FEWEST_DEPTHS = 4
"""In the thickest of the first beds."""
_GAP = 4
"""A log is broken where this many of the thickest beds have no depth."""
_SMOOTHING = 0.7
"""Of the curves' steepness, in search steps."""
_INDICATOR_BLUR = 0.15
"""In metres."""
_BEYOND_THE_ENDS = 1.6 ** np.arange(1, 12)
"""Boundaries past an end of the log, in thickest beds."""
_SLIVER = 1.2
"""In thinnest beds."""
_ROUNDS = (0.3, 0.6, 1, 1, 1)
"""The share of its Occam penalty that a boundary must gain, in each round of merging."""
_LEAST_PENALTY = 0.1
_TIE_BREAK = 1e-9
_LEAST_WEIGHT = 1e-6


def thinnest_bed(logs: Logs) -> float:
    return max(_THINNEST * logs.resolution, logs.step / 2)


def first_boundaries(logs: Logs, indicators: Indicators) -> Array:
    """Where the curves step together, and enough more to leave no bed thick."""
    thickest = max(_THICKEST_AT_FIRST * logs.resolution, _FEWEST_DEPTHS * logs.step)
    breaks = np.flatnonzero(np.diff(logs.depth) > _GAP * thickest) + 1
    shown = indicators.curves()
    found = []
    for rows in np.split(np.arange(len(logs.depth)), breaks):
        top, bottom = logs.depth[rows[[0, -1]]]
        edges = np.hstack([top - thickest / 2, _steepest(logs, rows, shown), bottom + thickest / 2])
        found.append(_subdivided(edges, thickest))
        # The electrodes reach beyond the log's ends, so there are beds there too.
        beyond = thickest * _BEYOND_THE_ENDS
        found.append(top - beyond[beyond < -logs.offsets.min()])
        found.append(bottom + beyond[beyond < logs.offsets.max()])
    return _spaced(np.sort(np.concatenate(found)), thinnest_bed(logs))


def _steepest(logs: Logs, rows: Array, indicators: list[Array]) -> Array:
    """A lateral jumps as its record point crosses a boundary, and a normal is steepest there."""
    depth = logs.depth[rows]
    step = max(logs.step, _EDGE_SEARCH_STEP * logs.resolution)
    even = np.arange(depth[0], depth[-1] + 2 * step, step)
    rise = np.zeros(len(even) - 1)
    for sonde, values in zip(logs.sondes, logs.ln_ra[rows].T, strict=True):
        if (known := np.isfinite(values)).any():
            despiked = running_median(values[known], 3)
            sharpness = np.sqrt(logs.resolution / max(sonde.spacing, logs.resolution))
            rise += sharpness * np.diff(np.interp(even, depth[known], despiked))
    steepness = abs(scipy.ndimage.gaussian_filter1d(rise, _SMOOTHING))
    for curve in indicators:
        change = np.diff(np.interp(even, depth, filled(curve)[rows]))
        steepness += abs(scipy.ndimage.gaussian_filter1d(change, _INDICATOR_BLUR / step))
    peaks, _ = scipy.signal.find_peaks(
        steepness, prominence=np.median(steepness) / 2, distance=max(logs.resolution / step, 2)
    )
    return even[peaks] + step / 2


def _subdivided(edges: Array, thickest: float) -> Array:
    parts = np.ceil(np.diff(edges) / thickest).astype(int)
    parts_above = np.append(0, np.cumsum(parts))
    return np.interp(np.arange(parts_above[-1] + 1), parts_above, edges)


def _spaced(boundaries: Array, thinnest: float) -> Array:
    """The boundaries, pushed apart where a bed would be too thin."""
    pushed_down = kept_apart(boundaries, thinnest)
    pushed_up = -kept_apart(-boundaries[::-1], thinnest)[::-1]
    return (pushed_down + pushed_up) / 2


def between(boundaries: Array, model: Model, depth: Array) -> Model:
    """Beds with these boundaries held, each with the model's commonest rock at its `depth`s."""
    former = model.beds_amid(boundaries)
    pairs = np.searchsorted(boundaries, depth, "right"), model.bed_at(depth)
    overlap = scipy.sparse.csr_array((np.ones(len(depth)), pairs), (len(former), len(model.beds)))
    held = model.only(np.where(overlap.sum(axis=1), overlap.argmax(axis=1), former))
    held.beds[1:, TOP] = boundaries
    held.is_pinned[:] = True
    return held


def without_slivers(model: Model, thinnest: float) -> tuple[Model, Array]:
    """Close each bed that has shrunk to nothing but a step on the way between its neighbours.

    Returns the model, and the former index of each bed.
    """
    into = np.diff(model.beds[:, RT], prepend=np.nan)
    out_of = np.diff(model.beds[:, RT], append=np.nan)
    sliver = (model.thickness < _SLIVER * thinnest) & (into * out_of > 0)
    sliver &= ~(model.is_pinned | np.append(model.is_pinned[1:], False))
    sliver[1:] &= ~sliver[:-1]
    at = np.flatnonzero(sliver)
    beds = model.beds.copy()
    beds[at + 1, TOP] -= model.thickness[at] * into[at] / (into[at] + out_of[at])
    return replace(model, beds=beds).only(~sliver), np.flatnonzero(~sliver)


def with_open_ends(model: Model, logs: Logs) -> tuple[Model, slice]:
    """The model with other rock free to begin just beyond each end, and where its old beds are."""
    top, bottom = logs.depth[[0, -1]] + _JUST_BEYOND * logs.resolution * np.array([-1, 1])
    above = int(not (model.boundaries < logs.depth[0]).any())
    below = int(not (model.boundaries > logs.depth[-1]).any())
    former = np.arange(-above, len(model.beds) + below).clip(0, len(model.beds) - 1)
    opened = model.only(former)
    for bed, depth in [(1, top)] * above + [(-1, bottom)] * below:
        opened.beds[bed, TOP], opened.is_pinned[bed] = depth, True
    return opened, slice(above, above + len(model.beds))


def merge(
    model: Model, data: Quadratic, prior: Callable[[Model], PriorOfBeds], strictness: float
) -> tuple[Model, Quadratic, Array]:
    """Remove, weakest first, the boundaries that are more likely absent than there.

    This works on the quadratic misfit alone. It returns the model, its misfit, and the former
    index of each bed that still has its top.
    """
    kept = np.arange(len(model.beds))
    merit = None
    for share in _ROUNDS:
        if len(model.beds) == 1:
            break
        if merit is None:
            merit = _merits(prior(model), data)
        weakest_around = scipy.ndimage.minimum_filter1d(merit, 3, mode="nearest")
        weak = (merit < share * strictness) & (merit == weakest_around)
        if weak.any():
            starts = np.append(True, ~weak)
            model, data = _joined(model, data, starts)
            kept = kept[starts]
            merit = None
    return model, data, kept


def _merits(prior: PriorOfBeds, data: Quadratic) -> Array:
    """What each boundary takes off χ², over its penalty. Above 1, Bayes's factor favours it.

    The penalty is Occam's: how much the logs have narrowed the step of the rock across it.
    """
    model = prior.model
    expected = prior.near()
    total = Factored(Bordered.of(data, len(model.beds)).plus(expected))
    steps = np.diff((model.beds + total.step())[:, ROCK], axis=0)[..., None]
    of_upper, of_lower = np.split(np.eye(2 * PER_BED), 2)
    difference = (of_lower - of_upper)[ROCK]

    def variance(misfit: Factored) -> Array:
        return difference @ misfit.pair_covariances()[:-1] @ difference.T

    after = variance(total)
    before = variance(Factored(Bordered.of(expected, len(model.beds))))
    gain = (steps.mT @ np.linalg.solve(after, steps)).ravel()
    narrowing = np.linalg.slogdet(before)[1] - np.linalg.slogdet(after)[1]
    penalty = np.maximum(narrowing - 2 * np.log(prior.beliefs.boundary_odds), _LEAST_PENALTY)
    merit = gain / penalty + _TIE_BREAK * (np.arange(len(gain)) % 3)
    return np.where(model.is_pinned[1:], np.inf, merit)


def _joined(model: Model, data: Quadratic, starts: Array) -> tuple[Model, Quadratic]:
    """Each bed that `starts` nothing becomes a part of the bed above."""
    first = np.flatnonzero(starts)
    weight = data.curvature.diagonal()[model.columns.beds] + _LEAST_WEIGHT
    beds = np.add.reduceat(model.beds * weight, first) / np.add.reduceat(weight, first)
    beds[:, TOP] = model.beds[first, TOP]
    share = weight[:, [RT]]
    kinds = np.add.reduceat(model.kinds * share, first) / np.add.reduceat(share, first)
    joined = replace(model.only(first), beds=beds, kinds=kinds)

    # Each old unknown follows one new one, but for the tops that are gone.
    followed = joined.columns_of(np.cumsum(starts) - 1)
    follows = np.ones(len(followed))
    follows[model.columns.beds[~starts, TOP]] = 0
    new_to_old = scipy.sparse.csr_array((follows, (np.arange(len(followed)), followed)))
    moved = (joined.vector[followed] - model.vector) * follows
    gradient = new_to_old.T @ data.after(moved).gradient
    return joined, Quadratic(new_to_old.T @ data.curvature @ new_to_old, gradient)
