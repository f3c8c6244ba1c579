"""How a log that was traced from a scan records its paper: the scales, and notes on each curve."""

import re
from typing import NamedTuple

import numpy as np

from chartgen.logs.log import Curve, Item, Log
from chartgen.support import units
from chartgen.support.arrays import Array

CONFIDENCE, SCALE = "_CONF", "_SCALE"
"""What follows a curve's name in those of its notes."""
_OF_CONFIDENCE = "Confidence of the tracing, from 0 to 1"
_OF_SCALE = "Which of its scales it was traced on, from 1"
_NUMBER = r"(-?\d+(?:\.\d*)?(?:e[-+]?\d+)?)"
_ENDS = re.compile(rf"(\S+) {_NUMBER} to {_NUMBER}")
_PLACE = re.compile(rf"Track (\d+), (linear|logarithmic), {_NUMBER} to {_NUMBER} (m|ft)")


class PaperScale(NamedTuple):
    """One way in which a curve is drawn. It holds from `top` to `bottom`, in metres."""

    track: int
    left: float
    right: float
    log: bool
    top: float
    bottom: float


def confidence_curve(name: str, confidence: Array) -> Curve:
    return Curve(name + CONFIDENCE, "", confidence.round(2), _OF_CONFIDENCE)


def scale_curve(name: str, scale: Array) -> Curve:
    """`scale` counts from 0, and is negative at a null."""
    return Curve(name + SCALE, "", np.where(scale < 0, np.nan, scale + 1), _OF_SCALE, digits=3)


def is_note(curve: Curve) -> bool:
    """Whether it tells of another curve's tracing. Its name is then no sign of what it is."""
    return curve.description.startswith((_OF_CONFIDENCE, _OF_SCALE))


def scale_item(number: int, name: str, scale: PaperScale, lengths: units.Lengths) -> Item:
    """The curve's name goes in the value, where no reader takes it for a parameter's."""
    kind = "logarithmic" if scale.log else "linear"
    place = f"Track {scale.track}, {kind}, {lengths.depths(scale.top, scale.bottom)}"
    return Item(f"SCALE_{number}", "", f"{name} {scale.left:.9g} to {scale.right:.9g}", place)


def scales_of(log: Log, name: str) -> list[PaperScale]:
    """In the order of the scan file. A log that was not traced has none."""
    found = []
    for item in log.parameters:
        ends, place = _ENDS.fullmatch(item.value), _PLACE.fullmatch(item.description)
        if ends and place and ends[1].upper() == name.upper():
            track, kind, top, bottom, unit = place.groups()
            span = (float(depth) * units.METRES_PER[unit] for depth in (top, bottom))
            left, right = float(ends[2]), float(ends[3])
            found.append(PaperScale(int(track), left, right, kind == "logarithmic", *span))
    return found
