"""Inverting one thin bed's readings: the choice among its minima, its interval and its flags."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import scipy

from chartgen.inversion.confidence import poor_fit
from chartgen.inversion.flags import WIDE, Flag
from chartgen.inversion.readings import floors, hardened
from chartgen.inversion.sounding import posterior
from chartgen.inversion.sounding.inverter import CLEAN_CHANCE, NO_INVASION, Fit
from chartgen.inversion.sounding.search.depths import INVASION_PENALTY
from chartgen.inversion.sounding.search.minima import choose, list_alternatives
from chartgen.inversion.sounding.search.records import (
    ALTERNATIVES,
    CHI2_95,
    COST,
    DI,
    RT,
    Limits,
    Surface,
)
from chartgen.inversion.sounding.soundings import Soundings, distinct_readings
from chartgen.inversion.sounding.thin.polish import ExactCost, Minimum
from chartgen.inversion.sounding.thin.profiles import Landscape, Profiles
from chartgen.inversion.sounding.thin.regions import ThinBed, invaded_regions, uninvaded_regions
from chartgen.plots.responses import Valley
from chartgen.support.arrays import Array
from chartgen.support.compiled import small_job
from chartgen.support.threads import serial_blas
from chartgen.tables.grid import RT_RM

_TABLE_ERROR = 0.005
"""Of ln Ra. The interval allows for it."""
_AT_A_CORNER = 0.03
"""The table's error where a lateral's peak moves to another place on its log."""
_MOST_POLISHED = 4
"""In one pass over the regions."""
_SAME_MODEL = (0.03, 0.3, 0.3)
"""A dip this near another, in each coordinate, is not polished again."""
_NEAR_EDGE = 1e-3
"""Of ln Rt."""
_FALSE_INVASION = 0.01
"""The chance that Fisher's test finds invasion where there is none."""
_EXACT = 1e-3
"""An uninvaded bed that misses the readings by less is not put to that test."""


class _Survey(NamedTuple):
    """One pass over one region."""

    landscape: Landscape
    ln_ra: Array
    """The readings, less any error of the table that is known."""
    profiles: Profiles


class _Search:
    """The minima of the invaded beds, or of the uninvaded ones.

    The second pass takes out the table's error at the best bed, which may hide a twin beside it.
    """

    def __init__(self, landscapes: Sequence[Landscape], exact: ExactCost, error: float) -> None:
        self._exact = exact
        self._error = error
        self._started: list[tuple[Landscape, Array]] = []
        self.free = landscapes[0].free
        self.minima: list[Minimum] = []
        self.first = [_Survey(each, exact.ln_ra, each.profiles(exact.ln_ra)) for each in landscapes]
        self._polish_dips(self.first)
        landscape, model, modelled = self.best
        ln_ra = exact.ln_ra - (modelled - landscape.modelled(model))
        self.second = _Survey(landscape, ln_ra, landscape.profiles(ln_ra))
        self._polish_dips([self.second])

    @property
    def best(self) -> Minimum:
        return min(self.minima, key=lambda minimum: minimum.cost)

    @property
    def spare(self) -> int:
        return len(self._exact.ln_ra) - sum(self.free)

    @property
    def surface(self) -> Surface:
        """With the bounds of all the regions together."""
        lowest, highest = self.first[0].landscape.surface, self.first[-1].landscape.surface
        return lowest._replace(high=highest.high)

    def limits(self, floor: float) -> Limits:
        """A poor fit widens the interval."""
        variance = max(self._error**2 + _TABLE_ERROR**2, floor / max(self.spare, 1))
        return Limits(floor, floor + CHI2_95 * variance, variance)

    def chosen(self) -> Minimum:
        """As for a thick bed, a model at a usual di is preferred to a minimum on a bound."""
        limits = self.limits(self.best.cost)
        scanned = self.second.profiles.along_di[: None if self.free[DI] else 0]
        models = np.vstack([scanned, *(minimum.model for minimum in self.minima)])
        models[:, COST] = models[:, COST].clip(limits.floor)
        row = choose(self.surface, models, len(scanned), self.free, limits.variance)
        if row >= len(scanned):
            return self.minima[row - len(scanned)]
        usual = self._exact.polish(self.second.landscape, scanned[row], holds_di=True)
        return usual if usual.cost < limits.floor + limits.variance else self.best

    def within(self, limits: Limits) -> list[float]:
        """Values of ln Rt that fit, among which are the least and the greatest."""
        found = [each.model[RT] for each in self.minima if each.cost <= limits.ceiling]
        for landscape, ln_ra, profiles in [*self.first, self.second]:
            found += landscape.interval(ln_ra, profiles, limits)
        return found

    def _polish_dips(self, surveys: Sequence[_Survey]) -> None:
        dips = [(each.landscape, dip) for each in surveys for dip in each.profiles.dips]
        dips.sort(key=lambda found: found[1][COST])
        ceiling = self.limits(dips[0][1][COST]).ceiling
        worth_trying = (np.sqrt(ceiling) + _AT_A_CORNER) ** 2
        most = len(self.minima) + _MOST_POLISHED
        for landscape, dip in dips:
            is_new = not any(
                where is landscape and (abs(dip - model)[:COST] < _SAME_MODEL).all()
                for where, model in self._started
            )
            if is_new and dip[COST] <= worth_trying and len(self.minima) < most:
                self.minima.append(self._exact.polish(landscape, dip))
                self._started += [(landscape, dip), (landscape, self.minima[-1].model)]


