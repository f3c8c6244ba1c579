"""The terms of the sensitivities on one face of a layer, which are most of a well's fit.

`sensitivity` gives their equation. Here a prime is the slope outward from the layer.
"""

import numpy as np

from chartgen.support.arrays import Array
from chartgen.support.compiled import kernel


@kernel
def face_terms(
    own: Array, other: Array, load: Array, near: Array, far: Array, decay: Array, x: Array, y: Array
) -> tuple[Array, Array, Array]:
    """u′ᵀX w + uᵀY w′ [unknown, reading], κ² u w − u′w′ [mode, reading], and u·w′ [reading].

    `own` and `other` are the amplitudes [reading, field, mode] on this face and the layer's other,
    and `load` is the current that the layer's electrodes put on this one. u is the first field.
    """
    readings, _, modes = own.shape
    # [field, mode, reading], so that the loops below run along the readings, which are many.
    value = np.empty((2, modes, readings))
    slope = np.empty((2, modes, readings))
    for r in range(readings):
        for f in range(2):
            for m in range(modes):
                value[f, m, r] = own[r, f, m]
                slope[f, m, r] = near[m] * own[r, f, m] - far[m] * other[r, f, m] - load[r, f, m]
    u, w = value[0], value[1]
    u_slope, w_slope = slope[0], slope[1]

    through_x = x.T @ u_slope  # [unknown × mode, reading]
    through_y = y.T @ u
    bracket = np.zeros((len(through_x) // modes, readings))
    constant = np.empty((modes, readings))
    flux = np.zeros(readings)
    for m in range(modes):
        for p in range(len(bracket)):
            k = p * modes + m
            for r in range(readings):
                bracket[p, r] += through_x[k, r] * w[m, r] + through_y[k, r] * w_slope[m, r]
        for r in range(readings):
            constant[m, r] = decay[m] ** 2 * u[m, r] * w[m, r] - u_slope[m, r] * w_slope[m, r]
            flux[r] += u[m, r] * w_slope[m, r]
    return bracket, constant, flux
