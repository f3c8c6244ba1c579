"""From resistivity to fluids: invasion profiles, saturation, and the companion charts."""

from collections.abc import Iterator

from chartgen.charts.families.fluids import companions, profiles, saturation
from chartgen.charts.family import Chart, Family
from chartgen.schema import Config


def _charts(config: Config) -> Iterator[Chart]:
    for part in (profiles, saturation, companions):
        yield from part.charts(config)


FAMILY = Family("Fluids and rocks", "Flu", _charts)
