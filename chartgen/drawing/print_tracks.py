"""One stretch of a log's tracks on a sheet, under their headings."""

from dataclasses import replace
from math import ceil
from typing import Any

import numpy as np

from chartgen.drawing import lettering, print_zones
from chartgen.drawing.grid import Grid, Scale
from chartgen.drawing.lettering import Verbatim, number
from chartgen.drawing.log_picture import TOP, Dashes, LogPicture, Shading, Strip, Trace, Track, pale
from chartgen.drawing.sheet import ACCENT, DASHED, INK, MUTED, PAPER, Box, Sheet
from chartgen.support.arrays import Array

# In millimetres.
_DEPTH_COLUMN = 12.0
_GAP = 1.6
_LANE = 2.9
_STRIP = 3.6
_WORDS_APART = 120.0
"""A long part of a strip repeats its word."""
_ROW = 6.4
_LEAST_HEADING = 27.0
_BED_TICK = 2.2
_DECADES = 3.2
"""The strip that numbers them, between the headings and the tracks."""
_DECADE_ROOM = 6.5
_DECADES_APART = 140.0
_HATCH = 3.0
_ROOM_FOR_A_LABEL = 6.0
_FINEST = 0.05
"""A curve is thinned to the extremes of stretches this long, which looks the same."""

_TYPE = 7.0
_SHADOW_WEIGHT = 2.2
_TOP_WEIGHT = 1.1
_BED_TINT = "#eef2f6"


def heading_height(picture: LogPicture) -> float:
    rows = max(len(track.traces) + 2 * bool(track.shading) for track in picture.tracks)
    return max(_ROW * rows + 1.5, _LEAST_HEADING * bool(picture.lanes or picture.strips)) + _DECADES


