"""Finding the mud's resistivity at depth. It is never invented."""

import re

import numpy as np

from chartgen.errors import ChartgenError, blaming, warn
from chartgen.logs import recognise
from chartgen.logs.found import Found, stated_item, with_fallback
from chartgen.logs.log import Curve, Log
from chartgen.logs.temperature import Heat, temperature
from chartgen.physics.rocks.waters import arps
from chartgen.support import units


def mud_resistivity(log: Log, option: float | str | None, heat: Heat) -> Found:
    """In ohm·m: from the option, or else a curve, or else the header."""
    if option is not None:
        with blaming("--rm"):
            if not units.is_quantity(option):
                return _mud_curve(log.curve(str(option)))
            value, at, sample = str(option).partition("@")
            rm = np.full(len(log.depth), units.positive_number(value))
            if not at:
                if heat.points or heat.gradient:
                    raise ChartgenError(f"to follow a temperature, add the sample's: {value}@75F")
                return Found(rm, "from --rm")
            measured_at = units.temperature(sample)
        if not (well := temperature(log, heat)):
            raise ChartgenError(
                f"--rm {option} needs the well's temperature, and {log.source} has no "
                "temperature curve. Give --temperature, like 150F, or 20C@0 with --gradient 30C/km"
            )
        return Found(arps(rm, measured_at, well.values), f"from --rm, at {well.origin}", well.curve)

    for kind in ("mud", "mud conductivity"):
        if curve := recognise.find(kind, log.curves[1:]):
            return with_fallback(_mud_curve(curve), lambda: _header_mud(log, heat))
    if found := _header_mud(log, heat):
        return found
    raise ChartgenError(
        f"{log.source} has no mud resistivity: no curve, and no value for RM in the header. "
        "Give --rm, like --rm 1.2 or --rm 1.2@75F, or add a fluid log with --with"
    )


def _mud_curve(curve: Curve) -> Found:
    if scale := recognise.ohm_metres(curve.unit):
        return Found(curve.positives() * scale, f"curve {curve.name}", curve)
    if scale := recognise.siemens_per_metre(curve.unit):
        if "25" in curve.name:
            warn(f"{curve.name} seems to be corrected to 25 °C, but is used as it stands")
        return Found(1 / (curve.positives() * scale), f"conductivity curve {curve.name}", curve)
    raise ChartgenError(f"{curve.name} is in {curve.unit}: neither resistivity nor conductivity")


def _header_mud(log: Log, heat: Heat) -> Found | None:
    if not (item := stated_item(log, "RM", "RMS", "RMUD", "MRES", "RMB")):
        return None
    with blaming(f"{log.source}: the mud resistivity {item.name} '{item.value}' (or give --rm)"):
        value, *sample = re.split(r"\s*(?:@|\bat\b)\s*", item.value, maxsplit=1, flags=re.I)
        value, _, unit = value.partition(" ")
        if not (scale := recognise.ohm_metres(unit or item.unit)):
            raise ChartgenError(f"{unit or item.unit} is not a unit of resistivity")
        rm = np.full(len(log.depth), scale * units.positive_number(value))
        if (
            not sample
            and item.name.upper() != "RMB"
            and (at := stated_item(log, "RMT", "MST", "TRM"))
        ):
            sample = [at.value + at.unit * units.is_number(at.value)]
        measured_at = units.temperature(sample[0]) if sample else None
    origin = f"{item.name} in the header"
    if measured_at is not None:
        if well := temperature(log, heat):
            return Found(
                arps(rm, measured_at, well.values), f"{origin}, at {well.origin}", well.curve
            )
        warn(f"{origin} is for {sample[0]} and is used as it stands; give --temperature")
    return Found(rm, origin)
