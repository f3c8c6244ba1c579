"""Follows each curve's ink down the straightened paper.

`ink` says which ink is not the grid's, `course` where each value would be drawn, `evidence` scores
the values, `viterbi` finds the best path through them, `confidence` says how far to trust it, and
`reading` makes a curve of it.
Curves that share a track are traced in turn, the solid ones first, each on the ink that is left.
"""

from collections.abc import Callable, Hashable, Sequence
from functools import partial
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from chartgen.scans import along, evidence, pens, viterbi
from chartgen.scans.along import Reading
from chartgen.scans.course import Course, Floats
from chartgen.scans.evidence import Block, Tables
from chartgen.scans.ink import Ink
from chartgen.scans.leftover import Claim, look_of
from chartgen.scans.paper import Paper
from chartgen.scans.reading import Doubt, Traced, point_rows, traced
from chartgen.scans.scan_file import Curve
from chartgen.scans.viterbi import BARRED, MANNERS, UNIT, Scores
from chartgen.support.threads import blocks, thread_map

__all__ = ["Doubt", "Traced", "Tracer"]

Kept = TypeVar("Kept")
Claims = tuple[Claim, ...]
_ROWS = 256
"""In a block, which is the unit of work that is kept between calls."""
_RIVAL = 0.04
"""Of a track's width: a path that is this far from the best is another reading."""


class Tracer:
    """Keeps the last call's work, so that after a small change only what it affects is done again.

    The result is always that of a new `Tracer`. Papers are known by their identity.
    """

    def __init__(self) -> None:
        self._old: dict[Hashable, Any] = {}
        self._new: dict[Hashable, Any] = {}

    def trace(self, papers: Sequence[Paper], curves: Sequence[Curve]) -> dict[str, Traced]:
        """`papers` has one for each track, in order."""
        found: dict[str, Traced] = {}
        for some in thread_map(partial(self._together, papers), _sharing_tracks(curves)):
            found |= some
        self._old, self._new = self._new, {}
        return {curve.name: found[curve.name] for curve in curves}

    def _kept(self, key: Hashable, make: Callable[[], Kept]) -> Kept:
        if key not in self._new:
            self._new[key] = self._old[key] if key in self._old else make()
        return self._new[key]

    def _together(self, papers: Sequence[Paper], curves: list[Curve]) -> dict[str, Traced]:
        tracks = sorted({scale.track for curve in curves for scale in curve.scales})
        inks = {n: self._kept(papers[n - 1], partial(Ink, papers[n - 1])) for n in tracks}
        depth = _common_depths(list(inks.values()))
        claims: list[Claims] = [()] * len(blocks(len(depth), _ROWS))
        companions: dict[Hashable, Floats] = {}
        followed = []
        for curve in sorted(curves, key=lambda curve: curve.line != "solid"):
            key = curve.scales, curve.top, curve.bottom, tuple(inks.items())
            course = self._kept(key, partial(Course, curve, inks, depth))
            kind = curve.unit, curve.scales[0]
            chain = _chain(curve, course, claims, companions.get(kind, np.empty(0)))
            readings, taken = zip(*self._followed(chain), strict=True)
            claims = [old + new for old, new in zip(claims, taken, strict=True)]
            reading = Reading._make(map(np.concatenate, zip(*readings, strict=True)))
            companions.setdefault(kind, reading.value)
            followed.append((curve, chain, reading))
        return {
            curve.name: traced(
                curve,
                chain[0].course,
                reading,
                self._stray(chain, reading, claims),
                len(curves) > 1,
            )
            for curve, chain, reading in followed
        }

    def _stray(self, chain: list[Block], reading: Reading, claims: list[Claims]) -> Floats:
        found = []
        for block, taken in zip(chain, claims, strict=True):
            value, scale = (one[block.start : block.stop] for one in (reading.value, reading.scale))
            found.append(
                self._call(along.stray_ink, block, value.tobytes(), scale.tobytes(), taken)
            )
        return np.concatenate(found)

    def _followed(self, chain: list[Block]) -> list[tuple[Reading, Claims]]:
        """Down the blocks and up again. Each hands the next its best scores, as bytes."""
        corridors = self._corridors(chain)
        aboves = [_level(chain[0])]
        for step in zip(chain[:-1], corridors, strict=False):
            aboves.append(self._call(_down, *step, aboves[-1]))
        below, found = aboves[0], []
        for block, corridor, above in reversed(list(zip(chain, corridors, aboves, strict=True))):
            reading, below = self._call(_up, block, corridor, above, below)
            found.append(reading)
        return found[::-1]

    def _corridors(self, chain: list[Block]) -> list[bytes]:
        """Where the line through the given points may run: down from the first, up from the last.

        Without this, a bolder line would win over a long scan, whatever it cost to cross to it.
        """
        pointed = [number for number, block in enumerate(chain) if block.points]
        corridors = [b""] * len(chain)
        if not pointed:
            return corridors
        down, up = range(pointed[0], len(chain)), range(pointed[-1], -1, -1)
        for numbers, is_upward in (down, False), (up, True):
            best = _level(chain[0])
            for number in numbers:
                bits, best = self._call(_scout, chain[number], best, is_upward)
                corridors[number] = self._call(_union, corridors[number], bits)
        return corridors

    def _call(self, function: Callable[..., Kept], *arguments: Hashable) -> Kept:
        return self._kept((function, *arguments), partial(function, *arguments))


