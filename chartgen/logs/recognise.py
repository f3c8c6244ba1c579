"""Finding the curves of a kind, such as the caliper, by mnemonic, unit and description."""

import re
from collections.abc import Iterable

import numpy as np

from chartgen.logs import curve_units
from chartgen.logs.log import Curve
from chartgen.logs.vocabulary import Evidence, meanings

_WIDEST_INCHES = 26
_MILLIMETRES = (140, 660)


def weigh(kind: str, curve: Curve) -> Evidence:
    return meanings("curves")[kind].weigh(curve.name, curve.words)


def _has_unit(curve: Curve, kind: str) -> bool:
    match meanings("curves")[kind].unit:
        case "resistivity":
            return curve_units.ohm_metres(curve.unit) is not None
        case "length":
            return not curve.unit or curve_units.metres(curve.unit) is not None
        case "any length":  # a digitiser may have left it the unit of the curve beside it
            return _has_unit(curve, "bit") or _is_near_a_size(curve)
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
