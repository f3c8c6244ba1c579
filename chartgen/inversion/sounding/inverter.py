"""Inverting thick-bed soundings on the tables, one depth at a time."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
import scipy
from numpy.typing import ArrayLike

from chartgen.errors import ChartgenError
from chartgen.inversion.confidence import poor_fit
from chartgen.inversion.flags import WIDE, Flag, summed
from chartgen.inversion.readings import hardened
from chartgen.inversion.sounding.search import depths as search
from chartgen.inversion.sounding.search.records import DI, RI, RT, Depths, Found, nothing_found
from chartgen.inversion.sounding.second_thoughts import Layering, SecondThoughts
from chartgen.inversion.sounding.soundings import Soundings, distinct_readings
from chartgen.inversion.sounding.surface import Surfaces
from chartgen.model.tool import Tool, shallow_first
from chartgen.support.arrays import (
    Array,
    broadcast,
    check_error,
    numbers,
    positive,
    require_nested,
    rms,
)
from chartgen.support.progress import Progress, silent
from chartgen.support.showing import Shown
from chartgen.support.threads import blocks, thread_map
from chartgen.tables.lookup import TableSet, softened_spline
from chartgen.tables.spline import coordinates

_SCAN = (1.1, 1.3, 1.6, 2, 2.6, 3.3, 4.2, 5.3, 6.7, 8.5, 11, 14, 18, 23, 30, 45, 70, 120, 300)
"""The values of di/d0 that are tried. Thinner invasion is equivalent to some Ri at the first."""
_HOLE = 3
"""The tables' last axis."""
NO_INVASION = 1 + 1e-6
"""A known di/d0 under this."""
CLEAN_CHANCE = 0.05
"""No invasion is accepted if its misfit is no rarer than this."""
_MATCHED = 1e-7
_CORRECTION_ERROR = 0.01
_DEPTHS_AT_ONCE = 500
_BLOCKS_A_REPORT = 40


@dataclass(frozen=True, repr=False)
class Fit(Shown):
    """An inversion's result, with one value for each depth."""

    rt: Any
    """True resistivity, ohm·m."""
    ri: Any
    """The invaded zone, ohm·m. Equal to `rt` where there is no invasion."""
    di: Any
    """Its diameter, m. Equal to the hole's where there is no invasion."""
    rt_low: Any
    """The lower end of Rt's 95% interval, ohm·m."""
    rt_high: Any
    """The upper end, ohm·m."""
    u: Any
    """(Ri − Rt)/Rm · ln(di/d0), which is determined even where Ri and di are not."""
    misfit: Any
    """The RMS over the sondes of ln(modelled/measured)."""
    flags: Any
    """A sum of `Flag` values."""
    modelled: Array
    """[depth, sonde]: what the model reads in ohm·m, in the order that the readings were given."""
    alternatives: Array
    """[depth, 2, (rt, ri, di)]: distinct solutions that fit as well, or NaN."""


