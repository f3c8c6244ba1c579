"""Finding the beds: too many boundaries at first, and then only those that the logs need."""

import numpy as np
import scipy

from chartgen.inversion.well.misfit import Logs
from chartgen.inversion.well.model import PER_BED, ROCK, RT, TOP, Freedom, Model
from chartgen.inversion.well.prior import Prior, Spreads
from chartgen.inversion.well.quadratic import Bordered, Quadratic, pair_covariances
from chartgen.support.arrays import Array, kept_apart, running_median

# In units of the logs' resolution.
_THINNEST = 1 / 3
_THICKEST_AT_FIRST = 3.0
_EDGE_SEARCH_STEP = 1 / 5

_FEWEST_DEPTHS = 4
"""In the thickest of the first beds."""
_GAP = 4
"""A log is broken where this many of the thickest beds have no depth."""
_SMOOTHING = 0.7
"""Of the curves' steepness, in search steps."""
_BEYOND_THE_ENDS = 1.6 ** np.arange(1, 12)
"""Boundaries past an end of the log, in thickest beds."""
_SLIVER = 1.2
"""In thinnest beds."""
_ROUNDS = (0.1, 0.2, 0.4, 0.7, 1, 1, 1)
"""The share of its worth that a boundary must show, in each round of merging."""
_TIE_BREAK = 1e-9
_LEAST_WEIGHT = 1e-6


def thinnest_bed(logs: Logs) -> float:
    return max(_THINNEST * logs.resolution, logs.step / 2)


def first_boundaries(logs: Logs) -> Array:
    """Where the curves step together, and enough more to leave no bed thick."""
    thickest = max(_THICKEST_AT_FIRST * logs.resolution, _FEWEST_DEPTHS * logs.step)
    breaks = np.flatnonzero(np.diff(logs.depth) > _GAP * thickest) + 1
    found = []
    for rows in np.split(np.arange(len(logs.depth)), breaks):
        top, bottom = logs.depth[rows[[0, -1]]]
        edges = np.hstack([top - thickest / 2, _steepest(logs, rows), bottom + thickest / 2])
        found.append(_subdivided(edges, thickest))
        # The electrodes reach beyond the log's ends, so there are beds there too.
        beyond = thickest * _BEYOND_THE_ENDS
        found.append(top - beyond[beyond < -logs.offsets.min()])
        found.append(bottom + beyond[beyond < logs.offsets.max()])
    return _spaced(np.sort(np.concatenate(found)), thinnest_bed(logs))


def _steepest(logs: Logs, rows: Array) -> Array:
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


def without_slivers(model: Model, thinnest: float) -> tuple[Model, Array]:
    """Close each bed that has shrunk to nothing but a step on the way between its neighbours.

    Returns the model, and the former index of each bed.
    """
    into = np.diff(model.beds[:, RT], prepend=np.nan)
    out_of = np.diff(model.beds[:, RT], append=np.nan)
    sliver = (model.thickness < _SLIVER * thinnest) & (into * out_of > 0)
    sliver[1:] &= ~sliver[:-1]
    at = np.flatnonzero(sliver)
    beds = model.beds.copy()
    beds[at + 1, TOP] -= model.thickness[at] * into[at] / (into[at] + out_of[at])
    return Model(beds[~sliver], model.shared, model.invaded[~sliver]), np.flatnonzero(~sliver)


def merge(
    model: Model, data: Quadratic, free: Freedom, spreads: Spreads, worth: float
) -> tuple[Model, Quadratic, Array]:
    """Remove, weakest first, the boundaries that lower χ² by less than `worth`.

    This works on the quadratic misfit alone. It returns the model, its misfit, and the former
    index of each bed that still has its top.
    """
    kept = np.arange(len(model.beds))
    merit = None
    for share in _ROUNDS:
        if len(model.beds) == 1:
            break
        if merit is None:
            merit = _merits(model, Prior(model, free, spreads).quadratic().plus(data))
        weakest_around = scipy.ndimage.minimum_filter1d(merit, 3, mode="nearest")
        weak = (merit < share * worth) & (merit == weakest_around)
        if weak.any():
            starts = np.append(True, ~weak)
            model, data = _joined(model, data, starts)
            kept = kept[starts]
            merit = None
    return model, data, kept


def _merits(model: Model, total: Quadratic) -> Array:
    """What each boundary takes off χ²: its step in the rock, squared, over that step's variance."""
    count = len(model.beds)
    best = model.at(model.vector + Bordered.of(total.curvature, count).solve(total.pull))
    steps = np.diff(best.beds[:, ROCK], axis=0)[..., None]
    of_upper, of_lower = np.split(np.eye(2 * PER_BED), 2)
    difference = (of_lower - of_upper)[ROCK]
    variance = difference @ pair_covariances(total.curvature, count)[:-1] @ difference.T
    merit = (steps.mT @ np.linalg.solve(variance, steps)).ravel()
    return merit + _TIE_BREAK * (np.arange(len(merit)) % 3)


def _joined(model: Model, data: Quadratic, starts: Array) -> tuple[Model, Quadratic]:
    """Each bed that `starts` nothing becomes a part of the bed above."""
    first = np.flatnonzero(starts)
    weight = data.curvature.diagonal()[model.columns.beds] + _LEAST_WEIGHT
    beds = np.add.reduceat(model.beds * weight, first) / np.add.reduceat(weight, first)
    beds[:, TOP] = model.beds[first, TOP]
    joined = Model(beds, model.shared, np.logical_or.reduceat(model.invaded, first))

    # Each old unknown follows one new one, but for the tops that are gone.
    followed = joined.columns_of(np.cumsum(starts) - 1)
    follows = np.ones(len(followed))
    follows[model.columns.beds[~starts, TOP]] = 0
    new_to_old = scipy.sparse.csr_array((follows, (np.arange(len(followed)), followed)))
    moved = (joined.vector[followed] - model.vector) * follows
    pull = new_to_old.T @ (data.pull - data.curvature @ moved)
    return joined, Quadratic(new_to_old.T @ data.curvature @ new_to_old, pull)
