"""The search for the thick bed that fits one sounding, compiled.

A model is the point (ln Rt/Rm, ln Ri/Rm, di in the table's coordinate), and its cost is the sum
of the squared errors of ln Ra. At one di the cost has a single minimum in practice, so a scan
over di is a global search. Each dip of the scan is then refined in all three unknowns, and the
interval of Rt is found by walking outward along the floor of the cost's valley.
"""

from typing import Any, NamedTuple

import numpy as np

from chartgen.arrays import Array
from chartgen.compute import inlined, kernel, summing_kernel

LANES = 8
"""Sondes are interleaved in blocks of this many, so that one pass serves them all."""
RT, RI, DI = 0, 1, 2
COST = 3
ALTERNATIVES = 2
CHI2_95 = 3.8415
"""The rise of χ² that bounds a 95% interval of one unknown."""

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
    """[with invasion allowed, without]."""
    modelled: Array


@kernel
def _cubic(p: Array, t: float) -> tuple[Any, Any]:
    value = p[0] + t * (p[1] + t * (p[2] + t * p[3]))
    return np.float32(value), np.float32(p[1] + t * (2 * p[2] + 3 * t * p[3]))


@inlined
def _splines(cells: Array, x: float) -> tuple[int, Any, Any]:
    """The cell of `x`, and the values and slopes of the four splines that are alive in it."""
    cell, step = 0, len(cells) // 2
    while step:
        cell += step * (cells[cell + step, 0] <= x)
        step //= 2
    t, p = x - cells[cell, 0], cells[cell]
    a, b, c, d = _cubic(p[1:], t), _cubic(p[5:], t), _cubic(p[9:], t), _cubic(p[13:], t)
    return cell, (a[0], b[0], c[0], d[0]), (a[1], b[1], c[1], d[1])


@summing_kernel
def _evaluate(surface: Surface, sounding: Sounding, x: Point) -> Trial:
    i, wt, dt = _splines(surface.cells[RT], x[RT])
    j, wi, di = _splines(surface.cells[RI], x[RI])
    k, wd, dd = _splines(surface.cells[DI], x[DI])
    table, sums, ln_ra = surface.coefficients, sounding.sums, sounding.ln_ra
    per_block, per_hole, per_di, per_ri = surface.strides
    row = 4 * LANES
    cost = g0 = g1 = g2 = h00 = h11 = h22 = h12 = h02 = h01 = 0.0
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
                    a, b = table[np.uint64(at + n)], table[np.uint64(at + per_ri + n)]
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
            miss = ra - ln_ra[first + lane]
            if not np.isnan(miss):
                cost += miss * miss
                g0, g1, g2 = g0 + by_rt * miss, g1 + by_ri * miss, g2 + by_di * miss
                h00, h11, h22 = h00 + by_rt * by_rt, h11 + by_ri * by_ri, h22 + by_di * by_di
                h12, h02, h01 = h12 + by_ri * by_di, h02 + by_rt * by_di, h01 + by_rt * by_ri
    return Trial(x, cost, (g0, g1, g2), (h00, h11, h22), (h12, h02, h01))


@kernel
def _dot(a: Point, b: Point) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@kernel
def _solve(trial: Trial, free: Free, damping: float, b: Point) -> Point:
    """Solve (curvature + damping)·x = b for the free unknowns."""
    d0, d1, d2 = trial.diagonal
    d0, d1, d2 = d0 + damping, d1 + damping, d2 + damping
    c12, c02, c01 = trial.cross
    c12, c02, c01 = c12 * free[1] * free[2], c02 * free[0] * free[2], c01 * free[0] * free[1]
    b0, b1, b2 = b[0] * free[0], b[1] * free[1], b[2] * free[2]
    l1, l2 = c01 / d0, c02 / d0
    d1, c12, d2 = d1 - l1 * c01, c12 - l1 * c02, d2 - l2 * c02
    b1, b2 = b1 - l1 * b0, b2 - l2 * b0
    x2 = (b2 - c12 / d1 * b1) / (d2 - c12 * c12 / d1)
    x1 = (b1 - c12 * x2) / d1
    return (b0 - c01 * x1 - c02 * x2) / d0, x1, x2


@kernel
def _moved(low: Point, high: Point, free: Free, x: Point, step: Point, scale: float) -> Point:
    return (
        min(max(x[0] + scale * step[0], low[0]), high[0]) if free[0] else x[0],
        min(max(x[1] + scale * step[1], low[1]), high[1]) if free[1] else x[1],
        min(max(x[2] + scale * step[2], low[2]), high[2]) if free[2] else x[2],
    )


