"""Telling which tool recorded a curve. A formula beats a spacing, and that beats a mnemonic."""

import re
from contextlib import suppress
from itertools import permutations
from math import isclose
from typing import NamedTuple

import numpy as np

from chartgen.errors import ChartgenError
from chartgen.logs import curve_units, second_look, vocabulary
from chartgen.logs.log import Curve, Log
from chartgen.logs.recognise import rival, weigh
from chartgen.logs.traced import is_note
from chartgen.model.sonde import FORMULA, LATIN, Sonde, distances
from chartgen.model.tool import Tool
from chartgen.physics.tools import as_tool
from chartgen.support import units

_ES_LATERAL = "A208inM32inN"
_ES_SPACINGS = (17.9 * units.FOOT, 19.1 * units.FOOT)
"""It is called the 18 ft, the 18 ft 8 in and the 19 ft lateral."""
_SOVIET_LATERALS = ("A0.4M0.1N", "A1.0M0.1N", "A2.0M0.5N", "A4.0M0.5N", "A8.0M1.0N")
_STANDARD_LATERAL = "A2.0M0.5N"
_AS_STANDARD = "assumed, as the standard size of a lone ГЗ"
_BARE_GZ = re.compile(r"(?:КС|ЗОНД)*(?:ГЗ|GZ|ГРАДИЕНТ)(?:КС|ЗОНД)*")
_NUMBERED_GZ = re.compile(r"(?:GZ|KS|BKZ|ГЗ|КС|БКЗ)\d+")
_LONGEST_PAD_SPACING = 0.07
_NORMAL_INCHES = (6, 96)
_MOSTLY = 0.9
_SAME_SPACING = 0.005
_AGREEMENT = 0.2
"""Between the logarithms of two traces of one sonde."""
_OTHER_TOOLS = ("pad", "array", "induction", "focused")
_DERIVED = re.compile(r".*_(FIT|BC)(_IN\d*)?|(RT|RI|DI|RT_LO|RT_HI|U)(_IN\d*)?", re.I)
_DESCRIBED_TOOL = re.compile(r"(?i)(?:GUARD|COILS)_\S+")
_NAMED_TOOL = re.compile(r"(?i)\b(6FF40|LL-?3|(BK|БК)-?3)\b")
_UNKNOWN = "no formula and no known mnemonic"
_DISAGREE = "its mnemonic and its description disagree"

_AMOUNT = r"(?:\d+[ -]\d+/[1-9]\d*|\d+(?:[.,]\d+)?|\.\d+)"
_UNIT_WORD = r"(?:inch(?:es)?|ins?|ft|feet|foot|[cm]?m|met(?:er|re)s?|[см]?м)(?![^\W\d])\.?"
_UNIT = rf"""[\s-]*(?:{_UNIT_WORD}|"|')"""
_INCHES = rf"""(?:[\s,-]*{_AMOUNT}[\s-]*(?:in(?:ch(?:es)?)?\b\.?|"))"""
_LENGTH = re.compile(rf"(?<![\d.,/]){_AMOUNT}{_UNIT}(?:(?<=[t'.]){_INCHES})?")
_NOT_A_SPACING = re.compile(r"\s*(bore)?(hole|bit|dia|tool|probe|casing|step|shift|depth|sampl)")
_QUOTES = str.maketrans("’′”″", "''\"\"")


class Verdict(NamedTuple):
    sonde: Tool | None
    why: str
    """What the sonde rests on, or why there is none."""

    @property
    def is_open(self) -> bool:
        """Whether the curve may be of a sonde that only the user can name."""
        return not self.sonde and (self.why == _UNKNOWN or "--curve" in self.why)


def sondes_of(log: Log) -> dict[str, Verdict]:
    """Of each curve but the depth. Here the other curves have a say too."""
    verdicts = {curve.name: sonde_of(curve) for curve in log.curves[1:]}
    names = {vocabulary.letters(name) for name in verdicts}
    laterals = sum(bool(sonde and sonde.kind == "lateral") for sonde, _ in verdicts.values())
    for name, (sonde, why) in verdicts.items():
        if why == _AS_STANDARD and laterals > 1:
            reason = "one of several laterals, whose spacing is not given"
            verdicts[name] = Verdict(None, f"{reason}; {_advice(name, _STANDARD_LATERAL)}")
        elif str(sonde) == _ES_LATERAL and why.startswith("assumed"):
            if names & {"LON", "LONG", "LONGITUDE"} and not log.curve(name).unit:
                verdicts[name] = Verdict(None, f"it seems to be a latitude; {_advice(name)}")
            elif "RES16N" in names:
                reason = "the lateral of a water-well probe, whose spacing is not given"
                verdicts[name] = Verdict(None, f"{reason}; {_advice(name, 'A44inM8inN')}")
            elif reason := second_look.why_no_lateral(log, log.curve(name)):
                verdicts[name] = Verdict(None, f"{reason}; {_advice(name, _ES_LATERAL)}")
        elif str(sonde) == "6FF40" and (remark := second_look.before_the_6ff40(log)):
            verdicts[name] = Verdict(sonde, f"{why}; {remark}")
    return verdicts | _repeats(log, verdicts)


