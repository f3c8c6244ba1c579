"""Inverting one log, exactly as told."""

from collections.abc import Sequence
from pathlib import Path
from typing import Unpack

from chartgen.errors import warn
from chartgen.logs import bed_file, write
from chartgen.logs.memory import LogLike
from chartgen.options.keywords import taking_options
from chartgen.plots.log_output import LogPlot
from chartgen.support import files, keeping, units
from chartgen.support.progress import Progress, silent
from chartgen.wells import steps
from chartgen.wells.depth_by_depth import depth_by_depth
from chartgen.wells.interpretation import Interpretation, bed_verdicts
from chartgen.wells.picture import as_picture, as_soundings
from chartgen.wells.settings import InvertOptions, Settings
from chartgen.wells.survey import whole_log
from chartgen.wells.whole_well import WholeWell


@taking_options
def invert_log(
    log: LogLike,
    out: files.PathLike | None = None,
    *,
    plot: files.PathLike | None = None,
    scale: float | str | None = None,
    paper: str | None = None,
    draw: Sequence[str] = (),
    progress: Progress = silent,
    **options: Unpack[InvertOptions],
) -> Interpretation:
    """Invert a log, and write the result to `out` and a picture to `plot` if given.

    log: a file, or a DataFrame, a LASFile, a mapping of names to arrays or an earlier result.
    out: a .las or .csv file.
    plot: a .pdf print, an .html report, or a .png or .svg.
    scale, paper: of the print, like "1:500" or "5in=100ft", and "A4", "A3", "Letter" or "strip".
    draw: more curves of the log for the picture, by name.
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
    result = _inverted(log, settings, progress)
    for warning in result._warnings:
        warn(warning)
    written = [Path(out)] if out else []
    with files.together():
        if out:
            write.write_log(result._as_log(), out)
        if bed_table:
            with keeping.sparing(bed_file.is_as_written) as placed:
                write_bed_table(result, bed_table)
            written += placed.values()
        if picture:
            picture.write(as_picture(result, more_curves=draw), as_soundings(result))
            written.append(Path(picture.path))
    result.files.extend(written)
    return result


def bed_table_path(out: files.PathLike) -> Path:
    return Path(out).with_name(f"{Path(out).stem}_beds.csv")


def write_bed_table(
    result: Interpretation, path: Path, lengths: units.Lengths | None = None
) -> None:
    if result.beds:
        columns = result._bed_results | {"verdict": bed_verdicts(result)}
        bed_file.write_beds(result.beds, columns, path, lengths)


def _inverted(log: LogLike, settings: Settings, progress: Progress) -> Interpretation:
    edges, tables = steps.given_edges(settings), steps.given_tables(settings)
    survey, mandrel = steps.surveyed(whole_log(log, settings), settings, tables)
    if not settings.beds:
        found = depth_by_depth(survey, settings, tables, mandrel, progress)
        return steps.finished(found, mandrel, warns=True)
    well = WholeWell(survey, settings, mandrel, edges, simplest_alone=True)
    return steps.finished(well.result(well.fitted(progress)), mandrel, warns=True)
