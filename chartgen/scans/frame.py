"""Where the rows of a track lie in the image, and the pixels along them."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import ndimage

from chartgen.scans.image import PAPER, Picture, Pixels
from chartgen.support.compiled import kernel

Floats = NDArray[np.floating[Any]]
Places = NDArray[np.complex128]
"""In the image, as x + iy."""

_STRIP = 1024
"""Rows of the image that are held at a time."""
_PATCHES = 10
"""Across a track. The paper's own shade is found in each."""
_SAMPLES = 12
"""Along the side of a patch."""
_PAPER_QUANTILE = 0.7
_DARKEST_PAPER = 0.45
"""Of the usual shade. A darker patch is a blot."""


@dataclass(frozen=True, eq=False)
class Frame:
    """Each row runs straight from the track's left edge to its right."""

    left: Places
    right: Places

    def __len__(self) -> int:
        return len(self.left)

    @property
    def width(self) -> float:
        return float(np.median(abs(self.right - self.left)))

    def at(self, rows: ArrayLike, tilt: Any = 0.0) -> "Frame":
        """The frame of these rows. With a tilt, each ends that many rows lower than it begins."""
        own, rows = np.arange(len(self)), np.asarray(rows)
        return Frame(
            np.interp(rows - tilt / 2, own, self.left), np.interp(rows + tilt / 2, own, self.right)
        )

    def between(self, left: Any, right: Any) -> "Frame":
        """The frame whose edges are at these shares of this one's width."""
        across = self.right - self.left
        return Frame(self.left + left * across, self.left + right * across)

    def locate(self, place: Any) -> tuple[Any, Any]:
        """The row and the share of a place. Past its ends, the track runs straight on."""
        own, middle = np.arange(len(self)), (self.left + self.right).imag / 2
        level = np.imag(place)
        for _ in range(5):
            row = np.interp(level, middle, own)
            left, right = np.interp(row, own, self.left), np.interp(row, own, self.right)
            share = (np.real(place) - left.real) / (right - left).real
            level = np.imag(place) - (share - 0.5) * (right - left).imag
        return row + level - np.clip(level, middle[0], middle[-1]), share


def resampled(picture: Picture, frame: Frame, shares: Floats) -> Pixels:
    """By row and share, with the paper's own shade taken out."""
    pixels = np.empty((len(frame), len(shares), 3 if picture.is_colour else 1), np.uint8)
    for rows, strip in _strips(picture, frame, shares, _STRIP):
        pixels[rows] = strip
    _level(pixels)
    return pixels if picture.is_colour else pixels[..., 0]


