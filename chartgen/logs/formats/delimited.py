"""Reading delimited text as spreadsheets and people save it."""

import csv
import re
from collections.abc import Collection, Iterator
from itertools import chain, takewhile
from typing import NamedTuple

import numpy as np

from chartgen.errors import ChartgenError, warn
from chartgen.logs import curve_units
from chartgen.logs.formats import Format, cells, depth_column
from chartgen.logs.log import Curve, Log, unique_names
from chartgen.logs.source import Source

DEPTH_NAMES = ("depth", "dept", "md", "tdep")
"""Text in such a column is refused."""
_NO_UNIT = re.compile(r"(?i)[-–—.?1]*|none|n/?a|unitless|\(\W*\)|\[\W*\]")
_HEAD_LINES = 400
_SEPARATORS = ("\t", ";", "|", ",", " ")
_WITH_UNIT = re.compile(r"(.+?)\s*(?:\(([^()]*)\)|\[([^\[\]]*)\]|,\s*([^\d,][^,]*))")
_PART_OF_NAME = re.compile(r"\d+N|FL|LAT|SP|NAT", re.I)
"""As in the mnemonic RES(16N)."""
_WORDS = re.compile(r'"[^"]*"|0?\.\d+ (?:in|ft|[cm]?m)\b|[^\s(\[]+(?:\s*[(\[][^)\]]*[)\]])*|\S+')

Row = tuple[int, list[str]]
"""A line's number and its cells."""


class Table(NamedTuple):
    columns: list[Curve]
    lines: list[int]
    """The line of each row in the file."""
    remarks: list[str]
    """What stood above the headings and below the rows."""


def read(text: str, source: str, strict: Collection[str] = (), ragged: bool = False) -> Table:
    """Text in a column named in `strict` is refused. `ragged` rows may omit their last cells."""
    lines = text.split("\n")
    if re.fullmatch(r'"?sep=."?', lines[0].strip(" "), re.I):
        lines[0] = ""
    separator = max(
        _SEPARATORS, key=lambda mark: _merit(_rows(lines[:_HEAD_LINES], mark, source), strict)
    )
    return table_of(_rows(lines, separator, source), source, strict, ragged, separator)


def splittings(text: str, source: str) -> Iterator[tuple[str, list[Row]]]:
    """The rows by each separator in turn."""
    for separator in _SEPARATORS:
        yield separator, _rows(text.split("\n"), separator, source)


def table_of(
    rows: list[Row],
    source: str,
    strict: Collection[str] = (),
    ragged: bool = False,
    separator: str = "",
) -> Table:
    """The same from rows that are split already."""
    first, known = _under_known_headings(rows, strict)
    if first is None:
        raise ChartgenError(f"{source} holds no rows of numbers under a line of headings")

    def is_note(row: Row) -> bool:
        known_cells = (cell for n, cell in enumerate(row[1]) if n in known)
        return not (_is_data(row[1], 1) or any(map(cells.is_numeric, known_cells)))

    above, body = rows[:first], rows[first:]
    notes = list(takewhile(is_note, reversed(body)))[::-1]
    body = [row for row in body[: len(body) - len(notes)] if not _is_comment(row[1])]
    if not body:
        raise ChartgenError(f"{source} holds no rows of numbers under a line of headings")
    headings, unit_row, title = _headings(above, _filled(body[0][1]), source)
    body = [row for row in body if row[1] != headings]

    width = len(headings)
    if not ragged and len(body) > 1 and len(body[-1][1]) == 1 < len(body[-2][1]):
        line, (fragment,) = body.pop()
        warn(f"{source}, line {line}: '{fragment}' follows the last whole row, and is left out")
    for line, row in body:
        if any(row[width:]) or (len(row) < _filled(headings) and (separator == " " or not ragged)):
            count = max(_filled(row), min(len(row), width))
            raise ChartgenError(
                f"{source}, line {line}: the row has {count} values for {width} columns"
            )
        row += [""] * (width - len(row))
    numbers = [line for line, _ in body]
    mark = cells.decimal_mark(chain.from_iterable(r for _, r in body), separator == ",", source)
    kept = [n for n in range(width) if headings[n] or any(row[n] for _, row in body)]
    named = [name_and_unit(headings[n], unit_row[n]) for n in kept]
    names = unique_names(
        [name or f"COLUMN{n + 1}" for n, (name, _) in zip(kept, named, strict=True)]
    )
    columns: list[Curve] = []
    for n, name, (_, unit) in zip(kept, names, named, strict=True):
        texts = [row[n] for _, row in body]
        values = cells.column(texts, numbers, name, mark, source, name.lower() in strict)
        if (
            re.search(r"(?m)^0\d+$", "\n".join(texts[:1000]))
            and name.lower() not in strict
            and columns
        ):
            values = cells.text(texts)  # a label such as 007
        heading = headings[n] if name == named[len(columns)][0] and not unit_row[n] else ""
        columns.append(Curve(name, unit, values, heading=heading))
    return Table(columns, numbers, [" ".join(filter(None, row)) for _, row in title + notes])


