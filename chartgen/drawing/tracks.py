"""A log plot: tracks side by side against depth."""

from collections.abc import Sequence
from itertools import cycle
from typing import Any, NamedTuple

import numpy as np

from chartgen.drawing import lettering
from chartgen.drawing.grid import Grid, Scale, round_up
from chartgen.drawing.sheet import ACCENT, MUTED, WARM, Box, Sheet
from chartgen.support.arrays import Array

COLOURS = ("#0072b2", "#d55e00", "#009e73", "#7b3294")

_MARGIN, _GAP, _LEGEND_ROW = 12.0, 7.0, 4.0
_MOST_POINTS = 6000


class Key(NamedTuple):
    """A line in a track's legend."""

    name: str
    style: dict[str, Any]


def log_scale(title: str, *values: Array, keep: Sequence[Array] = ()) -> Scale:
    """Round limits around all but the wildest of `values`, and around all of `keep`."""
    known = np.concatenate([np.ravel(v) for v in values])
    known = known[np.isfinite(known) & (known > 0)]
    low, high = np.percentile(known, [0.5, 99.5]) if len(known) else (1.0, 10.0)
    for kept in keep:
        low, high = np.nanmin(kept, initial=low), np.nanmax(kept, initial=high)
    return Scale(title, 1 / round_up(1.1 / low), round_up(max(1.1 * high, 5 * low)))


def linear_scale(title: str, values: Array, from_zero: bool = False) -> Scale:
    known = values[np.isfinite(values)]
    low, high = np.percentile(known, [0.2, 99.8]) if len(known) else (0.0, 1.0)
    low = 0.0 if from_zero else low
    step = round_up(max(high - low, 0.1 * abs(high), 1e-3) / 4)
    return Scale(title, step * np.floor(low / step), step * np.floor(high / step + 1.1), log=False)


class Tracks:
    """A sheet as long as the log needs. Add tracks to it from left to right."""

    def __init__(
        self, title: str, remark: str, depth: Array, unit: str, widths: Sequence[float]
    ) -> None:
        top, bottom = float(depth.min()), float(depth.max())
        pad = max((bottom - top) * 0.004, 0.5 * (top == bottom))
        self.depth = depth
        self._scale = Scale(
            lettering.Verbatim(f"Depth, {unit}"), bottom + pad, top - pad, log=False
        )
        width = 2 * _MARGIN + 15 + sum(widths) + _GAP * (len(widths) - 1)
        self.sheet = sheet = Sheet(width, float(np.clip(70 + 0.45 * len(depth), 210, 760)))
        self._widths, self._left = list(widths), _MARGIN + 15
        y, room = sheet.height - _MARGIN, width - 2 * _MARGIN
        heading = lettering.Verbatim(" ".join(title.split())[:120])
        sheet.text(_MARGIN, y - 2, heading, 16, style="bold", limit=room)
        sheet.text(_MARGIN, y - 8.5, remark, 9.5, colour=MUTED, limit=room)
        sheet.line((_MARGIN, y - 12), (width - _MARGIN, y - 12), colour=ACCENT, weight=1.2)

    def track(self, scale: Scale, keys: Sequence[Key] = ()) -> Grid:
        first, width = not self.sheet.grids, self._widths.pop(0)
        box = Box(self._left, _MARGIN, self._left + width, self.sheet.height - _MARGIN - 44)
        self._left = box.right + _GAP
        depth = Scale(self._scale.title, self._scale.start, self._scale.end, False, first)
        for row, (name, style) in enumerate(reversed(keys)):
            y = box.top + 13.5 + row * _LEGEND_ROW
            if "fill" in style:
                self.sheet.box(Box(box.left, y - 1.2, box.left + 6, y + 1.2), fill=style["fill"])
            else:
                self.sheet.line((box.left, y), (box.left + 6, y), **style)
            self.sheet.text(box.left + 7.5, y, name, 8, limit=width - 5)
        return Grid(self.sheet, box, scale, depth, numbers_above=True)

    def curve(self, grid: Grid, values: Array, **style: Any) -> None:
        """A long log is thinned to the extremes of each short stretch, which looks the same."""
        rows = np.arange(len(values))
        if (size := 2 * len(values) // _MOST_POINTS) > 2:
            runs = np.nan_to_num(
                values[: len(values) // size * size].reshape(-1, size), nan=-np.inf
            )
            ends = np.sort([runs.argmin(axis=1), runs.argmax(axis=1)], axis=0)
            rows = (ends + size * np.arange(len(runs))).T.ravel()
        grid.plot(values[rows], self.depth[rows], **style)

    def band(self, grid: Grid, low: Array, high: Array, fill: str) -> None:
        """Shade between two curves. Draw it before the curves that it lies under."""
        rows = np.arange(0, len(low), len(low) // _MOST_POINTS + 1)
        known = np.isfinite(low + high)[rows]
        outlines = [
            grid.points(
                np.append(low[run], high[run][::-1]),
                np.append(self.depth[run], self.depth[run][::-1]),
            )
            for run in np.split(rows[known], np.flatnonzero(np.diff(np.flatnonzero(known)) > 1) + 1)
        ]
        self.sheet.lines(outlines, None, fill=fill, clip=grid.box)

    def marks(self, grid: Grid, left: float, right: float, where: Array, fill: str) -> None:
        """Bars over the depths `where`."""
        half = np.gradient(self.depth) / 2 if len(self.depth) > 1 else np.full(1, 0.25)
        runs = np.flatnonzero(np.diff(np.hstack([0, where, 0]))).reshape(-1, 2)[:_MOST_POINTS]
        tops, bottoms = (self.depth - half)[runs[:, 0]], (self.depth + half)[runs[:, 1] - 1]
        bars = grid.points(
            [left, right, right, left], np.column_stack([tops, tops, bottoms, bottoms])
        )
        self.sheet.lines(bars, None, fill=fill, clip=grid.box)

    def boundaries(self, depths: Array) -> None:
        for grid in self.sheet.grids:
            lines = grid.points([grid.x.start, grid.x.end], depths[:, None])
            self.sheet.lines(lines, WARM, 0.2, clip=grid.box)


def groups(count: int) -> list[list[tuple[int, str]]]:
    """Curves shared out among tracks of at most four, each with its colour."""
    parts = np.array_split(np.arange(count), -(-count // len(COLOURS)))
    return [list(zip(part.tolist(), cycle(COLOURS))) for part in parts]
