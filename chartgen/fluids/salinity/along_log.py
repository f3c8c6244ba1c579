"""The salinity of one bed, or at each depth of one log."""

from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from chartgen.errors import warn
from chartgen.fluids import missing
from chartgen.fluids.rock import Rock, Values
from chartgen.fluids.salinity import aquifers
from chartgen.fluids.salinity.results import CAUTIONS, Calibration, Salinity, SalinityFlag
from chartgen.fluids.salinity.settings import Settings
from chartgen.fluids.salinity.water import NAMES, Water, inversion_flags, scores
from chartgen.inversion.flags import Flag
from chartgen.logs.log import Log
from chartgen.logs.verdict import verdict_of
from chartgen.physics.rocks import salinity as relations
from chartgen.physics.rocks.salinity import CLASS_LIMITS, CLASSES
from chartgen.support.arrays import Array, broadcast
from chartgen.support.threads import blocks

_VERY_FRESH = 10.0
"""Rw at 25 °C, in ohm·m."""
_SATURATED = 320_000.0
"""In mg/L. No interval goes beyond it."""
_DOUBTFUL = Flag.POOR_FIT | Flag.THIN_BED | Flag.WIDE_INTERVAL | Flag.TABLE_EDGE
_PERCENTILES = (2.5, 97.5)
_BEDS_AT_ONCE = 1000


class Aquifer:
    """A bed or a log, with all that its salinity needs but a calibration."""

    def __init__(self, log: Log | None, settings: Settings) -> None:
        self.log = log
        self._settings = settings
        self._verdict = verdict_of(log if settings.rt is None else None)
        self.values = Values(rock := settings.rock(), log)
        self._shape = _shape_of(rock, log)
        missing.refuse_if_any(what_salinity_lacks(log, settings))
        self._water = Water(self.values, settings, self._shape)
        self._flags = np.broadcast_to(self._flags_of_rock(), self._shape).ravel()
        no_number = SalinityFlag.SHALE | SalinityFlag.NOT_OPEN_HOLE | SalinityFlag.UNSOLVED
        self._is_aquifer = self._flags & no_number.value == 0

    @cached_property
    def rw25(self) -> Array:
        """At the best values, with no calibration, and NaN where there is no aquifer."""
        parts = [self._rw25(rows)[:, 0] for rows in blocks(len(self._flags), _BEDS_AT_ONCE)]
        return np.where(self._is_aquifer, np.concatenate(parts), np.nan)

    def salinity(self, calibration: Calibration | None) -> Salinity:
        factor = np.ones(1)
        if calibration:
            factor = calibration.formation_factor * np.exp(calibration.spread * scores()["factor"])
        ct, tds_method = self._ct(calibration)
        parts = [
            _summarised(self._rw25(rows) / factor, ct, self._is_aquifer[rows])
            for rows in blocks(len(self._flags), _BEDS_AT_ONCE)
        ]
        rw25, tds, low, high, *chances = np.hstack(parts)

        flags = self._flags | SalinityFlag.NO_SOLUTION.value * (self._is_aquifer & np.isnan(tds))
        flags |= SalinityFlag.VERY_FRESH.value * (rw25 > _VERY_FRESH)
        cautions = SalinityFlag.DOUBTFUL_RT | SalinityFlag.UNKNOWN_ROCK
        flags[np.isnan(tds)] &= ~cautions.value
        if (rw25 > _VERY_FRESH).any():
            warn(f"some of this water is very fresh. {CAUTIONS[-1]}")

        def shaped(values: Array) -> Array:
            return values.reshape(self._shape)[()]

        method = NAMES[self._water.method]
        ranges = self._water.ranges + ["ct"] * (ct is not None and bool(np.ptp(ct)))
        ranges += ["the scatter of the samples"] * bool(calibration)
        account = [
            *self._verdict.lines(),
            *dict.fromkeys(self.values.account),
            f"Rw: by {method}",
            f"TDS: {tds_method}",
            f"The interval allows for: {', '.join(ranges) or 'nothing, as no range was given'}",
        ]
        return Salinity(
            method=method,
            tds_method=tds_method,
            rw=shaped(rw25 / relations.rw_at_25(1.0, self._water.temperature[:, 0])),
            rw25=shaped(rw25),
            conductance=shaped(relations.specific_conductance(rw25)),
            tds=shaped(tds),
            tds_low=shaped(low),
            tds_high=shaped(high),
            water_class=shaped(relations.salinity_class(tds)),
            probabilities=dict(zip(CLASSES, map(shaped, chances), strict=True)),
            flags=shaped(flags),
            depth=self.log.depth if self.log else None,
            calibration=calibration,
            account=account,
            verdict=self._verdict.word,
        )

    def _rw25(self, rows: slice) -> Array:
        with np.errstate(all="ignore"):
            return relations.rw_at_25(self._water.rw(rows), self._water.temperature[rows])

    def _ct(self, calibration: Calibration | None) -> tuple[Array | None, str]:
        """Its draws, or None for sodium chloride, and that in words."""
        if given := self._settings.estimate("ct"):
            draws = np.maximum(given.middle + given.spread * scores()["ct"], 0)
            return draws, f"ct = {given.middle:.3g} times the conductance"
        if calibration and calibration.ct:
            draws = calibration.ct * np.exp(calibration.ct_spread * scores()["ct"])
            return draws, f"ct = {calibration.ct:.3g} times the conductance, by calibration"
        return None, "as of sodium chloride. Other salts give more: --ct sets their factor"

    def _flags_of_rock(self) -> Array:
        of_rt = inversion_flags(self.log) * (self._settings.rt is None)
        is_closed = inversion_flags(self.log) & Flag.NOT_OPEN_HOLE.value > 0
        rt = self.values.get("rt")
        verdict = self._verdict
        is_doubted = verdict.doubts(self.log.depth) if self.log else verdict.is_in_doubt
        raised = {
            SalinityFlag.NOT_OPEN_HOLE: is_closed,
            SalinityFlag.UNSOLVED: ~is_closed & (False if rt is None else np.isnan(rt)),
            SalinityFlag.DOUBTFUL_RT: (of_rt & _DOUBTFUL.value > 0) | is_doubted,
        }
        if self.log:
            is_shale, is_unknown = aquifers.rocks(self.values, self.log, self._settings)
            raised[SalinityFlag.SHALE] = is_shale & ~is_closed
            raised[SalinityFlag.UNKNOWN_ROCK] = is_unknown
        return np.asarray(sum(flag.value * where for flag, where in raised.items()))


