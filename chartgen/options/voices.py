"""Naming an option as its user knows it.

Every message in the package names an option by its flag, as in "give --rm, like --rm 1.2@75F". A
voice puts that in the terms of a well file, of Python or of the page. See `errors.speaking`.
"""

import re
from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping

from chartgen.errors import Voice
from chartgen.options.key import FLAG, TABLE, Key
from chartgen.options.kinds import Kind
from chartgen.options.table import BED_KEYS, BY_KEYWORD, EVERY_KEY
from chartgen.support import units

_MENTION = re.compile(
    r"(?<![\w/\\.-])--(?P<name>bed\.\w+|[a-z][a-z0-9]*(?:-[a-z]+)*)(?![\w/\\-]|\.\w)"
    r"(?: (?!--)(?P<word>[^\s()]*[^\s(),;.:]))?"
)
_IS_A_VALUE = re.compile(r"[\d=:/\\]|\w\.\w|^[^a-z]*[A-ZА-Я][^a-z]*$")
_KEYS = EVERY_KEY | {f"bed.{name}": key for name, key in BED_KEYS.items()}


class _Respelling(Voice, ABC):
    keys: Mapping[str, Key] = _KEYS
    """The options that it spells. It leaves the rest to the next voice."""

    @abstractmethod
    def spelt(self, key: Key, value: str) -> str:
        """An option, with a value if it has one."""

    @abstractmethod
    def opening(self, key: Key, value: str) -> str:
        """The same, where a message opens with it."""

    def named(self, text: str) -> list[str]:
        names = map(_name, _MENTION.finditer(text))
        return list(dict.fromkeys(name for name in names if name in self.keys))

    def __call__(self, text: str) -> str:
        return _MENTION.sub(self._respelt, text)

    def _respelt(self, mention: re.Match[str]) -> str:
        if not (key := self.keys.get(_name(mention))):
            return mention[0]
        word = mention["word"] or ""
        value = word if _is_value(key, word) else ""
        own = self.spelt(key, value) if mention.start() else self.opening(key, value)
        return own if word == value else f"{own} {word}"


def _name(mention: re.Match[str]) -> str:
    return mention["name"].replace("-", "_")


def _is_value(key: Key, word: str) -> bool:
    """Whether the word after a flag is its value, and not the rest of the sentence."""
    return key.shape != FLAG and bool(word in key.choices or _IS_A_VALUE.search(word))


def _literal(key: Key, value: str) -> str:
    is_number = units.is_number(value) and not key.is_text
    return value if is_number else '"{}"'.format(value.replace("\\", "/"))


class AsKeys(_Respelling):
    """These options as the keys of a well file: `rm = "1.2@75F"`. `places` has their lines."""

    def __init__(self, names: Collection[str], places: Mapping[str, str] | None = None) -> None:
        self.keys = {name: key for name, key in EVERY_KEY.items() if name in names}
        self._places = places or {}

    def spelt(self, key: Key, value: str) -> str:
        if key.shape == TABLE and "=" in value:
            name, _, own = value.rpartition("=")
            name = name if re.fullmatch(r"[\w-]+", name, re.ASCII) else f'"{name}"'
            return f"{key.name} = {{{name} = {_literal(key, own)}}}"
        return f"{key.name} = {_literal(key, key.depths(value))}" if value else f"`{key.name}`"

    def opening(self, key: Key, value: str) -> str:
        own = self.spelt(key, value) if value else key.name
        return f"{self._places[key.name]}: {own}" if key.name in self._places else own


class AsKeywords(_Respelling):
    """As the keywords of a function: `rm="1.2@75F"`."""

    def __init__(self, keywords: Collection[str]) -> None:
        keys = (BY_KEYWORD.get(keyword, Key(keyword, Kind.TEXT)) for keyword in keywords)
        self.keys = {key.name: key for key in keys}

    def spelt(self, key: Key, value: str) -> str:
        keyword = key.keyword or key.name
        if key.shape == TABLE and "=" in value:
            name, _, own = value.rpartition("=")
            return f'{keyword}={{"{name}": {_literal(key, own)}}}'
        return f"{keyword}={_literal(key, value)}" if value else f"`{keyword}`"

    def opening(self, key: Key, value: str) -> str:
        return self.spelt(key, value) if value else key.keyword or key.name


class _AsFields(_Respelling):
    shows_lines = False

    def spelt(self, key: Key, value: str) -> str:
        if key.shape == TABLE and "=" in value:
            name, _, own = value.rpartition("=")
            return f"{own} for {name} in “{key.label}”"
        return f"{value} in “{key.label}”" if value else f"“{key.label}”"

    def opening(self, key: Key, value: str) -> str:
        return self.spelt(key, value) if value else key.label


AS_FIELDS = _AsFields()
"""As the labels of the workbench's fields. It names no line of the well file."""
