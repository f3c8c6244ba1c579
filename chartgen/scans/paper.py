"""A track of a scan, resampled so that its grid lines are straight and level."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import ndimage

from chartgen.scans.image import Picture, Pixels
from chartgen.scans.scan_file import Track

Floats = NDArray[np.float64]
_MARGIN = 0.04
_STRIP = 512


@dataclass(frozen=True, eq=False)
class Paper:
    depth: Floats
    """Of each row, in metres, evenly spaced."""
    share: Floats
    """Of each column, evenly spaced: 0 at the track's left edge and 1 at its right."""
    pixels: Pixels
    left: Floats
    right: Floats
    warnings: tuple[str, ...] = ()

    def to_image(self, depth: ArrayLike, share: ArrayLike) -> tuple[Any, Any]:
        left, right = (np.interp(depth, self.depth, e @ [1, 1j]) for e in (self.left, self.right))
        place = left + np.asarray(share) * (right - left)
        return place.real, place.imag

    def from_image(self, x: ArrayLike, y: ArrayLike) -> tuple[Any, Any]:
        depth = np.interp(y, self.left[:, 1], self.depth)
        for _ in range(4):
            left, right = self.to_image(depth, 0)[0], self.to_image(depth, 1)[0]
            share = (x - left) / (right - left)
            drop = self.to_image(depth, share)[1] - self.to_image(depth, 0)[1]
            depth = np.interp(y - drop, self.left[:, 1], self.depth)
        return depth, share


def straightened(picture: Picture, track: Track, number: int = 1) -> Paper:
    """`number` names the track in messages."""
    top, bottom = track.top, track.bottom
    rows = round(bottom.left[1] - top.left[1]) + 1
    left, right = (
        np.linspace(top.left, bottom.left, rows),
        np.linspace(top.right, bottom.right, rows),
    )
    width = round(top.right[0] - top.left[0])
    share = np.arange(-round(_MARGIN * width), width + round(_MARGIN * width) + 1) / width
    strips = []
    for start in range(0, rows, _STRIP):
        a, b = left[start : start + _STRIP].T[..., None], right[start : start + _STRIP].T[..., None]
        x, y = a + share * (b - a)
        x0, y0 = int(x.min()) - 1, int(y.min()) - 1
        region = np.atleast_3d(picture.region(x0, y0, int(x.max()) + 2, int(y.max()) + 2))
        bands = np.moveaxis(region, 2, 0)
        strips.append(
            np.dstack([ndimage.map_coordinates(c, [y - y0, x - x0], order=1) for c in bands])
        )
    pixels = np.concatenate(strips)
    depth = np.linspace(top.depth, bottom.depth, rows)
    return Paper(depth, share, pixels if picture.is_colour else pixels[..., 0], left, right)
