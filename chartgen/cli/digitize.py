from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from chartgen.cli import library
from chartgen.cli.terminal import print_rows

if TYPE_CHECKING:
    from chartgen.scans.tracing import Tracing

_MOST_LISTED = 30


def command(
    scan: Annotated[
        Path,
        typer.Argument(metavar="SCAN.toml", help="The image, its tracks' corners and the scales."),
    ],
    out: Annotated[
        Path | None, typer.Option(metavar="LOG.las", help="By default, beside the scan file.")
    ] = None,
    plot: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="The tracing over the scan: a .pdf, .png or .svg."),
    ] = None,
) -> None:
    """Trace the curves of a scanned log into a LAS file."""

    tracing, written = library.trace_to_files(scan, out, plot, or_beside=True)
    depth = tracing.depth
    print(f"{written}  {len(depth)} depths from {tracing.scan.lengths.depths(depth[0], depth[-1])}")
    print_rows(
        [
            # Rounded down, so that 100% means that there is no null.
            (curve.name, curve.tool or "", f"{int(100 * tracing.coverage(curve))}% traced")
            for curve in tracing.scan.curves
        ],
        indent="  ",
    )
    if plot:
        print(f"{plot}  the tracing over the scan")
    if tracing.looks:
        _print_looks(tracing, scan)


def _print_looks(tracing: "Tracing", scan: Path) -> None:
    looks, lengths = tracing.looks, tracing.scan.lengths
    longest = set(sorted(looks, key=lambda look: look.top - look.bottom)[:_MOST_LISTED])
    which = f", the {len(longest)} longest of {len(looks)}" if len(looks) > _MOST_LISTED else ""
    print(f"\nWorth a look{which}:")
    listed = [look for look in looks if look in longest]
    print_rows([(lengths.depths(one.top, one.bottom), one.curve, one.why) for one in listed], "  ")
    print(f"To see and mend them: chartgen workbench {scan}")
