"""Taking a latitude and a longitude to WGS 84, which is what GeoJSON means."""

import re
from math import cos, degrees, radians, sin, sqrt

from chartgen.logs.vocabulary import letters

_NAME = re.compile(r"(?i)\(?\b(NAD|WGS|ED|AGD|GDA|ETRS)\W?(19)?\d\d\b\)?")
_AS_GOOD_AS_WGS84 = re.compile(r".*(WGS|NAD|NORTHAMERICAN|GDA|ETRS)\D*(19)?(8[349]|94).*|.*4326")
_NAD27 = re.compile(r".*(NAD|NORTHAMERICAN)\D*(19)?27.*|.*4267")
_ITS_MAINLAND = ((14, 60), (-130, -52))
"""The latitudes and longitudes in which the mean shift below holds to about 20 m."""
_SHIFT = (-8.0, 160.0, 176.0)
"""Of NAD27's centre, in metres."""
_CLARKE_1866 = (6378206.4, 1 / 294.9786982)
_WGS84 = (6378137.0, 1 / 298.257223563)
"""The equatorial radius and the flattening."""


def named_in(text: str) -> str:
    return match[0].strip("()") if (match := _NAME.search(text)) else ""


def unnamed(text: str) -> str:
    return _NAME.sub("", text).strip()


def as_wgs84(latitude: float, longitude: float, datum: str) -> tuple[float, float, str]:
    """The place, converted if that can be done, and what its datum then is in words."""
    if not datum:
        return latitude, longitude, "not stated"
    if _AS_GOOD_AS_WGS84.fullmatch(letters(datum)):
        return latitude, longitude, datum
    (south, north), (west, east) = _ITS_MAINLAND
    if _NAD27.fullmatch(letters(datum)) and south < latitude < north and west < longitude < east:
        return *_from_nad27(latitude, longitude), "WGS 84, converted from NAD27"
    return latitude, longitude, f"{datum}, not converted to WGS 84"


def _from_nad27(latitude: float, longitude: float) -> tuple[float, float]:
    """By Molodensky's abridged formulas."""
    north, east = radians(latitude), radians(longitude)
    dx, dy, dz = _SHIFT
    radius, flattening = _CLARKE_1866
    eccentricity_squared = flattening * (2 - flattening)
    squash = sqrt(1 - eccentricity_squared * sin(north) ** 2)
    along_meridian = radius * (1 - eccentricity_squared) / squash**3
    along_parallel = radius * cos(north) / squash

    reshaped = radius * (_WGS84[1] - flattening) + flattening * (_WGS84[0] - radius)
    outward = dx * cos(east) + dy * sin(east)
    northward = dz * cos(north) - outward * sin(north) + reshaped * sin(2 * north)
    eastward = dy * cos(east) - dx * sin(east)
    return (
        round(latitude + degrees(northward / along_meridian), 6),
        round(longitude + degrees(eastward / along_parallel), 6),
    )
