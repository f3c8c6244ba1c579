"""What a log holds, in words."""

from typing import NamedTuple

import numpy as np

from chartgen.logs import recognise
from chartgen.logs.read import read_log
from chartgen.support.files import PathLike


class Description(NamedTuple):
    title: str
    curves: list[tuple[str, ...]]
    """A row of headings, then a row for each curve."""
    header: list[tuple[str, str]]


def describe_log(file: PathLike) -> Description:
    log = read_log(file)
    depth, *curves = log.curves
    title = (
        f"{file}: {f'well {log.name}, ' if log.name else ''}{len(depth.values)} depths from "
        f"{depth.values[0]:g} to {depth.values[-1]:g} {depth.unit}".rstrip()
    )
    kinds = {c.name: kind for kind in recognise.KINDS if (c := recognise.find(kind, curves))}
    rows: list[tuple[str, ...]] = [("Curve", "Unit", "Values", "Range", "Taken as")]
    for curve in curves:
        known = np.empty(0) if curve.is_text else curve.numbers()
        known = known[np.isfinite(known)]
        span = f"{known.min():.4g} to {known.max():.4g}" if len(known) else ""
        sonde, why = recognise.sonde_of(curve)
        role = f"sonde {sonde} ({why})" if sonde else kinds.get(curve.name, "")
        rows.append((curve.name, curve.unit, str(len(known)), span, role))
    header = [(item.name, f"{item.value} {item.unit}") for item in log.parameters if item.value]
    return Description(title, rows, header)
