"""What a survey reports of a well: the base of each class of water, and its net sand."""

from dataclasses import replace

import numpy as np

from chartgen.errors import warn
from chartgen.fluids.edges import away_from_edges
from chartgen.fluids.salinity.results import Base, Layer, Salinity, SalinityFlag
from chartgen.logs.log import Log
from chartgen.physics.rocks.salinity import CLASS_LIMITS, CLASSES
from chartgen.support.arrays import Array, running_median
from chartgen.support.intervals import SAME_DEPTH

REPORTED = CLASSES[:3]
ABOVE, BELOW, NO_SANDS = "above the sands", "below the sands", "no sands"
_TOO_SALTY = "sands beyond saturation"
_NO_SALINITY = "sands with no salinity"
UNKNOWN = (_TOO_SALTY, _NO_SALINITY)
"""Where a base is, if the log has sands and none of them has a number."""
_THINNEST = 1.0
"""In metres. Thinner streaks, such as the edges of a sand, do not move a base."""
_CLEARLY_SALINE = 1100.0
"""In mg/L. Water just over the limit of fresh is no other body of water."""
_HIGHEST_CT = 0.75
"""Of natural waters."""
_LONGEST_STEP = 2.0
"""Times the usual step. Beyond it, there is a gap in the log."""


def cells(depth: Array) -> tuple[Array, Array]:
    """The top and the bottom of what each ascending depth stands for."""
    steps = np.diff(depth)
    usual = float(np.median(steps)) if len(steps) else 0.0
    half = np.hstack([usual, steps.clip(max=_LONGEST_STEP * usual), usual]) / 2
    return depth - half[:-1], depth + half[1:]


def net_sand(found: Salinity) -> dict[str, float]:
    order = np.argsort(found.depth, kind="stable")
    tops, bottoms = cells(found.depth[order])
    classes = found.water_class[order]
    return {name: float((bottoms - tops)[classes == name].sum()) for name in CLASSES}


def _why_no_base(flags: Array) -> str:
    of_sands = flags[flags & SalinityFlag.NO_SOLUTION.value > 0]
    if not len(of_sands):
        return NO_SANDS
    return _TOO_SALTY if (of_sands & SalinityFlag.BEYOND_SATURATION.value).all() else _NO_SALINITY


def bases(found: Salinity, log: Log) -> dict[str, Base]:
    order = np.argsort(found.depth, kind="stable")
    tops, bottoms = cells(found.depth[order])
    sand = np.isfinite(found.tds[order])
    if not sand.any():
        return dict.fromkeys(REPORTED, Base(None, None, None, _why_no_base(found.flags)))
    usual = np.median(bottoms - tops)
    streak = int(_THINNEST / usual) if usual else 0
    tops, bottoms = tops[sand], bottoms[sand]
    rows = order[away_from_edges(np.flatnonzero(sand), streak)]  # an edge may have a shale's Rt
    tds, low, high = (
        running_median(values[rows], 2 * streak + 1)
        for values in (found.tds, found.tds_low, found.tds_high)
    )

    def base(limit: float) -> Base:
        likely, surely, possibly = (np.flatnonzero(v < limit) for v in (tds, high, low))
        sampled = _sampled_under(limit, found, log, (tops + bottoms) / 2)
        surely = np.union1d(surely, np.intersect1d(likely, sampled))
        shallowest = float(bottoms[surely[-1]]) if len(surely) else None
        # Across a shale, the base may lie anywhere down to the next sand.
        following = possibly[-1] + 1 if len(possibly) else 0
        deepest = float(tops[following]) if following < len(tops) else None
        if not len(likely):
            return Base(None, shallowest, deepest, ABOVE)
        if likely[-1] == len(tops) - 1:
            return Base(None, shallowest, deepest, BELOW)
        return Base(float(bottoms[likely[-1]]), shallowest, deepest, "found")

    limits = np.array(CLASS_LIMITS[: len(REPORTED)])
    saltiest_above = np.maximum.accumulate(low)
    classes_fresher = np.searchsorted(limits, saltiest_above) - np.searchsorted(limits, high)
    if (beneath := classes_fresher > 1).any():
        warn(
            f"{log.source}: much fresher water lies beneath saline water, at "
            f"{log.lengths.depth(tops[beneath][0], '.0f')}. "
            "If that is oil, gas or tight rock, the bases are too deep: leave it out with --shale"
        )
    each = {name: base(limit) for name, limit in zip(REPORTED, limits, strict=True)}
    fresh = replace(each[CLASSES[0]], beneath=_saline_above(tops, bottoms, tds))
    return each | {CLASSES[0]: fresh}


def _sampled_under(limit: float, found: Salinity, log: Log, depth: Array) -> Array:
    """The rows opposite this well's samples that measure under a limit."""
    is_under = np.zeros(len(depth), bool)
    for sample in found.calibration.used if found.calibration else ():
        tds = sample.tds or _HIGHEST_CT * (sample.conductance or np.inf)
        if sample.file == log.source and tds < limit:
            is_under |= (depth >= sample.top) & (depth <= sample.bottom)
    return np.flatnonzero(is_under)


def _saline_above(tops: Array, bottoms: Array, tds: Array) -> Layer | None:
    """The saltiest sand above the deepest fresh one, if it is well over the limit."""
    fresh = np.flatnonzero(tds < CLASS_LIMITS[0])
    saline = np.flatnonzero(tds[: fresh[-1] if len(fresh) else 0] >= CLASS_LIMITS[0])
    is_apart = (np.diff(saline) > 1) | (tops[saline[1:]] > bottoms[saline[:-1]] + SAME_DEPTH)
    sands = np.split(saline, np.flatnonzero(is_apart) + 1) if len(saline) else []
    layers = [
        Layer(float(tops[rows[0]]), float(bottoms[rows[-1]]), float(np.median(tds[rows])))
        for rows in sands
    ]
    saltiest = max(layers, key=lambda layer: layer.tds, default=None)
    return saltiest if saltiest and saltiest.tds > _CLEARLY_SALINE else None
