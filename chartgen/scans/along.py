"""What the ink is like along a path through a block, and which of it the path accounts for."""

from typing import NamedTuple

import numpy as np

from chartgen.scans.course import Floats, Indices, Trace
from chartgen.scans.evidence import Block, Maps
from chartgen.scans.ink import FULL, Ink
from chartgen.scans.leftover import Claim, unclaimed

_CENTRING = 2.0
"""Pens on each side of the path, in which the stroke's middle is looked for."""
_SWEPT = 1
"""Rows above and below, whose part of the path also inks a row."""
_FRINGE = 0.53
"""Pixels beside a stroke that its blur reaches."""
_NARROW = 39
"""A percentile of the stroke's widths."""
_WIDEST = 3
"""Pens on each side of the path."""
_BESIDE = 0.03, 0.3
"""Of a track's width: the least and the most distance of stray ink from the path."""
_MUCH_STRAY_INK = 2
"""Pens in a row."""


class Reading(NamedTuple):
    """By row."""

    value: Floats
    scale: Indices
    """-1 where no scale is in use."""
    lead: Floats
    """Over the best rival, in rows of ink."""
    own: Floats
    """Ink that neither the grid nor another curve accounts for."""
    shared: Floats
    cover: Floats


def read(
    block: Block, maps: dict[int, Maps], path: Indices, lead: Floats
) -> tuple[Reading, tuple[Claim, ...]]:
    value, scale = block.course.values[path], np.full(len(path), -1)
    own, shared, cover = np.zeros((3, len(path)))
    claims = []
    for rows, trace in block.traces:
        track, states = maps[trace.scale.track], trace.states
        at = rows.start + np.flatnonzero((path[rows] >= states.start) & (path[rows] < states.stop))
        if not len(at):
            continue
        column = trace.columns[path[at] - states.start]
        stroke, free = track.stroke[at, column] / FULL, track.free[at, column] / FULL
        if not trace.is_extra:
            scale[at] = trace.number
            own[at], shared[at] = stroke * free, stroke * (1 - free)
            cover[at] = track.cover[at, column] / FULL
        is_clear = stroke * free > 0.5 * trace.is_extra
        share = _centred(track, trace.ink, at[is_clear], column[is_clear])
        value[at[is_clear]] = trace.scale.value(share)
        claims.append(_claim(trace, rows, path, _half_width(track, trace.ink, at, column)))
    return Reading(value, scale, lead, own, shared, cover), tuple(claims)


def stray_ink(block: Block, value: bytes, scale: bytes, claims: tuple[Claim, ...]) -> Floats:
    """By row, from 0 to 1: the ink beside a reading's path that lies in none of the claims."""
    values, scales = np.frombuffer(value), np.frombuffer(scale, np.int64)
    depth, stray = block.course.depth[block.start : block.stop], np.zeros(len(values))
    for number in np.unique(scales[scales >= 0]):
        drawn, ink, on = block.course.scales[number], block.course.inks[number], scales == number
        is_free = unclaimed(ink, len(depth), [one for one in claims if one.track == drawn.track])
        row, column = np.nonzero(is_free[on] & (ink.stroke[ink.row(depth[on])] > FULL // 2))
        aside = abs(ink.share[column] - drawn.share(values[on])[row])
        is_beside = (aside > _BESIDE[0]) & (aside < _BESIDE[1])
        stray[on] = np.bincount(row[is_beside], minlength=on.sum()) / ink.pen
    return np.minimum(stray / _MUCH_STRAY_INK, 1)


def _around(ink: Ink, column: Indices, reach: int) -> Indices:
    return np.clip(column[:, None] + np.arange(-reach, reach + 1), 0, len(ink.share) - 1)


def _centred(maps: Maps, ink: Ink, rows: Indices, column: Indices) -> Floats:
    """The share of the track at the middle of the stroke, to a fraction of a pixel."""
    near = _around(ink, column, round(_CENTRING * ink.pen))
    at = rows[:, None], near
    weight = (maps.stroke[at] / FULL) * (maps.free[at] / FULL)
    weight[:, near.shape[1] // 2] += 0.1  # so that a row with no ink keeps its place
    return np.sum(weight * ink.share[near], axis=1) / weight.sum(axis=1)


def _half_width(maps: Maps, ink: Ink, rows: Indices, column: Indices) -> float:
    """Of the stroke where it is alone and upright, and so narrowest."""
    reach = round(_WIDEST * ink.pen)
    is_ink = maps.stroke[rows[:, None], _around(ink, column, reach)] > FULL // 2
    sides = is_ink[:, reach:], is_ink[:, reach::-1]
    right, left = (np.cumprod(side, axis=1).sum(axis=1) for side in sides)
    return max(float(np.percentile(right + left - 1, _NARROW)), ink.pen) / 2


def _claim(trace: Trace, rows: slice, path: Indices, half_width: float) -> Claim:
    """All that the path sweeps over on one scale."""
    padded = np.pad(path, _SWEPT, "edge") - trace.states.start
    near = np.lib.stride_tricks.sliding_window_view(padded, 2 * _SWEPT + 1)[rows]
    low, high = near.min(axis=1), near.max(axis=1)
    ends = np.sort(trace.columns[np.clip([low, high], 0, len(trace.columns) - 1)], axis=0)
    spans = np.rint(ends + (half_width + _FRINGE) * np.array([[-1], [1]])).astype(np.int16)
    spans[:, (high < 0) | (low >= len(trace.columns))] = -1
    return Claim(trace.scale.track, rows.start, spans.tobytes())
