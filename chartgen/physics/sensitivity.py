"""How readings change with each layer's mud, Ri, Rt and di, and with each boundary's depth.

By reciprocity ∂V/∂σ = −∫ ∇u·∇w, where u and w are a reading's two fields. In a layer's modes that
is Σ ∫ (α u w + β u′w′) dz, with α and β the changes of the matrices A and B. Because u″ = λ²u,
the integral over z is exact in terms of the fields on the layer's faces and at its electrodes:

    [u′ᵀX w + uᵀY w′] + Σ d ∫ (λ² u w − u′w′) dz + sᵀX w(A) + u(M)ᵀY s

Off the diagonal X = (α − λₖ²β)/(λₘ² − λₖ²) and Y = β − X. On it, X = 0, Y = (α/λ² + β)/2 and
d = (α/λ² − β)/2. The integrand that goes with d is constant between electrodes.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from chartgen.arrays import Array
from chartgen.physics.fields import RECEIVER, SOURCE, Fields, times
from chartgen.physics.modes import gram, zones
from chartgen.physics.stack import Stack
from chartgen.sonde import Sonde

MUD, INVADED, FORMATION, DIAMETER, TOP = range(5)
_SLIVER = 2000


class Sensitivities(NamedTuple):
    signals: Array
    """[reading], for unit current."""
    first_layer: int
    slopes: Array
    """[reading, layer, 5]: of ln(signal), by ln Rm, ln Ri, ln Rt, ln di and the top's depth."""


def sensitivities(
    stack: Stack, sondes: Sequence[Sonde], depth: Array, shifts: Array, margin: float
) -> Sensitivities:
    """For a stack with one invaded zone, at a run of ascending depths.

    All that lies more than `margin` metres beyond the electrodes counts as the last layer's Rt.
    """
    fields = Fields(stack, sondes, depth, shifts, margin, both=True)
    first, count = fields.layers.start, len(fields.layers)
    x, y, d = _kernels(stack, slice(first, first + count))
    slopes = np.zeros((count + 1, fields.count, 5))

    for (j, rows, top, bottom), loads in fields.march():
        k, squares = j - first, stack.decay[j] ** 2
        top_slope = stack.far[j] * bottom - stack.near[j] * top
        bottom_slope = stack.near[j] * bottom - stack.far[j] * top
        if loads is not None:
            top_slope += loads[0]
            bottom_slope -= loads[1]
        u = np.empty((2, len(top), 2, len(squares)))  # [face, reading, (u′, u), mode]
        w = np.empty_like(u)  # the same for (w, w′), negated on the top
        u[0, :, 0], u[0, :, 1] = top_slope[:, SOURCE], top[:, SOURCE]
        u[1, :, 0], u[1, :, 1] = bottom_slope[:, SOURCE], bottom[:, SOURCE]
        w[0, :, 0], w[0, :, 1] = -top[:, RECEIVER], -top_slope[:, RECEIVER]
        w[1, :, 0], w[1, :, 1] = bottom[:, RECEIVER], bottom_slope[:, RECEIVER]
        out = slopes[k, rows]
        for part, kernel in enumerate((x[k], y[k])):
            product = times(u[:, :, part], kernel).reshape(2, len(top), 3, -1)
            out[:, _COMPUTED] += np.einsum("frpm,frm->rp", product, w[:, :, part])
        constant = squares * u[:, :, 1] * w[:, :, 0] - u[:, :, 0] * w[:, :, 1]
        out[:, _COMPUTED] -= stack.thickness[j] * constant[0] @ d[k]
        out[:, TOP] -= constant[0].sum(axis=1)
        slopes[k + 1, rows, TOP] -= constant[1].sum(axis=1)

        # u·w′ on a face is the sensitivity to scaling all that lies on one side of it.
        above, below = np.einsum("frm,frm->fr", u[:, :, 1], w[:, :, 1])
        leaving = slice(0, max(fields.first_row[j + 1] - rows.start, 0))
        entering = slice(max(fields.end_row[j - 1] - rows.start, 0) if k else 0, None)
        above[entering], below[leaving] = 0.0, 0.0
        out[:, FORMATION] += above + below
        out[entering, TOP] = np.nan
        slopes[k + 1, rows, TOP][leaving] = np.nan

    values = fields.at_electrodes()
    _add_electrodes(fields, values, x, y, d, slopes)
    slopes[..., FORMATION] -= slopes[..., MUD] + slopes[..., INVADED]
    signals = fields.voltages(values)
    return Sensitivities(
        signals, first, np.nan_to_num(slopes[:-1].swapaxes(0, 1) / signals[:, None, None])
    )


