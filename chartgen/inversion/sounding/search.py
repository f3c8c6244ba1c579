"""The search for the thick bed that fits one sounding, compiled.

A model is the point (ln Rt/Rm, ln Ri/Rm, di in the table's coordinate), and its cost is the sum
of the squared errors of ln Ra. At one di the cost has a single minimum in practice, so a scan
over di is a global search. Each dip of the scan is then refined in all three unknowns, and the
interval of Rt is found by walking outward along the floor of the cost's valley.

It is one file because numba's cache watches only the file of the kernel that is called.
"""

from typing import Any, NamedTuple

import numpy as np

from chartgen.support.arrays import Array
from chartgen.support.compiled import inlined, kernel, summing_kernel

LANES = 8
"""Sondes are interleaved in blocks of this many, so that one pass serves them all."""
RT, RI, DI = 0, 1, 2
COST = 3
ALTERNATIVES = 2
CHI2_95 = 3.8415
"""The rise of χ² that bounds a 95% interval of one unknown."""

# Descent.
_LEAST_DAMPING = 1e-10
_FIRST_DAMPING = 1e-8
_STIFFEN = 4
_RELAX = 5
_LONGEST_STEP_SQUARED = 3.0
_WORTH_A_STEP = 1e-4
"""As a share of the cost."""
_VALLEY_DAMPING = 10
_RIDGE = 1e-9
"""Keeps a curvature invertible where an unknown has no effect."""
_ROUGH_STEPS = 12
_FINE_STEPS = 40
_SCAN_TOLERANCE = 1e-8
_DIP_TOLERANCE = 1e-13
_CLEAN_TOLERANCE = 1e-14

# The scan starts afresh where a model fits this badly and has strayed this far from the guess.
_BAD_COST = 0.01
_STRAYED = 3

# The walk to an end of the interval. Heights are shares of the root of the allowed rise in cost.
_MOST_STRIDES = 40
_AIM = 1.1
_CLOSE_ABOVE = 1.3
_CLOSE_BELOW = 0.9
_CLOSE_GAP = 0.1
_LEAST_SHARE = 0.25
_MOST_SHARE = 0.9
_LONGEST_STRIDE = 0.6
_LONGEST_LEAN = 0.7
_WALK_PRECISION = 200

# The choice among models. Penalties are in units of χ².
_USUAL_DI = 0.33
"""di = 4 d0, in the table's coordinate."""
_UNREFINED_PENALTY = 0.3
_ODDITY_PENALTY = 0.05
_MOST_ODDITY = 4.0
_INVASION_PENALTY = 2
_LEAST_APART = 0.01
_MOST_APART = 0.05
"""Alternatives differ in ln Rt by the reading error, kept between these two."""

Point = tuple[float, float, float]
Free = tuple[bool, bool, bool]


class Surface(NamedTuple):
    """The splines of all the sondes, for the holes of one log."""

    coefficients: Array
    """Flat [block of sondes, hole, di, ri, rt, lane]."""
    strides: tuple[int, int, int, int]
    """Of the first four of those axes."""
    cells: Array
    """[axis, cell]: its lower edge, and then its 4 × 4 polynomial coefficients."""
    low: Point
    high: Point


class Sounding(NamedTuple):
    """One depth."""

    ln_ra: Array
    """ln(Ra/Rm) of each sonde, NaN if missing."""
    weights: Array
    """What each sonde's error is multiplied by."""
    hole_layer: int
    hole_weights: Array
    sums: Array
    """Scratch space."""
    modelled: Array
    """ln(Ra/Rm) of the model that was evaluated last."""


class Trial(NamedTuple):
    """A model with its cost, and the Gauss-Newton gradient and curvature there."""

    x: Point
    cost: float
    slope: Point
    diagonal: Point
    cross: Point
    """The curvature's terms ri-di, rt-di and rt-ri: each leaves out the axis of its index."""


class Found(NamedTuple):
    """The results [depth]."""

    model: Array
    interval: Array
    alternatives: Array
    invaded: Array
    unresolved: Array
    least_cost: Array
    clean_cost: Array
    """The least without invasion."""
    modelled: Array


class Depths(NamedTuple):
    """The soundings to invert [depth]."""

    ln_ra: Array
    weights: Array
    hole_layer: Array
    hole_weights: Array
    guesses: Array
    """[depth, 3]. The `unknown` start from these, and the others stay there."""
    unknown: Array
    """[depth, 3]. Where not even Rt is marked, no invasion is assumed."""
    enough: Array
    """No invasion is chosen if its cost is at most this."""


