"""What is said of a well, and where it was said."""

from collections.abc import Callable, Collection, Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from chartgen.errors import blaming, option, speaking, voices_in_force
from chartgen.field.zoning import is_same_name
from chartgen.options.voices import AsKeys
from chartgen.support.files import PathLike, is_path
from chartgen.wells.interpreting.keys import (
    KEYS,
    OTHER_NAMES,
    PATH,
    PATHS,
    TABLE,
    TABLES,
    in_shape,
    parsed,
)

_THE_LOG_OVERRULES = ("hole", "rm")


def _lines_are_shown() -> bool:
    return all(voice.shows_lines for voice in voices_in_force())


def is_same_zone(one: Any, other: Any) -> bool:
    """Whether two [[zone]] tables have one name."""
    if not (isinstance(one, Mapping) and isinstance(other, Mapping)):
        return False
    return is_same_name(str(one.get("name", "")), str(other.get("name", "")))


@dataclass(frozen=True)
class Said:
    values: dict[str, Any] = field(default_factory=dict)
    """By the names of `KEYS`, as they were written, with "bed" and "zone" for those tables."""
    places: dict[str, str] = field(default_factory=dict)
    """Like `smith.toml, line 4`, for each value from a file. A bed's are under `bed.0.rt`."""
    fallbacks: dict[str, Any] = field(default_factory=dict)
    """A field's hole and mud, for a log that states none."""

    @classmethod
    def of(cls, options: Mapping[str, Any]) -> "Said":
        values = {}
        for keyword, value in options.items():
            name = OTHER_NAMES.get(keyword, keyword)
            if value is None:
                continue
            if name in TABLES:
                values[name] = [value] if isinstance(value, Mapping) else list(value)
                continue
            with blaming(option(name)):
                values[name] = in_shape(KEYS[name], value)
                parsed(KEYS[name], values[name])
        return cls(values)

    @cached_property
    def parsed(self) -> dict[str, Any]:
        """The options, as the library takes them."""
        return {n: parsed(KEYS[n], value) for n, value in self.values.items() if n in KEYS}

    def keywords_of(self, *groups: str) -> dict[str, Any]:
        return {KEYS[n].keyword or n: v for n, v in self.parsed.items() if KEYS[n].group in groups}

    def without(self, names: Collection[str]) -> "Said":
        return replace(
            self,
            values={name: value for name, value in self.values.items() if name not in names},
            places={name: at for name, at in self.places.items() if name not in names},
        )

    def over(self, other: "Said") -> "Said":
        """These values, and any of the other's besides."""
        values = other.values | self.values
        for name in self.values.keys() & other.values.keys():
            if name in KEYS and KEYS[name].shape == TABLE:
                values[name] = {**other.values[name], **self.values[name]}
        places = {n: at for n, at in other.places.items() if n.split(".")[0] not in self.values}
        if "zone" in self.values and "zone" in other.values:
            values["zone"], of_zones = self._zones_over(other)
            places |= of_zones
        return Said(values, places | self.places, other.fallbacks | self.fallbacks)

    def _zones_over(self, other: "Said") -> tuple[list[Any], dict[str, str]]:
        """These zones, with the keys of the other's namesakes, and then its other zones.

        The places are those of what came from the other.
        """
        zones = list(self.values["zone"])
        places: dict[str, str] = {}
        for index, theirs in enumerate(other.values["zone"]):
            targets = [n for n, own in enumerate(self.values["zone"]) if is_same_zone(own, theirs)]
            for target in targets:
                zones[target] = {**theirs, **zones[target]}
            if not targets:
                targets = [len(zones)]
                zones.append(theirs)
            for name, at in other.places.items():
                kind, number, key = f"{name}..".split(".")[:3]
                if (kind, number) == ("zone", str(index)):
                    places |= {f"zone.{target}.{key}".rstrip("."): at for target in targets}
        return zones, places

    def as_defaults(self) -> "Said":
        own = {name: v for name, v in self.values.items() if name not in _THE_LOG_OVERRULES}
        fallbacks = {name: v for name, v in self.values.items() if name not in own}
        return Said(own, self.places, self.fallbacks | fallbacks)

    def place(self, name: str) -> str:
        """Where a value stands, or else the option that it is."""
        if line := self._line(name):
            return line
        if name.startswith("zone."):
            zone = self.values["zone"][int(name.split(".")[1])]
            is_named = isinstance(zone, Mapping) and zone.get("name")
            return f"The zone {zone['name']}" if is_named else "A zone"
        if not name.startswith("bed."):
            return option(name)
        bed = self.values["bed"][int(name.split(".")[1])]
        is_placed = isinstance(bed, Mapping) and "top" in bed
        return f"The bed at {bed['top']}" if is_placed else "A bed"

    def culprit(self, name: str) -> str:
        """What a complaint about a value opens with: its line and its key, or else its flag."""
        own = name.rpartition(".")[2]
        if line := self._line(name):
            return f"{line}: {own}"
        if name.startswith("zone."):
            return f"{self.place(name)}: {own}"
        if name.startswith("bed."):
            return f"{self.place(name)}: {own}" if _lines_are_shown() else f"--bed.{own}"
        return option(name)

    def _line(self, name: str) -> str | None:
        while name not in self.places and "." in name:
            name = name.rpartition(".")[0]
        return self.places.get(name) if _lines_are_shown() else None

    def naming_lines(self) -> AbstractContextManager[None]:
        """Speak of an option that came from a file as its key, with its line."""
        from_files = self.places if _lines_are_shown() else {}
        return speaking(AsKeys(from_files, places=from_files))

    @property
    def inputs(self) -> list[PathLike]:
        """The files that it names."""
        found: list[PathLike] = []
        self.reading(lambda path: found.append(path) or path)  # type: ignore[func-returns-value]
        return found

    def reading(self, instead: Callable[[PathLike], PathLike]) -> "Said":
        """The same, with each of `inputs` replaced."""

        def moved(value: Any) -> Any:
            return instead(value) if is_path(value) and value != "auto" else value

        def with_moved(table: Mapping[str, Any]) -> dict[str, Any]:
            values = dict(table)
            for name, value in table.items():
                if name in KEYS and KEYS[name].shape == PATH:
                    values[name] = moved(value)
                elif name in KEYS and KEYS[name].shape == PATHS:
                    values[name] = list(map(moved, value))
                elif name == "zone":
                    values[name] = [with_moved(z) if isinstance(z, Mapping) else z for z in value]
            return values

        return replace(self, values=with_moved(self.values))
