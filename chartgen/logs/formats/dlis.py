"""Reading DLIS. dlisio can crash on a damaged file, so it runs in a process of its own."""

import pickle
import re
import struct
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from importlib.util import find_spec
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

from chartgen.errors import ChartgenError
from chartgen.logs import curve_units, header
from chartgen.logs.formats import Format, depth_column, joining, parts
from chartgen.logs.log import Curve, Item, Log, unique_names
from chartgen.logs.source import Source
from chartgen.support import files
from chartgen.support.arrays import Array

MOST_VALUES = 100_000
"""In a frame's row. DLIS is not packed, so the limit on any file bounds the rest."""
_PATIENCE = 300
"""In seconds."""
_ABSENT = -999.25
_LABEL = b"   1V1.00RECORD 8192".ljust(80)
_RECORD_MARK = b"\xff\x01"
"""It follows the length of each visible record."""
_READER = Path(__file__).with_name("dlis_child.py")


def _is_dlis(source: Source) -> bool:
    return _lacks_its_label(source.content) or bool(
        re.search(rb"V1\.\d\dRECORD", source.content[:100])
    )


def _lacks_its_label(content: bytes) -> bool:
    return content[2:4] == _RECORD_MARK and b"FILE-HEADER" in content[:40]


def _mended(content: bytes) -> bytes:
    """With a storage label, and without the zeros that fill up the last block of a tape."""
    content = _LABEL * _lacks_its_label(content) + content
    end = len(_LABEL)
    while content[end + 2 : end + 4] == _RECORD_MARK:
        (length,) = struct.unpack_from(">H", content, end)
        end += max(length, 4)
    return content if content[end:].strip(b"\0") else content[:end]


def _read(source: Source) -> Log:
    found: dict[str, Log | ChartgenError] = {}
    for file in _logical_files(source):
        names = unique_names([frame["name"] for frame in file["frames"]], tuple(found))
        frames = dict(zip(names, file["frames"], strict=True))
        own = {name: _frame_log(file, frame, source.name) for name, frame in frames.items()}
        logs = {name: log for name, log in own.items() if isinstance(log, Log)}
        found |= joining.joined(logs, source.part)
        found |= {name: error for name, error in own.items() if name not in logs}
    if not found:
        raise ChartgenError(f"{source.name} is DLIS with no frame of curves")
    return parts.chosen(found, source, "frame")


def _logical_files(source: Source) -> list[dict[str, Any]]:
    if not find_spec("dlisio"):
        raise ChartgenError(
            f"{source.name} is DLIS, which needs dlisio: pip install 'chartgen[dlis]'"
        )
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "log.dlis")  # dlisio reads only files
        path.write_bytes(_mended(source.content))
        command = [sys.executable, "-P", str(_READER), str(path), str(MOST_VALUES)]
        try:
            child = subprocess.run(command, capture_output=True, timeout=_PATIENCE, cwd=folder)
        except subprocess.TimeoutExpired:
            raise ChartgenError(f"{source.name} is damaged DLIS (its reader hung)") from None
    if child.returncode:
        raise ChartgenError(f"{source.name} is damaged DLIS (its reader crashed)")
    contents = pickle.loads(child.stdout)
    if isinstance(contents, str):
        raise ChartgenError(f"{source.name} {contents}")
    return list(_decoded(contents, files.code_page(b" ".join(_undecoded(contents)))))


def _undecoded(value: Any) -> Iterator[bytes]:
    if isinstance(value, bytes):
        yield value
    elif isinstance(value, list | dict):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _undecoded(item)


def _decoded(value: Any, page: str) -> Any:
    if isinstance(value, list):
        return [_decoded(item, page) for item in value]
    if isinstance(value, dict):
        return {key: _decoded(item, page) for key, item in value.items()}
    text = value.decode(page, errors="replace") if isinstance(value, bytes) else value
    return " ".join(text.split()) if isinstance(text, str) else value


def _frame_log(file: dict[str, Any], frame: dict[str, Any], source: str) -> Log | ChartgenError:
    channels = frame["channels"]
    plain = [channel for channel in channels if channel["values"] is not None]
    if len(plain) < 2 or not len(plain[0]["values"]):
        return ChartgenError(f"{source}: the frame {frame['name']} has no curves")
    names = unique_names([channel["name"] for channel in plain])
    curves = [
        Curve(name, channel["unit"], _numbers(channel["values"]), channel["words"])
        for name, channel in zip(names, plain, strict=True)
    ]
    named = (n for n, curve in enumerate(curves) if depth_column.is_depth(curve.name))
    is_indexed = plain[0] is channels[0] and (
        curve_units.metres(curves[0].unit) or "DEPTH" in frame["index"].upper()
    )
    if (at := 0 if is_indexed else next(named, None)) is None:
        return ChartgenError(f"{source}: the frame {frame['name']} is not indexed by depth")
    depth = curves.pop(at)
    unit = depth.unit or next(filter(curve_units.metres, frame["index_units"]), "")
    if unit and not curve_units.metres(unit):
        return ChartgenError(f"{source}: the frame {frame['name']} is not indexed by depth")

    well = [Item(name, "", value) for name, value in file["well"].items()]
    depth = Curve(depth.name, unit, depth.values, depth.description)
    log = Log(source, [depth, *curves], well, _parameters(file["parameters"]))
    if len(plain) < len(channels):
        log.remarks.append(f"Not read: {len(channels) - len(plain)} channels of arrays or text")
    return log


def _numbers(values: Array) -> Array:
    """Single precision goes through its shortest decimals, so that 0.1 stays 0.1."""
    numbers = values.astype(str).astype(float) if values.itemsize < 8 else values.astype(float)
    return np.where(np.isfinite(numbers) & (numbers != _ABSENT), numbers, np.nan)


def _parameters(parameters: list[dict[str, Any]]) -> list[Item]:
    """A value that holds in a zone of depths becomes that of a run."""
    items: list[Item] = []
    zoned: list[tuple[float, float, Item]] = []
    for one in parameters:
        stated = [Item(one["name"], one["unit"], value, one["words"]) for value in one["values"]]
        if len(set(stated)) == 1:
            items.append(stated[0])
        elif len(stated) == len(one["zones"]):
            for item, (top, bottom, unit) in zip(stated, one["zones"], strict=True):
                if scale := curve_units.metres(unit):
                    zoned.append((min(top, bottom) * scale, max(top, bottom) * scale, item))
    ends = sorted({end for top, bottom, _ in zoned for end in (top, bottom)})
    for number, (upper, lower) in enumerate(pairwise(ends), 1):
        own = [item for top, bottom, item in zoned if top <= upper and lower <= bottom]
        items += header.of_run(own, number, max(upper, 0), lower, "m")
    return items


FORMAT = Format((".dlis",), _is_dlis, _read)
