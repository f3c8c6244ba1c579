"""The wells that a folder of results holds, read back from their files."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from chartgen.errors import ChartgenError, quietly, suggest, warn
from chartgen.field.zone import WHOLE_LOG
from chartgen.fluids.salinity.bases import bases
from chartgen.fluids.salinity.results import Base, Salinity
from chartgen.logs import curve_units
from chartgen.logs.listing import listed_logs
from chartgen.logs.location import Location, location
from chartgen.logs.log import Log
from chartgen.logs.read import read_columns, read_log
from chartgen.logs.results import is_a_table, without_superseded
from chartgen.logs.tops_file import Top, read_tops
from chartgen.logs.well_names import Names, spelling
from chartgen.model.rocks import ROCKS
from chartgen.physics.rocks.salinity import CLASSES
from chartgen.support.arrays import Array
from chartgen.support.keeping import first_wanted, written_as

_ENDS = ("top", "bottom")


@dataclass(frozen=True)
class StoredWell:
    path: Path
    log: Log
    """From the top down."""

    @cached_property
    def names(self) -> Names:
        return Names.of(self.log)

    @property
    def name(self) -> str:
        return self.names.name or self.path.stem

    @cached_property
    def place(self) -> Location:
        with quietly():  # `interpret` has warned of the same header
            return location(self.log)

    def curve(self, name: str) -> Array | None:
        return next((c.numbers() for c in self.log.curves if c.name == name), None)

    @cached_property
    def tops(self) -> list[Top]:
        if not (path := self._table("zones")):
            return []
        tops, _ = read_tops(path).of(self.log, is_its_own=True)
        return [top for top in tops if top.name != WHOLE_LOG]

    @property
    def rock(self) -> Array:
        """At each depth, its place among `ROCKS`, or NaN."""
        depth, rt = self.log.depth, self.curve("RT")
        unsolved = np.nan if rt is None else 0 * rt
        columns = read_columns(path, _ENDS, _ENDS)[0] if (path := self._table("beds")) else {}
        if "rock" in columns:
            tops = columns["top"].values * (curve_units.metres(columns["top"].unit) or 1.0)
            of_bed = [ROCKS.index(r) if r in ROCKS else np.nan for r in columns["rock"].values]
            return np.array(of_bed)[np.searchsorted(tops[1:], depth, "right")] + unsolved
        if (p_sand := self.curve("P_SAND")) is None:
            return np.full(len(depth), np.nan)
        return np.where(p_sand > 1 / 2, ROCKS.index("sand"), ROCKS.index("shale")) + 0 * p_sand

    @cached_property
    def base_of_fresh_water(self) -> Base | None:
        tds, low, high, flags = map(self.curve, ("TDS", "TDS_LO", "TDS_HI", "TDS_FLAGS"))
        if tds is None or low is None or high is None or flags is None:
            return None
        flags = np.nan_to_num(flags).astype(int)
        found = Salinity(depth=self.log.depth, tds=tds, tds_low=low, tds_high=high, flags=flags)
        with quietly():
            return bases(found, self.log)[CLASSES[0]]

    def _table(self, kind: str) -> Path | None:
        """The last run's, or else the user's edited one."""
        for stem in (self.path.stem, first_wanted(self.path)[0].stem):
            name = f"{stem}_{kind}.csv"
            for path in (written_as(self.path.parent, name, stem), self.path.with_name(name)):
                if path.is_file():
                    return path
        return None


def stored_wells(folder: Path) -> list[StoredWell]:
    """In the order of their files. A file that is no result is passed over."""
    if not folder.is_dir():
        raise ChartgenError(f"{folder} is no folder. Name the one that `chartgen interpret` wrote")
    sources = [source for source in listed_logs(folder) if not is_a_table(Path(source))]
    wells = []
    for source in without_superseded(sources):
        try:
            with quietly():
                log = read_log(source)
        except ChartgenError as error:
            if source.lower().endswith(".las"):
                warn(f"{error}, so it is not in the section")
            continue
        if log.item("CHARTGEN") and any(curve.name == "RT" for curve in log.curves):
            wells.append(StoredWell(Path(source), _as_far_as_solved(log)))
    if not wells:
        raise ChartgenError(
            f"{folder} holds no results. Make them first: chartgen interpret {folder} --out results"
        )
    return wells


def _as_far_as_solved(log: Log) -> Log:
    """From the top down, and from its first Rt to its last."""
    order = np.argsort(log.depth, kind="stable")
    solved = np.flatnonzero(np.isfinite(log.curve("RT").numbers()[order]))
    return log.rows(order[solved[0] : solved[-1] + 1] if len(solved) else order)


def named(wells: Sequence[StoredWell], name: str) -> StoredWell:
    """By its file, or else by its API number or its name."""
    by_file = [well for well in wells if spelling(name) == spelling(well.path.stem)]
    found = by_file or [well for well in wells if spelling(name) in well.names.spellings]
    if not found:
        advice = suggest(name, [well.name for well in wells])
        raise ChartgenError(f"{wells[0].path.parent} has no well '{name}'. {advice}")
    if len(found) > 1:
        files = " or ".join(well.path.name for well in found)
        raise ChartgenError(f"several wells are called '{name}'. Name one by its file: {files}")
    return found[0]