@kernel
def _loose(low: Point, high: Point, free: Free, x: Point, pull: Point) -> Free:
    """The free unknowns, less those that a step along −`pull` would take out of bounds."""
    return (
        free[0] and (x[0] > low[0] if pull[0] > 0 else x[0] < high[0]),
        free[1] and (x[1] > low[1] if pull[1] > 0 else x[1] < high[1]),
        free[2] and (x[2] > low[2] if pull[2] > 0 else x[2] < high[2]),
    )


@kernel
def _descend(
    surface: Surface, sounding: Sounding, x: Point, free: Free, tolerance: float, steps: int
) -> Trial:
    """Levenberg-Marquardt within the bounds, until the cost would fall by under `tolerance`."""
    low, high = surface.low, surface.high
    best = _evaluate(surface, sounding, _moved(low, high, free, x, x, 0.0))
    damping = 1e-10
    for _ in range(steps):
        loose = _loose(low, high, free, best.x, best.slope)
        step = _solve(best, loose, damping, best.slope)
        while _dot(step, step) > 3.0:
            damping = damping * 4 + 1e-8
            step = _solve(best, loose, damping, best.slope)
        gain = _dot(step, best.slope)
        if not gain > tolerance + 1e-4 * best.cost:
            break
        trial = _evaluate(surface, sounding, _moved(low, high, free, best.x, step, -1.0))
        if trial.cost > best.cost:  # the valley may be curved: drop back to its floor
            back = _solve(trial, loose, 10 * gain / _dot(step, step), trial.slope)
            trial = _evaluate(surface, sounding, _moved(low, high, free, trial.x, back, -1.0))
        if trial.cost < best.cost:
            best, damping = trial, max(damping / 5, 1e-10)
        else:
            damping = 4 * damping + gain / _dot(step, step)
    return best


@kernel
def _valley(surface: Surface, trial: Trial, free: Free, side: float) -> tuple[float, Point]:
    """The variance of ln Rt for unit error, and how the best model moves as ln Rt rises."""
    column = _solve(trial, free, 1e-9, (1.0, 0.0, 0.0))
    pull = (0.0, -side * column[1], -side * column[2])
    loose = _loose(surface.low, surface.high, free, trial.x, pull)
    column = _solve(trial, (True, loose[1], loose[2]), 1e-9, (1.0, 0.0, 0.0))
    return column[0], (1.0, column[1] / column[0], column[2] / column[0])


@kernel
def _walk(
    surface: Surface, sounding: Sounding, x: Point, free: Free, side: float, limits: Point
) -> float:
    """The last ln Rt on one `side` of `x` at which some model's cost is within the ceiling."""
    floor, ceiling, _ = limits
    inside = outside = _evaluate(surface, sounding, x)
    edge = surface.high[RT] if side > 0 else surface.low[RT]
    target, crossed = np.sqrt(ceiling - floor), False
    for _ in range(40):
        variance, direction = _valley(surface, inside, free, side)
        height = np.sqrt(max(inside.cost - floor, 0.0))
        if crossed:  # the root of the cost is nearly linear in ln Rt
            gap = abs(outside.x[RT] - inside.x[RT])
            above = np.sqrt(outside.cost - floor)
            share = (target - height) / (above - height)
            if above < 1.3 * target or height > 0.9 * target or gap < 0.1 * target:
                return inside.x[RT] + side * gap * share
            stride = gap * min(max(share, 0.25), 0.9)
        elif inside.x[RT] == edge:
            break
        else:
            stride = min((1.1 * target - height) * np.sqrt(variance), 0.6)
        lean = min(1.0, 0.7 / (stride * max(abs(direction[RI]), abs(direction[DI]), 1e-9)))
        direction = (1.0, lean * direction[RI], lean * direction[DI])
        start = _moved(surface.low, surface.high, free, inside.x, direction, side * stride)
        trial = _descend(surface, sounding, start, (False, free[RI], free[DI]), target**2 / 200, 12)
        if trial.cost <= ceiling:
            inside = trial
        else:
            outside, crossed = trial, True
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
    count, middle, at_one_di = len(slices), len(slices) // 3, (True, free[RI], False)
    for order in range(count):
        row = middle + order if middle + order < count else count - 1 - order
        rt, ri, _ = guess if row == middle else _point(models, row - 1 if row > middle else row + 1)
        trial = _descend(surface, sounding, (rt, ri, slices[row]), at_one_di, 1e-8, 12)
        if trial.cost > 0.01 and abs(rt - guess[RT]) + abs(ri - guess[RI]) > 3:
            afresh = _descend(surface, sounding, (*guess[:2], slices[row]), at_one_di, 1e-8, 12)
            trial = afresh if afresh.cost < trial.cost else trial
        _store(models, row, trial)
    total = count
    for row in range(count):
        before = models[row - 1, COST] if row > 0 else np.inf
        after = models[row + 1, COST] if row < count - 1 else np.inf
        if before > models[row, COST] <= after:
            _store(models, total, _descend(surface, sounding, _point(models, row), free, 1e-13, 40))
            total += 1
    return total


