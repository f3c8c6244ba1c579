"""The table of options, as `keys.toml` declares them. It loads no NumPy."""

import tomllib
from collections.abc import Iterable
from importlib.resources import files
from typing import Any

from chartgen.wells.interpreting.key import (
    FLAG,
    LIST,
    ONE,
    PATH,
    PATHS,
    TABLE,
    Key,
    in_shape,
    parsed,
)
from chartgen.wells.interpreting.kinds import Kind

__all__ = ["FLAG", "LIST", "ONE", "PATH", "PATHS", "TABLE", "Key", "Kind", "in_shape", "parsed"]

# The groups. An option bears on one of these.
WELL = "well"
"""The fit of the whole well."""
KNOWLEDGE = "knowledge"
"""The beds where it is stated."""
PICTURES = "pictures"
WATER = "water"
"""A salinity and a saturation alike."""
SALINITY = "salinity"
SATURATION = "saturation"
INVERSION = "inversion"
"""What `invert` is told, and `interpret` decides."""
READING = "reading"
"""What `salinity` and `saturation` are told, and `interpret` finds."""

PLOTS = {"all": ("html", "pdf"), "pdf": ("pdf",), "html": ("html",), "none": ()}
A_PATH = Key("", Kind.FILE, shape=PATH)
"""A well file's `log` and `defaults`."""


def _declared(entries: dict[str, Any], section: str) -> dict[str, Key]:
    def key(name: str, kind: str, parts: Iterable[str] = (), **fields: Any) -> Key:
        return Key(name, Kind(kind), section=section, parts=tuple(map(Kind, parts)), **fields)

    return {name: key(name, **fields) for name, fields in entries.items()}


_TABLE = tomllib.loads(files(__package__).joinpath("keys.toml").read_text(encoding="utf-8"))
EVERY_KEY = {
    name: key
    for section, title in _TABLE["sections"].items()
    for name, key in _declared(_TABLE[section], title).items()
}
KEYS = {name: key for name, key in EVERY_KEY.items() if key.group not in (INVERSION, READING)}
"""The options of `interpret`, which are the keys of a well file and the workbench's fields."""
BED_KEYS = _declared(_TABLE["bed"], "Bed")
OTHER_NAMES = {
    other: name for name, key in KEYS.items() for other in (key.keyword, key.alias) if other
}


def by_section(keys: Iterable[Key]) -> dict[str, list[Key]]:
    """Under their titles, with those that most people need first."""
    listed = list(keys)
    titles = _TABLE["sections"].values()
    sections = {title: [key for key in listed if key.section == title] for title in titles}
    return {title: own for title, own in sections.items() if own}


SECTIONS = by_section(KEYS.values())
