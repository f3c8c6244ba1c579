"""The log plot of an inversion."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from chartgen.charts.grid import Scale
from chartgen.charts.lettering import Verbatim
from chartgen.charts.sheet import ACCENT, DASHED, DOTTED, INK, MUTED, WARM, Sheet
from chartgen.charts.tracks import FILTRATE, MUD, Key, Tracks, groups, linear_scale, log_scale
from chartgen.inversion import flags
from chartgen.inversion.flags import Flag
from chartgen.logs import recognise
from chartgen.wells.interpretation import Interpretation

BAND = "#14406b40"


def interpretation_sheet(result: Interpretation) -> Sheet:
    survey, fit, log = result._survey, result.fit, result._survey.log
    order = np.argsort([sonde.spacing for sonde in survey.sondes], kind="stable")
    sonde_tracks = groups(len(order))
    method = (
        f"{len(result.beds.rt)} beds fitted together"
        if result.beds
        else "Thick beds, depth by depth"
    )
    mud = np.nanmedian(survey.rm) * (result.rm_factor or 1.0)
    remark = (
        f"{method}.  Median misfit {result.median_misfit:.1%} for a reading error of "
        f"{100 * result._error:g}%.  Median R_m {mud:.3g} ohm·m"
        + (
            f", fitted as {result.rm_factor:.2f} times the given value."
            if result.rm_factor
            else "."
        )
    )
    widths = [30, *[56] * len(sonde_tracks), 62, 28, 24, 24]
    tracks = Tracks(
        log.name or Path(log.source).name,
        remark,
        log.curves[0].values,
        log.curves[0].unit or "m",
        widths,
    )

    _hole_and_sp(tracks, result)
    scale = log_scale("Readings, ohm·m", survey.readings)
    for members in sonde_tracks:
        keys = []
        for index, colour in members:
            curve, sonde, _ = survey.channels[order[index]]
            name = curve.name if curve.name == sonde.formula else f"{curve.name}  {sonde}"
            keys.append(Key(Verbatim(name), {"colour": colour, "weight": 0.7}))
        grid = tracks.track(replace(scale, title="Measured and modelled (dashed), ohm·m"), keys)
        for index, colour in members:
            tracks.curve(grid, survey.readings[:, order[index]], colour=colour, weight=0.7)
            tracks.curve(
                grid, fit.modelled[:, order[index]], colour=colour, weight=0.7, dashes=(2, 1.2)
            )

    rt, ri = Key("R_t", {"colour": INK, "weight": 1.1}), Key("R_i", {"colour": WARM, "weight": 0.6})
    keys = [rt, Key("95% interval", {"fill": BAND}), ri]
    grid = tracks.track(log_scale("Resistivity, ohm·m", fit.rt, survey.readings), keys)
    tracks.band(grid, fit.rt_low, fit.rt_high, BAND)
    tracks.curve(grid, np.where(fit.ri != fit.rt, fit.ri, np.nan), **ri.style)
    tracks.curve(grid, fit.rt, **rt.style)

    keys = [Key("Invaded", {"fill": FILTRATE}), Key("Hole", {"fill": MUD})]
    grid = tracks.track(linear_scale("Diameter, m", fit.di, from_zero=True), keys)
    tracks.band(grid, survey.hole, fit.di, FILTRATE)
    tracks.band(grid, 0 * survey.hole, survey.hole, MUD)

    error = Key("Reading error", {"colour": WARM, "weight": 0.7, "dashes": DASHED})
    top = np.fmin(np.fmax(100 * fit.misfit, 120 * result._error), 45)
    grid = tracks.track(linear_scale("Misfit, %", top, from_zero=True), [error])
    tracks.curve(grid, 100 * fit.misfit, weight=0.6)
    tracks.curve(grid, np.full(len(fit.rt), 100 * result._error), **error.style)
    if result.beds:
        tracks.boundaries(result.beds.top[1:] / log.depth_unit)

    grid = tracks.track(Scale("", 0, len(Flag), log=False, numbered=False))
    for column, flag in enumerate(Flag):
        tracks.marks(grid, column + 0.12, column + 0.88, fit.flags & flag.value > 0, ACCENT)
        x, name = grid.points(column + 0.5, 0)[0], flags.names(flag)[0].replace("_", " ")
        tracks.sheet.text(x, grid.box.top + 1.5, name, 7.5, angle=90)
    return tracks.sheet


def _hole_and_sp(tracks: Tracks, result: Interpretation) -> None:
    """SP shares the caliper's track, on a scale of its own that the legend states."""
    hole, sp = 1000 * result._survey.hole, recognise.find("sp", result._survey.log.curves[1:])
    scale, keys = (
        linear_scale("Hole, mm", hole),
        [Key("Hole", {"colour": MUTED, "dashes": DOTTED, "weight": 1.0})],
    )
    if sp:
        own = linear_scale("", sp.numbers())
        name = Verbatim(f"{sp.name} {own.start:g} to {own.end:g} {sp.unit}")
        keys.append(Key(name, {"colour": INK, "weight": 0.7}))
    grid = tracks.track(scale, keys)
    tracks.curve(grid, hole, **keys[0].style)
    if sp:
        moved = scale.start + (scale.end - scale.start) * own.fraction(sp.numbers())
        tracks.curve(grid, moved, **keys[1].style)
