"""A track of a scan, resampled along its own grid so that the lines are straight and level.

`comb` follows the vertical lines, `ruling` the depth lines, and `frame` takes the pixels.
"""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import ndimage

from chartgen.errors import ChartgenError
from chartgen.scans import comb, ruling
from chartgen.scans.frame import Floats, Frame, Places, mean_ink, resampled, runs
from chartgen.scans.image import Picture, Pixels
from chartgen.scans.scan_file import Track
from chartgen.support import units

_MARGIN = 0.04
"""Of a track's width, kept outside each edge."""
_OVERRUN = 0.1
"""Of a track's width, looked at above the first mark and below the last."""
_NARROWEST, _SHORTEST = 40, 16
"""Pixels."""
_SLACK, _LEAST_SLACK = 0.01, 5.0
"""How far a mark is expected to be from its line: a share of the track's width, or else pixels."""
_MISS = 2.0
"""In slacks. A mark that is farther from its line is refused."""
_TWIST = 0.06
"""The most by which the slopes of the marked lines may differ."""
_NO_GRID = 0.2
"""Of the usual match of the comb."""
_TEAR = 0.04
"""Of a track's width: a sideways step that may be a slip by one division."""
_FAINTER = 0.4
"""How much fainter depth lines may be at the edge of a track than just inside."""
_FADED = 0.6
"""Of the usual match of the comb. Only such rows can be in a blank strip."""
_INK, _BLANK = 170, 0.004
"""A row is blank if less than this share of it is darker than this shade."""
_USUAL_INTERVAL = 10
"""A percentile of the steps between the depth lines that were seen."""
_SIDES = "left", "right"


@dataclass(frozen=True, eq=False)
class Paper:
    depth: NDArray[np.float64]
    """Of each row, in metres, evenly spaced."""
    share: NDArray[np.float64]
    """Of each column, evenly spaced: 0 at the track's left edge and 1 at its right."""
    pixels: Pixels
    """By row and column, and then by colour if the scan has any. 255 is paper."""
    frame: Frame
    warnings: tuple[str, ...] = ()
    unsure: tuple[ruling.Doubt, ...] = ()
    """The stretches that the warnings are about."""
    ruled: tuple[float, ...] = ()
    """The depths of the depth lines, also of those that are too faint to be seen."""

    def to_image(self, depth: ArrayLike, share: ArrayLike) -> tuple[Any, Any]:
        """The x and y in the scan."""
        left = np.interp(np.asarray(depth), self.depth, self.frame.left)
        right = np.interp(np.asarray(depth), self.depth, self.frame.right)
        place = left + np.asarray(share) * (right - left)
        return place.real, place.imag

    def from_image(self, x: ArrayLike, y: ArrayLike) -> tuple[Any, Any]:
        """The depth and the share. A place outside the track gets ones outside its ranges."""
        row, share = self.frame.locate(np.asarray(x) + 1j * np.asarray(y))
        return self.depth[0] + row * (self.depth[1] - self.depth[0]), share


def straightened(picture: Picture, track: Track, number: int = 1, depth_unit: str = "m") -> Paper:
    """Refuses corners that miss the grid. Messages name the track by `number`."""
    marks = _Marks(track, number, units.IMPERIAL if depth_unit == "ft" else units.METRIC)
    marks.check_within(picture)
    marks.check_tilts()
    chord, marked = marks.chord()
    found = comb.followed(picture, chord, marked)
    _check_grid(found, marks, marked)
    frame, doubts = _between_edges(picture, found, marks)
    doubts += _tears(found.frame, marks, marked)
    frame, (rows, depths, more) = _along_depth_lines(picture, frame, marks, found.match)

    depth = np.linspace(track.top.depth, track.bottom.depth, round(rows[-1] - rows[0]) + 1)
    frame = frame.at(np.interp(depth, depths, rows))
    width = round(frame.width)
    margin = round(_MARGIN * width)
    share = np.arange(-margin, width + margin + 1) / width
    unsure = tuple(doubts + more)
    warnings = tuple(
        f"track {number}: from {marks.lengths.depths(top, end)}, {why}" for top, end, why in unsure
    )
    pixels = resampled(picture, frame, share)
    return Paper(depth, share, pixels, frame, warnings, unsure, _with_unseen(depths))


