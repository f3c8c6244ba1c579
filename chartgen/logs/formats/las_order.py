"""The order of a LAS file's columns, where ~Curve, the headings and the data may disagree."""

import re
from collections.abc import Iterable

import numpy as np

from chartgen.errors import ChartgenError, warn
from chartgen.logs import curve_units, recognise
from chartgen.logs.formats import depth_column
from chartgen.logs.formats.parts import PartError
from chartgen.logs.log import Curve, Item, unique_names
from chartgen.logs.source import Source
from chartgen.support.arrays import Array

_AS_DEFINED, _AS_HEADED, _DEPTH_FIRST = "definitions", "headings", "depth-first"
"""What --sheet calls the orders."""


def depth_index(items: list[Item]) -> int:
    """That of the measured depth, or else the first."""
    found = (n for n, i in enumerate(items) if depth_column.is_depth(i.name, i.description))
    return next(found, 0)


def in_order(
    items: list[Item], columns: list[Array], nearby: Iterable[str], source: Source
) -> tuple[list[Item], int]:
    """The lines of ~Curve in the order of the columns, and the depth's index among them.

    `nearby` are the lines that may hold headings.
    """
    headed = next(filter(None, (_as_headed(items, line) for line in nearby)), None)
    if headed and headed != items:
        items = _borne_out(items, headed, columns, source)
    depth = depth_index(items)
    if not depth or _is_a_depth(columns[depth]) or not _is_a_depth(columns[0]):
        return items, depth
    if _is_in_metres_or_feet(items[0]):
        return items, 0
    if (source.part or "").lower() == _DEPTH_FIRST:
        return [items[depth], *items[:depth], *items[depth + 1 :]], 0
    raise ChartgenError(
        f"{source.name}: ~Curve lists {items[depth].name} as column {depth + 1}, but in the data "
        f"the depths are in column 1, which it calls {items[0].name}. If the other curves follow "
        f"the depth in their order, give --sheet {_DEPTH_FIRST}; if not, correct ~Curve"
    )


def _is_in_metres_or_feet(item: Item) -> bool:
    is_a_caliper = recognise.weigh("hole", Curve(item.name, item.unit, np.empty(0))).holds
    return curve_units.metres(item.unit) in (1.0, curve_units.metres("ft")) and not is_a_caliper


def _as_headed(items: list[Item], line: str) -> list[Item] | None:
    """The items in the order of a line's headings, or None if it has none."""
    text = re.sub(r"^\s*(~\s*\S+|#+)|\[[^\]]*\]|\s\([^)]*\)", " ", line)
    words = [word for word in re.split(r"[\s,;|]+", text) if word]
    if len(words) != len(items):
        return None
    names = dict(zip(_keys(item.name for item in items), items, strict=True))
    placed = [names.pop(key, None) for key in _keys(words)]
    if 2 * len(names) >= len(items):
        return None
    rest = iter(names.values())  # those whose headings are spelt otherwise
    return [item or next(rest) for item in placed]


def _keys(names: Iterable[str]) -> list[str]:
    return unique_names(["DEPT" if name.upper() == "DEPTH" else name.upper() for name in names])


def _borne_out(
    defined: list[Item], headed: list[Item], columns: list[Array], source: Source
) -> list[Item]:
    orders = {_AS_DEFINED: defined, _AS_HEADED: headed}
    if chosen := orders.get((source.part or "").lower()):
        return chosen
    listed = {name: " ".join(item.name for item in order) for name, order in orders.items()}
    both = (
        f"{source.name}: ~Curve lists {listed[_AS_DEFINED]}, but the headings at ~A are "
        f"{listed[_AS_HEADED]}"
    )
    possible = [name for name, order in orders.items() if _is_possible(order, columns)]
    if len(possible) != 1:
        raise PartError(
            f"{both}, and the values do not tell which is right. Choose with --sheet {_AS_HEADED} "
            f"or --sheet {_AS_DEFINED}",
            listed,
        )
    warn(f"{both}. The values bear out the {possible[0]}, which are followed")
    return orders[possible[0]]


def _is_possible(order: list[Item], columns: list[Array]) -> bool:
    """Whether the depth runs one way, and no resistivity or caliper is mostly negative."""
    for item, values in zip(order, columns, strict=True):
        curve = Curve(item.name, item.unit, values, item.description)
        is_resistivity = item.unit and curve_units.ohm_metres(item.unit)
        if is_resistivity or recognise.weigh("hole", curve).holds:
            if curve.is_text or (curve.numbers() < 0).sum() > (curve.numbers() > 0).sum():
                return False
    return _is_a_depth(columns[depth_index(order)])


def _is_a_depth(values: Array) -> bool:
    if values.dtype == object:
        return False
    steps = np.diff(values)
    return bool(steps.any() and ((steps >= 0).all() or (steps <= 0).all()))
