"""Putting pydantic's complaints about a scan file in the words of the file."""

import json
from collections.abc import Mapping
from typing import Any

from pydantic import ValidationError

from chartgen.errors import suggest
from chartgen.scans.places import Key

Keys = Mapping[str, list[str]]
"""Those that each kind of table may have."""

_LONGEST_QUOTED = 60
_EDGE = '{ depth = "2000ft", left = [737, 188], right = [1234, 189] }'
_FORMS = {
    "track": "a heading in two brackets, [[track]]",
    "curve": "a heading in two brackets, [[curve]]",
    "track.top": _EDGE,
    "track.bottom": _EDGE,
    "track.lines": f"[{_EDGE}]",
    "curve.scales": "[{ track = 1, left = 0, right = 20 }]",
    "curve.points": '[["2005ft", 3.1]]',
    "curve.blank": '[["2010ft", "2015ft"]]',
    "curve.name": '"SN"',
    "curve.line": '"solid", "dashed" or "dotted"',
}
_KINDS = {
    "float": "a number",
    "finite": "a finite number",
    "int": "a whole number",
    "bool": "true or false",
    "string": "text in quotes",
}
_HOMES = {"": "above the first [[track]]", "curve": "under a [[curve]]", "scales": "in a scale"}


def value_at(stated: Any, key: Key) -> Any:
    """None if it is absent."""
    try:
        for part in key:
            stated = stated[part]
    except (LookupError, TypeError):
        return None
    return stated


def unknown(key: Key, keys: Keys) -> str:
    *tables, name = _names(key)
    own = keys[tables[-1] if tables else ""]
    homes = [home for table, home in _HOMES.items() if name in keys[table]]
    if homes and not (tables and name in ("track", "curve")):
        return f"{name} belongs {homes[0]}"
    return f"there is no key '{name}'. {suggest(name, own)}"


def explained(error: ValidationError, keys: Keys) -> tuple[Key, str]:
    """One complaint. A misspelt key comes first, since it leaves another missing."""
    first = min(error.errors(), key=lambda one: one["type"] != "extra_forbidden")
    key, kind = first["loc"], first["type"]
    names = _names(key)
    if kind == "extra_forbidden":
        return key, unknown(key, keys)
    if kind == "value_error":
        return key, f"{names[-1]}: {first['ctx']['error']}"
    form = _FORMS.get(".".join(names[:2]))
    if kind == "missing" and isinstance(key[-1], str):
        return key, f"{names[-1]} is missing. Write {names[1]} = {form}"
    written = json.dumps(first["input"], default=str, ensure_ascii=False)[:_LONGEST_QUOTED]
    if names[0] == "track" and names[-1] in ("left", "right"):
        return key, f"{names[-1]} must be [x, y] in pixels, like [737, 188]"
    if (wanted := _KINDS.get(kind.partition("_")[0])) and isinstance(key[-1], str):
        return key, f"{names[-1]} must be {wanted}, not {written}"
    if len(names) == 1:
        return key, f"each {names[0]} needs {form}"
    return key, f"{names[1]} must be like {form}, and {written} does not fit"


def _names(key: Key) -> list[str]:
    return [part for part in key if isinstance(part, str)]
