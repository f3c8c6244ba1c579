"""The kinds of quantity that an option can be: their units, and what is possible for each."""

import re
from collections.abc import Callable
from enum import StrEnum, auto
from typing import Any, NamedTuple

from chartgen.support import units
from chartgen.support.units import Lengths


class Kind(StrEnum):
    DEPTH = auto()
    INTERVAL = auto()
    """Two depths, like 980ft:1050ft."""
    SAMPLE = auto()
    """Two depths and a value, like 130ft:160ft=700mg/L."""
    DIAMETER = auto()
    """Of a hole or a tool."""
    INVASION = auto()
    """The diameter of an invaded zone."""
    RESISTIVITY = auto()
    FLUID = auto()
    """A resistivity that may have its sample's temperature, like 1.2@75F."""
    TEMPERATURE = auto()
    GRADIENT = auto()
    VOLTAGE = auto()
    DENSITY = auto()
    FRACTION = auto()
    NUMBER = auto()
    PAIR = auto()
    """Two numbers, like 1.5:20."""
    TEXT = auto()
    CHOICE = auto()
    CURVE = auto()
    FILE = auto()
    SWITCH = auto()


class Quantity(NamedTuple):
    read: Callable[[Any], float]
    """From a number or its text to an amount in `unit`."""
    unit: str
    bounds: tuple[float, float]
    """What no well goes beyond. They catch a slip, and are no opinion of what is usual."""


def _diameter(value: Any) -> float:
    return 0.0 if str(value) in ("0", "0.0") else units.diameter(value)


def _fluid(value: Any) -> float:
    resistivity, at, degrees = str(value).partition("@")
    if at:
        units.temperature(degrees)
    return units.positive_number(resistivity)


def _temperature(value: Any) -> float:
    if not isinstance(value, str):
        return units.number(value)
    degrees, _, depth = value.partition("@")
    units.signed_length(depth or 0)
    return units.temperature(degrees)


def _gradient(value: Any) -> float:
    return units.gradient(value) if isinstance(value, str) else units.number(value)


QUANTITIES = {
    # Far below any well, so that a last depth of 99999 can stand for the end of the log.
    Kind.DEPTH: Quantity(units.signed_length, "m", (-1e5, 1e5)),
    Kind.DIAMETER: Quantity(_diameter, "m", (0.005, units.WIDEST_HOLE)),
    Kind.INVASION: Quantity(units.length, "m", (0.005, 50)),
    # From massive ore to dry rock salt.
    Kind.RESISTIVITY: Quantity(units.positive_number, "ohm·m", (1e-6, 1e9)),
    # From under a hot, saturated brine to over pure water.
    Kind.FLUID: Quantity(_fluid, "ohm·m", (0.001, 1e6)),
    Kind.TEMPERATURE: Quantity(_temperature, "°C", (-20, 400)),
    Kind.GRADIENT: Quantity(_gradient, "°C/m", (-10, 10)),
    Kind.VOLTAGE: Quantity(units.number, "mV", (-2000, 2000)),
    Kind.DENSITY: Quantity(units.positive_number, "g/cm³", (0.1, 10)),
    Kind.FRACTION: Quantity(units.fraction, "", (0, 1)),
    Kind.NUMBER: Quantity(units.number, "", (-1e9, 1e9)),
}
_BETWEEN_DEPTHS = re.compile(r"(:|\.\.|(?<=\w)-)")


def typed_unit(kind: Kind, lengths: Lengths) -> str:
    """What follows a bare number on a log with these lengths. Most kinds need nothing."""
    is_imperial = lengths.of_depth == "ft"
    return {
        Kind.DEPTH: lengths.of_depth,
        Kind.INTERVAL: lengths.of_depth,
        Kind.SAMPLE: lengths.of_depth,
        Kind.DIAMETER: lengths.of_hole,
        Kind.INVASION: lengths.of_invasion,
        Kind.TEMPERATURE: "F" if is_imperial else "C",
        Kind.GRADIENT: "F/100ft" if is_imperial else "C/km",
    }.get(kind, "")


def shown_unit(kind: Kind, lengths: Lengths) -> str:
    if typed := typed_unit(kind, lengths):
        return "°" * (kind in (Kind.TEMPERATURE, Kind.GRADIENT)) + typed
    return QUANTITIES[kind].unit if kind in QUANTITIES else ""


def with_depth_unit(kind: Kind, text: str, unit: str) -> str:
    """Adds the unit to each bare depth in a value."""
    if kind is Kind.INTERVAL:
        name, equals, interval = text.rpartition("=")
        ends = _BETWEEN_DEPTHS.split(interval)
        return name + equals + "".join(_with_unit(end, unit) for end in ends)
    if kind is Kind.SAMPLE:
        interval, equals, value = text.partition("=")
        return with_depth_unit(Kind.INTERVAL, interval, unit) + equals + value
    if kind is Kind.TEMPERATURE:
        degrees, at, depth = text.partition("@")
        return degrees + at + (depth if depth.strip() == "0" else _with_unit(depth, unit))
    return _with_unit(text, unit) if kind is Kind.DEPTH else text


def completed(kind: Kind, text: str, lengths: Lengths) -> str:
    """Adds its unit to each bare number in a value. The ends of a range share one: 20:30in."""
    text = with_depth_unit(kind, text.strip(), lengths.of_depth)
    unit = typed_unit(kind, lengths)
    if not unit or kind in (Kind.DEPTH, Kind.INTERVAL, Kind.SAMPLE):
        return text
    amounts, at, depth = text.partition("@")
    if units.is_quantity(amounts):
        stated = re.search(r"[^\d\s.,:/]+$", amounts) if ":" in amounts else None
        ends = amounts.split(":")
        amounts = ":".join(_with_unit(end, stated[0] if stated else unit) for end in ends)
    return amounts + at + depth


def _with_unit(text: str, unit: str) -> str:
    is_bare = units.is_number(text) or re.fullmatch(r"\s*(\d+\s+)?\d+/\d+\s*", text)
    return f"{text.strip()}{unit}" if is_bare else text
