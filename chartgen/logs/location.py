"""Which well a log is of, and where it is."""

import re
from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

from chartgen.errors import warn
from chartgen.logs import curve_units, datums, header_lines, vocabulary
from chartgen.logs.elevation import elevation_of
from chartgen.logs.log import NULLS, Item, Log
from chartgen.support import units

_FEWEST_DIGITS = 9
_ITS_LONGITUDES = (50, 180)
_ITS_LATITUDES = (18, 84)
_ANGLE = re.compile(
    r"(?i)([NSEW-]?)\s*((?:\d+(?:[.,]\d+)?(?:deg|[°º'′’\"″”:\sdm-])*){1,3})([NSEW]?)"
)


class Location(NamedTuple):
    identifier: str = ""
    latitude: float | None = None
    longitude: float | None = None
    """Degrees north and east."""
    x: float | None = None
    y: float | None = None
    datum: str = ""
    elevation: float | None = None
    """Of the depths' zero, in metres above sea level."""


def location(log: Log) -> Location:
    north, east = _item(log, "latitude"), _item(log, "longitude")
    latitude = degrees(north.value, 90) if north else None
    longitude = degrees(east.value, 180) if east else None
    if not latitude and not longitude:  # zeros are blanks
        latitude = longitude = None
    if east and longitude and _lacks_its_sign(log, east, latitude, longitude):
        warn(f"{log.source}: the longitude {east.value} is taken as west, as the well is American")
        longitude = -longitude
    x, y = (_number(_item(log, axis)) for axis in "xy")
    datum = ""
    if latitude is not None and longitude is not None:
        lines = [line for line in (north, east) if line]
        stated = _item(log, "datum")
        remarks = " ".join(f"{line.unit} {line.value} {line.description}" for line in lines)
        name = stated.value if stated else datums.named_in(remarks)
        latitude, longitude, datum = datums.as_wgs84(latitude, longitude, name)
    height = elevation_of(log)
    return Location(identifier_of(log), latitude, longitude, x, y, datum, height and height.metres)


def identifier_of(log: Log) -> str:
    """A line that is too short for a UWI or an API number gives way to one that is not."""
    values = [item.value for item in header_lines.meaning(log, "identifier")]
    return min(values, key=lambda text: sum(map(str.isdigit, text)) < _FEWEST_DIGITS, default="")


def metres_on_the_map(log: Log) -> float:
    """In one unit of x and y. If the header gives none, it is that of the depths."""
    item = _item(log, "x")
    return (item and curve_units.metres(item.unit)) or log.depth_unit


def without(log: Log, meanings: Collection[str]) -> Log:
    """The log, less the header's lines of these meanings, even those that are blank."""
    entries = [vocabulary.meanings("header")[meaning] for meaning in meanings]

    def kept(items: list[Item]) -> list[Item]:
        return [i for i in items if not any(e.weigh(i.name, i.description).holds for e in entries)]

    return replace(log, well=kept(log.well), parameters=kept(log.parameters))


def _item(log: Log, meaning: str) -> Item | None:
    return next(iter(header_lines.meaning(log, meaning)), None)


def _number(item: Item | None) -> float | None:
    if not item or not re.fullmatch(r"-?\d+([.,]\d*)?", item.value):
        return None
    return None if (number := units.number(item.value)) in NULLS else number


def degrees(written: str, limit: float) -> float | None:
    """From `-97.71`, `97.71 W` or `97°42'37"W`."""
    text = datums.unnamed(written).replace("−", "-").lstrip("+")
    if not (match := _ANGLE.fullmatch(text)):
        return None
    before, digits, after = match.groups()
    parts = [units.number(part) for part in re.findall(r"\d+(?:[.,]\d+)?", digits)]
    angle = sum(part / 60**place for place, part in enumerate(parts))
    if angle > limit or max(parts[1:], default=0) >= 60:
        return None
    return -angle if set((before + after).upper()) & set("-SW") else angle


def _lacks_its_sign(log: Log, item: Item, latitude: float | None, longitude: float) -> bool:
    """American headers often write a western longitude as a positive number."""
    if "E" in item.value.upper().replace("DEG", ""):
        return False
    if latitude is not None and not min(_ITS_LATITUDES) < latitude < max(_ITS_LATITUDES):
        return False
    america = vocabulary.meanings("places")["north_america"]
    place = log.item("CTRY", "COUNTRY", "STAT", "STATE", "PROV", "SRVC")
    is_american = place and america.weigh(place.value, "").holds
    return bool(is_american) and min(_ITS_LONGITUDES) < longitude < max(_ITS_LONGITUDES)
