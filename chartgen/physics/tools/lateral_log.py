"""The extremes and the mean of a lateral's log across one bed.

The log bends wherever an electrode crosses a face. A piece runs from a bend to midway to the next,
and its nodes crowd toward the bend. Within a piece, ln Ra is nearly a polynomial.
"""

import numpy as np
from numpy.polynomial import chebyshev

from chartgen.model.sonde import Sonde
from chartgen.support.arrays import Array

READINGS = ("highest", "lowest", "mean")
"""The extremes are those while M or N is opposite the bed. The mean is of record points in it."""
_POINTS_A_PIECE = 41
_LEAST_RA_RM = 1e-9


class LateralLog:
    def __init__(self, sonde: Sonde, hole: float, thickness: Array, degree: int) -> None:
        """`degree` is that of the polynomials."""
        nodes = chebyshev.chebpts2(degree + 1)
        fine = chebyshev.chebpts2(_POINTS_A_PIECE)
        half = thickness[:, None] / 2
        self.depth = _pieces(sonde, hole, half, nodes).reshape(len(half), -1).T
        """[point, thickness]: where the log must be computed."""
        through_nodes = np.linalg.inv(chebyshev.chebvander(nodes, degree))
        self._refine = (chebyshev.chebvander(fine, degree) @ through_nodes).T

        in_bed = _pieces(sonde, hole, half, fine).clip(-half[..., None], half[..., None])
        steps = np.pad(abs(np.diff(in_bed)), [(0, 0), (0, 0), (1, 1)])
        trapezoids = (steps[..., 1:] + steps[..., :-1]) / 2
        self._of_mean = trapezoids.reshape(len(half), -1) / thickness[:, None]

    def readings(self, logs: Array) -> Array:
        """Each of `READINGS` [reading, ..., thickness], from Ra [..., point, thickness]."""
        ln_ra = np.log(np.maximum(logs, _LEAST_RA_RM)).mT
        refined = ln_ra.reshape(-1, len(self._refine)) @ self._refine
        along = np.exp(refined, out=refined).reshape(*ln_ra.shape[:-1], -1)
        return np.stack([along.max(axis=-1), along.min(axis=-1), np.vecdot(along, self._of_mean)])


def _pieces(sonde: Sonde, hole: float, half: Array, nodes: Array) -> Array:
    """Depths [thickness, piece, node] below the bed's middle, for nodes from −1 to 1."""
    offsets = np.array([offset for _, offset in sonde.electrodes])
    reach = half + abs(offsets).min()
    crossings = np.hstack([-half - offsets, half - offsets]).clip(-reach, reach)
    bends = np.sort(crossings.round(9), axis=1)
    bends = bends[:, np.append(True, np.diff(bends).any(axis=0))]
    starts = np.hstack([bends[:, :-1], bends[:, 1:]])
    lengths = np.hstack([np.diff(bends), -np.diff(bends)]) / 2
    radius = hole / 2
    stretched = np.arcsinh(lengths / radius)[..., None] * ((1 + nodes) / 2)
    return starts[..., None] + radius * np.sinh(stretched)
