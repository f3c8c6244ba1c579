"""Carrying a result on to salinity and saturation, with one temperature and one set of sands."""

from dataclasses import replace

import numpy as np

from chartgen.errors import quietly
from chartgen.fluids import water_saturation
from chartgen.fluids.rock import Values
from chartgen.fluids.salinity import aquifers
from chartgen.fluids.salinity.along_log import what_salinity_lacks
from chartgen.fluids.salinity.results import Salinity
from chartgen.fluids.salinity.water_salinity import salinity_along
from chartgen.fluids.saturation_results import Saturation
from chartgen.fluids.static_sp import CORRECTION
from chartgen.logs.log import Curve, Log, extended
from chartgen.wells.interpreting.plan import Plan

_OF_THE_ROCK = ("RT", "RI", "RT_LO", "RT_HI")


def what_water_lacks(log: Log, plan: Plan) -> list[str]:
    """It is asked before the fit, so any Rt stands in."""
    ones = np.ones(len(log.depth))
    stand_in = extended(log, [Curve("RT", "OHMM", ones), Curve("RI", "OHMM", 2 * ones)], [])
    found = []
    with quietly():
        if plan.wants_salinity:
            found += what_salinity_lacks(stand_in, plan.water)
        if plan.rock:
            found += water_saturation.what_saturation_lacks(stand_in, plan.rock)
    return found


def with_water(log: Log, plan: Plan) -> tuple[Log, Salinity | None, Saturation | None]:
    """The log with their curves, and each result that was asked for."""
    salinity = salinity_along(log, plan.water) if plan.wants_salinity else None
    whole = salinity._as_log() if salinity else log
    if not plan.rock:
        return whole, salinity, None
    with quietly(bool(salinity)):
        is_shale, _ = aquifers.rocks(Values(plan.water.rock(), log), log, plan.water)
    in_sands = [
        replace(c, values=np.where(is_shale, np.nan, c.values)) if c.name in _OF_THE_ROCK else c
        for c in log.curves
    ]
    saturation = water_saturation.saturation_along(
        replace(log, curves=in_sands), plan.rock, is_shale, whole=log, sp_shale=plan.water.sp_shale
    )
    given = replace(saturation, rw=None) if salinity else saturation  # RW is the salinity's
    if salinity and salinity.sp_correction is not None:
        given = replace(given, sp_correction=None)
    both = water_saturation.as_log(whole, given)
    in_order = sorted(both.curves, key=lambda curve: curve.name == CORRECTION)  # it comes last
    return replace(both, curves=in_order), salinity, saturation
