"""The interval of what a sand holds, at the sand's edges.

There the fit's interval also takes in the shale, as the boundary may lie a little to either side.
That is a doubt about the sand's thickness, and not about its Rt or its water.
"""

import numpy as np

from chartgen.support.arrays import Array

_EDGE = 0.4
"""In metres."""
_SAME_BED = 0.1
"""Values that differ by less than this share are of one bed."""


def away_from_edges(rows: Array, margin: int) -> Array:
    """The ascending rows of the sands, with each near an edge replaced by one further in."""
    moved = []
    for sand in np.split(rows, np.flatnonzero(np.diff(rows) > 1) + 1):
        inset = min(margin, (len(sand) - 1) // 2)
        moved.append(sand.clip(sand[0] + inset, sand[-1] - inset))
    return np.concatenate(moved)


def as_within(
    depth: Array, is_sand: Array, value: Array, low: Array, high: Array
) -> tuple[Array, Array, Array]:
    """The curve and its interval, which is as wide at each edge as it is inside the same bed."""
    rows = np.flatnonzero(is_sand & np.isfinite(value))
    if len(rows) < 2:
        return value, low, high
    step = float(np.median(abs(np.diff(depth)))) or _EDGE
    inner = away_from_edges(rows, int(np.ceil(_EDGE / step)))
    with np.errstate(all="ignore"):
        ratio = value[rows] / value[inner]
    is_same = abs(ratio - 1) < _SAME_BED
    low, high = low.copy(), high.copy()
    for end in (low, high):
        end[rows[is_same]] = (end[inner] * ratio)[is_same]
    return value, low, high
