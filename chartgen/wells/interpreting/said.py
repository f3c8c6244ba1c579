"""What is said of a well, and where it was said."""

from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass, field, replace
from typing import Any

from chartgen.errors import blaming, option, speaking, voices_in_force
from chartgen.options.voices import AsKeys
from chartgen.support.files import PathLike, is_path
from chartgen.wells.interpreting.keys import KEYS, OTHER_NAMES, PATH, PATHS, TABLE, in_shape, parsed

_THE_LOG_OVERRULES = ("hole", "rm")


def _lines_are_shown() -> bool:
    return all(voice.shows_lines for voice in voices_in_force())


@dataclass(frozen=True)
class Said:
    values: dict[str, Any] = field(default_factory=dict)
    """By the names of `KEYS`, as they were written, and "bed" for the stated beds."""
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
            if name == "bed":
                values[name] = [value] if isinstance(value, Mapping) else list(value)
                continue
            with blaming(option(name)):
                values[name] = in_shape(KEYS[name], value)
                parsed(KEYS[name], values[name])
        return cls(values)

    def over(self, other: "Said") -> "Said":
        """These values, and any of the other's besides."""
        values = other.values | self.values
        for name in self.values.keys() & other.values.keys():
            if name in KEYS and KEYS[name].shape == TABLE:
                values[name] = {**other.values[name], **self.values[name]}
        places = {n: at for n, at in other.places.items() if n.split(".")[0] not in self.values}
        return Said(values, places | self.places, other.fallbacks | self.fallbacks)

    def as_defaults(self) -> "Said":
        own = {name: v for name, v in self.values.items() if name not in _THE_LOG_OVERRULES}
        fallbacks = {name: v for name, v in self.values.items() if name not in own}
        return Said(own, self.places, self.fallbacks | fallbacks)

    def place(self, name: str) -> str:
        """Where a value stands, or else the option that it is."""
        if line := self._line(name):
            return line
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

        values = dict(self.values)
        for name, value in values.items():
            if name in KEYS and KEYS[name].shape in (PATH, PATHS):
                values[name] = (
                    list(map(moved, value)) if KEYS[name].shape == PATHS else moved(value)
                )
        return replace(self, values=values)
