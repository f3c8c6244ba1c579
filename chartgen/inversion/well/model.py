"""The unknowns of a whole well, and what is expected of them before any log is seen."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

import numpy as np
from scipy import sparse

from chartgen.support.arrays import Array

RT, RI, REACH, TOP = range(4)
"""The unknowns of a bed: ln Rt, ln Ri, ln ln(di/d0) and the depth of its top.

A thin invaded zone acts through Ri·ln(di/d0), which in these terms is a straight valley.
"""
USUAL_REACH = np.log(np.log(3.5))
REACH_LIMITS = np.log(np.log([1.15, 30.0]))
_FIXED = 1e10


@dataclass(frozen=True)
class Model:
    beds: Array
    """[bed, 4]. The first bed's top is not used."""
    shared: Array
    """ln of the mud factor, and then each curve's depth shift in metres."""
    invaded: Array
    """[bed]. Where this is false, Ri is held equal to Rt."""

    @property
    def boundaries(self) -> Array:
        return self.beds[1:, TOP]

    @property
    def vector(self) -> Array:
        return np.r_[self.beds.ravel(), self.shared]

    def at(self, vector: Array) -> Self:
        beds, shared = np.split(vector, [self.beds.size])
        return replace(self, beds=beds.reshape(-1, 4), shared=shared)


class Freedom(NamedTuple):
    """What the fit may change, besides each bed's Rt."""

    boundaries: bool
    mud: bool
    shifts: bool
    ri: bool
    di: bool


class Quadratic(NamedTuple):
    """A misfit near a model, as a function of the step s: sᵀ·curvature·s − 2·pull·s."""

    curvature: Any
    pull: Array

    def plus(self, other: "Quadratic") -> "Quadratic":
        return Quadratic(self.curvature + other.curvature, self.pull + other.pull)


def prior(model: Model, free: Freedom, blocky: bool = True) -> Quadratic:
    """The prior, in units of χ².

    If `blocky`, it favours no invasion and no step between beds, by Laplace distributions.
    Otherwise it is broad and Gaussian, so that intervals do not rest on those preferences.
    """
    x, count = model.vector, len(model.beds)
    index = np.arange(4 * count).reshape(count, 4)
    unit = sparse.eye_array(len(x), format="csr")
    terms = []

    def expect(rows: Any, value: Any, spread: Any, laplace: bool, held: Any = False) -> None:
        gap = value - rows @ x
        sharp = 1 / (spread * np.hypot(gap, 0.03 * spread))
        weight = sharp if laplace and blocky else np.full(len(gap), spread**-2.0)
        if laplace and not blocky:
            weight /= 4
        terms.append((rows, gap, np.where(held, _FIXED, weight)))

    def stay(columns: Array, spread: float, moves: bool) -> None:
        expect(unit[columns], x[columns], spread, False, not moves)

    contrast = unit[index[:, RI]] - unit[index[:, RT]]
    expect(contrast, 0, 0.7, True, ~model.invaded)
    if blocky:  # a real log's errors must not buy an absurd Rt behind the invasion
        expect(contrast, 0, 1.0, False)
    stay(index[:, RT], 10, True)
    stay(index[:, TOP], 0.5, free.boundaries)
    if not free.ri:
        stay(index[model.invaded, RI], 1, False)
    reach = USUAL_REACH if free.di else model.beds[:, REACH]
    # Invasion deeper than the sondes read can hide any Rt, so it must be well attested.
    spread = np.where(blocky & (model.beds[:, REACH] > reach), 0.28, 0.45)
    expect(unit[index[:, REACH]], reach, spread, False, not free.di)
    for column, step in ((RT, 1.0), (RI, 0.7), (REACH, 0.5)):
        expect(unit[index[1:, column]] - unit[index[:-1, column]], 0, step, True)
    expect(unit[[4 * count]], 0, 1.0, False, not free.mud)
    expect(unit[4 * count + 1 :], 0, 0.1, True, not free.shifts)

    matrix = sparse.vstack([rows for rows, _, _ in terms], format="csr")
    gap, weight = (np.concatenate([term[n] for term in terms]) for n in (1, 2))
    return Quadratic(matrix.T @ sparse.diags_array(weight) @ matrix, matrix.T @ (weight * gap))
