"""Where a fit has ended: all that the posterior needs to know of it."""

from typing import NamedTuple

import numpy as np

from chartgen.inversion.well.likelihood.noise import Noise
from chartgen.inversion.well.model import Model
from chartgen.support.arrays import Array, bed_means


class Rival(NamedTuple):
    """The solution that was not kept. Arrays are [depth], and NaN where there is none."""

    rt: Array
    """Its logarithm."""
    excess: Array
    """Of its objective over that of the solution."""

    @classmethod
    def none(cls, depths: int) -> "Rival":
        return cls(np.full(depths, np.nan), np.full(depths, np.nan))

    def of_beds(self, bed: Array, count: int) -> "Rival":
        return Rival(*(bed_means(values, bed, count) for values in self))


class Optimum(NamedTuple):
    """The most probable model, with the errors under which it was found."""

    model: Model
    noise: Noise
    faulty: Array
    """[depth, curve]: what was left out, because the other curves contradict it."""
    shared_covariance: Array
    rival: Rival
