from pathlib import Path
from typing import Annotated

import typer

import chartgen
from chartgen.cli.options import ConfigName
from chartgen.cli.terminal import progress_bars


def command(
    config: ConfigName,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where to write.")] = Path("charts_out"),
    tables_only: Annotated[bool, typer.Option("--tables-only", help="Skip the album.")] = False,
) -> None:
    """Build a chart book: DIR/NAME.h5 and DIR/NAME.pdf."""

    with progress_bars() as progress:
        book = chartgen.build(config, out, tables_only=tables_only, progress=progress)
    print(f"{book.tables}  {book.tables.stat().st_size / 1e6:.1f} MB")
    if book.album:
        print(f"{book.album}  {book.pages} pages")
    print(
        f"Lookup error against the kernel at random points: 99% within {book.error_p99:.4%}, "
        f"all within {book.error_max:.4%}"
    )
    for note in book.notes:
        print(note)
