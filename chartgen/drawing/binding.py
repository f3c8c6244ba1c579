"""Sheets as the pages of one PDF. Each page keeps a digest, so that it need not be drawn twice."""

import hashlib
import logging
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np
from pypdf import PageObject, PdfReader, PdfWriter
from pypdf.generic import NameObject, TextStringObject

from chartgen.drawing import pdf
from chartgen.drawing.sheet import Sheet
from chartgen.version import __version__

_DIGEST = NameObject("/ChartgenDigest")
"""Of the sheet, and of the page that it became."""
_DECIMALS = 4


def bound(sheets: Iterable[Sheet], earlier: Path | None) -> PdfWriter:
    pages, order = _untouched_pages(earlier), []
    drawn: list[str] = []

    def new_sheets() -> Iterator[Sheet]:
        for sheet in sheets:
            order.append(digest := _of_sheet(sheet))
            if digest not in pages:
                drawn.append(digest)
                yield sheet

    new = pdf.document(new_sheets())
    for digest, page in zip(drawn, new.pages, strict=True):
        page[_DIGEST] = TextStringObject(f"{digest} {_of_page(page)}")
        pages[digest] = page
    writer = pdf.blank_document()
    for digest in order:
        writer.add_page(pages[digest], excluded_keys=["/Annots"])
    return writer


def _untouched_pages(path: Path | None) -> dict[str, PageObject]:
    """By the digests of their sheets."""
    if not path or not path.is_file():
        return {}
    logging.getLogger("pypdf").addHandler(logging.NullHandler())
    try:
        marked = [(str(page.get(_DIGEST)).split(), page) for page in PdfReader(path, True).pages]
        return {
            digests[0]: page
            for digests, page in marked
            if digests[1:] == [_of_page(page)] and not page.rotation
        }
    except Exception:  # whatever is wrong with it, drawing anew mends
        return {}


def _of_sheet(sheet: Sheet) -> str:
    digest = hashlib.sha256(repr((__version__, sheet.width, sheet.height)).encode())
    for mark in sheet.marks:
        for part in mark:
            if isinstance(part, np.ndarray):
                digest.update(part.round(_DECIMALS).tobytes())
            else:
                digest.update(repr(part).encode())
    return digest.hexdigest()[:32]


def _of_page(page: PageObject) -> str:
    content = page.get_contents()
    return hashlib.sha256(content.get_data() if content is not None else b"").hexdigest()[:32]
