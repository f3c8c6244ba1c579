"""Solving for one bed, thick or thin."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from chartgen.drawing.output import save
from chartgen.errors import ChartgenError, suggest
from chartgen.forward import thin_bed
from chartgen.forward.thick_bed import require_room, sounding
from chartgen.inversion import flags
from chartgen.inversion.sounding.dewitte import Worksheet
from chartgen.inversion.sounding.inverter import Fit, inverter_for
from chartgen.inversion.sounding.thin import inverter as thin
from chartgen.inversion.sounding.thin.regions import ThinBed
from chartgen.model.sonde import Sonde
from chartgen.model.tool import Tool, conductivity_error, investigation, thick_bed_key
from chartgen.physics.layered.single_bed import Setting
from chartgen.physics.tools import as_tool
from chartgen.plots.responses import Responses, Valley, responses_sheet
from chartgen.plots.sounding import FittedBed, sounding_sheet
from chartgen.support import files
from chartgen.support.arrays import check_error, positive, require_nested
from chartgen.support.keywords import spellchecked
from chartgen.support.showing import Shown
from chartgen.tables.cache import cached_tables
from chartgen.tables.grid import DI_D0, RI_RM, RT_RM, axis_through
from chartgen.tables.lookup import TableSet

METHODS = ("search", "dewitte")
_NUMBERS = ("rt", "ri", "di", "rt_low", "rt_high", "u", "misfit")
_DISTINCT = 0.05
"""Solutions whose Rt differ by less are one solution."""
_OUT_OF_RANGE = "ri/rm must be from 0.1 to 1000, and di/hole at most 30"
_BEYOND_THE_INTERVAL = 5.0
"""A plot of responses runs this many times past each end of Rt's interval."""
_POINTS_OF_A_RESPONSE = 50
_BESIDE = 1e-4
"""Two more of them lie this near the shoulder's resistivity, as a share of it."""


class Pair(NamedTuple):
    """Frydecki's reading of two neighbouring sondes against the no-invasion palette."""

    shorter: Tool
    """The sonde that reads less deep."""
    longer: Tool
    """The next one."""
    resistivity: float
    """Ohm·m."""


@dataclass(frozen=True, repr=False)
class Solution(Shown):
    """What `solve` found."""

    rt: float
    """True resistivity, ohm·m."""
    ri: float
    """The invaded zone, ohm·m. Equal to `rt` where there is no invasion."""
    di: float
    """Its diameter, m. Equal to the hole's where there is no invasion."""
    rt_low: float
    """The lower end of Rt's 95% interval, ohm·m."""
    rt_high: float
    """The upper end, ohm·m. With the flag `floor_only`, it is only where the search ends."""
    u: float
    """(Ri − Rt)/Rm · ln(di/d0), which is determined even where Ri and di are not."""
    misfit: float
    """The RMS over the sondes of ln(modelled/measured)."""
    flags: list[str]
    """The names of the `Flag` values that hold, in lower case."""
    alternatives: list[dict[str, float]]
    """The rt, ri and di of distinct solutions that fit as well."""
    pairs: list[Pair]
    """Empty unless no curve fits a thick bed."""
    steps: list[str]
    """De Witte's working, if his method was asked for."""


