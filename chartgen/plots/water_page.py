"""One page on a well's water, to hand to its owner. No word is set inside its chart."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from chartgen.drawing import legend, tables
from chartgen.drawing.grid import Scale, linear_around
from chartgen.drawing.lettering import Verbatim, number
from chartgen.drawing.log_picture import BAND, linear_scale, pale
from chartgen.drawing.sheet import ACCENT, DASHED, INK, MUTED, PAPER, PAPERS, WARM, Box, Sheet
from chartgen.plots.colours import ROCKS, SALINITY, VERDICTS
from chartgen.support.arrays import Array
from chartgen.version import __version__

# In millimetres.
_MARGIN = 14.0
_DEPTH_NUMBERS = 13.0
_SANDS_ALONE, _SANDS_WITH_CURVE = 7.0, 20.0
_SCREEN = 4.5
_DOUBT = 1.4
_GAP = 1.0
_CHART_RIGHT = 136.0
_GUTTER = 7.0
_CLASS_NAMES = 9.0
_UNDER_THE_CHART = 11.0
_FOR_THE_TITLE = 20.0
_FOOT = 8.0
_SLOT = 1.0
_SAMPLE_RADIUS = 1.0

_TDS = Scale("", 100, 100_000, numbered=False)
_TDS_OF_VERY_FRESH_WATER = replace(_TDS, start=10)
MOST_AQUIFERS = 12
_TYPE = 9.5
_SMALLEST_TYPE = 6.0
_SMALL_PRINT = 8.5
_AT_THE_FOOT = ("What was used", "Take care")
_BEFORE_A_UNIT = re.compile(r"(?<=\d) (?=(ft|m|mg/L|µS/cm)\b)")
"""No line is broken there."""
_LITHOLOGY = "#00694b"


class BaseLine(NamedTuple):
    """The base of fresh water, in the page's unit. None is beyond the sands."""

    depth: float | None
    shallowest: float | None
    deepest: float | None
    words: str
    """The depth, with its unit."""


class Marked(NamedTuple):
    """A sample or a screen."""

    top: float
    bottom: float
    tds: float | None


class Lithology(NamedTuple):
    """The curve that stands beside the sands."""

    name: str
    unit: str
    values: Array


class WaterPage(NamedTuple):
    """Arrays are along the ascending `depth`. All text is as it is to be printed."""

    title: str
    verdict: list[str]
    is_in_doubt: Array
    depth: Array
    unit: str
    tds: Array
    low: Array
    high: Array
    """In mg/L, with NaN outside the sands."""
    is_sand: Array
    """Even where it has no number."""
    lithology: Lithology | None
    classes: Sequence[str]
    limits: Sequence[float]
    base: BaseLine
    samples: Sequence[Marked]
    screens: Sequence[Marked]
    words: dict[str, list[str]]
    """Paragraphs, by their heading."""
    headings: Sequence[str]
    aquifers: Sequence[Sequence[str]]
    note: str
    """Beside the table's title."""


def sheet_of(page: WaterPage, paper: str) -> Sheet:
    sheet = Sheet(*PAPERS[paper])
    left, right = _MARGIN, sheet.width - _MARGIN
    top = _head(sheet, page, left, right)
    bottom = _foot(sheet, page, left, right)
    if page.aquifers:
        table_top = bottom + tables.LEADING * (len(page.aquifers) + 1)
        sheet.text(left, table_top + 3, "Aquifers", 11, style="bold", colour=ACCENT)
        note, room = Verbatim(page.note), right - left - _FOR_THE_TITLE
        sheet.text(right, table_top + 3, note, 8, colour=MUTED, align=1, limit=room)
        tables.draw(sheet, left, right, table_top, page.headings, page.aquifers)
        bottom = table_top + 8

    entries = _legend(page)
    bottom -= legend.draw(replace(sheet, marks=[]), left, right, 0, entries)
    legend.draw(sheet, left, right, bottom, entries)
    frame = Box(left + _DEPTH_NUMBERS, bottom + _UNDER_THE_CHART, _CHART_RIGHT, top - _CLASS_NAMES)
    _Chart(sheet, page, frame).draw()
    findings = {name: own for name, own in page.words.items() if name not in _AT_THE_FOOT}
    _fitted_words(sheet, findings, Box(frame.right + _GUTTER, bottom + 2, right, top))
    return sheet


