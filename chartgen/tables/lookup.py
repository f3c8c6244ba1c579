"""An open tables file."""

import warnings
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from chartgen.arrays import ROUNDING, Array, broadcast, positive, require_nested
from chartgen.errors import ChartgenError, ChartgenWarning, suggest
from chartgen.files import PathLike
from chartgen.forward import require_both
from chartgen.sonde import Sonde, as_sonde, thick_bed_key
from chartgen.tables import store

if TYPE_CHECKING:
    from chartgen.inversion.sounding import Fit, Inverter
    from chartgen.tables.spline import Spline


def open_tables(path: PathLike) -> "Tables":
    """Read and verify a file that `build` wrote. The file is closed again at once."""
    return Tables(store.read(path))


class Tables:
    """The tables of one sonde set, in memory. Get one from `open_tables`."""

    def __init__(self, contents: store.Contents) -> None:
        self._contents = contents
        self._splines: dict[int, Spline] = {}
        self._last_inverter: Inverter | None = None

    def __repr__(self) -> str:
        return f"<Tables of {', '.join(map(str, self.sondes))}>"

    def __enter__(self) -> "Tables":
        return self

    def __exit__(self, *exception: object) -> None:
        """There is no open file to close."""

    @property
    def sondes(self) -> tuple[Sonde, ...]:
        return tuple(self._contents.sondes)

    @property
    def mandrel(self) -> float:
        """The tool's diameter in metres, or 0 for bare electrodes."""
        return float(self._contents.attributes["mandrel"])

    def lookup(
        self,
        sonde: str | Sonde,
        *,
        hole: ArrayLike,
        rm: ArrayLike,
        rt: ArrayLike,
        ri: ArrayLike | None = None,
        di: ArrayLike | None = None,
    ) -> Any:
        """Ra in ohm·m, interpolated; the arguments are those of `apparent_resistivity`.

        A point outside the table gives NaN, and the call warns once, naming the axis.
        """
        table = self._table(as_sonde(sonde))
        require_both(ri, di)
        given = {"hole": hole, "rm": rm, "rt": rt, "ri": ri, "di": di}
        if ri is None:
            given |= {"ri": rt, "di": hole}
        d0, mud, formation, invaded, front = broadcast(
            **{name: positive(name, value) for name, value in given.items()}  # type: ignore[arg-type]
        )
        require_nested("hole", d0, "di", front)
        return (mud * self._ratios(table, formation / mud, invaded / mud, front / d0, d0))[()]

    def master(
        self,
        kind: str,
        *,
        rt_rm: ArrayLike,
        ri_rm: ArrayLike,
        di_d0: ArrayLike,
        spacing_d0: ArrayLike,
    ) -> Any:
        """Ra/Rm of the ideal `normal` or ideal lateral, `gradient`, from its master table."""
        if kind not in self._contents.masters:
            raise ChartgenError(
                f"there is no master table '{kind}'. {suggest(kind, store.MASTERS)}"
            )
        given = {"rt_rm": rt_rm, "ri_rm": ri_rm, "di_d0": di_d0, "spacing_d0": spacing_d0}
        points = broadcast(**{name: positive(name, value) for name, value in given.items()})
        return self._ratios(self._contents.masters[kind], *points)[()]

    def invert(
        self,
        readings: Mapping[Any, ArrayLike],
        *,
        hole: ArrayLike,
        rm: ArrayLike,
        error: float = 0.05,
        ri: ArrayLike | None = None,
        di: ArrayLike | None = None,
    ) -> "Fit":
        """Rt, Ri and di of a thick bed at each depth. Arrays broadcast.

        readings: ohm·m by sonde, for any of this file's sondes. NaN is a gap.
        error: the standard error of a reading, as a fraction.
        ri, di: their values where they are known, and NaN where they are to be found.
        """
        if not isinstance(readings, Mapping) or not readings:
            raise ChartgenError("readings must map at least one sonde to its values")
        inverter = self._inverter([as_sonde(sonde) for sonde in readings])
        fit = inverter.invert(list(readings.values()), hole, rm, error, ri, di)
        warn_of_holes(self, hole)
        return fit

    def _inverter(self, sondes: list[Sonde]) -> "Inverter":
        from chartgen.inversion.sounding import Inverter

        inverter = self._last_inverter
        if inverter is None or inverter.sondes != sondes:
            splines = [self._spline(self._table(sonde)) for sonde in sondes]
            inverter = self._last_inverter = Inverter(sondes, splines)
        return inverter

    def _table(self, sonde: Sonde) -> store.Table:
        for stored, table in self._contents.sondes.items():
            if thick_bed_key(stored) == thick_bed_key(sonde):
                return table
        raise ChartgenError(
            f"these tables have no sonde {sonde}; they hold {', '.join(map(str, self.sondes))}"
        )

    def _spline(self, table: store.Table) -> "Spline":
        from chartgen.tables.spline import Spline

        if id(table) not in self._splines:
            self._splines[id(table)] = Spline(table.axes, table.ratios)
        return self._splines[id(table)]

    def _ratios(self, table: store.Table, *points: Array) -> Array:
        rt, ri, di, last = (np.ravel(values) for values in points)
        _, ri_axis, di_axis, _ = table.axes
        # With no invasion, whichever of Ri and di is idle may not put the point off the table.
        if (clean := (abs(di - 1) < ROUNDING) | (ri == rt)).any():
            idle_ri = np.clip(rt, ri_axis.low, ri_axis.high) if di_axis.low == 1 else rt
            ri, di = np.where(clean, idle_ri, ri), np.where(clean, di_axis.low, di)
        ratios = self._spline(table)(rt, ri, di, last)
        if (lost := np.isnan(ratios)).any():
            beyond = [
                f"{count:,} on the axis {axis.name} ({axis.low:g} to {axis.high:g})"
                for axis, values in zip(table.axes, (rt, ri, di, last), strict=True)
                if (count := np.count_nonzero(axis.excludes(values[lost])))
            ]
            if beyond:
                message = f"points outside the table give NaN: {', '.join(beyond)}"
                warnings.warn(message, ChartgenWarning, stacklevel=3)
        return ratios.reshape(points[0].shape)


def warn_of_holes(tables: Tables, hole: ArrayLike) -> None:
    axis = tables._table(tables.sondes[0]).axes[3]
    if axis.excludes(np.asarray(hole, float)).any():
        message = f"depths off the tables' axis hole ({axis.low:g} to {axis.high:g} m) give NaN"
        warnings.warn(message, ChartgenWarning, stacklevel=3)
