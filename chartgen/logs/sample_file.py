"""A table of water samples, saved in any of the ways that a log may be."""

import re
from typing import NamedTuple

import numpy as np

from chartgen.errors import ChartgenError
from chartgen.logs import curve_units
from chartgen.logs.formats import cells, delimited
from chartgen.logs.formats.delimited import Row
from chartgen.logs.read import candidate_tables
from chartgen.logs.vocabulary import letters
from chartgen.support import files
from chartgen.support.arrays import Array

_HEADINGS = {
    "well": r"WELL(NAME|ID|NO|NUMBER)?|NAME|UWI|API|СКВАЖИНА",
    "top": r"(SCREEN)?(TOP|FROM)|TOPOFSCREEN",
    "bottom": r"(SCREEN)?(BOTTOM|BASE|TO)|BOTTOMOFSCREEN",
    "tds": r"TDS|(TOTAL)?DISSOLVEDSOLIDS",
    "conductance": r"(SPECIFIC)?CONDUCT(ANCE|IVITY)|SC|EC|SPCOND",
}
_UNIT_IN_NAME = re.compile(r"(?i)(.+?)[ _](m|ft|feet|[mµu]?[gs]/(?:l|cm|m)|ppm)")
_MG_A_LITRE = {"": 1.0, "mg/l": 1.0, "ppm": 1.0, "g/l": 1000.0, "мг/л": 1.0, "г/л": 1000.0}
_MICROSIEMENS_A_CM = 1e4
_HEAD_LINES = 50


class Samples(NamedTuple):
    """In metres, mg/L and µS/cm at 25 °C, with NaN for what was not measured."""

    well: list[str]
    top: Array
    bottom: Array
    tds: Array
    conductance: Array
    lines: list[int]
    has_depth_unit: bool


def read_samples(path: files.PathLike) -> Samples:
    for separator, rows in candidate_tables(path):
        for index, (_, row) in enumerate(rows[:_HEAD_LINES]):
            columns = _columns(row, str(path))
            if {"well", "top", "bottom"} <= columns.keys() and columns.keys() & {
                "tds",
                "conductance",
            }:
                body = [
                    r for r in rows[index + 1 :] if r[1] != row and not r[1][0].startswith("# ")
                ]
                return _samples(columns, body, len(row), separator, str(path))
    raise ChartgenError(f"{path} needs the columns well, top and bottom, and tds or conductance")


def _columns(headings: list[str], source: str) -> dict[str, tuple[int, str]]:
    """The place and the unit of each column that is known."""
    found: dict[str, tuple[int, str]] = {}
    for place, heading in enumerate(headings):
        name, unit = delimited.name_and_unit(heading, "")
        if not unit and (joined := _UNIT_IN_NAME.fullmatch(name)):
            name, unit = joined.groups()
        for key, pattern in _HEADINGS.items():
            if re.fullmatch(pattern, letters(name.translate(cells.PLAIN))):
                if key in found and key != "well":
                    raise ChartgenError(f"{source} has two columns for {key}")
                found.setdefault(key, (place, unit))
    return found


def _samples(
    columns: dict[str, tuple[int, str]], body: list[Row], width: int, separator: str, source: str
) -> Samples:
    for line, row in body:
        if any(row[width:]):
            raise ChartgenError(f"{source}, line {line}: the row has more values than headings")
        row += [""] * (width - len(row))
    if body and _is_line_of_units(body[0][1], columns):
        _, stated = body.pop(0)
        columns = {
            key: (place, stated[place].strip("()[]-–") or unit)
            for key, (place, unit) in columns.items()
        }
    body = [(line, row) for line, row in body if sum(map(bool, row)) > 1]  # not a note
    if not body:
        raise ChartgenError(f"{source} holds no samples")

    lines = [line for line, _ in body]
    texts = {key: [row[place] for _, row in body] for key, (place, _) in columns.items()}
    names = [name.removeprefix("'") for name in texts.pop("well")]
    mark = cells.decimal_mark(
        (c for column in texts.values() for c in column), separator == ",", source
    )
    numbers = dict.fromkeys(_HEADINGS, np.full(len(body), np.nan))
    for key, column in texts.items():
        values = cells.column(column, lines, key, mark, source, strict=True)
        if not (factor := scale(key, columns[key][1])):
            raise ChartgenError(f"{source}: the column {key} cannot be in '{columns[key][1]}'")
        numbers[key] = values * factor

    found = Samples(
        names,
        numbers["top"],
        numbers["bottom"],
        numbers["tds"],
        numbers["conductance"],
        lines,
        has_depth_unit=bool(columns["top"][1]),
    )
    faults = {
        "the screen needs a top, and a bottom that is not above it": ~(found.top <= found.bottom),
        "it needs a tds or a conductance": np.isnan(found.tds) & np.isnan(found.conductance),
        "tds and conductance must be positive": (found.tds <= 0) | (found.conductance <= 0),
    }
    for fault, where in faults.items():
        if where.any():
            raise ChartgenError(f"{source}, line {lines[where.argmax()]}: {fault}")
    return found


def _is_line_of_units(row: list[str], columns: dict[str, tuple[int, str]]) -> bool:
    values = [row[place] for key, (place, _) in columns.items() if key != "well"]
    return not any(re.match(r"[-+.,]?\d", value) for value in values)


def scale(key: str, unit: str) -> float | None:
    """What one `unit` of a column is in those of `Samples`, or None if it is no such unit."""
    if key == "tds":
        return _MG_A_LITRE.get(unit.lower().replace(" ", ""))
    if key == "conductance":
        siemens = curve_units.siemens_per_metre(re.sub(r"\s*(at|@).*", "", unit) or "uS/cm")
        return siemens and siemens * _MICROSIEMENS_A_CM
    return curve_units.metres(unit or "m")
