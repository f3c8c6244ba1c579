"""A table of the wells' places and elevations, and putting its row into a log's header."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

from chartgen.errors import ChartgenError, quietly, warn
from chartgen.logs import elevation, location, well_table
from chartgen.logs.log import Item, Log
from chartgen.logs.read import LARGEST_FILE
from chartgen.logs.source import Source
from chartgen.logs.well_names import Names, WellIndex
from chartgen.logs.well_table import OF_WELLS, Heading, Length, WellTable
from chartgen.support import files, units

_ELEVATIONS = (
    r"EREF|(REF\w*|DATUM)ELEV(ATION)?|ELEV(ATION)?(REF\w*|DATUM)",
    r"ELEV(ATION)?|ALT(ITUDE)?|Z|АЛЬТИТУДА\w*",
    r"(ELEV(ATION)?|E|R)?(KB|DF|KELLYBUSHING)(ELEV(ATION)?)?",
    r"(ELEV(ATION)?|E)?(GL|LSD|GROUND(LEVEL)?|(LAND)?SURFACE)(ELEV(ATION)?)?",
)
"""Of the depths' zero, of a point that is not named, of the kelly bushing, and of the ground."""
OF_PLACES = {
    "latitude": r"(SURF(ACE)?|DEC)?LAT(I|ITUDE)?(DD|DEG|VA)?|ШИРОТА",
    "longitude": r"(SURF(ACE)?|DEC)?LON(G|GITUDE)?(DD|DEG|VA)?|ДОЛГОТА",
    "x": r"(SURF(ACE)?|UTM)?(X|EAST(ING)?)(COORD\w*)?",
    "y": r"(SURF(ACE)?|UTM)?(Y|NORTH(ING)?)(COORD\w*)?",
    "datum": r"(GEODETIC|HORIZONTAL)?DATUM|GDAT|CRS",
    "elevation": "|".join(_ELEVATIONS),
}
_ABOVE_THE_GROUND = r"(KB|DF|RKB|DATUM)(HEIGHT|HT|ABOVE\w+|AGL)|STICKUP"
_FAR_IN_ELEVATION = 0.5
"""Metres."""
_FAR_IN_DEGREES = 0.01
"""About a kilometre."""
_KEPT = 4
"""Tables. An archive reads the same one for each of its wells."""


