"""The salinity of one bed, or at each depth of one log."""

from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from chartgen.errors import ChartgenError, quietly, warn
from chartgen.fluids import comparison, missing, static_sp
from chartgen.fluids.logged_porosity import contradiction, stated_ends
from chartgen.fluids.notes import used_line
from chartgen.fluids.rock import Rock, Values
from chartgen.fluids.salinity import aquifers, impossible
from chartgen.fluids.salinity.calibration import ENOUGH, calibration_doubts
from chartgen.fluids.salinity.results import (
    CAUTIONS,
    OTHER_SALTS,
    Calibration,
    Salinity,
    SalinityFlag,
)
from chartgen.fluids.salinity.settings import METHODS, Settings
from chartgen.fluids.salinity.water import NAMES, Water, inversion_flags, scores, shares
from chartgen.inversion.confidence import Z_95
from chartgen.inversion.flags import Flag
from chartgen.logs.log import Log
from chartgen.logs.verdict import verdict_of
from chartgen.physics.rocks import salinity as relations
from chartgen.physics.rocks.salinity import CLASS_LIMITS, CLASSES, SATURATED
from chartgen.support.arrays import Array, broadcast
from chartgen.support.threads import blocks

_VERY_FRESH = 10.0
"""Rw at 25 °C, in ohm·m."""
_DOUBTFUL = Flag.POOR_FIT | Flag.THIN_BED | Flag.WIDE_INTERVAL | Flag.TABLE_EDGE
_PERCENTILES = (2.5, 97.5)
_BEDS_AT_ONCE = 1000


class Aquifer:
    """A bed or a log, with all that its salinity needs but a calibration."""

    def __init__(self, log: Log | None, settings: Settings, where: Array | bool = True) -> None:
        """Only the depths `where` are of this aquifer."""
        self.log = log
        self._settings = settings
        self._verdict = verdict_of(log if settings.rt is None else None)
        self.values = Values(rock := settings.rock(), log)
        self._shape = _shape_of(rock, log)
        missing.refuse_if_any(what_salinity_lacks(log, settings))
        self._water = Water(self.values, settings, self._shape)
        self._flags = np.broadcast_to(self._flags_of_rock(), self._shape).ravel()
        no_number = SalinityFlag.SHALE | SalinityFlag.NOT_OPEN_HOLE | SalinityFlag.UNSOLVED
        self._is_aquifer = (self._flags & no_number.value == 0) & where

    @cached_property
    def rw25(self) -> Array:
        """At the best values, with no calibration, and NaN where there is no aquifer."""
        water = Water(self.values, self._settings, self._shape, draws=0, sp=self._water.sp)
        return np.where(self._is_aquifer, water.rw25(slice(None))[:, 0], np.nan)

    @property
    def rt_spread(self) -> Array:
        """The standard deviation of ln Rt, or zero where it has no interval."""
        low, high = (self.values.get(name) for name in ("rt_low", "rt_high"))
        width = 0.0 if low is None or high is None else np.log(high / low)
        return np.broadcast_to(np.nan_to_num(width, posinf=0) / (2 * Z_95), self._shape)

    def salinity(self, calibration: Calibration | None) -> Salinity:
        factor = np.ones(1)
        if calibration:
            factor = calibration.formation_factor * np.exp(calibration.spread * scores()["factor"])
        ct, tds_method = self._ct(calibration)
        # Samples that all have a TDS have fitted the salts along with the formation factor.
        has_known_salts = bool(calibration and calibration.with_tds == calibration.samples)
        allows_for_salts = ct is None and not has_known_salts
        parts = []
        for rows in blocks(len(self._flags), _BEDS_AT_ONCE):
            draws = self._water.rw25(rows) / factor
            natural = self._water.of_natural_water(draws)
            parts.append(_summarised(draws, natural, ct, allows_for_salts))
        found = np.hstack(parts)
        best_rw25, best_tds = found[:2]
        is_too_salty = (best_rw25 < impossible.LEAST_RW25) | (best_tds > SATURATED)
        is_too_salty &= self._is_aquifer
        has_number = self._is_aquifer & np.isfinite(best_tds) & ~is_too_salty
        rw25, tds, low, high, *chances = np.where(has_number, found, np.nan)

        disagree, warnings = self._other_methods(rw25)
        if is_too_salty.any():
            inputs = self._water, self.values, self._settings
            warnings.insert(0, impossible.beyond_saturation(is_too_salty, best_rw25, *inputs))
        warnings += self._of_stated_porosity()
        warnings += calibration_doubts(calibration, self._settings) if calibration else []
        sp = self._water.sp or static_sp.StaticSp(np.zeros(()))
        warnings += sp.warnings(self.log, self._is_aquifer)
        raised = {
            SalinityFlag.NO_SOLUTION: self._is_aquifer & ~has_number,
            SalinityFlag.VERY_FRESH: rw25 > _VERY_FRESH,
            SalinityFlag.BEYOND_SATURATION: is_too_salty,
            SalinityFlag.SP_OUT_OF_RANGE: self._is_aquifer & self._water.is_beyond_the_sp,
            SalinityFlag.ASSUMED_TEMPERATURE: has_number & (self.values.temperature_doubt > 0),
            SalinityFlag.METHODS_DISAGREE: disagree,
            SalinityFlag.LARGE_SP_CORRECTION: self._is_aquifer & sp.is_doubtful,
        }
        flags = self._flags | sum(flag.value * where for flag, where in raised.items())
        cautions = SalinityFlag.DOUBTFUL_RT | SalinityFlag.UNKNOWN_ROCK
        flags[~has_number] &= ~cautions.value
        for text in warnings:
            warn(text)
        if (rw25 > _VERY_FRESH).any():
            warn(f"some of this water is very fresh. {CAUTIONS[-1]}")

        def shaped(values: Array) -> Array:
            return values.reshape(self._shape)[()]

        method = NAMES[self._water.method]
        ranges = self._water.ranges + ["ct"] * (ct is not None and bool(np.ptp(ct)))
        ranges += [OTHER_SALTS] * allows_for_salts
        if calibration:
            is_usual = calibration.samples < ENOUGH
            ranges.append("the usual scatter of F" if is_usual else "the scatter of the samples")
        account = [
            *self._verdict.lines(),
            *dict.fromkeys(self.values.account),
            *static_sp.account(sp, self.log, self._is_aquifer),
            f"Rw: by {method}",
            *used_line("the salinity", self._used()),
            f"TDS: {tds_method}",
            f"The interval allows for: {', '.join(ranges) or 'nothing, as no range was given'}",
            *(f"Warning: {text}" for text in warnings),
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
            ranges=ranges,
            assumed=self.values.assumed,
            warnings=warnings,
            sp_correction=sp.correction,
        )

    def _used(self) -> dict[str, Any]:
        names = ("porosity", "m") if self._water.porosity is not None else ()
        return {name: getattr(self._settings, name) for name in (*names, "formation_factor")}

    def _of_stated_porosity(self) -> list[str]:
        stated = stated_ends(self._settings.porosity)
        if not (self.log and stated and self._water.porosity is not None):
            return []
        return [text] if (text := contradiction(self.log, stated, self._is_aquifer)) else []

    def _other_methods(self, rw25: Array) -> tuple[Array, list[str]]:
        """Where another method that can be run disagrees, and a warning of each."""
        where, warnings = np.zeros(len(rw25), bool), []
        own, values = self._water.method, Values(self.values.rock, self.log)
        # A calibration changes F for its own method alone.
        for method in ("ratio", "sp") if self._settings.has_samples else METHODS:
            if method == own:
                continue
            try:
                with quietly():
                    other = Water(values, replace(self._settings, method=method), self._shape, 0)
            except ChartgenError:
                continue
            if apart := comparison.disagreement(rw25, other.rw25(slice(None))[:, 0], self.log):
                where |= apart.where
                warnings.append(
                    f"the methods disagree: Rw by {NAMES[method]} is {apart.words}. The one "
                    f"reported is by {NAMES[own]}. See --method {method}, or take a water sample"
                )
        return where, warnings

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
            sp = self._water.sp
            static = sp.values if sp and sp.correction is not None else None
            is_shale, is_unknown = aquifers.rocks(self.values, self.log, self._settings, static)
            raised[SalinityFlag.SHALE] = is_shale & ~is_closed
            raised[SalinityFlag.UNKNOWN_ROCK] = is_unknown
        return np.asarray(sum(flag.value * where for flag, where in raised.items()))