@spellchecked
def solve(
    readings: Mapping[Any, float],
    *,
    hole: float,
    rm: float,
    error: float = 0.05,
    ri: float | None = None,
    di: float | None = None,
    mandrel: float | None = None,
    method: str = "search",
    plot: files.PathLike | None = None,
    thickness: float | None = None,
    shoulder: float | None = None,
) -> Solution:
    """Rt, Ri and di of one bed from its readings by sonde.

    readings: ohm·m, by sonde.
    hole, mandrel: diameters, m.
    rm: the mud, ohm·m.
    error: the standard error of a reading, as a fraction.
    ri, di: in ohm·m and m, if they are known.
    method: "search" or "dewitte".
    plot: a PDF, PNG or SVG of the sounding.
    thickness, shoulder: of a thin bed, m, and the resistivity of the uninvaded rock above and
        below it, ohm·m. A lateral's reading is then its peak, and any other's is at the middle.

    >>> bed = solve({"A16inM": 14.0, "A64inM": 30.0, "A208inM32inN": 40.0}, hole=0.2, rm=1.0)
    >>> print(f"{bed.rt:.0f}")
    33
    """
    if method not in METHODS:
        raise ChartgenError(f"there is no method '{method}'. {suggest(method, METHODS)}")
    if method == "dewitte" and (ri is not None or di is not None):
        raise ChartgenError("--method dewitte finds Ri and di itself; leave out --ri and --di")
    if method == "dewitte" and (thickness is not None or shoulder is not None):
        raise ChartgenError(
            "--method dewitte is for thick beds; leave it out to use --thickness and --shoulder"
        )
    layer = _layer(thickness, shoulder)
    if plot:
        files.picture_format(plot)
    given = {as_tool(s): checked_reading(as_tool(s), r) for s, r in readings.items()}
    if not given or len(given) < len(readings):
        raise ChartgenError("give one reading for each sonde, and at least one")
    hole = float(positive("hole", hole))
    rm = float(positive("rm", rm))
    tool = mandrel or 0.0
    require_nested("mandrel", tool, "hole", hole)
    require_room(list(given), hole)
    sondes: dict[Tool, float] = {s: reading for s, reading in given.items() if isinstance(s, Sonde)}
    if method == "dewitte" and len(sondes) < len(given):
        raise ChartgenError("--method dewitte takes only normals and laterals")

    if layer:
        fit, valley = _thin_fit(given, Setting(hole, float(tool)), rm, error, ri, di, **layer)
        solution = _solution(fit, [])
        if plot:
            responses = _responses(solution, fit, given, hole, rm, tool, layer)
            save(responses_sheet(responses, valley), plot)
        return solution

    tables = cached_tables(list(given), hole, hole, tool)
    fit = _thick_fit(tables, given, hole, rm, error, ri, di)
    pairs = []
    if fit.flags & flags.Flag.POOR_FIT:
        for a, b in pairwise(_in_order(sondes)):
            two = inverter_for(tables, [a, b]).invert([given[a], given[b]], hole, rm, error)
            pairs.append(Pair(a, b, float(two.rt)))
    solution = _solution(fit, pairs)
    if method == "dewitte":
        solution = _by_hand(solution, given, hole, rm, tool)
    if plot and sondes:
        picture = _as_picture(solution, list(sondes), hole, rm, tool)
        save(sounding_sheet(sondes, hole, rm, picture), plot)
    elif plot:
        save(responses_sheet(_responses(solution, fit, given, hole, rm, tool, layer)), plot)
    return solution


def solve_in_setting(
    readings: Mapping[Tool, float],
    setting: Setting,
    rm: float,
    error: float,
    layer: Mapping[str, float],
) -> Solution:
    """The search of `solve`, in rock of a known anisotropy. `layer` is empty for a thick bed."""
    if layer:
        fit, _ = _thin_fit(readings, setting, rm, error, None, None, **layer)
    else:
        hole, mandrel, anisotropy = setting
        tables = cached_tables(list(readings), hole, hole, mandrel, anisotropy=anisotropy)
        fit = _thick_fit(tables, readings, hole, rm, error, None, None)
    return _solution(fit, [])


def _thick_fit(
    tables: TableSet,
    readings: Mapping[Tool, float],
    hole: float,
    rm: float,
    error: float,
    ri: float | None,
    di: float | None,
) -> Fit:
    inverter = inverter_for(tables, list(readings))
    fit = inverter.invert(list(readings.values()), hole, rm, error, ri, di)
    if np.isnan(fit.rt):
        raise ChartgenError(_OUT_OF_RANGE)
    return fit


def _solution(fit: Fit, pairs: list[Pair]) -> Solution:
    others = [row.tolist() for row in fit.alternatives if np.isfinite(row[0])]
    return Solution(
        **{name: float(getattr(fit, name)) for name in _NUMBERS},
        flags=flags.names(fit.flags),
        alternatives=[dict(zip(("rt", "ri", "di"), row, strict=True)) for row in others],
        pairs=pairs,
        steps=[],
    )


def _layer(thickness: float | None, shoulder: float | None) -> dict[str, float]:
    """Both by name, or neither for a thick bed."""
    return {name: _one(name, v) for name, v in thin_bed.checked(thickness, shoulder).items()}


def _one(name: str, value: Any) -> float:
    checked = positive(name, value)
    if checked.ndim or np.isnan(checked):
        raise ChartgenError(f"{name} must be one number")
    return float(checked)