def _head(sheet: Sheet, page: WaterPage, left: float, right: float) -> float:
    """Returns where it ends."""
    y = sheet.height - _MARGIN
    title = Verbatim(" ".join(page.title.split())[:120])
    sheet.text(left, y - 3, title, 20, style="bold", limit=right - left)
    sheet.text(left, y - 10.5, "Salinity of the ground water", 11, colour=MUTED)
    sheet.line((left, y - 14), (right, y - 14), colour=ACCENT, weight=1.4)
    headline, *reasons = page.verdict or ["No verdict"]
    sheet.text(left, y - 18.5, Verbatim(headline), 10.5, style="bold", colour=ACCENT)
    text = " ".join(" ".join(reasons).split())
    return sheet.paragraph(left, y - 21, right - left, Verbatim(text), _SMALL_PRINT) - 4


def _foot(sheet: Sheet, page: WaterPage, left: float, right: float) -> float:
    """Two columns of small print, over a line to sign on. Returns where it begins."""
    y = _MARGIN - 1
    sheet.text(left, y, f"From an electric log, by chartgen {__version__}", 8, colour=MUTED)
    for label, start, end in (("Signed", right - 96, right - 40), ("Date", right - 30, right)):
        sheet.text(start - 1.5, y, label, 8, colour=MUTED, align=1)
        sheet.line((start, y - 1.2), (end, y - 1.2), colour=MUTED, weight=0.4)

    width = (right - left - _GUTTER) / 2
    columns = [
        ({name: page.words[name]}, start)
        for name, start in zip(_AT_THE_FOOT, (left, right - width), strict=True)
    ]
    trial = replace(sheet, marks=[])
    height = -min(_words(trial, own, start, 0, width, _SMALL_PRINT) for own, start in columns)
    top = y + _FOOT + height - 4
    for own, start in columns:
        _words(sheet, own, start, top, width, _SMALL_PRINT)
    return top + 4


def _legend(page: WaterPage) -> list[legend.Entry]:
    def sample(sheet: Sheet, box: Box) -> None:
        sheet.dot(*box.middle, _SAMPLE_RADIUS, PAPER, WARM)

    entries = [
        legend.swatch("Sand", ROCKS[1]),
        legend.swatch("Shale, or no aquifer", ROCKS[0]),
        legend.stroke("TDS from the log", weight=1.3),
        legend.swatch("Its 95% range", BAND),
    ]
    if page.is_in_doubt.any():
        entries.append(legend.swatch("Rt in doubt (left edge)", VERDICTS[-1]))
    if page.base.depth is not None:
        meaning = f"Base of fresh water: {page.base.words}, with its range bracketed at the right"
        entries.append(legend.stroke(meaning, colour=ACCENT, weight=1.3, dashes=DASHED))
    entries += [legend.Entry("Water sample", sample)] * bool(page.samples)
    entries += [legend.Entry("Screen", _screen)] * bool(page.screens)
    if any(screen.tds for screen in page.screens):
        entries.append(legend.Entry("The screen's blend", lambda s, b: _diamond(s, *b.middle)))
    return entries


def _screen(sheet: Sheet, box: Box) -> None:
    sheet.box(box, INK, weight=0.6, fill=PAPER)
    slots = np.arange(box.bottom + _SLOT / 2, box.top, _SLOT)
    sheet.lines([[(box.left + 0.7, y), (box.right - 0.7, y)] for y in slots], INK, 0.6)


def _diamond(sheet: Sheet, x: float, y: float) -> None:
    corners = 1.4 * np.array([(1, 0), (0, 1), (-1, 0), (0, -1), (1, 0)])
    sheet.lines([corners + np.array([x, y])], INK, 0.8, fill=PAPER)


