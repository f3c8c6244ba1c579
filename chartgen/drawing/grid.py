"""Graph paper: scales, ruled grids, and families of labelled curves on them."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from math import ceil, floor, log10
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from chartgen.drawing import labels, lettering, thinning
from chartgen.drawing.sheet import INK, MAJOR_GRID, MIDDLE_GRID, MINOR_GRID, PAPER, Box, Sheet
from chartgen.support.arrays import Array

_RULINGS = ((MINOR_GRID, 0.2), (MIDDLE_GRID, 0.3), (MAJOR_GRID, 0.6))
_FAINT_RULINGS = (("#dbe3ea", 0.15), (MINOR_GRID, 0.25), (MIDDLE_GRID, 0.45))
_FINE_STEPS = (1.2, 1.4, 1.6, 1.8, 2.5, 3.5, 4.5)
_FINER_STEPS = (*np.arange(11, 30) / 10, *np.arange(32, 50, 2) / 10, *np.arange(5.5, 10))
_FINEST_STEPS = np.r_[102:200:2, 205:400:5, 410:1000:10] / 100
_DECADES: dict[float, tuple[Any, Any]] = {
    400: (_FINEST_STEPS, (*np.arange(10, 20) / 10, *np.arange(2, 10, 0.5))),
    150: (_FINER_STEPS, (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 9)),
    90: (_FINE_STEPS, (1, 2, 3, 4, 5, 7)),
    55: (_FINE_STEPS, (1, 2, 3, 5)),
    31: (_FINE_STEPS, (1, 2, 5)),
    0: ((), (1,)),
}
"""The fine lines and the numbers, for a decade longer than so many mm."""
_NUMBER_SIZE = 8.0
_HEAVY, _LIGHT = 1.25, 0.75
_DOT = 0.28
_ROUNDEST = ("1", "5", "2", "3")
_STOPS = (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 9)
_FINE_STOPS = np.arange(10, 100) / 10
_NARROW = 4.0
_CLEAR = 0.015
"""The share of an axis that keeps a curve off the frame."""


@dataclass(frozen=True)
class Scale:
    """One axis, from its value at the left or bottom to its value at the right or top."""

    title: str
    start: float
    end: float
    log: bool = True
    numbered: bool = True

    def fraction(self, value: ArrayLike) -> Array:
        if self.log:
            return np.log(np.divide(value, self.start)) / np.log(self.end / self.start)
        return np.subtract(value, self.start) / (self.end - self.start)

    def samples(self, count: int = 110) -> Array:
        return (np.geomspace if self.log else np.linspace)(self.start, self.end, count)

    def ticks(self, length: float) -> tuple[list[Array], Array]:
        """The fine, middle and heavy lines, and the numbers that `length` mm has room for."""
        low, high = sorted((self.start, self.end))
        if not self.log:
            step = round_up((high - low) * 13 / length)
            fine = step / (4 if f"{step:e}".startswith("2") else 5)
            lines, numbers = (
                s * np.arange(ceil(low / s - 1e-9), floor(high / s + 1e-9) + 1)
                for s in (fine, step)
            )
            return [lines, numbers, np.empty(0)], numbers

        def each_decade(*steps: float) -> Array:
            values = np.outer(10.0 ** np.arange(floor(log10(low)), log10(high) + 1), steps).ravel()
            return values[(values > low * 0.9999) & (values < high * 1.0001)]

        decade = length / log10(high / low)
        fine_steps, numbered = next(steps for least, steps in _DECADES.items() if decade > least)
        return [each_decade(*fine_steps), each_decade(*range(2, 10)), each_decade(1)], each_decade(
            *numbered
        )


def round_up(value: float) -> float:
    """The next of 1, 2, 5, 10, ..."""
    power = 10.0 ** floor(log10(value))
    return next(step * power for step in (1, 2, 5, 10) if step * power >= value * 0.9999)


def linear_around(title: str, values: Array) -> Scale:
    """Round limits that just take in the values."""
    low, high = np.nanmin(values), np.nanmax(values)
    step = round_up(max(high - low, 1e-9) / 20)
    return Scale(title, step * floor(low / step), step * (floor(high / step) + 1), log=False)


def log_around(title: str, values: Array) -> Scale:
    """The same on a logarithmic axis."""
    low, high = np.nanmin(values), np.nanmax(values)
    is_narrow = high < _NARROW * low
    stops = np.outer(10.0 ** np.arange(-8, 10), _FINE_STOPS if is_narrow else _STOPS).ravel()
    clear = np.clip((high / low) ** _CLEAR, 1.005, 1.06)
    low, high = low / clear, high * clear
    return Scale(title, stops[stops <= low][-1], stops[stops >= high][0])


def _roundness(name: str | float) -> int:
    """0 for a power of ten, and more for the numbers that matter less."""
    digits = "" if isinstance(name, str) else f"{name:e}".split("e")[0].rstrip("0.")
    return _ROUNDEST.index(digits) if digits in _ROUNDEST else len(_ROUNDEST)


def _short(value: float) -> str:
    """A large power of ten as 10⁵, so that it keeps clear of its neighbours."""
    if value < 1e5 or log10(value) % 1:
        return lettering.number(value)
    return "10" + f"{log10(value):.0f}".translate(str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"))


def window(title: str, low: float, high: float, decades: float, focus: float) -> Scale:
    """The widest round stretch of `low` to `high` that fits in `decades`, centred near `focus`."""
    stops = np.outer(10.0 ** np.arange(-6, 9), (1, 2, 3, 5)).ravel()
    low, high = stops[stops <= low * 1.0001][-1], stops[stops >= high * 0.9999][0]
    stops = stops[(stops >= low) & (stops <= high)]
    start, end = max(
        ((a, b) for a, b in combinations(stops.tolist(), 2) if log10(b / a) <= decades + 1e-9),
        key=lambda ends: (
            log10(ends[1] / ends[0]) - 0.8 * abs(log10(ends[0] * ends[1] / focus**2)) / 2
        ),
    )
    return Scale(title, start, end)


class Line(NamedTuple):
    """A curve of a grid, in the units of its axes."""

    name: str | float
    x: Array
    y: Array


class Grid:
    """A ruled and numbered box on a sheet."""

    def __init__(self, sheet: Sheet, box: Box, x: Scale, y: Scale, faint: bool = False):
        self.sheet, self.box, self.x, self.y = sheet, box, x, y
        self.caption = ""
        """What sets it apart from the other grids of its sheet."""
        self.lines: list[Line] = []
        self._taken: list[Box] = []
        self._labels: list[tuple[labels.Label, str]] = []
        sheet.grids.append(self)
        if not sheet.is_draft:
            self._rule(faint)

    def _rule(self, faint: bool) -> None:
        sheet, box, x, y = self.sheet, self.box, self.x, self.y
        x_lines, x_numbers = x.ticks(box.width)
        y_lines, y_numbers = y.ticks(box.height)
        for across, up, (colour, weight) in zip(
            x_lines, y_lines, _FAINT_RULINGS if faint else _RULINGS, strict=True
        ):
            starts = np.vstack([self.points(across, y.start), self.points(x.start, up)])
            ends = np.vstack([self.points(across, y.end), self.points(x.end, up)])
            sheet.rules(starts, ends, colour, weight)
        if not faint:
            sheet.box(box, INK, weight=0.9)
        if x.numbered:
            for value, (position, _) in zip(
                x_numbers, self.points(x_numbers, y.start), strict=True
            ):
                sheet.text(position, box.bottom - 3, _short(value), _NUMBER_SIZE, align=0.5)
        if x.title:
            sheet.text(box.middle[0], box.bottom - 8.5, x.title, 10.5, align=0.5, limit=box.width)
        if y.numbered:
            texts = [lettering.number(value) for value in y_numbers]
            for text, (_, position) in zip(texts, self.points(x.start, y_numbers), strict=True):
                sheet.text(box.left - 1.4, position, text, _NUMBER_SIZE, align=1)
            inset = 5.5 + max((lettering.width(text, _NUMBER_SIZE) for text in texts), default=0)
            sheet.text(
                box.left - inset,
                box.middle[1],
                y.title,
                10.5,
                align=0.5,
                angle=90,
                limit=box.height,
            )

    def points(self, x: ArrayLike, y: ArrayLike) -> Array:
        """Where values fall on the sheet, with x and y along the last axis."""
        across = self.box.left + self.box.width * self.x.fraction(x)
        up = self.box.bottom + self.box.height * self.y.fraction(y)
        return np.stack(np.broadcast_arrays(across, up), axis=-1)

    def plot(
        self,
        x: ArrayLike,
        y: ArrayLike,
        colour: str | None = INK,
        weight: float = 0.9,
        name: str = "",
        **style: Any,
    ) -> None:
        """A line with a `name` is one of the chart's curves, and any other only guides the eye."""
        if name:
            self.lines.append(Line(name, *np.broadcast_arrays(x, y)))
        self.sheet.lines([self.points(x, y)], colour, weight, clip=self.box, **style)

    def note(
        self, x: float, y: float, text: str, size: float = 8.5, align: float = 0.0, **style: Any
    ) -> None:
        """Text at a place on the sheet, which curve labels will keep clear of."""
        self.sheet.text(x, y, text, size, align=align, backing=PAPER, **style)
        length = lettering.width(text, size, style.get("style", "roman"))
        left = x - align * length
        self.reserve(Box(left - 1, y - 2.2, left + length + 1, y + 2.2))

    def reserve(self, box: Box) -> None:
        self._taken.append(box)

    def free_curve(self, x: Array, y: Array, name: str, along: float, **style: Any) -> None:
        """One curve of any shape, with its name near the fraction `along` of the way."""
        self.plot(x, y, name=name, **style)
        path = self.points(x, y)[None]
        for label in labels.place(path, [name], self.box, self._taken, along, False, False):
            self._labels.append((label, style.get("colour", INK)))
            self.reserve(label.box)

    def name_free_curves(self) -> None:
        """Set their names, over all the curves."""
        for label, colour in self._labels:
            self._label(label, colour)

    def _label(self, label: labels.Label, colour: str = INK) -> None:
        if label.anchor:
            self.sheet.line(label.anchor, (label.x, label.y), colour=colour, weight=0.35)
            self.sheet.dot(*label.anchor, _DOT, colour, colour)
        style: dict[str, Any] = {"angle": label.angle, "colour": colour, "backing": PAPER}
        self.sheet.text(label.x, label.y, label.text, labels.SIZE, align=0.5, **style)

    def curves(
        self,
        x: ArrayLike,
        y: ArrayLike,
        names: Sequence[str | float],
        *,
        prefer: float = 0.9,
        upright: bool = False,
        dashes: Sequence[tuple[float, ...] | None] | None = None,
    ) -> None:
        """Draw curves [curve, sample] and set each one's name on it.

        They share their x samples or, if `upright`, their y samples. Labels gather near the
        fraction `prefer` of the way along. A curve that barely enters the grid is left out.
        """
        self.lines += map(Line, names, *np.broadcast_arrays(x, y))
        if self.sheet.is_draft:
            return
        paths = self.points(x, y)
        texts = [name if isinstance(name, str) else lettering.number(name) for name in names]
        ranges = not any(isinstance(name, str) for name in names)
        ranks = [_roundness(name) for name in names]
        placed = labels.place(paths, texts, self.box, self._taken, prefer, upright, ranges)
        named = sorted(index for label in placed for index in label.curves)
        paths = thinning.thinned(paths, sorted(named, key=ranks.__getitem__), upright)
        styles: dict[tuple[float, tuple[float, ...] | None], list[Array]] = {}
        for index in named:
            weight = _HEAVY if ranges and ranks[index] == 0 else _LIGHT
            styles.setdefault((weight, dashes[index] if dashes else None), []).append(paths[index])
        for (weight, pattern), members in styles.items():
            self.sheet.lines(members, INK, weight, pattern, clip=self.box)
        for label in placed:
            self._label(label)
            self.reserve(label.with_leader)
