"""What the LAS 2.0 standard asks of a file that we write."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from chartgen.logs.log import Curve, Item, Log, unique_names
from chartgen.support import units

_USUAL_NULL = -999.25
_EVEN = 0.01
"""No depth of an evenly sampled log is off its place by more than this share of a step."""
_REQUIRED = (
    (("COMP",), "Company"),
    (("WELL",), "Well"),
    (("FLD",), "Field"),
    (("LOC",), "Location"),
    (("CTRY", "PROV", "CNTY", "STAT"), "Country"),
    (("SRVC",), "Service company"),
    (("DATE",), "Log date"),
    (("UWI", "API"), "Unique well identifier"),
)
"""The lines of the well section. Of several names, any one will do."""


def without_exponent(number: str) -> str:
    return np.format_float_positional(float(number), trim="-") if "e" in number else number


def conforming(log: Log) -> Log:
    """The depth must be DEPT or DEPTH, in M, F or FT. One in another unit is kept as well."""
    depth, *curves = log.curves
    unit = "M" if not log.is_imperial else "F" if depth.unit.upper() == "F" else "FT"
    scale = log.depth_unit / units.METRES_PER[unit.lower()]
    index = replace(depth, name=depth.name.upper(), unit=unit)
    if index.name not in ("DEPT", "DEPTH"):
        words = f"{depth.description} {depth.name}".strip()
        index = replace(index, name="DEPT", description=words)
    if scale != 1:
        index = replace(index, values=(depth.values * scale).round(6))
        curves.append(replace(depth, name=f"{depth.name}_IN"))
    return replace(log, curves=[index, *curves])


def null_of(log: Log) -> str:
    """The input's, unless it could be a value, as 0 is of FLAGS."""
    stated = log.item("NULL")
    if not stated or not re.fullmatch(r"-?\d+([.,]\d*)?", stated.value):
        return str(_USUAL_NULL)
    null = units.number(stated.value)
    is_a_value = any((curve.values == null).any() for curve in log.curves if not curve.is_text)
    return str(_USUAL_NULL) if null == 0 or is_a_value else stated.value.replace(",", ".")


def header(log: Log, null: str) -> Iterator[str]:
    yield "~Version"
    yield _line(Item("VERS", "", "2.0", "CWLS Log ASCII Standard"))
    yield _line(Item("WRAP", "", "NO", "One line for each depth"))
    yield "~Well"
    yield from map(_line, _well(log, null))
    yield "~Curve"
    names = unique_names([mnemonic(curve.name) for curve in log.curves])
    for name, curve in zip(names, log.curves, strict=True):
        description = curve.description
        if name != curve.name and curve.name not in description:
            description = f"{description} {curve.name}".strip()
        yield _line(Item(name, curve.unit, curve.code, description))
    if log.parameters:
        yield "~Parameter"
        yield from map(_line, log.parameters)
    if other := [line for text in log.other for line in text.splitlines() if line.strip()]:
        yield "~Other"
        yield from (re.sub(r"^\s*(?=[~#])", "> ", line) for line in other)
    yield "~ASCII"


def _well(log: Log, null: str) -> list[Item]:
    depth = log.curves[0]
    first, last = (without_exponent(repr(float(z))) for z in depth.values[[0, -1]])
    extent = [
        Item("STRT", depth.unit, first, "First depth"),
        Item("STOP", depth.unit, last, "Last depth"),
        Item("STEP", depth.unit, _step(depth, log.item("STEP")), "Step"),
        Item("NULL", "", null, "Null value"),
    ]
    kept = [item for item in log.well if item.name.upper() not in [i.name for i in extent]]
    names = unique_names([mnemonic(item.name) for item in kept])
    kept = [item._replace(name=name) for name, item in zip(names, kept, strict=True)]
    present = {name.upper() for name in names}
    lacking = [
        Item(choices[0], "", log.name * (choices[0] == "WELL"), description)
        for choices, description in _REQUIRED
        if not present.intersection(choices)
    ]
    return extent + kept + lacking


def _step(depth: Curve, stated: Item | None) -> str:
    """Zero if the depths are uneven. Otherwise the roundest number that gives them all."""
    values = depth.values
    if len(values) == 1:
        is_stated = stated and re.fullmatch(r"-?\d*\.?\d*[1-9]\d*", stated.value)
        return stated.value if stated and is_stated else repr(abs(float(values[0])) or 1.0)
    count = np.arange(len(values))
    mean = (values[-1] - values[0]) / count[-1]
    for digits in range(1, 12):
        step = float(f"{mean:.{digits}g}")
        if abs(values[0] + step * count - values).max() <= _EVEN * abs(step):
            return without_exponent(repr(step))
    return "0"


def mnemonic(name: str) -> str:
    """LAS allows no dot, colon or space in a mnemonic."""
    return re.sub(r"[\s.:]+|^[#~]|^$", "_", name)


def _line(item: Item) -> str:
    unit = re.sub(r"^\.(?=\d)", "0.", re.sub(r"[\s:]", "", item.unit))
    start = f"{mnemonic(item.name)}.{unit}"
    value = " ".join(item.value.splitlines())
    description = " ".join(item.description.replace(":", ";").splitlines())
    return f" {start:<18} {value:<22} : {description}".rstrip()
