"""Doll's geometric factor: the share of an induction tool's signal from each part of the earth.

A ring of radius r, at distances p and q from a transmitter and a receiver that are L apart, gives
g = (L/2) r³/(pq)³. All that lies beyond r, in a thin slice, gives (L/2)(pq + r²)/(pq (p + q)²).
"""

from functools import lru_cache

import numpy as np
import scipy

from chartgen.model.coils import Coils
from chartgen.support.arrays import Array

# Radii and depths are tabulated in asinh(length/scale). Scales and ends are in spacings.
_RADIUS_SCALE, _RADIUS_STEP, _WIDEST = 0.05, 0.025, 300.0
_DEPTH_SCALE, _DEPTH_STEP, _FARTHEST = 0.7, 0.005, 3e4


class GeometricFactors:
    """Of one array. Depths are below its record point, and all lengths are in metres."""

    def __init__(self, coils: Coils) -> None:
        self._pairs = coils.pairs
        self._radius_scale = _RADIUS_SCALE * coils.spacing
        self._depth_scale = _DEPTH_SCALE * coils.spacing
        x = np.arange(0, np.arcsinh(_WIDEST / _RADIUS_SCALE), _RADIUS_STEP)
        self._half = int(np.arcsinh(_FARTHEST / _DEPTH_SCALE) / _DEPTH_STEP)
        u = _DEPTH_STEP * np.arange(-self._half, self._half + 1)
        radius = self._radius_scale * np.sinh(x)
        depth = self._depth_scale * np.sinh(u)

        by_u = self.slice_beyond(radius[:, None], depth) * self._depth_scale * np.cosh(u)
        tail = sum(weight * spacing for _, spacing, weight in self._pairs) / (8 * depth[-1])
        self._table = tail + scipy.integrate.cumulative_simpson(by_u, dx=_DEPTH_STEP, initial=0)
        beyond = self._table[:, -1] + tail
        beyond[0] = 1.0
        self._beyond = scipy.interpolate.CubicSpline(x, beyond, bc_type=((1, 0.0), "not-a-knot"))
        self._widest = radius[-1]

    def slice_beyond(self, radius: Array, depth: Array) -> Array:
        """The share, for each metre of depth, of all that lies beyond a radius."""
        total = np.zeros(np.broadcast_shapes(np.shape(radius), np.shape(depth)))
        for middle, spacing, weight in self._pairs:
            p = np.hypot(radius, depth - middle - spacing / 2)
            q = np.hypot(radius, depth - middle + spacing / 2)
            pq = p * q + np.finfo(float).tiny
            total += weight * spacing / 2 * (1 + radius**2 / pq) / (p + q) ** 2
        return total

    def beyond(self, radius: Array) -> Array:
        """The share of all that lies beyond a radius. Far out it falls as 1/r."""
        x = np.arcsinh(np.minimum(radius, self._widest) / self._radius_scale)
        return self._beyond(x) * self._widest / np.maximum(radius, self._widest)

    def beyond_and_above(self, radius: Array, depth: Array) -> Array:
        """The share of all that lies beyond a radius and above a depth."""
        rows, columns = self._table.shape
        x = np.minimum(np.arcsinh(radius / self._radius_scale) / _RADIUS_STEP, rows - 1)
        u = (np.arcsinh(depth / self._depth_scale) / _DEPTH_STEP + self._half).clip(0, columns - 1)
        row = np.minimum(x.astype(int), rows - 2)
        column = np.minimum(u.astype(int), columns - 2)
        corner = row * columns + column
        table = self._table.ravel()
        down = u - column

        def along_depth(at: Array) -> Array:
            upper = table[at]
            return upper + down * (table[at + 1] - upper)

        inner = along_depth(corner)
        return inner + (x - row) * (along_depth(corner + columns) - inner)


geometric_factors = lru_cache(maxsize=8)(GeometricFactors)
