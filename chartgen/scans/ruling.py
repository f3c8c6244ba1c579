"""Finds the depth lines between two marks all together, and gives each its depth.

Taking the best line at each step would slip, since the pitch varies along a scan. The lines are
counted without regard to the marked depths, so a count that agrees with them checks both.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage, signal

from chartgen.scans.frame import Floats, runs
from chartgen.support.compiled import kernel

FOOT = 0.3048
_RULINGS = (
    (1.0, 50, (0.2, 0.25, 0.5, 1, 2, 2.5, 4, 5, 10, 20, 25, 50)),
    (FOOT, 100, (1, 2, 4, 5, 10, 20, 25, 50, 100)),
)
"""A unit, the depth after which the weights of lines repeat, and the usual intervals."""
_FINEST_PITCH = 4.0
"""Pixels."""
_COARSEST_PITCH = 3.0
"""Track widths."""
_STRETCH = 0.1
"""How far the pitch may be from its mean."""
_LEAST_REPEAT = 0.2
"""The autocorrelation at a pitch that the paper has."""
_CELLS = 20
"""The search has at most so many steps to a pitch."""
_PITCH_SCATTER = 0.05
_SPLICE_COST = 8.0
_CLARITY = 3.0
"""What a line of the usual weight is worth, in the log-likelihood that the costs are in."""
_SURE = 12.0
"""A count that is less likely than the best by this is contradicted by the paper."""
_SEEN = 0.4
"""Of the ink that is expected of a line."""
_LONGEST_GAP = 6
"""In lines. A longer gap gets a warning, if it is also longer than the track is wide."""
_SPLICED = 0.3
"""In pitches: a step between lines that no stretch explains."""
_MOST_SPLICED = 0.1
"""Of the steps between lines. With more, the paper has lines of some other spacing."""
_WHOLE = 0.02
"""In intervals: how near to a whole number of them two marks on lines are apart."""


class Mark(NamedTuple):
    row: float
    depth: float


class Doubt(NamedTuple):
    top: float
    bottom: float
    why: str


class Ruling(NamedTuple):
    rows: Floats
    """Of the lines that were seen, and of the two marks."""
    depths: Floats
    doubts: list[Doubt]


class _Spacing(NamedTuple):
    interval: float
    """In metres."""
    spaces: int
    """Between the first line and the last."""
    cycle: int
    """Of lines, after which their weights repeat."""
    first: float
    last: float
    """Their depths."""


class _Count(NamedTuple):
    rows: NDArray[np.int64]
    phases: NDArray[np.int64]
    """Each line's place in the cycle."""
    score: float


def doubted(holds: NDArray[np.bool_], depths: Floats, why: str) -> list[Doubt]:
    """One doubt for each run of the steps between `depths` of which something holds."""
    return [Doubt(top, bottom, why) for top, bottom in depths[runs(holds)].tolist()]


def ruled(ink: Floats, top: Mark, bottom: Mark, width: float, slack: float) -> Ruling:
    """`ink` is that of each row. `width` is the track's and `slack` a mark's error, in pixels."""
    rows, depths = np.transpose([top, bottom])
    between = ink[max(round(top.row - slack), 0) : round(bottom.row + slack)]

    def rank(spacing: _Spacing) -> tuple[bool, _Spacing]:
        """Those that put both marks on lines come first, and then the finest."""
        return (spacing.first, spacing.last) != (top.depth, bottom.depth), spacing

    for spacing in sorted(_spacings(top.depth, bottom.depth), key=rank):
        ends = spacing.first, spacing.last
        first, last = (Mark(float(np.interp(end, depths, rows)), end) for end in ends)
        pitch = (last.row - first.row) / spacing.spaces
        is_possible = _FINEST_PITCH <= pitch <= _COARSEST_PITCH * width
        if not is_possible or _repeat(between, pitch, width) < _LEAST_REPEAT:
            continue
        if found := _Search(ink, first, last, spacing, slack).ruling(width):
            return _extended(found, top, bottom, pitch / spacing.interval)
    why = (
        "no depth lines were found that fit the marked depths, so depths are only interpolated. "
        "Check the two depths"
    )
    return Ruling(rows, depths, [Doubt(top.depth, bottom.depth, why)])


def _spacings(top: float, bottom: float) -> Iterator[_Spacing]:
    """Marks are on lines if they can be. Otherwise the lines are at round depths between them."""
    for unit, cycle, intervals in _RULINGS:
        for interval in intervals:
            step, first, last = unit * interval, top, bottom
            if abs(math.remainder(bottom - top, step)) > _WHOLE * step:
                first = max(step * math.ceil(top / step - _WHOLE), top)
                last = min(step * math.floor(bottom / step + _WHOLE), bottom)
            if (spaces := round((last - first) / step)) > 0:
                lines = min(round(cycle / interval), 100)
                yield _Spacing((last - first) / spaces, spaces, lines, first, last)


