"""Inverting one log file."""

from dataclasses import replace
from pathlib import Path
from typing import Unpack

import numpy as np

from chartgen.errors import ChartgenError, warn
from chartgen.inversion.flags import Flag
from chartgen.inversion.readings import plain
from chartgen.inversion.sounding import along_log
from chartgen.inversion.sounding.inverter import Inverter, inverter_for
from chartgen.logs import write
from chartgen.logs.bed_file import read_edges, write_beds
from chartgen.plots.log_output import LogPlot
from chartgen.support import files
from chartgen.support.arrays import Array, positive, require_nested
from chartgen.support.keywords import spellchecked
from chartgen.support.progress import Progress, silent
from chartgen.tables.cache import cached_tables
from chartgen.tables.lookup import TableSet, warn_of_holes
from chartgen.tables.store import read_tables
from chartgen.wells.held_out import predict
from chartgen.wells.hole_corrected import uncorrected
from chartgen.wells.interpretation import Interpretation, as_log
from chartgen.wells.picture import as_picture, as_soundings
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
    scale: float | str | None = None,
    paper: str | None = None,
    progress: Progress = silent,
    **options: Unpack[InvertOptions],
) -> Interpretation:
    """Invert a log, and write the result to `out` and a picture to `plot` if given.

    out: a .las or .csv file.
    plot: a .pdf print, an .html report, or a .png or .svg.
    scale, paper: of the print, like "1:500" or "5in=100ft", and "A4", "A3", "Letter" or "strip".
    options: see `InvertOptions`.

    >>> result = invert_log("examples/synthetic.las")
    >>> result.fit.rt.shape == result.depth.shape
    True
    """
    settings = Settings.of(options)
    if out:
        write.check_format(out)
    picture = LogPlot.of(plot, scale, paper)
    bed_table = bed_table_path(out) if out and settings.beds else None
    files.refuse_overwrite([out, plot, bed_table], [log, *settings.inputs])
    result = interpret(log, settings, progress)
    for suspicion in suspicions(result):
        warn(suspicion)
    if out:
        if bed_table and result.beds:
            write_beds(result.beds, result._bed_results, bed_table)
        write.write_log(as_log(result), out)
    if picture:
        soundings = as_soundings(result)
        picture.write(as_picture(result, soundings), soundings)
    return result


def bed_table_path(out: files.PathLike) -> Path:
    return Path(out).with_name(f"{Path(out).stem}_beds.csv")


def interpret(path: files.PathLike, settings: Settings, progress: Progress) -> Interpretation:
    edges = read_edges(settings.beds) if settings.beds and settings.beds != "auto" else None
    tables = _given_tables(settings)
    mandrel = float(positive("mandrel", settings.mandrel)) if settings.mandrel else 0.0
    mandrel = tables.mandrel if tables else mandrel
    survey = around_mandrel(gather(path, settings, tables.sondes if tables else ()), mandrel)
    survey = uncorrected(survey, settings.corrected, mandrel)
    if not tables:
        holes = np.nanmin(survey.hole), np.nanmax(survey.hole)
        tables = cached_tables(survey.sondes, *holes, mandrel, progress, settings.anisotropy or 1.0)
    warn_of_holes(tables, survey.hole)
    inverter = inverter_for(tables, survey.sondes)

    result = _depth_by_depth(survey, inverter, settings, progress)
    if settings.beds:
        result = _with_beds(result, inverter, edges, mandrel, settings, progress)
    elif tables.anisotropy != 1:
        survey.account.append(f"Anisotropy: {tables.anisotropy:g} everywhere; RT is horizontal")
        result = replace(result, _rock=tables.anisotropy)
    flags = np.where(survey.is_closed, Flag.NOT_OPEN_HOLE.value, result.fit.flags)
    result = replace(result, fit=replace(result.fit, flags=flags))
    if held := survey.held_out:
        rm = survey.rm * (result.rm_factor or 1.0)
        result = replace(
            result, held_out=predict(held, survey, result.fit, result.beds, rm, tables)
        )
    return result


def _depth_by_depth(
    survey: Survey, inverter: Inverter, settings: Settings, progress: Progress
) -> Interpretation:
    readings, hole, error = survey.readings, survey.hole, settings.error
    di = None
    if settings.di is not None:  # where the hole has caved past di, nothing is invaded
        require_nested("the hole", np.nanmedian(hole), "--di", settings.di)
        di = np.maximum(settings.di, hole)
    factor = None
    if settings.fit_rm:
        factor = along_log.mud_factor(inverter, readings, hole, survey.rm, error)
    rm = survey.rm * (factor or 1.0)

    logs = survey.log.depth, plain(survey.sondes, readings), survey.sondes, error
    layering = None if settings.beds else along_log.layering_variance(*logs)
    fit = inverter.invert(list(readings.T), hole, rm, error, settings.ri, di, progress, layering)
    if np.isnan(fit.rt).all():
        raise ChartgenError(
            f"{survey.log.source}: no depth has a reading, a hole size and a mud resistivity "
            "within the tables"
        )
    thin = along_log.near_boundary(*logs) & np.isfinite(fit.rt)
    fit = replace(fit, flags=fit.flags | Flag.THIN_BED.value * thin)
    corrected = inverter.corrected(readings, hole, rm)
    return Interpretation(fit, factor, None, {}, survey, corrected, error)


def _with_beds(
    first: Interpretation,
    inverter: Inverter,
    edges: Array | None,
    mandrel: float,
    settings: Settings,
    progress: Progress,
) -> Interpretation:
    survey, corrected = first._survey, first._corrected
    factor = first.rm_factor or 1.0
    found = invert_beds(survey, first.fit, corrected, factor, edges, mandrel, settings, progress)
    if settings.fit_rm:
        corrected = inverter.corrected(survey.readings, survey.hole, survey.rm * found.rm_factor)

    def by_curve(values: Array, is_fitted: bool) -> dict[str, float]:
        names = [channel.curve.name for channel in survey.channels]
        return dict(zip(names, values.tolist(), strict=True)) if is_fitted else {}

    return replace(
        first,
        fit=found.fit,
        rm_factor=found.rm_factor if settings.fit_rm else None,
        beds=found.beds,
        shifts=by_curve(found.shifts, settings.fit_shifts),
        gains=by_curve(found.gains, settings.fit_gains),
        anisotropy=found.anisotropy,
        _corrected=corrected,
        _bed_results=found.bed_results,
    )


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
