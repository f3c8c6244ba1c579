"""What a depth-by-depth inversion learns from the log as a whole."""

from collections.abc import Sequence

import numpy as np
import scipy

from chartgen.errors import warn
from chartgen.inversion.sounding.inverter import Inverter
from chartgen.inversion.sounding.second_thoughts import Layering
from chartgen.model.tool import Tool
from chartgen.support.arrays import Array

MUD_FACTORS = (0.1, 10.0)
FEWEST_DEPTHS = 12
"""Fewer are separate soundings, and no log of beds."""
_MOST_SAMPLES = 400
_TRIALS = 23
_FEWEST_SONDES = 2
_ENOUGH_SONDES = 4
_WORST_MISFIT = 0.3
"""A depth that fits worse than this says nothing more about the mud."""
_TIE_BREAK = 0.1
_FLAT = 1e-4
_BOUNDARY_CHANGE = np.log(1.5)
_BOUNDARY_ERRORS = 6
"""A boundary also changes the log by more than this many standard errors."""
_LEAST_REACH = 0.5
"""In metres. The hole blurs what a shorter sonde sees."""
_LAYERING_ERROR = 2.0
"""The variance of a thick bed's error, over that of the short logs."""
_UNSEEN_ROCK = 1.0
"""How far ln Ra may differ past the end of a log, or in a gap."""


def mud_factor(inverter: Inverter, readings: Array, hole: Array, rm: Array, error: float) -> float:
    """The one multiplier of Rm with which thick beds fit best.

    Thin invasion can mimic a wrong mud, so beds that then need no invasion break the tie.
    """
    count = np.isfinite(readings).sum(axis=1) * np.isfinite(hole * rm)
    rows = np.flatnonzero(count >= max(min(count.max(), _ENOUGH_SONDES), _FEWEST_SONDES))
    rows = rows[:: len(rows) // _MOST_SAMPLES + 1]

    def objective(ln_factor: float) -> float:
        mud = rm[rows] * np.exp(ln_factor)
        invaded, clean = inverter.least_misfits(readings[rows], hole[rows], mud, error)
        misfit = np.fmin(invaded, _WORST_MISFIT).mean()
        need_of_invasion = np.fmin(clean, 2 * error).mean()
        return float(misfit + _TIE_BREAK * need_of_invasion)

    if len(rows):
        trials = np.log(np.geomspace(*MUD_FACTORS, _TRIALS))
        values = np.array([objective(trial) for trial in trials])
        best = int(values.argmin())
        if 0 < best < len(trials) - 1 and np.ptp(values) > _FLAT:
            bounds = (trials[best - 1], trials[best + 1])
            found = scipy.optimize.minimize_scalar(
                objective, bounds=bounds, options={"xatol": 1e-3}
            )
            return float(np.exp(found.x))
    warn("--fit-rm: these readings do not determine the mud, so Rm is left as it is")
    return 1.0


def near_boundary(depth: Array, readings: Array, sondes: Sequence[Tool], error: float) -> Array:
    """Whether the log changes by half again within the longest sonde's spacing of each depth.

    A long sonde feels a boundary from afar, so its own curve is searched over less distance.
    """
    near = np.zeros(len(depth), bool)
    step = float(np.median(abs(np.diff(depth)))) if len(depth) > 1 else 0.0
    longest = max(sonde.spacing for sonde in sondes)
    for sonde, values in zip(sondes, np.log(readings.T), strict=True):
        rows = np.flatnonzero(np.isfinite(values))
        if not step or len(rows) < 2:
            continue
        filled = np.interp(np.arange(len(depth)), rows, values[rows])
        smooth = scipy.ndimage.median_filter(filled, 3)
        distance = max(longest - sonde.spacing, sonde.spacing / 4)
        window = 2 * min(int(distance / step), len(depth)) + 1
        high = scipy.ndimage.maximum_filter1d(smooth, window)
        low = scipy.ndimage.minimum_filter1d(smooth, window)
        near |= high - low > max(_BOUNDARY_CHANGE, _BOUNDARY_ERRORS * error)
    return near


def layering(depth: Array, readings: Array, sondes: Sequence[Tool], error: float) -> Layering:
    """How much the shorter sondes' logs vary within each sonde's reach, beyond their noise."""
    spacings = np.array([sonde.spacing for sonde in sondes])
    order = np.argsort(depth, kind="stable")
    ascending = depth[order]
    ln_ra = np.log(readings[order])
    is_short = spacings <= np.median(spacings)
    step = float(np.median(np.diff(ascending))) if len(depth) > 1 else 0.0
    logged = np.cumsum(np.append(0, np.isfinite(ln_ra).any(axis=1))) * step
    seen, unseen = np.empty(readings.shape), np.empty(readings.shape)
    for index, spacing in enumerate(spacings):
        reach = max(spacing, _LEAST_REACH)
        first = np.searchsorted(ascending, ascending - reach)
        last = np.searchsorted(ascending, ascending + reach, "right")
        variances = np.ma.masked_invalid([_variances(log, first, last) for log in ln_ra.T])
        of_any = variances.mean(axis=0).filled(0)
        of_short = variances[is_short].mean(axis=0).filled(of_any)
        seen[order, index] = _LAYERING_ERROR * np.maximum(of_short - error**2, 0)
        not_logged = 1 - (logged[last] - logged[first] + step) / (2 * reach)
        unseen[order, index] = _LAYERING_ERROR * _UNSEEN_ROCK**2 * not_logged.clip(0)
    is_a_log = len(depth) >= FEWEST_DEPTHS and np.nanmax(abs(np.diff(ln_ra, axis=0)), initial=0) > 0
    return Layering(seen, unseen * is_a_log)


def _variances(values: Array, first: Array, last: Array) -> Array:
    """Of the known values in each run from `first` up to `last`, or NaN if there are none."""
    known = np.isfinite(values)
    filled = np.where(known, values, 0)
    sums = np.cumsum(np.column_stack([known, filled, filled**2]), axis=0)
    sums = np.vstack([np.zeros(3), sums])
    count, total, squares = (sums[last] - sums[first]).T
    count[count == 0] = np.nan
    return squares / count - (total / count) ** 2
