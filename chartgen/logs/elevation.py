"""The elevation of a log's zero of depth, from its header."""

import re
from typing import NamedTuple

from chartgen.logs import curve_units, header_lines
from chartgen.logs.log import NULLS, Item, Log
from chartgen.support import units

_OF_THE_ZERO = "Elevation of the depths' zero"
_POINTS = {
    "kelly_bushing": ("the kelly bushing", r"R?K\.? ?B\b|kelly"),
    "drill_floor": ("the drill floor", r"D\.? ?F\b|R\.?T\b|(derrick|drill(ing)?|rig) floor|rotary"),
    "ground": ("the ground", r"G\.? ?L\b|LSD?\b|ground|land|surface"),
}
"""Where depths may be measured from, the likeliest first: in words, and as a header has it."""
_AMOUNT = re.compile(r"([-+]?\d{1,3}(?:,\d{3})+(?:\.\d*)?|[-+]?\d+(?:[.,]\d*)?)\s*(\S*)")
_POSSIBLE = (-450.0, 6000.0)
"""In metres."""


class Elevation(NamedTuple):
    metres: float
    """Above sea level."""
    origin: str
    """In words."""


def stated(metres: float, log: Log) -> Item:
    """The header's line for it."""
    unit = log.lengths.of_depth
    return Item("EREF", unit.upper(), f"{metres / units.METRES_PER[unit]:.9g}", _OF_THE_ZERO)


def elevation_of(log: Log) -> Elevation | None:
    def metres(meaning: str) -> float | None:
        lengths = (_metres(item, log) for item in header_lines.meaning(log, meaning))
        return next((length for length in lengths if length is not None), None)

    if (of_zero := metres("elevation")) is not None:
        return Elevation(of_zero, "as stated")
    known = {point: height for point in _POINTS if (height := metres(point)) is not None}
    said = " ".join(item.value for item in header_lines.meaning(log, "measured_from"))
    named = next((p for p, (_, words) in _POINTS.items() if re.match(words, said, re.I)), None)
    if named in known:
        return Elevation(known[named], f"that of {_POINTS[named][0]}")
    if (datum := metres("permanent_datum")) is not None and (above := metres("above_datum")):
        return Elevation(datum + above, "that of the permanent datum, and the height above it")
    if datum is not None:
        known.setdefault("ground", datum)
    for point, height in known.items():
        doubt = f"none is given for {_POINTS[named][0]}" if named else "no zero is named"
        return Elevation(height, f"assumed to be that of {_POINTS[point][0]}, as {doubt}")
    return None


def _metres(item: Item, log: Log) -> float | None:
    """Logging programs write a zero for a blank. With no unit it is in that of the depths."""
    item = item.with_unit_in_place()
    if not (match := _AMOUNT.fullmatch(item.value.strip())):
        return None
    amount = units.number(re.sub(r",(?=\d{3}(?!\d))", "", match[1]))
    if amount in NULLS or (amount == 0 and item.description != _OF_THE_ZERO):
        return None
    unit = match[2] or curve_units.stated(item.unit) or curve_units.in_words(item.description)
    metres = amount * (curve_units.metres(unit) or log.depth_unit)
    return metres if min(_POSSIBLE) < metres < max(_POSSIBLE) else None
