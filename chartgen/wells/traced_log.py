"""The tracing of a scan as a log, in the words that `interpret` reads."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from chartgen.errors import ChartgenError, blaming, warn
from chartgen.logs import curve_units, traced
from chartgen.logs.las_layout import mnemonic
from chartgen.logs.log import Curve, Item, Log
from chartgen.logs.sondes import sonde_of
from chartgen.logs.write import write_log
from chartgen.physics.tools import as_tool
from chartgen.scans import scan_file
from chartgen.scans.scan_file import ScanFile
from chartgen.scans.tracing import Tracing
from chartgen.support import files, units
from chartgen.support.arrays import Array
from chartgen.support.keeping import Record
from chartgen.version import __version__

_DIGITS = 5
"""No pen is finer."""


def check(scan: ScanFile) -> None:
    """Refuse, before any tracing, what would not make a log."""
    if not scan.tracks or not scan.curves:
        raise ChartgenError(
            f"{scan.place()} has no [[{'curve' if scan.tracks else 'track'}]] yet. Add one, or "
            "open it with `chartgen workbench`"
        )
    taken = {"DEPT", "DEPTH"}
    for index, curve in enumerate(scan.curves):
        own = {mnemonic(curve.name).upper() + end for end in ("", traced.CONFIDENCE, traced.SCALE)}
        if shared := own & taken:
            raise ChartgenError(
                f"{scan.place('curve', index, 'name')}: the LAS file would have {min(shared)} "
                f"twice; give {curve.name} another name"
            )
        taken |= own
        if not curve.tool:
            continue
        place = scan.place("curve", index, "tool")
        with blaming(place):
            tool = as_tool(curve.tool)
        read_as, why = sonde_of(_log_curve(curve, np.ones(1)))
        if read_as != tool:
            warn(
                f"{place}: `interpret` will not take {curve.name} as {tool} ({why}). "
                "Check its name and its unit"
            )


def as_log(tracing: Tracing) -> Log:
    """The curves come first, in the scan file's order, and then the notes on each."""
    scan, sampled = tracing.scan, tracing.sampled
    curves = [Curve("DEPT", scan.depth_unit.upper(), tracing.stated_depth, "Depth")]
    curves += [_log_curve(curve, sampled[curve.name].value) for curve in scan.curves]
    for curve in scan.curves:
        name, own = mnemonic(curve.name), sampled[curve.name]
        curves.append(traced.confidence_curve(name, own.confidence))
        if len(curve.scales) > 1:
            curves.append(traced.scale_curve(name, own.scale))
    well = [Item("WELL", "", scan.well or "", "Well")]
    parameters = [*_borehole(scan), *_scales(scan)]
    doubts = [remark for paper in tracing.papers for remark in paper.warnings]
    origin = f"Traced from {scan.image.name} by chartgen {__version__}"
    return Log(str(scan.image), curves, well, parameters, [origin, *doubts])


def write(tracing: Tracing, source: files.PathLike, out: files.PathLike | None = None) -> Path:
    """To `out`, or else beside the scan file `source`, where others' files are kept."""
    inputs = [source, tracing.scan.image]
    if out:
        files.refuse_overwrite([out], inputs)
        write_log(as_log(tracing), out)
        return Path(out)
    wanted = Path(source).with_suffix(".las")
    with Record(wanted.parent, wanted.name).writing(inputs=inputs) as placed:
        write_log(as_log(tracing), wanted)
    return placed[wanted]


def _log_curve(curve: scan_file.Curve, values: Array) -> Curve:
    is_in_ohm_metres = curve.unit and curve_units.ohm_metres(curve.unit) == 1
    unit = "OHMM" if is_in_ohm_metres else curve.unit
    tool = as_tool(curve.tool).formula if curve.tool else ""
    return Curve(curve.name, unit, values, tool, digits=_DIGITS)


def _borehole(scan: ScanFile) -> Iterator[Item]:
    if scan.hole:
        unit = scan.lengths.of_hole
        size = units.diameter(scan.hole) / units.METRES_PER[unit]
        yield Item("BS", unit.upper(), f"{size:.6g}", "Bit size")
    if scan.rm:
        resistivity, _, degrees = scan.rm.partition("@")
        yield Item("RM", "OHMM", f"{units.number(resistivity):.6g}", "Mud resistivity")
        if degrees:
            yield Item("RMT", "DEGC", f"{units.temperature(degrees):.6g}", "Mud sample temperature")


def _scales(scan: ScanFile) -> Iterator[Item]:
    drawn = ((curve, scale) for curve in scan.curves for scale in curve.scales)
    for number, (curve, scale) in enumerate(drawn, 1):
        own = traced.PaperScale(
            scale.track, scale.left, scale.right, scale.log, *scan.span(curve, scale)
        )
        yield traced.scale_item(number, mnemonic(curve.name), own, scan.lengths)
