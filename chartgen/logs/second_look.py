"""Where a curve's name, its unit, the log's date and its values disagree. The values decide."""

import re
from dataclasses import replace

import numpy as np

from chartgen.logs import curve_units, recognise, vocabulary
from chartgen.logs.log import Curve, Log
from chartgen.model.sonde import FORMULA
from chartgen.support.arrays import Array, running_median, window

_FIRST_6FF40 = 1960
_LAST_LATERAL = 1970
"""After this year, a LAT beside an induction log is more likely a laterolog."""
_CENTURY_TURNS = 27
"""The first electric log is of 1927, so a smaller year of two digits is of this century."""
_FEWEST_DEPTHS = 4
_ALIKE = 0.5
_SURELY_ALIKE = 0.8
"""Correlations of the logarithms."""
_USUAL_MILLISIEMENS = 30.0
"""Most rocks conduct better than this, and few are as many ohm·m."""
_BED_SCALE = 6.0
"""In metres. Over less than this, the 18 ft 8 in lateral looks like no symmetric log."""
_LONG_ENOUGH = 10
"""Times that."""
_SYMMETRIC = 0.7
_LOPSIDED = 0.25


def year_of(log: Log) -> int | None:
    meaning = vocabulary.meanings("header")["date"]
    for item in (*log.well, *log.parameters):
        if meaning.weigh(item.name, "").holds:
            if whole := re.search(r"(?<!\d)(19[2-9]\d|20\d\d)", item.value):
                return int(whole[1])
            if short := re.fullmatch(r"\w{1,9}[-/. ]+\w{1,9}[-/., ]+(\d\d)", item.value):
                return int(short[1]) + (1900 if int(short[1]) >= _CENTURY_TURNS else 2000)
    return None


def before_the_6ff40(log: Log) -> str:
    year = year_of(log)
    if year is None or year >= _FIRST_6FF40:
        return ""
    return (
        f"but the log is of {year}, and the 6FF40 came in {_FIRST_6FF40}. The earlier tool is "
        "modelled as one, though it read less deep"
    )


def why_no_lateral(log: Log, curve: Curve) -> str:
    """Why a curve that is only called a lateral is a focused log, or nothing."""
    curves = [other for other in log.curves[1:] if not other.is_text]
    deep = [other for other in curves if _is_deep_induction(other)]
    is_dual = any(recognise.weigh("medium_induction", other).holds for other in curves)
    if not deep and not is_dual:
        return ""
    likeness = _likeness_of_beds(log, curve, deep[0]) if deep else np.nan
    if likeness > _SYMMETRIC:
        return f"a focused log, since it shows the beds as {deep[0].name} does and no lateral would"
    year = year_of(log) or 0
    if is_dual and (year > _LAST_LATERAL or not likeness < _LOPSIDED):
        return "the shallow laterolog of a dual induction tool, which is focused and not modelled"
    if year > _LAST_LATERAL and not likeness < _LOPSIDED:
        return f"a focused log, most likely, beside an induction log of {year}"
    return ""


def with_true_units(log: Log) -> Log:
    """The log, with a conductivity that is called a resistivity put right, and the reverse.

    A word such as NO_UNIT is no unit, and a curve with none takes any that its description ends in.
    """
    curves, remarks = list(log.curves), list(log.remarks)
    for index, curve in enumerate(log.curves[1:], 1):
        curves[index] = replace(curve, unit=curve_units.stated(curve.unit))
        unit = "" if curves[index].unit else curve_units.in_words(curve.description)
        if unit and not recognise.rival(curve, list(curve_units.quantities(unit))):
            curves[index] = replace(curve, unit=unit)
    log = replace(log, curves=list(curves))
    for index, curve in enumerate(log.curves):
        if index and not curve.is_text and (found := _true_unit(log, curve)):
            unit, why = found
            curves[index] = replace(curve, unit=unit)
            stated = f"not in {curve.unit}" if curve.unit else "though it has no unit"
            remarks.append(f"Unit: {curve.name} is taken to be in {unit}, {stated}: {why}")
    return replace(log, curves=curves, remarks=remarks)


def _true_unit(log: Log, curve: Curve) -> tuple[str, str] | None:
    named_conductivity = recognise.weigh("rock_conductivity", curve).holds
    says_resistivity = curve_units.ohm_metres(curve.unit) is not None
    says_conductivity = curve_units.siemens_per_metre(curve.unit) is not None
    if not (named_conductivity or _is_deep_induction(curve)):
        return None
    if not (says_resistivity or says_conductivity) or np.isnan(curve.positives()).all():
        return None
    witness, likeness = _best_witness(log, curve)
    enough = _SURELY_ALIKE if named_conductivity == says_conductivity else _ALIKE
    if says_conductivity:
        is_resistivity = witness and likeness > enough
        return ("ohm.m", f"it rises with {witness.name}") if witness and is_resistivity else None
    if witness and likeness < -enough:
        product = np.nanmedian(curve.positives() * witness.positives())
        return (
            "mS/m" if product > _USUAL_MILLISIEMENS else "S/m",
            f"it falls as {witness.name} rises",
        )
    if named_conductivity and not likeness > enough:
        if not curve.unit or np.nanmedian(curve.positives()) > _USUAL_MILLISIEMENS:
            return "mS/m", "its name and its values are a conductivity's"
    return None


def _is_deep_induction(curve: Curve) -> bool:
    usual = vocabulary.usual_sondes()
    is_named = any(usual.get(key) == "6FF40" for key in vocabulary.keys(curve.name))
    return is_named or recognise.weigh("deep_induction", curve).holds


def _best_witness(log: Log, curve: Curve) -> tuple[Curve | None, float]:
    """The resistivity curve that is most like it or most unlike, and their correlation."""
    witnesses = [
        other
        for other in log.curves[1:]
        if other is not curve and not other.is_text and _is_plain_resistivity(other)
    ]
    found = [(w, _correlation(np.log(curve.positives()), np.log(w.positives()))) for w in witnesses]
    known = [pair for pair in found if np.isfinite(pair[1])]
    return max(known, key=lambda pair: abs(pair[1]), default=(None, np.nan))


def _is_plain_resistivity(curve: Curve) -> bool:
    if curve_units.ohm_metres(curve.unit) is None:
        return False
    if recognise.weigh("rock_conductivity", curve).holds or recognise.weigh("mud", curve).holds:
        return False
    is_a_sonde = any(key in vocabulary.usual_sondes() for key in vocabulary.keys(curve.name))
    return bool(curve.unit) or is_a_sonde or bool(re.fullmatch(FORMULA, curve.name))


def _likeness_of_beds(log: Log, one: Curve, other: Curve) -> float:
    """Of what changes within a few metres. NaN if the log is too short to tell."""
    if np.ptp(log.depth) < _LONG_ENOUGH * _BED_SCALE:
        return np.nan
    rows = window(_BED_SCALE, float(np.median(abs(np.diff(log.depth)))))
    logs = np.log([one.positives(), other.positives()])
    logs = logs[:, np.isfinite(logs).all(axis=0)]
    if logs.shape[1] < _LONG_ENOUGH * rows:
        return np.nan
    return abs(_correlation(*(values - running_median(values, rows) for values in logs)))


def _correlation(one: Array, other: Array) -> float:
    both = np.isfinite(one + other)
    if both.sum() < _FEWEST_DEPTHS or not (np.ptp(one[both]) and np.ptp(other[both])):
        return np.nan
    return float(np.corrcoef(one[both], other[both])[0, 1])
