"""Makes a curve of a path: says where it is sure, and leaves it null where it is not."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage
from scipy.interpolate import PchipInterpolator

from chartgen.scans.along import Reading
from chartgen.scans.confidence import Signs, confidence_of
from chartgen.scans.course import Course, Floats, Indices, stretches
from chartgen.scans.scan_file import Curve

Mask = NDArray[np.bool_]
_INKED = 0.28
"""Of clear ink."""
_COVERED = 0.5
_NULL, _UNSURE, _WHEN_HIDDEN = 0.4, 0.88, 0.8
"""Confidences."""
_CLEAR_LEAD = 100
"""In rows of ink. A greater one counts for no more."""
_PLAINLY_STRAY = 0.25
"""Of much stray ink."""
_ON_THE_LINE = 0.03
"""Of a track's width: a curve this near a grid line at both ends of a gap may run under it."""
_AT_THE_EDGE = 0.012
"""Of a track's width."""
_SHORT_GAP = 2
"""Of a broken line's usual gap. Across one no longer, the ink on each side is the best guide."""

# Lengths along the curve, in pens.
_BREAK = {"solid": 4, "dashed": 16, "dotted": 16}
"""The most blank paper between two pieces of one line."""
_LEAST_GAP = 2
_LONG_HIDDEN = 40
_SAME_DOUBT = 15
_LEAST_DOUBT = 2

_NO_INK = "no ink was found"
_OFF_SCALE = "it is off its scales"
_RIVAL = "another line fits as well"
_HIDDEN = "it is hidden by other ink"
_STRAY = "ink beside it belongs to no curve"


class Doubt(NamedTuple):
    """A stretch of a curve that is worth a look. Depths are in metres."""

    top: float
    bottom: float
    why: str


@dataclass(frozen=True, eq=False)
class Traced:
    depth: Floats
    """In metres, evenly spaced."""
    value: Floats
    """NaN where the ink is missing, or cannot be told from another curve's."""
    confidence: Floats
    """From 0 to 1."""
    scale: Indices
    """Which of the curve's scales each value was read on, counted from 0. It is -1 at a null."""
    doubts: tuple[Doubt, ...] = ()


def traced(
    curve: Curve, course: Course, reading: Reading, stray: Floats, has_company: bool
) -> Traced:
    """`stray` and `has_company` are as in `Signs`."""
    depth, pen = course.depth, course.pen
    is_given = np.zeros(len(depth), bool)
    is_given[[row for row, _ in point_rows(curve, depth)]] = True
    is_wanted = reading.scale >= 0
    for top, bottom in curve.blank:
        is_wanted &= (depth < top) | (depth > bottom)

    place = course.place_of(reading.value)
    is_seen = (reading.own > _INKED) | is_given
    unseen = _gap_lengths(is_seen)
    is_under = _under_other_ink(reading, place, is_seen)
    is_held = is_seen | (is_under & (unseen > _SHORT_GAP * _usual_gap(curve, reading, pen)))
    longest = _BREAK[curve.line] * pen
    is_missing = _gap_lengths(is_held, reading.cover < _COVERED) > longest
    is_missing |= _gap_lengths(is_held) > 2 * longest
    is_at_edge = (place < _AT_THE_EDGE) | (place > course.place[-1] - _AT_THE_EDGE)
    is_off = is_at_edge & (unseen > longest) & (reading.shared < _INKED)
    is_hidden = unseen > _LONG_HIDDEN * pen

    value = np.interp(_filled(place, is_held), course.place, course.values)
    lead = _filled(np.clip(reading.lead, 0, _CLEAR_LEAD), is_seen)
    lead = ndimage.median_filter(np.maximum(lead, 0), 2 * round(pen) + 1)
    confidence = confidence_of(Signs(lead, is_seen, stray, has_company), curve.line == "solid", pen)
    confidence[is_hidden] = np.minimum(confidence[is_hidden], _WHEN_HIDDEN)
    confidence[is_given] = 1
    confidence[is_missing | is_off | ~is_wanted] = 0

    causes = {_OFF_SCALE: is_off, _NO_INK: is_missing, _HIDDEN: is_hidden}
    causes[_STRAY] = stray > _PLAINLY_STRAY
    doubts = _doubts(depth, is_wanted & (confidence < _UNSURE), causes, pen)
    is_null = confidence < _NULL
    value[is_null] = np.nan
    drawn = np.flatnonzero(reading.scale >= 0)
    kept = slice(drawn[0], drawn[-1] + 1) if len(drawn) > 1 else slice(None)
    scale = np.where(is_null, -1, reading.scale)
    return Traced(depth[kept], value[kept], confidence[kept], scale[kept], doubts)


