"""How far a result can be trusted, and how a log's header says so."""

import re
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from chartgen.logs.log import Item, Log
from chartgen.support.arrays import Array

SOUND, DOUBTFUL, UNUSABLE = WORDS = ("sound", "doubtful", "unusable")
_OURS = re.compile(r"VERDICT|(REASON|ASSUMED|STRETCH)_[A-Z]+")
_STRETCH = re.compile(rf"(-?\d+\.\d+) to (-?\d+\.\d+) ({'|'.join(WORDS)})")
_ROUNDING = 0.001
"""Of a stretch's ends in a header, in metres."""


@dataclass(frozen=True)
class Stretch:
    """Depths that share a verdict."""

    top: float
    """In metres."""
    bottom: float
    """In metres."""
    verdict: str
    """sound, doubtful or unusable."""
    reasons: list[str] = field(default_factory=list)
    """For the verdict, in words."""


class Verdict(NamedTuple):
    word: str = ""
    """Empty if there is none."""
    reasons: tuple[str, ...] = ()
    assumed: tuple[str, ...] = ()
    stretches: tuple[Stretch, ...] = ()
    """A header keeps them without their reasons."""

    @property
    def is_in_doubt(self) -> bool:
        return self.word in (DOUBTFUL, UNUSABLE)

    def doubts(self, depth: Array) -> Array:
        """Whether each depth is in doubt. A result with no stretches is judged as a whole."""
        in_doubt = np.full(len(depth), self.is_in_doubt)
        for stretch in self.stretches:
            if stretch.verdict == SOUND:
                top, bottom = stretch.top - _ROUNDING, stretch.bottom + _ROUNDING
                in_doubt[(top <= depth) & (depth <= bottom)] = False
        return in_doubt

    def lines(self) -> list[str]:
        if not self.word:
            return []
        return [f"Verdict: {self.word}", *self.reasons, *self.assumed]


def with_verdict(log: Log, verdict: Verdict) -> Log:
    """The log, with the verdict as its first parameters."""

    def items(name: str, sentences: tuple[str, ...]) -> list[Item]:
        texts = (text.replace(":", ";") for text in sentences)
        return [Item(f"{name}_{_letters(n)}", "", text) for n, text in enumerate(texts)]

    stretches = [
        Item(f"STRETCH_{_letters(n)}", "M", f"{one.top:.3f} to {one.bottom:.3f} {one.verdict}")
        for n, one in enumerate(verdict.stretches)
    ]
    stated = [
        Item("VERDICT", "", verdict.word, "On RT; one of " + ", ".join(WORDS)),
        *items("REASON", verdict.reasons),
        *items("ASSUMED", verdict.assumed),
        *stretches,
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

    def values(name: str) -> tuple[str, ...]:
        return tuple(item.value for item in log.parameters if item.name.startswith(f"{name}_"))

    matches = filter(None, map(_STRETCH.fullmatch, values("STRETCH")))
    stretches = tuple(Stretch(float(one[1]), float(one[2]), one[3]) for one in matches)
    return Verdict(stated.value, values("REASON"), values("ASSUMED"), stretches)