def _rows(lines: list[str], separator: str, source: str) -> list[Row]:
    """The rows that are not empty."""
    if separator == " ":
        rows = [
            (n, [_unquoted(w) for w in _WORDS.findall(line)]) for n, line in enumerate(lines, 1)
        ]
    else:
        reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
        try:
            rows = [(reader.line_num, [cell.strip() for cell in row]) for row in reader]
        except csv.Error as error:
            raise ChartgenError(f"{source}, line {reader.line_num}: {error}") from None
    return [row for row in rows if any(row[1])]


def _unquoted(word: str) -> str:
    """The mark that ends 16" is its unit."""
    return word.strip('"') if word.startswith('"') else word


def _filled(row: list[str]) -> int:
    """The length of a row without its last empty cells."""
    return max((n for n, cell in enumerate(row, 1) if cell), default=0)


def _is_comment(row: list[str]) -> bool:
    """A spreadsheet's #N/A or #REF! begins with the same sign, but stands for a value."""
    return row[0].startswith("#") and not re.fullmatch(r"#(\w+/\w+!?|\w+[!?]|#{3,})", row[0])


def _is_data(row: list[str], least: int = 2) -> bool:
    """Mostly numbers, or at least beginning like a row of numbers."""
    numeric = [cells.is_numeric(cell) for cell in row if cell]
    return sum(numeric) >= least and (numeric[0] or 2 * sum(numeric) > len(numeric) or least > 1)


def _first_data_row(rows: list[Row]) -> int | None:
    """A title can hold numbers too, so the data must stand under something wide enough."""
    for index, (_, row) in enumerate(rows):
        if index and _is_data(row, 1) and not (_is_comment(row) or _is_of_units(row)):
            numbers = sum(map(cells.is_numeric, row))
            if numbers > 1 or _filled(row) == 1 < _filled(rows[index - 1][1]):
                if any(
                    _filled(earlier) > 1 and not _is_data(earlier) for _, earlier in rows[:index]
                ):
                    return index
        if index and _is_data(row) and all(map(cells.is_numeric, filter(None, row))):
            return None
    return None


def _under_known_headings(rows: list[Row], names: Collection[str]) -> tuple[int | None, list[int]]:
    """The first row of data, and the columns with these names.

    Under such headings a row is data however many cells it lacks, unless it holds units.
    """
    first = _first_data_row(rows)
    columns = [_columns_named(row, names) for _, row in rows[: first or _HEAD_LINES]]
    at = max(reversed(range(len(columns))), key=lambda n: len(columns[n]), default=0)
    if not columns or not columns[at] or (first is None and len(columns[at]) == 1):
        return first, []
    for index, (_, row) in enumerate(rows[at + 1 : first], at + 1):
        is_a_rule = all(re.fullmatch(r"[-=_]*", cell) for cell in row)
        begins_blank = len(columns[at]) > 1 and not "".join(row[columns[at][0] :][:1]).strip("-?")
        is_blank_data = begins_blank and not (is_a_rule or _is_comment(row) or _is_of_units(row))
        if is_blank_data or _is_sparse_data(row):
            return index, columns[at]
    return first, columns[at]


