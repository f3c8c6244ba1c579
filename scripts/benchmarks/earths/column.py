"""From a succession of rock units to a `Well`."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from chartgen import Beds

from ..geology import MISSTATED, STEP, Well
from .dice import Dice

_MARGIN = 10.0
"""Metres of rock above and below the log."""


class Stratum(NamedTuple):
    """Uniform rock, in metres, ohm·m, API units and millivolts."""

    thickness: float
    kind: int
    rt: float
    gamma: float
    anisotropy: float = 1.0
    ri: float = np.nan
    di: float = np.nan
    static_sp: float = 0.0


Unit = list[Stratum]
"""One body of rock, which may be graded or layered."""


class Column:
    """As many of `units` as a log of `length` metres from the depth `start` needs."""

    def __init__(
        self, units: Iterator[Unit], start: float, length: float, hole: float, rm: float
    ) -> None:
        self.hole = hole
        self.rm = rm
        self.depth = np.round(start + np.arange(0, length, STEP), 3)

        top = start - _MARGIN
        self.strata: list[Stratum] = []
        bottoms = [top]
        while bottoms[-1] < start + length + _MARGIN:
            unit = next(units)
            self.strata += unit
            bottoms.append(bottoms[-1] + sum(stratum.thickness for stratum in unit))
        self.boundaries = np.array(bottoms[1:-1])
        self.edges = top + np.append(0, np.cumsum(self.of_strata("thickness")))

        self.cells = np.arange(top, self.edges[-1], STEP)
        """Depths a `STEP` apart through all the rock, on which the SP and gamma ray are made."""

    def of_strata(self, name: str) -> np.ndarray:
        return np.array([getattr(stratum, name) for stratum in self.strata])

    def at(self, name: str, depth: np.ndarray) -> np.ndarray:
        return self.of_strata(name)[np.searchsorted(self.edges[1:-1], depth)]

    def of_cells(self, name: str) -> np.ndarray:
        return self.at(name, self.cells)

    def well(self, sp: np.ndarray, gamma: np.ndarray, dice: Dice) -> Well:
        """The well with these logs [cell], and with its mud misstated."""
        rock = {name: self.of_strata(name) for name in ("rt", "ri", "di", "anisotropy")}
        beds = Beds(top=self.edges[:-1], bottom=self.edges[1:], hole=self.hole, rm=self.rm, **rock)
        return Well(
            beds=beds,
            depth=self.depth,
            rt=self.at("rt", self.depth),
            kind=self.at("kind", self.depth),
            sp=np.interp(self.depth, self.cells, sp),
            gamma=np.interp(self.depth, self.cells, gamma),
            stated_rm=self.rm * MISSTATED ** dice.one_of(-1, 1),
            seed=dice.seed,
            hole=self.hole,
            boundaries=self.boundaries,
        )
