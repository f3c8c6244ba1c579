"""From a config to a chart book: the tables file, the album, or any one chart."""

import warnings
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from chartgen import files
from chartgen.charts.catalogue import catalogue, find_chart
from chartgen.config import load
from chartgen.errors import ChartgenWarning
from chartgen.progress import Progress, silent

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Book:
    """What `build` made."""

    tables: Path
    album: Path | None
    pages: int
    error_p99: float
    """The lookup's relative error at random points: the 99th percentile, in the worst table."""
    error_max: float


def build(
    config: files.PathLike,
    out: files.PathLike = "charts_out",
    *,
    tables_only: bool = False,
    progress: Progress = silent,
) -> Book:
    """Write `out`/NAME.h5 and NAME.pdf from a TOML file or the name of a preset.

    Earlier files of those names stay as they are until both new ones are complete.
    """
    name, text, settings = load(config)
    charts = None if tables_only else catalogue(settings)
    tables_path, album_path = Path(out) / f"{name}.h5", Path(out) / f"{name}.pdf"
    files.refuse_overwrite([tables_path, album_path], [config])

    with ExitStack() as outputs:
        tables_scratch = outputs.enter_context(files.atomic(tables_path))
        album_scratch = None if tables_only else outputs.enter_context(files.atomic(album_path))

        from chartgen.tables import finite, make, store

        with store.create(tables_scratch) as file:
            p99, largest = make.make_tables(
                file,
                settings.sondes,
                settings.sonde_axes(),
                settings.mandrel,
                settings.tables.master_axes(),
                text,
                progress,
            )
            finite.write_finite_beds(file, settings, progress)
        pages = 0
        if album_scratch and charts is not None:
            from chartgen.charts.album import write_album

            pages = write_album(album_scratch, settings, charts, progress)
    if p99 > 5e-4 or largest > 5e-3:
        warnings.warn(
            f"lookups in this grid err by up to {largest:.2%}; give its axes more points",
            ChartgenWarning,
            stacklevel=2,
        )
    return Book(tables_path, None if tables_only else album_path, pages, p99, largest)


def list_charts(config: files.PathLike) -> dict[str, str]:
    """The number and the title of every chart in a config's album."""
    return {entry.number: entry.plain_title for entry in catalogue(load(config).config)}


def chart(config: files.PathLike, number: str) -> "Figure":
    """One page of a config's album, such as "Dep-1", as a matplotlib Figure.

    Each grid has an Axes in `figure.axes`, in the chart's own units, to draw on.
    """
    settings = load(config).config
    entry = find_chart(catalogue(settings), number)

    from chartgen.charts.album import chart_sheet
    from chartgen.charts.output import to_figure

    return to_figure(chart_sheet(settings, entry))
