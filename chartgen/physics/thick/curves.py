"""Whole families of thick-bed readings at once, as the charts draw them."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from chartgen.model.sonde import Sonde
from chartgen.physics.thick import quadrature, radial
from chartgen.support.arrays import Array

UNIT_HOLE_RADIUS = 0.5
"""Of a hole whose diameter is the unit of length."""


def departure_curves(
    kind: str,
    spacing_d0: Array,
    rt_rm: ArrayLike,
    zones: Sequence[tuple[ArrayLike, ArrayLike]],
    anisotropy: Array | float = 1.0,
) -> Array:
    """Ra/Rm [model, spacing] of the ideal `normal` or `gradient`. Zones are (R/Rm, d/d0)."""
    resistivities = [1.0, *(r for r, _ in zones), rt_rm]
    diameters = [1.0, *(d for _, d in zones)]
    models = np.column_stack(np.broadcast_arrays(*resistivities, *diameters))
    resistivity, diameter = np.split(models, [len(resistivities)], axis=1)
    contrast = resistivity.max() / resistivity.min()
    reach = quadrature.reach(diameter.max() / 2, contrast, np.min(anisotropy))
    rule = quadrature.ideal_rule(kind, spacing_d0, UNIT_HOLE_RADIUS, reach)
    return radial.ratios(rule, resistivity, diameter / 2, anisotropy)


def reading_plane(
    sonde: Sonde,
    rt_rm: Array,
    ri_rm: Array,
    hole: float,
    di: float,
    mandrel: float,
    anisotropy: float = 1.0,
) -> Array:
    """Ra/Rm [rt, ri] for one geometry, which is far quicker than as many separate models."""
    contrast = max(rt_rm.max(), ri_rm.max(), 1.0) / min(ri_rm.min(), 1.0)
    reach = quadrature.reach(di / 2, contrast, anisotropy)
    rule = quadrature.sonde_rule([sonde], hole / 2, reach, mandrel / 2)
    plane = np.empty((len(rt_rm), len(ri_rm), 1))
    radial.fill_plane(rule, rt_rm, ri_rm, radial.Geometry(hole / 2, di / 2, anisotropy), plane)
    return plane[..., 0]
