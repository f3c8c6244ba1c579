"""One uninvaded bed between two like shoulders, for whole families of beds at once.

This is the stack's mode matching with three layers. The modes do not depend on the thickness, and
the two faces part into an even and an odd problem, so a chart's thousands of models take a second.
"""

import numpy as np

from chartgen.arrays import Array
from chartgen.compute import thread_map
from chartgen.physics.fields import mesh_for, times, uniform_signals
from chartgen.physics.modes import FINE, solve_modes
from chartgen.physics.stack import fading
from chartgen.sonde import Sonde, pairs


def slab_logs(
    sonde: Sonde, hole: float, mandrel: float, rs: Array, rt: Array, thickness: Array, depth: Array
) -> Array:
    """Ra/Rm [rs, rt, thickness, point] at `depth` [thickness, point] below the bed's middle.

    `rs` of the shoulders and `rt` are relative to the mud.
    """
    mesh = mesh_for([sonde], np.array([hole]), mandrel, FINE)
    sigma = 1 / np.c_[np.ones(len(rs) + len(rt)), np.r_[rs, rt]]
    edges, wall = np.tile(mesh.edges, (len(sigma), 1)), mesh.x(np.full((len(sigma), 1), hole / 2))
    decay, shapes = solve_modes(mesh, edges, sigma, wall)
    x, weight, _ = mesh.quadrature(edges)
    weight *= np.where(x > wall, sigma[:, 1:], 1.0)
    values, strength = mesh.basis(edges, x) @ shapes, shapes[:, 0] / np.sqrt(2 * np.pi)

    offsets = [offset for _, offset in sonde.electrodes]
    terms = [(offsets.index(a), offsets.index(m), sign) for a, m, sign in pairs(sonde)]
    signs = np.zeros((2, len(offsets)))  # of each electrode as a source, and as a receiver
    for index, (letter, _) in enumerate(sonde.electrodes):
        field, second = divmod("ABMN".index(letter), 2)
        signs[field, index] = 1 - 2 * second
    z, half = np.add.outer(offsets, depth)[..., None], thickness[:, None, None] / 2
    inside, side = abs(z) < half, np.sign(z)

    def electrodes(layer: int) -> tuple[Array, Array]:
        """The loads [parity, field, thickness, point, mode] on the faces, and the direct signal.

        Only the electrodes that lie in this layer count. The direct signal has the faces at zero.
        """
        k, s, is_bed = decay[layer], strength[layer], layer >= len(rs)
        here, to_face = inside == is_bed, k * abs(abs(z) - half)
        even = odd = here * s * fading(to_face)
        if is_bed:  # cosh kz / cosh kh, and sinh kz / sinh kh
            even = even * (1 + fading(2 * k * abs(z))) / (1 + fading(2 * k * half))
            odd = odd * np.expm1(-2 * k * abs(z)) / np.expm1(-2 * k * half)
        direct = np.zeros(depth.shape)
        for a, m, sign in terms:
            shape = here[a] * here[m] * fading(k * abs(offsets[a] - offsets[m])) / (2 * k)
            if is_bed:
                above, below = half + np.minimum(z[a], z[m]), half - np.maximum(z[a], z[m])
                shape *= np.expm1(-2 * k * abs(above)) * np.expm1(-2 * k * abs(below))
                shape /= -np.expm1(-4 * k * half)
            else:
                shape *= -np.expm1(-2 * np.minimum(to_face[a], to_face[m])) * (side[a] == side[m])
            direct += sign * shape @ s**2
        return np.stack([np.tensordot(signs, loads, 1) for loads in (even, side * odd)]), direct

    shoulders = thread_map(electrodes, range(len(rs)))

    def bed_signals(bed: int) -> list[Array]:
        (own, own_direct), k = electrodes(bed), decay[bed]
        tanh, signals = np.tanh(k * half), []
        faces = np.stack([k * tanh, k / tanh]) * np.eye(len(k))
        for shoulder, (loads, direct) in enumerate(shoulders):
            coupling = (values[shoulder].T * weight[shoulder]) @ values[bed]
            system = faces + (coupling.T * decay[shoulder]) @ coupling
            scale = np.diagonal(system, axis1=-2, axis2=-1)[..., None, :] ** -0.5
            source, receiver = (own + times(loads, coupling)).swapaxes(0, 1)
            response = np.linalg.inv(system * scale * scale.mT) * scale * scale.mT
            through = np.einsum("ftpm,ftpm->tp", source @ response, receiver) / 2
            signals.append(through + direct + own_direct)
        return signals

    signals = np.array(thread_map(bed_signals, range(len(rs), len(sigma))))
    return signals.swapaxes(0, 1) / uniform_signals(mesh, [sonde])[0]
