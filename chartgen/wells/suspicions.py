"""Fitted values that are more likely a fault in the input than a fact about the well."""

from collections.abc import Iterator

import numpy as np

from chartgen.inversion.flags import Flag
from chartgen.inversion.readings import relative_errors
from chartgen.wells.interpretation import Interpretation

_PLAUSIBLE_MUD = (0.5, 2.0)
_PLAUSIBLE_GAIN = (0.85, 1.18)
_PLAUSIBLE_SHIFT = 1.0
"""In metres."""
_PLAUSIBLE_ANISOTROPY = 2.5
_MUCH_OF_THE_WELL = 0.25
_FEWEST_CURVES = 3
_STANDS_OUT = 3.0
"""A curve's misfit, over the usual one."""


def suspicions(result: Interpretation) -> Iterator[str]:
    """A sentence for each, with its likely cause."""
    factor = result.rm_factor
    if factor and not _within(factor, _PLAUSIBLE_MUD):
        size = "wider" if factor < 1 else "narrower"
        yield (
            f"a mud factor of {factor:.2f} is implausible. The hole may be {size} than stated "
            "(--hole), the mud's value may be for another temperature or in another unit (--rm), "
            "or the shortest sonde's formula may be wrong (--curve)"
        )
    for name, gain in result.gains.items():
        if not _within(gain, _PLAUSIBLE_GAIN):
            yield (
                f"a gain of {gain:.2f} for {name} is implausible. Its formula or its unit may be "
                f"wrong (--curve {name}=FORMULA), or the hole size or the mud (--hole, --fit-rm). "
                f"If the curve is miscalibrated, leave it out with --curve {name}=none"
            )
    for name, shift in result.shifts.items():
        if abs(shift) > _PLAUSIBLE_SHIFT:
            yield (
                f"a depth shift of {shift:+.2f} m for {name} is implausible. The curve may be from "
                "another run, be recorded at another point of the sonde, or be a lateral that is "
                f"the other way up (--curve {name}=FORMULA)"
            )
    yield from _unexplained_curves(result)
    if result.anisotropy is not None:
        known = result.anisotropy[np.isfinite(result.anisotropy)]
        share = np.mean(known > _PLAUSIBLE_ANISOTROPY)
        if share > _MUCH_OF_THE_WELL and np.ptp(known) > 0:
            yield (
                f"an anisotropy over {_PLAUSIBLE_ANISOTROPY:g} at {share:.0%} of the depths is "
                "implausible, unless the rock is finely layered with tight streaks. Check the "
                "sondes' formulas (--curve), the hole size and the mud (--hole, --fit-rm)"
            )


def _unexplained_curves(result: Interpretation) -> Iterator[str]:
    survey = result._survey
    if len(survey.channels) < _FEWEST_CURVES:
        return
    errors = relative_errors(survey.sondes, result.fit.modelled, survey.readings, result._error)
    if result.beds is None:  # a thin bed, not the curve, is then to blame
        errors[result.fit.flags & Flag.THIN_BED.value > 0] = np.nan
    misfits = np.ma.median(np.ma.masked_invalid(abs(errors)), axis=0).filled(0)
    usual = float(np.median(misfits))
    for (curve, tool, _), misfit in zip(survey.channels, misfits, strict=True):
        if misfit > _STANDS_OUT * max(usual, result._error):
            yield (
                f"{curve.name} does not fit as {tool}: its median misfit is {misfit:.0%}, against "
                f"{usual:.0%} for the usual curve. It may be faulty, or be another tool. Leave it "
                f"out with --curve {curve.name}=none"
            )


def _within(value: float, limits: tuple[float, float]) -> bool:
    low, high = limits
    return low <= value <= high
