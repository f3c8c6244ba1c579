"""The fonts of one PDF. Each is embedded with only the glyphs that are used.

The objects are those of ISO 32000-1, section 9.7: TrueType fonts that are addressed by glyph.
"""

import hashlib
import io
from collections import defaultdict
from itertools import islice
from string import ascii_uppercase
from typing import Any

from fontTools.ttLib import TTFont
from pypdf import PdfWriter, generic

from chartgen.drawing import lettering
from chartgen.drawing.pdf_objects import stored, stream

_EM = 1000
_SYMBOLIC = 4
_PAIRS_IN_A_BLOCK = 100
_TAG_LETTERS = 6
_NEEDED_TABLES = {
    "GlyphOrder",
    "glyf",
    "head",
    "hhea",
    "hmtx",
    "loca",
    "maxp",
    "cvt ",
    "fpgm",
    "prep",
}
_MISSING = 0
"""The glyph that stands for a character which the font lacks."""
_TO_UNICODE = """/CIDInit /ProcSet findresource begin 12 dict begin begincmap
/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def
/CMapName /Adobe-Identity-UCS def /CMapType 2 def
1 begincodespacerange <0000> <ffff> endcodespacerange
{}
endcmap CMapName currentdict /CMap defineresource pop end end"""


class Fonts:
    def __init__(self, writer: PdfWriter) -> None:
        self._writer = writer
        self._used: dict[str, set[str]] = defaultdict(set)
        self._by_name = generic.DictionaryObject()
        self.reference = writer._add_object(self._by_name)
        """For each page's resources."""

    def encoded(self, font: str, text: str) -> str:
        """The glyphs of a text, in hexadecimal."""
        self._used[font].update(text)
        return "".join(f"{lettering.glyph(font, character).number:04x}" for character in text)

    def embed(self) -> None:
        """Once all text has been set."""
        for font, characters in sorted(self._used.items()):
            described = _font(self._writer, font, "".join(sorted(characters)))
            self._by_name[generic.NameObject(f"/{font}")] = stored(self._writer, described)


def _font(writer: PdfWriter, font: str, characters: str) -> dict[str, Any]:
    glyphs = {character: lettering.glyph(font, character) for character in characters}
    face = _subset(font, [glyph.number for glyph in glyphs.values()])
    face.save(program := io.BytesIO())
    head, metrics = face["head"], face["hhea"]
    scale = _EM / head.unitsPerEm
    digest = hashlib.sha256(characters.encode(errors="replace")).digest()[:_TAG_LETTERS]
    name = f"/{''.join(ascii_uppercase[byte % len(ascii_uppercase)] for byte in digest)}+{font}"
    descriptor = {
        "Type": "/FontDescriptor",
        "FontName": name,
        "Flags": _SYMBOLIC,
        "FontBBox": [scale * side for side in (head.xMin, head.yMin, head.xMax, head.yMax)],
        "Ascent": scale * metrics.ascent,
        "Descent": scale * metrics.descent,
        "CapHeight": _EM * lettering.CAP_HEIGHT / lettering.POINT,
        "ItalicAngle": 0,
        "StemV": 0,
        "FontFile2": stream(writer, program.getvalue(), Length1=len(program.getvalue())),
    }
    by_glyph = {
        "Type": "/Font",
        "Subtype": "/CIDFontType2",
        "BaseFont": name,
        "CIDSystemInfo": {"Registry": "Adobe", "Ordering": "Identity", "Supplement": 0},
        "CIDToGIDMap": "/Identity",
        "FontDescriptor": stored(writer, descriptor),
        "W": [part for one in glyphs.values() for part in (one.number, [_EM * one.advance])],
    }
    return {
        "Type": "/Font",
        "Subtype": "/Type0",
        "BaseFont": name,
        "Encoding": "/Identity-H",
        "DescendantFonts": [stored(writer, by_glyph)],
        "ToUnicode": stream(writer, _to_unicode(glyphs)),
    }


def _subset(font: str, numbers: list[int]) -> TTFont:
    """With all other glyphs blank, so that each keeps its number."""
    content = io.BytesIO(lettering.font_path(font).read_bytes())
    face = TTFont(content, recalcBBoxes=False, recalcTimestamp=False)
    face.setGlyphOrder(names := [str(number) for number in range(face["maxp"].numGlyphs)])
    outlines = face["glyf"]
    wanted = [names[number] for number in (_MISSING, *numbers)]
    for name in wanted:  # it grows by the parts of each glyph
        wanted += outlines[name].getComponentNames(outlines)
    blank = type(outlines[wanted[0]])()
    outlines.glyphs.update(dict.fromkeys(set(names) - set(wanted), blank))
    for table in set(face.keys()) - _NEEDED_TABLES:
        del face[table]
    return face


def _to_unicode(glyphs: dict[str, lettering.Glyph]) -> bytes:
    pairs = (
        f"<{one.number:04x}> <{c.encode('utf-16-be', 'replace').hex()}>"
        for c, one in glyphs.items()
    )
    lines = []
    while block := list(islice(pairs, _PAIRS_IN_A_BLOCK)):
        lines += [f"{len(block)} beginbfchar", *block, "endbfchar"]
    return _TO_UNICODE.format("\n".join(lines)).encode()