def what_salinity_lacks(log: Log | None, settings: Settings) -> list[str]:
    def attempt(stand_ins: dict[str, Any]) -> None:
        tried = replace(settings, method=settings.chosen_method, **stand_ins)
        Water(Values(tried.rock(), log), tried, _shape_of(tried.rock(), log))

    return list(missing.lacks(attempt))


def _shape_of(rock: Rock, log: Log | None) -> tuple[int, ...]:
    arrays: dict[str, Any] = {
        name: v for name, v in vars(rock).items() if isinstance(v, list | np.ndarray)
    }
    arrays.pop("temperature", None)
    return broadcast(**arrays, log=log.depth if log else np.zeros(()))[0].shape


def _summarised(rw25: Array, ct: Array | None, is_aquifer: Array) -> Array:
    """[quantity, bed]: Rw at 25 °C, TDS, its interval, and the chance of each class."""
    with np.errstate(all="ignore"):
        if ct is None:
            tds = relations.milligrams_a_litre(relations.tds_of_sodium_chloride(rw25))
        else:
            tds = relations.tds_from_conductance(relations.specific_conductance(rw25), ct)
    best = tds[:, 0]
    # A draw with no Rw is fresher than the method can tell, and one with no TDS is saltier.
    draws = np.where(np.isnan(rw25), 0, np.fmin(tds, np.maximum(best, _SATURATED)[:, None]))
    classes = np.searchsorted(CLASS_LIMITS, draws, "right")
    chances = [(classes == index).mean(axis=1) for index in range(len(CLASSES))]
    found = np.vstack([rw25[:, 0], best, np.percentile(draws, _PERCENTILES, axis=1), *chances])
    return np.where(is_aquifer & np.isfinite(best), found, np.nan)
