"""Handing an inversion's result to its picture."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from chartgen.drawing.grid import Scale, round_up
from chartgen.drawing.log_picture import (
    Lane,
    LogPicture,
    Part,
    Qualified,
    Strip,
    Trace,
    Track,
    linear_scale,
    log_scale,
)
from chartgen.drawing.sheet import ACCENT, DASHED, WARM
from chartgen.forward.simulation import bed_at
from chartgen.inversion import flags
from chartgen.inversion.flags import Flag
from chartgen.inversion.readings import plain
from chartgen.logs.log import Log
from chartgen.logs.verdict import WORDS
from chartgen.model.rocks import ROCKS, SETTINGS
from chartgen.model.tool import shallow_first
from chartgen.plots import colours, log_tracks
from chartgen.plots.log_tracks import OHM_M
from chartgen.plots.report.soundings import Soundings
from chartgen.support import units
from chartgen.support.arrays import Array
from chartgen.wells import bed_remarks
from chartgen.wells.interpretation import (
    Interpretation,
    bed_verdicts,
    fitted_lines,
    fitted_mud,
    outcome_lines,
    own_reasons,
    verdict_lines,
    water_lines,
)
from chartgen.wells.zone_picture import zones_shown

_WORST_MISFIT = 50.0
_LEGEND = (
    "Thin lines are measured, and the broad pale lines beneath them are modelled. The band about "
    "Rt is its 95% interval. The coloured track is resistivity against radius, from the axis out."
)
_OF_BEDS = " Ticks beside the depths, and tints behind Rt, mark the beds."
_OF_FLOORS = (
    " Where a purple band fades to the right, the logs give only its left edge: Rt may be anywhere "
    "above that."
)
_OF_ASSUMED = (
    " An Ri or a di in brackets is assumed, not measured. Such an Ri is drawn grey, and such a di "
    "as a front that is blurred over its 95% range."
)
_OF_REJECTED = " Grey readings are in the log, but were left out of the fit."
_OF_TOPS = (
    " A magenta line is a zone's top, with its name at the left. A dashed one ends a zone that no "
    "other follows."
)
_OF_SW = " Sw runs from 0 to 1. Where it is over 1 it stays at the edge, with an orange mark."
_OF_PAY = " Pay is shaded green, from Sw up to 1."
_ROOM_TO_FADE = 5.0
"""The scale reaches this many times the highest floor."""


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
        rm=fitted_mud(result),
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
    rejected = _rejected(result)
    is_floor = (fit.flags & Flag.FLOOR_ONLY.value > 0) & np.isfinite(fit.rt)
    if is_floor.any():
        end = round_up(_ROOM_TO_FADE * fit.rt_low[is_floor].max())
        scale = replace(scale, end=max(scale.end, end))
    assumed = {name: _is_assumed(result, name) for name in bed_remarks.SYMBOLS}
    zones = [(soundings.rm, survey.hole), *_invaded_zones(result, assumed["di"])]
    has_sw = bool(result.saturation and result.saturation.sw is not None)
    has_pay = has_sw and bool(result.zones and result._as_log().item("PAYCUT"))
    others = [name for name in more_curves if not (has_sw and name.upper() == "SW")]
    tracks = [
        *log_tracks.lithology_tracks(log, rock_at_depths(result)),
        *log_tracks.hole_tracks(log, survey.hole),
        *log_tracks.reading_tracks(
            soundings.names, soundings.measured, scale, soundings.modelled, rejected
        ),
        log_tracks.rock_track(
            fit.rt, fit.ri, (fit.rt_low, fit.rt_high), scale, is_floor, assumed["ri"]
        ),
        log_tracks.radial_track(
            zones, fit.rt, log_scale(OHM_M, soundings.rm, fit.rt, fit.ri), unit
        ),
        *log_tracks.curve_tracks(result._as_log(), others),
        *([_saturation_track(result._as_log(), has_pay)] if has_sw else []),
        _quality_track(result),
    ]
    lanes = log_tracks.flag_lanes(fit.flags, flags.MEANINGS)
    all_lanes = [*lanes.values(), *_assumed_lanes(assumed)]
    legend = _LEGEND + _OF_BEDS * bool(beds) + _OF_FLOORS * bool(is_floor.any())
    legend += _OF_ASSUMED * any(where.any() for where in assumed.values())
    legend += _OF_REJECTED * bool(np.isfinite(rejected).any())
    shown = zones_shown(result.zones, unit)
    legend += _OF_TOPS * any(zone.has_top for zone in shown.zones)
    legend += _OF_SW * has_sw + _OF_PAY * has_pay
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
                *result._of_zones,
                f"Error of a reading: {100 * result._settings.error:g}%",
            ],
            "Fitted": fitted_lines(result),
            "Result": outcome_lines(result),
            **({"Water": water} if (water := water_lines(result)) else {}),
            "Flags": log_tracks.flag_lines(all_lanes),
            "How to read it": [legend],
        },
        lanes=all_lanes,
        barred=lanes.get(Flag.NOT_OPEN_HOLE),
        boundaries=beds.top[1:] / metres if beds else np.empty(0),
        facts={
            **_of_rt(fit.rt, fit.rt_low, fit.rt_high, is_floor),
            **_of_invasion(fit.ri, fit.di, assumed.__getitem__, across, "({}) assumed"),
            "λ": soundings.anisotropy,
            "Rm, ohm·m": soundings.rm,
            "Misfit, %": 100 * fit.misfit,
        },
        table=bed_table(result),
        table_note=_table_note(is_floor, assumed),
        verdict=verdict_lines(result),
        strips=_strips(result, metres),
        zones=shown.zones,
        zone_columns=shown.columns,
        zone_note=shown.note,
    )


def _saturation_track(log: Log, has_pay: bool) -> Track:
    curves = {curve.name: curve.values for curve in log.curves}
    interval = (curves["SW_LO"], curves["SW_HI"]) if "SW_LO" in curves else None
    if not (has_pay and (cutoff := log.item("PAYCUT"))):
        return log_tracks.saturation_track(curves["SW"], interval)
    limit = units.number(cutoff.value) if units.is_number(cutoff.value) else np.nan  # or several
    return log_tracks.saturation_track(curves["SW"], interval, curves["PAY"] == 1, limit)


def _rejected(result: Interpretation) -> Array:
    """The readings that were left out before the fit, in the columns of `as_soundings`."""
    survey = result._survey
    readings = np.full((len(result.depth), len(survey.tools)), np.nan)
    readings[:, : len(survey.sondes)] = survey.rejected
    return plain(survey.tools, readings)[:, shallow_first(survey.tools)]


def _table_note(is_floor: Array, assumed: dict[str, Array]) -> str:
    notes = {
        "A value in brackets is assumed, not measured.": any(map(np.any, assumed.values())),
        "An open interval has no upper end that the logs can give.": is_floor.any(),
    }
    return " ".join(note for note, applies in notes.items() if applies)


def _strips(result: Interpretation, metres: float) -> list[Strip]:
    verdicts = [
        Part(
            one.top / metres,
            one.bottom / metres,
            one.verdict,
            colours.VERDICTS[WORDS.index(one.verdict)],
            own_reasons(result, one),
        )
        for one in result.stretches
    ]
    settings = [
        Part(
            one.top / metres,
            one.bottom / metres,
            one.setting,
            colours.SETTINGS[SETTINGS.index(one.setting)],
        )
        for one in result.country
    ]
    how = bed_remarks.how_known(result.country)
    strips = Strip("Verdict", verdicts), Strip(f"Setting, {how}", settings)
    return [strip for strip in strips if strip.parts]


def _of_rt(rt: Array, low: Array, high: Array, is_floor: Array) -> dict[str, Qualified]:
    return {
        "Rt, ohm·m": Qualified(rt, is_floor, "at least {}", instead=low),
        "95% from": Qualified(low, np.zeros(len(low), bool), "{}"),
        "95% to": Qualified(high, is_floor, "open"),
    }


def _of_invasion(
    ri: Array, di: Array, is_assumed: Callable[[str], Array], unit: str, wording: str
) -> dict[str, Qualified]:
    return {
        "Ri, ohm·m": Qualified(ri, is_assumed("ri"), wording),
        f"di, {unit}": Qualified(di / units.METRES_PER[unit], is_assumed("di"), wording),
    }


def _is_assumed(result: Interpretation, name: str) -> Array:
    """At each depth, whether "ri" or "di" is only the prior's."""
    if not (beds := result.beds):
        return np.zeros(len(result.depth), bool)
    of_bed = bed_remarks.is_assumed(beds, result._bed_results, name)
    return of_bed[bed_at(beds, result.depth)] & np.isfinite(result.fit.rt)


