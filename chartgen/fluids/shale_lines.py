"""The gamma ray's lines and the SP's shale line: as the user states them, or from `baselines`."""

from typing import NamedTuple

import numpy as np

from chartgen.fluids.rock import Values
from chartgen.logs import baselines, recognise
from chartgen.logs.log import Log
from chartgen.logs.spoilage.runaways import off_scale
from chartgen.support.arrays import Array, filled, span

_LONE_STEP = 1.0
"""Readings with no depths are taken as this many metres apart, so that none blurs the next."""
_FEWEST_DEPTHS = 2
_LEAST_TRUST = 0.25
"""In the gamma index, for it to tell sand from shale."""


class GammaLines(NamedTuple):
    sand: float
    clay: float
    trust: float
    """From 0 to 1. Lines that are stated are trusted."""

    @property
    def tells_rocks(self) -> bool:
        return self.trust >= _LEAST_TRUST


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
        return GammaLines(sand, clay, 1.0)
    if np.isfinite(gamma).sum() < _FEWEST_DEPTHS:
        return None
    order, step = _from_the_top(values.log, gamma.size)
    downward = gamma.ravel()[order]
    clean, shale = baselines.gamma_lines(downward, step)
    if sand is None and clay is None:
        return GammaLines(clean, shale, baselines.gamma_trust(downward, clean, shale, step))
    return GammaLines(clean if sand is None else sand, shale if clay is None else clay, 1.0)


def sp_deflection(values: Values, log: Log, stated_line: float | None) -> Array | None:
    """The SP less its shale line, in mV."""
    if not (curve := recognise.find("sp", log.curves[1:])):
        return None
    sp = curve.millivolts()
    order, step = _from_the_top(log, len(sp))
    if (is_off := off_scale(sp[order], step)[np.argsort(order)]).any():
        sp[is_off] = np.nan
        values.account.append(f"{curve.name} is off scale {log.stretches(is_off)}, and is left out")
    if stated_line is not None:
        return sp - stated_line
    rt = values.get("rt")
    rt = np.broadcast_to(np.nan if rt is None else rt, sp.shape)
    rt = np.where(rt > 0, rt, np.nan) if (rt > 0).any() else np.ones(len(sp))
    is_logged = np.isfinite(sp) & np.isfinite(rt)
    if not is_logged.any():
        return None

    index, trust = _gamma_index(values, len(sp))
    ln_rt = filled(np.log(rt[order]))
    shaliness, conductive = baselines.shaliness_of(ln_rt, index[order], trust, step)
    shaliness *= is_logged[order]  # casing has an SP of its own
    deflection = baselines.sp_deflection(sp[order], shaliness, step, conductive)[np.argsort(order)]
    line = span((sp - deflection)[is_logged])
    values.account.append(f"Shale line of {curve.name}: {line} mV, assumed (--sp-shale)")
    return deflection


def is_shale_by_gamma(values: Values, count: int) -> Array:
    """Nowhere, if there is no gamma ray that tells."""
    index, trust = _gamma_index(values, count)
    return (index > 1 / 2) & (trust >= _LEAST_TRUST)


def _gamma_index(values: Values, count: int) -> tuple[Array, float]:
    """With the trust in it."""
    gamma = values.get("gr")
    if gamma is None or not (lines := gamma_lines(values, gamma)):
        return np.full(count, np.nan), 0.0
    index = baselines.index_between(gamma, lines.sand, lines.clay)
    return np.broadcast_to(index, count), lines.trust
