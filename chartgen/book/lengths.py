"""The units in which a book prints its lengths."""

import re
from collections.abc import Sequence
from fractions import Fraction
from math import isclose
from typing import Any, NamedTuple

from chartgen.support.units import INCH, METRES_PER, format_diameter

_FIELD_UNIT = re.compile(r"""\d\s*(?:in|f|["'])""", re.IGNORECASE)
_LONGEST_IN_INCHES = 100
"""People say 64 in, but 18 ft 8 in."""
_EXACT = 1e-6


class BookUnits(NamedTuple):
    """Spells lengths that are given in metres. A config has one, as `config.units`."""

    diameter_unit: str
    """Of a hole or a tool."""
    thickness_unit: str
    """Of a bed, and of a depth."""

    @property
    def is_field(self) -> bool:
        return self.thickness_unit == "ft"

    @property
    def diameter_scale(self) -> float:
        """Metres times this are in `diameter_unit`."""
        return 1 / METRES_PER[self.diameter_unit]

    @property
    def thickness_scale(self) -> float:
        """Metres times this are in `thickness_unit`."""
        return 1 / METRES_PER[self.thickness_unit]

    def diameter(self, metres: float) -> str:
        """`8.5 in`, `7 7/8 in` or `216 mm`."""
        return _inches(metres) if self.diameter_unit == "in" else f"{metres * 1000:.4g} mm"

    def spacing(self, metres: float) -> str:
        """`16 in`, `18 ft 8 in` or `2.25 m`."""
        if not self.is_field:
            return f"{metres:.4g} m"
        if metres < _LONGEST_IN_INCHES * INCH:
            return _inches(metres)
        feet, inches = divmod(round(metres / INCH, 1), 12)
        feet, inches = round(feet), round(inches, 1)
        return f"{feet} ft {inches:g} in" if inches else f"{feet} ft"

    def thickness(self, metres: float) -> str:
        """`4 ft` or `1.22 m`."""
        return f"{_three_figures(metres * self.thickness_scale)} {self.thickness_unit}"


class _ForPrograms(BookUnits):
    def diameter(self, metres: float) -> str:
        return format_diameter(metres)


FIELD = BookUnits("in", "ft")
METRIC = BookUnits("mm", "m")
SYSTEMS = {"field": FIELD, "metric": METRIC}
FOR_PROGRAMS = _ForPrograms("mm", "m")
"""Metres, and a hole like `8 in (203 mm)`, whatever the config is written in."""


def is_in_field_units(text: Any) -> bool:
    """Whether a length, or a tool's formula, is written in inches or feet."""
    return _FIELD_UNIT.search(str(text)) is not None


def written_in(diameters: Sequence[Any], sondes: Sequence[Any]) -> BookUnits:
    """Diameters follow the holes. Beds are in feet unless the holes or the sondes are metric."""
    if not _are_in_field_units(diameters):
        return METRIC
    return FIELD if _are_in_field_units(sondes) else BookUnits("in", "m")


def _are_in_field_units(texts: Sequence[Any]) -> bool:
    """At least half of them."""
    return 2 * sum(map(is_in_field_units, texts)) >= len(texts)


def _three_figures(value: float) -> str:
    return f"{float(f'{value:.3g}'):g}"


def _inches(metres: float) -> str:
    """Odd eighths and sixteenths are fractions, as on a bit."""
    inches = metres / INCH
    nearest = Fraction(round(inches * 16), 16)
    if not isclose(inches, nearest, rel_tol=_EXACT):
        return f"{_three_figures(inches)} in"
    whole, part = divmod(nearest, 1)
    return f"{whole} {part} in" if whole and part.denominator > 4 else f"{float(nearest):g} in"
