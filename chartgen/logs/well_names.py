"""Finding a log's well in a table that names it by its name, its API number or its file."""

from pathlib import Path

from chartgen.logs.identity import plain_name
from chartgen.logs.location import location
from chartgen.logs.log import Log
from chartgen.logs.vocabulary import letters

_DIGITS_OF_AN_IDENTIFIER = 10


def spelling(name: str) -> str:
    """1-12 is not 11-2, but an API number is the same with its dashes or without."""
    bare = letters(name)
    is_an_identifier = sum(map(str.isdigit, bare)) >= _DIGITS_OF_AN_IDENTIFIER
    return bare if is_an_identifier else plain_name(name) or bare


def names_of(log: Log) -> set[str]:
    """The `spelling` of each name that a table may give this log's well."""
    file = Path(log.source)
    names = (log.name, file.stem, file.name, location(log).identifier)
    return {spelling(name) for name in names} - {""}
