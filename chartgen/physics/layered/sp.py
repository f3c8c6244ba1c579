"""The spontaneous potential on the axis of the hole.

A permeable bed's static SP is a jump of potential across the cylinder of its invasion front, or
across the wall if it is not invaded. So in that bed the potential is a step, which is the static SP
inside the cylinder and nothing outside it, plus a sum of the bed's modes. The step does not change
with depth, and drives current only where it ends, at the bed's two faces.
"""

import numpy as np

from chartgen.physics.layered.mesh import THINNEST, Fineness, Mesh, at_points, make_mesh
from chartgen.physics.layered.modes import fading, gram, solve_modes, vertical
from chartgen.physics.layered.single_bed import Family
from chartgen.physics.layered.stack import Layers, Stack
from chartgen.support.arrays import Array, kept_apart
from chartgen.support.threads import blocks, serial_blas

ONE_BED = Fineness(
    order=4,
    width=1.3,
    beside_wall=(-0.3, -0.06, -0.008, -0.001, -0.0001, 0.0001, 0.001, 0.008, 0.06, 0.4),
    outer_radius=1e5,
    beside_front=(-0.1, -0.01, -0.001, -0.0001, 0.0001, 0.001, 0.01, 0.1),
)
"""The current crowds at the rim of the cylinder, so the elements shrink toward it."""
MANY_BEDS = Fineness(
    order=3,
    width=0.9,
    beside_wall=(-0.3, -0.05, -0.004, -0.0002, 0.0002, 0.004, 0.05, 0.3),
    outer_radius=3e4,
    beside_front=(-0.04, -0.002, 0.002, 0.04),
)
ROUGH = Fineness(
    order=3,
    width=1.6,
    beside_wall=(-0.2, -0.01, 0.01, 0.2),
    outer_radius=5e3,
    beside_front=(-0.03, 0.03),
)
"""For charts, and for beds that are themselves only estimates."""
_REACH = 10
"""The mesh stays fine as if for a sonde this many hole diameters long."""
_LAYERS_AT_ONCE = 32
_THICKNESSES_AT_ONCE = 64
_DEPTHS_AT_ONCE = 5000


