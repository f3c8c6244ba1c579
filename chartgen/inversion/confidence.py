"""The levels of confidence that intervals and flags rest on."""

import numpy as np
import scipy

from chartgen.support.arrays import Array

Z_95 = 1.96
"""Half of a 95% interval, in standard deviations."""
_POOR_FIT_CHANCE = 0.01


def poor_fit(cost: Array, spare: Array, error: float) -> Array:
    """Whether a sum of squares with `spare` degrees of freedom is too large for the error."""
    freedom = np.arange(1, np.max(spare, initial=1) + 1)
    limits = scipy.special.chdtri(freedom, _POOR_FIT_CHANCE) * error**2
    return cost > limits[np.maximum(spare, 1) - 1]
