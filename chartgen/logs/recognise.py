"""Telling what a curve is from its mnemonic, unit and description."""

import re
from collections.abc import Iterable
from contextlib import suppress

from chartgen.errors import ChartgenError
from chartgen.logs.log import Curve
from chartgen.model.sonde import FORMULA, LATIN
from chartgen.model.tool import Tool
from chartgen.physics.tools import as_tool
from chartgen.support import units

ES_LATERAL = "A208inM32inN"
_BKZ = ("A0.4M0.1N", "A1.0M0.1N", "A2.0M0.5N", "A4.0M0.5N", "A8.0M1.0N")
_MNEMONICS = {
    **{
        rf"(R|RES|RN|N|SN|LN)?{n}(IN)?N?|NORMAL{n}|{n}(IN)?NORMAL": f"A{n}inM"
        for n in (8, 16, 32, 64)
    },
    r"R?SN|ASN|SNOR|SHN|SHORTNORMAL": "A16inM",
    r"R?LN|LNOR|LONGNORMAL": "A64inM",
    r"(R|RES)?LAT(L|18|ERAL)?": ES_LATERAL,
    **{rf"(GZ|KS|BKZ|ГЗ|КС|БКЗ){n}": formula for n, formula in enumerate(_BKZ, 1)},
    r"GZ3?[BR]|GZ6|OKS3|OGZ3?|ОГЗ3?|ГЗ6": "N0.5M2.0A",
    r"PZ|ПЗ": "N6.0M0.5A",
}
_NORMAL = re.compile(r"""(\d+)[\s-]*(?:in\b\.?|inch|"|'')""", re.I)
_DERIVED = re.compile(r".*_(FIT|BC)(_IN\d*)?|(RT|RI|DI|RT_LO|RT_HI|U)(_IN\d*)?", re.I)

# The mnemonics of each kind of curve, best first; words that also identify it; words that deny it.
KINDS = {
    "hole": (
        r"CAL[IXYSM]?\d?|CALIPER|HCAL|HOLE|DS|ДС|KAV|КАВ|C1|BS|BIT|DN|ДН",
        r"calip|каверном|hole diam|диаметр скв",
        r"differential|volume",
    ),
    "mud": (
        r"RM|RMUD|MUD|MRES|RRB|RESFL|FLRES|FRES|RFL|RS|RES|REZ|РЕЗ|РС",
        r"(mud|fluid) res|resistivity of (the )?(mud|fluid)|резистивим|промывоч|бурового раств",
        r"shallow|deep|latero|induct|formation|point|filtrate|cake|micro|normal",
    ),
    "mud conductivity": (
        r"FCOND|FLCOND|CMUD|CM|COND|EC|CONDUCTIVITY|SPCOND|COND25|EC25",
        r"(mud|fluid|water) cond",
        r"induct|formation|deep|medium|индук",
    ),
    "temperature": (
        r"TEMP|TEMPERATURE|MTEM|WTEP|FTEMP|TEM|TM|T|TERM|ТМ|ТЕРМ",
        r"temperat|температ|термом",
        r"delta|diff|grad|cond",
    ),
    "sp": (r"SP|PS|ПС|SSP", r"(spontaneous|self).potential|самополяр", r"cond"),
    "gamma": (r"GR|GK|ГК|GAMMA|GAMNAT|SGR|NG|GRC", r"gamma.ray|natural gamma", r"neutron"),
    "neutron": (r"NPHI|PHIN|NPOR|TNPH|CNL", r"neutron poros", r"cps"),
    "density": (r"RHOB|DEN|DENS|ZDEN", r"bulk density", r"correction"),
}


def _letters(text: str) -> str:
    return re.sub(r"[\W_]", "", text).upper()


def ohm_metres(unit: str) -> float | None:
    """Ohm·m in one `unit`, or None if it is no resistivity. No unit is taken as ohm·m."""
    text = re.sub(r"OHMS?|Ω|ОМ|^OM(?=M)", "R", _letters(unit.replace("Ω", "OHM")))
    scales = {"": 1.0, "KRM": 1000.0, "RCM": 0.01, "RСМ": 0.01, "RFT": units.FOOT, "OM": 1.0}
    return 1.0 if re.fullmatch(r"R(M|М|METERS?|METRES?|M[2²]M|XM)", text) else scales.get(text)


