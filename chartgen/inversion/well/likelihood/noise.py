"""The readings' errors, as the residuals show them.

Errors that run together along the well do not average away, so a reading is weighed by the variance
of the mean of a stretch. Those that last for metres are the model's own: dip, laminae or a ragged
hole. Invasion can mimic them at the cost of Rt, so they also lower the credit that the logs get for
what they say of invasion.
"""

from typing import NamedTuple

import numpy as np
import scipy

from chartgen.inversion.well.likelihood.logs import Logs
from chartgen.support.arrays import Array, filled, running_median, window

_STRETCHES = (0.8, 4.0)
"""In metres. Noise runs together over the first, and only a model's error over the second."""
_MEDIAN_TO_SPREAD = 1.4826
_LEAST_SPREAD = 0.005
_OUTLIER = 2.0
"""A residual of this many spreads has half the weight, by Cauchy's loss."""
_SPIKE = np.log(3)
_OWN_SHARE = 0.35
"""Of a curve's variance comes from its own residuals, and the rest from those of all curves."""
_USUAL_ERROR = 0.02
"""Of the mean of a metre of a lone curve. The beds absorb it, so the residuals show nothing.
Each further curve halves what stays hidden."""
_ABSORBED = 1.5
"""The beds absorb about this many curves' worth of the noise."""
_GREATEST_ERROR = 0.04
"""Of the mean of a metre. Unbounded, a poor fit would excuse itself, and stay poor."""
_UNFITTED = 0.5
_FIRST_ERROR = 0.1
"""Of the mean of a metre, before there are residuals."""

_NEGLIGIBLE = 0.02
"""A reading's error. What lasts is measured against no less than this."""
_BY_CHANCE = 0.3
"""Mere noise seems to hold lasting errors of up to this share of its variance."""
_SHARPLY = 3
_UNSEEN = 1.5
"""Lasting errors are this many times what the residuals show, in variance."""
_OF_INDUCTION = 0.1
"""An induction log averages thin beds as Rt does, and bears only this share of that."""

_LOCAL_METRES = 10.0
_STANDS_OUT = 2.0
_NOTICEABLE = 0.04
"""A stretch is noisier than the rest beyond that many spreads, and beyond this misfit."""
_WORST = 5.0


class Noise(NamedTuple):
    """Of ln Ra. The first two are [curve]."""

    spread: Array
    of_a_metre: Array
    """The variance of the mean of a metre."""
    worse: Array
    """[depth]: the factor on all errors there, which is 1 but where no model fits."""
    credit: float = 1.0
    """The weight of what the logs say of invasion: 1 where the residuals are mere noise."""

    @classmethod
    def unknown(cls, logs: Logs) -> "Noise":
        curves = np.ones(len(logs.sondes))
        everywhere = np.ones(len(logs.depth))
        return cls(_UNFITTED * curves, _FIRST_ERROR**2 * curves, everywhere)

    @classmethod
    def of(cls, logs: Logs, rows: Array, residuals: Array, is_settled: bool) -> "Noise":
        """`residuals` are [row, curve].

        Until the fit `is_settled`, what lasts in them is only what it has not yet done.
        """
        if np.isnan(residuals).all():
            return cls.unknown(logs)
        spacing = logs.spacing_of(rows)
        worse = _worse(residuals, spacing) if is_settled else np.ones(len(rows))
        residuals = residuals / worse[:, None]

        size = np.ma.masked_invalid(abs(residuals))
        seen = _MEDIAN_TO_SPREAD * float(np.ma.median(size))
        spread = max(seen, _LEAST_SPREAD)
        own = _MEDIAN_TO_SPREAD * np.ma.median(size, axis=0).filled(spread)
        relative = _OWN_SHARE * (own / spread) ** 2 + 1 - _OWN_SHARE  # [curve], of variances

        in_spreads = _without_spikes(np.nan_to_num(residuals)) / (spread * np.sqrt(relative))
        tame = in_spreads.clip(-_OUTLIER, _OUTLIER)
        tame -= tame.mean(axis=0)  # an offset of a whole curve is the work of its gain
        short, long = (_run(tame, window(m, spacing)) for m in _STRETCHES)
        curves = size.count() / np.count_nonzero(size.count(axis=1))
        of_a_reading = spread**2 * max(short, 1) * (1 + _ABSORBED / curves)
        hidden = (_USUAL_ERROR / 2 ** (curves - 1)) ** 2
        of_model = of_a_reading * (seen / spread) ** 2 * max(long / short - 1, 0) * is_settled
        of_noise = of_a_reading * spacing + hidden
        of_all = of_noise + _UNSEEN * of_model * spacing
        spared = 1 - logs.is_induction * (1 - of_noise / of_all) * (1 - _OF_INDUCTION)

        lasting = of_model / max(of_a_reading, _NEGLIGIBLE**2)
        credit = 1 / (1 + (lasting / _BY_CHANCE) ** _SHARPLY)
        return cls(
            spread=spread * np.sqrt(relative),
            of_a_metre=min(of_all, _GREATEST_ERROR**2) * spared * relative,
            worse=np.interp(np.arange(len(logs.depth)), rows, worse),
            credit=1.0
            if logs.is_induction.any()
            else credit,  # it holds Rt, whatever the others do
        )

    @property
    def lasting(self) -> Array:
        """[depth]: the spread of the errors that no averaging removes."""
        return np.sqrt(_UNSEEN * (self.worse**2 - self.credit)) * self.spread.mean()

    def only(self, rows: Array | slice) -> "Noise":
        return self._replace(worse=self.worse[rows])

    def width(self, spacing: float) -> Array:
        """[curve]: of Cauchy's loss, for readings that are `spacing` metres apart."""
        return np.maximum(_OUTLIER * self.spread, np.sqrt(self.of_a_metre / spacing))


def _worse(residuals: Array, spacing: float) -> Array:
    """[row]: how far the misfit around each stands out from that of the better part of the well."""
    size = np.ma.median(np.ma.masked_invalid(abs(residuals)), axis=1).filled(np.nan)
    local = running_median(filled(size), window(_LOCAL_METRES, spacing))
    return (local / max(_STANDS_OUT * float(np.median(local)), _NOTICEABLE)).clip(1, _WORST)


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
