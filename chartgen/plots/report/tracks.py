"""The tracks of a report, as bokeh figures on one depth axis.

Each is drawn from 0 to 1 across. The page's script fills the source `view` with the depths that are
in sight, thinned to what the screen can show, so a long well is as quick as a short one.
"""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from bokeh import models
from bokeh.plotting import figure
from bokeh.transform import linear_cmap

from chartgen.drawing.grid import Scale
from chartgen.drawing.log_picture import BAND, LogPicture, Shading, Trace, Track, pale
from chartgen.drawing.sheet import ACCENT, INK, MIDDLE_GRID, MINOR_GRID, MUTED
from chartgen.support.arrays import Array

LANE_PIXELS = 14
DEPTH_PIXELS = 56
_PIXELS_A_POINT = 1.8
_RULED_AS = 45.0
"""The width in mm of a printed track with as many lines."""
_BED_TINT = "#eef2f6"


@dataclass
class Columns:
    """The numbers along the log, for the script. Those with a scale are drawn."""

    values: dict[str, Array] = field(default_factory=dict)
    scales: dict[str, Any] = field(default_factory=dict)

    def add(self, values: Array, scale: Scale | None = None, drawn: bool = False) -> str:
        name = f"c{len(self.values)}"
        self.values[name] = values
        if scale or drawn:
            self.scales[name] = scale and [float(scale.start), float(scale.end), scale.log]
        return name


class Tracks:
    def __init__(self, picture: LogPicture, columns: Columns) -> None:
        self._picture = picture
        self._columns = columns
        tops, bottoms = picture.cells()
        ends = float(tops.min()), float(bottoms.max())
        self._depths = models.Range1d(ends[1], ends[0], bounds=ends, name="depths")
        self.view = models.ColumnDataSource({"depth": [], "top": [], "bottom": []}, name="view")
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
        at = self._picture.boundaries
        plot.segment(0, at, 1, at, color=ACCENT)
        return plot

    def track(self, track: Track) -> tuple[Any, list[str]]:
        """The figure, and the column of each trace, which names its renderers too."""
        plot = self._figure()
        if track.shows_beds:
            edges = np.append(self._picture.boundaries, self._picture.depth.max())
            plot.quad(0.005, 0.995, edges[:-1:2], edges[1::2], color=_BED_TINT, level="image")
        if track.shading:
            self._shade(plot, track.shading)
        if track.traces:
            _, middle, heavy = track.scale.ticks(_RULED_AS)[0]
            plot.xgrid.ticker = models.FixedTicker(
                ticks=track.scale.fraction(heavy).tolist(),
                minor_ticks=track.scale.fraction(middle).tolist(),
            )
            plot.xgrid.update(grid_line_color=MIDDLE_GRID, minor_grid_line_color=pale(MIDDLE_GRID))
        names = [self._columns.add(trace.values, trace.scale) for trace in track.traces]
        for trace, name in zip(track.traces, names, strict=True):
            self._beneath(plot, trace, name)
        for trace, name in reversed(list(zip(track.traces, names, strict=True))):
            width = _PIXELS_A_POINT * trace.weight
            plot.line(
                name, "depth", source=self.view, color=trace.colour, line_width=width, name=name
            )
        if barred := self._picture.barred:
            hatch = {"hatch_pattern": "/", "hatch_color": MUTED, "fill_color": None}
            plot.quad(0, 1, *self._picture.stretches(barred.where), line_color=INK, **hatch)
        return plot, names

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

    def _beneath(self, plot: Any, trace: Trace, name: str) -> None:
        if trace.band:
            low, high = (self._columns.add(end, trace.scale) for end in trace.band)
            style = {"fill_color": BAND, "line_color": None}
            plot.quad(low, high, "top", "bottom", source=self.view, name=name, **style)
        if trace.shadow is not None:
            shadow = self._columns.add(trace.shadow, trace.scale)
            tint = pale(trace.colour)
            plot.line(shadow, "depth", source=self.view, color=tint, line_width=4, name=name)

    def _shade(self, plot: Any, shading: Shading) -> None:
        for left, right, level in shading.fills:
            edges = (
                self._columns.add(np.where(level >= 0, e, np.nan), shading.scale)
                for e in (left, right)
            )
            levels = self._columns.add(level, drawn=True)
            colour = linear_cmap(levels, shading.palette, -0.5, len(shading.palette) - 0.5)
            plot.quad(*edges, "top", "bottom", source=self.view, color=colour)