def _thin_fit(
    readings: Mapping[Tool, float],
    setting: Setting,
    rm: float,
    error: float,
    ri: float | None,
    di: float | None,
    thickness: float,
    shoulder: float,
) -> tuple[Fit, Valley]:
    hole, rm = _one("hole", setting.hole), _one("rm", rm)
    for tool, reading in readings.items():
        if not np.isfinite(reading):
            raise ChartgenError(f"the reading of {tool} must be a number; leave out a missing one")
    ri_rm = np.nan if ri is None else float(positive("ri", ri)) / rm
    di_d0 = np.nan if di is None else float(positive("di", di)) / hole
    require_nested("hole", hole, "di", di_d0 * hole)
    for name, ends, value in (("ri_rm", RI_RM, ri_rm), ("di_d0", DI_D0, di_d0)):
        if axis_through(name, np.array(ends)).excludes(np.array(value)):
            raise ChartgenError(_OUT_OF_RANGE)
    least, most = RT_RM
    if not least <= shoulder / rm <= most:
        raise ChartgenError(f"shoulder/rm must be from {least:g} to {most:,.0f}")
    bed = ThinBed(tuple(readings), setting, shoulder / rm, thickness)
    measured = np.array(list(readings.values()))
    return thin.invert(bed, measured, rm, check_error(error), ri_rm, di_d0)


def _responses(
    bed: Solution,
    fit: Fit,
    readings: Mapping[Tool, float],
    hole: float,
    rm: float,
    mandrel: float,
    layer: Mapping[str, Any],
) -> Responses:
    """What each tool would read with other values of Rt, and the same invasion."""
    ends = np.array([bed.rt_low / _BEYOND_THE_INTERVAL, bed.rt_high * _BEYOND_THE_INTERVAL])
    low, high = ends.clip(*rm * np.array(RT_RM))
    rt = np.geomspace(low, high, _POINTS_OF_A_RESPONSE)
    if layer and low < layer["shoulder"] < high:  # a lateral's peak jumps there
        rt = np.union1d(rt, layer["shoulder"] * np.array([1 - _BESIDE, 1 + _BESIDE]))
    zone: dict[str, Any] = {"ri": bed.ri, "di": bed.di} if bed.di > hole else {}
    curves = sounding(list(readings), hole=hole, rm=rm, rt=rt, mandrel=mandrel, **zone, **layer)
    shown: dict[str, Any] = vars(bed) | {"modelled": fit.modelled}
    fitted = FittedBed(**{name: shown[name] for name in FittedBed._fields})
    return Responses(readings, hole, rm, fitted, bed.flags, rt, curves, **layer)


def checked_reading(tool: Tool, value: float) -> float:
    """An induction tool may read a conductivity below zero."""
    if conductivity_error(tool) and isinstance(value, int | float) and value < 0:
        return float(value)
    return float(positive(f"the reading of {tool}", value))


def _as_picture(
    bed: Solution, sondes: list[Tool], hole: float, rm: float, mandrel: float
) -> FittedBed:
    modelled = sounding(sondes, hole=hole, rm=rm, rt=bed.rt, ri=bed.ri, di=bed.di, mandrel=mandrel)
    shown: dict[str, Any] = vars(bed) | {"modelled": modelled}
    return FittedBed(**{name: shown[name] for name in FittedBed._fields})


def _in_order(readings: Mapping[Tool, float]) -> list[Tool]:

    return sorted({thick_bed_key(s): s for s in readings}.values(), key=investigation)


def _by_hand(
    searched: Solution, readings: dict[Tool, float], hole: float, rm: float, mandrel: float
) -> Solution:
    """De Witte's answer. His procedure gives no interval, so the search's is kept."""

    sheet = Worksheet(readings, hole, rm, mandrel)
    if (found := sheet.work()) is None:
        unknown: Any = dict.fromkeys(("rt", "ri", "di", "u", "misfit"), np.nan)
        return replace(searched, **unknown, flags=["not_converged"], steps=sheet.steps)
    rt, ri, di = float(found.rt), float(found.ri), float(found.di_d0 * hole)
    modelled = sounding(list(readings), hole=hole, rm=rm, rt=rt, ri=ri, di=di, mandrel=mandrel)
    candidates = [{"rt": searched.rt, "ri": searched.ri, "di": searched.di}, *searched.alternatives]
    return replace(
        searched,
        rt=rt,
        ri=ri,
        di=di,
        rt_low=min(rt, searched.rt_low),
        rt_high=max(rt, searched.rt_high),
        u=(ri - rt) / rm * float(np.log(found.di_d0)),
        misfit=float(np.sqrt(np.mean(np.log(modelled / list(readings.values())) ** 2))),
        alternatives=[other for other in candidates if abs(other["rt"] / rt - 1) > _DISTINCT],
        steps=sheet.steps,
    )
