"""A scanned image, of which any region can be had as pixels."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from chartgen.support import files

PAPER = 255
Pixels = NDArray[np.uint8]


@dataclass(frozen=True, eq=False)
class Picture:
    """`Picture(pixels)` makes one of a grey or a colour array."""

    pixels: Pixels
    dpi: tuple[float, float] | None = None
    """Across and down, if the file says. They may differ."""

    @property
    def width(self) -> int:
        return self.pixels.shape[1]

    @property
    def height(self) -> int:
        return self.pixels.shape[0]

    @property
    def is_colour(self) -> bool:
        return self.pixels.ndim == 3

    def region(self, x0: int, y0: int, x1: int, y1: int) -> Pixels:
        """By row and column, and then red, green and blue if it has colour. Outside is paper."""
        region = np.full((y1 - y0, x1 - x0, *self.pixels.shape[2:]), PAPER, np.uint8)
        left, top = max(x0, 0), max(y0, 0)
        held = self.pixels[top : max(y1, 0), left : max(x1, 0)]
        region[top - y0 :, left - x0 :][: held.shape[0], : held.shape[1]] = held
        return region


def open_image(path: files.PathLike, page: int | None = None) -> Picture:
    with Image.open(path) as image:
        image.seek((page or 1) - 1)
        return Picture(np.asarray(image.convert("L" if image.mode in "1L" else "RGB")))
