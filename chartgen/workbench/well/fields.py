"""From the well file's values to the texts of their fields, and back."""

import os
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from chartgen.errors import ChartgenError, blaming, option
from chartgen.inversion.well.limits import DI_D0_LIMITS
from chartgen.logs.log import Log
from chartgen.support import units
from chartgen.wells.interpreting import keys
from chartgen.wells.interpreting.keys import BED_KEYS, KEYS, Key, Kind
from chartgen.wells.survey import Survey
from chartgen.workbench.well.edits import HELD, check_stretch

OF_A_CURVE = "curve."
"""Each curve has a field for its sonde, named with this and the curve."""
YES = "yes"
_UNIT_IN_A_FILE = {Kind.DIAMETER: "m", Kind.INVASION: "m", Kind.TEMPERATURE: "C"}
"""Of a bare number. Its field may show another unit."""


def shown(said: Mapping[str, Any], log: Log) -> dict[str, str]:
    """By the names of the fields."""
    found = {name: _text(KEYS[name], value) for name, value in said.items() if name in KEYS}
    spellings = {curve.name.casefold(): curve.name for curve in log.curves}
    for name, sonde in said.get("curve", {}).items():
        found[OF_A_CURVE + spellings.get(name.casefold(), name)] = str(sonde)
    return found


def shown_of_bed(held: Mapping[str, Any]) -> dict[str, str]:
    return {name: _text(BED_KEYS[name], value) for name, value in held.items()}


def typed(texts: Mapping[str, str], said: Mapping[str, Any], log: Log) -> dict[str, Any]:
    """The change that these fields make to what is `said`. An empty one takes its key out."""
    found: dict[str, Any] = {}
    spellings = {name.casefold(): name for name in said.get("curve", {})}
    for name, text in texts.items():
        if name.startswith(OF_A_CURVE):
            curve = name.removeprefix(OF_A_CURVE)
            sondes = found.setdefault("curve", {})
            sondes[spellings.get(curve.casefold(), curve)] = text.strip() or None
        elif name not in KEYS:
            raise ChartgenError(f"there is no field '{name}'")
        else:
            with blaming(option(name)):
                found[name] = _value(KEYS[name], text, said.get(name), log)
    return found


def typed_of_bed(texts: Mapping[str, str], survey: Survey) -> dict[str, str]:
    lengths = survey.log.lengths
    found = {name: BED_KEYS[name].completed(str(texts.get(name, "")), lengths) for name in HELD}
    with blaming("--bed.di"):
        deepest = DI_D0_LIMITS[1] * float(np.nanmax(survey.hole))
        for end in filter(None, found["di"].split(":")):
            if BED_KEYS["di"].amount(end) > deepest:
                unit = lengths.of_invasion
                raise ChartgenError(
                    f"{end} is beyond the deepest invasion that is fitted, which is "
                    f"{deepest / units.METRES_PER[unit]:.3g} {unit} in this hole"
                )
    return found


def _text(key: Key, value: Any) -> str:
    if key.shape == keys.FLAG:
        return YES * value
    if key.shape == keys.TABLE:
        return "; ".join(f"{name}={own}" for name, own in value.items())
    values = value if key.shape in (keys.LIST, keys.PATHS) else [value]
    return "; ".join(_of_one(key, one) for one in values)


def _of_one(key: Key, value: Any) -> str:
    if isinstance(value, list | tuple):
        value = ":".join(map(str, value))
    if isinstance(value, Path):
        with suppress(ValueError):  # on another drive
            return os.path.relpath(value)
    if key.kind is Kind.GRADIENT and not isinstance(value, str):
        return f"{1000 * value:g}C/km"
    unit = _UNIT_IN_A_FILE.get(key.kind, "")
    return ":".join(end + unit * units.is_number(end) for end in str(value).split(":"))


def _value(key: Key, text: str, before: Any, log: Log) -> Any:
    if not text.strip():
        return None
    if key.shape == keys.FLAG:
        return text == YES
    is_many = key.shape in (keys.LIST, keys.PATHS, keys.TABLE)
    parts = filter(str.strip, text.split(";")) if is_many else [text]
    values = [key.completed(part, log.lengths) for part in parts]
    value = keys.in_shape(key, values if is_many else values[0])
    keys.parsed(key, value)
    if key.kind is Kind.INTERVAL:
        for stretch in set(values) - {*(before or ()), *key.choices}:
            check_stretch(stretch.rpartition("=")[2], log)
    return dict.fromkeys(before or ()) | value if key.shape == keys.TABLE else value or None
