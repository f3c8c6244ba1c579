"""The water that a screen would yield, if each metre of its sands gave the same flow."""

import numpy as np

from chartgen.fluids.edges import as_within
from chartgen.fluids.salinity.bases import cells
from chartgen.fluids.salinity.results import Salinity, SalinityFlag, Screen
from chartgen.fluids.salinity.samples import closed_interval, listed
from chartgen.fluids.salinity.settings import Settings
from chartgen.fluids.salinity.words import milligrams
from chartgen.support.units import Lengths

_WORTH_SAYING = 0.05
"""A share of a screen's length."""


def screens(found: Salinity, settings: Settings) -> list[Screen]:
    intervals = dict.fromkeys(map(closed_interval, listed(settings.screen)))
    return [_blended(found, top, bottom) for top, bottom in sorted(intervals)]


def _blended(found: Salinity, top: float, bottom: float) -> Screen:
    """The sands share their largest errors, so the interval's ends are the means of their ends."""
    order = np.argsort(found.depth, kind="stable")
    tops, bottoms = cells(found.depth[order])
    opposite = (bottoms.clip(max=bottom) - tops.clip(min=top)).clip(min=0)
    is_aquifer = np.isfinite(found.tds[order])
    is_shale = found.flags[order] & SalinityFlag.SHALE.value > 0
    sand = opposite[is_aquifer]
    unknown = max(bottom - top - float(opposite[is_aquifer | is_shale].sum()), 0.0)
    if not sand.any():
        return Screen(top, bottom, 0.0, unknown)
    along = as_within(found.depth, np.isfinite(found.tds), found.tds, found.tds_low, found.tds_high)
    means = (float(np.average(values[order][is_aquifer], weights=sand)) for values in along)
    return Screen(top, bottom, float(sand.sum()), unknown, *means)


def screen_line(screen: Screen, lengths: Lengths) -> str:
    text = f"A screen from {lengths.depths(screen.top, screen.bottom)}"
    if screen.tds is None or screen.tds_low is None or screen.tds_high is None:
        text += " faces no sand whose water is known."
    else:
        text += (
            f" faces {lengths.depth(screen.sand, '.1f')} of sand. Its water would blend to about "
            f"{milligrams(screen.tds)} mg/L ({milligrams(screen.tds_low)} to "
            f"{milligrams(screen.tds_high)})."
        )
    if screen.unknown > _WORTH_SAYING * (screen.bottom - screen.top):
        unknown = lengths.depth(screen.unknown, ".1f")
        text += f" Along {unknown} of it, the water was not worked out."
    return text