def _repeats(log: Log, verdicts: dict[str, Verdict]) -> dict[str, Verdict]:
    """The curves that are poorer copies of another."""
    found = {}
    for first, second in permutations([c for c in log.curves[1:] if verdicts[c.name].sonde], 2):
        if verdicts[first.name].sonde != verdicts[second.name].sonde:
            continue
        if _is_reciprocal(second, first):
            found[second.name] = Verdict(None, f"it repeats {first.name}")
        elif _is_amplified(second, first):
            reason = f"it is {first.name} amplified, and reads otherwise"
            found[second.name] = Verdict(None, f"{reason}; {_advice(second.name)}")
    return found


def _is_reciprocal(curve: Curve, original: Curve) -> bool:
    """A conductivity may be there as a resistivity too, which is clipped."""
    if not curve_units.ohm_metres(curve.unit) or curve_units.ohm_metres(original.unit):
        return False
    has_both = np.isfinite(original.numbers() + curve.positives())
    return bool(has_both.sum() >= _MOSTLY * np.isfinite(curve.positives()).sum())


def _is_amplified(curve: Curve, original: Curve) -> bool:
    """Such a trace may be digitised on the plain one's scale, or run off its own."""
    if not weigh("amplified", curve).holds or weigh("amplified", original).holds:
        return False
    apart = np.ma.masked_invalid(abs(np.log(curve.positives() / original.positives())))
    return bool(apart.count() and np.mean(apart < _AGREEMENT) < _MOSTLY)


def sonde_of(curve: Curve) -> Verdict:
    if curve.is_text:
        return Verdict(None, "text")
    if _DERIVED.fullmatch(curve.name) or is_note(curve):
        return Verdict(None, "not a sonde's reading")
    is_resistivity = curve_units.ohm_metres(curve.unit) is not None
    is_pad = weigh("pad", curve).holds
    if (named := _formula_in(f"{curve.name} {curve.unit}")) and not is_pad:
        if is_resistivity or _formula_in(curve.unit):
            return Verdict(named, "formula in its name")
    if not is_pad and (verdict := _other_tool(curve)):
        return verdict
    if not is_resistivity:
        if weigh("induction", curve).holds and curve_units.siemens_per_metre(curve.unit):
            return _left_out("induction", curve)
        return Verdict(None, f"{curve.unit} is not a resistivity")
    stated = _formula_in(curve.words)
    if stated and not is_pad:
        is_its_name = vocabulary.letters(curve.name) == vocabulary.letters(stated.formula)
        if stated.spacing > _LONGEST_PAD_SPACING or is_its_name:
            return Verdict(stated, "formula in its description")
        return _left_out("pad", curve)
    for kind in _OTHER_TOOLS:
        if weigh(kind, curve).holds:
            return _left_out(kind, curve)
    if weigh("no_sonde", curve).holds or rival(curve, ["electric"]):
        return Verdict(None, "not a normal or a lateral, by its description")
    return _from_words(curve)


def _other_tool(curve: Curve) -> Verdict | None:
    """An induction tool or a guard that is modelled. Either may be logged as a conductivity."""
    if not (curve_units.ohm_metres(curve.unit) or curve_units.siemens_per_metre(curve.unit)):
        return None
    if _formula_in(curve.words) or weigh("array", curve).holds:
        return None
    for text, place in ((curve.name, "name"), (curve.words, "description")):
        for word in _DESCRIBED_TOOL.findall(text):
            with suppress(ChartgenError):
                return Verdict(as_tool(word), f"dimensions in its {place}")
    usual = _usual_tool(curve)
    is_another = any(weigh(kind, curve).is_named for kind in ("induction", "focused"))
    if stated := _NAMED_TOOL.search(curve.words):
        return Verdict(as_tool(stated[0]), "named in its description, assumed nominal")
    for meaning, tool in (("deep_induction", as_tool("6FF40")), ("guard", as_tool("LL3"))):
        evidence = weigh(meaning, curve)
        if usual and usual.kind == tool.kind:
            other = "guard" if meaning == "deep_induction" else "induction"
            is_denied = evidence.against or weigh(other, curve).is_described
            others = ["normal", "no_sonde"]
            if other == "guard" and not weigh("induction", curve).is_described:
                others += ["focused", "lateral"]
            if is_denied or any(weigh(kind, curve).is_described for kind in others):
                return Verdict(None, f"{_DISAGREE}; {_advice(curve.name, str(usual))}")
            return Verdict(usual, "assumed from its mnemonic")
        if evidence.holds and not is_another and (not usual or isinstance(usual, Sonde)):
            return Verdict(tool, "assumed from its description")
    return None


