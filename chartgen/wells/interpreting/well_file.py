"""Reading the well file, which holds what the user knows of a well."""

import os
import re
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from chartgen.errors import ChartgenError, blaming, suggest
from chartgen.support import files
from chartgen.support.toml import syntax_message, with_slashes
from chartgen.version import __version__
from chartgen.wells.interpreting import keys
from chartgen.wells.interpreting.bare_depths import BareDepths
from chartgen.wells.interpreting.keys import KEYS, OTHER_NAMES, Key
from chartgen.wells.interpreting.said import Said

FORMAT = 1
LARGEST_FILE = 5_000_000
_OWN_KEYS = ("format", "log", "defaults", *keys.TABLES)
_TABLE = re.compile(r"\s*(\[\[?)\s*[\"']?([\w-]+)")
_KEY = re.compile(r"\s*[\"']?([\w-]+)[\"']?\s*[=.]")
_ESCAPES = {"\b": r"\b", "\t": r"\t", "\n": r"\n", "\f": r"\f", "\r": r"\r"}
"""What TOML makes of a Windows path whose folders start with these letters."""
_ESCAPED = re.compile(f"[{''.join(_ESCAPES)}]")


class WellFile(NamedTuple):
    path: Path
    log: Path | None
    """None in a file of defaults."""
    said: Said
    """With its defaults beneath."""


def is_well_file(path: object) -> bool:
    return files.is_path(path) and Path(path).suffix.lower() == ".toml"


def text_of(path: files.PathLike) -> str:
    return files.decode(files.read_bytes(path, LARGEST_FILE), path, report_guess=True)


def read_well_file(
    path: files.PathLike, text: str | None = None, is_defaults: bool = False
) -> WellFile:
    """`text` stands for the file's own, if it is given."""
    path = Path(path)
    text = text_of(path) if text is None else text
    try:
        table = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise ChartgenError(f"{path}: {syntax_message(str(error), text)}") from None
    if "image" in table and "log" not in table:
        raise ChartgenError(
            f"{path} is a scan file, where a well file is wanted. `chartgen digitize` makes a LAS "
            "file of it. Interpret that, with the results in another folder"
        )
    places = {name: f"{path}, line {line}" for name, line in _lines(text)}
    _check_format(table.pop("format", FORMAT), places.get("format", str(path)))

    bare_depths = BareDepths(table, path.parent)
    values: dict[str, Any] = {}
    for written, value in table.items():
        name = OTHER_NAMES.get(written, written)
        places[name] = places.get(written, str(path))
        if complaint := _misplaced(name, value):
            raise ChartgenError(f"{places[name]}: {complaint}")
        if name in values:
            raise ChartgenError(f"{places[name]}: {name} is given twice, by two of its names")
        if name == "bed":
            values[name] = _beds(value, places, bare_depths)
            continue
        if name == "zone":
            values[name] = _zones(value, places, path.parent, bare_depths)
            continue
        with blaming(Said(places=places).culprit(name)):
            values[name] = _value(KEYS.get(name, keys.A_PATH), value, path.parent, bare_depths)

    log, defaults = values.pop("log", None), values.pop("defaults", None)
    said = Said(values, places)
    if defaults and is_defaults:
        raise ChartgenError(f"{places['defaults']}: a file of defaults cannot have defaults itself")
    if defaults:
        with blaming(f"{places['defaults']}: defaults"):
            said = said.over(read_defaults(defaults))
    return WellFile(path, log, said)


def read_defaults(path: files.PathLike) -> Said:
    said = read_well_file(path, is_defaults=True).said
    for name in said.values.keys() & {"bed", "boundaries"}:
        raise ChartgenError(f"{said.place(name)}: {name} is of one well, and can be no default")
    for index, zone in enumerate(said.values.get("zone", ())):
        for name in ("top", "bottom"):
            if isinstance(zone, dict) and name in zone:
                raise ChartgenError(
                    f"{said.place(f'zone.{index}.{name}')}: a zone's {name} is of one well, and "
                    "can be no default. Name the zone alone, and give the depths in a table of tops"
                )
    return said.as_defaults()


def _misplaced(name: str, value: Any) -> str:
    """What is wrong with a key or a heading that a well file has no place for."""
    tables = [
        part for part in (value if isinstance(value, list) else [value]) if hasattr(part, "keys")
    ]
    takes_tables = name in keys.TABLES or (name in KEYS and KEYS[name].shape == keys.TABLE)
    if tables and not takes_tables:
        if name.lower().startswith("zone") or "name" in tables[0]:
            return f"there is no heading '{name}'. Head each zone with [[zone]]"
        if name.lower().startswith("bed") or tables[0].keys() >= {"top", "bottom"}:
            return f"there is no heading '{name}'. Head each bed with [[bed]]"
        if name not in KEYS:
            return f"there is no heading '{name}'. Take it out: keys stand above the first [[bed]]"
    if name == "curve" and tables:
        for own in tables[0].keys() & KEYS.keys():
            if not isinstance(tables[0][own], str):
                return f"{own} stands under [curve], and so names a curve. Move it above"
    if name in (*KEYS, *_OWN_KEYS):
        return ""
    if name in keys.BED_KEYS:
        return f"{name} is a key of a bed, and belongs under a [[bed]] with its top and bottom"
    advice = suggest(name.lstrip("-").replace("-", "_"), [*KEYS, *_OWN_KEYS])
    return f"there is no key '{name}'. {advice}"


