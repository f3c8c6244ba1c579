"""A model's cost, with its gradient and curvature, from the tables' splines."""

from typing import Any

import numpy as np

from chartgen.inversion.sounding.search.records import (
    DI,
    LANES,
    RI,
    RT,
    Point,
    Sounding,
    Surface,
    Trial,
)
from chartgen.support.arrays import Array
from chartgen.support.compiled import inlined, kernel, summing_kernel, twin_of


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
def evaluate(surface: Surface, sounding: Sounding, x: Point) -> Trial:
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
                slope = plus(slope, (by_rt * miss, by_ri * miss, by_di * miss))
                diagonal = plus(diagonal, (by_rt * by_rt, by_ri * by_ri, by_di * by_di))
                cross = plus(cross, (by_ri * by_di, by_rt * by_di, by_rt * by_ri))
    return Trial(x, cost, slope, diagonal, cross)


@inlined
def plus(a: Point, b: Point) -> Point:
    return a[RT] + b[RT], a[RI] + b[RI], a[DI] + b[DI]


@twin_of(evaluate)
def _by_numpy(surface: Surface, sounding: Sounding, x: Point) -> Trial:
    (i, *of_rt), (j, *of_ri), (k, *of_di) = map(_splines, surface.cells, x)
    per_block, per_hole, per_di, per_ri = surface.strides
    shape = -1, per_block // per_hole, per_hole // per_di, per_di // per_ri, per_ri // LANES, LANES
    holes = slice(sounding.hole_layer, sounding.hole_layer + len(sounding.hole_weights))
    near = surface.coefficients.reshape(shape)[:, holes, k : k + 4, j : j + 4, i : i + 4]
    near = np.einsum("h,bhdirl->dirbl", sounding.hole_weights, near, dtype=float)
    for value_and_slope in (of_di, of_ri, of_rt):
        near = np.moveaxis(np.tensordot(value_and_slope, near, 1), 0, -1)
    sums = near.reshape(-1, 2, 2, 2)[: len(sounding.ln_ra)]  # [sonde, by di, by Ri, by Rt]

    sounding.modelled[:] = sums[:, 0, 0, 0]
    miss = sounding.weights * (sounding.modelled - sounding.ln_ra)
    slopes = sounding.weights * np.array([sums[:, 0, 0, 1], sums[:, 0, 1, 0], sums[:, 1, 0, 0]])
    miss, slopes = miss[~np.isnan(miss)], slopes[:, ~np.isnan(miss)]
    curvature = slopes @ slopes.T
    cross = curvature[RI, DI], curvature[RT, DI], curvature[RT, RI]
    return Trial(x, miss @ miss, tuple(slopes @ miss), tuple(curvature.diagonal()), cross)
