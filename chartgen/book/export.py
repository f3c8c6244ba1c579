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
from chartgen.book.catalogue import Entry, charts_for_programs, find_chart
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
from chartgen.tables.thin import ThinTable
from chartgen.version import __version__

_ENDINGS = (".csv", ".xlsx")
_ROWS_OF_A_SHEET = 1_048_576
_TABLE_COLUMNS = ["hole_m", "rt_rm", "ri_rm", "di_d0", "ra_rm"]
_OF_TABLE_COLUMNS = (
    "hole_m is the hole's diameter d0 in metres. The others are Rt/Rm, Ri/Rm, di/d0 and Ra/Rm."
)
_THIN_COLUMNS = ["rs_rm", "rt_rm", "ri_rm", "di_d0", "thickness_m", "ra_rm"]
_OF_THIN_COLUMNS = "Rs is the shoulders' resistivity, and d0 is the hole's diameter."
_HOLE_FIRST = (3, 0, 1, 2)
_AS_STORED = (0, 1, 2, 3, 4)
"""Orders of a table's axes."""
_RATIOS = "A ratio, such as Ra/Rm or di/d0, has no unit. d0 is the hole's diameter."


class Listing(NamedTuple):
    heading: list[str]
    columns: list[str]
    rows: Iterable[tuple[Any, ...]]


def export_chart(config: files.PathLike, number: str, out: Path) -> None:
    _check_target(out, config)
    settings = load(config).config
    _write(chart_listing(settings, find_chart(charts_for_programs(settings), number)), out)


def export_table(
    path: files.PathLike, sonde: str, out: Path, every: int = 1, thin: bool = False
) -> None:
    _check_target(out, path)
    if every < 1:
        raise ChartgenError(f"--every must be 1 or more, not {every}")
    tables, tool = TableSet(store.read_tables(path)), as_tool(sonde)
    table: store.Table | ThinTable = tables._thin_table(tool) if thin else tables._table(tool)
    bed = "thin" if thin else "thick"
    heading = [
        f"The reading of {tool} in a {bed} bed, from chartgen {__version__}",
        f"Mandrel: {tables.mandrel:g} m",
        f"Anisotropy: {tables.anisotropy:g}",
    ]
    if isinstance(table, ThinTable):
        place = "its peak" if tool.kind == "lateral" else "that at the bed's middle"
        heading += [f"Hole: {table.setting.hole:g} m", f"The reading is {place}.", _OF_THIN_COLUMNS]
        listing = Listing(heading, _THIN_COLUMNS, _rows(table, every, _AS_STORED))
    else:
        heading.append(_OF_TABLE_COLUMNS)
        listing = Listing(heading, _TABLE_COLUMNS, _rows(table, every, _HOLE_FIRST))
    if _is_workbook(out):
        _require_room(table, every, _ROWS_OF_A_SHEET - len(heading) - 1)
    _write(listing, out)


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


def _rows(
    table: store.Table | ThinTable, every: int, order: tuple[int, ...]
) -> Iterator[tuple[float, ...]]:
    axes = [table.axes[index] for index in order]
    kept = [_kept_nodes(axis.points, every) for axis in axes]
    nodes = [
        [float(f"{value:.10g}") for value in axis.values[indices]]
        for axis, indices in zip(axes, kept, strict=True)
    ]
    ratios = table.ratios.transpose(order)[np.ix_(*kept)]
    for point, ratio in zip(product(*nodes), ratios.flat, strict=True):
        yield *point, _rounded(ratio)


def _require_room(table: store.Table | ThinTable, every: int, room: int) -> None:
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
