"""From what is said of a well to what is to be done."""

from itertools import pairwise
from typing import Any, NamedTuple

from chartgen.drawing.print_layout import Layout
from chartgen.errors import ChartgenError, blaming, warn
from chartgen.inversion.well.knowledge import Stated
from chartgen.support import units
from chartgen.support.files import PathLike
from chartgen.support.intervals import SAME_DEPTH
from chartgen.wells.borehole import Assuming
from chartgen.wells.interpreting import keys
from chartgen.wells.interpreting.fluids import Fluids, fluids_of, in_zone
from chartgen.wells.interpreting.said import Said
from chartgen.wells.interpreting.stated_beds import stated_bed
from chartgen.wells.interpreting.stated_zones import StatedZone, stated_zones
from chartgen.wells.settings import Settings

_WIDE_INVASION = 5.0
"""Metres. A larger bare di may have been meant in inches."""


class Plan(NamedTuple):
    said: Said
    settings: Settings
    assuming: Assuming
    beds: tuple[Stated, ...]
    boundaries: tuple[float, ...]
    fluids: Fluids
    """Of the whole well, but for what its zones state."""
    zones: tuple[StatedZone, ...]
    tops: PathLike | None
    wells: PathLike | None
    title: str
    plots: tuple[str, ...]
    layout: Layout
    draw: tuple[str, ...]


def plan_of(said: Said) -> Plan:
    values = said.parsed
    well: dict[str, Any] = {"beds": "auto"} | said.keywords_of(keys.WELL)
    fluids, zones = fluids_of(said), stated_zones(said)
    wants_water = fluids.wants_any
    for zone in zones:
        with blaming(f"In the zone {zone.named.name}"):
            wants_water |= fluids_of(in_zone(zone.said, said)).wants_any
    with said.naming_lines():
        beds = _beds(said)
        _warn_of_bare_diameters(said)
        return Plan(
            said=said,
            settings=Settings(**well, fit_rm=True, fit_shifts=True),
            assuming=Assuming(**said.fallbacks, heat_has_other_uses=wants_water),
            beds=beds,
            boundaries=_boundaries(said, values.get("boundaries", ()), beds),
            fluids=fluids,
            zones=zones,
            tops=values.get("tops"),
            wells=values.get("wells"),
            title=values.get("title", ""),
            plots=keys.PLOTS[values.get("plot", "all")],
            layout=Layout.of(values.get("scale"), values.get("paper")),
            draw=tuple(values.get("draw", ())),
        )


def _warn_of_bare_diameters(said: Said) -> None:
    written = {"di": said.values.get("di")}
    for kind in keys.TABLES:
        tables = enumerate(said.values.get(kind, ()))
        written |= {f"{kind}.{index}.di": table.get("di") for index, table in tables}
    for name, value in written.items():
        ends = value if isinstance(value, list | tuple) else str(value).split(":")
        for end in (str(end).strip() for end in ends):
            if units.is_number(end) and units.number(end) > _WIDE_INVASION:
                warn(
                    f"{said.culprit(name)}: {end} has no unit, so it is taken as {end} m. "
                    f'Write "{end}in" or "{end}m" to say which'
                )


def _beds(said: Said) -> tuple[Stated, ...]:
    beds = [stated_bed(said, index) for index in range(len(said.values.get("bed", ())))]
    from_the_top = sorted(range(len(beds)), key=lambda index: beds[index].top)
    for upper, lower in pairwise(from_the_top):
        if beds[lower].top < beds[upper].bottom - SAME_DEPTH:
            written = said.values["bed"][upper]
            raise ChartgenError(
                f"{said.place(f'bed.{lower}.top')}: this bed overlaps the one from "
                f"{written['top']} to {written['bottom']} ({said.place(f'bed.{upper}')})"
            )
        if beds[lower].top < beds[upper].bottom + SAME_DEPTH:
            beds[lower] = beds[lower]._replace(top=beds[upper].bottom)
    return tuple(beds)


def _boundaries(said: Said, written: Any, beds: tuple[Stated, ...]) -> tuple[float, ...]:
    """Without those that are a stated bed's own."""
    found = set()
    for text in written:
        depth = units.signed_length(text)
        for index, bed in enumerate(beds):
            if bed.top + SAME_DEPTH < depth < bed.bottom - SAME_DEPTH:
                raise ChartgenError(
                    f"{said.place('boundaries')}: the boundary at {text} lies inside a stated bed "
                    f"({said.place(f'bed.{index}')})"
                )
        if not any(bed.top - SAME_DEPTH <= depth <= bed.bottom + SAME_DEPTH for bed in beds):
            found.add(depth)
    return tuple(sorted(found))
