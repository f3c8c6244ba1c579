"""The values that a curve can take, and where each would be drawn at each depth.

The state of a path is the curve's value, not its place. So a back-up scale needs no joining, and
an amplified trace is more evidence for the same path.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from chartgen.scans.ink import Ink
from chartgen.scans.scan_file import Curve, Scale

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]
_OVERSHOOT = 0.006
"""Of a track's width: how far beyond its edge a curve is still read."""


@dataclass(frozen=True, eq=False)
class Trace:
    """The states that one scale shows."""

    number: int
    """Of the scale among the curve's, from 0."""
    scale: Scale
    ink: Ink
    states: slice
    columns: Indices
    steps: NDArray[np.float32]
    """Pixels from the state before to each."""
    is_extra: bool
    """An earlier scale shows these values too, so this trace may be absent."""


@dataclass(frozen=True, eq=False)
class Run:
    """Rows in which the same scales are in use."""

    rows: slice
    traces: tuple[Trace, ...]


class Course:
    def __init__(self, curve: Curve, inks: Mapping[int, Ink], depth: Floats) -> None:
        self.depth, self.scales = depth, curve.scales
        self.inks = [inks[scale.track] for scale in curve.scales]
        self.pen = self.inks[0].pen
        self.values = self._ladder()
        """Of the states, rising by a pixel of the finest scale that holds them."""
        spans = [self._span(curve, number) for number in range(len(self.scales))]
        cuts = sorted({0, len(depth), *np.ravel(spans).tolist()})
        self.runs = [
            Run(slice(a, b), self._traces([n for n, s in enumerate(spans) if s[0] <= a < s[1]]))
            for a, b in pairwise(cuts)
        ]
        self.steps = np.zeros(len(self.values), np.float32)
        """Pixels from the state before to each, on the first scale that holds it."""
        self.place = np.zeros(len(self.values))
        """Those steps summed, in track widths."""
        for trace in reversed(self._traces(list(range(len(self.scales))))):
            if not trace.is_extra:
                self.steps[trace.states] = trace.steps
                self.place[trace.states] = trace.steps * np.diff(trace.ink.share[:2])
        self.place = np.cumsum(self.place)

    def place_of(self, value: Floats | float) -> Floats:
        return np.asarray(np.interp(value, self.values, self.place))

    def within(self, rows: slice) -> list[tuple[slice, Trace]]:
        """Each trace that is drawn in these rows, with its own rows counted from the first."""
        found = []
        for run in self.runs:
            start, stop = max(run.rows.start, rows.start), min(run.rows.stop, rows.stop)
            if start < stop:
                found += [(slice(start - rows.start, stop - rows.start), one) for one in run.traces]
        return found

    def _span(self, curve: Curve, number: int) -> tuple[int, int]:
        scale, depth = self.scales[number], self.inks[number].depth
        half = (depth[1] - depth[0]) / 2
        top = max(end for end in (depth[0] - half, curve.top, scale.top) if end is not None)
        bottom = min(e for e in (depth[-1] + half, curve.bottom, scale.bottom) if e is not None)
        return int(np.searchsorted(self.depth, top)), int(np.searchsorted(self.depth, bottom))

    def _pixel(self, number: int, values: Floats) -> Floats:
        """The change of value in one pixel of a scale. It is infinite off that scale."""
        scale, ink = self.scales[number], self.inks[number]
        share = scale.share(values)
        change = abs(scale.value(share + ink.share[1] - ink.share[0]) - values)
        return np.where(abs(share - 0.5) <= 0.5 + _OVERSHOOT, change, np.inf)

    def _ladder(self) -> Floats:
        rungs = []
        for number, (scale, ink) in enumerate(zip(self.scales, self.inks, strict=True)):
            values = scale.value(ink.share)
            with np.errstate(over="ignore"):
                pixels = [self._pixel(other, values) for other in range(len(self.scales))]
            is_finest = np.argmin(np.array(pixels, np.float32), axis=0) == number
            rungs.append(values[is_finest & np.isfinite(pixels[number])])
        return np.unique(np.concatenate(rungs))

    def _traces(self, numbers: list[int]) -> tuple[Trace, ...]:
        """A value is read on the first scale that holds it. A back-up is not drawn before that."""
        traces = []
        shown = np.full(len(self.values), np.inf)
        for number in numbers:
            scale, ink = self.scales[number], self.inks[number]
            with np.errstate(over="ignore"):
                pixel = self._pixel(number, self.values)
            column = ink.column(scale.share(self.values))
            steps = np.nan_to_num(abs(np.diff(column, prepend=column[0]))).astype(np.float32)
            is_first = np.isfinite(pixel) & np.isinf(shown)
            is_amplified = np.isfinite(shown) & (pixel < 0.9 * shown)
            for holds, is_extra in (is_first, False), (is_amplified, True):
                for start, stop in stretches(holds):
                    states = slice(start, stop)
                    columns = np.rint(column[states]).astype(np.int64)
                    step = np.minimum(steps[states], ink.pen)
                    traces.append(Trace(number, scale, ink, states, columns, step, is_extra))
            shown[is_first] = pixel[is_first]
        return tuple(traces)


def stretches(holds: NDArray[np.bool_]) -> Indices:
    """The start and the stop of each run of True."""
    return np.flatnonzero(np.diff(np.r_[False, holds, False])).reshape(-1, 2)
