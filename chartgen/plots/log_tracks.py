"""The tracks and the words that several pictures of logs share."""

from collections.abc import Mapping, Sequence
from enum import IntFlag
from pathlib import Path
from typing import Any

import numpy as np

from chartgen.drawing.grid import Scale, round_up
from chartgen.drawing.lettering import number
from chartgen.drawing.log_picture import (
    Dashes,
    Fill,
    Lane,
    Shading,
    Trace,
    Track,
    linear_scale,
    log_scale,
    pen_groups,
)
from chartgen.drawing.sheet import DASHED, INK, MUTED, WARM
from chartgen.errors import blaming
from chartgen.logs import recognise
from chartgen.logs.curve_units import ohm_metres
from chartgen.logs.log import Log
from chartgen.plots.colours import FLOOR, OVER_ONE, PAY, ROCKS
from chartgen.support import units
from chartgen.support.arrays import Array

OHM_M = "ohm·m"
FRACTION = Scale("fraction", 0, 1, log=False)
_WATER = "#005a9c"
_CUTOFF = "#1d6b2a"
_OVER_ONE = 1.001
_OVER_ONE_MARK = 0.07
"""Its share of the track's width."""
_RESISTIVITY_COLOURS = ("#10305a", "#2b7a9b", "#9bc49a", "#fbf0b8")
"""From conductive to resistive. They also run from dark to light."""
_LEVELS = 24
_BLUR_STEPS = 5
_GREY = "#8a8a8a"
_ACROSS = Scale("", 0, 1, log=False, numbered=False)
_SAME_HOLE = 1.01
_BEYOND_THE_FRONT = 1.25
_NARROWEST_VIEW = 3.0
"""In hole radii."""
_OF_THE_WELL = ("UWI", "API", "FLD", "LOC", "CNTY", "STAT", "PROV", "CTRY", "COMP", "SRVC", "DATE")


def depth_unit(log: Log) -> tuple[str, float]:
    """The unit that a log is drawn in, and its metres."""
    unit = "ft" if log.is_imperial else "m"
    return unit, units.METRES_PER[unit]


def title_of(log: Log) -> str:
    return log.name or Path(log.source).name


def well_lines(log: Log) -> list[str]:
    unit, metres = depth_unit(log)
    depth = log.depth / metres
    items = [item for name in _OF_THE_WELL if (item := log.item(name))]
    extent = f"{depth.min():.6g} to {depth.max():.6g} {unit}"
    return [
        f"{Path(log.source).name}: {len(depth)} depths, {extent}",
        *(f"{(item.description or item.name).capitalize()}: {item.value}" for item in items),
    ]


def flag_lanes(flags: Array, meanings: Mapping[Any, str]) -> dict[IntFlag, Lane]:
    """Of the flags that occur."""
    return {
        flag: Lane(meaning.partition(":")[0], meaning, where)
        for flag, meaning in meanings.items()
        if (where := flags & flag.value > 0).any()
    }


def flag_lines(lanes: Sequence[Lane]) -> list[str]:
    lines = [f"{lane.meaning}. At {lane.where.sum()} of {len(lane.where)} depths" for lane in lanes]
    return [line[0].upper() + line[1:] for line in lines] or ["None"]


def lithology_tracks(log: Log, rock: Array | None = None) -> list[Track]:
    """The SP and the gamma ray, each on its own scale, over the rock: 0 shale, 1 sand, 2 tight."""
    traces = []
    for kind, colour, dashes in (("sp", INK, None), ("gamma", "#007a58", (1.3, 0.9))):
        if curve := recognise.find(kind, log.curves[1:]):
            values = curve.numbers()
            scale = linear_scale(curve.unit, values)
            traces.append(Trace(curve.name, values, scale, colour, dashes=dashes))
    shading = None
    if rock is not None:
        whole = Fill(np.zeros(len(rock)), np.ones(len(rock)), rock)
        shading = Shading("Rock", _ACROSS, [whole], ROCKS, ("shale", "tight"), "sand")
    return [Track(28 if traces else 18, traces, shading)] if traces or shading else []


