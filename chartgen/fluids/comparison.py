"""Comparing what two methods give."""

from typing import NamedTuple

import numpy as np

from chartgen.logs.log import Log
from chartgen.support.arrays import Array, running_median, window

_MOST_APART = 3.0
_STEADY_OVER = 3.0
"""In metres. Two logs see the edge of a bed differently, and that is no disagreement."""


class Disagreement(NamedTuple):
    where: Array
    words: str
    """Like `4.2 times higher at 80 depths from 300 to 320 m`."""


def disagreement(own: Array, other: Array, log: Log | None) -> Disagreement | None:
    """Where `other` is over three times above or below `own`. Both have one shape."""
    with np.errstate(all="ignore"):
        apart = np.log(other / own).ravel()
    known = np.flatnonzero(np.isfinite(apart))
    if log and len(known) > 1:
        known = known[np.argsort(log.depth[known], kind="stable")]
        step = float(np.median(np.diff(log.depth[known]))) or _STEADY_OVER
        apart[known] = running_median(apart[known], window(_STEADY_OVER, step))
    where = np.isfinite(apart) & (abs(apart) > np.log(_MOST_APART))
    if not where.any():
        return None
    sides = {"higher": apart[where & (apart > 0)], "lower": -apart[where & (apart < 0)]}
    factors = [
        f"{np.exp(np.median(ln)):,.1f} times {side}" for side, ln in sides.items() if len(ln)
    ]
    return Disagreement(where.reshape(np.shape(own)), " or ".join(factors) + place(where, log))


def place(where: Array, log: Log | None) -> str:
    """To follow a statement, with its leading space. One bed needs none."""
    if log:
        depths = log.depth[where]
        return f" at {where.sum()} depths from {log.lengths.depths(depths.min(), depths.max())}"
    return f" in {where.sum()} of {where.size} beds" if where.size > 1 else ""
