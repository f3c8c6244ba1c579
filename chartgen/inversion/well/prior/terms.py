"""A term of the prior: Student's or Gauss's −ln p of linear functions of the unknowns."""

from collections.abc import Sequence
from functools import reduce
from typing import Any, NamedTuple

import numpy as np
import scipy

from chartgen.inversion.well.model import Model
from chartgen.inversion.well.quadratic import Quadratic
from chartgen.support.arrays import Array


class Term(NamedTuple):
    """Each row's residual, in spreads, is `slopes @ unknowns − wanted`."""

    slopes: Any
    """A sparse matrix [row, unknown], in CSR format."""
    wanted: Array
    bed: Array
    """[row]: the bed that it is counted with."""
    tails: float = np.inf
    """The degrees of freedom."""
    weight: Array | float = 1.0
    is_one_sided: bool = False
    """Then a negative residual costs nothing."""

    @classmethod
    def of(cls, model: Model, bed: Array, columns: Array, slopes: Array, wanted: Array) -> "Term":
        """From a few rows for each of some beds: `slopes` is [bed, row, one of its `columns`]."""
        count, rows, width = slopes.shape
        starts = width * np.arange(count * rows + 1)
        places = np.repeat(columns, rows, axis=0).ravel()
        shape = count * rows, len(model.vector)
        matrix = scipy.sparse.csr_array((slopes.ravel(), places, starts), shape)
        return cls(matrix, wanted.ravel(), np.repeat(bed, rows))

    @classmethod
    def of_unknowns(cls, model: Model, mean: Array, spread: Array) -> "Term":
        """Of each unknown [bed, PER_BED] by itself. An infinite spread says nothing."""
        bed, _ = said = np.nonzero(np.isfinite(spread))
        columns = model.columns.beds[said][:, None]
        return cls.of(
            model, bed, columns, 1 / spread[said][:, None, None], mean[said] / spread[said]
        )

    def values(self, model: Model) -> Array:
        """[bed]: each one's share of the value."""
        squares = self._residuals(model) ** 2
        if np.isfinite(self.tails):
            squares = (self.tails + 1) * np.log1p(squares / self.tails)
        return np.bincount(self.bed, self.weight * squares / 2, len(model.beds))

    def near(self, model: Model) -> Quadratic:
        """The gradient, with the curvature that iteratively reweighted least squares gives."""
        return _least_squares(self.slopes, *self.reweighted(model))

    def reweighted(self, model: Model) -> tuple[Array, Array]:
        """Each row's residual and weight."""
        residuals = self._residuals(model)
        weight = self.weight * np.ones(len(residuals))
        if np.isfinite(self.tails):
            weight *= (self.tails + 1) / (self.tails + residuals**2)
        if self.is_one_sided:
            weight *= residuals > 0
        return residuals, weight

    @property
    def is_quadratic(self) -> bool:
        return bool(np.isinf(self.tails)) and not self.is_one_sided

    def _residuals(self, model: Model) -> Array:
        residuals = self.slopes @ model.vector - self.wanted
        return residuals.clip(0) if self.is_one_sided else residuals


class Tilt(NamedTuple):
    """A term that is linear in the unknowns."""

    gradient: Array
    is_quadratic: bool = True

    def values(self, model: Model) -> Array:
        return np.append(self.gradient @ model.vector, np.zeros(len(model.beds) - 1))

    def near(self, model: Model) -> Quadratic:
        return Quadratic(scipy.sparse.csr_array((len(self.gradient),) * 2), self.gradient)


def near(terms: Sequence[Term | Tilt], model: Model) -> Quadratic:
    """The gradient and the curvature of their sum."""
    parts = [term.near(model) for term in terms if isinstance(term, Tilt)]
    if of_rows := [term for term in terms if isinstance(term, Term)]:
        # As one matrix, because each sparse product costs more to set up than to do.
        slopes = scipy.sparse.vstack([term.slopes for term in of_rows], format="csr")
        residuals, weight = np.hstack([term.reweighted(model) for term in of_rows])
        parts.append(_least_squares(slopes, residuals, weight))
    return reduce(Quadratic.plus, parts)


def _least_squares(slopes: Any, residuals: Array, weight: Array) -> Quadratic:
    weighted = slopes.data * np.repeat(weight, np.diff(slopes.indptr))
    transposed = scipy.sparse.csc_array(
        (weighted, slopes.indices, slopes.indptr), slopes.shape[::-1]
    )
    return Quadratic(transposed @ slopes, transposed @ residuals)


def student(value: Array, mean: Array | float, spread: Array | float, tails: float) -> Array:
    """A density with long tails, but for a constant factor."""
    return (1 + ((value - mean) / spread) ** 2 / tails) ** (-(tails + 1) / 2) / spread
