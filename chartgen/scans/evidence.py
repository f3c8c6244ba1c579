"""Scores each value of a curve in a block of rows by the ink, and reads the ink along a path."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from chartgen.scans.course import Course, Floats, Indices, Trace
from chartgen.scans.ink import FULL, Ink
from chartgen.scans.printed_grid import Shades
from chartgen.scans.viterbi import BARRED, DOWN, UNIT, Scores

NEAR = 0.02
"""Of a track's width: how close a curve comes to a given point."""

# Scores, in rows of clear ink. Those of a move are for each pixel.
_ON_GRID = -0.1
_SHARED = 0.2
"""For ink that another curve accounts for: this one may well lie under it."""
_LIFTED = -0.2
_BACK_UP = -0.05
_AMPLIFIED = 1.0
ASTRAY = 0.3
"""The most that a row scores on a line that does not lead to the given points."""
_CROWDED = 0.15
_LETTER = 7
_OFF = 0.1
_MOVE_ON_INK = 0.08
_SWING = 0.6
_FAINT = 3.0
_OVER = 1.0
_GRID_AS_BLANK = 0.6
"""A move along a depth line costs this much of one over blank paper."""
_UNLIKE = 0.22, 0.45
"""Differences of tint at which ink begins to be, and fully is, of another colour."""


class Pen(NamedTuple):
    """What breaks in a line cost."""

    blank: float
    """A row with no ink, with the pen down."""
    lift: float
    """Raising the pen, or lowering it."""
    move: float
    """A pixel sideways over blank paper."""
    is_dashed: bool = False


class Claim(NamedTuple):
    """The ink of one track that a curve accounts for in a block."""

    track: int
    first: int
    """Row."""
    spans: bytes
    """The first and the last column in each row, as int16."""


class Reading(NamedTuple):
    """Along a path, by row."""

    value: Floats
    scale: Indices
    """-1 where no scale is in use."""
    lead: Floats
    own: Floats
    """Ink that neither the grid nor another curve accounts for."""
    shared: Floats
    dark: Floats
    leap: Floats
    """Pixels of blank paper or grid crossed since the row above."""
    claims: tuple[Claim, ...]


class _Maps(NamedTuple):
    dark: Shades
    own: Shades
    shared: Shades
    swing: Shades


@dataclass(frozen=True)
class Block:
    """All that the scores of some rows depend on."""

    course: Course
    start: int
    stop: int
    pen: Pen
    tint: tuple[float, ...] | None
    points: tuple[tuple[int, float], ...]
    """Rows, counted from `start`, and values."""
    claims: tuple[Claim, ...]
    corridor: bytes | None = None
    """A bit for each row and state: whether the line through the given points may pass there."""


class Evidence:
    def __init__(self, block: Block) -> None:
        self.block, self.course = block, block.course
        self._traces = self.course.within(slice(block.start, block.stop))
        self._maps = {
            track: self._maps_of(track, ink)
            for track, ink in {one.scale.track: one.ink for _, one in self._traces}.items()
        }

    @cached_property
    def tables(self) -> tuple[Scores, Scores, Scores, int]:
        """The arguments of `viterbi.advance`."""
        block, pen = self.block, self.block.pen
        shape = block.stop - block.start, len(self.course.values)
        drift = _whole(pen.move * self.course.steps)
        stay = np.full((shape[0], 2, shape[1]), round(UNIT * _LIFTED), np.int32)
        stay[:, DOWN] = round(-UNIT * pen.blank)
        move = np.tile(drift, (shape[0], 1))
        scores = {track: _scores(maps, pen) for track, maps in self._maps.items()}
        first = min((trace.number for _, trace in self._traces), default=0)
        for rows, trace in self._traces:
            staying, moving = (one[rows][:, trace.columns] for one in scores[trace.scale.track])
            if trace.is_extra:
                stay[rows, DOWN, trace.states] += _whole(_AMPLIFIED * np.maximum(staying, 0))
                move[rows, trace.states] += _whole(_MOVE_ON_INK / 2 * trace.steps)
            else:
                stay[rows, DOWN, trace.states] = _whole(staying + _BACK_UP * (trace.number > first))
                move[rows, trace.states] = _whole(moving * trace.steps)
        if block.corridor:
            bits = np.unpackbits(np.frombuffer(block.corridor, np.uint8), count=move.size)
            most = np.where(bits.reshape(shape), np.int32(-BARRED), np.int32(UNIT * ASTRAY))
            np.minimum(stay[:, DOWN], most, out=stay[:, DOWN])
            stay -= (np.int32(UNIT * _OFF) * (1 - bits.reshape(shape)))[:, None]
        for row, value in block.points:
            off = abs(self.course.place - self.course.place_of(value)) / NEAR
            stay[row] += np.where(off > max(off.min(), 1), BARRED, -_whole(2 * off**2))
        return stay, move, drift, round(UNIT * pen.lift)

    def read(self, path: Indices, lead: Floats) -> Reading:
        value, scale = self.course.values[path], np.full(len(path), -1)
        own, shared, dark, leap = np.zeros((4, len(path)))
        claims = []
        before = np.r_[path[0], path[:-1]]
        for rows, trace in self._traces:
            maps, states = self._maps[trace.scale.track], trace.states
            at = rows.start + np.flatnonzero(_holds(states, path[rows]))
            column = trace.columns[path[at] - states.start]
            if not trace.is_extra:
                scale[at] = trace.number
                shared[at], dark[at] = maps.shared[at, column], maps.dark[at, column]
                own[at] = maps.own[at, column]
                leap[rows] += _blank_crossed(maps, trace, rows, before[rows], path[rows])
            if len(at):
                is_clear = maps.own[at, column] > 0.5 * trace.is_extra
                share = _centred(maps, trace.ink, at[is_clear], column[is_clear])
                value[at[is_clear]] = trace.scale.value(share)
                claims.append(_claim(maps, trace, rows, path, at, column))
        return Reading(value, scale, lead, own, shared, dark, leap, tuple(claims))

    def _maps_of(self, track: int, ink: Ink) -> _Maps:
        block = self.block
        rows = ink.row(self.course.depth[block.start : block.stop])
        dark, stroke, swing = (
            one[rows] / np.float32(FULL) for one in (ink.dark, ink.stroke, ink.swing)
        )
        is_taken = ink.unbroken[rows] if block.pen.is_dashed else np.zeros(dark.shape, bool)
        columns = np.arange(dark.shape[1], dtype=np.int16)
        for claim in block.claims:
            if claim.track == track:
                low, high = np.frombuffer(claim.spans, np.int16).reshape(2, -1, 1)
                is_taken[claim.first : claim.first + len(low)] |= (columns >= low) & (
                    columns <= high
                )
        free = (~is_taken).astype(np.float32)
        if block.tint and ink.tint is not None:
            tint = np.array(block.tint, np.float32)[:, None, None]
            unlike = abs(ink.tint[:, rows] - tint).max(axis=0) / FULL
            free *= np.clip((_UNLIKE[1] - unlike) / (_UNLIKE[1] - _UNLIKE[0]), 0, 1)
        if block.pen.is_dashed:
            crowd = ndimage.uniform_filter(stroke * free, round(_LETTER * ink.pen))
            sparse = (_CROWDED / np.maximum(crowd, _CROWDED)) ** 2
            free *= sparse
        return _Maps(np.minimum(2 * dark, 1), stroke * free, stroke * (1 - free), swing * free)


