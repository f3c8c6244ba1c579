"""Where a curve that is otherwise lively keeps one value: frozen, or clipped at its scale's end."""

import numpy as np
import scipy

from chartgen.support.arrays import Array

_LIVELY = 0.002
"""The usual change of a curve's logarithm from one depth to the next."""
_SHORTEST_FROZEN = 10
_SHORTEST_CLIPPED = 3
"""In depths."""
_SHORTEST_STUCK = 2.0
"""In metres."""
_ROCK_CHANGES = 0.3
"""What another curve's logarithm must range over, to show that a flat one has stuck."""
_AT_THE_END = 0.004
_KINK = 0.01
"""A curve meets its scale's end with at least this step. A bed's own plateau is neared slowly."""


def frozen_ends(values: Array) -> Array:
    """Where it keeps one value to an end of its run."""
    frozen = np.zeros(len(values), bool)
    rows = np.flatnonzero(np.isfinite(values))
    for order in (rows, rows[::-1]):
        changes = abs(np.diff(np.log(abs(values[order]))))
        run = int((changes > 0).argmax()) if len(changes) else 0
        beyond = changes[run + 1 : run + 1 + _SHORTEST_FROZEN]
        if run >= _SHORTEST_FROZEN == len(beyond) and np.median(beyond) > _LIVELY:
            frozen[order[: run + 1]] = True
    return frozen


def stuck(readings: Array, depth: Array, clipped: Array) -> Array:
    """[depth, curve]: where it keeps one value while another curve shows that the rock changes."""
    found = np.zeros(readings.shape, bool)
    logs = np.ma.masked_invalid(np.log(abs(readings)))
    for curve, values in enumerate(readings.T if len(depth) > 1 else ()):
        runs, _ = scipy.ndimage.label(np.diff(values) == 0)
        for (run,) in scipy.ndimage.find_objects(runs):
            rows = slice(run.start, run.stop + 1)
            is_long = run.stop - run.start >= _SHORTEST_FROZEN
            if is_long and abs(depth[run.stop] - depth[run.start]) > _SHORTEST_STUCK:
                found[rows, curve] = np.ma.ptp(logs[rows], axis=0).max() > _ROCK_CHANGES
    return found & (clipped == 0)


def clipped(values: Array) -> Array:
    """1 where it lies along the upper end of its scale, −1 along the lower, and else 0."""
    found = np.zeros(len(values), int)
    rows = np.flatnonzero(values > 0)
    for side in (1, -1) if len(rows) > _SHORTEST_FROZEN else ():
        level = side * np.log(values[rows])
        at_end = level > level.max() - _AT_THE_END
        steps = abs(np.diff(level))
        flat = scipy.ndimage.binary_opening(at_end, np.ones(_SHORTEST_CLIPPED))
        kinks, free = steps[np.diff(flat)], steps[~(at_end[1:] | at_end[:-1])]
        if len(kinks) and len(free) and np.median(free) > _LIVELY / 2:
            is_level = np.median(steps[flat[1:] & flat[:-1]]) == 0
            if np.median(kinks) > (_AT_THE_END if is_level else _KINK) and (
                is_level or flat.sum() > _SHORTEST_FROZEN
            ):
                found[rows[at_end]] = side
    return found
