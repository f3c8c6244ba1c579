"""The small map of a section's wells, and bars that give a scale."""

from collections.abc import Iterator

import numpy as np

from chartgen.drawing import lettering
from chartgen.drawing.grid import round_up
from chartgen.drawing.lettering import Verbatim, number
from chartgen.drawing.sheet import ACCENT, INK, MUTED, PAPER, Box, Sheet
from chartgen.support.arrays import Array

# In millimetres.
_PADDING = 6.0
_FOR_THE_BAR = 4.0
_FOR_THE_ARROW = 5.0
_ONE_DOT = 1.6
"""Wells that are nearer than this share a label."""
_LABEL_HEIGHT = 2.6

_POINTS_OF_A_LEG = 25
"""That labels keep clear of, along the line between two wells."""
_TYPE = 7.0
_LARGER_UNITS = {"m": ("km", 1000.0), "ft": ("mi", 5280.0)}


def spelt_distance(length: float, unit: str) -> str:
    larger, size = _LARGER_UNITS[unit]
    if length >= size:
        return f"{number(length / size, 2)} {larger}"
    return f"{float(f'{length:.2g}'):,.0f} {unit}"


def draw_bar(sheet: Sheet, x: float, y: float, room: float, per_unit: float, unit: str) -> None:
    """Of a round length, at most `room` mm long. `per_unit` is the mm for one unit of length."""
    longest, size = room / per_unit, _LARGER_UNITS[unit][1]
    size = size if longest >= size else 1.0
    length = size * round_up(longest / size / 2.5)
    end = x + length * per_unit
    sheet.line((x, y + 0.9), (x, y), (end, y), (end, y + 0.9), weight=0.8)
    sheet.text(end + 1.2, y + 0.5, spelt_distance(length, unit), _TYPE)


def draw(sheet: Sheet, box: Box, places: Array, unit: str) -> None:
    """The wells are numbered as in the section. At least two of them lie apart."""
    sheet.box(box, INK, weight=0.6)
    inner = Box(
        box.left + _PADDING,
        box.bottom + _PADDING + _FOR_THE_BAR,
        box.right - _PADDING - _FOR_THE_ARROW,
        box.top - _PADDING,
    )
    low, high = np.nanmin(places, axis=0), np.nanmax(places, axis=0)
    per_unit = 1 / np.max((high - low) / (inner.width, inner.height))
    points = inner.middle + (places - (low + high) / 2) * per_unit
    placed = points[np.isfinite(points[:, 0])]
    sheet.lines([placed], ACCENT, 0.7)
    for x, y in placed:
        sheet.dot(x, y, 0.6, PAPER, INK)

    taken = [Box(x - 0.6, y - 0.6, x + 0.6, y + 0.6) for x, y in placed]
    along = np.linspace(placed[:-1], placed[1:], _POINTS_OF_A_LEG).reshape(-1, 2)
    taken += [Box(x - 0.15, y - 0.15, x + 0.15, y + 0.15) for x, y in along]
    for point, text in _labels(points):
        spots = _spots(point, lettering.width(text, _TYPE))
        spot = min(spots, key=lambda spot: sum(_overlap(spot, other) for other in taken))
        taken.append(spot)
        sheet.text(spot.left, spot.middle[1], text, _TYPE)

    x = box.right - _FOR_THE_ARROW + 1
    sheet.arrow((x, box.top - 12), (x, box.top - 5))
    sheet.text(x, box.top - 3, "N", _TYPE + 1, style="bold", align=0.5)
    draw_bar(sheet, box.left + 2.5, box.bottom + 2.2, box.width / 3, per_unit, unit)
    sheet.text(box.right - 2, box.bottom + 2.7, "Plan", _TYPE, colour=MUTED, align=1)


def _labels(points: Array) -> Iterator[tuple[Array, str]]:
    """Like `3` or, for the wells of one pad, `3–5`."""
    groups: list[list[int]] = []
    for index in np.flatnonzero(np.isfinite(points[:, 0])).tolist():
        is_near = bool(groups) and np.hypot(*(points[index] - points[groups[-1][0]])) < _ONE_DOT
        if is_near and groups[-1][-1] == index - 1:
            groups[-1].append(index)
        else:
            groups.append([index])
    for group in groups:
        ends = dict.fromkeys(str(index + 1) for index in (group[0], group[-1]))
        yield points[group[0]], Verbatim("–".join(ends))


def _spots(point: Array, width: float) -> Iterator[Box]:
    """Where a label may stand about its dot, the best first."""
    for east, north in ((0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1)):
        x = point[0] + east * (width / 2 + 1.1)
        y = point[1] + north * (_LABEL_HEIGHT / 2 + 0.8)
        yield Box(x - width / 2, y - _LABEL_HEIGHT / 2, x + width / 2, y + _LABEL_HEIGHT / 2)


def _overlap(one: Box, other: Box) -> float:
    across = min(one.right, other.right) - max(one.left, other.left)
    return max(across, 0) * max(min(one.top, other.top) - max(one.bottom, other.bottom), 0)
