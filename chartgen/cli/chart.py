from pathlib import Path
from typing import Annotated

import typer

from chartgen.cli.options import ConfigName
from chartgen.cli.terminal import print_rows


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
    from chartgen.book import list_charts
    from chartgen.charts.catalogue import catalogue, find_chart
    from chartgen.config import load

    if number is None:
        print_rows(list(list_charts(config).items()))
        return
    settings = load(config).config
    entry = find_chart(catalogue(settings), number)

    from chartgen.charts.album import chart_sheet
    from chartgen.charts.output import save

    out = out or Path(f"{entry.number}.pdf")
    save(chart_sheet(settings, entry), out)
    print(out)
