"""The unknowns of a whole well."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple, Self

import numpy as np

from chartgen.model.rocks import ROCKS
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
"""The next say how this well's rock differs from its setting's. `beliefs` explains them."""

SHALE, SAND, TIGHT = range(len(ROCKS))
KINDS = ("shale", "sand with water", "sand with oil", "sand with other water", "tight")
ROCK_OF_KIND = np.array([ROCKS.index(kind.split()[0]) for kind in KINDS])
OF_ROCK = np.eye(len(ROCKS))[ROCK_OF_KIND]
"""Takes the probabilities of the kinds to those of the rocks."""
IS_SAND = ROCK_OF_KIND == SAND
IS_SHALE = ROCK_OF_KIND == SHALE

_OUTER_BED = 10.0
"""The metres that the first and the last bed count as."""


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
    """The curves whose scale is believed, where there are only two and they disagree."""
    sees_ri: bool = True
    """Whether any tool responds to Ri. An induction log alone does not."""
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


class Shared(NamedTuple):
    """The parts of an array in the order of `Model.shared`."""

    of_well: Array
    shifts: Array
    """[curve], in metres."""
    gains: Array
    """[curve]: their logarithms."""
    mud_steps: Array
    """[change of mud]: ln of the mud below it over the mud above."""


@dataclass(frozen=True)
class Model:
    beds: Array
    """[bed, PER_BED]. The first bed's top is not used."""
    shared: Array
    """See `Shared`."""
    kinds: Array
    """[bed, kind]: the probability of each of the `KINDS`."""
    settings: Array
    """[bed]: which of the beliefs' settings the logs put it in. A zone may state another."""
    is_pinned: Array
    """[bed]: whether its top is where the user put it."""
    mud_changes: Array = field(default_factory=lambda: np.empty(0))
    """Their depths."""
    sought_steps: Array = field(default_factory=lambda: np.empty(0))
    """[change]: the step as it was first found, which is the mean of its prior."""

    @property
    def boundaries(self) -> Array:
        return self.beds[1:, TOP]

    @property
    def thickness(self) -> Array:
        return np.diff(self.boundaries, prepend=-np.inf, append=np.inf)

    @property
    def edges(self) -> Array:
        """[bed + 1]: the boundaries, with an end to the first and the last bed."""
        first, last = self.boundaries[[0, -1]] if len(self.boundaries) else (0.0, 0.0)
        return np.hstack([first - _OUTER_BED, self.boundaries, last + _OUTER_BED])

    @property
    def middles(self) -> Array:
        """[bed]: the depth halfway between its `edges`."""
        edges = self.edges
        return (edges[1:] + edges[:-1]) / 2

    def beds_between(self, top: float, bottom: float) -> slice:
        """The beds that reach into these depths."""
        first, last = int(self.bed_at(top)), int(np.searchsorted(self.boundaries, bottom))
        return slice(first, max(first, last) + 1)

    @property
    def contrast(self) -> Array:
        """ln(Ri/Rt)."""
        return self.beds[:, RI] - self.beds[:, RT]

    @property
    def p_sand(self) -> Array:
        return self.kinds @ IS_SAND

    @property
    def mud_factor(self) -> float:
        """The fitted Rm over the stated one, above any change of mud."""
        return float(np.exp(self.shared[MUD]))

    def mud_factors(self, depth: Array) -> Array:
        is_below = depth[:, None] > self.mud_changes
        return np.exp(self.shared[MUD] + is_below @ self.mud_steps)

    @property
    def below_mud_changes(self) -> Array:
        """[bed, change]: the share of each bed that lies below each."""
        edges = self.edges[:, None]
        return ((edges[1:] - self.mud_changes) / np.diff(edges, axis=0)).clip(0, 1)

    @property
    def mud_factors_of_beds(self) -> Array:
        return np.exp(self.shared[MUD] + self.below_mud_changes @ self.mud_steps)

    @property
    def hole_factor(self) -> float:
        return float(np.exp(self.shared[HOLE]))

    def parts_of(self, shared: Array) -> Shared:
        """Views of any array in the order of `shared`."""
        curves = (len(shared) - OF_THE_WELL - len(self.mud_changes)) // 2
        return Shared(*np.split(shared, OF_THE_WELL + curves * np.arange(3)))

    def like_shared(self, of_well: Array | float, shift: float, gain: float, step: float) -> Array:
        """An array in that order, with the same values for every curve and change of mud."""
        values = np.empty(len(self.shared))
        for part, value in zip(self.parts_of(values), (of_well, shift, gain, step), strict=True):
            part[:] = value
        return values

    @property
    def shifts(self) -> Array:
        return self.parts_of(self.shared).shifts

    @property
    def ln_gains(self) -> Array:
        return self.parts_of(self.shared).gains

    @property
    def mud_steps(self) -> Array:
        return self.parts_of(self.shared).mud_steps

    @property
    def vector(self) -> Array:
        return np.append(self.beds, self.shared)

    @property
    def columns(self) -> Columns:
        of_beds = np.arange(self.beds.size).reshape(self.beds.shape)
        return Columns(of_beds, self.beds.size + np.arange(len(self.shared)))

    def columns_of(self, beds: Array | slice) -> Array:
        """The columns of some beds' unknowns, followed by those of the shared ones."""
        columns = self.columns
        return np.append(columns.beds[beds], columns.shared)

    def bed_at(self, depth: Array | float) -> Array:
        return np.asarray(np.searchsorted(self.boundaries, depth, "right"))

    def beds_amid(self, boundaries: Array) -> Array:
        """The bed at the middle of each of the beds that other boundaries would make."""
        middles = np.hstack([-np.inf, (boundaries[1:] + boundaries[:-1]) / 2, np.inf])
        return self.bed_at(middles[: len(boundaries) + 1])

    @property
    def by_bed(self) -> dict[str, Array]:
        """The fields that have a row for each bed."""
        return {name: getattr(self, name) for name in ("beds", "kinds", "settings", "is_pinned")}

    def only(self, beds: Array | slice) -> Self:
        """A copy with just these beds."""
        return replace(self, **{name: values[beds].copy() for name, values in self.by_bed.items()})

    def at(self, vector: Array) -> Self:
        beds, shared = np.split(vector, [self.beds.size])
        return replace(self, beds=beds.reshape(-1, PER_BED), shared=shared)

    def with_mud_changes(self, depths: Array, step: float = 0.0) -> Self:
        steps = np.full(len(depths), step)
        return replace(
            self,
            shared=np.append(self.shared, steps),
            mud_changes=np.append(self.mud_changes, depths),
            sought_steps=np.append(self.sought_steps, steps),
        )