class Limits(NamedTuple):
    """The costs that bound the 95% interval."""

    floor: float
    ceiling: float
    variance: float
    """Of a reading."""


def nothing_found(depths: int, sondes: int) -> Found:
    return Found(
        model=np.full((depths, 3), np.nan),
        interval=np.full((depths, 2), np.nan),
        alternatives=np.full((depths, ALTERNATIVES, 3), np.nan),
        invaded=np.zeros(depths, bool),
        unresolved=np.zeros(depths, bool),
        least_cost=np.full(depths, np.nan),
        clean_cost=np.full(depths, np.nan),
        modelled=np.full((depths, sondes), np.nan),
    )


@kernel
def _cubic(p: Array, t: float) -> tuple[Any, Any]:
    """A cubic's value and slope."""
    value = p[0] + t * (p[1] + t * (p[2] + t * p[3]))
    return np.float32(value), np.float32(p[1] + t * (2 * p[2] + 3 * t * p[3]))


@inlined
def _splines(cells: Array, x: float) -> tuple[int, Any, Any]:
    """The cell of `x`, and the values and slopes of the four splines that are alive in it."""
    cell = 0
    step = len(cells) // 2
    while step:
        cell += step * (cells[cell + step, 0] <= x)
        step //= 2
    p = cells[cell]
    t = x - p[0]
    a, b, c, d = _cubic(p[1:], t), _cubic(p[5:], t), _cubic(p[9:], t), _cubic(p[13:], t)
    return cell, (a[0], b[0], c[0], d[0]), (a[1], b[1], c[1], d[1])


@summing_kernel
def _evaluate(surface: Surface, sounding: Sounding, x: Point) -> Trial:
    """Sum the splines over the hole, di and Ri for all sondes at once, and then over Rt."""
    i, wt, dt = _splines(surface.cells[RT], x[RT])
    j, wi, di = _splines(surface.cells[RI], x[RI])
    k, wd, dd = _splines(surface.cells[DI], x[DI])
    table = surface.coefficients
    ln_ra = sounding.ln_ra
    sums = sounding.sums  # three rows [rt spline × lane]: ln Ra, its slope in Ri, its slope in di
    per_block, per_hole, per_di, per_ri = surface.strides
    row = 4 * LANES
    cost = 0.0
    slope = diagonal = cross = (0.0, 0.0, 0.0)
    for first in range(0, len(ln_ra), LANES):
        corner = first // LANES * per_block + k * per_di + j * per_ri + i * LANES
        for n in range(3 * row):
            sums[n] = 0
        for layer in range(len(sounding.hole_weights)):
            start = corner + (sounding.hole_layer + layer) * per_hole
            for c in range(4):
                at = start + c * per_di
                weight = sounding.hole_weights[layer] * wd[c]
                weight_di = sounding.hole_weights[layer] * dd[c]
                for n in range(row):  # unsigned indices spare the test for a negative one
                    a = table[np.uint64(at + n)]
                    b = table[np.uint64(at + per_ri + n)]
                    e = table[np.uint64(at + 2 * per_ri + n)]
                    f = table[np.uint64(at + 3 * per_ri + n)]
                    value = wi[0] * a + wi[1] * b + wi[2] * e + wi[3] * f
                    sums[n] += weight * value
                    sums[row + n] += weight * (di[0] * a + di[1] * b + di[2] * e + di[3] * f)
                    sums[2 * row + n] += weight_di * value
        for lane in range(min(LANES, len(ln_ra) - first)):
            ra = by_rt = by_ri = by_di = 0.0
            for c in range(4):
                n = c * LANES + lane
                ra += wt[c] * sums[n]
                by_rt += dt[c] * sums[n]
                by_ri += wt[c] * sums[row + n]
                by_di += wt[c] * sums[2 * row + n]
            sounding.modelled[first + lane] = ra
            trust = sounding.weights[first + lane]
            miss = trust * (ra - ln_ra[first + lane])
            if not np.isnan(miss):
                by_rt, by_ri, by_di = trust * by_rt, trust * by_ri, trust * by_di
                cost += miss * miss
                slope = _plus(slope, (by_rt * miss, by_ri * miss, by_di * miss))
                diagonal = _plus(diagonal, (by_rt * by_rt, by_ri * by_ri, by_di * by_di))
                cross = _plus(cross, (by_ri * by_di, by_rt * by_di, by_rt * by_ri))
    return Trial(x, cost, slope, diagonal, cross)


