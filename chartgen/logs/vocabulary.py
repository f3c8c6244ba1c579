"""The table of mnemonics and words in vocabulary.toml, and how a name is weighed against it."""

import re
import tomllib
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any, NamedTuple

_UNRANKED = 1000
_REMEMBERED = 16384
"""Answers of each kind. One log asks the same many times, and so do the logs of one field."""


class Evidence(NamedTuple):
    """What a mnemonic and a description say for and against one meaning."""

    rank: int
    """Of the mnemonic in the meaning's list. The first is the best."""
    is_shared: bool
    """The mnemonic is used for this, but for other things too."""
    is_described: bool
    against: str
    """The word that denies the meaning, if any."""

    @property
    def is_named(self) -> bool:
        return self.rank < _UNRANKED

    @property
    def holds(self) -> bool:
        return not self.against and (self.is_named or self.is_described)


class Meaning(NamedTuple):
    means: str
    unit: str
    names: list[str]
    shared: list[str]
    words: list[str]
    against: list[str]
    measures: list[str]
    """The quantities that such a curve may hold."""
    first: list[str]
    last: list[str]
    """Phrases that put a header's line before the others of its meaning, or after them."""

    def precedence(self, mnemonic: str, description: str) -> int:
        """−1, 0 or 1. The least comes first."""
        if any(_says(phrase, mnemonic, description) for phrase in self.last):
            return 1
        return -any(_says(phrase, mnemonic, description) for phrase in self.first)

    def weigh(self, mnemonic: str, description: str) -> Evidence:
        rank = _rank(mnemonic, *self.names, *self.shared)
        return Evidence(
            rank,
            is_shared=len(self.names) <= rank < _UNRANKED,
            is_described=bool(_first_said(mnemonic, description, *self.words)),
            against=_first_said(mnemonic, description, *self.against),
        )


def letters(text: str) -> str:
    return re.sub(r"[\W_]", "", text).upper()


def keys(mnemonic: str) -> list[str]:
    """A mnemonic as the table spells it, and then without the number of a repeat, as in SN_2."""
    return [letters(mnemonic), letters(re.sub(r"[_:]\d$|\[\d+\]$", "", mnemonic))]


@lru_cache(_REMEMBERED)
def _rank(mnemonic: str, *names: str) -> int:
    spellings = keys(mnemonic)
    matches = (
        rank
        for rank, name in enumerate(names)
        if any(re.fullmatch(name.replace("#", r"\d*"), key) for key in spellings)
    )
    return next(matches, _UNRANKED)


@lru_cache(_REMEMBERED)
def _first_said(mnemonic: str, description: str, *phrases: str) -> str:
    return next((phrase for phrase in phrases if _says(phrase, mnemonic, description)), "")


@lru_cache(_REMEMBERED)
def _spaced(text: str) -> str:
    words = re.findall(r"[^_\W]+", text.lower())
    return f" {' '.join(words)} "


def _says(phrase: str, mnemonic: str, description: str) -> bool:
    if phrase.startswith("="):
        return _spaced(description).strip() == phrase[1:]
    text = f"{_spaced(description)}|{_spaced(mnemonic)}"
    return all(f" {part.replace('.', ' ')}" in text for part in phrase.split("+"))


@cache
def _table() -> dict[str, Any]:
    return tomllib.loads(files(__package__).joinpath("vocabulary.toml").read_text("utf-8"))


@cache
def meanings(section: str) -> dict[str, Meaning]:
    """Those of `curves`, of the `header`, or of the `quantities` that curves measure."""

    def phrases(text: str) -> list[str]:
        return [phrase.strip() for phrase in text.split(",") if phrase]

    return {
        key: Meaning(
            means=entry["means"],
            unit=entry.get("unit", ""),
            names=entry.get("names", "").split(),
            shared=entry.get("shared", "").split(),
            words=phrases(entry.get("words", "")),
            against=phrases(entry.get("against", "")),
            measures=entry.get("measures", "").split(),
            first=phrases(entry.get("first", "")),
            last=phrases(entry.get("last", "")),
        )
        for key, entry in _table()[section].items()
    }


@cache
def usual_sondes() -> dict[str, str]:
    """The formula of each mnemonic."""
    return {
        name: formula for formula, names in _table()["sondes"].items() for name in names.split()
    }
