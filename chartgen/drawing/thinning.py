"""Lifting the pen where a curve has run into another, so that the ink does not pile up."""

from collections.abc import Sequence

import numpy as np

from chartgen.support.arrays import Array

_JUNCTION = 2.2
"""A curve bends into another from this many mm before it is crowded, to as many after."""
_STUB = 16.0
"""A shorter piece of a curve is not drawn, unless it is half of the curve."""
_CROSSING = 5.0
"""Curves that are close for less than this many mm only cross."""
_CLOSEST = 0.8
"""In mm, between the middles of two lines that still print apart."""
_FARTHEST_HOST = 2 * _CLOSEST


def gaps_between(paths: Array, upright: bool) -> Array:
    """[curve, curve, sample] in mm, across the curves. They share x samples, or y if `upright`."""
    along, across = np.moveaxis(paths[..., ::-1] if upright else paths, -1, 0)
    run, rise = np.gradient(along, axis=1), np.gradient(across, axis=1)
    slant = abs(run) / np.hypot(run, rise)
    return np.nan_to_num(abs(across[:, None] - across[None]) * slant[:, None], nan=np.inf)


def thinned(paths: Array, order: Sequence[int], upright: bool) -> Array:
    """The paths [curve, sample, xy], with NaN where one gives way to those before it in `order`.

    At each end of such a stretch it runs into the other curve, so that the eye can follow it.
    """
    gaps = gaps_between(paths, upright)
    strides = np.nan_to_num(np.hypot(*np.moveaxis(np.gradient(paths, axis=1), -1, 0)))
    samples = np.arange(paths.shape[1])
    is_drawn = np.zeros(paths.shape[:2], bool)
    inked = np.full(paths.shape, np.nan)
    for curve in order:
        to_drawn = np.where(is_drawn, gaps[curve], np.inf)
        if not (to_drawn < _CLOSEST).any():
            is_drawn[curve], inked[curve] = np.isfinite(paths[curve]).all(axis=1), paths[curve]
            continue
        to_nearest = to_drawn.min(axis=0)
        crowded = _long_runs(to_nearest < _CLOSEST, strides[curve], _CROSSING)
        hidden = ~_long_runs(~crowded, strides[curve], min(_STUB, strides[curve].sum() / 2))
        hidden &= to_nearest < _FARTHEST_HOST
        own = is_drawn[curve] = ~hidden & np.isfinite(paths[curve]).all(axis=1)
        past = np.where(
            hidden, _away_from(own, strides[curve]), -_away_from(hidden, strides[curve])
        )
        along_junction = ((1 + past / _JUNCTION) / 2).clip(0, 1)
        reaches_host = np.convolve(along_junction < 1, [1, 1, 1], "same") > 0
        is_inked = own | hidden & reaches_host
        to_host = paths[to_drawn.argmin(axis=0), samples] - paths[curve]
        to_host[to_nearest > _FARTHEST_HOST] = 0
        bent = paths[curve] + along_junction[:, None] ** 2 * np.nan_to_num(to_host)
        inked[curve, is_inked] = bent[is_inked]
    return inked


def _away_from(marked: Array, strides: Array) -> Array:
    """The mm along a curve from each sample to the nearest that is marked."""
    along = np.cumsum(strides)
    before = np.maximum.accumulate(np.where(marked, along, -np.inf))
    after = np.minimum.accumulate(np.where(marked, along, np.inf)[::-1])[::-1]
    return np.minimum(along - before, after - along)


def _long_runs(holds: Array, strides: Array, shortest: float) -> Array:
    run = np.append(0, np.cumsum(holds[1:] != holds[:-1]))
    return holds & (np.bincount(run, strides)[run] >= shortest)
