"""One saturation from those of a well's zones, each of which has its own rock and water."""

from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from chartgen.fluids.notes import account_by_zone, each_once
from chartgen.fluids.pictures import saturation_picture
from chartgen.fluids.rock import Rock, Values
from chartgen.fluids.saturation_results import Saturation, SaturationFlag
from chartgen.fluids.water_saturation import CURVES, as_log
from chartgen.logs.log import Log
from chartgen.plots.shown import attach
from chartgen.support.arrays import Array


class OfZone(NamedTuple):
    zone: str
    """Its name, or empty for the rest of the well."""
    where: Array
    rock: Rock
    found: Saturation


def spliced(log: Log, parts: Sequence[OfZone]) -> Saturation:
    """A depth that is in none of the parts is flagged as lacking an input."""
    first = parts[0].found
    if first is parts[-1].found and parts[0].where.all():
        return first

    def curve(name: str, otherwise: Any = np.nan) -> Array | None:
        own = [(part.where, v) for part in parts if (v := getattr(part.found, name)) is not None]
        return np.select([w for w, _ in own], [v for _, v in own], otherwise) if own else None

    def texts(name: str) -> list[str]:
        return each_once(getattr(part.found, name) for part in parts)

    curves: dict[str, Any] = {name: curve(name) for name in (*CURVES, "sp_correction")}
    found = Saturation(
        method="; ".join(dict.fromkeys(part.found.method for part in parts if part.found.method)),
        flags=curve("flags", SaturationFlag.MISSING_INPUT.value),
        account=account_by_zone([(part.zone, part.found.account) for part in parts]),
        verdict=first.verdict,
        ranges=texts("ranges"),
        assumed=texts("assumed"),
        warnings=texts("warnings"),
        **curves,
    )
    values = Values(parts[0].rock, log)
    attach(found, as_log(log, found), partial(saturation_picture, log, values, found))
    return found
