"""Inverting thick-bed soundings on the tables, one depth at a time."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import chdtri

from chartgen.arrays import Array, broadcast, check_error, numbers, positive, require_nested
from chartgen.compute import blocks, thread_map
from chartgen.errors import ChartgenError
from chartgen.inversion import search
from chartgen.inversion.flags import WIDE, Flag, summed
from chartgen.inversion.search import DI, LANES, RI, RT, Found, Surface
from chartgen.progress import Progress, silent
from chartgen.sonde import Sonde, thick_bed_key
from chartgen.tables.spline import Spline, coordinates

_SCAN = (1.1, 1.3, 1.6, 2, 2.6, 3.3, 4.2, 5.3, 6.7, 8.5, 11, 14, 18, 23, 30, 45, 70, 120, 300)
"""The values of di/d0 that are tried. Thinner invasion is equivalent to some Ri at the first."""


@dataclass(frozen=True)
class Fit:
    """An inversion's result, with one value for each depth. Resistivities are in ohm·m."""

    rt: Any
    ri: Any
    """Equal to `rt` where there is no invasion."""
    di: Any
    """In metres. Equal to the hole's diameter where there is no invasion."""
    rt_low: Any
    """With `rt_high`, a 95% interval."""
    rt_high: Any
    u: Any
    """(Ri − Rt)/Rm · ln(di/d0), which is determined even where Ri and di are not."""
    misfit: Any
    """The RMS over the sondes of ln(modelled/measured)."""
    flags: Any
    """A sum of `Flag` values."""
    modelled: Array
    """[depth, sonde]: what the model reads, in the order that the readings were given."""
    alternatives: Array
    """[depth, 2, (rt, ri, di)]: distinct solutions that fit as well, or NaN."""


def poor_fit(cost: Array, spare: Array, error: float) -> Array:
    """Whether a sum of squares is too large for the error, with 99% confidence."""
    limits = chdtri(np.arange(1, np.max(spare, initial=1) + 1), 0.01) * error**2
    return cost > limits[np.maximum(spare, 1) - 1]


def distinct_readings(sondes: Sequence[Sonde], present: Array) -> Array:
    """How many different sondes read at each depth. A lateral and its twin count as one."""
    keys = [thick_bed_key(sonde) for sonde in sondes]
    twins = np.array([[key == other for other in set(keys)] for key in keys])
    return (present @ twins).sum(axis=1)


def investigation(sonde: Sonde) -> float:
    """A length that orders sondes by how deep they read."""
    return sonde.spacing * (2 if sonde.kind == "normal" else 1)


