"""Where the best fit of one thick bed would mislead, and what is reported there instead.

That is among thin beds, where nothing fits, and where there are too few sondes to see invasion.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from chartgen.inversion.confidence import Z_95, poor_fit
from chartgen.inversion.flags import WIDE, Flag, summed
from chartgen.inversion.readings import floors
from chartgen.inversion.sounding.posterior import Posterior
from chartgen.inversion.sounding.search.records import DI, RT, Found
from chartgen.inversion.sounding.soundings import Soundings, distinct_readings
from chartgen.model.tool import Tool
from chartgen.support.arrays import Array
from chartgen.tables.lookup import TableSet, softened_spline

# Errors of ln Ra in a real well, where the bed is in doubt.
_OF_ELECTRODES = 0.12
"""From anisotropy, the hole and calibration."""
_OF_INDUCTION = 0.04
_LAYERING_OF_INDUCTION = 0.1
"""It averages thin beds as Rt does, and so bears only this share of their variance."""
_SHARED = 0.5
"""This much of the usual error is taken to be common to all sondes, and so to pass into Rt."""

_MOSTLY = 0.9
_ENOUGH_SPARE = 2
"""With fewer readings to spare, thin beds can pass for a thick one."""
_NEAR_EDGE = 0.1
_OF_THE_READINGS = Flag.MISSING_READING | Flag.THIN_BED
"""The flags that hold whichever bed is chosen."""


class Layering(NamedTuple):
    """The thick-bed model's own error [depth, sonde], as a variance of ln Ra."""

    seen: Array
    """From the beds that the logs show."""
    unseen: Array
    """From any that lie within a sonde's reach, where nothing was logged."""


class SecondThoughts:
    def __init__(self, tables: TableSet, sondes: Sequence[Tool]) -> None:
        self._sondes = sondes
        self._posterior = Posterior(tables, sondes)
        self._axes = softened_spline(tables, sondes[0])[0].axes
        self._is_induction = floors(sondes) > 0

    def revise(
        self,
        found: Found,
        flags: Array,
        soundings: Soundings,
        error: float,
        layering: Layering | None,
    ) -> None:
        """Change `found` and `flags`. Without `layering`, only intervals change."""
        poor = flags & Flag.POOR_FIT.value > 0
        assumed = flags & Flag.ASSUMED_NO_INVASION.value > 0
        doubtful = np.zeros(len(flags), bool)
        if layering is not None:
            layered = self._among_thin_beds(
                found, poor, soundings, layering.seen.max(axis=1) > error**2
            )
            is_wide = np.ptp(found.interval, axis=1) > np.log(WIDE)
            layered |= is_wide & found.invaded & (layering.unseen.max(axis=1) > error**2)
            flags[layered] |= Flag.THIN_BED
            doubtful = layered | poor
        rows = np.flatnonzero(doubtful | assumed)
        if not len(rows):
            return

        variance = np.full((len(rows), len(self._sondes)), error**2)
        if layering is not None:
            of_beds = layering.seen[rows] + layering.unseen[rows]
            of_electrodes = of_beds + _OF_ELECTRODES**2
            of_induction = _LAYERING_OF_INDUCTION * of_beds + _OF_INDUCTION**2
            of_model = np.where(self._is_induction, of_induction, of_electrodes)
            variance += of_model * doubtful[rows, None]
        weighed = self._posterior.weigh(soundings.at(rows), variance)
        low, likely_low, median, likely_high, high = weighed.quantiles.T
        shared = Z_95 * _SHARED * np.sqrt(np.median(variance, axis=1))
        low = median - np.hypot(median - low, shared)
        high = median + np.hypot(high - median, shared)

        best = found.model[rows, RT]
        is_plain = ~found.invaded[rows] & ~poor[rows] & (likely_low < best) & (best < likely_high)
        kept = is_plain | ~doubtful[rows]
        around_best = np.where(kept[:, None], found.interval[rows], np.nan)
        found.interval[rows, 0] = np.fmin(low, around_best[:, 0])
        found.interval[rows, 1] = np.fmax(high, around_best[:, 1])

        at = rows[~kept]
        rt, ri, di_d0 = median[~kept], weighed.ri[~kept], weighed.di_d0[~kept]
        found.model[at] = np.column_stack([rt, ri, self._axes[DI].coordinate(di_d0)])
        found.invaded[at] = di_d0 > 1
        found.modelled[at] = self._posterior.readings(rt, ri, di_d0, soundings.hole[at])
        found.alternatives[at] = np.nan
        own = soundings.at(at)
        cost = np.nansum((own.weights(error) * (found.modelled[at] - own.ln_ra)) ** 2, axis=1)
        # With too few sondes, the search has tried no invasion.
        still_poor = ~assumed[at] | poor_fit(cost, np.isfinite(own.ln_ra).sum(axis=1), error)
        raised = {
            Flag.POOR_FIT: poor[at] & still_poor,
            Flag.UNRESOLVED: found.invaded[at] & np.isnan(own.known).all(axis=1),
            Flag.TABLE_EDGE: self._at_edge(found.interval[at]),
            Flag.ASSUMED_NO_INVASION: assumed[at] & ~found.invaded[at],
        }
        flags[at] = flags[at] & _OF_THE_READINGS.value | summed(raised)

    def _among_thin_beds(
        self, found: Found, poor: Array, soundings: Soundings, is_restless: Array
    ) -> Array:
        """Where the logs change, unless thick beds explain nearly all such depths."""
        layered = is_restless & np.isfinite(found.model[:, RT])
        unknowns = np.where(found.invaded, 1 + np.isnan(soundings.known).sum(axis=1), 1)
        spare = distinct_readings(self._sondes, np.isfinite(soundings.ln_ra)) - unknowns
        explained = ~poor & (spare >= _ENOUGH_SPARE)
        return layered & (explained[layered].sum() <= _MOSTLY * layered.sum())

    def _at_edge(self, interval: Array) -> Array:
        lowest, highest = np.log([self._axes[RT].low, self._axes[RT].high])
        low, high = interval.T
        return (low < lowest + _NEAR_EDGE) | (high > highest - _NEAR_EDGE)
