"""Reading Excel workbooks. Each sheet is then a table like one of delimited text."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import python_calamine

from chartgen.errors import ChartgenError
from chartgen.logs.formats import Format, delimited, parts
from chartgen.logs.log import Log
from chartgen.logs.source import Source

LARGEST_WORKBOOK = 50_000_000
LARGEST_UNPACKED = 200_000_000
MOST_CELLS = 10_000_000
"""In the rectangle that a sheet spans, which is held in memory whole."""
_ZIP = b"PK\x03\x04"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s[^>]*?\br=["']([A-Za-z]+)(\d+)["'][^>]*(?<!/)>""")


def is_workbook(source: Source) -> bool:
    return source.content.startswith((_ZIP, _OLD_EXCEL))


def sheets(source: Source) -> dict[str, list[delimited.Row]]:
    """The rows of each sheet that has any."""
    if len(source.content) > LARGEST_WORKBOOK:
        raise _too_large(source, f"{LARGEST_WORKBOOK / 1e6:g} MB for a workbook")
    if source.content.startswith(_ZIP):
        _check_archive(source)
    with _damage_named(source):
        book = python_calamine.CalamineWorkbook.from_filelike(io.BytesIO(source.content))
        tables = {
            sheet.name: book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
            for sheet in book.sheets_metadata
            if sheet.typ == python_calamine.SheetTypeEnum.WorkSheet
        }
    found = {}
    for name, table in tables.items():
        rows = [(line, [_text(cell) for cell in row]) for line, row in enumerate(table, 1)]
        if rows := [row for row in rows if any(row[1])]:
            margin = min([bool(cell) for cell in row].index(True) for _, row in rows)
            found[name] = [(line, row[margin:]) for line, row in rows]
    return found


def _text(cell: Any) -> str:
    """A number is spelt so that no decimal mark is in doubt."""
    if not isinstance(cell, float):
        return " ".join(str(cell).split())
    text = repr(cell)
    if cell.is_integer() or "e" in text:
        return text.removesuffix(".0")
    return text + "0" * bool(re.search(r"\.\d{3}$", text))


def _too_large(source: Source, limit: str) -> ChartgenError:
    return ChartgenError(f"{source.name} is larger than the limit of {limit}; save it as CSV")


def _check_archive(source: Source) -> None:
    with _damage_named(source), zipfile.ZipFile(io.BytesIO(source.content)) as archive:
        members = archive.infolist()
        if sum(member.file_size for member in members) > LARGEST_UNPACKED:
            raise _too_large(source, f"{LARGEST_UNPACKED / 1e6:g} MB unpacked")
        if "xl/workbook.xml" not in archive.namelist():
            raise ChartgenError(
                f"{source.name} is a zip archive or a spreadsheet that is not .xlsx; unpack it, "
                "or save it as .xlsx or CSV"
            )
        for member in members:
            content = archive.read(member)  # fails if the stated size was too small
            if _cells_spanned(content) > MOST_CELLS:
                raise _too_large(source, f"{MOST_CELLS:,} cells in a sheet")


def _cells_spanned(sheet: bytes) -> int:
    last_row, last_column = 0, b""
    for match in _FILLED_CELL.finditer(sheet):
        last_row = max(last_row, int(match[2]))
        last_column = max(last_column, match[1].upper(), key=lambda name: (len(name), name))
    columns = 0
    for letter in last_column:
        columns = 26 * columns + letter - ord("A") + 1
    return last_row * columns


@contextmanager
def _damage_named(source: Source) -> Iterator[None]:
    faults = (python_calamine.CalamineError, zipfile.BadZipFile, zlib.error, EOFError, OSError)
    try:
        yield
    except ChartgenError:
        raise
    except BaseException as error:
        is_panic = type(error).__name__ == "PanicException"  # the library's, from Rust
        if not (is_panic or isinstance(error, (*faults, ValueError, RuntimeError, OverflowError))):
            raise
        raise ChartgenError(
            f"{source.name} is a damaged or protected spreadsheet, or none ({error})"
        ) from None


def _read(source: Source) -> Log:
    logs: dict[str, Log | ChartgenError] = {}
    for name, rows in sheets(source).items():
        try:
            table = delimited.table_of(rows, f"{source.name}, sheet {name}", delimited.DEPTH_NAMES)
            logs[name] = delimited.as_log(table, source.name)
        except ChartgenError as error:
            logs[name] = error
    return parts.chosen(logs, source, "sheet")


FORMAT = Format((".xlsx", ".xlsm", ".xls"), is_workbook, _read)