@inlined
def _plus(a: Point, b: Point) -> Point:
    return a[RT] + b[RT], a[RI] + b[RI], a[DI] + b[DI]


@kernel
def _dot(a: Point, b: Point) -> float:
    return a[RT] * b[RT] + a[RI] * b[RI] + a[DI] * b[DI]


@kernel
def _solve(trial: Trial, free: Free, damping: float, b: Point) -> Point:
    """Solve (curvature + damping)·x = b for the free unknowns."""
    rt_rt, ri_ri, di_di = _plus(trial.diagonal, (damping, damping, damping))
    ri_di = trial.cross[RT] * free[RI] * free[DI]
    rt_di = trial.cross[RI] * free[RT] * free[DI]
    rt_ri = trial.cross[DI] * free[RT] * free[RI]
    # Eliminate Rt from the other two equations.
    b_rt = b[RT] * free[RT]
    b_ri = b[RI] * free[RI] - rt_ri / rt_rt * b_rt
    b_di = b[DI] * free[DI] - rt_di / rt_rt * b_rt
    ri_ri -= rt_ri / rt_rt * rt_ri
    ri_di -= rt_ri / rt_rt * rt_di
    di_di -= rt_di / rt_rt * rt_di
    # Eliminate Ri from the last, and substitute back.
    di = (b_di - ri_di / ri_ri * b_ri) / (di_di - ri_di * ri_di / ri_ri)
    ri = (b_ri - ri_di * di) / ri_ri
    rt = (b_rt - rt_ri * ri - rt_di * di) / rt_rt
    return rt, ri, di


@kernel
def _moved(low: Point, high: Point, free: Free, x: Point, step: Point, scale: float) -> Point:
    return (
        min(max(x[RT] + scale * step[RT], low[RT]), high[RT]) if free[RT] else x[RT],
        min(max(x[RI] + scale * step[RI], low[RI]), high[RI]) if free[RI] else x[RI],
        min(max(x[DI] + scale * step[DI], low[DI]), high[DI]) if free[DI] else x[DI],
    )


@kernel
def _loose(low: Point, high: Point, free: Free, x: Point, pull: Point) -> Free:
    """The free unknowns, less those that a step along −`pull` would take out of bounds."""
    return (
        free[RT] and (x[RT] > low[RT] if pull[RT] > 0 else x[RT] < high[RT]),
        free[RI] and (x[RI] > low[RI] if pull[RI] > 0 else x[RI] < high[RI]),
        free[DI] and (x[DI] > low[DI] if pull[DI] > 0 else x[DI] < high[DI]),
    )


@kernel
def _descend(
    surface: Surface, sounding: Sounding, x: Point, free: Free, tolerance: float, steps: int
) -> Trial:
    """Levenberg-Marquardt within the bounds, until the cost would fall by under `tolerance`."""
    low, high = surface.low, surface.high
    best = _evaluate(surface, sounding, _moved(low, high, free, x, x, 0.0))
    damping = _LEAST_DAMPING
    for _ in range(steps):
        loose = _loose(low, high, free, best.x, best.slope)
        step = _solve(best, loose, damping, best.slope)
        while _dot(step, step) > _LONGEST_STEP_SQUARED:
            damping = damping * _STIFFEN + _FIRST_DAMPING
            step = _solve(best, loose, damping, best.slope)
        gain = _dot(step, best.slope)
        if not gain > tolerance + _WORTH_A_STEP * best.cost:
            break
        trial = _evaluate(surface, sounding, _moved(low, high, free, best.x, step, -1.0))
        if trial.cost > best.cost:  # the valley may be curved: drop back to its floor
            back = _solve(trial, loose, _VALLEY_DAMPING * gain / _dot(step, step), trial.slope)
            trial = _evaluate(surface, sounding, _moved(low, high, free, trial.x, back, -1.0))
        if trial.cost < best.cost:
            best = trial
            damping = max(damping / _RELAX, _LEAST_DAMPING)
        else:
            damping = _STIFFEN * damping + gain / _dot(step, step)
    return best


@kernel
def _valley(surface: Surface, trial: Trial, free: Free, side: float) -> tuple[float, Point]:
    """The variance of ln Rt for unit error, and how the best model moves as ln Rt rises."""
    column = _solve(trial, free, _RIDGE, (1.0, 0.0, 0.0))
    pull = (0.0, -side * column[RI], -side * column[DI])
    loose = _loose(surface.low, surface.high, free, trial.x, pull)
    column = _solve(trial, (True, loose[RI], loose[DI]), _RIDGE, (1.0, 0.0, 0.0))
    return column[RT], (1.0, column[RI] / column[RT], column[DI] / column[RT])


