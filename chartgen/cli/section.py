from pathlib import Path
from typing import Annotated

import typer

import chartgen


def command(
    results: Annotated[
        Path, typer.Argument(metavar="RESULTS", help="A folder that interpret wrote.")
    ],
    out: Annotated[Path, typer.Option(metavar="FILE", help="A .pdf, .png or .svg.")],
    wells: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[WELL]...",
            help="By name, API number or file, from left to right. Default: all, along their line.",
        ),
    ] = None,
    datum: Annotated[
        str | None,
        typer.Option(
            metavar="sea|ZONE", help="Hang the wells from sea level, or from a top. Default: sea."
        ),
    ] = None,
    title: Annotated[str, typer.Option(metavar="TEXT", help="Of the page.")] = "",
) -> None:
    """Draw a cross-section through interpreted wells.

    \b
    Examples:
      chartgen section results --out section.pdf
      chartgen section results "Mill 2" "Depot 4" --datum "Elm Sandstone" --out section.png
    """
    chartgen.section(results, wells or (), out, datum=datum, title=title)
    print(out)
