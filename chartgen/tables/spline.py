"""Cubic B-splines through ln(Ra/Rm) on a four-dimensional grid."""

from collections.abc import Callable, Sequence
from math import ceil
from typing import Any, NamedTuple

import numpy as np
import scipy

from chartgen.support.arrays import Array
from chartgen.support.compiled import inlined, summing_kernel, twin_of
from chartgen.support.threads import blocks, thread_count, thread_map
from chartgen.tables.fours import four_at, plus_times, zeros
from chartgen.tables.grid import Axes, Axis

_POINTS_A_THREAD = (50_000, 500_000)
"""The fewest and the most. The more are sorted together, the less of the table is read twice."""
_POINTS_IN_CACHE = 32_768
_WORTH_A_SLAB = 20_000
_BATCH = 256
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
    by_power: Array
    """`polynomials` in single precision, and flat in the order [cell, power, spline]."""


class Spline:
    """A smooth interpolant. `table` is anything that yields Ra/Rm one first index at a time."""

    def __init__(self, axes: Axes, table: Any) -> None:
        self.axes = axes
        self.bases, matrices = zip(*map(_basis, axes), strict=True)
        self.coefficients = _coefficients(table, *matrices)

    def __call__(self, *values: Array) -> Array:
        """Ra/Rm at flat arrays of points. It is NaN off the axes."""
        return self.of_points(lambda rows: [along[rows] for along in values], len(values[0]))

    def of_points(self, points: Callable[[slice], Sequence[Array]], count: int) -> Array:
        """The same, for points that are made a block at a time, and so stay in the cache.

        Where the last axis has one value for all, it is summed once.
        """
        result = np.empty(count)
        last = points(slice(0, 0))[-1]
        slab = self._slab(last) if np.ndim(last) == 0 and count >= _WORTH_A_SLAB else None
        axes = self.axes[: 4 if slab is None else 3]

        def evaluate(rows: slice) -> None:
            x = np.empty((len(axes), rows.stop - rows.start), np.float32)
            for part in blocks(x.shape[1], _POINTS_IN_CACHE):
                values = points(slice(rows.start + part.start, rows.start + part.stop))
                for index, axis in enumerate(axes):
                    _place(axis, values[index], x[index, part])
            if slab is None:
                result[rows] = np.exp(_evaluate(self.coefficients, self.bases, x))
            else:
                result[rows] = np.exp(_evaluate_slab(slab, self.bases, x))

        share = int(np.clip(ceil(count / thread_count()), *_POINTS_A_THREAD))
        thread_map(evaluate, blocks(count, share))
        return result

    def _slab(self, value: Array) -> Array:
        """The coefficients [rt, ri, di] at one value of the last axis."""
        x = coordinates(self.axes[-1], np.atleast_1d(value))
        (cell,), (weights,) = _cells_and_weights(self.bases[-1], x)
        return self.coefficients[..., cell : cell + 4] @ weights.astype(np.float32)


def _place(axis: Axis, value: Array, out: Array) -> None:
    """`coordinates` in single precision, whose logarithm is several times quicker."""
    if axis.low <= np.min(value) and np.max(value) <= axis.high:
        np.log(axis.stretched(value), out=out, dtype=np.float32)
    else:
        out[:] = coordinates(axis, np.atleast_1d(value))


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
    first_cell = np.searchsorted(edges, parts, "right") - 1
    return Basis(edges, polynomials, first_cell, polynomials.mT.astype(np.float32).ravel()), matrix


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
def _cell(edges: Array, first_cell: Array, x: float) -> int:
    part = int((x - edges[0]) * (len(first_cell) / (edges[-1] - edges[0])))
    cell = first_cell[np.uint64(min(max(part, 0), len(first_cell) - 1))]
    cell += x >= edges[np.uint64(cell + 1)]  # as a rule, so that no branch is mispredicted
    while cell < len(edges) - 2 and x >= edges[np.uint64(cell + 1)]:
        cell += 1
    return min(cell, len(edges) - 2)


@summing_kernel
def _locate(basis: Basis, x: Array, cells: Array, weights: Array) -> None:
    """Fill in each point's cell, and the values [point, 4] of the four splines there."""
    edges, _, first_cell, by_power = basis
    for point in range(len(x)):
        cell = np.uint64(0 if np.isnan(x[point]) else _cell(edges, first_cell, x[point]))
        cells[point] = cell
        t, start = np.float32(x[point] - edges[cell]), 16 * np.intp(cell)
        values = four_at(by_power, start + 12)
        for power in range(2, -1, -1):  # Horner's rule
            values = plus_times(four_at(by_power, start + 4 * power), t, values)
        for n in range(4):
            weights[point, n] = values[n]


