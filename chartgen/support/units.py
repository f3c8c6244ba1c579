"""Quantities as people type them. Inside chartgen all is metres, ohm·m and °C."""

import math
import re
from typing import Any, NamedTuple

from chartgen.errors import ChartgenError

INCH = 0.0254
FOOT = 0.3048
METRES_PER = {
    **dict.fromkeys(["m", "м", "meter", "meters", "metre", "metres"], 1.0),
    **dict.fromkeys(["cm", "см"], 0.01),
    **dict.fromkeys(["mm", "мм"], 0.001),
    **dict.fromkeys(["in", "ins", "inch", "inches", '"'], INCH),
    **dict.fromkeys(["ft", "f", "feet", "foot", "'"], FOOT),
}
WIDEST_HOLE = 2.0
"""Metres. A larger bare number is inches or millimetres with the unit left off."""

_NUMBER = r"(?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]?\d+)?"
_LENGTH_PART = re.compile(
    rf"(?:(?:(?P<whole>\d+)[\s-]+)?(?P<over>\d+)/(?P<under>[1-9]\d*)|(?P<plain>{_NUMBER}))"
    r"""\s*(?P<unit>[a-zа-я]+\.?|["'])?\s*"""
)


class Lengths(NamedTuple):
    """The units in which lengths are shown to a user."""

    of_depth: str
    of_hole: str
    of_invasion: str

    def depth(self, metres: float, spelling: str = ".6g") -> str:
        amount = round(metres / METRES_PER[self.of_depth], 2)
        return f"{amount:{spelling}} {self.of_depth}"

    def depths(self, top: float, bottom: float) -> str:
        return f"{self.depth(top).partition(' ')[0]} to {self.depth(bottom)}"

    def hole(self, metres: float) -> str:
        return f"{metres / METRES_PER[self.of_hole]:.3g} {self.of_hole}"


METRIC = Lengths("m", "mm", "m")
IMPERIAL = Lengths("ft", "in", "in")


def is_number(text: str) -> bool:
    return re.fullmatch(rf"[-+]?{_NUMBER}", text.strip(), re.IGNORECASE) is not None


def is_quantity(value: object) -> bool:
    """Whether an option's value is an amount, like `8in` or `1.2@75F`, and not a curve's name."""
    return not isinstance(value, str) or re.match(r"\s*[-+−]?[.,]?\d", value) is not None


def number(value: str | float) -> float:
    """A finite number, with a decimal point or comma."""
    text = str(value).replace("−", "-")
    if not is_number(text) or not math.isfinite(result := float(text.replace(",", "."))):
        raise ChartgenError(f"'{value}' is not a number")
    return result


def positive_number(value: str | float) -> float:
    if (result := number(value)) <= 0:
        raise ChartgenError(f"must be positive, not {value}")
    return result


def fraction(value: str | float) -> float:
    """A number from 0 to 1, from `0.05` or `5%`."""
    text = str(value).strip()
    result = number(text.removesuffix("%")) / (100 if text.endswith("%") else 1)
    if not 0 <= result <= 1:
        raise ChartgenError(f"must be a fraction from 0 to 1, like 0.05 or 5%, not {value}")
    return result


def signed_length(value: str | float, bare: float = 1.0) -> float:
    """Metres from `0.2`, `216mm`, `18ft8in` or `7 7/8 in`. A bare number is in units of `bare`."""
    text = str(value).strip().lower()
    sign = -1.0 if text.startswith(("-", "−")) else 1.0
    text = text[1:] if text.startswith(("-", "−", "+")) else text
    parts = list(_LENGTH_PART.finditer(text))
    units = [(part["unit"] or "").rstrip(".") for part in parts]
    if (
        not parts
        or "".join(part[0] for part in parts) != text
        or (units != [""] and not all(unit in METRES_PER for unit in units))
    ):
        raise ChartgenError(f"'{value}' is not a length; write it like 0.2, 216mm, 8in or 18ft8in")
    total = 0.0
    for part, unit in zip(parts, units, strict=True):
        if part["plain"]:
            amount = number(part["plain"])
        else:
            amount = int(part["whole"] or 0) + int(part["over"]) / int(part["under"])
        total += amount * METRES_PER.get(unit, bare)
    return sign * float(f"{total:.14g}")  # so that 8in is 0.2032 to the last bit


def length(value: str | float) -> float:
    """A positive length in metres."""
    if (result := signed_length(value)) <= 0:
        raise ChartgenError(f"must be positive, not {value}")
    return result


def diameter(value: str | float) -> float:
    """The diameter of a hole or a tool, in metres."""
    result = length(value)
    if result > WIDEST_HOLE:
        hint = f"the limit is {WIDEST_HOLE:g} m"
        if is_number(str(value)):
            hint = (
                f"a bare length is in metres. Did you mean {value}{'in' if result < 40 else 'mm'}?"
            )
        raise ChartgenError(f"{result:g} m is too wide for a borehole; {hint}")
    return result


def celsius(fahrenheit: Any) -> Any:
    return (fahrenheit - 32) / 1.8


def temperature(text: str) -> float:
    """°C from `75F` or `24C`."""
    match = re.fullmatch(rf"\s*([-+]?{_NUMBER})\s*(?:°|deg)?\s*([fcс])\s*", text.lower())
    if not match:
        raise ChartgenError(f"'{text}' is not a temperature; write it like 75F or 24C")
    result = celsius(number(match[1])) if match[2] == "f" else number(match[1])
    if not -20 <= result <= 400:
        raise ChartgenError(f"{text} is outside the range of liquid mud, -20 to 400 °C")
    return result


def gradient(text: str) -> float:
    """°C a metre from `30C/km` or `1.5F/100ft`."""
    match = re.fullmatch(
        rf"([-+]?{_NUMBER})(?:°|deg)?([fcс])/(\d*)(km|m|ft)", text.lower().replace(" ", "")
    )
    if not match or match[3].startswith("0"):
        raise ChartgenError(f"'{text}' is not a gradient; write it like 30C/km or 1.5F/100ft")
    metres = int(match[3] or 1) * METRES_PER.get(match[4], 1000.0)
    return number(match[1]) / (1.8 if match[2] == "f" else 1.0) / metres


def format_diameter(metres: float) -> str:
    """`8 in (203 mm)` for a size in whole eighths of an inch, otherwise `216 mm`."""
    eighths = metres / INCH * 8
    if abs(eighths - round(eighths)) < 1e-6:
        return f"{round(eighths) / 8:g} in ({metres * 1000:.0f} mm)"
    return f"{metres * 1000:.4g} mm"
