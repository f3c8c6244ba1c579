"""Sheets as files and figures. What draws each is slow to load, and so waits for its first use."""

from collections.abc import Iterable
from importlib import import_module
from typing import TYPE_CHECKING

from chartgen.drawing.sheet import Sheet
from chartgen.support import files

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def to_figure(sheet: Sheet) -> "Figure":
    return import_module("chartgen.drawing.figures").to_figure(sheet)


def save_pages(sheets: Iterable[Sheet], path: files.PathLike) -> None:
    writer = import_module("chartgen.drawing.pdf").document(sheets)
    with files.atomic(path) as scratch:
        writer.write(scratch)


def save(sheet: Sheet, path: files.PathLike, dpi: int = 200) -> None:
    """Write one sheet as PDF, PNG or SVG, by the ending of `path`."""
    if (kind := files.picture_format(path)) == "pdf":
        save_pages([sheet], path)
    else:
        import_module("chartgen.drawing.figures").save(sheet, path, kind, dpi)
