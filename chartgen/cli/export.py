from pathlib import Path
from typing import Annotated

import typer

from chartgen.cli import library
from chartgen.errors import ChartgenError


def command(
    source: Annotated[str, typer.Argument(help="A preset, a config, or a tables file.")],
    out: Annotated[Path, typer.Option(metavar="FILE", help="A .csv or an .xlsx.")],
    number: Annotated[str | None, typer.Argument(help="A chart, like Dep-1.")] = None,
    sonde: Annotated[
        str | None, typer.Option(metavar="NAME", help="Whose table, of a tables file.")
    ] = None,
    every: Annotated[
        int | None, typer.Option(metavar="N", help="Keep each Nth node, and both ends.")
    ] = None,
    thin: Annotated[bool, typer.Option("--thin", help="The sonde's table of thin beds.")] = False,
) -> None:
    """Write a chart's curves, or a sonde's table, for a spreadsheet."""
    if sonde and not number:
        library.export_table(source, sonde, out, 1 if every is None else every, thin)
    elif number and not sonde and every is None and not thin and not library.is_hdf5(Path(source)):
        library.export_chart(source, number, out)
    else:
        raise ChartgenError(
            "give a preset or a config with a chart's number, like `es Dep-1`, or else a tables "
            "file with --sonde and perhaps --every or --thin"
        )
    print(out)
