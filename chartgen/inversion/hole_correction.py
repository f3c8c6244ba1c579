"""Each reading corrected for the hole alone: the Rt of an uninvaded bed that reads the same."""

from collections.abc import Sequence

import numpy as np
import scipy

from chartgen.model.tool import Tool, conductivity_error
from chartgen.physics.thick.radial import Zones
from chartgen.physics.tools import thick_bed_readings
from chartgen.support.arrays import Array
from chartgen.support.compiled import small_job

_LN_RT = np.linspace(np.log(1e-3), np.log(1e6), 61)
"""Over the mud's resistivity."""
_FINER = 16
_HOLE_STEP = 0.06
"""Of its logarithm, between the holes that are computed."""


def hole_corrected(
    tools: Sequence[Tool], ra: Array, hole: Array, rm: Array, mandrel: float
) -> Array:
    """Arrays are [depth, tool] or [depth]. The result is NaN where no Rt gives the reading."""
    found = np.full(ra.shape, np.nan)
    rows = np.flatnonzero(np.isfinite(hole * rm))
    if not len(rows):
        return found
    ln_hole = np.log(hole[rows])
    holes = np.linspace(ln_hole.min(), ln_hole.max(), int(np.ptp(ln_hole) / _HOLE_STEP) + 2)
    holes = np.unique(holes)
    place = np.interp(ln_hole, holes, np.arange(len(holes)))
    ln_rt = np.zeros((len(rows), len(tools)))
    for index, size in enumerate(np.exp(holes)):
        share = 1 - abs(place - index)
        if (near := share > 0).any():
            ratios = ra[rows[near]] / rm[rows[near], None]
            ln_rt[near] += share[near, None] * _in_one_hole(tools, ratios, size, mandrel)
    found[rows] = np.exp(ln_rt) * rm[rows, None]
    return found


@small_job()
def _in_one_hole(tools: Sequence[Tool], ratios: Array, hole: float, mandrel: float) -> Array:
    """ln(Rt/Rm) from Ra/Rm."""
    resistivity = np.column_stack([np.ones(len(_LN_RT)), np.exp(_LN_RT)])
    curves = thick_bed_readings(tools, Zones(resistivity, np.full((len(_LN_RT), 1), hole)), mandrel)
    places = np.linspace(0, len(_LN_RT) - 1, _FINER * len(_LN_RT))
    fine = np.interp(places, np.arange(len(_LN_RT)), _LN_RT)
    found = np.empty(ratios.shape)
    for n, (tool, curve) in enumerate(zip(tools, curves.T, strict=True)):
        if conductivity_error(tool):  # its conductivity is a straight line in the rock's
            slope, of_mud = np.polyfit(np.exp(-_LN_RT), 1 / curve, 1)
            sigma = (1 / ratios[:, n] - of_mud) / slope
            found[:, n] = -np.log(np.where(sigma > 0, sigma, np.nan))
        else:
            smooth = scipy.ndimage.map_coordinates(np.log(curve), [places], mode="nearest")
            rising = np.maximum.accumulate(smooth)
            found[:, n] = np.interp(np.log(ratios[:, n]), rising, fine, np.nan, np.nan)
    return found
