"""What the residuals say about the readings' errors."""

from math import comb
from typing import NamedTuple

import numpy as np

from chartgen.support.arrays import Array

_MEDIAN_TO_SPREAD = 1.4826
LEAST_SPREAD = 0.005
_MOST_ALIKE = 0.9
_OUTLIER = 2.5
"""A residual of this many spreads has half the weight, by Cauchy's loss."""
_FAULT = 12.0
"""One of this many is a spike or a stuck pen, and says nothing of the noise."""
_OWN_SHARE = 0.35
"""Of a curve's variance comes from its own residuals, and the rest from those of all curves."""
_UNFITTED = 0.5
_ORDER = 6
_DOUBTFUL = (0.07, 0.25)
"""The range of `lasting` over which doubt grows."""


class Noise(NamedTuple):
    spread: float
    """Of ln Ra, over all curves."""
    relative: Array
    """Each curve's spread over that."""
    run: float
    """How many neighbouring readings err together, and so count as one."""
    lasting: float
    """The residuals' correlation over the logs' resolution: 0 for noise, more for a wrong model."""

    @classmethod
    def unknown(cls, curves: int) -> "Noise":
        return cls(_UNFITTED, np.ones(curves), 1.0, 0.0)

    @classmethod
    def of(cls, residuals: Array, resolution: float) -> "Noise":
        """`residuals` are [depth, curve], and `resolution` is in rows."""
        size = np.ma.masked_invalid(abs(residuals))
        spread = max(_MEDIAN_TO_SPREAD * float(np.ma.median(size)), LEAST_SPREAD)
        own = _MEDIAN_TO_SPREAD * np.ma.median(size, axis=0).filled(spread)
        relative = np.sqrt(_OWN_SHARE * (own / spread) ** 2 + 1 - _OWN_SHARE)

        scaled = residuals / (spread * relative)
        tame = np.where(abs(scaled) < _FAULT, scaled, 0).clip(-_OUTLIER, _OUTLIER)
        alike = _correlation(tame, 1)
        # One faulty curve says nothing against the model.
        lasting = np.median([_correlation(curve, round(resolution)) for curve in tame.T])
        by_chance = 1 / np.sqrt(len(tame))
        return cls(spread, relative, (1 + alike) / (1 - alike), max(float(lasting - by_chance), 0))

    @property
    def doubt(self) -> float:
        """From 0, where the residuals are mere noise, to 1, where beds plainly fall short."""
        return float(np.interp(self.lasting, _DOUBTFUL, (0, 1)))

    def faults(self, residuals: Array) -> Array:
        return abs(residuals) > _FAULT * self.spread * self.relative

    def weights(self, residuals: Array) -> Array:
        """Of each reading, relative to a usual one. A gap has none."""
        outlying = residuals / (_OUTLIER * self.spread * self.relative)
        return np.nan_to_num(1 / (self.relative**2 * (1 + outlying**2)))


def _correlation(residuals: Array, lag: int) -> float:
    power = (residuals**2).sum()
    shared = (residuals[lag:] * residuals[:-lag]).sum()
    return float(np.clip(shared / power, 0, _MOST_ALIKE)) if power else 0.0


def jitter(ln_ra: Array) -> float:
    """The spread of the noise that changes from one depth to the next, in the usual curve.

    High differences take out the beds, and the median the few places where they do not.
    """
    differences = np.ma.masked_invalid(np.diff(ln_ra, _ORDER, axis=0))
    if not differences.count():
        return 0.0
    gain = np.sqrt(comb(2 * _ORDER, _ORDER))
    return float(_MEDIAN_TO_SPREAD * np.ma.median(np.ma.median(abs(differences), axis=0)) / gain)
