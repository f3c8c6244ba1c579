"""Writing a well file, and changing one with the user's comments and order kept."""

import codecs
import os
import textwrap
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import tomlkit

from chartgen.support import files, units
from chartgen.wells.interpretation import Interpretation
from chartgen.wells.interpreting import keys
from chartgen.wells.interpreting.keys import KEYS, OTHER_NAMES, Key
from chartgen.wells.interpreting.said import is_same_zone
from chartgen.wells.interpreting.well_file import FORMAT, text_of

_WIDTH = 98
_OPENING = """\
# What is known of this well. After a change, run: chartgen interpret {name}
# Each option is a key, with underscores. Paths start from this file, and depths need their unit.
"""
_ON_BEDS = """
# To tell the fit what you know, list depths as boundaries = ["{example}"], or end this file with:
# [[bed]]
# top = "{example}"
# bottom = "{lower}"
# rock = "sand"    # or "shale", or "tight"
# rt = "15:25"     # rt, ri, di or anisotropy: a value is held, and LOW:HIGH is a 95% range
#
# A zone can have its own setting, porosity, m, rw and so on. With tops, its name is enough:
# [[zone]]
# name = "Upper sand"
# top = "{example}"
# porosity = 0.25
"""
_A_NUMBER = Key("", keys.Kind.NUMBER)


def guesses(result: Interpretation) -> str:
    """What was assumed, as keys that are commented out, each under its reason."""
    survey, lengths = result._survey, result._survey.log.lengths
    found: list[tuple[str, str, Any]] = []
    taken = {
        "rm": float(f"{np.nanmedian(survey.rm) * (result.rm_factor or 1):.2g}"),
        "hole": lengths.hole(float(np.nanmedian(survey.hole))),
    }
    for name, why in zip(survey.unknown, result.assumed, strict=False):
        found.append((why, name, taken[name]))
    if assumed := [channel for channel in survey.channels if "assumed" in channel.origin]:
        why = "; ".join(f"{channel.curve.name} is {channel.origin}" for channel in assumed)
        found.append((f"{why}.", "curve", {c.curve.name: str(c.sonde) for c in assumed}))
    if not survey.log.stated_depth_unit:
        found.append(("The log does not state the unit of its depths.", "depth_unit", "m"))

    lines = []
    for why, name, value in found:
        lines += ["", *textwrap.wrap(why, _WIDTH, initial_indent="# ", subsequent_indent="# ")]
        lines.append(f"# {name} = {_item(value).as_string()}")
    middle = round(np.median(result.depth) / units.METRES_PER[lengths.of_depth])
    example, lower = (f"{depth}{lengths.of_depth}" for depth in (middle, middle + 5))
    return "".join(f"{line}\n" for line in lines) + _ON_BEDS.format(example=example, lower=lower)


def first_text(path: Path, values: Mapping[str, Any], guessed: str) -> str:
    opening = _OPENING.format(name=" ".join(path.name.split())) + f"format = {FORMAT}\n"
    plain = {name: value for name, value in values.items() if name not in keys.TABLES}
    text = changed(opening, path, plain) + guessed
    tables = {name: values[name] for name in keys.TABLES if values.get(name)}
    return changed(text, path, tables) if tables else text


def changed(text: str, path: Path, values: Mapping[str, Any]) -> str:
    """The text with these values. None takes a key out, and a table gains to what it has."""
    document = tomlkit.parse(text + "\n" * (text[-1:] not in ("", "\n")))
    for name, value in values.items():
        name = next((own for own in document if OTHER_NAMES.get(own) == name), name)
        key = KEYS.get(OTHER_NAMES.get(name, name), keys.A_PATH)
        if value is None:
            document.pop(name, None)
        elif name == "bed":
            _set_beds(document, value)
        elif name == "zone":
            _set_zones(document, value, path.parent)
        elif (stored := _stored(key, value, path.parent)) is None:
            continue
        elif key.shape == keys.TABLE and hasattr(document.get(name), "items"):
            table: Any = document[name]
            table.update({own: v for own, v in stored.items() if v not in (None, table.get(own))})
            for own in table.keys() & {own for own, v in stored.items() if v is None}:
                del table[own]
        elif name not in document or not _means(key, document.unwrap()[name], stored):
            document[name] = _item(stored)
    return tomlkit.dumps(document)


