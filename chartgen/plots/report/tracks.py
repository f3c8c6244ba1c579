"""The tracks of a report, as bokeh figures on one depth axis.

Each is drawn from 0 to 1 across. The page's script fills the source `view` with the depths that are
in sight, thinned to what the screen can show, so a long well is as quick as a short one.
"""

from typing import Any, NamedTuple

import numpy as np
from bokeh import models
from bokeh.plotting import figure
from bokeh.transform import linear_cmap

from chartgen.drawing.grid import Scale
from chartgen.drawing.log_picture import LogPicture, Qualified, Shading, Trace, Track, pale
from chartgen.drawing.sheet import ACCENT, INK, MIDDLE_GRID, MINOR_GRID, MUTED
from chartgen.support.arrays import Array

LANE_PIXELS = 14
DEPTH_PIXELS = 56
STRIP_PIXELS = 15
_PIXELS_A_POINT = 1.8
_RULED_AS = 45.0
"""The width in mm of a printed track with as many lines."""
_BED_TINT = "#eef2f6"


class Drawn(NamedTuple):
    """The columns of one trace."""

    line: str
    bands: list[list[str]]
    shadow: str | None


class Columns:
    """The numbers along the log, for the script. Those with a scale are drawn."""

    def __init__(self, picture: LogPicture) -> None:
        self.values: dict[str, Array] = {}
        self.scales: dict[str, Any] = {}
        self.traces = [[self._of_trace(trace) for trace in t.traces] for t in picture.tracks]
        self.fills = [self._of_fills(t.shading) if t.shading else [] for t in picture.tracks]
        """For each track, the left edge, the right edge and the level of each fill."""
        self.facts = [(name, self._of_fact(values)) for name, values in picture.facts.items()]
        no_flags = np.zeros(len(picture.depth), int)
        self.flags = self.add(
            sum((lane.where << bit for bit, lane in enumerate(picture.lanes)), no_flags)
        )

    def add(self, values: Array, scale: Scale | None = None, drawn: bool = False) -> str:
        name = f"c{len(self.values)}"
        self.values[name] = values
        if scale or drawn:
            self.scales[name] = scale and [float(scale.start), float(scale.end), scale.log]
        return name

    def _of_trace(self, trace: Trace) -> Drawn:
        return Drawn(
            line=self.add(trace.values, trace.scale),
            bands=[[self.add(end, trace.scale) for end in band] for band in trace.bands()],
            shadow=None if trace.shadow is None else self.add(trace.shadow, trace.scale),
        )

    def _of_fills(self, shading: Shading) -> list[list[str]]:
        return [
            [self.add(np.where(level >= 0, edge, np.nan), shading.scale) for edge in edges]
            + [self.add(level, drawn=True)]
            for *edges, level in shading.fills
        ]

    def _of_fact(self, values: Array | Qualified) -> dict[str, Any]:
        """Its column, with any words that its numbers stand for, or any wording and where."""
        if isinstance(values, Qualified):
            column, where = self.add(values.numbers()), self.add(values.where)
            return {"column": column, "where": where, "wording": values.wording}
        if values.dtype != object:
            return {"column": self.add(values)}
        words, index = np.unique(values, return_inverse=True)
        return {"column": self.add(index), "words": words.tolist()}


def ruling(track: Track) -> dict[str, list[float]]:
    """Where a track's heavy and light lines lie across it."""
    _, middle, heavy = track.scale.ticks(_RULED_AS)[0]
    return {
        "ticks": track.scale.fraction(heavy).tolist(),
        "minor_ticks": track.scale.fraction(middle).tolist(),
    }


