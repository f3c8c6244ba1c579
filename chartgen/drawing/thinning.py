"""Lifting the pen where curves run together, so that they print as lines and not as a smear."""

from collections.abc import Sequence

import numpy as np
import scipy

from chartgen.support.arrays import Array

CLOSEST = 0.9
"""In mm, between the middles of two lines."""
_CROSSING = 7.0
"""Curves that are close for less than this many mm only cross."""
_STUB = 12.0
"""A shorter piece of a curve is not drawn, unless it is half of the curve."""


def gaps_between(paths: Array, upright: bool) -> Array:
    """[curve, curve, sample] in mm, across the curves. They share x samples, or y if `upright`."""
    along, across = np.moveaxis(paths[..., ::-1] if upright else paths, -1, 0)
    run, rise = np.gradient(along, axis=1), np.gradient(across, axis=1)
    slant = abs(run) / np.hypot(run, rise)
    return np.nan_to_num(abs(across[:, None] - across[None]) * slant[:, None], nan=np.inf)


def thinned(paths: Array, order: Sequence[int], upright: bool) -> Array:
    """The paths [curve, sample, xy], with NaN where one gives way to those before it in `order`."""
    is_close = gaps_between(paths, upright) < CLOSEST
    strides = np.nan_to_num(np.hypot(*np.moveaxis(np.gradient(paths, axis=1), -1, 0)))
    is_drawn = np.zeros(paths.shape[:2], bool)
    for curve in order:
        crowded = (is_close[curve] & is_drawn).any(axis=0)
        hidden = _long_runs(crowded, strides[curve], _CROSSING)
        stub = min(_STUB, strides[curve].sum() / 2)
        is_drawn[curve] = _long_runs(~hidden, strides[curve], stub)
    return np.where(is_drawn[..., None], paths, np.nan)


def _long_runs(holds: Array, strides: Array, shortest: float) -> Array:
    run, _ = scipy.ndimage.label(holds)
    return holds & (np.bincount(run, strides)[run] >= shortest)
