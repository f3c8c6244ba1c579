"""Opening a log, whatever its format."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from chartgen.errors import ChartgenError
from chartgen.logs import depth_units, memory
from chartgen.logs.formats import delimited, formats, workbook
from chartgen.logs.log import NULLS, Curve, Log
from chartgen.logs.memory import LogLike
from chartgen.logs.source import Source
from chartgen.support import files

LARGEST_FILE = 200_000_000


def _open(path: files.PathLike, part: str | None = None) -> Source:
    return Source(str(path), files.read_bytes(path, LARGEST_FILE), part)


def _table(
    source: Source, numeric: Sequence[str], required: Sequence[str], ragged: bool
) -> delimited.Table:
    """Of a workbook, the one sheet that has the `required` headings."""
    if not workbook.is_workbook(source):
        return delimited.read(source.text, source.name, numeric, ragged)
    sheets = workbook.sheets(source)
    fitting = [name for name, rows in sheets.items() if delimited.has_headings(rows, required)]
    if len(fitting or sheets) != 1:
        raise ChartgenError(
            f"{source.name} must have one sheet with the columns {', '.join(required)}; "
            f"it has {', '.join(fitting or sheets) or 'none'}"
        )
    (name,) = fitting or sheets
    return delimited.table_of(sheets[name], f"{source.name}, sheet {name}", numeric)


def candidate_tables(path: files.PathLike) -> Iterator[tuple[str, list[delimited.Row]]]:
    """Each way to see a file as rows, with its separator: for a caller that knows its headings."""
    return candidate_splittings(_open(path))


def candidate_splittings(source: Source) -> Iterator[tuple[str, list[delimited.Row]]]:
    if workbook.is_workbook(source):
        return (("", rows) for rows in workbook.sheets(source).values())
    return delimited.splittings(source.text, source.name)


def read_columns(
    path: files.PathLike, wanted: Sequence[str], required: Sequence[str], ragged: bool = False
) -> tuple[dict[str, Curve], list[int]]:
    """A table's columns by their names in lower case, and each row's line in the file."""
    table = _table(_open(path), wanted, required, ragged)
    columns = {curve.name.lower(): curve for curve in table.columns}
    for name in required:
        if name not in columns:
            raise ChartgenError(
                f"{path} has no column '{name}'; it needs {', '.join(required)} "
                f"and has {', '.join(curve.name for curve in table.columns)}"
            )
    for name in columns:
        if name not in wanted and (stem := re.sub(r"_\d+$", "", name)) in wanted:
            raise ChartgenError(f"{path} has two columns headed '{stem}'")
    return columns, table.lines


def read_log(
    source: LogLike | Log,
    part: str | None = None,
    depth_unit: str | None = None,
    is_final: bool = True,
) -> Log:
    """Read a log of any known format, which is told by its content, or take one from memory.

    `part` is a sheet or a frame. `depth_unit` overrules the log's own, if it `is_final`.
    """
    if files.is_path(source):
        content = _open(source, part)
        log = next(known for known in formats() if known.recognises(content)).read(content)
    else:
        log = memory.as_log(source)
    if depth_unit or not isinstance(source, Log):
        log = depth_units.settled(log, depth_unit, is_final)
    if not (log.stated_depth_unit or files.is_path(source) or isinstance(source, Log)):
        raise ChartgenError(
            f"{log.source} does not say if its depths are in metres or feet. Name them like "
            "'depth (ft)', or give depth_unit='ft'"
        )
    _check_depths(log)
    return log


def _check_depths(log: Log) -> None:
    depth = log.curves[0].values
    steps = np.diff(depth)
    lost = np.isnan(depth)
    lost[1:] |= np.isin(depth[1:], NULLS) & (abs(steps) > 100)
    if lost.any():
        raise ChartgenError(f"{log.source}: row {lost.argmax() + 1} of the data has no depth")
    if (back := steps * np.sign(np.sign(steps).sum() + 0.5) < 0).any():
        row = back.argmax() + 1
        raise ChartgenError(
            f"{log.source}: the depths ({log.curves[0].name}) must run one way, but row {row + 1} "
            f"of the data has {depth[row]:g} after {depth[row - 1]:g}"
        )
