"""Readings that were spoilt in recording or in digitising, and what is left of them."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from chartgen.logs.log import Curve, Log
from chartgen.logs.spoilage import backup_scales, clips, runaways, straight_lines
from chartgen.logs.spoilage.texture import runs
from chartgen.model.sonde import Sonde
from chartgen.support.arrays import Array
from chartgen.wells.channels import Channel

_NEAR_THE_CLIP = 0.05
"""A frozen end within this share of a clip's level is clipped too."""
_BRIDGED = "a straight line"


class Spoilt(NamedTuple):
    """One stretch of one curve."""

    curve: str
    kind: str
    """One of "clipped", "rescaled", "bridged", "stuck" and "off scale"."""
    top: float
    bottom: float
    """In metres."""
    what: str
    """Follows "it is"."""
    outcome: str
    """Follows that and its depths."""


class _Fault(NamedTuple):
    """All the stretches of one curve that are spoilt in one way."""

    curve: str
    kind: str
    rows: Array
    what: str
    """Follows "it is"."""
    outcome: str
    is_lost: bool = True
    """Whether the fit has less than a reading there. A restored one is not lost."""


@dataclass
class Salvage:
    """What is left of a log's readings, and why. Rows are the log's own."""

    log: Log
    readings: Array
    """[depth, channel]: restored where that is sure, and NaN where left out."""
    clipped: Array
    """[depth, channel]: 1 where the truth is at least the reading, −1 where at most, and else 0."""
    indicators: dict[str, Curve]
    """With their bridges left out, and any SP that is off scale."""
    _faults: list[_Fault] = field(default_factory=list)

    def stretches(self, shown: Array) -> list[Spoilt]:
        """Those that reach into the rows `shown`, from the top down."""
        order = np.argsort(self.log.depth, kind="stable")
        depth, found = self.log.depth[order], []
        for curve, kind, rows, what, outcome, _ in self._faults:
            for first, end in runs(rows[order]):
                if shown[order[first:end]].any():
                    top, bottom = float(depth[first]), float(depth[end - 1])
                    found.append(Spoilt(curve, kind, top, bottom, what, outcome))
        return sorted(found, key=lambda one: one.top)

    def losses(self, shown: Array) -> list[tuple[str, str]]:
        """Each curve that is not used as a reading everywhere, and why."""
        return [
            (curve, f"{what} {self.log.stretches(rows & shown)}, {outcome}")
            for curve, _, rows, what, outcome, is_lost in self._faults
            if is_lost and (rows & shown).any()
        ]


def salvage(
    log: Log, channels: Sequence[Channel], readings: Array, indicators: dict[str, Curve]
) -> Salvage:
    """From the curves alone. `readings` are [depth, channel], in ohm·m."""
    order = np.argsort(log.depth, kind="stable")
    back = np.argsort(order)
    search = _Search(log.depth[order], channels, readings[order])
    search.restore_back_ups()
    search.bound_squeezed()
    search.bound_clips()
    search.drop_stuck()
    search.drop_bridges(order)
    kept = search.without_bridges(indicators, order)
    if "sp" in kept:
        kept["sp"] = search.without_runaways(kept["sp"], order)
    faults = [fault._replace(rows=fault.rows[back]) for fault in search.faults]
    return Salvage(log, search.readings[back], search.clipped[back], kept, faults)


