"""Putting an SP and a gamma ray on depth and on their shale lines. Depths are about even."""

import numpy as np
import scipy

from chartgen.logs.spoilage.runaways import beyond_any_rock
from chartgen.logs.spoilage.texture import running_percentile
from chartgen.support.arrays import Array, filled, window

# In metres.
_DEAD = 8.0
"""A curve that keeps one value for this long is not recording."""
_GAMMA_BLUR = 0.15
_FARTHEST_OFF_DEPTH = 4.0
_BED_SCALE = 2.0
"""Curves are matched by what changes over less than this."""
_SHALE_LINE_BENDS = 10.0
"""The SP's shale line is smooth over this distance either way."""

_CLEARLY_BETTER = 1.25
"""A match at another depth must be this much better than the match as logged."""
_LEAST_MATCH = 0.25
_CLEANEST, _SHALIEST = 3, 98
"""Percentiles."""
_USUAL_SHALE = (110.0, 0.35)
"""In API units, and the spread of its logarithm."""
_IF_USUAL = 10.0
_FIRST_CUT = 1.5
_GAMMA_CONTRAST = (1.25, 1.8)
"""Shale over clean rock, from where the curve says nothing to where it is believed."""
_ABOVE_NOISE = (3.0, 6.0)
"""Their difference over the curve's noise, likewise."""
_ROUNDS = 12

_CONDUCTIVE = (200.0, 15)
"""The conductive rock around a depth is this percentile of so many metres."""
_LEAST_SHALE = 3.0
"""In ohm·m. Rock that is more conductive may be a brine sand, and is not what shale is held to."""
_OVER_THE_CONDUCTIVE = np.log([1.3, 2.5, 6.0])
_MAY_BE_SHALE = (1.0, 0.6, 0.02)
"""Without a gamma ray, for rock that is those many times as resistive."""
_IS_NOT_TIGHT = np.log([5.0, 15.0])
"""With one, from where a high gamma ray means shale to where it does not."""
_SHALY = (0.3, 0.7)
"""The gamma index, from surely clean to surely shale."""
_SUREST = 0.97
"""That a depth is shale."""

_ON_THE_LINE = 3.0
"""In mV."""
_BLOCK = 2.0
"""Metres of SP that count as one sample."""
_WANDER = 0.85
"""The mV by which the shale line strays in a metre, as a random walk."""
_JUMP = 30.0
"""−ln of the odds that it jumps, as where an operator has shifted the pen."""
_ABOVE_THE_LINE = 3.0
"""Conductive rock above the line costs this many times more. A reversed SP is a fresh sand's."""
_DRIFT_LAGS = (3.0, 10.0, 30.0)
"""In metres."""
_USUAL_DRIFT = 0.1
"""In mV a metre."""
_STEEP = 6.0
"""How strongly a steeper one is doubted."""
_MOST_LEVELS = 300
_REFINEMENTS = 3
_ANCHOR = 0.02
"""The weight of the first line, beside that of a stretch that is all shale."""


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
    low_cut = min(_FIRST_CUT * max(clean, 0), float(np.median(known)))
    high_cut = (clean + float(np.percentile(known, _SHALIEST))) / 2
    lines = [_shale_line(known, clean, cut) for cut in (low_cut, high_cut)]
    return clean, max(lines, key=lambda shale: _merit(known, clean, shale))


def _shale_line(gamma: Array, clean: float, cut: float) -> float:
    """The median of what lies above the cut, once the cut is halfway from the clean line to it."""
    for _ in range(_ROUNDS):
        shale = float(np.median(gamma[gamma >= cut]))
        cut = (clean + shale) / 2
    return shale


def _merit(gamma: Array, clean: float, shale: float) -> float:
    """Of a shale line. A wrong one may part two clean rocks, or find only a hot shale.

    This is Otsu's measure of how well it parts the roots, and more if it is usual in API units.
    """
    is_shale = gamma >= (clean + shale) / 2
    if clean <= 0 or is_shale.all():
        return 0.0
    roots = np.sqrt(gamma.clip(clean))
    apart = roots[is_shale].mean() - roots[~is_shale].mean()
    usual, spread = _USUAL_SHALE
    is_usual = np.exp(-((np.log(shale / usual) / spread) ** 2) / 2)
    return float(is_shale.var() * apart**2 * (1 + _IF_USUAL * is_usual))


def gamma_index(gamma: Array, step: float) -> tuple[Array, float]:
    """0 in the cleanest rock and 1 in the usual shale, and how far that can be trusted."""
    clean, shale = gamma_lines(gamma, step)
    return index_between(gamma, clean, shale), gamma_trust(gamma, clean, shale, step)


def index_between(gamma: Array, clean: float, shale: float) -> Array:
    """The gamma index, given its lines. NaN if shale reads no more than clean rock."""
    return (gamma - clean) / (shale - clean) if shale > clean else gamma * np.nan


