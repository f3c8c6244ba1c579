"""What a depth-by-depth inversion learns from the log as a whole."""

import warnings
from collections.abc import Sequence

import numpy as np
from scipy import ndimage, optimize

from chartgen.arrays import Array
from chartgen.errors import ChartgenWarning
from chartgen.inversion.sounding import Inverter
from chartgen.sonde import Sonde

MUD_FACTORS = (0.1, 10.0)
_MOST_SAMPLES = 400


def mud_factor(inverter: Inverter, readings: Array, hole: Array, rm: Array, error: float) -> float:
    """The one multiplier of Rm with which thick beds fit best.

    Thin invasion can mimic a wrong mud, so beds that then need no invasion break the tie.
    """
    count = np.isfinite(readings).sum(axis=1) * np.isfinite(hole * rm)
    rows = np.flatnonzero(count >= max(min(count.max(), 4), 2))
    rows = rows[:: len(rows) // _MOST_SAMPLES + 1]

    def objective(ln_factor: float) -> float:
        mud = rm[rows] * np.exp(ln_factor)
        invaded, clean = inverter.least_misfits(readings[rows], hole[rows], mud, error)
        return float(np.fmin(invaded, 0.3).mean() + 0.1 * np.fmin(clean, 2 * error).mean())

    if len(rows):
        trials = np.log(np.geomspace(*MUD_FACTORS, 23))
        values = np.array([objective(trial) for trial in trials])
        best = int(values.argmin())
        if 0 < best < len(trials) - 1 and np.ptp(values) > 1e-4:
            bounds = (trials[best - 1], trials[best + 1])
            found = optimize.minimize_scalar(objective, bounds=bounds, options={"xatol": 1e-3})
            return float(np.exp(found.x))
    message = "--fit-rm: these readings do not determine the mud, so Rm is left as it is"
    warnings.warn(message, ChartgenWarning, stacklevel=2)
    return 1.0


def near_boundary(depth: Array, readings: Array, sondes: Sequence[Sonde], error: float) -> Array:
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
        smooth = ndimage.median_filter(np.interp(np.arange(len(depth)), rows, values[rows]), 3)
        half = min(int(max(longest - sonde.spacing, sonde.spacing / 4) / step), len(depth))
        high, low = (
            f(smooth, 2 * half + 1) for f in (ndimage.maximum_filter1d, ndimage.minimum_filter1d)
        )
        near |= high - low > max(np.log(1.5), 6 * error)
    return near
