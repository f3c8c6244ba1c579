"""Finding where the hole is not open: cased in steel or plastic, or above the water.

All three begin at the top of a log. Each is known by readings that no open hole gives.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from chartgen.errors import blaming
from chartgen.logs.header import Header
from chartgen.logs.log import GREATEST_VALUE, POSITIVE_NULLS, Log
from chartgen.model.tool import Tool, shallow_first
from chartgen.support import units
from chartgen.support.arrays import Array, running_median

_SHORTEST = 2.0
_SHORTEST_PLASTIC = 5.0
_DEEPEST_DRY_START = 300.0
"""In metres. Deeper down, zeros and frozen values are gaps."""
_DEEPEST_PLASTIC_START = 300.0
"""Deeper down, such readings are tight rock."""
_UP_TO_THE_NEXT = 0.9
"""The shoe lies between two depths. To be safe, it is put near the lower."""
_FEWEST_DEPTHS = 4
_SPIKE = 5
"""A run goes on past fewer than half this many odd depths."""

_BELOW_ANY_ROCK = 0.15
_NEXT_TO_NOTHING = 0.03
"""In ohm·m."""
_WELL_UNDER_THE_MUD = 0.3
_FAR_UNDER_THE_MUD = 0.15
_OUT_OF_ORDER = 1.5
"""In rock that conducts better than the mud, no longer sonde reads this many times more."""
_LEAST_LIVE = 0.3
"""The share of the readings in steel that are above zero."""
_STEEL_STEP = 5.0
_GREAT_STEP = 20.0

_HIGH = 100.0
"""In ohm·m."""
_WELL_OVER_THE_MUD = 20.0
_PLASTIC_STEP = 8.0
_FALL = 1.1
"""From each third of a plastic casing to the next."""
_SMOOTH = 0.2
"""The most that a logarithm rises again, at nine depths in ten."""
_STUCK = 0.01
_STUCK_STEP = 3.0
_QUIET = 0.25


class Closed(NamedTuple):
    """A stretch that is not open hole, in metres."""

    top: float
    bottom: float
    why: str


class _Below(NamedTuple):
    """A log from some depth down."""

    depth: Array
    raw: Array
    """[depth, sonde] in ohm·m, the shallowest sonde first, with zeros and limits as recorded."""
    rm: Array

    @property
    def readings(self) -> np.ma.MaskedArray:
        is_gap = ~(self.raw >= 0) | np.isin(self.raw, POSITIVE_NULLS)
        return np.ma.array(np.nan_to_num(self.raw), mask=is_gap)

    def after(self, count: int) -> "_Below":
        return _Below(*(values[count:] for values in self))

    def is_long(self, count: int, metres: float) -> bool:
        return count >= _FEWEST_DEPTHS and self.depth[count - 1] - self.depth[0] >= metres


def closed_stretches(
    log: Log, sondes: Sequence[Tool], raw: Array, rm: Array, option: float | str | None
) -> list[Closed]:
    """`raw` are the readings [depth, sonde] of electrode sondes. `option` is the user's shoe."""
    if isinstance(option, str) and option.strip().lower() == "none":
        return []
    detectors: dict[str, Callable[[_Below], int]] = {"the sondes are above the water": _dry}
    if option is None:
        stretches = list(_stated(log))
        detectors |= {"the readings show steel": _steel, "the readings show plastic": _plastic}
    else:
        with blaming("--casing"):
            stretches = [Closed(-np.inf, units.signed_length(option), "from --casing")]
    if not sondes or np.isnan(rm).all():
        return stretches

    from_the_top = max((one.bottom for one in stretches if one.top == -np.inf), default=-np.inf)
    rows = np.argsort(log.depth, kind="stable")
    rows = rows[(log.depth[rows] > from_the_top) & (raw[rows] > -_HIGH).any(axis=1)]
    mud = np.where(np.isnan(rm), np.nanmedian(rm), rm)
    below = _Below(log.depth[rows], raw[rows][:, shallow_first(sondes)], mud[rows])
    while len(below.depth) >= _FEWEST_DEPTHS:
        found = ((why, count) for why, detect in detectors.items() if (count := detect(below)))
        why, count = next(found, ("", 0))
        if not count:
            break
        last, following = below.depth[[count - 1, min(count, len(below.depth) - 1)]]
        stretches.append(Closed(-np.inf, float(last + _UP_TO_THE_NEXT * (following - last)), why))
        below = below.after(count)
    return stretches


def _stated(log: Log) -> Iterator[Closed]:
    """A later run's casing covers hole that an earlier run logged open."""
    header = Header(log)
    for meaning in ("shoe", "water_level"):
        if len(header.runs) > 1 and header.run_rows:
            for run, rows in zip(header.runs, header.run_rows, strict=True):
                item, bottom = run.item(meaning), run.depth(meaning)
                if item and bottom and rows.any():
                    top = log.depth[rows].min()
                    is_first = top == log.depth.min()
                    if bottom >= top or item is not header.runs[0].item(meaning):
                        yield Closed(-np.inf if is_first else min(top, bottom), bottom, item.quoted)
        else:
            statements = header.statements(meaning)
            for _, _, item in sorted(statements, key=lambda one: (max(one.run, 1), one.rank)):
                if bottom := header.depth_of(item):
                    yield Closed(-np.inf, bottom, item.quoted)
                    break


