"""A bed of finite thickness between like shoulders, as the charts and the tables show it."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from chartgen.model.sonde import Sonde
from chartgen.model.tool import Tool
from chartgen.physics.layered.single_bed import Setting, single_bed_logs
from chartgen.physics.layered.stack import Layers
from chartgen.physics.tools import layered_logs
from chartgen.support.arrays import Array
from chartgen.support.progress import silent

SHAPE_SHOULDERS = 5.0
SHAPE_BEDS = np.array([0.5, 50.0])
"""Rs/Rm and Rt/Rm of the log shapes."""
MEANINGS = {"mid": "mid-bed reading", "peak": "peak reading", "mean": "mean reading"}
_recent: dict[object, dict[str, Array]] = {}
"""Readings by shoulder. An album wants the same ones as the tables that were just made."""
_MOST_RECENT = 1000
_THICKNESS_STEPS = ((-1, -0.3, 0.1), (-0.3, 0.5, 0.025), (0.5, 2.01, 0.1))
"""From, to and step, in decades of thickness over spacing."""
_OF_OTHER_TOOLS = np.geomspace(0.1, 100, 37)
_FAR_APART = 2e4
_DEGREE = 6
"""Of the polynomial through each smooth piece of a lateral's log."""
_POINTS_A_PIECE = 41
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
    if not isinstance(sonde, Sonde):
        return {
            "mid": np.array([[_mid_bed(sonde, setting, rs, rt) for rt in rt_rm] for rs in rs_rm])
        }
    rs = np.array(rs_rm)
    rt = np.array(rt_rm)
    thickness = thicknesses(sonde)
    half = thickness[:, None] / 2
    if sonde.kind == "normal":
        return {"mid": single_bed_logs(sonde, setting, rs, rt, thickness, 0 * half)[..., 0]}

    nodes = chebyshev.chebpts2(_DEGREE + 1)
    fine = chebyshev.chebpts2(_POINTS_A_PIECE)
    samples = _pieces(sonde, setting.hole, half, nodes)
    flat = samples.reshape(len(half), -1)
    sampled = single_bed_logs(sonde, setting, rs, rt, thickness, flat)
    sampled = sampled.reshape(len(rs), len(rt), *samples.shape)
    through_nodes = np.linalg.inv(chebyshev.chebvander(nodes, _DEGREE))
    refine = chebyshev.chebvander(fine, _DEGREE) @ through_nodes
    logs = np.exp(np.log(sampled) @ refine.T)  # [rs, rt, thickness, piece, point]

    depth = _pieces(sonde, setting.hole, half, fine)
    dz_in_bed = abs(np.diff(depth.clip(-half[..., None], half[..., None])))
    trapezoids = (logs[..., 1:] + logs[..., :-1]) / 2 * dz_in_bed
    resistive = (rt >= rs[:, None])[..., None]
    along_log = (-1, -2)
    return {
        "peak": np.where(resistive, logs.max(axis=along_log), logs.min(axis=along_log)),
        "mean": trapezoids.sum(axis=along_log) / thickness,
    }


def _mid_bed(tool: Tool, setting: Setting, rs: float, rt: float) -> Array:
    """Of any tool, from one stack that holds beds of every thickness, far apart."""
    thickness = thicknesses(tool)
    middles = _FAR_APART * np.arange(len(thickness))
    boundaries = (middles[:, None] + np.outer(thickness, [-0.5, 0.5])).ravel()
    rock = np.resize([rs, rt], len(boundaries) + 1)
    resistivity = np.column_stack([np.ones(len(rock)), rock])
    hole = np.full((len(rock), 1), setting.hole)
    layers = Layers(boundaries, resistivity, hole, setting.anisotropy)
    return layered_logs([tool], layers, middles, setting.mandrel, silent)[:, 0]


def _pieces(sonde: Sonde, hole: float, half: Array, nodes: Array) -> Array:
    """Depths [thickness, piece, node] along a lateral's log, for nodes from −1 to 1.

    The log bends wherever an electrode crosses a face. A piece runs from a bend to midway to the
    next, and its nodes crowd toward the bend.
    """
    offsets = np.array([offset for _, offset in sonde.electrodes])
    reach = half + abs(offsets).min()
    crossings = np.hstack([-half - offsets, half - offsets]).clip(-reach, reach)
    bends = np.sort(np.unique(crossings.round(9), axis=1), axis=1)
    starts = np.hstack([bends[:, :-1], bends[:, 1:]])
    lengths = np.hstack([np.diff(bends), -np.diff(bends)]) / 2
    radius = hole / 2
    stretched = np.arcsinh(lengths / radius)[..., None] * ((1 + nodes) / 2)
    return starts[..., None] + radius * np.sinh(stretched)


@lru_cache(maxsize=16)
def log_shapes(sonde: Sonde, setting: Setting) -> Shapes:
    thickness = sonde.spacing * np.array([_THIN[sonde.kind], 1.0, _THICK])
    depth = sonde.spacing * np.linspace(-_THICK, _THICK, _SHAPE_POINTS)
    shoulders = np.array([SHAPE_SHOULDERS])
    points = np.tile(depth, (len(thickness), 1))
    logs = single_bed_logs(sonde, setting, shoulders, SHAPE_BEDS, thickness, points)
    return Shapes(thickness, depth, logs[0])
