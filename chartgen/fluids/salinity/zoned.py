"""One salinity from those of a well's zones, each of which has its own rock and water."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from chartgen.fluids.notes import account_by_zone, each_once
from chartgen.fluids.salinity.results import Salinity, SalinityFlag
from chartgen.support.arrays import Array

_CURVES = ("rw", "rw25", "conductance", "tds", "tds_low", "tds_high")


def spliced(parts: Sequence[tuple[str, Array, Salinity]], is_shale: Array) -> Salinity:
    """Each part has its zone's name and its depths. A sand in none of them gets no number."""
    zones, wheres, found = zip(*parts, strict=True)
    if len(parts) == 1 and wheres[0].all():
        return found[0]

    def curve(values: Sequence[Any], otherwise: Any = np.nan) -> Array:
        return np.select(wheres, [otherwise if one is None else one for one in values], otherwise)

    def of_each(name: str) -> list[Any]:
        return [getattr(one, name) for one in found]

    elsewhere = np.where(is_shale, SalinityFlag.SHALE.value, SalinityFlag.NO_SOLUTION.value)
    flags = np.where(np.any(wheres, axis=0), curve(of_each("flags"), 0), elsewhere)
    corrections = of_each("sp_correction")
    changes: dict[str, Any] = {name: curve(of_each(name)) for name in _CURVES}
    changes |= {name: each_once(of_each(name)) for name in ("ranges", "assumed", "warnings")}
    changes |= {name: "; ".join(dict.fromkeys(of_each(name))) for name in ("method", "tds_method")}
    return replace(
        found[0],
        **changes,
        water_class=curve(of_each("water_class"), ""),
        probabilities={
            name: curve([one.probabilities[name] for one in found])
            for name in found[0].probabilities
        },
        flags=flags,
        calibration=next(filter(None, of_each("calibration")), None),
        account=account_by_zone(list(zip(zones, of_each("account"), strict=True))),
        sp_correction=curve(corrections) if any(c is not None for c in corrections) else None,
    )
