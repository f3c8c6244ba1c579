"""What the tables of tops and of places share: headings, a row of units, and wells by name."""

import re
from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
from typing import NamedTuple

import numpy as np

from chartgen.errors import ChartgenError, blaming
from chartgen.logs import curve_units
from chartgen.logs.formats import cells, delimited
from chartgen.logs.formats.delimited import Row
from chartgen.logs.log import NULLS
from chartgen.logs.read import candidate_splittings
from chartgen.logs.source import Source
from chartgen.logs.vocabulary import letters
from chartgen.logs.well_names import Names
from chartgen.support import units

OF_WELLS = {
    "identifier": r"(WELL)?(API|UWI)(NO|NUM|NUMBER|1[024])?|UWIAPI|APIUWI|(UNIQUEWELL)?IDENTIFIER",
    "file": r"(LAS|LOG)?FILE(NAME)?|LOG|LAS",
    "well": r"(WELL|BOREHOLE|HOLE|BORE|WELLBORE)(NAME|ID|NO|NUMBER|IDENTIFIER)?|СКВ(АЖИНА|АЖИНЫ)?"
    r"|KID|(НОМЕР|NO)СКВ(АЖИНЫ)?",
}
"""The headings of the columns that name a well, in the order of `Names`."""
_HEAD_LINES = 50
_UNIT_IN_NAME = re.compile(r"(?i)(.+?)[ _](?:in )?(m|ft|feet|metres|meters|м)")
_OTHER_UNITS = re.compile(r"(?i)unitless|none|text|string|name|deg\w*|°|dd|\W*")


class Heading(NamedTuple):
    name: str
    unit: str

    @classmethod
    def of(cls, text: str) -> "Heading":
        """What is in brackets is a unit only if it is a length: `Sand (upper)` is a name."""
        text = text.lstrip("# ")
        name, unit = delimited.name_and_unit(text, "")
        if not unit and (joined := _UNIT_IN_NAME.fullmatch(name)):
            name, unit = joined.groups()
        length = next(filter(curve_units.metres, [unit, *unit.replace(",", " ").split()]), "")
        return cls(name, length) if length else cls(text, "")

    def means(self, pattern: str) -> bool:
        names = self.name, delimited.name_and_unit(self.name, "")[0]
        return any(re.fullmatch(pattern, letters(name.translate(cells.PLAIN))) for name in names)


class Length(NamedTuple):
    amount: float
    metres_per: float | None
    """None if no unit is stated."""

    def metres(self, unstated: float) -> float:
        return self.amount * (self.metres_per or unstated)

    def plus(self, other: "Length") -> "Length":
        """One with no unit has the other's."""
        unit = self.metres_per or other.metres_per
        return Length(self.amount + other.metres(unit or 1.0) / (unit or 1.0), unit)


