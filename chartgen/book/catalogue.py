"""Which charts a config asks for, in order and numbered. Nothing is drawn here."""

from collections.abc import Sequence
from importlib import import_module
from typing import NamedTuple

from chartgen.book.family import Chart
from chartgen.book.schema import Config
from chartgen.drawing.lettering import plain
from chartgen.errors import ChartgenError

MOST_CHARTS = 1000


class Entry(NamedTuple):
    section: str
    number: str
    chart: Chart
    in_book_rock: bool

    @property
    def plain_title(self) -> str:
        return plain(f"{self.chart.title}: {self.chart.details}".removesuffix(": "))


def catalogue(config: Config) -> list[Entry]:
    entries = []
    for name in config.families:
        family = import_module(f"chartgen.book.families.{name}").FAMILY
        for index, chart in enumerate(family.charts(config), 1):
            number = f"{family.prefix}-{index}"
            entries.append(Entry(family.heading, number, chart, family.in_book_rock))
            if len(entries) > MOST_CHARTS:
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
