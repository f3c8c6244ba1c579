"""Reading LAS 1.2 and 2.0.

lasio misreads several faults that old logs commonly have, and cannot name the line of a bad row,
so the format is parsed here. The tests read our output back with lasio.
"""

import re
from collections.abc import Sequence
from contextlib import suppress
from itertools import chain

import numpy as np

from chartgen.errors import ChartgenError, warn
from chartgen.logs.formats import Format, cells
from chartgen.logs.log import Curve, Item, Log, unique_names
from chartgen.logs.source import Source
from chartgen.model.sonde import FORMULA, LATIN
from chartgen.support import units
from chartgen.support.arrays import Array

_SPACED_UNIT = re.compile(r"(?:ohms?|ом)\s+[-.*·]?\s*(?:m|м|meters?|metres?)\b|deg\s+[cf]\b", re.I)
_RUN_ON = re.compile(r"(?<=[\d.*])(?=-[\d.])|(?<=\d)(?=\*)|(?<=\*)(?=\d)")
_CELL = re.compile(r'"([^"]*)"|([^\s;]+)')
_RANGE = ("STRT", "STOP", "STEP", "NULL")


def read(text: str, source: str) -> Log:
    lines = text.split("\n")
    starts = [n for n, line in enumerate(lines) if "~" in line and line.lstrip().startswith("~")]
    sections: dict[str, list[int]] = {}
    other = [line for line in lines[: starts[0]] if line.strip() and line.lstrip()[0] != "#"]
    for start, end in zip(starts, [*starts[1:], len(lines)], strict=True):
        letter = lines[start].strip("~ \t")[:1].translate(LATIN).upper().replace("С", "C")
        body = [n for n in range(start + 1, end) if lines[n].strip()[:1] not in ("", "#")]
        if letter and letter in "VWCPA":
            if letter in "CA" and letter in sections:
                raise ChartgenError(
                    f"{source}, line {start + 1}: a second ~{letter} section; "
                    "save each run in a file of its own"
                )
            sections.setdefault(letter, []).extend(body)
        else:
            other += [lines[start].strip("~ \t")] * (letter != "O") + [lines[n] for n in body]
        if letter == "V":
            _check_version(_items(lines, body, []), source)

    version = {i.name.upper(): i.value.upper() for i in _items(lines, sections.get("V", []), other)}
    for letter, meaning in (("C", "~Curve section"), ("A", "data in an ~ASCII section")):
        if not sections.get(letter):
            raise ChartgenError(f"{source} has no {meaning}")
    well = _items(lines, sections.get("W", []), other, version.get("VERS", "2").startswith("1"))
    parameters = _items(lines, sections.get("P", []), other)
    headings = [_item(lines[n]) or Item(lines[n].split()[0].rstrip(":")) for n in sections["C"]]
    names = unique_names([item.name or "UNNAMED" for item in headings])
    rows = sections["A"]
    columns = _columns(
        [lines[n] for n in rows], [n + 1 for n in rows], names, version.get("WRAP", "")[:1], source
    )
    log = Log(source, [], well, parameters, other)
    null = _number(log.item("NULL"))
    for name, item, values in zip(names, headings, columns, strict=True):
        if values.dtype != object and log.curves:
            values[values == null] = np.nan
        log.curves.append(Curve(name, item.unit, values, item.description, item.value))
    _check_end(log)
    return log


def _check_version(items: Sequence[Item], source: str) -> None:
    for item in items:
        if item.name.upper() == "VERS" and _number(item) >= 3:
            raise ChartgenError(f"{source} is LAS 3, which is not supported; export it as LAS 2.0")


def _number(item: Item | None) -> float:
    return units.number(item.value) if item and units.is_number(item.value) else np.nan


def _items(lines: list[str], rows: list[int], other: list[str], old: bool = False) -> list[Item]:
    """A section's items. A line that is not an item is kept in `other`."""
    items = []
    for row in rows:
        if item := _item(lines[row], old):
            items.append(item)
        else:
            other.append(lines[row])
    return items