def _mesh(holes: Array, mandrel: float, fineness: Fineness) -> Mesh:
    hole = max(np.sort(holes)[len(holes) // 2], mandrel)
    return make_mesh(hole / 2, mandrel / 2, hole, _REACH * hole, fineness)


def _step(mesh: Mesh, edges: Array, sigma_v: Array, walls: Array, front: Array) -> Array:
    """[layer, unknown]: B times a step that is 1 inside `front`. φᵀ turns that into amplitudes."""
    x, weight, _ = mesh.quadrature(edges)
    inside = weight * at_points(sigma_v, walls, x) * (x < front[:, None])
    return (inside[:, None] @ mesh.basis(edges, x))[:, 0]


class _StackWithFronts(Stack):
    """With thin elements beside each front, as the current crowds where it meets the next bed."""

    def __init__(self, layers: Layers, mesh: Mesh, beside_front: tuple[float, ...]) -> None:
        self._beside_front = beside_front
        super().__init__(layers, mesh)

    def _place_edges(self) -> None:
        super()._place_edges()
        if np.ptp(self.radius) == 0:  # the mesh's own edges beside the wall serve
            return
        front = self.radius[:, -1]
        around = np.column_stack(
            [front, np.append(front[0], front[:-1]), np.append(front[1:], front[-1])]
        )
        beside = np.add.outer(self.mesh.x(around), self._beside_front).reshape(len(front), -1)
        self.edges = kept_apart(np.sort(np.hstack([self.edges, beside.clip(0)]), axis=1), THINNEST)
        nearest = abs(self.edges[:, None] - self.walls[..., None]).argmin(axis=-1)
        self.walls = np.take_along_axis(self.edges, nearest, 1)


class Sources:
    """A stack of layers, each of which can have a static SP at the outer edge of its last zone."""

    def __init__(
        self, layers: Layers, mandrel: float = 0.0, fineness: Fineness = MANY_BEDS
    ) -> None:
        mesh = _mesh(layers.diameter[:, 0], mandrel, fineness)
        self._stack = stack = _StackWithFronts(layers, mesh, fineness.beside_front)
        front = mesh.x(np.maximum(layers.diameter.max(axis=1) / 2, mesh.tool_radius))
        self._steps = np.empty_like(stack.decay)
        """[layer, mode], for a static SP of 1."""
        for part in blocks(len(front), _LAYERS_AT_ONCE):
            zones = stack.sigma_v[part], stack.walls[part]
            step = _step(mesh, stack.edges[part], *zones, front[part])
            self._steps[part] = np.einsum("lu,lum->lm", step, stack.shapes[part])

    def log(self, static: Array, depth: Array) -> Array:
        """The SP [depth, case] at ascending depths, from static SPs [layer, case]."""
        stack = self._stack
        starts = np.searchsorted(depth, stack.faces)
        found = np.empty((len(depth), static.shape[1]))
        with serial_blas():
            for layer, (top, bottom) in enumerate(self._on_faces(static)):
                own = slice(starts[layer], starts[layer + 1])
                for rows in blocks(own.stop - own.start, _DEPTHS_AT_ONCE):
                    from_top, from_bottom = self._from_faces(layer, depth[own][rows])
                    found[own][rows] = static[layer] + from_top @ top.T + from_bottom @ bottom.T
        return found

    def _on_faces(self, static: Array) -> list[tuple[Array, Array]]:
        """Each layer's amplitudes [case, mode] on its top and its bottom, less its own step."""
        stack = self._stack
        layers = range(len(static))
        steps = static[:, :, None] * self._steps[:, None]
        current, held = np.zeros_like(steps[0]), []
        for j, step in zip(layers, steps, strict=True):
            load = step * stack.decay[j] * np.tanh(stack.decay[j] * stack.thickness[j] / 2)
            held.append((current + load) @ stack.held[j])
            current = (current + load) @ stack.upward[j] + load @ stack.coupling[j]
        face, found = current @ stack.response[-1], []
        for j, step in zip(reversed(layers), steps[::-1], strict=True):
            bottom = face @ stack.coupling[j].T
            face = held.pop() + face @ stack.upward[j].T
            found.append((face - step, bottom - step))
        return found[::-1]

    def _from_faces(self, layer: int, depth: Array) -> tuple[Array, Array]:
        """[depth, mode]: the potential at the electrode, for a unit amplitude on each face."""
        stack = self._stack
        decay = stack.decay[layer]
        ka = decay * (depth - stack.faces[layer])[:, None]
        kb = decay * (stack.faces[layer + 1] - depth)[:, None]
        on_axis = stack.shapes[layer, 0] / np.expm1(-2 * decay * stack.thickness[layer])
        return on_axis * fading(ka) * np.expm1(-2 * kb), on_axis * fading(kb) * np.expm1(-2 * ka)


def shares(family: Family) -> Array:
    """[shoulder, bed, thickness]: the SP at the middle of one bed, over its static SP."""
    hole, mandrel, anisotropy = family.setting
    mesh = _mesh(np.array([hole]), mandrel, family.fineness)
    radius = np.maximum.accumulate(np.append(hole, family.diameters)) / 2
    walls = mesh.x(np.maximum(radius, mesh.tool_radius))[None]
    beside = np.add.outer(walls[walls > walls[0, 0] + THINNEST], [0, *family.fineness.beside_front])
    edges = kept_apart(np.unique([*mesh.edges, *beside[beside > THINNEST]])[None], THINNEST)

    uninvaded = np.repeat(family.shoulders[:, None], family.beds.shape[1], axis=1)
    rock = np.vstack([uninvaded, family.beds])
    sigma = np.column_stack([np.ones(len(rock)), 1 / rock])
    sigma_v = vertical(sigma, anisotropy)
    count = len(family.shoulders)
    found = np.empty(family.shape)
    with serial_blas():
        decay, shapes = solve_modes(mesh, edges, sigma, sigma_v, walls)
        x, weight, _ = mesh.quadrature(edges)
        basis = mesh.basis(edges, x)
        duals = gram(basis, weight * at_points(sigma_v[:count], walls, x), basis) @ shapes[:count]
        steps = _step(mesh, edges, sigma_v, walls, walls[:, -1])
        for shoulder, bed in np.ndindex(family.shape[:2]):
            own = count + bed
            coupling = shapes[own].T @ duals[shoulder]
            outside = (coupling * decay[shoulder]) @ coupling.T
            for part in blocks(len(family.thickness), _THICKNESSES_AT_ONCE):
                lost = _lost(decay[own], outside, steps[own] @ shapes[own], family.thickness[part])
                found[shoulder, bed, part] = 1 - lost @ shapes[own, 0]
    return found


def _lost(decay: Array, outside: Array, step: Array, thickness: Array) -> Array:
    """[thickness, mode]: what the middle lacks of the step, given a shoulder's admittance."""
    to_face = decay * thickness[:, None] / 2
    admittance = outside + (decay * np.tanh(to_face))[..., None] * np.eye(len(decay))
    on_face = np.linalg.solve(admittance, outside @ step)
    return on_face * 2 * fading(to_face) / (1 + fading(2 * to_face))