def _extended(lines: Ruling, top: Mark, bottom: Mark, rows_a_metre: float) -> Ruling:
    """Out to marks that are not on lines."""
    rows, depths = lines.rows, lines.depths
    if top.depth < depths[0]:
        row = rows[0] - (depths[0] - top.depth) * rows_a_metre
        rows, depths = np.r_[row, rows], np.r_[top.depth, depths]
    if bottom.depth > depths[-1]:
        row = rows[-1] + (bottom.depth - depths[-1]) * rows_a_metre
        rows, depths = np.r_[rows, row], np.r_[depths, bottom.depth]
    return Ruling(rows, depths, lines.doubts)


def _repeat(ink: Floats, pitch: float, width: float) -> float:
    """How well the ink repeats at about this pitch, in pieces short enough to have one pitch."""
    shortest, longest = int((1 - _STRETCH) * pitch), int((1 + _STRETCH) * pitch) + 1
    count = max(int(len(ink) / max(3 * width, 8 * pitch)), 1)
    pieces = ink[: len(ink) // count * count].reshape(count, -1)
    pieces = pieces - ndimage.uniform_filter1d(pieces, round(2 * pitch))
    both = signal.fftconvolve(pieces, pieces[:, ::-1], axes=1)[:, pieces.shape[1] - 1 :]
    peaks = both[:, shortest : longest + 1].max(axis=1)
    # A slow change of shade is like itself at any lag, and lines only at their pitch.
    between = np.median(both[:, shortest // 2 : shortest + 1], axis=1).clip(0)
    return float(np.mean((peaks - between) / (both[:, 0] + 1e-9)))


class _Search:
    """For the lines of one spacing."""

    def __init__(
        self, ink: Floats, top: Mark, bottom: Mark, spacing: _Spacing, slack: float
    ) -> None:
        self.top, self.bottom, self.spacing, self.slack = top, bottom, spacing, slack
        self.pitch = (bottom.row - top.row) / spacing.spaces
        self.reach = max(self.pitch / 2, slack)
        self.cell = int(np.ceil(self.pitch / _CELLS))
        self.start = max(int(top.row - self.reach), 0)
        ink = ink[self.start : int(bottom.row + self.reach) + 2]
        ink = ink - ndimage.minimum_filter1d(ink, round(self.pitch) + 1)
        usual = np.mean(ndimage.maximum_filter1d(ink, round(self.pitch)))
        self.ink = ink / (usual + 1e-9)
        padded = np.pad(self.ink, (0, -len(ink) % self.cell))
        self.cells = padded.reshape(-1, self.cell).max(axis=1)

    def ruling(self, width: float) -> Ruling | None:
        """None if the paper's lines are not of this spacing."""
        weights = self._weights()
        count, doubts = self._checked_count(weights)
        rows, ink = self._middles(count.rows)
        depths = np.linspace(self.top.depth, self.bottom.depth, len(rows))
        seen = ink > _SEEN * np.maximum(weights[count.phases], 1)
        for end, mark in (0, self.top), (-1, self.bottom):
            rows[end], seen[end] = rows[end] if seen[end] else mark.row, True
        rows, depths = rows[seen], depths[seen]
        rising = np.r_[True, rows[1:] > np.maximum.accumulate(rows)[:-1]]
        rising[-1] = True
        rows, depths = rows[rising], depths[rising]
        steps, lines = np.diff(rows), np.diff(depths) / self.spacing.interval
        pitch = ndimage.median_filter(steps / lines, 9, mode="mirror")
        is_spliced = abs(steps / pitch - lines) > _SPLICED + _PITCH_SCATTER * lines
        if is_spliced.sum() > max(_MOST_SPLICED * len(steps), 3):
            return None
        is_lost = (lines > _LONGEST_GAP) & (steps > width)
        lost = "the depth lines are lost, so depths are only interpolated"
        spliced = "the depth lines are out of step, as at a splice, so depths are unsure"
        local = doubted(is_lost, depths, lost) + doubted(is_spliced & ~is_lost, depths, spliced)
        return Ruling(rows, depths, doubts or local)

    def _weights(self) -> Floats:
        """The ink of each line of the cycle. Lines at equally round depths are equally heavy."""
        cycle = self.spacing.cycle
        roundness = np.gcd(np.arange(cycle), cycle)
        guess = 0.9 + 0.3 * (roundness % 5 == 0) + 0.3 * (2 * roundness >= cycle)
        count = self._counted(guess)
        ink, kinds = self.cells[count.rows], roundness[count.phases]
        return np.array([np.mean(ink[kinds == kind]) if kind in kinds else 1 for kind in roundness])

    def _checked_count(self, weights: Floats) -> tuple[_Count, list[Doubt]]:
        """The lines as the depths number them, unless the paper clearly says otherwise."""
        wanted = self.spacing.spaces + 1
        free = self._counted(weights)
        bound = self._counted(weights, round(self.top.depth / self.spacing.interval))
        if len(bound.rows) == wanted and bound.score > free.score - _SURE:
            return bound, []
        if len(free.rows) == wanted:
            return free, []
        why = (
            f"the paper has {len(free.rows) - 1} spaces between depth lines where the marks "
            f"need {wanted - 1}, so depths may be wrong. Check the two depths, or mark more lines"
        )
        doubt = Doubt(self.top.depth, self.bottom.depth, why)
        return bound if len(bound.rows) == wanted else free, [doubt]

    def _counted(self, weights: Floats, first: int | None = None) -> _Count:
        """The likeliest lines. With the number of the first, their places in the cycle are set."""
        pitch, cycle = self.pitch / self.cell, self.spacing.cycle
        steps = np.arange(int(1.5 * pitch) + 2)
        costs = 0.5 * (steps - pitch) ** 2 / (0.3 + (_PITCH_SCATTER * pitch) ** 2)
        costs = np.where(steps < 0.45 * pitch, np.inf, np.minimum(costs, _SPLICE_COST))
        rows = self.start + self.cell * np.arange(len(self.cells)) + (self.cell - 1) / 2
        off = abs(rows - [[self.top.row], [self.bottom.row]])
        ends = np.minimum(2 * (off / self.slack) ** 2, _SPLICE_COST / 2)
        ends[off > self.reach + self.cell] = np.inf
        phases = np.zeros((2, cycle))
        if first is not None:
            phases[:] = np.inf
            phases[[0, 1], [first % cycle, (first + self.spacing.spaces) % cycle]] = 0
        capped = np.minimum(self.cells, weights.max())
        return _Count(*_likeliest(capped, weights.astype(float), costs, ends, phases))

    def _middles(self, cells: NDArray[np.int64]) -> tuple[Floats, Floats]:
        """The row of the middle of each line, and its ink."""
        reach = self.cell + max(round(0.15 * min(self.pitch, 4 * self.slack)), 1)
        near = (cells * self.cell + self.cell // 2)[:, None] + np.arange(-reach, reach + 1)
        ink = self.ink[near.clip(0, len(self.ink) - 1)]
        peak = ink.max(axis=1)
        core = np.maximum(ink - peak[:, None] / 2, 0) + 1e-9
        return self.start + np.average(near, axis=1, weights=core), peak


@kernel
def _likeliest(
    ink: Floats, weights: Floats, costs: Floats, ends: Floats, phases: Floats
) -> tuple[NDArray[np.int64], NDArray[np.int64], float]:
    """Dynamic programming over a line's row and its place in the cycle, linear in the length.

    `costs` are those of each step between lines. `ends` and `phases` hold the costs of the first
    line and of the last, by row and by place in the cycle.
    """
    cycle, kept = len(weights), len(costs)
    totals = np.full((kept, cycle), -np.inf)
    came = np.zeros((len(ink), cycle), np.uint8)
    score, last_row, last_phase = -np.inf, 0, 0
    for row in range(len(ink)):
        for phase in range(cycle):
            best, chosen = -ends[0, row] - phases[0, phase], 0
            before, slot = phase - 1 if phase else cycle - 1, row % kept
            for step in range(1, kept):
                slot = slot - 1 if slot else kept - 1
                reached = totals[slot, before] - costs[step]
                if reached > best:
                    best, chosen = reached, step
            weight = weights[phase]
            best += 2 * _CLARITY * weight * (ink[row] - weight / 2)
            totals[row % kept, phase], came[row, phase] = best, chosen
            ended = best - ends[1, row] - phases[1, phase]
            if ended > score:
                score, last_row, last_phase = ended, row, phase
    rows, places = np.zeros(len(ink), np.int64), np.zeros(len(ink), np.int64)
    first = len(ink)
    while True:
        first -= 1
        rows[first], places[first] = last_row, last_phase
        step = came[last_row, last_phase]
        if step == 0:
            return rows[first:], places[first:], score
        last_row, last_phase = last_row - step, (last_phase - 1) % cycle
