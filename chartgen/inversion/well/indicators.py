"""What the SP and the gamma ray say of each bed's rock.

Each curve is measured against its own shale line and its own scatter. So one that is flat, dead or
junk says next to nothing, and one that drifts says the same as if it did not.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import scipy

from chartgen.inversion.well import beliefs
from chartgen.logs.baselines import (
    gamma_index,
    on_depth,
    sp_deflection,
    without_dead_stretches,
)
from chartgen.support.arrays import Array, bed_means, window

_SAND_PERCENTILE = 95
_LEAST_SCATTER = 1.5
"""Of the SP in shale, in mV."""
_ON_THE_LINE = 3.0
"""In mV."""
_CLEARLY_MORE = 1.15
_LIKELY_SHALE = 0.7
_MOST_SHALE = 0.7
"""With no gamma ray, this share of the depths is taken for the SP's scatter."""
_MEDIAN_TO_SPREAD = 1.4826
_SP_REACH = 1.2
"""Metres over which the SP reaches its full deflection."""
_BACKGROUND = (40.0, 25)
"""The conductive beds around a depth are this percentile of so many metres."""
_FEWEST_DEPTHS = 20
_SP_SHOWS_BEDS = (3.0, 6.0)
"""Its amplitude over its scatter, from where it says nothing to where it is believed."""
_TAILS = 3.0


class Evidence(NamedTuple):
    """Arrays are [bed]."""

    rocks: Array
    """[bed, rock]: the probabilities of `beliefs.ROCKS`."""
    clay: Array
    """The gamma index, from 0 to 1."""
    leaning: Array
    """ln(Rmf/Rw) by the SP, or NaN."""
    background: Array
    """ln Rt of the conductive beds around."""
    change: Array
    """[bed − 1]: how much the curves change across each boundary, from 0 to about 1."""


