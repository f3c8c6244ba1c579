"""Reading DLIS, through dlisio."""

import logging
import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from chartgen.errors import ChartgenError
from chartgen.logs import curve_units
from chartgen.logs.formats import Format, parts
from chartgen.logs.log import Curve, Item, Log, unique_names
from chartgen.logs.source import Source

MOST_VALUES = 100_000
"""In a frame's row. DLIS is not packed, so the limit on any file bounds the rest."""
_ABSENT = -999.25
_ORIGIN = {"WELL": "well_name", "UWI": "well_id", "FLD": "field_name", "COMP": "company"}


def _is_dlis(source: Source) -> bool:
    return bool(re.search(rb"V1\.\d\dRECORD", source.content[:100]))


def _read(source: Source) -> Log:
    try:
        from dlisio import dlis  # noqa: PLC0415 (an optional extra)
    except ImportError:
        raise ChartgenError(
            f"{source.name} is DLIS, which needs dlisio: pip install 'chartgen[dlis]'"
        ) from None
    names, logs = [], []
    with tempfile.TemporaryDirectory() as folder, _damage_named(source):
        path = Path(folder, "log.dlis")  # dlisio reads only files
        path.write_bytes(source.content)
        with dlis.load(str(path)) as logical_files:
            for file in logical_files:
                for frame in file.frames:
                    names.append(_text(frame.name))
                    logs.append(_frame_log(file, frame, source.name))
    if not logs:
        raise ChartgenError(f"{source.name} is DLIS with no frame of curves")
    return parts.chosen(dict(zip(unique_names(names), logs, strict=True)), source, "frame")


@contextmanager
def _damage_named(source: Source) -> Iterator[None]:
    """dlisio's own remarks would repeat the error."""
    quiet = logging.NullHandler()
    logging.getLogger("dlisio").addHandler(quiet)
    try:
        yield
    except ChartgenError:
        raise
    except Exception as error:
        cause = " ".join(str(error).split())[:200]
        raise ChartgenError(f"{source.name} is damaged DLIS ({cause})") from None
    finally:
        logging.getLogger("dlisio").removeHandler(quiet)


def _text(value: Any) -> str:
    text = value.decode("latin-1") if isinstance(value, bytes) else str(value or "")
    return " ".join(text.split())


def _frame_log(file: Any, frame: Any, source: str) -> Log | ChartgenError:
    channels = frame.channels
    if sum(np.prod(channel.dimension, dtype=float) for channel in channels) > MOST_VALUES:
        raise ChartgenError(f"{source} has a frame past the limit of {MOST_VALUES:,} values a row")
    table = frame.curves(strict=False)
    columns = [table[name] for name in table.dtype.names[1:]]  # the first is the frame's number
    plain = [
        (channel, values)
        for channel, values in zip(channels, columns, strict=True)
        if values.ndim == 1 and values.dtype.kind in "fiu"
    ]
    if not len(table) or len(plain) < 2 or plain[0][0] is not channels[0]:
        return ChartgenError(f"{source}: the frame {frame.name} has no curves")
    if curve_units.metres(_text(channels[0].units)) is None:
        return ChartgenError(f"{source}: the frame {frame.name} is not indexed by depth")

    names = unique_names([_text(channel.name) for channel, _ in plain])
    curves = [
        Curve(name, _text(channel.units), _numbers(values), _text(channel.long_name))
        for name, (channel, values) in zip(names, plain, strict=True)
    ]
    origin = file.origins[0] if file.origins else None
    well = [Item(name, "", _text(getattr(origin, key, ""))) for name, key in _ORIGIN.items()]
    log = Log(source, curves, well, list(_parameters(file)))
    if len(plain) < len(channels):
        log.remarks.append(f"Not read: {len(channels) - len(plain)} channels of arrays or text")
    return log


def _numbers(values: Any) -> Any:
    """Single precision goes through its shortest decimals, so that 0.1 stays 0.1."""
    numbers = values.astype(str).astype(float) if values.itemsize < 8 else values.astype(float)
    return np.where(np.isfinite(numbers) & (numbers != _ABSENT), numbers, np.nan)


def _parameters(file: Any) -> Iterator[Item]:
    for parameter in file.parameters:
        if "VALUES" in parameter.attic.keys():  # noqa: SIM118 (it is no dictionary)
            stated = parameter.attic["VALUES"]
            if len(stated.value) == 1:
                (value,) = stated.value
                text = f"{value:.7g}" if isinstance(value, float) else _text(value)
                name, words = _text(parameter.name), _text(parameter.long_name)
                yield Item(name, _text(stated.units), text, words)


FORMAT = Format((".dlis",), _is_dlis, _read)