def _check_format(stated: Any, place: str) -> None:
    if not isinstance(stated, int) or stated < 1:
        raise ChartgenError(f"{place}: format must be a whole number, like {FORMAT}")
    if stated > FORMAT:
        raise ChartgenError(
            f"{place}: format {stated} is newer than the {FORMAT} that chartgen {__version__} "
            "reads; upgrade chartgen"
        )


def _lines(text: str) -> Iterator[tuple[str, int]]:
    """The line of each key, and of each bed or zone and its keys, as in `bed.0.rt`."""
    prefix, counts = "", dict.fromkeys(keys.TABLES, 0)
    for number, line in enumerate(text.split("\n"), 1):
        if table := _TABLE.match(line):
            if (kind := table[2]) in counts:
                yield from [(kind, number)] * (not counts[kind])
                prefix = f"{kind}.{counts[kind]}."
                counts[kind] += 1
            elif line.rstrip().endswith("]") and not re.search("[,=]", line):
                prefix = f"{table[2]}."
            else:
                continue
            yield prefix.rstrip("."), number
        elif key := _KEY.match(line):
            yield prefix + key[1], number


def _value(key: Key, value: Any, folder: Path, bare_depths: BareDepths) -> Any:
    shaped = keys.in_shape(key, value)
    is_many = key.shape in (keys.LIST, keys.PATHS, keys.TABLE)
    parts = (shaped.values() if key.shape == keys.TABLE else shaped) if is_many else [shaped]
    for part in parts:
        is_plain = isinstance(part, str | int | float | list) and not isinstance(part, bool)
        if not is_plain and key.shape != keys.FLAG:
            raise ChartgenError(f"must be text in quotes or a number, not {part}")
        if isinstance(part, list) and not (key.takes_range or key.kind is keys.Kind.PAIR):
            raise ChartgenError("takes one value, and not a list")
        bare_depths.refuse(key, part)
    if key.shape == keys.PATHS:
        return [_path(folder, part) for part in shaped]
    if key.shape == keys.PATH:
        return shaped if shaped == "auto" else _path(folder, shaped)
    keys.parsed(key, shaped)
    return shaped


def _path(folder: Path, written: Any) -> Path:
    if _ESCAPED.search(str(written)):
        meant = with_slashes(_ESCAPED.sub(lambda found: _ESCAPES[found[0]], str(written)))
        meant = "/" * str(written).startswith("\\") + meant  # a server's two were read as one
        raise ChartgenError(
            f'a backslash starts an escape, so a path takes forward slashes: write "{meant}"'
        )
    return Path(os.path.normpath(folder.resolve() / str(written).replace("\\", "/")))


def _beds(value: Any, places: dict[str, str], bare_depths: BareDepths) -> list[dict[str, Any]]:
    beds = value if isinstance(value, list) else [value]
    said = Said({"bed": beds}, places)
    for index, bed in enumerate(beds):
        for name in bed if isinstance(bed, dict) else ():
            with blaming(said.culprit(f"bed.{index}.{name}")):
                if name in ("top", "bottom"):
                    other_end = bed.get("bottom" if name == "top" else "top", "")
                    bare_depths.refuse(KEYS[name], bed[name], other_end)
                elif name in KEYS and name not in keys.BED_KEYS:
                    raise ChartgenError(
                        "it is no key of a bed, and belongs above the first [[bed]]"
                    )
    return beds


def _zones(value: Any, places: dict[str, str], folder: Path, bare_depths: BareDepths) -> list[Any]:
    zones = value if isinstance(value, list) else [value]
    said = Said({"zone": zones}, places)
    for index, zone in enumerate(zones):
        for name, own in zone.items() if isinstance(zone, dict) else ():
            with blaming(said.culprit(f"zone.{index}.{name}")):
                if name in ("top", "bottom"):
                    other_end = zone.get("bottom" if name == "top" else "top", "")
                    bare_depths.refuse(KEYS[name], own, other_end)
                elif key := keys.ZONE_KEYS.get(OTHER_NAMES.get(name) or name):
                    zone[name] = _value(key, own, folder, bare_depths)
    return zones
