"""Thin invaded beds: Rt from a bed's thickness and reading, for stated shoulders and invasion."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
import scipy

from chartgen.book.family import Chart, Family, hole_name, mud_note, tool
from chartgen.book.names import tool_name
from chartgen.book.schema import Config
from chartgen.book.thin_curves import (
    PREFIX,
    SYMBOLS,
    Case,
    Panel,
    cases,
    neighbours,
    panels,
    round_axis,
)
from chartgen.drawing import labels
from chartgen.drawing.grid import Grid, log_around
from chartgen.drawing.lettering import number, width
from chartgen.drawing.page import Page
from chartgen.drawing.sheet import DASHED, PAPER, WARM, Box, Sheet
from chartgen.drawing.thinning import gaps_between
from chartgen.model.tool import Tool, thick_bed_key
from chartgen.support.arrays import Array

_SHADE = "#f8e6dc"
_NOTE_SIZE = 8.5
_REVERSED = "Reversed"
_ABOVE = 2.4
_BETWEEN_PANELS = 12.0
_LEAST_SHARE = 0.25
"""Of the page's height, for one of a lateral's two panels."""
_NAMED_AGAIN = (0.05, 0.6)
"""The stretch of a grid's width in which curves get a second label."""
_LEAST_ROOM = 1.9
"""In mm, from a curve that gets one to the next curve."""
_LABEL_REACH = (3.5, 2.6)
"""In mm, across and up: what is kept clear around such a label's middle."""
_SPACINGS = {"normal": "AM", "lateral": "AO"}
_AT_THE_MIDDLE = "Take the reading at the middle of the bed."
_HOW = {
    "lateral": "Take the extreme of the log while the close pair of electrodes is opposite the "
    "bed: the highest if R_t is over R_s, the lowest if it is under. If you cannot tell which, "
    "try both, and let another tool decide.",
    "induction": f"{_AT_THE_MIDDLE} The tool hardly sees a thin resistive bed.",
}
_HOW_TO_READ = (
    "Enter with the thickness and R_a/R_m, and read R_t/R_m between the curves. Where they run "
    "together, this tool does not give R_t."
)
_OF_SHADE = "In the shaded band a higher R_t can read lower, so one reading can fit two beds."


def ruled(
    sheet: Sheet, box: Box, config: Config, of: Tool, panel: Panel, titled: bool = True
) -> Grid:
    """A panel's grid, with what is said above it, but no curves yet."""
    across = round_axis(config, *panel.thickness[[0, -1]])
    bands = _bands(box, panel.is_reversed)
    for band in bands:
        sheet.box(band, fill=_SHADE)
    grid = Grid(
        sheet,
        box,
        across if titled else replace(across, title=""),
        log_around(f"{panel.reading}, R_a/R_m", panel.ra),
    )
    grid.caption = panel.caption
    if panel.caption:
        sheet.text(box.right, box.top + _ABOVE, panel.caption, 10, style="bold", align=1)
    for band in bands:
        if band.width > width(_REVERSED, _NOTE_SIZE) + 2:
            grid.note(band.middle[0], box.top - 4, _REVERSED, _NOTE_SIZE, 0.5, colour=WARM)
    spacing = of.spacing * config.units.thickness_scale
    if of.kind in _SPACINGS and across.start < spacing < across.end:
        grid.plot(spacing, [grid.y.start, grid.y.end], WARM, 0.8, dashes=DASHED)
        x, _ = grid.points(spacing, grid.y.end)
        if x < box.right - width(panel.caption, 10, "bold") - 5:
            sheet.text(x, box.top + _ABOVE, _SPACINGS[of.kind], _NOTE_SIZE, align=0.5, colour=WARM)
    return grid


def _bands(box: Box, holds: Array) -> list[Box]:
    """The upright strips of a box in which something holds, from samples across its width."""
    edges = np.linspace(box.left, box.right, len(holds))
    runs = np.flatnonzero(np.diff(holds, prepend=False, append=False)).reshape(-1, 2)
    return [
        box._replace(left=edges[max(first - 1, 0)], right=edges[min(past, len(edges) - 1)])
        for first, past in runs
    ]


