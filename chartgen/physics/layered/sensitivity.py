"""How readings change with each layer's mud, Ri, Rt, di and λ, and with each boundary's depth.

By reciprocity ∂V/∂σ = −∫ ∇u·∇w, where u and w are a reading's two fields. In a layer's modes that
is Σ ∫ (α u w + β u′w′) dz, with α and β the changes of the matrices A and B. Because u″ = κ²u,
the integral over z is exact in terms of the fields on the layer's faces and at its electrodes:

    [u′ᵀX w + uᵀY w′] + Σ d ∫ (κ² u w − u′w′) dz + sᵀX w(A) + u(M)ᵀY s

Off the diagonal X = (α − κₖ²β)/(κₘ² − κₖ²) and Y = β − X. On it, X = 0, Y = (α/κ² + β)/2 and
d = (α/κ² − β)/2. The integrand that goes with d is constant between electrodes.
"""

from typing import Any, NamedTuple

import numpy as np

from chartgen.physics.layered.face_terms import face_terms
from chartgen.physics.layered.fields import (
    LOWER,
    RECEIVER,
    UPPER,
    Electrodes,
    Faces,
    Fields,
)
from chartgen.physics.layered.mesh import at_points, zones
from chartgen.physics.layered.modes import gram
from chartgen.physics.layered.stack import Stack
from chartgen.support.arrays import Array

MUD, INVADED, FORMATION, DIAMETER, TOP, ANISOTROPY = range(6)
UNKNOWNS = 6
_COMPUTED = [MUD, INVADED, DIAMETER, ANISOTROPY]
"""The formation's share is what the other zones leave of the whole layer's."""
_SLIVER = 2000
"""A mode with κ·r above this lives in a sliver of an element."""


class Kernels(NamedTuple):
    """For each of the `_COMPUTED` unknowns."""

    x: Array
    """[layer, mode, unknown × mode]."""
    y: Array
    d: Array
    """[layer, mode, unknown]."""


class Sensitivities(NamedTuple):
    signals: Array
    """[reading], for unit current."""
    first_layer: int
    slopes: Array
    """[reading, layer, 6]: of ln(signal), by ln Rm, ln Ri, ln Rt, ln di, the top and ln λ."""


def sensitivities(
    stack: Stack, electrodes: Electrodes, depth: Array, margin: float
) -> Sensitivities:
    """For a stack with one invaded zone, at a run of ascending depths.

    All that lies more than `margin` metres beyond the electrodes counts as the last layer's Rt.
    """
    fields = Fields(stack, electrodes, depth, margin, both=True)
    first = fields.layers.start
    count = len(fields.layers)
    kernels = _kernels(stack, slice(first, first + count))
    slopes: Array = np.zeros((count + 1, fields.count, UNKNOWNS))  # [layer, reading, unknown]
    for faces, loads in fields.march():
        _add_faces(fields, faces, loads, kernels, slopes)
    potentials = fields.at_electrodes()
    _add_electrodes(fields, potentials, kernels, slopes)
    slopes[..., FORMATION] -= slopes[..., MUD] + slopes[..., INVADED]
    signals = fields.voltages(potentials)
    relative = slopes[:-1].swapaxes(0, 1) / signals[:, None, None]
    return Sensitivities(signals, first, np.nan_to_num(relative))


def _add_faces(
    fields: Fields, faces: Faces, loads: Array | None, kernels: Kernels, slopes: Array
) -> None:
    """Add the terms of one layer's two faces."""
    stack = fields.stack
    j, rows, top, bottom = faces
    k = j - fields.layers.start
    if loads is None:
        loads = np.zeros((2, *top.shape))
    layer = stack.near[j], stack.far[j], stack.decay[j], kernels.x[k], kernels.y[k]
    top_bracket, top_constant, above = face_terms(top, bottom, loads[UPPER], *layer)
    bottom_bracket, bottom_constant, below = face_terms(bottom, top, loads[LOWER], *layer)

    own = slopes[k, rows]
    next_top = slopes[k + 1, rows, TOP]
    along_z = stack.thickness[j] * kernels.d[k].T @ top_constant
    own[:, _COMPUTED] += (top_bracket + bottom_bracket + along_z).T
    own[:, TOP] += top_constant.sum(axis=0)
    next_top -= bottom_constant.sum(axis=0)

    # u·w′ on a face is the sensitivity to scaling all that lies on one side of it.
    leaving = slice(0, max(fields.first_row[j + 1] - rows.start, 0))
    entering = slice(max(fields.end_row[j - 1] - rows.start, 0) if k else 0, None)
    above[entering] = 0.0
    below[leaving] = 0.0
    own[:, FORMATION] += above + below
    # Where a field is followed on only one side of a face, the face's depth has no slope.
    own[entering, TOP] = np.nan
    next_top[leaving] = np.nan


