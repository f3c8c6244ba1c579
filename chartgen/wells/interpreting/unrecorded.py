"""Results of which there is no record, as release 0.3 left them.

That release wrote the LAS file, the bed file and the pictures in this order. A bed file shows
by itself that it is unedited, and so dates the run: a file that is out of order was changed since.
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
_STRAY_LINE = re.compile(rb"\r|\n#|\n\n")


def is_a_result(las: Path) -> bool:
    """Whether `interpret` wrote it, edited or not."""
    content = content_of(las)
    return all(re.search(mark, content) for mark in _MARKS)


def unedited(paths: dict[str, Path]) -> list[Path]:
    """Those of a well's `outputs` that can be shown to be as they were written."""
    las, beds = paths["las"], paths["beds"]
    if not is_a_result(las):
        return []
    signs = {"beds": bed_file.is_as_written, "html": is_our_html, "pdf": is_our_pdf}
    signs |= {"water": is_our_pdf}
    whole = [paths[kind] for kind, sign in signs.items() if sign(paths[kind])]
    if not whole:
        return []
    witness = whole[0]
    of_the_run = [
        path
        for path in whole
        if is_of_one_run(path, witness) and written_at(path) >= written_at(witness)
    ]
    if is_of_one_run(las, witness) and not _STRAY_LINE.search(content_of(las)):
        of_the_run.insert(0, las)
    return [
        path
        for place, path in enumerate(of_the_run)
        if path == beds or all(written_at(path) <= written_at(o) for o in of_the_run[place:])
    ]
