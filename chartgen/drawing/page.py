"""The frame that every page shares: heading, parameters, notes, scale bar and footer."""

from collections.abc import Mapping
from dataclasses import replace
from math import log10

import numpy as np

from chartgen.drawing import lettering
from chartgen.drawing.grid import Grid, Scale, window
from chartgen.drawing.sheet import ACCENT, INK, MUTED, PAPER, PAPERS, TINT, Box, Sheet

MARGIN = 15.0
_NOTE_SIZE = 8.8

Extent = tuple[str, float, float, float]
"""A logarithmic axis as wished for: its title, its ends, and the value to keep in the middle."""


class Page:
    """A sheet that is filled from the top and the bottom. `free` is the part still empty."""

    def __init__(self, paper: str = "A4", decade: float = 45.0) -> None:
        self.sheet = Sheet(*PAPERS[paper])
        self.decade = decade
        self.free = Box(MARGIN, 19.0, self.sheet.width - MARGIN, self.sheet.height - 12)
        self.common: dict[str, str] = {}
        """Parameters of the whole book, which open the page's own band."""
        self.fixed: dict[str, str] = {}
        self.note = ""
        """What the band and the notes say."""

    def heading(self, section: str, title: str, number: str = "") -> None:
        left, _, right, top = self.free
        self.sheet.text(left, top - 2, section.upper(), 8, style="bold", colour=ACCENT)
        self.sheet.text(left, top - 8.6, title, 15.5, style="bold", limit=right - left - 30)
        if number:
            tab = Box(right - 25, top - 11.5, right, top - 0.8)
            self.sheet.box(tab, fill=ACCENT)
            self.sheet.text(
                *tab.middle, number, 13, style="bold", align=0.5, colour=PAPER, limit=22
            )
        self.sheet.line((left, top - 13.5), (right, top - 13.5), colour=ACCENT, weight=1.2)
        self.free = self.free._replace(top=top - 13.5)

    def parameters(self, values: Mapping[str, str]) -> None:
        """A band of what is fixed on this page."""
        values = self.fixed = {**self.common, **values}
        left, _, right, top = self.free
        self.sheet.box(Box(left, top - 11, right, top - 0.25), fill=TINT)
        needs = [
            max(lettering.width(name, 7.5), lettering.width(value, 10.5, "bold")) + 5
            for name, value in values.items()
        ]
        x = left
        for (name, value), need in zip(values.items(), needs, strict=True):
            room = need * (right - left) / sum(needs)
            self.sheet.text(x + 2.5, top - 3.1, name, 7.5, colour=MUTED, limit=room - 4)
            self.sheet.text(x + 2.5, top - 7.4, value, 10.5, style="bold", limit=room - 4)
            x += room
        self.free = self.free._replace(top=top - 11)

    def notes(self, text: str) -> None:
        self.note = text
        left, bottom, right, _ = self.free
        lines = len(lettering.wrap(text, _NOTE_SIZE, right - left))
        top = bottom + lines * 1.28 * _NOTE_SIZE * lettering.POINT
        self.sheet.paragraph(left, top, right - left, text, _NOTE_SIZE)
        self.free = self.free._replace(bottom=top)

    def footer(self, book: str, page_number: int | None = None) -> None:
        right = self.sheet.width - MARGIN
        self.sheet.line((MARGIN, 17), (right, 17), colour=MUTED, weight=0.3)
        room = right - MARGIN - self.decade - 46
        text = " ".join(book.split())
        while lettering.width(lettering.Verbatim(text), 6.5) > room and len(text) > 2:
            text = text[:-2] + "…"
        self.sheet.text(MARGIN, 12.5, lettering.Verbatim(text), 8, colour=MUTED, limit=room)
        if page_number:
            self.sheet.text(right, 12.5, str(page_number), 9, style="bold", align=1)

    @property
    def plot_area(self) -> Box:
        """The free part, less room for the numbers and titles of two axes."""
        left, bottom, right, top = self.free
        return Box(left + 12, bottom + 13.5, right - 1.5, top - 4.5)

    def log_grid(self, x: Extent, y: Extent) -> Grid:
        """As much of the two axes as fits at the book's length per decade, with a scale bar."""
        area = self.plot_area
        across = window(*x[:3], area.width / self.decade, x[3])
        up = window(*y[:3], area.height / self.decade, y[3])
        width, height = (self.decade * log10(s.end / s.start) for s in (across, up))
        left = area.left + max(area.width - width - 8, 0) / 2
        top = area.top - (area.height - height) / 2
        self._scale_bar()
        return Grid(self.sheet, Box(left, top - height, left + width, top), across, up)

    def grid(self, x: Scale, y: Scale) -> Grid:
        """A grid that fills the page, for axes that are not both logarithmic."""
        return Grid(self.sheet, self.plot_area, x, y)

    def stacked_grids(self, x: Scale, *ys: Scale) -> list[Grid]:
        """Grids one above another that share the axis `x`."""
        left, _, right, top = area = self.plot_area
        pitch = (area.height + 10) / len(ys)
        return [
            Grid(
                self.sheet,
                Box(left, top - (row + 1) * pitch + 10, right, top - row * pitch),
                x if row == len(ys) - 1 else replace(x, title=""),
                y,
            )
            for row, y in enumerate(ys)
        ]

    def panels(self, rows: int, columns: int, caption: float = 0.0) -> list[list[Box]]:
        """Boxes [row][column] for separate grids, with `caption` mm free above each."""
        area = self.plot_area
        across, down = (area.width + 11) / columns, (area.height + 13) / rows
        lefts, tops = area.left + across * np.arange(columns), area.top - down * np.arange(rows)
        return [[Box(x, y - down + 13, x + across - 11, y - caption) for x in lefts] for y in tops]

    def _scale_bar(self) -> None:
        right = self.sheet.width - MARGIN - 11
        left = right - self.decade
        self.sheet.box(Box(left, 11.9, left + self.decade / 2, 13.1), fill=INK)
        self.sheet.box(Box(left, 11.9, right, 13.1), INK, weight=0.3)
        self.sheet.text(
            left - 2, 12.5, f"One decade = {self.decade:.4g} mm", 8, align=1, colour=MUTED
        )
