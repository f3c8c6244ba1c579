"""Bands of even current on a mandrel, in a stack of layers: their mutual resistances.

The potential is that of each band in its own layer with the faces held at zero, and then that of
the current which reaches the faces. The stack is factored already, so one sweep down sums both.
"""

import numpy as np
import scipy

from chartgen.physics.layered.fields import times
from chartgen.physics.layered.modes import fading
from chartgen.physics.layered.stack import Stack
from chartgen.support.arrays import Array

_SHORTEST = 0.01
"""Of the narrowest band."""
_LENGTHS = 200


def resistances(stack: Stack, edges: Array, means: Array, depth: Array) -> Array:
    """[depth, band, band] in ohms, at ascending depths.

    `edges` are the bands' ends below the record point. `means` [band, edge] takes an antiderivative
    at the edges to its mean over each band.
    """
    faces = stack.faces
    first_row = np.searchsorted(depth + edges[-1], faces, "right")
    end_row = np.searchsorted(depth + edges[0], faces[1:])
    found = np.zeros((len(depth), len(means), len(means)))
    carried = np.zeros((len(depth), len(means), stack.decay.shape[1]))
    for j in np.flatnonzero(end_row > first_row[:-1]).tolist():
        rows = slice(first_row[j], end_row[j])
        direct, on_top, on_bottom = _within_layer(stack, j, depth[rows, None] + edges, edges, means)
        current = carried[rows] + on_top
        found[rows] += direct + times(current, stack.held[j]) @ current.mT
        carried[rows] = times(current, stack.upward[j]) + times(on_bottom, stack.coupling[j])
        ending = slice(rows.start, first_row[j + 1])
        found[ending] += times(carried[ending], stack.response[j + 1]) @ carried[ending].mT
    return found


def _within_layer(
    stack: Stack, layer: int, z: Array, edges: Array, means: Array
) -> tuple[Array, Array, Array]:
    """The resistances with the layer's faces held at zero, and the current on each face.

    With u = e^−κ(z − top), v = e^−κ(bottom − z) and E = e^−κh, a mode's Green's function is
    (e^−κ|z − z′| − u·top′ − v·bottom′)/2κ. The shares are top = (u − Ev)/(1 − E²), and the like.
    """
    decay, strength = stack.decay[layer], stack.at_electrode[layer]
    top, bottom = stack.faces[layer : layer + 2]
    inside = z.clip(top, bottom)
    u = -(means @ _from_first(decay, inside - top)) * (strength / decay)
    v = (means @ _from_first(decay, (bottom - inside)[:, ::-1])[:, ::-1]) * (strength / decay)
    across = fading(decay * (bottom - top))
    whole = -np.expm1(-2 * decay * (bottom - top))
    on_top = (u - across * v) / whole
    on_bottom = (v - across * u) / whole
    images = (u / (2 * decay)) @ on_top.mT + (v / (2 * decay)) @ on_bottom.mT
    return free_resistances(decay, strength, inside, edges, means) - images, on_top, on_bottom


def free_resistances(
    decay: Array, strength: Array, inside: Array, edges: Array, means: Array
) -> Array:
    """[row, band, band] in an endless layer, of the bands cut to the ends `inside` [row, edge].

    The second antiderivative of the free field is smooth in ln|z − z′|, and is read off a table.
    """
    lengths = np.geomspace(np.diff(edges).min() * _SHORTEST, np.ptp(edges), _LENGTHS)
    kz = decay * lengths[:, None]
    table = (np.expm1(-kz) + kz) @ (strength**2 / (2 * decay**3))
    spline = scipy.interpolate.CubicSpline(np.log(lengths), table / lengths**2)
    apart = abs(inside[:, :, None] - inside[:, None])
    twice_integrated = apart**2 * spline(np.log(np.maximum(apart, lengths[0])))
    return -means @ twice_integrated @ means.T


def _from_first(decay: Array, distance: Array) -> Array:
    """e^−κ·distance [depth, edge, mode] less its value at the first edge, without cancelling."""
    first = distance[:, :1, None]
    return fading(decay * first) * np.expm1(-decay * (distance[..., None] - first))
