"""The readings' errors, as the residuals show them.

Errors that run together along the well are the model's own, or the calibration's. They do not
average away, so a reading is weighed by the variance of the mean of a stretch, not by its own.
"""

from typing import NamedTuple

import numpy as np
import scipy

from chartgen.support.arrays import Array, window

_MEDIAN_TO_SPREAD = 1.4826
_LEAST_SPREAD = 0.005
_OUTLIER = 2.0
"""A residual of this many spreads has half the weight, by Cauchy's loss."""
_SPIKE = np.log(3)
_OWN_SHARE = 0.35
"""Of a curve's variance comes from its own residuals, and the rest from those of all curves."""
_STRETCHES = (0.8, 4.0)
"""In metres. Noise runs together over the first, and only a model's error over the second."""
_USUAL_ERROR = 0.02
"""Of the mean of a metre of a lone curve. The beds absorb it, so the residuals show nothing.
Each further curve halves what stays hidden."""
_ABSORBED = 1.5
"""The beds absorb about this many curves' worth of the noise."""
_NEGLIGIBLE = 0.02
_UNSEEN = 1.5
"""Lasting errors are this many times what the residuals show, in variance."""
_OF_INDUCTION = 0.1
"""An induction log averages thin beds as Rt does, and bears only this share of that."""
_GREATEST_ERROR = 0.04
"""Of the mean of a metre. Unbounded, a poor fit would excuse itself, and stay poor."""
_FALLS_SHORT = 0.3
_SHARPLY = 3
_LEAST_TRUST = 0.05
_UNFITTED = 0.5
_FIRST_ERROR = 0.1
"""Of the mean of a metre, before there are residuals."""


class Noise(NamedTuple):
    spread: Array
    """[curve]: of ln Ra."""
    variance: Array
    """[curve]: what the fit takes for a reading's."""
    lasting: float = 0.0
    """The variance of the errors that last, over that of the noise."""

    @classmethod
    def unknown(cls, curves: int, spacing: float) -> "Noise":
        return cls(np.full(curves, _UNFITTED), np.full(curves, _FIRST_ERROR**2 / spacing))

    @classmethod
    def of(cls, residuals: Array, spacing: float, is_settled: bool, is_induction: Array) -> "Noise":
        """`residuals` are [depth, curve], at depths `spacing` metres apart.

        Until the fit `is_settled`, what lasts in them is only what it has not yet done.
        """
        size = np.ma.masked_invalid(abs(residuals))
        if not size.count():
            return cls.unknown(residuals.shape[1], spacing)
        spread = max(_MEDIAN_TO_SPREAD * float(np.ma.median(size)), _LEAST_SPREAD)
        own = _MEDIAN_TO_SPREAD * np.ma.median(size, axis=0).filled(spread)
        relative = np.sqrt(_OWN_SHARE * (own / spread) ** 2 + 1 - _OWN_SHARE)

        in_spreads = _without_spikes(np.nan_to_num(residuals)) / (spread * relative)
        tame = in_spreads.clip(-_OUTLIER, _OUTLIER)
        tame -= tame.mean(axis=0)  # an offset of a whole curve is the work of its gain
        short, long = (_run(tame, window(metres, spacing)) for metres in _STRETCHES)
        curves = size.count() / np.count_nonzero(size.count(axis=1))
        unseen = (_USUAL_ERROR / 2 ** (curves - 1)) ** 2 / spacing
        of_noise = spread**2 * max(short, 1) * (1 + _ABSORBED / curves)
        of_model = of_noise * max(long / short - 1, 0) * is_settled
        lasting = of_model / max(of_noise, _NEGLIGIBLE**2)
        seen = of_noise + _UNSEEN * of_model
        variance = min(seen + unseen, _GREATEST_ERROR**2 / spacing)
        lasting_share = 1 - (of_noise + unseen) / (seen + unseen)
        spared = 1 - is_induction * lasting_share * (1 - _OF_INDUCTION)
        return cls(spread * relative, variance * spared * relative**2, lasting)

    @property
    def trust(self) -> float:
        """From 1, where the residuals are mere noise, to near 0, where beds plainly fall short."""
        return max(1 / (1 + (self.lasting / _FALLS_SHORT) ** _SHARPLY), _LEAST_TRUST)

    def weights(self, residuals: Array) -> Array:
        """Of each reading's squared residual. A gap has none."""
        outlying = residuals / (_OUTLIER * np.maximum(self.spread, np.sqrt(self.variance) / 2))
        return np.nan_to_num(1 / (self.variance * (1 + outlying**2)))


def _without_spikes(residuals: Array) -> Array:
    """A lone reading that is far off takes its neighbours' residual."""
    usual = scipy.ndimage.median_filter(residuals, size=(3, 1))
    return np.where(abs(residuals) > _SPIKE, usual, residuals)


def _run(residuals: Array, rows: int) -> float:
    """How many residuals err together, by the variance of their sums over this many rows."""
    rows = min(rows, len(residuals))
    sums = np.lib.stride_tricks.sliding_window_view(residuals, rows, axis=0).sum(axis=-1)
    power = np.mean(residuals**2)
    return float(np.mean(sums**2) / (rows * power)) if power and sums.any() else 1.0
