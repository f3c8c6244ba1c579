"""An SP that runs off its scale, as when the electrode meets metal or leaves the mud."""

import numpy as np
import scipy

from chartgen.logs.spoilage.texture import running_percentile
from chartgen.support.arrays import Array

_AROUND = 200.0
"""The SP's level is its median over so many metres, which allows for drift."""
_BEYOND_ANY_ROCK = 400.0
"""In mV. Fresh mud against saturated brine gives about 250."""
_FLANK = 100.0
"""A runaway lasts until the curve is back within so many mV."""


def off_scale(millivolts: Array, step: float) -> Array:
    """Whether each reading is farther from those around it than any rock could put it."""
    is_known = np.isfinite(millivolts)
    if not is_known.any():
        return is_known
    known = millivolts[is_known]
    median = running_percentile(known, 50, _AROUND, step)
    deflection = np.zeros(len(millivolts))
    deflection[is_known] = known - median
    return beyond_any_rock(deflection)


def beyond_any_rock(deflection: Array) -> Array:
    """Where a deflection in mV is impossible, with the flanks that lead there."""
    size = abs(deflection)
    return scipy.ndimage.binary_propagation(size > _BEYOND_ANY_ROCK, mask=size > _FLANK)