def _with_unseen(seen: Floats) -> tuple[float, ...]:
    """Lines at the usual interval in the gaps between those that were seen."""
    interval = np.percentile(np.diff(seen), _USUAL_INTERVAL, method="lower")
    numbers = np.r_[0, np.cumsum(np.maximum(np.rint(np.diff(seen) / interval), 1))]
    return tuple(np.interp(np.arange(numbers[-1] + 1), numbers, seen).tolist())


class _Marks:
    """Where the user says that depth lines cross the track's edges."""

    def __init__(self, track: Track, number: int, lengths: units.Lengths) -> None:
        self.number, self.lengths = number, lengths
        self.depths = np.array([edge.depth for edge in track.edges])
        self.places: Places = np.array([(edge.left, edge.right) for edge in track.edges]) @ [1, 1j]
        """By line and side."""
        self.levels = self.places.imag.mean(axis=1)
        self.width = float(np.mean(abs(np.diff(self.places))))
        self.slack = max(_SLACK * self.width, _LEAST_SLACK)

    def name(self, line: int, side: int) -> str:
        end = {0: "top", len(self.depths) - 1: "bottom"}.get(line)
        return f"{end} {_SIDES[side]} corner" if end else f"{_SIDES[side]} mark"

    def refusal(self, line: int, side: int, why: str) -> ChartgenError:
        place, depth = self.places[line, side], self.lengths.depth(self.depths[line])
        where = f"[{place.real:g}, {place.imag:g}] at {depth}"
        return ChartgenError(f"track {self.number}: the {self.name(line, side)}, {where}, {why}")

    def check_within(self, picture: Picture) -> None:
        for (line, side), place in np.ndenumerate(self.places):
            x, y, slack = place.real, place.imag, self.slack
            if not (-slack <= x <= picture.width + slack and -slack <= y <= picture.height + slack):
                size = f"{picture.width} by {picture.height} pixels"
                raise self.refusal(line, side, f"is outside the image, which is {size}")
        for line, (left, right) in enumerate(self.places):
            if right.real - left.real < _NARROWEST:
                raise self.refusal(
                    line, 1, f"must be {_NARROWEST} pixels or more right of the left"
                )
            if line and self.depths[line] <= self.depths[line - 1]:
                raise self.refusal(line, 0, "must be deeper than the line above it")
            if line and self.levels[line] - self.levels[line - 1] < _SHORTEST:
                raise self.refusal(
                    line, 0, f"must be {_SHORTEST} pixels or more below the last line"
                )

    def check_tilts(self) -> None:
        drops = np.diff(self.places.imag)[:, 0]
        if np.ptp(drops) > max(_TWIST * self.width, 2 * _MISS * self.slack):
            line = int(abs(drops).argmax())
            way = "lower" if drops[line] > 0 else "higher"
            pixels = abs(drops[line])
            why = f"is {pixels:.0f} pixels {way} than the left one, so one of them misses the grid"
            raise self.refusal(line, 1, why)

    def chord(self) -> tuple[Frame, Floats]:
        """The frame that runs straight from mark to mark, and the marks' rows in it."""
        overrun = _OVERRUN * self.width + _MISS * self.slack
        levels = np.arange(self.levels[0] - overrun, self.levels[-1] + overrun)
        left, right = (
            np.interp(levels, self.levels, side - 1j * self.levels) + 1j * levels
            for side in self.places.T
        )
        return Frame(left, right), self.levels - levels[0]


