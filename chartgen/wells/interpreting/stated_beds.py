"""What a [[bed]] of a well file says."""

from collections.abc import Callable, Mapping
from typing import Any

from chartgen.errors import ChartgenError, blaming, suggest
from chartgen.inversion.well.knowledge import Range, Stated
from chartgen.model.beds import THINNEST
from chartgen.model.rocks import ROCKS
from chartgen.support import units
from chartgen.support.arrays import check_anisotropy

VALUES: dict[str, Callable[[Any], float]] = {
    "rt": units.positive_number,
    "ri": units.positive_number,
    "di": units.length,
    "anisotropy": lambda value: float(check_anisotropy(units.number(value))),
}
BED_KEYS = ("top", "bottom", "rock", *VALUES)


def stated_bed(bed: Mapping[str, Any], place: Callable[[str], str]) -> Stated:
    """`place` says where a key stands, or with no key where the bed does."""
    if not isinstance(bed, Mapping):
        raise ChartgenError(f"{place('')}: a bed must be a table with a top and a bottom")
    for name in bed.keys() - set(BED_KEYS):
        raise ChartgenError(f"{place(name)}: a bed has no key '{name}'. {suggest(name, BED_KEYS)}")
    if lacking := [name for name in ("top", "bottom") if name not in bed]:
        raise ChartgenError(f"{place('')}: the bed needs its {' and '.join(lacking)}")
    found: dict[str, Any] = {}
    for name, value in bed.items():
        with blaming(f"{place(name)}: {name}"):
            if name in VALUES:
                found[name] = _range(value, VALUES[name])
            else:
                found[name] = _rock(value) if name == "rock" else units.signed_length(value)
    stated = Stated(**found)
    if stated.bottom - stated.top < THINNEST:
        raise ChartgenError(f"{place('bottom')}: the bed's bottom must be below its top")
    if stated.rock in ("shale", "tight") and (stated.ri or stated.di):
        raise ChartgenError(
            f"{place('rock')}: {stated.rock} rock is not invaded, so it has no ri or di"
        )
    return stated


def _rock(value: Any) -> str:
    if (rock := str(value).strip().lower()) not in ROCKS:
        raise ChartgenError(f"there is no rock '{value}'. {suggest(rock, ROCKS)}")
    return rock


def _range(value: Any, parse: Callable[[Any], float]) -> Range:
    ends = value if isinstance(value, list | tuple) else str(value).split(":")
    if not 1 <= len(ends) <= 2:
        raise ChartgenError(f"give a value, or a range LOW:HIGH, not '{value}'")
    numbers = [parse(end) for end in ends]
    return min(numbers), max(numbers)
