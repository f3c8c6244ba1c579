"""Gathering what an inversion needs from a log and its companions."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from chartgen.errors import ChartgenError
from chartgen.forward.thick_bed import require_room
from chartgen.logs.found import Found
from chartgen.logs.hole import hole_diameter
from chartgen.logs.log import Log, unique_names
from chartgen.logs.mud import Mud, mud_resistivity
from chartgen.logs.read import read_log
from chartgen.logs.temperature import Heat
from chartgen.model.tool import Tool, body
from chartgen.support import files, units
from chartgen.support.arrays import Array, require_nested, span
from chartgen.support.intervals import SAME_DEPTH
from chartgen.wells import unusable
from chartgen.wells.channels import Channel, choose_channels, named_channel, other_tools_account
from chartgen.wells.settings import Settings


class HeldOut(NamedTuple):
    """A curve that no fit reads."""

    channel: Channel
    readings: Array


@dataclass(frozen=True)
class Survey:
    """An electric survey in metres and ohm·m, with NaN for every gap."""

    log: Log
    channels: list[Channel]
    readings: Array
    """[depth, channel]."""
    hole: Array
    rm: Array
    is_closed: Array
    """Where the hole is cased or dry."""
    account: list[str]
    """What was used and what was left out, in words."""
    held_out: HeldOut | None = None

    @property
    def sondes(self) -> list[Tool]:
        return [channel.sonde for channel in self.channels]

    @property
    def tools(self) -> list[Tool]:
        """With that of the curve that is held out."""
        return self.sondes + ([self.held_out.channel.sonde] if self.held_out else [])


def gather(path: files.PathLike, settings: Settings, known: tuple[Tool, ...] = ()) -> Survey:
    """Read a survey. If any sondes are `known`, curves of other sondes are left out."""
    whole = read_log(path, settings.sheet)
    rows = _rows_between(whole, settings.top, settings.bottom)
    for companion in settings.with_logs:
        whole = _merged(whole, read_log(companion), rows)
    log, excluded = unusable.without_excluded(whole, settings)
    channels, reasons = choose_channels(log, rows, settings, known)
    held = None
    if settings.hold_out:
        held = named_channel(log, channels, settings.hold_out, "--hold-out")
        if len(channels) == 1:
            raise ChartgenError(f"--hold-out {settings.hold_out} leaves no curve to fit")
    hole = hole_diameter(log, settings.hole)
    mud, not_mud = find_mud(log, settings, channels)
    for found, option, meaning in ((hole, "--hole", "hole size"), (mud, "--rm", "mud resistivity")):
        if np.isnan(found.values[rows]).all():
            raise ChartgenError(f"{path} has no {meaning} here ({found.origin}); give {option}")

    closed = unusable.closed_hole(log, channels, mud.values, settings.casing)
    readings = np.column_stack([channel.readings() for channel in channels])
    readings[closed.readings] = np.nan
    if np.isnan(readings[rows]).all():
        raise ChartgenError(
            f"{path} has no open hole here. {'. '.join(closed.account)}. If it was logged before "
            "it was cased, give --casing none, or the shoe as it was then: --casing DEPTH"
        )

    account = [*log.remarks, *(channel.account() for channel in channels)]
    for channel, values in zip(channels, readings.T, strict=True):
        stuck = unusable.frozen_ends(values)
        values[stuck] = np.nan
        if count := stuck[rows].sum():
            account.append(f"Frozen at an end of {channel.curve.name}: {count} depths left out")
    fitted = [channel for channel in channels if channel is not held]
    account += other_tools_account(fitted)
    account += [hole_account(hole, rows), mud_account(mud, rows), *closed.account, *excluded]
    if not log.curves[0].unit and not log.item("STRT"):
        account.append(f"Depth: {log.curves[0].name} has no unit and is taken as metres")
    used = [curve.name for curve in hole.curves + mud.curves]
    if unused := [
        f"{name} ({why})" for name, why in (reasons | not_mud).items() if name not in used
    ]:
        account.append(f"Left out: {', '.join(unused)}")
    is_fitted = np.array([channel is not held for channel in channels])
    return Survey(
        log=whole.rows(rows),
        channels=fitted,
        readings=readings[rows][:, is_fitted],
        hole=hole.values[rows],
        rm=mud.values[rows],
        is_closed=closed.depths[rows],
        account=account,
        held_out=HeldOut(held, readings[rows, is_fitted.argmin()]) if held else None,
    )


def find_mud(log: Log, settings: Settings, channels: list[Channel]) -> Mud:
    heat = Heat(settings.temperature, settings.gradient)
    return mud_resistivity(log, settings.rm, heat, [channel.curve for channel in channels])


def hole_account(hole: Found, rows: Array | slice = slice(None)) -> str:
    return f"Hole: {span(1000 * hole.values[rows])} mm ({hole.origin})"


def mud_account(mud: Found, rows: Array | slice = slice(None)) -> str:
    return f"Mud: {span(mud.values[rows])} ohm·m ({mud.origin})"


def around_mandrel(survey: Survey, mandrel: float) -> Survey:
    """Refuse a tool wider than the hole. A narrower caliper reading here and there is a gap."""
    require_nested("--mandrel", mandrel, "the hole", np.nanmedian(survey.hole))
    require_room(survey.tools, np.nanmedian(survey.hole))
    widest = max(mandrel, *map(body, survey.tools))
    return replace(survey, hole=np.where(survey.hole < widest * (1 - 1e-9), np.nan, survey.hole))


def _rows_between(log: Log, top: float | None, bottom: float | None) -> Array:
    depth = log.depth
    low, high = -np.inf if top is None else top, np.inf if bottom is None else bottom
    rows = (depth >= low - SAME_DEPTH) & (depth <= high + SAME_DEPTH)
    if not rows.any():
        hint = "; a bare depth is in metres, so add ft for feet" * (log.depth_unit == units.FOOT)
        raise ChartgenError(
            f"--top and --bottom leave nothing of {log.source}, which runs from "
            f"{depth.min():g} to {depth.max():g} m{hint}"
        )
    return rows


def _merged(log: Log, other: Log, rows: Array) -> Log:
    """`log` with the curves of `other` at its own depths, and the parameters that it lacks."""
    if other.depth.max() < log.depth[rows].min() or other.depth.min() > log.depth[rows].max():
        raise ChartgenError(f"--with {other.source} has no depths in common with {log.source}")
    extra = [curve for curve in other.curves[1:] if not curve.is_text]
    names = unique_names([curve.name for curve in extra], tuple(c.name for c in log.curves))
    added = [
        replace(
            curve, name=name, values=other.resampled(curve, log.depth), heading="", digits=7, line=0
        )
        for name, curve in zip(names, extra, strict=True)
    ]
    lacking = [
        item._replace(line=0)
        for item in other.parameters
        if item.value and not log.item(item.name.upper())
    ]
    return replace(log, curves=log.curves + added, parameters=log.parameters + lacking)
