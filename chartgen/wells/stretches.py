"""From findings along a well to a few stretches, each with its verdict.

All arrays run from the top down.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from chartgen.logs.verdict import DOUBTFUL, SOUND, UNUSABLE, WORDS, Stretch
from chartgen.support.arrays import Array
from chartgen.support.intervals import spelt_stretches
from chartgen.support.units import Lengths

# In metres.
_MARGIN = 0.5
"""A doubt reaches this far beyond the readings that raise it."""
_SHORTEST = 5.0
"""A shorter stretch takes the verdict of a worse one beside it. A shorter gap is passed over."""
_LONGEST_RESPITE = 10.0
_RESPITE_SHARE = 0.01
"""Between two doubts, a sound stretch needs this share of a long log, or that length."""

_NEARLY_ALL = 0.8
"""A reason that holds at this share of a stretch's depths names none of them."""
_MOSTLY = 0.5
_NO_RT = -1
"""Beside the places of the verdicts in `WORDS`."""

Wording = Callable[[Array, str], str]
"""A sentence about some depths, given them and a phrase like " from 10 to 20 m", or no phrase."""


class Finding(NamedTuple):
    """Something that bears on the verdict."""

    verdict: str
    wording: Wording
    where: Array | None = None
    """None for the whole well."""
    advice: str = ""
    """It is given at the first stretch that needs it, and not again."""

    @property
    def level(self) -> int:
        return WORDS.index(self.verdict)


def of_the_well(verdict: str, sentence: str) -> Finding:
    return Finding(verdict, lambda *_: sentence)


def placed(before: str, after: str = ".") -> Wording:
    """A sentence with the depths between its two parts."""
    return lambda _, place: f"{before}{place}{after}"


def runs(values: Array) -> Iterator[tuple[int, int]]:
    """The first row and the end of each run of equal values."""
    changes = (np.flatnonzero(values[1:] != values[:-1]) + 1).tolist()
    return zip([0, *changes], [*changes, len(values)], strict=True)


