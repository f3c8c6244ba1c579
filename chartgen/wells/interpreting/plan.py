"""From what is said of a well to what is to be done."""

from dataclasses import fields
from itertools import pairwise
from typing import Any, NamedTuple

from chartgen.drawing.print_layout import Layout
from chartgen.errors import ChartgenError, warn
from chartgen.fluids.rock import Rock
from chartgen.fluids.salinity.settings import Settings as WaterSettings
from chartgen.inversion.well.knowledge import Stated
from chartgen.support import units
from chartgen.support.intervals import SAME_DEPTH
from chartgen.wells.borehole import Assuming
from chartgen.wells.interpreting import keys
from chartgen.wells.interpreting.keys import KEYS
from chartgen.wells.interpreting.said import Said
from chartgen.wells.interpreting.stated_beds import stated_bed
from chartgen.wells.settings import Settings

_HEAT = ("temperature", "gradient")
_OF_POROSITY = ("density", "nphi", "neutron", "markers", "clay_curve", "constants")
_WIDE_INVASION = 5.0
"""Metres. A larger bare di may have been meant in inches."""


class Plan(NamedTuple):
    said: Said
    settings: Settings
    assuming: Assuming
    beds: tuple[Stated, ...]
    boundaries: tuple[float, ...]
    water: WaterSettings
    """It tells the sands, for a salinity and a saturation alike."""
    wants_salinity: bool
    rock: Rock | None
    """For a saturation, if one is wanted."""
    title: str
    plots: tuple[str, ...]
    layout: Layout
    draw: tuple[str, ...]


def plan_of(said: Said) -> Plan:
    values = {n: keys.parsed(KEYS[n], v) for n, v in said.values.items() if n != "bed"}

    def of(*groups: str) -> dict[str, Any]:
        return {KEYS[n].keyword or n: v for n, v in values.items() if KEYS[n].group in groups}

    heat = {name: values[name] for name in _HEAT if name in values}
    well: dict[str, Any] = {"beds": "auto"} | of(keys.WELL)
    wants_saturation = bool(of(keys.SATURATION))
    wants_salinity = bool(of(keys.SALINITY) or (of(keys.WATER) and not wants_saturation))
    with said.naming_lines():
        of_porosity = {n: v for n, v in of(keys.SATURATION).items() if n in _OF_POROSITY}
        water = WaterSettings(**of(keys.WATER, keys.SALINITY), **heat, **of_porosity)
        beds = _beds(said)
        _warn_of_bare_diameters(said)
        return Plan(
            said=said,
            settings=Settings(**well, fit_rm=True, fit_shifts=True),
            assuming=Assuming(
                **said.fallbacks, heat_has_other_uses=wants_salinity or wants_saturation
            ),
            beds=beds,
            boundaries=_boundaries(said, values.get("boundaries", ()), beds),
            water=water,
            wants_salinity=wants_salinity,
            rock=_rock(of(keys.WATER, keys.SATURATION) | heat, water) if wants_saturation else None,
            title=values.get("title", ""),
            plots=keys.PLOTS[values.get("plot", "all")],
            layout=Layout.of(values.get("scale"), values.get("paper")),
            draw=tuple(values.get("draw", ())),
        )


def _rock(options: dict[str, Any], water: WaterSettings) -> Rock:
    own = {field.name: options[field.name] for field in fields(Rock) if field.name in options}
    own["porosity_error"] = water.porosity_error
    if "a" in options:
        own["constants"] = {"a": options["a"]} | own.get("constants", {})
    return Rock.of(own)


def _warn_of_bare_diameters(said: Said) -> None:
    written = {"di": said.values.get("di")}
    written |= {f"bed.{i}.di": bed.get("di") for i, bed in enumerate(said.values.get("bed", ()))}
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