def _leading(holds: Array) -> int:
    """How many depths from the first something holds for, spikes aside."""
    steady = running_median(holds.astype(float), _SPIKE)
    return len(holds) if steady.all() else int(steady.argmin())


def _level(readings: Array) -> float:
    return float(np.ma.median(readings)) if np.ma.count(readings) else np.nan


def _dry(log: _Below) -> int:
    """Out of the water, a sonde reads zero or sticks at the instrument's limit."""
    if log.depth[0] > _DEEPEST_DRY_START:
        return 0
    silent = _leading(np.count_nonzero(log.raw > 0, axis=1) == 0)
    if silent:
        return silent if _FEWEST_DEPTHS <= silent < len(log.depth) else 0

    first = np.median(log.raw[:_SPIKE], axis=0)
    live = np.flatnonzero(first > 0)
    if not len(live):
        return 0
    limit, curve = first[live[0]], log.raw[:, live[0]]
    count = _leading(abs(curve / limit - 1) < _STUCK)
    rest = curve[count:][curve[count:] > 0]
    if not log.is_long(count, _SHORTEST) or limit < _HIGH or len(rest) < _FEWEST_DEPTHS:
        return 0
    if limit < _STUCK_STEP * np.median(rest):
        return 0
    is_round = limit in (float(f"{limit:.2g}"), *POSITIVE_NULLS)
    is_shared = len(live) > 1 and np.ptp(first[live]) < 2 * _STUCK * limit
    is_impossible = is_shared and limit > _WELL_OVER_THE_MUD * log.rm[0]
    is_quiet = _jitter(curve[:count]) < _QUIET * _jitter(rest) and _is_step(curve, count)
    return count if is_round or is_impossible or is_quiet else 0


def _jitter(values: Array) -> float:
    return float(np.median(abs(np.diff(np.log(values[values > 0])))))


def _is_step(curve: Array, at: int) -> bool:
    """A bed's edge is gradual, and the water's is not."""
    return bool((curve[at : at + _SPIKE // 2] < curve[at - 1] / 2).any())


def _steel(log: _Below) -> int:
    """Steel shorts the sondes, and they read almost nothing."""
    readings = log.readings
    middle = np.ma.median(readings, axis=1).filled(0)
    is_tiny = middle < _BELOW_ANY_ROCK
    is_low = readings.max(axis=1).filled(0) < _WELL_UNDER_THE_MUD * log.rm
    count = _leading(is_tiny | is_low)
    if not log.is_long(count, _SHORTEST) or not (level := _level(readings[:count])) > 0:
        return 0
    if (log.raw[:count] > 0).sum() < _LEAST_LIVE * log.raw[:count].size:
        return 0  # an instrument that is off, which is a gap

    of_sonde = np.ma.median(readings[:count], axis=0).compressed()
    is_disordered = (of_sonde[1:] > _OUT_OF_ORDER * of_sonde[:-1]).any() and is_low[:count].any()
    step = _level(readings[count:]) / level
    if np.isnan(step):
        return count if is_disordered or level < _NEXT_TO_NOTHING else 0
    sees_the_mud = len(of_sonde) > 1 and of_sonde[0] > of_sonde[-1] and not is_disordered
    if step > _STEEL_STEP and (is_disordered or level < _BELOW_ANY_ROCK):
        return count
    is_far_under = level < _FAR_UNDER_THE_MUD * np.median(log.rm[:count])
    return count if step > _GREAT_STEP and is_far_under and not sees_the_mud else 0


def _plastic(log: _Below) -> int:
    """The current must run down the mud to the shoe, so readings fall steadily toward it."""
    if log.depth[0] > _DEEPEST_PLASTIC_START:
        return 0
    shallowest = log.readings[:, int(log.readings[:_SPIKE].count(axis=0).argmax())]
    curve = shallowest.filled(np.inf)  # off the scale
    open_level = _level(shallowest[-max(len(curve) // 4, 1) :])
    threshold = np.maximum(_WELL_OVER_THE_MUD * log.rm, 2 * open_level)
    count = _leading(curve > threshold)
    if not log.is_long(count, _SHORTEST_PLASTIC) or count < 3 * _FEWEST_DEPTHS:
        return 0
    # The shoe is where the fall is greatest, unless it runs smoothly into the open hole.
    falls = -np.diff(np.log(curve[: count + 1].clip(_NEXT_TO_NOTHING, GREATEST_VALUE)))
    if falls.max() > np.log(_STUCK_STEP) and falls.argmax() >= 3 * _FEWEST_DEPTHS:
        count = int(falls.argmax()) + 1

    inside = shallowest[:count]
    upper, middle, lower = map(_level, np.array_split(inside, 3))
    is_falling = middle > _FALL * lower and (upper > _FALL * middle or _is_clipped(inside))
    is_high = middle > max(_HIGH, _PLASTIC_STEP * _level(shallowest[count:]))
    if not (is_falling and is_high and count < len(curve)):
        return 0
    values = np.log(inside.compressed().clip(_NEXT_TO_NOTHING))
    regained = values - np.minimum.accumulate(values)
    return count if np.percentile(regained, 90) < _SMOOTH else 0


def _is_clipped(curve: np.ma.MaskedArray) -> bool:
    """Whether it begins at the instrument's limit."""
    start = curve[:_FEWEST_DEPTHS]
    return start.count() == 0 or (np.ptp(start) == 0 and start[0] == float(f"{start[0]:.2g}"))