def _matrix_changes(stack: Stack, layers: slice) -> tuple[Array, Array]:
    """α and β [layer, mode m, unknown, mode k]."""
    mesh = stack.mesh
    edges = stack.edges[layers]
    walls = stack.walls[layers]
    sigma = stack.sigma[layers]
    sigma_v = stack.sigma_v[layers]
    shapes = stack.shapes[layers]
    decay = stack.decay[layers, None]
    points, weight, stretch = mesh.quadrature(edges)
    zone = zones(walls, points)
    a_weight = weight * at_points(sigma, walls, points)
    b_weight = weight * at_points(sigma_v, walls, points)
    values = mesh.basis(edges, points) @ shapes
    gradients = mesh.basis(edges, points, slopes=True) @ shapes / stretch[..., None]
    alpha = [gram(gradients, a_weight * (zone == z), gradients) for z in (MUD, INVADED)]
    beta = [gram(values, b_weight * (zone == z), values) for z in (MUD, INVADED)]

    # Moving di outward turns a thin shell from σt to σi. Across it φ and r σ φ′ are continuous.
    front = stack.radius[layers, INVADED, None, None]
    broad = decay * front < _SLIVER  # the others carry nothing of this but rounding error
    at_front = broad * (mesh.basis(edges, walls[:, [INVADED]]) @ shapes * front)
    flux = broad * (decay**2 * ((b_weight * (zone < FORMATION))[:, None] @ values))
    sigma_i = sigma[:, INVADED, None, None]
    sigma_t = sigma[:, FORMATION, None, None]
    alpha.append((1 / sigma_i - 1 / sigma_t) * flux.mT * flux)
    vertical_change = (sigma_v[:, FORMATION] - sigma_v[:, INVADED])[:, None, None]
    beta.append(vertical_change * at_front.mT * at_front)

    # λ acts on σv alone, in all the rock. The modes are scaled so that the whole B is the identity.
    alpha.append(np.zeros_like(alpha[MUD]))
    beta.append(2 * (np.eye(decay.shape[-1]) - beta[MUD]))
    return np.stack(alpha, axis=2), np.stack(beta, axis=2)


def _kernels(stack: Stack, layers: slice) -> Kernels:
    alpha, beta = _matrix_changes(stack, layers)
    squares = stack.decay[layers] ** 2
    of_m = squares[:, :, None, None]
    of_k = squares[:, None, None, :]
    gap = np.where(of_m == of_k, np.inf, of_m - of_k)
    # α − κₖ²β = (κₘ² − κₖ²)β + α − κₘ²β, and the slower mode's κ² loses fewer digits.
    x = (alpha - np.minimum(of_m, of_k) * beta) / gap + beta * (of_k > of_m)
    y = beta - x

    def diagonal(matrices: Array) -> Array:
        return np.einsum("lmpm->lmp", matrices)

    scaled_alpha = diagonal(alpha) / squares[..., None]
    diagonal(y)[...] = (scaled_alpha + diagonal(beta)) / 2
    d = (scaled_alpha - diagonal(beta)) / 2
    return Kernels(x.reshape(*squares.shape, -1), y.reshape(*squares.shape, -1), d)


def _add_electrodes(fields: Fields, potentials: Array, kernels: Kernels, slopes: Array) -> None:
    """Add the terms of the electrodes that lie inside each layer."""
    stack = fields.stack
    first = fields.layers.start
    k = fields.layer - first
    s = stack.at_electrode[first : fields.layers.stop]
    s_x = (s[:, None] @ kernels.x).reshape(len(s), len(_COMPUTED), -1)
    y_s = np.einsum("lmpk,lk->lpm", kernels.y.reshape(*s.shape, len(_COMPUTED), -1), s)
    by_electrode = np.stack([s_x, y_s])[fields.field, k]
    terms = fields.current[:, None] * np.einsum("epm,em->ep", by_electrode, potentials)

    # The integrand that goes with d jumps at each electrode, and stays so down to the bottom.
    jumps = fields.strength * fields.at_electrodes(slopes=True)
    to_bottom = (stack.faces[fields.layer + 1] - fields.z)[:, None]
    terms += to_bottom * np.einsum("em,emp->ep", jumps, kernels.d[k])
    add_at: Any = np.add.at
    add_at(slopes, (k[:, None], fields.row[:, None], _COMPUTED), terms)

    whole_layer = np.einsum("em,em->e", fields.strength, potentials) * (fields.field == RECEIVER)
    add_at(slopes, (k, fields.row, FORMATION), whole_layer)
