"""A table of tops: with a row for each top, or a column for each formation, or for each well."""

import re
from collections import Counter
from collections.abc import Iterator
from difflib import SequenceMatcher
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from chartgen.errors import ChartgenError, suggest, warn
from chartgen.logs import well_table
from chartgen.logs.identity import plain_name
from chartgen.logs.log import NULLS, Log
from chartgen.logs.read import LARGEST_FILE
from chartgen.logs.source import Source
from chartgen.logs.well_names import Names, WellIndex
from chartgen.logs.well_table import OF_WELLS, Heading, Length, WellTable, as_typed
from chartgen.logs.wells_file import OF_PLACES
from chartgen.support import files, units
from chartgen.support.intervals import SAME_DEPTH

_ZONE = (
    r"(ZONE|FORMATION|FM|FMTN|HORIZON|SURFACE|MARKER|PICK|MEMBER|LAYER|AQUIFER)S?(NAME)?"
    r"|(TOP|UNIT)NAME|(STRAT\w*|GEOLOGIC\w*|HYDRO\w+)(UNIT)?|ПЛАСТ|ГОРИЗОНТ|СВИТА|ЗОНА"
)
_ZONE_OR_OTHER = r"NAME|UNIT|TOPS?|FORMATIONTOPS?"
"""These head the zones' names if nothing else does, and if their column is text."""
_TOP = (
    r"(TOP)?(MD|MEASUREDDEPTH)(TOP)?",
    r"(ZONE|FORMATION|FM)?TOPS?(DEPTH)?|DEPTH(TO|OF)?TOP|(DEPTH)?FROM|КРОВЛЯ|ГЛУБИНАКРОВЛИ",
    r"DEPTH|DEPT|ГЛУБИНА",
)
_BOTTOM = r"(MD|DEPTH)?(TO|OF)?(BOTTOM|BASE|BOT)(MD|DEPTH)?|(DEPTH)?TO|ПОДОШВА|ГЛУБИНАПОДОШВЫ"
_UNIT = r"(DEPTH)?UNITS?|UOM"
_OTHER_FACTS = r"TD|TOTALDEPTH|NO|ID|INDEX|YEAR|DATE|SEC(TION)?|TWP|RNG|RGE|RANGE|"
_NO_FORMATION = "|".join([*OF_WELLS.values(), *OF_PLACES.values(), _UNIT, _OTHER_FACTS])
_NO_TOP = re.compile(
    r"(?i)\b(thick\w*|isopach|sub ?sea|elev\w*|tvd\w*|ss$|casing|csg|water|swl|screen|perf\w*|"
    r"township|county|yield|porosity|diameter|temp|temperature|depth drilled)\b"
)
"""Words in the heading of a column that holds numbers, but no formation's top."""
_THICKNESS = r"(GROSS)?THICK(NESS)?|МОЩНОСТЬ|ТОЛЩИНА"
_TOP_OF = re.compile(r"(?i)^tops?[ _]+(?:of[ _]+)?|[ _]+(?:top|md)$")
_BASE_OF = re.compile(r"(?i)^(?:base|bottom)[ _]+(?:of[ _]+)?|[ _]+(?:base|bottom)$")
_NO_NAME = re.compile(r"(?i)|[-–—]+|null|none|nan|n/?a|#n/a|undef(ined)?")
_NEARLY = 0.85
"""How alike two names are if one is the other misspelt."""
_FEW = 2
"""The most rows that a misspelt name of a well is taken to have."""
_KEPT = 4
"""Tables. An archive reads the same one for each of its wells."""


class Top(NamedTuple):
    """In metres along the hole."""

    name: str
    top: float
    bottom: float | None


class _Pick(NamedTuple):
    """A cell of the table. It is read only when its well's turn comes."""

    name: str
    """Empty for the end of a zone."""
    line: int
    row: list[str]
    column: int
    bottom: int | None = None
    unit: str = ""
    needs_depth: bool = False
    """A row of its own does. In a column for each formation, a blank is one that is absent."""
    thickness: int | None = None


_Placed = tuple[_Pick, Length | None, Length | None]
"""With its top and its bottom."""


