"""Finding a log's well in a table that names it by its name, its API number or its file."""

import re
from collections.abc import Iterable
from pathlib import Path, PureWindowsPath
from typing import NamedTuple

from chartgen.logs.formats import endings
from chartgen.logs.identity import plain_name
from chartgen.logs.location import identifier_of
from chartgen.logs.log import Log
from chartgen.logs.vocabulary import letters

_API_NUMBER = re.compile(r"0?([1-9]\d{8,9})(?:00){0,2}")
"""With no sidetrack. A spreadsheet drops the zero that some states' numbers begin with."""
_DIGITS_OF_AN_IDENTIFIER = 10


def spelling(name: str) -> str:
    """1-12 is not 11-2, but an API number is the same with its dashes or without."""
    if (file := PureWindowsPath(name)).suffix.lower() in endings():
        name = file.stem
    bare = letters(name)
    if number := _API_NUMBER.fullmatch(bare):
        return number[1]
    is_an_identifier = sum(map(str.isdigit, bare)) >= _DIGITS_OF_AN_IDENTIFIER
    return bare if is_an_identifier else plain_name(name) or bare


class Names(NamedTuple):
    """What a log, or a row of a table, calls a well. Any of them may be empty."""

    identifier: str = ""
    file: str = ""
    name: str = ""

    @classmethod
    def of(cls, log: Log) -> "Names":
        name = log.name if plain_name(log.name) else ""
        return cls(identifier_of(log), Path(log.source).stem, name)

    @property
    def spellings(self) -> list[str]:
        """From the surest to the least sure."""
        return [spelt for spelt in map(spelling, self) if spelt]

    def __str__(self) -> str:
        return self.name or self.identifier or self.file

    def rules_out(self, other: "Names") -> bool:
        """Two wells may share a name, but not an API number."""
        own, others = spelling(self.identifier), spelling(other.identifier)
        return own != others and all(map(_API_NUMBER.fullmatch, (own, others)))


class WellIndex:
    """The wells of a table. Finding one takes no longer for there being many."""

    def __init__(self, wells: Iterable[Names]) -> None:
        self.wells = list(dict.fromkeys(wells))
        self._by_spelling: dict[str, list[Names]] = {}
        for well in self.wells:
            for spelt in set(well.spellings):
                self._by_spelling.setdefault(spelt, []).append(well)

    def matching(self, log: Names) -> list[Names]:
        """The ways in which the table writes this log's well."""
        found = [well for spelt in log.spellings for well in self._by_spelling.get(spelt, ())]
        found = [well for well in dict.fromkeys(found) if not well.rules_out(log)]
        if found and _is_known_by_more_than_name(found[0], log):
            return [well for well in found if not well.rules_out(found[0])]
        return found

    def is_ambiguous(self, log: Names) -> bool:
        """Whether several wells of the table have the log's name, and nothing tells which it is."""
        found = self.matching(log)
        return any(well.rules_out(other) for well in found for other in found)


def _is_known_by_more_than_name(well: Names, log: Names) -> bool:
    return bool({spelling(well.identifier), spelling(well.file)} & set(log.spellings))
