"""One page on a well's water, to hand to its owner."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from chartgen.drawing import tables
from chartgen.drawing.grid import Scale, linear_around
from chartgen.drawing.lettering import Verbatim, number
from chartgen.drawing.log_picture import BAND, pale
from chartgen.drawing.sheet import ACCENT, DASHED, INK, MUTED, PAPER, PAPERS, Box, Sheet
from chartgen.plots.colours import ROCKS, SALINITY
from chartgen.support.arrays import Array
from chartgen.version import __version__

# In millimetres.
_MARGIN = 14.0
_DEPTH_NUMBERS = 13.0
_SANDS = 6.0
_CHART = 100.0
_GUTTER = 7.0
_CLASS_NAMES = 9.0

_TDS = Scale("", 100, 100_000, numbered=False)
MOST_AQUIFERS = 14
_TYPE = 9.5
_SMALLEST_TYPE = 6.0
_LONGEST_VERDICT = 900
"""In characters."""


class BaseLine(NamedTuple):
    """The base of fresh water, in the page's unit. None is beyond the sands."""

    label: str
    depth: float | None
    shallowest: float | None
    deepest: float | None


class WaterPage(NamedTuple):
    """Arrays are along the ascending `depth`. All text is as it is to be printed."""

    title: str
    verdict: list[str]
    depth: Array
    unit: str
    tds: Array
    low: Array
    high: Array
    """In mg/L, with NaN outside the sands."""
    is_sand: Array
    """Even where it has no number."""
    classes: Sequence[str]
    limits: Sequence[float]
    base: BaseLine
    words: dict[str, list[str]]
    """Paragraphs, by their heading."""
    headings: Sequence[str]
    aquifers: Sequence[Sequence[str]]
    note: str
    """Under the table."""


def sheet_of(page: WaterPage, paper: str) -> Sheet:
    sheet = Sheet(*PAPERS[paper])
    left, right = _MARGIN, sheet.width - _MARGIN
    top = _head(sheet, page, left, right)
    table_top = _MARGIN + 9 + tables.LEADING * (len(page.aquifers) + 1)
    chart_left = left + _DEPTH_NUMBERS + _SANDS + 1
    chart = Box(chart_left, table_top + 21, chart_left + _CHART, top - _CLASS_NAMES)
    _chart(sheet, page, chart)
    _words(sheet, page, Box(chart.right + _GUTTER, table_top + 9, right, top))

    sheet.text(left, table_top + 3, "Aquifers", 11, style="bold", colour=ACCENT)
    tables.draw(sheet, left, right, table_top, page.headings, page.aquifers)
    sheet.text(left, _MARGIN + 5.5, Verbatim(page.note), 8, colour=MUTED, limit=right - left)
    sheet.text(
        left, _MARGIN - 1, f"From an electric log, by chartgen {__version__}", 8, colour=MUTED
    )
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
    text = text if len(text) < _LONGEST_VERDICT else f"{text[:_LONGEST_VERDICT]}… See the report."
    return sheet.paragraph(left, y - 21, right - left, Verbatim(text), 8.5) - 4