def save(path: Path, text: str) -> None:
    """With the line ends and the mark that the file has. An unchanged one is not touched."""
    content = text.encode(errors="replace")
    if path.is_file():
        if text_of(path) == text:
            return
        before = path.read_bytes()
        content = content.replace(b"\n", b"\r\n") if b"\r\n" in before else content
        content = codecs.BOM_UTF8 * before.startswith(codecs.BOM_UTF8) + content
    files.write_bytes(path, content)


def _means(key: Key, written: Any, stored: Any) -> bool:
    return bool(keys.in_shape(key, written) == keys.in_shape(key, stored))


def _stored(key: Key, value: Any, folder: Path) -> Any:
    """As TOML can hold it, or None for what is only in memory."""

    def one(part: Any) -> Any:
        if key.shape in (keys.PATH, keys.PATHS):
            return (
                part if part == "auto" else _relative(part, folder) if files.is_path(part) else None
            )
        if isinstance(part, list | tuple):
            return ":".join(map(str, part))
        if isinstance(part, bool) or np.ndim(part):
            return part if isinstance(part, bool) else None
        text = key.depths(str(part))
        if key.is_text or not units.is_number(text):
            return text
        return int(text) if text.strip().isdecimal() else units.number(text)

    if key.shape == keys.TABLE:
        return {name: None if part is None else one(part) for name, part in value.items()}
    if key.shape in (keys.LIST, keys.PATHS):
        parts = [stored for part in value if (stored := one(part)) is not None]
        return parts[0] if len(parts) == 1 and key is KEYS["temperature"] else parts
    return one(value)


def _relative(path: files.PathLike, folder: Path) -> str:
    whole = Path(path).parent.resolve() / Path(path).name
    try:
        return Path(os.path.relpath(whole, folder.resolve())).as_posix()
    except ValueError:  # on another drive
        return whole.as_posix()


def _item(value: Any) -> Any:
    if not isinstance(value, dict):
        return tomlkit.item(value)
    table = tomlkit.inline_table()
    table.update({name: part for name, part in value.items() if part is not None})
    return table


def _set_beds(document: Any, beds: Sequence[Mapping[str, Any]]) -> None:
    """A bed that shares its top or its bottom with one that is there is changed in place."""
    wanted = [
        {name: _stored(keys.BED_KEYS.get(name, _A_NUMBER), v, Path()) for name, v in bed.items()}
        for bed in beds
    ]
    if not isinstance(document.get("bed"), tomlkit.items.AoT) or not wanted:
        document.pop("bed", None)
        if not wanted:
            return
        document["bed"] = tomlkit.aot()
    tables = document["bed"]
    for index in reversed(range(len(tables))):
        table = tables[index]
        ends = ("top", "bottom")
        bed = next((b for b in wanted if any(b[end] == table.get(end) for end in ends)), None)
        if bed is None:
            del tables[index]
            continue
        wanted.remove(bed)
        for name in table.keys() - bed.keys():
            del table[name]
        table.update({name: value for name, value in bed.items() if table.get(name) != value})
    for bed in wanted:
        tables.append(tomlkit.item(bed))


def _set_zones(document: Any, zones: Sequence[Mapping[str, Any]], folder: Path) -> None:
    """A zone that is there gains to what it has, and the file's other zones stay."""
    written = document.get("zone")
    if not isinstance(written, tomlkit.items.AoT):
        earlier = document.pop("zone").unwrap() if written is not None else []
        document["zone"] = tomlkit.aot()
        for table in earlier if isinstance(earlier, list) else [earlier]:
            document["zone"].append(tomlkit.item(table))
    unclaimed = list(document["zone"])
    for zone in zones:
        stored = {"name": str(zone["name"])}
        for name, value in zone.items():
            if (key := KEYS.get(OTHER_NAMES.get(name, name))) and value is not None:
                stored[name] = _stored(key, keys.in_shape(key, value), folder)
        stored = {name: value for name, value in stored.items() if value is not None}
        if (table := next((t for t in unclaimed if is_same_zone(t, zone)), None)) is None:
            document["zone"].append(table := tomlkit.table())
        unclaimed = [other for other in unclaimed if other is not table]
        table.update({n: _item(value) for n, value in stored.items() if table.get(n) != value})
