"""Fitting the formation factor and ct to water samples."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import scipy

from chartgen.errors import ChartgenError, warn
from chartgen.fluids.salinity.results import Calibration, Sample
from chartgen.fluids.salinity.samples import Given, given_samples
from chartgen.fluids.salinity.settings import Settings
from chartgen.inversion.confidence import Z_95
from chartgen.logs.log import Log
from chartgen.logs.well_names import Names, spelling
from chartgen.physics.rocks import salinity as relations
from chartgen.support.arrays import Array

_USUAL_SCATTER = 0.25
"""Of ln F between the sands of one aquifer: about what 0.04 in a porosity of 0.3 makes."""
_USUAL_SCATTER_OF_CT = 0.08
"""Of ln ct. Most natural waters lie between 0.55 and 0.75."""
ENOUGH = 3
"""So many samples show their own scatter. For fewer, the usual scatter is allowed for."""
_SAME_SCREEN = 0.5
"""Metres by which the ends of one screen may differ, as in feet and in rounded metres."""
_MOST_MULTIPLIER = 3.0
"""Of F, between two samples, or between the samples and the stated rock."""
_LEAST_FACTOR = 1.5
_MOST_NAMED = 3
_CONFIDENCE = 0.975


class NoUsableSampleError(ChartgenError):
    """No sample lies opposite an aquifer."""


class Logged(NamedTuple):
    """What a calibration keeps of one well."""

    file: str
    names: Names
    depth: Array
    conductance: Array
    """With no calibration, and NaN where there is no aquifer."""
    rt_spread: Array
    """Of ln Rt, as a standard deviation."""
    is_imperial: bool

    @classmethod
    def of(cls, log: Log, rw25: Array, rt_spread: Array) -> "Logged":
        conductance = relations.specific_conductance(rw25)
        return cls(log.source, Names.of(log), log.depth, conductance, rt_spread, log.is_imperial)


class _Opposite(NamedTuple):
    """A sample, and the medians of the aquifers that it was screened in."""

    given: Given
    files: tuple[str, ...]
    conductance: float
    rt_spread: float


def calibrate(wells: Sequence[Logged], settings: Settings) -> Calibration:
    require_archie(settings)
    screens = _once_each(_usable(wells, settings))
    logged = np.array([one.conductance for one in screens])
    tds, conductance = np.transpose([(one.given.tds, one.given.conductance) for one in screens])
    given_ct = settings.estimate("ct")
    as_sodium_chloride = relations.specific_conductance(relations.rw25_of_sodium_chloride(tds))

    def fitted(rows: Array) -> tuple[Array, Array, Array]:
        """ln F and ln ct of each sample in `rows`, and the conductance of all."""
        ln_ct = np.log(tds / conductance)[rows]
        ln_ct = ln_ct[np.isfinite(ln_ct) & (given_ct is None)]
        if given_ct or len(ln_ct):
            by_tds = tds / (given_ct.middle if given_ct else np.exp(ln_ct.mean()))
        else:
            by_tds = as_sodium_chloride
        measured = np.where(np.isnan(conductance), by_tds, conductance)
        return np.log(measured / logged)[rows], ln_ct, by_tds

    errors = []
    for left_out in np.eye(len(logged), dtype=bool) if len(logged) > 1 else ():
        ln_factor, _, by_tds = fitted(~left_out)
        measured = np.where(np.isnan(tds), conductance, by_tds)[left_out]
        errors.append(ln_factor.mean() - np.log(measured / logged[left_out]))
    ln_factor, ln_ct, _ = fitted(np.ones(len(logged), bool))
    rt_spreads = np.array([one.rt_spread for one in screens])
    return Calibration(
        formation_factor=float(np.exp(ln_factor.mean())),
        spread=_of_another(ln_factor, _USUAL_SCATTER, rt_spreads),
        ct=float(np.exp(ln_ct.mean())) if len(ln_ct) else None,
        ct_spread=_of_another(ln_ct, _USUAL_SCATTER_OF_CT, np.zeros(1)),
        samples=len(logged),
        leave_one_out=float(np.median(np.abs(errors))) if errors else np.nan,
        with_tds=int(np.isfinite(tds).sum()),
        used=tuple(_as_sample(one, file) for one in screens for file in one.files),
    )


def require_archie(settings: Settings) -> None:
    if settings.chosen_method != "archie":
        option = "--samples fit" if settings.samples else "--sample fits"
        raise ChartgenError(f"{option} the formation factor of Archie's rule, and no other")


def _as_sample(one: _Opposite, file: str) -> Sample:
    _, _, top, bottom, *values, _ = one.given
    tds, conductance = (None if np.isnan(value) else value for value in values)
    return Sample(file, top, bottom, tds, conductance)


def _usable(wells: Sequence[Logged], settings: Settings) -> list[_Opposite]:
    by_name: dict[str, list[Logged]] = {}
    for well in wells:
        for spelt in set(well.names.spellings):
            by_name.setdefault(spelt, []).append(well)
    found, strays = [], []
    for sample in given_samples(settings):
        own = wells if sample.well is None else by_name.get(spelling(sample.well), ())
        if not own:
            strays.append(sample)
        elif opposite := _opposite(own, sample):
            found.append(opposite)
    for sample in strays[:_MOST_NAMED]:
        warn(f"{sample.place} is not used: there is no usable log of the well '{sample.well}'")
    if more := len(strays[_MOST_NAMED:]):
        warn(f"{settings.samples}: {more} more of its samples are of wells with no log here")
    if not found:
        source = settings.samples or "--sample"
        raise NoUsableSampleError(f"{source}: no sample lies in an aquifer of these logs")
    return found


def _opposite(wells: Sequence[Logged], sample: Given) -> _Opposite | None:
    if not sample.has_depth_unit and any(well.is_imperial for well in wells):
        raise ChartgenError(
            f"{sample.place}: the log of '{sample.well}' is in feet, so say which unit the screens "
            "are in, with headings like 'top (ft)' and 'bottom (ft)'"
        )
    conductances, spreads = [], []
    for well in wells:
        slack = np.median(abs(np.diff(well.depth))) / 2 if len(well.depth) > 1 else 0
        rows = (well.depth >= sample.top - slack) & (well.depth <= sample.bottom + slack)
        rows &= np.isfinite(well.conductance)
        conductances += well.conductance[rows].tolist()
        spreads += well.rt_spread[rows].tolist()
    if not conductances:
        name = sample.well or wells[0].names
        if all(sample.bottom < w.depth.min() or sample.top > w.depth.max() for w in wells):
            warn(f"{sample.place} is not used: it is outside the depths of '{name}' that were read")
            return None
        warn(f"{sample.place} is not used: '{name}' has no aquifer with an Rt opposite that screen")
        return None
    files = tuple(well.file for well in wells)
    return _Opposite(sample, files, float(np.median(conductances)), float(np.median(spreads)))


def _once_each(samples: list[_Opposite]) -> list[_Opposite]:
    """Samples from one screen tell nothing of the scatter between beds, so they count as one."""
    wells: dict[tuple[str, ...], list[list[_Opposite]]] = {}
    for sample in samples:
        screens = wells.setdefault(sample.files, [])
        same = next((own for own in screens if _is_same_screen(own[0].given, sample.given)), None)
        if same is None:
            screens.append([sample])
        else:
            warn(
                f"{sample.given.place} is of the same screen as {same[0].given.place}, so they "
                "count as one sample"
            )
            same.append(sample)
    return [_averaged(own) for screens in wells.values() for own in screens]


def _is_same_screen(one: Given, other: Given) -> bool:
    return max(abs(one.top - other.top), abs(one.bottom - other.bottom)) < _SAME_SCREEN


def _averaged(samples: list[_Opposite]) -> _Opposite:
    def mean(name: str) -> float:
        values = {getattr(one.given, name) for one in samples}
        known = [value for value in values if np.isfinite(value)]
        return float(np.prod(known) ** (1 / len(known))) if known else np.nan

    first = samples[0]
    given = first.given._replace(tds=mean("tds"), conductance=mean("conductance"))
    return first._replace(given=given)


def _of_another(values: Array, usual: float, errors: Array) -> float:
    """The spread that gives the 95% interval of one more of these values.

    Of enough of them it is Student's. Fewer have the `usual` scatter at the least, and their mean
    has their own `errors` too, which so few cannot show.
    """
    if not (count := len(values)):
        return 0.0
    scatter = values.std(ddof=1) if count > 1 else 0.0
    if count >= ENOUGH:
        widening = scipy.special.stdtrit(count - 1, _CONFIDENCE) / Z_95
        return float(scatter * np.sqrt(1 + 1 / count) * widening)
    between_beds = max(scatter, usual) ** 2
    of_the_mean = (between_beds + np.mean(errors**2)) / count
    return float(np.sqrt(between_beds + of_the_mean))


def calibration_doubts(found: Calibration, settings: Settings) -> list[str]:
    """Where a sample is more likely wrong than the rock is so odd."""
    factor, doubts = found.formation_factor, []
    if settings.has_factor and abs(np.log(factor)) > np.log(_MOST_MULTIPLIER):
        doubts.append(
            f"the samples need a formation factor {factor:.2g} times that of the stated rock"
        )
    elif not settings.has_factor and factor < _LEAST_FACTOR:
        doubts.append(
            f"the samples give a formation factor of {factor:.2g}, which no clean sand has"
        )
    if found.leave_one_out > np.log(_MOST_MULTIPLIER):
        apart = np.exp(found.leave_one_out)
        doubts.append(f"the samples disagree on the formation factor by {apart:.1f} times")
    return [f"{text}. Check each sample's value, unit and depths" for text in doubts]


def calibration_account(found: Calibration, settings: Settings) -> str:
    factor = (
        f"F is {found.formation_factor:.3g}" + " times that of the options" * settings.has_factor
    )
    ct = f" and ct is {found.ct:.3g}" if found.ct else ", and ct is not fitted"
    text = f"Calibration on {found.samples} sample{'s' * (found.samples > 1)}: {factor}{ct}. "
    if found.samples < ENOUGH:
        width = np.exp(Z_95 * found.spread)
        return f"{text}The interval allows for an F {width:.1f} times higher or lower in other beds"
    return f"{text}Leave-one-out error: {np.expm1(found.leave_one_out):.1%} at the median"
