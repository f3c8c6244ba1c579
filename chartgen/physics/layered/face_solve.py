"""The small solve on the face between a bed and its shoulder, for many thicknesses at once.

Each node of a table needs lᵀ Y⁻¹ l′, where Y is the admittance of the face and l and l′ are loads
on it. With Cholesky's Y = L Lᵀ, that is (L⁻¹l)·(L⁻¹l′). Put the loads as more rows under Y, and the
same elimination makes L⁻¹l of them. The matrices are too small to keep LAPACK busy, so several
thicknesses go through it side by side.
"""

import numpy as np

from chartgen.physics.layered.lanes import LANES, ROWS, eliminate
from chartgen.support.arrays import Array
from chartgen.support.compiled import inlined, summing_kernel, twin_of

_CACHE_LINE = 64
"""In bytes."""


@summing_kernel
def through_face(
    of_bed: Array, of_shoulders: Array, in_bed: Array, in_shoulders: Array, pairs: Array
) -> Array:
    """lᵀ Y⁻¹ l′ [bed, batch, shoulder, pair, lane], for `pairs` [pair, 2] of loads.

    Each batch has `LANES` thicknesses. Y is `of_bed` [bed, batch, entry, lane] plus `of_shoulders`
    [shoulder, entry], where the entries are those of the lower triangle, row by row. The loads are
    `in_bed` plus `in_shoulders`, each [medium, batch, load, node, lane].
    """
    beds, batches, loads, nodes, _ = in_bed.shape
    found = np.empty((beds, batches, len(of_shoulders), len(pairs), LANES))
    matrix = _aligned_zeros(nodes + loads + ROWS, nodes)
    below = matrix[nodes : nodes + loads]
    scale = np.empty((nodes, LANES))
    for bed, batch, shoulder in np.ndindex(found.shape[:3]):
        _put_triangle(matrix, of_bed[bed, batch], of_shoulders[shoulder])
        _put_sum(below.ravel(), in_bed[bed, batch].ravel(), in_shoulders[shoulder, batch].ravel())
        _factor(matrix, nodes + loads, scale)
        for pair in range(len(pairs)):
            _put_dot(
                found[bed, batch, shoulder, pair], below[pairs[pair, 0]], below[pairs[pair, 1]]
            )
    return found


@inlined
def _aligned_zeros(rows: int, columns: int) -> Array:
    """[row, column, lane], with each entry's lanes in one line of the cache."""
    size = rows * columns * LANES
    spare = np.zeros(size + LANES)
    start = (_CACHE_LINE - spare.ctypes.data % _CACHE_LINE) // spare.itemsize
    return spare[start : start + size].reshape(rows, columns, LANES)


@inlined
def _put_triangle(matrix: Array, of_bed: Array, of_shoulder: Array) -> None:
    entry = 0
    for row in range(matrix.shape[1]):
        for column in range(row + 1):
            for lane in range(LANES):
                matrix[row, column, lane] = of_bed[entry, lane] + of_shoulder[entry]
            entry += 1
        matrix[row, row + 1 : row + ROWS] = 0  # `eliminate` runs over these, and none is read


@inlined
def _put_sum(total: Array, first: Array, second: Array) -> None:
    for index in range(len(total)):
        total[index] = first[index] + second[index]


@inlined
def _put_dot(total: Array, first: Array, second: Array) -> None:
    for lane in range(LANES):
        dot = 0.0
        for node in range(len(first)):
            dot += first[node, lane] * second[node, lane]
        total[lane] = dot


@inlined
def _factor(matrix: Array, rows: int, scale: Array) -> None:
    """Cholesky's method in place. `scale` [column, lane] becomes the inverse of L's diagonal."""
    scale[:] = 1
    for first in range(0, rows, ROWS):
        for column in range(min(first + ROWS, len(scale))):
            eliminate(matrix, first, column, scale)
            if column >= first:  # the pivot is among these rows, and so they are not yet scaled
                for lane in range(LANES):
                    scale[column, lane] = 1 / np.sqrt(matrix[column, column, lane])
                    for row in range(column, first + ROWS):
                        matrix[row, column, lane] *= scale[column, lane]


@twin_of(through_face)
def through_face_by_numpy(
    of_bed: Array, of_shoulders: Array, in_bed: Array, in_shoulders: Array, pairs: Array
) -> Array:
    """It takes any number of lanes."""
    beds, batches, _, nodes, lanes = in_bed.shape
    rows, columns = np.tril_indices(nodes)
    found = np.empty((beds, batches, len(of_shoulders), len(pairs), lanes))
    admittance = np.empty((beds, batches, lanes, nodes, nodes))
    for shoulder, of_shoulder in enumerate(of_shoulders):
        admittance[..., rows, columns] = admittance[..., columns, rows] = of_bed.mT + of_shoulder
        loads = (in_bed + in_shoulders[shoulder]).swapaxes(2, 4)  # [bed, batch, lane, node, load]
        first, second = loads[..., pairs[:, 0]], loads[..., pairs[:, 1]]
        scale = np.diagonal(admittance, axis1=3, axis2=4)[..., None] ** -0.5
        on_face = scale * np.linalg.solve(admittance * scale * scale.mT, scale * first)
        found[:, :, shoulder] = (on_face * second).sum(axis=3).mT
    return found