@dataclass(frozen=True)
class Indicators:
    """Arrays are along the ascending `depth`, with NaN where a curve says nothing."""

    depth: Array
    background: Array
    index: Array
    """The gamma ray: 0 in the cleanest rock and 1 in the usual shale."""
    gamma_trust: float
    deflection: Array
    """The SP less its shale line, in mV."""
    amplitude: float
    scatter: float
    """Of the deflection: in sands, and in shales."""
    gamma_shift: float = 0.0
    """The metres that were added to its depths."""

    @classmethod
    def of(cls, depth: Array, step: float, ln_ra: Array, sp: Array, gamma: Array) -> "Indicators":
        """`ln_ra` is the log that shows the beds most sharply, with no gaps."""
        metres, percentile = _BACKGROUND
        size = min(window(metres, step), len(depth))
        background = scipy.ndimage.percentile_filter(ln_ra, percentile, size, mode="nearest")
        # A log of only a bed or two may hold no conductive one.
        background -= beliefs.UNSEEN_SHALE * np.exp(-np.ptp(depth) / beliefs.UNIT_THICKNESS / 2)
        nothing = np.full(len(depth), np.nan)
        found = cls(depth, background, nothing, 0.0, nothing, _LEAST_SCATTER, _LEAST_SCATTER)

        gamma = without_dead_stretches(gamma, step)
        if np.isfinite(gamma).sum() >= _FEWEST_DEPTHS:
            gamma, shift = on_depth(gamma, ln_ra, step)
            index, trust = gamma_index(gamma, step)
            if trust:
                found = replace(found, index=index, gamma_trust=trust, gamma_shift=shift)

        sp = without_dead_stretches(sp, step)
        if np.isfinite(sp).sum() >= _FEWEST_DEPTHS:
            found = found._with_sp(sp, ln_ra, step)
        return found

    def _with_sp(self, sp: Array, ln_ra: Array, step: float) -> "Indicators":
        """With no gamma ray, shale is usually the conductive rock, or else the commonest."""
        is_conductive = ln_ra < self.background + beliefs.NO_CHANGE / 2
        guesses = [np.where(is_conductive, 1, beliefs.SHARES[0] ** 2), np.ones(len(sp))]
        by_gamma = 1 - self._clean(self.index)
        shaliness = [np.where(np.isnan(self.index), guess, by_gamma) for guess in guesses]
        usual, other = (sp_deflection(sp, one, step) for one in shaliness)
        on_line = [np.sum(abs(one) < _ON_THE_LINE) for one in (usual, other)]
        deflection = other if on_line[1] > _CLEARLY_MORE * on_line[0] else usual

        size = abs(deflection[np.isfinite(deflection)])
        in_shale = abs(deflection[np.isfinite(deflection) & (by_gamma > _LIKELY_SHALE)])
        if len(in_shale) < _FEWEST_DEPTHS:
            in_shale = size[size <= np.percentile(size, 100 * _MOST_SHALE)]
        scatter = max(_MEDIAN_TO_SPREAD * float(np.median(in_shale)), _LEAST_SCATTER)
        amplitude = float(np.percentile(size, _SAND_PERCENTILE))
        if amplitude < min(_SP_SHOWS_BEDS) * scatter:
            return self
        return replace(self, deflection=deflection, amplitude=amplitude, scatter=scatter)

    def only(self, rows: Array | slice) -> "Indicators":
        along = ("depth", "background", "index", "deflection")
        return replace(self, **{name: getattr(self, name)[rows] for name in along})

    @property
    def has_sp(self) -> bool:
        return bool(np.isfinite(self.deflection).any())

    @property
    def has_gamma(self) -> bool:
        return self.gamma_trust > 0

    def curves(self) -> list[Array]:
        """Those that show the beds, each changing by about 1 from shale to sand."""
        sp_trust = np.interp(self.amplitude / self.scatter, _SP_SHOWS_BEDS, (0, 1))
        gamma = self.gamma_trust * self.index.clip(0, 1)
        sp = sp_trust * (self.deflection / self.amplitude).clip(-1, 1)
        return [curve for curve in (gamma, sp) if np.isfinite(curve).any()]

    def of_beds(self, boundaries: Array) -> Evidence:
        bed = np.searchsorted(boundaries, self.depth, "right")
        count = len(boundaries) + 1

        def mean(values: Array) -> Array:
            return bed_means(values, bed, count)

        shale, sand, tight = beliefs.SHARES
        clean = self._clean(mean(self.index))
        rocks = np.column_stack(
            [1 - clean, clean * sand / (1 - shale), clean * tight / (1 - shale)]
        )
        fullest = self._fullest_deflection()
        rocks[:, 1] *= self._odds_of_sand(mean(self.deflection), mean(abs(fullest)))

        changes = [np.nan_to_num(abs(np.diff(mean(curve)))) for curve in self.curves()]
        background = mean(self.background)
        known = np.flatnonzero(np.isfinite(background))
        return Evidence(
            rocks=rocks / rocks.sum(axis=1, keepdims=True),
            clay=np.nan_to_num(mean(self.index)).clip(0, 1),
            leaning=-np.log(10) * mean(fullest) / beliefs.MILLIVOLTS_A_DECADE,
            background=np.interp(np.arange(count), known, background[known]),
            change=np.max([np.zeros(count - 1), *changes], axis=0),
        )

    def _clean(self, index: Array) -> Array:
        """The probability that the rock is no shale, by the gamma ray."""
        middle, sharpness = beliefs.CLEAN
        by_gamma = scipy.special.expit((middle - index) / sharpness)
        trust = self.gamma_trust * (1 - 2 * beliefs.GAMMA_MISLEADS)
        blind = 1 - beliefs.SHARES[0]
        return blind + trust * np.nan_to_num(by_gamma - blind)

    def _fullest_deflection(self) -> Array:
        """The greatest nearby, since a bed's own is rounded off at its faces."""
        step = np.median(np.diff(self.depth)) if len(self.depth) > 1 else 1.0
        size = window(_SP_REACH, float(step))
        filled = np.nan_to_num(self.deflection)
        high = scipy.ndimage.maximum_filter1d(filled, size)
        low = scipy.ndimage.minimum_filter1d(filled, size)
        return np.where(high > -low, high, low) + 0 * self.deflection

    def _odds_of_sand(self, deflection: Array, nearby: Array) -> Array:
        spread = np.hypot(self.scatter, nearby - abs(deflection))  # a sand shows beyond its faces
        in_shale = (1 + (deflection / spread) ** 2 / _TAILS) ** (-(_TAILS + 1) / 2) / spread
        in_sand = 1 / self.amplitude
        return np.nan_to_num((in_sand / in_shale).clip(*beliefs.SP_ODDS), nan=1.0)
