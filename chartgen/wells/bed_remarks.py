"""What a result says of its beds beyond their values: setting, verdict, and what is assumed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from chartgen.forward.simulation import bed_at
from chartgen.inversion.well.knowledge import Stated, zone_at
from chartgen.inversion.well.results import Suggestions, stated_in
from chartgen.inversion.well.solution import Fitted
from chartgen.logs.verdict import WORDS, Stretch
from chartgen.model.beds import Beds
from chartgen.model.rocks import SETTINGS
from chartgen.support.arrays import Array
from chartgen.support.units import Lengths
from chartgen.wells.settings import Settings
from chartgen.wells.stretches import runs

SYMBOLS = {"di": "di", "ri": "Ri"}
"""Of the values that may be only the prior's."""
_GRAZING = 0.75
"""In metres. A doubt reaches about this far beyond the readings that raise it."""
_PLAIN_ODDS = 3.0
"""A zone may well differ from the rock around it, so its own logs must speak against it by this."""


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
    beds: Beds, results: Mapping[str, Array], depth: Array, is_stated: bool, fitted: Fitted | None
) -> list[Country]:
    """From the top of these depths to their bottom. `is_stated` is for the well as a whole."""
    settings, stated = results["setting"], np.full(len(beds.top), is_stated)
    if fitted:
        stated |= stated_in(fitted)[fitted.solution.model.bed_at((beds.top + beds.bottom) / 2)] >= 0
    if not np.ptp(depth):
        (bed,) = bed_at(beds, depth[:1])
        return [Country(float(depth[0]), float(depth[0]), str(settings[bed]), bool(stated[bed]))]
    edges = np.hstack([-np.inf, beds.top[1:], np.inf]).clip(depth.min(), depth.max()).tolist()
    kinds = 2 * np.array([SETTINGS.index(setting) for setting in settings]) + stated
    found = [
        Country(edges[first], edges[end], str(settings[first]), bool(stated[first]))
        for first, end in runs(kinds)
    ]
    return [one for one in found if one.bottom > one.top]


def how_known(found: Sequence[Country]) -> str:
    """Whether these settings were "stated", "found" or "partly stated"."""
    stated = [one.stated for one in found]
    return "found" if not any(stated) else "stated" if all(stated) else "partly stated"


def setting_line(found: Sequence[Country], lengths: Lengths) -> str:
    how = "as stated" if found[0].stated else "found from the logs (--setting states it)"
    if len(found) == 1:
        return f"Setting: {found[0].setting} throughout, {how}"
    parts = [f"{one.setting} from {lengths.depths(one.top, one.bottom)}" for one in found]
    if len({one.stated for one in found}) == 1:
        return f"Setting: {', '.join(parts)}; {how}"
    each = ["as stated" if one.stated else "found from the logs" for one in found]
    return f"Setting: {'; '.join(map(', '.join, zip(parts, each, strict=True)))}"


def setting_doubts(fitted: Fitted, settings: Settings, lengths: Lengths) -> list[str]:
    """Where the logs suggest another setting than is stated, and where a zone's has no effect."""
    if not (settings.setting or settings.zone_settings):
        return []
    by_logs, depth = Suggestions(fitted), fitted.logs.depth
    zones, zone = fitted.prior.zones, stated_in(fitted)
    is_logged = np.isin(np.arange(len(zone)), fitted.solution.model.bed_at(depth))
    first_own = len(zones) - len(settings.zone_settings)  # `setting` may stand before them
    rest = is_logged & (zone < first_own)
    lines = []
    if settings.setting and rest.any() and (other := by_logs.for_most(rest)) != settings.setting:
        lines.append(f"The logs suggest {other} rather than {settings.setting}; check --setting")
    zone_of_depths = zone_at(zones, depth)
    for index, (top, bottom, stated) in enumerate(settings.zone_settings, first_own):
        if index not in zone_of_depths:
            continue
        place = lengths.depths(max(top, depth[0]), min(bottom, depth[-1]))
        own = is_logged & (zone == index)
        if not own.any():
            lines.append(
                f"The setting {stated} from {place} is not used, as no bed lies mostly there. "
                "State the zone's top and bottom as boundaries"
            )
        elif by_logs.ln_odds(own, other := by_logs.for_most(own), stated) > np.log(_PLAIN_ODDS):
            lines.append(
                f"The logs suggest {other} rather than {stated} from {place}; check that zone's "
                "setting"
            )
    return lines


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