def what_salinity_lacks(log: Log | None, settings: Settings) -> list[str]:
    def attempt(stand_ins: dict[str, Any]) -> None:
        tried = replace(settings, method=settings.chosen_method, **stand_ins)
        Water(Values(tried.rock(), log, is_trial=True), tried, _shape_of(tried.rock(), log))

    return list(missing.lacks(attempt))


def _shape_of(rock: Rock, log: Log | None) -> tuple[int, ...]:
    arrays: dict[str, Any] = {
        name: v for name, v in vars(rock).items() if isinstance(v, list | np.ndarray)
    }
    arrays.pop("temperature", None)
    return broadcast(**arrays, log=log.depth if log else np.zeros(()))[0].shape


def _summarised(rw25: Array, natural: Array, ct: Array | None, allows_for_salts: bool) -> Array:
    """[quantity, bed]: Rw at 25 °C, TDS, its interval, and the chance of each class.

    The value is from `rw25`, and the chances from `natural`. The interval spans both waters.
    """
    with np.errstate(all="ignore"):
        tds = _tds(rw25, ct)
        of_natural = tds if natural is rw25 else _tds(natural, ct)
        if allows_for_salts:
            most = relations.most_natural_tds(natural, of_natural)
            of_natural = of_natural + shares("ct") * (most - of_natural)
    # A draw with no Rw is fresher than the method can tell, and one with no TDS is saltier.
    plain, draws = (np.where(np.isnan(rw25), 0, np.fmin(v, SATURATED)) for v in (tds, of_natural))
    classes = np.searchsorted(CLASS_LIMITS, draws, "right")
    chances = [(classes == index).mean(axis=1) for index in range(len(CLASSES))]
    low, high = np.percentile(plain, _PERCENTILES, axis=1)
    if of_natural is not tds:
        natural_low, natural_high = np.percentile(draws, _PERCENTILES, axis=1)
        low, high = np.minimum(low, natural_low), np.maximum(high, natural_high)
    return np.vstack([rw25[:, 0], tds[:, 0], low, high, *chances])


def _tds(rw25: Array, ct: Array | None) -> Array:
    if ct is None:
        return relations.milligrams_a_litre(relations.tds_of_sodium_chloride(rw25))
    return relations.tds_from_conductance(relations.specific_conductance(rw25), ct)