def _advice(name: str, formula: str = "FORMULA") -> str:
    return f"to use it, name its sonde, like --curve {name}={formula}"


def _left_out(kind: str, curve: Curve) -> Verdict:
    tool = vocabulary.meanings("curves")[kind].means.lower()
    hint = f"; {_advice(curve.name)}" if _usual_sonde(curve) else ""
    return Verdict(None, f"{tool} that is not modelled{hint}")


def _formula_in(text: str) -> Tool | None:
    for match in re.finditer(rf"(?<![A-Za-z0-9.]){FORMULA}(?![A-Za-z0-9])", text.translate(LATIN)):
        with suppress(ChartgenError):
            return as_tool(match[0])
    return None


def _usual_tool(curve: Curve) -> Tool | None:
    usual = vocabulary.usual_sondes()
    known = (as_tool(usual[key]) for key in vocabulary.keys(curve.name) if key in usual)
    return next(known, None) or _named_by_spacing(curve.name)


def _named_by_spacing(name: str) -> Tool | None:
    """The sonde of an electric survey that a name such as 16" or 18'8" stands for."""
    text = re.sub(r"_\d$", "", name).lower().translate(_QUOTES).replace("''", '"')
    if not _LENGTH.fullmatch(text):
        return None
    for spacing in _lengths(text)[0]:
        if min(_ES_SPACINGS) < spacing < max(_ES_SPACINGS):
            return Sonde(_ES_LATERAL)
        if formula := vocabulary.usual_sondes().get(f"N{_spelt(spacing)}".upper()):
            return Sonde(formula)
    return None


def _mnemonic_in_words(curve: Curve) -> Sonde | None:
    """The sonde of a description that is a mnemonic, or that holds a Soviet one such as ГЗ-3."""
    usual = vocabulary.usual_sondes()
    soviet = re.findall(r"\b(?:ПЗ|О?ГЗ(?:-?\d(?![.,]?\d))?)\b", curve.description.upper())
    keys = map(vocabulary.letters, [curve.description, *soviet])
    tool = next((as_tool(usual[key]) for key in keys if key in usual), None)
    tool = tool or _named_by_spacing(curve.description)
    return tool if isinstance(tool, Sonde) else None


def _usual_sonde(curve: Curve) -> Sonde | None:
    if isinstance(tool := _usual_tool(curve), Sonde) and not _numbered_normal(curve):
        return tool
    return _numbered_normal(curve)


def _numbered_normal(curve: Curve) -> Sonde | None:
    """LN16 is the 16 in normal, whatever LN is."""
    number = re.search(r"\d+$", vocabulary.letters(curve.name))
    if number and weigh("numbered_normal", curve).is_named:
        if min(_NORMAL_INCHES) <= int(number[0]) <= max(_NORMAL_INCHES):
            return Sonde(f"A{int(number[0])}inM")
    return None


def _is_bare_gz(curve: Curve) -> bool:
    """Whether all that is said of it is that it is a Soviet lateral."""
    name = vocabulary.letters(curve.name)
    if _NUMBERED_GZ.fullmatch(name) or _lengths(curve.name.replace("_", " "))[0]:
        return False
    said = vocabulary.letters(curve.description) or (name if curve.unit else "")
    return bool(_BARE_GZ.fullmatch(said))


