"""Fitted values that are more likely a fault in the input than a fact about the well."""

from collections.abc import Collection, Iterator
from itertools import combinations

import numpy as np

from chartgen.inversion.flags import Flag
from chartgen.inversion.readings import relative_errors
from chartgen.support.arrays import Array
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
_AT_ODDS = 1.2
"""The usual ratio of two curves of one tool."""
_FEWEST_DEPTHS = 50
# A curve's correlation with the curve that is most like it.
_UNRELATED = 0.2
_RELATED = 0.8


def suspicions(result: Interpretation, left_out: Collection[str]) -> Iterator[tuple[str, str]]:
    """For each, the curve that alone is suspected, if any, and a sentence with the likely cause.

    A curve that is `left_out` is known to misfit, but its gain and its shift are still told.
    """
    yield from (("", text) for text in _of_the_mud(result))
    yield from _gains_and_shifts(result)
    if not left_out:
        yield from (("", text) for text in _twins_at_odds(result))
    yield from (("", text) for text in _unexplained_curves(result, left_out))
    yield from (("", text) for text in _of_the_anisotropy(result))


def _of_the_mud(result: Interpretation) -> Iterator[str]:
    settings, survey = result._settings, result._survey
    factor = result.rm_factor
    if factor and not _within(factor, _PLAUSIBLE_MUD) and "rm" not in survey.unknown:
        size = "wider" if factor < 1 else "narrower"
        yield (
            f"a mud factor of {factor:.2f} is implausible. The hole may be {size} than stated"
            f"{settings.advice('hole')}, the mud's value may be for another temperature or in "
            f"another unit{settings.advice('rm')}, or the shortest sonde's formula may be wrong"
        )


def _gains_and_shifts(result: Interpretation) -> Iterator[tuple[str, str]]:
    settings, survey = result._settings, result._survey
    for name, gain in result.gains.items():
        if not _within(gain, _PLAUSIBLE_GAIN):
            text = (
                f"a gain of {gain:.2f} for {name} is implausible. Its formula or its unit may be "
                f"wrong{_naming(result, name)}, or the hole size or the mud"
                f"{settings.advice('hole', 'fit_rm')}. If the curve is miscalibrated, leave it out "
                f"with --curve {name}=none"
            )
            yield name, text
    for name, shift in result.shifts.items():
        if abs(shift) > _PLAUSIBLE_SHIFT:
            text = (
                f"a depth shift of {survey.log.lengths.depth(shift, '+.2f')} for {name} is "
                "implausible. The curve may be from another run, be recorded at another point of "
                f"the sonde, or be a lateral that is the other way up{_naming(result, name)}"
            )
            yield name, text


def _of_the_anisotropy(result: Interpretation) -> Iterator[str]:
    settings = result._settings
    if result.anisotropy is not None:
        known = result.anisotropy[np.isfinite(result.anisotropy)]
        share = np.mean(known > _PLAUSIBLE_ANISOTROPY) if len(known) else 0.0
        if share > _MUCH_OF_THE_WELL and np.ptp(known) > 0:
            yield (
                f"an anisotropy over {_PLAUSIBLE_ANISOTROPY:g} at {share:.0%} of the depths is "
                "implausible, unless the rock is finely layered with tight streaks. Check the "
                f"sondes' formulas, the hole size and the mud{settings.advice('hole', 'fit_rm')}"
            )


def _naming(result: Interpretation, name: str) -> str:
    is_told = name.casefold() in map(str.casefold, result._settings.curves)
    return "" if is_told else f" (--curve {name}=FORMULA)"


def _twins_at_odds(result: Interpretation) -> Iterator[str]:
    survey = result._survey
    for pair in combinations(range(len(survey.channels)), 2):
        one, other = (survey.channels[curve] for curve in pair)
        both = survey.readings[:, pair]
        both = both[(both > 0).all(axis=1)]
        if one.sonde != other.sonde or not len(both):
            continue
        ratio = np.median(both.max(axis=1) / both.min(axis=1))
        if ratio > _AT_ODDS:
            yield (
                f"{one.curve.name} and {other.curve.name} are both taken as {one.sonde}, but "
                f"differ by a factor of {ratio:.2f}. One may be amplified, or be another tool. "
                "Leave it out with --curve NAME=none, or name its tool with --curve NAME=FORMULA"
            )


def _unexplained_curves(result: Interpretation, left_out: Collection[str]) -> Iterator[str]:
    survey = result._survey
    if len(survey.channels) < _FEWEST_CURVES:
        return
    errors = relative_errors(
        survey.sondes, result.fit.modelled, survey.readings, result._settings.error
    )
    misfits = _median_sizes(errors)
    suspect = _stand_out(misfits, result._settings.error)
    is_thick = result.fit.flags & Flag.THIN_BED.value == 0
    if result.beds is None:  # thin beds, not the curve, may be to blame
        in_thick_beds = np.where(is_thick[:, None], errors, np.nan)
        suspect &= _stand_out(_median_sizes(in_thick_beds), result._settings.error)
    worst = int(np.argmax(misfits))
    if misfits[worst] > _STANDS_OUT * result._settings.error:
        suspect[worst] |= _goes_its_own_way(survey.readings, worst)
    for curve in np.flatnonzero(suspect & ~np.isin(survey.names, list(left_out))):
        name, tool = survey.channels[curve].curve.name, survey.sondes[curve]
        yield (
            f"{name} does not fit as {tool}: its median misfit is {misfits[curve]:.0%}, against "
            f"{np.median(misfits):.0%} for the usual curve. It may be faulty, or be another tool. "
            f"Leave it out with --curve {name}=none"
        )


def _median_sizes(errors: Array) -> Array:
    """Of each curve's errors; 0 if it has none."""
    return np.ma.median(np.ma.masked_invalid(abs(errors)), axis=0).filled(0)


def _stand_out(misfits: Array, error: float) -> Array:
    return misfits > _STANDS_OUT * max(float(np.median(misfits)), error)


def _goes_its_own_way(readings: Array, curve: int) -> bool:
    """Whether a curve follows none of the others, though they follow each other.

    Among thin beds every curve fits poorly depth by depth, and only this shows a faulty one.
    """
    whole = readings[(readings > 0).all(axis=1)]
    if len(whole) < _FEWEST_DEPTHS or not np.ptp(whole, axis=0).all():
        return False
    correlations = np.corrcoef(np.log(whole).T)
    np.fill_diagonal(correlations, -1)
    closest = correlations.max(axis=1)
    return bool(closest[curve] < _UNRELATED and np.median(closest) > _RELATED)


def _within(value: float, limits: tuple[float, float]) -> bool:
    low, high = limits
    return low <= value <= high
