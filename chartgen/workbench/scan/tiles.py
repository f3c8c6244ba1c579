"""The scan in square tiles, so that the page loads only what is in sight."""

import io
import re

from PIL import Image

from chartgen.scans.image import Picture

SIDE = 512
"""Pixels."""
_QUICKEST = 1
"""Of PNG's levels of compression."""


def coarsest_level(picture: Picture) -> int:
    """Each level halves the size. At this one, a tile spans the scan's narrower side."""
    return ((min(picture.width, picture.height) - 1) // SIDE).bit_length()


def tile(picture: Picture, name: str) -> bytes | None:
    """The PNG that is named LEVEL_COLUMN_ROW.png, if the scan has such a tile."""
    if not (found := re.fullmatch(r"(\d)_(\d{1,6})_(\d{1,6})\.png", name)):
        return None
    level, column, row = map(int, found.groups())
    reach = SIDE << level
    x, y = column * reach, row * reach
    if level > coarsest_level(picture) or x >= picture.width or y >= picture.height:
        return None
    pixels = picture.region(x, y, min(x + reach, picture.width), min(y + reach, picture.height))
    content = io.BytesIO()
    Image.fromarray(pixels).reduce(1 << level).save(content, "PNG", compress_level=_QUICKEST)
    return content.getvalue()
