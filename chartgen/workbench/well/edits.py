"""What each edit of the beds says in the well file."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from chartgen.errors import ChartgenError, blaming
from chartgen.logs.log import Log
from chartgen.support import units
from chartgen.support.arrays import Array
from chartgen.support.intervals import SAME_DEPTH, within
from chartgen.wells.interpreting.plan import Plan
from chartgen.wells.interpreting.stated_beds import VALUES

HELD = ("rock", *VALUES)
_THINNEST = 0.05
"""In metres."""


class Span(NamedTuple):
    """A stated bed, with its depths in metres and its keys as they are written."""

    top: float
    bottom: float
    held: Mapping[str, Any]


class Layers:
    """The beds on the screen. Each edit returns the keys of the well file that it changes."""

    def __init__(self, edges: Array, plan: Plan, lengths: units.Lengths) -> None:
        """`edges` are the tops and the last bottom, in metres."""
        self._edges, self._lengths = edges, lengths
        said = plan.said.values
        self._pins = {units.signed_length(text): text for text in said.get("boundaries", ())}
        self._spelling = dict(self._pins)
        self._stated = []
        for bed, written in zip(plan.beds, said.get("bed", ()), strict=True):
            held = {name: written[name] for name in HELD if name in written}
            self._stated.append(Span(bed.top, bed.bottom, held))
            self._spelling |= {bed.top: written["top"], bed.bottom: written["bottom"]}

    def bed(self, at: Any) -> Span:
        """The one at a depth, with what is held in it."""
        return self._span(self._index(at))

    def move(self, start: Any, end: Any) -> dict[str, Any]:
        upper, lower = self._either_side(start)
        depth = self._inside(end, upper.top, lower.bottom)
        return self._stating(upper._replace(bottom=depth), lower._replace(top=depth))

    def split(self, at: Any) -> dict[str, Any]:
        bed = self.bed(at)
        depth = self._inside(at, bed.top, bed.bottom)
        return self._stating(bed._replace(bottom=depth), bed._replace(top=depth))

    def merge(self, at: Any) -> dict[str, Any]:
        """What is held in the thicker of the two prevails."""
        upper, lower = self._either_side(at)
        thinner, thicker = sorted((upper, lower), key=lambda bed: bed.bottom - bed.top)
        return self._stating(Span(upper.top, lower.bottom, thicker.held or thinner.held))

    def hold(self, at: Any, values: Mapping[str, Any]) -> dict[str, Any]:
        held = {name: values[name] for name in HELD if str(values.get(name, "")).strip()}
        return self._stating(self.bed(at)._replace(held=held))

    def free(self, at: Any) -> dict[str, Any]:
        """Forget what is stated of a bed, its boundaries included."""
        bed = self.bed(at)
        pins = [d for d in self._pins if not bed.top - SAME_DEPTH < d < bed.bottom + SAME_DEPTH]
        return self._keys(self._beside(bed.top, bed.bottom), pins)

    def metres(self, typed: Any) -> float:
        """A bare number is in the log's own unit."""
        with blaming("The depth"):
            if not str(typed).strip():
                raise ChartgenError("it is empty")
            if units.is_number(str(typed)):
                return units.signed_length(f"{units.number(typed):.3f}{self._lengths.of_depth}")
            return units.signed_length(typed)

    def _index(self, at: Any) -> int:
        return int(np.searchsorted(self._edges[1:-1], self.metres(at), "right"))

    def _span(self, index: int) -> Span:
        top, bottom = self._edges[index : index + 2].tolist()
        middle = (top + bottom) / 2
        stated = (bed for bed in self._stated if bed.top < middle < bed.bottom)
        return next(stated, Span(top, bottom, {}))

    def _either_side(self, at: Any) -> tuple[Span, Span]:
        """Of the nearest boundary."""
        nearest = int(abs(self._edges - self.metres(at)).argmin())
        if nearest in (0, len(self._edges) - 1):
            raise ChartgenError("that is an end of the log, and no boundary")
        return self._span(nearest - 1), self._span(nearest)

    def _inside(self, typed: Any, top: float, bottom: float) -> float:
        if not top + _THINNEST <= (depth := self.metres(typed)) <= bottom - _THINNEST:
            raise ChartgenError(
                f"the boundary must lie inside {self._lengths.depths(top, bottom)}; to pass "
                "another, merge the beds first"
            )
        return depth

    def _beside(self, top: float, bottom: float) -> list[Span]:
        return [b for b in self._stated if min(b.bottom, bottom) - max(b.top, top) < _THINNEST / 2]

    def _stating(self, *beds: Span) -> dict[str, Any]:
        top, bottom = beds[0].top, beds[-1].bottom
        pins = [d for d in self._pins if not top + SAME_DEPTH < d < bottom - SAME_DEPTH]
        return self._keys([*self._beside(top, bottom), *beds], pins)

    def _keys(self, beds: list[Span], pins: list[float]) -> dict[str, Any]:
        written = [
            {"top": self._spelt(top), "bottom": self._spelt(bottom), **held}
            for top, bottom, held in sorted(beds, key=lambda bed: bed.top)
        ]
        return {"bed": written, "boundaries": [self._pins[depth] for depth in pins] or None}

    def _spelt(self, depth: float) -> str:
        for known, text in self._spelling.items():
            if abs(known - depth) < SAME_DEPTH:
                return str(text)
        unit = self._lengths.of_depth
        return f"{round(depth / units.METRES_PER[unit], 3):.10g}{unit}"


def with_stretch(left_out: list[str], curve: str, top: Any, bottom: Any, log: Log) -> list[str]:
    """The stretches that are left out, and this one. A bare depth is in the log's own unit."""
    ends = [str(end).strip() for end in (top, bottom)]
    if not all(ends):
        raise ChartgenError("a stretch to leave out needs both of its ends, From and To")
    depths = ":".join(end + log.lengths.of_depth * units.is_number(end) for end in ends)
    check_stretch(depths, log)
    return list(dict.fromkeys([*left_out, f"{curve}={depths}".removeprefix("=")]))


def check_stretch(depths: str, log: Log) -> None:
    """Refuse one that is empty, or that leaves the log by more than a step. An end may be open."""
    top, bottom = log.depth.min(), log.depth.max()
    step = (bottom - top) / (len(log.depth) - 1)
    has_readings = within(log.depth, depths).any()
    ends = [units.signed_length(end) for end in depths.split(":") if end.strip() and ":" in depths]
    for end in ends:
        if not top - step - SAME_DEPTH <= end <= bottom + step + SAME_DEPTH:
            raise ChartgenError(
                f"{log.lengths.depth(end)} is outside the log, which runs from "
                f"{log.lengths.depths(top, bottom)}"
            )
    if not has_readings or (len(ends) == 2 and ends[0] == ends[1]):
        raise ChartgenError(f"the stretch {depths} is empty")
