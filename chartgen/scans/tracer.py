"""Follows each curve's ink down the straightened paper.

`ink` says which ink is not the grid's, `course` where each value would be drawn, `evidence` scores
the values, `viterbi` finds the best path through them, and `reading` says where to trust it.
Curves that share a track are traced in turn, the solid ones first, each on the ink that is left.
"""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any, TypeVar

import numpy as np
from PIL import ImageColor

from chartgen.scans import viterbi
from chartgen.scans.course import Course, Floats, stretches
from chartgen.scans.evidence import Block, Claim, Evidence, Pen, Reading
from chartgen.scans.ink import FULL, Ink, tint_of
from chartgen.scans.paper import Paper
from chartgen.scans.reading import Doubt, Traced, point_rows, traced
from chartgen.scans.scan_file import Curve
from chartgen.support.threads import blocks, thread_map

__all__ = ["Doubt", "Traced", "Tracer"]

Kept = TypeVar("Kept")
Tint = tuple[float, ...] | None
_ROWS = 256
"""In a block, which is the unit of work that is kept between calls."""
_RIVAL = 0.03
"""Of a track's width: a path that is this far from the best is another reading."""
_DASHED = Pen(blank=0.2, lift=2, move=0.2, is_dashed=True)
_RAGGED = Pen(blank=0.4, lift=1, move=0.25)
_BEAM = 20
_MOST = 0.0
_UNION = 0
_SCOUT = Pen(blank=0.4, lift=1, move=0.4)
_STEADY = Pen(blank=3, lift=12, move=1.0)
_STEADY_PIECE = 40
"""In pens: a line whose pieces are this long is steady."""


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
        parts = blocks(len(depth), _ROWS)
        claims: list[tuple[Claim, ...]] = [()] * len(parts)
        found = {}
        for curve in sorted(curves, key=lambda curve: curve.line != "solid"):
            key = curve.scales, curve.top, curve.bottom, tuple(inks.items())
            course = self._kept(key, partial(Course, curve, inks, depth))
            readings = self._followed(curve, course, parts, claims)
            claims = [old + new.claims for old, new in zip(claims, readings, strict=True)]
            columns: list[Any] = [
                np.concatenate(one) for one in list(zip(*readings, strict=True))[:-1]
            ]
            found[curve.name] = traced(curve, course, Reading._make([*columns, ()]))
        return found

    def _followed(
        self, curve: Curve, course: Course, parts: list[slice], claims: list[tuple[Claim, ...]]
    ) -> list[Reading]:
        """A solid line is first followed as if it were ragged, to learn how ragged it is."""
        tint = _tint(curve, course)
        points: list[tuple[tuple[int, float], ...]] = [()] * len(parts)
        for row, value in point_rows(curve, course.depth):
            points[row // _ROWS] += ((row % _ROWS, value),)

        pen = _SCOUT if curve.line == "solid" else _DASHED
        each = zip(parts, points, claims, strict=True)
        chain = [
            Block(course, rows.start, rows.stop, pen, tint, given, taken)
            for rows, given, taken in each
        ]
        scouted, corridors = zip(*self._path(chain, is_scout=True), strict=True)
        pens = _pens(scouted, course.pen) if curve.line == "solid" else [pen] * len(chain)
        chain = [
            replace(block, pen=pen, corridor=corridor if curve.points else None)
            for block, pen, corridor in zip(chain, pens, corridors, strict=True)
        ]
        return [reading for reading, _ in self._path(chain, is_scout=False)]

    def _path(self, chain: list[Block], is_scout: bool) -> list[tuple[Reading, bytes]]:
        """Down the blocks and up again. Each hands the next its best scores, as bytes."""
        evidence = lru_cache(8)(Evidence)
        first = next((n for n, block in enumerate(chain) if block.points), None)
        is_scout &= first is not None
        beam = round(viterbi.UNIT * _BEAM) if is_scout else -viterbi.BARRED
        most = round(viterbi.UNIT * _MOST)

        def advanced(block: Block, start: bytes, is_upward: bool) -> tuple[Any, Any]:
            scores = np.frombuffer(start, np.int32).reshape(2, -1).copy()
            return viterbi.advance(scores, *evidence(block).tables, is_upward, beam, most)

        def passed(block: Block, start: bytes, is_upward: bool) -> bytes:
            key = block, start, is_upward, is_scout
            return self._kept(key, lambda: advanced(block, start, is_upward)[1].tobytes())

        def up(block: Block, above: bytes, below: bytes) -> tuple[Any, bytes]:
            from_above = advanced(block, above, False)[0]
            from_below, leaving = advanced(block, below, True)
            stay, place = evidence(block).tables[0], block.course.place
            path = viterbi.best_path(from_above, stay, from_below, place, _RIVAL)
            corridor = b""
            if is_scout:
                a, b = (one.max(axis=1) for one in (from_above, from_below))
                a, b = (one >= one.max(axis=1, keepdims=True) - beam for one in (a, b))
                corridor = np.packbits(a | b if _UNION else a & b).tobytes()
            return (evidence(block).read(*path), corridor), leaving.tobytes()

        above = below = np.zeros((2, len(chain[0].course.values)), np.int32).tobytes()
        if is_scout:
            for block in chain[first::-1]:
                above = passed(block, above, True)
        aboves = [above]
        for block in chain:
            aboves.append(passed(block, aboves[-1], False))
        below = aboves[-1] if is_scout else below
        readings = []
        for block, above in zip(chain[::-1], aboves[-2::-1], strict=True):
            key = block, above, below, is_scout
            reading, below = self._kept(key, partial(up, block, above, below))
            readings.append(reading)
        return readings[::-1]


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


def _pens(readings: Sequence[Reading], width: float) -> list[Pen]:
    """For each block, by the length of the line's pieces in it and in those around it."""
    pieces = [len(one.dark) / (len(stretches(one.dark < 0.5)) + 0.5) / width for one in readings]
    pens = []
    for index in range(len(pieces)):
        piece = np.median(pieces[max(index - 2, 0) : index + 3])
        steady = round(4 * min(piece / _STEADY_PIECE, 1)) / 4
        costs = (a + steady * (b - a) for a, b in zip(_RAGGED[:3], _STEADY[:3], strict=True))
        pens.append(Pen._make([*costs, False]))
    return pens


def _tint(curve: Curve, course: Course) -> Tint:
    """The colour of the curve's ink: as stated, or else as found at its first point."""
    if curve.colour:
        absorbed = 1 - np.array(ImageColor.getrgb(curve.colour)[:3], np.float32) / FULL
        return tuple(tint_of(absorbed).tolist())
    return None
