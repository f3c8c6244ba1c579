"""The beds of a fit, taken back from the log that holds its results."""

import re
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np

from chartgen.errors import ChartgenError, blaming, quietly
from chartgen.logs import curve_units
from chartgen.logs.bed_file import read_beds
from chartgen.logs.hole import hole_diameter
from chartgen.logs.log import Item, Log
from chartgen.logs.mud import mud_resistivity
from chartgen.logs.temperature import Heat
from chartgen.model.beds import Beds
from chartgen.support import units
from chartgen.support.arrays import Array, bed_means, filled

_HOLE, _MUD = "FITHOLE", "FITRM"
"""The header's lines of the borehole, like `1000=0.2 1250=0.31`: a value from each depth down."""
_NEW_VALUE = 0.05
"""A line gives a value anew where its logarithm has changed by this much."""
_LEAST_LEVEL = 0.3
"""In a log of beds, at least this share of the depths have the Rt of the depth before."""
_SAME_RT = 1e-3
_ASSUMED_DI = re.compile(r"\bdi in (\d+).*? (of \d+ invaded beds?)")
"""In the header's line INVASION."""


class NoBedsError(ChartgenError):
    """Says what a log lacks."""


def borehole_items(beds: Beds) -> list[Item]:
    """The header's lines that tell `fitted_beds` of the hole and the mud."""

    def spelt(values: Array) -> str:
        changes = [0]
        for bed, value in enumerate(values):
            if abs(np.log(value / values[changes[-1]])) > _NEW_VALUE:
                changes.append(bed)
        return " ".join(f"{beds.top[bed]:.2f}={values[bed]:.4g}" for bed in changes)

    return [
        Item(_HOLE, "M", spelt(beds.hole), "Hole of the fit, from each depth in metres down"),
        Item(_MUD, "OHMM", spelt(beds.rm), "Mud of the fit, likewise"),
    ]


def fitted_beds(log: Log) -> Beds:
    """From RT, RI and DI. A boundary lies midway between the two depths at which they change."""
    depth, rows = np.unique(log.depth, return_index=True)
    rt, ri, di, anisotropy = (_result(log, name)[rows] for name in ("RT", "RI", "DI", "ANISO"))
    solved = np.flatnonzero(np.isfinite(rt))
    is_level = (np.diff(rt[solved]) == 0) & (np.diff(np.nan_to_num(ri[solved])) == 0)
    if not is_level.any() or is_level.mean() < _LEAST_LEVEL:
        raise NoBedsError("the log has no fitted beds, which `chartgen interpret` finds")
    first = solved[np.append(True, ~is_level)]
    last = solved[np.append(~is_level, True)]
    boundaries = (depth[last[:-1]] + depth[first[1:]]) / 2
    bed = np.searchsorted(boundaries, depth)
    hole, rm = (filled(bed_means(v[rows], bed, len(first))) for v in _borehole(log))
    is_invaded = np.isfinite(ri[first]) & (di[first] > hole) & (ri[first] != rt[first])
    return Beds(
        top=np.append(-np.inf, boundaries),
        bottom=np.append(boundaries, np.inf),
        rt=rt[first],
        ri=np.where(is_invaded, ri[first], np.nan),
        di=np.where(is_invaded, di[first], np.nan),
        hole=hole,
        rm=rm,
        anisotropy=anisotropy[first],
    )


def beds_of_assumed_di(log: Log) -> str:
    """Like `2 of 5 invaded beds`. Empty if the header tells of none."""
    line = log.item("INVASION")
    found = _ASSUMED_DI.search(line.value) if line else None
    return " ".join(found.groups()) if found else ""


def _result(log: Log, name: str) -> Array:
    """A curve of the fit in metres or ohm·m, or NaN throughout."""
    curve = next((c for c in log.curves[1:] if c.name.upper() == name and not c.is_text), None)
    if curve is None:
        return np.full(len(log.depth), np.nan)
    scale = curve_units.metres if name == "DI" else curve_units.ohm_metres
    return curve.positives() * (scale(curve.unit) or 1.0)


def _borehole(log: Log) -> tuple[Array, Array]:
    """The hole and the mud at each depth. Older results and CSV files lack the header's lines."""
    if (hole := log.item(_HOLE)) and (mud := log.item(_MUD)):
        return _along(log, hole), _along(log, mud)
    with quietly(), suppress(ChartgenError, OSError):
        table = read_beds(Path(log.source).parent / f"{Path(log.source).stem}_beds.csv")
        bed = np.searchsorted(table.top[1:], log.depth, "right")
        is_its_own = (abs(table.rt[bed] / _result(log, "RT") - 1) < _SAME_RT).mean() > 1 / 2
        if is_its_own and np.isfinite(table.hole + table.rm).all():
            return table.hole[bed], table.rm[bed]
    with quietly(), suppress(ChartgenError):
        factor = units.positive_number(item.value) if (item := log.item("RMFAC")) else 1.0
        measured = replace(log, curves=[c for c in log.curves if c.name.upper() != "DI"])
        stated = hole_diameter(measured, None), mud_resistivity(measured, None, Heat()).found
        if all(np.isfinite(found.values).any() for found in stated):
            return stated[0].values, factor * stated[1].values
    raise NoBedsError("neither the log nor a bed table beside it states the fit's hole and mud")


def _along(log: Log, line: Item) -> Array:
    with blaming(f"{log.source}: {line.quoted}"):
        pairs = [text.partition("=") for text in line.value.split()]
        tops = [units.number(top) for top, _, _ in pairs]
        values = np.array([units.positive_number(value) for _, _, value in pairs])
    return values[np.searchsorted(tops[1:], log.depth, "right")]
