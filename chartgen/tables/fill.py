"""Filling tables from the kernel."""

from collections.abc import Sequence
from itertools import product

import numpy as np

from chartgen.arrays import Array
from chartgen.compute import thread_map
from chartgen.physics import radial
from chartgen.physics.quadrature import TABLE_STEP, Rule, ideal_rule, reach, sonde_rule
from chartgen.sonde import Sonde
from chartgen.tables.grid import Axes


def master_rule(kind: str, axes: Axes) -> Rule:
    """The quadrature for a master table, in a hole of unit diameter."""
    return ideal_rule(kind, axes[3].values, 0.5, _reach(axes, 1.0), TABLE_STEP)


def fill_master(kind: str, axes: Axes) -> Array:
    """Ra/Rm [rt, ri, di, spacing] of the ideal `normal` or `gradient` sonde."""
    rt, ri, di, _ = (axis.values for axis in axes)
    rule = master_rule(kind, axes)
    table = np.empty([axis.points for axis in axes], np.float32)

    def fill(k: int) -> None:
        radial.fill_plane(rule, rt, ri, 0.5, di[k] / 2, table[:, :, k])

    thread_map(fill, range(len(di)))
    return table


def fill_sondes(sondes: Sequence[Sonde], axes: Axes, mandrel: float) -> Array:
    """Ra/Rm [sonde, rt, ri, di, hole]."""
    rt, ri, di, hole = (axis.values for axis in axes)
    rule = sonde_rule(sondes, hole[0] / 2, _reach(axes, hole[-1]), mandrel / 2, TABLE_STEP)
    tables = np.empty([len(sondes), *(axis.points for axis in axes)], np.float32)
    by_sonde = np.moveaxis(tables, 0, -1)

    def fill(index: tuple[int, int]) -> None:
        k, h = index
        radial.fill_plane(rule, rt, ri, hole[h] / 2, di[k] * hole[h] / 2, by_sonde[:, :, k, h])

    thread_map(fill, product(range(len(di)), range(len(hole))))
    return tables


def exact_master(kind: str, rt: Array, ri: Array, di: Array, spacing: Array) -> Array:
    """Ra/Rm of an ideal sonde at scattered points, with lengths in units of the spacing."""
    resistivity = np.column_stack([np.ones_like(rt), ri, rt])
    radius = np.column_stack([np.ones_like(di), di]) / (2 * spacing[:, None])
    earth_reach = reach(radius.max(), resistivity.max() / resistivity.min())
    rule = ideal_rule(kind, np.ones(1), radius.min(), earth_reach)
    return radial.ratios(rule, resistivity, radius)[:, 0]


def _reach(axes: Axes, hole: float) -> float:
    """The mud channels current along the hole, and a conductive invaded zone along itself."""
    rt, ri, di, _ = axes
    return max(
        reach(hole / 2, max(rt.high, ri.high, 1.0)),
        reach(hole / 2 * di.high, max(rt.high / ri.low, 1.0)),
    )