def hole_tracks(log: Log, hole: Array) -> list[Track]:
    unit = log.lengths.of_hole
    sizes = hole / units.METRES_PER[unit]
    if np.nanmax(hole) > _SAME_HOLE * np.nanmin(hole):
        return [Track(15, [Trace("Hole", sizes, linear_scale(unit, sizes), MUTED)])]
    scale = Scale(unit, 0, round_up(1.2 * np.nanmax(sizes)), log=False)
    return [Track(9, [Trace("Hole", sizes, scale, MUTED)])]


def curve_tracks(log: Log, names: Sequence[str]) -> list[Track]:
    """Of any curves. Resistivities and salinities are on logarithmic scales."""

    def trace(name: str, colour: str, dashes: Dashes) -> Trace:
        with blaming("--draw"):
            curve = log.curve(name)
            values = curve.numbers()
        is_logarithmic = curve.unit.upper() == "MG/L" or (curve.unit and ohm_metres(curve.unit))
        scale = (log_scale if is_logarithmic else linear_scale)(curve.unit, values)
        return Trace(curve.name, values, scale, colour, 0.7, dashes)

    groups = pen_groups(len(names)) if names else []
    return [Track(22, [trace(names[n], *pen) for n, pen in members]) for members in groups]


def saturation_track(
    sw: Array,
    interval: tuple[Array, Array] | None,
    is_pay: Array | None = None,
    cutoff: float = np.nan,
) -> Track:
    """From 0 to 1. Pay is shaded from Sw up to 1, and an Sw over 1 is marked at the edge."""
    ones = np.ones(len(sw))
    traces = [Trace("Sw, 95%" if interval else "Sw", sw, FRACTION, _WATER, 1.0, band=interval)]
    level = np.where(sw > _OVER_ONE, 0.0, np.nan)
    fills = [Fill(ones - _OVER_ONE_MARK, ones, level)]
    if is_pay is None:
        return Track(30, traces, Shading("", FRACTION, fills, [OVER_ONE], ("", ""), "Sw over 1"))
    if np.isfinite(cutoff):
        traces.append(Trace(f"Cutoff {cutoff:g}", cutoff * ones, FRACTION, _CUTOFF, 0.6, DASHED))
    fills = [Fill(sw, ones, np.where(is_pay, 0.0, np.nan)), fills[0]._replace(level=level + 1)]
    return Track(30, traces, Shading("", FRACTION, fills, [PAY, OVER_ONE], ("pay", "over 1")))


def reading_tracks(
    names: Sequence[str],
    readings: Array,
    scale: Scale,
    modelled: Array | None = None,
    rejected: Array | None = None,
) -> list[Track]:
    """Arrays are [depth, curve]. `rejected` readings are grey, in their curve's dashes."""
    tracks = []
    for members in pen_groups(len(names)):
        traces = [
            Trace(names[n], readings[:, n], scale, colour, 0.6, dashes, _column(modelled, n))
            for n, (colour, dashes) in members
        ]
        traces += [
            Trace(f"{names[n].split(' (')[0]}, left out", rejected[:, n], scale, _GREY, 0.5, dashes)
            for n, (_, dashes) in members
            if rejected is not None and np.isfinite(rejected[:, n]).any()
        ]
        tracks.append(Track(36, traces))
    return tracks


def _column(values: Array | None, index: int) -> Array | None:
    return None if values is None else values[:, index]


