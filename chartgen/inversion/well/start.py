"""The model that a whole well's fit starts from."""

from typing import NamedTuple

import numpy as np

from chartgen.inversion.flags import Flag
from chartgen.inversion.sounding.inverter import Fit, first_known
from chartgen.inversion.sounding.soundings import distinct_readings
from chartgen.inversion.well.misfit import Logs
from chartgen.inversion.well.model import Model, reach_of, shared_unknowns
from chartgen.inversion.well.prior import USUAL_REACH
from chartgen.model.tool import investigation
from chartgen.support.arrays import Array

DOUBTFUL = Flag.POOR_FIT | Flag.THIN_BED | Flag.TABLE_EDGE
"""A depth with one of these flags says little by itself."""
_DI_D0 = (2.0, 12.0)
"""The range of a starting di/d0. Deeper is mostly a second solution."""
_LEAST_DI_D0 = 1.001


class Known(NamedTuple):
    """What the user has fixed, or None."""

    ri: float | None
    di: float | None
    anisotropy: float | None


def medians(values: Array, bed: Array, count: int) -> Array:
    """Of each bed's known values, or NaN where it has none."""
    known = np.isfinite(values)
    by_bed_then_value = np.lexsort((values[known], bed[known]))
    ordered = np.append(values[known][by_bed_then_value], np.nan)
    size = np.bincount(bed[known], minlength=count)
    middle = np.cumsum(size) - (size + 1) // 2
    return ordered[np.where(size, middle, -1)]


def starting_model(
    logs: Logs, boundaries: Array, depthwise: Fit, corrected: Array, rm_factor: float, known: Known
) -> Model:
    """The table inversion where it can be trusted, and hole-corrected readings elsewhere."""
    bed = np.searchsorted(boundaries, logs.depth, "right")
    count = len(boundaries) + 1
    hole, _ = logs.borehole.means(boundaries)

    def by_bed(values: Array) -> Array:
        found = medians(values, bed, count)
        filled = np.flatnonzero(np.isfinite(found))
        return np.interp(np.arange(count), filled, found[filled])

    shallow_first = np.argsort([investigation(sonde) for sonde in logs.sondes])
    ln_ra = np.where(np.isnan(corrected), logs.rough, np.log(corrected))[:, shallow_first]
    di_d0 = depthwise.di / hole[bed]
    trusted = (depthwise.flags & DOUBTFUL.value == 0) & (di_d0 < max(_DI_D0))
    rt = by_bed(np.where(trusted, np.log(depthwise.rt), np.nanmedian(ln_ra, axis=1)))
    ri = by_bed(np.where(trusted, np.log(depthwise.ri), first_known(ln_ra)))
    seen_invaded = trusted & (depthwise.ri != depthwise.rt)
    reach = by_bed(np.where(seen_invaded, reach_of(di_d0.clip(*_DI_D0)), USUAL_REACH))

    sondes = distinct_readings(logs.sondes, np.isfinite(logs.ln_ra)).astype(float)
    invaded = (by_bed(sondes) > 1) | (known.ri is not None and known.di is not None)
    if known.ri is not None:
        ri[:] = np.log(known.ri)
    if known.di is not None:
        invaded &= known.di > _LEAST_DI_D0 * hole
        reach = reach_of(np.maximum(known.di / hole, _LEAST_DI_D0))

    anisotropy = np.full(count, np.log(known.anisotropy or 1))
    tops = np.append(0, boundaries)
    beds = np.column_stack([rt, np.where(invaded, ri, rt), reach, anisotropy, tops])
    shared = shared_unknowns(np.log(rm_factor), shift=0, gain=0, curves=len(logs.sondes))
    return Model(beds, shared, invaded)
