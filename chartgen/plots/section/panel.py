"""The wells of a section, and the zones and the base of fresh water between them."""

from collections.abc import Iterator, Sequence
from itertools import cycle, pairwise
from typing import Any

import numpy as np

from chartgen.drawing.grid import Scale
from chartgen.drawing.lettering import Verbatim
from chartgen.drawing.log_picture import log_scale, pale
from chartgen.drawing.sheet import DASHED, INK, MUTED, PAPER, Box, Sheet
from chartgen.plots import colours
from chartgen.plots.section import correlation
from chartgen.plots.section.picture import Band, Column, FreshBase, Section
from chartgen.support.arrays import Array, kept_apart

# In millimetres.
_WIDEST_ROCK = 4.0
_VERDICT = 1.0
_STUB = 1.5
"""How far a zone reaches out of a well that no neighbour shares it with."""
_NAME_LEADING = 3.1
_FINEST = 0.04
"""Points of a curve that are nearer than this are drawn as one."""

_USUAL_RT = (0.5, 99.5)
"""Percentiles."""
_UNUSABLE = 2
_UNDER_RT = "#a9aeb5"
_ROCK_SHARE = 0.24
NAME_TYPE = 8.0
FRESH: dict[str, Any] = {"colour": "#0057b8", "weight": 1.7}
GROUND: dict[str, Any] = {"colour": "#6b4a2b", "weight": 1.1}
TOP: dict[str, Any] = {"colour": "#3c3c3c", "weight": 0.6}
WATERS = tuple(pale(colour, 0.8) for colour in colours.SALINITY)
"""Rt is drawn over them."""
_ZONES = ("#eadfd0", "#dfe6dc", "#f3e4e0", "#dfe2ee", "#f0ecd6", "#e8dde9", "#d9e8e8", "#e6e6e6")


class Panel:
    """`middles` are the wells' places across the `box`, and `levels` runs up it."""

    def __init__(
        self, section: Section, box: Box, middles: Array, width: float, levels: Scale
    ) -> None:
        self._columns, self._box, self._levels = section.columns, box, levels
        self.wells = [box._replace(left=x - width / 2, right=x + width / 2) for x in middles]
        self.rt_scale = _rt_scale(section.columns)
        self.zone_colours = zone_colours(section)

    def y(self, level: Array | float) -> Array:
        return self._box.bottom + self._box.height * self._levels.fraction(level)

    def track_of(self, well: Box) -> Box:
        """Where its Rt is drawn."""
        return well._replace(left=well.left + min(_ROCK_SHARE * well.width, _WIDEST_ROCK))

    def draw(self, sheet: Sheet, shows_ground: bool) -> None:
        self._zones(sheet)
        if shows_ground:
            self._ground(sheet)
        for column, well in zip(self._columns, self.wells, strict=True):
            self._well(sheet, column, well)
        self._fresh_water(sheet)
        self._names(sheet)

    def _zones(self, sheet: Sheet) -> None:
        """Each is a strip from well to well, and runs on level beyond the two outer ones."""
        strips: list[tuple[float, Band, float, Band]] = []
        for index, (column, well) in enumerate(zip(self._columns, self.wells, strict=True)):
            left = well.left - _STUB if index else self._box.left
            right = well.right + _STUB if index + 1 < len(self.wells) else self._box.right
            partners = [self._pairs(index - 1), self._pairs(index)]
            for band in column.bands:
                start = well.left if any(band is b for _, b in partners[0]) else left
                end = well.right if any(band is b for b, _ in partners[1]) else right
                strips.append((start, band, end, band))
            strips += [(well.right, a, self.wells[index + 1].left, b) for a, b in partners[1]]

        tops: dict[bool, list[Array]] = {False: [], True: []}
        for start, first, end, second in strips:
            levels = np.array([first.top, second.top, second.bottom, first.bottom])
            corners = np.column_stack([(start, end, end, start), self.y(levels)])
            colour = self.zone_colours[first.name]
            sheet.lines([corners], colour, 0.2, fill=colour, clip=self._box)
            tops[first.is_absent or second.is_absent].append(corners[:2])
        for is_thinning, lines in tops.items():
            sheet.lines(lines, dashes=DASHED if is_thinning else None, clip=self._box, **TOP)

    def _pairs(self, index: int) -> list[tuple[Band, Band]]:
        """Of this well's zones with the next well's."""
        if not 0 <= index < len(self._columns) - 1:
            return []
        return list(correlation.joined(self._columns[index].bands, self._columns[index + 1].bands))

    def _ground(self, sheet: Sheet) -> None:
        points = []
        for column, well in zip(self._columns, self.wells, strict=True):
            x, y = well.middle[0], float(self.y(column.zero))
            sheet.line((x, y), (x, float(self.y(column.level[0]))), weight=0.8)
            points.append((x, y))
        (_, first), (_, last) = points[0], points[-1]
        sheet.line((self._box.left, first), *points, (self._box.right, last), **GROUND)

    def _well(self, sheet: Sheet, column: Column, well: Box) -> None:
        y = self.y(column.level)
        well = well._replace(top=y[0], bottom=y[-1])
        track = self.track_of(well)
        sheet.box(well, fill=PAPER)
        _fill(sheet, well._replace(right=track.left), y, column.rock, colours.ROCKS)
        _fill(sheet, track, y, column.water, WATERS)
        doubts = np.where(column.verdict > 0, column.verdict, np.nan)
        margin = well._replace(left=well.right, right=well.right + _VERDICT)
        _fill(sheet, margin, y, doubts, colours.VERDICTS)

        decades = track.left + track.width * self.rt_scale.fraction(self.decades())
        sheet.lines([[(x, track.top), (x, track.bottom)] for x in decades], "#00000030", 0.3)
        x = track.left + track.width * self.rt_scale.fraction(column.rt).clip(0.01, 0.99)
        is_shown = np.append(True, np.diff(np.round(y / _FINEST)) != 0) | np.isnan(x)
        curve = np.column_stack([x, y])[is_shown]
        if np.isnan(column.water).all():
            for first, end in _runs(np.isfinite(curve[:, 0])):
                back = [(track.left, curve[end - 1, 1]), (track.left, curve[first, 1])]
                sheet.lines([np.vstack([curve[first:end], back])], None, fill=_UNDER_RT)
        sheet.lines([curve], INK, 0.55)
        for top in self.y(np.array([band.top for band in column.bands])):
            if well.bottom < top < well.top:
                sheet.line((well.left, top), (well.right, top), **TOP)
        sheet.line((track.left, well.top), (track.left, well.bottom), weight=0.3)
        sheet.box(well, INK, weight=0.6)

    def decades(self) -> Array:
        first, last = np.log10([self.rt_scale.start, self.rt_scale.end])
        return 10.0 ** np.arange(np.ceil(first - 1e-9), last + 1e-9)

    def _fresh_water(self, sheet: Sheet) -> None:
        """It is not joined across a well that does not show it."""
        bases = [
            (column.base, well) for column, well in zip(self._columns, self.wells, strict=True)
        ]
        for (one, left), (other, right) in pairwise(bases):
            if one and other and not (one.beyond or other.beyond):
                ends = (left.right, self.y(one.level)), (right.left, self.y(other.level))
                sheet.line(*ends, **FRESH)  # type: ignore[arg-type]
        for base, well in bases:
            if base:
                self._base_in(sheet, base, well)

    def _base_in(self, sheet: Sheet, base: FreshBase, well: Box) -> None:
        y, upper, lower = self.y(np.array(base[:3]))
        if base.beyond:
            pointer(sheet, well.left - 1.6, y, base.beyond)
            return
        sheet.line((well.left, y), (well.right, y), **FRESH)
        x = well.left - 1.2
        bracket = (well.left, upper), (x, upper), (x, lower), (well.left, lower)
        sheet.line(*bracket, colour=FRESH["colour"], weight=0.7)

    def _names(self, sheet: Sheet) -> None:
        """In both margins, each inside its zone where there is room."""
        box, first, last = self._box, self.wells[0], self.wells[-1]
        sides = (
            (self._columns[0], box.left, first.left - 2.5),
            (self._columns[-1], last.right + 1.5, box.right),
        )
        for column, start, end in sides:
            ends = np.array([(band.top, band.bottom) for band in column.bands]).reshape(-1, 2)
            tops, bottoms = self.y(ends).clip(box.bottom, box.top).T
            thickest = np.argsort(bottoms - tops, kind="stable")[: int(box.height / _NAME_LEADING)]
            shown = np.sort(thickest[(tops > bottoms)[thickest]])
            heights = _spread((tops + bottoms)[shown] / 2, box)
            for index, y in zip(shown, heights, strict=True):
                name = Verbatim(shortened(column.bands[index].name))
                colour = INK if bottoms[index] < y < tops[index] else MUTED
                x, room = (start + end) / 2, end - start - 1.5
                sheet.text(
                    x, y, name, NAME_TYPE, style="italic", align=0.5, colour=colour, limit=room
                )


