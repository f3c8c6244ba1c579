"""The table of a thin invaded bed: filling it, and reading between its nodes."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy

from chartgen.forward import thin_bed
from chartgen.forward.thin_bed import FOR_TABLES, Extremes
from chartgen.model.tool import Tool, conductivity_error
from chartgen.physics.layered.mesh import FINE, Fineness
from chartgen.physics.layered.single_bed import Setting
from chartgen.physics.thick.radial import Zones
from chartgen.support.arrays import Array
from chartgen.support.progress import Progress, silent
from chartgen.tables.grid import Axis
from chartgen.tables.spline import coordinates

_ROUGH = 0.02
"""A node whose ln Ra lies this far from the cubic through its neighbours is beside a corner."""
_NEIGHBOURS = 4


class _Branch:
    """One smooth function of the five axes, and the cells where it is not smooth."""

    def __init__(self, axes: Sequence[Axis], values: Array) -> None:
        self._nodes = [axis.coordinate(axis.values) for axis in axes]
        coefficients, knots = values, []
        for nodes in self._nodes:
            along = scipy.interpolate.make_interp_spline(nodes, np.eye(len(nodes)))
            coefficients = np.tensordot(coefficients, along.c, (0, 1))  # the axis goes last
            knots.append(along.t)
        self.spline = scipy.interpolate.NdBSpline(tuple(knots), coefficients, 3)

        is_rough = np.zeros(values.shape, bool)
        for index, nodes in enumerate(self._nodes):
            off_the_cubic = np.tensordot(_off_the_cubic(nodes), values, (1, index))
            is_rough |= np.moveaxis(abs(off_the_cubic) > _ROUGH, 0, index)
        for index in range(len(axes)):  # from the nodes to the cells that they bound
            is_rough = np.delete(is_rough, 0, index) | np.delete(is_rough, -1, index)
        self._is_rough = is_rough

    def is_rough(self, x: Array) -> Array:
        """At the points x [point, axis]."""
        cells = [np.searchsorted(n[1:-1], at) for n, at in zip(self._nodes, x.T, strict=True)]
        return self._is_rough[*cells]


def _off_the_cubic(nodes: Array) -> Array:
    """[node, node]: takes values to how far each inner one lies from its neighbours' cubic."""
    matrix = np.zeros((len(nodes), len(nodes)))
    for first in range(len(nodes) - _NEIGHBOURS):
        middle = first + _NEIGHBOURS // 2
        around = [n for n in range(first, first + _NEIGHBOURS + 1) if n != middle]
        cubic = np.linalg.inv(np.vander(nodes[around] - nodes[middle]))
        matrix[middle, around] = -cubic[-1]
        matrix[middle, middle] = 1
    ends = _NEIGHBOURS // 2
    return matrix[np.arange(len(nodes)).clip(ends, len(nodes) - ends - 1)]


@dataclass(frozen=True)
class ThinTable:
    """Over the axes rs_rm, rt_rm, ri_rm, di_d0 and thickness."""

    tool: Tool
    setting: Setting
    axes: tuple[Axis, ...]
    ratios: Array
    """Ra/Rm: a lateral's peak, or any other tool's reading at the bed's middle."""
    opposite: Array | None = None
    """A lateral's other extreme. It carries each half of `ratios` on past Rt = Rs."""

    @classmethod
    def filled(
        cls, tool: Tool, setting: Setting, axes: tuple[Axis, ...], progress: Progress = silent
    ) -> "ThinTable":
        found = thin_bed.on_grid(tool, setting, [axis.values for axis in axes], progress=progress)
        if tool.kind != "lateral":
            return cls(tool, setting, axes, found.highest)
        is_resistive = _is_resistive(axes)
        return cls(tool, setting, axes, found.peak(is_resistive), found.peak(~is_resistive))

    @cached_property
    def _branches(self) -> list[_Branch]:
        """Of resistive beds, and then of conductive ones if they differ."""
        extremes = [self.ratios]
        if self.opposite is not None:
            both, is_resistive = Extremes(self.ratios, self.opposite), _is_resistive(self.axes)
            extremes = [both.peak(is_resistive), both.peak(~is_resistive)]
        return [_Branch(self.axes, np.log(values, dtype=float)) for values in extremes]

    def __call__(self, *points: Array) -> Array:
        """Ra/Rm at flat arrays of points. It is NaN off the axes.

        A lateral's peak has corners, where it moves from one place in the bed to another. No spline
        follows those, so a point beside one is solved as a node is. So is any of an induction
        tool, whose reading may pass through infinity.
        """
        x = np.column_stack([coordinates(*pair) for pair in zip(self.axes, points, strict=True)])
        ratios = np.full(len(x), np.nan)
        is_inside = ~np.isnan(x).any(axis=1)
        if not conductivity_error(self.tool):
            rs, rt, *_ = points
            is_conductive = (rt < rs) & (self.opposite is not None)
            for index, branch in enumerate(self._branches):
                rows = np.flatnonzero(is_inside & (is_conductive == index))
                rows = rows[~branch.is_rough(x[rows])]
                ratios[rows] = np.exp(branch.spline(x[rows]))
        left = is_inside & np.isnan(ratios)
        ratios[left] = self.exact(*(values[left] for values in points), fineness=FOR_TABLES)
        return ratios

    def exact(self, *points: Array, fineness: Fineness = FINE) -> Array:
        """The same from the solver, at any points."""
        rs, rt, ri, di_d0, thickness = points
        hole, mandrel, anisotropy = self.setting
        ones = np.ones(len(rt))
        beds = Zones(np.column_stack([ones, ri, rt]), hole * np.c_[ones, di_d0], anisotropy)
        return thin_bed.readings([self.tool], beds, mandrel * ones, thickness, rs, fineness)[:, 0]


def _is_resistive(axes: Sequence[Axis]) -> Array:
    """Whether Rt is at least Rs, in a shape that broadcasts with the table."""
    rs, rt, *_ = (axis.values for axis in axes)
    return (rt >= rs[:, None])[:, :, None, None, None]
