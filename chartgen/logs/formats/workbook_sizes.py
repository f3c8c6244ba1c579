"""Counting the cells that a workbook would take in memory, without loading it.

A sheet is held as the whole rectangle from A1 to its farthest cell.
"""

import re
import struct
from collections.abc import Mapping

_ROW_OR_CELL = re.compile(rb"<(?:\w+:)?(row|c)(?=[\s/>])([^>]*)>")
_PLACE = re.compile(rb"""\br\s*=\s*["']([A-Za-z]*)(\d+)""")
_SHEET = re.compile(rb"<(?:\w+:)?sheet\s")
_SHARED_TEXT = re.compile(rb"<(?:\w+:)?si[\s>]")
_USE_OF_TEXT = re.compile(rb"""t=["']s["'][^>]*>\s*<(?:\w+:)?v>(\d+)""")
_BYTES_A_CELL = 100
_OLD_SHEET = b"\x09\x08\x10\x00\x00\x06\x10\x00"
_OLD_CELL = re.compile(rb"(?s)(?:\x03\x02\x0e|\x7e\x02\x0a|\xfd\x00\x0a|\x05\x02\x08)\x00(...\x00)")
"""The records of a number, a text or a truth value in .xls. Each begins with its row and column."""


def cells(members: Mapping[str, bytes]) -> int:
    """Of an .xlsx archive. A long text counts as several cells, each time that it is used."""
    texts = members.get("xl/sharedStrings.xml", b"")
    lengths = [len(text) for text in _SHARED_TEXT.split(texts)[1:]]

    def of_sheet(sheet: bytes) -> int:
        used = (int(index) for index in _USE_OF_TEXT.findall(sheet))
        text = sum(lengths[index] for index in used if index < len(lengths))
        return _spanned(sheet) + text // _BYTES_A_CELL

    sizes = [size for member in members.values() if (size := of_sheet(member))]
    parts = sum(b"sheetData" in member for member in members.values())
    sharing_a_part = len(_SHEET.findall(members["xl/workbook.xml"])) - parts
    return sum(sizes) + max(sharing_a_part, 0) * max(sizes, default=0)


def _spanned(sheet: bytes) -> int:
    """A row or a cell that states no place follows the one before."""
    row = column = last_row = last_column = 0
    for match in _ROW_OR_CELL.finditer(sheet):
        place = _PLACE.search(match[2])
        if match[1] == b"row":
            row, column = int(place[2]) if place else row + 1, 0
            continue
        column = _column_number(place[1]) if place else column + 1
        if not match[2].endswith(b"/"):
            last_row = max(last_row, int(place[2]) if place else row)
            last_column = max(last_column, column)
    return last_row * last_column


def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters.upper():
        number = 26 * number + letter - ord("A") + 1
    return number


def old_cells(content: bytes) -> int:
    """Of an .xls file."""
    total = 0
    for sheet in content.split(_OLD_SHEET)[1:]:
        places = [struct.unpack("<HH", place) for place in _OLD_CELL.findall(sheet)]
        last_row, last_column = map(max, zip((0, 0), *places, strict=True))
        total += (last_row + 1) * (last_column + 1)
    return total