def _whole(scores: NDArray[np.floating]) -> Scores:
    return np.rint(UNIT * scores).astype(np.int32)


def _holds(states: slice, path: Indices) -> NDArray[np.bool_]:
    return (path >= states.start) & (path < states.stop)


def _scores(maps: _Maps, pen: Pen) -> tuple[Shades, Shades]:
    """The score of being at each pixel, and the cost of moving over it."""
    blank = 1 - np.maximum(maps.dark, maps.own)
    stay = maps.own + _SHARED * maps.shared + _ON_GRID - (pen.blank + _ON_GRID) * blank
    drawn = np.minimum(_FAINT * maps.own + _OVER * maps.shared, 1)
    bare = (1 - drawn) * (1 - (1 - _GRID_AS_BLANK) * maps.dark)
    return stay, _MOVE_ON_INK + (pen.move - _MOVE_ON_INK) * bare - _SWING * maps.swing


def _blank_crossed(maps: _Maps, trace: Trace, rows: slice, old: Indices, new: Indices) -> Floats:
    bare = (maps.own[rows] + maps.shared[rows] < 0.2)[:, trace.columns]
    total = np.cumsum(bare * trace.steps, axis=1)
    old, new = (np.clip(one - trace.states.start, 0, len(trace.steps) - 1) for one in (old, new))
    each = np.arange(len(total))
    return abs(total[each, new] - total[each, old])


def _around(ink: Ink, column: Indices, reach: int) -> Indices:
    return np.clip(column[:, None] + np.arange(-reach, reach + 1), 0, len(ink.share) - 1)


def _centred(maps: _Maps, ink: Ink, rows: Indices, column: Indices) -> Floats:
    """The share of the track at the middle of the stroke, to a fraction of a pixel."""
    near = _around(ink, column, round(ink.pen))
    weight = maps.own[rows[:, None], near] * maps.dark[rows[:, None], near]
    weight[:, near.shape[1] // 2] += 0.1
    return np.sum(weight * ink.share[near], axis=1) / weight.sum(axis=1)


def _claim(
    maps: _Maps, trace: Trace, rows: slice, path: Indices, at: Indices, column: Indices
) -> Claim:
    """All that the path sweeps over, widened to the stroke's usual width in this block."""
    ink = trace.ink
    reach = round(2 * ink.pen)
    is_ink = maps.dark[at[:, None], _around(ink, column, reach)] > 0.9
    sides = [
        np.cumprod(side, axis=1).sum(axis=1) for side in (is_ink[:, reach:], is_ink[:, reach::-1])
    ]
    half = max(np.percentile(sides[0] + sides[1], 30) / 2, ink.pen / 2)
    near = np.lib.stride_tricks.sliding_window_view(np.pad(path, (2, 2), "edge"), 5)[rows]
    low, high = near.min(axis=1) - trace.states.start, near.max(axis=1) - trace.states.start
    ends = np.sort(trace.columns[np.clip([low, high], 0, len(trace.columns) - 1)], axis=0)
    spans = np.rint(ends + np.array([[-half], [half]])).astype(np.int16)
    spans[:, (high < 0) | (low >= len(trace.columns))] = -1
    return Claim(trace.scale.track, rows.start, spans.tobytes())
