"""The departure curves that a report shows for each depth."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from chartgen.model.tool import Tool
from chartgen.physics.thick.curves import departure_curves
from chartgen.support.arrays import Array
from chartgen.support.compiled import small_job

SPACINGS = np.geomspace(0.5, 100, 28)
"""Over the hole's diameter."""
PALETTE_RT = np.array([0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000])
_PALETTE_RI = np.array([0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500])
_PALETTE_DI = np.array([2.0, 4, 8, 16])
_IDEAL = {"lateral": "gradient", "normal": "normal"}
_ALIKE = 0.02
"""Beds whose logarithms differ by less share a curve."""


class Soundings(NamedTuple):
    """Arrays are [depth] or [depth, tool], in ohm·m and metres."""

    names: Sequence[str]
    tools: Sequence[Tool]
    measured: Array
    modelled: Array
    hole: Array
    rm: Array
    rt: Array
    ri: Array
    di: Array
    anisotropy: Array


class Departures(NamedTuple):
    """Curves are Ra/Rm at `SPACINGS`."""

    kinds: list[str]
    """Of the sondes there are, the commonest first. The palettes are for that one."""
    beds: Array
    """[bed, kind, spacing]."""
    bed_of: Array
    """[depth], or −1."""
    palettes: Array
    """[palette, Rt, spacing]."""
    palette_of: Array
    palette_names: list[str]


@small_job()
def departures(soundings: Soundings) -> Departures:
    present = [tool.kind for tool in soundings.tools]
    kinds = sorted((k for k in _IDEAL if k in present), key=present.count, reverse=True) or [
        "normal"
    ]
    _, _, _, _, hole, rm, rt, ri, di, anisotropy = soundings
    models = np.column_stack([rt / rm, ri / rm, di / hole, anisotropy])
    solved = np.isfinite(models).all(axis=1)
    rounded = (np.log(models[solved]) / _ALIKE).round()
    distinct, which = np.unique(rounded, axis=0, return_inverse=True)
    rt_rm, ri_rm, di_d0, lambdas = np.exp(distinct * _ALIKE).T
    beds = [departure_curves(_IDEAL[k], SPACINGS, rt_rm, [(ri_rm, di_d0)], lambdas) for k in kinds]

    # As in a chart book, the palette is the nearest of a few.
    nearest = np.column_stack([_nearest(_PALETTE_RI, ri_rm), _nearest(_PALETTE_DI, di_d0)])
    nearest[(ri_rm == rt_rm) | (di_d0 <= 1)] = 1.0
    invasions, palette_of_bed = np.unique(nearest, axis=0, return_inverse=True)
    palettes = [departure_curves(_IDEAL[kinds[0]], SPACINGS, PALETTE_RT, [z]) for z in invasions]
    names = [f"Ri/Rm = {r:g}, di/d0 = {d:g}" if d > 1 else "no invasion" for r, d in invasions]

    bed_of = np.full(len(rt), -1)
    bed_of[solved] = which.ravel()
    palette_of = np.where(solved, palette_of_bed.ravel()[bed_of], -1)
    return Departures(kinds, np.stack(beds, axis=1), bed_of, np.array(palettes), palette_of, names)


def _nearest(choices: Array, values: Array) -> Array:
    return choices[abs(np.log(values[:, None] / choices)).argmin(axis=1)]
