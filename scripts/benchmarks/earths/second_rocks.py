"""The rocks of the second family: facies that follow each other in a Markov chain.

Each bed draws its properties afresh from its facies' ranges, so beds of one facies differ more
than in the first family. A thickness has a triangular law. Permeable rock follows Archie's law,
with the clay as laminae in parallel. The gamma ray follows Larionov's curve for older rocks.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..geology import SAND, SHALE
from .column import Stratum, Unit
from .dice import Dice

Range = tuple[float, float]

_USUAL_THICKNESS = 0.35
"""The mode of a facies' thickness, as a share of the way through its range."""
_FILTRATE_OVER_MUD = 0.85
_OIL_SW = (0.2, 0.55)
_OIL_SXO = (0.7, 0.9)
_OIL_SP = (0.7, 1.0)
"""The share of its static SP that a bed with oil keeps."""
_SUBDIVISIONS = 5
"""Strata in a graded bed."""
_THINNEST_GRADED = 2.5
"""Metres."""
_GRADING = 0.2
"""The most by which the logarithm of an impermeable bed's Rt departs from its middle's."""
_CLAY_GRADING = 0.18
"""The most clay that a permeable bed gains toward its finer face."""


class Impermeable(NamedTuple):
    """A facies with no invasion. Ranges are in metres, ohm·m and API units."""

    kind: int
    thickness: Range
    rt: Range
    gamma: Range
    anisotropy: Range = (1.0, 1.0)


class Permeable(NamedTuple):
    """A facies that the filtrate invades. `oil` is the chance that a bed holds some."""

    thickness: Range
    formation_factor: Range
    rw: Range
    di_d0: Range
    clean_gamma: Range
    clay: Range = (0.0, 0.08)
    oil: float = 0.0


Facies = Impermeable | Permeable
Chain = Mapping[str, tuple[Facies, Mapping[str, float]]]
"""By name, each facies and the weights of those that may lie below it."""


def around(middle: float, factor: float) -> Range:
    return middle / factor, middle * factor


def _larionov_index(clay: float) -> float:
    """The gamma index, from clay = (4^index − 1) / 3."""
    return float(np.log(1 + 3 * clay) / np.log(4))


@dataclass(frozen=True)
class Deposition:
    """How the beds of one well are laid down, and what the mud does to them."""

    dice: Dice
    hole: float
    rm: float
    clay_rt: float
    clay_gamma: float
    is_graded: bool
    is_anisotropic: bool
    millivolts_a_decade: float
    sp_follows_contrast: bool
    """Whether the static SP is that of Ri/Rt, oil or not, as in a simple model. Else of Rmf/Rw."""

    def succession(self, chain: Chain) -> Iterator[Unit]:
        name = self.dice.one_of(*chain)
        while True:
            facies, below = chain[name]
            if isinstance(facies, Permeable):
                yield self._permeable(facies)
            else:
                yield self._impermeable(facies)
            name = self.dice.weighted(below)

    def _strata(self, thickness: Range) -> tuple[float, np.ndarray]:
        """The thickness of a bed's strata, and the fineness of each, from 0 to 1."""
        least, most = thickness
        usual = least + _USUAL_THICKNESS * (most - least)
        whole = float(self.dice.rng.triangular(least, usual, most))
        if not self.is_graded or whole < _THINNEST_GRADED:
            return whole, np.zeros(1)
        fining_downward = np.linspace(0, 1, _SUBDIVISIONS) ** 2
        direction = self.dice.one_of(-1, 1)
        return whole / _SUBDIVISIONS, self.dice.uniform(0.2, 1) * fining_downward[::direction]

    def _impermeable(self, facies: Impermeable) -> Unit:
        dice = self.dice
        height, fineness = self._strata(facies.thickness)
        rt = dice.between(*facies.rt) * np.exp(-2 * _GRADING * (fineness - fineness.mean()))
        gamma = dice.uniform(*facies.gamma)
        anisotropy = dice.uniform(*facies.anisotropy) if self.is_anisotropic else 1.0
        return [Stratum(height, facies.kind, float(each), gamma, anisotropy) for each in rt]

    def _permeable(self, facies: Permeable) -> Unit:
        dice = self.dice
        height, fineness = self._strata(facies.thickness)
        factor = dice.between(*facies.formation_factor)
        rw = dice.between(*facies.rw)
        rmf = _FILTRATE_OVER_MUD * self.rm
        has_oil = dice.chance(facies.oil)
        sw = dice.uniform(*_OIL_SW) if has_oil else 1.0
        sxo = dice.uniform(*_OIL_SXO) if has_oil else 1.0
        sp_share = dice.uniform(*_OIL_SP) if has_oil else 1.0
        di = self.hole * dice.uniform(*facies.di_d0)
        clean_gamma = dice.uniform(*facies.clean_gamma)
        least_clay = dice.uniform(*facies.clay)

        def with_laminae(clean: float, clay: float) -> float:
            """Only part of the clay lies in laminae, and the rest does not conduct."""
            laminae = clay**2
            return 1 / ((1 - laminae) / clean + laminae / self.clay_rt)

        def stratum(clay: float) -> Stratum:
            rt = with_laminae(factor * rw / sw**2, clay)
            ri = with_laminae(factor * rmf / sxo**2, clay)
            if self.sp_follows_contrast:
                decades = np.log10(ri / rt)
            else:
                decades = np.log10(rmf / rw) * sp_share * (1 - clay)
            return Stratum(
                thickness=height,
                kind=SAND,
                rt=rt,
                gamma=clean_gamma + _larionov_index(clay) * (self.clay_gamma - clean_gamma),
                anisotropy=1 + clay / 2 if self.is_anisotropic else 1.0,
                ri=ri,
                di=di,
                static_sp=-self.millivolts_a_decade * decades,
            )

        return [stratum(least_clay + _CLAY_GRADING * fine) for fine in fineness]


def shale(thickness: Range, rt: Range, gamma: float, most_anisotropy: float = 1.6) -> Impermeable:
    return Impermeable(SHALE, thickness, rt, around(gamma, 1.08), (1.1, most_anisotropy))
