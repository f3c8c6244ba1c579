"""A table of numbers and words on a sheet."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from chartgen.drawing import lettering
from chartgen.drawing.lettering import Verbatim, number
from chartgen.drawing.sheet import ACCENT, TINT, Box, Sheet

LEADING = 4.3
"""In millimetres."""
_TYPE = 8.5
_PADDING = 1.5


def bed_cells(row: Sequence[Any]) -> list[str]:
    """The first two values are depths."""

    def cell(value: Any, is_depth: bool) -> str:
        if isinstance(value, str):
            return value
        return "" if np.isnan(value) else f"{value:.2f}" if is_depth else number(value, 3)

    return [cell(value, column < 2) for column, value in enumerate(row)]


def is_words(column: Sequence[str]) -> bool:
    """A column of numbers may have some words among them."""
    return any(column) and not any(character.isdigit() for character in "".join(column))


def draw(
    sheet: Sheet,
    left: float,
    right: float,
    top: float,
    headings: Sequence[str],
    rows: Sequence[Sequence[str]],
) -> None:
    """Columns of words stand on the left, and those of numbers on the right."""
    columns = list(zip(headings, *rows, strict=True))
    needed = np.array(
        [
            max(lettering.width(Verbatim(text), _TYPE, "bold") for text in column)
            for column in columns
        ]
    )
    needed = np.minimum(needed, (right - left) / 3) + 2 * _PADDING
    edges = left + np.append(0, np.cumsum(needed)) * (right - left) / needed.sum()
    for line in range(2, len(rows) + 1, 2):
        sheet.box(Box(left, top - (line + 1) * LEADING, right, top - line * LEADING), fill=TINT)
    sheet.line((left, top - LEADING), (right, top - LEADING), colour=ACCENT, weight=0.8)
    for column, start, end in zip(
        columns, edges[:-1] + _PADDING, edges[1:] - _PADDING, strict=True
    ):
        is_left = is_words(column[1:])
        for line, text in enumerate(column):
            sheet.text(
                start if is_left else end,
                top - (line + 0.5) * LEADING,
                Verbatim(text),
                _TYPE,
                style="roman" if line else "bold",
                align=float(not is_left),
                limit=end - start,
            )
