"""One bed of a fitted well, as the thin-bed model takes it: alone, between like shoulders."""

from typing import NamedTuple

import numpy as np

from chartgen.forward import thin_bed
from chartgen.inversion.readings import floors, hardened, relative_errors, softened, usable
from chartgen.inversion.sounding.misfits import ERROR, Layer, Surroundings
from chartgen.inversion.sounding.thin.regions import QUICK
from chartgen.model.sonde import Sonde
from chartgen.model.tool import Tool
from chartgen.physics.layered.single_bed import Family, Setting
from chartgen.support.arrays import Array
from chartgen.support.threads import serial_blas
from chartgen.tables.grid import RT_RM
from chartgen.wells.interpretation import Interpretation

_NEIGHBOURS = 3
"""On each side. The shoulder is sought among the resistivities that these beds span."""
_WIDER = 1.5
"""And this many times beyond, for their anisotropy and their invasion."""
_TRIAL_SHOULDERS = 16
_FINE_SHOULDERS = 400
"""The bed is solved between the first, and its readings are interpolated to the second."""
_RS_RM = np.array(RT_RM) * [1.01, 0.99]
_NEAR_THE_JUMP = 0.002
"""Of ln(Rs/Rt). A lateral's peak jumps at Rs = Rt, and rounding must not carry it across."""
_LATERAL_WEIGHT = 0.1
"""A lateral's peak mostly sees one neighbour, so it has little say in the shoulder."""
_NEGLIGIBLE = 0.01
"""A smaller correction is not made."""


class Reading(NamedTuple):
    """Of one tool in the bed, in ohm·m, with its curve's fitted gain and shift taken out."""

    measured: float
    in_well: float
    """What the well's model gives at the same depth."""


class OneBed(NamedTuple):
    """In ohm·m and metres."""

    rt: float
    ri: float
    di: float
    around: Surroundings
    logged: dict[Tool, float]
    """A lateral's peak, and any other tool's reading at the middle."""
    corrected: dict[Tool, float]
    """For the tools that feel the neighbours' unlikeness: their readings between like shoulders."""


def one_bed(result: Interpretation, index: int, mandrel: float) -> OneBed:
    """Its shoulder is the one that does most nearly what its real neighbours do to the tools."""
    beds = result.beds
    assert beds
    rt, hole, rm = float(beds.rt[index]), float(beds.hole[index]), float(beds.rm[index])
    is_invaded = np.isfinite(beds.ri[index])
    ri, di = (float(beds.ri[index]), max(float(beds.di[index]), hole)) if is_invaded else (rt, hole)
    setting = Setting(hole, mandrel, float(beds.anisotropy[index]))
    top, bottom = float(beds.top[index]), float(beds.bottom[index])

    near = beds.rt[max(index - _NEIGHBOURS, 0) : index + _NEIGHBOURS + 1]
    least, most = np.clip([near.min() / _WIDER, near.max() * _WIDER], *rm * _RS_RM)
    trials = np.geomspace(least, most, _TRIAL_SHOULDERS)
    zones, thickness = np.array([[ri, rt]]) / rm, np.array([bottom - top])
    family = Family(setting, trials / rm, zones, np.array([di]), thickness, QUICK)

    picks = _picks(result, top, bottom)
    shoulders = np.geomspace(least, most, _FINE_SHOULDERS)
    is_resistive = rt >= shoulders
    errors = {
        tool: np.where(is_resistive, *_unexplained(tool, both, family, rm, shoulders))
        for tool, both in picks.items()
    }
    cost = np.where(abs(np.log(shoulders / rt)) < _NEAR_THE_JUMP, np.inf, 0.0)
    for tool, error in errors.items():
        cost += abs(error) * (_LATERAL_WEIGHT if tool.kind == "lateral" else 1)
    best = np.nan_to_num(cost, nan=np.inf).argmin()

    logged = {tool: both[not is_resistive[best]].measured for tool, both in picks.items()}
    corrected = {
        tool: _without(tool, logged[tool], error[best])
        for tool, error in errors.items()
        if abs(error[best]) > _NEGLIGIBLE
    }
    around = Surroundings(setting, rm, Layer(bottom - top, float(shoulders[best])))
    return OneBed(rt, ri, di, around, logged, corrected)


def _unexplained(
    tool: Tool, picks: list[Reading], family: Family, rm: float, shoulders: Array
) -> list[Array]:
    """For each of the picks, ln of the well's modelled reading over that between `shoulders`."""
    with serial_blas():
        extremes = thin_bed.extremes(tool, family)
    found = []
    for ratios, pick in zip(extremes, picks, strict=True):
        errors = relative_errors([tool], np.array([pick.in_well]), rm * ratios.ravel(), ERROR)
        found.append(np.interp(np.log(shoulders / rm), np.log(family.shoulders), errors))
    return found


def _without(tool: Tool, reading: float, error: float) -> float:
    added = floors([tool]) / ERROR
    corrected = hardened(softened(np.array([reading]), added) - error, added).item()
    return corrected if np.isfinite(corrected) else reading


def _picks(result: Interpretation, top: float, bottom: float) -> dict[Tool, list[Reading]]:
    """Each tool's reading if the bed is more resistive than its shoulders, and if it is less."""
    survey, order = result._survey, np.argsort(result.depth, kind="stable")
    measured = usable(survey.sondes, survey.readings)
    measured = np.where(survey.clipped == 0, measured, np.nan)
    picks: dict[Tool, list[Reading]] = {}
    for curve, (name, tool) in enumerate(zip(survey.names, survey.sondes, strict=True)):
        depth = result.depth[order] + result.shifts.get(name, 0.0)
        both = np.column_stack([measured[order, curve], result.fit.modelled[order, curve]])
        found = _of_curve(tool, depth, both / result.gains.get(name, 1.0), top, bottom)
        if len(found) and np.isfinite(found).all():
            picks.setdefault(tool, [Reading(*row) for row in found.tolist()])
    return picks


def _of_curve(tool: Tool, depth: Array, both: Array, top: float, bottom: float) -> Array:
    """Two rows of `both`, which is [depth, 2]: the measured curve and the modelled one.

    A lateral's peak is sought on the modelled curve, since noise would raise the measured one's.
    """
    middle = (top + bottom) / 2
    if isinstance(tool, Sonde) and tool.kind == "lateral":
        reach = (bottom - top) / 2 + min(abs(offset) for _, offset in tool.electrodes)
        opposite = both[(abs(depth - middle) <= reach) & np.isfinite(both[:, 1])]
        by_size = opposite[opposite[:, 1].argsort()]
        return np.vstack([by_size[-1:], by_size[:1]])
    conductivity = [np.interp(middle, depth, 1 / curve, np.nan, np.nan) for curve in both.T]
    return np.tile(1 / np.array(conductivity), (2, 1))
