"""Which font sets a character, and how wide it is.

Our fonts come with matplotlib, so a page is the same on every machine. Only a character that they
lack is looked for among the machine's own.
"""

from collections.abc import Iterator
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

import matplotlib
from matplotlib.ft2font import FaceFlags, FT2Font, LoadFlags, StyleFlags

_SPARE_FONTS = ("DejaVuSans", "STIXGeneral")
"""Of ours, those with the most characters."""
_BOX = "□"
_REGULAR, _BOLD = 400, 700
_TRUETYPE_VERSION = (1, 0)
"""Of the table `maxp`. A font of PostScript outlines has 0.5."""
_ONLY_PLACEHOLDERS = "LastResort"


class Glyph(NamedTuple):
    font: str
    """The name of one of ours, or the path of one of the machine's."""
    character: str
    """The one asked for, or a box if no font has it."""
    advance: float
    """In ems."""


class _Installed(NamedTuple):
    path: str
    is_truetype: bool
    is_italic: bool
    weight: int


def font_path(font: str) -> Path:
    if Path(font).is_absolute():
        return Path(font)
    return Path(matplotlib.get_data_path(), "fonts", "ttf", f"{font}.ttf")


@cache
def glyph(wanted: str, character: str) -> Glyph:
    """From the wanted font, or else from the first that has the character."""
    for font in _candidates(wanted, character):
        face = _face(font)
        if index := face.get_char_index(ord(character)):
            advance = face.load_glyph(index, LoadFlags.NO_SCALE).horiAdvance
            return Glyph(font, character, advance / face.units_per_EM)
    return glyph(_SPARE_FONTS[0], _BOX)


@cache
def is_truetype(font: str) -> bool:
    return _has_truetype_outlines(_face(font))


def _candidates(wanted: str, character: str) -> Iterator[str]:
    yield from (wanted, *_SPARE_FONTS)
    weight = _BOLD if StyleFlags.BOLD in _face(wanted).style_flags else _REGULAR

    def unlikeness(font: _Installed) -> tuple[bool, bool, int]:
        return not font.is_truetype, font.is_italic, abs(font.weight - weight)

    for font in sorted(_installed(), key=unlikeness):
        # Not through `_face`, which would hold every font's file open.
        if FT2Font(font.path).get_char_index(ord(character)):
            yield font.path


@cache
def _installed() -> list[_Installed]:
    """The machine's fonts of plain outlines. matplotlib's own list misses any that is new."""
    found = []
    for path in sorted(import_module("matplotlib.font_manager").findSystemFonts()):
        try:
            face = FT2Font(path)
        except (OSError, RuntimeError):
            continue
        metrics = face.get_sfnt_table("OS/2")
        is_plain = face.scalable and FaceFlags.COLOR not in face.face_flags
        if metrics and is_plain and _ONLY_PLACEHOLDERS not in face.postscript_name:
            is_italic = StyleFlags.ITALIC in face.style_flags
            weight = metrics["usWeightClass"]
            found.append(_Installed(path, _has_truetype_outlines(face), is_italic, weight))
    return found


def _has_truetype_outlines(face: FT2Font) -> bool:
    profile = face.get_sfnt_table("maxp")
    return profile is not None and profile["version"] == _TRUETYPE_VERSION


@cache
def _face(font: str) -> FT2Font:
    return FT2Font(str(font_path(font)))
