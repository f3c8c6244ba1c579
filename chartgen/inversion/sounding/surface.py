"""Packing the splines of several sondes so that the search reads them in one pass."""

from collections.abc import Sequence
from math import ceil

import numpy as np

from chartgen.inversion.sounding.search.records import LANES, Surface
from chartgen.support.arrays import Array
from chartgen.tables.spline import Spline, coordinates

_ALIVE = 4
"""Cubic splines in a cell, and the coefficients of each."""


class Surfaces:
    """The last surface is kept, because a log's holes are asked for many times."""

    def __init__(self, splines: Sequence[Spline], least_di: float) -> None:
        self._splines = splines
        self._least_di = least_di
        self._last: dict[tuple[float, ...], Surface] = {}

    def for_holes(self, hole: Array) -> tuple[Surface, Array, Array]:
        """The surface for these ascending holes, and each hole's first layer and weights."""
        edges, polynomials, *_ = self._splines[0].bases[-1]
        x = coordinates(self._splines[0].axes[-1], hole)
        cell = np.clip(np.searchsorted(edges, x, "right") - 1, 0, len(edges) - 2)
        powers = np.vander(x - edges[cell], _ALIVE, increasing=True)
        weights = np.einsum("nsp,np->ns", polynomials[cell], powers).astype(np.float32)
        one_size = hole[0] == hole[-1]
        key = (hole[0],) if one_size else (cell[0], cell[-1])
        if (surface := self._last.get(key)) is None:
            layers = slice(cell[0], cell[-1] + _ALIVE)
            tables = [spline.coefficients[..., layers] for spline in self._splines]
            if one_size:
                tables = [table @ weights[:1].T for table in tables]
            surface = self._interleaved(tables)
            self._last = {key: surface}
        return surface, cell - cell[0], np.ones_like(weights[:, :1]) if one_size else weights

    def _interleaved(self, tables: Sequence[Array]) -> Surface:
        packed = np.zeros((ceil(len(tables) / LANES), *tables[0].T.shape, LANES), np.float32)
        for index, table in enumerate(tables):
            packed[index // LANES, ..., index % LANES] = table.T
        per_block, per_hole, per_di, per_ri, _, _ = (n // packed.itemsize for n in packed.strides)

        rt, ri, di, _ = self._splines[0].bases
        most = max(len(basis.polynomials) for basis in (rt, ri, di))
        # A power of two of cells suits a binary search.
        cells = np.full((3, 1 << most.bit_length(), 1 + _ALIVE**2), np.inf)
        for axis, (edges, polynomials, *_) in enumerate((rt, ri, di)):
            cells[axis, : len(polynomials), 0] = edges[:-1]
            cells[axis, : len(polynomials), 1:] = polynomials.reshape(len(polynomials), -1)
        return Surface(
            coefficients=packed.ravel(),
            strides=(per_block, per_hole, per_di, per_ri),
            cells=cells,
            low=(float(rt.edges[0]), float(ri.edges[0]), self._least_di),
            high=(float(rt.edges[-1]), float(ri.edges[-1]), float(di.edges[-1])),
        )
