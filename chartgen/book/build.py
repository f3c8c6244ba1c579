"""From a config to a chart book: the tables file, the album, or any one chart."""

import io
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from chartgen.book import thickness_tables
from chartgen.book.album import chart_sheet, write_album
from chartgen.book.catalogue import Entry, all_charts, catalogue, charts_for_programs, find_chart
from chartgen.book.config import load
from chartgen.book.schema import Config
from chartgen.book.thin_tables import write_thin_tables
from chartgen.drawing.output import save, to_figure
from chartgen.errors import warn
from chartgen.support import files, keeping, untouched
from chartgen.support.background import Background
from chartgen.support.keywords import spellchecked
from chartgen.support.progress import Progress, silent
from chartgen.support.showing import Shown
from chartgen.support.spool import Spool
from chartgen.support.threads import serial_blas
from chartgen.tables import make, store

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_USUAL_ERROR = 5e-4
_LARGEST_ERROR = 5e-3
"""What the default grid keeps to, at 99% of points and at all."""


@dataclass(frozen=True, repr=False)
class Book(Shown):
    """What `build` made."""

    tables: Path
    """The HDF5 file."""
    album: Path | None
    """The PDF file, or None."""
    pages: int
    """Of the album."""
    error_p99: float
    """The lookup's relative error at random points: the 99th percentile, in the worst table."""
    error_max: float
    """The largest of those errors, as a fraction."""
    notes: tuple[str, ...] = ()
    """What its owner may not expect, such as the parts that are for one hole only."""


@spellchecked
def build(
    config: files.PathLike,
    out: files.PathLike = "charts_out",
    *,
    tables_only: bool = False,
    progress: Progress = silent,
) -> Book:
    """Write `out`/NAME.h5 and NAME.pdf from a TOML file or the name of a preset.

    Earlier files of those names stay as they are until both new ones are complete. One that
    chartgen did not write is kept, and the new one is then NAME_new.

    tables_only: skip the album.
    progress: called with the name of a stage, the steps done and the steps in all.

    >>> build("penetration", "books", tables_only=True).tables.name
    'penetration.h5'
    """
    name, text, settings = load(config)
    charts = None if tables_only else catalogue(settings)
    tables_path, album_path = Path(out) / f"{name}.h5", Path(out) / f"{name}.pdf"
    files.refuse_overwrite([tables_path, album_path], [config])

    pdf = io.BytesIO()

    def album(report: Progress) -> int:
        if charts is None:
            return 0
        return write_album(pdf, settings, charts, report, earlier=album_path)

    paths = [tables_path] if tables_only else [tables_path, album_path]
    files.require_writable(paths)
    with Spool() as image:
        with store.create(image) as file, serial_blas(), Background(album) as drawing:
            p99, largest = _fill(file, settings, text, progress)
            pages = drawing.result(progress)
        with keeping.sparing(_is_ours) as placed:
            image.save(tables_path)
            if not tables_only:
                files.write_bytes(album_path, pdf.getbuffer())
    if p99 > _USUAL_ERROR or largest > _LARGEST_ERROR:
        warn(f"lookups in this grid err by up to {largest:.2%}; give its axes more points")
    notes = _of_one_hole(settings, charts or [])
    return Book(placed[tables_path], placed.get(album_path), pages, p99, largest, notes)


def _fill(file: Any, config: Config, text: str, progress: Progress) -> tuple[float, float]:
    """Write every table. Return the lookups' 99th-percentile and largest errors."""
    thickness_tables.solve_finite_beds(config, progress)
    errors = make.make_tables(
        file,
        config.sondes,
        config.sonde_axes(),
        config.mandrel,
        config.tables.master_axes(),
        text,
        progress,
        config.anisotropy,
    )
    thickness_tables.write_finite_beds(file, config)
    write_thin_tables(file, config, progress)
    return errors


def _of_one_hole(config: Config, charts: Sequence[Entry]) -> tuple[str, ...]:
    """Names the parts of a book of several holes that are for the usual one alone."""
    prefixes = dict.fromkeys(e.number.partition("-")[0] for e in charts if e.in_usual_hole)
    parts = [f"the {' and '.join(prefixes)} charts"] if prefixes else []
    if config.tables.thin is not None:
        parts.append("the thin-bed tables")
    if not parts or not config.has_other_holes:
        return ()
    return (
        f"For the {config.units.diameter(config.hole)} hole only: {', and '.join(parts)}. "
        "For another, build a copy of the config with usual_hole set to it.",
    )


def _is_ours(path: Path) -> bool:
    return store.is_a_tables_file(path) if path.suffix == ".h5" else untouched.is_our_pdf(path)


@spellchecked
def list_charts(config: files.PathLike) -> dict[str, str]:
    """The number and the title of every chart of a config, in its album or left out of it.

    >>> list_charts("es")["Dep-1"]
    'Departure curves for the normal: no invasion'
    """
    entries = charts_for_programs(load(config).config)
    return {entry.number: entry.plain_title for entry in entries}


@spellchecked
def chart(config: files.PathLike, number: str) -> "Figure":
    """One page of a config's album, such as "Dep-1", as a matplotlib Figure.

    Each grid has an Axes in `figure.axes`, in the chart's own units, to draw on. So that a
    program's points stay in place, its lengths are in metres unless the config states `units`.

    >>> chart("es", "Dep-1").axes[0].get_xscale()
    'log'
    """
    settings = load(config).config
    entry = find_chart(charts_for_programs(settings), number)
    return to_figure(chart_sheet(settings, entry))


def draw_chart(config: files.PathLike, number: str, out: Path | None) -> Path:
    """Write one page to `out`, or else to NUMBER.pdf."""
    settings = load(config).config
    entry = find_chart(all_charts(settings), number)
    if out:
        files.refuse_overwrite([out], [config])
        save(chart_sheet(settings, entry), out)
        return out
    usual = Path(f"{entry.number}.pdf")
    with keeping.sparing(_is_ours) as placed:
        save(chart_sheet(settings, entry), usual)
    return placed[usual]
