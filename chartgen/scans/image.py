"""Opening a scanned image: TIFF, PNG, JPEG or PDF."""

import os
import re
import struct
import tempfile
import threading
import warnings
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import numpy as np
from PIL import ExifTags, Image

from chartgen.errors import ChartgenError, blaming, warn
from chartgen.scans import limits
from chartgen.scans.decoding import decoded, size_of
from chartgen.scans.pdf import pdf_pages
from chartgen.scans.picture import PAPER, Picture, Pixels, stacked
from chartgen.support import files

__all__ = ["ENDINGS", "PAPER", "Picture", "Pixels", "is_image", "open_image"]

ENDINGS = (".tif", ".tiff", ".png", ".jpg", ".jpeg", ".pdf")
_MARKS = {
    "TIFF": rb"II[*+]\0|MM\0[*+]",
    "PNG": rb"\x89PNG",
    "JPEG": rb"\xff\xd8\xff",
    "PDF": rb"%PDF",
}
_DAMAGE = (OSError, SyntaxError, ValueError, EOFError, TypeError, LookupError, OverflowError)
"""What Pillow raises for a damaged file."""
_TAG = ExifTags.Base
_THUMBNAIL = 1
"""The bit of a TIFF page's type that marks a small copy of another page."""
_DARKEST_PAPER = 80
"""A scan that is mostly darker than this is a negative, as from microfilm."""
_SAMPLED_ROWS = 200
_SAME_RESOLUTION = 1.02
_STANDARD_ERROR = 2
_ONE_AT_A_TIME = threading.Lock()
"""Pillow's limit and the standard error are one for all threads, and PDFium takes only one."""


def is_image(path: files.PathLike) -> bool:
    """By its name."""
    return Path(path).suffix.lower() in ENDINGS


def open_image(path: files.PathLike, page: int | None = None) -> Picture:
    """One page, counted from 1, or else all of them from the top down."""
    path = Path(path)
    kind = _kind(path)
    with blaming(path), _ONE_AT_A_TIME:
        pages = pdf_pages(path, page) if kind == "PDF" else _pages(path, kind, page)
    resolutions = sorted({round(one.dpi[0]) for one in pages if one.dpi})
    if resolutions and resolutions[-1] > _SAME_RESOLUTION * resolutions[0]:
        warn(
            f"the pages of {path} have from {resolutions[0]} to {resolutions[-1]} dpi, and are "
            "stacked as they are. Let no track run across a change"
        )
    picture = stacked(pages)
    if _is_negative(picture):
        warn(f"{path} is mostly dark, so it is read as a negative")
        np.invert(picture.stored, out=picture.stored)
    return picture


def _kind(path: Path) -> str:
    try:
        with open(path, "rb") as file:
            head = file.read(8)
    except OSError as error:
        raise ChartgenError(f"cannot read {path}: {error.strerror}") from None
    for kind, mark in _MARKS.items():
        if re.match(mark, head):
            return kind
    raise ChartgenError(f"{path} is {'not a TIFF, PNG, JPEG or PDF image' if head else 'empty'}")


def _pages(path: Path, kind: str, page: int | None) -> list[Picture]:
    try:
        with _by_our_own_limit(), Image.open(path, formats=[kind]) as image:
            frames = limits.chosen(_tiff_frames(image) if kind == "TIFF" else [0], page)
            limits.require_room([size_of(image) for _ in _visit(image, frames)])
            if kind == "PNG":
                _require_checksums(path)
            if kind != "TIFF":
                return [decoded(image)]
            for _ in _visit(image, frames):
                _require_whole(image, path.stat().st_size)
            with _heeding_libtiff():
                return [decoded(image) for _ in _visit(image, frames)]
    except ChartgenError:
        raise
    except MemoryError:
        raise ChartgenError("there is too little memory to decode it; cut it into parts") from None
    except (*_DAMAGE, struct.error, zlib.error, UserWarning) as error:
        is_unread = isinstance(error, Image.UnidentifiedImageError | UserWarning)
        detail = "its list of contents cannot be read" if is_unread else error
        raise ChartgenError(f"the {kind} image is damaged or cut short: {detail}") from None


def _visit(image: Image.Image, frames: Any) -> Iterator[int]:
    for frame in frames:
        image.seek(frame)
        yield frame


def _tiff_frames(image: Any) -> list[int]:
    every = range(image.n_frames)
    pages = [
        n for n in _visit(image, every) if not image.tag_v2.get(_TAG.NewSubfileType, 0) & _THUMBNAIL
    ]
    return pages or list(every)


def _require_checksums(path: Path) -> None:
    """Pillow does not check them as it decodes."""
    with Image.open(path, formats=["PNG"]) as image:
        image.verify()


def _require_whole(image: Any, file_size: int) -> None:
    tags = image.tag_v2
    starts = tags.get(_TAG.StripOffsets) or tags.get(_TAG.TileOffsets, ())
    lengths = tags.get(_TAG.StripByteCounts) or tags.get(_TAG.TileByteCounts, ())
    end = max(map(sum, zip(starts, lengths, strict=False)), default=0)
    if end > file_size:
        raise ChartgenError(
            f"the TIFF image is cut short: it has {file_size:,} bytes of at least {end:,}. "
            "Copy or download it again"
        )


@contextmanager
def _by_our_own_limit() -> Iterator[None]:
    """Pillow's limit is below an ordinary log. It only warns where a TIFF's pages break off."""
    theirs, Image.MAX_IMAGE_PIXELS = Image.MAX_IMAGE_PIXELS, None
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module=r"PIL\.")
            warnings.filterwarnings(
                "error", "(?i).*expecting to read [0-9]+ bytes but only got [0-9]+\\. *$"
            )
            yield
    finally:
        Image.MAX_IMAGE_PIXELS = theirs


@contextmanager
def _heeding_libtiff() -> Iterator[None]:
    """libtiff decodes a damaged fax into noise, and says so only on the standard error."""
    with tempfile.TemporaryFile() as heard:
        with _standard_error_into(heard.fileno()):
            yield
        heard.seek(0)
        complaint = re.search(rb"(?m)^\w*Decode\w*: (.*?)\.?\r?$", heard.read())
    if complaint:
        raise ChartgenError(
            f"the TIFF image is damaged: {complaint[1].decode(errors='replace')}. If a viewer "
            "shows it well enough, save a copy from there"
        )


@contextmanager
def _standard_error_into(descriptor: int) -> Iterator[None]:
    theirs = None
    with suppress(OSError):  # a program with no console has none
        theirs = os.dup(_STANDARD_ERROR)
        os.dup2(descriptor, _STANDARD_ERROR)
    try:
        yield
    finally:
        if theirs is not None:
            os.dup2(theirs, _STANDARD_ERROR)
            os.close(theirs)


def _is_negative(picture: Picture) -> bool:
    """By the middle of its width, since a scanner's lid may be black beside the paper."""
    left, right = picture.width // 3, 2 * picture.width // 3 + 1
    rows = np.linspace(0, picture.height - 1, _SAMPLED_ROWS).astype(int)
    sample = [picture.region(left, row, right, row + 1) for row in rows]
    return bool(np.quantile(sample, 0.75) < _DARKEST_PAPER)
