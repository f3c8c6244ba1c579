"""The unknowns of a whole well."""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from chartgen.support.arrays import Array

PER_BED = 5
RT, RI, REACH, ANISOTROPY, TOP = range(PER_BED)
"""The unknowns of a bed: ln Rt, ln Ri, ln ln(di/d0), ln λ and the depth of its top.

A thin invaded zone acts through Ri·ln(di/d0), which in these terms is a straight valley.
"""
ROCK = slice(RT, TOP)
"""Those that describe its rock."""
MUD, _FIRST_CURVE = range(2)
"""The first unknown that all beds share is ln of the mud factor."""


def reach_of(di_d0: Array | float) -> Array:
    return np.log(np.log(di_d0))


class Freedom(NamedTuple):
    """What the fit may change, besides each bed's Rt."""

    boundaries: bool
    mud: bool
    shifts: bool
    gains: bool
    ri: bool
    di: bool
    anisotropy: bool


class Columns(NamedTuple):
    """Where each unknown lies in a model's `vector`."""

    beds: Array
    """[bed, PER_BED]."""
    mud: Array
    shifts: Array
    gains: Array


@dataclass(frozen=True)
class Model:
    beds: Array
    """[bed, PER_BED]. The first bed's top is not used."""
    shared: Array
    """MUD, then each curve's depth shift in metres, then ln of each curve's gain."""
    invaded: Array
    """[bed]. Where this is false, Ri is held equal to Rt."""

    @property
    def boundaries(self) -> Array:
        return self.beds[1:, TOP]

    @property
    def thickness(self) -> Array:
        return np.diff(self.boundaries, prepend=-np.inf, append=np.inf)

    @property
    def contrast(self) -> Array:
        """ln(Ri/Rt)."""
        return self.beds[:, RI] - self.beds[:, RT]

    @property
    def mud_factor(self) -> float:
        return float(np.exp(self.shared[MUD]))

    @property
    def shifts(self) -> Array:
        return np.split(self.shared[_FIRST_CURVE:], 2)[0]

    @property
    def ln_gains(self) -> Array:
        return np.split(self.shared[_FIRST_CURVE:], 2)[1]

    @property
    def vector(self) -> Array:
        return np.append(self.beds, self.shared)

    @property
    def columns(self) -> Columns:
        of_beds = np.arange(self.beds.size).reshape(self.beds.shape)
        shared = self.beds.size + np.arange(len(self.shared))
        shifts, gains = np.split(shared[_FIRST_CURVE:], 2)
        return Columns(of_beds, shared[[MUD]], shifts, gains)

    def columns_of(self, beds: Array | slice) -> Array:
        """Those of some beds, followed by the shared ones."""
        return np.append(self.columns.beds[beds], self.beds.size + np.arange(len(self.shared)))

    def between(self, top: float, bottom: float) -> "Model":
        """The beds that reach into these depths."""
        first, last = np.searchsorted(self.boundaries, [top, bottom])
        return Model(self.beds[first : last + 1], self.shared, self.invaded[first : last + 1])

    def at(self, vector: Array) -> Self:
        beds, shared = np.split(vector, [self.beds.size])
        return replace(self, beds=beds.reshape(-1, PER_BED), shared=shared)


def shared_unknowns(mud: float, shift: float, gain: float, curves: int) -> Array:
    """An array in the order of `Model.shared`, with the same values for every curve."""
    return np.hstack([mud, np.full(curves, shift), np.full(curves, gain)])
