"""A book's tables file, open for lookups and inversion."""

from collections.abc import Mapping
from typing import Any

from numpy.typing import ArrayLike

from chartgen.errors import ChartgenError
from chartgen.inversion.sounding.inverter import Fit, inverter_for
from chartgen.physics.tools import as_tool
from chartgen.support.files import PathLike
from chartgen.support.keywords import spellchecked
from chartgen.support.lazy import optional
from chartgen.tables import store
from chartgen.tables.lookup import TableSet, warn_of_holes


class Tables(TableSet):
    """The tables of one sonde set, in memory. Get one from `open_tables`.

    >>> tables = open_tables("es.h5")
    >>> readings = {s: tables.lookup(s, hole=0.2, rm=1.0, rt=20.0) for s in tables.sondes}
    >>> print(f"{tables.invert(readings, hole=0.2, rm=1.0).rt:.1f}")
    20.0
    """

    def __repr__(self) -> str:
        return f"<Tables of {', '.join(map(str, self.sondes))}>"

    def __enter__(self) -> "Tables":
        return self

    def __exit__(self, *exception: object) -> None:
        """There is no open file to close."""

    def to_xarray(self) -> Any:
        """An xarray DataTree: the master tables at its root, and each sonde's as in the file."""
        xarray = optional("xarray")
        contents = self._contents

        def array(table: store.Table) -> Any:
            return xarray.DataArray(table.ratios, [(axis.name, axis.values) for axis in table.axes])

        masters = {kind: array(table) for kind, table in contents.masters.items()}
        root = xarray.Dataset(masters, attrs=contents.attributes)
        groups = {"/": root}
        kinds: dict[str, dict[Any, Any]] = {"sondes": contents.sondes, "thin": contents.thin}
        for parent, tables in kinds.items():
            for sonde, table in tables.items():
                own = array(table)
                # A tree may not have two dimensions of one name that differ.
                clashes = [n for n in own.dims if n in root.dims and not own[n].equals(root[n])]
                own = own.swap_dims({name: f"{name}_bed" for name in clashes})
                dataset = xarray.Dataset({"ra_rm": own}, attrs={"kind": sonde.kind})
                groups[f"{parent}/{sonde}"] = dataset
        return xarray.DataTree.from_dict(groups)

    @spellchecked
    def invert(
        self,
        readings: Mapping[Any, ArrayLike],
        *,
        hole: ArrayLike,
        rm: ArrayLike,
        error: float = 0.05,
        ri: ArrayLike | None = None,
        di: ArrayLike | None = None,
    ) -> Fit:
        """Rt, Ri and di of a thick bed at each depth. Arrays broadcast.

        readings: ohm·m by sonde, for any of this file's sondes. NaN is a gap.
        hole, rm: the hole's diameter, m, and the mud's resistivity, ohm·m.
        error: the standard error of a reading, as a fraction.
        ri, di: in ohm·m and m where they are known, and NaN where they are to be found.
        """
        if not isinstance(readings, Mapping) or not readings:
            raise ChartgenError("readings must map at least one sonde to its values")
        inverter = inverter_for(self, [as_tool(sonde) for sonde in readings])
        fit = inverter.invert(list(readings.values()), hole, rm, error, ri, di)
        warn_of_holes(self, hole)
        return fit


@spellchecked
def open_tables(path: PathLike) -> Tables:
    """Read and verify a file that `build` wrote. The file is closed again at once.

    >>> open_tables("es.h5")
    <Tables of A16inM, A64inM, A208inM32inN>
    """
    return Tables(store.read_tables(path))
