"""A sheet of paper as a list of marks. Lengths are millimetres from its lower left corner."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from math import cos, radians, sin
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from chartgen.drawing import lettering
from chartgen.support.arrays import Array

PAPERS = {"A4": (210.0, 297.0), "A3": (297.0, 420.0), "Letter": (215.9, 279.4)}

INK = "#000000"
ACCENT = "#14406b"
WARM = "#b3401a"
MUTED = "#555555"
PAPER = "#ffffff"
TINT = "#e9eff5"
MAJOR_GRID, MIDDLE_GRID, MINOR_GRID = "#5f7f9c", "#93abc1", "#c3d1de"
DASHED, DOTTED, DASH_DOT = (4.0, 2.0), (1.0, 1.4), (6.0, 1.6, 1.0, 1.6)


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def middle(self) -> tuple[float, float]:
        return (self.left + self.right) / 2, (self.bottom + self.top) / 2

    def corners(self) -> Array:
        left, bottom, right, top = self
        return np.array(
            [(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)]
        )


class Shape(NamedTuple):
    """Lines or polygons in one style. A row of NaN lifts the pen."""

    points: Array
    colour: str | None
    weight: float
    dashes: tuple[float, ...] | None
    fill: str | None
    clip: Box | None

    def strokes(self) -> tuple[Array, Array]:
        """The points that are drawn, and whether the pen comes down at each."""
        is_drawn = np.isfinite(self.points[:, 0] + self.points[:, 1])
        return self.points[is_drawn], np.append(True, ~is_drawn[:-1])[is_drawn]


class Text(NamedTuple):
    text: str
    runs: tuple[lettering.Run, ...]
    x: float
    y: float
    angle: float
    colour: str
    outline: Array
    """The corners of the ink."""


class Raster(NamedTuple):
    """A picture that fills a box."""

    pixels: Array
    """Bytes by row from the top and by column, and then red, green and blue if it has colour."""
    box: Box


@dataclass
class Sheet:
    width: float
    height: float
    marks: list[Shape | Text | Raster] = field(default_factory=list)
    links: list[tuple[Box, int]] = field(default_factory=list)
    """Places to click, each with the index of the page that it leads to."""
    grids: list[Any] = field(default_factory=list)
    is_draft: bool = False
    """Whether only the numbers of its curves are wanted."""

    def wording(self) -> str:
        """All of its text, run together."""
        return "".join(mark.text for mark in self.marks if isinstance(mark, Text))

    def lines(
        self,
        paths: Iterable[ArrayLike],
        colour: str | None = INK,
        weight: float = 0.5,
        dashes: tuple[float, ...] | None = None,
        fill: str | None = None,
        clip: Box | None = None,
    ) -> None:
        """Draw polylines, with `weight` in points."""
        if parts := [part for path in paths for part in (path, [(np.nan, np.nan)])]:
            points = np.concatenate(parts, dtype=float)  # type: ignore[arg-type]
            self.marks.append(Shape(points, colour, weight, dashes, fill, clip))

    def line(self, *points: tuple[float, float], **style: Any) -> None:
        self.lines([points], **style)

    def rules(self, starts: Array, ends: Array, colour: str, weight: float) -> None:
        """Draw many straight lines at once."""
        points = np.stack([starts, ends, np.full_like(starts, np.nan)], axis=1).reshape(-1, 2)
        self.marks.append(Shape(points, colour, weight, None, None, None))

    def box(self, box: Box, colour: str | None = None, **style: Any) -> None:
        self.lines([box.corners()], colour, **style)

    def dot(
        self, x: float, y: float, radius: float, colour: str = INK, fill: str | None = INK
    ) -> None:
        turn = np.linspace(0, 2 * np.pi, 25)
        ring = np.column_stack([x + radius * np.cos(turn), y + radius * np.sin(turn)])
        self.lines([ring], colour, 0.7, fill=fill)

    def arrow(
        self, start: tuple[float, float], end: tuple[float, float], colour: str = INK
    ) -> None:
        tip, tail = complex(*end), complex(*start)
        back = (tail - tip) / abs(tail - tip)
        head = np.array([tip, tip + back * (1.8 + 0.55j), tip + back * (1.8 - 0.55j), tip])
        self.line(start, (tip.real + back.real, tip.imag + back.imag), colour=colour, weight=0.6)
        self.lines([np.column_stack([head.real, head.imag])], None, fill=colour)

    def text(
        self,
        x: float,
        y: float,
        text: str,
        size: float = 9.0,
        *,
        style: str = "roman",
        align: float = 0.0,
        angle: float = 0.0,
        colour: str = INK,
        backing: str | None = None,
        limit: float = np.inf,
    ) -> None:
        """Set one line, with the middle of its digits at `y`.

        `align` is 0 to start at `x`, 0.5 to centre on it and 1 to end at it. A line longer than
        `limit` is set smaller. `backing` is a colour that blanks what lies under the text.
        """
        runs, length = lettering.typeset(text, size, style)
        if length > limit:
            size *= limit / length
            runs, length = lettering.typeset(text, size, style)
        height = size * lettering.CAP_HEIGHT
        along = complex(cos(radians(angle)), sin(radians(angle)))
        start = complex(x, y) - along * complex(align * length, height / 2)

        def outline(side: float, above: float) -> Array:
            box = Box(-side, -above, length + side, height + above).corners()
            return (start + along * box.view(complex)).view(float)

        if backing:
            self.marks.append(Shape(outline(0.5, 0.3), None, 0.0, None, backing, None))
        self.marks.append(Text(text, runs, start.real, start.imag, angle, colour, outline(0, 0)))

    def paragraph(
        self, x: float, top: float, width: float, text: str, size: float = 9.5, **style: Any
    ) -> float:
        """Set wrapped text downward from `top`, and return where it ends."""
        leading = 1.28 * size * lettering.POINT
        for line in lettering.wrap(text, size, width, style.get("style", "roman")):
            self.text(x, top - leading / 2, line, size, limit=width, **style)
            top -= leading
        return top
