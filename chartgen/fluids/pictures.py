"""Handing a saturation or a salinity along a log to its picture."""

import numpy as np

from chartgen.drawing.grid import Scale
from chartgen.drawing.lettering import number
from chartgen.drawing.log_picture import Fill, Lane, LogPicture, Shading, Trace, Track, log_scale
from chartgen.drawing.sheet import ACCENT, DASHED, INK, MUTED
from chartgen.fluids.rock import Values
from chartgen.fluids.salinity.outputs import class_numbers
from chartgen.fluids.salinity.results import CAUTIONS, SALINITY_MEANINGS, Salinity, SalinityFlag
from chartgen.fluids.salinity.water import inversion_flags
from chartgen.fluids.saturation_results import SATURATION_MEANINGS, Saturation, SaturationFlag
from chartgen.inversion.flags import MEANINGS, Flag
from chartgen.logs.log import Log
from chartgen.logs.verdict import verdict_of
from chartgen.physics.rocks.salinity import CLASS_LIMITS, CLASSES
from chartgen.plots import log_tracks
from chartgen.plots.colours import SALINITY
from chartgen.support.arrays import Array

_TDS = Scale("mg/L", 100, 100_000)


def _of_rock(log: Log, values: Values) -> tuple[list[Track], dict[str, Array]]:
    """The tracks and the facts that lead up to the fluids."""
    tracks = log_tracks.lithology_tracks(log)
    rt, ri, low, high = (
        None if (found := values.get(name)) is None else np.broadcast_to(found, log.depth.shape)
        for name in ("rt", "ri", "rt_low", "rt_high")
    )
    if rt is None:
        return tracks, {}
    interval = None if low is None or high is None else (low, high)
    return [*tracks, log_tracks.rock_track(rt, ri, interval)], {"Rt, ohm·m": rt}


def saturation_picture(log: Log, values: Values, found: Saturation) -> LogPicture:
    tracks, facts = _of_rock(log, values)
    volumes = [
        Trace(name, volume, log_tracks.FRACTION, colour, 0.8, dashes)
        for name, volume, colour, dashes in (
            ("Porosity", found.porosity, ACCENT, None),
            ("Clay", found.clay, MUTED, DASHED),
        )
        if volume is not None
    ]
    tracks += [Track(28, volumes)] * bool(volumes)
    facts |= {trace.name: trace.values for trace in volumes}
    if found.rw is not None:
        facts["Rw, ohm·m"] = found.rw
        if found.sw is None:
            tracks.append(Track(28, [Trace("Rw", found.rw, log_scale(log_tracks.OHM_M, found.rw))]))
    if found.sw is not None:
        band = None if found.sw_low is None else (found.sw_low, found.sw_high)
        tracks.append(log_tracks.saturation_track(found.sw, band)._replace(width=38))
        facts["Sw"] = found.sw
    facts = facts or {"F": found.formation_factor}

    verdict = verdict_of(log).lines() * bool(found.verdict)
    unit, metres = log_tracks.depth_unit(log)
    by_flag = log_tracks.flag_lanes(found.flags, SATURATION_MEANINGS)
    lanes = [lane for flag, lane in by_flag.items() if flag != SaturationFlag.NOT_OPEN_HOLE]
    is_closed = inversion_flags(log) & Flag.NOT_OPEN_HOLE.value > 0
    closed = Lane("not open hole", MEANINGS[Flag.NOT_OPEN_HOLE], is_closed)
    return LogPicture(
        title=log_tracks.title_of(log),
        subtitle=f"Water saturation: {found.method or 'none was asked for'}",
        depth=log.depth / metres,
        unit=unit,
        tracks=tracks,
        heading={
            "Well": log_tracks.well_lines(log),
            "Used": [line for line in found.account if line not in verdict],
            "Flags": log_tracks.flag_lines(lanes),
        },
        lanes=lanes,
        barred=closed if is_closed.any() else None,
        facts=facts,
        verdict=verdict,
    )


def salinity_picture(log: Log, values: Values, found: Salinity, bases: list[str]) -> LogPicture:
    tracks, facts = _of_rock(log, values)
    count = len(log.depth)
    by_class = Fill(np.full(count, _TDS.start), found.tds, class_numbers(found) - 1)
    ends = CLASSES[0], CLASSES[-1]
    tds = Trace("TDS, 95%", found.tds, _TDS, INK, 1.0, band=(found.tds_low, found.tds_high))
    tracks.append(Track(52, [tds], Shading("Class", _TDS, [by_class], SALINITY, ends)))

    up_to = np.cumsum(list(found.probabilities.values()), axis=0)
    shares = [Fill(np.zeros(count), right, index + 0 * right) for index, right in enumerate(up_to)]
    chance = Scale("probability", 0, 1, log=False)
    tracks.append(Track(26, shading=Shading("Each class", chance, shares[::-1], SALINITY, ends)))

    verdict = verdict_of(log).lines() * bool(found.verdict)
    unit, metres = log_tracks.depth_unit(log)
    lanes = log_tracks.flag_lanes(found.flags, SALINITY_MEANINGS)
    limits = [
        f"{name} to {number(top, 6)}" for name, top in zip(CLASSES, CLASS_LIMITS, strict=False)
    ]
    return LogPicture(
        title=log_tracks.title_of(log),
        subtitle=f"Salinity of the water, by {found.method}",
        depth=log.depth / metres,
        unit=unit,
        tracks=tracks,
        heading={
            "Well": log_tracks.well_lines(log),
            "Used, assumed": [line for line in found.account if line not in verdict],
            "Result": bases,
            "Flags": log_tracks.flag_lines(list(lanes.values())),
            "Cautions": [text[0].upper() + text[1:] for text in CAUTIONS],
            "Classes": [f"In mg/L, from light to dark: {', '.join(limits)}, and {CLASSES[-1]}"],
        },
        lanes=list(lanes.values()),
        barred=lanes.get(SalinityFlag.NOT_OPEN_HOLE),
        facts={
            "TDS, mg/L": found.tds,
            "95% from": found.tds_low,
            "95% to": found.tds_high,
            "Class": found.water_class,
            **facts,
            "Rw, ohm·m": found.rw,
            "µS/cm": found.conductance,
        },
        verdict=verdict,
    )