@small_job()
def invert(
    bed: ThinBed, readings: Array, rm: float, error: float, known_ri: float, known_di: float
) -> tuple[Fit, Valley]:
    """`readings` are [tool] in ohm·m. Ri/Rm and di/d0 are NaN if they are to be found."""
    with serial_blas():
        return _invert(bed, readings, rm, error, known_ri, known_di)


def _invert(
    bed: ThinBed, readings: Array, rm: float, error: float, known_ri: float, known_di: float
) -> tuple[Fit, Valley]:
    hole = bed.setting.hole
    is_uninvaded = known_di < NO_INVASION
    unknowns = 1 + np.isnan([known_ri, known_di]).sum()
    distinct = distinct_readings(bed.tools, np.ones((1, len(readings)), bool)).item()
    is_assumed = not is_uninvaded and distinct < unknowns

    regions = uninvaded_regions(bed)
    if not is_uninvaded:
        regions = regions + invaded_regions(bed, known_ri, known_di)
    least_sigma = np.min([(1 / each.ratios).min(axis=(0, 1, 2)) for each in regions], axis=0)
    added = floors(bed.tools) * rm / error - 2 * least_sigma.clip(max=0)
    soundings = Soundings.of(bed.tools, added, readings[None], np.array([hole]), np.array([rm]))
    exact = ExactCost(bed, soundings.ln_ra[0], added, soundings.weights(error)[0])
    landscapes = [Landscape(region, added, exact.weights) for region in regions]
    clean = [each for each in landscapes if not each.is_invaded]
    invaded = [each for each in landscapes if each.is_invaded]

    # The first search is the more general one, and the last is the one that answers.
    searches = [_Search(clean if is_uninvaded or is_assumed else invaded, exact, error)]
    if all(searches[0].free):
        without = _Search(clean, exact, error)
        if not _shows_invasion(searches[0], without, error):
            searches.append(without)
    chosen = searches[-1].chosen()
    limits = searches[0].limits(min(search.best.cost for search in searches))

    fitting = [chosen.model[RT], *searches[0].within(limits)]
    if len(searches) > 1:
        fitting += searches[-1].within(searches[-1].limits(chosen.cost))
    if is_assumed:
        fitting += _allowing_for_invasion(invaded, soundings, error, known_ri, known_di)
    low, high = np.clip([min(fitting), max(fitting)], *np.log(RT_RM))

    others = np.full((ALTERNATIVES, 3), np.nan)
    minima = [[*np.log(each.values), each.cost] for search in searches for each in search.minima]
    list_alternatives(np.array(minima), float(chosen.model[RT]), limits, others)

    surface, model = searches[-1].surface, chosen.model[:COST]
    on_edge = ((model <= surface.low) | (model >= surface.high)) & searches[-1].free
    is_invaded = chosen.landscape.is_invaded
    has_floor = low > surface.low[RT] + _NEAR_EDGE
    has_ceiling = high < surface.high[RT] - _NEAR_EDGE
    raised = {
        Flag.POOR_FIT: poor_fit(np.array(chosen.cost), np.array(searches[-1].spare), error),
        Flag.AMBIGUOUS: np.isfinite(others[0, RT]),
        Flag.UNRESOLVED: is_invaded and chosen.landscape.is_unresolved(model, limits.variance),
        Flag.TABLE_EDGE: on_edge.any() or not has_floor,
        Flag.ASSUMED_NO_INVASION: is_assumed,
        Flag.WIDE_INTERVAL: high - low > np.log(WIDE),
        Flag.FLOOR_ONLY: has_floor and not has_ceiling,
    }
    units = np.array([rm, rm, hole])
    rt, ri, di = chosen.values * units
    fit = Fit(
        rt=rt,
        ri=ri,
        di=di,
        rt_low=min(rm * np.exp(low), rt),
        rt_high=max(rm * np.exp(high), rt),
        u=(ri - rt) / rm * np.log(di / hole),
        misfit=np.sqrt(chosen.cost / len(readings)),
        flags=sum(flag.value for flag, holds in raised.items() if holds),
        modelled=rm * hardened(chosen.modelled, added),
        alternatives=np.exp(others) * units,
    )
    return fit, _valley(searches[0], limits, rm, len(readings))


