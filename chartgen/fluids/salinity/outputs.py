"""Salinity as files: a log's curves, and a survey's table and map."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from chartgen.fluids.notes import note_items
from chartgen.fluids.salinity.bases import REPORTED
from chartgen.fluids.salinity.results import Salinity, SalinityFlag, WellWater
from chartgen.fluids.static_sp import correction_curves
from chartgen.logs import maps
from chartgen.logs.log import Curve, Item, Log, extended
from chartgen.physics.rocks.salinity import CLASSES
from chartgen.support import units

SALINITY_TABLE = "salinity.csv"
MAP = "salinity.geojson"
_CHANCES = ("P_FRESH", "P_SLIGHT", "P_MODERATE", "P_VERY", "P_BRINE")


def class_numbers(found: Salinity) -> Any:
    """From 1 for fresh water, with NaN for no number."""
    return np.select([found.water_class == name for name in CLASSES], range(1, 6), np.nan)


def as_log(log: Log, found: Salinity) -> Log:
    classes = ", ".join(f"{number} {name}" for number, name in enumerate(CLASSES, 1))
    bits = ", ".join(f"{flag.value} {str(flag.name).lower()}" for flag in SalinityFlag)
    curves = [
        Curve("RW", "OHMM", found.rw, "Formation water"),
        Curve("RW25", "OHMM", found.rw25, "Formation water at 25 C"),
        Curve("CONDUCTANCE", "US/CM", found.conductance, "Of the formation water at 25 C"),
        Curve("TDS", "MG/L", found.tds, "Total dissolved solids"),
        Curve("TDS_LO", "MG/L", found.tds_low, "Lower end of the 95% interval of TDS"),
        Curve("TDS_HI", "MG/L", found.tds_high, "Upper end of the 95% interval of TDS"),
        Curve("TDS_CLASS", "", class_numbers(found), classes),
        *(
            Curve(curve, "", found.probabilities[name], f"Probability of {name} water")
            for curve, name in zip(_CHANCES, CLASSES, strict=True)
        ),
        Curve("TDS_FLAGS", "", found.flags.astype(float), f"Sum of {bits}"),
        *correction_curves(found.sp_correction),
    ]
    methods = [
        Item("RWMETHOD", "", found.method.replace("·", " "), "Method of RW"),
        Item("TDSMETHOD", "", found.tds_method.partition(". ")[0], "Method of TDS"),
    ]
    notes = note_items("TDS", found.ranges, found.assumed, found.warnings)
    kept = [item for item in log.parameters if not item.name.startswith("TDSNOTE")]
    return extended(replace(log, parameters=kept), curves, methods + notes)


def write_survey(wells: Sequence[WellWater], folder: Path) -> None:
    """Lengths are in feet if every log is, and otherwise in metres."""
    own_units = {well.depth_unit for well in wells if well.status == "done"}
    unit = "ft" if own_units == {"ft"} else "m"
    rows = [_row(well, unit) for well in wells]
    maps.write_rows(folder / SALINITY_TABLE, rows)
    maps.write_points(folder / MAP, rows)


def _row(well: WellWater, unit: str) -> dict[str, Any]:
    def length(metres: float | None) -> float | None:
        return None if metres is None else round(metres / units.METRES_PER[unit], 2)

    names = ("file", "well", "identifier", "latitude", "longitude", "x", "y", "status")
    row = {name: getattr(well, name) for name in names}
    for name in REPORTED:
        key, base = f"base_{name.replace(' ', '_')}", well.bases.get(name)
        row[f"{key}_{unit}"] = base and length(base.depth)
        row[f"{key}_shallowest_{unit}"] = base and length(base.shallowest)
        row[f"{key}_deepest_{unit}"] = base and length(base.deepest)
        row[f"{key}_where"] = base and base.where
    for name in CLASSES:
        row[f"net_{name.replace(' ', '_')}_{unit}"] = length(well.net_sand.get(name))
    row |= {name: getattr(well, name) for name in ("message", "datum", "verdict", "assumed")}
    row[f"elevation_{unit}"] = length(well.elevation)
    for name in REPORTED:
        depth = base.depth if (base := well.bases.get(name)) else None
        is_known = depth is not None and well.elevation is not None
        height = well.elevation - depth if is_known else None  # type: ignore[operator]
        row[f"base_{name.replace(' ', '_')}_elevation_{unit}"] = length(height)
    saline = (fresh := well.bases.get(CLASSES[0])) and fresh.beneath
    row["saline_above_fresh_mg_l"] = saline and round(saline.tds)
    row["elevations"] = "" if well.elevation is None else maps.VERTICAL
    return row
