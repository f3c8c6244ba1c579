"""Writing LAS 2.0 and CSV."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from chartgen.errors import ChartgenError
from chartgen.logs.log import Curve, Item, Log, unique_names
from chartgen.support import files
from chartgen.support.threads import blocks
from chartgen.support.units import is_number

NULL = "-999.25"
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
    null = log.item("NULL")
    null_text = null.value.replace(",", ".") if null and is_number(null.value) else NULL
    header = "\n".join(_las_header(log, null_text)) + "\n"
    texts = "".join("".join(curve.values) for curve in log.curves if curve.is_text)
    encoding = "utf-8" if (header + texts).isascii() else "utf-8-sig"  # lasio needs the mark
    with files.atomic(path) as scratch, open(scratch, "w", encoding=encoding, newline="\n") as file:
        file.write(header)
        row_format = " ".join(["%10s"] * len(log.curves)) + "\n"
        file.writelines(row_format % row for row in _rows(log.curves, null_text, _quoted))


def write_columns(curves: Sequence[Curve], path: files.PathLike) -> None:
    headings = [
        curve.heading
        or (curve.name if _UNDERSTOOD.fullmatch(curve.unit) else f"{curve.name} ({curve.unit})")
        for curve in curves
    ]
    write_csv(path, headings, _rows(curves, "", as_text))


def write_csv(path: files.PathLike, headings: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    with (
        files.atomic(path) as scratch,
        open(scratch, "w", encoding="utf-8", errors="replace", newline="") as file,
    ):
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(map(as_text, headings))
        writer.writerows(rows)


def as_text(text: str) -> str:
    """Keep a spreadsheet from running a user's text as a formula."""
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def _quoted(text: str) -> str:
    return '"' + " ".join(text.replace('"', "'").split() or "-") + '"'


def _rows(curves: Sequence[Curve], null: str, protect: Any) -> Iterator[tuple[str, ...]]:
    def cells(curve: Curve, rows: slice) -> list[str]:
        values = curve.values[rows].tolist()
        if curve.is_text:
            return [protect(value) for value in values]
        spell = f"%.{curve.digits}g" if curve.digits else "%r"
        return [spell % value if value == value else null for value in values]

    for rows in blocks(len(curves[0].values), 20_000):
        yield from zip(*(cells(curve, rows) for curve in curves), strict=True)


def _mnemonic(name: str) -> str:
    """LAS allows no dot, colon or space in a mnemonic."""
    return re.sub(r"[\s.:]+|^[#~]", "_", name)


def _line(item: Item) -> str:
    start = f"{_mnemonic(item.name)}.{re.sub(r'[ :]', '', item.unit)}"
    return f" {start:<18} {item.value:<22} : {item.description.replace(':', ';')}".rstrip()


def _las_header(log: Log, null: str) -> Iterator[str]:
    depth, start = log.curves[0], log.item("STRT")
    unit = depth.unit or (start.unit if start else "") or "M"
    steps = np.diff(depth.values)
    regular = len(steps) and np.ptp(steps) <= 0.01 * abs(steps.mean())
    extent = [
        Item("STRT", unit, repr(float(depth.values[0])), "First depth"),
        Item("STOP", unit, repr(float(depth.values[-1])), "Last depth"),
        Item("STEP", unit, f"{steps.mean() if regular else 0:.9g}", "Step"),
        Item("NULL", "", null, "Null value"),
    ]
    kept = [item for item in log.well if item.name.upper() not in [i.name for i in extent]]
    yield "~Version"
    yield _line(Item("VERS", "", "2.0", "CWLS Log ASCII Standard"))
    yield _line(Item("WRAP", "", "NO", "One line for each depth"))
    yield "~Well"
    yield from map(
        _line, extent + kept + [Item("WELL")] * all(i.name.upper() != "WELL" for i in kept)
    )
    yield "~Curve"
    names = unique_names([_mnemonic(curve.name) for curve in log.curves])
    for name, curve in zip(names, log.curves, strict=True):
        description = curve.description
        if name != curve.name and curve.name not in description:
            description = f"{description} {curve.name}".strip()
        yield _line(Item(name, unit if curve is depth else curve.unit, curve.code, description))
    if log.parameters:
        yield "~Parameter"
        yield from map(_line, log.parameters)
    if log.other:
        yield "~Other"
        yield from (re.sub(r"^\s*(?=[~#])", "> ", line) for line in log.other)
    yield "~ASCII"
