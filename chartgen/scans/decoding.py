"""From one of Pillow's images, of any depth and kind of colour, to a picture."""

import numpy as np
from PIL import ExifTags, Image, ImageOps

from chartgen.scans.limits import Size
from chartgen.scans.picture import Picture, Pixels

_ROWS_AT_ONCE = 2048
_WIDE_GREYS = ("I", "F", "I;16", "I;16B", "I;16L", "I;16N")
_WHITE_IS_ZERO = 0
_ON_ITS_SIDE = (5, 6, 7, 8)
"""The EXIF orientations that exchange across and down."""
_LEAST_TINT = 8
"""An image whose red, green and blue differ by no more than this is grey."""


def size_of(image: Image.Image) -> Size:
    decoding, kept = {"1": (1, 1 / 8), "L": (1, 1), "P": (1, 3)}.get(image.mode, (4, 3))
    return Size(image.width, image.height, decoding, kept)


def decoded(image: Image.Image) -> Picture:
    """Upright, and on white where it is transparent. It is converted a band at a time."""
    dpi = _dpi(image)
    ImageOps.exif_transpose(image, in_place=True)
    is_one_bit = image.mode == "1" and not image.has_transparency_data
    levels = _black_and_white(image) if image.mode in _WIDE_GREYS else None
    stored, has_colour = np.empty(0, np.uint8), False
    for top in range(0, image.height, _ROWS_AT_ONCE):
        band = image.crop((0, top, image.width, min(top + _ROWS_AT_ONCE, image.height)))
        if is_one_bit:
            pixels = np.packbits(np.asarray(band), axis=1)
        else:
            pixels = _narrowed(band, *levels) if levels else _on_white(band)
        if not top:
            stored = np.empty((image.height, *pixels.shape[1:]), np.uint8)
        stored[top : top + band.height] = pixels
        has_colour = has_colour or _has_colour(pixels)
    if stored.ndim == 3 and not has_colour:
        stored = stored[..., 1].copy()
    return Picture(stored, dpi, image.width if is_one_bit else None)


def _dpi(image: Image.Image) -> tuple[float, float] | None:
    across, down = map(float, image.info.get("dpi", (0, 0)))
    if not (across > 1 and down > 1):  # a TIFF that does not say has 1
        return None
    is_turned = image.getexif().get(ExifTags.Base.Orientation) in _ON_ITS_SIDE
    return (down, across) if is_turned else (across, down)


def _black_and_white(image: Image.Image) -> tuple[float, float]:
    """Many scanners fill only 12 or 14 of 16 bits. Pillow leaves such a TIFF's sense alone."""
    greatest = float(np.nanmax(np.asarray(image), initial=1))
    full = 2.0 ** int(greatest).bit_length() - 1
    sense = getattr(image, "tag_v2", {}).get(ExifTags.Base.PhotometricInterpretation)
    return (full, 0.0) if sense == _WHITE_IS_ZERO else (0.0, full)


def _narrowed(band: Image.Image, black: float, white: float) -> Pixels:
    share = (np.asarray(band, np.float32) - black) / (white - black)
    return np.rint(255 * np.nan_to_num(share, nan=1).clip(0, 1)).astype(np.uint8)


def _on_white(band: Image.Image) -> Pixels:
    if band.has_transparency_data:
        band = Image.alpha_composite(Image.new("RGBA", band.size, "white"), band.convert("RGBA"))
    return np.asarray(band if band.mode == "L" else band.convert("RGB"))


def _has_colour(pixels: Pixels) -> bool:
    if pixels.ndim == 2:
        return False
    green = pixels[..., 1].astype(np.int16)
    return any(abs(pixels[..., other] - green).max() > _LEAST_TINT for other in (0, 2))
