"""The best path down a table of scores, and by how much it beats the paths that go elsewhere.

A path is in one state in each row, with its pen down or lifted, and moves sideways between rows.
Scores are whole numbers, and a state never trails the best by more than `LEAP`. So the effect of
a change dies out exactly, some way from it, and the work beyond that can be kept.
"""

import numpy as np
from numpy.typing import NDArray

from chartgen.support.compiled import inlined, kernel

Scores = NDArray[np.int32]
UNIT = 256
"""The score of one row of clear ink."""
LEAP = 400 * UNIT
"""The cost of going from any state to any other."""
BARRED = -8 * LEAP
DOWN, LIFTED = 0, 1


@inlined
def _move(best: Scores, cost: Scores, moved: Scores) -> None:
    """`cost[i]` is that of a step between states i - 1 and i. If it is negative, it is a gain."""
    count = len(best)
    rising, falling = best[0], best[count - 1]
    moved[:] = best
    for i in range(1, count):
        j = count - 1 - i
        rising = max(rising - cost[i], best[i])
        falling = max(falling - cost[j + 1], best[j])
        moved[i] = max(moved[i], rising)
        moved[j] = max(moved[j], falling)


@kernel
def advance(
    start: Scores,
    stay: Scores,
    move: Scores,
    drift: Scores,
    lift: int,
    is_upward: bool,
    beam: int,
    most: int,
) -> tuple[Scores, Scores]:
    """The best score on coming to each row, pen and state, and that on leaving the last row.

    `stay` is by row, pen and state. `move` is the cost of steps just above each row with the pen
    down, and `drift` that with it lifted. `lift` is the cost of raising or of lowering the pen.
    A state that trails the best by more than `beam` gains `most` at most in a row.
    """
    rows, _, count = stay.shape
    coming = np.empty_like(stay)
    best, spare = start.copy(), np.empty_like(start)
    for step in range(rows):
        row = rows - 1 - step if is_upward else step
        if not is_upward:
            _cross(best, move[row], drift, lift, spare)
        top, behind = BARRED, best.max() - beam
        for pen in range(2):
            for i in range(count):
                coming[row, pen, i] = best[pen, i]
                gain = stay[row, pen, i]
                best[pen, i] += min(gain, most) if best[pen, i] < behind else gain
                top = max(top, best[pen, i])
        for pen in range(2):
            for i in range(count):
                best[pen, i] = max(best[pen, i] - top, -LEAP)
        if is_upward:
            _cross(best, move[row], drift, lift, spare)
    return coming, best


@kernel
def _cross(best: Scores, move: Scores, drift: Scores, lift: int, spare: Scores) -> None:
    """From one row to the next. The pen is raised before a move, and lowered after it."""
    for i in range(best.shape[1]):
        best[LIFTED, i] = max(best[LIFTED, i], best[DOWN, i] - lift)
    _move(best[DOWN], move, spare[DOWN])
    _move(best[LIFTED], drift, spare[LIFTED])
    for i in range(best.shape[1]):
        best[DOWN, i] = max(spare[DOWN, i], spare[LIFTED, i] - lift)
        best[LIFTED, i] = spare[LIFTED, i]


@kernel
def best_path(
    above: Scores, stay: Scores, below: Scores, place: NDArray[np.float64], apart: float
) -> tuple[NDArray[np.int64], NDArray[np.float64]]:
    """The best state in each row, and its lead in rows of ink over the best rival.

    A rival's `place` is more than `apart` from the path's, in this row and those next to it.
    """
    rows, _, count = stay.shape
    through = np.empty((rows, count), np.int32)
    path, lead = np.empty(rows, np.int64), np.empty(rows)
    for row in range(rows):
        for i in range(count):
            down = above[row, DOWN, i] + stay[row, DOWN, i] + below[row, DOWN, i]
            lifted = above[row, LIFTED, i] + stay[row, LIFTED, i] + below[row, LIFTED, i]
            through[row, i] = max(down, lifted)
        path[row] = through[row].argmax()
    for row in range(rows):
        near = place[path[max(row - 2, 0) : row + 3]]
        low, high, rival = near.min() - apart, near.max() + apart, 4 * BARRED
        for i in range(count):
            if place[i] < low or place[i] > high:
                rival = max(rival, through[row, i])
        lead[row] = (through[row, path[row]] - rival) / UNIT
    return path, lead
