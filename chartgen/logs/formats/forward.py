"""Reading the text that the Chinese program FORWARD writes. Its depths are in metres."""

import re

import numpy as np

from chartgen.errors import ChartgenError, blaming
from chartgen.logs.formats import Format, depth_column, las_data
from chartgen.logs.formats.delimited import name_and_unit
from chartgen.logs.log import Curve, Item, Log, unique_names
from chartgen.logs.source import Source
from chartgen.support import units

MARK = "FORWARD_TEXT_FORMAT"
_ROW = re.compile(r"\s*[-+]?\.?\d")


def _is_forward(source: Source) -> bool:
    return bool(re.match(rf"(?i)\W*{MARK}", source.text))


def _read(source: Source) -> Log:
    lines = list(enumerate(source.text.split("\n"), 1))
    rows = {number: line for number, line in lines if _ROW.match(line)}
    pairs = (line.split("=", 1) for number, line in lines if "=" in line and number not in rows)
    stated = {key.strip().upper(): value.strip() for key, value in pairs}
    if not stated.get("CURVENAME") or not rows:
        raise ChartgenError(f"{source.name} is FORWARD text with no CURVENAME line, or no rows")

    def listed(key: str) -> list[str]:
        text = stated.pop(key, "").replace("，", ",").strip(", ")
        return [word.strip() for word in text.split("," if "," in text else None)]

    names, own_units = listed("CURVENAME"), listed("CURVEUNIT")
    own_units += [""] * (len(names) - len(own_units))
    named = [name_and_unit(name, unit) for name, unit in zip(names, own_units, strict=False)]
    width = len(re.split(r"[\s,]+", next(iter(rows.values())).strip(" \t,")))
    has_depth = depth_column.is_depth(named[0][0])
    if not has_depth and width != len(names):
        named.insert(0, ("DEPTH", ""))
        has_depth = True
    names = unique_names([name for name, _ in named])
    columns = las_data.columns(list(rows.values()), list(rows), names, 0, {}, source.name)
    curves = [Curve(*one) for one in zip(names, (u for _, u in named), columns, strict=True)]
    if has_depth:
        depth = curves.pop(0)
    else:
        with blaming(f"{source.name} has no column of depths, so it needs STDEP and RLEV"):
            start, step = (units.number(stated.get(key, "")) for key in ("STDEP", "RLEV"))
        depth = Curve("DEPTH", "", (start + step * np.arange(len(rows))).round(6))
    header = [Item(key, "", value) for key, value in stated.items()]
    return Log(source.name, [Curve(depth.name, depth.unit or "m", depth.values), *curves], header)


FORMAT = Format((), _is_forward, _read)