@kernel
def _walk(
    surface: Surface, sounding: Sounding, x: Point, free: Free, side: float, limits: Limits
) -> float:
    """The last ln Rt on one `side` of `x` at which some model's cost is within the ceiling."""
    floor, ceiling, _ = limits
    inside = outside = _evaluate(surface, sounding, x)
    edge = surface.high[RT] if side > 0 else surface.low[RT]
    target = np.sqrt(ceiling - floor)
    crossed = False
    for _ in range(_MOST_STRIDES):
        variance, direction = _valley(surface, inside, free, side)
        height = np.sqrt(max(inside.cost - floor, 0.0))
        if crossed:  # the root of the cost is nearly linear in ln Rt
            gap = abs(outside.x[RT] - inside.x[RT])
            above = np.sqrt(outside.cost - floor)
            share = (target - height) / (above - height)
            an_end_is_close = above < _CLOSE_ABOVE * target or height > _CLOSE_BELOW * target
            if an_end_is_close or gap < _CLOSE_GAP * target:
                return inside.x[RT] + side * gap * share
            stride = gap * min(max(share, _LEAST_SHARE), _MOST_SHARE)
        elif inside.x[RT] == edge:
            break
        else:
            stride = min((_AIM * target - height) * np.sqrt(variance), _LONGEST_STRIDE)
        sideways = stride * max(abs(direction[RI]), abs(direction[DI]), _RIDGE)
        lean = min(1.0, _LONGEST_LEAN / sideways)
        direction = (1.0, lean * direction[RI], lean * direction[DI])
        start = _moved(surface.low, surface.high, free, inside.x, direction, side * stride)
        at_one_rt = (False, free[RI], free[DI])
        tolerance = target**2 / _WALK_PRECISION
        trial = _descend(surface, sounding, start, at_one_rt, tolerance, _ROUGH_STEPS)
        if trial.cost <= ceiling:
            inside = trial
        else:
            outside = trial
            crossed = True
    return inside.x[RT]


@kernel
def _store(models: Array, row: int, trial: Trial) -> None:
    models[row, RT], models[row, RI], models[row, DI] = trial.x
    models[row, COST] = trial.cost


@kernel
def _point(models: Array, row: int | np.intp) -> Point:
    return models[row, RT], models[row, RI], models[row, DI]


@kernel
def _scan(
    surface: Surface, sounding: Sounding, guess: Point, free: Free, slices: Array, models: Array
) -> int:
    """Fill `models` with the best one at each di, then the refined dips. Return their number."""
    count = len(slices)
    middle = count // 3
    at_one_di = (True, free[RI], False)
    for order in range(count):  # from the middle outward, then inward; each starts from the last
        row = middle + order if middle + order < count else count - 1 - order
        rt, ri, _ = guess if row == middle else _point(models, row - 1 if row > middle else row + 1)
        trial = _descend(
            surface, sounding, (rt, ri, slices[row]), at_one_di, _SCAN_TOLERANCE, _ROUGH_STEPS
        )
        if trial.cost > _BAD_COST and abs(rt - guess[RT]) + abs(ri - guess[RI]) > _STRAYED:
            afresh = _descend(
                surface,
                sounding,
                (*guess[:2], slices[row]),
                at_one_di,
                _SCAN_TOLERANCE,
                _ROUGH_STEPS,
            )
            trial = afresh if afresh.cost < trial.cost else trial
        _store(models, row, trial)
    total = count
    for row in range(count):
        before = models[row - 1, COST] if row > 0 else np.inf
        after = models[row + 1, COST] if row < count - 1 else np.inf
        if before > models[row, COST] <= after:
            _store(
                models,
                total,
                _descend(surface, sounding, _point(models, row), free, _DIP_TOLERANCE, _FINE_STEPS),
            )
            total += 1
    return total


@kernel
def _choose(surface: Surface, models: Array, scanned: int, free: Free, variance: float) -> int:
    """The best model. Of equals, the one nearest to di = 4 d0; one on a bound must be better."""
    best = 0
    least = np.inf
    for row in range(len(models)):
        oddity = (models[row, DI] - _USUAL_DI) ** 2
        score = models[row, COST] + _RIDGE * oddity
        if row < scanned:
            score += variance * (_UNREFINED_PENALTY + _ODDITY_PENALTY * min(oddity, _MOST_ODDITY))
        for axis in range(3):
            if free[axis] and not surface.low[axis] < models[row, axis] < surface.high[axis]:
                score += variance
        if score < least:
            best = row
            least = score
    return best


