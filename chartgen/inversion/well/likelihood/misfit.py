"""The likelihood of a model, as −ln p: its value, its gradient and its Gauss-Newton curvature.

The error of ln Ra follows Cauchy's distribution. A clipped reading counts only on one side.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
import scipy

from chartgen.inversion.well.likelihood.logs import Logs, Sketch
from chartgen.inversion.well.likelihood.noise import Noise
from chartgen.inversion.well.model import Model
from chartgen.inversion.well.quadratic import Quadratic
from chartgen.physics.layered.fields import depth_blocks
from chartgen.support.arrays import Array
from chartgen.support.threads import blocks, thread_map

_BLOCKS_AT_ONCE = 16


class _Part(NamedTuple):
    """The misfit of some curves at a run of depths, for the unknowns in `columns`."""

    columns: Array
    curvature: Array
    gradient: Array


@dataclass(frozen=True)
class Likelihood:
    """Of the readings at some `rows`. Arrays are [row, curve]."""

    logs: Logs
    rows: Array
    noise: Noise
    ignored: Array
    defect: Array
    """The correction that is added to a sketch's readings."""
    hole_is_unknown: bool = False

    def sketch(self, model: Model) -> Sketch:
        return Sketch(self.logs, model, self.rows)

    def residuals(self, sketch: Sketch) -> Array:
        """ln(measured/modelled), with NaN in a gap and 0 where a clipped reading is exceeded."""
        residuals = self._raw_residuals(sketch)
        return np.where(self._keeps_bound(residuals), 0, residuals)

    def values(self, sketch: Sketch) -> Array:
        """[row]: each one's share of the value."""
        errors, _ = self._counted_errors(sketch)
        outlying = errors / self._width
        return (self._width**2 / self._variance * np.log1p(outlying**2)).sum(axis=1) / 2

    def near(self, sketch: Sketch, model: Model | None = None) -> Quadratic:
        """The gradient and the curvature. `model` may add changes of mud to the sketch's own."""
        model = model or sketch.model
        errors, is_counted = self._counted_errors(sketch)
        weights = is_counted / (self._variance * (1 + (errors / self._width) ** 2))
        differences = sketch.differences(self.hole_is_unknown)

        def parts_of(block: slice) -> list[_Part]:
            parts = []
            for curves, columns, slopes in sketch.slopes(model, block, differences):
                root = np.sqrt(weights[block, curves]).ravel()
                jacobian = slopes.reshape(len(root), -1) * root[:, None]
                gradient = -(root * errors[block, curves].ravel()) @ jacobian
                parts.append(_Part(columns, jacobian.T @ jacobian, gradient))
            return parts

        size = len(model.vector)
        curvature, gradient = scipy.sparse.csr_array((size, size)), np.zeros(size)
        runs = depth_blocks(len(self.rows))
        for batch in blocks(len(runs), _BLOCKS_AT_ONCE):
            parts = list(chain.from_iterable(thread_map(parts_of, runs[batch])))
            curvature += _assembled(parts, size)
            for part in parts:
                gradient[part.columns] += part.gradient
        return Quadratic(curvature, gradient)

    def _counted_errors(self, sketch: Sketch) -> tuple[Array, Array]:
        """The residuals, with 0 for the readings that do not count, and which ones do count."""
        residuals = self._raw_residuals(sketch)
        is_counted = ~(np.isnan(residuals) | self.ignored | self._keeps_bound(residuals))
        return np.where(is_counted, np.nan_to_num(residuals), 0), is_counted

    def _raw_residuals(self, sketch: Sketch) -> Array:
        return self.logs.ln_ra[self.rows] - sketch.ln_ra - self.defect

    def _keeps_bound(self, residuals: Array) -> Array:
        """Where a reading is clipped, and the model reads beyond the clip, as it may."""
        return self.logs.readings.clipped[self.rows] * residuals < 0

    @cached_property
    def _variance(self) -> Array:
        spacing = self.logs.spacing_of(self.rows)
        return self.noise.of_a_metre / spacing * self.noise.inflation[self.rows, None] ** 2

    @cached_property
    def _width(self) -> Array:
        spacing = self.logs.spacing_of(self.rows)
        return self.noise.width(spacing) * self.noise.inflation[self.rows, None]


def _assembled(parts: Sequence[_Part], size: int) -> Any:
    values, rows, columns = [], [], []
    for part in parts:
        i, j = np.nonzero(part.curvature)
        values.append(part.curvature[i, j])
        rows.append(part.columns[i])
        columns.append(part.columns[j])
    places = np.concatenate(rows), np.concatenate(columns)
    return scipy.sparse.csr_array((np.concatenate(values), places), (size, size))
