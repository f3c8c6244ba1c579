"""A bed of finite thickness between like shoulders, as the charts and the tables show it."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from chartgen.arrays import Array
from chartgen.sonde import Sonde

SHAPE_SHOULDERS = 5.0
SHAPE_BEDS = np.array([0.5, 50.0])
"""Rs/Rm and Rt/Rm of the log shapes."""
MEANINGS = {"mid": "mid-bed reading", "peak": "peak reading", "mean": "mean reading"}
_recent: dict[object, dict[str, Array]] = {}
"""Readings by shoulder. An album wants the same ones as the tables that were just made."""


class Shapes(NamedTuple):
    thickness: Array
    """Of the thin, the critical and the thick bed."""
    depth: Array
    """Of the record point, below the bed's middle."""
    ra_rm: Array
    """[rt, thickness, depth]."""


def readings_of(sonde: Sonde) -> tuple[str, ...]:
    return ("mid",) if sonde.kind == "normal" else ("peak", "mean")


def thicknesses(sonde: Sonde) -> Array:
    """From a tenth of the spacing to a hundred spacings, and closest around one, in metres."""
    decades = np.r_[
        np.arange(-1, -0.3, 0.1), np.arange(-0.3, 0.5, 0.025), np.arange(0.5, 2.01, 0.1)
    ]
    return sonde.spacing * 10 ** np.unique(decades.round(6))


def thickness_readings(
    sonde: Sonde, hole: float, mandrel: float, rs_rm: Sequence[float], rt_rm: Sequence[float]
) -> dict[str, Array]:
    """Ra/Rm [rs, rt, thickness] for each of `readings_of` the sonde.

    The mean is over record points in the bed. The peak is the extreme toward the bed's own
    resistivity, so a trough in a conductive bed, while M or N is opposite the bed.
    """
    keys = [(sonde, hole, mandrel, rs, tuple(rt_rm)) for rs in rs_rm]
    rows = [_recent.get(key, {}) for key in keys]
    if not all(rows):
        found = _solved(sonde, hole, mandrel, rs_rm, rt_rm)
        rows = [{name: found[name][row] for name in found} for row in range(len(keys))]
        if len(_recent) > 1000:
            _recent.clear()
        _recent.update(zip(keys, rows, strict=True))
    return {name: np.array([row[name] for row in rows]) for name in readings_of(sonde)}


def _solved(
    sonde: Sonde, hole: float, mandrel: float, rs_rm: Sequence[float], rt_rm: Sequence[float]
) -> dict[str, Array]:
    from chartgen.physics.slab import slab_logs

    rs, rt, thickness = np.array(rs_rm), np.array(rt_rm), thicknesses(sonde)
    half = thickness[:, None] / 2
    if sonde.kind == "normal":
        return {"mid": slab_logs(sonde, hole, mandrel, rs, rt, thickness, 0 * half)[..., 0]}

    # The log bends wherever an electrode crosses a face, and is smooth from there to the midway
    # point before the next bend. Each such piece gets a polynomial, crowded toward its bend.
    offsets = np.array([offset for _, offset in sonde.electrodes])
    reach = half + abs(offsets).min()
    bends = np.unique(np.c_[-half - offsets, half - offsets].clip(-reach, reach).round(9), axis=1)
    bends = np.sort(bends, axis=1)
    starts, lengths = np.c_[bends[:, :-1], bends[:, 1:]], np.c_[np.diff(bends), -np.diff(bends)] / 2

    def pieces(t: Array) -> Array:
        return starts[..., None] + hole / 2 * np.sinh(np.arcsinh(2 * lengths / hole)[..., None] * t)

    nodes, fine = (chebyshev.chebpts2(count) for count in (7, 41))
    samples, depth = pieces((1 + nodes) / 2), pieces((1 + fine) / 2)
    logs = slab_logs(sonde, hole, mandrel, rs, rt, thickness, samples.reshape(len(half), -1))
    refine = chebyshev.chebvander(fine, 6) @ np.linalg.inv(chebyshev.chebvander(nodes, 6))
    logs = np.exp(np.log(logs).reshape(*logs.shape[:2], *samples.shape) @ refine.T)
    within = abs(np.diff(depth.clip(-half[..., None], half[..., None])))
    resistive = (rt >= rs[:, None])[..., None]
    return {
        "peak": np.where(resistive, logs.max(axis=(-1, -2)), logs.min(axis=(-1, -2))),
        "mean": ((logs[..., 1:] + logs[..., :-1]) / 2 * within).sum(axis=(-1, -2)) / thickness,
    }


@lru_cache(maxsize=16)
def log_shapes(sonde: Sonde, hole: float, mandrel: float) -> Shapes:
    from chartgen.physics.slab import slab_logs

    thickness = sonde.spacing * np.array([0.5 if sonde.kind == "normal" else 0.25, 1.0, 5.0])
    depth = sonde.spacing * np.linspace(-5, 5, 801)
    shoulders, points = np.array([SHAPE_SHOULDERS]), np.tile(depth, (3, 1))
    logs = slab_logs(sonde, hole, mandrel, shoulders, SHAPE_BEDS, thickness, points)
    return Shapes(thickness, depth, logs[0])
