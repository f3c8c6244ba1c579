"""What a [[zone]] of a well file says."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from chartgen.errors import ChartgenError, blaming, suggest
from chartgen.field.zoning import Named, is_same_name
from chartgen.support.intervals import SAME_DEPTH
from chartgen.wells.interpreting import keys
from chartgen.wells.interpreting.keys import KEYS, OTHER_NAMES, ZONE_KEYS
from chartgen.wells.interpreting.said import Said

_OWN = ("name", "top", "bottom")


class StatedZone(NamedTuple):
    named: Named
    said: Said
    """The options that hold in it alone."""
    place: str
    """Where it is stated."""


def stated_zones(said: Said) -> tuple[StatedZone, ...]:
    zones = [_stated_zone(said, index) for index in range(len(said.values.get("zone", ())))]
    for index, zone in enumerate(zones):
        for other in zones[:index]:
            _refuse_clash(zone, other)
    return tuple(zones)


def _stated_zone(said: Said, index: int) -> StatedZone:
    def at(name: str = "") -> str:
        return f"zone.{index}.{name}"

    table, place = said.values["zone"][index], said.place(at())
    if not isinstance(table, Mapping) or not str(table.get("name", "")).strip():
        raise ChartgenError(f'{place}: a zone needs its name, like name = "Lansing"')
    values: dict[str, Any] = {}
    depths: dict[str, float] = {}
    places: dict[str, str] = {}
    for written, value in table.items():
        name = OTHER_NAMES.get(written) or str(written)
        if name == "name" or value is None:
            continue
        with blaming(said.culprit(at(written))):
            if name in _OWN:
                depths[name] = KEYS[name].amount(value)
                continue
            key = _key(name)
            values[name] = keys.in_shape(key, value)
            keys.parsed(key, values[name])
        if at(written) in said.places:
            places[name] = said.places[at(written)]
    if len(depths) == 2 and depths["bottom"] <= depths["top"]:
        raise ChartgenError(f"{said.place(at('bottom'))}: the zone's bottom must be below its top")
    return StatedZone(Named(str(table["name"]).strip(), **depths), Said(values, places), place)


def _key(name: str) -> keys.Key:
    if name in ZONE_KEYS:
        return ZONE_KEYS[name]
    if name in KEYS:
        raise ChartgenError("it is of the whole well, and belongs above the first [[zone]]")
    if name in keys.BED_KEYS:
        raise ChartgenError("it is a key of a bed, and belongs under a [[bed]]")
    raise ChartgenError(f"a zone has no such key. {suggest(name, [*_OWN, *ZONE_KEYS])}")


def _refuse_clash(zone: StatedZone, earlier: StatedZone) -> None:
    own, other = zone.named, earlier.named
    if own.top is None or other.top is None:
        if is_same_name(own.name, other.name):
            raise ChartgenError(
                f"{zone.place}: the zone {own.name} is stated twice (see {earlier.place}). "
                "Join the two, or give each its top"
            )
        return
    upper, lower = (own, other) if own.top < other.top else (other, own)
    reach = max(own.top, other.top) + SAME_DEPTH
    if abs(own.top - other.top) < SAME_DEPTH or (upper.bottom is not None and upper.bottom > reach):
        raise ChartgenError(
            f"{zone.place}: the zones {upper.name} and {lower.name} overlap (see {earlier.place})"
        )
