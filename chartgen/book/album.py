"""Binding the pages into a PDF with bookmarks and links."""

from collections.abc import Callable, Sequence
from itertools import chain
from pathlib import Path
from typing import BinaryIO

from pypdf import PdfWriter

from chartgen.book import cover, guide, thin_example
from chartgen.book.catalogue import Entry
from chartgen.book.schema import DECADES, Config
from chartgen.drawing.binding import add_link, bound
from chartgen.drawing.page import Page
from chartgen.drawing.sheet import Sheet
from chartgen.support.progress import Progress, silent
from chartgen.version import __version__

_GUIDE = {"The sondes and the borehole": guide.sondes, "How to use the charts": guide.usage}


def _guide(config: Config) -> dict[str, Callable[[Page, Config, Sequence[Entry]], None]]:
    """Its pages, by title."""
    return _GUIDE | ({thin_example.TITLE: thin_example.draw} if "thin" in config.families else {})


def new_page(config: Config) -> Page:
    return Page(config.album.paper, 1000 * (config.album.decade or DECADES[config.album.paper]))


def chart_page(config: Config, entry: Entry, is_draft: bool = False) -> Page:
    page = new_page(config)
    page.sheet.is_draft = is_draft
    page.heading(entry.section, entry.chart.title, entry.number)
    if entry.in_book_rock and config.anisotropy != 1:
        page.common["Anisotropy"] = f"λ = {config.anisotropy:g}"
    entry.chart.draw(page)
    return page


def chart_sheet(config: Config, entry: Entry, page_number: int | None = None) -> Sheet:
    page = chart_page(config, entry)
    page.footer(config.title, page_number)
    return page.sheet


def _in_contents(config: Config, entry: Entry) -> str:
    """The heading of its section."""
    if entry.in_usual_hole and config.has_other_holes:
        return f"{entry.section}, for the {config.units.diameter(config.hole)} hole"
    return entry.section


def front_sheets(config: Config, entries: Sequence[Entry]) -> list[Sheet]:
    """The cover, the contents and the guide."""
    lines = [cover.Line("Introduction", "", title, "") for title in _guide(config)]
    lines += [
        cover.Line(_in_contents(config, e), e.number, e.chart.title, e.chart.details)
        for e in entries
    ]
    pages = cover.contents(lambda: new_page(config), lines)
    for title, draw in _guide(config).items():
        pages.append(new_page(config))
        pages[-1].heading("Introduction", title)
        draw(pages[-1], config, entries)
    for number, page in enumerate(pages, 2):
        page.footer(config.title, number)
    return [cover.cover(new_page(config), config), *(page.sheet for page in pages)]


def write_album(
    path: Path | BinaryIO,
    config: Config,
    entries: Sequence[Entry],
    progress: Progress = silent,
    earlier: Path | None = None,
) -> int:
    """Write the whole album and return its number of pages.

    A page that an `earlier` album has already is taken from there.
    """
    opening = front_sheets(config, entries)
    total = len(opening) + len(entries)

    numbered = enumerate(entries, len(opening) + 1)
    charts = (chart_sheet(config, entry, number) for number, entry in numbered)
    writer = bound(chain(opening, charts), total, earlier, progress)
    _add_bookmarks(writer, list(_guide(config)), entries, len(opening))
    for index, sheet in enumerate(opening):
        for box, target in sheet.links:
            add_link(writer, index, box, target)
    writer.add_metadata({"/Title": config.title, "/Creator": f"chartgen {__version__}"})
    writer.page_mode = "/UseOutlines"
    writer.write(path)
    return total


def _add_bookmarks(
    writer: PdfWriter, titles: Sequence[str], entries: Sequence[Entry], first_chart: int
) -> None:
    writer.add_outline_item(title="Contents", page_number=1)
    for index, title in enumerate(titles, first_chart - len(titles)):
        writer.add_outline_item(title=title, page_number=index)
    sections = {}
    for index, entry in enumerate(entries, first_chart):
        if entry.section not in sections:
            sections[entry.section] = writer.add_outline_item(
                title=entry.section, page_number=index, is_open=False
            )
        title = f"{entry.number}  {entry.plain_title}"
        writer.add_outline_item(title=title, page_number=index, parent=sections[entry.section])
