"""Normals and laterals: electrodes on the axis, or rings on an insulating mandrel."""

from collections.abc import Sequence
from itertools import product

import numpy as np

from chartgen.model.sonde import Sonde
from chartgen.physics.layered import fields
from chartgen.physics.layered.mesh import Fineness, mesh_for
from chartgen.physics.layered.sensitivity import Sensitivities, sensitivities
from chartgen.physics.layered.stack import Layers, Stack
from chartgen.physics.thick import quadrature, radial
from chartgen.physics.tools.kind import Kind, TableGrid
from chartgen.support.arrays import Array
from chartgen.support.threads import thread_map


def _fill(sondes: Sequence[Sonde], grid: TableGrid, mandrel: float) -> Array:
    rt_rm, ri_rm, di_d0, hole, anisotropy = grid
    reach = quadrature.table_reach(rt_rm, ri_rm, di_d0, hole[-1] / 2, anisotropy)
    rule = quadrature.sonde_rule(sondes, hole[0] / 2, reach, mandrel / 2, quadrature.TABLE_STEP)
    # Each sonde's table lies whole in memory, ready to be stored.
    tables = np.moveaxis(np.empty([len(sondes), *grid.shape], np.float32), 0, -1)

    def fill_plane(index: tuple[int, int]) -> None:
        k, h = index
        geometry = radial.Geometry(hole[h] / 2, di_d0[k] * hole[h] / 2, anisotropy)
        radial.fill_plane(rule, rt_rm, ri_rm, geometry, tables[:, :, k, h])

    thread_map(fill_plane, product(range(len(di_d0)), range(len(hole))))
    return tables


class _Response:
    def __init__(
        self, sondes: Sequence[Sonde], layers: Layers, mandrel: float, fineness: Fineness
    ) -> None:
        mesh = mesh_for(sondes, layers.diameter[:, 0], mandrel, fineness)
        self._sondes = sondes
        self._stack = Stack(layers, mesh)
        self._uniform = fields.uniform_signals(mesh, sondes)

    def readings(self, depth: Array, shifts: Array) -> Array:
        return fields.voltages(self._stack, self._sondes, depth, shifts) / self._uniform

    def sensitivities(self, depth: Array, shifts: Array, margin: float) -> Sensitivities:
        electrodes = fields.Electrodes.of(self._sondes, shifts)
        found = sensitivities(self._stack, electrodes, depth, margin)
        return found._replace(signals=found.signals / np.tile(self._uniform, len(depth)))


KIND = Kind(Sonde, Sonde, radial.readings, fields.logs, _fill, _Response)
