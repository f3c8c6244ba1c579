"""The whole search, for one depth after another."""

import numpy as np

from chartgen.inversion.sounding.search.cost import evaluate
from chartgen.inversion.sounding.search.descent import FINE_STEPS, descend
from chartgen.inversion.sounding.search.interval import interval_end, is_unresolved
from chartgen.inversion.sounding.search.minima import (
    choose,
    list_alternatives,
    point_of,
    scan,
    store,
)
from chartgen.inversion.sounding.search.records import (
    CHI2_95,
    COST,
    DI,
    LANES,
    RI,
    RT,
    Depths,
    Found,
    Limits,
    Sounding,
    Surface,
)
from chartgen.support.arrays import Array
from chartgen.support.compiled import kernel

_CLEAN_TOLERANCE = 1e-14
INVASION_PENALTY = 2
"""In units of χ²."""


@kernel
def invert(
    surface: Surface, depths: Depths, slices: Array, bare: float, variance: float, found: Found
) -> None:
    """Fill `found`. `slices` are the values of di to scan, and `bare` is that of no invasion."""
    sums = np.empty(3 * 4 * LANES, np.float32)
    models = np.empty((2 * len(slices), COST + 1))
    only_rt = (True, False, False)
    for n in range(len(depths.ln_ra)):
        ln_ra = depths.ln_ra[n]
        unknown = depths.unknown[n]
        sounding = Sounding(
            ln_ra,
            depths.weights[n],
            depths.hole_layer[n],
            depths.hole_weights[n],
            sums,
            found.modelled[n],
        )
        guess = point_of(depths.guesses, n)
        start = (guess[RT], surface.low[RI], bare)
        clean = descend(surface, sounding, start, only_rt, _CLEAN_TOLERANCE, FINE_STEPS)
        if unknown[RT]:
            free = (True, bool(unknown[RI]), bool(unknown[DI]))
            scanned = slices if free[DI] else depths.guesses[n, DI:]
            total = scan(surface, sounding, guess, free, scanned, models)
        else:
            free = only_rt
            scanned = slices[:0]
            total = 1
            store(models, 0, clean)
        floor = models[:total, COST].min()
        spare = np.isfinite(ln_ra).sum() - 1 - free[RI] - free[DI]
        noise = max(variance, floor / max(spare, 1))  # a poor fit widens the interval
        limits = Limits(floor, floor + CHI2_95 * noise, noise)

        told_of_invasion = not (free[RI] and free[DI])
        shows_invasion = clean.cost > max(depths.enough[n], floor + INVASION_PENALTY * noise)
        invaded = unknown[RT] and (told_of_invasion or shows_invasion)
        x = clean.x
        if invaded:
            x = point_of(models, choose(surface, models[:total], len(scanned), free, noise))
        low = interval_end(surface, sounding, models[:total], free, -1.0, limits)
        high = interval_end(surface, sounding, models[:total], free, 1.0, limits)
        spread = 0.0 if invaded else np.sqrt(CHI2_95 * noise / clean.diagonal[RT])
        found.interval[n, 0] = max(min(low, x[RT] - spread), surface.low[RT])
        found.interval[n, 1] = min(max(high, x[RT] + spread), surface.high[RT])

        chosen = evaluate(surface, sounding, x)
        found.model[n, RT], found.model[n, RI], found.model[n, DI] = x
        found.invaded[n] = invaded
        found.unresolved[n] = invaded and is_unresolved(chosen, free, noise)
        found.least_cost[n] = floor
        found.clean_cost[n] = clean.cost
        if invaded:
            list_alternatives(models[len(scanned) : total], x[RT], limits, found.alternatives[n])
