"""Solving for one thick bed."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from chartgen import files
from chartgen.arrays import positive, require_nested
from chartgen.errors import ChartgenError, suggest
from chartgen.forward import sounding
from chartgen.inversion import flags
from chartgen.sonde import Sonde, as_sonde, thick_bed_key
from chartgen.tables.cache import cached_tables

METHODS = ("search", "dewitte")
_NUMBERS = ("rt", "ri", "di", "rt_low", "rt_high", "u", "misfit")


class Pair(NamedTuple):
    """Frydecki's reading of two neighbouring sondes against the no-invasion palette."""

    shorter: Sonde
    longer: Sonde
    resistivity: float


@dataclass(frozen=True)
class Solution:
    """What `solve` found. The fields are those of `Fit`, for one bed."""

    rt: float
    ri: float
    di: float
    rt_low: float
    rt_high: float
    u: float
    misfit: float
    flags: list[str]
    alternatives: list[dict[str, float]]
    pairs: list[Pair]
    """Empty unless no curve fits."""
    steps: list[str]
    """De Witte's working, if his method was asked for."""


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
) -> Solution:
    """Rt, Ri and di of one thick bed from its readings by sonde, with tables from the cache.

    `method` is "search" or "dewitte". `plot` names a PDF, PNG or SVG of the sounding.
    """
    if method not in METHODS:
        raise ChartgenError(f"there is no method '{method}'. {suggest(method, METHODS)}")
    if method == "dewitte" and (ri is not None or di is not None):
        raise ChartgenError("--method dewitte finds Ri and di itself; leave out --ri and --di")
    if plot:
        files.picture_format(plot)
    given = {as_sonde(s): float(positive(f"the reading of {s}", r)) for s, r in readings.items()}
    if not given or len(given) < len(readings):
        raise ChartgenError("give one reading for each sonde, and at least one")
    hole, rm, tool = float(positive("hole", hole)), float(positive("rm", rm)), mandrel or 0.0
    require_nested("mandrel", tool, "hole", hole)

    tables = cached_tables(list(given), hole, hole, tool)
    fit = tables.invert(given, hole=hole, rm=rm, error=error, ri=ri, di=di)
    if np.isnan(fit.rt):
        raise ChartgenError("ri/rm must be from 0.1 to 1000, and di/hole at most 30")
    pairs = []
    if fit.flags & flags.Flag.POOR_FIT:
        for a, b in pairwise(_in_order(given)):
            two = tables.invert({a: given[a], b: given[b]}, hole=hole, rm=rm)
            pairs.append(Pair(a, b, float(two.rt)))
    others = [row.tolist() for row in fit.alternatives if np.isfinite(row[0])]
    solution = Solution(
        **{name: float(getattr(fit, name)) for name in _NUMBERS},
        flags=flags.names(fit.flags),
        alternatives=[dict(zip(("rt", "ri", "di"), row, strict=True)) for row in others],
        pairs=pairs,
        steps=[],
    )
    if method == "dewitte":
        solution = _by_hand(solution, given, hole, rm, tool)
    if plot:
        from chartgen.charts.output import save
        from chartgen.charts.sounding import sounding_sheet

        save(sounding_sheet(given, hole, rm, tool, solution), plot)
    return solution


def _in_order(readings: Mapping[Sonde, float]) -> list[Sonde]:
    from chartgen.inversion.sounding import investigation

    return sorted({thick_bed_key(s): s for s in readings}.values(), key=investigation)


def _by_hand(
    searched: Solution, readings: dict[Sonde, float], hole: float, rm: float, mandrel: float
) -> Solution:
    """De Witte's answer. His procedure gives no interval, so the search's is kept."""
    from chartgen.inversion.dewitte import Worksheet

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
        alternatives=[other for other in candidates if abs(other["rt"] / rt - 1) > 0.05],
        steps=sheet.steps,
    )