class Inverter:
    """The splines of a list of sondes, ready to invert their readings."""

    def __init__(self, tables: TableSet, sondes: Sequence[Tool]) -> None:
        self.sondes = sondes
        self._second_thoughts = SecondThoughts(tables, sondes)
        splines, added = zip(*(softened_spline(tables, sonde) for sonde in sondes), strict=True)
        self._added = np.array(added)
        self.axes = splines[0].axes
        self.bases = splines[0].bases
        if self.axes[DI].low > 1:
            raise ChartgenError("to invert, the tables' axis di_d0 must start at 1: no invasion")
        top = self.axes[DI].high
        self._slices = self.axes[DI].coordinate(np.array([*(n for n in _SCAN if n < top), top]))
        self._surfaces = Surfaces(splines, least_di=float(self._slices[0]))

    def invert(
        self,
        readings: Sequence[ArrayLike],
        hole: ArrayLike,
        rm: ArrayLike,
        error: float,
        ri: ArrayLike | None = None,
        di: ArrayLike | None = None,
        progress: Progress = silent,
        layering: Layering | None = None,
    ) -> Fit:
        """Arrays broadcast. A reading that its tool cannot give is missing.

        `layering` is what the beds around a depth may do to its readings.
        """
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
        measured = np.stack(curves, axis=-1).reshape(len(d0), len(curves))
        known = np.column_stack([known_ri / mud, known_di / d0])
        soundings = self._soundings(measured, d0, mud)._replace(known=known)
        found, flags = self._search(soundings, check_error(error), progress)
        self._second_thoughts.revise(found, flags, soundings, error, layering)

        rt = mud * np.exp(found.model[:, RT])
        no_invasion = np.where(np.isnan(rt), np.nan, 1.0)
        di_d0 = np.where(found.invaded, self.axes[DI].value(found.model[:, DI]), no_invasion)
        invaded_ri = np.where(found.invaded, mud * np.exp(found.model[:, RI]), rt)
        low, high = mud * np.exp(found.interval.T)
        flags[high > WIDE * low] |= Flag.WIDE_INTERVAL
        others = mud[:, None, None] * np.exp(found.alternatives)
        others[..., DI] = d0[:, None] * self.axes[DI].value(found.alternatives[..., DI])
        columns = {
            "rt": rt,
            "ri": invaded_ri,
            "di": di_d0 * d0,
            "rt_low": low,
            "rt_high": high,
            "u": (invaded_ri - rt) / mud * np.log(di_d0),
            "misfit": rms((found.modelled - soundings.ln_ra) * soundings.weights(error)),
            "flags": flags,
            "modelled": mud[:, None] * hardened(found.modelled, self._added),
            "alternatives": others,
        }
        return Fit(**{name: v.reshape(shape + v.shape[1:])[()] for name, v in columns.items()})

    def least_misfits(self, readings: Array, hole: Array, rm: Array, error: float) -> Array:
        """The best RMS misfit [depth] with invasion allowed, and the best without."""
        soundings = self._soundings(readings, hole, rm)
        found, _ = self._search(soundings, error, silent)
        count = np.maximum(np.isfinite(soundings.ln_ra).sum(axis=1), 1)
        return np.sqrt(np.stack([found.least_cost, found.clean_cost]) / count)

    def corrected(self, readings: Array, hole: Array, rm: Array) -> Array:
        """Each reading [depth, sonde] corrected for the hole alone. NaN if no Rt gives it."""
        soundings = self._soundings(readings, hole, rm)
        result = np.full(readings.shape, np.nan)
        for index in range(len(self.sondes)):
            alone = np.where(np.arange(len(self.sondes)) == index, soundings.ln_ra, np.nan)
            exact = soundings._replace(ln_ra=alone, gain=1 + 0 * alone, floor=0 * alone)
            found, _ = self._search(exact, _CORRECTION_ERROR, silent)
            matched = found.clean_cost < _MATCHED
            result[matched, index] = (np.exp(found.model[:, RT]) * rm)[matched]
        return result

    def _soundings(self, readings: Array, hole: Array, rm: Array) -> Soundings:
        return Soundings.of(self.sondes, self._added, readings, hole, rm)

    def _search(
        self, soundings: Soundings, error: float, progress: Progress
    ) -> tuple[Found, Array]:
        ln_ra, _, _, rough, hole, known = soundings
        trust = soundings.weights(error)
        known_ri, known_di = known.T
        present = np.isfinite(ln_ra)
        outside = self.axes[_HOLE].excludes(hole)
        outside |= self.axes[RI].excludes(known_ri) | self.axes[DI].excludes(known_di)
        unknown = np.column_stack([np.ones(len(hole), bool), np.isnan(known)])
        uninvaded = known_di < NO_INVASION
        assumed = ~uninvaded & (distinct_readings(self.sondes, present) < unknown.sum(axis=1))
        unknown[assumed | uninvaded] = False
        solvable = present.any(axis=1) & np.isfinite(hole) & ~outside

        found = nothing_found(*ln_ra.shape)
        rows = np.flatnonzero(solvable)
        if len(rows):
            rows = rows[np.argsort(hole[rows], kind="stable")]  # neighbours share cache lines
            surface, layer, weights = self._surfaces.for_holes(hole[rows])
            spare_if_clean = np.arange(len(self.sondes)).clip(1)
            enough = scipy.special.chdtri(spare_if_clean, CLEAN_CHANCE) * error**2
            bare = float(self.bases[DI].edges[0])

            def solve(part: slice) -> None:
                at = rows[part]
                depths = Depths(
                    ln_ra=ln_ra[at],
                    weights=trust[at],
                    hole_layer=layer[part],
                    hole_weights=weights[part],
                    guesses=self._guesses(rough[at], known[at]),
                    unknown=unknown[at],
                    enough=enough[present[at].sum(axis=1) - 1],
                )
                results = Found(*(column[at] for column in found))
                search.invert(surface, depths, self._slices, bare, error**2, results)
                for column, values in zip(found, results, strict=True):
                    column[at] = values

            parts = blocks(len(rows), _DEPTHS_AT_ONCE)
            for batch in blocks(len(parts), _BLOCKS_A_REPORT):
                thread_map(solve, parts[batch])
                progress("Depths", parts[batch][-1].stop, len(rows))

        lowest = [basis.edges[0] for basis in self.bases[:_HOLE]]
        highest = [basis.edges[-1] for basis in self.bases[:_HOLE]]
        on_edge = (found.model <= lowest) | (found.model >= highest)
        cost = np.nansum((trust * (found.modelled - ln_ra)) ** 2, axis=1)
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
        known_ri, known_di = known.T
        ordered = ln_ra[:, shallow_first(self.sondes)]
        rt = first_known(ordered[:, ::-1])
        ri = np.where(
            np.isnan(known_ri), first_known(ordered), coordinates(self.axes[RI], known_ri)
        )
        return np.column_stack([rt, ri, coordinates(self.axes[DI], known_di)])


_last_inverter: WeakKeyDictionary[TableSet, Inverter] = WeakKeyDictionary()


def inverter_for(tables: TableSet, sondes: list[Tool]) -> Inverter:
    """The last one is kept with the tables, since a program often asks for it again."""
    inverter = _last_inverter.get(tables)
    if inverter is None or inverter.sondes != sondes:
        inverter = Inverter(tables, sondes)
        _last_inverter[tables] = inverter
    return inverter


def first_known(values: Array) -> Array:
    """Of each row."""
    return values[np.arange(len(values)), np.isfinite(values).argmax(axis=1)]
