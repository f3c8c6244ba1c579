"""Filling tables from the kernel."""

from collections.abc import Sequence

import numpy as np

from chartgen.model.tool import Tool
from chartgen.physics.thick import radial
from chartgen.physics.thick.curves import UNIT_HOLE_RADIUS
from chartgen.physics.thick.quadrature import TABLE_STEP, Rule, ideal_rule, reach, table_reach
from chartgen.physics.tools import filled_tables
from chartgen.physics.tools.kind import TableGrid
from chartgen.support.arrays import Array
from chartgen.support.threads import thread_map
from chartgen.tables.grid import Axes


def master_rule(kind: str, axes: Axes, anisotropy: float = 1.0) -> Rule:
    """The quadrature for a master table, in a hole of unit diameter."""
    rt_rm, ri_rm, di_d0, spacing_d0 = (axis.values for axis in axes)
    earth_reach = table_reach(rt_rm, ri_rm, di_d0, UNIT_HOLE_RADIUS, anisotropy)
    return ideal_rule(kind, spacing_d0, UNIT_HOLE_RADIUS, earth_reach, TABLE_STEP)


def fill_master(kind: str, axes: Axes, anisotropy: float = 1.0) -> Array:
    """Ra/Rm [rt, ri, di, spacing] of the ideal `normal` or `gradient` sonde."""
    rt_rm, ri_rm, di_d0, _ = (axis.values for axis in axes)
    rule = master_rule(kind, axes, anisotropy)
    table = np.empty([axis.points for axis in axes], np.float32)

    def fill(k: int) -> None:
        geometry = radial.Geometry(UNIT_HOLE_RADIUS, di_d0[k] / 2, anisotropy)
        radial.fill_plane(rule, rt_rm, ri_rm, geometry, table[:, :, k])

    thread_map(fill, range(len(di_d0)))
    return table


def fill_sondes(
    sondes: Sequence[Tool], axes: Axes, mandrel: float, anisotropy: float = 1.0
) -> Array:
    """Ra/Rm [sonde, rt, ri, di, hole]."""
    rt_rm, ri_rm, di_d0, hole = (axis.values for axis in axes)
    nodes = TableGrid(rt_rm, ri_rm, di_d0, hole, anisotropy)
    return np.moveaxis(filled_tables(sondes, nodes, mandrel), -1, 0)


def exact_master(
    kind: str, rt: Array, ri: Array, di: Array, spacing: Array, anisotropy: float = 1.0
) -> Array:
    """Ra/Rm of an ideal sonde at scattered points, with lengths in units of the spacing."""
    resistivity = np.column_stack([np.ones_like(rt), ri, rt])
    radius = np.column_stack([np.ones_like(di), di]) / (2 * spacing[:, None])
    earth_reach = reach(radius.max(), resistivity.max() / resistivity.min(), anisotropy)
    rule = ideal_rule(kind, np.ones(1), radius.min(), earth_reach)
    return radial.ratios(rule, resistivity, radius, anisotropy)[:, 0]
