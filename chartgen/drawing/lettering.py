"""Type: the fonts, the width of a text, and symbols with subscripts."""

import re
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from chartgen.errors import warn

POINT = 25.4 / 72
"""In millimetres."""
CAP_HEIGHT = 0.67 * POINT
"""The height of a digit, for each point of size."""

_FONTS = {"roman": "STIXGeneral", "bold": "STIXGeneralBol", "italic": "STIXGeneralItalic"}
_FALLBACK = "DejaVuSans"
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


class Glyph(NamedTuple):
    font: str
    number: int
    """Its place in the font."""
    advance: float
    """In ems."""


def font_path(font: str) -> Path:
    """The fonts come with matplotlib, so a page is the same on every machine."""
    import matplotlib  # noqa: PLC0415 (it takes 0.3 s to load)

    return Path(matplotlib.get_data_path(), "fonts", "ttf", f"{font}.ttf")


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
            font, _, advance = glyph(wanted, character)
            if runs and (runs[-1].font, runs[-1].size) == (font, run_size):
                runs[-1] = runs[-1]._replace(text=runs[-1].text + character)
            else:
                runs.append(Run(character, font, run_size, x, y))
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


@cache
def _face(font: str) -> Any:
    from matplotlib.ft2font import FT2Font  # noqa: PLC0415 (as above)

    face = FT2Font(str(font_path(font)))
    face.set_size(100, 72)
    return face


@cache
def glyph(wanted: str, character: str) -> Glyph:
    """From the wanted font, or else from one that has more characters."""
    font = wanted if _face(wanted).get_char_index(ord(character)) else _FALLBACK
    face = _face(font)
    em = face.load_char(ord("0")).linearHoriAdvance / (0.636 if font == _FALLBACK else 0.5)
    if not (index := face.get_char_index(ord(character))):
        warn(f"the fonts of a print lack {character!r}, so it shows as a box")
    return Glyph(font, index, face.load_glyph(index).linearHoriAdvance / em)
