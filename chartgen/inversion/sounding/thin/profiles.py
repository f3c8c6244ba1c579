"""The cost throughout one region, by the splines of its table."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from chartgen.inversion.readings import softened
from chartgen.inversion.sounding.search.cost import evaluate
from chartgen.inversion.sounding.search.descent import FINE_STEPS, ROUGH_STEPS, descend
from chartgen.inversion.sounding.search.interval import interval_end, is_unresolved
from chartgen.inversion.sounding.search.records import (
    COST,
    DI,
    LANES,
    RT,
    Free,
    Limits,
    Point,
    Sounding,
    Trial,
)
from chartgen.inversion.sounding.surface import Surfaces
from chartgen.inversion.sounding.thin.regions import Region
from chartgen.support.arrays import Array
from chartgen.tables.grid import axis_through
from chartgen.tables.spline import Spline

_PROFILE_TOLERANCE = 1e-7
_DIP_TOLERANCE = 1e-11
_HOPELESS = 0.5
"""No descent starts where the root of the cost is this far above that of the best node."""
_ANY_HOLE = np.ones(1)
"""A region is of one hole, but a spline has an axis for it."""


class Profiles(NamedTuple):
    """Models [row, (Rt, Ri, di, cost)]."""

    along_rt: Array
    along_di: Array
    """The best one at each node of that axis."""
    dips: Array
    """The minima that their dips lead to."""


class Landscape:
    """One region, as the thick bed's search reads it. Models are in the axes' coordinates."""

    def __init__(self, region: Region, added: Array, weights: Array) -> None:
        """`added` softens each tool's readings, and `weights` multiply their errors."""
        self.axes = region.axes
        self.is_resistive = region.is_resistive
        self.is_invaded = region.axes[DI].high > 1
        self.free = _free(np.array([axis.points > 1 for axis in self.axes]))
        self._nodes = [axis.coordinate(axis.values) for axis in self.axes]
        self._table = softened(region.ratios, added)
        rt, ri, di = self.axes
        axes = rt, ri, di, axis_through("hole", _ANY_HOLE)
        by_tool = np.moveaxis(np.exp(self._table), -1, 0)
        self.splines = [Spline(axes, table[..., None]) for table in by_tool]
        surfaces = Surfaces(self.splines, least_di=float(self._nodes[DI][0]))
        self.surface, _, (of_hole,) = surfaces.for_holes(_ANY_HOLE)
        scratch = np.empty(3 * 4 * LANES, np.float32), np.empty(len(weights))
        self._sounding = Sounding(np.zeros(len(weights)), weights, 0, of_hole, *scratch)

    def modelled(self, model: Array) -> Array:
        """ln(Ra/Rm) [tool]."""
        evaluate(self.surface, self._sounding, _point(model))
        return self._sounding.modelled.copy()

    def is_unresolved(self, model: Array, variance: float) -> bool:
        trial = evaluate(self.surface, self._sounding, _point(model))
        return bool(is_unresolved(trial, self.free, variance))

    def profiles(self, ln_ra: Array) -> Profiles:
        sounding = self._sounding._replace(ln_ra=ln_ra)
        cost = (self._table - ln_ra) ** 2 @ sounding.weights**2
        along_rt, along_di = (self._profile(sounding, cost, axis) for axis in (RT, DI))
        dips = [
            descend(self.surface, sounding, _point(start), self.free, _DIP_TOLERANCE, FINE_STEPS)
            for start in np.vstack([_dips(along_rt), _dips(along_di)])
        ]
        return Profiles(along_rt, along_di, _rows(dips))

    def interval(self, ln_ra: Array, profiles: Profiles, limits: Limits) -> list[float]:
        """The least and the greatest ln Rt within the ceiling, or nothing if no model is."""
        models = np.vstack(profiles)
        if models[:, COST].min() > limits.ceiling:
            return []
        sounding = self._sounding._replace(ln_ra=ln_ra)
        return [
            interval_end(self.surface, sounding, models, self.free, side, limits)
            for side in (-1.0, 1.0)
        ]

    def _profile(self, sounding: Sounding, cost: Array, axis: int) -> Array:
        """Descend from the best node of each plane, and then from a better neighbour's model."""
        others = _free(np.array(self.free) & (np.arange(3) != axis))

        hopeless = (np.sqrt(cost.min()) + _HOPELESS) ** 2

        def improve(row: int, start: Array) -> None:
            x = _point(np.where(np.arange(3) == axis, self._nodes[axis][row], start[:COST]))
            trial = descend(self.surface, sounding, x, others, _PROFILE_TOLERANCE, ROUGH_STEPS)
            if trial.cost < models[row, COST]:
                models[row] = *trial.x, trial.cost

        models = np.empty((cost.shape[axis], COST + 1))
        for row in range(cost.shape[axis]):
            plane = cost.take([row], axis)
            best = np.array(np.unravel_index(plane.argmin(), plane.shape))
            best[axis] = row
            node = [nodes[index] for nodes, index in zip(self._nodes, best, strict=True)]
            models[row] = *node, plane.min()
        if not any(others):
            return models
        for hopeful in np.flatnonzero(models[:, COST] < hopeless):
            improve(int(hopeful), models[hopeful])
        rows = range(len(models))
        for neighbour, row in [*pairwise(rows), *pairwise(reversed(rows))]:
            if models[neighbour, COST] < min(models[row, COST], hopeless):
                improve(row, models[neighbour])
        return models


def _dips(profile: Array) -> Array:
    cost = np.pad(profile[:, COST], 1, constant_values=np.inf)
    return profile[(cost[:-2] > cost[1:-1]) & (cost[1:-1] <= cost[2:])]


def _rows(trials: list[Trial]) -> Array:
    return np.array([[*trial.x, trial.cost] for trial in trials])


def _point(model: Array) -> Point:
    rt, ri, di = model[:COST].tolist()
    return rt, ri, di


def _free(marks: Array) -> Free:
    rt, ri, di = marks.tolist()
    return rt, ri, di
