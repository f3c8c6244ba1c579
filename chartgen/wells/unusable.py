"""Readings that must not steer a fit: in closed hole, or excluded by the user."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from chartgen.errors import ChartgenError, blaming, warn
from chartgen.logs.casing import closed_stretches
from chartgen.logs.log import Log
from chartgen.model.tool import conductivity_error, extent
from chartgen.support.arrays import Array
from chartgen.support.intervals import SAME_DEPTH, within
from chartgen.wells.channels import Channel, curve_verdicts
from chartgen.wells.settings import Settings


class ClosedHole(NamedTuple):
    depths: Array
    """Where no sonde is in open hole."""
    readings: Array
    """[depth, channel]: where some of the sonde is not."""
    account: list[str]


def closed_hole(
    log: Log, channels: Sequence[Channel], rm: Array, casing: float | str | None
) -> ClosedHole:
    galvanic = [channel for channel in channels if not conductivity_error(channel.sonde)]
    raw = np.array([c.recorded() for c in galvanic]).T
    stretches = closed_stretches(log, [c.sonde for c in galvanic], raw, rm, casing)

    depth = log.depth[:, None]
    tops = depth + [extent(channel.sonde)[0] for channel in channels]
    readings = np.zeros(tops.shape, bool)
    account = []
    for top, bottom, why in stretches:
        affected = (depth >= top) & (tops <= bottom + SAME_DEPTH)
        readings |= affected
        if affected.any():
            account.append(f"Not open hole down to {log.lengths.depth(bottom)} ({why})")
    return ClosedHole(readings.sum(axis=1) == len(channels), readings, account)


class Excluded(NamedTuple):
    log: Log
    account: list[str]
    rows: dict[str, Array]
    """For each curve, where it had readings that are now gaps."""


def without_excluded(log: Log, settings: Settings) -> Excluded:
    """The log with gaps at `TOP:BOTTOM` in every sonde, or at `NAME=TOP:BOTTOM` in one curve."""
    curves = {curve.name: curve for curve in log.curves}
    sondes = [name for name, (sonde, _) in curve_verdicts(log, settings).items() if sonde]
    account = []
    lost: dict[str, Array] = {}
    for text in settings.exclude:
        with blaming(f"--exclude {text}"):
            name, rows = _interval(log, str(text))
            curve = log.curve(name) if name else None
            if curve and (curve is log.curves[0] or curve.is_text):
                raise ChartgenError(f"{curve.name} is no curve of readings")
        for name in [curve.name] if curve else sondes:
            lost[name] = lost.get(name, False) | rows & np.isfinite(curves[name].numbers())
            curves[name] = replace(curves[name], values=np.where(rows, np.nan, curves[name].values))
        account.append(f"Excluded: {rows.sum()} depths ({text})")
    return Excluded(replace(log, curves=list(curves.values())), account, lost)


def _interval(log: Log, text: str) -> tuple[str, Array]:
    name, _, depths = text.rpartition("=")
    rows = within(log.depth, depths)
    if not rows.any():
        hint = "; a bare depth is in metres, so add ft for feet" * log.is_imperial
        warn(f"--exclude {text} holds no depth of {log.source}{hint}")
    return name.strip(), rows
