"""The density, neutron, sonic and microlog of a log, each on one scale."""

import re
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from chartgen.logs import curve_units, recognise
from chartgen.logs.log import Curve
from chartgen.logs.vocabulary import letters
from chartgen.support import units
from chartgen.support.arrays import Array


class Reading(NamedTuple):
    """What one kind of log reads, and the curves that it comes from."""

    curves: tuple[Curve, ...]
    values: Array


class Matrix(NamedTuple):
    name: str
    words: str
    """How a curve's description names it."""
    density: float
    """In g/cm³."""
    slowness: float
    """In µs/ft."""
    neutron_excess: float
    """About what a neutron log reads more on this scale than on limestone's."""


LIMESTONE = Matrix("limestone", r"lime|\bls\b|2[.,]71", 2.71, 47.6, 0.0)
SANDSTONE = Matrix("sandstone", r"sand|\bss\b|2[.,]65", 2.65, 55.5, 0.04)
_DOLOMITE = Matrix("dolomite", r"dolo|\bdol\b|2[.,]87", 2.87, 43.5, -0.06)
_WATER_DENSITY = 1.0
WATER_SLOWNESS = 189.0

# What rocks give, from coal to anhydrite and dense igneous rock.
_DENSITIES = (1.1, 3.3)
_SLOWNESSES = (38.0, 200.0)
_NEUTRON_POROSITIES = (-0.06, 0.9)
_GREATEST_SEPARATION = np.log(10.0)
"""Between the two curves of a microlog."""

_PERCENT = ("PU", "PERC", "PERCENT", "PCT", "PRCNT")
_FRACTION = ("VV", "DEC", "DECP", "DECIMAL", "FRAC", "FRACTION", "CFCF", "M3M3", "FT3FT3", "ДЕ")
_HIGH = 90
"""The percentile of a curve that tells percent from fractions."""
_LEAST_KILOGRAMS = 100.0
"""A usual density over this is in kg/m³."""
_LEAST_PER_METRE = 140.0
"""A usual slowness over this, with no unit, is in µs/m."""
_LEAST_COUNTS = 100.0
"""A usual neutron reading over this is no porosity."""
_MOSTLY = 0.5
"""A curve is taken only if this share of its values are a rock's, and they vary."""


def porosity_logs(curves: Iterable[Curve]) -> dict[str, Reading]:
    """Those that the curves hold. A value that no rock gives is NaN.

    "density", "neutron" and "sonic" are apparent porosities, as fractions, on the limestone
    scale. "neutron counts" is as it was recorded, and is high in tight rock. "microlog" is
    ln(micronormal / microinverse), which is positive over mudcake.
    """
    curves = list(curves)
    readers = {
        "density": _density,
        "neutron": _neutron,
        "neutron counts": _neutron_counts,
        "sonic": _sonic,
        "microlog": _microlog,
    }
    found = {kind: next(filter(_is_of_rock, read(curves)), None) for kind, read in readers.items()}
    return {kind: reading for kind, reading in found.items() if reading}


def slowness(apparent: Array) -> Array:
    """In µs/ft, from what `porosity_logs` gives for a sonic."""
    return LIMESTONE.slowness + apparent * (WATER_SLOWNESS - LIMESTONE.slowness)


def in_matrix(kind: str, apparent: Array, matrix: Matrix) -> Array:
    """The porosity of a clean rock, from what `porosity_logs` gives on the limestone scale."""
    if kind == "neutron":
        return apparent + matrix.neutron_excess
    if kind == "sonic":
        return (slowness(apparent) - matrix.slowness) / (WATER_SLOWNESS - matrix.slowness)
    density = LIMESTONE.density - apparent * (LIMESTONE.density - _WATER_DENSITY)
    return (matrix.density - density) / (matrix.density - _WATER_DENSITY)


def _is_of_rock(reading: Reading) -> bool:
    recorded = np.all([abs(curve.numbers()) > 0 for curve in reading.curves], axis=0)
    known = reading.values[np.isfinite(reading.values)]
    varies = any(np.nanmin(c.numbers()) < np.nanmax(c.numbers()) for c in reading.curves)
    return bool(len(known) > _MOSTLY * recorded.sum() and varies)