class Stretch:
    """The depths from `top` to `bottom` fill `box`. The headings stand above it."""

    def __init__(
        self, sheet: Sheet, picture: LogPicture, box: Box, top: float, bottom: float
    ) -> None:
        self._sheet = sheet
        self._picture = picture
        self._box = box
        self._depths = Scale("", bottom, top, log=False, numbered=False)
        self._heading = heading_height(picture)
        tops, bottoms = picture.cells()
        within = np.flatnonzero((bottoms >= top) & (tops <= bottom))
        rows = slice(max(within[0] - 1, 0), within[-1] + 2) if len(within) else slice(0)
        self._rows = rows
        self._depth, self._tops, self._bottoms = picture.depth[rows], tops[rows], bottoms[rows]

    def draw(self) -> None:
        picture, box = self._picture, self._box
        lanes = _LANE * len(picture.lanes)
        gaps = _GAP * (len(picture.tracks) - (not lanes))
        left = box.left + _DEPTH_COLUMN
        self._depth_column(box._replace(right=left))
        for strip in picture.strips:
            self._strip(strip, box._replace(left=left, right=left + _STRIP))
            left += _STRIP
        if names := print_zones.names_width(picture):
            self._zones(box._replace(left=left, right=left + names))
            left += names
        left = start = left + _GAP * bool(picture.strips or names)
        room = box.right - start - lanes - gaps
        for track in picture.tracks:
            right = left + room * track.width / sum(one.width for one in picture.tracks)
            self._tops_across(box._replace(left=left - _GAP, right=left))
            self._track(track, box._replace(left=left, right=right))
            left = right + _GAP
        if lanes:
            self._lanes(box._replace(left=left))
        if picture.barred:
            self._bar(box._replace(left=start, right=left - _GAP))

    def _y(self, depth: Array) -> Array:
        return self._box.bottom + self._box.height * self._depths.fraction(depth)

    def _bars(
        self, box: Box, left: Array, right: Array, top: Array, bottom: Array, fill: str
    ) -> None:
        """`left` and `right` are shares of the box's width."""
        x0, x1, y0, y1 = np.broadcast_arrays(
            box.left + box.width * left, box.left + box.width * right, self._y(top), self._y(bottom)
        )
        corners = np.array([(x0, y0), (x1, y0), (x1, y1), (x0, y1)]).transpose(2, 0, 1)
        shown = (y1 <= box.top) & (y0 >= box.bottom) & np.isfinite(x0 + x1)
        # The outline closes the hairlines that viewers show between neighbours.
        self._sheet.lines(corners[shown], fill, 0.15, fill=fill, clip=box)

    def _depth_column(self, box: Box) -> None:
        sheet = self._sheet
        unit = f"Depth, {self._picture.unit}"
        sheet.text(box.middle[0] - 1, box.top + 4, unit, 8, style="bold", angle=90)
        _, depths = self._depths.ticks(box.height)
        for depth, y in zip(depths, self._y(depths), strict=True):
            sheet.text(box.right - _BED_TICK - 0.6, y, number(depth, 7), 8, align=1, limit=9.2)
        y = self._y(self._picture.boundaries)
        ticks = [[(box.right - _BED_TICK, at), (box.right, at)] for at in y]
        sheet.lines(ticks, ACCENT, 0.5, clip=box)

    def _strip(self, strip: Strip, box: Box) -> None:
        sheet, (x, _) = self._sheet, box.middle
        for part in strip.parts:
            top, bottom = self._y(np.array([part.top, part.bottom]))
            shown = box._replace(top=min(top, box.top), bottom=max(bottom, box.bottom))
            if shown.height <= 0:
                continue
            sheet.box(shown, INK, fill=part.colour, weight=0.3)
            if shown.height > lettering.width(part.word, _TYPE - 0.5, "roman") + 1:
                count = ceil(shown.height / _WORDS_APART)
                for y in shown.bottom + shown.height * (np.arange(count) + 0.5) / count:
                    sheet.text(x, y, part.word, _TYPE - 0.5, align=0.5, angle=90)
        sheet.box(box, INK, weight=0.6)
        sheet.box(
            box._replace(bottom=box.top + _DECADES, top=box.top + self._heading), INK, weight=0.6
        )
        sheet.text(x, box.top + _DECADES + 1, strip.name, _TYPE, style="bold", angle=90)

    def _zones(self, box: Box) -> None:
        sheet = self._sheet
        print_zones.draw_names(sheet, box, self._picture.topped(), self._y)
        heading = box._replace(bottom=box.top + _DECADES, top=box.top + self._heading)
        sheet.box(box, INK, weight=0.6)
        sheet.box(heading, INK, weight=0.6)
        sheet.text(heading.middle[0], heading.bottom + 3, "Zone", _TYPE, style="bold", align=0.5)

    def _tops_across(self, box: Box) -> None:
        """A dashed line ends a zone that no other follows."""
        tops = [zone.top for zone in self._picture.topped()]
        for depths, dashes in ((tops, None), (self._picture.zone_ends(), DASHED)):
            heights = self._y(np.array(depths, float))
            heights = heights[abs(heights - box.middle[1]) <= box.height / 2 + 1e-6]
            lines = [[(box.left, y), (box.right, y)] for y in heights]
            self._sheet.lines(lines, TOP, _TOP_WEIGHT, dashes)

    def _track(self, track: Track, box: Box) -> None:
        if track.shows_beds:
            edges = np.hstack([self._picture.boundaries, self._picture.depth.max()])
            self._bars(box, np.zeros(1), np.ones(1), edges[:-1:2], edges[1::2], _BED_TINT)
        if track.shading:
            self._shade(track.shading, box)
        for trace in track.traces:
            for band in trace.bands():
                self._band(trace, box, *band)
        if track.traces:
            Grid(
                self._sheet, box, replace(track.scale, title="", numbered=False), self._depths, True
            )
        self._tops_across(box)
        for trace in track.traces:
            if trace.shadow is not None:
                self._curve(
                    trace.shadow, trace.scale, box, pale(trace.colour), _SHADOW_WEIGHT, None
                )
        for trace in reversed(track.traces):
            self._curve(trace.values, trace.scale, box, trace.colour, trace.weight, trace.dashes)
        self._sheet.box(box, INK, weight=0.6)
        self._track_heading(
            track, box._replace(bottom=box.top + _DECADES, top=box.top + self._heading)
        )
        if track.traces and track.scale.log:
            self._decades(track.scale, box)

    def _decades(self, scale: Scale, box: Box) -> None:
        """Numbered above and below the track, and now and then along a long one."""
        decades = scale.ticks(box.width)[0][-1]
        places = box.left + box.width * scale.fraction(decades)
        every = ceil(_DECADE_ROOM * np.log10(scale.end / scale.start) / box.width)
        decades, places = decades[::every], places[::every]
        along = np.arange(
            box.top - _DECADES_APART, box.bottom + _DECADES_APART / 4, -_DECADES_APART
        )
        for y in (box.top + _DECADES / 2, *along, box.bottom - _DECADES / 2):
            for decade, x in zip(decades, places, strict=True):
                align = np.interp(
                    x, [box.left, box.left + 3, box.right - 3, box.right], [0, 0.5, 0.5, 1]
                )
                backing = PAPER if box.bottom < y < box.top else None
                self._sheet.text(
                    x, y, number(decade), _TYPE - 1, align=align, colour=ACCENT, backing=backing
                )

    def _curve(
        self, values: Array, scale: Scale, box: Box, colour: str, weight: float, dashes: Dashes
    ) -> None:
        share = _share(scale, values[self._rows])
        rows = np.arange(len(share))
        if (size := int(len(share) * _FINEST / box.height)) > 2:
            runs = np.nan_to_num(share[: len(share) // size * size].reshape(-1, size), nan=-1)
            ends = np.sort([runs.argmin(axis=1), runs.argmax(axis=1)], axis=0)
            rows = (ends + size * np.arange(len(runs))).T.ravel()
        points = np.column_stack([box.left + box.width * share[rows], self._y(self._depth[rows])])
        self._sheet.lines([points], colour, weight, dashes, clip=box)

    def _band(self, trace: Trace, box: Box, low: Array, high: Array) -> None:
        left, right = (
            box.left + box.width * _share(trace.scale, v[self._rows]) for v in (low, high)
        )
        y = self._y(self._depth)
        known = np.flatnonzero(np.isfinite(left + right))
        outlines = [
            np.column_stack(
                [np.append(left[run], right[run][::-1]), np.append(y[run], y[run][::-1])]
            )
            for run in np.split(known, np.flatnonzero(np.diff(known) > 1) + 1)
        ]
        self._sheet.lines(outlines, None, fill=trace.tint, clip=box)

    def _shade(self, shading: Shading, box: Box) -> None:
        for left, right, level in shading.fills:
            edges = (_share(shading.scale, edge[self._rows]).round(2) for edge in (left, right))
            bars = np.column_stack([*edges, level[self._rows]])
            if not len(bars):
                continue
            first = np.flatnonzero(np.append(True, (bars[1:] != bars[:-1]).any(axis=1)))
            last = np.append(first[1:], len(bars)) - 1
            tops = np.minimum(self._tops[first], self._tops[last])
            bottoms = np.maximum(self._bottoms[first], self._bottoms[last])
            for index, colour in enumerate(shading.palette):
                at = bars[first, 2] == index
                self._bars(
                    box, bars[first[at], 0], bars[first[at], 1], tops[at], bottoms[at], colour
                )

    def _track_heading(self, track: Track, box: Box) -> None:
        self._sheet.box(box, INK, weight=0.6)
        y = box.bottom + 3.6
        if shading := track.shading:
            if not track.traces and shading.scale.numbered:
                self._scale_row(box, y, "", shading.scale, INK, 0.4, None)
                y += _ROW * 0.8
            edges = np.linspace(box.left + 1, box.right - 1, len(shading.palette) + 1)
            for left, right, colour in zip(edges, edges[1:], shading.palette, strict=False):
                self._sheet.box(Box(left, y - 0.4, right, y + 1.2), colour, fill=colour, weight=0.1)
            self._words(box, y + 0.8, shading.name, *shading.ends, INK, shading.middle, drop=2.5)
            y += _ROW * 1.2
        for trace in reversed(track.traces):
            tints = [trace.tint] * len(trace.bands())
            tints += [pale(trace.colour)] * (trace.shadow is not None)
            for reach, tint in enumerate(tints, 1):
                right = box.left + 1 + (box.width - 2) * reach / len(tints)
                self._sheet.box(Box(box.left + 1, y - 0.5, right, y + 0.5), fill=tint)
            self._scale_row(
                box, y, trace.name, trace.scale, trace.colour, trace.weight, trace.dashes
            )
            y += _ROW

    def _scale_row(
        self, box: Box, y: float, name: str, scale: Scale, colour: str, *pen: Any
    ) -> None:
        self._sheet.lines([[(box.left + 1, y), (box.right - 1, y)]], colour, *pen)
        self._words(box, y, name, number(scale.start), number(scale.end), colour, scale.title)

    def _words(
        self,
        box: Box,
        y: float,
        name: str,
        start: str,
        end: str,
        colour: str,
        unit: str,
        drop: float = 1.6,
    ) -> None:
        """A name above a line, and below it the ends of its scale and its unit."""
        sheet, (x, _) = self._sheet, box.middle
        below = y - drop
        room = box.width - 2
        sheet.text(
            x, y + 1.6, Verbatim(name), _TYPE, style="bold", align=0.5, colour=colour, limit=room
        )
        side = room * (0.27 if unit else 0.47)
        between = room * (0.42 if start or end else 1)
        sheet.text(box.left + 1, below, Verbatim(start), _TYPE - 1, limit=side)
        sheet.text(box.right - 1, below, Verbatim(end), _TYPE - 1, align=1, limit=side)
        sheet.text(x, below, Verbatim(unit), _TYPE - 1, align=0.5, colour=MUTED, limit=between)

    def _lanes(self, box: Box) -> None:
        sheet, count = self._sheet, len(self._picture.lanes)
        for index, lane in enumerate(self._picture.lanes):
            edges = (index + np.array([[0.2], [0.8]])) / count
            self._bars(box, edges[0], edges[1], *self._picture.stretches(lane.where), INK)
            x = box.left + _LANE * index
            sheet.line((x, box.bottom), (x, box.top + self._heading), colour=MUTED, weight=0.2)
            name = Verbatim(lane.name)
            sheet.text(
                x + _LANE / 2, box.top + 1, name, _TYPE - 0.5, angle=90, limit=self._heading - 2
            )
        sheet.box(box, INK, weight=0.6)
        sheet.box(box._replace(bottom=box.top, top=box.top + self._heading), INK, weight=0.6)

    def _bar(self, box: Box) -> None:
        barred = self._picture.barred
        if not barred:
            return
        for top, bottom in zip(*map(self._y, self._picture.stretches(barred.where)), strict=True):
            part = box._replace(top=min(top, box.top), bottom=max(bottom, box.bottom))
            if part.height > 0:
                starts = np.arange(part.bottom - part.width, part.top, _HATCH)
                hatch = [[(part.left, y), (part.right, y + part.width)] for y in starts]
                self._sheet.lines(hatch, MUTED, 0.3, clip=part)
                self._sheet.box(part, INK, weight=0.6)
            if part.height > _ROOM_FOR_A_LABEL:
                label = barred.name.upper()
                self._sheet.text(*part.middle, label, 11, style="bold", align=0.5, backing=PAPER)


def _share(scale: Scale, values: Array) -> Array:
    """Of the track's width. A value that is off the scale runs along its edge."""
    with np.errstate(all="ignore"):
        return scale.fraction(values).clip(0, 1)
