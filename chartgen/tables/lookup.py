"""A set of tables in memory, and interpolation in them."""

from collections.abc import Callable, Sequence
from math import prod
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from chartgen.errors import ChartgenError, suggest, warn
from chartgen.forward import thin_bed
from chartgen.forward.thick_bed import require_both
from chartgen.model.tool import Tool, conductivity_error, thick_bed_key
from chartgen.physics.thick.radial import Zones
from chartgen.physics.tools import as_tool, thick_bed_readings
from chartgen.support.arrays import ROUNDING, Array, broadcast, positive, require_nested
from chartgen.support.keywords import spellchecked
from chartgen.support.units import format_diameter
from chartgen.tables import store
from chartgen.tables.grid import Axes, Axis
from chartgen.tables.spline import Spline
from chartgen.tables.thin import ThinTable

_SOFTENING = 0.05
"""Times the mud's conductivity. It keeps an induction table's logarithm smooth."""
_SAME_HOLE = 0.002
"""Holes that differ by this share are one, as 8 in and 203 mm are."""


class TableSet:
    """The tables of one sonde set. Each gets its spline when it is first used."""

    def __init__(self, contents: store.Contents) -> None:
        self._contents = contents
        self._splines: dict[int, Spline] = {}

    @property
    def sondes(self) -> tuple[Tool, ...]:
        """The sondes that have a table."""
        return tuple(self._contents.sondes)

    @property
    def mandrel(self) -> float:
        """The tool's diameter in metres, or 0 for bare electrodes."""
        return float(self._contents.attributes["mandrel"])

    @property
    def anisotropy(self) -> float:
        """λ = √(Rv/Rh) of the rock in every table. It is 1 unless the config gave another."""
        return self._contents.anisotropy

    @spellchecked
    def lookup(
        self,
        sonde: str | Tool,
        *,
        hole: ArrayLike,
        rm: ArrayLike,
        rt: ArrayLike,
        ri: ArrayLike | None = None,
        di: ArrayLike | None = None,
        thickness: ArrayLike | None = None,
        shoulder: ArrayLike | None = None,
    ) -> Any:
        """Ra in ohm·m, interpolated; the arguments are those of `apparent_resistivity`.

        A point outside the table gives NaN, and the call warns once, naming the axis. A thickness
        and a shoulder need the tables of `[tables] thin = true`, which are for the usual hole.
        """
        tool = as_tool(sonde)
        table = self._table(tool)
        require_both(ri, di)
        given = {"hole": hole, "rm": rm, "rt": rt, "ri": ri, "di": di}
        if ri is None:
            given |= {"ri": rt, "di": hole}
        arrays = {name: positive(name, value) for name, value in given.items()}  # type: ignore[arg-type]
        if of_thin_bed := thin_bed.checked(thickness, shoulder):
            ratios = _thin_ratios(self._thin_table(tool), arrays | of_thin_bed)
        else:
            ratios = self._ratios(table, arrays, _in_ratios, tool)
        ratios *= arrays["rm"]
        return ratios[()]

    @spellchecked
    def master(
        self,
        kind: str,
        *,
        rt_rm: ArrayLike,
        ri_rm: ArrayLike,
        di_d0: ArrayLike,
        spacing_d0: ArrayLike,
    ) -> Any:
        """Ra/Rm of an ideal sonde, from its master table. Arrays broadcast.

        kind: "normal", or "gradient" for the ideal lateral.
        rt_rm, ri_rm: Rt and Ri over the mud's resistivity.
        di_d0, spacing_d0: di and the spacing over the hole's diameter.
        """
        if kind not in self._contents.masters:
            raise ChartgenError(
                f"there is no master table '{kind}'. {suggest(kind, store.MASTERS)}"
            )
        given = {"rt_rm": rt_rm, "ri_rm": ri_rm, "di_d0": di_d0, "spacing_d0": spacing_d0}
        arrays = {name: positive(name, value) for name, value in given.items()}
        return self._ratios(self._contents.masters[kind], arrays, lambda *point: point)[()]

    def _table(self, sonde: Tool) -> store.Table:
        for stored, table in self._contents.sondes.items():
            if thick_bed_key(stored) == thick_bed_key(sonde):
                return table
        raise ChartgenError(
            f"these tables have no sonde {sonde}; they hold {', '.join(map(str, self.sondes))}"
        )

    def _thin_table(self, sonde: Tool) -> ThinTable:
        self._table(sonde)  # refuses one that is not here at all
        for stored, table in self._contents.thin.items():
            if thick_bed_key(stored) == thick_bed_key(sonde):
                return table
        raise ChartgenError(
            "these tables have no thin beds; put thin = true under [tables] in the config, "
            "and build them again"
        )

    def _spline(self, table: store.Table) -> Spline:
        if id(table) not in self._splines:
            self._splines[id(table)] = Spline(table.axes, table.ratios)
        return self._splines[id(table)]

    def _ratios(
        self,
        table: store.Table,
        given: dict[str, Array],
        to_axes: Callable[..., Sequence[Array]],
        tool: Tool | None = None,
    ) -> Array:
        """`to_axes` takes some of the `given` values to the table's axes."""
        whole = broadcast(**given)
        shape = whole[0].shape
        flat = [
            own.reshape(()) if own.size == 1 else np.ravel(spread)
            for own, spread in zip(given.values(), whole, strict=True)
        ]

        def points(rows: slice) -> Sequence[Array]:
            return _on_the_table(table.axes, *to_axes(*(v[rows] if v.ndim else v for v in flat)))

        def all_points() -> list[Array]:
            return [np.broadcast_to(values, prod(shape)) for values in points(slice(None))]

        if tool and conductivity_error(tool):
            ratios = linear_readings(tool, table.axes, *all_points())
        else:
            ratios = self._spline(table).of_points(points, prod(shape))
        if (lost := np.isnan(ratios)).any():
            _warn_of_strays(table.axes, [values[lost] for values in all_points()])
        return ratios.reshape(shape)


