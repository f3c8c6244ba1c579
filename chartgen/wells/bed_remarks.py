"""What a result says of its beds beyond their values: setting, verdict, and what is assumed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from chartgen.forward.simulation import bed_at
from chartgen.inversion.well.knowledge import Stated
from chartgen.logs.verdict import WORDS, Stretch
from chartgen.model.beds import Beds
from chartgen.support.arrays import Array
from chartgen.support.units import Lengths
from chartgen.wells.stretches import runs

SYMBOLS = {"di": "di", "ri": "Ri"}
"""Of the values that may be only the prior's."""
_GRAZING = 0.75
"""In metres. A doubt reaches about this far beyond the readings that raise it."""


@dataclass(frozen=True)
class Country:
    """Depths that share a setting."""

    top: float
    """In metres."""
    bottom: float
    """In metres."""
    setting: str
    """basin, carbonate, crystalline, alluvium or coal."""
    stated: bool
    """Whether the user stated it. Otherwise it was found from the logs."""


def countries(
    beds: Beds, results: Mapping[str, Array], depth: Array, is_stated: bool
) -> list[Country]:
    """From the top of these depths to their bottom."""
    settings = results["setting"]
    if not np.ptp(depth):
        (setting,) = settings[bed_at(beds, depth[:1])]
        return [Country(float(depth[0]), float(depth[0]), str(setting), is_stated)]
    edges = np.hstack([-np.inf, beds.top[1:], np.inf]).clip(depth.min(), depth.max()).tolist()
    found = [
        Country(edges[first], edges[end], str(settings[first]), is_stated)
        for first, end in runs(settings)
    ]
    return [one for one in found if one.bottom > one.top]


def setting_line(found: Sequence[Country], lengths: Lengths) -> str:
    how = "as stated" if found[0].stated else "found from the logs (--setting states it)"
    if len(found) == 1:
        return f"Setting: {found[0].setting} throughout, {how}"
    parts = [f"{one.setting} from {lengths.depths(one.top, one.bottom)}" for one in found]
    return f"Setting: {', '.join(parts)}; {how}"


def verdicts(beds: Beds, stretches: Sequence[Stretch]) -> Array:
    """The worst of the stretches that do more than graze each bed. Empty where there is none."""
    found = np.full(len(beds.top), "", object)
    if not stretches:
        return found
    tops, bottoms = np.array([(one.top, one.bottom) for one in stretches]).T
    overlap = np.minimum(beds.bottom[:, None], bottoms) - np.maximum(beds.top[:, None], tops)
    enough = np.minimum(_GRAZING, overlap.max(axis=1, keepdims=True) / 2)
    counts = (overlap > 0) & (overlap >= enough)
    for word in WORDS:
        found[counts[:, [one.verdict == word for one in stretches]].any(axis=1)] = word
    return found


def stated_line(bed: Stated, is_used: bool, lengths: Lengths) -> str:
    ohm_metres = "{:g} ohm·m".format
    values = {
        "Rt": (bed.rt, ohm_metres),
        "Ri": (bed.ri, ohm_metres),
        "di": (bed.di, lengths.hole),
        "λ": (bed.anisotropy, "{:g}".format),
    }
    parts = [bed.rock] if bed.rock else []
    for name, (ends, spelt) in values.items():
        if ends:
            parts.append(f"{name} {' to '.join(dict.fromkeys(map(spelt, ends)))}")
    place = f"Stated bed from {lengths.depths(bed.top, bed.bottom)}"
    if not is_used:
        return f"{place}: not used, as no reading there is fitted"
    return f"{place}: {', '.join(parts) or 'its top and bottom alone'}"


def is_assumed(beds: Beds, results: Mapping[str, Array], name: str) -> Array:
    """Whether each bed's "ri" or "di" is only the prior's."""
    return np.array([name in words.split() for words in results["assumed"]]) & np.isfinite(beds.ri)


def invasion_line(beds: Beds, results: Mapping[str, Array]) -> str:
    """Empty if nothing is assumed."""
    counts = {symbol: is_assumed(beds, results, name).sum() for name, symbol in SYMBOLS.items()}
    parts = [f"{symbol} in {count}" for symbol, count in counts.items() if count]
    if not parts:
        return ""
    invaded = np.isfinite(beds.ri).sum()
    return (
        f"Assumed, not measured: {' and '.join(parts)} of {invaded} invaded "
        f"bed{'s' * int(invaded > 1)}. There the curves do not fix it, and a usual value is taken"
    )
