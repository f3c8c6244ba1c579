from pathlib import Path
from typing import Annotated

import typer

import chartgen
from chartgen.cli import library
from chartgen.cli.options import ConfigName
from chartgen.cli.terminal import print_rows
from chartgen.support.compiled import small_job


@small_job()
def command(
    config: ConfigName,
    number: Annotated[
        str | None, typer.Argument(help="Like Dep-1. Leave out to list them.")
    ] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A .pdf, .png or .svg. Default: NUMBER.pdf.")
    ] = None,
) -> None:
    """Draw one chart of an album, or list them all."""

    if number is None:
        print_rows(list(chartgen.list_charts(config).items()))
        return
    print(library.draw_chart(config, number, out))
