"""Lifting the pen where a curve has run into another, so that the ink does not pile up."""

from collections.abc import Sequence

import numpy as np
import scipy

from chartgen.support.arrays import Array

_CROSSING = 7.0
"""Curves that are close for less than this many mm only cross."""
_TOUCHING = 0.12
"""Lines that are nearer than this many mm lie within each other's ink."""


def gaps_between(paths: Array, upright: bool) -> Array:
    """[curve, curve, sample] in mm, across the curves. They share x samples, or y if `upright`."""
    along, across = np.moveaxis(paths[..., ::-1] if upright else paths, -1, 0)
    run, rise = np.gradient(along, axis=1), np.gradient(across, axis=1)
    slant = abs(run) / np.hypot(run, rise)
    return np.nan_to_num(abs(across[:, None] - across[None]) * slant[:, None], nan=np.inf)


def thinned(paths: Array, order: Sequence[int], upright: bool) -> Array:
    """The paths [curve, sample, xy], with NaN where one gives way to those before it in `order`.

    A curve gives way only once its ink has run into the other's, so the eye can follow it.
    """
    gaps = gaps_between(paths, upright)
    strides = np.nan_to_num(np.hypot(*np.moveaxis(np.gradient(paths, axis=1), -1, 0)))
    is_drawn = np.zeros(paths.shape[:2], bool)
    for curve in order:
        joined = ((gaps[curve] < _TOUCHING) & is_drawn).any(axis=0)
        hidden = _long_runs(joined, strides[curve], _CROSSING)
        is_drawn[curve] = scipy.ndimage.binary_dilation(~hidden)
    return np.where(is_drawn[..., None], paths, np.nan)


def _long_runs(holds: Array, strides: Array, shortest: float) -> Array:
    run, _ = scipy.ndimage.label(holds)
    return holds & (np.bincount(run, strides)[run] >= shortest)
