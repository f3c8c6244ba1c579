"""Three-electrode guards. Ra is the common potential over the centre's current.

The metal is cut into bands of even current, which narrow toward each end, where the current
crowds. The currents that level the potential follow from the bands' mutual resistances.
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np

from chartgen.model import guard
from chartgen.model.guard import Guard
from chartgen.physics.layered import bands, sensitivity, single_bed
from chartgen.physics.layered.fields import RECEIVER, SOURCE, Electrodes
from chartgen.physics.layered.mesh import DRAFT, FINE, Fineness, Mesh, make_mesh
from chartgen.physics.layered.probes import BandProbe
from chartgen.physics.layered.sensitivity import Sensitivities
from chartgen.physics.layered.single_bed import Family
from chartgen.physics.layered.stack import Layers, Stack
from chartgen.physics.thick import quadrature, radial
from chartgen.physics.thick.quadrature import Rule
from chartgen.physics.tools.kind import Kind, TableGrid
from chartgen.support.arrays import Array
from chartgen.support.compiled import kernel, twin_of
from chartgen.support.progress import Progress, silent
from chartgen.support.threads import blocks, thread_map

_CENTRE_BANDS = 8
_GUARD_BANDS = 12
_CROWDING = 1.6
"""A guard's bands narrow toward the gap faster than toward its far end, by this power."""
_FINENESS = DRAFT._replace(width=FINE.width, outer_radius=FINE.outer_radius)
"""A finer mesh changes the readings by less than the bands do."""
_MESH_SCALE = 2.0
"""In gaps."""
_APART = 1e-6
_DEPTHS_AT_ONCE = 64
_BLOCKS_A_REPORT = 64
_WORTH_COMPILING = 300
"""Models at once."""
_ROCK = [sensitivity.INVADED, sensitivity.FORMATION]


class _Bands(NamedTuple):
    """From the top of the tool down."""

    edges: Array
    means: Array
    """[band, edge]: takes an antiderivative at the edges to its mean over each band."""
    is_centre: Array

    @property
    def middles(self) -> Array:
        return (self.means != 0) @ self.edges / 2


@lru_cache(maxsize=16)
def _bands(tool: Guard) -> _Bands:
    def crowded(count: int) -> Array:
        return (1 - np.cos(np.linspace(0, np.pi, count + 1))) / 2

    start = tool.centre / 2 + tool.gap
    lower = start + (tool.length / 2 - start) * crowded(_GUARD_BANDS) ** _CROWDING
    centre = tool.centre * (crowded(_CENTRE_BANDS) - 0.5)
    edges = np.hstack([-lower[::-1], centre, lower])
    differences = np.diff(np.eye(len(edges)), axis=0) / np.diff(edges)[:, None]
    gaps = [_GUARD_BANDS, _GUARD_BANDS + _CENTRE_BANDS + 1]
    is_centre = np.repeat([0.0, 1.0, 0.0], [_GUARD_BANDS, _CENTRE_BANDS, _GUARD_BANDS])
    return _Bands(edges, np.delete(differences, gaps, axis=0), is_centre)


def _joined_bands(tool: Guard) -> _Bands:
    """Those of the lower half, each with its mirror image added to its `means`."""
    edges, means, is_centre = _bands(tool)
    half = len(means) // 2
    return _Bands(edges, means[half:] + means[:half][::-1], is_centre[half:])


class _ThickBed:
    """There the two halves of the tool are alike, so each band is joined with its mirror image."""

    def __init__(self, tool: Guard, earth_reach: float) -> None:
        edges, joined, self._is_centre = _joined_bands(tool)
        apart = abs(edges[:, None] - edges)
        rule = quadrature.band_rule(apart.ravel(), tool.diameter / 2, earth_reach)
        mutual = -joined @ rule.weights.reshape(-1, *apart.shape) @ joined.T
        weights = mutual[:, *np.tril_indices(len(joined))]
        self.rule = Rule(rule.log_k, np.ascontiguousarray(weights), rule.mandrel_radius)
        uniform = radial.ratios(self.rule, np.ones((1, 2)), np.full((1, 1), tool.diameter))
        (self._uniform,) = _centre_currents(uniform, self._is_centre)

    def ratios(self, resistances: Array) -> Array:
        """Ra/Rm, from what the rule gives [model, pair of bands]."""
        return self._uniform / _centre_currents(resistances, self._is_centre)


