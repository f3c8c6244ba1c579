"""The best path down a table of scores, and by how much it beats the paths that go elsewhere.

A path is in one state and one of two manners in each row, and moves sideways between rows.
Scores are whole numbers, and a state never trails the best by more than the cost of a leap. So the
effect of a change dies out exactly, some way from it, and the work beyond that can be kept.
"""

import numpy as np
from numpy.typing import NDArray

from chartgen.support.compiled import inlined, kernel

Scores = NDArray[np.int32]
UNIT = 256
"""The score of one row of clear ink."""
BARRED = -10_000 * UNIT
MANNERS = 2


@kernel
def advance(
    best: Scores,
    stay: Scores,
    move: Scores,
    switch: int,
    leap: int,
    is_upward: bool,
    beam: int,
    most: int,
) -> Scores:
    """The best score on coming to each row, manner and state. `best` is carried through the rows.

    `stay` is the score of each of those, and `move` the cost of a step from the state before, just
    above the row. `switch` is the cost of a change of manner, and `leap` that of going anywhere.
    A state that trails the best by more than `beam` gains `most` at most in a row.
    """
    rows, _, count = stay.shape
    coming = np.empty_like(stay)
    rising, falling = np.empty_like(best), np.empty_like(best)
    for step in range(rows):
        row = rows - 1 - step if is_upward else step
        if not is_upward:
            _cross(best, move[row], switch, rising, falling)
        behind = _highest(best) - np.int32(beam)
        for manner in range(MANNERS):
            score, gain, before = best[manner], stay[row, manner], coming[row, manner]
            for i in range(count):
                before[i] = score[i]
                capped = min(gain[i], np.int32(most))
                score[i] += capped if score[i] < behind else gain[i]
        top = _highest(best)
        for manner in range(MANNERS):
            score = best[manner]
            for i in range(count):
                score[i] = max(np.int32(score[i] - top), np.int32(-leap))
        if is_upward:
            _cross(best, move[row], switch, rising, falling)
    return coming


@inlined
def _highest(scores: Scores) -> np.int32:
    top = scores[0, 0]
    for i in range(scores.shape[1]):
        top = max(top, scores[0, i], scores[1, i])
    return np.int32(top)


@inlined
def _switch(best: Scores, cost: int) -> None:
    one, other = best[0], best[1]
    for i in range(len(one)):
        switched = np.int32(max(one[i], other[i]) - cost)
        one[i], other[i] = max(one[i], switched), max(other[i], switched)


@kernel
def _cross(best: Scores, move: Scores, switch: int, rising: Scores, falling: Scores) -> None:
    """From one row to the next. The manner may change before the move, and after it."""
    count = best.shape[1]
    _switch(best, switch)
    for manner in range(MANNERS):
        score, cost, up, down = best[manner], move[manner], rising[manner], falling[manner]
        from_left, from_right = np.int64(score[0]), np.int64(score[count - 1])
        up[0], down[count - 1] = from_left, from_right
        for step in range(1, count):
            i, j = np.uint64(step), np.uint64(count - 1 - step)
            from_left = max(from_left - cost[i], score[i])
            from_right = max(from_right - cost[j + np.uint64(1)], score[j])
            up[i], down[j] = from_left, from_right
        for state in range(count):
            score[state] = max(up[state], down[state])
    _switch(best, switch)


@kernel
def best_path(
    above: Scores,
    stay: Scores,
    below: Scores,
    is_inked: NDArray[np.bool_],
    place: NDArray[np.float64],
    apart: float,
) -> tuple[NDArray[np.int64], NDArray[np.float64]]:
    """The best state in each row, and its lead in rows of ink over the best rival.

    A rival is on ink, at a `place` more than `apart` from the path's in this row and those near it.
    """
    rows, _, count = stay.shape
    through = np.empty((rows, count), np.int32)
    path, lead = np.empty(rows, np.int64), np.empty(rows)
    for row in range(rows):
        for i in range(count):
            one = above[row, 0, i] + stay[row, 0, i] + below[row, 0, i]
            other = above[row, 1, i] + stay[row, 1, i] + below[row, 1, i]
            through[row, i] = max(one, other)
        path[row] = through[row].argmax()
    for row in range(rows):
        near = place[path[max(row - 2, 0) : row + 3]]
        low, high, rival = near.min() - apart, near.max() + apart, BARRED
        for i in range(count):
            if is_inked[row, i] and (place[i] < low or place[i] > high):
                rival = max(rival, through[row, i])
        lead[row] = (through[row, path[row]] - rival) / UNIT
    return path, lead