def _columns_named(row: list[str], names: Collection[str]) -> list[int]:
    return [n for n, cell in enumerate(row) if name_and_unit(cell, "")[0].lower() in names]


def _is_sparse_data(row: list[str]) -> bool:
    """A row with one number among gaps, which would otherwise pass for a title or a heading."""
    return any(map(cells.is_numeric, row)) and not _is_comment(row)


def _names_any(rows: list[Row], names: Collection[str]) -> bool:
    return any(_columns_named(row, names) for _, row in rows)


def has_headings(rows: list[Row], names: Collection[str]) -> bool:
    return all(_names_any(rows[:_HEAD_LINES], [name]) for name in names)


def _merit(rows: list[Row], names: Collection[str]) -> tuple[bool, int]:
    """Whether a separator gives headings that match the data, and how few cells it garbles."""
    first = _first_data_row(rows) or _under_known_headings(rows, names)[0]
    if first is None:
        return False, -(10**9)
    row = rows[first][1]
    matches = any(_filled(row) <= len(above) and len(above) > 1 for _, above in rows[:first][-2:])
    garbled = sum(
        bool(re.search(r"\d[;|\t,]+\s*-?\d|\d\s+-?\d|\d[,;|]$", cell))
        for cell in row
        if not cells.is_numeric(cell)
    )
    return matches, -garbled


def _is_of_units(row: list[str]) -> bool:
    """Whether at least half of what a row states are units. It need not fill every column."""
    stated = [cell for cell in row if not _NO_UNIT.fullmatch(cell.lstrip("# "))]
    known = [cell for cell in stated if curve_units.is_unit(cell.lstrip("# "))]
    is_named = any(depth_column.is_depth(name_and_unit(cell, "")[0]) for cell in stated)
    is_first_a_length = bool(stated and curve_units.metres(stated[0].lstrip("# ")))
    return bool(known) and not is_named and (is_first_a_length or 2 * len(known) >= len(stated))


def _headings(above: list[Row], needed: int, source: str) -> tuple[list[str], list[str], list[Row]]:
    """The headings, the line of units under them if there is one, and the lines above them."""
    above = list(above)
    unit_row: list[str] = []
    while len(above) > 1:
        row = above[-1][1]
        has_headings = any(_filled(earlier) >= needed for _, earlier in above[-3:-1])
        if has_headings and not unit_row and _is_of_units(row):
            unit_row = [cell.lstrip("# ") for cell in row[row[0] == "#" :]]
        elif _filled(row) > 1 and not _is_data(row) and re.search(r"\w", "".join(row)):
            break
        above.pop()
    *title, (_, headings) = above
    if headings[0] == "#" and len(headings) > needed:
        headings = headings[1:]
    headings[0] = headings[0].lstrip("# ")
    return headings, unit_row + [""] * len(headings), title


def name_and_unit(heading: str, unit: str) -> tuple[str, str]:
    heading = re.sub(r"^'(?=[-=+@])", "", heading)
    match = _WITH_UNIT.fullmatch(heading.translate(cells.PLAIN))
    if match and not unit and not _PART_OF_NAME.fullmatch(match[match.lastindex or 0]):
        return match[1], match[match.lastindex or 0].strip()
    name, _, ending = heading.partition(".")
    if name and not unit and ending[:1].isalpha() and curve_units.is_unit(ending):
        return name, ending  # as LAS has it
    return heading, "" if _NO_UNIT.fullmatch(unit) else unit.strip("()[]")


def as_log(table: Table, source: str) -> Log:
    columns = depth_column.depth_first(table.columns, source)
    if columns[0].is_text:
        raise ChartgenError(f"{source}: no column is headed depth, and the first holds text")
    if (lost := np.isnan(columns[0].values)).any():
        raise ChartgenError(f"{source}, line {table.lines[lost.argmax()]}: the depth is missing")
    return Log(source, columns, other=table.remarks)


def _read_log(source: Source) -> Log:
    return as_log(read(source.text, source.name, DEPTH_NAMES), source.name)


FORMAT = Format((".csv",), lambda source: True, _read_log)