def _chain(curve: Curve, course: Course, claims: list[Claims], companion: Floats) -> list[Block]:
    pen, look = pens.SOLID if curve.line == "solid" else pens.BROKEN, look_of(curve, course)
    points: list[tuple[tuple[int, float], ...]] = [()] * len(claims)
    for row, value in point_rows(curve, course.depth):
        points[row // _ROWS] += ((row % _ROWS, value),)
    return [
        Block(course, rows.start, rows.stop, pen, look, given, taken, other.tobytes())
        for rows, given, taken in zip(blocks(len(course.depth), _ROWS), points, claims, strict=True)
        for other in [companion[rows]]
    ]


def _level(block: Block) -> bytes:
    """Scores that favour no state."""
    return np.zeros((MANNERS, len(block.course.values)), np.int32).tobytes()


def _advanced(
    block: Block, tables: Tables, start: bytes, is_upward: bool, is_scout: bool = False
) -> tuple[Scores, bytes]:
    """The best scores on coming to each row, and on leaving the last."""
    pen, best = block.pen, np.frombuffer(start, np.int32).reshape(MANNERS, -1).copy()
    switch, leap, most = (round(UNIT * one) for one in (pen.switch, pen.leap, pen.recovery))
    beam = round(UNIT * pen.beam) if is_scout else -BARRED
    coming = viterbi.advance(best, tables.stay, tables.move, switch, leap, is_upward, beam, most)
    return coming, best.tobytes()


def _scout(block: Block, start: bytes, is_upward: bool) -> tuple[bytes, bytes]:
    """The states within the beam, as bits, and the scores on leaving."""
    tables = evidence.tables(block, block.maps())
    coming, leaving = _advanced(block, tables, start, is_upward, is_scout=True)
    best = np.maximum(coming[:, 0], coming[:, 1])
    is_within = best >= best.max(axis=1, keepdims=True) - round(UNIT * block.pen.beam)
    return np.packbits(_on_every_scale(block, is_within)).tobytes(), leaving


def _on_every_scale(block: Block, is_within: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """A corridor tells which ink is the curve's, and leaves open which scale that ink is on."""
    traces = [(rows, trace) for rows, trace in block.traces if not trace.is_extra]
    if len(traces) < 2:
        return is_within
    on_paper = {one.ink: np.zeros((len(is_within), len(one.ink.share)), bool) for _, one in traces}
    for rows, trace in traces:
        on_paper[trace.ink][rows, trace.columns] |= is_within[rows, trace.states]
    for rows, trace in traces:
        is_within[rows, trace.states] |= on_paper[trace.ink][rows, trace.columns]
    return is_within


def _union(bits: bytes, more: bytes) -> bytes:
    if not bits:
        return more
    return (np.frombuffer(bits, np.uint8) | np.frombuffer(more, np.uint8)).tobytes()


def _down(block: Block, corridor: bytes, above: bytes) -> bytes:
    return _advanced(block, evidence.tables(block, block.maps(), corridor), above, False)[1]


def _up(
    block: Block, corridor: bytes, above: bytes, below: bytes
) -> tuple[tuple[Reading, Claims], bytes]:
    maps = block.maps()
    tables = evidence.tables(block, maps, corridor)
    from_above, _ = _advanced(block, tables, above, False)
    from_below, leaving = _advanced(block, tables, below, True)
    path, lead = viterbi.best_path(
        from_above, tables.stay, from_below, tables.is_inked, block.course.place, _RIVAL
    )
    return along.read(block, maps, path, lead), leaving


def _sharing_tracks(curves: Sequence[Curve]) -> list[list[Curve]]:
    """Groups of curves, of which no two groups have a track in common."""
    groups: list[set[int]] = []
    for curve in curves:
        tracks = {scale.track for scale in curve.scales}
        joined = tracks.union(*(group for group in groups if group & tracks))
        groups = [group for group in groups if not group & tracks] + [joined]
    return [[curve for curve in curves if curve.scales[0].track in group] for group in groups]


def _common_depths(inks: list[Ink]) -> Floats:
    step = min(ink.depth[1] - ink.depth[0] for ink in inks)
    top, bottom = min(ink.depth[0] for ink in inks), max(ink.depth[-1] for ink in inks)
    return np.linspace(top, bottom, round((bottom - top) / step) + 1)
