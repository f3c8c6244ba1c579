"""The units of curves and header lines, as loggers spell them."""

import re

from chartgen.logs.vocabulary import letters
from chartgen.support import units

_SCALED = re.compile(r"(\d*\.?\d+)\s*([a-z]+)")
"""DLIS allows a unit such as 0.1 in."""


def _length(unit: str) -> tuple[float, float | None]:
    """The number that a unit begins with, and the metres in the rest."""
    text = unit.lower().strip("[]() ")
    if (scaled := _SCALED.fullmatch(text)) and float(scaled[1]):
        return float(scaled[1]), units.METRES_PER.get(scaled[2])
    return 1.0, units.METRES_PER.get(text.strip(". "))


def metres(unit: str) -> float | None:
    """Metres in one `unit`, or None if it is no length."""
    factor, base = _length(unit)
    return base and factor * base


def is_imperial(unit: str) -> bool:
    return _length(unit)[1] in (units.FOOT, units.INCH)


def degrees(unit: str) -> str | None:
    """C, F or K, or None if `unit` names no scale of temperature."""
    text = re.sub(r"DEG(REES?)?|ГРАД(УС\w*)?|^[O0º]", "", letters(unit.replace("º", "")))
    names = {"C": "C", "С": "C", "CELSIUS": "C", "F": "F", "FAHRENHEIT": "F", "K": "K"}
    return names.get(text) or {"℃": "C", "℉": "F"}.get(unit.strip())


def ohm_metres(unit: str) -> float | None:
    """Ohm·m in one `unit`, or None if it is no resistivity. No unit is taken as ohm·m."""
    text = re.sub(r"OHMS?|Ω|ОМ|^OM(?=M)", "R", letters(unit.replace("Ω", "OHM")))
    scales = {"": 1.0, "KRM": 1000.0, "RCM": 0.01, "RСМ": 0.01, "RFT": units.FOOT, "OM": 1.0}
    return 1.0 if re.fullmatch(r"R(M|М|METERS?|METRES?|M[2²]M|XM)", text) else scales.get(text)


def siemens_per_metre(unit: str) -> float | None:
    """S/m in one `unit`, or None if it is no conductivity."""
    text = unit.lower().replace("µ", "u").replace("μ", "u").replace(" ", "")
    text = text.replace("мксм", "us").replace("мсм", "ms").replace("/см", "/cm").replace("/м", "/m")
    text = re.sub(r"^mm(h|o|ohs?)?(?=/m$)", "mmho", text)  # as digitisers cut it short
    if match := re.fullmatch(r"([umd]?)(?:s/|mhos?/?)(cm|m)?", text):
        return {"u": 1e-6, "m": 1e-3, "d": 0.1, "": 1.0}[match[1]] * (
            100 if match[2] == "cm" else 1
        )
    return None


def is_unit(text: str) -> bool:
    """Whether a word is a unit that logs have."""
    text = text.strip("()[] ")
    is_other = re.fullmatch(r"(?i)m?v|мв|g?api|cps|%|pu|dec|frac|deg.*|°.*|.+/.+|мкр.*", text)
    is_electric = letters(text) and (ohm_metres(text) or siemens_per_metre(text))
    return bool(is_other or is_electric or metres(text) or letters(text) in ("OHM", "OHMS", "ОМ"))
