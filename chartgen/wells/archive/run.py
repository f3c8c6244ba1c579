"""Inverting a list of logs into a folder."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import closing, suppress
from pathlib import Path
from typing import Unpack

from chartgen.drawing.print_layout import Layout
from chartgen.errors import ChartgenError, quietly
from chartgen.logs.formats import endings
from chartgen.logs.listing import listed_logs
from chartgen.options.keywords import taking_options
from chartgen.plots.log_output import LogPlot
from chartgen.support import files
from chartgen.support.progress import Progress, silent
from chartgen.support.threads import thread_count
from chartgen.wells.archive import cluster, pools
from chartgen.wells.archive.job import InvertJob, Job, Outcome, Well
from chartgen.wells.archive.ledger import Ledger
from chartgen.wells.archive.summary import INDEX, SUMMARY, summarise
from chartgen.wells.invert import bed_table_path
from chartgen.wells.settings import InvertOptions, Settings

__all__ = ["INDEX", "SUMMARY", "invert_archive", "run_jobs"]


@taking_options
def invert_archive(
    logs: Iterable[files.PathLike] | files.PathLike,
    out: files.PathLike,
    *,
    plot: str | None = None,
    scale: float | str | None = None,
    paper: str | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress = silent,
    **options: Unpack[InvertOptions],
) -> list[Well]:
    """Invert each log into the folder `out`, write its summary.csv, and return a line a log.

    logs: files, or folders whose .las, .csv, .dlis and Excel files are meant.
    plot: "pdf", "png" or "svg" for a picture of each well, or "html" for reports and an index.
    scale, paper: of the pictures, as for `invert_log`.
    jobs: wells at once. Above one, a script must call this under `if __name__ == "__main__":`.
    scheduler: the address of a Dask scheduler, to run there instead.
    options: see `InvertOptions`.

    >>> [well.status for well in invert_archive(["examples/synthetic.las"], "results")]
    ['done']
    """
    settings, folder, sources = Settings.of(options), Path(out), listed_logs(logs)
    if folder.is_file() or (folder.suffix.lower() in endings() and not folder.is_dir()):
        raise ChartgenError(f"--out must be a folder for these logs, and {out} names a file")
    picture = LogPlot.of(plot and f"NAME.{plot}", scale, paper)
    plot, layout = picture.kind if picture else None, Layout.of(scale, paper)
    ledger = Ledger(folder, settings.inputs, plot == "html")
    names = [
        ledger.claim(log) + (".csv" if log.lower().endswith(".csv") else ".las") for log in sources
    ]
    work = [InvertJob(*pair, plot, settings, layout) for pair in zip(sources, names, strict=True)]
    results = [folder / job.output for job in work]
    tables = map(bed_table_path, results) if settings.beds else ()
    files.refuse_overwrite([folder / SUMMARY, *results, *tables], [*sources, *settings.inputs])
    return run_jobs(work, ledger, plot == "html", jobs, scheduler, progress)


def run_jobs(
    work: Sequence[Job],
    ledger: Ledger,
    has_index: bool,
    jobs: int | None,
    scheduler: str | None,
    progress: Progress,
    keep: Callable[[Job, Outcome], None] | None = None,
) -> list[Well]:
    """Do what is not finished yet, and keep the summary. `keep` sees each well that is done."""
    wells = {job.output: ledger.finished(job) or Well(job.log, "waiting") for job in work}
    left = [job for job in work if not wells[job.output].skipped]
    outcomes = (
        cluster.on_cluster(left, scheduler)
        if scheduler
        else pools.on_cores(left, jobs or thread_count())
    )

    with quietly():  # the summary at the end gives the same warnings
        summarise(list(wells.values()), ledger, has_index)
    try:
        with closing(outcomes):
            progress("Wells", len(work) - len(left), len(work))
            for done, (job, outcome) in enumerate(outcomes, len(work) - len(left) + 1):
                wells[job.output] = _stored(job, outcome, ledger, keep)
                progress("Wells", done, len(work))
    except BaseException:
        with suppress(ChartgenError):  # or it would hide the cause
            summarise(list(wells.values()), ledger, has_index)
        raise
    summarise(list(wells.values()), ledger, has_index)
    return list(wells.values())


def _stored(
    job: Job, outcome: Outcome, ledger: Ledger, keep: Callable[[Job, Outcome], None] | None
) -> Well:
    """A well whose files cannot all be written has failed, and the others go on."""
    if not outcome.origin:
        return outcome.well
    try:
        with files.together():
            well = ledger.keep(job, outcome, outcome.origin)
            if keep:
                keep(job, outcome)
    except ChartgenError as error:
        return Well(job.log, "failed", message=str(error))
    return well