@kernel
def _interval(
    surface: Surface, sounding: Sounding, models: Array, free: Free, side: float, limits: Limits
) -> float:
    """Walk on from the best model, and then from any other that fits and lies farther out."""
    bound = _walk(surface, sounding, _point(models, models[:, COST].argmin()), free, side, limits)
    start = -1
    farthest = side * bound - np.sqrt(limits.variance)
    for row in range(len(models)):
        if models[row, COST] <= limits.ceiling and side * models[row, RT] > farthest:
            start = row
            farthest = side * models[row, RT]
    if start >= 0 and start != models[:, COST].argmin():
        other = _walk(surface, sounding, _point(models, start), free, side, limits)
        bound = side * max(side * bound, side * other)
    return bound


@kernel
def _unresolved(trial: Trial, free: Free, variance: float) -> bool:
    """Whether Ri or di is uncertain by more than a factor of two, at 95%."""
    of_ri = _solve(trial, free, _RIDGE, (0.0, 1.0, 0.0))[RI]
    of_di = _solve(trial, free, _RIDGE, (0.0, 0.0, 1.0))[DI] * np.exp(2 * trial.x[DI])
    return CHI2_95 * variance * max(of_ri, of_di) > np.log(2.0) ** 2


@kernel
def _list_alternatives(minima: Array, rt: float, limits: Limits, out: Array) -> None:
    """The other minima under the ceiling, each with an Rt of its own."""
    apart = min(max(np.sqrt(limits.variance), _LEAST_APART), _MOST_APART)
    listed = 0
    for _ in range(len(minima)):
        row = minima[:, COST].argmin()
        if listed == len(out) or minima[row, COST] > limits.ceiling:
            return
        distinct = abs(minima[row, RT] - rt) > apart
        for earlier in range(listed):
            distinct &= abs(minima[row, RT] - out[earlier, RT]) > apart
        if distinct:
            out[listed, RT], out[listed, RI], out[listed, DI] = _point(minima, row)
            listed += 1
        minima[row, COST] = np.inf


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
        guess = _point(depths.guesses, n)
        start = (guess[RT], surface.low[RI], bare)
        clean = _descend(surface, sounding, start, only_rt, _CLEAN_TOLERANCE, _FINE_STEPS)
        if unknown[RT]:
            free = (True, bool(unknown[RI]), bool(unknown[DI]))
            scanned = slices if free[DI] else depths.guesses[n, DI:]
            total = _scan(surface, sounding, guess, free, scanned, models)
        else:
            free = only_rt
            scanned = slices[:0]
            total = 1
            _store(models, 0, clean)
        floor = models[:total, COST].min()
        spare = np.isfinite(ln_ra).sum() - 1 - free[RI] - free[DI]
        noise = max(variance, floor / max(spare, 1))  # a poor fit widens the interval
        limits = Limits(floor, floor + CHI2_95 * noise, noise)

        told_of_invasion = not (free[RI] and free[DI])
        shows_invasion = clean.cost > max(depths.enough[n], floor + _INVASION_PENALTY * noise)
        invaded = unknown[RT] and (told_of_invasion or shows_invasion)
        x = clean.x
        if invaded:
            x = _point(models, _choose(surface, models[:total], len(scanned), free, noise))
        low = _interval(surface, sounding, models[:total], free, -1.0, limits)
        high = _interval(surface, sounding, models[:total], free, 1.0, limits)
        spread = 0.0 if invaded else np.sqrt(CHI2_95 * noise / clean.diagonal[RT])
        found.interval[n, 0] = max(min(low, x[RT] - spread), surface.low[RT])
        found.interval[n, 1] = min(max(high, x[RT] + spread), surface.high[RT])

        chosen = _evaluate(surface, sounding, x)
        found.model[n, RT], found.model[n, RI], found.model[n, DI] = x
        found.invaded[n] = invaded
        found.unresolved[n] = invaded and _unresolved(chosen, free, noise)
        found.least_cost[n] = floor
        found.clean_cost[n] = clean.cost
        if invaded:
            _list_alternatives(models[len(scanned) : total], x[RT], limits, found.alternatives[n])
