"""Inverting one log file."""

from dataclasses import replace
from pathlib import Path
from typing import Unpack

import numpy as np

from chartgen.drawing.output import save
from chartgen.errors import ChartgenError
from chartgen.inversion.flags import Flag
from chartgen.inversion.sounding import along_log
from chartgen.inversion.sounding.inverter import inverter_for
from chartgen.logs import write
from chartgen.logs.bed_file import read_edges, write_beds
from chartgen.plots.inverted_log import inversion_sheet
from chartgen.support import files
from chartgen.support.arrays import positive, require_nested
from chartgen.support.keywords import spellchecked
from chartgen.support.progress import Progress, silent
from chartgen.tables.cache import cached_tables
from chartgen.tables.lookup import TableSet, warn_of_holes
from chartgen.tables.store import read_tables
from chartgen.wells.interpretation import Interpretation, as_log
from chartgen.wells.picture import as_picture
from chartgen.wells.settings import InvertOptions, Settings
from chartgen.wells.survey import around_mandrel, gather
from chartgen.wells.whole_well import invert_beds


@spellchecked
def invert_log(
    log: files.PathLike,
    out: files.PathLike | None = None,
    *,
    plot: files.PathLike | None = None,
    progress: Progress = silent,
    **options: Unpack[InvertOptions],
) -> Interpretation:
    """Invert a LAS or CSV log, and write the result to `out` and a picture to `plot` if given.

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
    tables = TableSet(read_tables(settings.tables)) if settings.tables else None
    mandrel = float(positive("mandrel", settings.mandrel)) if settings.mandrel else 0.0
    if tables:
        if settings.mandrel is not None and abs(mandrel - tables.mandrel) > 1e-6:
            raise ChartgenError(
                f"--mandrel is {mandrel:g} m, but {settings.tables} is for {tables.mandrel:g} m"
            )
        mandrel = tables.mandrel
    survey = around_mandrel(gather(path, settings, tables.sondes if tables else ()), mandrel)
    readings, hole, error = survey.readings, survey.hole, settings.error
    di = None
    if settings.di is not None:  # where the hole has caved past di, nothing is invaded
        require_nested("the hole", np.nanmedian(hole), "--di", settings.di)
        di = np.maximum(settings.di, hole)

    tables = tables or cached_tables(
        survey.sondes, np.nanmin(hole), np.nanmax(hole), mandrel, progress
    )
    warn_of_holes(tables, hole)
    inverter = inverter_for(tables, survey.sondes)
    factor = None
    if settings.fit_rm:
        factor = along_log.mud_factor(inverter, readings, hole, survey.rm, error)
    rm = survey.rm * (factor or 1.0)
    fit = inverter.invert(list(readings.T), hole, rm, error, settings.ri, di, progress)
    if np.isnan(fit.rt).all():
        raise ChartgenError(
            f"{path}: no depth has a reading, a hole size and a mud resistivity within the tables"
        )
    thin = along_log.near_boundary(survey.log.depth, readings, survey.sondes, error)
    fit = replace(fit, flags=fit.flags | Flag.THIN_BED.value * (thin & np.isfinite(fit.rt)))
    corrected = inverter.corrected(readings, hole, rm)
    if not settings.beds:
        return Interpretation(fit, factor, None, {}, survey, corrected, error)

    found = invert_beds(survey, fit, corrected, factor or 1.0, edges, mandrel, settings, progress)
    if factor:
        factor = found.rm_factor
        corrected = inverter.corrected(readings, hole, survey.rm * factor)
    names = [channel.curve.name for channel in survey.channels]
    shifts = dict(zip(names, found.shifts.tolist(), strict=True)) if settings.fit_shifts else {}
    return Interpretation(
        found.fit, factor, found.beds, shifts, survey, corrected, error, found.bed_results
    )
