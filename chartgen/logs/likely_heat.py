"""Which temperatures a well or a mud sample can have, and the slip behind one that it cannot."""

import re
from collections.abc import Callable

import numpy as np

from chartgen.errors import ChartgenError
from chartgen.logs.log import Log
from chartgen.support import units
from chartgen.support.arrays import Array

HOTTEST_SAMPLE = 45.0
_HOTTEST_GROUND = 40.0
"""Both are in °C, at the surface."""
_HOTTEST_BED = 250.0
"""In °C, where the depth is not known."""
_GRADIENTS = (0.007, 0.08)
"""In °C a metre: the least and the most outside permafrost and geothermal fields."""
_ENDS = (5, 95)
"""Percentiles. A few readings, such as those in the air, say nothing of the rest."""
_SCALE_IN_WORDS = re.compile(
    r"(?i)(?:\bdeg(?:rees?)?\.?[\s_]*|[°º]\s*|\((?=[cf]\)))([cf])\b|\b(c)(?:elsius|entigrade)|"
    r"\b(f)ahrenheit"
)
_QUOTED_TEMPERATURE = re.compile(r"(?i)\d\s*(deg\w*\.?|[°º])\s*[cf]\w*")

Fault = Callable[[Array], str]
"""What is wrong with temperatures in °C, in words, or nothing."""


def fault_of_sample(degrees: Array) -> str:
    """Of a mud sample, or anything else at the surface."""
    if degrees.min() < 0:
        return "at which water is ice"
    return "which is very hot for the surface" * bool(degrees.max() > HOTTEST_SAMPLE)


def fault_of_well(log: Log, depth: float | None = None) -> Fault:
    """Of a well that is as deep as the log, or as `depth`. A log of one row is a bed."""
    deepest = max(depth or 0.0, float(log.depth.max()), 0.0)
    is_a_bed = len(log.depth) == 1 and not deepest
    hottest = _HOTTEST_BED if is_a_bed else _HOTTEST_GROUND + max(_GRADIENTS) * deepest
    place = "a bed" if is_a_bed else f"a depth of {log.lengths.depth(deepest, '.0f')}"

    def fault(degrees: Array) -> str:
        coolest, warmest = np.percentile(degrees, _ENDS)
        if coolest < 0:
            return "at which fresh water is ice"
        if warmest > hottest:
            return f"which is too hot for {place}, outside a geothermal field"
        return f"which is too cold for {place}" * bool(warmest < min(_GRADIENTS) * deepest)

    return fault


def objection(degrees: Array, fault: Fault) -> str:
    """What is wrong with temperatures in °C, and the likely slip. Nothing, if they can be."""
    degrees = degrees[np.isfinite(degrees)]
    if not len(degrees) or not (wrong := fault(degrees)):
        return ""
    if not fault(1.8 * degrees + 32):
        slip = "A value in °C may have been marked as °F"
    elif not fault(units.celsius(degrees)):
        slip = "A value in °F may have been marked as °C"
    else:
        slip = "Check its scale (°C or °F), and any depth or gradient that goes with it"
    ends = dict.fromkeys(f"{end:.3g}" for end in (degrees.min(), degrees.max()))
    return f"{' to '.join(ends)} °C, {wrong}. {slip}"


def settled_scale(numbers: Array, scale: str | None, description: str, fault: Fault) -> str | None:
    """The unit's `scale` or the description's. Where they differ, the one that the values allow."""
    words = _QUOTED_TEMPERATURE.sub("", description)
    described = {"".join(match).upper() for match in _SCALE_IN_WORDS.findall(words)}
    numbers = numbers[np.isfinite(numbers)]
    if len(described) != 1 or scale == "K" or not len(numbers):
        return scale
    (other,) = described
    if scale in (None, other):
        return other
    readings = {"C": numbers, "F": units.celsius(numbers)}
    allowed = [name for name, degrees in readings.items() if not fault(degrees)]
    if len(allowed) != 1:
        raise ChartgenError(
            f"its unit says °{scale} and its description °{other}, and the value does not tell "
            "which is right. Correct the file, or give --temperature, and --rm like 1.2@75F"
        )
    return allowed[0]
