"""Sheets as matplotlib figures.

One artist paints a whole sheet straight onto the renderer. That skips matplotlib's tick and text
layout, which is where nearly all the time of an ordinary log-log page goes.
"""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from math import cos, radians, sin
from typing import Any

import matplotlib
import numpy as np
from matplotlib.artist import Artist
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, Bbox, BboxBase

from chartgen.drawing.lettering import font_path
from chartgen.drawing.sheet import Shape, Sheet, Text
from chartgen.support import files

_SETTINGS: Any = {
    "svg.fonttype": "path",
    "savefig.bbox": "standard",  # a user's "tight" would change the size of the page
    "savefig.facecolor": "white",
    "path.simplify_threshold": 0.02,
}
_ONE_AT_A_TIME = threading.RLock()


@contextmanager
def _settings(ours: Any) -> Iterator[None]:
    """matplotlib's settings are one for all threads, so take turns and put back only these."""
    with _ONE_AT_A_TIME:
        theirs = {key: matplotlib.rcParams[key] for key in ours}
        matplotlib.rcParams.update(ours)
        try:
            yield
        finally:
            matplotlib.rcParams.update(theirs)


class _Painter(Artist):
    def __init__(self, sheet: Sheet) -> None:
        super().__init__()
        self.sheet = sheet

    def get_window_extent(self, renderer: Any = None) -> Any:
        return self.figure.bbox

    @_settings({"text.hinting": "no_hinting"})  # hinting would change text's width
    def draw(self, renderer: Any) -> None:
        page = self.figure.bbox
        scale = page.width / self.sheet.width
        to_canvas = Affine2D().scale(scale).translate(page.x0, page.y0).frozen()
        for mark in self.sheet.marks:
            pen = renderer.new_gc()
            if isinstance(mark, Shape):
                _paint_shape(renderer, pen, mark, to_canvas)
            else:
                _paint_text(renderer, pen, mark, page, scale)
            pen.restore()


def _paint_shape(renderer: Any, pen: Any, shape: Shape, to_canvas: Any) -> None:
    points, begins = shape.strokes()
    if not len(points):
        return
    pen.set_linewidth(shape.weight if shape.colour else 0)
    pen.set_foreground(_rgba(shape.colour or shape.fill))
    pen.set_joinstyle("round")
    pen.set_snap(False)
    if shape.dashes:
        pen.set_dashes(0, shape.dashes)
    if shape.clip:
        pen.set_clip_rectangle(Bbox.from_extents(*shape.clip).transformed(to_canvas))
    path = Path(points, np.where(begins, Path.MOVETO, Path.LINETO))
    renderer.draw_path(pen, path, to_canvas, _rgba(shape.fill) if shape.fill else None)


def _paint_text(renderer: Any, pen: Any, text: Text, page: BboxBase, scale: float) -> None:
    pen.set_foreground(_rgba(text.colour))
    along = complex(cos(radians(text.angle)), sin(radians(text.angle)))
    for run in text.runs:
        start = scale * (complex(text.x, text.y) + along * complex(run.x, run.y))
        x, y = page.x0 + start.real, page.y0 + start.imag
        if renderer.flipy():
            y = renderer.get_canvas_width_height()[1] - y
        renderer.draw_text(pen, x, y, run.text, _font(run.font, run.size), text.angle, False)


_rgba = lru_cache(maxsize=None)(to_rgba)


@lru_cache(maxsize=256)
def _font(font: str, size: float) -> FontProperties:
    return FontProperties(fname=font_path(font), size=size)


def _bare_figure(sheet: Sheet) -> Figure:
    figure = Figure((sheet.width / 25.4, sheet.height / 25.4), facecolor="white")
    figure.set_layout_engine("none")
    figure.add_artist(_Painter(sheet)).set_zorder(-1)
    return figure


def to_figure(sheet: Sheet) -> Figure:
    """The sheet, with a clear Axes over each of its grids for the user to draw on."""
    figure = _bare_figure(sheet)
    for grid in sheet.grids:
        left, bottom = grid.box.left / sheet.width, grid.box.bottom / sheet.height
        axes = figure.add_axes(
            (left, bottom, grid.box.width / sheet.width, grid.box.height / sheet.height),
            xscale="log" if grid.x.log else "linear",
            yscale="log" if grid.y.log else "linear",
            xlim=(grid.x.start, grid.x.end),
            ylim=(grid.y.start, grid.y.end),
        )
        axes.set_axis_off()
    return figure


def save(sheet: Sheet, path: files.PathLike, kind: str, dpi: int) -> None:
    with _settings(_SETTINGS), files.atomic(path) as scratch:
        _bare_figure(sheet).savefig(scratch, format=kind, dpi=dpi)