class _Chart:
    """The sands, any screens and the salinity, side by side."""

    def __init__(self, sheet: Sheet, page: WaterPage, frame: Box) -> None:
        self._sheet, self._page, self._frame = sheet, page, frame
        self._tds = _TDS_OF_VERY_FRESH_WATER if (page.tds < _TDS.start).any() else _TDS
        extent = linear_around("", page.depth)
        self._depths = Scale("", extent.end, extent.start, log=False, numbered=False)
        self._half_step = np.median(np.diff(page.depth)) / 2 if len(page.depth) > 1 else 0.25
        sands = _SANDS_WITH_CURVE if page.lithology else _SANDS_ALONE
        self._sands = frame._replace(right=frame.left + sands)
        start = self._sands.right + _GAP
        self._screens = frame._replace(left=start, right=start + _SCREEN)
        self._box = frame._replace(left=start + (_SCREEN + _GAP) * bool(page.screens))

    def draw(self) -> None:
        self._draw_depths()
        self._draw_sands()
        self._draw_classes()
        self._draw_salinity()
        self._draw_base()
        self._draw_screens()
        for sample in self._page.samples:
            self._sheet.dot(*self._span(sample, WARM), _SAMPLE_RADIUS, PAPER, WARM)

    def _x(self, tds: Array | float) -> Array:
        return self._box.left + self._box.width * self._tds.fraction(tds).clip(0, 1)

    def _y(self, depth: Array | float) -> Array:
        return self._box.bottom + self._box.height * self._depths.fraction(depth).clip(0, 1)

    def _draw_depths(self) -> None:
        sheet, frame = self._sheet, self._frame
        for depth in self._depths.ticks(frame.height)[1]:
            y = float(self._y(depth))
            sheet.text(frame.left - 1.8, y, number(depth, 7), 8, align=1, limit=8)
            sheet.line((frame.left - 1, y), (frame.left, y), weight=0.6)
        sheet.text(
            _MARGIN + 1, frame.middle[1], f"Depth, {self._page.unit}", 9, align=0.5, angle=90
        )

    def _draw_sands(self) -> None:
        sheet, page, box = self._sheet, self._page, self._sands
        reach = np.array([-self._half_step, self._half_step])
        everywhere = np.ones(len(page.depth), bool)
        for where, colour in ((everywhere, ROCKS[0]), (page.is_sand, ROCKS[1])):
            for run in _runs(where):
                top, bottom = self._y(page.depth[run[[0, -1]]] + reach)
                sheet.box(box._replace(bottom=bottom, top=top), fill=colour)
        for run in _runs(page.is_in_doubt):
            top, bottom = self._y(page.depth[run[[0, -1]]] + reach)
            sheet.box(Box(box.left, bottom, box.left + _DOUBT, top), fill=VERDICTS[-1])
        if curve := page.lithology:
            scale = linear_scale(curve.unit, curve.values)
            x = box.left + box.width * scale.fraction(curve.values)
            sheet.lines([np.column_stack([x, self._y(page.depth)])], _LITHOLOGY, 0.6, clip=box)
            style = {"colour": _LITHOLOGY, "limit": box.width}
            sheet.text(box.middle[0], box.top + 6.4, curve.name, 8, align=0.5, **style)  # type: ignore[arg-type]
            ends = f"{number(scale.start)} to {number(scale.end)} {curve.unit}"
            sheet.text(box.middle[0], box.top + 3.3, Verbatim(ends), 7, align=0.5, **style)  # type: ignore[arg-type]
        else:
            sheet.text(box.middle[0], box.top + 1, "Sands", 8, angle=90)
        sheet.box(box, INK, weight=0.6)

    def _draw_classes(self) -> None:
        sheet, page, box = self._sheet, self._page, self._box
        limits = (self._tds.start, *page.limits, self._tds.end)
        edges = self._x(np.array(limits))
        for name, colour, start, end in zip(page.classes, SALINITY, edges, edges[1:], strict=False):
            sheet.box(box._replace(left=start, right=end), fill=pale(colour, 0.42))
            sheet.box(Box(start, box.top, end, box.top + 1.3), fill=colour)
            for line, word in enumerate(reversed(name.split())):
                at = (start + end) / 2, box.top + 3.3 + 3.1 * line
                sheet.text(*at, word, 8, align=0.5, limit=end - start)
        levels = self._y(self._depths.ticks(box.height)[1])
        sheet.lines([[(box.left, at), (box.right, at)] for at in levels], PAPER, 0.5)
        sheet.lines([[(at, box.bottom), (at, box.top)] for at in edges], PAPER, 0.7)
        for limit, x in zip(limits, edges, strict=True):
            is_crowded = limit == self._tds.end and self._tds is not _TDS
            sheet.text(x, box.bottom - 3, f"{limit:,.0f}", 8, align=0.25 if is_crowded else 0.5)
        sheet.text(
            box.middle[0], box.bottom - 8, "Total dissolved solids (TDS), mg/L", 9, align=0.5
        )

    def _draw_salinity(self) -> None:
        sheet, page, half = self._sheet, self._page, self._half_step
        for run in _runs(np.isfinite(page.tds)):
            rows, depth = np.hstack([run[0], run, run[-1]]), page.depth[run]
            y = self._y(np.hstack([depth[0] - half, depth, depth[-1] + half]))
            band = np.append(self._x(np.maximum(page.low[rows], 1)), self._x(page.high[rows])[::-1])
            sheet.lines([np.column_stack([band, np.append(y, y[::-1])])], None, fill=BAND)
            sheet.lines([np.column_stack([self._x(page.tds[rows]), y])], INK, 1.3)
        sheet.box(self._box, INK, weight=0.9)

    def _draw_base(self) -> None:
        page, (depth, shallowest, deepest, _) = self._page, self._page.base
        if depth is None:
            return
        upper = float(self._y(page.depth[0] if shallowest is None else shallowest))
        lower = float(self._y(page.depth[-1] if deepest is None else deepest))
        bar, y = self._box.right + 2, float(self._y(depth))
        bracket = [(bar - 1, upper), (bar, upper), (bar, lower), (bar - 1, lower)]
        self._sheet.lines([bracket], ACCENT, 1.2)
        self._sheet.line((self._frame.left, y), (bar, y), colour=ACCENT, weight=1.3, dashes=DASHED)

    def _draw_screens(self) -> None:
        sheet, box = self._sheet, self._screens
        if self._page.screens:
            sheet.text(box.middle[0], box.top + 0.5, "Screen", 8, angle=90)
            sheet.line((box.middle[0], box.top), (box.middle[0], box.bottom), colour=MUTED)
        for screen in self._page.screens:
            top, bottom = self._y(np.array([screen.top, screen.bottom]))
            _screen(sheet, box._replace(top=top, bottom=bottom))
            if screen.tds:
                _diamond(sheet, *self._span(screen, MUTED))

    def _span(self, marked: Marked, colour: str) -> tuple[float, float]:
        """Draw a bar along its depths, at its TDS, and return the bar's middle."""
        assert marked.tds
        x, (top, bottom) = float(self._x(marked.tds)), self._y(np.array(marked[:2]))
        caps = [[(x - 0.9, y), (x + 0.9, y)] for y in (top, bottom)]
        self._sheet.lines([[(x, top), (x, bottom)], *caps], colour, 0.9)
        return x, (top + bottom) / 2


def _runs(where: Array) -> list[Array]:
    rows = np.flatnonzero(where)
    return np.split(rows, np.flatnonzero(np.diff(rows) > 1) + 1) if len(rows) else []


def _words(
    sheet: Sheet, words: dict[str, list[str]], x: float, y: float, width: float, size: float
) -> float:
    """Returns where they end."""
    for heading, paragraphs in words.items():
        sheet.text(x, y - 2, heading, size + 1.5, style="bold", colour=ACCENT)
        y -= 5
        for text in paragraphs:
            y = (
                sheet.paragraph(x, y, width, Verbatim(_BEFORE_A_UNIT.sub("\xa0", text)), size)
                - size / 9
            )
        y -= 3
    return y


def _fitted_words(sheet: Sheet, words: dict[str, list[str]], box: Box) -> None:
    """In the largest type that fits."""
    for size in np.arange(_TYPE, _SMALLEST_TYPE - 0.1, -0.5).tolist():
        trial = replace(sheet, marks=[])
        if _words(trial, words, box.left, box.top, box.width, size) > box.bottom - 3:
            break
    sheet.marks += trial.marks
