"""A sonde and its formula."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate, pairwise

from chartgen.errors import ChartgenError
from chartgen.model.tool import Tool
from chartgen.support import units

LATIN = str.maketrans("АВМНавмн", "ABMNabmn")
"""The Cyrillic letters that are typed for electrodes."""

_CURRENT = {"A": 1.0, "B": -1.0}
_POTENTIAL = {"M": 1.0, "N": -1.0}
_NUMBER = r"(?:\d+(?:[.,]\d*)?|[.,]\d+)"
# A lone m is metres only where a capital electrode follows it; otherwise it is the electrode M.
_GAP = rf"{_NUMBER}(?:(?i:ft(?:{_NUMBER}in)?|in|cm|mm)|m(?=[ABMN]))?"
_ELECTRODE = "[ABMNabmn]"
FORMULA = rf"({_ELECTRODE})" + rf"({_GAP})({_ELECTRODE})" + rf"(?:({_GAP})({_ELECTRODE}))?" * 2
SHORTEST_GAP, LONGEST_GAP = 0.001, 1000.0
_SHARPEST_LATERAL = 0.45
"""No lateral shows a bed much thinner than this, in metres, however close its pair."""
_BALANCED = 1e-7
"""A signal that is this share of its largest term is no signal."""


@dataclass(frozen=True)
class Sonde(Tool):
    """An electrode array, named by its formula from top to bottom, such as `A2.0M0.5N`.

    A and B carry the current, M and N measure the potential, and an electrode that is not named
    is at infinity. Two spellings of one array, like `A16inM` and `a0,4064m`, are equal.

    >>> lateral = Sonde("A2.0M0.5N")
    >>> lateral.kind, lateral.spacing
    ('lateral', 2.25)
    """

    formula: str = field(compare=False)
    """Distances are in metres unless they have a unit. It is kept in a tidy spelling."""
    electrodes: tuple[tuple[str, float], ...] = field(init=False, repr=False)
    """Each electrode's letter and its depth below the record point, in metres."""

    def __post_init__(self) -> None:
        formula, electrodes = _parse(str(self.formula))
        object.__setattr__(self, "formula", formula)
        object.__setattr__(self, "electrodes", electrodes)
        terms = [sign / abs(m - a) for a, m, sign in self._pairs]
        if abs(sum(terms)) < _BALANCED * max(map(abs, terms)):
            raise ChartgenError(
                f"sonde '{formula}' is balanced: it reads no voltage in a uniform medium, "
                "so it has no apparent resistivity"
            )

    @property
    def kind(self) -> str:
        """`lateral` if the closest electrodes are MN or AB, otherwise `normal`."""
        (first, _), (second, _) = _closest_pair(self.electrodes)
        return "lateral" if (first in _CURRENT) == (second in _CURRENT) else "normal"

    @property
    def spacing(self) -> float:
        """AM of a normal or AO of a lateral, in metres."""
        pair = _closest_pair(self.electrodes)
        if self.kind == "normal":
            return pair[1][1] - pair[0][1]
        return min(abs(z) for letter, z in self.electrodes if (letter, z) not in pair)

    @property
    def _investigation(self) -> float:
        """A normal reads about as deep as a lateral of twice its spacing."""
        return self.spacing * (2 if self.kind == "normal" else 1)

    @property
    def _resolution(self) -> float:
        """A normal's spacing. A lateral steps across its close pair, however long it is."""
        pair = 2 * min(abs(offset) for _, offset in self.electrodes)
        return min(self.spacing, max(pair, _SHARPEST_LATERAL))

    @property
    def _extent(self) -> tuple[float, float]:
        return self.electrodes[0][1], self.electrodes[-1][1]

    @property
    def _thick_bed_key(self) -> tuple[tuple[float, float], ...]:
        terms = sorted((round(abs(m - a), 7), sign) for a, m, sign in self._pairs)
        _, first_sign = terms[0]
        return tuple((distance, sign * first_sign) for distance, sign in terms)

    @cached_property
    def _pairs(self) -> tuple[tuple[float, float, float], ...]:
        """The depths of each current electrode and each potential electrode, and their sign."""
        return tuple(
            (a, m, _CURRENT[source] * _POTENTIAL[receiver])
            for source, a in self.electrodes
            for receiver, m in self.electrodes
            if source in _CURRENT and receiver in _POTENTIAL
        )


def pairs(sonde: Sonde) -> tuple[tuple[float, float, float], ...]:
    """The sonde's signal as a signed sum: (current depth, potential depth, sign) for each term."""
    return sonde._pairs


def distances(sondes: Iterable[Sonde]) -> list[float]:
    """From each current electrode to each potential electrode of the same sonde, in metres."""
    return [abs(m - a) for sonde in sondes for a, m, _ in pairs(sonde)]


def _closest_pair(
    electrodes: tuple[tuple[str, float], ...],
) -> tuple[tuple[str, float], tuple[str, float]]:
    """Of equally close pairs, MN or AB comes before a mixed pair, and then the upper one."""
    return min(
        pairwise(electrodes),
        key=lambda p: (round(p[1][1] - p[0][1], 8), (p[0][0] in _CURRENT) != (p[1][0] in _CURRENT)),
    )


def _parse(text: str) -> tuple[str, tuple[tuple[str, float], ...]]:
    def refuse(reason: str) -> ChartgenError:
        return ChartgenError(f"'{text}' is not a sonde formula: {reason}")

    compact = re.sub(r"(?<![\d.,])\s+|\s+(?![\d.,])", "", text).translate(LATIN)
    if not (match := re.fullmatch(FORMULA, compact)):
        raise refuse(
            "give two to four of the electrodes A, B, M and N from top to bottom with the "
            "distances between them, like A16inM or A2.0M0.5N; or name a tool: 6FF40, LL3 or BK3"
        )
    tokens = [token for token in match.groups() if token]
    letters = [letter.upper() for letter in tokens[::2]]
    spelt_gaps = [gap.lower().replace(",", ".") for gap in tokens[1::2]]
    gaps = [units.signed_length(gap) for gap in spelt_gaps]
    if len(set(letters)) < len(letters):
        raise refuse("an electrode is named twice")
    if not (_CURRENT.keys() & letters and _POTENTIAL.keys() & letters):
        raise refuse("it needs a current electrode (A or B) and a potential electrode (M or N)")
    if not all(SHORTEST_GAP <= gap <= LONGEST_GAP for gap in gaps):
        raise refuse(f"each distance must be from {SHORTEST_GAP:g} to {LONGEST_GAP:g} m")

    from_top = tuple(zip(letters, accumulate(gaps, initial=0.0), strict=True))
    (_, upper), (_, lower) = _closest_pair(from_top)
    formula = "".join(a + b for a, b in zip(letters, [*spelt_gaps, ""], strict=True))
    return formula, tuple((letter, round(z - (upper + lower) / 2, 10)) for letter, z in from_top)
