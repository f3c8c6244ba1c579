"""Log shapes: what a sonde draws across thick, critical and thin beds."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from chartgen.book.family import Chart, Family, hole_name, in_title, mud_note, tool
from chartgen.book.schema import Config
from chartgen.drawing.grid import Grid, Scale
from chartgen.drawing.page import Page
from chartgen.drawing.sheet import ACCENT, DASHED, INK, MUTED, PAPER, WARM
from chartgen.forward.bed_thickness import SHAPE_BEDS, SHAPE_SHOULDERS, log_shapes
from chartgen.model.sonde import Sonde
from chartgen.support.arrays import Array

_NOTES = {
    "normal": "A normal makes a resistive bed look thinner, and a conductive one thicker, by its "
    "spacing. Across a resistive bed thinner than the spacing it reverses, with a horn on each "
    "side; a wide hole blurs that.",
    "lateral": "A lateral peaks at the face of a resistive bed that lies away from its lone "
    "electrode. While a thin resistive bed lies between that electrode and the pair, the sonde is "
    "blind; a false peak follows, one spacing from the bed.",
}
_BED = "#14406b22"


def _draw(config: Config, sonde: Sonde, page: Page) -> None:
    page.parameters(
        {
            "Sonde": str(sonde),
            "Hole": hole_name(config, config.hole),
            "Shoulders": f"R_s/R_m = {SHAPE_SHOULDERS:g}",
            "Invasion": "None",
            "Tool": tool(config),
        }
    )
    page.notes(
        f"{_NOTES[sonde.kind]} The bed is shaded, the dashed line is the true resistivity, and "
        "the sonde is drawn to scale." + mud_note(config)
    )
    shapes = log_shapes(sonde, config.setting)
    units = config.units
    depth = shapes.depth * units.thickness_scale
    spacing = sonde.spacing * units.thickness_scale
    cells = page.panels(2, 3, caption=7)
    for row, (kind, bed) in enumerate((("resistive", 1), ("conductive", 0))):
        rt, logs = SHAPE_BEDS[bed], shapes.ra_rm[bed]
        scale = Scale("R_a/R_m", *((0.5, 200) if bed else (0.1, 50)))
        for column, (size, index) in enumerate((("Thick", 2), ("Critical", 1), ("Thin", 0))):
            thickness, box = shapes.thickness[index], cells[row][column]
            half = thickness / 2
            reach = spacing * (4.5 if size == "Thick" else 2.25)
            title = "" if column else f"Depth from the middle of the bed, {units.thickness_unit}"
            grid = Grid(page.sheet, box, scale, Scale(title, reach, -reach, log=False))
            caption = grid.caption = f"{size} {kind} bed, {units.thickness(thickness)}"
            page.sheet.text(box.left, box.top + 3, caption, 9.5, style="bold", limit=box.width)
            _bed(grid, rt, half * units.thickness_scale)
            grid.plot(logs[index], depth, INK, 1.3, name=str(sonde))
            if size == "Thick":
                _sonde(grid, sonde, units.thickness_scale)
            elif bed:
                for name, at in _features(sonde, shapes.depth, logs[index], half):
                    _point_at(grid, name, logs[index][at], depth[at])


def _bed(grid: Grid, rt: float, half: float) -> None:
    left, right, bottom, top = grid.x.start, grid.x.end, grid.y.start, grid.y.end
    grid.plot([left, right, right, left], [-half, -half, half, half], None, fill=_BED)
    truth = np.repeat([SHAPE_SHOULDERS, rt, SHAPE_SHOULDERS], 2)
    grid.plot(truth, [top, -half, -half, half, half, bottom], MUTED, 0.7, dashes=DASHED)


def _sonde(grid: Grid, sonde: Sonde, scale: float) -> None:
    """The electrodes that fit in the frame, with their letters kept apart."""
    x, half = grid.box.left + 3, (grid.y.start - grid.y.end) / 2
    near = [(letter, z * scale) for letter, z in sonde.electrodes if abs(z * scale) < 0.9 * half]
    heights = grid.points(grid.x.start, [z for _, z in near])[:, 1]
    grid.sheet.line((x, heights[0]), (x, heights[-1]), colour=ACCENT, weight=0.8)
    free = np.inf
    for (letter, _), y in zip(near, heights, strict=True):
        grid.sheet.dot(x, y, 0.45, ACCENT, ACCENT)
        free = min(y + 0.8, free - 2.9)
        grid.sheet.text(x + 1.6, free, letter, 8, colour=ACCENT, backing=PAPER)


def _features(sonde: Sonde, depth: Array, log: Array, half: float) -> Iterator[tuple[str, int]]:
    """The name and the sample of each artefact that this log really shows."""
    middle = len(depth) // 2
    if sonde.kind == "normal":
        if log[middle] < 0.97 * log.max():
            yield "Reversal", middle
        return
    lone = max(sonde.electrodes, key=lambda e: abs(e[1]) * (abs(e[1]) < 1.001 * sonde.spacing))[1]
    away = -np.sign(lone) * depth
    shadow = np.flatnonzero((away > half) & (away < sonde.spacing + half))
    blind = shadow[log[shadow].argmin()]
    beyond = np.flatnonzero(away > away[blind])
    peak = beyond[log[beyond].argmax()]
    if log[blind] < 0.9 * log[0]:
        yield "Blind zone", blind
    if log[peak] > 1.02 * max(log[beyond[away[beyond].argmax()]], log[blind]):
        yield "False peak", peak


def _point_at(grid: Grid, name: str, value: float, depth: float) -> None:
    x, y = grid.points(value, depth)
    grid.sheet.arrow((grid.box.right - 15.5, y), (x + 0.8, y), WARM)
    grid.sheet.text(grid.box.right - 15, y, name, 8, colour=WARM, backing=PAPER)


def _charts(config: Config) -> Iterator[Chart]:
    for sonde in config.electrode_sondes:
        draw = partial(_draw, config, sonde)
        yield Chart(
            f"Log shapes of {in_title(config, sonde)}", "thick, critical and thin beds", draw
        )


FAMILY = Family("Log shapes", "Shp", _charts)
