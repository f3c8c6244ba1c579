"""Cubic B-splines through ln(Ra/Rm) on a four-dimensional grid."""

from typing import Any, NamedTuple

import numpy as np
import scipy

from chartgen.support.arrays import Array
from chartgen.support.compiled import inlined, summing_kernel
from chartgen.support.threads import blocks, thread_map
from chartgen.tables.grid import Axes, Axis

_POINTS_A_THREAD = 125_000
_POINTS_IN_CACHE = 8192
_SEARCH_PARTS = 1024
_FACTORIALS = (1, 1, 2, 6)


class Basis(NamedTuple):
    """The B-splines of one axis. Splines `cell` to `cell + 3` are the ones alive in a cell."""

    edges: Array
    """The cells' edges, in the axis's coordinate."""
    polynomials: Array
    """[cell, spline, power] in the distance from the cell's lower edge."""
    first_cell: Array
    """The cell at the start of each of many equal parts of the axis, where a search begins."""


class Spline:
    """A smooth interpolant. `table` is anything that yields Ra/Rm one first index at a time."""

    def __init__(self, axes: Axes, table: Any) -> None:
        self.axes = axes
        self.bases, matrices = zip(*map(_basis, axes), strict=True)
        self.coefficients = _coefficients(table, *matrices)

    def __call__(self, *values: Array) -> Array:
        """Ra/Rm at flat arrays of points. It is NaN off the axes."""
        result = np.empty(len(values[0]))

        def evaluate(rows: slice) -> None:
            x = np.empty((4, rows.stop - rows.start))
            for part in blocks(x.shape[1], _POINTS_IN_CACHE):
                for index, axis in enumerate(self.axes):
                    x[index, part] = coordinates(axis, values[index][rows][part])
            np.exp(_evaluate(self.coefficients, self.bases, x), out=result[rows])

        thread_map(evaluate, blocks(len(result), _POINTS_A_THREAD))
        return result


def coordinates(axis: Axis, value: Array) -> Array:
    """Where values lie in the axis's coordinate, and NaN for those that are off it."""
    x = axis.coordinate(np.clip(value, axis.low, axis.high))
    x[axis.excludes(value)] = np.nan
    return x


def _basis(axis: Axis) -> tuple[Basis, Array]:
    """An axis's splines, and the matrix that turns values at its nodes into their coefficients."""
    x = axis.coordinate(axis.values)
    if axis.points == 1:
        knots = np.repeat([x[0], x[0] + 1], 4)
        matrix = np.ones((4, 1))
    else:
        through_nodes = scipy.interpolate.make_interp_spline(x, np.eye(len(x)))
        knots = through_nodes.t
        matrix = through_nodes.c
    edges = np.array(knots[3:-3])
    splines = scipy.interpolate.BSpline(knots, np.eye(len(matrix)), 3)
    terms = [splines(edges[:-1], n) / factorial for n, factorial in enumerate(_FACTORIALS)]
    taylor = np.stack(terms, axis=-1)  # [cell, every spline, power]
    polynomials = np.stack([taylor[cell, cell : cell + 4] for cell in range(len(taylor))])
    parts = np.linspace(edges[0], edges[-1], _SEARCH_PARTS, endpoint=False)
    return Basis(edges, polynomials, np.searchsorted(edges, parts, "right") - 1), matrix


def _coefficients(table: Any, first: Array, second: Array, third: Array, last: Array) -> Array:
    """Solve along each axis in turn, a slab at a time, to need little more than the result."""
    result = np.empty([len(first), len(second), len(third), len(last)], np.float32)

    def within_slab(i: int) -> None:
        slab = np.log(table[i], dtype=float) @ last.T
        slab = third @ slab
        result[i] = np.tensordot(second, slab, 1)

    def across_slabs(j: int) -> None:
        result[:, j] = np.tensordot(first, result[:, j], 1)

    thread_map(within_slab, range(len(first)))
    thread_map(across_slabs, range(len(second)))
    return result


@inlined
def _cell(basis: Basis, x: float) -> int:
    edges, _, first_cell = basis
    part = int((x - edges[0]) * (len(first_cell) / (edges[-1] - edges[0])))
    cell = first_cell[min(max(part, 0), len(first_cell) - 1)]
    while cell < len(edges) - 2 and x >= edges[cell + 1]:
        cell += 1
    return cell


@inlined
def _weights(edges: Array, p: Array, cell: int, x: float) -> tuple[Any, Any, Any, Any]:
    """The values at `x` of a cell's four splines, from their polynomials `p`."""
    t = x - edges[cell]
    return (
        np.float32(p[cell, 0, 0] + t * (p[cell, 0, 1] + t * (p[cell, 0, 2] + t * p[cell, 0, 3]))),
        np.float32(p[cell, 1, 0] + t * (p[cell, 1, 1] + t * (p[cell, 1, 2] + t * p[cell, 1, 3]))),
        np.float32(p[cell, 2, 0] + t * (p[cell, 2, 1] + t * (p[cell, 2, 2] + t * p[cell, 2, 3]))),
        np.float32(p[cell, 3, 0] + t * (p[cell, 3, 1] + t * (p[cell, 3, 2] + t * p[cell, 3, 3]))),
    )


@summing_kernel
def _evaluate(coefficients: Array, bases: tuple[Basis, ...], x: Array) -> Array:
    """The spline at the points x [axis, point], visited in order of their first two cells.

    Each point touches 64 cache lines, so sorting them is several times faster than not.
    """
    n0, n1, n2, n3 = coefficients.shape
    count = x.shape[1]
    cells = np.empty((count, 4), np.int32)
    for axis in range(4):
        basis = bases[axis]
        for point in range(count):
            cells[point, axis] = 0 if np.isnan(x[axis, point]) else _cell(basis, x[axis, point])
    # A counting sort, by the cells of the first two axes.
    ends = np.zeros(n0 * n1, np.int32)
    for point in range(count):
        ends[cells[point, 0] * n1 + cells[point, 1]] += 1
    ends = np.cumsum(ends)
    order: Array = np.empty(count, np.int32)
    for point in range(count):
        group = cells[point, 0] * n1 + cells[point, 1]
        ends[group] -= 1
        order[ends[group]] = point

    rt, ri, di, last = bases
    flat = coefficients.ravel()
    result = np.empty(count)
    for point in order:
        i, j, k, m = cells[point, 0], cells[point, 1], cells[point, 2], cells[point, 3]
        wi = _weights(rt.edges, rt.polynomials, i, x[0, point])
        wj = _weights(ri.edges, ri.polynomials, j, x[1, point])
        wk = _weights(di.edges, di.polynomials, k, x[2, point])
        wm = _weights(last.edges, last.polynomials, m, x[3, point])
        s0 = s1 = s2 = s3 = np.float32(0)  # the sums for the four splines of the last axis
        for a in range(4):
            for b in range(4):
                corner = (((i + a) * n1 + j + b) * n2 + k) * n3 + m
                for c in range(4):
                    weight = wi[a] * wj[b] * wk[c]
                    row = corner + c * n3  # unsigned below, to spare the test for a negative index
                    s0 += weight * flat[np.uint64(row)]
                    s1 += weight * flat[np.uint64(row + 1)]
                    s2 += weight * flat[np.uint64(row + 2)]
                    s3 += weight * flat[np.uint64(row + 3)]
        result[point] = s0 * wm[0] + s1 * wm[1] + s2 * wm[2] + s3 * wm[3]
    return result
