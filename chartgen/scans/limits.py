"""What is refused before an image is decoded."""

from collections.abc import Sequence
from typing import NamedTuple, TypeVar

import psutil

from chartgen.errors import ChartgenError

MOST_PIXELS = 3_000_000_000
"""In all the pages that are read. A log of 2,700 by 450,000 has two fifths of this."""
MOST_PAGES = 2000

Page = TypeVar("Page")


class Size(NamedTuple):
    """Of a page, with the bytes that a pixel takes while it is decoded, and afterwards."""

    width: int
    height: int
    decoding: float
    kept: float


def chosen(pages: Sequence[Page], page: int | None) -> Sequence[Page]:
    """The page of this number, counted from 1, or else all of them."""
    if page is None and len(pages) > MOST_PAGES:
        raise ChartgenError(f"it has more than the limit of {MOST_PAGES} pages; choose a page")
    if page is not None and not 1 <= page <= len(pages):
        raise ChartgenError(f"there is no page {page}: it has {len(pages)}")
    return pages if page is None else [pages[page - 1]]


def require_room(sizes: Sequence[Size]) -> None:
    pixels = sum(size.width * size.height for size in sizes)
    extent = f"{max(size.width for size in sizes):,} by {sum(size.height for size in sizes):,}"
    advice = "Cut it into parts, or scan it at 200 to 300 dpi"
    if pixels > MOST_PIXELS:
        limit = f"{MOST_PIXELS // 10**6:,} million"
        raise ChartgenError(f"it is {extent} pixels, past the limit of {limit}. {advice}")
    kept = sum(size.width * size.height * size.kept for size in sizes)
    decoding = max(size.width * size.height * size.decoding for size in sizes)
    needed = kept + max(decoding, kept * (len(sizes) > 1))  # stacking makes a copy
    if needed > (free := psutil.virtual_memory().available):
        raise ChartgenError(
            f"it is {extent} pixels, which take {needed / 1e9:.1f} GB to decode, and "
            f"{free / 1e9:.1f} GB of memory is free. {advice}"
        )