class Tops:
    def __init__(self, table: WellTable, picks: Iterator[tuple[Names, _Pick]]) -> None:
        self._table = table
        self._picks: dict[Names, list[_Pick]] = {}
        for well, pick in picks:
            self._picks.setdefault(well, []).append(pick)
        if not self._picks:
            raise ChartgenError(f"{table.source} holds no tops")
        self.index = WellIndex(well for well in self._picks if any(well))
        self._uses = Counter(pick.name for own in self._picks.values() for pick in own)
        most = max(map(len, self._picks.values()))
        self._sparse_wells = [
            w for w, own in self._picks.items() if len(own) <= min(_FEW, most - 1)
        ]

    def of(self, log: Log, is_its_own: bool = False) -> tuple[list[Top], str]:
        """The well's tops from the top down, and their origin in words."""
        source = self._table.source
        wells = list(self._picks) if is_its_own or not self.index.wells else self._wells_of(log)
        picks = [pick for well in wells for pick in self._picks[well]]
        depths = self._without_zeros([(pick, *self._depths(pick)) for pick in picks])
        self._warn_of_slips(wells, picks)
        tops = [
            Top(pick.name, top.metres(log.depth_unit), bottom and bottom.metres(log.depth_unit))
            for pick, top, bottom in depths
            if top
        ]
        for pick, top, _ in depths:
            if pick.needs_depth and pick.name and not top:
                warn(f"{source}, line {pick.line}: {pick.name} has no depth, so it begins no zone")
        if picks and not any(top.name for top in tops):
            warn(f"{source} gives {log.source} no top with a name and a depth, so it has no zones")
        origin = f"Tops: from {source}"
        if any(top and not top.metres_per for _, top, _ in depths):
            origin += f", which states no unit, so they are taken in {log.stated_depth_unit or 'm'}"
        return _bounded(tops, f"{source}, for {log.source}", log.lengths), origin

    def _wells_of(self, log: Log) -> list[Names]:
        names, source = Names.of(log), self._table.source
        if self.index.is_ambiguous(names):
            warn(
                f"{source} has several wells named {names}, and {log.source} has no API number "
                "that tells which it is, so it has no zones. Name it there by its file"
            )
            return []
        if not (wells := self.index.matching(names)):
            warn(f"{source} has no tops for {log.source}. {_advice(names, self.index)}")
        return wells

    def _depths(self, pick: _Pick) -> tuple[Length | None, Length | None]:
        def depth(column: int | None) -> Length | None:
            if column is None:
                return None
            try:
                return self._table.length(pick.row, column, pick.line, pick.unit)
            except ChartgenError as error:
                warn(f"{error}, so that depth is left out")
                return None

        top, bottom = depth(pick.column), depth(pick.bottom)
        if top and not bottom and (thickness := depth(pick.thickness)):
            bottom = top.plus(thickness)
        return top, bottom

    def _without_zeros(self, depths: list[_Placed]) -> list[_Placed]:
        """A 0 after another top usually stands for one that was not picked."""
        kept: list[_Placed] = []
        for pick, top, bottom in depths:
            is_zero = top and not top.amount and not (bottom and bottom.amount)
            if is_zero and any(earlier and earlier.amount for _, earlier, _ in kept):
                warn(
                    f"{self._table.source}, line {pick.line}: the top of {pick.name} is 0, which "
                    "is taken as not picked. If it is at the surface, list it first"
                )
            else:
                kept.append((pick, top, bottom))
        return kept

    def _warn_of_slips(self, wells: list[Names], picks: list[_Pick]) -> None:
        """Of a well's or a zone's name that seems misspelt, as its row would be lost in silence."""
        source, zones = self._table.source, {pick.name for pick in picks}
        for other in self._sparse_wells if wells else ():
            is_new = zones.isdisjoint(pick.name for pick in self._picks[other])
            if other not in wells and is_new and _is_nearly(str(other), str(wells[0])):
                line = self._picks[other][0].line
                warn(f"{source}, line {line}: '{other}' is not used. Did you mean '{wells[0]}'?")
        for pick in picks:
            others = (name for name, count in self._uses.items() if count > 1 and name not in zones)
            if self._uses[pick.name] == 1 and pick.name:
                for name in (name for name in others if _is_nearly(name, pick.name)):
                    warn(
                        f"{source}, line {pick.line}: no other well has the zone '{pick.name}'. "
                        f"Did you mean '{name}'?"
                    )


def _is_nearly(one: str, other: str) -> bool:
    """Names with other numbers are other names."""
    one, other = plain_name(one), plain_name(other)
    if one == other or re.findall(r"\d+", one) != re.findall(r"\d+", other):
        return False
    return SequenceMatcher(None, one, other).ratio() > _NEARLY


def _advice(names: Names, index: WellIndex) -> str:
    sought = " or ".join(f"'{name}'" for name in dict.fromkeys(filter(None, reversed(names))))
    nearest = suggest(str(names), map(str, index.wells))
    return f"It names no well {sought}." + f" {nearest}" * nearest.startswith("Did")


def _bounded(picks: list[Top], place: str, lengths: units.Lengths) -> list[Top]:
    """Each runs to its own bottom, or else to the next top, or to a pick that has no name."""
    in_order = sorted(dict.fromkeys(picks), key=lambda pick: (pick.top, bool(pick.name)))
    for upper, lower in pairwise(in_order):
        if upper.name and upper.name == lower.name and upper.bottom is None:
            warn(
                f"{place}: {upper.name} has two tops, at {lengths.depth(upper.top)} and "
                f"{lengths.depth(lower.top)}. Each begins a zone"
            )
    tops = []
    for pick, below in pairwise([*in_order, None]):
        assert pick
        if pick.bottom is not None and pick.bottom < pick.top - SAME_DEPTH:
            raise ChartgenError(f"{place}: the bottom of {pick.name} is above its top")
        if pick.top < 0:
            raise ChartgenError(
                f"{place}: the top of {pick.name} is {lengths.depth(pick.top)}. Give depths "
                "along the hole, and not elevations"
            )
        if pick.name:
            next_top = below.top if below else None
            tops.append(pick._replace(bottom=next_top) if pick.bottom is None else pick)
    return tops