@kernel
def _centre_currents(resistances: Array, is_centre: Array) -> Array:
    """cᵀ R⁻¹ 1 for each packed lower triangle R, as (L⁻¹c)·(L⁻¹1) with Cholesky's L."""
    size = len(is_centre)
    root = np.empty((size + 2, size))  # the last two rows are L⁻¹c and L⁻¹1
    currents = np.empty(len(resistances))
    for model in range(len(resistances)):
        for i in range(size):
            for j in range(i + 1):
                root[i, j] = resistances[model, i * (i + 1) // 2 + j]
        root[size] = is_centre
        root[size + 1] = 1.0
        for j in range(size):
            scale = 1 / np.sqrt(root[j, j])
            for i in range(j, size + 2):
                root[i, j] *= scale
            for i in range(j + 1, size + 2):
                for k in range(j + 1, min(i + 1, size)):
                    root[i, k] -= root[i, j] * root[k, j]
        currents[model] = 0.0
        for j in range(size):
            currents[model] += root[size, j] * root[size + 1, j]
    return currents


@twin_of(_centre_currents)
def _centre_currents_by_numpy(resistances: Array, is_centre: Array) -> Array:
    rows, columns = np.tril_indices(len(is_centre))
    whole = np.empty((len(resistances), len(is_centre), len(is_centre)))
    whole[:, rows, columns] = whole[:, columns, rows] = resistances
    return np.linalg.solve(whole, np.ones(len(is_centre))) @ is_centre


def _thick_bed(tools: Sequence[Guard], zones: radial.Zones, mandrel: float) -> Array:
    resistivity = zones.resistivity
    contrast = (resistivity.max(axis=1) / resistivity.min(axis=1)).max()
    columns = []
    for tool in tools:
        radius = np.maximum.accumulate(np.maximum(zones.diameter, tool.diameter), axis=1) / 2
        bed = _ThickBed(tool, quadrature.reach(radius.max(), contrast, np.min(zones.anisotropy)))
        columns.append(bed.ratios(radial.ratios(bed.rule, resistivity, radius, zones.anisotropy)))
    return resistivity[:, :1] * np.column_stack(columns)


def _fill(tools: Sequence[Guard], grid: TableGrid, mandrel: float) -> Array:
    rt_rm, ri_rm, di_d0, hole, anisotropy = grid
    reach = quadrature.table_reach(rt_rm, ri_rm, di_d0, hole[-1] / 2, anisotropy)
    beds = [_ThickBed(tool, reach) for tool in tools]
    tables = np.empty([*grid.shape, len(tools)], np.float32)

    def fill_plane(index: tuple[int, int, int]) -> None:
        k, h, t = index
        wall, front = np.maximum([hole[h], di_d0[k] * hole[h]], tools[t].diameter) / 2
        plane = np.empty((len(rt_rm), len(ri_rm), beds[t].rule.weights.shape[1]))
        radial.fill_plane(
            beds[t].rule, rt_rm, ri_rm, radial.Geometry(wall, front, anisotropy), plane
        )
        ratios = beds[t].ratios(plane.reshape(-1, plane.shape[-1]))
        tables[:, :, k, h, t] = ratios.reshape(plane.shape[:2])

    thread_map(fill_plane, product(range(len(di_d0)), range(len(hole)), range(len(tools))))
    return tables


@lru_cache(maxsize=32)
def _mesh(tool: Guard, hole: float, fineness: Fineness) -> tuple[Mesh, float]:
    """And the centre's current on it at 1 V in 1 ohm·m."""
    mesh = make_mesh(hole / 2, tool.diameter / 2, _MESH_SCALE * tool.gap, tool.length, fineness)
    uniform = Stack(Layers(np.empty(0), np.ones((1, 1)), np.empty((1, 0))), mesh)
    edges, means, is_centre = _bands(tool)
    (mutual,) = bands.resistances(uniform, edges, means, np.zeros(1))
    return mesh, float(np.linalg.solve(mutual, np.ones(len(means))) @ is_centre)


class _InLayers:
    """One guard in a stack. Each has a body, and so a mesh, of its own."""

    def __init__(self, tool: Guard, layers: Layers, fineness: Fineness) -> None:
        self._bands = _bands(tool)
        hole = max(np.sort(layers.diameter[:, 0])[len(layers.diameter) // 2], tool.diameter)
        mesh, self._uniform = _mesh(tool, hole, fineness)
        self._stack = Stack(layers, mesh)

    def _currents(self, stack: Stack, depth: Array) -> Array:
        """[2, depth, band]: with all the metal at 1 V, and with the centre alone at 1 V."""
        edges, means, is_centre = self._bands
        potentials = np.column_stack([np.ones(len(means)), is_centre])
        mutual = bands.resistances(stack, edges, means, depth)
        return np.moveaxis(np.linalg.solve(mutual, potentials[None]), -1, 0)

    def readings(self, depth: Array, progress: Progress = silent) -> Array:
        def solve(rows: slice) -> Array:
            levelled, _ = self._currents(self._stack, depth[rows])
            return self._uniform / (levelled @ self._bands.is_centre)

        parts = blocks(len(depth), _DEPTHS_AT_ONCE)
        logs = []
        for batch in blocks(len(parts), _BLOCKS_A_REPORT):
            logs += thread_map(solve, parts[batch])
            progress("Depths", parts[batch][-1].stop, len(depth))
        return np.concatenate(logs)

    def sensitivities(self, depth: Array, margin: float) -> Sensitivities:
        """By reciprocity between the two sets of currents, with a point for each band.

        Points are right for the rock but not for the mud. Its slope is what the rock's leave of 1.
        """
        levelled, alone = self._currents(self._stack, depth)
        centre_current = levelled @ self._bands.is_centre
        middles = self._bands.middles
        points = Electrodes(
            tool=np.zeros(2 * len(middles), int),
            field=np.repeat([SOURCE, RECEIVER], len(middles)),
            rank=np.tile(np.arange(len(middles)), 2),
            offset=np.append(middles, middles + _APART),
            current=np.hstack([levelled, alone]),
        )
        signals, first, slopes = sensitivity.sensitivities(self._stack, points, depth, margin)
        slopes *= (signals / centre_current)[:, None, None]
        slopes[..., sensitivity.MUD] = 0
        own_layer = np.searchsorted(self._stack.faces, depth, "right") - 1 - first
        of_mud = 1 - slopes[..., _ROCK].sum(axis=(1, 2))
        slopes[np.arange(len(depth)), own_layer, sensitivity.MUD] = of_mud
        return Sensitivities(self._uniform / centre_current, first, slopes)


class _Response:
    def __init__(
        self, tools: Sequence[Guard], layers: Layers, mandrel: float, fineness: Fineness
    ) -> None:
        self._tools = [_InLayers(tool, layers, fineness) for tool in tools]

    def readings(self, depth: Array, shifts: Array) -> Array:
        each = zip(self._tools, shifts, strict=True)
        return np.column_stack([tool.readings(depth + shift) for tool, shift in each])

    def sensitivities(self, depth: Array, shifts: Array, margin: float) -> Sensitivities:
        each = zip(self._tools, shifts, strict=True)
        found = [tool.sensitivities(depth + shift, margin) for tool, shift in each]
        first = min(one.first_layer for one in found)
        count = max(one.first_layer + one.slopes.shape[1] for one in found) - first
        slopes = np.zeros((len(depth), len(found), count, sensitivity.UNKNOWNS))
        for index, (_, start, own) in enumerate(found):
            slopes[:, index, start - first : start - first + own.shape[1]] = own
        ra = np.column_stack([one.signals for one in found])
        return Sensitivities(ra.ravel(), first, slopes.reshape(ra.size, count, -1))


def _layered(
    tools: Sequence[Guard], layers: Layers, depth: Array, mandrel: float, progress: Progress
) -> Array:
    return np.column_stack(
        [_InLayers(t, layers, _FINENESS).readings(depth, progress) for t in tools]
    )


def _single_bed(tool: Guard, family: Family) -> Array:
    """At the bed's middle the two halves of the tool are alike, as in a thick bed."""
    edges, joined, is_centre = _joined_bands(tool)
    mesh, uniform = _mesh(tool, max(family.setting.hole, tool.diameter), _FINENESS)

    def ratios(resistances: Array) -> Array:
        packed = np.moveaxis(resistances, 2, -1)
        rows = packed.reshape(-1, packed.shape[-1])
        solve = _centre_currents if len(rows) > _WORTH_COMPILING else _centre_currents_by_numpy
        return (uniform / solve(rows, is_centre)).reshape(1, *packed.shape[:-1])

    probe = BandProbe(edges, joined / 2, family.thickness)  # each half carries half the current
    return single_bed.readings(probe, family, mesh, ratios)


KIND = Kind(Guard, guard.parse, _thick_bed, _layered, _fill, _Response, _single_bed)
