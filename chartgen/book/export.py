"""A chart's curves, or a sonde's table, as rows for spreadsheets and other programs."""

import csv
import io
from collections.abc import Iterable, Iterator
from importlib import import_module
from itertools import count, product
from math import prod
from pathlib import Path
from typing import Any, NamedTuple, TextIO

import numpy as np

from chartgen.book.album import chart_page
from chartgen.book.catalogue import Entry, catalogue, find_chart
from chartgen.book.config import load
from chartgen.book.schema import Config
from chartgen.drawing.grid import Grid
from chartgen.drawing.lettering import plain
from chartgen.errors import ChartgenError
from chartgen.physics.tools import as_tool
from chartgen.support import excel, files
from chartgen.support.arrays import Array
from chartgen.tables import store
from chartgen.tables.lookup import TableSet
from chartgen.version import __version__

_ENDINGS = (".csv", ".xlsx")
_ROWS_OF_A_SHEET = 1_048_576
_TABLE_COLUMNS = ["hole_m", "rt_rm", "ri_rm", "di_d0", "ra_rm"]
_RATIOS = "A ratio, such as Ra/Rm or di/d0, has no unit. d0 is the hole's diameter."


class Listing(NamedTuple):
    heading: list[str]
    columns: list[str]
    rows: Iterable[tuple[Any, ...]]


def export_chart(config: files.PathLike, number: str, out: Path) -> None:
    _check_target(out, config)
    settings = load(config).config
    _write(chart_listing(settings, find_chart(catalogue(settings), number)), out)


def export_table(path: files.PathLike, sonde: str, out: Path, every: int = 1) -> None:
    _check_target(out, path)
    if every < 1:
        raise ChartgenError(f"--every must be 1 or more, not {every}")
    tables, tool = TableSet(store.read_tables(path)), as_tool(sonde)
    table = tables._table(tool)
    heading = [
        f"The reading of {tool} in a thick bed, from chartgen {__version__}",
        f"Mandrel: {tables.mandrel:g} m",
        f"Anisotropy: {tables.anisotropy:g}",
        "hole_m is the hole's diameter d0 in metres. The others are Rt/Rm, Ri/Rm, di/d0 and Ra/Rm.",
    ]
    if _is_workbook(out):
        _require_room(table, every, _ROWS_OF_A_SHEET - len(heading) - 1)
    _write(Listing(heading, _TABLE_COLUMNS, _table_rows(table, every)), out)


def chart_listing(config: Config, entry: Entry) -> Listing:
    """One row for each point of each curve, beyond the frame too."""
    page = chart_page(config, entry, is_draft=True)
    grids: list[Grid] = page.sheet.grids
    heading = [f"{entry.number} {entry.plain_title}", f"From chartgen {__version__}"]
    heading += [f"{name}: {value}" for name, value in page.fixed.items()]
    for panel, grid in enumerate(grids, 1):
        across, up = grid.x.title or grids[-1].x.title, grid.y.title or grids[0].y.title
        heading.append(f"Panel {panel}: x is {across}; y is {up}. {grid.caption}")
    rows = [
        (panel, plain(name) if isinstance(name, str) else name, _rounded(x), _rounded(y))
        for panel, grid in enumerate(grids, 1)
        for name, across, up in grid.lines
        for x, y in zip(across, up, strict=True)
        if np.isfinite(x * y)
    ]
    lines = [plain(line).strip() for line in (*heading, _RATIOS, page.note)]
    return Listing(lines, ["panel", "curve", "x", "y"], rows)


def as_csv(listing: Listing) -> bytes:
    text = io.StringIO()
    _write_csv(listing, text)
    return excel.encoded(text.getvalue())


def _rounded(value: float) -> float:
    """To the digits that single precision holds."""
    return float(f"{value:.7g}")


def _kept_nodes(points: int, every: int) -> Array:
    return np.unique([*range(0, points, every), points - 1])


def _table_rows(table: store.Table, every: int) -> Iterator[tuple[float, ...]]:
    kept = [_kept_nodes(axis.points, every) for axis in table.axes]
    rt, ri, di, holes = (
        [float(f"{value:.10g}") for value in axis.values[nodes]]
        for axis, nodes in zip(table.axes, kept, strict=True)
    )
    ratios = table.ratios[np.ix_(*kept)]
    for index, hole in enumerate(holes):
        for point, ratio in zip(product(rt, ri, di), ratios[..., index].flat, strict=True):
            yield hole, *point, _rounded(ratio)


def _require_room(table: store.Table, every: int, room: int) -> None:
    def rows(step: int) -> int:
        return prod(len(_kept_nodes(axis.points, step)) for axis in table.axes)

    if rows(every) > room:
        fitting = next(step for step in count(every) if rows(step) <= room)
        raise ChartgenError(
            f"the table has {rows(every):,} rows, and a sheet holds {_ROWS_OF_A_SHEET:,}; "
            f"give --every {fitting}, or write a .csv"
        )


def _is_workbook(out: Path) -> bool:
    return out.suffix.lower() == ".xlsx"


def _check_target(out: Path, source: files.PathLike) -> None:
    if out.suffix.lower() not in _ENDINGS:
        raise ChartgenError(f"--out must end in {' or '.join(_ENDINGS)}, not {out.name}")
    files.refuse_overwrite([out], [source])


def _write(listing: Listing, out: Path) -> None:
    with files.atomic(out) as scratch:
        if _is_workbook(out):
            _write_workbook(listing, scratch)
            return
        with scratch.open("w", encoding="utf-8", newline="") as file:
            _write_csv(listing, file)
        excel.mark_unless_ascii(scratch)


def _write_csv(listing: Listing, file: TextIO) -> None:
    file.writelines(f"# {line}\n" for line in listing.heading if line)
    writer = csv.writer(file, lineterminator="\n")
    writer.writerow(listing.columns)
    writer.writerows(listing.rows)


def _write_workbook(listing: Listing, path: Path) -> None:
    book = import_module("openpyxl").Workbook(write_only=True)  # it is slow to load
    sheet = book.create_sheet("chartgen")
    for line in filter(None, listing.heading):
        sheet.append([f"# {line}"])
    sheet.append(listing.columns)
    for row in listing.rows:
        sheet.append(row)
    book.save(path)