@summing_kernel
def _evaluate_slab(slab: Array, bases: tuple[Basis, ...], x: Array) -> Array:
    """The spline of three axes at the points x [axis, point]."""
    _, n1, n2 = slab.shape
    flat = slab.ravel()
    result = np.empty(x.shape[1], np.float32)
    cells, w = np.empty((3, _BATCH), np.int32), np.empty((3, _BATCH, 4), np.float32)
    for first in range(0, len(result), _BATCH):
        for axis in range(3):
            _locate(bases[axis], x[axis, first : first + _BATCH], cells[axis], w[axis])
        for n in range(min(_BATCH, len(result) - first)):
            corner = (cells[0, n] * n1 + cells[1, n]) * n2 + cells[2, n]
            total = zeros()
            for a in range(4):
                part = zeros()
                for b in range(4):
                    part = plus_times(part, w[1, n, b], four_at(flat, corner + (a * n1 + b) * n2))
                total = plus_times(total, w[0, n, a], part)
            result[first + n] = _dot(total, w[2, n, 0], w[2, n, 1], w[2, n, 2], w[2, n, 3])
    return result


@inlined
def _dot(four: Any, a: float, b: float, c: float, d: float) -> float:
    return (four[0] * a + four[1] * b) + (four[2] * c + four[3] * d)


@summing_kernel
def _by_cells(bases: tuple[Basis, ...], x: Array) -> tuple[Array, Array]:
    """The order of the points by their first two cells, and x in that order. A counting sort."""
    rt, ri = bases[0], bases[1]
    count = x.shape[1]
    groups = np.zeros(count, np.int32)
    ends = np.zeros(len(rt.edges) * len(ri.edges), np.int32)
    for point in range(count):
        if not np.isnan(x[0, point] + x[1, point]):
            i = _cell(rt.edges, rt.first_cell, x[0, point])
            groups[point] = i * len(ri.edges) + _cell(ri.edges, ri.first_cell, x[1, point])
        ends[groups[point]] += 1
    for group in range(1, len(ends)):
        ends[group] += ends[group - 1]
    order: Array = np.empty(count, np.int32)
    for point in range(count):
        slot = np.uint64(groups[point])
        ends[slot] -= 1
        order[np.uint64(ends[slot])] = point
    ordered = np.empty_like(x)
    for axis in range(4):
        for index in range(count):
            ordered[axis, index] = x[axis, np.uint64(order[index])]
    return order, ordered


@summing_kernel
def _evaluate(coefficients: Array, bases: tuple[Basis, ...], x: Array) -> Array:
    """The spline at the points x [axis, point].

    Each point touches 64 rows of the table, so sorting them is several times faster than not.
    """
    _, n1, n2, n3 = coefficients.shape
    flat = coefficients.ravel()
    order, ordered = _by_cells(bases, x)
    result = np.empty(len(order), np.float32)
    cells, w = np.empty((4, _BATCH), np.int32), np.empty((4, _BATCH, 4), np.float32)
    for first in range(0, len(result), _BATCH):
        for axis in range(4):
            _locate(bases[axis], ordered[axis, first : first + _BATCH], cells[axis], w[axis])
        for n in range(min(_BATCH, len(result) - first)):
            corner = ((cells[0, n] * n1 + cells[1, n]) * n2 + cells[2, n]) * n3 + cells[3, n]
            total = zeros()
            for a in range(4):
                plane = zeros()
                for b in range(4):
                    start = corner + (a * n1 + b) * n2 * n3
                    row = zeros()
                    for c in range(4):
                        row = plus_times(row, w[2, n, c], four_at(flat, start + c * n3))
                    plane = plus_times(plane, w[1, n, b], row)
                total = plus_times(total, w[0, n, a], plane)
            result[order[first + n]] = _dot(total, w[3, n, 0], w[3, n, 1], w[3, n, 2], w[3, n, 3])
    return result


def _cells_and_weights(basis: Basis, x: Array) -> tuple[Array, Array]:
    cells = np.searchsorted(basis.edges[1:-1], x, "right")
    powers = (x - basis.edges[cells])[:, None] ** np.arange(4)
    return cells, np.einsum("nsp,np->ns", basis.polynomials[cells], powers)


@twin_of(_evaluate)
@twin_of(_evaluate_slab)
def _by_numpy(coefficients: Array, bases: tuple[Basis, ...], x: Array) -> Array:
    cells, weights = zip(*map(_cells_and_weights, bases, x), strict=False)
    windows = np.lib.stride_tricks.sliding_window_view(coefficients, (4,) * len(x))
    values = windows[cells]
    for along in weights:
        values = np.einsum("ns...,ns->n...", values, along)
    return values