def draw_curves(grid: Grid, panel: Panel, keep_clear: Sequence[Box] = ()) -> None:
    """Each is named among the thick beds, and again among the thin ones if there is room."""
    again = [] if grid.sheet.is_draft else _second_labels(grid, panel, keep_clear)
    for box in (*keep_clear, *(label.box for label in again)):
        grid.reserve(box)
    grid.curves(panel.thickness, panel.ra, panel.rt.tolist(), prefer=0.9)
    for text, _, x, y, angle, *_ in again:
        grid.sheet.text(x, y, text, labels.SIZE, align=0.5, angle=angle, backing=PAPER)


def _second_labels(grid: Grid, panel: Panel, keep_clear: Sequence[Box]) -> list[labels.Label]:
    """On each curve, at the thinnest bed where it stands clear of the others."""
    paths = grid.points(panel.thickness, panel.ra)
    gaps = gaps_between(paths, upright=False)
    along = np.linspace(0, 1, len(panel.thickness))
    wide, tall = _LABEL_REACH
    samples = 2 * round(wide / grid.box.width * len(along)) + 1
    is_open = (along > _NAMED_AGAIN[0]) & (along < _NAMED_AGAIN[1]) & ~panel.is_reversed
    found: list[labels.Label] = []
    for curve, path in enumerate(paths):
        x, y = path.T
        is_free = is_open & (np.delete(gaps[curve], curve, axis=0).min(axis=0) > _LEAST_ROOM)
        is_free &= (y > grid.box.bottom + tall) & (y < grid.box.top - tall)
        is_free = scipy.ndimage.minimum_filter1d(is_free, samples)
        for left, bottom, right, top in (*keep_clear, *(label.box for label in found)):
            is_free &= (
                (x < left - wide) | (x > right + wide) | (y < bottom - tall) | (y > top + tall)
            )
        if is_free.any():
            at = is_free.argmax()
            run, rise = path[at + 1] - path[at - 1]
            box = Box(x[at] - wide, y[at] - tall, x[at] + wide, y[at] + tall)
            angle = float(np.degrees(np.arctan2(rise, run)))
            found.append(labels.Label(number(panel.rt[curve]), [curve], x[at], y[at], angle, box))
    return found


def _boxes(area: Box, parts: Sequence[Panel]) -> list[Box]:
    """Two panels share the height as they share the curves."""
    area = area._replace(top=area.top - 2)
    if len(parts) == 1:
        return [area]
    upper, lower = (len(part.rt) for part in parts)
    share = np.clip(lower / (upper + lower), _LEAST_SHARE, 1 - _LEAST_SHARE)
    parting = area.bottom + share * (area.height - _BETWEEN_PANELS)
    return [area._replace(bottom=parting + _BETWEEN_PANELS), area._replace(top=parting)]


def _other_pages(config: Config, case: Case) -> str:
    numbers = cases(config)
    pages = [
        f"{numbers[other]} for {symbol} = {number(getattr(other, along))}"
        for along, symbol in SYMBOLS.items()
        for other in neighbours(config, case, along)
    ]
    if not pages:
        return ""
    return f"Between pages, interpolate each curve's R_a, as in the guide: see {', '.join(pages)}."


def _draw(config: Config, case: Case, page: Page) -> None:
    twins = [one for one in config.sondes if thick_bed_key(one) == thick_bed_key(case.tool)]
    page.parameters(
        {
            "Sonde": " and ".join(map(str, twins)),
            "Hole, d_0": hole_name(config, config.hole),
            "Shoulders": f"R_s/R_m = {number(case.rs)}",
            "Invasion": case.invasion if case.di_d0 > 1 else "None",
            "Tool": tool(config, case.tool),
            "On the curves": "R_t/R_m",
        }
    )
    parts = panels(config, case)
    notes = (
        _HOW.get(case.tool.kind, _AT_THE_MIDDLE),
        _HOW_TO_READ,
        _OF_SHADE if any(part.is_reversed.any() for part in parts) else "",
        "The shoulders are alike, thick and not invaded.",
        _other_pages(config, case),
        "For no invasion, see the Thk charts." if "thickness" in config.families else "",
    )
    page.notes(" ".join(filter(None, notes)) + mud_note(config))
    for part, box in zip(parts, _boxes(page.plot_area, parts), strict=True):
        draw_curves(ruled(page.sheet, box, config, case.tool, part, part is parts[-1]), part)


def _charts(config: Config) -> Iterator[Chart]:
    for case in cases(config):
        title = f"Thin invaded bed: {tool_name(case.tool)}"
        yield Chart(title, case.details, partial(_draw, config, case))


FAMILY = Family("Thin invaded beds", PREFIX, _charts, in_usual_hole=True)