_COMPUTED = [MUD, INVADED, DIAMETER]
"""The formation's share is what the other zones leave of the whole layer's."""


def _kernels(stack: Stack, layers: slice) -> tuple[Array, Array, Array]:
    """X and Y [layer, mode, 3 × mode], and d [layer, mode, 3]."""
    mesh, edges, walls = stack.mesh, stack.edges[layers], stack.walls[layers]
    sigma, shapes, squares = stack.sigma[layers], stack.shapes[layers], stack.decay[layers] ** 2
    points, weight, stretch = mesh.quadrature(edges)
    zone = zones(walls, points)
    weight *= np.take_along_axis(sigma, zone, 1)
    values = mesh.basis(edges, points) @ shapes
    gradients = mesh.basis(edges, points, slopes=True) @ shapes / stretch[..., None]
    alpha = [gram(gradients, weight * (zone == z), gradients) for z in (MUD, INVADED)]
    beta = [gram(values, weight * (zone == z), values) for z in (MUD, INVADED)]

    # Moving di outward turns a thin shell from σt to σi. Across it φ and r σ φ′ are continuous.
    at_front = mesh.basis(edges, walls[:, 1:]) @ shapes * stack.radius[layers, 1:, None]
    flux = squares[:, None] * ((weight * (zone < FORMATION))[:, None] @ values)
    # The modes of a sliver of an element carry nothing of this but rounding error.
    broad = stack.decay[layers, None] * stack.radius[layers, 1:, None] < _SLIVER
    at_front, flux = at_front * broad, flux * broad
    sigma_i, sigma_t = sigma[:, INVADED, None, None], sigma[:, FORMATION, None, None]
    alpha.append((1 / sigma_i - 1 / sigma_t) * flux.mT * flux)
    beta.append((sigma_t - sigma_i) * at_front.mT * at_front)

    a, b = np.stack(alpha, axis=2), np.stack(beta, axis=2)  # [layer, m, unknown, k]
    of_m, of_k = squares[:, :, None, None], squares[:, None, None, :]
    gap = np.where(of_m == of_k, np.inf, of_m - of_k)
    # α − λₖ²β = (λₘ² − λₖ²)β + α − λₘ²β, and the slower mode's λ² loses fewer digits.
    x = (a - np.minimum(of_m, of_k) * b) / gap + b * (of_k > of_m)
    y = b - x
    index = np.arange(squares.shape[1])
    a_mm, b_mm = (np.moveaxis(m[:, index, :, index], 0, 1) for m in (a / of_m, b))
    y[:, index, :, index] = np.moveaxis(a_mm + b_mm, 1, 0) / 2
    return x.reshape(*squares.shape, -1), y.reshape(*squares.shape, -1), (a_mm - b_mm) / 2


def _add_electrodes(
    fields: Fields, values: Array, x: Array, y: Array, d: Array, slopes: Array
) -> None:
    """Add the terms of the electrodes that lie inside each layer."""
    stack, first = fields.stack, fields.layers.start
    s = stack.at_electrode[first : first + len(x)]
    by_source = (s[:, None] @ x).reshape(len(x), 3, -1)
    by_receiver = np.einsum("lmpk,lk->lpm", y.reshape(*s.shape, 3, -1), s)
    k, sign = fields.layer - first, fields.sign[:, None]
    terms = sign * np.einsum(
        "epm,em->ep", np.stack([by_source, by_receiver])[fields.field, k], values
    )
    jumps = fields.strength * fields.at_electrodes(slopes=True)
    below = (stack.faces[fields.layer + 1] - fields.z)[:, None]
    terms += below * np.einsum("em,emp->ep", jumps, d[k])
    np.add.at(slopes, (k[:, None], fields.row[:, None], _COMPUTED), terms)
    whole = np.einsum("em,em->e", fields.strength, values) * (fields.field == RECEIVER)
    np.add.at(slopes, (k, fields.row, FORMATION), whole)
