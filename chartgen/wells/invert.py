"""Inverting one log file."""

from dataclasses import replace
from pathlib import Path
from typing import Unpack

import numpy as np

from chartgen.drawing.output import save
from chartgen.errors import ChartgenError, warn
from chartgen.inversion.flags import Flag
from chartgen.inversion.sounding import along_log
from chartgen.inversion.sounding.inverter import Fit, inverter_for
from chartgen.logs import write
from chartgen.logs.bed_file import read_edges, write_beds
from chartgen.plots.inverted_log import inversion_sheet
from chartgen.support import files
from chartgen.support.arrays import Array, positive, require_nested
from chartgen.support.keywords import spellchecked
from chartgen.support.progress import Progress, silent
from chartgen.tables.cache import cached_tables
from chartgen.tables.lookup import TableSet, warn_of_holes
from chartgen.tables.store import read_tables
from chartgen.wells.interpretation import Interpretation, as_log
from chartgen.wells.picture import as_picture
from chartgen.wells.settings import InvertOptions, Settings
from chartgen.wells.survey import Survey, around_mandrel, gather
from chartgen.wells.suspicions import suspicions
from chartgen.wells.whole_well import invert_beds

_SAME = 1e-6


@spellchecked
def invert_log(
    log: files.PathLike,
    out: files.PathLike | None = None,
    *,
    plot: files.PathLike | None = None,
    progress: Progress = silent,
    **options: Unpack[InvertOptions],
) -> Interpretation:
    """Invert a log, and write the result to `out` and a picture to `plot` if given.

    out: a .las or .csv file.
    plot: a .pdf, .png or .svg file.
    options: see `InvertOptions`.

    >>> result = invert_log("examples/synthetic.las")
    >>> result.fit.rt.shape == result.depth.shape
    True
    """
    settings = Settings.of(options)
    if out:
        write.check_format(out)
    if plot:
        files.picture_format(plot)
    bed_table = bed_table_path(out) if out and settings.beds else None
    files.refuse_overwrite([out, plot, bed_table], [log, *settings.inputs])
    result = interpret(log, settings, progress)
    for suspicion in suspicions(result):
        warn(suspicion)
    if out:
        if bed_table and result.beds:
            write_beds(result.beds, result._bed_results, bed_table)
        write.write_log(as_log(result), out)
    if plot:
        save(inversion_sheet(as_picture(result)), plot)
    return result


def bed_table_path(out: files.PathLike) -> Path:
    return Path(out).with_name(f"{Path(out).stem}_beds.csv")


def interpret(path: files.PathLike, settings: Settings, progress: Progress) -> Interpretation:
    edges = read_edges(settings.beds) if settings.beds and settings.beds != "auto" else None
    tables = _given_tables(settings)
    mandrel = float(positive("mandrel", settings.mandrel)) if settings.mandrel else 0.0
    mandrel = tables.mandrel if tables else mandrel
    survey = around_mandrel(gather(path, settings, tables.sondes if tables else ()), mandrel)
    readings, hole, error = survey.readings, survey.hole, settings.error
    di = None
    if settings.di is not None:  # where the hole has caved past di, nothing is invaded
        require_nested("the hole", np.nanmedian(hole), "--di", settings.di)
        di = np.maximum(settings.di, hole)

    holes = np.nanmin(hole), np.nanmax(hole)
    anisotropy = tables.anisotropy if tables else settings.anisotropy or 1.0
    tables = tables or cached_tables(survey.sondes, *holes, mandrel, progress, anisotropy)
    warn_of_holes(tables, hole)
    inverter = inverter_for(tables, survey.sondes)
    factor = None
    if settings.fit_rm:
        factor = along_log.mud_factor(inverter, readings, hole, survey.rm, error)
    rm = survey.rm * (factor or 1.0)
    depth = survey.log.depth
    layering = None
    if not settings.beds:
        layering = along_log.layering_variance(depth, readings, survey.sondes, error)
    fit = inverter.invert(list(readings.T), hole, rm, error, settings.ri, di, progress, layering)
    if np.isnan(fit.rt).all():
        raise ChartgenError(
            f"{path}: no depth has a reading, a hole size and a mud resistivity within the tables"
        )
    thin = along_log.near_boundary(depth, readings, survey.sondes, error)
    fit = replace(fit, flags=fit.flags | Flag.THIN_BED.value * (thin & np.isfinite(fit.rt)))
    corrected = inverter.corrected(readings, hole, rm)
    if not settings.beds:
        fit = _with_closed_hole(fit, survey)
        if anisotropy != 1:
            survey.account.append(f"Anisotropy: {anisotropy:g} in all the rock; RT is horizontal")
        return Interpretation(fit, factor, None, {}, survey, corrected, error)

    found = invert_beds(survey, fit, corrected, factor or 1.0, edges, mandrel, settings, progress)
    if factor:
        factor = found.rm_factor
        corrected = inverter.corrected(readings, hole, survey.rm * factor)

    def by_curve(values: Array, is_fitted: bool) -> dict[str, float]:
        names = [channel.curve.name for channel in survey.channels]
        return dict(zip(names, values.tolist(), strict=True)) if is_fitted else {}

    return Interpretation(
        _with_closed_hole(found.fit, survey),
        factor,
        found.beds,
        by_curve(found.shifts, settings.fit_shifts),
        survey,
        corrected,
        error,
        found.bed_results,
        gains=by_curve(found.gains, settings.fit_gains),
        anisotropy=found.anisotropy,
    )


def _with_closed_hole(fit: Fit, survey: Survey) -> Fit:
    return replace(fit, flags=np.where(survey.is_closed, Flag.NOT_OPEN_HOLE.value, fit.flags))


def _given_tables(settings: Settings) -> TableSet | None:
    if not settings.tables:
        return None
    tables = TableSet(read_tables(settings.tables))
    stated = [
        ("--mandrel", settings.mandrel, tables.mandrel, " m"),
        ("--anisotropy", None if settings.beds else settings.anisotropy, tables.anisotropy, ""),
    ]
    for option, given, stored, unit in stated:
        if given is not None and abs(given - stored) > _SAME:
            raise ChartgenError(
                f"{option} is {given:g}{unit}, but {settings.tables} is for {stored:g}{unit}"
            )
    return tables
