"""From a minimum of the splines' cost to one of the exact solver's."""

from typing import NamedTuple

import numpy as np
import scipy

from chartgen.forward import thin_bed
from chartgen.inversion.readings import softened
from chartgen.inversion.sounding.search.records import COST, DI, RI, RT
from chartgen.inversion.sounding.thin.profiles import Landscape
from chartgen.inversion.sounding.thin.regions import QUICK, ThinBed
from chartgen.physics.layered.mesh import FINE, Fineness
from chartgen.physics.layered.single_bed import Family
from chartgen.support.arrays import ROUNDING, Array

_NUDGE = 2e-3
"""Of a coordinate, for the slopes."""
_MOST_TRIALS = 20
_SETTLED = 1e-3
"""A step that lowers the cost by less than this share is the last."""
_SHORTEST_STEP = 1e-4
_ON_A_BOUND = 2e-3
"""A coordinate this near its bound is put on it."""


class Minimum(NamedTuple):
    landscape: Landscape
    model: Array
    """Rt, Ri and di in the axes' coordinates, and the cost."""
    modelled: Array
    """ln(Ra/Rm) [tool], exact and softened."""

    @property
    def cost(self) -> float:
        return float(self.model[COST])

    @property
    def values(self) -> Array:
        """Rt/Rm, Ri/Rm and di/d0."""
        return _values(self.landscape, self.model)


class ExactCost(NamedTuple):
    """Arrays are [tool], as `Soundings` has them."""

    bed: ThinBed
    ln_ra: Array
    added: Array
    weights: Array

    def polish(self, landscape: Landscape, start: Array, holds_di: bool = False) -> Minimum:
        free = np.array(landscape.free) & [True, True, not holds_di]
        low, high = (np.array(end)[free] for end in (landscape.surface.low, landscape.surface.high))

        def model(unknowns: Array) -> Array:
            whole = start[:COST].copy()
            whole[free] = unknowns
            return whole

        def misses(unknowns: Array) -> Array:
            (modelled,) = self._modelled(landscape, model(unknowns)[None], FINE)
            return self.weights * (modelled - self.ln_ra)

        def slopes(unknowns: Array) -> Array:
            nudges = np.where(unknowns + _NUDGE < high, _NUDGE, -_NUDGE)
            near = np.array([model(x) for x in [unknowns, *(unknowns + np.diag(nudges))]])
            here, *nudged = self._modelled(landscape, near, QUICK)
            return self.weights[:, None] * (np.array(nudged) - here).T / nudges

        found = scipy.optimize.least_squares(
            misses,
            start[:COST][free].clip(low, high),
            slopes,
            (low, high),
            ftol=_SETTLED,
            xtol=_SHORTEST_STEP,
            gtol=np.finfo(float).eps,
            max_nfev=_MOST_TRIALS,
        ).x
        on_bound = np.select(
            [found < low + _ON_A_BOUND, found > high - _ON_A_BOUND], [low, high], found
        )
        best = model(on_bound)
        (modelled,) = self._modelled(landscape, best[None], FINE)
        cost = np.sum((self.weights * (modelled - self.ln_ra)) ** 2)
        return Minimum(landscape, np.append(best, cost), modelled)

    def _modelled(self, landscape: Landscape, models: Array, fineness: Fineness) -> Array:
        """ln(Ra/Rm) [model, tool]. Models of one di are solved as a family."""
        tools, setting, rs_rm, thickness = self.bed
        values = np.array([_values(landscape, model) for model in models])
        ratios = np.empty((len(models), len(tools)))
        for di_d0 in np.unique(values[:, DI]):
            rows = values[:, DI] == di_d0
            beds, di = values[rows][:, [RI, RT]], np.array([di_d0 * setting.hole])
            family = Family(setting, np.array([rs_rm]), beds, di, np.array([thickness]), fineness)
            for column, tool in enumerate(tools):
                extremes = thin_bed.extremes(tool, family)
                ratios[rows, column] = extremes.peak(landscape.is_resistive).ravel()
        return softened(ratios, self.added)


def _values(landscape: Landscape, model: Array) -> Array:
    rt, ri, di = (axis.value(x) for axis, x in zip(landscape.axes, model, strict=False))
    if not landscape.is_resistive:  # Rt = Rs itself counts as resistive
        rt *= 1 - ROUNDING
    return np.array([rt, ri if landscape.is_invaded else rt, di])
