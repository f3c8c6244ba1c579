"""How far each unknown may go, and how far in one step."""

import numpy as np

from chartgen.inversion.sounding.along_log import MUD_FACTORS
from chartgen.inversion.well.layering import thinnest_bed
from chartgen.inversion.well.likelihood.logs import Logs
from chartgen.inversion.well.model import (
    HOLE,
    MUD,
    OF_THE_WELL,
    SP_SLOPE,
    TOP,
    Freedom,
    Model,
    reach_of,
)
from chartgen.support.arrays import Array

LONGEST_SHIFT = 3.0
_GREATEST_GAIN = 200.0
_ANISOTROPY_LIMITS = (1.0, 8.0)
DI_D0_LIMITS = (1.15, 30.0)
_RESISTIVITY_LIMITS = (1e-3, 1e6)
"""Relative to the mud."""
_UNKNOWN_MUD_FACTORS = (0.01, 300.0)
_GREATEST_MUD_STEP = 500.0
_HOLE_FACTORS = (0.4, 3.0)
_CLEARANCE = 1.05
"""The narrowest hole, over the tool."""

# The trust region's largest radii. That of a top or a shift is in units of the logs' resolution.
_RESISTIVITY_RADIUS = 1.0
_REACH_RADIUS = 0.3
_ANISOTROPY_RADIUS = 0.4
_DEPTH_RADIUS = 0.4
_WELL_RADIUS = 0.4
_GAIN_RADIUS = 0.4
_SP_SLOPE_RADIUS = 1.5


def limits(logs: Logs, model: Model, free: Freedom) -> tuple[Model, Model]:
    """The least and the greatest of every unknown."""
    (_,), (rm,) = logs.borehole.means(np.empty(0))
    either_way = np.array([-1, 1])
    resistivity = np.log(rm * np.array(_RESISTIVITY_LIMITS))
    reach = reach_of(np.array(DI_D0_LIMITS))
    anisotropy = np.log(_ANISOTROPY_LIMITS)
    of_bed = np.column_stack([resistivity, resistivity, reach, anisotropy, either_way * np.inf])

    of_well = np.outer(either_way, np.full(OF_THE_WELL, np.inf))
    of_well[:, MUD] = np.log(_UNKNOWN_MUD_FACTORS if free.mud_is_unknown else MUD_FACTORS)
    narrowest = _CLEARANCE * logs.widest_tool / logs.borehole.hole.min()
    of_well[:, HOLE] = np.log(np.maximum(_HOLE_FACTORS, narrowest)) * free.hole_is_unknown
    of_well[:, MUD] *= free.mud or free.mud_is_unknown
    shift = either_way * LONGEST_SHIFT * free.shifts
    gain = either_way * np.log(_GREATEST_GAIN) * free.gains
    mud_step = either_way * np.log(_GREATEST_MUD_STEP)

    def limit(end: int) -> Model:
        shared = model.like_shared(of_well[end], shift[end], gain[end], mud_step[end])
        return model.at(np.append(np.tile(of_bed[end], len(model.beds)), shared))

    return limit(0), limit(1)


def bounds_of_step(logs: Logs, model: Model, free: Freedom) -> tuple[Array, Array]:
    """[unknown]: the least and the greatest step. Both are 0 for an unknown that is held."""
    low, high = (limit.vector - model.vector for limit in limits(logs, model, free))
    spare = (np.diff(model.boundaries) - thinnest_bed(logs)) / 2  # a bed's two faces share it
    tops = model.columns.beds[1:, TOP]
    high[tops[:-1]] = spare
    low[tops[1:]] = -spare
    pinned = model.columns.beds[model.is_pinned, TOP]
    low[pinned] = high[pinned] = 0
    if free.within:
        is_frozen = np.ones(len(low), bool)
        is_frozen[model.columns.beds[model.beds_between(*free.within)]] = False
        low[is_frozen] = high[is_frozen] = 0
    return low, high


def largest_radii(logs: Logs, model: Model) -> Array:
    """[unknown]: the longest step that the solver ever takes."""
    depth = _DEPTH_RADIUS * logs.resolution
    of_bed = [_RESISTIVITY_RADIUS] * 2 + [_REACH_RADIUS, _ANISOTROPY_RADIUS, depth]
    shared = model.like_shared(_WELL_RADIUS, depth, _GAIN_RADIUS, _RESISTIVITY_RADIUS)
    shared[SP_SLOPE] = _SP_SLOPE_RADIUS
    return np.append(np.tile(of_bed, len(model.beds)), shared)
