"""Putting an SP and a gamma ray on depth and on their shale lines. Depths are about even."""

import numpy as np
import scipy

from chartgen.support.arrays import Array, filled, window

# In metres.
_DEAD = 8.0
"""A curve that keeps one value for this long is not recording."""
_GAMMA_BLUR = 0.15
_FARTHEST_OFF_DEPTH = 4.0
_BED_SCALE = 2.0
"""Curves are matched by what changes over less than this."""
_SHALE_LINE_BENDS = 15.0
"""The SP's shale line is about straight over this distance either way."""

_CLEARLY_BETTER = 1.25
"""A match at another depth must be this much better than the match as logged."""
_LEAST_MATCH = 0.25
_CLEANEST = 3
"""A percentile."""
_FIRST_CUT = 1.5
_GAMMA_CONTRAST = (1.25, 1.8)
"""Shale over clean rock, from where the curve says nothing to where it is believed."""
_ABOVE_NOISE = (3.0, 6.0)
"""Their difference over the curve's noise, likewise."""
_ROUNDS = 12
_ON_THE_LINE = 1.5
"""In mV."""
_MOSTLY_NEGATIVE = 0.6
"""A depth above the line counts this much, and one below it the rest: most sands deflect down."""
_FAR_SHALE = 1e-3
"""The weight of shales that are six times as far off, for the line through a thick sand."""


def without_dead_stretches(values: Array, step: float) -> Array:
    runs = np.cumsum(np.diff(values, prepend=np.nan) != 0)
    is_dead = np.bincount(runs)[runs] * step > _DEAD
    at_an_end = np.isin(
        runs, runs[np.isfinite(values)][[0, -1]] if np.isfinite(values).any() else []
    )
    return np.where(is_dead & (at_an_end | (values == 0)), np.nan, values)


def on_depth(gamma: Array, ln_ra: Array, step: float) -> tuple[Array, float]:
    """The gamma ray, moved to where its beds best match those of a resistivity log, and how far."""

    def edges(values: Array) -> Array:
        slope = np.gradient(scipy.ndimage.gaussian_filter1d(values, _GAMMA_BLUR / step))
        steepness = np.sqrt(abs(slope))
        steepness -= scipy.ndimage.gaussian_filter1d(steepness, _BED_SCALE / step)
        return steepness / (np.linalg.norm(steepness) or 1)

    most = min(int(_FARTHEST_OFF_DEPTH / step), len(gamma) // 4)
    match = np.correlate(np.pad(edges(ln_ra), most), edges(filled(gamma)), "valid")
    best = int(match.argmax())
    if match[best] < max(_CLEARLY_BETTER * match[most], _LEAST_MATCH):
        return gamma, 0.0
    rows = best - most
    moved = np.pad(gamma, most, constant_values=np.nan)[most - rows :][: len(gamma)]
    return moved, rows * step


def gamma_lines(gamma: Array, step: float) -> tuple[float, float]:
    """What the gamma ray reads in the cleanest rock, and in the usual shale.

    The shale line is a median, so that a hot shale does not make the others look like sands.
    """
    smooth = scipy.ndimage.gaussian_filter1d(filled(gamma), _GAMMA_BLUR / step)
    known = smooth[np.isfinite(gamma)]
    clean = float(np.percentile(known, _CLEANEST))
    cut = min(_FIRST_CUT * max(clean, 0), float(np.median(known)))
    for _ in range(_ROUNDS):
        shale = float(np.median(known[known >= cut]))
        cut = (clean + shale) / 2
    return clean, shale


def gamma_index(gamma: Array, step: float) -> tuple[Array, float]:
    """0 in the cleanest rock and 1 in the usual shale, and how far that can be trusted."""
    clean, shale = gamma_lines(gamma, step)
    if shale <= clean:
        return gamma * np.nan, 0.0

    smooth = scipy.ndimage.gaussian_filter1d(filled(gamma), _GAMMA_BLUR / step)
    around = scipy.ndimage.median_filter(filled(smooth), min(window(_BED_SCALE, step), len(gamma)))
    noise = float(np.mean(abs(smooth - around)[np.isfinite(gamma)]))
    by_contrast = np.interp(shale / clean if clean > 0 else np.inf, _GAMMA_CONTRAST, (0, 1))
    by_noise = np.interp((shale - clean) / noise if noise else np.inf, _ABOVE_NOISE, (0, 1))
    return (gamma - clean) / (shale - clean), float(min(by_contrast, by_noise))


def sp_deflection(sp: Array, shaliness: Array, step: float) -> Array:
    """The SP less its shale line, which is a running median line through the likely shales."""
    is_known = np.isfinite(sp)
    values = filled(sp) - np.nanmedian(sp)
    line = np.zeros(len(sp))
    for done in range(_ROUNDS):
        off = values - line
        side = np.where(off > 0, _MOSTLY_NEGATIVE, 1 - _MOSTLY_NEGATIVE)
        power = 1 if done < _ROUNDS - 3 else 2  # the last rounds let go of what is far off
        weight = is_known * shaliness**2 * side / np.hypot(off, _ON_THE_LINE) ** power
        line = _running_line(values, weight, _SHALE_LINE_BENDS / step)
    return np.where(is_known, values - line, np.nan)


def _running_line(values: Array, weight: Array, rows: float) -> Array:
    """Weighted linear regression about each row."""
    offset = np.arange(1 - len(values), len(values)) / rows
    kernel = np.exp(-(offset**2) / 2) + _FAR_SHALE * np.exp(-((offset / 6) ** 2) / 2) + 1e-9

    def moment(of: Array, power: int) -> Array:
        return scipy.signal.fftconvolve(of, kernel * offset**power, "valid")

    total, first, second = (moment(weight, power) for power in range(3))
    level, tilt = (moment(weight * values, power) for power in range(2))
    second = second + _FAR_SHALE * total
    return (second * level - first * tilt) / (total * second - first**2)
