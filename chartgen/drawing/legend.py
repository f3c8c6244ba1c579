"""A legend: samples of the marks on a sheet, each with its meaning, in rows."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from chartgen.drawing import lettering
from chartgen.drawing.lettering import Verbatim
from chartgen.drawing.sheet import INK, Box, Sheet

# In millimetres.
LEADING = 4.8
_SAMPLE = 7.0, 2.8
_BEFORE_WORDS = 1.5
_BETWEEN = 5.0


class Entry(NamedTuple):
    meaning: str
    draw: Callable[[Sheet, Box], None]


def swatch(meaning: str, colour: str) -> Entry:
    return Entry(meaning, lambda sheet, box: sheet.box(box, INK, weight=0.4, fill=colour))


def stroke(meaning: str, **style: Any) -> Entry:
    def draw(sheet: Sheet, box: Box) -> None:
        sheet.line((box.left, box.middle[1]), (box.right, box.middle[1]), **style)

    return Entry(meaning, draw)


def draw(
    sheet: Sheet, left: float, right: float, top: float, entries: Sequence[Entry], size: float = 8
) -> float:
    """Returns where it ends."""
    x, y = left, top - LEADING / 2
    width, height = _SAMPLE
    for entry in entries:
        text, start = Verbatim(entry.meaning), width + _BEFORE_WORDS
        needed = start + lettering.width(text, size)
        if x > left and x + needed > right:
            x, y = left, y - LEADING
        entry.draw(sheet, Box(x, y - height / 2, x + width, y + height / 2))
        sheet.text(x + start, y, text, size, limit=right - x - start)
        x += needed + _BETWEEN
    return y - LEADING / 2
