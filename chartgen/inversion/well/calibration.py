"""How far the curvature at a solution understates the error of Rt, as simulation shows it.

The curvature knows only the errors that the model allows for. Real beds are graded and laminated,
and with few curves other beds in other rock might explain the logs as well. `calibration.csv` holds
what makes the interval honest on simulated wells. `python -m scripts.calibrate` makes it.
"""

import csv
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from chartgen.inversion.well.indicators import Indicators
from chartgen.inversion.well.likelihood.logs import Logs

TABLE = "calibration.csv"
_DEEP = 2.0
"""A spacing, in metres."""
_SEVERAL = 3
_FULL_SUITE = 5
"""Sondes."""


class Survey(NamedTuple):
    """What names a row of the table."""

    sondes: str
    """One of "one", "induction", "two", "several" and "full"."""
    indicators: int
    """How many of the SP and the gamma ray show the beds."""


class Calibration(NamedTuple):
    credit: float
    """The weight that the fit gives to what the logs say of invasion."""
    credence: float
    """The share of that which the interval believes. Other rock might explain the logs as well."""
    wrong_rock: float
    """The share of beds in which the resistivities have led the fit to the wrong rock."""
    stretch: float
    """The factor on the spread of ln Rt."""
    saturation: float
    """The error of ln Ra that other beds can take up. It matters where Ra hardly follows Rt."""
    unresolved: float
    """The spread of ln Rt at one depth about its bed's, for each half metre of resolution."""


def survey_of(logs: Logs, indicators: Indicators) -> Survey:
    count, shown = len(set(logs.sondes)), len(indicators.curves())
    if not shown and max(sonde.spacing for sonde in logs.sondes) < _DEEP:
        count = min(count, 2)  # more short sondes still cannot tell invaded sand from shale
    by_count = "one" if count == 1 else "two" if count < _SEVERAL else "several"
    sondes = (
        "full" if count >= _FULL_SUITE else "induction" if logs.is_induction.any() else by_count
    )
    return Survey(sondes, shown)


def of(logs: Logs, indicators: Indicators) -> Calibration:
    return table()[survey_of(logs, indicators)]


@cache
def table() -> dict[Survey, Calibration]:
    _, *rows = csv.reader((files(__package__) / TABLE).read_text("utf-8").splitlines())
    return {Survey(row[0], int(row[1])): Calibration(*map(float, row[2:])) for row in rows}
