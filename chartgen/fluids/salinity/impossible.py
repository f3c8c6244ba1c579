"""Naming the input that makes a water saltier than any brine."""

import numpy as np

from chartgen.fluids import comparison, lithology
from chartgen.fluids.rock import Values
from chartgen.fluids.salinity.settings import Settings
from chartgen.fluids.salinity.water import Water
from chartgen.physics.rocks.salinity import SATURATED, rw25_of_sodium_chloride
from chartgen.support import units
from chartgen.support.arrays import Array

LEAST_RW25 = float(rw25_of_sodium_chloride(SATURATED))
_LEAST_RT = 0.1
"""In ohm·m. Hardly any rock conducts better by its water alone."""
_TIGHT = 0.1
_HIGHEST_USUAL_M = 2.3
_NO_ROCK = 0.01
"""A curve with less porosity than this may hold fractions under the unit %."""


def beyond_saturation(
    where: Array, rw25: Array, water: Water, values: Values, settings: Settings
) -> str:
    """The warning. `rw25` is of each bed, and `where` picks those that have no number."""
    place = comparison.place(where, values.log)
    return (
        f"the water would be beyond saturation ({SATURATED:,.0f} mg/L){place}, so no number is "
        f"given. The likely cause is {_cause(where, rw25, water, values, settings)}"
    )


def _cause(where: Array, rw25: Array, water: Water, values: Values, settings: Settings) -> str:
    def usual(quantity: Array | None) -> float:
        known = np.broadcast_to(np.ravel(np.nan if quantity is None else quantity), where.shape)
        return float(np.median(known[where]))

    if usual(rw25) >= LEAST_RW25:
        return "--ct, which is too high for a brine"
    if water.method == "sp":
        return "the SP (--ssp, --sp-shale), which is too large for this filtrate (--rmf)"
    if (rt := usual(values.get("rt"))) < _LEAST_RT:
        return f"Rt (--rt): {rt:.2g} ohm·m is that of steel or ore, or is in another unit"
    if water.method == "ratio":
        return "the filtrate (--rmf), which is too low, or else Ri (--ri), which is too high"
    if water.porosity is None or not (m := settings.estimate("m")):
        sampled = "--samples" if settings.samples else "--sample"
        source = sampled if settings.has_samples else "--formation-factor"
        return f"the formation factor ({source}), which is too high for an Rt of {rt:.3g} ohm·m"

    porosity = usual(water.porosity)
    if m.middle > _HIGHEST_USUAL_M and porosity >= _TIGHT:
        return f"--m: {m.middle:.3g} is too high for this rock"
    cause = f"--porosity: {100 * porosity:.2g}% is too low for an Rt of {rt:.3g} ohm·m"
    if porosity < _TIGHT:
        cause += ". In tight rock, cracks and clay carry the current, and Archie's rule fails"
    given = settings.porosity
    is_a_curve = isinstance(given, str) and not units.is_quantity(given) and ":" not in given
    if porosity < _NO_ROCK and is_a_curve and not lithology.method(values.rock):
        cause += f". If the curve holds fractions, give --porosity {given}:v/v"
    return cause
