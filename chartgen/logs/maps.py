"""Rows about wells as a table, and as points for a GIS."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from chartgen.logs import write
from chartgen.support import files

VERTICAL = "Elevations assume a vertical well."
Row = Mapping[str, Any]


def write_rows(path: Path, rows: Sequence[Row]) -> None:
    """There is at least one, and all have the same keys."""
    write.write_csv(path, list(rows[0]), map(cells, rows))


def cells(row: Row) -> list[Any]:
    return [write.as_text(value) if isinstance(value, str) else value for value in row.values()]


def write_points(path: Path, rows: Sequence[Row]) -> None:
    """As GeoJSON: those that have a latitude and a longitude."""
    features = [
        {
            "type": "Feature",
            "geometry": {"type": "Point", "coordinates": [row["longitude"], row["latitude"]]},
            "properties": row,
        }
        for row in rows
        if row["latitude"] is not None and row["longitude"] is not None
    ]
    if features or path.exists():  # an earlier run's map may not outlive its table
        collection = {"type": "FeatureCollection", "features": features}
        files.write_text(path, json.dumps(collection, indent=1, allow_nan=False) + "\n")
