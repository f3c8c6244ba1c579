"""What one line of a header means, by its mnemonic, its words, its unit and its value."""

import re
from collections.abc import Callable

from chartgen.logs import curve_units, vocabulary
from chartgen.logs.log import Item, Log
from chartgen.logs.vocabulary import Evidence, Meaning
from chartgen.support import units

NUMBER = r"\d*[.,]?\d+(?:[eE][-+]?\d+)?"
_TIES = re.compile(r"(?i)\(run[^()]*\)$")
_JOINT_UNIT = re.compile(r"(?i)(.+?)[_@/,;&-]+(?:at_?)?((?:deg_?|°)?[cf])\.?")
_PAIR = re.compile(rf"(?i)({NUMBER})(?:[\s@/,;_]|at)+({NUMBER})\s*((?:deg|°)?\s*[cf])?")
_BOILING = re.compile(r"(?i)212(\.0*)?(?![\d.])|100(\.0*)?\s*(deg|°)?\s*c")
"""Logging programs start with this temperature at the bottom."""
_LAST = 2
"""After any precedence that the vocabulary gives."""
_UNITS: dict[str, Callable[[str], object]] = {
    "resistivity": lambda unit: curve_units.ohm_metres(unit) or curve_units.siemens_per_metre(unit),
    "temperature": lambda unit: curve_units.degrees(unit) or unit.upper().startswith("DEG"),
    "length": curve_units.metres,
    "depth": lambda unit: curve_units.metres(unit) in (1.0, units.FOOT),
}


def plain(item: Item) -> Item:
    """The line with one unit, in its place. `OHMM/DEGF 1.2/75` becomes `OHMM 1.2 @ 75F`."""
    item = item._replace(unit=curve_units.stated(item.unit)).with_unit_in_place()
    if not item.unit and units.is_number(item.value):
        item = item._replace(unit=curve_units.in_words(item.description))
    joint = _JOINT_UNIT.fullmatch(item.unit)
    if joint and curve_units.ohm_metres(joint[1]) and (scale := curve_units.degrees(joint[2])):
        pair = _PAIR.fullmatch(item.value)
        value = f"{pair[1]} @ {pair[2]}{pair[3] or scale}" if pair else item.value
        return item._replace(unit=joint[1], value=value)
    return item


def meaning(log: Log, name: str) -> list[Item]:
    """The lines that have a value and this meaning by their mnemonic or words, the best first."""
    entry = vocabulary.meanings("header")[name]
    weighed = [(entry.weigh(i.name, i.description), i) for i in (*log.well, *log.parameters)]
    found = [(evidence.rank, item) for evidence, item in weighed if evidence.holds and item.value]
    return [item for _, item in sorted(found, key=lambda pair: pair[0])]


def rank_of(item: Item, meaning: str) -> tuple[int, int] | None:
    """How well a line states a meaning, by its mnemonic, words, unit and value. None is not."""
    meanings = vocabulary.meanings("header")
    entry = meanings[meaning]
    name, words = without_run(item.name), _TIES.sub("", item.description)
    evidence = entry.weigh(name, words)
    if not evidence.holds:
        return None
    if not _is_of_its_kind(item, entry, evidence, name, words):
        return None
    is_a_setting = meanings["setting"].weigh("", words).holds
    is_boiling = meaning == "bottom_temperature" and _BOILING.match(f"{item.value} {item.unit}")
    if is_a_setting and is_boiling:
        return None
    return _LAST if is_a_setting or is_boiling else entry.precedence(name, words), evidence.rank


def _is_of_its_kind(item: Item, entry: Meaning, evidence: Evidence, name: str, words: str) -> bool:
    """Whether the unit, or else the value, or else the mnemonic allows a meaning."""
    if entry.unit not in _UNITS:
        return True
    if item.unit:
        return bool(_UNITS[entry.unit](item.unit))
    if entry.unit not in ("resistivity", "temperature"):
        has_unit_of_depth = re.search(r"(?i)\d\s*(ft|feet|m|')$", item.value)
        return bool(not evidence.is_shared or evidence.is_described or has_unit_of_depth)

    # A line such as `RMT. 75 : Rm at measured temperature` speaks of both.
    if re.match(rf"{NUMBER}\s*(@|at\b)", item.value):
        return entry.unit == "resistivity" or not _is_also(name, words, "resistivity", True)
    if evidence.is_named and not evidence.is_shared:
        return True
    if entry.unit == "temperature":
        return not _is_also(name, words, "resistivity", by_words=False)
    return evidence.is_described and not _is_also(name, words, "temperature", by_words=True)


def _is_also(name: str, words: str, unit: str, by_words: bool) -> bool:
    """Whether a line has a meaning with another kind of unit, by its mnemonic or `by_words`."""
    others = (one for one in vocabulary.meanings("header").values() if one.unit == unit)
    found = (one.weigh(name, words) for one in others)
    return any(e.holds and (by_words or (e.is_named and not e.is_shared)) for e in found)


def without_run(name: str) -> str:
    return re.sub(r"(?i)(?<=\D)((_R(UN)?|[_:])?\d|\[\d+\])$", "", name)
