"""How far a result can be trusted, and how a log's header says so."""

import re
from dataclasses import replace
from typing import NamedTuple

from chartgen.logs.log import Item, Log

SOUND, DOUBTFUL, UNUSABLE = WORDS = ("sound", "doubtful", "unusable")
_OURS = re.compile(r"VERDICT|(REASON|ASSUMED)_[A-Z]+")


class Verdict(NamedTuple):
    word: str = ""
    """Empty if there is none."""
    reasons: tuple[str, ...] = ()
    assumed: tuple[str, ...] = ()

    @property
    def is_in_doubt(self) -> bool:
        return self.word in (DOUBTFUL, UNUSABLE)

    def lines(self) -> list[str]:
        if not self.word:
            return []
        return [f"Verdict: {self.word}", *self.reasons, *self.assumed]


def with_verdict(log: Log, verdict: Verdict) -> Log:
    """The log, with the verdict as its first parameters."""

    def items(name: str, sentences: tuple[str, ...]) -> list[Item]:
        texts = (text.replace(":", ";") for text in sentences)
        return [Item(f"{name}_{_letters(n)}", "", text) for n, text in enumerate(texts)]

    stated = [
        Item("VERDICT", "", verdict.word, "On RT; one of " + ", ".join(WORDS)),
        *items("REASON", verdict.reasons),
        *items("ASSUMED", verdict.assumed),
    ]
    others = [item for item in log.parameters if not _OURS.fullmatch(item.name)]
    return replace(log, parameters=stated + others)


def _letters(number: int) -> str:
    """A digit would be taken for the number of a run."""
    rounds, letter = divmod(number, 26)
    return "Z" * rounds + chr(ord("A") + letter)


def verdict_of(log: Log | None) -> Verdict:
    if not log or not (stated := log.item("VERDICT")) or stated.value not in WORDS:
        return Verdict()

    def sentences(name: str) -> tuple[str, ...]:
        return tuple(item.value for item in log.parameters if item.name.startswith(f"{name}_"))

    return Verdict(stated.value, sentences("REASON"), sentences("ASSUMED"))
