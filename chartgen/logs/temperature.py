"""Finding the well's temperature."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from chartgen.errors import ChartgenError, blaming
from chartgen.logs import recognise
from chartgen.logs.found import Found
from chartgen.logs.log import Curve, Log
from chartgen.support import units


class Heat(NamedTuple):
    """What the user says of the well's temperature."""

    points: Sequence[str] = ()
    """Like `60C@1500`, or the name of a curve."""
    gradient: str | None = None


def temperature(log: Log, heat: Heat) -> Found | None:
    """In °C: from a curve, a line through given points, or one point and a gradient."""
    given = list(heat.points)
    with blaming("--temperature"):
        if given and not units.is_quantity(given[0]):
            return _temperature_curve(log.curve(given[0]))
        points = [str(text).partition("@") for text in given]
        degrees = [units.temperature(value) for value, _, _ in points]
        depths = [units.signed_length(depth or 0) for _, _, depth in points]
        if len(set(depths)) < len(depths) or (len(depths) > 1 and heat.gradient):
            raise ChartgenError(
                "give values at different depths, like 60C@1500, or one and --gradient"
            )
    if not given and not heat.gradient:
        curve = recognise.find("temperature", log.curves[1:])
        return _temperature_curve(curve) if curve else None
    if not given:
        raise ChartgenError("--gradient needs a --temperature to start from, like 20C@0")
    with blaming("--gradient"):
        slope = units.gradient(heat.gradient) if heat.gradient else 0.0
    if len(given) > 1:
        slope = float(np.polyfit(depths, degrees, 1)[0])
    values = np.mean(degrees) + slope * (log.depth - np.mean(depths))
    if values.min() < -20 or values.max() > 400:
        raise ChartgenError(
            "--temperature and --gradient leave the range of liquid mud in this log"
        )
    return Found(values, f"{values.min():.3g} to {values.max():.3g} °C")


def _temperature_curve(curve: Curve) -> Found:
    scale = re.sub(r"deg(rees?)?|град|[°º.\s]", "", curve.unit.lower())[:1]
    if scale not in ("c", "с", "f", "k"):
        raise ChartgenError(
            f"the temperature curve {curve.name} does not say if it is in °C or °F; "
            "give --temperature, like 60C"
        )
    values = curve.numbers()
    values = units.celsius(values) if scale == "f" else values - 273.15 * (scale == "k")
    sane = (values > -20) & (values < 400) & (curve.values != 0)
    return Found(np.where(sane, values, np.nan), f"the temperature of curve {curve.name}", curve)