class WellTable:
    """Rows of text under their headings."""

    def __init__(self, source: str, separator: str, headings: list[str], rows: list[Row]) -> None:
        self.source, self._separator = source, separator
        self.headings = [Heading.of(text) for text in headings]
        width = len(headings)
        self.rows = [
            (line, row + [""] * (width - len(row)))
            for line, row in rows
            if row != headings and not _is_remark(row, width)
        ]
        if self.rows and _is_of_units(stated := self.rows[0][1]):
            self.rows.pop(0)
            self.headings = [
                heading._replace(unit=unit) if curve_units.metres(unit) else heading
                for heading, unit in zip(self.headings, stated, strict=False)
            ]

    def column(self, *patterns: str) -> int | None:
        """The first that has a heading of the first pattern, or else of the next."""
        places = (n for one in patterns for n, h in enumerate(self.headings) if h.means(one))
        return next(places, None)

    def columns(self, patterns: Mapping[str, str]) -> dict[str, int]:
        found = {key: self.column(pattern) for key, pattern in patterns.items()}
        return {key: place for key, place in found.items() if place is not None}

    def is_numbers(self, place: int) -> bool:
        filled = [row[place] for _, row in self.rows if row[place]]
        return 2 * sum(map(is_length, filled)) > len(filled)

    def with_wells(self, columns: Mapping[str, int]) -> Iterator[tuple[Names, int, list[str]]]:
        """Each row's well, line and cells. A row that names none is of the well above it."""
        well = Names()
        for line, row in self.rows:
            if any(row[len(self.headings) :]):
                raise ChartgenError(
                    f"{self.source}, line {line}: the row has more values than there are headings. "
                    "Put quotes around a name that holds a space or a comma"
                )
            own = [as_typed(row[columns[key]]) if key in columns else "" for key in OF_WELLS]
            well = Names(*own) if any(own) else well
            yield well, line, row

    def number(self, cell: str, line: int, name: str) -> float | None:
        """None for a blank or a null."""
        (value,) = cells.column([cell], [line], name, self._mark, self.source, strict=True)
        return None if np.isnan(value) or value in NULLS else float(value)

    def length(self, row: list[str], place: int, line: int, unit: str = "") -> Length | None:
        """The cell's own unit comes first, then the row's `unit`, and then the heading's."""
        cell, heading = row[place], self.headings[place]
        if is_length(cell) and not cells.is_numeric(cell):
            with blaming(f"{self.source}, line {line}"):
                return Length(units.signed_length(cell), 1.0)
        amount = self.number(cell, line, heading.name)
        metres_per = curve_units.metres(unit) or curve_units.metres(heading.unit)
        return None if amount is None else Length(amount, metres_per)

    @cached_property
    def _mark(self) -> str:
        """Where commas part the cells, one inside a depth like "3,200" groups its thousands."""
        values = [cell for _, row in self.rows for cell in row]
        if self._separator == "," and not any(re.fullmatch(r"-?\d+,\d\d?", c) for c in values):
            return "."
        return cells.decimal_mark(values, False, self.source)


def as_typed(cell: str) -> str:
    """Without the mark that keeps a spreadsheet from running it as a formula."""
    return re.sub(r"^'(?=\s*[-=+@\d])", "", cell)


def is_length(cell: str) -> bool:
    return cells.is_numeric(cell) or bool(re.fullmatch(r"-?\d[\d.]*\s*(m|м|ft|feet|')", cell))


def tables_in(source: Source, is_heading: Callable[[list[Heading]], bool]) -> Iterator[WellTable]:
    """By each separator, or of each sheet: the table under the first row that `is_heading`."""
    for separator, rows in splittings(source):
        for index, (_, row) in enumerate(rows[:_HEAD_LINES]):
            if len(row) > 1 and is_heading([Heading.of(text) for text in row]):
                yield WellTable(source.name, separator, row, rows[index + 1 :])
                break


def splittings(source: Source) -> Iterator[tuple[str, list[Row]]]:
    """As for a log, and also by runs of spaces, between which a name may hold single ones."""
    for separator, rows in candidate_splittings(source):
        if separator == " ":
            lines = enumerate(source.text.split("\n"), 1)
            yield separator, [(n, _aligned(line)) for n, line in lines if line.strip()]
        yield separator, rows


def _aligned(line: str) -> list[str]:
    return [cell.strip('"') for cell in re.split(r"\s{2,}", line.strip())]


def _is_remark(row: list[str], width: int) -> bool:
    is_a_rule = all(re.fullmatch(r"[-=_+ ]*", cell) for cell in row)
    return is_a_rule or row[0].startswith("# ") or (len(row) == 1 and width > 1)


def _is_of_units(row: list[str]) -> bool:
    is_unit = [bool(curve_units.metres(cell)) and not is_length(cell) for cell in row]
    others = [cell for cell, known in zip(row, is_unit, strict=True) if not known]
    return all(_OTHER_UNITS.fullmatch(cell.strip("()[]")) for cell in others) or (
        any(is_unit) and not any(map(is_length, others))
    )
