"""A scan in memory, of which any region can be had as pixels."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

PAPER = 255
Pixels = NDArray[np.uint8]


@dataclass(frozen=True, eq=False)
class Picture:
    """`Picture(pixels)` makes one of a grey or a colour array."""

    stored: Pixels
    dpi: tuple[float, float] | None = None
    """Across and down, if the file says. They may differ."""
    packed_width: int | None = None
    """The width of a one-bit scan, which is stored eight pixels to a byte."""

    @property
    def width(self) -> int:
        return self.packed_width or self.stored.shape[1]

    @property
    def height(self) -> int:
        return self.stored.shape[0]

    @property
    def is_colour(self) -> bool:
        return self.stored.ndim == 3

    def region(self, x0: int, y0: int, x1: int, y1: int) -> Pixels:
        """By row and column, and then red, green and blue if it has colour. Outside is paper."""
        region = np.full((y1 - y0, x1 - x0, *self.stored.shape[2:]), PAPER, np.uint8)
        left, top = max(x0, 0), max(y0, 0)
        right = min(max(x1, left), self.width)
        rows = self.stored[top : max(y1, 0)]
        if self.packed_width:
            bits = np.unpackbits(rows[:, left // 8 : right // 8 + 1], axis=1)
            held = bits[:, left % 8 :][:, : max(right - left, 0)] * np.uint8(PAPER)
        else:
            held = rows[:, left:right]
        region[top - y0 :, left - x0 :][: held.shape[0], : held.shape[1]] = held
        return region


def stacked(pages: list[Picture]) -> Picture:
    """The pages of a long log, from the top down, with their left edges in line."""
    if len(pages) == 1:
        return pages[0]
    width = max(page.width for page in pages)
    is_packed = all(page.packed_width for page in pages)
    channels = (3,) if any(page.is_colour for page in pages) else ()
    columns = -(-width // 8) if is_packed else width
    whole = np.empty((sum(page.height for page in pages), columns, *channels), np.uint8)
    top = 0
    for page in pages:
        pixels = page.region(0, 0, width, page.height)
        if is_packed:
            pixels = np.packbits(pixels, axis=1)
        whole[top : top + page.height] = np.atleast_3d(pixels) if channels else pixels
        top += page.height
    longest = max(pages, key=lambda page: page.height)
    return Picture(whole, longest.dpi, width if is_packed else None)
