"""Opening a log, whatever its format."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from chartgen import files
from chartgen.errors import ChartgenError
from chartgen.logs import delimited, las
from chartgen.logs.log import NULLS, Curve, Log

LARGEST_FILE = 200_000_000
_FOREIGN = {
    rb".{4}V1\.\d\dRECORD": "DLIS",
    rb"PK\x03\x04": "a spreadsheet or a zip archive",
    rb"\xd0\xcf\x11\xe0": "an Excel or Word document",
    rb"%PDF": "a PDF document",
    rb"\x89HDF": "HDF5",
    rb"II\*\x00|MM\x00\*|\x89PNG|\xff\xd8\xff": "a scanned image",
    rb"\x1f\x8b": "compressed with gzip",
    rb"LASF": "a lidar point cloud",
    rb"\s*<\?xml": "XML",
}
_DEPTH = re.compile(r"(measured )?(dept|depth|md|глуб|глубина)([ _].*)?", re.I)


def read_text(path: files.PathLike) -> str:
    content = files.read_bytes(path, LARGEST_FILE)
    kind = next((name for mark, name in _FOREIGN.items() if re.match(mark, content, re.S)), None)
    if not kind and b"\0" in content[:2000] and (end := re.search(r"(?i)\.(d?lis)$", str(path))):
        kind = end[1].upper()
    if kind:
        raise ChartgenError(
            f"{path} is {kind}, which is not supported; export it as LAS 2.0 or CSV"
        )
    if not (text := files.decode(content, path)).strip():
        raise ChartgenError(f"{path} is empty")
    return text


def read_columns(
    path: files.PathLike, wanted: Sequence[str], required: Sequence[str], ragged: bool = False
) -> tuple[dict[str, Curve], list[int]]:
    """A table's columns by their names in lower case, and each row's line in the file."""
    table = delimited.read(read_text(path), str(path), strict=wanted, ragged=ragged)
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


def read_log(path: files.PathLike) -> Log:
    """Read LAS 1.2, LAS 2.0 or delimited text, which is told by its content."""
    text, source = read_text(path), str(path)
    if re.search(r"(?mi)^[ \t]*~[ \t]*[VWC]", text[:1_000_000]):
        log = las.read(text, source)
    else:
        table = delimited.read(text, source, strict=("depth", "dept", "md"))
        columns = sorted(table.columns, key=lambda curve: not _DEPTH.fullmatch(curve.name))
        if columns[0].is_text:
            raise ChartgenError(f"{source}: no column is headed depth, and the first holds text")
        if (lost := np.isnan(columns[0].values)).any():
            raise ChartgenError(
                f"{source}, line {table.lines[lost.argmax()]}: the depth is missing"
            )
        if (end := re.search(r"[ _](m|ft|feet)$", columns[0].name, re.I)) and not columns[0].unit:
            columns[0] = replace(columns[0], unit=end[1])
        log = Log(source, columns, other=table.remarks)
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
