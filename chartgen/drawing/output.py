"""Sheets as files and figures. matplotlib takes 0.9 s to load, so it waits for the first one."""

import io
from collections.abc import Iterable
from importlib import import_module
from typing import TYPE_CHECKING, Any

from chartgen.drawing.sheet import Sheet
from chartgen.support import files

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def _figures() -> Any:
    return import_module("chartgen.drawing.figures")


def to_figure(sheet: Sheet) -> "Figure":
    return _figures().to_figure(sheet)


def write_pdf(file: Any, sheets: Iterable[Sheet]) -> None:
    _figures().write_pdf(file, sheets)


def save_pages(sheets: Iterable[Sheet], path: files.PathLike) -> None:
    """Write a PDF that asks viewers to print it at its true size."""
    pages = io.BytesIO()
    write_pdf(pages, sheets)
    pypdf = import_module("pypdf")
    writer = pypdf.PdfWriter(clone_from=pages)
    writer.create_viewer_preferences().print_scaling = pypdf.generic.NameObject("/None")
    with files.atomic(path) as scratch:
        writer.write(scratch)


def save(sheet: Sheet, path: files.PathLike, dpi: int = 200) -> None:
    """Write one sheet as PDF, PNG or SVG, by the ending of `path`."""
    _figures().save(sheet, path, dpi)
