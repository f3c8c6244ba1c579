"""The hole and the mud of a survey: as they are stated, or else assumed, if that is allowed."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import scipy

from chartgen.errors import ChartgenError, MissingError
from chartgen.inversion.well.beliefs import Beliefs
from chartgen.logs.found import Found
from chartgen.logs.hole import WrongUnitError, hole_diameter
from chartgen.logs.log import Log
from chartgen.logs.mud import Mud, mud_resistivity
from chartgen.logs.temperature import Heat
from chartgen.support import units
from chartgen.support.arrays import Array, filled, span, window
from chartgen.wells.channels import Channel
from chartgen.wells.settings import Settings

MEANINGS = {"hole": "hole size", "rm": "mud resistivity"}
RANGES = {"hole": Beliefs.unknown_hole, "rm": Beliefs.unknown_mud}
_BRIDGED = 5.0
"""In metres. Across a longer gap, the hole or the mud counts as assumed."""


class Assuming(NamedTuple):
    """How to do without a hole or a mud that the log does not state."""

    hole: float | str | None = None
    rm: float | str | None = None
    """What is usual in the field, as the options would give it. None is not known."""
    heat_has_other_uses: bool = False


class Borehole(NamedTuple):
    hole: Found
    mud: Found
    not_mud: dict[str, str]
    """Why each curve that might have been the mud is not."""
    unknown: dict[str, str]
    """Why "hole" or "rm" is not known, for each that is not."""
    is_assumed: Array


def find_borehole(
    log: Log, rows: Array, settings: Settings, channels: list[Channel], assuming: Assuming | None
) -> Borehole:
    """Without `assuming`, all that is missing at the depths `rows` is refused at once."""
    not_mud: dict[str, str] = {}
    heat = Heat(
        settings.temperature, settings.gradient, bool(assuming and assuming.heat_has_other_uses)
    )

    def searched(option: float | str | None) -> Log:
        """What --curve calls a sonde or leaves out is neither the hole nor the mud."""
        named = [log.curve(name).name for name in settings.curves] if option is None else []
        depth, *curves = log.curves
        return replace(log, curves=[depth, *(c for c in curves if c.name not in named)])

    def mud_by(option: float | str | None) -> Found:
        found, refused = find_mud(searched(option), option, heat, channels)
        not_mud.update(refused)
        return found

    finders: dict[str, Callable[[float | str | None], Found]] = {
        "hole": lambda option: hole_diameter(searched(option), option),
        "rm": mud_by,
    }
    found, lacking = {}, {}
    for name, find in finders.items():
        try:
            found[name] = _with_values(find(getattr(settings, name)), log, rows, name)
        except ChartgenError as error:
            is_the_logs = getattr(settings, name) is None and not isinstance(error, WrongUnitError)
            if assuming and is_the_logs and (usual := getattr(assuming, name)):
                found[name] = find(usual)._replace(origin="the default, as the log has none")
            elif is_the_logs if assuming else isinstance(error, MissingError):
                lacking[name] = error
            else:
                raise
    if lacking and not assuming:
        raise ChartgenError(_all_that_is_missing(log, list(lacking.values())))

    is_assumed = np.full(len(log.depth), bool(lacking))
    for name in lacking:
        found[name] = Found(np.full(len(log.depth), np.sqrt(np.prod(RANGES[name]))), "assumed")
    for name, one in found.items() if assuming else ():
        is_assumed |= _long_gaps(log.depth, one.values)
        found[name] = one._replace(values=filled(one.values))
    unknown = {
        name: "the log states none" if isinstance(error, MissingError) else str(error)
        for name, error in lacking.items()
    }
    return Borehole(found["hole"], found["rm"], not_mud, unknown, is_assumed)


def _with_values(found: Found, log: Log, rows: Array, name: str) -> Found:
    if np.isnan(found.values[rows]).all():
        lack = f"{log.source} has no {MEANINGS[name]} here ({found.origin}); give --{name}"
        raise MissingError(lack, name)
    return found


def _all_that_is_missing(log: Log, errors: list[ChartgenError]) -> str:
    first, *others = map(str, errors)
    also = [text.replace(f"{log.source} has", "It also has") for text in others]
    return ". ".join([first, *also, "Or let `chartgen interpret` assume what is not known"])


def _long_gaps(depth: Array, values: Array) -> Array:
    step = float(np.median(abs(np.diff(depth)))) if len(depth) > 1 else _BRIDGED
    rows = min(window(_BRIDGED, step), len(depth))
    return np.asarray(scipy.ndimage.binary_opening(np.isnan(values), np.ones(rows)))


def find_mud(log: Log, option: float | str | None, heat: Heat, channels: list[Channel]) -> Mud:
    return mud_resistivity(log, option, heat, [channel.curve for channel in channels])


def hole_account(log: Log, hole: Found, rows: Array | slice = slice(None)) -> str:
    unit = log.lengths.of_hole
    return f"Hole: {span(hole.values[rows] / units.METRES_PER[unit])} {unit} ({hole.origin})"


def mud_account(mud: Found, rows: Array | slice = slice(None)) -> str:
    return f"Mud: {span(mud.values[rows])} ohm·m ({mud.origin})"
