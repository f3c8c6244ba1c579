"""Inverting a survey with each depth as a thick bed of its own."""

from dataclasses import replace

import numpy as np

from chartgen.errors import ChartgenError
from chartgen.inversion.flags import Flag
from chartgen.inversion.readings import plain
from chartgen.inversion.sounding import along_log
from chartgen.inversion.sounding.inverter import Fit, inverter_for
from chartgen.support.arrays import Array
from chartgen.support.progress import Progress
from chartgen.tables.cache import cached_tables
from chartgen.tables.lookup import TableSet, warn_of_holes
from chartgen.wells.interpretation import Interpretation
from chartgen.wells.settings import Settings
from chartgen.wells.survey import Survey


def depth_by_depth(
    survey: Survey, settings: Settings, tables: TableSet | None, mandrel: float, progress: Progress
) -> Interpretation:
    """At all depths of the log, and with no verdict yet."""
    shown = survey.is_reported
    hole, error = np.where(shown, survey.hole, np.nan), settings.error
    if not tables:
        holes = np.nanmin(hole), np.nanmax(hole)
        tables = cached_tables(survey.sondes, *holes, mandrel, progress, settings.anisotropy or 1.0)
    warn_of_holes(tables, hole)
    inverter = inverter_for(tables, survey.sondes)
    readings = np.where(survey.clipped, np.nan, survey.readings)
    factor = None
    if settings.fit_rm:
        factor = along_log.mud_factor(inverter, readings, hole, survey.rm, error)
    rm = survey.rm * (factor or 1.0)

    di = None
    if settings.di is not None:  # where the hole has caved past di, nothing is invaded
        di = np.maximum(settings.di, hole)
    logs = survey.log.depth, plain(survey.sondes, survey.readings), survey.sondes, error
    layering = along_log.layering(*logs)
    fit = inverter.invert(list(readings.T), hole, rm, error, settings.ri, di, progress, layering)
    if np.isnan(fit.rt).all():
        raise ChartgenError(
            f"{survey.log.source}: no depth has a reading, a hole size and a mud resistivity "
            "within the tables"
        )
    thin = along_log.near_boundary(*logs) & np.isfinite(fit.rt)
    if tables.anisotropy != 1:
        survey.account.append(f"Anisotropy: {tables.anisotropy:g} everywhere; RT is horizontal")
    return Interpretation(
        fit=replace(fit, flags=_with_left_out(fit, survey) | Flag.THIN_BED.value * thin),
        rm_factor=factor,
        _survey=survey,
        _settings=settings,
        _corrected=inverter.corrected(survey.readings, hole, rm),
        _rock=tables.anisotropy,
    )


def _with_left_out(fit: Fit, survey: Survey) -> Array:
    """A reading that is spoilt or excluded is not missing, unless that leaves no Rt.

    A thick bed's fit has no use for a bound.
    """
    is_left_out = (survey.set_aside | (survey.clipped != 0)).any(axis=1)
    has_gap = (np.isnan(survey.readings) & ~survey.set_aside).any(axis=1)
    has_gap |= np.isnan(survey.hole * survey.rm * fit.rt)
    flags = np.where(is_left_out & ~has_gap, fit.flags & ~Flag.MISSING_READING.value, fit.flags)
    return flags | Flag.LEFT_OUT.value * is_left_out
