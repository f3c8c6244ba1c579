"""A log at a true scale: a page of heading and then pages of tracks, or one continuous strip."""

from collections.abc import Iterable, Iterator
from math import ceil, floor

from chartgen.drawing import lettering, tables
from chartgen.drawing.grid import round_up
from chartgen.drawing.lettering import Verbatim, number
from chartgen.drawing.log_picture import LogPicture, spelt_depths
from chartgen.drawing.print_layout import STRIP, Layout
from chartgen.drawing.print_tracks import Stretch, heading_height
from chartgen.drawing.print_zones import ZoneTable
from chartgen.drawing.sheet import ACCENT, MUTED, PAPERS, Box, Sheet
from chartgen.errors import ChartgenError
from chartgen.support import units
from chartgen.version import __version__

# In millimetres.
_MARGIN = 10.0
_RUNNING_HEAD = 7.0
_FOOT = 7.0
_TITLE_BLOCK = 24.0
_SECTION_COLUMN = 30.0
_LEADING = 4.1
_STRIP_WIDTH = 260.0
_LONGEST_STRIP = 5000.0
"""PDF allows little more."""
_USUAL_LENGTH = 700.0
"""Unless told, the scale is the largest usual one that keeps the tracks about this short."""
_ROUND_LENGTH = 10.0

_MOST_PAGES = 500
_USUAL_SCALES = {"m": (20, 50, 100, 200, 500), "ft": (24, 48, 120, 240, 600)}
_TYPE = 9.0

Line = tuple[str, str]
"""Its section, if it is the first of one, and its text."""


def pages(picture: LogPicture, layout: Layout) -> list[Sheet]:
    width, height = PAPERS[layout.paper or "A4"]
    scale = layout.scale or _usual_scale(picture, stretch=False)
    box = Box(_MARGIN, _MARGIN + _FOOT, width - _MARGIN, height - _MARGIN - _RUNNING_HEAD)
    box = box._replace(top=box.top - heading_height(picture))
    per_unit, step, top, bottom = _extent(picture, scale)
    span = step * floor(box.height / per_unit / step)
    count = ceil((bottom - top) / span - 1e-9)
    if count > _MOST_PAGES:
        raise ChartgenError(
            f"--scale 1:{scale:g} would take {count:,} pages, past the limit of {_MOST_PAGES}; "
            "choose a smaller scale, or a part of the log"
        )

    lines = list(_lines(picture, scale, width))
    a_page = int((height - 2 * _MARGIN - _TITLE_BLOCK - _FOOT) / _LEADING)
    sheets = []
    for first in range(0, len(lines), a_page):
        sheets.append(Sheet(width, height))
        _heading(sheets[-1], picture, lines[first : first + a_page])
    if picture.zones:
        _add_zone_table(sheets, picture, _TITLE_BLOCK + _LEADING * (len(lines) - first))
    for index in range(count):
        start = top + index * span
        end = min(start + span, bottom)
        sheets.append(sheet := Sheet(width, height))
        _running_head(sheet, picture, f"{number(start, 7)} to {number(end, 7)} {picture.unit}")
        tracks = box._replace(bottom=box.top - (end - start) * per_unit)
        Stretch(sheet, picture, tracks, start, end).draw()
    sheets += _table_pages(picture, width, height)
    for index, sheet in enumerate(sheets, 1):
        _foot(sheet, picture, scale, f"{index} of {len(sheets)}")
    return sheets


def _add_zone_table(sheets: list[Sheet], picture: LogPicture, taken: float) -> None:
    """Beneath the heading, which has `taken` some of the last sheet, and then on new sheets."""
    width, height = sheets[-1].width, sheets[-1].height
    table = ZoneTable(picture, _MARGIN, width - _MARGIN)
    room = height - 2 * _MARGIN - _FOOT
    first, *others = table.parts(room - taken, room - _RUNNING_HEAD)
    if first:
        table.draw(sheets[-1], height - _MARGIN - taken, first)
    for rows in others:
        sheets.append(Sheet(width, height))
        _running_head(sheets[-1], picture, "Zones")
        table.draw(sheets[-1], height - _MARGIN - _RUNNING_HEAD, rows)


def _table_pages(picture: LogPicture, width: float, height: float) -> Iterator[Sheet]:
    rows = list(zip(*picture.table.values(), strict=True))
    top = height - _MARGIN - _RUNNING_HEAD
    a_page = int((top - _MARGIN - _FOOT) / tables.LEADING) - 1 - bool(picture.table_note)
    for first in range(0, len(rows), a_page):
        sheet = Sheet(width, height)
        _running_head(sheet, picture, "Beds")
        cells = [tables.bed_cells(row) for row in rows[first : first + a_page]]
        tables.draw(sheet, _MARGIN, width - _MARGIN, top, list(picture.table), cells)
        below = top - (len(cells) + 1.8) * tables.LEADING
        sheet.text(_MARGIN, below, picture.table_note, 8, colour=MUTED, limit=width - 2 * _MARGIN)
        yield sheet


