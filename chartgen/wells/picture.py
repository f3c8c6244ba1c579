"""Handing an inversion's result to its picture."""

from collections.abc import Sequence

import numpy as np

from chartgen.drawing.grid import Scale
from chartgen.drawing.log_picture import LogPicture, Trace, Track, linear_scale, log_scale
from chartgen.drawing.sheet import ACCENT, DASHED, WARM
from chartgen.forward.simulation import bed_at
from chartgen.inversion import flags
from chartgen.inversion.flags import Flag
from chartgen.inversion.readings import plain
from chartgen.model.rocks import ROCKS
from chartgen.model.tool import shallow_first
from chartgen.plots import log_tracks
from chartgen.plots.log_tracks import OHM_M
from chartgen.plots.report.soundings import Soundings
from chartgen.support import units
from chartgen.support.arrays import Array
from chartgen.wells.interpretation import Interpretation, fitted_lines, outcome_lines, verdict

_WORST_MISFIT = 50.0
_LEGEND = (
    "Thin lines are measured, and the broad pale lines beneath them are modelled. The band about "
    "Rt is its 95% interval. The coloured track is resistivity against radius, from the axis out."
)
_OF_BEDS = " Ticks beside the depths, and tints behind Rt, mark the beds."


def as_soundings(result: Interpretation) -> Soundings:
    """With any curve that was held out, from the shallowest tool to the deepest."""
    survey, fit = result._survey, result.fit
    names = [
        curve.name if curve.name == tool.formula else f"{curve.name} ({tool})"
        for curve, tool, _ in survey.channels
    ]
    measured, modelled = survey.readings, fit.modelled
    if survey.held_out and result.held_out:
        names.append(f"{result.held_out.curve}, held out")
        measured = np.column_stack([measured, survey.held_out.readings])
        modelled = np.column_stack([modelled, result.held_out.predicted])
    tools = survey.tools
    order = shallow_first(tools)
    return Soundings(
        names=[names[n] for n in order],
        tools=[tools[n] for n in order],
        measured=plain(tools, measured)[:, order],
        modelled=plain(tools, modelled)[:, order],
        hole=survey.hole,
        rm=survey.rm * (result.rm_factor or 1.0),
        rt=fit.rt,
        ri=fit.ri,
        di=fit.di,
        anisotropy=np.full(len(fit.rt), result._rock)
        if result.anisotropy is None
        else result.anisotropy,
    )


def as_picture(
    result: Interpretation, title: str = "", more_curves: Sequence[str] = ()
) -> LogPicture:
    survey, fit, beds = result._survey, result.fit, result.beds
    soundings = as_soundings(result)
    log = survey.log
    across = log.lengths.of_invasion
    unit, metres = log_tracks.depth_unit(log)
    scale = log_scale(OHM_M, soundings.measured, fit.rt)
    zones = [(soundings.rm, survey.hole), (fit.ri, fit.di)]
    tracks = [
        *log_tracks.lithology_tracks(log, _rock(result)),
        *log_tracks.hole_tracks(log, survey.hole),
        *log_tracks.reading_tracks(soundings.names, soundings.measured, scale, soundings.modelled),
        log_tracks.rock_track(fit.rt, fit.ri, (fit.rt_low, fit.rt_high), scale),
        log_tracks.radial_track(
            zones, fit.rt, log_scale(OHM_M, soundings.rm, fit.rt, fit.ri), unit
        ),
        *log_tracks.curve_tracks(result._as_log(), more_curves),
        _quality_track(result),
    ]
    lanes = log_tracks.flag_lanes(fit.flags, flags.MEANINGS)
    method = f"{len(beds.rt)} beds fitted together" if beds else "thick beds, depth by depth"
    return LogPicture(
        title=title or log_tracks.title_of(log),
        subtitle=f"True resistivity: {method}",
        depth=log.depth / metres,
        unit=unit,
        tracks=tracks,
        heading={
            "Well": log_tracks.well_lines(log),
            "Used, assumed": [
                *survey.account,
                f"Error of a reading: {100 * result._settings.error:g}%",
            ],
            "Fitted": fitted_lines(result),
            "Result": outcome_lines(result),
            "Flags": log_tracks.flag_lines(list(lanes.values())),
            "How to read it": [_LEGEND + _OF_BEDS * bool(beds)],
        },
        lanes=list(lanes.values()),
        barred=lanes.get(Flag.NOT_OPEN_HOLE),
        boundaries=beds.top[1:] / metres if beds else np.empty(0),
        facts={
            "Rt, ohm·m": fit.rt,
            "95% from": fit.rt_low,
            "95% to": fit.rt_high,
            "Ri, ohm·m": fit.ri,
            f"di, {across}": fit.di / units.METRES_PER[across],
            "λ": soundings.anisotropy,
            "Rm, ohm·m": soundings.rm,
            "Misfit, %": 100 * fit.misfit,
        },
        table=bed_table(result),
        verdict=verdict(result).lines(),
    )


def _rock(result: Interpretation) -> Array | None:
    """At each depth, its place among `ROCKS`."""
    if not (beds := result.beds):
        return None
    of_bed = np.array([ROCKS.index(rock) for rock in result._bed_results["rock"]])
    return of_bed[bed_at(beds, result.depth)] + 0 * result.fit.rt


def _quality_track(result: Interpretation) -> Track:
    misfit = 100 * result.fit.misfit
    shown = np.fmin(np.fmax(misfit, 200 * result._settings.error), 0.9 * _WORST_MISFIT)
    traces = [Trace("Misfit", misfit, linear_scale("%", shown, from_zero=True), WARM, 0.5)]
    if result.anisotropy is not None:
        greatest = np.ceil(np.nanmax(result.anisotropy) + 0.1)
        scale = Scale(" ", min(np.nanmin(result.anisotropy), 1), greatest, log=False)
        traces.append(Trace("λ", result.anisotropy, scale, ACCENT, 0.8, DASHED))
    return Track(19, traces)


def bed_table(result: Interpretation) -> dict[str, Array]:
    if not (beds := result.beds):
        return {}
    found, log = result._bed_results, result._survey.log
    unit, metres = log_tracks.depth_unit(log)
    across = log.lengths.of_invasion
    words = [
        ", ".join(flags.names(value & ~Flag.ASSUMED_BOREHOLE.value)).replace("_", " ")
        for value in found["flags"]
    ]
    return {
        f"Top, {unit}": beds.top / metres,
        f"Bottom, {unit}": beds.bottom / metres,
        "Rt, ohm·m": beds.rt,
        "95% from": found["rt_low"],
        "95% to": found["rt_high"],
        "Ri, ohm·m": beds.ri,
        f"di, {across}": beds.di / units.METRES_PER[across],
        "λ": beds.anisotropy,
        "Rock": found["rock"],
        "Flags": np.array(words, object),
    }
