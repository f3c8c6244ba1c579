"""The tables of a folder of wells, and what in the user's tables matches none of them."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from chartgen.errors import warn
from chartgen.field.tables import ZONE_MAP, ZONE_TABLE, Studied, write_zones
from chartgen.fluids.salinity.outputs import MAP, SALINITY_TABLE, write_survey
from chartgen.fluids.salinity.results import WellWater
from chartgen.logs.tops_file import read_tops
from chartgen.logs.well_names import Names, WellIndex
from chartgen.logs.wells_file import read_places
from chartgen.support.files import PathLike
from chartgen.support.keeping import Record, written_as
from chartgen.wells.archive.job import Well
from chartgen.wells.archive.ledger import Ledger
from chartgen.wells.interpreting.plan import Plan

_OURS = {"by": "interpret"}
"""In the record of a table. One that an earlier run wrote is kept up to date."""
_MOST_NAMED = 40
_FAR_AWAY = 15.0
"""Degrees from the middle of a study."""


def indexes_of(plan: Plan) -> list[tuple[PathLike, WellIndex]]:
    """The wells of the table of tops and of that of places."""
    readers = (plan.tops, read_tops), (plan.wells, read_places)
    return [(path, read(path).index) for path, read in readers if path]


def write_study(wells: list[Well], ledger: Ledger, plan: Plan) -> None:
    """Of these wells in their order, and then of those that earlier runs left in the folder."""
    listed = [*wells, *ledger.others()]
    each = [
        (well, Studied.from_json(own) if (own := ledger.kept(well, "study")) else None)
        for well in listed
    ]
    studied = [own for _, own in each if own]
    has_zones, has_water = any(own.zones for own in studied), any(own.water for own in studied)

    folder = ledger.folder
    if (record := Record(folder, ZONE_TABLE)).about or has_zones:
        with record.writing(_OURS, plan.said.inputs):
            write_zones(studied, folder / ZONE_TABLE, folder / ZONE_MAP)
    if (record := Record(folder, SALINITY_TABLE)).about or has_water:
        with record.writing(_OURS, plan.said.inputs):
            write_survey([_water_of(*pair) for pair in each], folder)

    names = [own.names if own else Names("", Path(w.file).stem, w.well) for w, own in each]
    for path, index in indexes_of(plan):
        _warn_of_unmatched(path, index, names)
    if has_zones or has_water:
        _warn_of_unplaced(studied)
        _warn_of_strays(studied)
    if has_zones or has_water or plan.fluids.wants_any or plan.tops or plan.wells:
        _repeat_warnings(wells, ledger)


def tables_in(folder: Path) -> list[Path]:
    """Where the last run put those that it wrote."""
    pairs = (ZONE_TABLE, ZONE_MAP), (SALINITY_TABLE, MAP)
    paths = (written_as(folder, name, table) for table, points in pairs for name in (table, points))
    return [path for path in paths if path.is_file()]


def _water_of(well: Well, studied: Studied | None) -> WellWater:
    if not studied:
        message = well.message if well.status != "done" else "Interpret it again for its water"
        return WellWater(well.file, well.status, well.well, message=message)
    bare = WellWater(
        "", "done", well.well, **studied.place._asdict(), depth_unit=studied.depth_unit
    )
    return replace(
        studied.water or bare, file=well.file, message=well.message, verdict=well.verdict
    )


def _warn_of_unmatched(path: PathLike, index: WellIndex, logs: Sequence[Names]) -> None:
    matches = Counter(well for log in logs for well in index.matching(log))
    if strays := [well for well in index.wells if not matches[well]]:
        warn(f"these wells of {path} match no log here: {_listed(strays)}")
    if index.wells and (unlisted := [log for log in logs if not index.matching(log)]):
        warn(f"these logs match no well of {path}: {_listed(unlisted)}")
    if shared := [well for well, count in matches.items() if count > 1]:
        warn(
            f"each of these wells of {path} matches several logs, and is used for them all: "
            f"{_listed(shared)}. If they are different wells, name them there by API number or file"
        )


def _warn_of_unplaced(wells: Sequence[Studied]) -> None:
    unmapped = [well for well in wells if None in (well.place.latitude, well.place.longitude)]
    if nowhere := [well.names for well in unmapped if None in (well.place.x, well.place.y)]:
        warn(
            f"these wells have no location, and so are on no map: {_listed(nowhere)}. "
            "Give their places with --wells"
        )
    if on_a_grid := [well.names for well in unmapped if None not in (well.place.x, well.place.y)]:
        warn(
            "these wells have an x and a y, but GeoJSON needs a latitude and a longitude: "
            f"{_listed(on_a_grid)}. To map them, load the CSV file by its columns x and y"
        )
    if unlevelled := [well.names for well in wells if well.place.elevation is None]:
        warn(f"these wells have no elevation: {_listed(unlevelled)}. Give it with --wells")


def _warn_of_strays(wells: Sequence[Studied]) -> None:
    placed = [well for well in wells if None not in (well.place.latitude, well.place.longitude)]
    degrees = np.array([(well.place.latitude, well.place.longitude) for well in placed], float)
    if len(placed) < 2:
        return
    is_far = abs(degrees - np.median(degrees, axis=0)).max(axis=1) > _FAR_AWAY
    if strays := [well.names for well, far in zip(placed, is_far, strict=True) if far]:
        warn(
            f"these wells lie over {_FAR_AWAY:g} degrees from the others: {_listed(strays)}. "
            "Check their places; a western longitude is negative"
        )


def _repeat_warnings(wells: Sequence[Well], ledger: Ledger) -> None:
    """A study's tables rest on them, and in the summary they are easily missed."""
    given: dict[str, list[str]] = {}
    for well in wells:
        for text in ledger.kept(well, "warnings") or ():
            given.setdefault(text, []).append(well.file)
    for text, logs in list(given.items())[:_MOST_NAMED]:
        place = logs[0] if len(logs) == 1 else f"{logs[0]} and {len(logs) - 1} more"
        warn(text if place in text else f"{place}: {text}")
    if (more := len(given) - _MOST_NAMED) > 0:
        warn(f"the wells have {more} more warnings, which are in the column message of the summary")


def _listed(wells: Sequence[Names]) -> str:
    more = len(wells) - _MOST_NAMED
    return ", ".join(map(str, wells[:_MOST_NAMED])) + f" and {more} more" * (more > 0)
