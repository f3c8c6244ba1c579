"""The radial modes of horizontal layers, by finite elements.

In a layer the potential is a sum of modes φ(r)·e^{±λz}, where A φ = λ² B φ with A = ∫σ φ′φ′ r dr
and B = ∫σ φφ r dr. The elements are polynomials in x = asinh((r − tool)/scale), so a few of them
reach from the axis to a thousand kilometres. All layers share a base mesh and each adds its own
zone boundaries to it, so every layer has the same number of unknowns however many there are.
"""

from dataclasses import dataclass
from functools import cache
from math import ceil
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre, polynomial

from chartgen.arrays import Array

_THINNEST = 1e-6


class Fineness(NamedTuple):
    order: int
    """Of the polynomials."""
    width: float
    """Of an element in x, within the reach of the sondes."""
    beside_wall: tuple[float, ...]
    """Edges at these distances in x from the wall, for the corner where a bed meets it."""
    outer_radius: float


FINE = Fineness(5, 1.3, (-0.1, 0.1, 0.4), 3e6)
DRAFT = Fineness(3, 1.8, (-0.15, 0.25), 5e3)
"""Good to a few tenths of a percent, at a quarter of the cost."""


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
        apart = _THINNEST * np.arange(edges.shape[1])
        return np.maximum.accumulate(edges - apart, axis=1) + apart

    def quadrature(self, edges: Array) -> tuple[Array, Array, Array]:
        """Gauss points x [layer, point], their weights for r dr, and dr/dx there."""
        nodes, weights = _gauss(self.order + 3)
        half = np.diff(edges)[..., None] / 2
        x = (edges[:, :-1, None] + half * (1 + nodes)).reshape(len(edges), -1)
        stretch = self.scale * np.cosh(x)
        radius = self.tool_radius + self.scale * np.sinh(x)
        return x, (half * weights).reshape(x.shape) * radius * stretch, stretch

    def basis(self, edges: Array, x: Array, slopes: bool = False) -> Array:
        """The basis functions [layer, point, unknown] or their slopes in x. The last node is 0."""
        element = zones(edges[:, 1:-1], x)
        start, half = (np.take_along_axis(a, element, 1) for a in (edges, np.diff(edges) / 2))
        local = polynomial.polyvander((x - start) / half - 1, self.order) @ _lagrange(
            self.order, slopes
        )
        values = np.zeros((*x.shape, (edges.shape[1] - 1) * self.order + 1))
        nodes = self.order * element[..., None] + np.arange(self.order + 1)
        np.put_along_axis(values, nodes, local / half[..., None] if slopes else local, axis=-1)
        return values[..., :-1]


def zones(walls: Array, x: Array) -> Array:
    """Which interval between `walls` [layer, wall] each x [layer, point] lies in."""
    return (x[..., None] > walls[:, None]).sum(axis=-1)


def make_mesh(
    hole_radius: float, tool_radius: float, shortest: float, longest: float, fineness: Fineness
) -> Mesh:
    """A mesh for electrodes that are from `shortest` to `longest` metres apart."""
    scale = min(hole_radius, 0.5 * shortest)
    wall, near, far = np.arcsinh(
        np.array([hole_radius - tool_radius, 3 * max(longest, hole_radius), fineness.outer_radius])
        / scale
    )

    def evenly(start: float, end: float, width: float) -> list[float]:
        return np.linspace(start, end, ceil((end - start) / width) + 1)[1:].tolist()

    edges = [0.0, *evenly(0, wall, fineness.width)] if wall > _THINNEST else [0.0]
    edges = sorted(edges + [wall + gap for gap in fineness.beside_wall if wall + gap > 0])
    edges += evenly(edges[-1], max(near, edges[-1] + 1), fineness.width)
    width = fineness.width
    while edges[-1] < far:  # what lies beyond the sondes matters less and less
        width = min(1.5 * width, 3.5)
        edges.append(edges[-1] + width)
    return Mesh(tool_radius, scale, np.array(edges), fineness.order)


@cache
def _gauss(points: int) -> tuple[Array, Array]:
    return legendre.leggauss(points)


@cache
def _lagrange(order: int, slopes: bool) -> Array:
    """Coefficients [power, node] of the polynomials through the Lobatto points of −1 to 1."""
    nodes = np.r_[-1, legendre.Legendre.basis(order).deriv().roots(), 1]
    coefficients = np.linalg.inv(polynomial.polyvander(nodes, order))
    return np.vstack([polynomial.polyder(coefficients), 0 * nodes]) if slopes else coefficients


def gram(left: Array, weight: Array, right: Array) -> Array:
    """Σ left·weight·right over the points, for each layer."""
    return (left * weight[..., None]).mT @ right


def solve_modes(mesh: Mesh, edges: Array, sigma: Array, walls: Array) -> tuple[Array, Array]:
    """λ [layer, mode] and φ [layer, unknown, mode], scaled so that φᵀ B φ = 1.

    λ² spans twenty decades. Solving B φ = μ (A + B) φ keeps both ends of that range accurate.
    """
    x, weight, stretch = mesh.quadrature(edges)
    weight *= np.take_along_axis(sigma, zones(walls, x), 1)
    values, slopes = mesh.basis(edges, x), mesh.basis(edges, x, slopes=True)
    b = gram(values, weight, values)
    both = b + gram(slopes, weight / stretch**2, slopes)
    scale = np.diagonal(both, axis1=1, axis2=2)[:, None] ** -0.5
    whiten = np.linalg.inv(np.linalg.cholesky(both * scale * scale.mT)) * scale
    mu, vectors = np.linalg.eigh(whiten @ b @ whiten.mT)
    mu = np.maximum(mu, 1e-15)
    shapes = whiten.mT @ vectors / np.sqrt(mu)[:, None]
    # 1/μ − 1 would cancel for the slowest modes, so they take the Rayleigh quotient instead.
    rayleigh = np.einsum("lpm,lp->lm", (slopes @ shapes) ** 2, weight / stretch**2)
    return np.sqrt(np.where(mu > 0.5, rayleigh, 1 / mu - 1)), shapes
