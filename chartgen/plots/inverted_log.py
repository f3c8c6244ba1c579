"""The log plot of an inversion."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from chartgen.drawing.grid import Scale
from chartgen.drawing.lettering import Verbatim
from chartgen.drawing.sheet import ACCENT, DASHED, DOTTED, INK, MUTED, WARM, Sheet
from chartgen.drawing.tracks import Key, Tracks, groups, linear_scale, log_scale
from chartgen.logs.log import Curve
from chartgen.plots.colours import FILTRATE, INTERVAL, MUD
from chartgen.support.arrays import Array


class InvertedLog(NamedTuple):
    """Arrays are [depth] or [depth, sonde], in ohm·m and metres."""

    title: str
    remark: str
    depth: Curve
    """In the log's own unit."""
    hole: Array
    sp: Curve | None
    labels: list[str]
    """Of the sondes, from the shortest."""
    readings: Array
    modelled: Array
    rt: Array
    rt_low: Array
    rt_high: Array
    ri: Array
    di: Array
    misfit: Array
    error: float
    """Of a reading, as a fraction."""
    boundaries: Array | None
    """In the log's own unit."""
    flags: dict[str, Array]
    """Where each flag holds, by its name."""


def inversion_sheet(well: InvertedLog) -> Sheet:
    sonde_tracks = groups(len(well.labels))
    widths = [30, *[56] * len(sonde_tracks), 62, 28, 24, 24]
    tracks = Tracks(well.title, well.remark, well.depth.values, well.depth.unit or "m", widths)

    _hole_and_sp(tracks, well)
    scale = log_scale("Readings, ohm·m", well.readings)
    for members in sonde_tracks:
        keys = [Key(Verbatim(well.labels[n]), {"colour": c, "weight": 0.7}) for n, c in members]
        grid = tracks.track(replace(scale, title="Measured and modelled (dashed), ohm·m"), keys)
        for index, colour in members:
            tracks.curve(grid, well.readings[:, index], colour=colour, weight=0.7)
            tracks.curve(grid, well.modelled[:, index], colour=colour, weight=0.7, dashes=(2, 1.2))

    rt, ri = Key("R_t", {"colour": INK, "weight": 1.1}), Key("R_i", {"colour": WARM, "weight": 0.6})
    keys = [rt, Key("95% interval", {"fill": INTERVAL}), ri]
    grid = tracks.track(log_scale("Resistivity, ohm·m", well.rt, well.readings), keys)
    tracks.band(grid, well.rt_low, well.rt_high, INTERVAL)
    tracks.curve(grid, np.where(well.ri != well.rt, well.ri, np.nan), **ri.style)
    tracks.curve(grid, well.rt, **rt.style)

    keys = [Key("Invaded", {"fill": FILTRATE}), Key("Hole", {"fill": MUD})]
    grid = tracks.track(linear_scale("Diameter, m", well.di, from_zero=True), keys)
    tracks.band(grid, well.hole, well.di, FILTRATE)
    tracks.band(grid, 0 * well.hole, well.hole, MUD)

    error = Key("Reading error", {"colour": WARM, "weight": 0.7, "dashes": DASHED})
    top = np.fmin(np.fmax(100 * well.misfit, 120 * well.error), 45)
    grid = tracks.track(linear_scale("Misfit, %", top, from_zero=True), [error])
    tracks.curve(grid, 100 * well.misfit, weight=0.6)
    tracks.curve(grid, np.full(len(well.rt), 100 * well.error), **error.style)
    if well.boundaries is not None:
        tracks.boundaries(well.boundaries)

    grid = tracks.track(Scale("", 0, len(well.flags), log=False, numbered=False))
    for column, (name, where) in enumerate(well.flags.items()):
        tracks.marks(grid, column + 0.12, column + 0.88, where, ACCENT)
        x, _ = grid.points(column + 0.5, 0)
        tracks.sheet.text(x, grid.box.top + 1.5, name, 7.5, angle=90)
    return tracks.sheet


def _hole_and_sp(tracks: Tracks, well: InvertedLog) -> None:
    """SP shares the caliper's track, on a scale of its own that the legend states."""
    hole = 1000 * well.hole
    sp = well.sp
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
