"""Carrying a result on to its zones and its pay."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from chartgen.field.pay import is_pay, pay_of
from chartgen.field.profile import Profile, Ranged
from chartgen.field.zonal import summed_up
from chartgen.field.zone import Zone
from chartgen.field.zoning import Span, pieces
from chartgen.fluids.edges import as_within
from chartgen.fluids.logged_porosity import CONTRADICTED
from chartgen.fluids.salinity.aquifers import Rocks
from chartgen.inversion.flags import Flag
from chartgen.logs.elevation import elevation_of
from chartgen.logs.log import Curve, Item, Log, extended
from chartgen.logs.maps import VERTICAL
from chartgen.support.arrays import Array
from chartgen.support.intervals import SAME_DEPTH
from chartgen.wells.interpretation import Interpretation, water_notes
from chartgen.wells.interpreting.zones import Part, whole_log_as_zone

_SURELY_PERMEABLE = 0.9
"""Of P_SAND."""


def with_zones(
    result: Interpretation, log: Log, zones: list[Span], parts: Sequence[Part], rocks: Rocks
) -> tuple[Interpretation, Log]:
    """The result with its zones and its pay, and the log with the curve PAY."""
    order = np.argsort(result.depth, kind="stable")
    profile = _profile(result, parts, rocks, order)
    elevation = height.metres if (height := elevation_of(log)) else None
    zones = zones or [whole_log_as_zone(log)]
    result = replace(result, zones=[summed_up(profile, z, elevation, log.lengths) for z in zones])
    if any(text.startswith(CONTRADICTED) for text in water_notes(result, "warnings")):
        result = replace(result, zones=list(map(_with_doubt_of_porosity, result.zones)))
    cutoffs = sorted({part.fluids.pay for part in parts if part.fluids.pay is not None})
    if not cutoffs:
        return result, log

    intervals = [
        (piece.name, one) for piece, _ in pieces(zones) for one in pay_of(profile, piece).intervals
    ]
    is_known = np.isfinite(profile.cutoff + profile.rt.value)
    is_known &= ~profile.is_net | np.isfinite(profile.sw.value)
    pay = np.where(is_known, is_pay(profile), np.nan)[np.argsort(order)]
    curve = Curve("PAY", "", pay, "1 in permeable rock with SW under the cutoff, and else 0")
    cutoff = Item("PAYCUT", "V/V", " or ".join(f"{one:g}" for one in cutoffs), "Of SW, for PAY")
    return replace(result, _pay=intervals), extended(log, [curve], [cutoff])


def _with_doubt_of_porosity(zone: Zone) -> Zone:
    doubt = "The well's own logs contradict a stated porosity: see the warnings."
    return replace(zone, note=f"{zone.note} {doubt}".strip()) if zone.sw or zone.tds else zone


def origins(of_tops: str, log: Log) -> list[str]:
    """Where the tops and the elevation are from."""
    lines = [of_tops] * bool(of_tops)
    if height := elevation_of(log):
        lines.append(
            f"Elevation of the depths' zero: {log.lengths.depth(height.metres)}, {height.origin}. "
            f"Depths are along the hole. {VERTICAL}"
        )
    return lines


def _profile(result: Interpretation, parts: Sequence[Part], rocks: Rocks, order: Array) -> Profile:
    """`order` puts the depths from the top down."""
    fit, depth = result.fit, result.depth
    unknown = np.full(len(depth), np.nan)

    def curve(found: Any, name: str) -> Array:
        values = getattr(found, name, None)
        return unknown if values is None else np.where(np.isfinite(values), values, np.nan)[order]

    def ranged(found: Any, name: str) -> Ranged:
        curves = (curve(found, f"{name}{end}") for end in ("", "_low", "_high"))
        return Ranged(*as_within(depth[order], is_net[order], *curves))

    p_sand = unknown if result.p_sand is None else result.p_sand
    is_net = np.isfinite(fit.rt) & ~rocks.is_shale & ~(rocks.is_unknown & (p_sand <= 1 / 2))
    cutoff, is_stated_sand = unknown.copy(), np.zeros(len(depth), bool)
    for part in parts:
        cutoff[part.where] = np.nan if part.fluids.pay is None else part.fluids.pay
        is_stated_sand[part.where] = bool(part.fluids.water.sand)
    verdict = np.full(len(depth), "", object)
    for one in result.stretches:
        verdict[(depth >= one.top - SAME_DEPTH) & (depth <= one.bottom + SAME_DEPTH)] = one.verdict
    return Profile(
        depth=depth[order],
        rt=ranged(fit, "rt"),
        tds=ranged(result.salinity, "tds"),
        sw=ranged(result.saturation, "sw"),
        porosity=curve(result.saturation, "porosity"),
        cutoff=cutoff[order],
        is_net=is_net[order],
        is_surely_net=(is_stated_sand | ~(p_sand < _SURELY_PERMEABLE))[order],
        is_guessed=rocks.is_unknown[order],
        is_floor=(fit.flags & Flag.FLOOR_ONLY.value > 0)[order],
        verdict=verdict[order],
    )