class Places:
    def __init__(self, table: WellTable) -> None:
        self._table, self._columns = table, table.columns(OF_PLACES)
        for pair in ({"latitude", "longitude"}, {"x", "y"}):
            if len(lacking := pair - self._columns.keys()) == 1:
                raise ChartgenError(f"{table.source} has no column {lacking.pop()}")
        self._rows: dict[Names, list[tuple[int, list[str]]]] = {}
        wells = table.columns(OF_WELLS) or table.columns({"well": "NAME"})
        for well, line, row in table.with_wells(wells):
            self._rows.setdefault(well, []).append((line, row))
        self.index = WellIndex(well for well in self._rows if any(well))

    def placed(self, log: Log) -> Log:
        """The log, with what the table states of its well in place of what its header does."""
        source = self._table.source
        wells = self.index.matching(Names.of(log)) if self.index.wells else list(self._rows)
        rows = [row for well in wells for row in self._rows[well]]
        if not rows:
            warn(f"{source} has no row for {log.source}, so its place is as its header has it")
            return log
        stated, *others = (self._items(log, *row) for row in rows)
        if any(other != stated for other in others):
            lines = " and ".join(str(line) for line, _ in rows)
            raise ChartgenError(
                f"{source}, lines {lines}: these rows differ, and each fits {log.source}. "
                "Keep one, or name the well there by its file"
            )
        replaced = {*stated, *["datum"] * ("latitude" in stated)}
        moved = location.without(log, replaced)
        moved = replace(moved, well=[*moved.well, *stated.values()])
        _warn_of_other_place(log, moved, source)
        return moved

    def _items(self, log: Log, line: int, row: list[str]) -> dict[str, Item]:
        """The header's lines, by their meanings."""
        table, columns, items = self._table, self._columns, {}
        for meaning, name, limit in (("latitude", "LATI", 90), ("longitude", "LONG", 180)):
            if meaning in columns and (angle := self._angle(row[columns[meaning]], line, limit)):
                items[meaning] = Item(name, "DEG", angle, meaning.capitalize())
        if items and "datum" in columns and row[columns["datum"]]:
            items["datum"] = Item("GDAT", "", row[columns["datum"]], "Geodetic datum")
        for axis in "xy" if "x" in columns else "":
            if along := table.length(row, columns[axis], line):
                unit = {None: "", units.FOOT: "FT"}.get(along.metres_per, "M")
                amount = along.metres(1.0) if unit == "M" else along.amount
                items[axis] = Item(axis.upper(), unit, f"{amount:.12g}", "On the map")
        for pair in ({"latitude", "longitude"}, {"x", "y"}):
            if len(lacking := pair - items.keys()) == 1:
                raise ChartgenError(f"{table.source}, line {line}: it has no {lacking.pop()}")
        if height := self._elevation(line, row):
            items["elevation"] = elevation.stated(height.metres(log.depth_unit), log)
            if not height.metres_per:
                warn(
                    f"{table.source} gives its elevations no unit, so that of {log.source} is "
                    f"taken in {log.lengths.of_depth}. Head the column like 'elevation (ft)'"
                )
        return items

    def _elevation(self, line: int, row: list[str]) -> Length | None:
        def length(pattern: str) -> Length | None:
            place = self._table.column(pattern)
            return None if place is None else self._table.length(row, place, line)

        of_zero, unspecified, of_bushing, of_ground = map(length, _ELEVATIONS)
        if (ground := of_ground or unspecified) and (above := length(_ABOVE_THE_GROUND)):
            return of_zero or of_bushing or ground.plus(above)
        return of_zero or unspecified or of_bushing or of_ground

    def _angle(self, cell: str, line: int, limit: float) -> str:
        """As a header would have it, or empty for a blank or a null."""
        cell = re.sub(r"^([\d.,]+)-$", r"-\1", cell)
        if location.degrees(cell, limit) is not None:
            return cell
        if (angle := self._table.number(cell, line, "the latitude or longitude")) is None:
            return ""
        if abs(angle) <= limit:
            return f"{angle:.8f}"
        raise ChartgenError(
            f"{self._table.source}, line {line}: {cell} is over {limit} degrees. Are latitude and "
            "longitude exchanged? Head the columns x and y if they are a map's"
        )


def _warn_of_other_place(log: Log, moved: Log, source: str) -> None:
    with quietly():
        own, stated = location.location(log), location.location(moved)
    measures: dict[str, tuple[float, Callable[[float], str]]] = {
        "elevation": (_FAR_IN_ELEVATION, log.lengths.depth),
        "latitude": (_FAR_IN_DEGREES, str),
        "longitude": (_FAR_IN_DEGREES, str),
    }
    for name, (far, spelt) in measures.items():
        before, now = getattr(own, name), getattr(stated, name)
        if before is not None and now is not None and abs(before - now) > far:
            warn(
                f"{source} gives {log.source} the {name} {spelt(now)}, and its header "
                f"{spelt(before)}. The table's is used"
            )


def read_places(path: files.PathLike) -> Places:
    return _parsed(str(path), files.read_bytes(path, LARGEST_FILE))


@lru_cache(_KEPT)
def _parsed(name: str, content: bytes) -> Places:
    for table in well_table.tables_in(Source(name, content, None), _has_places):
        return Places(table)
    raise ChartgenError(
        f"{name} is no table of wells. It needs the column well, and then latitude and longitude, "
        "or x and y, or elevation"
    )


def _has_places(headings: list[Heading]) -> bool:
    patterns = [pattern for key, pattern in OF_PLACES.items() if key != "datum"]
    return any(heading.means(pattern) for heading in headings for pattern in patterns)
