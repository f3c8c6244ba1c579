"""Where the logs contradict what the user has stated, and by how much."""

from collections.abc import Iterator, Sequence

import numpy as np

from chartgen.inversion.readings import relative_errors
from chartgen.inversion.well.intervals import bed_intervals
from chartgen.inversion.well.knowledge import Stated
from chartgen.inversion.well.model import ANISOTROPY, OF_ROCK
from chartgen.inversion.well.results import interval_of, invasion_intervals
from chartgen.inversion.well.solution import Fitted
from chartgen.model.rocks import ROCKS
from chartgen.support.arrays import Array
from chartgen.support.units import Lengths

_RULED_OUT = 0.02
"""The probability of a rock."""
_WORSE = 2.0
_NOTICEABLE = 0.05
"""The misfit must grow by that factor, and by this much."""
_SAME_BOUNDARY = 0.1
"""In metres."""


def contradictions(
    alone: Fitted, told: Fitted, beds: Sequence[Stated], lengths: Lengths, error: float
) -> Iterator[str]:
    """`alone` is the fit by the logs alone, and `told` the one that keeps to the `beds`."""
    logs, model = alone.logs, alone.solution.model
    for stated in beds:
        rows = (logs.depth >= stated.top) & (logs.depth < stated.bottom)
        if not rows.any():
            continue
        found = model.bed_at(logs.depth[rows])
        remarks = list(_of_values(alone, stated, found, lengths))
        rocks = (model.kinds[found] @ OF_ROCK).mean(axis=0)
        before, after = (_misfit(fit, rows, error) for fit in (alone, told))
        fits_worse = after > max(_WORSE * before, before + _NOTICEABLE)
        if stated.rock and rocks[ROCKS.index(stated.rock)] < _RULED_OUT:
            shown = ROCKS[rocks.argmax()]
            remarks.append(
                f"it is stated to be {stated.rock}, and they show {shown} ({rocks.max():.0%})"
            )
        where = lengths.depths(stated.top, stated.bottom)
        change = f"goes from {before:.1%} to {after:.1%}"
        if fits_worse and is_only_boundaries(stated):
            what = _disputed(alone, stated, lengths)
            yield f"The logs contradict {what}: the misfit from {where} {change}."
        elif remarks or fits_worse:
            remarks.append(f"the misfit there {change}")
            yield f"The logs contradict the bed stated from {where}: {'; '.join(remarks)}."


def is_only_boundaries(stated: Stated) -> bool:
    """Whether nothing is said of the rock between them, as when a boundary is dragged."""
    return stated == Stated(stated.top, stated.bottom)


def _disputed(alone: Fitted, stated: Stated, lengths: Lengths) -> str:
    """The ends that the logs alone do not show. If they show both, they show more between."""
    shown = np.hstack([alone.solution.model.boundaries, alone.logs.depth[[0, -1]]])
    ends = [end for end in (stated.top, stated.bottom) if abs(shown - end).min() > _SAME_BOUNDARY]
    if not ends:
        return "the removal of a boundary"
    noun = "boundary" if len(ends) == 1 else "boundaries"
    return f"the {noun} stated at {' and '.join(map(lengths.depth, ends))}"


def _of_values(alone: Fitted, stated: Stated, found: Array, lengths: Lengths) -> Iterator[str]:
    """`found` is the bed at each of the stated bed's depths."""
    model, posterior, *_ = alone.solution
    rt = np.exp(bed_intervals(model, posterior))
    rt[1, posterior.is_floor] = np.inf
    ri, di = invasion_intervals(alone)
    by_logs = {
        "Rt": (stated.rt, rt, "{:.3g} ohm·m".format),
        "Ri": (stated.ri, ri, "{:.3g} ohm·m".format),
        "di": (stated.di, di, lengths.hole),
        "λ": (stated.anisotropy, interval_of(alone, ANISOTROPY), "{:.3g}".format),
    }
    for name, (ends, intervals, spelt) in by_logs.items():
        low, high = np.median(intervals[:, found], axis=1)
        if ends and ends[1] < low and np.isinf(high):
            yield f"{name} is stated as {spelt(ends[1])}, and they give at least {spelt(low)}"
        elif ends and (ends[0] > high or ends[1] < low):
            nearest = ends[0] if ends[0] > high else ends[1]
            ratio = nearest / np.sqrt(low * high)
            yield (
                f"{name} is stated as {spelt(nearest)}, which is {ratio:.2g} times what they give "
                f"({spelt(low)} to {spelt(high)})"
            )


def _misfit(fitted: Fitted, rows: Array, error: float) -> float:
    logs = fitted.logs
    errors = relative_errors(logs.sondes, fitted.modelled[rows], logs.readings.ra[rows], error)
    return float(np.sqrt(np.nanmean(errors**2)))
