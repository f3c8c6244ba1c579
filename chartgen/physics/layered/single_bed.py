"""One bed between two like, uninvaded shoulders, for whole families of beds at once.

This is the stack's mode matching with three layers. A bed's modes depend on neither its thickness
nor its shoulders, so each is found once. The two faces part into an even and an odd problem, and
each of those is one small solve for the potential at the mesh's nodes.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple, Protocol

import numpy as np

from chartgen.physics.layered.face_solve import through_face, through_face_by_numpy
from chartgen.physics.layered.lanes import LANES
from chartgen.physics.layered.mesh import FINE, THINNEST, Fineness, Mesh, at_points
from chartgen.physics.layered.modes import fading, gram, solve_modes, vertical
from chartgen.support.arrays import Array, kept_apart
from chartgen.support.threads import blocks, thread_map

EVEN, ODD = range(2)
_LOADS_AT_ONCE = 4000
_MOST_BEDS_AT_ONCE = 32
"""A block of beds is kept small enough for the processor's cache."""
_WORTH_COMPILING = 4000
"""Resistances: one for each node and pair of loads. Fewer do not repay loading numba."""
_ON_THE_WALL = 1e-9
"""A distance in x that counts as none."""


class Setting(NamedTuple):
    """The hole and the rock's fabric, which all the beds of a family have in common."""

    hole: float
    mandrel: float
    anisotropy: float = 1.0
    """Of the bed and its shoulders."""


class Family(NamedTuple):
    """Each bed, in each thickness, between each of the shoulders. Resistivities are over Rm."""

    setting: Setting
    shoulders: Array
    beds: Array
    """[bed, zone], from the hole's wall outward."""
    diameters: Array
    """In metres: the outer one of each zone but the last."""
    thickness: Array
    fineness: Fineness = FINE

    @property
    def shape(self) -> tuple[int, int, int]:
        return len(self.shoulders), len(self.beds), len(self.thickness)


class Media(NamedTuple):
    """The modes of some beds, or of some shoulders. Arrays are [medium, mode]."""

    decay: Array
    strength: Array
    """Each mode's value at an electrode."""
    duals: Array
    """[medium, node, mode]: B φ, which takes a mode's current to the mesh's nodes."""

    def only(self, part: slice) -> "Media":
        return Media(*(values[part] for values in self))


class Probe(Protocol):
    """Sources on the axis of the hole, in each thickness of bed."""

    pairs: Array
    """[pair, 2]: the loads whose mutual resistances are wanted."""

    def reaching(self, media: Media, is_bed: bool) -> Array:
        """[parity, medium, load, mode, thickness]: the sources in this medium, faded to the faces.

        It is the sum of strength·e^−κd over them, with d to the lower face, plus or minus the same
        for the upper face. A probe that is symmetric about the bed's middle has no odd part.
        """

    def free(self, media: Media, is_bed: bool) -> Array:
        """[medium, pair, thickness]: the resistances of sources in one layer, were it endless."""


class _Side(NamedTuple):
    """What the bed, or the shoulders, bring to the faces."""

    loads: Array
    """[parity, medium, load, node, thickness]."""
    direct: Array
    """[medium, pair, thickness]: the resistances with the faces held at zero."""


def readings(probe: Probe, family: Family, mesh: Mesh, finish: Callable[[Array], Array]) -> Array:
    """What `finish` makes of the resistances [shoulder, bed, pair, thickness], for Rm = 1.

    It is given a few beds at a time, and must return them as [..., shoulder, bed, thickness].
    """
    half = family.thickness / 2
    edges, walls = _edges(mesh, family)
    zones = family.beds.shape[1]
    uninvaded = np.repeat(family.shoulders[:, None], zones, axis=1)
    shoulders = _media(mesh, edges, walls, uninvaded, family.setting.anisotropy)
    outside = _side(probe, shoulders, half, is_bed=False)
    of_shoulders = _admittance(shoulders, shoulders.decay[..., None])[..., 0]
    is_compiled = np.prod(family.shape) * len(probe.pairs) > _WORTH_COMPILING and len(half) >= LANES
    solve, lanes = (through_face, LANES) if is_compiled else (through_face_by_numpy, len(half))
    in_shoulders = [_in_batches(loads, lanes) for loads in outside.loads]

    def of_beds(part: slice) -> Array:
        beds = _media(mesh, edges, walls, family.beds[part], family.setting.anisotropy)
        inside = _side(probe, beds, half, is_bed=True)
        resistances = inside.direct + outside.direct[:, None]
        for of_modes, *loads in zip(_of_bed(beds, half), inside.loads, in_shoulders, strict=False):
            of_bed = _in_batches(_admittance(beds, of_modes), lanes)
            found = solve(of_bed, of_shoulders, _in_batches(loads[0], lanes), loads[1], probe.pairs)
            unbatched = found.transpose(2, 0, 3, 1, 4).reshape(*resistances.shape[:3], -1)
            resistances += unbatched[..., : len(half)] / 2  # each parity has half of each source
        return finish(resistances)

    at_once = _LOADS_AT_ONCE // (outside.loads.shape[2] * len(half))
    parts = blocks(len(family.beds), int(np.clip(at_once, 1, _MOST_BEDS_AT_ONCE)))
    return np.concatenate(thread_map(of_beds, parts), axis=-2)


