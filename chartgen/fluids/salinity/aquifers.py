"""Telling aquifers from shale and tight rock: by the user's intervals, the fit, or the logs."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from chartgen.errors import ChartgenError, MissingError, blaming, warn
from chartgen.fluids import lithology
from chartgen.fluids.logged_porosity import logged_porosity, stated_ends
from chartgen.fluids.rock import Values
from chartgen.fluids.salinity.settings import Settings
from chartgen.fluids.shale_lines import gamma_lines, sp_deflection
from chartgen.logs.depth_lines import depths_in, line_of
from chartgen.logs.log import Item, Log
from chartgen.support.arrays import Array
from chartgen.support.intervals import within

_GREATEST = 97
"""A percentile of the SP's deflections."""
_THICKEST_EDGE = 0.6
"""In metres. How far two logs may disagree on a boundary."""

# In millivolts.
_LEAST_DEFLECTION = 5.0
_SHARE_OF_DEFLECTION = 0.3

TOO_TIGHT = "Aquifers and pay: none where"
_TIGHT = "TIGHT"
"""The header's line of the depths that the fit calls tight."""


class Rocks(NamedTuple):
    is_shale: Array
    """Or tight rock."""
    is_unknown: Array


def tight_line(log: Log, is_tight: Array) -> list[Item]:
    """The header's line that tells `rocks` of tight rock."""
    return line_of(log, _TIGHT, is_tight, "Rock that the fit calls tight")


def rocks(values: Values, log: Log, settings: Settings, static_sp: Array | None = None) -> Rocks:
    """`static_sp` takes the place of the SP curve, which spreads beyond a bed."""
    is_shale, is_unknown = _sands_and_shales(values, log, settings, static_sp)
    is_tight = too_tight(values, log, settings)
    return Rocks(is_shale | is_tight, is_unknown & ~is_tight)


def too_tight(values: Values, log: Log, settings: Settings) -> Array:
    """Under --least-porosity: by the given porosity, and by the logs' if that is a number."""
    nowhere = np.zeros(len(log.depth), bool)
    if not (least := settings.least_porosity):
        return nowhere
    clay = lithology.clay_volume(values) if lithology.method(values.rock) else None
    porosity, origin = lithology.porosity(values, clay), "the porosity"
    if porosity is None or stated_ends(settings.porosity):
        if logged := logged_porosity(log):
            porosity = np.fmin(logged.likely, np.nan if porosity is None else porosity)
            origin = f"the porosity by {logged}"
        elif porosity is None:
            raise MissingError(
                f"--least-porosity needs --porosity, as {log.source} has no density, neutron or "
                "sonic curve",
                "porosity",
            )
    values.account.append(f"{TOO_TIGHT} {origin} is under {least:g}")
    return nowhere | (porosity < least)


def _sands_and_shales(
    values: Values, log: Log, settings: Settings, static_sp: Array | None
) -> Rocks:
    nowhere = np.zeros(len(log.depth), bool)
    shale = _in_any(log, settings.shale, "--shale")
    if settings.sand:
        values.account.append("Aquifers: from --sand")
        return Rocks(shale | ~_in_any(log, settings.sand, "--sand"), nowhere)
    by_sp = settings.sp_shale is not None or settings.sp_cutoff is not None
    if not by_sp and (chance := _chance_of_sand(log, settings)) is not None:
        values.account.append("Aquifers: where P_SAND is over a half")
        return Rocks(shale | (chance <= 1 / 2), nowhere)
    if (tight := depths_in(log, _TIGHT)).any():
        values.account.append(
            "Aquifers: none in rock that the fit calls tight (--sand states them)"
        )
        shale |= tight
    shaliness = None if by_sp else _by_gamma(values, settings)
    may_use_sp = by_sp or static_sp is not None or not _is_told_by_neither(log)
    if may_use_sp and (shaliness is None or np.isnan(shaliness).any()):
        second = _by_sp(values, log, settings, static_sp)
        if second is None and by_sp:
            raise ChartgenError(f"{log.source} has no SP curve that shows sands")
        if second is not None:
            shaliness = (
                second if shaliness is None else np.where(np.isnan(shaliness), second, shaliness)
            )
    if shaliness is not None:
        shale |= shaliness > 0
        if (rt := values.get("rt")) is not None:
            shale |= _edges_of_shale(shale, np.broadcast_to(rt, shale.shape), log.depth)
        return Rocks(shale, np.isnan(shaliness) & ~shale)
    if settings.shale:
        values.account.append("Aquifers: all but --shale")
        return Rocks(shale, nowhere)
    if not tight.all():
        but = " but those of tight rock" * bool(tight.any())
        warn(
            f"{log.source} has no gamma ray or SP that tells sand from shale, so every depth{but} "
            "gets a number, and those of shales mean nothing. Give --sand or --shale"
        )
    return Rocks(tight, ~tight)


