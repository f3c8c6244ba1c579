"""The ink that is left for a curve: not another curve's, not of another colour, not lettering."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import ImageColor

from chartgen.scans.course import Course, Floats, Indices
from chartgen.scans.ink import FULL, Bytes, Ink, crowding, ramp, tint_of
from chartgen.scans.scan_file import Curve

Tint = tuple[float, ...] | None
_UNLIKE = 0.22, 0.45
"""Differences of tint at which ink begins to be, and fully is, of another colour."""
_LETTERING = 0.13, 0.32
"""Crowding at which ink begins to be, and fully is, too dense for a dashed line."""
_UNBROKEN = 0.6
"""The weight, for a dashed line, of a stroke that is longer than any dash."""
_TANGLED = 1.3, 2.3
"""Crowding, over that at a solid line's first point, at which ink begins to be, and is, unlike."""
_TANGLED_LOSS = 0.5
"""Of the weight of such ink."""
_SAMPLE = 4
"""Pens of a stroke's length, from which its look is taken."""
_AROUND_POINT = 8
"""Pens on each side of a given point, in which its colour is looked for."""


class Claim(NamedTuple):
    """The ink of one track that a curve accounts for in a block."""

    track: int
    first: int
    """Row."""
    spans: bytes
    """The first and the last column in each row, as int16."""


class Look(NamedTuple):
    """What tells a curve's ink from other ink."""

    is_broken: bool
    """It is dashed or dotted."""
    tint: Tint = None
    crowd: float | None = None
    """The inked share of the paper around its first point."""


def unclaimed(ink: Ink, rows: int, claims: list[Claim]) -> NDArray[np.bool_]:
    """By row and column of a block."""
    is_free = np.ones((rows, len(ink.share)), bool)
    columns = np.arange(len(ink.share), dtype=np.int16)
    for claim in claims:
        low, high = np.frombuffer(claim.spans, np.int16).reshape(2, -1, 1)
        is_free[claim.first : claim.first + len(low)] &= (columns < low) | (columns > high)
    return is_free


def free_ink(ink: Ink, rows: Indices, claims: list[Claim], look: Look) -> Bytes:
    """How surely the ink at each pixel, if there is any, can be this curve's own."""
    free = unclaimed(ink, len(rows), claims).astype(np.float32)
    if look.tint and ink.tint is not None:
        tint = np.array(look.tint, np.float32)[:, None, None]
        free *= 1 - ramp(abs(ink.tint[:, rows] - tint).max(axis=0) / FULL, *_UNLIKE)
    if look.is_broken:
        free[ink.unbroken[rows]] *= _UNBROKEN
        free *= 1 - ramp(crowding(free * ink.stroke[rows], ink.pen) / FULL, *_LETTERING)
    elif look.crowd:
        times = ink.crowd[rows] / np.float32(FULL * max(look.crowd, ink.plain_crowd))
        free *= 1 - _TANGLED_LOSS * ramp(times, *_TANGLED)
    return (FULL * free).astype(np.uint8)


def look_of(curve: Curve, course: Course) -> Look:
    """That of the strokes nearest to its first point. A stated colour outranks theirs."""
    look = Look(curve.line != "solid")
    for depth, value in curve.points[:1]:
        row = min(int(np.searchsorted(course.depth, depth)), len(course.depth) - 1)
        for _, trace in course.within(slice(row, row + 1))[::-1]:
            share = trace.scale.share(np.array(value))
            if 0 <= share <= 1:
                look = _look_near(look, trace.ink, depth, share)
    if curve.colour:
        absorbed = 1 - np.array(ImageColor.getrgb(curve.colour)[:3], np.float32) / FULL
        return look._replace(tint=tuple(tint_of(absorbed).tolist()))
    return look


def _look_near(look: Look, ink: Ink, depth: float, share: Floats) -> Look:
    row, column = int(ink.row(np.array(depth))), int(ink.column(share))
    reach = round(_AROUND_POINT * ink.pen)
    top, left = max(row - reach, 0), max(column - reach, 0)
    rows, columns = np.nonzero(ink.stroke[top : row + reach, left : column + reach] > FULL // 2)
    if not len(rows):
        return look
    rows, columns = rows + top, columns + left
    nearest = np.argsort(np.hypot(rows - row, columns - column))[: round(_SAMPLE * ink.pen**2)]
    rows, columns = rows[nearest], columns[nearest]
    tint = None if ink.tint is None else tuple(np.median(ink.tint[:, rows, columns], axis=1))
    return look._replace(tint=tint, crowd=float(np.median(ink.crowd[rows, columns])) / FULL)