def _warn_of_strays(axes: Sequence[Axis], points: Sequence[Array]) -> None:
    beyond = [
        f"{count:,} on the axis {axis.name} ({axis.low:g} to {axis.high:g})"
        for axis, values in zip(axes, points, strict=True)
        if (count := np.count_nonzero(axis.excludes(values)))
    ]
    if beyond:
        warn(f"points outside the table give NaN: {', '.join(beyond)}")


def _thin_ratios(table: ThinTable, given: dict[str, Array]) -> Array:
    whole = broadcast(**given)
    hole, rm, rt, ri, di, thickness, shoulder = map(np.ravel, whole)
    rt_rm, ri_rm, di_d0, _ = _on_the_table(table.axes[1:], *_in_ratios(hole, rm, rt, ri, di))
    own_hole = table.setting.hole
    is_own = abs(hole / own_hole - 1) < _SAME_HOLE
    points = [np.where(is_own, shoulder / rm, np.nan), rt_rm, ri_rm, di_d0, thickness]
    _warn_of_strays(table.axes, points)
    if others := np.count_nonzero(~is_own & np.isfinite(hole)):
        warn(
            f"points outside the table give NaN: {others:,} on the axis hole. The thin-bed tables "
            f"are for a hole of {format_diameter(own_hole)} only. For another, set usual_hole in "
            "the config and build again, or call apparent_resistivity, which needs no table"
        )
    return table(*points).reshape(whole[0].shape)


def _in_ratios(hole: Array, rm: Array, rt: Array, ri: Array, di: Array) -> Sequence[Array]:
    di_d0 = di / hole
    if (di_d0 < 1).any():
        require_nested("hole", hole, "di", di)
    return rt / rm, ri / rm, di_d0, hole


def _on_the_table(
    axes: Sequence[Axis], rt: Array, ri: Array, di: Array, last: Array
) -> Sequence[Array]:
    """With no invasion, whichever of Ri and di is idle may not put the point off the table."""
    _, ri_axis, di_axis, _ = axes
    if (clean := (abs(di - 1) < ROUNDING) | (ri == rt)).any():
        idle_ri = np.clip(rt, ri_axis.low, ri_axis.high) if di_axis.low == 1 else rt
        ri = np.where(clean, idle_ri, ri)
        di = np.where(clean, di_axis.low, di)
    return rt, ri, di, last


def linear_readings(tool: Tool, axes: Axes, *points: Array) -> Array:
    """Ra/Rm of an induction tool, which may pass through infinity. It is exact, and as quick."""
    rt, ri, di, hole = points
    zones = Zones(np.column_stack([np.ones_like(rt), ri, rt]), np.column_stack([hole, di * hole]))
    outside = np.any([axis.excludes(x) for axis, x in zip(axes, points, strict=True)], axis=0)
    return np.where(outside, np.nan, thick_bed_readings([tool], zones, 0.0)[:, 0])


def softened_spline(tables: TableSet, sonde: Tool) -> tuple[Spline, float]:
    """A spline through 1/(Rm/Ra + c), and c. It is 0 for a tool that cannot read zero."""
    table = tables._table(sonde)
    if not conductivity_error(sonde):
        return tables._spline(table), 0.0
    sigma = 1 / table.ratios.astype(float)
    added = _SOFTENING - 2 * min(sigma.min(), 0.0)
    if id(table) not in tables._splines:
        tables._splines[id(table)] = Spline(table.axes, 1 / (sigma + added))
    return tables._splines[id(table)], added


def warn_of_holes(tables: TableSet, hole: ArrayLike) -> None:
    *_, axis = tables._table(tables.sondes[0]).axes
    if axis.excludes(np.asarray(hole, float)).any():
        warn(f"depths off the tables' axis hole ({axis.low:g} to {axis.high:g} m) give NaN")