def _shows_invasion(invaded: _Search, clean: _Search, error: float) -> bool:
    """By the thick bed's test, or by Fisher's if the readings are better than was stated."""
    floor, cost = invaded.best.cost, clean.best.cost
    enough = scipy.special.chdtri(clean.spare, CLEAN_CHANCE) * error**2
    if cost > max(enough, floor + INVASION_PENALTY * invaded.limits(floor).variance):
        return True
    if invaded.spare < 1 or cost < _EXACT**2:
        return False
    more = clean.spare - invaded.spare
    critical = scipy.special.fdtri(more, invaded.spare, 1 - _FALSE_INVASION)
    return bool((cost - floor) / more > critical * floor / invaded.spare)


def _allowing_for_invasion(
    invaded: Sequence[Landscape],
    soundings: Soundings,
    error: float,
    known_ri: float,
    known_di: float,
) -> list[float]:
    """The interval of ln Rt where the tools are too few to see invasion."""

    def readings(rt: Array, ri: Array, di_d0: Array) -> Array:
        ln_ra = np.empty((len(rt), len(invaded[0].splines)))
        for landscape in invaded:
            rows = rt >= landscape.surface.low[RT]
            values = np.exp(rt[rows]), np.exp(ri[rows]), di_d0[rows]
            bed = [v.clip(a.low, a.high) for v, a in zip(values, landscape.axes, strict=True)]
            ratios = [spline(*bed, np.ones(rows.sum())) for spline in landscape.splines]
            ln_ra[rows] = np.log(np.column_stack(ratios))
        return ln_ra

    return posterior.thin_bed_interval(readings, soundings, error, known_ri, known_di)


def _valley(search: _Search, limits: Limits, rm: float, count: int) -> Valley:
    others = [each for each in search.first if each.landscape is not search.second.landscape]
    rows = [each.profiles.along_rt for each in [*others, search.second]]
    models = np.vstack([*rows, *(minimum.model for minimum in search.minima)])
    models = models[models[:, RT].argsort(kind="stable")]
    misfit = np.sqrt(models[:, COST] / count)
    return Valley(rm * np.exp(models[:, RT]), misfit, float(np.sqrt(limits.ceiling / count)))
