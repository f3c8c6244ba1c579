"""The 95% interval of Sw, from that of each input.

Sw goes nearly as a power of each, so their effects on ln Sw add in quadrature, on each side apart.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from chartgen.errors import ChartgenError, quietly
from chartgen.fluids.rock import Nudge, Values
from chartgen.fluids.routes import work_out
from chartgen.fluids.saturation_results import Saturation
from chartgen.fluids.static_sp import IN_THE_INTERVAL
from chartgen.physics.rocks.waters import SP_ERROR
from chartgen.support.arrays import Array

_NAMES = {"rw": "Rw"}
_NO_EFFECT = 1e-9


def widen(found: Saturation, values: Values, doubtful_ri: Any) -> None:
    """Add the other inputs to the interval that Rt's gave, and name them all in `ranges`."""
    below, above = [], []
    with np.errstate(all="ignore"):
        for name, ends in _ends(values):
            first, second = (np.log(_sw(end, doubtful_ri) / found.sw) for end in ends)
            # An end with no solution is taken to be as far off as the other.
            first, second = (
                np.nan_to_num(np.where(np.isnan(one), -other, one), posinf=0, neginf=0)
                for one, other in ((first, second), (second, first))
            )
            if (abs(first) + abs(second) > _NO_EFFECT).any():
                found.ranges.append(name)
                below.append(np.minimum(first, second).clip(max=0))
                above.append(np.maximum(first, second).clip(min=0))
        has_others = bool(below)
        if found.sw_low is not None:
            found.ranges.insert(0, "Rt")
            below.append(np.log(found.sw_low / found.sw))
            above.append(np.log(found.sw_high / found.sw))
        if has_others:
            found.sw_low = found.sw / np.exp(np.sqrt(sum(part**2 for part in below)))
            found.sw_high = found.sw * np.exp(np.sqrt(sum(part**2 for part in above)))


def _ends(values: Values) -> Iterator[tuple[str, list[Values]]]:
    """Each uncertain input in words, and the rock at the two ends of its range."""
    rock, log = values.rock, values.log
    for name, ends in rock.ends.items():
        yield _NAMES.get(name, name), [Values(replace(rock, **{name: end}), log) for end in ends]
    nudged = {
        "porosity": ("porosity", bool(rock.porosity_error) and "porosity" not in rock.ends),
        "temperature": ("the assumed temperature", values.assumes_temperature),
        "sp": (f"{SP_ERROR:g} mV in the SP", rock.ssp is not None),
        "sp_correction": (IN_THE_INTERVAL, bool(np.any(rock.ssp_doubt))),
        "hardness": ("the SP of hard water", rock.ssp is not None),
    }
    for name, (words, applies) in nudged.items():
        if applies:
            yield words, [Values(rock, log, Nudge(**{name: side})) for side in (-1, 1)]


def _sw(values: Values, doubtful_ri: Any) -> Array:
    try:
        with quietly():
            return np.asarray(work_out(values, doubtful_ri).sw)
    except ChartgenError:
        return np.array(np.nan)