def _from_words(curve: Curve) -> Verdict:
    """A normal or a lateral that has no formula."""
    named = _usual_sonde(curve)
    usual = named or _mnemonic_in_words(curve)
    if not usual and _is_bare_gz(curve):
        return Verdict(Sonde(_STANDARD_LATERAL), _AS_STANDARD)
    kinds = [kind for kind in ("normal", "lateral") if weigh(kind, curve).is_described]
    if usual and (usual.kind in kinds or not kinds):
        kinds = [usual.kind]
    if len(kinds) != 1:
        return Verdict(None, _UNKNOWN)
    (kind,) = kinds

    spacings, pair = _lengths(f"{curve.words} | {curve.name.replace('_', ' ')}")
    if len(spacings) > 1:
        return Verdict(None, f"its description gives several lengths; {_advice(curve.name)}")
    if spacings:
        sonde, why = _of_spacing(curve, kind, spacings[0], pair, usual)
        numbered = _numbered_normal(curve)
        if sonde and numbered and not isclose(sonde.spacing, numbered.spacing, rel_tol=0.05):
            why += ", though its mnemonic gives another"
        return Verdict(sonde, why)

    size = re.search(r"(?i)(short|long)[\W_]*normal", f"{curve.words} {curve.name}")
    described = size and Sonde("A16inM" if size[1].lower() == "short" else "A64inM")
    has_number = re.search(r"\d", curve.name) or (usual and usual.formula.startswith("N"))
    if usual and (usual.kind != kind or (described not in (None, usual) and not has_number)):
        return Verdict(None, f"{_DISAGREE}; {_advice(curve.name)}")
    if usual and described not in (None, usual):
        return Verdict(
            usual, f"assumed from its mnemonic, though it is called a {size and size[0]}"
        )
    if usual:
        return Verdict(usual, f"assumed from its {'mnemonic' if named else 'description'}")
    if described:
        return Verdict(described, "assumed from its description")
    if kind == "normal" and weigh("soviet_resistivity", curve).is_named:
        return Verdict(Sonde(vocabulary.usual_sondes()["PZ"]), "assumed from its mnemonic and kind")
    return Verdict(None, f"a {kind} whose spacing is not given; {_advice(curve.name)}")


def _lengths(words: str) -> tuple[list[float], float | None]:
    """The distinct spacings in a description, and its MN if it has one, in metres."""
    text = words.lower().translate(_QUOTES).replace("''", '"')
    spacings: list[float] = []
    pair = None
    for match in _LENGTH.finditer(text):
        before, after = text[: match.start()], text[match.end() :]
        spelt = re.sub(r"[\s,-]+(?=[^\d\s,-])|(?<=[^\d\s,-])[\s,-]+", "", match[0])
        with suppress(ChartgenError):
            length = units.length(spelt)
            if re.search(r"\bmn\W*$", before) or re.match(r"\s*mn\b(?!\W*\d)", after):
                pair = length
            elif not _NOT_A_SPACING.match(after):
                if not any(isclose(length, other, rel_tol=0.05) for other in spacings):
                    spacings.append(length)
    return spacings, pair


def _of_spacing(
    curve: Curve, kind: str, spacing: float, pair: float | None, usual: Sonde | None
) -> Verdict:
    why = "spacing in its description"
    if spacing <= _LONGEST_PAD_SPACING:
        return _left_out("pad", curve)
    if usual and usual.kind == kind and not pair:
        own = (usual.spacing, min(distances([usual])))
        if any(isclose(spacing, length, rel_tol=_SAME_SPACING) for length in own):
            return Verdict(usual, why)
    with suppress(ChartgenError):
        if kind == "normal":
            return Verdict(Sonde(f"A{_spelt(spacing)}M"), why)
        if pair:
            return Verdict(Sonde(f"A{_spelt(spacing - pair / 2)}M{_spelt(pair)}N"), why)
    if kind == "lateral" and re.search("(?i)гз|градиент", curve.words):
        for standard in map(Sonde, _SOVIET_LATERALS):
            if isclose(spacing, standard.spacing, rel_tol=_SAME_SPACING):
                return Verdict(standard, f"{why}, with the usual MN")
    if kind == "lateral" and min(_ES_SPACINGS) < spacing < max(_ES_SPACINGS):
        return Verdict(Sonde(_ES_LATERAL), why)
    example = f"A{_spelt(spacing * 11 / 12)}M{_spelt(spacing / 6)}N"
    reason = f"a {kind} of {spacing:.4g} m whose MN is not given"
    return Verdict(None, f"{reason}; {_advice(curve.name, example)}")


def _spelt(metres: float) -> str:
    """In inches if it is a whole number of eighths."""
    eighths = 8 * metres / units.INCH
    return (
        f"{eighths / 8:g}in" if isclose(eighths, round(eighths), abs_tol=1e-6) else f"{metres:.4g}"
    )