def _chart(sheet: Sheet, page: WaterPage, box: Box) -> None:
    extent = linear_around("", page.depth)
    depths = Scale("", extent.end, extent.start, log=False, numbered=False)

    def x(tds: Array | float) -> Array:
        return box.left + box.width * _TDS.fraction(tds).clip(0, 1)

    def y(depth: Array | float) -> Array:
        return box.bottom + box.height * depths.fraction(depth)

    edges = x(np.array([_TDS.start, *page.limits, _TDS.end]))
    for name, colour, start, end in zip(page.classes, SALINITY, edges, edges[1:], strict=False):
        sheet.box(box._replace(left=start, right=end), fill=pale(colour, 0.42))
        sheet.box(Box(start, box.top, end, box.top + 1.3), fill=colour)
        for line, word in enumerate(reversed(name.split())):
            sheet.text(
                (start + end) / 2, box.top + 3.3 + 3.1 * line, word, 8, align=0.5, limit=end - start
            )
    levels = y(depths.ticks(box.height)[1])
    sheet.lines([[(box.left, at), (box.right, at)] for at in levels], PAPER, 0.5)
    sheet.lines([[(at, box.bottom), (at, box.top)] for at in edges], PAPER, 0.7)
    for limit in (_TDS.start, *page.limits, _TDS.end):
        sheet.text(float(x(limit)), box.bottom - 3, f"{limit:,.0f}", 8, align=0.5)
    sheet.text(box.middle[0], box.bottom - 8, "Total dissolved solids (TDS), mg/L", 9, align=0.5)

    sands = box._replace(left=box.left - _SANDS - 1, right=box.left - 1)
    sheet.box(sands, fill=ROCKS[0])
    half = np.median(np.diff(page.depth)) / 2 if len(page.depth) > 1 else 0.25
    for run in _runs(page.is_sand):
        top, bottom = y(page.depth[run[[0, -1]]] + np.array([-half, half]))
        sheet.box(sands._replace(bottom=bottom, top=top), fill=ROCKS[1], clip=sands)
    for run in _runs(np.isfinite(page.tds)):
        rows = np.hstack([run[0], run, run[-1]])
        at = y(np.hstack([page.depth[run[0]] - half, page.depth[run], page.depth[run[-1]] + half]))
        band = np.append(x(np.maximum(page.low[rows], 1)), x(page.high[rows])[::-1])
        sheet.lines([np.column_stack([band, np.append(at, at[::-1])])], None, fill=BAND, clip=box)
        sheet.lines([np.column_stack([x(page.tds[rows]), at])], INK, 1.3, clip=box)
    sheet.box(sands, INK, weight=0.6)
    sheet.box(box, INK, weight=0.9)
    sheet.text(sands.middle[0], box.top + 1, "Sands", 8, angle=90)
    for depth in depths.ticks(box.height)[1]:
        sheet.text(sands.left - 1.2, float(y(depth)), number(depth, 7), 8, align=1, limit=8)
    sheet.text(_MARGIN + 1, box.middle[1], f"Depth, {page.unit}", 9, align=0.5, angle=90)

    label, depth, shallowest, deepest = page.base
    upper = float(y(page.depth[0] if shallowest is None else shallowest))
    lower = float(y(page.depth[-1] if deepest is None else deepest))
    bar = box.right + 2
    sheet.lines([[(bar - 1, upper), (bar, upper), (bar, lower), (bar - 1, lower)]], ACCENT, 1.2)
    at_base = (upper + lower) / 2 if depth is None else float(y(depth))
    if depth is not None:
        sheet.line((sands.left, at_base), (bar, at_base), colour=ACCENT, weight=1.3, dashes=DASHED)
    height = float(np.clip(at_base + 2.8, box.bottom + 2.8, box.top - 2.8))
    style = {
        "style": "bold",
        "align": 1,
        "colour": ACCENT,
        "backing": PAPER,
        "limit": box.width - 4,
    }
    sheet.text(box.right - 1.5, height, Verbatim(label), 8.5, **style)  # type: ignore[arg-type]


def _runs(where: Array) -> list[Array]:
    rows = np.flatnonzero(where)
    return np.split(rows, np.flatnonzero(np.diff(rows) > 1) + 1) if len(rows) else []


def _words(sheet: Sheet, page: WaterPage, box: Box) -> None:
    """In the largest type that fits."""
    for size in np.arange(_TYPE, _SMALLEST_TYPE, -0.5).tolist():
        trial, y = replace(sheet, marks=[]), box.top
        for heading, paragraphs in page.words.items():
            trial.text(box.left, y - 2, heading, 11, style="bold", colour=ACCENT)
            y -= 5.5
            for text in paragraphs:
                y = trial.paragraph(box.left, y, box.width, Verbatim(text), size) - 1.4
            y -= 3
        if y > box.bottom:
            break
    sheet.marks += trial.marks
