"""Fitting the formation factor and ct to water samples."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import scipy

from chartgen.errors import ChartgenError, warn
from chartgen.fluids.salinity.results import Calibration
from chartgen.fluids.salinity.settings import Settings
from chartgen.inversion.confidence import Z_95
from chartgen.logs.identity import plain_name
from chartgen.logs.location import location
from chartgen.logs.log import Log
from chartgen.logs.sample_file import Samples, read_samples
from chartgen.logs.vocabulary import letters
from chartgen.physics.rocks import salinity as relations
from chartgen.support.arrays import Array

_DIGITS_OF_AN_IDENTIFIER = 10
_FEWEST = 3
_CONFIDENCE = 0.975


class Logged(NamedTuple):
    """What a calibration keeps of one well."""

    names: set[str]
    depth: Array
    conductance: Array
    """With no calibration, and NaN where there is no aquifer."""
    is_imperial: bool

    @classmethod
    def of(cls, log: Log, rw25: Array) -> "Logged":
        file = Path(log.source)
        names = {_spelling(name) for name in (log.name, file.stem, file.name)}
        names.add(_spelling(location(log).identifier))
        return cls(names - {""}, log.depth, relations.specific_conductance(rw25), log.is_imperial)


def calibrate(wells: Sequence[Logged], settings: Settings) -> Calibration:
    if settings.chosen_method != "archie":
        raise ChartgenError("--samples fit the formation factor of Archie's rule, and no other")
    samples = read_samples(str(settings.samples))
    logged = np.array([_opposite(wells, samples, n, settings) for n in range(len(samples.well))])
    used = np.isfinite(logged)
    if used.sum() < _FEWEST:
        raise ChartgenError(
            f"{settings.samples}: {used.sum()} of its samples lie in aquifers of these logs, and a "
            f"calibration needs {_FEWEST}"
        )
    logged, tds, conductance = logged[used], samples.tds[used], samples.conductance[used]
    given_ct = settings.estimate("ct")

    def fitted(rows: Array) -> tuple[Array, Array, Array]:
        """ln F and ln ct of each sample in `rows`, and the conductance of all."""
        ln_ct = np.log(tds / conductance)[rows]
        ln_ct = ln_ct[np.isfinite(ln_ct) & (given_ct is None)]
        if given_ct or len(ln_ct):
            by_tds = tds / (given_ct.middle if given_ct else np.exp(ln_ct.mean()))
        else:
            by_tds = relations.specific_conductance(relations.rw25_of_sodium_chloride(tds))
        return (
            np.log(np.where(np.isnan(conductance), by_tds, conductance) / logged)[rows],
            ln_ct,
            by_tds,
        )

    errors = []
    for left_out in np.eye(len(logged), dtype=bool):
        ln_factor, _, by_tds = fitted(~left_out)
        measured = np.where(np.isnan(tds), conductance, by_tds)[left_out]
        errors.append(ln_factor.mean() - np.log(measured / logged[left_out]))
    ln_factor, ln_ct, _ = fitted(np.ones(len(logged), bool))
    return Calibration(
        formation_factor=float(np.exp(ln_factor.mean())),
        spread=_of_another(ln_factor),
        ct=float(np.exp(ln_ct.mean())) if len(ln_ct) else None,
        ct_spread=_of_another(ln_ct),
        samples=len(logged),
        leave_one_out=float(np.median(np.abs(errors))),
        with_tds=int(np.isfinite(tds).sum()),
    )


def _spelling(name: str) -> str:
    """1-12 is not 11-2, but an API number is the same with its dashes or without."""
    bare = letters(name)
    is_an_identifier = sum(map(str.isdigit, bare)) >= _DIGITS_OF_AN_IDENTIFIER
    return bare if is_an_identifier else plain_name(name) or bare


def _opposite(wells: Sequence[Logged], samples: Samples, index: int, settings: Settings) -> float:
    """The median conductance of the aquifers that a sample was screened in, or NaN."""
    name = samples.well[index]
    place = f"{settings.samples}, line {samples.lines[index]}"
    matching = [well for well in wells if _spelling(name) in well.names]
    if not matching:
        warn(f"{place} is not used: there is no usable log of the well '{name}'")
        return np.nan
    if not samples.has_depth_unit and any(well.is_imperial for well in matching):
        raise ChartgenError(
            f"{place}: the log of '{name}' is in feet, so say which unit the screens are in, "
            "with headings like 'top (ft)' and 'bottom (ft)'"
        )
    found = []
    for well in matching:
        slack = np.median(abs(np.diff(well.depth))) / 2 if len(well.depth) > 1 else 0
        top, bottom = samples.top[index] - slack, samples.bottom[index] + slack
        found.append(well.conductance[(well.depth >= top) & (well.depth <= bottom)])
    values = np.concatenate(found)
    if not np.isfinite(values).any():
        warn(f"{place} is not used: '{name}' has no aquifer with an Rt opposite that screen")
        return np.nan
    return float(np.nanmedian(values))


def _of_another(values: Array) -> float:
    """The spread that gives Student's 95% interval for one more of these values."""
    if (count := len(values)) < 2:
        return 0.0
    widening = scipy.special.stdtrit(count - 1, _CONFIDENCE) / Z_95
    return float(values.std(ddof=1) * np.sqrt(1 + 1 / count) * widening)


def calibration_account(found: Calibration, settings: Settings) -> str:
    has_factor = settings.porosity is not None or settings.formation_factor is not None
    factor = f"F is {found.formation_factor:.3g}" + " times that of the options" * has_factor
    ct = f" and ct is {found.ct:.3g}" if found.ct else ", and ct is not fitted"
    return (
        f"Calibration on {found.samples} samples: {factor}{ct}. "
        f"Leave-one-out error: {np.expm1(found.leave_one_out):.1%} at the median"
    )
