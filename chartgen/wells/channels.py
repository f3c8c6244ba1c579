"""Choosing the curves to invert."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from chartgen.errors import ChartgenError, blaming
from chartgen.logs import curve_units
from chartgen.logs.log import GREATEST_VALUE, Curve, Log
from chartgen.logs.sondes import Verdict, sondes_of
from chartgen.model.sonde import Sonde
from chartgen.model.tool import Tool, conductivity_error, thick_bed_key
from chartgen.physics.tools import as_tool
from chartgen.support import units
from chartgen.support.arrays import Array
from chartgen.wells.settings import Settings

MOST_SONDES = 16
_MOST_OVERLAP = 0.5
"""The share of the shorter of two runs that may repeat the other."""
_TOLD = "from --curve"
_FAR_BELOW_ZERO = 15
"""A conductivity that is this many of its errors below zero is a fault."""


class Channel(NamedTuple):
    """A curve that a known sonde recorded."""

    curve: Curve
    sonde: Tool
    origin: str

    def recorded(self) -> Array:
        """In ohm·m, with zeros and limits as they were recorded."""
        values, unit = self.curve.values, self.curve.unit
        if not (siemens := curve_units.siemens_per_metre(unit)):
            return values * (curve_units.ohm_metres(unit) or 1.0)
        return 1 / np.where(values == 0, 1 / GREATEST_VALUE, values * siemens)

    def readings(self) -> Array:
        """In ohm·m, with NaN for gaps. A conductivity of zero or less is huge or negative."""
        values = np.where(np.isnan(self.curve.numbers()), np.nan, self.recorded())
        if not (error := conductivity_error(self.sonde)):
            return np.where((values > 0) & (values < GREATEST_VALUE), values, np.nan)
        return np.where((values > 0) | (values < -1 / (_FAR_BELOW_ZERO * error)), values, np.nan)

    def account(self) -> str:
        line = f"; {self.curve.definition.quoted}" if self.curve.line else ""
        return f"Sonde {self.curve.name}: {self.sonde} ({self.origin}){line}"


def choose_channels(
    log: Log, rows: Array, settings: Settings, known: tuple[Tool, ...] = ()
) -> tuple[list[Channel], dict[str, str]]:
    """The curves to invert at the depths `rows`, and why each of the others is left out."""
    verdicts = curve_verdicts(log, settings)
    channels: list[Channel] = []
    reasons = {}
    for curve in log.curves[1:]:
        sonde, why = verdicts[curve.name]
        if sonde is None:
            reasons[curve.name] = why
        elif np.isnan((channel := Channel(curve, sonde, why)).readings()[rows]).all():
            reasons[curve.name] = "no readings"
        elif settings.sondes_only and not isinstance(sonde, Sonde) and why != _TOLD:
            reasons[curve.name] = "--sondes-only"
        elif known and thick_bed_key(sonde) not in map(thick_bed_key, known):
            reasons[curve.name] = f"{sonde} is not in --tables"
        else:
            _add(channel, channels)
    if not channels:
        listed = ", ".join(f"{name} ({why})" for name, why in reasons.items())
        raise ChartgenError(
            f"{log.source} has no usable normal or lateral curve, and no guard or induction log: "
            f"{listed or 'only the depth'}. Name one with --curve, like --curve R1=A16inM"
        )
    if len(channels) > MOST_SONDES:
        raise ChartgenError(
            f"{log.source} has {len(channels)} sonde curves, past the limit of {MOST_SONDES}; "
            "leave some out with --curve NAME=none"
        )
    return channels, reasons


def _add(new: Channel, channels: list[Channel]) -> None:
    """Another run of a sonde is spliced to the first, which holds where the two overlap."""
    has_new = np.isfinite(new.readings())
    for index, old in enumerate(channels):
        has_old = np.isfinite(old.readings())
        shorter = min(has_old.sum(), has_new.sum())
        if old.sonde == new.sonde and (has_old & has_new).sum() <= _MOST_OVERLAP * shorter:
            is_new = has_new & ~has_old
            if old.curve.unit.upper() == new.curve.unit.upper():
                curve = replace(
                    old.curve, values=np.where(is_new, new.curve.values, old.curve.values)
                )
            else:
                values = np.where(is_new, new.readings(), old.readings())
                curve = replace(old.curve, values=values, unit="ohm.m")
            origin = f"{old.origin}; continued by {new.curve.name}"
            channels[index] = Channel(curve, old.sonde, origin)
            return
    channels.append(new)


def other_tools_account(channels: list[Channel]) -> list[str]:
    names = [
        c.curve.name for c in channels if not isinstance(c.sonde, Sonde) and _TOLD not in c.origin
    ]
    remark = f"Now used: {', '.join(names)}. To leave out what chartgen 0.1 did, give --sondes-only"
    return [remark] if names else []


def named_channel(log: Log, channels: list[Channel], name: str, option: str) -> Channel:
    with blaming(option):
        curve = log.curve(name)
        for channel in channels:
            if channel.curve.name == curve.name:
                return channel
        raise ChartgenError(
            f"{curve.name} is not among the curves of known tools; name its tool with "
            f"--curve {curve.name}=FORMULA"
        )


def curve_verdicts(log: Log, settings: Settings) -> dict[str, Verdict]:
    """Each curve's sonde, by the options or else by the log. The mud's curve has none."""
    told = {}
    with blaming("--curve"):
        for name, formula in settings.curves.items():
            sonde = None if str(formula).lower() == "none" else as_tool(formula)
            told[log.curve(name).name] = Verdict(sonde, _TOLD)
    if not units.is_quantity(settings.rm):
        with blaming("--rm"):
            mud = log.curve(str(settings.rm)).name
        if mud in told and told[mud].sonde:
            raise ChartgenError(f"{mud} cannot be both a sonde (--curve) and the mud (--rm)")
        told[mud] = Verdict(None, "the mud")
    return sondes_of(log) | told


def is_electric(curve: Curve) -> bool:
    """Whether its unit is that of a resistivity or a conductivity."""
    unit = curve.unit
    return bool(unit and (curve_units.ohm_metres(unit) or curve_units.siemens_per_metre(unit)))
