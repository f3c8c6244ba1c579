"""What a result rests on, in words and as lines of a LAS header."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from string import ascii_uppercase

import numpy as np

from chartgen.fluids.rock import POROSITIES
from chartgen.logs.log import Item
from chartgen.support import units
from chartgen.support.arrays import span


def note_items(
    curve: str, ranges: list[str], assumed: list[str], warnings: list[str]
) -> list[Item]:
    """Their names begin like `TDSNOTE`. A header's value cannot hold a colon."""
    notes = [(", ".join(ranges), f"What the interval of {curve} allows for")] * bool(ranges)
    notes += [(text, f"An assumption of {curve}") for text in assumed]
    notes += [(text, f"A warning about {curve}") for text in warnings]
    return [
        Item(f"{curve}NOTE_{letter}", "", _plain(text), meaning)
        for letter, (text, meaning) in zip(ascii_uppercase, notes, strict=False)
    ]


def _plain(text: str) -> str:
    return text.replace(": ", "; ").replace(":", " in ").replace("·", " ").replace("°", "")


def each_once(lists: Iterable[Iterable[str]]) -> list[str]:
    return list(dict.fromkeys(chain.from_iterable(lists)))


def account_by_zone(parts: Sequence[tuple[str, list[str]]]) -> list[str]:
    """What all the parts of a well share, and then what is each one's own, with its zone's name."""
    (_, first), *others = parts
    is_of_the_well = bool(others) or not parts[0][0]
    shared = [line for line in first if is_of_the_well and all(line in own for _, own in others)]
    return shared + [
        f"{f'In {zone}' if zone else 'In the rest of the well'}: {line}"
        for zone, lines in sorted(parts, key=lambda part: not part[0])
        for line in lines
        if line not in shared
    ]


class Words(str):
    """A value that is in words already."""


def as_given(value: object) -> str:
    """An option's value, in words."""
    if isinstance(value, Words):
        return value
    if isinstance(value, np.ndarray | list):
        return span(np.asarray(value, float))
    if isinstance(value, tuple):
        return " to ".join(map(as_given, value))
    if not isinstance(value, str):
        return f"{value:.4g}"
    if value.lower() in POROSITIES:
        return f"by the {value} method"
    if not units.is_quantity(value):
        return f"from the curve {value.replace(':', ', in ')}"
    return value.replace(":", " to ").replace("@", " at ")


def used_line(purpose: str, options: Mapping[str, object]) -> list[str]:
    """Like `Used for Sw: Rw 0.05 ohm·m; porosity 0.2; m=2`, or nothing if none has a value."""
    stated = [
        f"{name.replace('_', ' ')}{'=' if len(name) == 1 else ' '}{as_given(value)}"
        for name, value in options.items()
        if value is not None
    ]
    return [f"Used for {purpose}: {'; '.join(stated)}"] if stated else []
