"""An archive's table of wells, and the index of their reports."""

import csv
import io
from pathlib import Path

from chartgen.logs import write
from chartgen.plots.report.index import IndexRow, index_page
from chartgen.support import files, untouched
from chartgen.support.keeping import Record
from chartgen.wells.archive.job import Well
from chartgen.wells.archive.ledger import Ledger

SUMMARY = "summary.csv"
INDEX = "index.html"
_HEADINGS = "file,well,status,output,depths,solved,beds,misfit (%),rm_factor,message,verdict"


def summarise(wells: list[Well], ledger: Ledger, has_index: bool) -> None:
    folder = ledger.folder
    record = Record(folder, SUMMARY)
    if not record.digests:
        record.adopt(_unedited(ledger))
    known = [*wells, *ledger.others()]
    with record.writing():
        write.write_csv(folder / SUMMARY, _HEADINGS.split(","), map(_row, known))
        if has_index:
            files.write_text(folder / INDEX, _index(known, ledger.reports()))


def _unedited(ledger: Ledger) -> list[Path]:
    """Release 0.3 kept no record of these two, but the ledger has each finished well's row."""
    summary, index = ledger.folder / SUMMARY, ledger.folder / INDEX
    text = untouched.content_of(summary).decode("utf-8-sig", errors="replace")
    if not text.startswith(f"{_HEADINGS}\n") or "\r" in text:
        return []
    recorded = [_row(well)[1:] for well in ledger.wells]
    _, *rows = csv.reader(io.StringIO(text))

    def is_as_written(row: list[str]) -> bool:
        is_unfinished = row[2:4] in (["refused", ""], ["failed", ""], ["waiting", ""])
        return row[1:] in recorded or (is_unfinished and len(row) == len(_HEADINGS.split(",")))

    has_index = untouched.is_our_html(index) and untouched.is_of_one_run(index, summary)
    return [summary] * all(map(is_as_written, rows)) + [index] * has_index


def _index(wells: list[Well], reports: dict[str, str]) -> str:
    return index_page(
        [
            IndexRow(
                report=reports.get(well.output, ""),
                well=well.well or Path(well.file).name,
                file=well.file,
                status=well.status,
                misfit=None if well.misfit is None else 100 * well.misfit,
                beds=well.beds,
                rm_factor=well.rm_factor,
                message=well.message,
                verdict=well.verdict,
            )
            for well in wells
        ]
    )


def _row(well: Well) -> list[str]:
    return [
        *map(write.as_text, (well.file, well.well, well.status, well.output)),
        *("" if count is None else str(count) for count in (well.depths, well.solved, well.beds)),
        "" if well.misfit is None else f"{100 * well.misfit:.3g}",
        "" if well.rm_factor is None else f"{well.rm_factor:.4g}",
        write.as_text(well.message),
        well.verdict,
    ]
