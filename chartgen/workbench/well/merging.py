"""Joining two sets of edits of one well file, key by key and bed by bed."""

import tomllib
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from chartgen.support import units
from chartgen.support.intervals import SAME_DEPTH
from chartgen.wells.interpreting import keys, well_file_edits
from chartgen.wells.interpreting.keys import KEYS, OTHER_NAMES

_SETS = ("with", "exclude", "corrected", "draw", "sand", "shale")
"""Lists whose items do not depend on each other."""


class Merged(NamedTuple):
    text: str
    clashes: list[str]
    """The edits that gave way, in words."""


class _Statement(NamedTuple):
    """A bed, or a boundary, which has no thickness. The depths are in metres."""

    top: float
    bottom: float
    written: Any

    @property
    def is_bed(self) -> bool:
        return isinstance(self.written, dict)


def merged(base: str, mine: str, theirs: str, path: Path, mine_prevails: bool = False) -> Merged:
    """Their text, with what I have changed since `base`. All three must be good well files."""
    yielding, prevailing = (theirs, mine) if mine_prevails else (mine, theirs)
    versions = [_values(text, path.parent) for text in (base, yielding, prevailing)]
    written = _values(theirs, path.parent)
    clashes: list[str] = []
    wanted = _of_layers(versions, clashes)
    for name in [name for name in KEYS if name not in wanted]:
        old, my, their = (version.get(name) for version in versions)
        if name in _SETS:
            kept = [one for one in their or () if one in (my or ()) or one not in (old or ())]
            wanted[name] = kept + [one for one in my or () if one not in [*(old or ()), *kept]]
        elif KEYS[name].shape == keys.TABLE:
            wanted[name] = _by_key(old or {}, my or {}, their or {}, f"{name} ", clashes)
        else:
            wanted[name] = _one(old, my, their, name, clashes)
    changes = {
        name: None if value == [] else value
        for name, value in wanted.items()
        if value != written.get(name, type(value)() if value in ([], {}) else None)
    }
    return Merged(well_file_edits.changed(theirs, path, changes), clashes)


def _values(text: str, folder: Path) -> dict[str, Any]:
    """By the names of `KEYS`, in the shapes that an edit takes."""
    found = {OTHER_NAMES.get(name, name): value for name, value in tomllib.loads(text).items()}
    for name in found.keys() & KEYS.keys():
        shape, value = KEYS[name].shape, keys.in_shape(KEYS[name], found[name])
        if shape == keys.PATHS:
            value = [folder / one for one in value]
        found[name] = folder / value if shape == keys.PATH and value != "auto" else value
    return found


def _one(old: Any, my: Any, their: Any, name: str, clashes: list[str]) -> Any:
    if my in (old, their):
        return their
    if their == old:
        return my
    clashes.append(f"{name} is {_spelt(their)} there, and {_spelt(my)} here")
    return their


def _by_key(
    old: Mapping[str, Any],
    my: Mapping[str, Any],
    their: Mapping[str, Any],
    of: str,
    clashes: list[str],
) -> dict[str, Any]:
    """A key that is to go is None."""
    return {
        name: _one(old.get(name), my.get(name), their.get(name), of + name, clashes)
        for name in {**their, **my}
    }


def _spelt(value: Any) -> str:
    if isinstance(value, list):
        return "; ".join(map(str, value))
    return "not stated" if value is None else str(value)


def _of_layers(versions: list[dict[str, Any]], clashes: list[str]) -> dict[str, Any]:
    """The beds and the boundaries. Those that overlap stand or fall together."""
    statements = [list(_statements(version)) for version in versions]
    kept: list[_Statement] = []
    for group in _overlapping([one for version in statements for one in version]):
        old, my, their = ([one for one in version if one in group] for version in statements)
        if my in (old, their):
            kept += their
        elif their == old:
            kept += my
        elif _is_one_bed(old, my, their):
            kept.append(_of_one_bed(old, my[0], their[0], clashes))
        else:
            beds = [one.written for one in group if one.is_bed]
            if beds:
                where = f"{beds[0]['top']} to {beds[-1]['bottom']}"
                clashes.append(f"the beds from {where} were changed both there and here")
            kept += their
    return {
        "bed": [one.written for one in kept if one.is_bed],
        "boundaries": [one.written for one in kept if not one.is_bed],
    }


def _statements(values: Mapping[str, Any]) -> Iterator[_Statement]:
    beds = values.get("bed", [])
    for bed in beds if isinstance(beds, list) else [beds]:
        yield _Statement(units.signed_length(bed["top"]), units.signed_length(bed["bottom"]), bed)
    for text in values.get("boundaries", ()):
        yield _Statement(units.signed_length(text), units.signed_length(text), text)


def _overlapping(statements: list[_Statement]) -> list[list[_Statement]]:
    """From the top down. Beds that only touch are apart."""
    groups: list[list[_Statement]] = []
    for one in sorted(statements, key=lambda one: (one.top, one.bottom)):
        last = groups[-1] if groups else []
        if any(one.top < other.bottom - SAME_DEPTH or one[:2] == other[:2] for other in last):
            last.append(one)
        else:
            groups.append([one])
    return groups


def _is_one_bed(old: list[_Statement], my: list[_Statement], their: list[_Statement]) -> bool:
    """Whether both have changed only what is held in it."""
    every = [*old, *my, *their]
    has_same_ends = all(one.is_bed and one[:2] == every[0][:2] for one in every)
    return has_same_ends and bool(my and their)


def _of_one_bed(
    old: list[_Statement], my: _Statement, their: _Statement, clashes: list[str]
) -> _Statement:
    ends = {end: their.written[end] for end in ("top", "bottom")}
    before = old[0].written if old else {}
    of = f"from {ends['top']} to {ends['bottom']}, "
    values = _by_key(before | ends, my.written | ends, their.written, of, clashes)
    return their._replace(written={name: v for name, v in values.items() if v is not None})