def _assumed_lanes(assumed: dict[str, Array]) -> list[Lane]:
    names = {f"assumed {bed_remarks.SYMBOLS[name]}": where for name, where in assumed.items()}
    meaning = "the curves do not fix it, so a usual value is taken"
    return [Lane(name, f"{name}: {meaning}", where) for name, where in names.items() if where.any()]


def _invaded_zones(result: Interpretation, is_assumed: Array) -> list[tuple[Array, Array]]:
    fit = result.fit
    if not result.beds or not is_assumed.any():
        return [(fit.ri, fit.di)]
    bed = bed_at(result.beds, result.depth)
    least, most = (
        np.where(is_assumed, np.fmax(result._bed_results[end][bed], result._survey.hole), fit.di)
        for end in ("di_low", "di_high")
    )
    return log_tracks.blurred_front(fit.ri, fit.rt, least, most)


def rock_at_depths(result: Interpretation) -> Array | None:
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
    is_assumed = partial(bed_remarks.is_assumed, beds, found)
    is_floor = found["flags"] & Flag.FLOOR_ONLY.value > 0
    rt = np.where(np.isnan(found["rt_low"]), np.nan, beds.rt)  # none where nothing was read
    values = _of_rt(rt, found["rt_low"], found["rt_high"], is_floor)
    values |= _of_invasion(beds.ri, beds.di, is_assumed, log.lengths.of_invasion, "({})")
    words = [
        ", ".join(flags.names(value & ~Flag.ASSUMED_BOREHOLE.value)).replace("_", " ")
        for value in found["flags"]
    ]
    return {
        f"Top, {unit}": beds.top / metres,
        f"Bottom, {unit}": beds.bottom / metres,
        **{name: qualified.cells() for name, qualified in values.items()},
        "λ": beds.anisotropy,
        "Rock": found["rock"],
        "Verdict": bed_verdicts(result),
        "Flags": np.array(words, object),
    }
