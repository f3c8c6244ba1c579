"""The unit of a log's depths, from all that speak of it."""

import re
from collections import Counter
from contextlib import suppress
from dataclasses import replace

from chartgen.errors import ChartgenError
from chartgen.logs import curve_units
from chartgen.logs.log import Item, Log
from chartgen.support import units

_RANGE = ("STRT", "STOP", "STEP")
_UNIT_IN_NAME = re.compile(r"(?i)(?:[ _]|^depth?)(m|ft|feet)$")
_SAME_NUMBER = 0.1
"""Relative. Feet and metres differ by far more."""


def settled(log: Log, option: str | None, is_final: bool = True) -> Log:
    """The log with one unit for its depths. The user's `option` overrules the file, if `is_final`.

    Otherwise it serves where the file states no unit, or two.
    """
    if option and curve_units.metres(option) is None:
        raise ChartgenError(f"--depth-unit must be a length, like m or ft, not '{option}'")
    own = curve_units.stated(log.curves[0].unit)
    if own and not curve_units.metres(own) and not option:
        return log  # it may be no depth at all
    witnesses = _witnesses(log)
    votes = Counter(curve_units.metres(unit) for unit, _ in witnesses).most_common()
    is_tied = len(votes) > 1 and votes[0][1] == votes[1][1]
    if option and (is_final or is_tied or not votes):
        return _with_unit(log, option, "--depth-unit says", witnesses)
    if is_tied:
        sides = ", but ".join(f"in {unit} by {line.quoted}" for unit, line in witnesses)
        raise ChartgenError(
            f"{log.source}: the depths are {sides}. Settle it with --depth-unit, like "
            "--depth-unit ft"
        )
    if not votes or (len(votes) == 1 and curve_units.metres(log.stated_depth_unit)):
        return log
    unit, line = next(one for one in witnesses if curve_units.metres(one[0]) == votes[0][0])
    return _with_unit(log, unit, f"{line.quoted} says", witnesses)


def _witnesses(log: Log) -> list[tuple[str, Item]]:
    """What the depth's own unit, the header's range and the depth's words say, with their lines."""
    depth = log.curves[0]
    in_name = _UNIT_IN_NAME.search(depth.name)
    in_words = curve_units.in_words(depth.description) or (in_name[1] if in_name else "")
    lines = [item.with_unit_in_place() for name in _RANGE if (item := log.item(name))]
    lines = [line for line in lines if curve_units.metres(line.unit)]
    if curve_units.metres(depth.unit):
        lines = [line for line in lines if _is_an_end(line, log)]
    found = [(depth.unit, depth.definition), *((line.unit, line) for line in lines[:1])]
    found.append((in_words, depth.definition))
    return [(unit, line) for unit, line in found if curve_units.metres(unit)]


def _is_an_end(line: Item, log: Log) -> bool:
    """Whether it repeats the first or last depth. If not, it may rightly be in another unit."""
    with suppress(ChartgenError):
        number = units.number(line.value)
        ends = log.curves[0].values[[0, -1]]
        return line.name.upper() != "STEP" and any(abs(ends - number) < _SAME_NUMBER * abs(number))
    return False


def _with_unit(log: Log, unit: str, why: str, witnesses: list[tuple[str, Item]]) -> Log:
    depth, *curves = log.curves
    scale = curve_units.metres(unit)
    overruled = [other for other, _ in witnesses if curve_units.metres(other) != scale]
    remarks = [f"Depth: in {unit}, as {why}, and not in {other}" for other in overruled[:1]]
    curves = [replace(depth, unit=unit, heading=""), *curves]
    return replace(log, curves=curves, remarks=log.remarks + remarks)
