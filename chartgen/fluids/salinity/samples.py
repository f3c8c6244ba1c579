"""The water samples that a user gives: in a table, or one by one."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from chartgen.errors import ChartgenError, blaming
from chartgen.fluids.salinity.settings import Settings
from chartgen.logs import sample_file
from chartgen.logs.log import Log
from chartgen.support import intervals, units

_EXAMPLES = "write it like 130ft:160ft=700mg/L or 130ft:160ft=1250uS/cm"
_VALUE = re.compile(r"\s*(\d{1,3}(?:,\d{3})+|[\d.,]+(?:[eE][-+]?\d+)?)\s*(\S.*?)\s*")


class Given(NamedTuple):
    """One sample, in metres, mg/L and µS/cm at 25 °C, with NaN for what was not measured."""

    place: str
    """Where the user gave it."""
    well: str | None
    """None for the one well at hand."""
    top: float
    bottom: float
    tds: float
    conductance: float
    has_depth_unit: bool = True


def given_samples(settings: Settings) -> list[Given]:
    typed = [_typed(text) for text in listed(settings.sample)]
    if not settings.samples:
        return typed
    table = sample_file.read_samples(settings.samples)
    columns = table.lines, table.well, table.top, table.bottom, table.tds, table.conductance
    return typed + [
        Given._make([f"{settings.samples}, line {line}", *row, table.has_depth_unit])
        for line, *row in zip(*columns, strict=True)
    ]


def listed(texts: Sequence[str] | str) -> Sequence[str]:
    return [texts] if isinstance(texts, str) else texts


def _typed(text: str) -> Given:
    place = f"--sample {text}"
    depths, _, value = text.partition("=")
    with blaming(place):
        if not (match := _VALUE.fullmatch(value)) or units.is_number(value):
            raise ChartgenError(
                f"a sample needs its depths, and its value with a unit; {_EXAMPLES}"
            )
        amount = units.positive_number(re.sub(r"(?<=[1-9\d]),(?=\d{3}(?!\d))", "", match[1]))
        tds, conductance = (sample_file.scale(key, match[2]) for key in ("tds", "conductance"))
        if not (tds or conductance):
            raise ChartgenError(f"'{match[2]}' is no unit of TDS or of conductance; {_EXAMPLES}")
        top, bottom = closed_interval(depths)
    return Given(
        place, None, top, bottom, amount * (tds or np.nan), amount * (conductance or np.nan)
    )


def closed_interval(text: str) -> tuple[float, float]:
    top, bottom = intervals.ends_of(text)
    if np.isinf([top, bottom]).any():
        raise ChartgenError("give both of its depths, like 130ft:160ft")
    return top, bottom


def require_within(log: Log, settings: Settings) -> None:
    """Refuse a --sample or a --screen that is not opposite the log."""
    given = {one.place: (one.top, one.bottom) for one in map(_typed, listed(settings.sample))}
    for text in listed(settings.screen):
        with blaming(f"--screen {text}"):
            given[f"--screen {text}"] = closed_interval(text)
    first, last = log.depth.min(), log.depth.max()
    for place, (top, bottom) in given.items():
        if bottom < first or top > last:
            hint = ". A bare depth is in metres, so add ft for feet" * log.is_imperial
            raise ChartgenError(
                f"{place} is outside {log.source}, which runs from "
                f"{log.lengths.depths(first, last)}{hint * ('ft' not in place)}"
            )
