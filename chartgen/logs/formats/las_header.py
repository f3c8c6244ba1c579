"""One line of a LAS header, as loggers write it."""

import re

from chartgen.logs.log import Item
from chartgen.model.sonde import FORMULA, LATIN
from chartgen.support import units

_UNIT = re.compile(
    r"(?:ohms?|ом)\s+[-.*·]?\s*(?:m|м|meters?|metres?)\b|deg\s+[cf]\b|0?\.(?:1|5|01)\s?(?:in|ft|[cm]m)\b"
    r"|\[[^\]:]*\]|\([^):]*\)(?=[\s:]|$)|[^\s:]*",
    re.I,
)
_LOOSE_UNIT = re.compile(r"\s+(\[[^\]\d:]+\])")
_RUN_INTO_VALUE = re.compile(r"(?i)(ohm[-.]?m|deg[cf]|in|mm|ft)(\.?\d[\d.]*)")
_COLON = re.compile(r"(?<!\d):|:(?!\d)")
"""Not one in a time of day."""
_RANGE = ("STRT", "STOP", "STEP", "NULL")


def parse(text: str, line: int, version: float = 2.0) -> Item | None:
    """`NAME.UNIT VALUE : DESCRIPTION`. In the well section of version 1 the value comes last."""
    text = re.sub(r"^\.+\s*(?=[^\W\d]\w*\s*\.)", "", text.strip())
    formula = re.match(rf"{FORMULA}(?:_\w+)?\s*(?=\.(?!\d))", text.translate(LATIN))
    dot = formula.end() if formula else text.find(".")
    if dot < 0 or ":" in text[:dot]:
        name, colon, description = text.partition(":")
        name, _, value = name.strip().partition(" ")
        return Item(name, "", value.strip(), description.strip(), line) if colon and name else None

    name = text[:dot].strip()
    unit, rest = _unit_and_rest(text[dot + 1 :])
    if version < 2 and name.upper() not in _RANGE:
        before, _, after = (part.strip() for part in rest.partition(":"))
        value, description = (before, after) if units.is_number(before) else (after, before)
        return Item(name, unit, value, description, line)
    if version >= 3:
        rest = re.sub(r"\{[^{}]*\}", "", rest)  # a format
        rest = re.sub(r"\s*\|\s*([^|]*)$", r" (\1)", rest)  # what it is associated with
    return Item(name, unit, *_value_and_description(rest), line)


def _unit_and_rest(text: str) -> tuple[str, str]:
    match = _LOOSE_UNIT.match(text) or _UNIT.match(text)
    unit, rest = (match[match.lastindex or 0], text[match.end() :]) if match else ("", text)
    if not rest.split(":")[0].strip():
        if units.is_number(unit):  # a value set against the dot
            return "", unit + rest
        if joined := _RUN_INTO_VALUE.fullmatch(unit):
            return joined[1], joined[2] + rest
    if re.fullmatch(r"\[.*\]|\([^()]*\)", unit):
        unit = unit[1:-1].strip()
    return re.sub(r"^\.+(?!\d)", "", unit), rest


def _value_and_description(text: str) -> tuple[str, str]:
    """Either may hold a colon. The one between them follows a number, or else a space."""
    colons = [match.start() for match in _COLON.finditer(text)]
    after_number = [at for at in colons[:1] if re.fullmatch(r"[-+\d\s.,/@]*", text[:at])]
    after_space = [at for at in colons if text[at - 1 : at].isspace()]
    at = next(iter(after_number + after_space), text.rfind(":"))
    return (text.strip(), "") if at < 0 else (text[:at].strip(), text[at + 1 :].strip())
