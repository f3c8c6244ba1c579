"""From resistivity to fluids: invasion profiles, saturation, and the companion charts."""

from collections.abc import Iterator

from chartgen.book.families.fluids import (
    companions,
    invasion_charts,
    salinity_charts,
    saturation_charts,
)
from chartgen.book.family import Chart, Family
from chartgen.book.schema import Config


def _charts(config: Config) -> Iterator[Chart]:
    for part in (invasion_charts, saturation_charts, companions, salinity_charts):
        yield from part.charts(config)


FAMILY = Family("Fluids and rocks", "Flu", _charts, in_book_rock=False)