class _Search:
    """Rows run from the top down. Each step looks only at the readings that are still whole."""

    def __init__(self, depth: Array, channels: Sequence[Channel], readings: Array) -> None:
        self.depth, self.channels = depth, channels
        self.readings = readings.copy()
        self.clipped = np.zeros(readings.shape, int)
        self.faults: list[_Fault] = []
        self.is_frozen = np.column_stack([straight_lines.frozen_ends(one) for one in readings.T])
        steps = np.diff(np.unique(depth))
        self.step = float(np.median(steps)) if len(steps) else np.inf

    @property
    def whole(self) -> Array:
        return np.where(self.is_frozen | (self.clipped != 0), np.nan, self.readings)

    def _bound(self, n: int, kind: str, rows: Array, what: str, side: int = 1) -> None:
        self.clipped[rows, n] = side
        outcome = f"and is taken only as a {'floor' if side > 0 else 'ceiling'}"
        self.faults.append(_Fault(self.channels[n].curve.name, kind, rows, what, outcome))

    def _drop(self, n: int, kind: str, rows: Array, what: str) -> None:
        self.readings[rows, n] = np.nan
        name = self.channels[n].curve.name
        self.faults.append(_Fault(name, kind, rows, what, "and is left out"))

    def restore_back_ups(self) -> None:
        curves = self.whole.T
        found = [backup_scales.rescaled(values, self.step) for values in curves]
        if known := {one.way for one in found if one and one.is_restored.any()}:
            found = [backup_scales.rescaled(values, self.step, known) for values in curves]
        for n, one in enumerate(found):
            if one is None:
                continue
            moved = one.is_restored | one.is_floor
            self.readings[moved, n] = one.values[moved]
            factor, width = one.way
            how = f"raised by {width:g} ohm·m" if width else f"multiplied by {factor:g}"
            name, what = self.channels[n].curve.name, "on a back-up scale"
            outcome = f"and is {how} for each change of scale"
            self.faults.append(_Fault(name, "rescaled", one.is_restored, what, outcome, False))
            self._bound(n, "rescaled", one.is_floor, "on a back-up scale that is not known")

    def bound_squeezed(self) -> None:
        """One curve can slow at one level by chance, but two that share a track do not."""
        knees = [backup_scales.squeezed_above(values) for values in self.whole.T]
        for n, knee in enumerate(knees):
            if knee and knees.count(knee) > 1:
                what = f"squeezed above {knee:.4g} ohm·m, as by a misread back-up scale,"
                self._bound(n, "rescaled", self.whole[:, n] >= knee, what)

    def bound_clips(self) -> None:
        tools = [channel.sonde for channel in self.channels]
        spacings = [tool.spacing / self.step if isinstance(tool, Sonde) else 0 for tool in tools]
        for n, sides in enumerate(clips.clipped(self.whole, spacings).T):
            for side in np.unique(sides[sides != 0]):
                level = np.median(self.readings[sides == side, n])
                is_near = abs(self.readings[:, n] / level - 1) < _NEAR_THE_CLIP
                rows = (sides == side) | (self.is_frozen[:, n] & is_near)
                self.is_frozen[rows, n] = False
                self._bound(n, "clipped", rows, f"clipped at {level:.4g} ohm·m", side)

    def drop_stuck(self) -> None:
        for n, rows in enumerate(straight_lines.stuck(self.whole, self.depth).T):
            self._drop(n, "stuck", self.is_frozen[:, n], "frozen at an end of its run")
            self._drop(n, "stuck", rows, "stuck at one value")

    def drop_bridges(self, order: Array) -> None:
        """A line is straight in the unit of the file, which may be a conductivity."""
        for n, values in enumerate(self.whole.T):
            recorded = np.where(np.isnan(values), np.nan, self.channels[n].curve.values[order])
            self._drop(n, "bridged", straight_lines.bridged(recorded, self.step), _BRIDGED)

    def without_bridges(self, indicators: dict[str, Curve], order: Array) -> dict[str, Curve]:
        """A true SP is straight in shale and tight rock, so it goes only where others are lost."""
        is_lost = np.isfinite(self.readings).sum(axis=1) == 0
        kept = dict(indicators)
        for kind in (kind for kind in ("gamma", "sp") if kind in indicators):
            curve = indicators[kind]
            rows = straight_lines.bridged(curve.numbers()[order], self.step, is_signed=True)
            for first, end in runs(rows) if kind == "sp" else ():
                rows[first:end] = is_lost[first:end].mean() > 1 / 2
            is_lost |= rows
            if rows.any():
                values = np.where(rows[np.argsort(order)], np.nan, curve.values)
                kept[kind] = replace(curve, values=values)
                self.faults.append(_Fault(curve.name, "bridged", rows, _BRIDGED, "and is left out"))
        return kept

    def without_runaways(self, sp: Curve, order: Array) -> Curve:
        rows = runaways.off_scale(sp.millivolts()[order], self.step)
        if not rows.any():
            return sp
        self.faults.append(_Fault(sp.name, "off scale", rows, "off scale", "and is left out"))
        return replace(sp, values=np.where(rows[np.argsort(order)], np.nan, sp.values))
