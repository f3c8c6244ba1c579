"""A fitted well as a table of beds, with the interval and the flags of each."""

import numpy as np

from chartgen.inversion.confidence import Z_95
from chartgen.inversion.flags import WIDE, Flag, summed
from chartgen.inversion.sounding.inverter import Fit
from chartgen.inversion.sounding.soundings import distinct_readings
from chartgen.inversion.well.fit import Solution
from chartgen.inversion.well.misfit import Logs
from chartgen.inversion.well.model import ANISOTROPY, REACH, RI, RT, Model
from chartgen.inversion.well.start import DOUBTFUL, medians
from chartgen.model.beds import Beds
from chartgen.model.tool import investigation
from chartgen.support.arrays import Array

# Errors of ln Rt that no number of readings averages away.
_MODEL_ERROR = 0.01
"""From the mesh and the stepped hole."""
_FINE_LAYERING = 0.04
"""From layers too thin for the sondes, where the residuals show that there are such."""
_ONE_SONDE = 0.3
"""From deep invasion and anisotropy, which one sonde cannot tell from Rt."""
_SHORT_SONDES = 0.4
"""Downward only, from resistive invasion that they do not see past, and take for anisotropy."""
_SEES_PAST_INVASION = 4.0
"""The length of a lateral that does, in metres."""
_LEAST_MARGIN = 0.5
"""The reported Rt is at least this share of a half-width inside each limit."""
_UNRESOLVED = 0.2
"""Ri and di are not determined apart if the logarithms of both are less certain than this."""
_MILLIMETRE = 0.001


def as_beds(model: Model, logs: Logs, edges: Array | None) -> Beds:
    """`edges` are the user's, which are kept to the digit."""
    log_ends = logs.depth[[0, -1]]
    if edges is None:
        inner = model.boundaries.round(3)
        first, last = log_ends
        least_outer = logs.step + _MILLIMETRE
    else:
        inner = model.boundaries
        first, last = np.where(np.isnan(edges[[0, -1]]), log_ends, edges[[0, -1]])
        least_outer = _MILLIMETRE
    top = min(first, np.min(inner, initial=last) - least_outer)
    bottom = max(last, np.max(inner, initial=top) + least_outer)

    hole, rm = logs.borehole.means(model.boundaries)
    rt, ri, reach, anisotropy = np.exp(model.beds[:, [RT, RI, REACH, ANISOTROPY]].T)
    return Beds(
        top=np.append(top, inner),
        bottom=np.append(inner, bottom),
        rt=rt,
        ri=np.where(model.invaded, ri, np.nan),
        di=np.where(model.invaded, hole * np.exp(reach), np.nan),
        hole=hole,
        rm=rm * model.mud_factor,
        anisotropy=anisotropy,
    )


def bed_results(solution: Solution, logs: Logs, depthwise: Fit) -> dict[str, Array]:
    """rt_low, rt_high and flags."""
    model = solution.model
    bed = np.searchsorted(model.boundaries, logs.depth, "right")
    count = len(model.beds)

    def by_bed(values: Array) -> Array:
        return medians(values.astype(float), bed, count)

    spread = np.sqrt(np.diagonal(solution.covariance, axis1=1, axis2=2))
    sondes = by_bed(distinct_readings(logs.sondes, np.isfinite(logs.ln_ra)))
    assumed = ~model.invaded & (sondes <= 1)
    lengths = np.isfinite(logs.ln_ra) * [investigation(sonde) for sonde in logs.sondes]
    only_short = ~assumed & (by_bed(lengths.max(axis=1)) < _SEES_PAST_INVASION)
    low, high = _interval(solution, assumed, only_short)

    # A bed so thick that its edges tell little keeps the second solution that the tables found.
    ambiguous = by_bed(depthwise.flags & (Flag.AMBIGUOUS | DOUBTFUL).value == Flag.AMBIGUOUS) == 1
    low = np.where(ambiguous, np.fmin(low, by_bed(depthwise.rt_low)), low)
    high = np.where(ambiguous, np.fmax(high, by_bed(depthwise.rt_high)), high)

    raised = {
        Flag.MISSING_READING: np.isnan(sondes),
        Flag.AMBIGUOUS: ambiguous,
        Flag.UNRESOLVED: model.invaded & (spread[:, [RI, REACH]].min(axis=1) > _UNRESOLVED),
        Flag.TABLE_EDGE: solution.at_limit,
        Flag.THIN_BED: model.thickness < logs.resolution,
        Flag.ASSUMED_NO_INVASION: assumed,
        Flag.WIDE_INTERVAL: high > WIDE * low,
    }
    return {"rt_low": low, "rt_high": high, "flags": summed(raised)}


def _interval(solution: Solution, one_sonde: Array, only_short: Array) -> tuple[Array, Array]:
    """The least and the greatest Rt of each bed."""
    doubt = solution.noise.doubt
    unseen = _MODEL_ERROR**2 + doubt * _FINE_LAYERING**2 + one_sonde * _ONE_SONDE**2
    variance = solution.covariance[:, RT, RT] + unseen
    above = Z_95 * np.sqrt(variance)
    below = Z_95 * np.sqrt(variance + doubt * only_short * _SHORT_SONDES**2)

    reported = solution.model.beds[:, RT]
    low = np.minimum(solution.broad_rt - below, reported - _LEAST_MARGIN * below)
    high = np.maximum(solution.broad_rt + above, reported + _LEAST_MARGIN * above)
    return np.exp(low), np.exp(high)
