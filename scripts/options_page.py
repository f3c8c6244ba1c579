"""From the table of options: its part of the reference, and the typed keywords of `interpret`."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from chartgen.options.key import FLAG, LIST, PATHS, TABLE, Key
from chartgen.options.kinds import QUANTITIES, Kind
from chartgen.wells.interpreting.keys import BED_KEYS, KEYS, SECTIONS, ZONE_KEYS
from chartgen.wells.settings import WellOptions

MODULE = Path(__file__).parents[1] / "chartgen" / "wells" / "interpreting" / "options.py"
_OPENING = '''\
"""The keywords of `interpret`. scripts.reference writes this from the options' table."""

from collections.abc import Mapping, Sequence
from typing import Any

from chartgen.fluids.ranges import Range
from chartgen.fluids.rock import Value
from chartgen.support.files import PathLike
from chartgen.wells.settings import WellOptions


class InterpretOptions(WellOptions, total=False):
    """The keywords of `interpret`: the options of `chartgen interpret`, and the well file's keys.

    A value can be text with its unit, as on the command line. One outside its limits is refused.
    Giving an option of the water carries the work on to a salinity or a saturation.
    """

    bed: Sequence[Mapping[str, Any]]
    zone: Sequence[Mapping[str, Any]]
    curve: Mapping[str, str]
'''


def module() -> str:
    keywords = {key.keyword or name: key for name, key in KEYS.items()}
    own = {name: key for name, key in keywords.items() if name not in WellOptions.__annotations__}
    return _OPENING + "".join(f"    {name}: {_annotation(key)}\n" for name, key in own.items())


def _annotation(key: Key) -> str:
    one = _annotation_of_one(key)
    shaped = {
        LIST: f"Sequence[{one}] | {one}",
        PATHS: f"Sequence[{one}] | {one}",
        TABLE: f"Mapping[str, {one}]",
        FLAG: "bool",
    }
    return shaped.get(key.shape, one)


def _annotation_of_one(key: Key) -> str:
    if key.takes_curve or key.takes_range:
        return " | ".join(["Value"] * key.takes_curve + ["Range"] * key.takes_range)
    if key.kind in QUANTITIES or key.name == "scale":
        return "float | str"
    return {Kind.PAIR: "tuple[float, float]", Kind.FILE: "PathLike"}.get(key.kind, "str")


def tables() -> Iterator[str]:
    for title, keys in SECTIONS.items():
        yield f"#### {title}"
        yield _table(keys)
    yield "#### Known beds"
    yield "`bed` is a list of beds, each a table with these keys. A range, like `15:25`, is of 95%."
    yield _table(BED_KEYS.values())
    yield "#### Zones"
    yield (
        "`zone` is a list of zones, each a table with a `name`, perhaps a `top` and a `bottom`, "
        "and any of these keys, which then hold in it alone: "
        f"{', '.join(map('`{}`'.format, ZONE_KEYS))}."
    )


def _table(keys: Iterable[Key]) -> str:
    rows = [["Key", "Field", "Meaning", "Limits"], ["---"] * 4]
    for key in keys:
        names = f"`{key.name}`" + f" (in Python `{key.keyword}`)" * bool(key.keyword)
        several = " Can be a list." * (key.shape in (LIST, PATHS))
        rows.append([names, key.label, key.meaning + several, _limits(key)])
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def _limits(key: Key) -> str:
    if key.kind not in QUANTITIES or (key.kind is Kind.NUMBER and not key.bounds):
        return ""
    _, unit, usual_bounds = QUANTITIES[key.kind]
    least, most = key.bounds or usual_bounds
    return f"{least:g} to {most:g} {unit}".strip()
