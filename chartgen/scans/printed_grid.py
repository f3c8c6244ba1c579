"""How dark the printed grid alone would leave each pixel of a straightened track."""

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

Shades = NDArray[np.floating]
"""0 for paper and 1 for ink."""

_NEIGHBOURS = 12
"""Strips on each side that tell of a strip's vertical lines."""
_LASTING = 40
"""The percentile over those strips. A curve seldom keeps to one column in so many of them."""
_CYCLES = 2, 3, 4, 5
"""That a logarithmic grid may have."""
_FAINT_LINE = 0.12
_FIRM_LINE = 0.6
"""A curve that runs straight is at least this dark."""
_ALIKE = 0.7
"""The share of the lines' ink that must have a counterpart, if the grid is to count as regular."""
_PLAY = 0.004
"""Of a track's width: how far a line may be from its counterpart's place."""
_PARTS, _CROSSED = 12, 7
"""A depth line shows in at least so many of so many parts of its row. A curve's swing does not."""
_BROKEN = 4.2
"""A faint depth line is in pieces, which are this much darker than its mean."""


def vertical_lines(means: Shades, share: NDArray[np.float64]) -> Shades:
    """By strip and column, from the mean darkness of each."""
    lasting = np.array(
        [
            np.percentile(means[max(strip - _NEIGHBOURS, 0) : strip + _NEIGHBOURS + 1], _LASTING, 0)
            for strip in range(len(means))
        ],
        np.float32,
    )
    return lasting * _is_ruled(np.median(lasting, axis=0), share)


def _is_ruled(profile: Shades, share: NDArray[np.float64]) -> NDArray[np.bool_]:
    """False in the columns of a curve that runs straight, and so looks like a line of the grid.

    A linear grid is its own mirror image, and a logarithmic one repeats. Such a curve does neither.
    """
    play = 2 * max(round(_PLAY / (share[1] - share[0])), 1) + 1
    is_line = ndimage.maximum_filter1d(profile, play) > _FAINT_LINE

    def is_matched(images: list[NDArray[np.float64]]) -> NDArray[np.bool_]:
        return np.any([np.interp(image, share, is_line) > 0 for image in images], axis=0)

    repeats = [[(share + step / cycles) % 1 for step in range(1, cycles)] for cycles in _CYCLES]
    matches = [is_matched(images) for images in [[1 - share], *repeats]]
    ink = profile * (profile > _FAINT_LINE)
    best = max(matches, key=lambda match: ink[match].sum() / np.sqrt(match.sum() + 1))
    if ink[best].sum() < _ALIKE * ink.sum():
        return np.ones(len(share), bool)
    return best | (profile < _FIRM_LINE) | (abs(share - 0.5) > 0.5 - 4 * _PLAY)


def depth_lines(dark: Shades, vertical: Shades, share: NDArray[np.float64]) -> Shades:
    """By row."""
    between = dark[
        :, (vertical < max(_FAINT_LINE, float(np.median(vertical)))) & (abs(share - 0.5) < 0.5)
    ]
    if between.shape[1] < _PARTS:
        return np.zeros(len(dark), np.float32)
    parts = np.stack([part.mean(axis=1) for part in np.array_split(between, _PARTS, axis=1)])
    crossing = np.sort(parts, axis=0)[-_CROSSED]
    return np.clip(_BROKEN * (crossing - np.percentile(crossing, 25)), 0, 1).astype(np.float32)
