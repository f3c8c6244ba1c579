"""A stack of layers, joined by mode matching.

The unknowns are the modes' amplitudes on each face between layers. A layer ties its two faces
together through λ coth λh and λ csch λh, so the system is block tridiagonal. It is factored once,
at a cost linear in the number of layers, and then serves every electrode.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack

from chartgen.arrays import Array
from chartgen.compute import blocks, serial_blas, thread_map
from chartgen.physics.modes import Mesh, gram, solve_modes, zones

_ENDLESS = 1e7
"""The thickness of the first and the last layer, in metres."""


class Layers(NamedTuple):
    """Horizontal layers from the top down. The first and the last run on without end."""

    boundaries: Array
    """[layer − 1], in metres."""
    resistivity: Array
    """[layer, zone] from the mud to the formation."""
    diameter: Array
    """[layer, zone − 1]: the outer diameter of each zone but the last."""


class Stack:
    """Arrays are [layer, ...]. Amplitudes on a face are in the modes of the layer below it."""

    def __init__(self, layers: Layers, mesh: Mesh) -> None:
        self.mesh, self.sigma = mesh, 1 / layers.resistivity
        self.radius = np.maximum.accumulate(np.maximum(layers.diameter / 2, mesh.tool_radius), 1)
        ends = layers.boundaries if len(layers.boundaries) else np.zeros(1)
        self.faces = np.r_[ends[0] - _ENDLESS, layers.boundaries, ends[-1] + _ENDLESS]
        self.thickness = np.diff(self.faces)
        # A boundary that lies on the base mesh in every layer needs no edge of its own.
        off_mesh = abs(mesh.x(self.radius)[..., None] - mesh.edges).min(axis=-1) > 1e-9
        own = self.radius[:, off_mesh.any(axis=0)]
        # The potential has a corner wherever a neighbour's zone ends, so those radii count too.
        self.edges = mesh.refined(np.c_[own, np.r_[own[:1], own[:-1]], np.r_[own[1:], own[-1:]]])
        nearest = abs(self.edges[:, None] - mesh.x(self.radius)[..., None]).argmin(axis=-1)
        self.walls = np.take_along_axis(self.edges, nearest, 1)
        """Where each zone ends, in x."""
        with serial_blas():
            self._find_modes()
            self.at_electrode = self.shapes[:, 0] / np.sqrt(2 * np.pi)
            lh = self.decay * self.thickness[:, None]
            self.near = self.decay / np.tanh(lh)
            self.far = 2 * self.decay * fading(lh) / -np.expm1(-2 * lh)
            self._couple()
            self._factor()

    def _find_modes(self) -> None:
        _, first, which = np.unique(
            np.c_[self.sigma, self.walls, self.edges],
            axis=0,
            return_index=True,
            return_inverse=True,
        )

        def solve(part: slice) -> tuple[Array, Array]:
            rows = first[part]
            return solve_modes(self.mesh, self.edges[rows], self.sigma[rows], self.walls[rows])

        parts = zip(*thread_map(solve, blocks(len(first), 8)), strict=True)
        self.decay, self.shapes = (np.concatenate(part)[which.ravel()] for part in parts)

    def _couple(self) -> None:
        """`coupling` turns the amplitudes on a layer's lower face into the layer's own modes."""
        mesh, self.coupling = self.mesh, np.empty_like(self.shapes)
        self.coupling[-1] = np.eye(self.decay.shape[1])

        def couple(upper: slice) -> None:
            lower = slice(upper.start + 1, upper.stop + 1)
            x, weight, _ = mesh.quadrature(_union(self.edges[upper], self.edges[lower]))
            weight *= np.take_along_axis(self.sigma[upper], zones(self.walls[upper], x), 1)
            overlap = gram(
                mesh.basis(self.edges[upper], x), weight, mesh.basis(self.edges[lower], x)
            )
            self.coupling[upper] = self.shapes[upper].mT @ overlap @ self.shapes[lower]

        thread_map(couple, blocks(len(self.decay) - 1, 8))

    def _factor(self) -> None:
        """Eliminate the faces from the top down, and then find each face's own response.

        With no current from above, a layer's upper face is `upward` times its lower face.
        `held` is the upper face's response to current with the lower face held at zero, and
        `response` is the same with all else free.
        """
        count, size = self.decay.shape
        self.held, self.upward = np.empty_like(self.shapes), np.empty_like(self.shapes)
        self.response = np.empty((count + 1, size, size))
        admittance = np.zeros((size, size))
        for j, (near, far, coupling) in enumerate(
            zip(self.near, self.far, self.coupling, strict=True)
        ):
            self.held[j] = _inverse(admittance + np.diag(near))
            self.upward[j] = (self.held[j] * far) @ coupling
            admittance = coupling.T @ (near[:, None] * coupling - far[:, None] * self.upward[j])
        self.response[count] = _inverse(admittance)
        for j in reversed(range(count)):
            self.response[j] = (
                self.held[j] + self.upward[j] @ self.response[j + 1] @ self.upward[j].T
            )


def fading(exponent: Array) -> Array:
    """e^−exponent, kept clear of subnormal numbers, which are slow."""
    return np.exp(-np.minimum(exponent, 70.0))


def _union(first: Array, second: Array) -> Array:
    """Each row's edges from both, once; the last edge is repeated to make rows of one length."""
    edges = np.sort(np.c_[first, second], axis=1)
    edges[:, 1:] = np.where(np.diff(edges) < 1e-13, np.inf, edges[:, 1:])
    edges = np.sort(edges, axis=1)[:, : np.isfinite(edges).sum(axis=1).max()]
    return np.minimum(edges, first[:, -1:])


def _inverse(matrix: Array) -> Array:
    """Of a positive definite matrix whose rows differ greatly in scale."""
    root, _ = lapack.dtrtri(np.linalg.cholesky(matrix), lower=True)
    return root.T @ root