def _rt_scale(columns: Sequence[Column]) -> Scale:
    """One for all the wells. It leaves out the extremes, which would flatten the rest."""
    rt = np.hstack([np.where(column.verdict == _UNUSABLE, np.nan, column.rt) for column in columns])
    usual = np.nanpercentile(rt, _USUAL_RT) if np.isfinite(rt).any() else np.array([1.0, 100.0])
    return log_scale("ohm·m", usual)


def zone_colours(section: Section) -> dict[str, str]:
    names = correlation.in_order([column.bands for column in section.columns])
    return dict(zip(names, cycle(_ZONES), strict=False))


def shortened(name: str, most: int = 28) -> str:
    name = " ".join(name.split())
    return name if len(name) <= most else f"{name[: most - 1].rstrip()}…"


def pointer(sheet: Sheet, x: float, y: float, downward: int) -> None:
    """A triangle that points to where the base of fresh water must be."""
    corners = np.array([(-1.2, 0), (1.2, 0), (0, -2.4 * downward), (-1.2, 0)]) + np.array([x, y])
    sheet.lines([corners], PAPER, 0.4, fill=FRESH["colour"])


def _spread(heights: Array, box: Box) -> Array:
    """From the top down, moved apart and kept inside the box."""
    half = _NAME_LEADING / 2
    pushed_down = -kept_apart(-heights.clip(max=box.top - half), _NAME_LEADING)
    return kept_apart(pushed_down[::-1].clip(min=box.bottom + half), _NAME_LEADING)[::-1]


def _fill(sheet: Sheet, box: Box, y: Array, kinds: Array, palette: Sequence[str]) -> None:
    edges = np.hstack([y[0], (y[:-1] + y[1:]) / 2, y[-1]])
    for kind, colour in enumerate(palette):
        cells = (box._replace(top=edges[a], bottom=edges[b]) for a, b in _runs(kinds == kind))
        sheet.lines([cell.corners() for cell in cells], None, fill=colour)


def _runs(where: Array) -> Iterator[Array]:
    """The first row of each, and the one after its last."""
    yield from np.flatnonzero(np.diff(np.hstack([0, where, 0]))).reshape(-1, 2)
