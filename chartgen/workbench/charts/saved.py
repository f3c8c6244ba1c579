"""The screen of the Charts view, as a printed page and as rows of numbers."""

from collections.abc import Iterator
from math import log10
from typing import Any, NamedTuple

import numpy as np

from chartgen.book.album import new_page
from chartgen.book.export import Listing
from chartgen.book.names import tool_name
from chartgen.book.schema import Config
from chartgen.drawing import lettering, tables
from chartgen.drawing.grid import Grid, Scale
from chartgen.drawing.lettering import Verbatim, number, plain
from chartgen.drawing.page import Page
from chartgen.drawing.sheet import ACCENT, DASHED, DOTTED, INK, MUTED, PAPER, WARM, Box, Sheet
from chartgen.version import __version__
from chartgen.workbench.charts import words
from chartgen.workbench.charts.curves import Chart, widened
from chartgen.workbench.charts.figures import MAP_COLOURS, MISFIT_TICKS, MISFITS
from chartgen.workbench.charts.screen import Found, Screen

# In millimetres.
_MAP = (50.0, 36.0)
_BESIDE_THE_MAP = 28.0
"""For its axis on the left, and its key on the right."""
_KEY = 11.5
_UNDER_THE_MAP = 11.0
_GAP = 4.0
_ARM = 2.2
"""Of a cross."""

_TYPE = 8.8
_LEADING = 1.28 * _TYPE * lettering.POINT


class Saved(NamedTuple):
    screen: Screen
    found: Found | None
    of_well: str
    """What the page says of the well's bed that this one came from."""

    def fit_lines(self) -> list[str]:
        if not self.found:
            return []
        solution = self.found.solution
        return [*words.choices(self.screen.inputs, solution), *words.remarks(solution)]


def sheet(config: Config, saved: Saved) -> Sheet:
    inputs, chart, *_ = saved.screen
    page = new_page(config)
    page.heading("Workbench", words.title(inputs, chart))
    page.parameters(words.of_surroundings(inputs))
    page.notes(words.note(inputs, chart) + f" {words.MAP}" * bool(saved.found))
    _results(page, saved)
    _chart(_grid(page, chart, is_for_tracing=inputs.family not in ("apparent", "thin")), chart)
    page.footer(config.title)
    return page.sheet


