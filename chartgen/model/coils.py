"""An induction tool: an array of coaxial coils."""

import re
from dataclasses import dataclass, field
from itertools import product

from chartgen.errors import ChartgenError
from chartgen.model.sonde import LONGEST_GAP, SHORTEST_GAP
from chartgen.model.tool import Tool
from chartgen.support import units

NAMED = {"6FF40": "COILS_T20inx60_T10inx-15_T-50inx-4_R-20inx60_R-10inx-15_R50inx-4"}
"""Nominal dimensions."""
_COIL = re.compile(r"([TR])([^x]+)x([^x]+)", re.I)
_MOST_COILS = 16
_MOST_TURNS = 1e6
_BALANCED = 1e-3
"""An array whose signal is this share of its strongest pair's has none."""
_NOISE = 0.002
"""S/m: the error of a reading, besides its relative error."""
_INVESTIGATION = 4.0

Coil = tuple[float, float]
"""Its depth below the record point in metres, and its turns."""


@dataclass(frozen=True)
class Coils(Tool):
    """`6FF40`, or `COILS_T20inx1_R-20inx1`: each coil's letter, place and turns."""

    formula: str = field(compare=False)
    transmitters: tuple[Coil, ...]
    receivers: tuple[Coil, ...]

    @property
    def kind(self) -> str:
        return "induction"

    @property
    def spacing(self) -> float:
        """That of the main pair."""
        _, spacing, _ = max(self.pairs, key=lambda pair: abs(pair[2] * pair[1]))
        return spacing

    @property
    def pairs(self) -> list[tuple[float, float, float]]:
        """The middle, the spacing L and the weight nT·nR/L of each pair. The weights sum to 1."""
        found = _pairs(self.transmitters, self.receivers)
        total = sum(weight for *_, weight in found)
        return [(middle, spacing, weight / total) for middle, spacing, weight in found]

    @property
    def _investigation(self) -> float:
        return _INVESTIGATION * self.spacing

    @property
    def _extent(self) -> tuple[float, float]:
        depths = [depth for depth, _ in self.transmitters + self.receivers]
        return min(depths), max(depths)

    @property
    def _conductivity_error(self) -> float:
        return _NOISE

    @property
    def _thick_bed_key(self) -> tuple[tuple[Coil, ...], ...]:
        return self.transmitters, self.receivers


def _pairs(sources: tuple[Coil, ...], sinks: tuple[Coil, ...]) -> list[tuple[float, float, float]]:
    return [
        ((t + r) / 2, abs(t - r), t_turns * r_turns / abs(t - r))
        for (t, t_turns), (r, r_turns) in product(sources, sinks)
    ]


def parse(text: str) -> Coils | None:
    name = text.strip()
    if name.upper() in NAMED:
        return _described(name.upper(), NAMED[name.upper()])
    if name.upper().startswith("COILS"):
        compact = re.sub(r"\s", "", name).replace(",", ".")
        tidy = "_".join(part.capitalize() for part in compact.split("_")[1:])
        return _described(f"COILS_{tidy}", compact)
    return None


def _described(formula: str, text: str) -> Coils:
    def refuse(reason: object) -> ChartgenError:
        return ChartgenError(f"'{text}' is not a coil array: {reason}")

    coils: dict[str, list[Coil]] = {"T": [], "R": []}
    for part in text.split("_")[1:]:
        if not (match := _COIL.fullmatch(part)) or "/" in part:
            raise refuse(
                "give T or R, the place and the turns of each, like COILS_T20inx1_R-20inx1"
            )
        try:
            coils[match[1].upper()].append((units.signed_length(match[2]), units.number(match[3])))
        except ChartgenError as error:
            raise refuse(error) from None
    transmitters, receivers = (tuple(sorted(coils[letter])) for letter in "TR")
    if not transmitters or not receivers or len(transmitters + receivers) > _MOST_COILS:
        raise refuse(f"it needs a transmitter and a receiver, and at most {_MOST_COILS} coils")
    if any(
        abs(z) > LONGEST_GAP or not 0 < abs(n) < _MOST_TURNS for z, n in coils["T"] + coils["R"]
    ):
        raise refuse(f"a coil needs some turns, and a place within {LONGEST_GAP:g} m")
    if any(abs(t - r) < SHORTEST_GAP for (t, _), (r, _) in product(transmitters, receivers)):
        raise refuse("a transmitter and a receiver are at one place")
    weights = [weight for *_, weight in _pairs(transmitters, receivers)]
    if abs(sum(weights)) <= _BALANCED * max(map(abs, weights)):
        raise refuse("its pairs cancel, so it reads nothing in a uniform medium")
    return Coils(formula, transmitters, receivers)
