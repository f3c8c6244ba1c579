"""The logs that tell the rock: the SP, the gamma ray and the porosity logs.

The first two are measured against their own shale lines and their own scatter. So one that is flat,
dead or junk says next to nothing, and one that drifts says the same as if it did not.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
import scipy

from chartgen.logs.baselines import (
    gamma_index,
    on_depth,
    shaliness_of,
    sp_deflection,
    without_dead_stretches,
)
from chartgen.support.arrays import Array, bed_means, filled, window

_SAND_PERCENTILE = 95
_LEAST_SCATTER = 1.5
"""Of the SP in shale, in mV."""
_LIKELY_SHALE = 0.7
_IN_SAND = 12.0
"""In mV."""
_TRACE = 1e-6
_NEAREST = 30
"""The percentile of the shales that gives the scatter. Those farther off may be shaly sands."""
_SP_REACH = 1.2
"""Metres over which the SP reaches its full deflection."""
_FEWEST_DEPTHS = 20
_SP_SHOWS_BEDS = (3.0, 6.0)
"""Its amplitude over its scatter, from where it says nothing to where it is believed."""
_STRAIGHT_OVER = 2.0
"""Metres either way, over which a sloping SP keeps its slope."""
_SLOPING = (0.008, 0.025)
"""Amplitudes a metre, from level to plainly sloping."""
_SHALE_COUNTS = (5, 0.35)
"""The percentile of a neutron log's counts that is shale, and its apparent porosity."""
_COUNTS_POWER = -2.0
"""Porosity goes about as this power of the counts."""


class Evidence(NamedTuple):
    """What those logs read in each bed. Arrays are [bed], with NaN where a log says nothing."""

    is_logged: Array
    gamma_index: Array
    deflection: Array
    fullest: Array
    """The greatest deflection nearby, since a bed's own is rounded off at its faces."""
    sloping: Array
    porosity_logs: dict[str, Array]
    change: Array
    """[bed − 1]: how much the curves change across each boundary, from 0 to about 1."""


