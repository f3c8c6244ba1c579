"""Sheets as PDF pages.

A sheet holds only polylines and runs of text, and each is a few of PDF's own operators. Writing
those is several times quicker than going through a figure.
"""

from collections.abc import Iterable
from functools import cache
from math import cos, radians, sin

import numpy as np
from pypdf import PdfWriter
from pypdf.generic import NameObject

from chartgen.drawing.lettering import POINT
from chartgen.drawing.pdf_fonts import Fonts
from chartgen.drawing.pdf_objects import as_pdf, stream
from chartgen.drawing.sheet import Shape, Sheet, Text

_FARTHEST = 30_000.0
"""In points. Some viewers fail on a larger number, and all clip what lies so far out."""
_FULL = 255
_ROUND_JOINS = "1 j"
_PAINTING = {(True, True): "B", (True, False): "S", (False, True): "f", (False, False): "n"}
"""By whether a shape has an outline, and a fill."""
_STEPS = np.array(["%.2f %.2f l\n", "%.2f %.2f m\n"], object)
"""To a point with the pen down, and with it up."""


def document(sheets: Iterable[Sheet]) -> PdfWriter:
    """It asks viewers to print it at its true size."""
    writer = blank_document()
    fonts = Fonts(writer)
    for sheet in sheets:
        marks = (_shape(m) if isinstance(m, Shape) else _text(m, fonts) for m in sheet.marks)
        page = writer.add_blank_page(sheet.width / POINT, sheet.height / POINT)
        page[NameObject("/Contents")] = stream(writer, "\n".join([_ROUND_JOINS, *marks]).encode())
        page[NameObject("/Resources")] = as_pdf(
            {"Font": fonts.reference, "ExtGState": _opacities(sheet)}
        )
    fonts.embed()
    return writer


def blank_document() -> PdfWriter:
    writer = PdfWriter()
    writer.pdf_header = "%PDF-1.4"
    writer.create_viewer_preferences().print_scaling = NameObject("/None")  # type: ignore[assignment]
    return writer


def _shape(shape: Shape) -> str:
    if not (path := _path(shape)):
        return ""
    state = []
    if shape.clip:
        sides = *shape.clip[:2], shape.clip.width, shape.clip.height
        state.append(f"{_numbers(side / POINT for side in sides)} re W n")
    if is_outlined := bool(shape.colour and shape.weight):
        state.append(f"{_rgb(shape.colour)} RG {shape.weight:.3f} w")
    if shape.dashes:
        state.append(f"[{_numbers(shape.dashes)}] 0 d")
    if shape.fill:
        state.append(f"{_rgb(shape.fill)} rg /Opacity{_opacity(shape.fill)} gs")
    return f"q {' '.join(state)}\n{path}{_PAINTING[is_outlined, bool(shape.fill)]} Q"


def _path(shape: Shape) -> str:
    points, begins = shape.strokes()
    places = (points / POINT).clip(-_FARTHEST, _FARTHEST)
    return "".join(_STEPS[begins.astype(int)]) % tuple(places.ravel().tolist())


def _text(text: Text, fonts: Fonts) -> str:
    along = complex(cos(radians(text.angle)), sin(radians(text.angle)))
    turn = f"{along.real:.5f} {along.imag:.5f} {-along.imag:.5f} {along.real:.5f}"
    lines = [f"BT {_rgb(text.colour)} rg"]
    for run in text.runs:
        start = (complex(text.x, text.y) + along * complex(run.x, run.y)) / POINT
        lines.append(f"/{run.font} {run.size:.3f} Tf {turn} {start.real:.2f} {start.imag:.2f} Tm")
        lines.append(f"<{fonts.encoded(run.font, run.text)}> Tj")
    return "\n".join([*lines, "ET"])


def _opacities(sheet: Sheet) -> dict[str, dict[str, float]]:
    used = {_opacity(mark.fill) for mark in sheet.marks if isinstance(mark, Shape) and mark.fill}
    return {f"Opacity{level}": {"ca": level / _FULL} for level in sorted(used)}


def _opacity(fill: str) -> int:
    """Of a colour like #1a2b3c, or #1a2b3c80 with its opacity."""
    return int(fill[7:] or "ff", 16)


def _numbers(values: Iterable[float]) -> str:
    return " ".join(f"{value:.3f}" for value in values)


@cache
def _rgb(colour: str) -> str:
    return _numbers(part / _FULL for part in bytes.fromhex(colour[1:7]))
