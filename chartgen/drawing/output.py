"""Sheets as files and figures. What draws each is slow to load, and so waits for its first use."""

import io
from collections.abc import Iterable
from importlib import import_module
from typing import TYPE_CHECKING

from chartgen.drawing.lettering import warn_of_boxes
from chartgen.drawing.sheet import Sheet
from chartgen.support import files

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def to_figure(sheet: Sheet) -> "Figure":
    warn_of_boxes(sheet.wording())
    return import_module("chartgen.drawing.figures").to_figure(sheet)


def as_pdf(sheets: Iterable[Sheet]) -> bytes:
    pages = list(sheets)
    import_module("chartgen.drawing.binding").bound(pages, len(pages)).write(file := io.BytesIO())
    return file.getvalue()


def save_pages(sheets: Iterable[Sheet], path: files.PathLike) -> None:
    files.write_bytes(path, as_pdf(sheets))


def save(sheet: Sheet, path: files.PathLike, dpi: int = 200) -> None:
    """Write one sheet as PDF, PNG or SVG, by the ending of `path`."""
    if (kind := files.picture_format(path)) == "pdf":
        save_pages([sheet], path)
        return
    warn_of_boxes(sheet.wording())
    with files.atomic(path) as scratch:
        import_module("chartgen.drawing.figures").save(sheet, scratch, kind, dpi)