@dataclass(frozen=True)
class Indicators:
    """Arrays are along the ascending `depth`, with NaN where a curve says nothing."""

    depth: Array
    index: Array
    """The gamma ray: 0 in the cleanest rock and 1 in the usual shale."""
    deflection: Array
    """The SP less its shale line, in mV."""
    sloping: Array
    """From 0, where the SP is level or bent, to 1, where it runs in a straight slope."""
    gamma_trust: float = 0.0
    amplitude: float = _LEAST_SCATTER
    scatter: float = _LEAST_SCATTER
    """Of the deflection: in sands, and in shales."""
    gamma_shift: float = 0.0
    """The metres that were added to its depths."""
    porosity_logs: Mapping[str, Array] = field(default_factory=dict)
    """Any of the apparent porosities "density", "neutron" and "sonic", and the "microlog"."""

    @classmethod
    def of(
        cls,
        depth: Array,
        step: float,
        ln_ra: Array,
        sp: Array,
        gamma: Array,
        porosity_logs: Mapping[str, Array],
    ) -> "Indicators":
        """`ln_ra` is the log that shows the beds most sharply, with no gaps."""
        nothing = np.full(len(depth), np.nan)
        found = cls(depth, nothing, nothing, nothing, porosity_logs=_as_porosities(porosity_logs))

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
        shaliness, conductive = shaliness_of(ln_ra, self.index, self.gamma_trust, step)
        deflection = sp_deflection(sp, shaliness, step, conductive)
        is_known = np.isfinite(deflection)
        if is_known.sum() < _FEWEST_DEPTHS:
            return self
        size = abs(deflection[is_known])
        in_shale = (shaliness[is_known] > _LIKELY_SHALE).astype(float)
        if (
            in_shale.sum() < _FEWEST_DEPTHS
        ):  # no gamma ray parts shale from the sands below its line
            in_shale = shaliness[is_known] * (deflection[is_known] > -_IN_SAND) + _TRACE
        near = np.percentile(size, _NEAREST, weights=in_shale, method="inverted_cdf")
        scatter = max(float(near) / scipy.special.ndtri((1 + _NEAREST / 100) / 2), _LEAST_SCATTER)
        amplitude = float(np.percentile(size, _SAND_PERCENTILE))
        if amplitude < min(_SP_SHOWS_BEDS) * scatter:
            return self
        sloping = _sloping(deflection / amplitude, step)
        return replace(
            self, deflection=deflection, sloping=sloping, amplitude=amplitude, scatter=scatter
        )

    def only(self, rows: Array | slice) -> "Indicators":
        along = {n: getattr(self, n)[rows] for n in ("depth", "index", "deflection", "sloping")}
        porosity_logs = {name: values[rows] for name, values in self.porosity_logs.items()}
        return replace(self, porosity_logs=porosity_logs, **along)

    @property
    def has_sp(self) -> bool:
        return bool(np.isfinite(self.deflection).any())

    @property
    def has_gamma(self) -> bool:
        return self.gamma_trust > 0

    def curves(self) -> list[Array]:
        """The gamma ray and the SP, if they show the beds, changing by 1 from shale to sand."""
        sp_trust = np.interp(self.amplitude / self.scatter, _SP_SHOWS_BEDS, (0, 1))
        gamma = self.gamma_trust * self.index.clip(0, 1)
        sp = sp_trust * (self.deflection / self.amplitude).clip(-1, 1)
        return [curve for curve in (gamma, sp) if np.isfinite(curve).any()]

    def of_beds(self, boundaries: Array) -> Evidence:
        bed = np.searchsorted(boundaries, self.depth, "right")
        count = len(boundaries) + 1

        def mean(values: Array) -> Array:
            return bed_means(values, bed, count)

        changes = [np.nan_to_num(abs(np.diff(mean(curve)))) for curve in self.curves()]
        return Evidence(
            is_logged=np.isfinite(mean(self.depth)),
            gamma_index=mean(self.index),
            deflection=mean(self.deflection),
            fullest=mean(self._fullest_deflection()),
            sloping=mean(self.sloping),
            porosity_logs={name: mean(values) for name, values in self.porosity_logs.items()},
            change=np.max([np.zeros(count - 1), *changes], axis=0),
        )

    def _fullest_deflection(self) -> Array:
        step = np.median(np.diff(self.depth)) if len(self.depth) > 1 else 1.0
        size = window(_SP_REACH, float(step))
        known = np.nan_to_num(self.deflection)
        high = scipy.ndimage.maximum_filter1d(known, size)
        low = scipy.ndimage.minimum_filter1d(known, size)
        return np.where(high > -low, high, low) + 0 * self.deflection


def _sloping(sp: Array, step: float) -> Array:
    """Across tight rock the current stays in the hole, so the SP keeps one slope."""
    rows = max(round(_STRAIGHT_OVER / step), 1)
    smooth = np.pad(scipy.ndimage.gaussian_filter1d(filled(sp), rows / 4), rows, mode="edge")
    slopes = (smooth[rows:] - smooth[:-rows]) / (rows * step)
    above, below = slopes[:-rows], slopes[rows:]
    steady = abs(above + below) / 2 - abs(above - below)
    return np.interp(steady, _SLOPING, (0, 1)) + 0 * sp


def _as_porosities(logs: Mapping[str, Array]) -> dict[str, Array]:
    """A neutron log in counts has no scale, but its least counts are in shale."""
    found = dict(logs)
    counts = found.pop("neutron counts", np.empty(0))
    if "neutron" not in found and (counts > 0).any():
        percentile, in_shale = _SHALE_COUNTS
        counts = np.where(counts > 0, counts, np.nan)
        over_shale = counts / np.nanpercentile(counts, percentile)
        found["neutron"] = in_shale * over_shale.clip(1) ** _COUNTS_POWER
    return {name: values for name, values in found.items() if np.isfinite(values).any()}
