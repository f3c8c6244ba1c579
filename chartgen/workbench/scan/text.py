"""Writing a scan file, and changing one with the user's comments and order kept."""

import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

import tomlkit
from tomlkit.items import AoT, Array, InlineTable

from chartgen.scans.places import Key
from chartgen.scans.scan_file import FORMAT

_OPENING = """\
# What was read off the paper. After a change, run: chartgen digitize {name}
format = {format}
"""
_WITH_HEADINGS = ("track", "curve")
_MOST_ON_A_LINE = 3


class Change(NamedTuple):
    key: Key
    """An index past the end of a list adds to it."""
    value: Any
    """None takes the key out."""


def first_text(path: Path, image: Path) -> str:
    opening = _OPENING.format(name=" ".join(path.name.split()), format=FORMAT)
    return with_image(opening, path, image)


def with_image(text: str, path: Path, image: Path) -> str:
    """For a scan file that is to lie at `path`."""
    whole = image.parent.resolve() / image.name
    try:
        way = Path(os.path.relpath(whole, path.parent.resolve()))
    except ValueError:  # on another drive
        way = whole
    return changed(text, [Change(("image",), way.as_posix())])


def without_line(message: str) -> str:
    """The page shows fields, and no lines."""
    return re.sub(r"^(line \d+|the scan file): ", "", message)


def changed(text: str, changes: Iterable[Change]) -> str:
    for change in changes:
        document = tomlkit.parse(text + "\n" * (text[-1:] not in ("", "\n")))
        _make(document, *change)
        text = tomlkit.dumps(document)
    return text


def _make(document: Any, key: Key, value: Any) -> None:
    *way, last = key
    holder = parent = document
    for step in way:
        if isinstance(step, str) and step not in holder:
            holder[step] = tomlkit.aot() if step in _WITH_HEADINGS else tomlkit.array()
        parent, holder = holder, holder[step]
    if isinstance(last, int) and last >= len(holder):
        _append(holder, value)
    elif value is not None:
        holder[last] = _inline(value)
    elif isinstance(last, int) or last in holder:
        del holder[last]
        if way and not holder:
            parent.pop(way[-1], None)


def _append(rows: AoT | Array, value: Any) -> None:
    if isinstance(rows, AoT):
        table = tomlkit.table()
        table.update({name: _inline(part) for name, part in value.items()})
        table.trivia.indent = "\n" * (not rows.as_string().endswith("\n\n"))
        rows.append(table)
        return
    rows.append(_inline(value))
    if len(rows) > _MOST_ON_A_LINE and "\n" not in rows.as_string():
        rows.multiline(True)


def _inline(value: Any) -> Any:
    if isinstance(value, dict):
        pairs = (f"{name} = {_inline(part).as_string()}" for name, part in value.items())
        table = tomlkit.value("{ " + ", ".join(pairs) + " }")
        assert isinstance(table, InlineTable)
        return table
    if isinstance(value, list):
        array = tomlkit.array()
        array.extend(map(_inline, value))
        return array.multiline(len(value) > _MOST_ON_A_LINE)
    return tomlkit.item(value)
