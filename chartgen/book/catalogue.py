"""Which charts a config asks for, in order and numbered. Nothing is drawn here."""

from collections.abc import Sequence
from importlib import import_module
from typing import NamedTuple

from chartgen.book.families.thickness import MOST_UNASKED_PAGES
from chartgen.book.family import Chart
from chartgen.book.schema import Config
from chartgen.drawing.lettering import plain
from chartgen.errors import ChartgenError

MOST_CHARTS = 1000
_FIXED_FOR_PROGRAMS = (
    "apparent",
    "ambiguity",
    "correction",
    "thickness",
    "shapes",
    "fluids",
    "radial",
    "tornado",
)
"""The families whose titles and exports were released with formulas, and in metres."""


class Entry(NamedTuple):
    section: str
    number: str
    chart: Chart
    in_book_rock: bool
    in_usual_hole: bool = False

    @property
    def plain_title(self) -> str:
        return plain(f"{self.chart.title}: {self.chart.details}".removesuffix(": "))


def catalogue(config: Config) -> list[Entry]:
    """The charts that the album prints."""
    entries = all_charts(config)
    return [entry for entry in entries if entry.chart.in_album] or entries


def all_charts(config: Config) -> list[Entry]:
    """With those that the album leaves out."""
    return _numbered(config, config)


def charts_for_programs(config: Config) -> list[Entry]:
    """The same, with the titles and the units that `chart`, `list_charts` and `export` promise."""
    return _numbered(config, config.for_programs())


def _numbered(config: Config, for_fixed: Config) -> list[Entry]:
    entries, pages = [], 0
    for name in config.families:
        family = import_module(f"chartgen.book.families.{name}").FAMILY
        charts = family.charts(for_fixed if name in _FIXED_FOR_PROGRAMS else config)
        for index, chart in enumerate(charts, 1):
            number = f"{family.prefix}-{index}"
            entries.append(
                Entry(family.heading, number, chart, family.in_book_rock, family.in_usual_hole)
            )
            pages += chart.in_album
            if pages > MOST_CHARTS + MOST_UNASKED_PAGES:
                raise ChartgenError(
                    f"album: the page count is past the limit of {MOST_CHARTS} charts at the "
                    f"family '{name}'; list fewer holes, values or families"
                )
    return entries


def find_chart(entries: Sequence[Entry], number: str) -> Entry:
    for entry in entries:
        if entry.number.lower() == number.strip().lower():
            return entry
    last = {entry.section: entry.number for entry in entries}.values()
    ranges = ", ".join(f"{end.split('-')[0]}-1 to {end}" for end in last)
    raise ChartgenError(f"there is no chart '{number}'; this album has {ranges or 'none'}")
