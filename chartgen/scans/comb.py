"""Follows a track sideways by the comb of its vertical lines, and finds the tilt of its rows.

The comb is learnt from the paper, so a grid may be linear or logarithmic, of any divisions.
Lengths are shares of the track's width, so nothing depends on the scanner's resolution.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage, signal

from chartgen.scans.frame import Floats, Frame, mean_ink, ridges, runs
from chartgen.scans.image import Picture
from chartgen.support.compiled import kernel

_BAND = 1 / 12
"""The height of the bands in which the comb is sought."""
_ROWS_OF_A_BAND = 16
_WIDEST_LINE = 0.025
_REACH = 0.4
"""How far a track may drift from the straight line between its marks."""
_BEYOND = 0.04
"""The comb takes in this much outside each edge."""
_COARSE = 1 / 256
"""The step of the search, which is then refined."""
_STRETCHES = np.linspace(-0.04, 0.04, 17)
_FIRST_BANDS = 24
"""The comb is first learnt from so many, in which it cannot slip by a division."""
_STEP_COST, _TEAR_COST, _STRETCH_COST, _MARK_COST = 0.04, 3.0, 0.15, 0.1
"""In bands of perfect match: for each step of the search, but a tear costs the same at any size."""
_LEAST_MATCH = 0.5
"""Of the usual match. A band with less has lost its grid, and is placed between its neighbours."""
_FAINTEST_LINE = 0.004
"""Mean darkness."""
_SMEAR = 0.15
"""Of the fourth darkest line. What is fainter is the smear of a curve that lingers."""
_STEP = 0.006
"""A shift between two bands that is too sudden for drift."""
_SAME_LINE = 0.003
_PERIODS = 0.03, 0.55
"""The least and the most, of a division of a linear grid or a cycle of a logarithmic one."""
_REPEATED, _FEWEST_REPEATS = 0.75, 4
"""The share and the number of lines that have another one a period farther on."""

_SLICES = 16
"""A track is cut into so many, side by side, to find its depth lines."""
_STEEPEST = 0.04
_TILT_COST, _SPLICE_COST = 0.03, 1.5


class Comb(NamedTuple):
    frame: Frame
    """In which the vertical lines are straight."""
    lines: Floats
    """Their shares."""
    weights: Floats
    """Their darkness."""
    match: Floats
    """Of each row: about 1 where the grid is as clear as usual, and 0 where there is none."""

    def foretold(self) -> Floats:
        """The shares at which a grid that repeats should have lines, even if they have faded."""
        apart = self.lines - self.lines[:, None]
        places = [np.empty(0)]
        for period in apart[(apart > _PERIODS[0]) & (apart < _PERIODS[1])]:
            is_repeated = (abs(apart - period) < _SAME_LINE).any(axis=1)
            has_room = self.lines + period < self.lines[-1] + _SAME_LINE
            share = np.average(is_repeated[has_room], weights=np.sqrt(self.weights[has_room]))
            if share > _REPEATED and is_repeated.sum() >= _FEWEST_REPEATS:
                firsts = self.lines[is_repeated]
                places += [firsts - period, firsts + 2 * period]
        return np.concatenate(places)


def followed(picture: Picture, frame: Frame, marks: Floats) -> Comb:
    """`frame` runs straight between the marked rows, `marks`."""
    width = frame.width
    height = max(_BAND * width, _ROWS_OF_A_BAND)
    count = max(round(len(frame) / height), 1)
    rows = np.linspace(0, len(frame) - 1, count * _ROWS_OF_A_BAND)
    middles = rows.reshape(count, -1).mean(axis=1)
    shares = np.arange(-_REACH - 2 * _BEYOND, 1 + _REACH + 2 * _BEYOND, 1 / width)
    ink = mean_ink(picture, frame.at(rows), shares, (_ROWS_OF_A_BAND, 1))
    bands = _Bands(ridges(ink, _WIDEST_LINE * width, axis=1), shares)

    shift, stretch = _searched(bands, abs(middles[:, None] - marks).argmin(axis=0))
    shift, stretch, match = _refined(bands, shift, stretch)
    teeth = np.arange(-_BEYOND, 1 + _BEYOND, 1 / width)
    clear = bands.aligned(teeth, shift, stretch)[match > _LEAST_MATCH]
    lines, weights = _peaks(clear, teeth)
    comb = clear.sum(axis=0)
    steps = middles[runs(abs(np.diff(shift)) > _STEP)]
    shift, stretch, match = (
        np.interp(np.arange(len(frame)), middles, one) for one in (shift, stretch, match)
    )
    for first, last in steps.round().astype(int):
        near = np.arange(max(first - round(height), 0), min(last + round(height), len(frame)))
        shift[near] = _stepped(picture, frame.at(near), shift[near], teeth, comb)
    return Comb(frame.between(shift - stretch / 2, 1 + shift + stretch / 2), lines, weights, match)


def _stepped(picture: Picture, frame: Frame, shift: Floats, teeth: Floats, comb: Floats) -> Floats:
    """The shift of each row around a tear: one step at the likeliest row, if that fits better."""
    comb = comb - comb.mean()
    above, below, gradual = (
        mean_ink(picture, frame.between(moved, 1 + moved), teeth, (1, 1)) @ comb
        for moved in (shift[0], shift[-1], shift)
    )
    fits = np.cumsum(above - below) + below.sum()
    if fits.max() < gradual.sum():
        return shift
    return np.where(np.arange(len(shift)) <= fits.argmax(), shift[0], shift[-1])


class _Bands(NamedTuple):
    ink: Floats
    """By band and share."""
    shares: Floats

    @property
    def step(self) -> float:
        return float(self.shares[1] - self.shares[0])

    def softened(self, blur: float) -> "_Bands":
        """Blurred, and with faint lines counting nearly as much as heavy ones and curves."""
        ink = np.sqrt(self.ink)
        near, far = (ndimage.gaussian_filter1d(ink, blur * size / self.step) for size in (1, 4))
        return _Bands(near - far, self.shares)

    def aligned(self, teeth: Floats, shift: Floats, stretch: Floats) -> Floats:
        """The ink of the first bands, one for each shift, at these shares of the comb."""
        return np.array(
            [
                np.interp(teeth + moved + wider * (teeth - 0.5), self.shares, ink)
                for ink, moved, wider in zip(self.ink, shift, stretch, strict=False)
            ]
        )


def _searched(bands: _Bands, marked: NDArray[np.intp]) -> tuple[Floats, Floats]:
    """Each band's shift and stretch, to a step of the search. Comb and path are found in turn."""
    bands = bands.softened(_COARSE)
    shares = np.arange(bands.shares[0], bands.shares[-1], _COARSE)
    teeth = np.arange(-_BEYOND / 2, 1 + _BEYOND / 2, _COARSE)
    shifts = _COARSE * np.arange(-int(_REACH / _COARSE), int(_REACH / _COARSE) + 1)
    still = np.zeros(len(bands.ink))
    inside = bands.aligned(teeth, still, still)
    size = np.linalg.norm(inside, axis=1)
    ink = bands.aligned(shares, still, still) / np.maximum(size, np.median(size) + 1e-6)[:, None]
    ink = ink.astype(np.float32)

    likeness = np.sum(inside * np.roll(inside, -2, axis=0), axis=1)[marked[0] :]
    seed = marked[0] + int(np.argmax(likeness >= 0.7 * np.median(likeness)))
    comb = inside[seed : seed + 3].mean(axis=0)
    for count in (min(seed + _FIRST_BANDS, len(ink)), len(ink), len(ink)):
        unit = comb / (np.linalg.norm(comb) + 1e-9)
        best = np.full((count, len(shifts)), -np.inf, np.float32)
        widths = np.empty((count, len(shifts), len(_STRETCHES)), np.float32)
        for index, wider in enumerate(_STRETCHES):
            places = 0.5 + (shares[:, None] - shifts - 0.5) / (1 + wider)
            match = ink[:count] @ np.interp(places, teeth, unit, 0, 0).astype(np.float32)
            widths[..., index] = match
            best = np.maximum(best, match - _MARK_COST * abs(wider) / _STRETCHES[-1])
        best[marked[marked < count]] -= _MARK_COST * abs(shifts) / _COARSE
        path = best_path(best, _STEP_COST, _TEAR_COST)
        shift = shifts[path]
        stretch = _STRETCHES[best_path(widths[np.arange(count), path], _STRETCH_COST, _TEAR_COST)]
        # The seed may have drifted. The comb is to span the track, as the first marks do.
        shift, stretch = shift - shift[marked[0]], stretch - stretch[marked[0]]
        comb = np.median(bands.aligned(teeth, shift, stretch)[min(seed, count // 2) :], axis=0)
    return shift, stretch


def _refined(bands: _Bands, shift: Floats, stretch: Floats) -> tuple[Floats, Floats, Floats]:
    """To a part of a pixel, by Gauss-Newton steps that discount curves. Also each band's match."""
    blur = max(0.7 * _COARSE, bands.step)
    bands = bands.softened(blur)
    teeth = np.arange(-_BEYOND / 2, 1 + _BEYOND / 2, 0.8 * blur)
    index = np.arange(len(shift))
    for _ in range(4):
        ink = bands.aligned(teeth, shift, stretch)
        comb = np.median(ink, axis=0)
        match = ink @ comb / (comb @ comb + 1e-12)
        clear = match > _LEAST_MATCH
        if not clear.any():
            break
        misfit = ink[clear] / match[clear, None] - comb
        local = ndimage.uniform_filter1d(misfit**2, 7)
        trust = 1 / (1 + local / (0.5 * np.mean(comb**2))) ** 2
        slope = np.gradient(comb, teeth)
        basis = np.array([slope, slope * (teeth - 0.5)])
        normal = (trust @ (basis[:, None] * basis).reshape(4, -1).T).reshape(-1, 2, 2)
        damping = 0.02 * np.mean(normal[:, 1, 1]) * np.eye(2) + 1e-12 * np.eye(2)
        steps = np.linalg.solve(normal + damping, ((trust * misfit) @ basis.T)[..., None])[..., 0]
        moved, wider = np.clip(steps, -2 * blur, 2 * blur).T
        shift = np.interp(index, index[clear], _steadied(shift[clear] - moved, 3))
        stretch = np.interp(index, index[clear], _steadied(stretch[clear] - wider, 7))
    return shift, ndimage.gaussian_filter1d(stretch, 1.0, mode="nearest"), match


def _steadied(values: Floats, size: int) -> Floats:
    """A median, which keeps the step at a tear."""
    return ndimage.median_filter(values, size, mode="nearest")


def _peaks(ink: Floats, teeth: Floats) -> tuple[Floats, Floats]:
    """The middles and the darkness of the lines that the aligned bands have in common."""
    if not len(ink):
        return np.empty(0), np.empty(0)
    mean = ndimage.gaussian_filter1d(ink.mean(axis=0), 0.7)
    error = np.median(ink.std(axis=0)) / np.sqrt(len(ink))
    _, found = signal.find_peaks(mean, prominence=max(_FAINTEST_LINE, 3 * error), width=0, wlen=41)
    middles = (found["left_ips"] + found["right_ips"]) / 2
    weights = found["prominences"]
    is_line = weights > _SMEAR * np.sort(weights)[-4:].min(initial=np.inf)
    return np.interp(middles[is_line], np.arange(len(teeth)), teeth), weights[is_line]


def levelled(picture: Picture, frame: Frame) -> tuple[Frame, Floats]:
    """The frame whose rows run along the depth lines, and the ink of such a line in each row."""
    width = frame.width
    across = max(round(width / _SLICES / 2), 1)
    shares = np.linspace(0.02, 0.98, _SLICES * across)
    ink = mean_ink(picture, frame, shares, (1, across)).T
    ink = np.sqrt(ridges(np.ascontiguousarray(ink), _WIDEST_LINE * width, axis=1))
    ink = ndimage.gaussian_filter1d(ink, max(width / 1000, 0.6))
    offsets = shares.reshape(_SLICES, -1).mean(axis=1) - 0.5

    tilts = np.linspace(-_STEEPEST, _STEEPEST, 41) * width
    height = max(round(2 * _BAND * width), 1)
    sharpness = np.zeros((-(-len(frame) // height), len(tilts)), np.float32)
    drops = np.rint(tilts[:, None] * offsets).astype(np.int64)
    _add_sharpness(ink - ndimage.uniform_filter1d(ink, height), drops, height, sharpness)
    sharpness /= np.median(sharpness.max(axis=1)) + 1e-9
    sharpness /= np.maximum(sharpness.max(axis=1, keepdims=True), 1)
    sharpness -= _TILT_COST * abs(tilts / tilts[-1]).astype(np.float32)
    path = best_path(sharpness, _TILT_COST, _SPLICE_COST)
    tilt = ndimage.gaussian_filter1d(_steadied(tilts[path], 3), 1.0, mode="nearest")

    rows = np.arange(len(frame))
    tilt = np.interp(rows, height * (np.arange(len(tilt)) + 0.5), tilt)
    along = [np.interp(rows + tilt * at, rows, one) for at, one in zip(offsets, ink, strict=True)]
    # A depth line crosses every slice, and a curve that runs level crosses only some.
    ordered = np.sort(along, axis=0)
    return frame.at(rows, tilt), ordered[: 3 * _SLICES // 4].mean(axis=0)


@kernel
def _add_sharpness(ink: Floats, drops: NDArray[np.int64], height: int, sharpness: Floats) -> None:
    """By band and tilt: the energy of the slices, stacked along that tilt."""
    reach = drops.max()
    for row in range(reach, ink.shape[1] - reach):
        for tilt in range(len(drops)):
            total = 0.0
            for part in range(len(ink)):
                total += ink[part, np.uint64(row + drops[tilt, part])]
            sharpness[row // height, tilt] += total * total


@kernel
def best_path(gain: Floats, step_cost: float, jump_cost: float) -> NDArray[np.int64]:
    """The column in each row that gains most in all (Viterbi). No move costs more than a jump."""
    rows, columns = gain.shape
    source = np.zeros((rows, columns), np.int32)
    total, before = np.zeros(columns), np.zeros(columns)
    leader = 0
    for row in range(rows):
        total, before = before, total
        for column in range(columns):
            best, origin = before[leader] - jump_cost, leader
            for other in range(max(column - 4, 0), min(column + 5, columns)):
                reached = before[other] - step_cost * (other - column) ** 2
                if reached > best:
                    best, origin = reached, other
            total[column], source[row, column] = best + gain[row, column], origin
        for column in range(columns):
            if total[column] > total[leader]:
                leader = column
    path = np.zeros(rows, np.int64)
    for row in range(rows - 1, -1, -1):
        path[row] = leader
        leader = source[row, leader]
    return path
