"""Reading LAS 1.2, 2.0 and 3.0.

lasio misreads several faults that old logs commonly have, and cannot name the line of a bad row,
so the format is parsed here. The tests read our output back with lasio.
"""

import re
from contextlib import suppress
from statistics import mode
from typing import NamedTuple

import numpy as np

from chartgen.errors import ChartgenError, warn
from chartgen.logs import curve_units
from chartgen.logs.formats import (
    Format,
    depth_column,
    joining,
    las_data,
    las_header,
    las_order,
    parts,
)
from chartgen.logs.log import NULLS, Curve, Item, Log, unique_names
from chartgen.logs.sondes import sondes_of
from chartgen.logs.source import Source
from chartgen.model.sonde import LATIN
from chartgen.support import units

_FIRST_ROWS = 5
_LETTERS = {"PARAMETER": "P", "DEFINITION": "C", "DATA": "A"}
_NAMED_SECTION = re.compile(
    r"([^\s|]+)_(PARAMETER|DEFINITION|DATA)S?(?:\[(\w+)\]|_?(\w+))?(?![^\s|])"
)
_NO_CURVE = re.compile(r"(?i)[\W_]*$|\s*mnem(onic)?\b[\s.]*unit")
"""A rule, or the titles of the fields."""
_RULE = re.compile(r"\s*[-=_–—]{3}[-=_–—+|\s]*")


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
        self._source = source
        self._name = source.name
        self._lines = lines = source.text.split("\n")
        starts = [n for n, line in enumerate(lines) if "~" in line and _is_title(line)]
        self._other = [line for line in lines[: starts[0]] if line.strip()[:1] not in ("", "#")]
        ends = [*starts[1:], len(lines)]
        self.sections = [self._section(*span) for span in zip(starts, ends, strict=True)]
        self._skip_stray_titles()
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
        indices = [n for n in data.rows if not _RULE.fullmatch(self._lines[n])] or data.rows
        rows, lines = [self._lines[n] for n in indices], [n + 1 for n in indices]
        depth = las_order.depth_index(headings)
        columns = las_data.columns(rows, lines, _names(headings), depth, self._version, self._name)
        above = self._lines[data.start - 1]
        nearby = self._lines[data.start : indices[0] + 1] + [above] * above.startswith("#")
        headings, depth = las_order.in_order(headings, columns, nearby, self._source)
        names = _names(headings)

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

    def _width(self, data: _Section) -> int:
        """The usual number of values in its first rows."""
        rows = (self._lines[n] for n in data.rows[:_FIRST_ROWS])
        return mode(len(re.findall(r"[^\s;]+", row)) for row in rows)

    def _skip_stray_titles(self) -> None:
        """Give ~Curve the lines of the next sections, if the data show that they are curves."""
        curves = self._lettered("C")
        data = [section for section in self._lettered("A") if section.rows]
        if not curves or not data:
            return
        at, width = self.sections.index(curves[0]), self._width(data[-1])
        rows, is_empty = curves[0].rows, not curves[0].rows
        for end, section in enumerate(self.sections[at + 1 :], at + 2):
            items = [las_header.parse(self._lines[n], n + 1) for n in section.rows[: width + 1]]
            has_values = any(not item or units.is_number(item.value) for item in items)
            if section is data[-1] or (has_values and not is_empty):
                return
            rows = rows + section.rows
            begins_with_depth = items and items[0] and depth_column.is_depth(items[0].name)
            is_whole = len(rows) == width or (is_empty and begins_with_depth and len(rows) > width)
            if section.rows and is_whole and (begins_with_depth or not has_values):
                warn(f"{self._name}, line {section.start + 1}: a title inside ~Curve is skipped")
                self.sections[at:end] = [curves[0]._replace(rows=rows)]
                return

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
        rows = [n for n in own[0].rows if not _NO_CURVE.match(self._lines[n])]
        items = {n: las_header.parse(self._lines[n], n + 1, max(2.0, self._number)) for n in rows}
        if sum(map(bool, items.values())) == self._width(data) > 1:  # the rest are remarks
            rows = [n for n in rows if items[n]]
        if not rows:
            raise ChartgenError(f"{self._name} has no curves in its ~Curve section")
        bare = {n: Item(self._lines[n].split()[0].rstrip(":"), line=n + 1) for n in rows}
        return [(items[n] or bare[n]).with_unit_in_place() for n in rows]

    def _unread(self, data: _Section) -> list[str]:
        """The sections that are no part of a log, such as tops, as free text."""
        text = []
        for section in self.sections:
            is_read = _is_of_a_log(section) or _family(section) == _family(data)
            if not (is_read and section.letter in set("VWCPA")):
                text += [section.title] * (section.letter != "O")
                text += [self._lines[n] for n in section.rows]
        return text


def _names(items: list[Item]) -> list[str]:
    return unique_names([item.name or "UNNAMED" for item in items])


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


def _spans(log: Log, curve: Curve, scale: float = 1.0) -> bool:
    """Whether a curve reaches STRT and STOP, when they are multiplied by `scale`."""
    values, null = curve.values, _number(log.item("NULL"))
    ends = [_number(log.item(name)) for name in ("STRT", "STOP")]
    slack = 1.5 * abs(np.diff(values)).max(initial=0)
    stated = [end * scale for end in ends if end != null and end not in NULLS]
    return not any(end > values.max() + slack or end < values.min() - slack for end in stated)


def _check_end(log: Log) -> None:
    """The range may be in another unit than the depth, or be that of a vertical depth."""
    depth, first = log.curves[0].values, min(log.curves, key=lambda curve: curve.line)
    start, stop = _number(log.item("STRT")), _number(log.item("STOP"))
    of_range, own = (
        curve_units.metres(i.unit if i else "") for i in (log.item("STRT"), log.curves[0])
    )
    scale = of_range / own if of_range and own else 1.0
    is_of_first = curve_units.metres(first.unit) and not first.is_text and _spans(log, first)
    if not (is_of_first or _spans(log, log.curves[0]) or _spans(log, log.curves[0], scale)):
        warn(
            f"{log.source}: the header runs from {start:g} to {stop:g} but the data from "
            f"{depth[0]:g} to {depth[-1]:g}; the file may be cut short"
        )


def _is_las(source: Source) -> bool:
    return bool(re.search(r"(?mi)^[ \t]*~[ \t]*[VWC]", source.text[:1_000_000]))


FORMAT = Format((".las",), _is_las, _read)
