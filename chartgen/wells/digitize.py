"""From a scan file to a LAS file, and a picture by which to check it."""

from dataclasses import dataclass
from pathlib import Path

from chartgen.errors import ChartgenError, warn
from chartgen.plots.traced_scan import write_plot
from chartgen.scans.digitize import Digitizer
from chartgen.scans.scan_file import read
from chartgen.scans.tracing import Look, Tracing
from chartgen.support import files
from chartgen.support.arrays import Array
from chartgen.support.keywords import spellchecked
from chartgen.wells import traced_log


@dataclass(frozen=True, eq=False)
class TracedLog:
    """The curves of a scan, at even depths."""

    depth: Array
    """In metres."""
    curves: dict[str, Array]
    """By name, each in its own unit, with NaN for a null."""
    confidence: dict[str, Array]
    """Of each curve, from 0 to 1."""
    doubts: list[Look]
    """The stretches that are worth a look, from the top down."""


@spellchecked
def digitize(
    scan_file: files.PathLike,
    out: files.PathLike | None = None,
    *,
    plot: files.PathLike | None = None,
) -> TracedLog:
    """Trace the curves of a scanned log.

    scan_file: the TOML file that names the image, and gives the tracks' corners and the scales.
    out: a .las file to write. With none, the curves are only returned.
    plot: a .pdf, .png or .svg of the tracing over the scan.

    >>> list(digitize("examples/scan.toml").curves)
    ['SP', 'SN', 'LN', 'LAT']
    """
    tracing, _ = trace_to_files(scan_file, out, plot)
    return TracedLog(
        tracing.depth,
        {name: one.value for name, one in tracing.sampled.items()},
        {name: one.confidence for name, one in tracing.sampled.items()},
        tracing.looks,
    )


def trace_to_files(
    source: files.PathLike,
    out: files.PathLike | None,
    plot: files.PathLike | None,
    or_beside: bool = False,
) -> tuple[Tracing, Path | None]:
    """Also says where the log went. With `or_beside` and no `out`, that is beside the scan file."""
    if out and Path(out).suffix.lower() != ".las":
        raise ChartgenError(f"cannot write {out}: the name must end in .las")
    if plot:
        files.picture_format(plot)
    scan = read(source)
    traced_log.check(scan)
    files.refuse_overwrite([out, plot], [source, scan.image])
    files.require_writable(filter(None, [out, plot]))
    tracing = Digitizer().traced(scan)
    for remark in tracing.warnings:
        warn(remark)
    with files.together():
        written = traced_log.write(tracing, source, out) if out or or_beside else None
        if plot:
            write_plot(tracing, plot)
    return tracing, written
