"""A bed of finite thickness between like shoulders, as the charts and the tables show it."""

import threading
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from chartgen.model.sonde import Sonde
from chartgen.model.tool import Tool
from chartgen.physics.layered.single_bed import Family, Setting
from chartgen.physics.tools import single_bed_readings
from chartgen.physics.tools.electrodes import single_bed_logs
from chartgen.support.arrays import Array

SHAPE_SHOULDERS = 5.0
SHAPE_BEDS = np.array([0.5, 50.0])
"""Rs/Rm and Rt/Rm of the log shapes."""
MEANINGS = {"mid": "mid-bed reading", "peak": "peak reading", "mean": "mean reading"}
_recent: dict[object, dict[str, Array]] = {}
"""Readings by shoulder. An album wants the same ones as the tables that were just made."""
_MOST_RECENT = 1000
_SOLVING = threading.Lock()
"""The album's thread waits for the readings that the tables' is solving, and the reverse."""
_THICKNESS_STEPS = ((-1, -0.3, 0.1), (-0.3, 0.5, 0.025), (0.5, 2.01, 0.1))
"""From, to and step, in decades of thickness over spacing."""
_OF_OTHER_TOOLS = np.geomspace(0.1, 100, 37)
_THIN = {"normal": 0.5, "lateral": 0.25}
_THICK = 5.0
"""The beds of the log shapes, in spacings. The logs run as far each way as the thick one."""
_SHAPE_POINTS = 801


class Shapes(NamedTuple):
    thickness: Array
    """Of the thin, the critical and the thick bed."""
    depth: Array
    """Of the record point, below the bed's middle."""
    ra_rm: Array
    """[rt, thickness, depth]."""


def readings_of(sonde: Tool) -> tuple[str, ...]:
    return ("peak", "mean") if sonde.kind == "lateral" else ("mid",)


def thicknesses(sonde: Tool) -> Array:
    """From a tenth of the spacing to a hundred spacings, and closest around one, in metres."""
    if not isinstance(sonde, Sonde):
        return sonde.spacing * _OF_OTHER_TOOLS
    decades = np.concatenate([np.arange(*steps) for steps in _THICKNESS_STEPS])
    return sonde.spacing * 10 ** np.unique(decades.round(6))


def thickness_readings(
    sonde: Tool, setting: Setting, rs_rm: Sequence[float], rt_rm: Sequence[float]
) -> dict[str, Array]:
    """Ra/Rm [rs, rt, thickness] for each of `readings_of` the sonde.

    The mean is over record points in the bed. The peak is the extreme toward the bed's own
    resistivity, so a trough in a conductive bed, while M or N is opposite the bed.
    """
    keys = [(sonde, setting, rs, tuple(rt_rm)) for rs in rs_rm]
    with _SOLVING:
        rows = [_recent.get(key, {}) for key in keys]
        if not all(rows):
            found = _solved(sonde, setting, rs_rm, rt_rm)
            rows = [{name: found[name][row] for name in found} for row in range(len(keys))]
            if len(_recent) > _MOST_RECENT:
                _recent.clear()
            _recent.update(zip(keys, rows, strict=True))
    return {name: np.array([row[name] for row in rows]) for name in readings_of(sonde)}


def _solved(
    sonde: Tool, setting: Setting, rs_rm: Sequence[float], rt_rm: Sequence[float]
) -> dict[str, Array]:
    family = _uninvaded(setting, np.array(rs_rm), np.array(rt_rm), thicknesses(sonde))
    found = single_bed_readings(sonde, family)
    if sonde.kind != "lateral":
        return {"mid": found[0]}
    highest, lowest, mean = found
    is_resistive = (family.beds[:, 0] >= family.shoulders[:, None])[..., None]
    return {"peak": np.where(is_resistive, highest, lowest), "mean": mean}


def _uninvaded(setting: Setting, rs: Array, rt: Array, thickness: Array) -> Family:
    return Family(setting, rs, rt[:, None], np.empty(0), thickness)


@lru_cache(maxsize=16)
def log_shapes(sonde: Sonde, setting: Setting) -> Shapes:
    thickness = sonde.spacing * np.array([_THIN[sonde.kind], 1.0, _THICK])
    depth = sonde.spacing * np.linspace(-_THICK, _THICK, _SHAPE_POINTS)
    family = _uninvaded(setting, np.array([SHAPE_SHOULDERS]), SHAPE_BEDS, thickness)
    points = np.tile(depth[:, None], len(thickness))
    logs = single_bed_logs(sonde, family, points, lambda logs: np.moveaxis(logs, 2, 0))
    return Shapes(thickness, depth, np.moveaxis(logs[:, 0], 0, -1))
