"""Naming an option as its user knows it.

Every message in the package names an option by its flag, as in "give --rm, like --rm 1.2@75F". A
voice puts that in the terms of a well file, of Python or of the page. See `errors.speaking`.
"""

import re
from collections.abc import Collection, Mapping

from chartgen.errors import Voice
from chartgen.support import units
from chartgen.wells.interpreting.keys import BED_KEYS, EVERY_KEY, FLAG, TABLE, Key

_MENTION = re.compile(
    r"(?<![\w/\\.-])--(?P<name>bed\.\w+|[a-z][a-z0-9]*(?:-[a-z]+)*)(?![\w/\\-]|\.\w)"
    r"(?: (?!--)(?P<word>[^\s()]*[^\s(),;.:]))?"
)
_IS_A_VALUE = re.compile(r"[\d=:/\\]|\w\.\w|^[^a-z]*[A-ZА-Я][^a-z]*$")
_KEYS = EVERY_KEY | {f"bed.{name}": key for name, key in BED_KEYS.items()}


class _Respelling(Voice):
    def spelt(self, key: Key, value: str) -> str | None:
        """An option, with a value if it has one. None leaves it to the next voice."""
        raise NotImplementedError

    def culprit(self, key: Key) -> str | None:
        """The option that a message opens with."""
        return self.spelt(key, "")

    def named(self, text: str) -> list[str]:
        names = (found["name"].replace("-", "_") for found in _MENTION.finditer(text))
        return list(dict.fromkeys(name for name in names if name in _KEYS))

    def __call__(self, text: str) -> str:
        def respelt(found: re.Match[str]) -> str:
            if not (key := _KEYS.get(found["name"].replace("-", "_"))):
                return found[0]
            word = found["word"] or ""
            value = word if _is_value(key, word) else ""
            is_culprit = found.start() == 0 and not value
            own = self.culprit(key) if is_culprit else self.spelt(key, value)
            if own is None:
                return found[0]
            return self.placed(key, found.start() == 0) + own + f" {word}" * (word != value)

        return _MENTION.sub(respelt, text)

    def placed(self, key: Key, is_first: bool) -> str:
        return ""


def _is_value(key: Key, word: str) -> bool:
    """Whether the word after a flag is its value, and not the rest of the sentence."""
    return key.shape != FLAG and bool(word in key.choices or _IS_A_VALUE.search(word))


def _literal(key: Key, value: str) -> str:
    is_number = units.is_number(value) and not key.is_text
    return value if is_number else '"{}"'.format(value.replace("\\", "/"))


class AsKeys(_Respelling):
    """As the keys of a well file: `rm = "1.2@75F"`.

    places: where each key stands, to open a message about it.
    only, besides: the options to spell so, if not all, and those not to.
    """

    def __init__(
        self,
        places: Mapping[str, str] | None = None,
        only: Collection[str] | None = None,
        besides: Collection[str] = (),
    ) -> None:
        self._places = places or {}
        self._names = set(_KEYS if only is None else only) - set(besides)

    def spelt(self, key: Key, value: str) -> str | None:
        if key.name not in self._names:
            return None
        if key.shape == TABLE and "=" in value:
            name, _, own = value.rpartition("=")
            name = name if re.fullmatch(r"[\w-]+", name, re.ASCII) else f'"{name}"'
            return f"{key.name} = {{{name} = {_literal(key, own)}}}"
        return f"{key.name} = {_literal(key, key.depths(value))}" if value else f"`{key.name}`"

    def culprit(self, key: Key) -> str | None:
        return key.name if key.name in self._names else None

    def placed(self, key: Key, is_first: bool) -> str:
        return f"{self._places[key.name]}: " if is_first and key.name in self._places else ""


class _AsKeywords(_Respelling):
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
        if key.shape == TABLE and "=" in value:
            name, _, own = value.rpartition("=")
            return f"{own} for {name} in “{key.label}”"
        return f"{value} in “{key.label}”" if value else f"“{key.label}”"

    def culprit(self, key: Key) -> str:
        return key.label


AS_KEYWORDS = _AsKeywords()
"""As Python's keywords: `rm="1.2@75F"`."""
AS_FIELDS = _AsFields()
"""As the labels of the workbench's fields. It names no line of the well file."""