def _between_edges(
    picture: Picture, found: comb.Comb, marks: _Marks
) -> tuple[Frame, list[ruling.Doubt]]:
    """The frame whose edges are on the lines nearest to the marks."""
    shares = found.frame.locate(marks.places)[1]
    edges = [_edge(found, marks, shares[:, side], side) for side in (0, 1)]
    foretold = found.foretold() if None in edges else np.empty(0)
    if edges == [None, None] and not len(foretold):
        raise marks.refusal(0, 0, "misses the grid: no line runs down either edge of the track")

    doubts = []
    for side in (side for side in (0, 1) if edges[side] is None):
        edges[side] = marked = shares[:, side].mean()
        near = foretold[abs(foretold - marked) * marks.width < _MISS * marks.slack]
        if len(near):
            edges[side] = edge = near[abs(near - marked).argmin()]
            if _is_ruled_out_to(picture, found, edge):
                continue
        elif len(foretold):
            pixels = abs(found.lines - marked).min() * marks.width
            why = f"misses the grid: it is {pixels:.0f} pixels from the nearest vertical line"
            raise marks.refusal(0, side, why)
        why = f"no line runs down the {_SIDES[side]} edge, so check its corners"
        doubts.append(ruling.Doubt(marks.depths[0], marks.depths[-1], why))
    return found.frame.between(*edges), doubts


def _is_ruled_out_to(picture: Picture, found: comb.Comb, edge: float) -> bool:
    """Whether the depth lines run on past the last vertical line, toward an edge that has none."""
    last = found.lines[abs(found.lines - edge).argmin()]
    middles = last + (edge - last) * np.array([-0.5, 0.75])
    strips = (middle + np.linspace(-0.005, 0.005, 8) for middle in middles)
    inner, outer = (mean_ink(picture, found.frame, strip, (1, 8))[:, 0] for strip in strips)
    return bool(outer.std() > _FAINTER * inner.std())


def _check_grid(found: comb.Comb, marks: _Marks, rows: Floats) -> None:
    """Refuse an end of the track that lies on blank paper, or on some other print."""
    if not len(found.lines):
        raise marks.refusal(0, 0, "misses the grid: there are no vertical lines in the track")
    for line, row in enumerate(rows):
        near = found.match[max(round(row - marks.width / 2), 0) : round(row + marks.width / 2)]
        if near.max() < _NO_GRID:
            raise marks.refusal(line, 0, "misses the grid: the track's lines do not reach there")


def _edge(found: comb.Comb, marks: _Marks, shares: Floats, side: int) -> float | None:
    """The share of the line that one side's marks are on, or None if no line is near any."""
    off = abs(shares[:, None] - found.lines) * marks.width / marks.slack
    if off.min() > _MISS and np.ptp(shares) * marks.width < _MISS * marks.slack:
        return None
    # Of lines that are about as near, as at the end of a logarithmic cycle, the edge is heaviest.
    costs = np.mean(np.minimum(off, _MISS) ** 2, axis=0) - 0.25 * np.log(found.weights)
    costs[off.min(axis=0) > max(_MISS, off.min())] = np.inf
    if (off.max(axis=0) > _MISS).all():
        costs = np.where(np.isfinite(costs), abs(found.lines - side), np.inf)
    best = int(np.argmin(costs))
    worst = int(np.argmax(off[:, best]))
    if off[worst, best] > _MISS:
        pixels = off[worst, best] * marks.slack
        other = marks.name(int(np.argmin(off[:, best])), side)
        why = (
            f"is {pixels:.0f} pixels from the vertical line at the {other}, "
            "so one of them misses the grid"
        )
        raise marks.refusal(worst, side, why)
    return float(found.lines[best])


def _tears(frame: Frame, marks: _Marks, rows: Floats) -> list[ruling.Doubt]:
    steps = np.arange(rows[0], rows[-1], marks.width / 4)
    is_torn = abs(np.diff(frame.at(steps).left.real)) > _TEAR * marks.width
    why = "the grid steps sideways, as at a tear, so check that the tracing follows it"
    return ruling.doubted(is_torn, np.interp(steps, rows, marks.depths), why)


