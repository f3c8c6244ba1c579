"""The soundings of many depths, as the search and the posterior take them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from chartgen.inversion import readings
from chartgen.model.tool import Tool, thick_bed_key
from chartgen.support.arrays import Array


class Soundings(NamedTuple):
    """Arrays are [depth, sonde] or [depth]."""

    ln_ra: Array
    """ln(Ra/Rm), softened as the splines are. NaN is a gap."""
    gain: Array
    """How much of a relative error of the reading passes into that."""
    floor: Array
    """Its error besides."""
    rough: Array
    """ln(Ra/Rm), fit for a first guess at the rock."""
    hole: Array
    known: Array
    """[depth, 2]: Ri/Rm and di/d0, with NaN where they are to be found."""

    @classmethod
    def of(
        cls, tools: Sequence[Tool], added: Array, measured: Array, hole: Array, rm: Array
    ) -> "Soundings":
        """`added` is the conductivity, over the mud's, by which each tool's spline is softened."""
        measured = readings.usable(tools, measured)
        rm = rm[:, None]
        nothing_known = np.full((len(hole), 2), np.nan)
        rough = np.log(readings.plain(tools, measured) / rm)
        if not added.any():
            ones = np.broadcast_to(1.0, rough.shape)
            return cls(rough, ones, np.broadcast_to(0.0, rough.shape), rough, hole, nothing_known)
        # A reading that is far below zero says no more than one that is well below.
        sigma = np.maximum(rm / measured, -added / 2)
        total = sigma + added
        floor = readings.floors(tools) * rm / total
        return cls(-np.log(total), abs(sigma) / total, floor, rough, hole, nothing_known)

    def at(self, rows: Array) -> "Soundings":
        return Soundings(*(values[rows] for values in self))

    def variance(self, relative: Array | float) -> Array:
        """Of `ln_ra`, for readings of this relative variance."""
        return self.gain**2 * relative + self.floor**2

    def weights(self, error: float) -> Array:
        """What makes the error of each `ln_ra` that of a usual reading."""
        return error / np.sqrt(self.variance(error**2))


def distinct_readings(sondes: Sequence[Tool], present: Array) -> Array:
    """How many different sondes read at each depth. A lateral and its twin count as one."""
    keys = [thick_bed_key(sonde) for sonde in sondes]
    twins = np.array([[key == other for other in set(keys)] for key in keys])
    return (present @ twins).sum(axis=1)
