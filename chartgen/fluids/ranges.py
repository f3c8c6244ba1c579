"""Options that may be given as a 95% range."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from chartgen.errors import ChartgenError, blaming, option
from chartgen.support import units

Range = float | str | tuple[float, float] | None
"""A number, or its 95% range as (low, high) or as text like "1.7:1.9"."""

_OF_A_SATURATION = ("porosity", "m", "rw")
_ONE_FOR_EACH_BED = ("rt", "ri", "rmf", "rm", "ssp", "formation_factor", "r0", "clay", "nphi", "gr")


def is_range(given: object) -> bool:
    """`DPHI:%` is none, but a curve and its unit."""
    if isinstance(given, str):
        return ":" in given and units.is_quantity(given)
    return isinstance(given, tuple)


def ends_of(name: str, given: Any) -> list[float]:
    """In ascending order. A `%` after the last holds for both, as in `25:35%`."""
    texts = [str(end) for end in (given if isinstance(given, tuple) else str(given).split(":"))]
    if name != "porosity":
        return sorted(map(units.number, texts))
    if texts and texts[-1].endswith("%") and units.is_number(texts[0]):
        texts[0] += "%" * (units.number(texts[0]) >= 1)
    return sorted(map(units.fraction, texts))


def split(options: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, tuple[Any, Any]]]:
    """The middle and the two ends of each option of a saturation that is a range."""
    has_arrays = any(np.shape(options.get(name)) == (2,) for name in _ONE_FOR_EACH_BED)  # type: ignore[arg-type]
    middles, ends = {}, {}
    for name in _OF_A_SATURATION:
        given = options.get(name)
        if isinstance(given, tuple) and name != "m" and (has_arrays or len(given) != 2):
            continue  # a value for each bed
        with blaming(option(name)):
            if is_range(given):
                low, middles[name], high = _low_middle_high(name, given)
                ends[name] = low, high
            elif name == "m" and isinstance(given, str):
                middles[name] = units.positive_number(given)
    return middles, ends


def _low_middle_high(name: str, given: Any) -> list[Any]:
    """A water keeps the temperature of its sample, as in `0.08:0.12@75F`."""
    texts = [str(end) for end in given] if isinstance(given, tuple) else given.split(":")
    parts = [text.partition("@") if name == "rw" else (text, "", "") for text in texts]
    samples = {sample.strip() for _, at, sample in parts if at}
    if len(samples) > 1:
        raise ChartgenError("give both ends at one temperature, like 0.08:0.12@75F")
    ends = ends_of(name, tuple(value for value, _, _ in parts))
    if len(ends) != 2 or min(ends) <= 0:
        raise ChartgenError("a range is two positive numbers, LOW:HIGH")
    values = [ends[0], sum(ends) / 2, ends[1]]
    return [f"{value!r}@{sample}" for sample in samples for value in values] or list(values)
