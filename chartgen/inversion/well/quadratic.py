"""A quadratic misfit, and its steps and covariances at a cost linear in the number of beds.

A reading ties only the beds near it, so the curvature is a band, with a border for the unknowns
that all beds share.
"""

from typing import Any, NamedTuple

import numpy as np
import scipy

from chartgen.inversion.well.model import PER_BED
from chartgen.support.arrays import Array
from chartgen.support.threads import blocks, thread_map

_WINDOW = 40
_OVERLAP = 14
"""Covariances come from windows of this many beds. Those farther off have next to no say."""


class Quadratic(NamedTuple):
    """A misfit near a model, as a function of the step s: sᵀ·curvature·s − 2·pull·s."""

    curvature: Any
    """A sparse matrix."""
    pull: Array

    def plus(self, other: "Quadratic") -> "Quadratic":
        return Quadratic(self.curvature + other.curvature, self.pull + other.pull)

    def times(self, factor: float) -> "Quadratic":
        return Quadratic(self.curvature * factor, self.pull * factor)


class Bordered(NamedTuple):
    """A symmetric matrix, in the form that is quick to factor."""

    band: Array
    """[offset, column]: the beds' part, on and below the diagonal."""
    border: Array
    """[row, shared unknown]: the last columns, whole."""

    @classmethod
    def of(cls, matrix: Any, beds: int) -> "Bordered":
        size = PER_BED * beds
        entries = matrix.tocoo()
        row, column, value = entries.row, entries.col, entries.data
        border = np.zeros((matrix.shape[0], matrix.shape[0] - size))
        shared = column >= size
        border[row[shared], column[shared] - size] = value[shared]
        lower = (column <= row) & (row < size)
        offset = (row - column)[lower]
        band = np.zeros((offset.max(initial=0) + 1, size), order="F")
        band[offset, column[lower]] = value[lower]
        return cls(band, border)

    def plus(self, other: "Bordered") -> "Bordered":
        narrow, wide = sorted((self.band, other.band), key=len)
        band = wide.copy(order="F")
        band[: len(narrow)] += narrow
        return Bordered(band, self.border + other.border)

    def solve(self, pull: Array) -> Array:
        """Eliminate the beds, solve for the shared unknowns, and substitute back."""
        size = self.band.shape[1]
        cross, corner = np.split(self.border, [size])
        root = scipy.linalg.cholesky_banded(self.band, lower=True, check_finite=False)
        right = np.column_stack([cross, pull[:size]])
        solved = scipy.linalg.cho_solve_banded((root, True), right, check_finite=False)
        following, alone = np.split(solved, [cross.shape[1]], axis=1)
        remaining = pull[size:].reshape(len(corner), -1) - cross.T @ alone
        shared = np.linalg.solve(corner - cross.T @ following, remaining)
        return np.vstack([alone - following @ shared, shared]).reshape(pull.shape)


def pair_covariances(curvature: Any, beds: int) -> Array:
    """[bed, 2 × PER_BED, 2 × PER_BED]: of each bed and the next, with the shared unknowns held."""
    matrix = curvature.tocsr()

    def window(own: slice) -> Array:
        first = max(own.start - _OVERLAP, 0)
        around = slice(PER_BED * first, PER_BED * min(own.stop + _OVERLAP, beds))
        root = np.linalg.cholesky(matrix[around, around].toarray())
        inverse_root, _ = scipy.linalg.lapack.dtrtri(root, lower=True)
        starts = PER_BED * (np.arange(own.start, own.stop) - first)
        columns = starts[:, None] + np.arange(2 * PER_BED)
        pairs = inverse_root.T[columns % len(root)]  # the last bed has no next, and wraps round
        return pairs @ pairs.mT

    return np.concatenate(thread_map(window, blocks(beds, _WINDOW)))


def covariances(curvature: Any, beds: int) -> tuple[Array, Array]:
    """Of each bed [bed, PER_BED, PER_BED] with all else free, and of the shared unknowns."""
    size = PER_BED * beds
    shared = curvature.shape[0] - size
    last_columns = np.vstack([np.zeros((size, shared)), np.eye(shared)])
    cross, of_shared = np.split(Bordered.of(curvature, beds).solve(last_columns), [size])
    cross = cross.reshape(beds, PER_BED, shared)
    through_shared = cross @ np.linalg.inv(of_shared) @ cross.mT
    own = pair_covariances(curvature, beds)[:, :PER_BED, :PER_BED]
    return own + through_shared, of_shared
