"""The table of options, as `table.toml` declares them."""

import tomllib
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from chartgen.options.key import Key
from chartgen.options.kinds import Kind

# The groups. An option bears on one of these.
WELL = "well"
"""The fit of the whole well."""
KNOWLEDGE = "knowledge"
"""The beds where it is stated."""
STUDY = "study"
"""The zones, the pay and the well's place."""
PICTURES = "pictures"
WATER = "water"
"""A salinity and a saturation alike."""
SALINITY = "salinity"
SATURATION = "saturation"
INVERSION = "inversion"
"""What `invert` is told, and `interpret` decides."""
READING = "reading"
"""What `salinity` and `saturation` are told, and `interpret` finds."""


def _declared(entries: dict[str, Any], section: str) -> dict[str, Key]:
    def key(name: str, kind: str, parts: Iterable[str] = (), **fields: Any) -> Key:
        return Key(name, Kind(kind), section=section, parts=tuple(map(Kind, parts)), **fields)

    return {name: key(name, **fields) for name, fields in entries.items()}


_TABLE = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
TITLES: dict[str, str] = _TABLE["sections"]
"""Of the sections, with the one that most people need first."""
EVERY_KEY = {
    name: key
    for section, title in TITLES.items()
    for name, key in _declared(_TABLE[section], title).items()
}
BED_KEYS = _declared(_TABLE["bed"], "Bed")
BY_KEYWORD = {key.keyword or name: key for name, key in EVERY_KEY.items()}


def of_groups(*groups: str) -> dict[str, Key]:
    return {name: key for name, key in EVERY_KEY.items() if key.group in groups}


def by_section(keys: Iterable[Key]) -> dict[str, list[Key]]:
    listed = list(keys)
    sections = {title: [key for key in listed if key.section == title] for title in TITLES.values()}
    return {title: own for title, own in sections.items() if own}