class Tracks:
    def __init__(self, picture: LogPicture, columns: Columns) -> None:
        self._picture = picture
        self._columns = columns
        tops, bottoms = picture.cells()
        ends = float(tops.min()), float(bottoms.max())
        self._depths = models.Range1d(ends[1], ends[0], bounds=ends, name="depths")
        in_view = ("depth", "top", "bottom", *columns.scales)
        self.view = models.ColumnDataSource({name: [] for name in in_view}, name="view")
        self.edges = models.ColumnDataSource({"at": [], "colour": [], "width": []}, name="edges")
        self._tints = models.ColumnDataSource({"top": [], "bottom": []}, name="tints")
        self._cursor = models.Span(dimension="width", line_color=MUTED, name="cursor")
        self._chosen = models.Span(
            dimension="width", line_color="#b3401a", line_width=2, name="chosen"
        )

    def depth_axis(self) -> Any:
        plot = self._figure(DEPTH_PIXELS)
        plot.yaxis.visible = True
        plot.yaxis.formatter = models.BasicTickFormatter(use_scientific=False)
        plot.min_border_left = DEPTH_PIXELS - 8
        plot.outline_line_color = plot.ygrid.grid_line_color = None
        plot.segment(0, "at", 1, "at", source=self.edges, color=ACCENT)
        return plot

    def track(self, index: int) -> Any:
        """The column of each trace names its renderers too."""
        track = self._picture.tracks[index]
        plot = self._figure()
        if track.shows_beds:
            tint = {"source": self._tints, "color": _BED_TINT, "level": "image"}
            plot.quad(0.005, 0.995, "top", "bottom", **tint)
        if track.shading:
            self._shade(plot, track.shading, self._columns.fills[index])
        if track.traces:
            plot.xgrid.ticker = models.FixedTicker(**ruling(track), name=f"ruling{index}")
            plot.xgrid.update(grid_line_color=MIDDLE_GRID, minor_grid_line_color=pale(MIDDLE_GRID))
        traces = list(zip(track.traces, self._columns.traces[index], strict=True))
        for trace, drawn in traces:
            self._beneath(plot, trace, drawn)
        for trace, (name, *_) in reversed(traces):
            width = _PIXELS_A_POINT * trace.weight
            plot.line(
                name, "depth", source=self.view, color=trace.colour, line_width=width, name=name
            )
        if barred := self._picture.barred:
            hatch = {"hatch_pattern": "/", "hatch_color": MUTED, "fill_color": None}
            plot.quad(0, 1, *self._picture.stretches(barred.where), line_color=INK, **hatch)
        return plot

    def strips(self) -> Any:
        """The page's script fills them, with the words that have room."""
        count = len(self._picture.strips)
        plot = self._figure(STRIP_PIXELS * count)
        plot.x_range.end = count
        plot.ygrid.grid_line_color = None
        keys = ("left", "right", "top", "bottom", "colour", "x", "y", "word")
        parts = models.ColumnDataSource({key: [] for key in keys}, name="parts")
        plot.quad(*keys[:4], source=parts, fill_color="colour", line_color=MUTED, line_width=0.5)
        centred = {"text_align": "center", "text_baseline": "middle", "text_font_size": "11px"}
        plot.text("x", "y", "word", source=parts, angle=np.pi / 2, text_color=INK, **centred)
        return plot

    def lanes(self) -> Any:
        lanes = self._picture.lanes
        plot = self._figure(LANE_PIXELS * len(lanes))
        for index, lane in enumerate(lanes):
            left, right = (index + np.array([0.2, 0.8])) / len(lanes)
            plot.quad(left, right, *self._picture.stretches(lane.where), color=ACCENT)
        return plot

    def _figure(self, width: int | None = None) -> Any:
        zoom = models.WheelZoomTool(dimensions="height", maintain_focus=False)
        pan = models.PanTool(dimensions="height")
        plot: Any = figure()
        plot.update(x_range=models.Range1d(0, 1), y_range=self._depths, tags=["track"])
        plot.update(tools=[zoom, pan], toolbar_location=None, min_border=0, outline_line_color=INK)
        plot.update(sizing_mode="stretch_height" if width else "stretch_both", width=width)
        plot.toolbar.update(active_scroll=zoom, active_drag=pan)
        plot.axis.visible = False
        plot.xgrid.grid_line_color = None
        plot.ygrid.grid_line_color = MINOR_GRID
        plot.add_layout(self._cursor)
        plot.add_layout(self._chosen)
        for event in ("tap", "mousemove"):
            plot.js_on_event(event, models.CustomJS(code=f"chartgen.{event}(cb_obj.y)"))
        return plot

    def _beneath(self, plot: Any, trace: Trace, drawn: Drawn) -> None:
        shared = {"source": self.view, "name": drawn.line}
        for band in drawn.bands:
            plot.quad(*band, "top", "bottom", fill_color=trace.tint, line_color=None, **shared)
        if drawn.shadow:
            plot.line(drawn.shadow, "depth", color=pale(trace.colour), line_width=4, **shared)

    def _shade(self, plot: Any, shading: Shading, fills: list[list[str]]) -> None:
        for *edges, levels in fills:
            colour = linear_cmap(levels, shading.palette, -0.5, len(shading.palette) - 0.5)
            plot.quad(*edges, "top", "bottom", source=self.view, color=colour)
