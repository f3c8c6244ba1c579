"""The units of curves and header lines, as loggers spell them."""

import re

from chartgen.logs.vocabulary import letters
from chartgen.support import units

_SCALED = re.compile(r"(\d*\.?\d+)\s*([a-z]+)")
"""DLIS allows a unit such as 0.1 in."""
_OHMS = ("OHM", "OHMS", "ОМ")
_BLANK = re.compile(
    r"(?i)[\W_]*(no[\W_]?units?|none|n[./]?a|null|nil|unitless|unkn?(own)?|undef(ined)?|б/р|нет)?"
    r"[-–—_.?)\]\s]*"
)
_OTHER_SPELLINGS = {
    r"мете?р(ы|а|ов|ах)?|mtrs?|mts|metros?": "m",
    r"фут(ы|а|ов|ах)?|фт|fts|feets|pies": "ft",
    r"дюйм(ы|а|ов|ах)?": "in",
    r"millimet(er|re)s?|миллиметр\w*": "mm",
    r"centimet(er|re)s?|сантиметр\w*": "cm",
}
_OTHER_QUANTITIES = {
    "fraction": r"%|p\.?u\.?|perc\w*|pct|prcnt|dec[ip]?(mal)?|frac\w*|v/v|cfcf|m3/m3|д\.?е\.?",
    "density": r"(k|kg|g|gr?m?|г|кг)/(c+m?3?|m3|см3|м3)",
    "slowness": r"([uµμ]s(ec)?|мкс)/?(f|ft|m|м)",
    "radioactivity": r"g?api.*|cp[sm]|[uµμ]r/hr?|мкр.*|имп.*",
    "potential": r"m?v|мв|(milli)?volts?",
    "other": r"pp[mbgk]|m?g/l|(gas)?units|(ft|m|м)3|bbls?|lb[sf]?|k?psi|[km]?pa|bar|"
    r"[mu]?s|sec|min|hrs?|rpm|(ft?|m)/(hr?|min|s)|b/e",
}
_BRACKETED = re.compile(r"(?:[(\[]|,|\bin )\s*([^\d\s()\[\],]{2,}|[mм])\s*[)\]]?$")


def stated(unit: str) -> str:
    """The unit, or nothing if it is a word for none, like NO_UNIT."""
    return "" if _BLANK.fullmatch(unit) and not re.search("[%\"'°℃℉]", unit) else unit


def _length(unit: str) -> tuple[float, float | None]:
    """The number that a unit begins with, and the metres in the rest."""
    text = unit.lower().strip("[]() ")
    if (scaled := _SCALED.fullmatch(text)) and float(scaled[1]):
        return float(scaled[1]), units.METRES_PER.get(scaled[2])
    text = text.strip(". ")
    usual = (unit for other, unit in _OTHER_SPELLINGS.items() if re.fullmatch(other, text))
    return 1.0, units.METRES_PER.get(next(usual, text))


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
    if "%" in unit:
        return None
    text = re.sub(r"OHMS?|Ω|ОМ|^OM(?=M)", "R", letters(stated(unit).replace("Ω", "OHM")))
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


def quantities(unit: str) -> set[str]:
    """What a unit measures: nothing if it is not known, and two things if it is F or US/M."""
    text = stated(unit).lower().strip("()[] ")
    is_electric = ohm_metres(text) or siemens_per_metre(text) or letters(text) in _OHMS
    tests = {
        "length": metres(text),
        "electric": letters(text) and is_electric,
        "temperature": degrees(text),
        "slowness": re.fullmatch(_OTHER_QUANTITIES["slowness"], text),
    }
    found = {quantity for quantity, holds in tests.items() if holds}
    return found or {q for q, pattern in _OTHER_QUANTITIES.items() if re.fullmatch(pattern, text)}


def in_words(description: str) -> str:
    """The unit that a description ends in, as in `Caliper (cm)` and `Depth in feet`."""
    match = _BRACKETED.search(description.strip())
    is_plain = match and quantities(match[1]) - {"other"} and letters(match[1]) not in _OHMS
    return match[1] if match and is_plain else ""


def is_unit(text: str) -> bool:
    """Whether a word is a unit that logs have."""
    text = text.strip("()[] ")
    is_other = re.fullmatch(r"(?i)m?v|мв|g?api|cps|%|pu|dec|frac|deg.*|°.*|.+/.+|мкр.*", text)
    is_electric = letters(text) and (ohm_metres(text) or siemens_per_metre(text))
    return bool(is_other or is_electric or metres(text) or letters(text) in _OHMS)
