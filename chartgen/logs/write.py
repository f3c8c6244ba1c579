"""Writing LAS 2.0 and CSV."""

import csv
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from math import isfinite
from pathlib import Path
from typing import Any

from chartgen.errors import ChartgenError
from chartgen.logs import las_layout
from chartgen.logs.log import Curve, Log
from chartgen.support import excel, files
from chartgen.support.threads import blocks

_ROWS_AT_ONCE = 20_000
_UNDERSTOOD = re.compile(r"|m|%|mv|(ohms?|om|ом)\W*[mм]|v/v", re.I)
"""Units that a heading need not state, because a reader assumes them."""


def check_format(path: files.PathLike) -> str:
    if (kind := Path(path).suffix.lower()) not in (".las", ".csv"):
        raise ChartgenError(f"cannot write {path}: the name must end in .las or .csv")
    return kind


def write_log(log: Log, path: files.PathLike) -> None:
    """Write LAS 2.0 or CSV, by the ending of `path`."""
    if check_format(path) == ".csv":
        write_columns(log.curves, path)
        return
    log = las_layout.conforming(log)
    null = las_layout.null_of(log)
    header = "\n".join(las_layout.header(log, null)) + "\n"
    texts = "".join("".join(curve.values) for curve in log.curves if curve.is_text)
    encoding = "utf-8" if (header + texts).isascii() else "utf-8-sig"  # lasio needs the mark
    with files.atomic(path) as scratch, open(scratch, "w", encoding=encoding, newline="\n") as file:
        file.write(header)
        row_format = " ".join(["%10s"] * len(log.curves)) + "\n"
        for row in _rows(log.curves, null, _quoted, las_layout.without_exponent):
            file.write(row_format % row)


def write_columns(curves: Sequence[Curve], path: files.PathLike) -> None:
    headings = [
        curve.heading
        or (curve.name if _UNDERSTOOD.fullmatch(curve.unit) else f"{curve.name} ({curve.unit})")
        for curve in curves
    ]
    write_csv(path, headings, _rows(curves, "", as_text, str))


def write_csv(path: files.PathLike, headings: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    with files.atomic(path) as scratch:
        with open(scratch, "w", encoding="utf-8", errors="replace", newline="") as file:
            writer = csv.writer(file, lineterminator="\n")
            writer.writerow(map(as_text, headings))
            writer.writerows(rows)
        excel.mark_unless_ascii(scratch)


def as_text(text: str) -> str:
    """Keep a spreadsheet from running a user's text as a formula."""
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def _quoted(text: str) -> str:
    return '"' + " ".join(text.replace('"', "'").split() or "-") + '"'


def _rows(
    curves: Sequence[Curve],
    null: str,
    of_text: Callable[[str], str],
    of_number: Callable[[str], str],
) -> Iterator[tuple[str, ...]]:
    def cells(curve: Curve, rows: slice) -> list[str]:
        values = curve.values[rows].tolist()
        if curve.is_text:
            return [of_text(value) for value in values]
        spell = f"%.{curve.digits}g" if curve.digits else "%r"
        return [of_number(spell % value) if isfinite(value) else null for value in values]

    for rows in blocks(len(curves[0].values), _ROWS_AT_ONCE):
        yield from zip(*(cells(curve, rows) for curve in curves), strict=True)