@kernel
def _choose(surface: Surface, models: Array, scanned: int, free: Free, variance: float) -> int:
    """The best model. Of equals, the one nearest to di = 4 d0; one on a bound must be better."""
    best, least = 0, np.inf
    for row in range(len(models)):
        oddity = (models[row, DI] - 0.33) ** 2
        score = models[row, COST] + 1e-9 * oddity
        if row < scanned:
            score += variance * (0.3 + 0.05 * min(oddity, 4.0))
        for axis in range(3):
            if free[axis] and not surface.low[axis] < models[row, axis] < surface.high[axis]:
                score += variance
        if score < least:
            best, least = row, score
    return best


@kernel
def _interval(
    surface: Surface, sounding: Sounding, models: Array, free: Free, side: float, limits: Point
) -> float:
    """Walk on from the best model, and then from any other that fits and lies farther out."""
    bound = _walk(surface, sounding, _point(models, models[:, COST].argmin()), free, side, limits)
    start, farthest = -1, side * bound - np.sqrt(limits[2])
    for row in range(len(models)):
        if models[row, COST] <= limits[1] and side * models[row, RT] > farthest:
            start, farthest = row, side * models[row, RT]
    if start >= 0 and start != models[:, COST].argmin():
        other = _walk(surface, sounding, _point(models, start), free, side, limits)
        bound = side * max(side * bound, side * other)
    return bound


@kernel
def _unresolved(trial: Trial, free: Free, variance: float) -> bool:
    """Whether Ri or di is uncertain by more than a factor of two, at 95%."""
    of_ri = _solve(trial, free, 1e-9, (0.0, 1.0, 0.0))[RI]
    of_di = _solve(trial, free, 1e-9, (0.0, 0.0, 1.0))[DI] * np.exp(2 * trial.x[DI])
    return CHI2_95 * variance * max(of_ri, of_di) > np.log(2.0) ** 2


@kernel
def _list_alternatives(minima: Array, rt: float, limits: Point, out: Array) -> None:
    """The other minima under the ceiling, each with an Rt of its own."""
    apart, listed = min(max(np.sqrt(limits[2]), 0.01), 0.05), 0
    for _ in range(len(minima)):
        row = minima[:, COST].argmin()
        if listed == len(out) or minima[row, COST] > limits[1]:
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
    surface: Surface,
    ln_ra: Array,
    hole_layer: Array,
    hole_weights: Array,
    guesses: Array,
    unknown: Array,
    enough: Array,
    slices: Array,
    bare: float,
    variance: float,
    found: Found,
) -> None:
    """Invert each row of `ln_ra`, whose `unknown` [depth, 3] start from `guesses` or stay there.

    `bare` is the di of no invasion, which is chosen if its cost is at most `enough`. Where Rt is
    not marked as unknown, there are too few readings and no invasion is assumed.
    """
    sums, models = np.empty(12 * LANES, np.float32), np.empty((2 * len(slices), 4))
    for n in range(len(ln_ra)):
        sounding = Sounding(ln_ra[n], hole_layer[n], hole_weights[n], sums, found.modelled[n])
        guess, free = _point(guesses, n), (True, bool(unknown[n, RI]), bool(unknown[n, DI]))
        start = (guess[RT], surface.low[RI], bare)
        clean = _descend(surface, sounding, start, (True, False, False), 1e-14, 40)
        if unknown[n, RT]:
            scanned = slices if free[DI] else guesses[n, DI:]
            total = _scan(surface, sounding, guess, free, scanned, models)
        else:
            scanned, total, free = slices[:0], 1, (True, False, False)
            _store(models, 0, clean)
        floor = models[:total, COST].min()
        spare = np.isfinite(ln_ra[n]).sum() - 1 - free[RI] - free[DI]
        noise = max(variance, floor / max(spare, 1))  # a poor fit widens the interval
        limits = (floor, floor + CHI2_95 * noise, noise)

        known = not (free[RI] and free[DI])
        invaded = unknown[n, RT] and (known or clean.cost > max(enough[n], floor + 2 * noise))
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
        found.invaded[n], found.unresolved[n] = (
            invaded,
            invaded and _unresolved(chosen, free, noise),
        )
        found.least_cost[n, 0], found.least_cost[n, 1] = floor, clean.cost
        if invaded:
            _list_alternatives(models[len(scanned) : total], x[RT], limits, found.alternatives[n])