def _item(line: str, old: bool = False) -> Item | None:
    """Parse `NAME.UNIT VALUE : DESCRIPTION`. In the `old` well section the value comes last."""
    line = line.strip()
    formula = re.match(rf"{FORMULA}(?:_\w+)?\s*(?=\.(?!\d))", line.translate(LATIN))
    dot = formula.end() if formula else line.find(".")
    if dot < 0 or ":" in line[:dot]:
        name, colon, description = line.partition(":")
        name, _, value = name.strip().partition(" ")
        return Item(name, "", value.strip(), description.strip()) if colon and name else None
    name, rest = line[:dot].strip(), line[dot + 1 :]
    match = _SPACED_UNIT.match(rest) or re.match(r"[^\s:]*", rest)
    unit = match[0] if match else ""
    rest = rest[len(unit) :]
    if units.is_number(unit) and not rest.split(":")[0].strip():  # a value set against the dot
        unit, rest = "", unit + rest
    if old and name.upper() not in _RANGE:
        before, _, after = (part.strip() for part in rest.partition(":"))
        return Item(name, unit, *((before, after) if units.is_number(before) else (after, before)))
    value, colon, description = rest.rpartition(":")
    return Item(name, unit, (value if colon else rest).strip(), description.strip() * len(colon))


def _split(row: str, commas: bool) -> list[str]:
    if commas:
        return [cell.strip() for cell in row.rstrip(", ").split(",")]
    if '"' in row:
        return [quoted or bare for quoted, bare in _CELL.findall(row)]
    return _RUN_ON.sub(" ", row.replace(";", " ")).split()


def _columns(
    rows: list[str], lines: list[int], names: list[str], wrap: str, source: str
) -> list[Array]:
    width = len(names)
    with suppress(ValueError):
        table = np.loadtxt(rows, ndmin=2, comments=None)
        if table.shape[1] == width:
            return list(np.where(np.isfinite(table), table, np.nan).T.copy())
    if len(rows) > 1 and rows[0].split()[0].upper() == names[0].upper():  # a line of headings
        return _columns(rows[1:], lines[1:], names, wrap, source)

    commas = rows[0].rstrip(", ").count(",") == width - 1 and (
        "." in rows[0] or len(_split(rows[0], False)) != width
    )
    records: list[list[str]] = []
    starts: list[int] = []
    if wrap != "Y" and len(rows) > 1 and len(_split(rows[0], commas)) == 1 < width:
        wrap = "Y" * (len(_split(rows[1], commas)) < width)  # wrapped without saying so
    for row, line in zip(rows, lines, strict=True):
        if not records or wrap != "Y" or len(records[-1]) >= width:
            records.append([])
            starts.append(line)
        records[-1] += _split(row, commas)
    for record, line in zip(records, starts, strict=True):
        if len(record) != width:
            raise ChartgenError(
                f"{source}, line {line}: the row has {len(record)} values for {width} curves"
            )
    mark = "." if commas else cells.decimal_mark(chain.from_iterable(records), False, source)
    return [
        cells.column([record[index] for record in records], starts, name, mark, source, not index)
        for index, name in enumerate(names)
    ]


def _check_end(log: Log) -> None:
    depth = log.curves[0].values
    start, stop = _number(log.item("STRT")), _number(log.item("STOP"))
    slack = 1.5 * abs(np.diff(depth)).max(initial=0)
    if max(start, stop) > depth.max() + slack or min(start, stop) < depth.min() - slack:
        warn(
            f"{log.source}: the header runs from {start:g} to {stop:g} but the data from "
            f"{depth[0]:g} to {depth[-1]:g}; the file may be cut short"
        )


def _is_las(source: Source) -> bool:
    return bool(re.search(r"(?mi)^[ \t]*~[ \t]*[VWC]", source.text[:1_000_000]))


FORMAT = Format((".las",), _is_las, lambda source: read(source.text, source.name))
