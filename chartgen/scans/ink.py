"""What each pixel of a track says of the curves: ink that the grid does not account for."""

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from chartgen.scans import printed_grid
from chartgen.scans.paper import Paper
from chartgen.scans.printed_grid import Shades
from chartgen.support.compiled import kernel
from chartgen.support.threads import blocks, thread_map

Bytes = NDArray[np.uint8]
FULL = 255
"""The maps are bytes, in which this stands for 1."""
_STRIP, _OVERLAP = 256, 8
"""Rows."""
_SAMPLES = 24
"""Strips on which the ink's darkness and the pen's width are measured."""
_PALEST, _FULLEST = 0.15, 0.75
"""Of the darkest ink's darkness: what counts as paper, and as all ink."""
_LEAST_CONTRAST = 0.15
"""The darkest ink is taken to be at least this dark, so that blank paper stays blank."""
_THINNEST_PEN = 2.4
"""Pixels. A finer scan is reduced, for as long as its pen stays this wide."""
_FEWEST_COLUMNS = 300
_GRID_SPREAD = 1.5
"""A grid line is in places this much darker than its mean."""
_COVER = 0.29, 0.79
"""Blurred darkness at which ink begins to be able to hide a stroke, and surely is."""
_SWING = 0.22, 0.45
"""Blurred darkness at which a level stroke begins to count as one, and fully does."""
_LETTER = 7
"""In pens: the side of the square in which crowding is measured."""
_PLAIN = 30
"""A percentile of the crowding around strokes."""
_SPARSE = 7
"""It is taken in one row of so many."""
_CROWDED_SWING = 0.2, 0.45
"""Inked shares of that square, between which a level stroke ceases to count."""
_BLUR = 0.3
"""In pens."""
_CREST = 0.19
"""How much darker the middle of a level stroke is than the rows two above and below, in sum."""
_NOISE = 0.073
"""Blurred ink this pale is no stroke."""
_CLEAR = 0.57
"""Blurred ink this dark is surely a stroke. A heavier one counts for no more."""
_MIDDLE = 0.3
"""The part of a stroke's weight that favours its middle."""
_LONGEST_DASH = 10
"""In pens."""
_LONGEST_LEVEL = 24
"""In pens."""
_OF_A_DEPTH_LINE = 5
"""Rows, within which it lies."""
_WOBBLE = 2
"""Rows that a level line may wander over."""
_MOSTLY = 0.7
"""The least inked share of a level line."""
_TRACE = FULL // 4
"""The least ink that carries a stroke on."""
_FADING = 2
"""Rows of a stroke's length that are forgotten for each in which it lies on the grid."""


