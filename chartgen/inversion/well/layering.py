"""Finding the beds: too many boundaries at first, and then only those that the logs need."""

import numpy as np
from scipy import ndimage, signal, sparse

from chartgen.inversion.well import posterior
from chartgen.inversion.well.misfit import Logs
from chartgen.inversion.well.model import RT, TOP, Freedom, Model, Quadratic, prior
from chartgen.support.arrays import Array


def thinnest_bed(logs: Logs) -> float:
    return max(logs.resolution / 3, logs.step / 2)


def first_boundaries(logs: Logs) -> Array:
    """Where the curves step together, and enough more to leave no bed thick.

    Every lateral jumps as its record point crosses a boundary, and a short normal is steepest
    there.
    """
    depth, fine = logs.depth, max(logs.step, logs.resolution / 5)
    thickest = max(3 * logs.resolution, 4 * logs.step)
    offsets = [offset for sonde in logs.sondes for _, offset in sonde.electrodes]
    found = []
    for rows in np.split(np.arange(len(depth)), np.flatnonzero(np.diff(depth) > 4 * thickest) + 1):
        top, bottom = depth[rows[[0, -1]]]
        even = np.arange(top, bottom + 2 * fine, fine)
        rise = np.zeros(len(even) - 1)
        for sonde, values in zip(logs.sondes, logs.ln_ra[rows].T, strict=True):
            if (known := np.isfinite(values)).any():
                curve = np.interp(even, depth[rows[known]], ndimage.median_filter(values[known], 3))
                rise += np.diff(curve) * (logs.resolution / sonde.spacing) ** 0.5
        rise = abs(ndimage.gaussian_filter1d(rise, 0.7))
        apart = max(logs.resolution / fine, 2)
        peaks, _ = signal.find_peaks(rise, prominence=np.median(rise) / 2, distance=apart)
        # The electrodes reach beyond the log's ends, so there are beds there too.
        reach = np.array([-min(offsets), max(offsets)])
        edges = np.r_[top - thickest / 2, even[peaks] + fine / 2, bottom + thickest / 2]
        cuts = np.ceil(np.diff(edges) / thickest).astype(int)
        inner = np.interp(np.arange(cuts.sum() + 1), np.r_[0, np.cumsum(cuts)], edges)
        outer = thickest * 1.6 ** np.arange(1, 12)
        found += [top - outer[outer < reach[0]], inner, bottom + outer[outer < reach[1]]]
    return _spaced(np.sort(np.concatenate(found)), thinnest_bed(logs))


def _spaced(boundaries: Array, thinnest: float) -> Array:
    """The boundaries, pushed apart where a bed would be too thin."""
    apart = thinnest * np.arange(len(boundaries))
    bare = boundaries - apart
    return (np.maximum.accumulate(bare) + np.minimum.accumulate(bare[::-1])[::-1]) / 2 + apart


def without_slivers(model: Model, thinnest: float) -> tuple[Model, Array]:
    """Close each bed that has shrunk to nothing but a step on the way between its neighbours.

    Returns the model, and the former index of each bed.
    """
    beds, rise = model.beds.copy(), np.diff(model.beds[:, RT])
    thickness = np.diff(model.boundaries)
    sliver = np.zeros(len(beds), bool)
    sliver[1:-1] = (thickness < 1.2 * thinnest) & (rise[1:] * rise[:-1] > 0)
    sliver[1:] &= ~sliver[:-1]
    at = np.flatnonzero(sliver)
    beds[at + 1, TOP] -= thickness[at - 1] * rise[at - 1] / (rise[at - 1] + rise[at])
    return Model(beds[~sliver], model.shared, model.invaded[~sliver]), np.flatnonzero(~sliver)


def merge(
    model: Model, data: Quadratic, free: Freedom, worth: float
) -> tuple[Model, Quadratic, Array]:
    """Remove, weakest first, the boundaries that lower χ² by less than `worth`.

    This works on the quadratic misfit alone. It returns the model, its misfit, and the former
    index of each bed that still has its top.
    """
    kept, gain = np.arange(len(model.beds)), None
    for limit in worth * np.r_[0.1, 0.1, 0.2, 0.2, 0.4, 0.4, 0.7, 0.7, 1, 1, 1, 1]:
        if len(model.beds) == 1:
            break
        if gain is None:
            gain = _gains(model, prior(model, free).plus(data))
        weak = (gain < limit) & (gain == ndimage.minimum_filter1d(gain, 3, mode="nearest"))
        if weak.any():
            starts = np.r_[True, ~weak]
            model, data = _joined(model, data, starts)
            kept, gain = kept[starts], None
    return model, data, kept


def _gains(model: Model, total: Quadratic) -> Array:
    """What each boundary takes off χ²."""
    difference = np.eye(8)[:TOP] - np.eye(8)[4 : 4 + TOP]
    best = model.at(model.vector + posterior.solve(*total)).beds
    steps = -np.diff(best[:, :TOP], axis=0)[..., None]
    pairs = posterior.pair_covariances(total.curvature, len(model.beds))[:-1]
    gain = (steps.mT @ np.linalg.solve(difference @ pairs @ difference.T, steps)).ravel()
    return gain + 1e-9 * (np.arange(len(gain)) % 3)  # parts ties


def _joined(model: Model, data: Quadratic, starts: Array) -> tuple[Model, Quadratic]:
    """Each bed that `starts` nothing becomes a part of the bed above."""
    group, first = np.cumsum(starts) - 1, np.flatnonzero(starts)
    weight = data.curvature.diagonal()[: model.beds.size].reshape(-1, 4) + 1e-6
    beds = np.add.reduceat(model.beds * weight, first) / np.add.reduceat(weight, first)
    beds[:, TOP] = model.beds[first, TOP]
    joined = Model(beds, model.shared, np.logical_or.reduceat(model.invaded, first))

    columns = np.r_[(4 * group[:, None] + np.arange(4)).ravel(), beds.size : len(joined.vector)]
    follows = np.ones(len(columns))
    follows[4 * np.flatnonzero(~starts) + TOP] = 0
    spread = sparse.csr_array((follows, (np.arange(len(columns)), columns)))
    moved = (joined.vector[columns] - model.vector) * follows
    pull = spread.T @ (data.pull - data.curvature @ moved)
    return joined, Quadratic(spread.T @ data.curvature @ spread, pull)