def strip(picture: LogPicture, layout: Layout) -> Sheet:
    width = PAPERS[layout.paper][0] if layout.paper and layout.paper != STRIP else _STRIP_WIDTH
    scale = layout.scale or _usual_scale(picture, stretch=True)
    per_unit, _, top, bottom = _extent(picture, scale)
    lines = list(_lines(picture, scale, width))
    box = Box(
        _MARGIN, _MARGIN + _FOOT, width - _MARGIN, _MARGIN + _FOOT + (bottom - top) * per_unit
    )
    words = _TITLE_BLOCK + _LEADING * len(lines)
    zones = ZoneTable(picture, _MARGIN, width - _MARGIN) if picture.zones else None
    above_tracks = heading_height(picture) + (zones.height + _LEADING if zones else 0) + words
    sheet = Sheet(width, box.top + above_tracks + _MARGIN)
    if sheet.height > _LONGEST_STRIP:
        raise ChartgenError(
            f"a strip at 1:{scale:g} would be {sheet.height / 1000:.1f} m long, past the limit of "
            f"{_LONGEST_STRIP / 1000:g} m; choose a smaller --scale, or a PDF with --paper A4"
        )
    _heading(sheet, picture, lines)
    if zones:
        zones.draw(sheet, sheet.height - _MARGIN - words)
    Stretch(sheet, picture, box, top, bottom).draw()
    _foot(sheet, picture, scale, "")
    return sheet


def _millimetres(picture: LogPicture) -> float:
    """In one unit of depth."""
    return 1000 * units.METRES_PER[picture.unit]


def _usual_scale(picture: LogPicture, stretch: bool) -> float:
    """With `stretch`, it goes on past the usual ones until the log fits."""
    needed = _millimetres(picture) * (picture.depth.max() - picture.depth.min()) / _USUAL_LENGTH
    usual = _USUAL_SCALES[picture.unit]
    beyond = usual[-1] * round_up(max(needed / usual[-1], 1)) if stretch else usual[-1]
    return next((scale for scale in usual if scale >= needed), beyond)


def _extent(picture: LogPicture, scale: float) -> tuple[float, float, float, float]:
    """Millimetres of paper to a unit of depth, a round step, and round ends."""
    per_unit = _millimetres(picture) / scale
    step = round_up(_ROUND_LENGTH / per_unit)
    top = step * floor(picture.depth.min() / step)
    return per_unit, step, top, max(step * ceil(picture.depth.max() / step), top + step)


def _scale_name(picture: LogPicture, scale: float) -> str:
    if picture.unit == "ft":
        return f"1:{scale:g}, or {number(1200 / scale)} in to 100 ft"
    return f"1:{scale:g}, or {number(10_000 / scale)} mm to 10 m"


def _lines(picture: LogPicture, scale: float, width: float) -> Iterator[Line]:
    room = width - 2 * _MARGIN - _SECTION_COLUMN
    sections = {picture.verdict[0]: picture.verdict[1:] or [" "]} if picture.verdict else {}
    yield from _of_sections(sections.items(), room)
    for strip in picture.remarked():
        yield f"{strip.name} by stretch", ""
        for top, bottom, word, _, remarks in strip.parts:
            text = f"{word.capitalize()}. {' '.join(remarks)}"
            *lines, _ = _of_sections([(spelt_depths(top, bottom, picture.unit), [text])], room)
            yield from lines
        yield "", ""
    sections = picture.heading | {"Scale": [f"{_scale_name(picture, scale)}. Print at 100%."]}
    yield from _of_sections(sections.items(), room)


def _of_sections(sections: Iterable[tuple[str, list[str]]], room: float) -> Iterator[Line]:
    for section, texts in sections:
        for text in texts:
            for line in lettering.wrap(Verbatim(" ".join(text.split())), _TYPE, room):
                yield section, line
                section = ""
        if texts:
            yield "", ""


def _title(picture: LogPicture) -> Verbatim:
    return Verbatim(" ".join(picture.title.split())[:120])


def _heading(sheet: Sheet, picture: LogPicture, lines: list[Line]) -> None:
    left, right, y = _MARGIN, sheet.width - _MARGIN, sheet.height - _MARGIN
    room = right - left
    sheet.text(left, y - 5, _title(picture), 22, style="bold", limit=room)
    sheet.text(left, y - 13, Verbatim(picture.subtitle), 11, colour=MUTED, limit=room)
    sheet.line((left, y - 17.5), (right, y - 17.5), colour=ACCENT, weight=1.4)
    for index, (section, text) in enumerate(lines):
        at = y - _TITLE_BLOCK - _LEADING * index
        sheet.text(left, at, section, _TYPE, style="bold", colour=ACCENT, limit=_SECTION_COLUMN - 2)
        sheet.text(left + _SECTION_COLUMN, at, Verbatim(text), _TYPE, limit=room - _SECTION_COLUMN)


def _running_head(sheet: Sheet, picture: LogPicture, depths: str) -> None:
    y = sheet.height - _MARGIN - 2
    sheet.text(_MARGIN, y, _title(picture), 11, style="bold", limit=0.65 * sheet.width)
    sheet.text(sheet.width - _MARGIN, y, depths, 10, align=1)


def _foot(sheet: Sheet, picture: LogPicture, scale: float, page: str) -> None:
    words = f"Scale {_scale_name(picture, scale)}.  chartgen {__version__}"
    sheet.text(_MARGIN, _MARGIN, words, 8, colour=MUTED)
    sheet.text(sheet.width - _MARGIN, _MARGIN, page, 8, style="bold", align=1)
