"""What a survey reports of a well: the base of each class of water, and its net sand."""

import numpy as np

from chartgen.errors import warn
from chartgen.fluids.salinity.results import Base, Salinity, SalinityFlag
from chartgen.logs.log import Log
from chartgen.physics.rocks.salinity import CLASS_LIMITS, CLASSES
from chartgen.support.arrays import Array, running_median

REPORTED = CLASSES[:3]
NO_SANDS = "no sands"
_TOO_SALTY = "sands beyond saturation"
_NO_SALINITY = "sands with no salinity"
UNKNOWN = (_TOO_SALTY, _NO_SALINITY)
"""Where a base is, if the log has sands and none of them has a number."""
_THINNEST = 1.0
"""In metres. Thinner streaks, such as the edges of a sand, do not move a base."""
_LONGEST_STEP = 2.0
"""Times the usual step. Beyond it, there is a gap in the log."""


def _cells(depth: Array) -> tuple[Array, Array]:
    """The top and the bottom of what each ascending depth stands for."""
    steps = np.diff(depth)
    usual = float(np.median(steps)) if len(steps) else 0.0
    half = np.hstack([usual, steps.clip(max=_LONGEST_STEP * usual), usual]) / 2
    return depth - half[:-1], depth + half[1:]


def net_sand(found: Salinity) -> dict[str, float]:
    order = np.argsort(found.depth, kind="stable")
    tops, bottoms = _cells(found.depth[order])
    classes = found.water_class[order]
    return {name: float((bottoms - tops)[classes == name].sum()) for name in CLASSES}


def _away_from_edges(rows: Array, margin: int) -> Array:
    """The rows of the sands, with each near an edge replaced by one further in.

    An edge may have the Rt of the shale beside it.
    """
    moved = []
    for sand in np.split(rows, np.flatnonzero(np.diff(rows) > 1) + 1):
        inset = min(margin, (len(sand) - 1) // 2)
        moved.append(sand.clip(sand[0] + inset, sand[-1] - inset))
    return np.concatenate(moved)


def _why_no_base(flags: Array) -> str:
    of_sands = flags[flags & SalinityFlag.NO_SOLUTION.value > 0]
    if not len(of_sands):
        return NO_SANDS
    return _TOO_SALTY if (of_sands & SalinityFlag.BEYOND_SATURATION.value).all() else _NO_SALINITY


def bases(found: Salinity, log: Log) -> dict[str, Base]:
    order = np.argsort(found.depth, kind="stable")
    tops, bottoms = _cells(found.depth[order])
    sand = np.isfinite(found.tds[order])
    if not sand.any():
        return dict.fromkeys(REPORTED, Base(None, None, None, _why_no_base(found.flags)))
    usual = np.median(bottoms - tops)
    streak = int(_THINNEST / usual) if usual else 0
    tops, bottoms = tops[sand], bottoms[sand]
    rows = order[_away_from_edges(np.flatnonzero(sand), streak)]
    tds, low, high = (
        running_median(values[rows], 2 * streak + 1)
        for values in (found.tds, found.tds_low, found.tds_high)
    )

    def base(limit: float) -> Base:
        likely, surely, possibly = (np.flatnonzero(v < limit) for v in (tds, high, low))
        shallowest = float(bottoms[surely[-1]]) if len(surely) else None
        # Across a shale, the base may lie anywhere down to the next sand.
        following = possibly[-1] + 1 if len(possibly) else 0
        deepest = float(tops[following]) if following < len(tops) else None
        if not len(likely):
            return Base(None, shallowest, deepest, "above the sands")
        if likely[-1] == len(tops) - 1:
            return Base(None, shallowest, deepest, "below the sands")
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
    return {name: base(limit) for name, limit in zip(REPORTED, limits, strict=True)}


def base_lines(
    found: dict[str, Base], net: dict[str, float], unit: str, metres: float
) -> list[str]:
    def spelt(depth: float | None, otherwise: str) -> str:
        return otherwise if depth is None else f"{depth / metres:.1f} {unit}"

    lines = []
    for name, base in found.items():
        ends = spelt(base.shallowest, "above the sands"), spelt(base.deepest, "below the sands")
        within = "" if base.where in (NO_SANDS, *UNKNOWN) else f" (from {ends[0]} to {ends[1]})"
        lines.append(f"Base of {name} water: {spelt(base.depth, base.where)}{within}")
    thicknesses = [f"{name} {spelt(thickness, '')}" for name, thickness in net.items() if thickness]
    has_sands = any(base.where in UNKNOWN for base in found.values())
    none = "none that has a salinity" if has_sands else "none"
    return [*lines, f"Net sand: {', '.join(thicknesses) or none}"]
