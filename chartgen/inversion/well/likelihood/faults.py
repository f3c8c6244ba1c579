"""Finding where one curve contradicts the others.

A robust loss passes over such a curve where it is far from the truth. Where the truth crosses it,
its readings look sound, and would pull the beds toward them. So the whole stretch is left out.
"""

import numpy as np
import scipy

from chartgen.support.arrays import Array, running_median, window

_STRETCH = 4.0
"""In metres. A shorter misfit is more likely a bed that the model lacks."""
FAR_OFF = 0.25
"""A misfit that no hole, mud or calibration explains."""
_STANDS_OUT = 4.0
"""Times the misfit of the other curves there."""
_EDGE = 0.5
"""A fault lasts as long as its misfit is this share of what began it."""
_FEWEST_WITNESSES = 2
_MOSTLY = 0.5


def lasting_misfits(residuals: Array, spacing: float) -> Array:
    """[depth, curve]: the median size of the residuals around each depth, or NaN in a gap."""
    rows = window(_STRETCH, spacing)
    sizes = [running_median(abs(np.nan_to_num(curve)), rows) for curve in residuals.T]
    return np.column_stack(sizes) + 0 * residuals


def faulty_readings(residuals: Array, spacing: float) -> Array:
    """True [depth, curve] where a curve does not fit, and at least two others do."""
    sizes = np.ma.masked_invalid(lasting_misfits(residuals, spacing))
    faulty = np.zeros(residuals.shape, bool)
    if residuals.shape[1] <= _FEWEST_WITNESSES:
        return faulty
    for curve, own in enumerate(sizes.T):
        others = sizes[:, np.arange(sizes.shape[1]) != curve]
        usual = np.ma.median(others, axis=1).filled(np.inf)
        limit = np.maximum(_STANDS_OUT * usual, FAR_OFF)
        excess = own.filled(0) / limit * (others.count(axis=1) >= _FEWEST_WITNESSES)
        is_off = scipy.ndimage.binary_propagation(excess > 1, mask=excess > _EDGE)
        faulty[:, curve] = is_off | (is_off.sum() > _MOSTLY * own.count())
    return faulty & np.isfinite(residuals)
