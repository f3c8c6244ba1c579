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

OF_THE_WELL = 8
MUD, HOLE = range(2)
"""The first unknowns that all beds share are ln of a factor for the mud, and one for the hole."""
SHALE_ANISOTROPY, SAND_ANISOTROPY, USUAL_REACH, USUAL_CONTRAST, SP_OFFSET, SP_SLOPE = range(2, 8)
"""The next say what is usual in this well's rock. `beliefs` explains them."""


def reach_of(di_d0: Array | float) -> Array:
    return np.log(np.log(di_d0))


class Freedom(NamedTuple):
    """What the fit may change, besides the rock."""

    boundaries: bool = True
    mud: bool = True
    shifts: bool = True
    gains: bool = True
    mud_is_unknown: bool = False
    hole_is_unknown: bool = False
    simplest_rock: bool = False
    """Take rock to be uninvaded and isotropic until the logs show otherwise."""
    trusted_curves: tuple[int, ...] = ()
    """Those that are believed where only two disagree."""
    within: tuple[float, float] | None = None
    """If given, only the beds between these two boundaries change, and nothing that all share."""

    @property
    def has_unknown_borehole(self) -> bool:
        return self.mud_is_unknown or self.hole_is_unknown


class Columns(NamedTuple):
    """Where each unknown lies in a model's `vector`."""

    beds: Array
    """[bed, PER_BED]."""
    shared: Array


@dataclass(frozen=True)
class Model:
    beds: Array
    """[bed, PER_BED]. The first bed's top is not used."""
    shared: Array
    """Those `OF_THE_WELL`, then each curve's depth shift in metres, then ln of each one's gain."""
    kinds: Array
    """[bed, kind]: the probability of each kind of rock."""
    is_pinned: Array
    """[bed]: whether its top is where the user put it."""

    @property
    def boundaries(self) -> Array:
        return self.beds[1:, TOP]

    @property
    def thickness(self) -> Array:
        return np.diff(self.boundaries, prepend=-np.inf, append=np.inf)

    def beds_between(self, top: float, bottom: float) -> slice:
        """Those that reach into these depths."""
        first, last = int(self.bed_at(top)), int(np.searchsorted(self.boundaries, bottom))
        return slice(first, max(first, last) + 1)

    @property
    def contrast(self) -> Array:
        """ln(Ri/Rt)."""
        return self.beds[:, RI] - self.beds[:, RT]

    @property
    def mud_factor(self) -> float:
        return float(np.exp(self.shared[MUD]))

    @property
    def hole_factor(self) -> float:
        return float(np.exp(self.shared[HOLE]))

    @property
    def shifts(self) -> Array:
        return shifts_and_gains(self.shared)[0]

    @property
    def ln_gains(self) -> Array:
        return shifts_and_gains(self.shared)[1]

    @property
    def vector(self) -> Array:
        return np.append(self.beds, self.shared)

    @property
    def columns(self) -> Columns:
        of_beds = np.arange(self.beds.size).reshape(self.beds.shape)
        return Columns(of_beds, self.beds.size + np.arange(len(self.shared)))

    def columns_of(self, beds: Array | slice) -> Array:
        """Those of some beds, followed by the shared ones."""
        columns = self.columns
        return np.append(columns.beds[beds], columns.shared)

    def bed_at(self, depth: Array | float) -> Array:
        return np.asarray(np.searchsorted(self.boundaries, depth, "right"))

    def beds_amid(self, boundaries: Array) -> Array:
        """The bed at the middle of each of the beds that other boundaries would make."""
        middles = np.hstack([-np.inf, (boundaries[1:] + boundaries[:-1]) / 2, np.inf])
        return self.bed_at(middles[: len(boundaries) + 1])

    def only(self, beds: Array | slice) -> "Model":
        """A copy with just these beds."""
        kept = (values[beds].copy() for values in (self.beds, self.kinds, self.is_pinned))
        return Model(next(kept), self.shared, *kept)

    def at(self, vector: Array) -> Self:
        beds, shared = np.split(vector, [self.beds.size])
        return replace(self, beds=beds.reshape(-1, PER_BED), shared=shared)


def shifts_and_gains(shared: Array) -> list[Array]:
    """Views of an array in the order of `Model.shared`."""
    return np.split(shared[OF_THE_WELL:], 2)


def shared_unknowns(of_well: Array | float, shift: float, gain: float, curves: int) -> Array:
    """An array in the order of `Model.shared`, with the same values for every curve."""
    return np.hstack([np.full(OF_THE_WELL, of_well), np.full(curves, shift), np.full(curves, gain)])
