"""A curve's level and roughness, how finely it was rounded, and the runs of a condition on it."""

import numpy as np
import scipy

from chartgen.support.arrays import Array, window

MEDIAN_TO_SPREAD = 1.4826
"""The standard deviation of Gaussian noise, over its median absolute value."""
BEND_TO_NOISE = 6**-0.5
"""The standard deviation of white noise, over that of its second differences."""
ROUNDING_TO_NOISE = 12**-0.5
"""The standard deviation of a rounding error, over the last digit's unit."""
_MOST_DIGITS = 7
_SAMPLE_EVERY = 2.0
"""In metres. That is close enough for a level over hundreds of them."""


def runs(where: Array) -> Array:
    """[run, 2]: the first row of each run, and the row after its last."""
    return np.flatnonzero(np.diff(where, prepend=False, append=False)).reshape(-1, 2)


def running_percentile(values: Array, percentile: float, metres: float, step: float) -> Array:
    """Of the rows in so many metres around each. They are `step` apart, and have no gaps."""
    every = max(round(_SAMPLE_EVERY / step), 1)
    samples = values[::every]
    size = min(window(metres, _SAMPLE_EVERY), len(samples))
    level = scipy.ndimage.percentile_filter(samples, percentile, size, mode="reflect")
    return np.repeat(level, every)[: len(values)]


def spread(values: Array) -> float:
    """A standard deviation about zero that a few wild values do not sway. NaN if there are none."""
    known = abs(values[np.isfinite(values)])
    return MEDIAN_TO_SPREAD * float(np.median(known)) if len(known) else np.nan


def bends(values: Array) -> Array:
    """The second difference about each row, scaled so that white noise keeps its size."""
    found = np.full(len(values), np.nan)
    found[1:-1] = BEND_TO_NOISE * np.diff(values, 2)
    return found


def last_digit(values: Array) -> Array:
    """The unit to which each was rounded, whether to decimals or to significant digits."""
    size = np.where(abs(values) > 0, abs(values), np.nan)
    is_known = np.isfinite(size)

    def coarsest(leading: Array) -> Array:
        for digits in range(_MOST_DIGITS):
            unit = leading / 10**digits
            counts = (size / unit)[is_known]
            if (abs(counts - counts.round()) < 1e-3).all():
                break
        return unit

    by_decimals = coarsest(np.ones(len(values)))
    by_significance = coarsest(10 ** np.floor(np.log10(size)))
    return np.fmax(by_decimals, by_significance)