def rock_track(
    rt: Array,
    ri: Array | None,
    interval: tuple[Array, Array] | None,
    scale: Scale | None = None,
    is_floor: Array | bool = False,
    is_ri_assumed: Array | bool = False,
) -> Track:
    """Where `is_floor`, the interval is open above."""
    scale = scale or log_scale(OHM_M, rt)
    band, floor = interval, np.full(len(rt), np.nan)
    if interval:
        band = interval[0], np.where(is_floor, np.nan, interval[1])
        floor = np.where(is_floor, interval[0], np.nan)
    invaded = np.full(len(rt), np.nan) if ri is None else np.where(ri != rt, ri, np.nan)
    measured, assumed = (
        np.where(is_ri_assumed, np.nan, invaded),
        np.where(is_ri_assumed, invaded, np.nan),
    )
    others = [
        Trace("Rt is at least", floor, scale, FLOOR, 0.9, is_floor=True),
        Trace("Ri", measured, scale, WARM, 0.7, (1.3, 0.9)),
        Trace("Ri, assumed", assumed, scale, _GREY, 0.5, (4.0, 2.0)),
    ]
    traces = [Trace("Rt, 95%" if interval else "Rt", rt, scale, INK, 1.0, band=band)]
    traces += [trace for trace in others if np.isfinite(trace.values).any()]
    return Track(38, traces, shows_beds=True)


def blurred_front(ri: Array, rt: Array, least: Array, most: Array) -> list[tuple[Array, Array]]:
    """Zones for `radial_track` that pass from Ri to Rt between two diameters."""
    shares = np.arange(_BLUR_STEPS + 1) / _BLUR_STEPS
    levels = np.arange(_BLUR_STEPS + 1) / (_BLUR_STEPS + 1)
    return [
        (ri * (rt / ri) ** level, least + share * (most - least))
        for share, level in zip(shares, levels, strict=True)
    ]


def with_room_to_blur(track: Track) -> Track:
    """A radial track gets empty fills, until it has as many as with a blurred front."""
    if not (shading := track.shading) or shading.name != OHM_M:
        return track
    nothing = np.full(len(shading.fills[0][0]), np.nan)
    most = _BLUR_STEPS + 3  # the front's zones, the mud and the rock
    spare = [Fill(nothing, nothing, nothing)] * (most - len(shading.fills))
    return track._replace(shading=shading._replace(fills=[*shading.fills, *spare]))


def radial_track(zones: Sequence[tuple[Array, Array]], rt: Array, scale: Scale, unit: str) -> Track:
    """Resistivity against radius. `zones` are (ohm·m, outer diameter in m), from the mud out."""
    unit = "in" if unit == "ft" else "m"
    radii = [diameter / 2 / units.METRES_PER[unit] for _, diameter in zones]
    known = np.isfinite(rt)
    fronts = np.fmax.reduce(radii)[known]
    widest = max(
        _BEYOND_THE_FRONT * np.percentile(fronts, 98), _NARROWEST_VIEW * np.nanmedian(radii[0])
    )
    across = Scale(f"radius, {unit}", 0, round_up(widest), log=False)

    def fill(resistivity: Array, radius: Array) -> Fill:
        level = np.floor(_LEVELS * scale.fraction(resistivity)).clip(0, _LEVELS - 1)
        return Fill(np.zeros(len(rt)), radius, np.where(known, level, np.nan))

    fills = [fill(rt, np.full(len(rt), across.end))]
    fills += [
        fill(resistivity, radius) for (resistivity, _), radius in zip(zones, radii, strict=True)
    ][::-1]
    ends = number(scale.start), number(scale.end)
    return Track(22, shading=Shading(OHM_M, across, fills, _ramp(), ends))


def _ramp() -> list[str]:
    stops = [[int(colour[at : at + 2], 16) for colour in _RESISTIVITY_COLOURS] for at in (1, 3, 5)]
    places = np.linspace(0, len(_RESISTIVITY_COLOURS) - 1, _LEVELS)
    parts = [np.interp(places, np.arange(len(stop)), stop).round().astype(int) for stop in stops]
    return [f"#{red:02x}{green:02x}{blue:02x}" for red, green, blue in zip(*parts, strict=True)]
