"""One version of a scan file, and what was traced from it."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from chartgen.errors import ChartgenError
from chartgen.scans.image import Picture
from chartgen.scans.paper import Paper
from chartgen.scans.scan_file import Curve, ScanFile
from chartgen.scans.tracer import Traced
from chartgen.scans.tracing import Look, Tracing
from chartgen.support import units

_PAST_THE_EDGE = 0.04
"""Of a track's width. A pen runs a little past the edge."""
_DIGITS = 5


class State(NamedTuple):
    version: int
    text: str
    stated: dict[str, Any]
    """The text's tables, with each value as it is written."""
    scan: ScanFile
    picture: Picture
    papers: Sequence[Paper] = ()
    tracing: Tracing | None = None
    fault: str = ""
    """Why nothing is traced, such as a corner that misses the grid."""

    @property
    def traced(self) -> Mapping[str, Traced]:
        return self.tracing.traced if self.tracing else {}

    @property
    def metres_per_unit(self) -> float:
        return units.METRES_PER[self.scan.depth_unit]

    @property
    def doubts(self) -> list[Look]:
        """Those of the curves and those of the paper's grid, from the top down."""
        return self.tracing.looks if self.tracing else []

    def scales_in_force(self, curve: Curve, depth: float) -> list[int]:
        """By index."""
        spans = [self.scan.span(curve, scale) for scale in curve.scales]
        return [n for n, (top, bottom) in enumerate(spans) if top <= depth <= bottom]

    def scales_at(self, curve: Curve, depth: float) -> list[int]:
        """Those in force, and first the one that the tracing is on there."""
        in_force, traced = self.scales_in_force(curve, depth), self.traced.get(curve.name)
        if traced is None or not (is_read := traced.scale >= 0).any():
            return in_force
        nearest = traced.scale[is_read][np.argmin(abs(traced.depth[is_read] - depth))]
        return sorted(in_force, key=lambda index: index != nearest)

    def scale_of(self, curve: Curve, depth: float, value: float) -> int:
        """The index of the scale that a given point lies on."""
        indices = [*self.scales_at(curve, depth), *range(len(curve.scales))]
        return next((n for n in indices if is_on_track(curve.scales[n].share(value))), 0)

    def require_tracing(self) -> Tracing:
        if not self.tracing:
            why = self.fault or "mark a track, and add a curve"
            raise ChartgenError(f"nothing is traced yet: {why}")
        return self.tracing

    def written(self, depth: float) -> str:
        """A depth in metres, as the scan file takes it."""
        return f"{round(depth / self.metres_per_unit, 2):.10g}{self.scan.depth_unit}"

    def point(self, depth: float, value: float) -> list[Any]:
        return [self.written(depth), float(f"{value:.{_DIGITS}g}")]


def is_on_track(share: float) -> bool:
    return bool(-_PAST_THE_EDGE <= share <= 1 + _PAST_THE_EDGE)