def _in_batches(values: Array, lanes: int) -> Array:
    """From [medium, ..., thickness] to [medium, batch, ..., lane], with the last repeated."""
    count = values.shape[-1]
    filled = values[..., np.arange(count + -count % lanes).clip(max=count - 1)]
    return np.ascontiguousarray(np.moveaxis(filled.reshape(*values.shape[:-1], -1, lanes), -2, 1))


def _edges(mesh: Mesh, family: Family) -> tuple[Array, Array]:
    """In x: the elements' edges, which the beds and the shoulders share, and each zone's wall."""
    radius = np.maximum.accumulate(np.append(family.setting.hole, family.diameters)) / 2
    walls = mesh.x(np.maximum(radius, mesh.tool_radius))
    fronts = walls[walls > walls[0] + _ON_THE_WALL]
    beside = np.add.outer(fronts, family.fineness.beside_front).ravel()
    edges = np.unique([*mesh.edges, *fronts, *beside[beside > walls[0]]])
    (edges,) = kept_apart(edges[None], THINNEST)
    return edges, edges[abs(edges - walls[:, None]).argmin(axis=1)]


def _media(mesh: Mesh, edges: Array, walls: Array, rock: Array, anisotropy: float) -> Media:
    """`rock` is [medium, zone], without the mud."""
    sigma = np.column_stack([np.ones(len(rock)), 1 / rock])
    sigma_v = vertical(sigma, anisotropy)
    decay, shapes = solve_modes(mesh, edges[None], sigma, sigma_v, walls[None])
    x, weight, _ = mesh.quadrature(edges[None])
    basis = mesh.basis(edges[None], x)
    mass = gram(basis, weight * at_points(sigma_v, walls[None], x), basis)
    return Media(decay, shapes[:, 0] / np.sqrt(2 * np.pi), mass @ shapes)


def _of_bed(beds: Media, half: Array) -> Iterator[Array]:
    """[bed, mode, thickness]: each mode's admittance, if it is even and then if it is odd."""
    decay = beds.decay[..., None]
    tanh = np.tanh(decay * half)
    yield decay * tanh
    yield decay / tanh


def _admittance(media: Media, of_modes: Array) -> Array:
    """[medium, entry of the lower triangle, thickness], at the mesh's nodes."""
    rows, columns = np.tril_indices(media.decay.shape[1])
    if of_modes.shape[-1] == 1:
        whole = (media.duals * of_modes.mT) @ media.duals.mT
        return np.ascontiguousarray(whole[:, rows, columns, None])
    return (media.duals[:, rows] * media.duals[:, columns]) @ of_modes


def _side(probe: Probe, media: Media, half: Array, is_bed: bool) -> _Side:
    """A face that is held at zero reflects each mode, and a bed's two faces do so without end."""
    decay = media.decay[:, None, :, None]
    reaching = probe.reaching(media, is_bed)
    loads = reaching
    if is_bed:
        echoes = np.stack([1 + fading(2 * decay * half), -np.expm1(-2 * decay * half)])
        loads = reaching / echoes[: len(reaching)]
    first, second = probe.pairs.T
    images = np.einsum(
        "pblmt,pblmt,bm->blt", reaching[:, :, first], loads[:, :, second], 1 / (4 * media.decay)
    )
    return _Side(media.duals[:, None] @ loads, probe.free(media, is_bed) - images)
