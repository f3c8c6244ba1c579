"""Telling a mud curve from a formation curve of the same name, by its values."""

from collections.abc import Sequence

import numpy as np

from chartgen.logs import recognise
from chartgen.logs.found import Found
from chartgen.logs.log import Curve, Log
from chartgen.support.arrays import Array

_STEADY = 0.03
"""A curve whose logarithm strays less than this from its trend shows no beds."""
# The share of the sondes' swing that a curve has.
_CALM = 0.35
_LIVELY = 0.6
_ALIKE = 0.9
_SOMEWHAT_ALIKE = 0.6
"""Correlations with a sonde."""
_NEAR_THE_HEADER = 3.0
_FEWEST_DEPTHS = 4


def objection(curve: Curve, log: Log, sondes: Sequence[Curve], stated: Found | None) -> str:
    """Why a curve with a mud's name is not the mud, or nothing. `stated` is the header's mud."""
    evidence = recognise.weigh("mud", curve)
    own, rock, likeness = _compared(curve, log.depth, sondes)
    shows_beds = own > _STEADY
    if shows_beds and own > _LIVELY * rock and likeness > _ALIKE:
        return "it follows the beds as the sondes do"
    if evidence.is_described or not evidence.is_shared:
        return ""

    if shows_beds and (own > _LIVELY * rock or (own > _CALM * rock and likeness > _SOMEWHAT_ALIKE)):
        return "it varies as a formation curve does"
    if rock <= _STEADY and curve.name.upper() != "RM":
        return "nothing shows that it is the mud and not the formation"
    if stated is not None and np.isfinite(ratios := curve.positives() / stated.values).any():
        if abs(np.log(np.nanmedian(ratios))) > np.log(_NEAR_THE_HEADER):
            return "it is far from the header's mud"
    return ""


def _compared(curve: Curve, depth: Array, sondes: Sequence[Curve]) -> tuple[float, float, float]:
    """The swing of a curve, that of the sonde most like it, and their correlation."""
    found = []
    for sonde in sondes:
        pair = np.log([curve.positives(), sonde.positives()])
        both = np.isfinite(pair).all(axis=0)
        if both.sum() >= _FEWEST_DEPTHS:
            own, rock = (_about_trend(depth[both], values[both]) for values in pair)
            product = own.std() * rock.std()
            found.append((own.std(), rock.std(), np.mean(own * rock) / product if product else 0))
    return max(found, key=lambda one: one[-1], default=(0.0, 0.0, 0.0))


def _about_trend(depth: Array, values: Array) -> Array:
    """The mud warms with depth, which is no sign of beds."""
    below = depth - depth.mean()
    slope = below @ values / (below @ below) if below.any() else 0.0
    return values - values.mean() - slope * below
