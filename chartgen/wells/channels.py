"""Choosing the curves to invert."""

from typing import NamedTuple

import numpy as np

from chartgen.errors import ChartgenError, blaming
from chartgen.logs import curve_units
from chartgen.logs.log import Curve, Log
from chartgen.logs.sondes import Verdict, sondes_of
from chartgen.model.tool import Tool, thick_bed_key
from chartgen.physics.tools import as_tool
from chartgen.support import units
from chartgen.support.arrays import Array
from chartgen.wells.settings import Settings

MOST_SONDES = 16


class Channel(NamedTuple):
    """A curve that a known sonde recorded."""

    curve: Curve
    sonde: Tool
    origin: str

    @property
    def scale(self) -> float:
        """Ohm·m in the curve's unit."""
        return curve_units.ohm_metres(self.curve.unit) or 1.0

    def readings(self) -> Array:
        """In ohm·m, with NaN for gaps."""
        return self.curve.positives() * self.scale

    def account(self) -> str:
        line = f"; {self.curve.definition.quoted}" if self.curve.line else ""
        return f"Sonde {self.curve.name}: {self.sonde} ({self.origin}){line}"


def choose_channels(
    log: Log, rows: Array, settings: Settings, known: tuple[Tool, ...] = ()
) -> tuple[list[Channel], dict[str, str]]:
    """The curves to invert at the depths `rows`, and why each of the others is left out."""
    verdicts = curve_verdicts(log, settings)
    channels, reasons = [], {}
    for curve in log.curves[1:]:
        sonde, why = verdicts[curve.name]
        if sonde is None:
            reasons[curve.name] = why
        elif np.isnan((channel := Channel(curve, sonde, why)).readings()[rows]).all():
            reasons[curve.name] = "no readings"
        elif known and thick_bed_key(sonde) not in map(thick_bed_key, known):
            reasons[curve.name] = f"{sonde} is not in --tables"
        else:
            channels.append(channel)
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


def curve_verdicts(log: Log, settings: Settings) -> dict[str, Verdict]:
    """Each curve's sonde, by the options or else by the log. The mud's curve has none."""
    told = {}
    with blaming("--curve"):
        for name, formula in settings.curves.items():
            sonde = None if str(formula).lower() == "none" else as_tool(formula)
            told[log.curve(name).name] = Verdict(sonde, "from --curve")
    if not units.is_quantity(settings.rm):
        with blaming("--rm"):
            mud = log.curve(str(settings.rm)).name
        if mud in told and told[mud].sonde:
            raise ChartgenError(f"{mud} cannot be both a sonde (--curve) and the mud (--rm)")
        told[mud] = Verdict(None, "the mud")
    return sondes_of(log) | told
