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
_MAD_TO_SPREAD = 1.4826
_LEAST_SPREAD = 0.005
_OUTLIER = 2.0
"""A residual of this many spreads has half the weight, by Cauchy's loss."""
_SPIKE = np.log(3)
_OWN_SHARE = 0.35
"""The share of a curve's variance that its own residuals give. All curves give the rest."""
_USUAL_ERROR = 0.02
"""The error of a metre's mean of a lone curve. The beds absorb it, so no residual shows it.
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
_CREDIT_POWER = 3
_UNSEEN = 1.5
"""Lasting errors are this many times what the residuals show, in variance."""
_OF_INDUCTION = 0.1
"""An induction log averages thin beds as Rt does, and bears only this share of that."""

_LOCAL_METRES = 10.0
_STANDS_OUT = 2.0
_NOTICEABLE = 0.04
"""A stretch is noisier than the rest beyond that many spreads, and beyond this misfit."""
_MOST_INFLATION = 5.0


class Noise(NamedTuple):
    """The errors of ln Ra."""

    spread: Array
    """[curve]: the robust standard deviation of one reading."""
    of_a_metre: Array
    """[curve]: the variance of the mean of a metre of readings."""
    inflation: Array
    """[depth]: the factor on all errors there, which exceeds 1 only where no model fits."""
    credit: float = 1.0
    """The weight of what the logs say of invasion: 1 where the residuals are mere noise."""

    @classmethod
    def unknown(cls, logs: Logs) -> "Noise":
        curves = np.ones(len(logs.sondes))
        everywhere = np.ones(len(logs.depth))
        return cls(_UNFITTED * curves, _FIRST_ERROR**2 * curves, everywhere)

    @classmethod
    def of(cls, logs: Logs, rows: Array, residuals: Array, is_settled: bool) -> "Noise":
        """Estimated from the `residuals` [row, curve].

        Until the fit `is_settled`, their lasting part is unfinished fitting, and no model error.
        """
        if np.isnan(residuals).all():
            return cls.unknown(logs)
        spacing = logs.spacing_of(rows)
        inflation = _inflation(residuals, spacing) if is_settled else np.ones(len(rows))
        residuals = residuals / inflation[:, None]

        size = np.ma.masked_invalid(abs(residuals))
        seen = _MAD_TO_SPREAD * float(np.ma.median(size))
        spread = max(seen, _LEAST_SPREAD)
        own = _MAD_TO_SPREAD * np.ma.median(size, axis=0).filled(spread)
        relative = _OWN_SHARE * (own / spread) ** 2 + 1 - _OWN_SHARE  # [curve], of variances

        in_spreads = _without_spikes(np.nan_to_num(residuals)) / (spread * np.sqrt(relative))
        winsorised = in_spreads.clip(-_OUTLIER, _OUTLIER)
        winsorised -= winsorised.mean(axis=0)  # an offset of a whole curve is the work of its gain
        short, long = (_correlation_length(winsorised, window(m, spacing)) for m in _STRETCHES)
        curves = size.count() / np.count_nonzero(size.count(axis=1))
        of_a_reading = spread**2 * max(short, 1) * (1 + _ABSORBED / curves)
        hidden = (_USUAL_ERROR / 2 ** (curves - 1)) ** 2
        of_model = of_a_reading * (seen / spread) ** 2 * max(long / short - 1, 0) * is_settled
        of_noise = of_a_reading * spacing + hidden
        of_all = of_noise + _UNSEEN * of_model * spacing
        spared = 1 - logs.is_induction * (1 - of_noise / of_all) * (1 - _OF_INDUCTION)

        lasting = of_model / max(of_a_reading, _NEGLIGIBLE**2)
        credit = float(1 / (1 + (lasting / _BY_CHANCE) ** _CREDIT_POWER))
        if logs.is_induction.any():  # an induction log holds Rt, whatever the other curves do
            credit = 1.0
        return cls(
            spread=spread * np.sqrt(relative),
            of_a_metre=min(of_all, _GREATEST_ERROR**2) * spared * relative,
            inflation=np.interp(np.arange(len(logs.depth)), rows, inflation),
            credit=credit,
        )

    @property
    def level_credit(self) -> float:
        """The weight of what the logs say of an extreme Rt. Only large errors can mimic one."""
        return min(max(self.credit, (_LEAST_SPREAD / self.spread.mean()) ** _CREDIT_POWER), 1.0)

    @property
    def lasting(self) -> Array:
        """[depth]: the spread of the errors that no averaging removes."""
        return np.sqrt(_UNSEEN * (self.inflation**2 - self.credit)) * self.spread.mean()

    def only(self, rows: Array | slice) -> "Noise":
        return self._replace(inflation=self.inflation[rows])

    def width(self, spacing: float) -> Array:
        """[curve]: the scale of Cauchy's loss, for readings that are `spacing` metres apart."""
        return np.maximum(_OUTLIER * self.spread, np.sqrt(self.of_a_metre / spacing))


def _inflation(residuals: Array, spacing: float) -> Array:
    """[row]: how far the misfit around each stands out from that of the better part of the well."""
    size = np.ma.median(np.ma.masked_invalid(abs(residuals)), axis=1).filled(np.nan)
    local = running_median(filled(size), window(_LOCAL_METRES, spacing))
    return (local / max(_STANDS_OUT * float(np.median(local)), _NOTICEABLE)).clip(
        1, _MOST_INFLATION
    )


def _without_spikes(residuals: Array) -> Array:
    """A lone reading that is far off takes its neighbours' residual."""
    usual = scipy.ndimage.median_filter(residuals, size=(3, 1))
    return np.where(abs(residuals) > _SPIKE, usual, residuals)


def _correlation_length(residuals: Array, rows: int) -> float:
    """How many residuals err together, by the variance of their sums over this many rows."""
    rows = min(rows, len(residuals))
    sums = np.lib.stride_tricks.sliding_window_view(residuals, rows, axis=0).sum(axis=-1)
    power = np.mean(residuals**2)
    return float(np.mean(sums**2) / (rows * power)) if power and sums.any() else 1.0