def _chance_of_sand(log: Log, settings: Settings) -> Array | None:
    """As `interpret` found it, if an SP or a gamma ray had a say and the user sets no cutoff."""
    of_gamma = (settings.gr, settings.gr_sand, settings.gr_clay, settings.gr_cutoff)
    if any(value is not None for value in of_gamma) or not log.item("ROCKBY"):
        return None
    return next((curve.numbers() for curve in log.curves if curve.name == "P_SAND"), None)


def _is_told_by_neither(log: Log) -> bool:
    """Whether `interpret` has found that neither the SP nor the gamma ray shows the beds."""
    is_interpreted = log.item("CHARTGEN") and any(curve.name == "P_SAND" for curve in log.curves)
    return bool(is_interpreted) and not log.item("ROCKBY")


def _edges_of_shale(is_shale: Array, rt: Array, depth: Array) -> Array:
    """Where a sand begins a little before its bed of Rt does, and so has a shale's Rt."""
    changes = (is_shale[1:] != is_shale[:-1]) | (rt[1:] != rt[:-1])
    starts = np.append(0, np.flatnonzero(changes) + 1)
    found = np.zeros(len(depth), bool)
    for start, end in pairwise(starts[1:]):
        beside = [start - 1, end]
        shares_a_bed = (is_shale[beside] & (rt[beside] == rt[start])).any()
        is_thin = abs(depth[end] - depth[start]) < _THICKEST_EDGE
        found[start:end] = shares_a_bed and is_thin and not is_shale[beside].all()
    return found


def _in_any(log: Log, intervals: Sequence[str] | str, option: str) -> Array:
    found = np.zeros(len(log.depth), bool)
    for text in [intervals] if isinstance(intervals, str) else intervals:
        with blaming(f"{option} {text}"):
            rows = within(log.depth, ":" if text.lower() == "all" else text)
        if not rows.any():
            hint = "; a bare depth is in metres, so add ft for feet" * log.is_imperial
            warn(f"{option} {text} holds no depth of {log.source}{hint}")
        found |= rows
    return found


def _by_gamma(values: Values, settings: Settings) -> Array | None:
    """Above zero in shale."""
    if (gamma := values.get("gr")) is None or not np.isfinite(gamma).any():
        if settings.gr_cutoff is not None:
            raise ChartgenError("--gr-cutoff needs a gamma ray; name its curve with --gr")
        return None
    cutoff = settings.gr_cutoff
    if cutoff is None:
        if not (lines := gamma_lines(values, gamma)) or not lines.tells_rocks:
            return None
        cutoff = (lines.sand + lines.clay) / 2
    values.account.append(f"Aquifers: the gamma ray is under {cutoff:.3g} (--gr-cutoff)")
    return gamma - cutoff


def _by_sp(values: Values, log: Log, settings: Settings, static_sp: Array | None) -> Array | None:
    """Above zero in shale. A sand of fresher water than the mud deflects the other way."""
    deflection = sp_deflection(values, log, settings.sp_shale) if static_sp is None else static_sp
    if deflection is None:
        return None
    greatest = float(np.nanpercentile(abs(deflection), _GREATEST))
    cutoff = settings.sp_cutoff
    if cutoff is None:
        if greatest < _LEAST_DEFLECTION and settings.sp_shale is None:
            return None
        cutoff = max(_SHARE_OF_DEFLECTION * greatest, _LEAST_DEFLECTION)
    values.account.append(
        f"Aquifers: the SP is over {abs(cutoff):.3g} mV off the shale line (--sp-cutoff). "
        "A sand whose water is like the mud is missed"
    )
    return abs(cutoff) - abs(deflection)
