"""A stack of layers, joined by mode matching.

The unknowns are the modes' amplitudes on each face between layers. A layer ties its two faces
together through κ coth κh and κ csch κh, so the system is block tridiagonal. It is factored once,
at a cost linear in the number of layers, and then serves every electrode.
"""

from typing import NamedTuple

import numpy as np
import scipy

from chartgen.physics.layered.mesh import Mesh, at_points
from chartgen.physics.layered.modes import fading, gram, solve_modes, vertical
from chartgen.support.arrays import Array
from chartgen.support.threads import blocks, serial_blas, thread_map

_ENDLESS = 1e7
"""The thickness of the first and the last layer, in metres."""
_LAYERS_AT_ONCE = 8
_ON_MESH = 1e-9
_SAME_EDGE = 1e-13
"""Distances in x that count as none."""


class Layers(NamedTuple):
    """Horizontal layers from the top down. The first and the last run on without end."""

    boundaries: Array
    """[layer − 1], in metres."""
    resistivity: Array
    """[layer, zone] from the mud to the formation."""
    diameter: Array
    """[layer, zone − 1]: the outer diameter of each zone but the last."""
    anisotropy: Array | float = 1.0
    """[layer]: λ = √(Rv/Rh) of all the rock. `resistivity` is Rh."""


class Stack:
    """Arrays are [layer, ...]. Amplitudes on a face are in the modes of the layer below it."""

    def __init__(self, layers: Layers, mesh: Mesh) -> None:
        self.mesh = mesh
        self.sigma = 1 / layers.resistivity
        self.sigma_v = vertical(self.sigma, layers.anisotropy)
        self.radius = np.maximum.accumulate(np.maximum(layers.diameter / 2, mesh.tool_radius), 1)
        inner = layers.boundaries if len(layers.boundaries) else np.zeros(1)
        self.faces = np.hstack([inner[0] - _ENDLESS, layers.boundaries, inner[-1] + _ENDLESS])
        self.thickness = np.diff(self.faces)
        self._place_edges()
        with serial_blas():
            self._find_modes()
            self._tie_faces()
            self._couple()
            self._factor()

    def _place_edges(self) -> None:
        """`edges` are those of each layer's elements, and `walls` where its zones end, in x."""
        mesh = self.mesh
        x = mesh.x(self.radius)[..., None]
        # A boundary that lies on the base mesh in every layer needs no edge of its own.
        off_mesh = abs(x - mesh.edges).min(axis=-1) > _ON_MESH
        own = self.radius[:, off_mesh.any(axis=0)]
        # The potential has a corner wherever a neighbour's zone ends, so those radii count too.
        above = np.vstack([own[:1], own[:-1]])
        below = np.vstack([own[1:], own[-1:]])
        self.edges = mesh.refined(np.hstack([own, above, below]))
        nearest = abs(self.edges[:, None] - x).argmin(axis=-1)
        self.walls = np.take_along_axis(self.edges, nearest, 1)

    def _find_modes(self) -> None:
        """`decay` and `shapes`, solved once for layers that are alike."""
        description = np.hstack([self.sigma, self.sigma_v, self.walls, self.edges])
        _, distinct, which = np.unique(description, axis=0, return_index=True, return_inverse=True)

        def solve(part: slice) -> tuple[Array, Array]:
            rows = distinct[part]
            sigma = self.sigma[rows], self.sigma_v[rows]
            return solve_modes(self.mesh, self.edges[rows], *sigma, self.walls[rows])

        parts = thread_map(solve, blocks(len(distinct), _LAYERS_AT_ONCE))
        self.decay = np.concatenate([decay for decay, _ in parts])[which.ravel()]
        self.shapes = np.concatenate([shapes for _, shapes in parts])[which.ravel()]
        self.at_electrode = self.shapes[:, 0] / np.sqrt(2 * np.pi)

    def _tie_faces(self) -> None:
        """A face's current is `near` times its own amplitude less `far` times the other's."""
        kh = self.decay * self.thickness[:, None]
        self.near = self.decay / np.tanh(kh)  # κ coth κh
        self.far = 2 * self.decay * fading(kh) / -np.expm1(-2 * kh)  # κ csch κh

    def _couple(self) -> None:
        """`coupling` turns the amplitudes on a layer's lower face into the layer's own modes."""
        mesh = self.mesh
        self.coupling = np.empty_like(self.shapes)
        self.coupling[-1] = np.eye(self.decay.shape[1])

        def couple(upper: slice) -> None:
            lower = slice(upper.start + 1, upper.stop + 1)
            x, weight, _ = mesh.quadrature(_union(self.edges[upper], self.edges[lower]))
            weight *= at_points(self.sigma_v[upper], self.walls[upper], x)
            upper_basis = mesh.basis(self.edges[upper], x)
            lower_basis = mesh.basis(self.edges[lower], x)
            overlap = gram(upper_basis, weight, lower_basis)
            self.coupling[upper] = self.shapes[upper].mT @ overlap @ self.shapes[lower]

        thread_map(couple, blocks(len(self.decay) - 1, _LAYERS_AT_ONCE))

    def _factor(self) -> None:
        """Eliminate the faces from the top down, and then find each face's own response.

        With no current from above, a layer's upper face is `upward` times its lower face.
        `held` is the upper face's response to current with the lower face held at zero, and
        `response` is the same with all else free.
        """
        count, size = self.decay.shape
        self.held = np.empty_like(self.shapes)
        self.upward = np.empty_like(self.shapes)
        self.response = np.empty((count + 1, size, size))
        admittance = np.zeros((size, size))  # of all that lies above a face
        for j in range(count):
            near, far, coupling = self.near[j], self.far[j], self.coupling[j]
            self.held[j] = _inverse(admittance + np.diag(near))
            self.upward[j] = (self.held[j] * far) @ coupling
            admittance = coupling.T @ (near[:, None] * coupling - far[:, None] * self.upward[j])
        self.response[count] = _inverse(admittance)
        for j in reversed(range(count)):
            from_below = self.upward[j] @ self.response[j + 1] @ self.upward[j].T
            self.response[j] = self.held[j] + from_below


def _union(first: Array, second: Array) -> Array:
    """Each row's edges from both, once; the last edge is repeated to make rows of one length."""
    edges = np.sort(np.hstack([first, second]), axis=1)
    edges[:, 1:] = np.where(np.diff(edges) < _SAME_EDGE, np.inf, edges[:, 1:])
    longest_row = np.isfinite(edges).sum(axis=1).max()
    edges = np.sort(edges, axis=1)[:, :longest_row]
    return np.minimum(edges, first[:, -1:])


def _inverse(matrix: Array) -> Array:
    """Of a positive definite matrix whose rows differ greatly in scale."""
    root, _ = scipy.linalg.lapack.dtrtri(np.linalg.cholesky(matrix), lower=True)
    return root.T @ root
