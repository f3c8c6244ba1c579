"""Fitting a log again with a slip undone, to see whether it then fits far better."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import scipy

from chartgen.inversion.readings import softened
from chartgen.inversion.well.likelihood.logs import Logs
from chartgen.inversion.well.outer import rough_fit
from chartgen.inversion.well.solution import Fitted
from chartgen.logs.traced import scales_of
from chartgen.support.arrays import Array, window
from chartgen.support.progress import Progress
from chartgen.wells.findings import listed
from chartgen.wells.kept_fit import Memory, fingerprint, kept_check
from chartgen.wells.mistracing.correction import Correction
from chartgen.wells.mistracing.slips import EXCHANGED, RESCALED, Slip, slips
from chartgen.wells.mistracing.stretch import Stretch, likeliest, widened
from chartgen.wells.whole_well import WholeWell

_LEFT = {EXCHANGED: 0.12, RESCALED: 0.3}
"""The share of a slip that a fit usually leaves in its residuals, at least."""
_ALMOST_ABSORBED = 0.02
"""The same where other rock gives nearly the same readings, as in a thick invaded bed."""
_STILL_UNDONE = 0.7
"""The share of a correction that the next fit must follow, for it to stay at a depth."""
_LEAST_SUPPORT = 0.05
_FAR_BETTER = 2.0
"""The misfit as the curves are given, over that once they are corrected."""
_PROMISING = 1.3
"""The same, for a first trial to be followed up."""
_EXPLAINED = 0.1
"""The misfit that may remain."""
_BEYOND_DOUBT = 5.0
"""With so great a fall, more may remain, as in a log that fits poorly everywhere."""
_LEAST_GAIN = 0.025
"""The fall of the squared misfit, times the metres over which it falls."""
_WORTH_A_MOVE = 0.003
"""The same, for an end of a stretch to move."""
_OFF_SCALE = np.log(1.35)
"""A fitted gain beyond this is no calibration, and so explains nothing."""
_MOST_FITS = 12
"""Of one lead."""
_MOST_FAILURES = 3
"""In a row, of one kind. The likeliest slips are tried first, so the rest would fail too."""

# Lengths, in metres.
_MARGIN = 3.0
"""Beyond the electrodes, in which a trial reads the log too."""
_SAMPLE = 20.0
_NEXT_TO = 0.5
_BETWEEN_POINTS = 1.0
_FROM_AN_END = 0.2
"""A point stays this far inside its stretch."""
_APART = 0.1
"""A point is given only where the correction changes the logarithm by this much."""


class _Lead(NamedTuple):
    slip: Slip
    stretch: Stretch


class _Trial(NamedTuple):
    slip: Slip
    rows: slice
    """Those at which the slip is undone."""
    misfit: float
    around: slice
    """Those that were fitted."""
    modelled: Array
    cost: float
    """The squared residuals, integrated over the whole log."""


def corrections(
    well: WholeWell, fitted: Fitted, memory: Memory, progress: Progress
) -> list[Correction]:
    """From the top down. A lone curve has no other to contradict it, and gets none."""
    if len(set(well.logs.sondes)) < 2:
        return []
    check, survey = _Check(well, fitted), well.survey
    key = fingerprint(well.key, check.scales, survey.names, survey.log.lengths)
    found = kept_check(memory, key, lambda: list(check.corrections(progress)))
    return sorted(found, key=lambda one: one.top)


class _Check:
    """Rows are those of the fitted logs. A correction that is found holds for the next trials."""

    def __init__(self, well: WholeWell, fitted: Fitted) -> None:
        self._survey, self._logs, self._prior = well.survey, fitted.logs, fitted.prior
        survey, readings = well.survey, fitted.logs.readings
        self._depth, self._step = fitted.logs.depth, fitted.logs.step
        self._ra = np.where(readings.clipped == 0, readings.ra, np.nan)
        self.scales = [scales_of(survey.log, name) for name in survey.names]
        self._take_back_restored(well.rows)
        self._modelled = _without_wild_gains(fitted.modelled, fitted.solution.model.ln_gains)
        self._tried: dict[tuple[int | str, ...], Array] = {}
        self._is_corrected = np.zeros(self._ra.shape, bool)

    def _take_back_restored(self, rows: Array) -> None:
        """A back-up scale that was restored for the fit is still wrong in the tracing."""
        for one in self._survey.spoilt:
            if one.kind == "rescaled" and self.scales[n := self._survey.names.index(one.curve)]:
                inside = (self._depth >= one.top) & (self._depth <= one.bottom)
                self._ra[inside, n] = self._survey.channels[n].readings()[rows][inside]

    def corrections(self, progress: Progress) -> Iterator[Correction]:
        failures = dict.fromkeys(_LEFT, 0)
        while leads := [one for one in self._leads() if failures[one.slip.kind] < _MOST_FAILURES]:
            progress("Checking for slips", sum(failures.values()), len(failures) * _MOST_FAILURES)
            lead = max(leads, key=lambda one: round(one.stretch.support, 6))
            if not (trial := self._followed(lead)):
                failures[lead.slip.kind] += 1
                continue
            misfit = self._misfit_as_given(trial)
            if not self._is_far_better(trial, misfit):
                failures[lead.slip.kind] += 1
                continue
            for rival in (self._followed(one) for one in leads if _are_rivals(one, lead)):
                if rival and self._is_preferred(rival, trial, misfit):
                    trial = rival
            yield self._correction(trial, misfit)
            self._adopt(trial)
            failures[lead.slip.kind] = 0

    def _tried_at(self, slip: Slip) -> Array:
        return self._tried.setdefault((*slip.curves, slip.how), np.zeros(len(self._depth), bool))

    def _corrected_rows(self, slip: Slip) -> Array:
        return np.asarray(self._is_corrected[:, slip.curves].any(axis=1))

    def _residuals(self, slip: Slip, modelled: Array) -> Array:
        """Of its curves. Where it has been tried or they are corrected, nothing points to it."""
        is_done = self._tried_at(slip) | self._corrected_rows(slip)
        residuals = (self._ln(modelled) - self._ln(self._ra))[:, slip.curves]
        return np.where(_is_next_to(is_done, self._step)[:, None], 0, residuals)

    def _leads(self) -> Iterator[_Lead]:
        """The likeliest stretch of each slip, if it is worth a trial."""
        for slip in slips(self._depth, self._ra, self.scales):
            residuals = self._residuals(slip, self._modelled)
            # A misfit at an end alone may be the work of casing, or of rock that was not logged.
            residuals[self._logs.reaches_beyond[:, slip.curves]] = np.nan
            stretch = likeliest(residuals, self._change(slip), self._step, _LEFT[slip.kind])
            if stretch.support > _LEAST_SUPPORT:
                yield _Lead(slip, stretch)

    def _ln(self, ra: Array) -> Array:
        return softened(ra, self._logs.added)

    def _undone(self, slip: Slip, rows: slice) -> Array:
        """All the readings. Where the curves cannot have slipped, they stay."""
        ra = self._ra.copy()
        is_possible = np.isfinite(slip.undone[rows]).any(axis=1, keepdims=True)
        ra[rows, slip.curves] = np.where(is_possible, slip.undone[rows], ra[rows, slip.curves])
        return ra

    def _change(self, slip: Slip) -> Array:
        return (self._ln(self._undone(slip, slice(None))) - self._ln(self._ra))[:, slip.curves]

    def _followed(self, lead: _Lead) -> _Trial | None:
        """The best trial near a lead, or None if the first shows no promise."""
        slip, rows = lead.slip, lead.stretch.rows
        sample, best = self._sample(lead), None
        ra, around = self._undone(slip, rows), self._around(sample)
        modelled = self._fit(ra, around)
        misfit = self._misfit(ra, modelled, sample)
        if misfit < self._misfit(self._ra, self._modelled, sample) / _PROMISING:
            best = self._with_best_ends(
                self._trial(slip, rows, modelled if sample == rows else None)
            )
        self._tried_at(slip)[rows] = self._tried_at(slip)[best.rows if best else rows] = True
        return best

    def _sample(self, lead: _Lead) -> slice:
        """The part of a long stretch that the slip changes most. It is tried first."""
        rows, count = lead.stretch.rows, window(_SAMPLE, self._step)
        if rows.stop - rows.start <= count:
            return rows
        sizes = np.nansum(self._change(lead.slip)[rows] ** 2, axis=1)
        start = rows.start + int(np.convolve(sizes, np.ones(count), "valid").argmax())
        return slice(start, start + count)

    def _with_best_ends(self, best: _Trial) -> _Trial:
        """The ends move for as long as that betters the fit."""
        slip, seen, has_moved = best.slip, [best.rows], True
        while has_moved and len(seen) < _MOST_FITS:
            has_moved = False
            for rows in self._other_ends(best):
                if rows in seen or not _overlap(rows, best.rows):
                    continue
                seen.append(rows)
                trial = self._trial(slip, rows)
                added = max(self._size(slip, rows) - self._size(slip, best.rows), 0)
                if trial.cost < best.cost - max(_WORTH_A_MOVE, _ALMOST_ABSORBED * added):
                    best, has_moved = trial, True
                    break
        return best

    def _size(self, slip: Slip, rows: slice) -> float:
        """The squared change, integrated over these rows."""
        return self._step * float(np.nansum(self._change(slip)[rows] ** 2))

    def _other_ends(self, trial: _Trial) -> Iterator[slice]:
        """Each fit shows the ends more sharply than the one before."""
        slip, rows = trial.slip, trial.rows
        residuals, change = self._residuals(slip, trial.modelled), self._change(slip)
        is_exchange = slip.kind == EXCHANGED
        for outside in [_ALMOST_ABSORBED] * is_exchange + [_LEFT[slip.kind]]:
            left = np.full((len(change), 1), outside)
            left[rows] = _STILL_UNDONE
            yield likeliest(residuals, change, self._step, left, trial.around).rows
        if is_exchange:
            is_free = ~self._corrected_rows(slip)
            yield from (one for one in widened(rows, change, self._step) if is_free[one].all())

    def _trial(self, slip: Slip, rows: slice, modelled: Array | None = None) -> _Trial:
        ra, around = self._undone(slip, rows), self._around(rows)
        if modelled is None:
            modelled = self._fit(ra, around)
        misfit = self._misfit(ra, modelled, rows)
        return _Trial(slip, rows, misfit, around, modelled, self._cost(ra, modelled))

    def _cost(self, ra: Array, modelled: Array) -> float:
        return self._step * float(np.nansum((self._ln(modelled) - self._ln(ra)) ** 2))

    def _around(self, rows: slice) -> slice:
        reach = np.ptp(self._logs.offsets) + _MARGIN
        top, bottom = self._depth[rows][[0, -1]]
        return slice(*np.searchsorted(self._depth, [top - reach, bottom + reach]).tolist())

    def _fit(self, ra: Array, around: slice) -> Array:
        """The modelled readings of the whole log, with those `around` fitted to `ra`."""
        given = self._logs.readings
        is_bound = (given.clipped != 0) & np.isnan(ra)
        readings = given._replace(
            ra=np.where(is_bound, given.ra, ra),
            clipped=given.clipped * is_bound,
            corrected=np.where(ra == given.ra, given.corrected, np.nan),
        )
        logs: Logs = self._logs.of(readings).only(around)
        indicators = self._prior.indicators.only(around)
        model = rough_fit(logs, replace(self._prior, indicators=indicators, borehole=logs.borehole))
        modelled = self._modelled.copy()
        modelled[around] = _without_wild_gains(logs.modelled(model), model.ln_gains)
        return modelled

    def _misfit(self, ra: Array, modelled: Array, rows: slice) -> float:
        residuals = np.ma.masked_invalid((self._ln(modelled) - self._ln(ra))[rows])
        return float(np.sqrt(np.ma.filled((residuals**2).mean(), np.inf)))

    def _misfit_as_given(self, trial: _Trial) -> float:
        """A trial may owe its gain to the new start alone, so the curves as given get one too."""
        misfit = self._misfit(self._ra, self._modelled, trial.rows)
        if not self._is_far_better(trial, misfit):
            return misfit
        return min(misfit, self._misfit(self._ra, self._fit(self._ra, trial.around), trial.rows))

    def _is_far_better(self, trial: _Trial, misfit: float) -> bool:
        length = self._step * (trial.rows.stop - trial.rows.start)
        return (
            trial.misfit < misfit / (_FAR_BETTER if trial.misfit < _EXPLAINED else _BEYOND_DOUBT)
            and length * (misfit**2 - trial.misfit**2) > _LEAST_GAIN
        )

    def _is_preferred(self, rival: _Trial, trial: _Trial, misfit: float) -> bool:
        """A scale that the paper has outranks a factor that it lacks, if it too helps much."""
        if rival.slip.is_on_paper == trial.slip.is_on_paper:
            return rival.cost < trial.cost and self._is_far_better(rival, misfit)
        return rival.slip.is_on_paper and rival.misfit < misfit / _FAR_BETTER

    def _adopt(self, trial: _Trial) -> None:
        self._ra, self._modelled = self._undone(trial.slip, trial.rows), trial.modelled
        self._is_corrected[trial.rows, trial.slip.curves] = True

    def _correction(self, trial: _Trial, misfit: float) -> Correction:
        slip, rows = trial.slip, trial.rows
        names = tuple(self._survey.names[curve] for curve in slip.curves)
        top, bottom = self._depth[rows][[0, -1]].round(3).tolist()
        reason = (
            f"{listed(names)} {'fit' if slip.kind == EXCHANGED else 'fits'} far better from "
            f"{self._survey.log.lengths.depths(top, bottom)} {slip.how}: the misfit falls from "
            f"{misfit:.0%} to {trial.misfit:.0%}."
        )
        points = {name: self._points(slip, n, rows) for n, name in enumerate(names)}
        return Correction(slip.kind, names, top, bottom, misfit, trial.misfit, reason, points)

    def _points(self, slip: Slip, column: int, rows: slice) -> list[tuple[float, float]]:
        """One in each short length, where the line is steady and clear of the wrong one."""
        depth, value = self._depth[rows], slip.undone[rows, column]
        change = abs(self._change(slip)[rows, column])
        slope = abs(np.diff(value, prepend=value[0]) / value) / self._step
        is_inside = np.minimum(depth - depth[0], depth[-1] - depth) >= _FROM_AN_END
        merit = np.where(is_inside & (change > _APART) & (slope >= 0), change / (1 + slope), 0)
        count = min(int(np.ptp(depth) / _BETWEEN_POINTS) + 1, len(depth))
        parts = np.array_split(np.arange(len(depth)), count)
        best = [part[merit[part].argmax()] for part in parts if merit[part].any()]
        return [(round(float(depth[row]), 3), float(f"{value[row]:.4g}")) for row in best]


def _overlap(rows: slice, others: slice) -> bool:
    return rows.start < others.stop and others.start < rows.stop


def _are_rivals(one: _Lead, other: _Lead) -> bool:
    """Whether they correct the same readings in different ways."""
    rows = other.stretch.rows
    return (
        one.slip.curves == other.slip.curves
        and _overlap(one.stretch.rows, rows)
        and not np.allclose(one.slip.undone[rows], other.slip.undone[rows], equal_nan=True)
    )


def _without_wild_gains(modelled: Array, ln_gains: Array) -> Array:
    return modelled / np.exp(np.where(abs(ln_gains) > _OFF_SCALE, ln_gains, 0))


def _is_next_to(where: Array, step: float) -> Array:
    return scipy.ndimage.maximum_filter1d(where, window(2 * _NEXT_TO, step))
