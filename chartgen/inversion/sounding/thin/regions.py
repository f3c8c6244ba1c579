"""The models that a thin bed might be, in regions within which its readings are continuous."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from math import ceil
from typing import Any, NamedTuple

import numpy as np
import scipy

from chartgen.forward import thin_bed
from chartgen.model.tool import Tool, conductivity_error
from chartgen.physics.layered.mesh import Fineness
from chartgen.physics.layered.single_bed import Setting
from chartgen.support.arrays import Array
from chartgen.tables.grid import DI_D0, FEWEST_POINTS, RI_RM, RT_RM, Axis, axis_through

LEAST_DI_D0 = 1.1
"""Thinner invasion is equivalent to some Ri at this."""
QUICK = Fineness(
    order=3,
    width=1.8,
    beside_wall=(-0.15, 0.25),
    outer_radius=5e3,
    beside_front=(0.15,),
    along_log=5,
)
"""Good to a few tenths of a percent."""

# The nodes at which the bed is solved.
_RT_STEP = 1.25
_UNINVADED_RT_STEP = 0.4
"""Of ln Rt."""
_RI_RM = (RI_RM[0], 0.35, 1.2, 3.5, 9, 21, 48, 105, 230, 500, RI_RM[1])
_DI_D0 = (LEAST_DI_D0, 1.25, 1.6, 2.3, 3.5, 5.5, 8.5, 13, 20, DI_D0[1])
_PARTS_OF_A_CELL = (8, 6, 4)
"""On the axes Rt, Ri and di. The table has nodes between those that are solved."""
_NARROWEST = 1.001
"""A shoulder this near an end of Rt's range does not divide it."""


class ThinBed(NamedTuple):
    """What is known of the bed, and the tools that read it."""

    tools: tuple[Tool, ...]
    setting: Setting
    rs_rm: float
    thickness: float

    def ratios(
        self, tool: Tool, nodes: Sequence[Array], is_resistive: bool, fineness: Fineness
    ) -> Array:
        """Ra/Rm [rt, ri, di] at the `nodes` rt_rm, ri_rm and di_d0."""
        axes: list[Any] = [[self.rs_rm], *nodes, [self.thickness]]
        found = thin_bed.on_grid(tool, self.setting, axes, fineness)
        return found.peak(is_resistive)[0, ..., 0].astype(float)


class Region(NamedTuple):
    """Invaded beds or uninvaded ones, on one side of the jump of a lateral's peak at Rt = Rs."""

    axes: tuple[Axis, ...]
    """Of Rt, Ri and di. What is known, or has no effect, has one node."""
    is_resistive: bool
    ratios: Array
    """Ra/Rm [rt, ri, di, tool]."""


def uninvaded_regions(bed: ThinBed) -> list[Region]:
    return _regions(bed, _UNINVADED_RT_STEP, (1.0,), (1.0,))


def invaded_regions(bed: ThinBed, known_ri: float, known_di: float) -> list[Region]:
    """Ri/Rm and di/d0 are NaN if they are to be found."""
    ri_rm = _RI_RM if np.isnan(known_ri) else (known_ri,)
    di_d0 = _DI_D0 if np.isnan(known_di) else (known_di,)
    return _regions(bed, _RT_STEP, ri_rm, di_d0)


@lru_cache(maxsize=2)  # a program often tries other readings in the same bed
def _regions(
    bed: ThinBed, rt_step: float, ri_rm: tuple[float, ...], di_d0: tuple[float, ...]
) -> list[Region]:
    least, most = RT_RM
    has_lateral = any(tool.kind == "lateral" for tool in bed.tools)
    jumps = has_lateral and least * _NARROWEST < bed.rs_rm < most / _NARROWEST
    regions = []
    for low, high in pairwise([least, bed.rs_rm, most] if jumps else [least, most]):
        points = max(ceil(np.log(high / low) / rt_step) + 1, FEWEST_POINTS)
        nodes = {"rt_rm": np.geomspace(low, high, points), "ri_rm": ri_rm, "di_d0": di_d0}
        solved = [axis_through(name, np.array(values, float)) for name, values in nodes.items()]
        axes = tuple(map(_divided, solved, _PARTS_OF_A_CELL))
        is_resistive = bool(np.sqrt(low * high) >= bed.rs_rm)
        tables = [_table(bed, tool, solved, axes, is_resistive) for tool in bed.tools]
        regions.append(Region(axes, is_resistive, np.stack(tables, axis=-1)))
    return regions


def _divided(axis: Axis, parts: int) -> Axis:
    places = np.arange((axis.points - 1) * parts + 1) / parts
    x = np.interp(places, np.arange(axis.points), axis.coordinate(axis.values))
    return axis_through(axis.name, axis.value(x))


def _table(
    bed: ThinBed, tool: Tool, solved: Sequence[Axis], axes: Sequence[Axis], is_resistive: bool
) -> Array:
    """An induction tool's reading may pass through infinity, but costs little at every node."""
    if conductivity_error(tool):
        return bed.ratios(tool, [axis.values for axis in axes], is_resistive, QUICK)
    ln_ra = np.log(bed.ratios(tool, [axis.values for axis in solved], is_resistive, QUICK))
    for index, (coarse, fine) in enumerate(zip(solved, axes, strict=True)):
        if coarse.points > 1:
            x = coarse.coordinate(coarse.values)
            spline = scipy.interpolate.make_interp_spline(x, ln_ra, axis=index)
            ln_ra = spline(fine.coordinate(fine.values))
    return np.exp(ln_ra)
