"""Joining the pages that matplotlib paints into one PDF.

Each page keeps a digest, so that it need not be painted twice.
"""

import hashlib
import io
import logging
from collections.abc import Iterable
from pathlib import Path

import matplotlib
import numpy as np
from pypdf import PageObject, PdfReader, PdfWriter
from pypdf.annotations import Link
from pypdf.generic import ArrayObject, NameObject, TextStringObject

from chartgen.drawing.lettering import POINT, warn_of_boxes
from chartgen.drawing.sheet import Box, Sheet
from chartgen.drawing.workers import Painters
from chartgen.support.progress import Progress, silent
from chartgen.version import __version__

_DIGEST = NameObject("/ChartgenDigest")
"""Of the sheet, and of the page that it became."""
_DECIMALS = 4
_STAGE = "Album"


def bound(
    sheets: Iterable[Sheet], count: int, earlier: Path | None = None, progress: Progress = silent
) -> PdfWriter:
    """A PDF of `count` sheets, which asks viewers to print it at its true size.

    A page that an `earlier` PDF has already is taken from there.
    """
    pages = _untouched_pages(earlier)
    order, painted, characters = [], [], set[str]()
    with Painters(count) as painters:
        for sheet in sheets:
            order.append(digest := _of_sheet(sheet))
            characters.update(sheet.wording())
            if digest not in pages:
                painted.append(digest)
                painters.add(sheet)
            progress(_STAGE, len(order) - painters.waiting, count)
        batches = painters.finish(lambda left: progress(_STAGE, count - left, count))
    for places, documents in batches:
        new = [page for document in documents for page in PdfReader(io.BytesIO(document)).pages]
        for place, page in zip(places, new, strict=True):
            page[_DIGEST] = TextStringObject(f"{painted[place]} {_of_page(page)}")
            pages[painted[place]] = page
    warn_of_boxes(characters)
    writer = PdfWriter()
    writer.pdf_header = "%PDF-1.4"
    writer.create_viewer_preferences().print_scaling = NameObject("/None")  # type: ignore[assignment]
    for digest in order:
        writer.add_page(pages[digest], excluded_keys=["/Annots"])
    return writer


def add_link(writer: PdfWriter, page: int, box: Box, target: int) -> None:
    """Make a box on one page lead to another page."""
    left, bottom, right, top = (round(float(side) / POINT, 2) for side in box)
    link = Link(rect=(left, bottom, right, top), target_page_index=target)
    added = writer.add_annotation(page, link)
    # pypdf names the target by its number, which some viewers do not follow.
    destination = [writer.pages[target].indirect_reference, NameObject("/Fit")]
    added[NameObject("/Dest")] = ArrayObject(destination)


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
    painter = __version__, matplotlib.__version__
    digest = hashlib.sha256(repr((painter, sheet.width, sheet.height)).encode())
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
