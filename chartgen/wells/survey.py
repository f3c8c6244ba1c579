"""Gathering what an inversion needs from a log and its companions."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from chartgen.errors import ChartgenError, warn
from chartgen.forward.thick_bed import require_room
from chartgen.logs import recognise, second_look
from chartgen.logs.formats.joining import spliced
from chartgen.logs.identity import Label
from chartgen.logs.log import Curve, Log, merged
from chartgen.logs.memory import LogLike
from chartgen.logs.porosity_logs import Reading, porosity_logs
from chartgen.logs.read import read_log
from chartgen.logs.traced import is_note
from chartgen.model.tool import Tool, body, extent
from chartgen.support import units
from chartgen.support.arrays import Array, require_nested
from chartgen.support.intervals import SAME_DEPTH
from chartgen.wells import unusable
from chartgen.wells.borehole import Assuming, find_borehole, hole_account, mud_account
from chartgen.wells.channels import (
    Channel,
    choose_channels,
    is_electric,
    named_channel,
    other_tools_account,
)
from chartgen.wells.settings import Settings
from chartgen.wells.spoilt import Spoilt, salvage

_FELT = 10.0
"""Metres beyond the electrodes, in which the rock still bears on a reading."""
INDICATORS = {"sp": "SP", "gamma": "gamma ray"}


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
    clipped: Array
    """[depth, channel]: 1 where the truth is at least the reading, −1 where at most, and else 0."""
    disbelieved: Array
    """[depth, channel]: where a reading is there, but was left out."""
    rejected: Array
    """[depth, channel]: those readings, and NaN elsewhere."""
    excluded: Array
    """[depth, channel]: where a reading is there, but the user left it out."""
    hole: Array
    rm: Array
    """These two are NaN beyond the depths that the fit reads."""
    is_closed: Array
    """Where the hole is cased or dry."""
    is_assumed: Array
    """Where the hole or the mud is not stated."""
    is_reported: Array
    """Between `top` and `bottom`."""
    indicators: dict[str, Curve]
    """Those of `INDICATORS` that it has."""
    account: list[str]
    """What was used and what was left out, in words."""
    held_out: HeldOut | None = None
    unknown: dict[str, str] = field(default_factory=dict)
    """Why "hole" or "rm" is not known, for each that is not."""
    left_out: dict[str, str] = field(default_factory=dict)
    """The curves that might have been used but are not, or not everywhere, and why."""
    porosity_logs: dict[str, Reading] = field(default_factory=dict)
    """Its density, neutron, sonic and microlog, at the depths of `log`."""
    spoilt: list[Spoilt] = field(default_factory=list)
    """The spoilt stretches that reach into the reported depths, from the top down."""

    @property
    def sondes(self) -> list[Tool]:
        return [channel.sonde for channel in self.channels]

    @property
    def names(self) -> list[str]:
        return [channel.curve.name for channel in self.channels]

    @property
    def set_aside(self) -> Array:
        """[depth, channel]: the readings that are disbelieved or excluded."""
        return self.disbelieved | self.excluded

    @property
    def tools(self) -> list[Tool]:
        """With that of the curve that is held out."""
        return self.sondes + ([self.held_out.channel.sonde] if self.held_out else [])

    def reported(self) -> "Survey":
        rows, held = self.is_reported, self.held_out
        along = {name: v[rows] for name, v in vars(self).items() if isinstance(v, np.ndarray)}
        held = held and held._replace(readings=held.readings[rows])
        porous = {k: log._replace(values=log.values[rows]) for k, log in self.porosity_logs.items()}
        cut = replace(self, log=self.log.rows(rows), held_out=held, porosity_logs=porous)
        return replace(cut, **along)  # type: ignore[arg-type]


def whole_log(source: LogLike | Log, settings: Settings) -> Log:
    """The log with the curves of its companions."""
    log = read_log(source, settings.sheet, settings.depth_unit)
    unit = settings.depth_unit
    companions = [read_log(path, depth_unit=unit, is_final=False) for path in settings.with_logs]
    log, companions = spliced(log, companions)
    shown = log.depth[_rows_between(log, *settings.window)]
    for name, end in (("top", settings.top), ("bottom", settings.bottom)):
        if log.is_imperial and isinstance(end, str) and units.is_number(end):
            feet = log.lengths.depth(units.number(end))
            warn(f"--{name} {end} is taken as metres, which is {feet}; for feet, write {end}ft")
    for other in companions:
        if other.depth.max() < shown.min() or other.depth.min() > shown.max():
            raise ChartgenError(f"--with {other.source} has no depths in common with {log.source}")
        if why := Label.of(log).difference(Label.of(other)):
            warn(f"--with {other.source} seems to be of another well than {log.source}: {why}")
        log = merged(log, other)
    return log


def gather(
    whole: Log, settings: Settings, known: tuple[Tool, ...] = (), assuming: Assuming | None = None
) -> Survey:
    """If any sondes are `known`, curves of other sondes are left out."""
    rows = _rows_between(whole, *settings.window)
    excluded = unusable.without_excluded(second_look.with_true_units(whole), settings)
    log = excluded.log
    channels, reasons = choose_channels(log, rows, settings, known)
    held = None
    if settings.hold_out:
        held = named_channel(log, channels, settings.hold_out, "--hold-out")
        if len(channels) == 1:
            raise ChartgenError(f"--hold-out {settings.hold_out} leaves no curve to fit")
    borehole = find_borehole(log, rows, settings, channels, assuming)
    hole, mud = borehole.hole, borehole.mud

    closed = unusable.closed_hole(log, channels, mud.values, settings.casing)
    readings = np.column_stack([channel.readings() for channel in channels])
    readings[closed.readings] = np.nan
    if np.isnan(readings[rows]).all():
        raise ChartgenError(
            f"{log.source} has no open hole here. {'. '.join(closed.account)}. If it was logged "
            "before it was cased, give --casing none, or the shoe as it was then: --casing DEPTH"
        )
    is_fitted = np.array([channel is not held for channel in channels])
    fitted = [channel for channel in channels if channel is not held]
    left = salvage(log, fitted, readings[:, is_fitted], _indicators(log, settings))

    account = [*log.remarks, *(channel.account() for channel in channels)]
    account += other_tools_account(fitted) * (assuming is None)
    account += [hole_account(log, hole, rows)] * ("hole" not in borehole.unknown)
    account += [mud_account(mud, rows)] * ("rm" not in borehole.unknown)
    account += [*closed.account, *excluded.account]
    if not log.stated_depth_unit:
        account.append(f"Depth: {log.curves[0].name} has no unit and is taken as metres")
    porous = porosity_logs(_unnamed_curves(log, settings))
    used = [curve.name for curve in (*hole.curves, *mud.curves, *left.indicators.values())]
    used += [curve.name for reading in porous.values() for curve in reading.curves]
    used += [curve.name for curve in log.curves if is_note(curve)]  # nobody misses these
    unused = {n: why for n, why in (reasons | borehole.not_mud).items() if n not in used}
    if unused:
        account.append(f"Left out: {', '.join(f'{n} ({why})' for n, why in unused.items())}")

    losses = [(n, why) for n, why in unused.items() if _might_serve(log, n, settings)]
    losses += [(held.curve.name, "held out (--hold-out)")] if held else []
    losses += [
        (name, f"excluded {log.stretches(where & rows)} (--exclude)")
        for name, where in excluded.rows.items()
        if (where & rows).any()
    ]
    disbelieved = np.isnan(left.readings) & np.isfinite(readings[:, is_fitted])
    no_rows = np.zeros(len(rows), bool)
    is_excluded = np.column_stack([excluded.rows.get(one.curve.name, no_rows) for one in fitted])

    reach = max(np.ptp(extent(channel.sonde)) for channel in channels) + _FELT
    depth = log.depth
    is_read = (depth >= depth[rows].min() - reach) & (depth <= depth[rows].max() + reach)
    return Survey(
        log=whole,
        channels=fitted,
        readings=left.readings,
        clipped=left.clipped,
        disbelieved=disbelieved,
        rejected=np.where(disbelieved, readings[:, is_fitted], np.nan),
        excluded=is_excluded & ~closed.readings[:, is_fitted],
        hole=np.where(is_read, hole.values, np.nan),
        rm=np.where(is_read, mud.values, np.nan),
        is_closed=closed.depths,
        is_assumed=borehole.is_assumed,
        is_reported=rows,
        indicators=left.indicators,
        account=account,
        held_out=_held_out(log, held, readings[:, ~is_fitted]) if held else None,
        unknown=borehole.unknown,
        left_out=by_curve([*losses, *left.losses(rows)]),
        porosity_logs=porous,
        spoilt=left.stretches(rows),
    )


def by_curve(reasons: Iterable[tuple[str, str]]) -> dict[str, str]:
    """All the reasons of each curve, as one text."""
    found: dict[str, list[str]] = {}
    for curve, why in reasons:
        found.setdefault(curve, []).append(why)
    return {curve: "; ".join(whys) for curve, whys in found.items()}


def _might_serve(log: Log, name: str, settings: Settings) -> bool:
    """Whether a user might expect the fit to read it. A curve with no unit might be anything."""
    curve = log.curve(name)
    is_named = any(log.curve(told).name == name for told in settings.curves)
    is_indicator = any(recognise.find(kind, [curve]) for kind in INDICATORS)
    return is_named or is_indicator or is_electric(curve) or not (curve.unit or curve.is_text)


def _held_out(log: Log, channel: Channel, readings: Array) -> HeldOut:
    """A bound cannot be compared with a prediction, so it is a gap."""
    left = salvage(log, [channel], readings, {})
    return HeldOut(channel, np.where(left.clipped, np.nan, left.readings)[:, 0])


def _unnamed_curves(log: Log, settings: Settings) -> list[Curve]:
    """Those that --curve neither leaves out nor calls a sonde."""
    named = [log.curve(name).name for name in settings.curves]
    return [curve for curve in log.curves[1:] if curve.name not in named]


def _indicators(log: Log, settings: Settings) -> dict[str, Curve]:
    curves = _unnamed_curves(log, settings)
    return {kind: curve for kind in INDICATORS if (curve := recognise.find(kind, curves))}


def around_mandrel(survey: Survey, mandrel: float) -> Survey:
    """Refuse a tool wider than the hole. A narrower caliper reading here and there is a gap."""
    require_nested("--mandrel", mandrel, "the hole", np.nanmedian(survey.hole))
    require_room(survey.tools, np.nanmedian(survey.hole))
    widest = max(mandrel, *map(body, survey.tools))
    return replace(survey, hole=np.where(survey.hole < widest * (1 - 1e-9), np.nan, survey.hole))


def _rows_between(log: Log, top: float, bottom: float) -> Array:
    depth = log.depth
    rows = (depth >= top - SAME_DEPTH) & (depth <= bottom + SAME_DEPTH)
    if not rows.any():
        hint = "; a bare depth is in metres, so add ft for feet" * log.is_imperial
        raise ChartgenError(
            f"--top and --bottom leave nothing of {log.source}, which runs from "
            f"{log.lengths.depths(depth.min(), depth.max())}{hint}"
        )
    return rows
