"""The rows of a LAS file, as loggers write them."""

import csv
import re
from contextlib import suppress
from itertools import chain

import numpy as np

from chartgen.errors import ChartgenError, warn
from chartgen.logs.formats import cells
from chartgen.support.arrays import Array

_MOST_FRAGMENTS = 3
_RUN_ON = re.compile(r"(?<=[\d.*])(?=-[\d.])|(?<=\d)(?=\*)|(?<=\*)(?=\d)")
_CELL = re.compile(r'"([^"]*)"|([^\s;]+)')
_DATE = re.compile(r"\d{1,4}([-/.])(\d\d?|[A-Za-z]{3,9})\1\d{1,4}(T[\d:.]+Z?)?")
_TIME = re.compile(r"\d\d?:\d\d(:[\d.]+)?|[AP]M", re.I)


def columns(
    rows: list[str],
    lines: list[int],
    names: list[str],
    depth: int,
    version: dict[str, str],
    source: str,
) -> list[Array]:
    """`depth` is the column that must be numbers. `version` are the values of that section."""
    width = len(names)
    with suppress(ValueError):
        table = np.loadtxt(rows, ndmin=2, comments=None)
        if table.shape[1] == width:
            return list(np.where(np.isfinite(table), table, np.nan).T.copy())
    if len(rows) > 1 and re.split(r"[\s,;]+", rows[0].strip())[0].upper() in map(str.upper, names):
        return columns(rows[1:], lines[1:], names, depth, version, source)  # a line of headings

    separator = _separator(rows[0], width, version.get("DLM", ""))
    is_wrapped = version.get("WRAP", "").startswith("Y")
    if not is_wrapped and len(rows) > 1 and len(_split(rows[0], separator, width)) == 1 < width:
        is_wrapped = len(_split(rows[1], separator, width)) < width  # without saying so
    records: list[list[str]] = []
    starts: list[int] = []
    for row, line in zip(rows, lines, strict=True):
        if not records or not is_wrapped or len(records[-1]) >= width:
            records.append([])
            starts.append(line)
        records[-1] += _split(row, separator, width)
    _drop_fragments(records, starts, width, source)
    for record, line in zip(records, starts, strict=True):
        if len(record) != width:
            raise ChartgenError(
                f"{source}, line {line}: the row has {len(record)} values for {width} curves"
            )
    mark = "."
    if separator != ",":
        mark = cells.decimal_mark(chain.from_iterable(records), False, source)
    return [
        cells.column(
            [record[index] for record in records], starts, name, mark, source, index == depth
        )
        for index, name in enumerate(names)
    ]


def _drop_fragments(records: list[list[str]], starts: list[int], width: int, source: str) -> None:
    """Remove what follows the last row and is no row, such as a stray number or END."""
    whole = [n for n, record in enumerate(records) if len(record) == width]
    rest = records[whole[-1] + 1 :] if whole else []
    is_a_row = any(2 * sum(map(cells.is_numeric, record)) > width for record in rest)
    if 0 < len(rest) <= _MOST_FRAGMENTS and not is_a_row:
        line, text = starts[-len(rest)], " ".join(rest[0])
        warn(f"{source}, line {line}: '{text}' follows the last whole row, and is left out")
        del records[-len(rest) :], starts[-len(rest) :]


def _separator(row: str, width: int, stated: str) -> str:
    """A comma, a tab, or nothing for any white space."""
    if stated == "TAB" and row.count("\t") == width - 1:
        return "\t"
    if stated == "COMMA" and "," in row:
        return ","
    has_commas = row.rstrip(", ").count(",") == width - 1
    return "," * (has_commas and ("." in row or len(_split(row, "", width)) != width))


def _split(row: str, separator: str, width: int) -> list[str]:
    if separator:
        try:
            found = next(csv.reader([row], delimiter=separator, skipinitialspace=True))
        except csv.Error:
            found = row.split(separator)
        while len(found) > width and not found[-1].strip():
            found.pop()
        return [cell.strip() for cell in found]
    if '"' in row:
        return [quoted or bare for quoted, bare in _CELL.findall(row)]
    found = []
    for word in row.replace(";", " ").split():
        found += [word] if _DATE.fullmatch(word) else _RUN_ON.sub(" ", word).split()
    for at in reversed(range(1, len(found) if len(found) > width else 0)):
        follows = _DATE.fullmatch(found[at - 1]) or _TIME.fullmatch(found[at - 1])
        if len(found) > width and follows and _TIME.match(found[at]):  # one column of both
            found[at - 1 : at + 1] = [f"{found[at - 1]} {found[at]}"]
    return found
