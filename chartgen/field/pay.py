"""Net pay: the permeable rock whose water saturation is under a cutoff."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from chartgen.field.means import mean, mean_saturation
from chartgen.field.profile import Profile
from chartgen.field.zone import PayInterval
from chartgen.field.zoning import Span
from chartgen.logs import write
from chartgen.logs.log import Log
from chartgen.support.arrays import Array
from chartgen.support.intervals import SAME_DEPTH
from chartgen.support.units import METRES_PER


class Pay(NamedTuple):
    """Thicknesses in metres."""

    likely: float | None = None
    low: float | None = None
    high: float | None = None
    intervals: tuple[PayInterval, ...] = ()


def is_pay(profile: Profile) -> Array:
    return profile.is_net & (profile.sw.value < profile.cutoff)


def pay_of(profile: Profile, zone: Span) -> Pay:
    """The least takes every Sw at the top of its interval, and the most at the bottom.

    Net rock with no Sw may be pay, and so may any rock that no SP or gamma ray tells. The
    boundaries' errors, which are independent, come on top.
    """
    thickness = profile.thickness(zone)
    is_judged = (thickness > 0) & np.isfinite(profile.cutoff + profile.rt.value)
    is_net = is_judged & profile.is_net
    if not is_judged.any() or (is_net.any() and np.isnan(profile.sw.value[is_net]).all()):
        return Pay()

    sw = profile.sw
    wettest, driest = np.fmax(sw.value, sw.high), np.fmin(sw.value, sw.low)
    surely = is_net & profile.is_surely_net & ~profile.is_guessed & (wettest < profile.cutoff)
    possibly = is_judged & (is_net | profile.is_guessed) & ~(driest >= profile.cutoff)

    def of_boundaries(rows: Array) -> float:
        return profile.boundary_error * float(np.sqrt(2 * len(_runs(rows))))

    return Pay(
        likely=float(thickness[is_pay(profile)].sum()),
        low=max(float(thickness[surely].sum()) - of_boundaries(surely), 0.0),
        high=min(
            float(thickness[possibly].sum()) + of_boundaries(possibly),
            float(thickness[is_judged].sum()),
        ),
        intervals=_intervals(profile, zone),
    )


def _runs(rows: Array) -> Array:
    """[run, 2]: the first row of each, and the one after its last."""
    return np.flatnonzero(np.diff(np.hstack([0, rows, 0]))).reshape(-1, 2)


def _intervals(profile: Profile, zone: Span) -> tuple[PayInterval, ...]:
    tops, bottoms = profile.cells(zone)
    rows = np.flatnonzero(is_pay(profile) & (bottoms > tops))
    breaks = np.flatnonzero(tops[rows[1:]] > bottoms[rows[:-1]] + SAME_DEPTH) + 1
    found = []
    for own in np.split(rows, breaks) if len(rows) else ():
        thickness = np.zeros(len(tops))
        thickness[own] = (bottoms - tops)[own]
        top, bottom = float(tops[own[0]]), float(bottoms[own[-1]])
        rt, sw = mean(profile.rt, thickness), mean_saturation(profile, thickness)
        found.append(PayInterval(top, bottom, rt.value, *sw, profile.verdict_over(thickness)))
    return tuple(found)


def write_pay(path: Path, well: str, log: Log, pay: Sequence[tuple[str, PayInterval]]) -> None:
    """One row for each interval of pay and its zone, in the log's own unit."""
    unit = log.lengths.of_depth
    lengths = [f"{name} ({unit})" for name in ("top", "bottom", "thickness")]
    headings = ["well", "zone", *lengths, "rt (ohm.m)", "sw", "sw_low", "sw_high", "verdict"]

    def row(zone: str, one: PayInterval) -> list[object]:
        depths = one.top, one.bottom, one.bottom - one.top
        values = one.rt, one.sw, one.sw_low, one.sw_high
        return [
            write.as_text(well),
            write.as_text(zone),
            *(round(depth / METRES_PER[unit], 2) for depth in depths),
            *(None if value is None else float(f"{value:.4g}") for value in values),
            one.verdict,
        ]

    write.write_csv(path, headings, [row(*named) for named in pay])
