"""Type: the width of a text, and symbols with subscripts."""

import re
from collections.abc import Iterable
from functools import lru_cache
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

from chartgen.errors import warn

if TYPE_CHECKING:
    from chartgen.drawing.fonts import Glyph

POINT = 25.4 / 72
"""In millimetres."""
CAP_HEIGHT = 0.67 * POINT
"""The height of a digit, for each point of size."""

_FONTS = {"roman": "STIXGeneral", "bold": "STIXGeneralBol", "italic": "STIXGeneralItalic"}
_MOST_NAMED = 20
_SYMBOL = re.compile(r"([A-Za-zφμρ])_([A-Za-z0-9]+)")


class Verbatim(str):
    """A user's text, in which `R_t` is not a symbol."""


class Run(NamedTuple):
    """A stretch of text in one font. Its offsets are in mm from the start of the baseline."""

    text: str
    font: str
    size: float
    x: float
    y: float


def plain(text: str) -> str:
    """`R_t` as `Rt`, for a bookmark or the terminal."""
    return _SYMBOL.sub(r"\1\2", text)


@lru_cache(maxsize=8192, typed=True)
def typeset(text: str, size: float, style: str = "roman") -> tuple[tuple[Run, ...], float]:
    """The runs that make up a line, and its width in mm. `R_t` is an italic R with a subscript."""
    pieces = [text] if isinstance(text, Verbatim) else _SYMBOL.split(text)
    runs: list[Run] = []
    x = 0.0
    for index, piece in enumerate(pieces):
        role = index % 3  # text, symbol, subscript
        wanted = "STIXGeneralBolIta" if style == "bold" else _FONTS["italic"]
        wanted = wanted if role == 1 else _FONTS[style]
        run_size, y = (0.72 * size, -0.16 * size * POINT) if role == 2 else (size, 0.0)
        for character in (one if one.isprintable() else " " for one in piece):
            font, shown, advance = _glyph(wanted, character)
            if runs and (runs[-1].font, runs[-1].size) == (font, run_size):
                runs[-1] = runs[-1]._replace(text=runs[-1].text + shown)
            else:
                runs.append(Run(shown, font, run_size, x, y))
            x += advance * run_size * POINT
    return tuple(runs), x


def width(text: str, size: float, style: str = "roman") -> float:
    return typeset(text, size, style)[1]


def wrap(text: str, size: float, limit: float, style: str = "roman") -> list[str]:
    """Break text into lines of at most `limit` mm."""
    kind = type(text)
    lines, used = [""], 0.0
    for word in text.split(" "):
        needed = width(kind(word), size, style)
        if lines[-1] and used + needed > limit:
            lines.append("")
            used = 0.0
        lines[-1] += word + " "
        used += needed + width(" ", size, style)
    return [kind(line.rstrip()) for line in lines]


def number(value: float, digits: int = 4) -> str:
    """As a chart prints it: 0.05, 20, 10000, with a true minus sign."""
    return f"{float(f'{value:.{digits}g}'):.10g}".replace("-", "−")


def warn_of_boxes(characters: Iterable[str]) -> None:
    """Name, in one warning, those of a document's characters that no font has."""
    printed = sorted(one for one in set(characters) if one.isprintable())
    if lacking := [one for one in printed if _glyph(_FONTS["roman"], one).character != one]:
        named = "".join(lacking[:_MOST_NAMED]) + "…" * (len(lacking) > _MOST_NAMED)
        warn(
            f"no font on this machine has {named!r}, so each prints as a box; "
            "install a font for that script"
        )


@lru_cache(maxsize=8192)
def _glyph(wanted: str, character: str) -> "Glyph":
    """The fonts need matplotlib, which takes 0.3 s to load."""
    return import_module("chartgen.drawing.fonts").glyph(wanted, character)
