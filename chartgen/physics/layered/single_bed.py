"""One uninvaded bed between two like shoulders, for whole families of beds at once.

This is the stack's mode matching with three layers. The modes do not depend on the thickness, and
the two faces part into an even and an odd problem, so a chart's thousands of models take a second.
"""

from typing import NamedTuple

import numpy as np

from chartgen.model.sonde import Sonde, pairs
from chartgen.physics.layered.fields import times, uniform_signals
from chartgen.physics.layered.mesh import FINE, Mesh, at_points, mesh_for
from chartgen.physics.layered.modes import fading, solve_modes, vertical
from chartgen.support.arrays import Array
from chartgen.support.threads import thread_map


class _Medium(NamedTuple):
    """The modes of the bed or of the shoulders."""

    decay: Array
    strength: Array
    """Each mode's value at an electrode."""
    values: Array
    """[Gauss point, mode]."""
    weight: Array
    """σv r dr at each Gauss point."""


class _Sources(NamedTuple):
    """What the electrodes in one medium do while the bed's faces are held at zero."""

    loads: Array
    """[parity, field, thickness, point, mode]: the current that they put on the faces."""
    direct: Array
    """[thickness, point]: the signal that passes between them."""


class Setting(NamedTuple):
    """What all the beds of a family have in common."""

    hole: float
    mandrel: float
    anisotropy: float = 1.0
    """Of the bed and its shoulders."""


def single_bed_logs(
    sonde: Sonde, setting: Setting, rs: Array, rt: Array, thickness: Array, depth: Array
) -> Array:
    """Ra/Rm [rs, rt, thickness, point] at `depth` [thickness, point] below the bed's middle.

    `rs` of the shoulders and `rt` are relative to the mud.
    """
    mesh = mesh_for([sonde], np.array([setting.hole]), setting.mandrel, FINE)
    media = _media(mesh, setting, np.append(rs, rt))
    shoulders, beds = media[: len(rs)], media[len(rs) :]
    half = thickness[:, None, None] / 2
    in_shoulders = thread_map(lambda one: _sources(sonde, one, half, depth, False), shoulders)

    def bed_signals(bed: _Medium) -> list[Array]:
        in_bed = _sources(sonde, bed, half, depth, True)
        tanh = np.tanh(bed.decay * half)
        even_and_odd = np.stack([bed.decay * tanh, bed.decay / tanh])
        bed_admittance = even_and_odd * np.eye(len(bed.decay))
        signals = []
        for shoulder, outside in zip(shoulders, in_shoulders, strict=True):
            coupling = (shoulder.values.T * shoulder.weight) @ bed.values
            admittance = bed_admittance + (coupling.T * shoulder.decay) @ coupling
            source, receiver = (in_bed.loads + times(outside.loads, coupling)).swapaxes(0, 1)
            on_faces = _divided(source, admittance)
            through_faces = np.einsum("ftpm,ftpm->tp", on_faces, receiver) / 2
            signals.append(through_faces + outside.direct + in_bed.direct)
        return signals

    signals = np.array(thread_map(bed_signals, beds))
    return signals.swapaxes(0, 1) / uniform_signals(mesh, [sonde])[0]


def _media(mesh: Mesh, setting: Setting, rock: Array) -> list[_Medium]:
    sigma = np.column_stack([np.ones(len(rock)), 1 / rock])
    sigma_v = vertical(sigma, setting.anisotropy)
    edges = np.tile(mesh.edges, (len(rock), 1))
    wall = mesh.x(np.full((len(rock), 1), setting.hole / 2))
    decay, shapes = solve_modes(mesh, edges, sigma, sigma_v, wall)
    x, weight, _ = mesh.quadrature(edges)
    weight *= at_points(sigma_v, wall, x)
    values = mesh.basis(edges, x) @ shapes
    strength = shapes[:, 0] / np.sqrt(2 * np.pi)
    return [_Medium(*one) for one in zip(decay, strength, values, weight, strict=True)]


def _sources(sonde: Sonde, medium: _Medium, half: Array, depth: Array, is_bed: bool) -> _Sources:
    """`half` is the bed's half thickness. Only the electrodes that lie in this medium count."""
    k = medium.decay
    offsets = [offset for _, offset in sonde.electrodes]
    z = np.add.outer(offsets, depth)[..., None]  # [electrode, thickness, point, 1]
    side = np.sign(z)
    here = (abs(z) < half) == is_bed
    to_face = k * abs(abs(z) - half)
    even = odd = here * medium.strength * fading(to_face)
    if is_bed:
        even = even * (1 + fading(2 * k * abs(z))) / (1 + fading(2 * k * half))  # cosh kz/cosh kh
        odd = odd * np.expm1(-2 * k * abs(z)) / np.expm1(-2 * k * half)  # sinh kz/sinh kh

    direct = np.zeros(depth.shape)
    for source, receiver, sign in pairs(sonde):
        a = offsets.index(source)
        m = offsets.index(receiver)
        shape = here[a] * here[m] * fading(k * abs(source - receiver)) / (2 * k)
        if is_bed:
            above = half + np.minimum(z[a], z[m])
            below = half - np.maximum(z[a], z[m])
            shape *= np.expm1(-2 * k * abs(above)) * np.expm1(-2 * k * abs(below))
            shape /= -np.expm1(-4 * k * half)
        else:
            shape *= -np.expm1(-2 * np.minimum(to_face[a], to_face[m])) * (side[a] == side[m])
        direct += sign * shape @ medium.strength**2

    signs = np.zeros((2, len(offsets)))  # of each electrode as a source, and as a receiver
    for index, (letter, _) in enumerate(sonde.electrodes):
        field, second = divmod("ABMN".index(letter), 2)
        signs[field, index] = -1 if second else 1
    loads = np.stack([np.tensordot(signs, even, 1), np.tensordot(signs, side * odd, 1)])
    return _Sources(loads, direct)


def _divided(rows: Array, matrices: Array) -> Array:
    """`rows` times the inverses of symmetric matrices whose rows differ greatly in scale."""
    scale = np.diagonal(matrices, axis1=-2, axis2=-1)[..., None, :] ** -0.5
    return np.linalg.solve(matrices * scale * scale.mT, (rows * scale).mT).mT * scale