class Inverter:
    """The splines of a list of sondes, ready to invert their readings."""

    def __init__(self, sondes: Sequence[Sonde], splines: Sequence[Spline]) -> None:
        self.sondes, self.splines = sondes, splines
        self.axes, self.bases = splines[0].axes, splines[0].bases
        if self.axes[DI].low > 1:
            raise ChartgenError("to invert, the tables' axis di_d0 must start at 1: no invasion")
        top = self.axes[DI].high
        self._slices = self.axes[DI].coordinate(np.array([*(n for n in _SCAN if n < top), top]))
        self._surfaces: dict[tuple[float, ...], Surface] = {}

    def invert(
        self,
        readings: Sequence[ArrayLike],
        hole: ArrayLike,
        rm: ArrayLike,
        error: float,
        ri: ArrayLike | None = None,
        di: ArrayLike | None = None,
        progress: Progress = silent,
    ) -> Fit:
        """Arrays broadcast. A reading that is not a positive number is missing."""
        given = {"hole": hole, "rm": rm, "ri": ri, "di": di}
        d0, mud, known_ri, known_di, *curves = broadcast(
            **{name: positive(name, np.nan if v is None else v) for name, v in given.items()},
            **{
                f"reading {n} ({sonde})": numbers(f"the reading of {sonde}", values)
                for n, (sonde, values) in enumerate(zip(self.sondes, readings, strict=True), 1)
            },
        )
        require_nested("hole", d0, "di", known_di)
        shape = d0.shape
        d0, mud, known_ri, known_di = (a.ravel() for a in (d0, mud, known_ri, known_di))
        ln_ra = _logarithms(np.stack(curves, axis=-1).reshape(len(d0), len(curves)), mud)
        known = np.column_stack([known_ri / mud, known_di / d0])
        found, flags = self._search(ln_ra, d0, known, check_error(error), progress)

        def resistivities(x: Array) -> Array:
            return np.exp(x) * mud.reshape(-1, *[1] * (x.ndim - 1))

        rt, (low, high) = resistivities(found.model[:, RT]), resistivities(found.interval).T
        invaded_ri = np.where(found.invaded, resistivities(found.model[:, RI]), rt)
        di_d0 = np.where(found.invaded, self.axes[DI].value(found.model[:, DI]), rt / rt)
        others = resistivities(found.alternatives)
        others[..., DI] = self.axes[DI].value(found.alternatives[..., DI]) * d0[:, None]
        flags[high > WIDE * low] |= Flag.WIDE_INTERVAL
        columns = (
            rt,
            invaded_ri,
            di_d0 * d0,
            low,
            high,
            (invaded_ri - rt) / mud * np.log(di_d0),
            rms(found.modelled - ln_ra),
            flags,
            resistivities(found.modelled),
            others,
        )
        return Fit(*(column.reshape(shape + column.shape[1:])[()] for column in columns))

    def least_misfits(self, readings: Array, hole: Array, rm: Array, error: float) -> Array:
        """The best RMS misfit [depth] with invasion allowed, and the best without."""
        ln_ra = _logarithms(readings, rm)
        found, _ = self._search(ln_ra, hole, np.full((len(hole), 2), np.nan), error, silent)
        return np.sqrt(found.least_cost.T / np.maximum(np.isfinite(ln_ra).sum(axis=1), 1))

    def corrected(self, readings: Array, hole: Array, rm: Array) -> Array:
        """Each reading [depth, sonde] corrected for the hole alone. NaN if no Rt gives it."""
        ln_ra, result = _logarithms(readings, rm), np.full(readings.shape, np.nan)
        for index in range(len(self.sondes)):
            alone = np.where(np.arange(len(self.sondes)) == index, ln_ra, np.nan)
            found, _ = self._search(alone, hole, np.full((len(hole), 2), np.nan), 0.01, silent)
            matched = found.least_cost[:, 1] < 1e-7
            result[matched, index] = (np.exp(found.model[:, RT]) * rm)[matched]
        return result

    def _search(
        self, ln_ra: Array, hole: Array, known: Array, error: float, progress: Progress
    ) -> tuple[Found, Array]:
        """`known` is Ri/Rm and di/d0 [depth, 2], with NaN where they are to be found."""
        count, present = len(hole), np.isfinite(ln_ra)
        outside = self.axes[3].excludes(hole)
        outside |= self.axes[RI].excludes(known[:, 0]) | self.axes[DI].excludes(known[:, 1])
        unknown = np.column_stack([np.ones(count, bool), np.isnan(known)])
        uninvaded = known[:, 1] < 1 + 1e-6
        assumed = ~uninvaded & (distinct_readings(self.sondes, present) < unknown.sum(axis=1))
        unknown[assumed | uninvaded] = False
        solvable = present.any(axis=1) & np.isfinite(hole) & ~outside

        shapes = [(3,), (2,), (search.ALTERNATIVES, 3), (), (), (2,), ln_ra.shape[1:]]
        found = Found(
            *(np.full((count, *s), np.nan) if s else np.zeros(count, bool) for s in shapes)
        )
        rows = np.flatnonzero(solvable)
        if len(rows):
            rows = rows[np.argsort(hole[rows], kind="stable")]  # neighbours share cache lines
            surface, layer, weights = self._surface(hole[rows])
            enough = chdtri(np.arange(ln_ra.shape[1]).clip(1), 0.05) * error**2
            bare = float(self.bases[DI].edges[0])

            def solve(part: slice) -> None:
                at = rows[part]
                results = Found(*(column[at] for column in found))
                search.invert(
                    surface,
                    ln_ra[at],
                    layer[part],
                    weights[part],
                    self._guesses(ln_ra[at], known[at]),
                    unknown[at],
                    enough[present[at].sum(axis=1) - 1],
                    self._slices,
                    bare,
                    error**2,
                    results,
                )
                for column, values in zip(found, results, strict=True):
                    column[at] = values

            for batch in blocks(len(parts := blocks(len(rows), 500)), 40):
                thread_map(solve, parts[batch])
                progress("Depths", parts[batch][-1].stop, len(rows))

        highest = [basis.edges[-1] for basis in self.bases[:3]]
        on_edge = (found.model >= highest) | (found.model <= [b.edges[0] for b in self.bases[:3]])
        cost = np.nansum((found.modelled - ln_ra) ** 2, axis=1)
        spare = present.sum(axis=1) - np.where(found.invaded, unknown.sum(axis=1), 1)
        raised = {
            Flag.MISSING_READING: ~present.all(axis=1) | np.isnan(hole),
            Flag.POOR_FIT: poor_fit(cost, spare, error),
            Flag.AMBIGUOUS: np.isfinite(found.alternatives[:, 0, RT]),
            Flag.UNRESOLVED: found.unresolved,
            Flag.TABLE_EDGE: outside | on_edge[:, RT] | found.invaded & (on_edge & unknown).any(1),
            Flag.ASSUMED_NO_INVASION: assumed & solvable,
        }
        return found, summed(raised)

    def _guesses(self, ln_ra: Array, known: Array) -> Array:
        """Rt as the deepest reading and Ri as the shallowest, unless it is known."""
        ordered = ln_ra[:, np.argsort([investigation(sonde) for sonde in self.sondes])]
        deepest, shallowest = (
            values[np.arange(len(values)), np.isfinite(values).argmax(axis=1)]
            for values in (ordered[:, ::-1], ordered)
        )
        ri = np.where(np.isnan(known[:, 0]), shallowest, coordinates(self.axes[RI], known[:, 0]))
        return np.column_stack([deepest, ri, coordinates(self.axes[DI], known[:, 1])])

    def _surface(self, hole: Array) -> tuple[Surface, Array, Array]:
        """The splines for these ascending holes, and each hole's first layer and weights."""
        edges, polynomials, _ = self.bases[3]
        x = coordinates(self.axes[3], hole)
        cell = np.clip(np.searchsorted(edges, x, "right") - 1, 0, len(edges) - 2)
        powers = np.vander(x - edges[cell], 4, increasing=True)
        weights = np.einsum("nsp,np->ns", polynomials[cell], powers).astype(np.float32)
        layers, constant = slice(cell[0], cell[-1] + 4), hole[0] == hole[-1]
        key = (hole[0],) if constant else (cell[0], cell[-1])
        if (surface := self._surfaces.get(key)) is None:
            tables = [spline.coefficients[..., layers] for spline in self.splines]
            surface = self._interleave([t @ weights[:1].T for t in tables] if constant else tables)
            self._surfaces = {key: surface}
        return surface, cell - cell[0], np.ones_like(weights[:, :1]) if constant else weights

    def _interleave(self, tables: Sequence[Array]) -> Surface:
        shape = (-(-len(tables) // LANES), *tables[0].T.shape, LANES)
        packed = np.zeros(shape, np.float32)
        for index, table in enumerate(tables):
            packed[index // LANES, ..., index % LANES] = table.T
        most = max(len(basis.polynomials) for basis in self.bases[:3])
        cells = np.full((3, 1 << most.bit_length(), 17), np.inf)
        for axis, (edges, polynomials, _) in enumerate(self.bases[:3]):
            cells[axis, : len(edges) - 1] = np.c_[edges[:-1], polynomials.reshape(-1, 16)]
        rt, ri, di = (basis.edges.tolist() for basis in self.bases[:3])
        a, b, c, d = (stride // packed.itemsize for stride in packed.strides[:4])
        low, high = (rt[0], ri[0], float(self._slices[0])), (rt[-1], ri[-1], di[-1])
        return Surface(packed.ravel(), (a, b, c, d), cells, low, high)


def rms(errors: Array) -> Array:
    """Over the last axis, without the gaps. NaN where there are only gaps."""
    count = np.isfinite(errors).sum(axis=-1)
    return np.sqrt(np.nansum(errors**2, axis=-1) / np.where(count, count, np.nan))


def _logarithms(readings: Array, rm: Array) -> Array:
    return np.log(np.where((readings > 0) & (readings < np.inf), readings, np.nan) / rm[:, None])
