"""Reading LAS 1.2, 2.0 and 3.0.

lasio misreads several faults that old logs commonly have, and cannot name the line of a bad row,
so the format is parsed here. The tests read our output back with lasio.
"""

import re
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from chartgen.errors import ChartgenError, warn
from chartgen.logs import curve_units
from chartgen.logs.formats import Format, depth_column, joining, las_data, las_header, parts
from chartgen.logs.log import NULLS, Curve, Item, Log, unique_names
from chartgen.logs.sondes import sondes_of
from chartgen.logs.source import Source
from chartgen.model.sonde import LATIN
from chartgen.support import units

_LETTERS = {"PARAMETER": "P", "DEFINITION": "C", "DATA": "A"}
_NAMED_SECTION = re.compile(
    r"([^\s|]+)_(PARAMETER|DEFINITION|DATA)S?(?:\[(\w+)\]|_?(\w+))?(?![^\s|])"
)


class _Section(NamedTuple):
    letter: str
    """That of version 2, whatever the title."""
    group: str
    """Sections that belong together share it. In version 2 all do."""
    title: str
    start: int
    rows: list[int]
    """The indices of its lines, less comments and blanks."""


class _File:
    def __init__(self, source: Source) -> None:
        self._name = source.name
        self._lines = lines = source.text.split("\n")
        starts = [n for n, line in enumerate(lines) if "~" in line and _is_title(line)]
        self._other = [line for line in lines[: starts[0]] if line.strip()[:1] not in ("", "#")]
        ends = [*starts[1:], len(lines)]
        self.sections = [self._section(*span) for span in zip(starts, ends, strict=True)]
        self._version = {
            item.name.upper(): item.value.upper() for item in self._items(self._lettered("V"), 2.0)
        }
        self._number = _number(Item("", "", self._version.get("VERS", "")))
        self._well = self._items(
            self._lettered("W"), 1.0 if self._number < 2 else max(2.0, self._number)
        )

    @property
    def is_version_3(self) -> bool:
        return self._number >= 3

    def log(self, data: _Section) -> Log:
        """The log whose rows are in `data`."""
        headings = self._headings(data)
        names = unique_names([item.name or "UNNAMED" for item in headings])
        depth = next((n for n, name in enumerate(names) if depth_column.is_depth(name)), 0)
        if curve_units.metres(headings[0].unit):
            depth = 0
        rows = [self._lines[n] for n in data.rows]
        lines = [n + 1 for n in data.rows]
        columns = las_data.columns(rows, lines, names, depth, self._version, self._name)

        parameters = self._items(self._parameters_of(data), max(2.0, self._number))
        log = Log(self._name, [], self._well, parameters, self._other + self._unread(data))
        null = _number(log.item("NULL"))
        for index, (name, item, values) in enumerate(zip(names, headings, columns, strict=True)):
            if values.dtype != object and index != depth:
                values[values == null] = np.nan
            curve = Curve(name, item.unit, values, item.description, item.value, line=item.line)
            log.curves.insert(0 if index == depth else index, curve)
        return log

    def _section(self, start: int, end: int) -> _Section:
        title = self._lines[start].strip("~ \t")
        rows = [n for n in range(start + 1, end) if self._lines[n].strip()[:1] not in ("", "#")]
        if named := _NAMED_SECTION.match(title.upper()):
            if named[1] not in ("ASCII", "WELL", "CURVE"):
                group = f"{named[1]}[{named[3] or named[4] or ''}]".removesuffix("[]")
                return _Section(_LETTERS[named[2]], group, title, start, rows)
        letter = title[:1].translate(LATIN).upper().replace("С", "C")
        return _Section(letter, "", title, start, rows)

    def _lettered(self, letter: str, group: str = "") -> list[_Section]:
        return [s for s in self.sections if (s.letter, s.group) == (letter, group)]

    def _parameters_of(self, data: _Section) -> list[_Section]:
        """Its own first, and then those that hold for every data set."""
        groups = dict.fromkeys([data.group, _family(data), "LOG", ""])
        own, *shared = (self._lettered("P", group) for group in groups)
        if len(self._lettered("A", data.group)) > 1:
            own = _nearest_above(own, data)
        return own + [section for sections in shared for section in sections]

    def _items(self, sections: list[_Section], version: float) -> list[Item]:
        """A line that is no item is kept as free text."""
        items = []
        for row in (row for section in sections for row in section.rows):
            item = las_header.parse(self._lines[row], row + 1, version)
            if item and item.name:
                items.append(item)
            elif self._lines[row] not in self._other:
                self._other.append(self._lines[row])
        return items

    def _headings(self, data: _Section) -> list[Item]:
        named = data.title.partition("|")[2].strip().upper()
        definitions = [s for s in self.sections if s.letter == "C" and s.rows]
        own = (
            [s for s in definitions if named and s.title.upper().split()[0] == named]
            or [s for s in definitions if s.group == data.group]
            or [s for s in definitions if s.group in ("", "LOG")]
        )
        if not own:
            raise ChartgenError(f"{self._name} has no ~Curve section")
        if len(own) > 1 and self.is_version_3:
            own = _nearest_above(own, data)
        if len(own) > 1:
            raise _repeated(self._name, own[1])
        return [
            las_header.parse(self._lines[n], n + 1, max(2.0, self._number))
            or Item(self._lines[n].split()[0].rstrip(":"), line=n + 1)
            for n in own[0].rows
        ]

    def _unread(self, data: _Section) -> list[str]:
        """The sections that are no part of a log, such as tops, as free text."""
        text = []
        for section in self.sections:
            is_read = _is_of_a_log(section) or _family(section) == _family(data)
            if not (is_read and section.letter in set("VWCPA")):
                text += [section.title] * (section.letter != "O")
                text += [self._lines[n] for n in section.rows]
        return text


