"""Curves that were measured on cores, as small tables in CSV files."""

from collections.abc import Mapping

import numpy as np

from chartgen.errors import ChartgenError
from chartgen.logs.read import read_columns
from chartgen.support import files, units
from chartgen.support.arrays import Array

FRACTION = {"": 1.0, "%": 0.01, "v/v": 1.0, "frac": 1.0, "dec": 1.0, "pu": 0.01, "-": 1.0}
LENGTH = {"": 1.0, **units.METRES_PER}


def read_curve(path: files.PathLike, columns: Mapping[str, Mapping[str, float]]) -> list[Array]:
    """The named columns, each scaled by its table of units, in the order of the first."""
    by_name, lines = read_columns(path, list(columns), list(columns))
    found = []

    def refuse(bad: Array, problem: str) -> None:
        if bad.any():
            raise ChartgenError(f"{path}, line {lines[bad.argmax()]}: {problem}")

    for name, scales in columns.items():
        curve = by_name[name]
        if (scale := scales.get(curve.unit.lower())) is None:
            raise ChartgenError(f"{path}: the column {name} cannot be in '{curve.unit}'")
        found.append(values := curve.values * scale)
        refuse(~(values >= 0), f"{name} is missing or negative")
        if scales is FRACTION:
            refuse(values > 1, f"{name} is above 1; for percent, head the column '{name} (%)'")
    order = np.argsort(found[0], kind="stable")
    repeated = np.isin(np.arange(len(order)), order[1:][np.diff(found[0][order]) == 0])
    refuse(repeated, f"this {next(iter(columns))} is given twice")
    if len(order) < 2:
        raise ChartgenError(f"{path} needs at least two rows")
    return [values[order] for values in found]