class Column:
    """The depths of a result, and which of them have an Rt."""

    def __init__(self, depth: Array, has_rt: Array, lengths: Lengths) -> None:
        self.depth = depth
        self.has_rt = has_rt
        self.lengths = lengths
        self._edges = np.hstack([depth[0], (depth[1:] + depth[:-1]) / 2, depth[-1]])

    def between(self, top: float, bottom: float) -> Array:
        """The depths whose share of the well reaches into this interval."""
        return (self._edges[1:] > top) & (self._edges[:-1] < bottom) | (self.depth == top)

    def lasting(self, where: Array, length: float) -> Array:
        """`where`, less its runs that are shorter than `length`."""
        kept = where.copy()
        for first, end in runs(where):
            kept[first:end] &= self._length(first, end) >= length
        return kept

    @property
    def is_inside(self) -> Array:
        """From the first depth with an Rt to the last."""
        is_below_one = np.logical_or.accumulate(self.has_rt)
        is_above_one = np.logical_or.accumulate(self.has_rt[::-1])[::-1]
        return is_below_one & is_above_one

    @property
    def is_covered(self) -> Array:
        """The depths that have an Rt, or lie in a gap so short that a stretch passes over it."""
        return self.is_inside & ~self.lasting(~self.has_rt, _SHORTEST)

    def reason(self, finding: Finding) -> str:
        """As it is given for the whole well."""
        where = self.has_rt if finding.where is None else finding.where
        sentence = finding.wording(where, "" if finding.where is None else self.place(where))
        return f"{sentence} {finding.advice}".strip()

    def is_placed(self, finding: Finding) -> bool:
        """Whether it is of some depths only, and their stretches tell all of it."""
        if finding.where is None:
            return False
        return finding.verdict != SOUND or bool(self.has_rt[finding.where].all())

    def stretches(
        self, findings: Sequence[Finding], why_sound: Callable[[Array], str]
    ) -> list[Stretch]:
        """Depths with no Rt and no finding are in none. The worst findings should come first."""
        reaches = [self._reach(finding) for finding in findings]
        levels = np.where(self.has_rt, 0, _NO_RT)
        for finding, reach in zip(findings, reaches, strict=True):
            levels[reach] = np.maximum(levels[reach], finding.level)
        levels = self._without_slivers(levels)

        found = []
        advised: set[str] = set()
        for first, end in runs(levels):
            if levels[first] == _NO_RT:
                continue
            rows = np.zeros(len(levels), bool)
            rows[first:end] = True
            reasons = [why_sound(rows)] if levels[first] == 0 else []
            reaching = [
                one for one, reach in zip(findings, reaches, strict=True) if reach[rows].any()
            ]
            inside = [one for one in reaching if one.where is None or one.where[rows].any()]
            is_explained = any(one.level == levels[first] for one in inside) or bool(reasons)
            for one in inside if is_explained else reaching:
                advice = "" if one.advice in advised else one.advice
                advised.add(advice)
                reasons.append(f"{self._sentence(one, rows)} {advice}".strip())
            top, bottom = self._edges[[first, end]].round(6).tolist()
            found.append(Stretch(top, bottom, WORDS[levels[first]], list(dict.fromkeys(reasons))))
        return found

    def _length(self, first: int, end: int) -> float:
        return float(self._edges[end] - self._edges[first])

    def _reach(self, finding: Finding) -> Array:
        if finding.where is None:
            return self.has_rt if self.has_rt.any() else ~self.has_rt
        if finding.verdict == SOUND:
            return finding.where & self.has_rt
        raised = self.depth[finding.where]
        above = np.searchsorted(raised, self.depth - _MARGIN, "left")
        below = np.searchsorted(raised, self.depth + _MARGIN, "right")
        return finding.where | (below > above) & self.has_rt

    def _without_slivers(self, levels: Array) -> Array:
        """Each short run joins the least bad of its worse neighbours, so none is bettered."""
        levels = levels.copy()
        respite = np.clip(_RESPITE_SHARE * np.ptp(self.depth), _SHORTEST, _LONGEST_RESPITE)
        for level in range(_NO_RT, len(WORDS) - 1):
            for first, end in list(runs(levels)):
                beside = [levels[row] for row in (first - 1, end) if 0 <= row < len(levels)]
                worse = [one for one in beside if one > level]
                shortest = respite if level == 0 and len(worse) == 2 else _SHORTEST
                if levels[first] == level and worse and self._length(first, end) < shortest:
                    levels[first:end] = min(worse)
        return levels

    def place(self, where: Array) -> str:
        return f" {spelt_stretches(self.depth, where, self.lengths)}"

    def _sentence(self, finding: Finding, rows: Array) -> str:
        """As it is given for the stretch of these `rows`."""
        if finding.where is None:
            return finding.wording(rows, "")
        here = finding.where & rows
        if here.sum() >= _NEARLY_ALL * rows.sum() and finding.verdict != SOUND:
            return finding.wording(here, "")
        here = here if here.any() else finding.where  # only its margin reaches in
        return finding.wording(here, self.place(here))


def shares(stretches: Sequence[Stretch]) -> dict[str, float]:
    """Of their length, for each verdict that occurs."""
    lengths = np.array([one.bottom - one.top for one in stretches])
    lengths = lengths if lengths.any() else np.ones(len(lengths))
    words = np.array([one.verdict for one in stretches])
    return {word: lengths[words == word].sum() / lengths.sum() for word in WORDS if word in words}


def summed_up(stretches: Sequence[Stretch]) -> str:
    """A well is sound only if all of it is, and unusable only if most of it is."""
    found = shares(stretches)
    if found.keys() == {SOUND}:
        return SOUND
    return UNUSABLE if found.get(UNUSABLE, 0) > _MOSTLY else DOUBTFUL
