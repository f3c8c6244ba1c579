"""A quadratic misfit, and its steps and covariances at a cost linear in the number of beds.

A reading ties only the beds near it, so the curvature is a band, with a border for the unknowns
that all beds share.
"""

from typing import Any, NamedTuple

import numpy as np
import scipy

from chartgen.inversion.well.model import PER_BED
from chartgen.support.arrays import Array
from chartgen.support.threads import blocks


class Quadratic(NamedTuple):
    """How a misfit changes near a model, with the step s: gradient·s + ½ sᵀ·curvature·s."""

    curvature: Any
    """A sparse matrix, or a dense one of the shared unknowns alone."""
    gradient: Array

    def plus(self, other: "Quadratic") -> "Quadratic":
        return Quadratic(self.curvature + other.curvature, self.gradient + other.gradient)

    def times(self, factor: float) -> "Quadratic":
        return Quadratic(self.curvature * factor, self.gradient * factor)

    def after(self, step: Array) -> "Quadratic":
        return Quadratic(self.curvature, self.gradient + self.curvature @ step)


class Bordered(NamedTuple):
    """The same, in the form that is quick to factor."""

    band: Array
    """[offset, column]: the beds' curvature, on and below the diagonal."""
    border: Array
    """[row, shared unknown]: the last columns, whole."""
    gradient: Array

    @classmethod
    def of(cls, misfit: Quadratic, beds: int) -> "Bordered":
        size = PER_BED * beds
        entries = misfit.curvature.tocoo()
        row, column, value = entries.row, entries.col, entries.data
        border = np.zeros((len(misfit.gradient), len(misfit.gradient) - size))
        shared = column >= size
        border[row[shared], column[shared] - size] = value[shared]
        lower = (column <= row) & (row < size)
        offset = (row - column)[lower]
        band = np.zeros((offset.max(initial=0) + 1, size), order="F")
        band[offset, column[lower]] = value[lower]
        return cls(band, border, misfit.gradient)

    def plus(self, misfit: Quadratic) -> "Bordered":
        other = Bordered.of(misfit, self.band.shape[1] // PER_BED)
        narrow, wide = sorted((self.band, other.band), key=len)
        band = wide.copy(order="F")
        band[: len(narrow)] += narrow
        return Bordered(band, self.border + other.border, self.gradient + other.gradient)


class Factored:
    """A misfit whose beds have been eliminated, by a banded Cholesky factor."""

    def __init__(self, misfit: Bordered) -> None:
        size = misfit.band.shape[1]
        self._cross, self._corner = np.split(misfit.border, [size])
        self._gradient, self._shared_gradient = np.split(misfit.gradient, [size])
        self._root = scipy.linalg.cholesky_banded(misfit.band, lower=True, check_finite=False)

    def _solve(self, right: Array) -> Array:
        return scipy.linalg.cho_solve_banded((self._root, True), right, check_finite=False)

    def step(self, shared_step: Array | None = None) -> Array:
        """The beds' best step [bed, PER_BED], if the shared unknowns take this one or none."""
        through_shared = 0 if shared_step is None else self._cross @ shared_step
        return -self._solve(self._gradient + through_shared).reshape(-1, PER_BED)

    def whole_step(self) -> Array:
        """The best step of all the unknowns."""
        curvature, gradient = self.of_shared()
        shared_step = -np.linalg.solve(curvature, gradient)
        return np.append(self.step(shared_step), shared_step)

    def following(self) -> Array:
        """[bed, PER_BED, shared unknown]: how the beds' best values follow the shared ones."""
        return -self._solve(self._cross).reshape(-1, PER_BED, len(self._corner))

    def of_shared(self) -> Quadratic:
        """The misfit of the shared unknowns, with the beds free: the Schur complement."""
        following = self.following().reshape(self._cross.shape)
        curvature = self._corner + self._cross.T @ following
        return Quadratic(curvature, self._shared_gradient + following.T @ self._gradient)

    def pair_covariances(self) -> Array:
        """[bed, 2 × PER_BED, 2 × PER_BED]: of each bed and the next, with the shared ones held.

        In blocks as wide as the band the root is bidiagonal, and the inverse's own band follows
        from the bottom up (Takahashi's recursion).
        """
        bandwidth, size = self._root.shape
        width = PER_BED * max(-(-bandwidth // PER_BED), 2)
        pairs = np.empty((size // PER_BED, 2 * PER_BED, 2 * PER_BED))
        below = np.zeros((0, 0))
        for block in reversed(blocks(size, width)):
            own = block.stop - block.start
            root = self._dense_root(block, own + len(below))
            inverse, _ = scipy.linalg.lapack.dtrtri(root[:own], lower=True)
            passed_on = root[own:] @ inverse
            between = -below @ passed_on
            below, lower = inverse.T @ inverse - passed_on.T @ between, below

            both = np.eye(own + PER_BED)  # the last bed has no next
            both[:own, :own] = below
            if len(lower):
                both[own:, :own] = between[:PER_BED]
                both[:own, own:] = between[:PER_BED].T
                both[own:, own:] = lower[:PER_BED, :PER_BED]
            places = np.arange(0, own, PER_BED)[:, None] + np.arange(2 * PER_BED)
            beds = slice(block.start // PER_BED, block.stop // PER_BED)
            pairs[beds] = both[places[:, :, None], places[:, None]]
        return pairs

    def _dense_root(self, block: slice, rows: int) -> Array:
        """The root's columns `block`, from the diagonal down."""
        bandwidth = len(self._root)
        own = block.stop - block.start
        # Rows that are read back one shorter than they were written each slip by one place.
        padded = np.zeros((own, max(rows, own + bandwidth) + 1))
        padded[:, :bandwidth] = self._root[:, block].T
        length = padded.shape[1] - 1
        return padded.ravel()[: own * length].reshape(own, length).T[:rows]
