"""What a curve is. Its unit, formula, description, mnemonic and values are all weighed here.

Each is a sign of the quantity that the curve measures. A meaning that the mnemonic or the
description suggests is denied if the signs of other quantities outweigh those of its own.
"""

import re
from collections.abc import Iterable
from functools import lru_cache

import numpy as np

from chartgen.logs import curve_units
from chartgen.logs.log import Curve
from chartgen.logs.traced import is_note
from chartgen.logs.vocabulary import Evidence, keys, meanings, usual_sondes
from chartgen.model.sonde import FORMULA, LATIN

# A unit outweighs any one sign but a formula. Two signs outweigh it, since a digitiser may leave
# a curve the unit of the one beside it. A shared mnemonic, such as C1, is hardly a sign.
_FORMULA = 9
_UNIT = 7
_DESCRIPTION = 6
_MNEMONIC = 4
_VALUES = 4
_SHARED_MNEMONIC = 1

_WIDEST_INCHES = 26
_MILLIMETRES = (140, 660)
_OF_THE_HOLE = r"(?:call?iper|(?:bore)?hole (?:size|diam\w*)|bit size|mud res\w*)"
_CORRECTION = re.compile(
    rf"(?i){_OF_THE_HOLE}[\s-]*(?:corr|comp|derived|based)\w*"
    rf"|\b(?:for|from|by|with|using)\s+(?:the\s+)?{_OF_THE_HOLE}"
    r"|\b(?:за|по|с учетом)\s+(?:каверном|диаметр)\w*"
)
"""It names what a curve was corrected for, and not what the curve is."""


def weigh(kind: str, curve: Curve) -> Evidence:
    meaning = meanings("curves")[kind]
    if is_note(curve):
        return meaning.weigh("", "")
    if not meaning.measures:
        return meaning.weigh(curve.name, curve.words)
    evidence = meaning.weigh(curve.name, _subject(curve.unit, curve.words))
    has_foreign_unit = curve.unit and not curve_units.metres(curve.unit)
    if evidence.holds and meaning.measures == ["length"] and has_foreign_unit:
        is_hardly_named = evidence.is_shared and not evidence.is_described
        if is_hardly_named or curve.is_text or not _is_near_a_size(curve):
            return evidence._replace(against="its unit and its values")
    if evidence.holds and (other := rival(curve, meaning.measures)):
        return evidence._replace(against=other)
    return evidence


def rival(curve: Curve, quantities: list[str]) -> str:
    """What a curve more likely measures than any of these quantities, or nothing."""
    signs = _signs(curve.name, curve.unit, curve.words)
    # Many quantities have the values of a hole, so these only bear out a name or a description.
    may_be_a_length = "length" in (described(curve) or {q for _, said in signs for q in said})
    if may_be_a_length and not curve.is_text and _is_near_a_size(curve):
        signs += ((_VALUES, frozenset(["length"])),)
    support = sum(weight for weight, said in signs if said.intersection(quantities))
    # A description that names two quantities, like "density caliper", counts on both sides.
    against = [
        (weight, min(others))
        for weight, said in signs
        if (others := said.difference(quantities)) and (others == said or weight == _DESCRIPTION)
    ]
    return max(against)[1] if sum(weight for weight, _ in against) > support else ""


def described(curve: Curve) -> set[str]:
    """The quantities that its description names."""
    return _named_in(_subject(curve.unit, curve.words))


def _named_in(words: str) -> set[str]:
    return {name for name, one in meanings("quantities").items() if one.weigh("", words).holds}


def _subject(unit: str, words: str) -> str:
    rest = _CORRECTION.sub(" ", words)
    is_a_corrected_caliper = rest != words and curve_units.metres(unit) and not _named_in(rest)
    return words if is_a_corrected_caliper else rest


@lru_cache(maxsize=1024)
def _signs(name: str, unit: str, words: str) -> tuple[tuple[int, frozenset[str]], ...]:
    """The weight of each part of a curve's definition, and the quantities that it allows."""
    own = {"electric"} if usual_sondes().keys() & keys(name) else set()
    shared: set[str] = set()
    for meaning in meanings("curves").values():
        if meaning.measures and (evidence := meaning.weigh(name, "")).is_named:
            (shared if evidence.is_shared else own).update(meaning.measures)
    has_formula = re.search(rf"(?<!\w){FORMULA}(?!\w)", f"{name} {words}".translate(LATIN))
    signs = [
        (_FORMULA, {"electric"} if has_formula else set()),
        (_UNIT, curve_units.quantities(unit)),
        (_DESCRIPTION, _named_in(_subject(unit, words))),
        (_MNEMONIC, own) if own else (_SHARED_MNEMONIC, shared),
    ]
    return tuple((weight, frozenset(said)) for weight, said in signs)


def _has_unit(curve: Curve, kind: str) -> bool:
    """Whether its values can be converted to what the kind is wanted in."""
    match meanings("curves")[kind].unit:
        case "resistivity":
            return curve_units.ohm_metres(curve.unit) is not None
        case "length":
            return not curve.unit or curve_units.metres(curve.unit) is not None
        case "fluid conductivity":  # mS/m is an induction log's, unless the curve says otherwise
            said = re.search(r"(?i)mud|fluid|water|spec|^f|^cm", f"{curve.name} {curve.words}")
            is_a_fluids = said or re.search("(?i)cm|см", curve.unit)
            return bool(curve_units.siemens_per_metre(curve.unit) and is_a_fluids)
    return True


def _is_near_a_size(curve: Curve) -> bool:
    """Whether the values could be a hole in inches or millimetres, or its excess over the bit."""
    values = abs(curve.numbers())
    typical = np.median(values[values > 0]) if (values > 0).any() else np.inf
    return bool(typical < _WIDEST_INCHES or min(_MILLIMETRES) < typical < max(_MILLIMETRES))


def find_all(kind: str, curves: Iterable[Curve]) -> list[Curve]:
    """The curves of a kind in the vocabulary that have any values, the likeliest first."""
    found = [
        (evidence.is_shared and not evidence.is_described, evidence.rank, index, curve)
        for index, curve in enumerate(curves)
        if not curve.is_text and (evidence := weigh(kind, curve)).holds
        if _has_unit(curve, kind) and (abs(curve.numbers()) > 0).any()
    ]
    return [curve for *_, curve in sorted(found)]


def find(kind: str, curves: Iterable[Curve]) -> Curve | None:
    return next(iter(find_all(kind, curves)), None)
