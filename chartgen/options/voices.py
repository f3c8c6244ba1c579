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
_PLACEHOLDERS = ("NAME", "DEPTH")
_KEYS = EVERY_KEY | {f"bed.{name}": key for name, key in BED_KEYS.items()}


class _Respelling(Voice, ABC):
    keys: Mapping[str, Key] = _KEYS
    """The options that it spells. It leaves the rest to the next voice."""

    @abstractmethod
    def spelt(self, key: Key, value: str) -> str:
        """An option, with a value if it has one."""

    @abstractmethod
    def culprit(self, key: Key) -> str:
        """An option in front of a colon and a complaint."""

    def example(self, key: Key, value: str) -> str:
        """A value of the option that was named last."""
        return self.spelt(key, value)

    def place(self, key: Key) -> str:
        """What goes before a message that opens with the option."""
        return ""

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
        before, after = mention.string[: mention.start()], mention.string[mention.end() :]
        earlier = self.named(before)[-1:]
        if not before and not word and after.startswith(":"):
            own = self.culprit(key)
        elif value and earlier == [key.name] and before.endswith(("like ", "or ")):
            own = self.example(key, value)
        else:
            own = self.spelt(key, "" if value in _PLACEHOLDERS else value)
        return ("" if before else self.place(key)) + own + f" {word}" * (word != value)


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

    def culprit(self, key: Key) -> str:
        return key.name

    def place(self, key: Key) -> str:
        return f"{self._places[key.name]}: " if key.name in self._places else ""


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

    def culprit(self, key: Key) -> str:
        return key.keyword or key.name


class _AsFields(_Respelling):
    shows_lines = False

    def spelt(self, key: Key, value: str) -> str:
        return f"{self.example(key, value)} in “{key.label}”" if value else f"“{key.label}”"

    def example(self, key: Key, value: str) -> str:
        name, _, own = value.rpartition("=")
        return f"{own} for {name}" if key.shape == TABLE and name and own else value

    def culprit(self, key: Key) -> str:
        return key.label


AS_FIELDS = _AsFields()
"""As the labels of the workbench's fields. It names no line of the well file."""
