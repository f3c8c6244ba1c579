from pathlib import Path
from typing import Annotated

import typer

import chartgen
from chartgen.cli import library, options
from chartgen.cli.terminal import progress_bars
from chartgen.support import units


def command(
    beds: Annotated[
        Path, typer.Argument(metavar="BEDS.csv", help="top, bottom, rt, ri, di and ssp.")
    ],
    sonde: options.FormulasOrSp,
    top: Annotated[float, options.quantity("--top", units.signed_length, "Z", "First depth.")],
    bottom: Annotated[float, options.quantity("--bottom", units.signed_length, "Z", "Last depth.")],
    step: Annotated[float, options.quantity("--step", units.length, "Z", "Like 0.1 or 6in.")],
    out: Annotated[Path, typer.Option(metavar="FILE", help="A .las or .csv.")],
    hole: Annotated[
        float | None,
        options.quantity("--hole", units.diameter, "D", "For beds without their own, like 8in."),
    ] = None,
    rm: Annotated[float | None, options.resistivity("--rm", "For beds without their own")] = None,
    mandrel: options.Mandrel = None,
    plot: options.LogPlot = None,
    scale: options.Scale = None,
    paper: options.Paper = None,
) -> None:
    """Compute the logs of sondes through a stack of beds."""

    sondes, depth = options.sondes_or_sp(sonde), library.depth_range(top, bottom, step)
    with progress_bars() as progress:
        chartgen.simulate(
            beds,
            sondes,
            depth,
            hole=hole,
            rm=rm,
            mandrel=mandrel,
            out=out,
            plot=plot,
            scale=scale,
            paper=paper,
            progress=progress,
        )
    print(f"{out}  {len(depth)} depths of {', '.join(sondes)}")
