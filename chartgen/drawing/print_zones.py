"""The zones of a printed log: their names beside the tracks, and their table."""

from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from chartgen.drawing import lettering
from chartgen.drawing.lettering import Verbatim
from chartgen.drawing.log_picture import TOP, Cell, LogPicture, NamedZone, pale
from chartgen.drawing.sheet import ACCENT, INK, MUTED, TINT, Box, Sheet
from chartgen.support.arrays import Array

# In millimetres.
_LEADER = 3.0
"""At the right of the names, for the line that leads from each to its top."""
_NAME_WIDTHS = 9.0, 16.5
_NAME_LEADING = 2.7
_NAME_MARGIN = 0.7
_ROW_LEADING = 3.7
_ROW_MARGIN = 0.7
_PADDING = 1.3
_LEAST_NAME_COLUMN = 26.0
_WIDEST_SPREAD = 1.6
"""A table of few columns is no more than this many times as wide as it needs to be."""

_NAME_TYPE = 7.0
_TABLE_TYPE = 8.5
_SMALL_TYPE = 7.5
_MOST_NAME_LINES = 4
_MOST_NAME_LINES_IN_TABLE = 12
_CONTINUED = "(continued)"
_ZONE_TINTS = pale(TOP, 0.11), pale(TOP, 0.04)


class _Label(NamedTuple):
    zone: NamedZone
    y: float
    """Of the zone's top, or of the page's if the zone begins above it."""
    lines: list[str]
    is_continued: bool

    @property
    def height(self) -> float:
        return _NAME_LEADING * len(self.lines) + _NAME_MARGIN


def names_width(picture: LogPicture) -> float:
    """Of the column of names. It is the same on every page."""
    if not (zones := picture.topped()):
        return 0.0
    longest = max(lettering.width(Verbatim(zone.name), _NAME_TYPE, "bold") for zone in zones)
    return float(np.clip(longest + 0.1, *_NAME_WIDTHS)) + _NAME_MARGIN + _LEADER


def draw_names(
    sheet: Sheet, box: Box, zones: Sequence[NamedZone], y_of: Callable[[Array], Array]
) -> None:
    """Each hangs beneath its top. Where tops crowd, the names move apart and lead back to them."""
    in_sight = []
    for index, zone in enumerate(zones):
        top, bottom = y_of(np.array([zone.top, zone.bottom])).round(6)
        if box.bottom < top <= box.top + 1e-6 or bottom < box.top - 1e-6 < top:
            shown = box._replace(top=min(top, box.top), bottom=max(bottom, box.bottom))
            sheet.box(shown, fill=_ZONE_TINTS[index % 2])
            in_sight.append(_Label(zone, shown.top, [], bool(top > box.top + 1e-6)))
    room = box.width - _NAME_MARGIN - _LEADER
    labels = _fitted(in_sight, room, box.height)
    for label, y in zip(labels, _spread(labels, box), strict=True):
        if not label.is_continued:
            leader = (box.left, y), (box.right - _LEADER, y), (box.right, label.y)
            sheet.line(*leader, colour=TOP, weight=0.6)
        style, colour = ("roman", MUTED) if label.is_continued else ("bold", TOP)
        for index, line in enumerate(label.lines):
            at = box.left + _NAME_MARGIN, y - _NAME_MARGIN / 2 - _NAME_LEADING * (index + 0.5)
            sheet.text(*at, Verbatim(line), _NAME_TYPE, style=style, colour=colour, limit=room)


def _fitted(labels: list[_Label], width: float, height: float) -> list[_Label]:
    """Names are cut short as far as need be. After that, the thinnest zones go unnamed."""
    for most in range(_MOST_NAME_LINES, 0, -1):
        labels = [
            label._replace(
                lines=_broken(label.zone.name, _NAME_TYPE, width, most)
                + [_CONTINUED] * (label.is_continued and most > 1)
            )
            for label in labels
        ]
        if sum(label.height for label in labels) <= height:
            return labels
    thickest = sorted(labels, key=lambda label: label.zone.top - label.zone.bottom)
    kept = thickest[: int(height / labels[0].height)]
    return sorted(kept, key=lambda label: -label.y)


def _spread(labels: list[_Label], box: Box) -> list[float]:
    """The upper edge of each, so that none lies on another or leaves the box."""
    edges, free = [], box.top
    for label in labels:
        edges.append(min(label.y, free))
        free = edges[-1] - label.height
    floor = box.bottom
    for index in reversed(range(len(labels))):
        floor = edges[index] = max(edges[index], floor + labels[index].height)
    return edges


