"""Scores each value of a curve, in a block of rows, by the ink where it would be drawn."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from chartgen.scans.course import Course, Floats, Indices, Trace
from chartgen.scans.ink import FULL, Bytes
from chartgen.scans.leftover import Claim, Look, free_ink
from chartgen.scans.pens import Pen
from chartgen.scans.viterbi import BARRED, MANNERS, UNIT, Scores
from chartgen.support.compiled import kernel

_NEAR = 0.02
"""Of a track's width: how close a curve comes to a given point."""
_AT_THE_LIMIT = 2.0
"""The cost of passing that far from it."""
_BACK_UP = 0.054
"""The cost of a row on any scale but the first."""
_FAINT = 7.7
"""A stroke with this many times less ink than a clear one still carries a path sideways."""
_ALONG_GRID = 0.54
"""A move along a heavy depth line costs this much of one over blank paper."""
_FARTHEST_PULL = 0.5
"""Of a track's width."""


class Maps(NamedTuple):
    """The rows of a track's `Ink` that lie in a block."""

    cover: Bytes
    stroke: Bytes
    swing: Bytes
    free: Bytes
    """As by `free_ink`."""


class Tables(NamedTuple):
    stay: Scores
    """By row, manner and state."""
    move: Scores
    """Likewise."""
    is_inked: NDArray[np.bool_]
    """By row and state: whether there is ink that can be the curve's own."""


@dataclass(frozen=True)
class Block:
    """All that the scores of some rows depend on."""

    course: Course
    start: int
    stop: int
    pen: Pen
    look: Look
    points: tuple[tuple[int, float], ...]
    """Rows, counted from `start`, and values."""
    claims: tuple[Claim, ...]
    companion: bytes
    """The values of an earlier curve on the same scale, if there is one."""

    @property
    def traces(self) -> list[tuple[slice, Trace]]:
        return self.course.within(slice(self.start, self.stop))

    def maps(self) -> dict[int, Maps]:
        """By track."""
        found = {}
        for track, ink in {one.scale.track: one.ink for _, one in self.traces}.items():
            rows = ink.row(self.course.depth[self.start : self.stop])
            claims = [claim for claim in self.claims if claim.track == track]
            free = free_ink(ink, rows, claims, self.look)
            found[track] = Maps(ink.cover[rows], ink.stroke[rows], ink.swing[rows], free.copy())
        return found


def tables(block: Block, maps: dict[int, Maps], corridor: bytes = b"") -> Tables:
    """`corridor` has a bit for each row and state: whether it leads to the given points."""
    course, pen = block.course, block.pen
    manners = UNIT * np.array([pen.first, pen.second], np.float32)
    shape = block.stop - block.start, MANNERS, len(course.values)
    stay, move = np.empty((2, *shape), np.int32)
    for number, manner in enumerate((pen.first, pen.second)):
        stay[:, number] = -round(UNIT * (manner.hidden + manner.blank))
        move[:, number] = np.rint(UNIT * (manner.along + manner.across) * course.steps)
    found = Tables(stay, move, np.zeros(shape[::2], bool))

    traces = block.traces
    first = min((trace.number for _, trace in traces), default=0)
    for rows, trace in traces:
        _score(
            Maps(*(one[rows] for one in maps[trace.scale.track])),
            (trace.states.start, trace.columns, trace.steps, trace.is_extra),
            manners,
            (_FAINT, _ALONG_GRID, UNIT * _BACK_UP * (trace.number > first)),
            Tables._make(one[rows] for one in found),
        )
    if block.companion:
        other = course.place_of(np.frombuffer(block.companion))
        _pull(stay, course.place, other, UNIT * pen.pull)
    if corridor:
        bits = np.unpackbits(np.frombuffer(corridor, np.uint8), count=found.is_inked.size)
        _cap(stay, bits.reshape(shape[::2]), round(UNIT * pen.astray))
    for row, value in block.points:
        off = abs(course.place - course.place_of(value)) / _NEAR
        cost = np.rint(UNIT * _AT_THE_LIMIT * off**2)
        stay[row] -= np.where(off > max(off.min(), 1), -BARRED, cost).astype(np.int32)
    return found


@kernel
def _score(
    maps: Maps,
    trace: tuple[int, Indices, NDArray[np.float32], bool],
    manners: NDArray[np.float32],
    weights: tuple[float, float, float],
    out: Tables,
) -> None:
    """Of one scale's states. An extra trace adds to their scores, and takes nothing if absent."""
    first, columns, steps, is_extra = trace
    faint, along_grid, back_up = weights
    for row in range(len(maps.cover)):
        covers, strokes = maps.cover[row], maps.stroke[row]
        for index, column in enumerate(columns):
            if not (covers[column] | strokes[column]):
                continue
            state = first + index
            cover, stroke = covers[column] / FULL, strokes[column] / FULL
            free = maps.free[row, column] / FULL
            own, crest = stroke * free, maps.swing[row, column] / FULL * free
            bare = (1 - min(faint * stroke, 1)) * (1 - (1 - along_grid) * cover)
            if not is_extra:
                out.is_inked[row, state] = own > 0.5
            for manner in range(MANNERS):
                ink, shared, hidden, blank, along, across, swing = manners[manner]
                if is_extra:
                    out.stay[row, manner, state] += round(ink * stroke * (1 + free) / 2)
                    out.move[row, manner, state] -= round(swing * crest * steps[index])
                    continue
                gain = ink * own + shared * (stroke - own) - back_up
                loss = hidden * (1 - stroke) + blank * (1 - max(cover, min(2 * stroke, 1)))
                out.stay[row, manner, state] = round(gain - loss)
                cost = along + across * bare - swing * crest
                out.move[row, manner, state] = round(cost * steps[index])


@kernel
def _pull(stay: Scores, place: Floats, other: Floats, pull: float) -> None:
    for row in range(len(stay)):
        for state in range(len(place)):
            cost = np.int32(pull * min(abs(place[state] - other[row]), _FARTHEST_PULL))
            stay[row, 0, state] -= cost
            stay[row, 1, state] -= cost


@kernel
def _cap(stay: Scores, is_exempt: Bytes, most: int) -> None:
    for row in range(len(stay)):
        for manner in range(MANNERS):
            score, exempt = stay[row, manner], is_exempt[row]
            for state in range(len(score)):
                score[state] = score[state] if exempt[state] else min(score[state], np.int32(most))