def gamma_trust(gamma: Array, clean: float, shale: float, step: float) -> float:
    """From 0 to 1: how well these lines tell shale from clean rock."""
    if shale <= clean:
        return 0.0
    smooth = scipy.ndimage.gaussian_filter1d(filled(gamma), _GAMMA_BLUR / step)
    around = scipy.ndimage.median_filter(filled(smooth), min(window(_BED_SCALE, step), len(gamma)))
    noise = float(np.mean(abs(smooth - around)[np.isfinite(gamma)]))
    by_contrast = np.interp(shale / clean if clean > 0 else np.inf, _GAMMA_CONTRAST, (0, 1))
    by_noise = np.interp((shale - clean) / noise if noise else np.inf, _ABOVE_NOISE, (0, 1))
    return float(min(by_contrast, by_noise))


def shaliness_of(ln_ra: Array, index: Array, trust: float, step: float) -> tuple[Array, Array]:
    """How likely each depth is shale, and how plainly it is conductive. Both run from 0 to 1.

    `index` is the gamma index, with NaN where there is none, and `trust` is its own.
    """
    metres, percentile = _CONDUCTIVE
    lowest = running_percentile(ln_ra, percentile, metres, step)
    excess = ln_ra - np.maximum(lowest, np.log(_LEAST_SHALE))
    conductive = np.interp(excess, _OVER_THE_CONDUCTIVE, _MAY_BE_SHALE)
    by_gamma = np.interp(index, _SHALY, (0, 1)) * np.interp(excess, _IS_NOT_TIGHT, (1, 0))
    blind = conductive / 2
    return blind + trust * np.nan_to_num(by_gamma - blind), conductive**2


def sp_deflection(
    sp: Array, shaliness: Array, step: float, conductive: Array | float = 0.2
) -> Array:
    """The SP less its shale line. The other two arrays are those of `shaliness_of`.

    The line drifts steadily, wanders a little, and keeps to the likely shales. It cannot follow
    a great jump of the pen at once, so the deflection is NaN where that makes it impossible.
    """
    is_known = np.isfinite(sp)
    values = filled(sp) - np.nanmedian(sp)
    below = -np.log1p(-_SUREST * shaliness.clip(0, 1)) * is_known
    above = below * (1 + _ABOVE_THE_LINE * conductive)
    rows = np.arange(len(sp))
    drifts = {0.0, _steady_drift(values, shaliness * is_known, step)}
    found = []
    for drift in drifts:
        cost, path = _likeliest_line(values - drift * rows, below, above, step)
        cost += _STEEP * np.log1p((drift / step / _USUAL_DRIFT) ** 2)
        found.append((cost, path + drift * rows))
    _, line = min(found, key=lambda one: one[0])

    for _ in range(_REFINEMENTS):
        off = values - line
        weight = is_known * shaliness / (1 + (off / _ON_THE_LINE) ** 2) ** 2
        total, moved = (
            scipy.ndimage.gaussian_filter1d(v, _SHALE_LINE_BENDS / step)
            for v in (weight, weight * off)
        )
        line += moved / (total + _ANCHOR)
    deflection = values - line
    return np.where(is_known & ~beyond_any_rock(deflection), deflection, np.nan)


def _steady_drift(sp: Array, shaliness: Array, step: float) -> float:
    """In mV a row: the median slope between shales, after Theil and Sen."""
    slopes, weights = [np.zeros(1)], [np.full(1, 1e-9)]
    for metres in _DRIFT_LAGS:
        if (lag := max(round(metres / step), 1)) < len(sp):
            slopes.append((sp[lag:] - sp[:-lag]) / lag)
            weights.append((shaliness[lag:] * shaliness[:-lag]) ** 2)
    return float(
        np.percentile(np.hstack(slopes), 50, weights=np.hstack(weights), method="inverted_cdf")
    )


def _likeliest_line(sp: Array, below: Array, above: Array, step: float) -> tuple[float, Array]:
    """Its cost and its mV, by Viterbi's algorithm. A row far below or above it costs as given."""
    low, high = np.percentile(sp, (0.5, 99.5))
    levels = np.linspace(low, high, int(np.clip(high - low, 2, _MOST_LEVELS)))
    moves = np.minimum((levels[:, None] - levels) ** 2 / (2 * _WANDER**2 * _BLOCK), _JUMP)
    blocks = np.array_split(np.arange(len(sp)), max(round(len(sp) * step / _BLOCK), 1))

    cost, came_from = np.zeros(len(levels)), []
    for rows in blocks:
        reached = cost + moves
        came_from.append(reached.argmin(axis=1))
        off = sp[rows] - levels[:, None]
        is_off = off**2 / (off**2 + (2 * _ON_THE_LINE) ** 2)
        cost = reached.min(axis=1) + (is_off * np.where(off < 0, below[rows], above[rows])).mean(
            axis=1
        )
    path = [int(cost.argmin())]
    for former in came_from[:0:-1]:
        path.append(former[path[-1]])
    middles = [rows.mean() for rows in blocks]
    return float(cost.min()), np.interp(np.arange(len(sp)), middles, levels[path[::-1]])
