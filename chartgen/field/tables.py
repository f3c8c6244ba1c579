"""The tables of a study: the zones of one well or of many, and their points for a GIS."""

import re
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

from chartgen.errors import quietly
from chartgen.field.zone import Zone
from chartgen.fluids.salinity.results import Base, Layer, WellWater
from chartgen.logs import maps, write
from chartgen.logs.location import Location, location
from chartgen.logs.log import Log
from chartgen.logs.well_names import Names
from chartgen.support.units import METRES_PER

ZONE_TABLE = "zones.csv"
ZONE_MAP = "zones.geojson"
_LENGTH = object()
_COLUMNS: dict[str, Any] = {
    **dict.fromkeys(["top", "bottom", "top_elevation", "gross", "net"], _LENGTH),
    **dict.fromkeys(["rt", "rt_low", "rt_high"], "ohm.m"),
    **dict.fromkeys(["tds", "tds_low", "tds_high"], "mg/L"),
    **dict.fromkeys(["sw", "sw_low", "sw_high"], ""),
    "pay": _LENGTH,
    "verdict": "",
    **dict.fromkeys(["pay_low", "pay_high", "logged", "bottom_elevation"], _LENGTH),
    "note": "",
}
"""Those of a `Zone`, with their units."""
_OF_THE_WELL = ("identifier", "latitude", "longitude", "x", "y")


@dataclass(frozen=True)
class Studied:
    """What the tables take from one well. An archive keeps it, so that it need not be run again."""

    names: Names
    place: Location
    depth_unit: str
    zones: list[Zone]
    water: WellWater | None

    @classmethod
    def of(cls, log: Log, zones: list[Zone], water: WellWater | None) -> "Studied":
        with quietly():  # the work on the well has given the same warnings
            return cls(Names.of(log), location(log), log.lengths.of_depth, zones, water)

    def as_json(self) -> dict[str, Any]:
        return asdict(replace(self, zones=[replace(z, pay_intervals=()) for z in self.zones]))

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Studied":
        def base(own: dict[str, Any]) -> Base:
            return replace(Base(**own), beneath=own["beneath"] and Layer(**own["beneath"]))

        if water := stored["water"]:
            water = WellWater(**water | {"bases": {n: base(b) for n, b in water["bases"].items()}})
        zones = [Zone(**zone) for zone in stored["zones"]]
        names, place = Names(*stored["names"]), Location(*stored["place"])
        return cls(names, place, stored["depth_unit"], zones, water)


def write_zones(wells: Sequence[Studied], table: Path, points: Path | None = None) -> None:
    """Lengths are in feet if every log is, and otherwise in metres."""
    unit = "ft" if {well.depth_unit for well in wells if well.zones} == {"ft"} else "m"
    rows = [_row(well, zone, unit) for well in wells for zone in well.zones]
    units = {name: unit if own is _LENGTH else own for name, own in _COLUMNS.items()}
    names = ["well", "zone", *_COLUMNS, *_OF_THE_WELL, "file"]
    headings = [f"{name} ({units[name]})" if units.get(name) else name for name in names]
    write.write_csv(table, headings, map(maps.cells, rows))
    if points:
        keys = [re.sub(r"\W+", "_", heading.lower()).strip("_") for heading in headings]
        maps.write_points(points, [dict(zip(keys, row.values(), strict=True)) for row in rows])


def _row(well: Studied, zone: Zone, unit: str) -> dict[str, Any]:
    def cell(value: Any, own_unit: Any) -> Any:
        if value is None or isinstance(value, str):
            return value
        return round(value / METRES_PER[unit], 3) if own_unit is _LENGTH else float(f"{value:.4g}")

    row = {name: cell(getattr(zone, name), own_unit) for name, own_unit in _COLUMNS.items()}
    if zone.top_elevation is not None:
        row["note"] = f"{zone.note} {maps.VERTICAL}".strip()
    of_the_well = {name: getattr(well.place, name) for name in _OF_THE_WELL}
    name = well.names.name or well.names.file
    return {"well": name, "zone": zone.name, **row, **of_the_well, "file": well.names.file}
