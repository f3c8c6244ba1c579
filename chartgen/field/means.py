"""Means over the rock of a zone, with their intervals.

The largest errors are those that a whole zone shares: of the mud, the porosity, m and Rw. They do
not average away. So a mean's interval has the means of the ends, however thick the zone is.
"""

from typing import NamedTuple

import numpy as np

from chartgen.field.profile import Profile, Ranged
from chartgen.support.arrays import Array


class Mean(NamedTuple):
    value: float | None = None
    low: float | None = None
    high: float | None = None


def mean(curve: Ranged, weights: Array) -> Mean:
    """Over the depths that have a value. An end that one of them lacks is not known."""
    rows = (weights > 0) & np.isfinite(curve.value)
    if not rows.any():
        return Mean()
    means = (float(np.average(values[rows], weights=weights[rows])) for values in curve)
    return Mean(*(one if np.isfinite(one) else None for one in means))


def mean_saturation(profile: Profile, thickness: Array) -> Mean:
    """The water's share of all the pores. No depth holds more water than its pores can."""
    possible = Ranged(*(values.clip(max=1) for values in profile.sw))
    counted = (thickness > 0) & np.isfinite(possible.value)
    has_porosity = (profile.porosity[counted] > 0).all()
    return mean(
        possible, thickness * np.nan_to_num(profile.porosity) if has_porosity else thickness
    )
