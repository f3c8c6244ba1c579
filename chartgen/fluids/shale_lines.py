"""The gamma ray's lines and the SP's shale line: as the user states them, or from `baselines`."""

from typing import NamedTuple

import numpy as np
import scipy

from chartgen.fluids.rock import Values
from chartgen.logs import baselines, recognise
from chartgen.logs.log import Log
from chartgen.support.arrays import Array, span, window

_LONE_STEP = 1.0
"""Readings with no depths are taken as this many metres apart, so that none blurs the next."""
_FEWEST_DEPTHS = 2
_LEAST_TRUST = 0.25
"""In the gamma index, for it to tell sand from shale."""
_MOST_RESISTIVE_SHALE = 20.0
_UNLIKELY_SHALE = 0.03
_SHALES_WITHIN = 80.0
"""Metres of conductive rock that are sure to hold a shale."""
_MOST_POSITIVE = 90
"""A percentile of their SP."""
_SHALES_DIFFER = 10.0
_ON_THE_LINE = 1.5
"""In mV."""
_MOSTLY = 0.6
"""The share of the most positive rock that must lie on its line."""


class GammaLines(NamedTuple):
    sand: float
    clay: float
    tells_rocks: bool
    """Whether they are stated, or far enough apart to tell sand from shale."""


def _from_the_top(log: Log | None, count: int) -> tuple[Array, float]:
    """The rows in order of depth, and the usual metres between them."""
    if log is None or len(log.depth) != count:
        return np.arange(count), _LONE_STEP
    steps = np.diff(np.unique(log.depth))
    step = float(np.median(steps)) if len(steps) else _LONE_STEP
    return np.argsort(log.depth, kind="stable"), step


def gamma_lines(values: Values, gamma: Array) -> GammaLines | None:
    """None if a line is not stated, and there are too few readings to find it."""
    sand, clay = values.rock.gr_sand, values.rock.gr_clay
    if sand is not None and clay is not None:
        return GammaLines(sand, clay, True)
    if np.isfinite(gamma).sum() < _FEWEST_DEPTHS:
        return None
    order, step = _from_the_top(values.log, gamma.size)
    clean, shale = baselines.gamma_lines(gamma.ravel()[order], step)
    _, trust = baselines.gamma_index(gamma.ravel()[order], step)
    tells_rocks = trust >= _LEAST_TRUST or sand is not None or clay is not None
    return GammaLines(clean if sand is None else sand, shale if clay is None else clay, tells_rocks)


def sp_deflection(values: Values, log: Log, stated_line: float | None) -> Array | None:
    """The SP less its shale line, in mV."""
    if not (curve := recognise.find("sp", log.curves[1:])):
        return None
    sp = curve.numbers() * (1000 if curve.unit.upper() == "V" else 1)
    if stated_line is not None:
        return sp - stated_line
    order, step = _from_the_top(log, len(sp))
    rt = values.get("rt")
    rt = np.broadcast_to(np.nan if rt is None else rt, sp.shape)
    is_logged = np.isfinite(sp) & (np.isfinite(rt) | np.isnan(rt).all())
    if not is_logged.any():
        return None

    by_gamma = _shaliness_by_gamma(values, len(sp))
    is_conductive = is_logged & ~(rt > _MOST_RESISTIVE_SHALE)

    def deflection_by(is_shale: Array) -> Array:
        guess = np.where(is_shale, 1, _UNLIKELY_SHALE)
        shaliness = np.where(np.isnan(by_gamma), guess, by_gamma) * is_logged
        return baselines.sp_deflection(sp[order], shaliness[order], step)[np.argsort(order)]

    # With no gamma ray, shale is the most positive conductive rock, if that keeps to one line.
    # Sands of fresh water are more positive still, but each has a level of its own.
    is_positive = _most_positive(sp, order[is_conductive[order]], step)
    deflection = deflection_by(is_positive)
    on_line = np.sum(abs(deflection[is_positive]) < _ON_THE_LINE)
    if on_line < _MOSTLY * is_positive.sum():
        deflection = deflection_by(is_conductive)
    line = span((sp - deflection)[is_logged])
    values.account.append(f"Shale line of {curve.name}: {line} mV, assumed (--sp-shale)")
    return deflection


def _shaliness_by_gamma(values: Values, count: int) -> Array:
    """NaN where the gamma ray does not tell."""
    gamma = values.get("gr")
    lines = None if gamma is None else gamma_lines(values, gamma)
    if gamma is None or not lines or not lines.tells_rocks or lines.clay <= lines.sand:
        return np.full(count, np.nan)
    return np.interp(gamma, [lines.sand, lines.clay], [_UNLIKELY_SHALE, 1])


def _most_positive(sp: Array, rows: Array, step: float) -> Array:
    """Which of `rows`, which run from the top down, are about the most positive of those near."""
    found = np.zeros(len(sp), bool)
    if len(rows):
        size = min(window(_SHALES_WITHIN, step), len(rows))
        positive = scipy.ndimage.percentile_filter(sp[rows], _MOST_POSITIVE, size)
        found[rows] = sp[rows] > positive - _SHALES_DIFFER
    return found
