"""The painter: sheets as matplotlib figures, and through those as PDF, PNG and SVG.

One artist paints a whole sheet straight onto the renderer. That skips matplotlib's tick and text
layout, which is where nearly all the time of an ordinary log-log page goes.
"""

import io
import os
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from itertools import groupby
from math import cos, radians, sin
from typing import Any, NamedTuple

import matplotlib
import numpy as np
from matplotlib.artist import Artist
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.text import Text as TextArtist
from matplotlib.transforms import Affine2D, Bbox, IdentityTransform
from PIL import Image

from chartgen.drawing import fonts
from chartgen.drawing.sheet import Raster, Shape, Sheet, Text
from chartgen.support.arrays import Array

_SAVING: Any = {
    "savefig.bbox": "standard",  # a user's "tight" would change the size of the page
    "savefig.facecolor": "white",
    "savefig.transparent": False,
    "path.simplify": True,
    "path.simplify_threshold": 0.02,
    "path.sketch": None,
    "pdf.compression": 6,
    "pdf.inheritcolor": False,
    "pdf.use14corefonts": False,
}
_PAINTING: Any = {
    "text.hinting": "no_hinting",  # hinting would change text's width
    "svg.fonttype": "path",
}
_TRUETYPE, _ANY_OUTLINES = 42, 3
"""The kinds of font that matplotlib embeds in a PDF."""
_AS_MEASURED = TextArtist(fontfeatures=("-kern", "-liga"))
"""Lines are laid out from the width of each letter, so they are set without kerns or ligatures."""
_DECIMALS = 2
"""Of a point or a pixel. More would only make the file larger."""
_FARTHEST = 10_000.0
"""In mm. Some viewers fail on a larger number, and all clip what lies so far out."""
_ON_CANVAS = IdentityTransform()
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

    @_settings(_PAINTING)
    def draw(self, renderer: Any) -> None:
        page = self.figure.bbox
        canvas = _Canvas(page.x0, page.y0, page.width / self.sheet.width)
        for mark in self.sheet.marks:
            pen = renderer.new_gc()
            pen.set_joinstyle("round")
            if isinstance(mark, Shape):
                _paint_shape(renderer, pen, mark, canvas)
            elif isinstance(mark, Raster):
                _paint_raster(renderer, pen, mark, canvas)
            else:
                _paint_text(renderer, pen, mark, canvas)
            pen.restore()


class _Canvas(NamedTuple):
    """Where the sheet's corner lies in the renderer's units, and how many of those make a mm."""

    left: float
    bottom: float
    scale: float

    def places(self, points: Array) -> Array:
        near = points.clip(-_FARTHEST, _FARTHEST)
        return (self.scale * near + (self.left, self.bottom)).round(_DECIMALS)


def _paint_shape(renderer: Any, pen: Any, shape: Shape, canvas: _Canvas) -> None:
    points, begins = shape.strokes()
    if not len(points):
        return
    pen.set_linewidth(shape.weight if shape.colour else 0)
    pen.set_foreground(_rgba(shape.colour or shape.fill), isRGBA=True)
    pen.set_snap(False)
    if shape.dashes:
        pen.set_dashes(0, shape.dashes)
    if shape.clip:
        pen.set_clip_rectangle(Bbox(canvas.places(np.reshape(shape.clip, (2, 2)))))
    path = Path(canvas.places(points), np.where(begins, Path.MOVETO, Path.LINETO))
    renderer.draw_path(pen, path, _ON_CANVAS, _rgba(shape.fill) if shape.fill else None)


def _paint_raster(renderer: Any, pen: Any, raster: Raster, canvas: _Canvas) -> None:
    """PDF and SVG stretch the pixels themselves."""
    (left, bottom), (right, top) = canvas.places(np.reshape(raster.box, (2, 2)))
    image = Image.fromarray(raster.pixels[::-1])
    if renderer.option_scale_image():
        stretch = Affine2D().scale(right - left, top - bottom)
        renderer.draw_image(pen, left, bottom, np.array(image.convert("RGBA")), stretch)
        return
    size = max(round(right) - round(left), 1), max(round(top) - round(bottom), 1)
    image = image.resize(size, Image.Resampling.HAMMING)
    renderer.draw_image(pen, round(left), round(bottom), np.array(image.convert("RGBA")))


def _paint_text(renderer: Any, pen: Any, text: Text, canvas: _Canvas) -> None:
    pen.set_foreground(_rgba(text.colour), isRGBA=True)
    along = complex(cos(radians(text.angle)), sin(radians(text.angle)))
    for run in text.runs:
        start = canvas.scale * (complex(text.x, text.y) + along * complex(run.x, run.y))
        x = round(canvas.left + start.real, _DECIMALS)
        y = round(canvas.bottom + start.imag, _DECIMALS)
        if renderer.flipy():
            y = renderer.get_canvas_width_height()[1] - y
        font = _font(run.font, run.size)
        renderer.draw_text(pen, x, y, run.text, font, text.angle, False, _AS_MEASURED)


_rgba = lru_cache(maxsize=None)(to_rgba)


@lru_cache(maxsize=256)
def _font(font: str, size: float) -> FontProperties:
    return FontProperties(family=["serif"], fname=fonts.font_path(font), size=size)


def _bare_figure(sheet: Sheet, has_paper: bool = True) -> Figure:
    figure = Figure((sheet.width / 25.4, sheet.height / 25.4), facecolor="white")
    figure.set_layout_engine("none")
    figure.patch.set_visible(has_paper)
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


def save(sheet: Sheet, path: os.PathLike[str], kind: str, dpi: int) -> None:
    with _settings(_SAVING):
        _bare_figure(sheet).savefig(path, format=kind, dpi=dpi)


def pdf_documents(sheets: Iterable[Sheet]) -> list[bytes]:
    """PDFs that hold the sheets, in order. There is one, unless they need two kinds of font."""
    documents = []
    for font_type, alike in groupby(sheets, _font_type):
        file = io.BytesIO()
        with _settings(_SAVING | {"pdf.fonttype": font_type}), PdfPages(file) as document:
            for sheet in alike:
                document.savefig(_bare_figure(sheet, has_paper=False))
        documents.append(file.getvalue())
    return documents


def _font_type(sheet: Sheet) -> int:
    """matplotlib would embed a font of PostScript outlines as if it were TrueType."""
    used = {run.font for mark in sheet.marks if isinstance(mark, Text) for run in mark.runs}
    return _TRUETYPE if all(map(fonts.is_truetype, used)) else _ANY_OUTLINES