def _density(curves: list[Curve]) -> Iterable[Reading]:
    def reading(curve: Curve, density: Array) -> Reading:
        lacking = LIMESTONE.density - _within(density, _DENSITIES)
        return Reading((curve,), lacking / (LIMESTONE.density - _WATER_DENSITY))

    for curve in recognise.find_all("density", curves):
        is_in_kilograms = _usual(curve) > _LEAST_KILOGRAMS
        yield reading(curve, curve.numbers() / (1000 if is_in_kilograms else 1))
    for curve in recognise.find_all("density_porosity", curves):
        grains = _matrix(curve).density
        yield reading(curve, grains - _fraction(curve) * (grains - _WATER_DENSITY))


def _sonic(curves: list[Curve]) -> Iterable[Reading]:
    def reading(curve: Curve, transit: Array) -> Reading:
        delay = _within(transit, _SLOWNESSES) - LIMESTONE.slowness
        return Reading((curve,), delay / (WATER_SLOWNESS - LIMESTONE.slowness))

    for curve in recognise.find_all("sonic", curves):
        if not _is_in_porosity_units(curve):
            yield reading(curve, curve.numbers() * (units.FOOT if _is_per_metre(curve) else 1))
    for curve in recognise.find_all("sonic_porosity", curves):
        grains = _matrix(curve).slowness
        yield reading(curve, grains + _fraction(curve) * (WATER_SLOWNESS - grains))


def _neutron(curves: list[Curve]) -> Iterable[Reading]:
    for curve in _neutron_curves(curves):
        if not _is_counted(curve):
            porosity = _fraction(curve) - _matrix(curve).neutron_excess
            yield Reading((curve,), _within(porosity, _NEUTRON_POROSITIES))


def _neutron_counts(curves: list[Curve]) -> Iterable[Reading]:
    for curve in filter(_is_counted, _neutron_curves(curves)):
        yield Reading((curve,), curve.positives())


def _neutron_curves(curves: list[Curve]) -> list[Curve]:
    return recognise.find_all("neutron", curves) + recognise.find_all("neutron_counts", curves)


def _is_counted(curve: Curve) -> bool:
    if _usual(curve) > _LEAST_COUNTS or re.search("(?i)api|cps|c/s|имп|усл", curve.unit):
        return True
    return not (_is_in_porosity_units(curve) or recognise.weigh("neutron", curve).holds)


def _microlog(curves: list[Curve]) -> Iterable[Reading]:
    for normal in recognise.find_all("micronormal", curves):
        for inverse in recognise.find_all("microinverse", curves):
            if inverse is not normal:
                separation = np.log(_ohm_metres(normal) / _ohm_metres(inverse))
                limits = (-_GREATEST_SEPARATION, _GREATEST_SEPARATION)
                yield Reading((normal, inverse), _within(separation, limits))


def _ohm_metres(curve: Curve) -> Array:
    return curve.positives() * (curve_units.ohm_metres(curve.unit) or 1.0)


def _matrix(curve: Curve) -> Matrix:
    """The rock for which a porosity was computed. It is limestone unless the curve says another."""
    text = f"{curve.name} {curve.words}".lower().replace("_", " ")
    matrices = (LIMESTONE, SANDSTONE, _DOLOMITE)
    return next((matrix for matrix in matrices if re.search(matrix.words, text)), LIMESTONE)


def _fraction(curve: Curve) -> Array:
    """The values tell percent from fractions, since the unit is often wrong. Zero is a gap."""
    values = np.where(curve.numbers() == 0, np.nan, curve.numbers())
    return values / (100 if np.nanpercentile(abs(values), _HIGH) > 1 else 1)


def fraction_scale(unit: str) -> float | None:
    """The fraction that one `unit` is, or None if it is no unit of porosity."""
    if "%" in unit or letters(unit) in _PERCENT:
        return 0.01
    return 1.0 if letters(unit) in _FRACTION else None


def _is_in_porosity_units(curve: Curve) -> bool:
    return fraction_scale(curve.unit) is not None


def _is_per_metre(curve: Curve) -> bool:
    if re.search(r"(?i)f(t|oot|eet)?\W*$", curve.unit):
        return False
    return bool(re.search(r"(?i)[mм]\W*$", curve.unit)) or _usual(curve) > _LEAST_PER_METRE


def _usual(curve: Curve) -> float:
    values = abs(curve.numbers())
    return float(np.median(values[values > 0]))


def _within(values: Array, limits: tuple[float, float]) -> Array:
    return np.where((values >= min(limits)) & (values <= max(limits)), values, np.nan)
