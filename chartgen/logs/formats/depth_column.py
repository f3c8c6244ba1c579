"""Telling which column of a table is its depth."""

import re
from dataclasses import replace

import numpy as np

from chartgen.errors import ChartgenError
from chartgen.logs import curve_units, vocabulary
from chartgen.logs.log import Curve

_UNIT_IN_NAME = re.compile(r"(?i)[ _](m|ft|f|feet|meters|metres)$")


def is_depth(name: str, description: str = "") -> bool:
    """As DEPT is, and `Depth below KB` too."""
    meaning = vocabulary.meanings("curves")["depth"]
    whole = meaning.weigh(name, description)
    return whole.holds or (meaning.weigh(re.split("[ _]", name)[0], "").holds and not whole.against)


def depth_first(curves: list[Curve], source: str) -> list[Curve]:
    """The curves, with the depth in front. It takes any unit that its name ends in."""
    depth = curves[depth_index(curves, source)]
    others = [curve for curve in curves if curve is not depth]
    if (ending := _UNIT_IN_NAME.search(depth.name)) and not depth.unit:
        depth = replace(depth, unit=ending[1])
    return [depth, *others]


def depth_index(curves: list[Curve], source: str) -> int:
    """That of the first with a depth's name, or else of the first that does not count the rows."""
    for index, curve in enumerate(curves):
        if is_depth(curve.name, curve.description):
            return index
    if not _counts_rows(curves[0]):
        return 0
    for index, curve in enumerate(curves):
        if not _counts_rows(curve) and _runs_one_way(curve):
            return index
    raise ChartgenError(
        f"{source}: the first column, {curves[0].name}, counts the rows or their time, and no "
        "other "
        "is headed depth"
    )


def _counts_rows(curve: Curve) -> bool:
    if curve_units.metres(curve.unit) or _UNIT_IN_NAME.search(curve.name):
        return False
    if curve.is_text:
        return vocabulary.meanings("curves")["counter"].weigh(curve.name, "").holds
    is_whole = (np.diff(curve.values) == 1).all() and curve.values[0] % 1 == 0
    is_named = vocabulary.meanings("curves")["counter"].weigh(curve.name, "").holds
    is_time = re.match(r"(?i)e?tim|date|day", curve.name)
    return bool(is_time or (is_whole and (is_named or curve.values[0] in (0, 1))))


def _runs_one_way(curve: Curve) -> bool:
    if curve.is_text or (curve.unit and not curve_units.metres(curve.unit)):
        return False
    steps = np.diff(curve.values)
    return bool(len(steps) and ((steps > 0).all() or (steps < 0).all()))
