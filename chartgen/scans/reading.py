"""Makes a curve of a path: says where it is sure, and leaves it null where it is not."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from chartgen.scans.course import Course, Floats, Indices, stretches
from chartgen.scans.evidence import Reading
from chartgen.scans.scan_file import Curve

INKED = 0.3
"""Of clear ink."""
_EVEN_ODDS = 3.0
"""The lead, in rows of ink, that makes a path e times as likely as its rival."""
_NULL, _UNSURE = 0.25, 0.7
"""Confidences."""

# Lengths along the curve, in pens.
_BREAK = {"solid": 4, "dashed": 16, "dotted": 16}
"""The most blank paper between two pieces of one line."""
_LONG_HIDDEN = 40
_SAME_DOUBT = 15
_LEAST_DOUBT = 2

_NO_INK = "no ink was found"
_OFF_SCALE = "it is off its scales"
_RIVAL = "another line fits as well"
_HIDDEN = "it is hidden by other ink"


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


def traced(curve: Curve, course: Course, reading: Reading) -> Traced:
    depth, pen = course.depth, course.pen
    is_given = np.zeros(len(depth), bool)
    is_given[[row for row, _ in point_rows(curve, depth)]] = True
    is_wanted = reading.scale >= 0
    for top, bottom in curve.blank:
        is_wanted &= (depth < top) | (depth > bottom)
    is_seen = (reading.own > INKED) | is_given

    def over_gaps(of: NDArray[np.generic]) -> Floats:
        """In each row that has no ink of its own, the sum over all such rows around it."""
        gap = np.cumsum(is_seen)
        return np.where(is_seen, 0.0, np.bincount(gap, of * ~is_seen)[gap])

    is_blank = reading.dark < 0.5
    length = over_gaps(np.ones(len(depth)))
    is_under = reading.shared > INKED
    is_missing = over_gaps(is_blank) > _BREAK[curve.line] * pen * (
        1 + over_gaps(is_under) / length.clip(1) * 4
    )
    is_missing &= ~ndimage.binary_closing(is_under, np.ones(round(3 * pen))) | (
        curve.line == "solid"
    )
    place = course.place_of(reading.value)
    is_off = (length > _BREAK[curve.line] * pen) & (place > course.place[-1] - 0.012)
    is_off |= (length > _BREAK[curve.line] * pen) & (place < 0.012) & ~is_under
    is_hidden = length > _LONG_HIDDEN * pen

    value, lead = reading.value.copy(), reading.lead.copy()
    is_held = is_seen | is_under | (~is_blank & (length > 3 * pen))
    if is_held.any():
        rows, held = np.arange(len(depth)), np.flatnonzero(is_held)
        value = np.interp(np.interp(rows, held, place[held]), course.place, course.values)
        lead = np.interp(rows, held, lead[held])
    lead = ndimage.median_filter(lead, 2 * round(pen) + 1)
    confidence = np.tanh(lead / _EVEN_ODDS / 2)
    confidence[is_hidden] = np.minimum(confidence[is_hidden], 0.6)
    confidence[is_given] = 1
    confidence[is_missing | is_off | ~is_wanted] = 0

    causes = {_OFF_SCALE: is_off, _NO_INK: is_missing, _HIDDEN: is_hidden}
    doubts = _doubts(depth, is_wanted & (confidence < _UNSURE), causes, pen)
    is_null = confidence < _NULL
    value[is_null] = np.nan
    drawn = np.flatnonzero(reading.scale >= 0)
    kept = slice(drawn[0], drawn[-1] + 1) if len(drawn) > 1 else slice(None)
    scale = np.where(is_null, -1, reading.scale)
    return Traced(depth[kept], value[kept], confidence[kept], scale[kept], doubts)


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
