"""Reading Excel workbooks. Each sheet is then a table like one of delimited text."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np
import python_calamine

from chartgen.errors import ChartgenError
from chartgen.logs.formats import Format, delimited, parts
from chartgen.logs.formats import workbook_sizes as sizes
from chartgen.logs.log import Item, Log
from chartgen.logs.source import Source
from chartgen.support import units

LARGEST_WORKBOOK = 50_000_000
LARGEST_UNPACKED = 200_000_000
MOST_CELLS = 10_000_000
"""In the rectangles that all its sheets span, which are held in memory whole."""
_ZIP = b"PK\x03\x04"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_HEADER = ["section", "mnemonic", "unit", "value", "description"]
"""The headings of the sheet in which lasio keeps a LAS header."""


def is_workbook(source: Source) -> bool:
    return source.content.startswith((_ZIP, _OLD_EXCEL))


def sheets(source: Source) -> dict[str, list[delimited.Row]]:
    """The rows of each sheet that has any."""
    if len(source.content) > LARGEST_WORKBOOK:
        raise _too_large(source, f"{LARGEST_WORKBOOK / 1e6:g} MB for a workbook")
    is_archive = source.content.startswith(_ZIP)
    if (_cells_in_archive(source) if is_archive else sizes.old_cells(source.content)) > MOST_CELLS:
        raise _too_large(source, f"{MOST_CELLS:,} cells in all its sheets")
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


def _cells_in_archive(source: Source) -> int:
    with _damage_named(source), zipfile.ZipFile(io.BytesIO(source.content)) as archive:
        members = archive.infolist()
        if sum(member.file_size for member in members) > LARGEST_UNPACKED:
            raise _too_large(source, f"{LARGEST_UNPACKED / 1e6:g} MB unpacked")
        if "xl/workbook.xml" not in archive.namelist():
            raise ChartgenError(
                f"{source.name} is a zip archive or a spreadsheet that is not .xlsx; unpack it, "
                "or save it as .xlsx or CSV"
            )
        # Reading fails if a member's stated size was too small.
        return sizes.cells({member.filename: archive.read(member) for member in members})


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
    tables = sheets(source)
    headers = [name for name, rows in tables.items() if _is_header(rows)]
    header = [row for name in headers for row in tables.pop(name)[1:]]
    for name, rows in tables.items():
        try:
            table = delimited.table_of(rows, f"{source.name}, sheet {name}", delimited.DEPTH_NAMES)
            logs[name] = _with_header(table, header, source.name)
        except ChartgenError as error:
            logs[name] = error
    return parts.chosen(logs, source, "sheet")


def _is_header(rows: list[delimited.Row]) -> bool:
    return [cell.lower() for cell in rows[0][1][: len(_HEADER)]] == _HEADER


def _with_header(table: delimited.Table, header: list[delimited.Row], source: str) -> Log:
    def section(letter: str) -> list[Item]:
        own = (row for _, row in header if row[0].lstrip("~").upper().startswith(letter))
        return [Item(*row[1 : len(_HEADER)]) for row in own]  # type: ignore[arg-type]

    defined = {item.name.upper(): item for item in section("C")}
    columns = [
        replace(curve, unit=curve.unit or item.unit, description=item.description, heading="")
        if (item := defined.get(curve.name.upper()))
        else curve
        for curve in table.columns
    ]
    log = delimited.as_log(table._replace(columns=columns), source)
    log = replace(log, well=section("W"), parameters=section("P"))
    if (null := log.item("NULL")) and units.is_number(null.value):
        for curve in log.curves[1:]:
            curve.values[curve.values == units.number(null.value)] = np.nan
    return log


FORMAT = Format((".xlsx", ".xlsm", ".xls"), is_workbook, _read)
