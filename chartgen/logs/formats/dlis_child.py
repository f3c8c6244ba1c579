"""A program that prints the contents of a DLIS file as plain pickled values, or else why not.

Its arguments are the file, and the most values in a row. It imports nothing of chartgen.
Text that is not UTF-8 is left as bytes.
"""

import logging
import math
import pickle
import sys
import warnings
from typing import Any

from dlisio import common, dlis

_ORIGIN = {"WELL": "well_name", "UWI": "well_id", "FLD": "field_name", "COMP": "company"}
_PARTS_OF_A_NAME = ("modifier", "quantity_mod", "quantity", "altered_form", "entity_mod", "entity")
_EVERY_BYTE = "cp437"
"""dlisio is told to fall back on this, because its letters can be turned into the bytes again."""
_BOTTOMLESS = 1e6


class _TooLargeError(Exception):
    pass


def _text(value: Any, content: bytes) -> str | bytes:
    if isinstance(value, dlis.Longname):
        parts = (getattr(value, part, None) or "" for part in _PARTS_OF_A_NAME)
        value = " ".join(" ".join(part) if isinstance(part, list) else part for part in parts)
    text = f"{value:.7g}" if isinstance(value, float) else "" if value is None else str(value)
    if text.isascii() or text.encode() in content:
        return text
    return text.encode(_EVERY_BYTE, errors="replace")


def _attribute(thing: Any, name: str) -> tuple[list[Any], str]:
    """Its values and its unit."""
    if name not in thing.attic.keys():  # noqa: SIM118 (it is no dictionary)
        return [], ""
    return list(thing.attic[name].value or []), thing.attic[name].units or ""


def _frame(frame: Any, content: bytes, most_values: int) -> dict[str, Any]:
    if sum(math.prod(channel.dimension) for channel in frame.channels) > most_values:
        raise _TooLargeError(f"has a frame past the limit of {most_values:,} values a row")
    table = frame.curves(strict=False)
    columns = [table[name] for name in table.dtype.names[1:]]  # the first is the frame's number
    channels = [
        {
            "name": _text(channel.name, content),
            "unit": _text(channel.units, content),
            "words": _text(channel.long_name, content),
            "values": values.copy() if values.ndim == 1 and values.dtype.kind in "fiu" else None,
        }
        for channel, values in zip(frame.channels, columns, strict=True)
    ]
    return {
        "name": _text(frame.name, content),
        "index": _text(frame.index_type, content),
        "index_units": [_attribute(frame, key)[1] for key in ("INDEX-MIN", "INDEX-MAX", "SPACING")],
        "channels": channels,
    }


def _parameter(parameter: Any, content: bytes) -> dict[str, Any]:
    def extent(zone: Any) -> list[Any]:
        (top, unit), (bottom, other) = (_attribute(zone, key) for key in ("MINIMUM", "MAXIMUM"))
        return [top[0] if top else 0.0, bottom[0] if bottom else _BOTTOMLESS, unit or other]

    values, unit = _attribute(parameter, "VALUES")
    return {
        "name": _text(parameter.name, content),
        "unit": _text(unit, content),
        "words": _text(parameter.long_name, content),
        "values": [_text(value, content) for value in values],
        "zones": [extent(z) for z in parameter.zones if z and "DEPTH" in str(z.domain).upper()],
    }


def _contents(path: str, most_values: int) -> list[dict[str, Any]]:
    with open(path, "rb") as file:
        content = file.read()
    with dlis.load(path) as logical_files:
        return [
            {
                "well": {
                    name: _text(getattr(origin, key, ""), content)
                    for origin in file.origins[:1]
                    for name, key in _ORIGIN.items()
                },
                "frames": [_frame(frame, content, most_values) for frame in file.frames],
                "parameters": [_parameter(one, content) for one in file.parameters],
            }
            for file in logical_files
        ]


if __name__ == "__main__":
    logging.disable()
    warnings.simplefilter("ignore")
    common.set_encodings([_EVERY_BYTE])
    result: object
    try:
        result = _contents(sys.argv[1], int(sys.argv[2]))
    except _TooLargeError as error:
        result = str(error)
    except Exception as error:
        result = f"is damaged DLIS ({' '.join(str(error).split())[:200]})"
    sys.stdout.buffer.write(pickle.dumps(result))