def siemens_per_metre(unit: str) -> float | None:
    """S/m in one `unit`, or None if it is no conductivity."""
    text = unit.lower().replace("µ", "u").replace("μ", "u").replace(" ", "")
    text = text.replace("мксм", "us").replace("мсм", "ms").replace("/см", "/cm").replace("/м", "/m")
    if match := re.fullmatch(r"([umd]?)(?:s/|mhos?/?)(cm|m)?", text):
        return {"u": 1e-6, "m": 1e-3, "d": 0.1, "": 1.0}[match[1]] * (
            100 if match[2] == "cm" else 1
        )
    return None


def _formula_in(text: str) -> Tool | None:
    for match in re.finditer(rf"(?<![A-Za-z0-9.]){FORMULA}(?![A-Za-z0-9])", text.translate(LATIN)):
        with suppress(ChartgenError):
            return as_tool(match[0])
    return None


def sonde_of(curve: Curve) -> tuple[Tool | None, str]:
    """A curve's sonde and what that rests on, or None and the reason."""
    words = f"{curve.code} {curve.description}".lower()
    if curve.is_text:
        return None, "text"
    if _DERIVED.fullmatch(curve.name) and not (curve.name.upper() == "RT" and _formula_in(words)):
        return None, "not a sonde's reading"
    if sonde := _formula_in(f"{curve.name} {curve.unit}"):
        if ohm_metres(curve.unit) or _formula_in(curve.unit):
            return sonde, "formula in its name"
    if ohm_metres(curve.unit) is None:
        return None, f"{curve.unit} is not a resistivity"
    if sonde := _formula_in(f"{curve.code} {curve.description}"):
        return sonde, "formula in its description"
    if re.search("latitud|laterolog|induction|micro", words):
        return None, "not a normal or a lateral"
    words += f" {curve.name.lower()}"
    if "normal" in words and (inches := _NORMAL.search(words)) and int(inches[1]):
        return as_tool(f"A{inches[1]}inM"), "spacing in its description"
    if "lateral" in words and (feet := re.search(r"(\d+)[\s-]*(?:ft|foot|feet|')", words)):
        if feet[1] in ("18", "19"):
            return as_tool(ES_LATERAL), "spacing in its description"
        return None, f"a {feet[1]} ft lateral whose MN is not given"
    for pattern, formula in _MNEMONICS.items():
        if re.fullmatch(pattern, _letters(curve.name)) and not _letters(curve.name).isdigit():
            return as_tool(formula), "assumed from its mnemonic"
    for word, formula in (("short normal", "A16inM"), ("long normal", "A64inM")):
        if word in words:
            return as_tool(formula), "assumed from its description"
    return None, "no formula and no known mnemonic"


def _has_unit_of(kind: str, curve: Curve) -> bool:
    if kind == "mud":
        return ohm_metres(curve.unit) is not None and sonde_of(curve)[0] is None
    if kind == "mud conductivity":  # mS/m is the unit of an induction log, unless it says otherwise
        said = re.search(r"mud|fluid|water|^f|^cm", f"{curve.name} {curve.description}", re.I)
        return bool(
            siemens_per_metre(curve.unit) and (said or re.search("cm|см", curve.unit, re.I))
        )
    if kind == "hole":
        return not curve.unit or curve.unit.lower().strip(".") in units.METRES_PER
    return True


def find(kind: str, curves: Iterable[Curve]) -> Curve | None:
    """The likeliest curve of a kind, such as `hole` or `mud`, that has any values."""
    mnemonics, words, denial = KINDS[kind]
    patterns = mnemonics.split("|")
    ranked = []
    for curve in curves:
        text = f"{curve.name} {curve.description}".lower()
        if curve.is_text or re.search(denial, text) or not _has_unit_of(kind, curve):
            continue
        ranks = [
            float(n) for n, name in enumerate(patterns) if re.fullmatch(name, _letters(curve.name))
        ]
        ranks += [len(patterns) - 4.5] * bool(re.search(words, text))
        if ranks and (abs(curve.numbers()) > 0).any():
            ranked.append((min(ranks), curve))
    return min(ranked, key=lambda pair: pair[0])[1] if ranked else None