def _along_depth_lines(
    picture: Picture, as_marked: Frame, marks: _Marks, match: Floats
) -> tuple[Frame, ruling.Ruling]:
    """The frame whose rows run along the depth lines, and the lines' rows in it."""
    frame, ink = comb.levelled(picture, as_marked)
    lines = _depth_lines(frame, ink, marks)
    if lines.doubts:
        frame, lines = _joined(frame, ink, marks, _is_blank(picture, frame, match), lines)
    if len(lines.rows) == len(marks.depths) and lines.doubts:
        return as_marked, lines  # with no lines to go by, the tilt is that of a curve
    _check_depth_lines(frame, lines, marks)
    return frame, lines


def _depth_lines(frame: Frame, ink: Floats, marks: _Marks) -> ruling.Ruling:
    """All the lines from the first mark to the last."""
    corners = frame.locate(marks.places)[0]
    ends = [ruling.Mark(*mark) for mark in zip(corners.mean(axis=1), marks.depths, strict=True)]
    parts = [ruling.ruled(ink, *pair, marks.width, marks.slack) for pair in pairwise(ends)]
    rows = [part.rows[:-1] for part in parts] + [parts[-1].rows[-1:]]
    depths = [part.depths[:-1] for part in parts] + [parts[-1].depths[-1:]]
    doubts = [doubt for part in parts for doubt in part.doubts]
    return ruling.Ruling(np.concatenate(rows), np.concatenate(depths), doubts)


def _check_depth_lines(frame: Frame, lines: ruling.Ruling, marks: _Marks) -> None:
    rows = np.interp(marks.depths, lines.depths, lines.rows)
    off = abs(frame.locate(marks.places)[0] - rows[:, None])
    if off.max() > _MISS * marks.slack:
        why = f"misses the grid: it is {off.max():.0f} pixels from the line of that depth"
        raise marks.refusal(*divmod(int(off.argmax()), 2), why)


def _is_blank(picture: Picture, frame: Frame, match: Floats) -> NDArray[np.bool_]:
    """Of each row: whether the track has no ink there, not even its grid."""
    is_blank = np.zeros(len(frame), bool)
    shares = np.linspace(0, 1, round(frame.width))
    around = len(shares) // 8  # the match is known only to a band
    for start, stop in runs(match < _FADED):
        rows = np.arange(max(start - around, 0), min(stop + around, len(frame)))
        inked = np.atleast_3d(resampled(picture, frame.at(rows), shares)).min(axis=2) < _INK
        is_blank[rows] = ndimage.median_filter(inked.mean(axis=1), _SHORTEST) < _BLANK
    return is_blank


def _joined(
    frame: Frame, ink: Floats, marks: _Marks, is_blank: NDArray[np.bool_], lines: ruling.Ruling
) -> tuple[Frame, ruling.Ruling]:
    """Without its blank strips, as between pages, if the depth lines then leave less in doubt."""
    for row in frame.locate(marks.places)[0].flat:
        is_blank[max(round(row) - _SHORTEST, 0) : round(row) + _SHORTEST] = False
    is_blank[: round(lines.rows[0])] = is_blank[round(lines.rows[-1]) :] = False
    if not is_blank.any():
        return frame, lines
    kept = np.flatnonzero(~is_blank)
    closed = _depth_lines(frame.at(kept), ink[kept], marks)
    before, after = (sum(end - top for top, end, _ in one.doubts) for one in (lines, closed))
    if after >= before:
        return frame, lines
    joints = np.flatnonzero(np.diff(kept) > 1)[:, None] + [-marks.slack, marks.slack]
    why = "a blank strip was left out, as between two pages, so check that they join"
    doubts = [ruling.Doubt(top, end, why) for top, end in np.interp(joints, *closed[:2]).tolist()]
    return frame.at(kept), closed._replace(doubts=closed.doubts + doubts)
