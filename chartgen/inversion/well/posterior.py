"""Steps and covariances from a quadratic misfit, at a cost linear in the number of beds.

A reading ties only the beds near it, so the curvature is a band, with a border for the unknowns
that all beds share.
"""

from typing import Any

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import splu

from chartgen.inversion.well.model import Quadratic
from chartgen.support.arrays import Array
from chartgen.support.threads import blocks, thread_map

_WINDOW, _OVERLAP = 40, 16


def solve(curvature: Any, pull: Array) -> Array:
    factors = splu(curvature.tocsc(), "NATURAL", 0, options={"SymmetricMode": True})
    return factors.solve(pull)


def bounded_step(misfit: Quadratic, low: Array, high: Array) -> Array:
    """The best step from `low` to `high`, nearly: what would overshoot is held at its bound.

    Each unknown has its own bounds, so one hard bed does not hold back a whole well.
    """
    held, bound = np.zeros(len(low), bool), np.zeros(len(low))
    for round_ in range(12):
        stiffness = 1e8 * held * misfit.curvature.diagonal()
        step = solve(
            misfit.curvature + sparse.diags_array(stiffness), misfit.pull + stiffness * bound
        )
        beyond = ~held & ((step < low) | (step > high))
        force = misfit.pull - misfit.curvature @ step
        released = held & (round_ < 6) & (np.where(bound == high, force, -force) < 0)
        if not (beyond | released).any():
            break
        held, bound = held & ~released | beyond, np.where(beyond, step.clip(low, high), bound)
    return step.clip(low, high)


def pair_covariances(curvature: Any, count: int) -> Array:
    """[bed, 8, 8]: of each bed's unknowns and the next bed's, with the shared unknowns held.

    Each comes from a window of beds. Those beyond it have next to no say.
    """
    matrix = curvature.tocsr()

    def window(beds: slice) -> Array:
        first, last = max(beds.start - _OVERLAP, 0), min(beds.stop + _OVERLAP, count)
        dense = matrix[4 * first : 4 * last, 4 * first : 4 * last].toarray()
        root, _ = linalg.lapack.dtrtri(np.linalg.cholesky(dense), lower=True)
        columns = 4 * (np.arange(beds.start, beds.stop) - first)[:, None] + np.arange(8)
        pairs = root.T[columns % len(root)]
        return pairs @ pairs.mT

    return np.concatenate(thread_map(window, blocks(count, _WINDOW)))


def bed_covariances(curvature: Any, count: int) -> Array:
    """[bed, 4, 4], with the doubt about the mud and the shifts added."""
    shared = curvature.shape[0] - 4 * count
    border = solve(curvature, np.r_[np.zeros((4 * count, shared)), np.eye(shared)])
    cross = border[: 4 * count].reshape(count, 4, shared)
    through_shared = cross @ np.linalg.inv(border[4 * count :]) @ cross.mT
    return pair_covariances(curvature, count)[:, :4, :4] + through_shared
