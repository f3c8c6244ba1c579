"""Results of which there is no record, as release 0.3 left them.

That release wrote the LAS file, the bed file and the pictures in this order. A bed file and a PDF
show by themselves that they are unedited, and so date the run: a LAS file or a report that is out
of order was changed since.
"""

import re
from pathlib import Path

from chartgen.logs import bed_file
from chartgen.support.untouched import (
    content_of,
    is_of_one_run,
    is_our_html,
    is_our_pdf,
    written_at,
)

_MARKS = (rb"\n CHARTGEN\.", rb"\n P_SAND\.")
_QUICKEST_PICTURE = 0.02
"""Seconds."""
_STRAY_LINE = re.compile(rb"\r|\n#|\n\n")


def is_a_result(las: Path) -> bool:
    """Whether `interpret` wrote it, edited or not."""
    content = content_of(las)
    return all(re.search(mark, content) for mark in _MARKS)


def unedited(paths: dict[str, Path]) -> list[Path]:
    """Those of a well's `outputs` that can be shown to be as they were written."""
    las, html = paths["las"], paths["html"]
    if not is_a_result(las):
        return []
    beds = [paths["beds"]] if bed_file.is_as_written(paths["beds"]) else []
    report = [html] if is_our_html(html) else []
    prints = [path for path in (paths["pdf"], paths["water"]) if is_our_pdf(path)]
    if not (whole := beds + report + prints):
        return []
    witness = whole[0]
    start = written_at(witness)
    of_the_run = [path for path in whole if is_of_one_run(path, witness)]
    shown = [path for path in of_the_run if path != html]

    in_order = [las, *(path for path in of_the_run if written_at(path) >= start)]
    times = [written_at(path) for path in {las, *of_the_run}]
    if of_the_run != beds and max(times) - min(times) < _QUICKEST_PICTURE:
        return shown  # a copy, whose times tell nothing

    def is_in_order(path: Path) -> bool:
        later = in_order[in_order.index(path) :] if path in in_order else []
        return bool(later) and written_at(path) <= min(map(written_at, later))

    is_plain = is_of_one_run(las, witness) and not _STRAY_LINE.search(content_of(las))
    return [path for path in [las] * is_plain + report if is_in_order(path)] + shown
