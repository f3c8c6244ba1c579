"""Where a fit's residuals point to a slip.

A fit absorbs much of a slip by bending the rock. What it cannot absorb stays in the residuals, in
the direction that would undo the slip. And a slip begins and ends either where it changes little,
or with a jump that no rock explains. All arrays are [depth, curve], of natural logarithms.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from chartgen.support.arrays import Array

_SHORTEST = 0.7
"""In metres."""
_END = 3.0
"""The metres of log that a jump at one end weighs as."""
_SLIDE = 0.15
"""Metres to either side of an end, within which a tracer passes from one line to the other."""
_OF_A_SLIDE = 0.7
"""Its weight, against that of a jump between two depths."""
_MEETING = 0.03
"""Two curves that are this close can be taken for each other."""
_WIDENING = 0.1
"""The least that a wider stretch adds, in metres times the square of the curves' parting."""


class Stretch(NamedTuple):
    support: float
    """In metres times the square of a residual. It is positive if a slip is worth a trial."""
    rows: slice


def likeliest(
    residuals: Array, change: Array, step: float, left: float | Array, within: slice = slice(None)
) -> Stretch:
    """The rows `within` at which the readings most ask for this `change`.

    `residuals` are modelled less measured. `left` is the least share of a slip that is taken to be
    left in them, for all rows or as a column.
    """
    of_rows = step * np.nansum(residuals * change - left * change**2, axis=1)
    total = np.append(0, np.cumsum(of_rows))
    to_begin = _END * _mended_jumps(residuals, change, step) - total
    to_end = _END * _mended_jumps(residuals[::-1], change[::-1], step)[::-1] + total
    first, end, _ = within.indices(len(change))
    to_begin, to_end = to_begin[first : end + 1], to_end[first : end + 1]
    fewest = min(max(round(_SHORTEST / step), 1), end - first)
    support = np.maximum.accumulate(to_begin)[:-fewest] + to_end[fewest:]
    last_start = int(support.argmax())
    start = int(to_begin[: last_start + 1].argmax())
    return Stretch(float(support.max()), slice(first + start, first + last_start + fewest))


def widened(rows: slice, change: Array, step: float) -> Iterator[slice]:
    """An exchange that goes on upward, or downward, to where its two curves cross or meet."""
    parting = change[:, 0]
    crosses = np.append(False, parting[1:] * parting[:-1] <= 0)
    ends = np.hstack([0, np.flatnonzero(crosses | (abs(parting) < _MEETING)), len(parting)])
    parted = step * np.append(0, np.nancumsum(parting**2))
    if len(above := ends[parted[ends] < parted[rows.start] - _WIDENING]):
        yield slice(int(above[-1]), rows.stop)
    if len(below := ends[parted[ends] > parted[rows.stop] + _WIDENING]):
        yield slice(rows.start, int(below[0]))


def _mended_jumps(residuals: Array, change: Array, step: float) -> Array:
    """[depth + 1]: how much smoother the residuals get, if the change begins before each row."""
    ends = np.arange(len(change) + 1)

    def across(rows: int) -> Array:
        def padded(values: Array) -> Array:
            return np.pad(values, ((rows + 1,), (0,)), constant_values=np.nan)

        before, after = ends, ends + 2 * rows + 1
        jump, made = padded(residuals)[after] - padded(residuals)[before], padded(change)[after]
        return np.nansum(jump * made - made**2 / 2, axis=1)

    return np.maximum(across(0), _OF_A_SLIDE * across(max(round(_SLIDE / step), 1)))
