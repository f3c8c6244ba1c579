"""Inverting a list of logs into a folder."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import closing
from pathlib import Path
from typing import Unpack

from chartgen.drawing.print_layout import Layout
from chartgen.errors import ChartgenError
from chartgen.logs import write
from chartgen.logs.formats import endings
from chartgen.logs.listing import listed_logs
from chartgen.plots.log_output import LogPlot
from chartgen.plots.report.index import IndexRow, index_page
from chartgen.support import files
from chartgen.support.keywords import spellchecked
from chartgen.support.progress import Progress, silent
from chartgen.support.threads import thread_count
from chartgen.wells.archive import cluster, pools
from chartgen.wells.archive.job import InvertJob, Job, Outcome, Well
from chartgen.wells.archive.ledger import Ledger
from chartgen.wells.invert import bed_table_path
from chartgen.wells.settings import InvertOptions, Settings

SUMMARY = "summary.csv"
INDEX = "index.html"


@spellchecked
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
    folder = ledger.folder
    wells = {job.output: ledger.finished(job) or Well(job.log, "waiting") for job in work}
    left = [job for job in work if not wells[job.output].skipped]
    outcomes = (
        cluster.on_cluster(left, scheduler)
        if scheduler
        else pools.on_cores(left, jobs or thread_count())
    )

    def summarise() -> None:
        known = [*wells.values(), *ledger.others()]
        _write_summary(known, folder)
        if has_index:
            files.write_text(folder / INDEX, _index(known, folder))

    summarise()
    try:
        with closing(outcomes):
            progress("Wells", len(work) - len(left), len(work))
            for done, (job, outcome) in enumerate(outcomes, len(work) - len(left) + 1):
                if outcome.products and keep:
                    keep(job, outcome)
                wells[job.output] = ledger.keep(job, outcome) if outcome.products else outcome.well
                progress("Wells", done, len(work))
    finally:
        summarise()
    return list(wells.values())


def _index(wells: list[Well], folder: Path) -> str:
    reports = [Path(well.output or "none").with_suffix(".html").name for well in wells]
    return index_page(
        [
            IndexRow(
                report=report if well.output and (folder / report).exists() else "",
                well=well.well or Path(well.file).name,
                file=well.file,
                status=well.status,
                misfit=None if well.misfit is None else 100 * well.misfit,
                beds=well.beds,
                rm_factor=well.rm_factor,
                message=well.message,
                verdict=well.verdict,
            )
            for well, report in zip(wells, reports, strict=True)
        ]
    )


def _write_summary(wells: list[Well], folder: Path) -> None:
    rows = [
        [
            *map(write.as_text, (well.file, well.well, well.status, well.output)),
            well.depths,
            well.solved,
            well.beds,
            None if well.misfit is None else f"{100 * well.misfit:.3g}",
            None if well.rm_factor is None else f"{well.rm_factor:.4g}",
            write.as_text(well.message),
            well.verdict,
        ]
        for well in wells
    ]
    headings = "file,well,status,output,depths,solved,beds,misfit (%),rm_factor,message,verdict"
    write.write_csv(folder / SUMMARY, headings.split(","), rows)