def _gap_lengths(is_held: Mask, counts: Mask | bool = True) -> Floats:
    """In each row that is not held, how many rows of its gap there are that count."""
    gap = np.cumsum(is_held)
    return np.where(is_held, 0.0, np.bincount(gap, counts & ~is_held)[gap])


def _usual_gap(curve: Curve, reading: Reading, pen: float) -> float:
    """In rows: that between two dashes, or that which a depth line makes in a solid line."""
    gaps = np.diff(stretches(reading.own < _INKED)).ravel()
    gaps = gaps[(gaps > _LEAST_GAP * pen) & (gaps < _BREAK[curve.line] * pen)]
    return float(np.median(gaps)) if curve.line != "solid" and len(gaps) else _LEAST_GAP * pen


def _under_other_ink(reading: Reading, place: Floats, is_seen: Mask) -> Mask:
    """On another curve, or on a grid line that this one was seen to join or to leave."""
    rows = np.arange(len(place))
    above = np.maximum.accumulate(np.where(is_seen, rows, 0))
    below = np.minimum.accumulate(np.where(is_seen, rows, rows[-1])[::-1])[::-1]
    aside = np.maximum(abs(place - place[above]), abs(place - place[below]))
    is_on_line = (reading.cover > _COVERED) & (aside < _ON_THE_LINE)
    is_on_line &= is_seen[above] | is_seen[below]
    is_on_line &= _gap_lengths(is_seen, ~is_on_line) < _gap_lengths(is_seen) / 2
    return is_on_line | (reading.shared > _INKED)


def _filled(values: Floats, is_held: Mask) -> Floats:
    """Carried across the gaps in the direction in which they enter them."""
    held = np.flatnonzero(is_held)
    if len(held) < 2:
        return values
    rows = np.clip(np.arange(len(values)), held[0], held[-1])
    return np.asarray(PchipInterpolator(held, values[held])(rows))


def point_rows(curve: Curve, depth: Floats) -> list[tuple[int, float]]:
    """The row and the value of each given point. Of two in one row, the later stands."""
    step = depth[1] - depth[0]
    rows = {
        int(np.clip(round((at - depth[0]) / step), 0, len(depth) - 1)): value
        for at, value in curve.points
    }
    return sorted(rows.items())


def _doubts(
    depth: Floats, is_unsure: NDArray[np.bool_], causes: dict[str, NDArray[np.bool_]], pen: float
) -> tuple[Doubt, ...]:
    joined: list[list[int]] = []
    for start, stop in stretches(is_unsure):
        if joined and start - joined[-1][1] < _SAME_DOUBT * pen:
            joined[-1][1] = stop
        else:
            joined.append([start, stop])
    doubts = []
    for start, stop in joined:
        count = is_unsure[start:stop].sum()
        if count >= _LEAST_DOUBT * pen:
            whys = (why for why, holds in causes.items() if 3 * holds[start:stop].sum() > count)
            doubts.append(Doubt(float(depth[start]), float(depth[stop - 1]), next(whys, _RIVAL)))
    return tuple(doubts)