def read_tops(path: files.PathLike) -> Tops:
    return _parsed(str(path), files.read_bytes(path, LARGEST_FILE))


@lru_cache(_KEPT)
def _parsed(name: str, content: bytes) -> Tops:
    source = Source(name, content, None)
    for table in well_table.tables_in(source, _has_tops):
        if picks := _by_rows(table):
            return Tops(table, picks)
    for table in well_table.tables_in(source, _has_wells_or_zones):
        if picks := _by_columns(table):
            return Tops(table, picks)
    for table in _with_no_known_heading(source):
        if picks := _by_rows(table) or _by_columns(table):
            return Tops(table, picks)
    raise ChartgenError(
        f"{name} is no table of tops. It needs the columns well, zone and top, or else the column "
        "well and one for each formation. The tops are depths along the hole, and the well's "
        "column is headed well, API, UWI or file"
    )


def _has_tops(headings: list[Heading]) -> bool:
    return any(heading.means(pattern) for heading in headings for pattern in _TOP)


def _has_wells_or_zones(headings: list[Heading]) -> bool:
    known = [*OF_WELLS.values(), _ZONE, "NAME"]
    return any(heading.means(pattern) for heading in headings for pattern in known)


def _with_no_known_heading(source: Source) -> Iterator[WellTable]:
    """Bare rows like `Lansing,3200`, or the formations of one well over their depths."""
    for separator, rows in well_table.splittings(source):
        rows = [row for row in rows if not row[1][0].startswith("#")]
        widths = {len(row) for _, row in rows}
        if widths in ({2}, {3}) and all(well_table.is_length(row[-1]) for _, row in rows):
            yield WellTable(source.name, separator, ["well", "zone", "top"][-min(widths) :], rows)
        elif len(rows) == 2 and all(map(well_table.is_length, filter(None, rows[1][1]))):
            yield WellTable(source.name, separator, rows[0][1], rows[1:])


def _by_rows(table: WellTable) -> Iterator[tuple[Names, _Pick]] | None:
    def columns(pattern: str, of_numbers: bool) -> Iterator[int]:
        for place, heading in enumerate(table.headings):
            if heading.means(pattern) and table.is_numbers(place) == of_numbers:
                yield place

    top = next((place for pattern in _TOP for place in columns(pattern, True)), None)
    zone = table.column(_ZONE)
    if zone is None or zone == top:
        zone = next((n for one in _ZONE_OR_OTHER.split("|") for n in columns(one, False)), None)
    if top is None or zone is None:
        return None
    wells, bottom = table.columns(OF_WELLS), table.column(_BOTTOM)
    thickness = table.column(_THICKNESS)
    if (name := table.column("NAME")) not in (None, zone):
        wells = {"well": name} | wells  # type: ignore[assignment]
    unit = next((place for place in columns(_UNIT, False) if place != zone), None)

    def pick(line: int, row: list[str]) -> _Pick:
        own_unit = "" if unit is None else row[unit]
        return _Pick(_name(row[zone]), line, row, top, bottom, own_unit, True, thickness)

    return ((well, pick(line, row)) for well, line, row in table.with_wells(wells))


def _by_columns(table: WellTable) -> Iterator[tuple[Names, _Pick]] | None:
    wells = table.columns(OF_WELLS) or table.columns({"well": "NAME"})
    zone = table.column(_ZONE)
    of_depths = [
        place
        for place, heading in enumerate(table.headings)
        if not heading.means(_NO_FORMATION)
        and not _NO_TOP.search(heading.name.replace("_", " "))
        and any(well_table.is_length(row[place]) for _, row in table.rows)
        and place not in (zone, *wells.values())
    ]
    if not of_depths or (wells and zone is not None) or _has_tops(table.headings):
        return None
    names = [table.headings[place].name for place in of_depths]
    if zone is not None:  # a column for each well
        return (
            (Names(name=name), _Pick(_name(row[zone]), line, row, place))
            for _, line, row in table.with_wells({})
            for name, place in zip(names, of_depths, strict=True)
        )
    names = ["" if _BASE_OF.search(name) else _TOP_OF.sub("", name) for name in names]
    unit = table.column(_UNIT)
    return (
        (well, _Pick(name, line, row, place, unit="" if unit is None else row[unit]))
        for well, line, row in table.with_wells(wells)
        for name, place in zip(names, of_depths, strict=True)
    )


def _name(cell: str) -> str:
    is_null = _NO_NAME.fullmatch(cell) or (units.is_number(cell) and units.number(cell) in NULLS)
    return "" if is_null else as_typed(cell)