def _grid(page: Page, chart: Chart, is_for_tracing: bool) -> Grid:
    """Departure curves keep the album's length of a decade, if the frame then fits the page."""
    if not is_for_tracing:
        return page.grid(chart.x, chart.y)
    area, axes = page.plot_area, (chart.x, chart.y)
    across, up = (log10(axis.end / axis.start) for axis in axes)
    page.decade = min(page.decade, area.width // across, area.height // up)
    filled = chart.x, widened(chart.y, area.height / page.decade)
    x, y = ((axis.title, axis.start, axis.end, 1.0) for axis in filled)
    return page.log_grid(x, y)


def _chart(grid: Grid, chart: Chart) -> None:
    marks = [mark for mark in chart.marks if np.isfinite(mark.x)]
    measured = [grid.points(mark.x, mark.measured) for mark in marks if mark.measured > 0]
    modelled = [grid.points(mark.x, mark.modelled) for mark in marks if mark.modelled > 0]
    for x, y in (*measured, *modelled):
        grid.reserve(Box(x - _ARM, y - _ARM, x + _ARM, y + _ARM))
    if chart.curves:
        names, _, ratios = zip(*chart.curves, strict=True)
        grid.curves(chart.curves[0].x, np.array(ratios), names, prefer=0.9)
    for guide in chart.guides:
        is_upright = guide.x[0] == guide.x[1]
        grid.plot(
            guide.x,
            (grid.y.start, grid.y.end) if is_upright else guide.y,
            ACCENT,
            1.0,
            dashes=DOTTED,
        )
    for line, dashes in zip(chart.own, (None, DASHED), strict=False):
        grid.plot(line.x, line.y, WARM, 2.0, dashes=dashes)
    for x, y in modelled:
        grid.sheet.lines(
            [[(x - _ARM, y), (x + _ARM, y)], [(x, y - _ARM), (x, y + _ARM)]], WARM, 1.1
        )
    for mark in chart.marks:
        if np.isfinite(mark.x * mark.measured):
            x, y = grid.points(mark.x, mark.measured)
            grid.sheet.dot(x, y, 1.1, fill=PAPER if mark.tool.kind == "normal" else INK)


def _results(page: Page, saved: Saved) -> None:
    """The bed, its readings and the fit, at the foot of what is free of the page."""
    screen, paper = saved.screen, page.sheet
    left, bottom, right, _ = page.free
    middle = right - _MAP[0] - _BESIDE_THE_MAP if saved.found else right
    given = {tool: number(ra) for tool, ra in screen.inputs.measured.items()}
    rows = [
        (tool_name(tool), given.get(tool, ""), number(ra)) for tool, ra in screen.modelled.items()
    ]
    paragraphs = filter(None, [*saved.fit_lines(), saved.of_well])
    lines = [line for text in paragraphs for line in lettering.wrap(text, _TYPE, middle - left)]
    of_table = (len(rows) + 1) * tables.LEADING + _GAP / 2
    of_map = _MAP[1] + _UNDER_THE_MAP if saved.found else 0
    top = bottom + _GAP + max(of_table + len(lines) * _LEADING, of_map)

    paper.text(left, top + _GAP, f"This bed: {screen.summary}", 10.5, style="bold", colour=WARM)
    tables.draw(paper, left, middle, top, ["Tool", "Reading, ohm·m", "Modelled"], rows)
    for place, line in enumerate(lines):
        y = top - of_table - (place + 0.5) * _LEADING
        paper.text(left, y, Verbatim(line), _TYPE, limit=middle - left)
    if saved.found:
        end = right - _KEY
        box = Box(end - _MAP[0], top - _MAP[1], end, top)
        _map(paper, box, saved.found, screen.inputs.around.setting.hole)
    page.free = page.free._replace(bottom=top + 2 * _GAP)


def _map(paper: Sheet, box: Box, found: Found, hole: float) -> None:
    rt, di_d0, misfit = found.map
    x, y = Scale("R_t, ohm·m", rt[0], rt[-1]), Scale("d_i/d_0", di_d0[0], di_d0[-1])
    shares = Scale("", *MISFITS).fraction(np.nan_to_num(misfit, nan=1).clip(*MISFITS))
    shades = (shares * len(MAP_COLOURS)).astype(int).clip(max=len(MAP_COLOURS) - 1)
    wide, tall = box.width / (len(rt) - 1), box.height / (len(di_d0) - 1)
    cell = Box(-wide / 2, -tall / 2, wide / 2, tall / 2).corners()
    for shade, colour in reversed(list(enumerate(MAP_COLOURS))):
        rows, columns = np.nonzero(shades <= shade)  # lighter cells lie under, so no seams show
        middles = np.column_stack([box.left + wide * columns, box.bottom + tall * rows])
        paper.lines(middles[:, None] + cell, None, fill=colour, clip=box)
    grid = Grid(paper, box, x, y, faint=True)
    paper.box(box, INK, weight=0.6)
    for own_rt, _, di in words.solutions(found.solution):
        if rt[0] <= own_rt <= rt[-1]:
            across, up = grid.points(own_rt, di / hole)
            paper.dot(across, up, 1.1, PAPER, WARM)

    key = box._replace(left=box.right + 2, right=box.right + 4)
    steps = np.linspace(key.bottom, key.top, len(MAP_COLOURS) + 1)
    for colour, low, high in zip(MAP_COLOURS, steps, steps[1:], strict=False):
        paper.box(key._replace(bottom=low, top=high), fill=colour)
    for tick in MISFIT_TICKS:
        up = key.bottom + key.height * float(Scale("", *MISFITS).fraction(tick))
        paper.text(key.right + 1, up, f"{tick:.0%}", 7.5, colour=MUTED)


def listing(saved: Saved) -> Listing:
    inputs, chart, *_ = saved.screen
    heading = [
        words.title(inputs, chart),
        f"From chartgen {__version__}",
        *(f"{name}: {value}" for name, value in words.of_surroundings(inputs).items()),
        f"This bed: {saved.screen.summary}",
        *saved.fit_lines(),
        saved.of_well,
        f"Panel 1, the chart: x is {chart.x.title}; y is {chart.y.title}. "
        f"A number under curve is {chart.named_by}. {chart.note}",
        "Panel 2, the readings in ohm·m: x is the one that was given, and y is the modelled one.",
        "Panel 3, the misfit with the best Ri: curve is di/d0, x is Rt in ohm·m, and y is the "
        "misfit as a fraction." * bool(saved.found),
    ]
    rows = [(panel, name, _cell(x), _cell(y)) for panel, name, x, y in _rows(saved)]
    return Listing([plain(line) for line in heading], ["panel", "curve", "x", "y"], rows)


def _rows(saved: Saved) -> Iterator[tuple[int, Any, float, float]]:
    inputs, chart, modelled, _ = saved.screen
    points = [
        (name, *point)
        for name, across, up in (*chart.curves, *chart.own)
        for point in zip(across, up, strict=True)
    ]
    points += [(f"Measured {mark.tool}", mark.x, mark.measured) for mark in chart.marks]
    points += [(f"Modelled {mark.tool}", mark.x, mark.modelled) for mark in chart.marks]
    yield from ((1, name, x, y) for name, x, y in points if np.isfinite(x * y))
    for tool, ra in modelled.items():
        yield 2, str(tool), inputs.measured.get(tool, np.nan), ra
    if saved.found:
        rt, di_d0, misfit = saved.found.map
        for row, column in np.argwhere(np.isfinite(misfit)):
            yield 3, _cell(di_d0[row]), rt[column], misfit[row, column]


def _cell(value: float) -> float | str:
    return float(f"{value:.7g}") if np.isfinite(value) else ""
