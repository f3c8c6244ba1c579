"""A well's zones: where they lie, what holds in each, and what is reported of them."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from chartgen.errors import ChartgenError, blaming, suggest, warn
from chartgen.field.zone import WHOLE_LOG
from chartgen.field.zoning import Span, pieces, zoned
from chartgen.inversion.well.knowledge import InZone
from chartgen.logs.log import Log
from chartgen.logs.tops_file import read_tops
from chartgen.support.arrays import Array
from chartgen.wells.interpreting.fluids import Fluids, fluids_of, in_zone
from chartgen.wells.interpreting.keys import OF_THE_FIT
from chartgen.wells.interpreting.plan import Plan
from chartgen.wells.interpreting.said import Said
from chartgen.wells.settings import Settings


class Part(NamedTuple):
    """Depths that have the same options of the water."""

    zone: str
    """The zone that states them, or empty for the rest of the well."""
    where: Array
    fluids: Fluids

    def naming(self, complaint: str) -> str:
        return f"in the zone {self.zone}, {complaint}" if self.zone else complaint


def zones_of(log: Log, plan: Plan) -> tuple[list[Span], str]:
    """From the top down, with their origin in words. A stated zone with no place is reported."""
    tops, origin = read_tops(plan.tops).of(log) if plan.tops else ([], "")
    zones = zoned(tops, [stated.named for stated in plan.zones])
    placed = {zone.stated: zone for zone in zones}
    for index, stated in enumerate(plan.zones):
        name, zone = stated.named.name, placed.get(index)
        if zone is None and not plan.tops:
            raise ChartgenError(
                f"{stated.place}: the zone {name} has no depths. Give its top, or a table of tops "
                "with --tops"
            )
        if zone is None and tops:
            advice = suggest(name, [top.name for top in tops])
            warn(
                f"{stated.place}: {log.source} has no top named {name}, so what this zone states "
                f"is not used there. {advice}"
            )
    for zone in zones:
        if zone.bottom is not None and zone.bottom < zone.top:
            raise ChartgenError(
                f"the zone {zone.name} would run upward, from "
                f"{log.lengths.depths(zone.top, zone.bottom)}. Check the depths that the "
                "well file gives its zones against the table of tops"
            )
    return zones, origin if tops else ""


def warn_of_unlogged(zones: list[Span], log: Log) -> None:
    zones = [zone for zone in zones if zone.bottom != zone.top]
    if names := [zone.name for zone in zones if not zone.holds(log.depth).any()]:
        logged = log.lengths.depths(log.depth.min(), log.depth.max())
        which = f"the zone {names[0]}" if len(names) == 1 else f"the zones {', '.join(names)}"
        hint = ". Check the unit of the tops" * (len(names) == len(zones))
        warn(f"{log.source} is read from {logged}, and has no depth in {which}{hint}")


def whole_log_as_zone(log: Log) -> Span:
    return Span(WHOLE_LOG, float(log.depth.min()), None)


def _stated_in_pieces(
    zones: list[Span], plan: Plan
) -> Iterator[tuple[Span, list[tuple[str, Said]]]]:
    """Each piece of the hole, with what its zones state, the innermost last."""
    for piece, around in pieces(zones):
        stated = [(z.name, plan.zones[z.stated].said) for z in around if z.stated is not None]
        yield piece, stated


def with_zone_rocks(settings: Settings, zones: list[Span], plan: Plan) -> Settings:
    """With what the zones state of their rock."""
    of_settings, of_rocks = [], []
    for piece, stated in _stated_in_pieces(zones, plan):
        own = {n: v for _, said in stated for n, v in said.parsed.items() if n in OF_THE_FIT}
        ends = piece.top, np.inf if piece.bottom is None else piece.bottom
        if setting := own.pop("setting", None):
            of_settings.append((*ends, setting))
        if own:
            checked = replace(settings, **own)
            held: dict[str, Any] = {name: (getattr(checked, name),) * 2 for name in own}
            of_rocks.append(InZone(*ends, **held))
    return replace(settings, zone_settings=tuple(of_settings), zone_rocks=tuple(of_rocks))


def key_of_the_fit(plan: Plan) -> list[object]:
    """It changes with what the zones state of their rock, and with where they lie."""
    rocks = [{n: v for n, v in z.said.values.items() if n in OF_THE_FIT} for z in plan.zones]
    return [plan.tops, [zone.named for zone in plan.zones], rocks] if any(rocks) else []


def parts_of(zones: list[Span], plan: Plan, depth: Array) -> list[Part]:
    """Every depth is in one of them. The rest of the well comes first, if there is any."""
    parts = {"": Part("", np.zeros(len(depth), bool), plan.fluids)}
    for piece, stated in _stated_in_pieces(zones, plan):
        said, name, key = plan.said, "", ""
        for zone, own in stated:
            if of_water := own.without(OF_THE_FIT).values:
                said, name, key = in_zone(own, said), zone, f"{key}{zone}{of_water}"
        if key not in parts:
            with blaming(f"In the zone {name}"):
                parts[key] = Part(name, np.zeros(len(depth), bool), fluids_of(said))
        parts[key].where[piece.holds(depth)] = True
    return [part for part in parts.values() if part.where.any()]
