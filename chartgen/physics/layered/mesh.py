"""The radial finite elements that all layers share.

The elements are polynomials in x = asinh((r − tool)/scale), so a few of them reach from the axis
to a thousand kilometres. Each layer adds its own zone boundaries to one base mesh, so every layer
has the same number of unknowns however many layers there are.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from math import ceil
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre, polynomial

from chartgen.model.sonde import Sonde, distances
from chartgen.support.arrays import Array, kept_apart

THINNEST = 1e-6
"""Of an element, in x."""
_EXTRA_GAUSS_POINTS = 3
_SONDE_REACH = 3
"""The mesh stays fine out to this many of the longest spacing."""
_GROWTH = 1.5
_WIDEST = 3.5
"""Beyond that, each element is `_GROWTH` times as wide as the last, up to this in x."""


class Fineness(NamedTuple):
    order: int
    """Of the polynomials."""
    width: float
    """Of an element in x, within the reach of the sondes."""
    beside_wall: tuple[float, ...]
    """Edges at these distances in x from the wall, for the corner where a bed meets it."""
    outer_radius: float
    beside_front: tuple[float, ...] = ()
    """Likewise from the front of a single bed's invasion, for the corner at the shoulder."""
    along_log: int = 12
    """The degree of the polynomials through a lateral's log across a single bed."""


FINE = Fineness(
    order=5, width=1.3, beside_wall=(-0.1, 0.1, 0.4), outer_radius=3e6, beside_front=(-0.1, 0.1)
)
DRAFT = Fineness(order=3, width=1.8, beside_wall=(-0.15, 0.25), outer_radius=5e3)
"""Good to a few tenths of a percent, at a quarter of the cost."""
SKETCH = Fineness(order=2, width=1.8, beside_wall=(0.3,), outer_radius=300)
"""Good to about a percent, which is enough for sensitivities."""


class Quadrature(NamedTuple):
    """Gauss points. Arrays are [layer, point]."""

    x: Array
    weight: Array
    """For an integral over r dr."""
    stretch: Array
    """dr/dx."""


@dataclass(frozen=True)
class Mesh:
    tool_radius: float
    scale: float
    edges: Array
    """In x. The wall of the usual hole is one of them."""
    order: int

    def x(self, radius: Array) -> Array:
        return np.arcsinh((radius - self.tool_radius) / self.scale)

    def refined(self, radius: Array) -> Array:
        """The edges [layer, edge] with each layer's own radii among them."""
        base = np.broadcast_to(self.edges, (len(radius), len(self.edges)))
        edges = np.sort(np.concatenate([base, self.x(radius)], axis=1), axis=1)
        return kept_apart(edges, THINNEST)

    def quadrature(self, edges: Array) -> Quadrature:
        nodes, weights = _gauss(self.order + _EXTRA_GAUSS_POINTS)
        half_width = np.diff(edges)[..., None] / 2  # [layer, element, 1]
        x = (edges[:, :-1, None] + half_width * (1 + nodes)).reshape(len(edges), -1)
        dx = (half_width * weights).reshape(x.shape)
        radius = self.tool_radius + self.scale * np.sinh(x)
        stretch = self.scale * np.cosh(x)
        return Quadrature(x, dx * radius * stretch, stretch)

    def basis(self, edges: Array, x: Array, slopes: bool = False) -> Array:
        """The basis functions [layer, point, unknown] or their slopes in x. The last node is 0."""
        element = zones(edges[:, 1:-1], x)
        start = np.take_along_axis(edges, element, 1)
        half_width = np.take_along_axis(np.diff(edges) / 2, element, 1)
        powers = polynomial.polyvander((x - start) / half_width - 1, self.order)
        local = powers @ _lagrange(self.order, slopes)  # [layer, point, node of the element]
        if slopes:
            local /= half_width[..., None]
        elements = edges.shape[1] - 1
        values = np.zeros((*x.shape, elements * self.order + 1))
        nodes = self.order * element[..., None] + np.arange(self.order + 1)
        np.put_along_axis(values, nodes, local, axis=-1)
        return values[..., :-1]


def zones(walls: Array, x: Array) -> Array:
    """Which interval between `walls` [layer, wall] each x [layer, point] lies in."""
    return (x[..., None] > walls[:, None]).sum(axis=-1)


def at_points(by_zone: Array, walls: Array, x: Array) -> Array:
    """A property [layer, zone] at the points x [layer, point]."""
    return np.take_along_axis(by_zone, zones(walls, x), 1)


def mesh_for(sondes: Sequence[Sonde], holes: Array, mandrel: float, fineness: Fineness) -> Mesh:
    """A mesh with an edge on the wall of the median hole."""
    apart = distances(sondes)
    hole = max(np.sort(holes)[len(holes) // 2], mandrel)
    return make_mesh(hole / 2, mandrel / 2, min(apart), max(apart), fineness)


def make_mesh(
    hole_radius: float, tool_radius: float, shortest: float, longest: float, fineness: Fineness
) -> Mesh:
    """A mesh for electrodes that are from `shortest` to `longest` metres apart."""
    scale = min(hole_radius, shortest / 2)
    wall = np.arcsinh((hole_radius - tool_radius) / scale)
    near = np.arcsinh(_SONDE_REACH * max(longest, hole_radius) / scale)
    far = np.arcsinh(fineness.outer_radius / scale)

    def evenly(start: float, end: float) -> list[float]:
        elements = ceil((end - start) / fineness.width)
        return np.linspace(start, end, elements + 1)[1:].tolist()

    in_mud = evenly(0, wall) if wall > THINNEST else []
    beside_wall = [wall + gap for gap in fineness.beside_wall if wall + gap > 0]
    edges = sorted([0.0, *in_mud, *beside_wall])
    edges += evenly(edges[-1], max(near, edges[-1] + 1))
    width = fineness.width
    while edges[-1] < far:
        width = min(_GROWTH * width, _WIDEST)
        edges.append(edges[-1] + width)
    return Mesh(tool_radius, scale, np.array(edges), fineness.order)


@cache
def _gauss(points: int) -> tuple[Array, Array]:
    return legendre.leggauss(points)


@cache
def _lagrange(order: int, slopes: bool) -> Array:
    """Coefficients [power, node] of the polynomials through the Lobatto points of −1 to 1."""
    inner_nodes = legendre.Legendre.basis(order).deriv().roots()
    nodes = np.hstack([-1, inner_nodes, 1])
    coefficients = np.linalg.inv(polynomial.polyvander(nodes, order))
    if slopes:
        return np.vstack([polynomial.polyder(coefficients), np.zeros(order + 1)])
    return coefficients
