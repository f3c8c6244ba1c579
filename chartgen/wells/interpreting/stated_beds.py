"""What a [[bed]] of a well file says."""

from collections.abc import Mapping
from typing import Any

from chartgen.errors import ChartgenError, blaming, suggest
from chartgen.inversion.well.knowledge import Range, Stated
from chartgen.model.beds import THINNEST
from chartgen.wells.interpreting.keys import BED_KEYS, Key, Kind
from chartgen.wells.interpreting.said import Said

VALUES = tuple(name for name, key in BED_KEYS.items() if key.takes_range)


def stated_bed(said: Said, index: int) -> Stated:
    def place(name: str = "") -> str:
        return said.place(f"bed.{index}.{name}")

    bed = said.values["bed"][index]
    if not isinstance(bed, Mapping):
        raise ChartgenError(f"{place()}: a bed must be a table with a top and a bottom")
    for name in bed.keys() - BED_KEYS.keys():
        raise ChartgenError(f"{place(name)}: a bed has no key '{name}'. {suggest(name, BED_KEYS)}")
    if lacking := [name for name in ("top", "bottom") if name not in bed]:
        raise ChartgenError(f"{place()}: the bed needs its {' and '.join(lacking)}")
    found: dict[str, Any] = {}
    for name, value in bed.items():
        with blaming(said.culprit(f"bed.{index}.{name}")):
            found[name] = _value(BED_KEYS[name], value)
    stated = Stated(**found)
    if stated.bottom - stated.top < THINNEST:
        raise ChartgenError(f"{place('bottom')}: the bed's bottom must be below its top")
    if stated.rock in ("shale", "tight") and (stated.ri or stated.di):
        raise ChartgenError(
            f"{place('rock')}: {stated.rock} rock is not invaded, so it has no ri or di"
        )
    return stated


def _value(key: Key, value: Any) -> Range | float | str:
    if key.kind is Kind.CHOICE:
        return str(key.parse(value))
    if not key.takes_range:
        return key.amount(value)
    ends = value.split(":") if isinstance(value, str) else value
    ends = ends if isinstance(ends, list | tuple) else [ends]
    if not 1 <= len(ends) <= 2:
        raise ChartgenError(f"give a value, or a range LOW:HIGH, not '{value}'")
    numbers = [key.amount(end) for end in ends]
    return min(numbers), max(numbers)
