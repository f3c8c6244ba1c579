"""The options of `interpret`, which are the keys of a well file too. It loads no NumPy."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple

from chartgen.errors import ChartgenError, suggest
from chartgen.model.rocks import SETTINGS, setting_named
from chartgen.support import units

# What a key bears on.
WELL, PICTURES, WATER, SALINITY, SATURATION, KNOWLEDGE = range(6)
# The shape of its value.
ONE, LIST, TABLE, FLAG, PATH, PATHS = range(6)
PLOTS = {"all": ("html", "pdf"), "pdf": ("pdf",), "html": ("html",), "none": ()}


class Key(NamedTuple):
    group: int
    metavar: str
    help: str
    parse: Callable[[Any], Any] = lambda value: value
    """Of one value, as text or as a number."""
    shape: int = ONE
    keyword: str = ""
    """Its name in Python, where that differs."""
    depths: Callable[[str], str] = str
    """Adds the unit to each bare depth in a value."""


def _in_metres(text: str) -> str:
    return f"{text.strip()}m" if units.is_number(text) else text


def _interval_in_metres(text: str) -> str:
    name, equals, interval = text.rpartition("=")
    return name + equals + "".join(map(_in_metres, re.split(r"(:|\.\.|(?<=\w)-)", interval)))


def _point_in_metres(text: str) -> str:
    value, at, depth = text.partition("@")
    return value + at + (depth if depth.strip() == "0" else _in_metres(depth))


def _checked(check: Callable[[Any], object]) -> Callable[[Any], Any]:
    """Keeps a value as it is written. One that is no quantity names a curve."""

    def parse(value: Any) -> Any:
        if isinstance(value, str | int | float) and units.is_quantity(value):
            check(value)
        return value

    return parse


def _depth(value: Any) -> Any:
    units.signed_length(value)
    return value


def _water(value: Any) -> None:
    resistivity, at, degrees = str(value).partition("@")
    units.positive_number(resistivity)
    if at:
        units.temperature(degrees)


def _degrees(value: Any) -> None:
    if isinstance(value, str):
        degrees, _, depth = value.partition("@")
        units.temperature(degrees)
        units.signed_length(depth or 0)


def _range(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return ":".join(map(str, value))
    return _checked(lambda text: [units.number(end.strip("% ")) for end in str(text).split(":")])(
        value
    )


def _water_range(value: Any) -> Any:
    if isinstance(value, list | tuple) and len(value) == 2:
        value = ":".join(map(str, value))
    return _checked(lambda text: [_water(end) for end in str(text).split(":")])(value)  # type: ignore[func-returns-value]


def pair(value: Any) -> tuple[float, float]:
    ends = value if isinstance(value, list | tuple) else str(value).split(":")
    if len(ends) != 2:
        raise ChartgenError(f"'{value}' must be written like 1.5:20")
    return units.number(ends[0]), units.number(ends[1])


def _marker(value: Any) -> tuple[float, float]:
    return pair(value if isinstance(value, list | tuple) or ":" in str(value) else f"{value}:0")


def _plot(value: Any) -> str:
    if (name := str(value).lower().lstrip(".")) not in PLOTS:
        raise ChartgenError(f"there is no choice '{value}'. {suggest(name, PLOTS)}")
    return name


def _mandrel(value: Any) -> float:
    return 0.0 if str(value) == "0" else units.diameter(value)


_number, _positive = units.number, units.positive_number
KEYS = {
    "with": Key(
        WELL, "LOG", "A file of more curves, such as a caliper.", shape=PATHS, keyword="with_logs"
    ),
    "curve": Key(
        WELL, "NAME=S", "A curve's sonde, or NAME=none to leave it out.", str, TABLE, "curves"
    ),
    "hole": Key(WELL, "D|CURVE", "Like 8in, CALI or CALI:mm.", _checked(units.diameter)),
    "rm": Key(WELL, "R|R@TEMP|CURVE", "Mud, like 1.2, 1.2@75F or COND.", _checked(_water)),
    "temperature": Key(
        WELL,
        "T|T@Z|CURVE",
        "The well's, like 60C@1500m. Repeat for a line.",
        _checked(_degrees),
        LIST,
        depths=_point_in_metres,
    ),
    "gradient": Key(
        WELL,
        "G",
        "Of temperature, like 30C/km or 1.5F/100ft.",
        _checked(lambda g: isinstance(g, str) and units.gradient(g)),
    ),
    "top": Key(WELL, "Z", "First depth to report: 300m or 980ft.", _depth, depths=_in_metres),
    "bottom": Key(WELL, "Z", "Last depth to report.", _depth, depths=_in_metres),
    "casing": Key(
        WELL,
        "Z|none",
        "The shoe's depth. Default: as stated or detected.",
        _checked(_depth),
        depths=_in_metres,
    ),
    "exclude": Key(
        WELL,
        "[CURVE=]Z:Z",
        "Depths to leave out, like LAT=980ft:1050ft.",
        str,
        LIST,
        depths=_interval_in_metres,
    ),
    "hold_out": Key(WELL, "CURVE", "Do not fit this curve, but predict it.", str),
    "corrected": Key(WELL, "CURVE", "A curve that is corrected for the hole already.", str, LIST),
    "sondes_only": Key(WELL, "", "Leave out induction and guard curves.", shape=FLAG),
    "sheet": Key(WELL, "NAME", "Of a file that holds several logs.", str),
    "depth_unit": Key(WELL, "UNIT", "Like ft. It overrules the log's own.", str),
    "mandrel": Key(WELL, "D", "Diameter of the insulating tool body.", _mandrel),
    "error": Key(WELL, "E", "The misfit that counts as good: 0.05 or 5%.", units.fraction),
    "ri": Key(WELL, "R", "Resistivity of every invaded zone, if known.", _positive),
    "di": Key(WELL, "D", "Diameter of every invaded zone, if known.", units.length),
    "anisotropy": Key(WELL, "λ", "√(Rv/Rh) of all the rock, if known.", _positive),
    "setting": Key(
        WELL, "NAME", f"The country rock: {', '.join(SETTINGS)}. Default: found.", setting_named
    ),
    "beds": Key(WELL, "FILE", "A bed file whose boundaries are the only ones.", shape=PATH),
    "tables": Key(WELL, "FILE", "Tables from build, for their sondes and mandrel.", shape=PATH),
    "boundaries": Key(
        KNOWLEDGE, "Z", "A depth at which there is a boundary.", _depth, LIST, depths=_in_metres
    ),
    "title": Key(PICTURES, "TEXT", "Of the pictures. Default: the well's name.", str),
    "plot": Key(PICTURES, "all|pdf|html|none", "Which of the print and the report to make.", _plot),
    "scale": Key(PICTURES, "1:N", "Of the print: 1:500 or 5in=100ft."),
    "paper": Key(PICTURES, "NAME", "A4, A3, Letter, or one strip.", str),
    "draw": Key(PICTURES, "CURVE", "Another curve of the log, to draw.", str, LIST),
    "porosity": Key(WATER, "P|P:P|CURVE", "Like 0.3, the 95% range 0.25:0.35, or DPHI:%.", _range),
    "m": Key(WATER, "M|M:M", "In F = a/φ^m, or its 95% range.", _range),
    "a": Key(WATER, "A", "In F = a/φ^m.", _positive),
    "formation_factor": Key(WATER, "F", "If known.", _checked(_positive)),
    "rmf": Key(WATER, "R|R@TEMP", "Mud filtrate.", _checked(_water)),
    "ssp": Key(WATER, "MV", "Static SP, or an SP curve.", _checked(_number)),
    "solids_n": Key(WATER, "N", "De Witte's N, ohm·m.", _checked(_positive)),
    "rf": Key(WATER, "R", "Conductive solids, ohm·m.", _positive),
    "rcl": Key(WATER, "R", "Clay's resistivity.", _checked(_positive)),
    "clay": Key(WATER, "V", "Clay volume. Default: by gamma ray.", _checked(units.fraction)),
    "gr": Key(WATER, "CURVE", "The gamma ray, for the clay.", str),
    "gr_sand": Key(WATER, "GR", "In sand.", _number),
    "gr_clay": Key(WATER, "GR", "In clay.", _number),
    "gr_cutoff": Key(WATER, "GR", "Above this is shale. Default: the fit's rock.", _number),
    "sp_shale": Key(WATER, "MV", "The SP of shale.", _number),
    "sp_cutoff": Key(WATER, "MV", "A sand's least deflection.", _number),
    "sand": Key(
        WATER, "Z:Z|all", "An aquifer, like 980ft:1050ft.", str, LIST, depths=_interval_in_metres
    ),
    "shale": Key(
        WATER, "Z:Z", "Depths that are no aquifer.", str, LIST, depths=_interval_in_metres
    ),
    "method": Key(SALINITY, "NAME", "archie, ratio, sp, dewitte, shaly-sand or dual-water.", str),
    "porosity_error": Key(SALINITY, "P", "The ± of a porosity curve.", units.fraction),
    "ct": Key(SALINITY, "C|C:C", "TDS over conductance, or its range. Default: NaCl.", _range),
    "samples": Key(SALINITY, "FILE", "well, top, bottom, and tds or conductance.", shape=PATH),
    "model": Key(SATURATION, "NAME", "archie, dewitte or dual-water.", str),
    "rw": Key(SATURATION, "R|R:R[@TEMP]", "Formation water or its range, for Sw.", _water_range),
    "r0": Key(SATURATION, "R", "The same rock full of water.", _checked(_positive)),
    "n": Key(SATURATION, "N", "The saturation exponent.", _positive),
    "flushing": Key(SATURATION, "K", "Swi = Sw^(1/K): 2, or 3 for light oil.", _number),
    "core": Key(SATURATION, "RW:R0", "A core in one water. Give two or more.", pair, LIST),
    "water_leg": Key(SATURATION, "RT:RI", "A water zone in the same rock.", pair),
    "clay_curve": Key(SATURATION, "FILE", "CSV of index,clay.", shape=PATH),
    "nphi": Key(SATURATION, "P", "Neutron porosity.", _checked(units.fraction)),
    "density": Key(SATURATION, "RHO", "Bulk density, g/cm³.", _checked(_positive)),
    "neutron": Key(SATURATION, "I", "A raw neutron reading.", _checked(_number)),
    "marker": Key(
        SATURATION,
        "I[:P]",
        "A bed's neutron reading and porosity. Twice.",
        _marker,
        LIST,
        "markers",
    ),
    "double_layer": Key(SATURATION, "XI:R", "For Vendel'shtein's true F.", pair),
    "set": Key(
        SATURATION,
        "NAME=X",
        "A regional constant, like nphi_clay=0.4.",
        _number,
        TABLE,
        "constants",
    ),
}
OTHER_NAMES = {key.keyword: name for name, key in KEYS.items() if key.keyword} | {"frame": "sheet"}


def in_shape(key: Key, value: Any) -> Any:
    """The value as a list or a table, if the key has one. One item needs no list."""
    if key.shape in (LIST, PATHS):
        is_many = isinstance(value, list | tuple) or (
            key.shape == LIST and hasattr(value, "tolist")
        )
        return list(value) if is_many else [value]
    if key.shape == TABLE and not hasattr(value, "items"):
        pairs = [str(text).rpartition("=") for text in in_shape(key._replace(shape=LIST), value)]
        if not all(name.strip() and own.strip() for name, _, own in pairs):
            raise ChartgenError(f"must be written like {key.metavar}")
        return {name.strip(): own.strip() for name, _, own in pairs}
    if key.shape == FLAG and not isinstance(value, bool):
        raise ChartgenError(f"must be true or false, not {value!r}")
    return value


def parsed(key: Key, value: Any) -> Any:
    """A value that is `in_shape`, as the library takes it."""
    if key.shape == TABLE:
        return {name: key.parse(own) for name, own in value.items()}
    return [key.parse(own) for own in value] if key.shape == LIST else key.parse(value)