def _is_title(line: str) -> bool:
    """A stray line may begin with a tilde too."""
    return bool(re.match(r"\s*~\s*[^\W\d]", line))


def _family(section: _Section) -> str:
    return section.group.partition("[")[0]


def _is_of_a_log(section: _Section) -> bool:
    return _family(section) in ("", "LOG")


def _nearest_above(sections: list[_Section], data: _Section) -> list[_Section]:
    return [section for section in sections if section.start < data.start][-1:] or sections[:1]


def _repeated(name: str, section: _Section) -> ChartgenError:
    return ChartgenError(
        f"{name}, line {section.start + 1}: a second ~{section.letter} section; "
        "save each run in a file of its own"
    )


def _read(source: Source) -> Log:
    file = _File(source)
    data = [s for s in file.sections if s.letter == "A" and s.rows]
    own = [section for section in data if _is_of_a_log(section)]
    if len(own) > 1 and not own[1].group and not file.is_version_3:
        raise _repeated(source.name, own[1])
    names = unique_names([section.title.split("|")[0].strip() for section in data])
    logs: dict[str, Log] = {}
    for name, section in zip(names, data, strict=True):
        if section in own:
            logs[name] = file.log(section)
        elif log := _if_electric(file, section):
            logs[name] = log
    if not logs:
        raise ChartgenError(f"{source.name} has no data in an ~ASCII section")
    if len(logs) > 1:
        return parts.chosen(joining.joined(logs, source.part), source, "data section")
    (log,) = logs.values()
    _check_end(log)
    return log


def _if_electric(file: _File, data: _Section) -> Log | None:
    """The log in a section such as ~Drilling_Data, if it has a sonde's curve."""
    with suppress(ChartgenError):
        log = file.log(data)
        is_by_depth = not log.curves[0].is_text and log.depth_unit
        if (
            is_by_depth
            and _family(data) != "CORE"
            and any(v.sonde for v in sondes_of(log).values())
        ):
            return log
    return None


def _number(item: Item | None) -> float:
    with suppress(ChartgenError):
        return units.number(item.value if item else "")
    return np.nan


def _check_end(log: Log) -> None:
    depth = log.curves[0].values
    start, stop = _number(log.item("STRT")), _number(log.item("STOP"))
    null = _number(log.item("NULL"))
    start, stop = (depth[0] if end == null or end in NULLS else end for end in (start, stop))
    slack = 1.5 * abs(np.diff(depth)).max(initial=0)
    if max(start, stop) > depth.max() + slack or min(start, stop) < depth.min() - slack:
        warn(
            f"{log.source}: the header runs from {start:g} to {stop:g} but the data from "
            f"{depth[0]:g} to {depth[-1]:g}; the file may be cut short"
        )


def _is_las(source: Source) -> bool:
    return bool(re.search(r"(?mi)^[ \t]*~[ \t]*[VWC]", source.text[:1_000_000]))


FORMAT = Format((".las",), _is_las, _read)
