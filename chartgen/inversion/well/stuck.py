"""Finding where a pen stuck, or ran against its stop.

A robust loss passes over such a curve where it is far from the truth. Where the truth crosses the
stuck level the readings look sound, and would pull the beds toward them.
"""

import numpy as np
import scipy

from chartgen.inversion.well.noise import Noise
from chartgen.support.arrays import Array

_FEWEST_FAULTS = 3
# In spreads of the residuals.
_FLAT = 3.5
"""How far a stuck curve strays from its level."""
_MOVING = 10.0
"""How far the model must move meanwhile."""


def stuck_readings(ln_ra: Array, rows: Array, residuals: Array, noise: Noise) -> Array:
    """True [depth, curve] along each flat stretch that the model plainly does not follow.

    `ln_ra` has every depth, and `residuals` has those of the `rows`.
    """
    stuck = np.zeros(ln_ra.shape, bool)
    for curve, faulty in enumerate(noise.faults(residuals).T):
        measured = ln_ra[:, curve]
        runs, _ = scipy.ndimage.label(faulty)
        for (run,) in scipy.ndimage.find_objects(runs):
            at = rows[run]
            modelled = measured[at] - residuals[run, curve]
            if len(at) < _FEWEST_FAULTS or np.ptp(modelled) < _MOVING * noise.spread:
                continue
            is_level = abs(measured - np.median(measured[at])) < _FLAT * noise.spread
            if is_level[at[0] : at[-1] + 1].all():
                stretches, _ = scipy.ndimage.label(is_level)
                stuck[:, curve] |= stretches == stretches[at[0]]
    return stuck
