"""How well other beds would explain one sounding."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from chartgen.forward.thick_bed import sounding
from chartgen.inversion.readings import relative_errors
from chartgen.model.tool import Tool
from chartgen.support.arrays import Array, rms

_ERROR = 0.05
_RT_FACTORS = np.geomspace(1 / 10, 10, 41)
_DI_D0 = np.geomspace(1, 30, 25)
_RI_RM = np.geomspace(0.1, 1000, 13)
_NARROWINGS = 5


class Readings(NamedTuple):
    """Of one thick bed, in ohm·m and metres."""

    by_tool: Mapping[Tool, float]
    hole: float
    rm: float
    mandrel: float
    anisotropy: float = 1.0

    def modelled(self, rt: Array | float, ri: Array | float, di: Array | float) -> Array:
        """[..., tool]."""
        fixed = {name: value for name, value in self._asdict().items() if name != "by_tool"}
        return sounding(list(self.by_tool), rt=rt, ri=ri, di=di, **fixed)

    def misfit(self, modelled: Array) -> Array:
        measured = np.array(list(self.by_tool.values()))
        return rms(relative_errors(list(self.by_tool), modelled, measured, _ERROR))


def misfit_map(readings: Readings, near_rt: float) -> tuple[Array, Array, Array]:
    """Values of Rt and of di, and the misfit [di, rt] with the Ri that suits each pair best."""
    rt, di = near_rt * _RT_FACTORS, readings.hole * _DI_D0

    def best_of(ri: Array) -> tuple[Array, Array]:
        modelled = readings.modelled(rt[:, None], ri, di[:, None, None])
        misfits = np.nan_to_num(readings.misfit(modelled), nan=np.inf)
        best = misfits.argmin(axis=-1, keepdims=True)
        return np.take_along_axis(ri, best, -1), misfits.min(axis=-1)

    ri, misfit = best_of(np.tile(readings.rm * _RI_RM, (len(di), len(rt), 1)))
    step = _RI_RM[1] / _RI_RM[0]
    for _ in range(_NARROWINGS):
        step = np.sqrt(step)
        ri, misfit = best_of(ri * np.array([1 / step, 1, step]))
    return rt, di, misfit