def mean_ink(picture: Picture, frame: Frame, shares: Floats, cell: tuple[int, int]) -> Floats:
    """Darkness from 0 to 1, averaged over cells of so many rows and shares."""
    high, wide = cell
    ink = np.zeros((len(frame) // high, len(shares) // wide), np.float32)
    whole = frame.at(np.arange(len(ink) * high))
    for rows, strip in _strips(picture, whole, shares, high * max(_STRIP // high, 1)):
        _add_ink(strip, high, wide, ink[rows.start // high :])
    return ink / (PAPER * high * wide)


def ridges(ink: Floats, widest: float, axis: int) -> Floats:
    """What stands above its surroundings along an axis, and is narrower than `widest`."""
    size = 2 * max(round(widest / 2), 2) + 1
    floor = ndimage.maximum_filter1d(ndimage.minimum_filter1d(ink, size, axis), size, axis)
    return ink - floor


def runs(holds: NDArray[np.bool_]) -> NDArray[np.intp]:
    """The start and the stop of each run of true values."""
    return np.flatnonzero(np.diff(np.r_[False, holds, False])).reshape(-1, 2)


def _strips(
    picture: Picture, frame: Frame, shares: Floats, height: int
) -> Iterator[tuple[slice, Pixels]]:
    outer = frame.between(shares[0], shares[-1])
    for start in range(0, len(frame), height):
        rows = slice(start, start + height)
        left, right = outer.left[rows], outer.right[rows]
        ends = np.r_[left, right]
        x0, y0 = int(ends.real.min()) - 2, int(ends.imag.min()) - 2
        region = picture.region(x0, y0, int(ends.real.max()) + 3, int(ends.imag.max()) + 3)
        region = np.require(np.atleast_3d(region), requirements=["C", "W"])
        strip = np.empty((len(left), len(shares), region.shape[2]), np.uint8)
        _sample(region, left - complex(x0, y0), (right - left) / (len(shares) - 1), strip)
        yield rows, strip


def _level(pixels: Pixels) -> None:
    """Divide each colour by the shade of the paper around, in place."""
    step = max(pixels.shape[1] // (_PATCHES * _SAMPLES), 1)
    sparse = pixels[::step, ::step]
    high, wide = (min(_SAMPLES, size) for size in sparse.shape[:2])
    down, across = sparse.shape[0] // high, sparse.shape[1] // wide
    patches = sparse[: down * high, : across * wide].reshape(down, high, across, wide, -1)
    ordered = np.sort(patches.transpose(0, 2, 4, 1, 3).reshape(down, across, -1, high * wide))
    shade = ordered[..., int(_PAPER_QUANTILE * high * wide)]
    usual = np.median(shade, axis=(0, 1))
    if (usual == PAPER).all() and np.mean(shade == PAPER) > 0.9:
        return
    shade = ndimage.median_filter(shade, (3, 3, 1), mode="mirror")
    gain = PAPER / np.maximum(shade, np.maximum(_DARKEST_PAPER * usual, 1))
    columns = (np.arange(pixels.shape[1]) + 0.5) / (step * wide) - 0.5
    spread = np.array([np.interp(columns, np.arange(across), one) for one in np.eye(across)])
    gain = np.einsum("dac,ax->dxc", gain, spread).reshape(down, -1).astype(np.float32, order="C")
    _brighten(pixels.reshape(len(pixels), -1), gain, step * high)


@kernel
def _sample(region: Pixels, first: Places, step: Places, strip: Pixels) -> None:
    """Bilinear interpolation, in fixed point."""
    one = 1 << 24
    flat, colours = region.ravel(), region.shape[2]
    down = region.shape[1] * colours
    for row in range(strip.shape[0]):
        dx, dy = int(step[row].real * one), int(step[row].imag * one)
        for colour in range(colours):
            x, y = int(first[row].real * one), int(first[row].imag * one)
            for column in range(strip.shape[1]):
                at = (y >> 24) * down + (x >> 24) * colours + colour
                right, low = (x >> 16) & 255, (y >> 16) & 255
                above = flat[np.uint64(at)] * (256 - right) + flat[np.uint64(at + colours)] * right
                at += down
                below = flat[np.uint64(at)] * (256 - right) + flat[np.uint64(at + colours)] * right
                strip[row, column, colour] = (above * (256 - low) + below * low + 32768) >> 16
                x += dx
                y += dy


@kernel
def _add_ink(strip: Pixels, high: int, wide: int, ink: Floats) -> None:
    """A pixel is as dark as its darkest colour."""
    last = strip.shape[2] - 1
    for row in range(strip.shape[0]):
        sums = ink[row // high]
        for cell in range(len(sums)):
            total = 0
            for column in range(cell * wide, (cell + 1) * wide):
                red, blue = strip[row, column, 0], strip[row, column, last]
                total += 255 - min(red, strip[row, column, last >> 1], blue)
            sums[cell] += total


@kernel
def _brighten(pixels: Pixels, gain: Floats, patch: int) -> None:
    for row in range(len(pixels)):
        place = min(max((row + 0.5) / patch - 0.5, 0.0), len(gain) - 1.0)
        above, below = gain[int(place)], gain[min(int(place) + 1, len(gain) - 1)]
        part = place - int(place)
        for at in range(pixels.shape[1]):
            light = pixels[row, at] * (above[at] + part * (below[at] - above[at]))
            pixels[row, at] = min(light + 0.5, 255.0)
