"""The pages of a PDF as pictures, by the extra `pdf`. A scan in it keeps its own pixels."""

from contextlib import closing
from dataclasses import replace
from importlib import import_module
from importlib.util import find_spec
from math import hypot
from pathlib import Path
from typing import Any, NamedTuple

from chartgen.errors import ChartgenError
from chartgen.scans import limits
from chartgen.scans.decoding import decoded
from chartgen.scans.picture import Picture

DRAWN_DPI = 300
"""For a page that holds lines, and no scan."""
_POINTS_PER_INCH = 72
_LEAST_COVER = 0.25
"""Of a page that has lines too. A smaller image is a logo or a stamp."""
_PATH, _IMAGE = 2, 3
"""PDFium's kinds of object."""
_NO_CEILING = 1 - 1e-6
"""PDFium rounds a size up, and would add a row for an error in the last digit."""


class _Plan(NamedTuple):
    """A page gives the pixels of its one upright `scan`, or else is drawn at `dpi`."""

    page: Any
    scan: Any
    dpi: tuple[float, float]
    size: limits.Size


def pdf_pages(path: Path, page: int | None) -> list[Picture]:
    if not find_spec("pypdfium2"):
        raise ChartgenError(
            "a PDF needs an extra: pip install 'chartgen[pdf]'. Or save it as TIFF or PNG"
        )
    pdfium = import_module("pypdfium2")
    try:
        with closing(pdfium.PdfDocument(path)) as document:
            plans = [_plan(document[index]) for index in limits.chosen(range(len(document)), page)]
            limits.require_room([plan.size for plan in plans])
            return [_picture(plan) for plan in plans]
    except pdfium.PdfiumError as error:
        is_locked = "password" in str(error).lower()
        cause = "is locked by a password" if is_locked else "is damaged or cut short"
        raise ChartgenError(f"the PDF {cause}") from None


def _plan(page: Any) -> _Plan:
    width, height = page.get_size()
    images = list(page.get_objects([_IMAGE]))
    has_lines = next(page.get_objects([_PATH]), None) is not None
    cover = sum(map(_area, images)) / (width * height)
    dpi = float(DRAWN_DPI)
    if cover > (_LEAST_COVER if has_lines else 0):
        scan = max(images, key=_area)
        (columns, rows), placed = scan.get_px_size(), _placed(scan)
        across = _POINTS_PER_INCH * columns / hypot(placed.a, placed.b)
        down = _POINTS_PER_INCH * rows / hypot(placed.c, placed.d)
        is_upright = placed.a > 0 and placed.d > 0 and not (placed.b or placed.c)
        if len(images) == 1 and is_upright and not page.get_rotation():
            is_grey = scan.get_metadata().bits_per_pixel <= 8
            size = limits.Size(columns, rows, *((1, 1) if is_grey else (8, 3)))
            return _Plan(page, scan, (across, down), size)
        dpi = max(across, down)
    columns, rows = (round(side * dpi / _POINTS_PER_INCH) for side in (width, height))
    return _Plan(page, None, (dpi, dpi), limits.Size(columns, rows, 8, 3))


def _placed(image: Any) -> Any:
    """The matrix from the unit square to the page, through any forms that hold the image."""
    matrix, holder = image.get_matrix(), image.container
    while holder is not None:
        matrix, holder = matrix.multiply(holder.get_matrix()), holder.container
    return matrix


def _area(image: Any) -> float:
    placed = _placed(image)
    return abs(placed.a * placed.d - placed.b * placed.c)


def _picture(plan: _Plan) -> Picture:
    if plan.scan is not None:
        bitmap = plan.scan.get_bitmap()
    else:
        bitmap = plan.page.render(scale=_NO_CEILING * plan.dpi[0] / _POINTS_PER_INCH)
    picture = replace(decoded(bitmap.to_pil()), dpi=plan.dpi)
    plan.page.close()
    return picture
