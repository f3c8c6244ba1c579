"""Gathering what an inversion needs from a log and its companions."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from chartgen.errors import ChartgenError, blaming
from chartgen.logs import recognise
from chartgen.logs.hole import hole_diameter
from chartgen.logs.log import Curve, Log, unique_names
from chartgen.logs.mud import mud_resistivity
from chartgen.logs.read import read_log
from chartgen.logs.temperature import Heat
from chartgen.model.tool import Tool, thick_bed_key
from chartgen.physics.tools import as_tool
from chartgen.support import files, units
from chartgen.support.arrays import Array, require_nested, span
from chartgen.wells.settings import Settings

MOST_SONDES = 16


class Channel(NamedTuple):
    """A curve that a known sonde recorded."""

    curve: Curve
    sonde: Tool
    origin: str


@dataclass(frozen=True)
class Survey:
    """An electric survey in metres and ohm·m, with NaN for every gap."""

    log: Log
    channels: list[Channel]
    readings: Array
    """[depth, channel]."""
    hole: Array
    rm: Array
    account: list[str]
    """What was used and what was left out, in words."""

    @property
    def sondes(self) -> list[Tool]:
        return [channel.sonde for channel in self.channels]


def gather(path: files.PathLike, settings: Settings, known: tuple[Tool, ...] = ()) -> Survey:
    """Read a survey. If any sondes are `known`, curves of other sondes are left out."""
    log = _cropped(read_log(path), settings.top, settings.bottom)
    for companion in settings.with_logs:
        log = _merged(log, read_log(companion))
    channels, reasons = _channels(log, settings, known)
    hole = hole_diameter(log, settings.hole)
    mud = mud_resistivity(log, settings.rm, Heat(settings.temperature, settings.gradient))
    for found, option, meaning in ((hole, "--hole", "hole size"), (mud, "--rm", "mud resistivity")):
        if np.isnan(found.values).all():
            raise ChartgenError(f"{path} has no {meaning} here ({found.origin}); give {option}")

    account = [f"Sonde {c.curve.name}: {c.sonde} ({c.origin})" for c in channels]
    readings = np.column_stack(
        [c.curve.positives() * (recognise.ohm_metres(c.curve.unit) or 1.0) for c in channels]
    )
    for channel, values in zip(channels, readings.T, strict=True):
        if (stuck := frozen_ends(values)).any():
            values[stuck] = np.nan
            account.append(
                f"Frozen at an end of {channel.curve.name}: {stuck.sum()} depths left out"
            )
    account += [
        f"Hole: {span(1000 * hole.values)} mm ({hole.origin})",
        f"Mud: {span(mud.values)} ohm·m ({mud.origin})",
    ]
    if not log.curves[0].unit and not log.item("STRT"):
        account.append(f"Depth: {log.curves[0].name} has no unit and is taken as metres")
    used = [found.curve.name for found in (hole, mud) if found.curve]
    if unused := [f"{name} ({why})" for name, why in reasons.items() if name not in used]:
        account.append(f"Left out: {', '.join(unused)}")
    return Survey(log, channels, readings, hole.values, mud.values, account)


def around_mandrel(survey: Survey, mandrel: float) -> Survey:
    """Refuse a tool wider than the hole. A narrower caliper reading here and there is a gap."""
    require_nested("--mandrel", mandrel, "the hole", np.nanmedian(survey.hole))
    return replace(survey, hole=np.where(survey.hole < mandrel * (1 - 1e-9), np.nan, survey.hole))


def _cropped(log: Log, top: float | None, bottom: float | None) -> Log:
    depth = log.depth
    low, high = -np.inf if top is None else top, np.inf if bottom is None else bottom
    rows = (depth >= low - 1e-6) & (depth <= high + 1e-6)
    if not rows.any():
        hint = "; a bare depth is in metres, so add ft for feet" * (log.depth_unit == units.FOOT)
        raise ChartgenError(
            f"--top and --bottom leave nothing of {log.source}, which runs from "
            f"{depth.min():g} to {depth.max():g} m{hint}"
        )
    return replace(log, curves=[replace(curve, values=curve.values[rows]) for curve in log.curves])


def _merged(log: Log, other: Log) -> Log:
    """`log` with the curves of `other` at its own depths, and the parameters that it lacks."""
    if other.depth.max() < log.depth.min() or other.depth.min() > log.depth.max():
        raise ChartgenError(f"--with {other.source} has no depths in common with {log.source}")
    extra = [curve for curve in other.curves[1:] if not curve.is_text]
    names = unique_names([curve.name for curve in extra], tuple(c.name for c in log.curves))
    added = [
        replace(curve, name=name, values=other.resampled(curve, log.depth), heading="", digits=7)
        for name, curve in zip(names, extra, strict=True)
    ]
    lacking = [item for item in other.parameters if item.value and not log.item(item.name.upper())]
    return replace(log, curves=log.curves + added, parameters=log.parameters + lacking)


def _channels(
    log: Log, settings: Settings, known: tuple[Tool, ...]
) -> tuple[list[Channel], dict[str, str]]:
    """The curves to invert, and why each of the others is left out."""
    with blaming("--curve"):
        told = {
            log.curve(name).name: None if str(formula).lower() == "none" else as_tool(formula)
            for name, formula in settings.curves.items()
        }
    channels, reasons = [], {}
    for curve in log.curves[1:]:
        sonde, why = (
            (told[curve.name], "from --curve") if curve.name in told else recognise.sonde_of(curve)
        )
        if sonde is None:
            reasons[curve.name] = why
        elif np.isnan(curve.positives()).all():
            reasons[curve.name] = "no readings"
        elif known and thick_bed_key(sonde) not in map(thick_bed_key, known):
            reasons[curve.name] = f"{sonde} is not in --tables"
        else:
            channels.append(Channel(curve, sonde, why))
    if not channels:
        listed = ", ".join(f"{name} ({why})" for name, why in reasons.items())
        raise ChartgenError(
            f"{log.source} has no usable normal or lateral curve: {listed or 'only the depth'}. "
            "Name one with --curve, like --curve R1=A16inM"
        )
    if len(channels) > MOST_SONDES:
        raise ChartgenError(
            f"{log.source} has {len(channels)} sonde curves, past the limit of {MOST_SONDES}; "
            "leave some out with --curve NAME=none"
        )
    return channels, reasons


def frozen_ends(values: Array, shortest: int = 10) -> Array:
    """Where a curve that is otherwise lively keeps one value to an end of its run."""
    frozen, rows = np.zeros(len(values), bool), np.flatnonzero(np.isfinite(values))
    for order in (rows, rows[::-1]):
        changes = abs(np.diff(np.log(values[order])))
        run = int((changes > 0).argmax()) if len(changes) else 0
        beyond = changes[run + 1 : run + 1 + shortest]
        if run >= shortest == len(beyond) and np.median(beyond) > 0.002:
            frozen[order[: run + 1]] = True
    return frozen
