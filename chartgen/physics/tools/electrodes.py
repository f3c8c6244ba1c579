"""Normals and laterals: electrodes on the axis, or rings on an insulating mandrel."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import product

import numpy as np

from chartgen.model.sonde import Sonde
from chartgen.physics.layered import fields, single_bed
from chartgen.physics.layered.mesh import Fineness, Mesh, mesh_for
from chartgen.physics.layered.probes import PointProbe
from chartgen.physics.layered.sensitivity import Sensitivities, sensitivities
from chartgen.physics.layered.single_bed import Family
from chartgen.physics.layered.stack import Layers, Stack
from chartgen.physics.thick import quadrature, radial
from chartgen.physics.tools.kind import Kind, TableGrid
from chartgen.physics.tools.lateral_log import LateralLog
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


def single_bed_logs(
    sonde: Sonde, family: Family, depth: Array, finish: Callable[[Array], Array]
) -> Array:
    """What `finish` makes of Ra/Rm [shoulder, bed, point, thickness], as `single_bed.readings`.

    `depth` [point, thickness] is that of the record point, below the bed's middle.
    """
    mesh, uniform = _mesh(sonde, family.setting.hole, family.setting.mandrel, family.fineness)
    probe = PointProbe(sonde, family.thickness, depth)
    return single_bed.readings(probe, family, mesh, lambda signals: finish(signals / uniform))


@lru_cache(maxsize=32)
def _mesh(sonde: Sonde, hole: float, mandrel: float, fineness: Fineness) -> tuple[Mesh, float]:
    """And the signal in 1 ohm·m on it."""
    mesh = mesh_for([sonde], np.array([hole]), mandrel, fineness)
    return mesh, fields.uniform_signals(mesh, [sonde]).item()


def _single_bed(sonde: Sonde, family: Family) -> Array:
    if sonde.kind == "normal":
        middle = np.zeros((1, len(family.thickness)))
        return single_bed_logs(sonde, family, middle, lambda logs: np.moveaxis(logs, 2, 0))
    log = LateralLog(sonde, family.setting.hole, family.thickness, family.fineness.along_log)
    return single_bed_logs(sonde, family, log.depth, log.readings)


KIND = Kind(Sonde, Sonde, radial.readings, fields.logs, _fill, _Response, _single_bed)