class Ink:
    """Maps by row and column, of a paper that may have been reduced."""

    def __init__(self, paper: Paper) -> None:
        strips = blocks(len(paper.depth), _STRIP)
        samples = [paper.pixels[rows] for rows in strips[:: -(-len(strips) // _SAMPLES)]]
        darkest = np.median([np.percentile(_absorbed(one).max(axis=0), 99) for one in samples])
        self._darkest = max(float(darkest), _LEAST_CONTRAST)
        pen = _pen_width([self._darkness(_absorbed(one)) for one in samples])
        self._factor = max(int(min(pen / _THINNEST_PEN, len(paper.share) / _FEWEST_COLUMNS)), 1)
        self.pen = max(pen / self._factor, _THINNEST_PEN)
        """The width of a stroke, in pixels."""
        self.depth, self.share = (self._thinned(axis) for axis in (paper.depth, paper.share))
        shape = len(self.depth), len(self.share)
        self.cover = np.empty(shape, np.uint8)
        """Ink of any kind that is wide enough to hide a stroke."""
        self.stroke = np.empty(shape, np.uint8)
        """Ink that is not the grid's, highest along the middle of a stroke."""
        self.swing = np.empty(shape, np.uint8)
        """The middle line of the strokes that run across the paper."""
        self._is_ruled = np.zeros(len(self.depth), bool)
        """By row: whether a depth line may be printed there."""
        self._is_ruled[self.row(np.array(paper.ruled))] = True
        self._is_ruled = ndimage.maximum_filter1d(self._is_ruled, _OF_A_DEPTH_LINE)
        self.crowd = np.empty(shape, np.uint8)
        """As by `crowding`."""
        self.tint = np.empty((3, *shape), np.uint8) if paper.pixels.ndim == 3 else None
        """The ink's colour, as by `tint_of`."""

        strips = blocks(len(self.depth), _STRIP)
        dark = np.empty(shape, np.uint8)
        means = np.array(thread_map(lambda rows: self._read(paper, rows, dark), strips))
        vertical = printed_grid.vertical_lines(means, self.share)
        thread_map(lambda pair: self._find_strokes(dark, *pair), zip(strips, vertical, strict=True))
        crowds = self.crowd[::_SPARSE][self.stroke[::_SPARSE] > FULL // 2]
        self.plain_crowd = float(np.percentile(crowds, _PLAIN)) / FULL if len(crowds) else 1.0
        """The crowding around a line that has no other near it."""
        reach = min(round(_LONGEST_DASH * self.pen), FULL // 2)
        self.unbroken = _goes_back(dark, self.stroke, reach)
        """Strokes that go on both ways for longer than any dash."""
        self.unbroken &= _goes_back(dark[::-1], self.stroke[::-1], reach)[::-1]

    def column(self, share: NDArray[np.float64]) -> NDArray[np.float64]:
        return (share - self.share[0]) / (self.share[1] - self.share[0])

    def row(self, depth: NDArray[np.float64]) -> NDArray[np.int64]:
        row = np.rint((depth - self.depth[0]) / (self.depth[1] - self.depth[0]))
        return np.clip(row, 0, len(self.depth) - 1).astype(np.int64)

    def _thinned(self, axis: NDArray[np.floating]) -> NDArray[np.float64]:
        return axis[: len(axis) - len(axis) % self._factor].reshape(-1, self._factor).mean(axis=1)

    def _darkness(self, absorbed: Shades) -> Shades:
        shade = absorbed.max(axis=0) / self._darkest
        return ramp(shade, _PALEST, _FULLEST)

    def _read(self, paper: Paper, rows: slice, whole_dark: Bytes) -> Shades:
        """Fills a strip of `dark` and `tint`, and gives its mean darkness by column."""
        n = self._factor
        pixels = paper.pixels[n * rows.start : n * rows.stop, : n * len(self.share)]
        whole = _absorbed(pixels)
        absorbed = np.mean([whole[:, i::n, j::n] for i in range(n) for j in range(n)], axis=0)
        dark = self._darkness(absorbed)
        whole_dark[rows] = FULL * dark
        if self.tint is not None:
            self.tint[:, rows] = tint_of(absorbed)
        return dark.mean(axis=0)

    def _find_strokes(self, whole_dark: Bytes, rows: slice, vertical: Shades) -> None:
        first = max(rows.start - _OVERLAP, 0)
        kept = slice(rows.start - first, rows.stop - first)
        dark = whole_dark[first : rows.stop + _OVERLAP] / np.float32(FULL)
        level = printed_grid.depth_lines(dark, vertical, self.share)
        grid = _GRID_SPREAD * vertical + level[:, None]
        excess = np.maximum(dark - grid, 0)
        blurred = ndimage.gaussian_filter(excess, _BLUR * self.pen, truncate=2.5)
        middle = ndimage.gaussian_filter(dark, _BLUR * self.pen, truncate=2.5)
        stroke = ramp(blurred, _NOISE, _CLEAR) * (1 - _MIDDLE + _MIDDLE * middle)
        self.stroke[rows] = FULL * stroke[kept]
        self.cover[rows] = FULL * ramp(middle[kept], *_COVER)

        above, below = np.roll(middle, 1, axis=0), np.roll(middle, -1, axis=0)
        bend = 2 * middle - np.roll(middle, 2, axis=0) - np.roll(middle, -2, axis=0)
        is_crest = (middle >= above) & (middle > below) & (bend > _CREST)
        off_lines = 1 - ndimage.maximum_filter1d(level, 3)[:, None]
        crowd = crowding(stroke, self.pen)
        self.crowd[rows] = FULL * crowd[kept]
        alone = 1 - ramp(crowd, *_CROWDED_SWING)
        is_ruled = self._is_ruled[first : rows.stop + _OVERLAP, None]
        is_crest &= ~(is_ruled & _is_level(is_crest, self.pen))
        self.swing[rows] = (FULL * is_crest * ramp(blurred, *_SWING) * off_lines * alone)[kept]


def _is_level(is_crest: NDArray[np.bool_], pen: float) -> NDArray[np.bool_]:
    """Where a stroke stays level for long, as a piece of a faint depth line does."""
    is_near = ndimage.maximum_filter1d(is_crest, _WOBBLE, axis=0)
    length = round(_LONGEST_LEVEL * pen)
    inked = ndimage.uniform_filter1d(is_near, length, axis=1, output=np.float32)
    return np.asarray(ndimage.maximum_filter1d(inked > _MOSTLY, length, axis=1))


def ramp(shade: Shades, low: float, high: float) -> Shades:
    """0 up to `low`, and 1 from `high`."""
    return np.clip((shade - low) / (high - low), 0, 1)


def crowding(stroke: Shades, pen: float) -> Shades:
    """The inked share of the paper around each pixel. Lettering has more than a line."""
    return ndimage.uniform_filter(stroke, round(_LETTER * pen))


def tint_of(absorbed: Shades) -> Shades:
    """Of red, green and blue along the first axis: each as a part of the most absorbed."""
    return FULL * absorbed / np.maximum(absorbed.max(axis=0), 1e-3)


def _absorbed(pixels: NDArray[np.uint8]) -> Shades:
    """By band, row and column: the part of the blank paper's light that is missing."""
    bands = np.moveaxis(np.atleast_3d(pixels), 2, 0).astype(np.float32, order="C")
    blank = np.percentile(bands[:, ::3, ::3], 75, axis=(1, 2), keepdims=True).astype(np.float32)
    return np.maximum(1 - bands / np.maximum(blank, 1), 0)


def _pen_width(samples: list[Shades]) -> float:
    """The usual length of a run of ink along a row, of those that touch no vertical line."""
    widths = []
    for dark in samples:
        is_ink = np.pad(dark > _CLEAR, ((0, 0), (1, 1)))
        lines = np.cumsum(is_ink.mean(axis=0) > 0.5)
        is_ink[1:-1] &= is_ink[2:] & is_ink[:-2]  # specks and thin depth lines drop out
        start, stop = np.nonzero(np.diff(is_ink))[1].reshape(-1, 2).T
        widths.append((stop - start)[(lines[start] == lines[stop]) & (stop - start > 1)])
    found = np.concatenate(widths)
    return float(np.percentile(found, 35)) if len(found) else _THINNEST_PEN


@kernel
def _goes_back(dark: NDArray[np.uint8], stroke: NDArray[np.uint8], reach: int) -> NDArray[np.bool_]:
    """Whether the stroke through each pixel has come down `reach` rows with no break."""
    rows, columns = dark.shape
    is_long = np.zeros((rows, columns), np.bool_)
    above, here = np.zeros(columns, np.int64), np.zeros(columns, np.int64)
    for row in range(rows):
        for at in range(1, columns - 1):
            here[at] = 0
            if dark[row, at] > _TRACE:
                longest = max(above[at - 1], above[at], above[at + 1])
                gain = 1 if stroke[row, at] > _TRACE else -_FADING
                here[at] = min(max(longest + gain, 0), 3 * reach // 2)
        for side, start, stop in (1, 1, columns - 1), (-1, columns - 2, 0):
            for at in range(start, stop, side):
                if dark[row, at] > _TRACE:
                    loss = 0 if stroke[row, at] > _TRACE else _FADING
                    here[at] = max(here[at], here[at - side] - loss)
        for at in range(columns):
            is_long[row, at] = here[at] > reach
        above, here = here, above
    return is_long