def _broken(name: str, size: float, width: float, most: int) -> list[str]:
    """In bold, on at most so many lines. A word that is too long for one is broken."""

    def fitting(text: str) -> int:
        ends = accumulate(lettering.width(Verbatim(letter), size, "bold") for letter in text)
        return max(sum(end <= width for end in ends), 1)

    lines: list[str] = []
    rest = " ".join(name.split())
    while rest:
        count = fitting(rest)
        if count < len(rest) and len(lines) == most - 1:
            return [*lines, rest[: fitting(f"…{rest}") - 1].rstrip() + "…"]
        if count < len(rest):
            space = rest.rfind(" ", 0, count + 1)
            count = max(space, *(rest.rfind(mark, 0, count) for mark in "-_/")) + 1 or count
        lines.append(rest[:count].rstrip())
        rest = rest[count:].lstrip()
    return lines


class _Row(NamedTuple):
    name: list[str]
    cells: Sequence[Cell]
    note: list[str]

    @property
    def lines_above_note(self) -> int:
        return max(len(self.name), 1 + any(cell.beneath for cell in self.cells))

    @property
    def height(self) -> float:
        return _ROW_LEADING * (self.lines_above_note + len(self.note)) + 2 * _ROW_MARGIN


class ZoneTable:
    """Each interval stands beneath its value, and a zone's note runs beneath its row."""

    def __init__(self, picture: LogPicture, left: float, right: float) -> None:
        self._heading = _Row(["Zone"], picture.zone_columns, [])
        columns = zip(picture.zone_columns, *(zone.cells for zone in picture.zones), strict=True)
        needed = np.array([max(map(_cell_width, column)) for column in columns]) + 2 * _PADDING
        longest = max(lettering.width(Verbatim(z.name), _TABLE_TYPE, "bold") for z in picture.zones)
        spare = max(right - left - needed.sum(), _LEAST_NAME_COLUMN)
        for_names = min(max(longest + 3 * _PADDING, _LEAST_NAME_COLUMN), spare)
        needed *= min((right - left - for_names) / needed.sum(), _WIDEST_SPREAD)
        self._edges = left + np.cumsum([0, for_names, *needed])
        self._rows = [
            _Row(
                _broken(
                    zone.name, _TABLE_TYPE, for_names - 2 * _PADDING, _MOST_NAME_LINES_IN_TABLE
                ),
                zone.cells,
                _wrapped(zone.note, needed.sum() - 2 * _PADDING),
            )
            for zone in picture.zones
        ]
        self._foot = _wrapped(picture.zone_note, right - left)

    @property
    def height(self) -> float:
        """When it is all on one sheet."""
        return self._height_of(self._rows)

    def parts(self, first_room: float, room: float) -> Iterator[range]:
        """The rows of each sheet. The first sheet, which has other things on it, may get none."""
        start, free = 0, first_room
        if first_room < self.height <= room:  # it is better whole
            free = 0.0
        for end in range(len(self._rows)):
            if self._height_of(self._rows[start : end + 1]) > free:
                yield range(start, end)
                start, free = end, room
        yield range(start, len(self._rows))

    def draw(self, sheet: Sheet, top: float, rows: range | None = None) -> None:
        left, right = self._edges[[0, -1]]
        self._draw_row(sheet, top, self._heading, "bold")
        top -= self._heading.height
        rule = (left, top), (right, top)
        for index in rows or range(len(self._rows)):
            row = self._rows[index]
            if index % 2:
                sheet.box(Box(left, top - row.height, right, top), fill=TINT)
            self._draw_row(sheet, top, row, "roman")
            top -= row.height
        sheet.lines([rule, [(left, top), (right, top)]], ACCENT, 0.8)
        for line in self._foot:
            top -= _ROW_LEADING
            sheet.text(left, top, line, _SMALL_TYPE, colour=MUTED)

    def _height_of(self, rows: Sequence[_Row]) -> float:
        foot = _ROW_LEADING * (len(self._foot) + 1)
        return self._heading.height + sum(row.height for row in rows) + foot

    def _draw_row(self, sheet: Sheet, top: float, row: _Row, style: str) -> None:
        def y(line: int) -> float:
            return top - _ROW_MARGIN - _ROW_LEADING * (line + 0.5)

        starts, ends = self._edges[:-1] + _PADDING, self._edges[1:] - _PADDING
        for index, line in enumerate(row.name):
            sheet.text(starts[0], y(index), Verbatim(line), _TABLE_TYPE, style="bold")
        for cell, start, end in zip(row.cells, starts[1:], ends[1:], strict=True):
            room = end - start
            sheet.text(end, y(0), cell.text, _TABLE_TYPE, style=style, align=1, limit=room)
            sheet.text(end, y(1), cell.beneath, _SMALL_TYPE, colour=MUTED, align=1, limit=room)
        for index, line in enumerate(row.note, row.lines_above_note):
            room = ends[-1] - starts[1]
            sheet.text(starts[1], y(index), line, _SMALL_TYPE, colour=INK, limit=room)


def _cell_width(cell: Cell) -> float:
    above = lettering.width(cell.text, _TABLE_TYPE, "bold")
    return max(above, lettering.width(cell.beneath, _SMALL_TYPE))


def _wrapped(text: str, width: float) -> list[str]:
    return lettering.wrap(Verbatim(" ".join(text.split())), _SMALL_TYPE, width) if text else []
