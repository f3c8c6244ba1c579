"""Carrying a result on to salinity and saturation, with one temperature and one set of sands."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from chartgen.errors import MissingError, quietly, warn
from chartgen.fluids import water_saturation, zoned_saturation
from chartgen.fluids.rock import Values
from chartgen.fluids.salinity import aquifers, zoned
from chartgen.fluids.salinity.along_log import Aquifer, what_salinity_lacks
from chartgen.fluids.salinity.aquifers import Rocks
from chartgen.fluids.salinity.calibration import (
    Logged,
    NoUsableSampleError,
    calibrate,
    calibration_account,
    require_archie,
)
from chartgen.fluids.salinity.results import Calibration, Salinity
from chartgen.fluids.salinity.samples import require_within
from chartgen.fluids.salinity.water_salinity import summed_up
from chartgen.fluids.saturation_results import Saturation
from chartgen.fluids.static_sp import CORRECTION
from chartgen.logs.log import Curve, Log, extended
from chartgen.wells.interpreting.plan import Plan
from chartgen.wells.interpreting.zones import Part, parts_of

_OF_THE_ROCK = ("RT", "RI", "RT_LO", "RT_HI")
Lacks = Callable[[Log, Part], list[str]]


def what_water_lacks(log: Log, plan: Plan, parts: Sequence[Part] = ()) -> list[str]:
    """It is asked before the fit. What only some zones lack is no reason to refuse the others."""
    parts, stand_in = parts or parts_of([], plan, log.depth), _with_any_rt(log)
    found = []
    with quietly():
        for wanted, lacks in _wanted(parts):
            each = [[part.naming(text) for text in lacks(stand_in, part)] for part in wanted]
            found += [text for own in each for text in own] if all(each) else []
        for part in parts:
            try:
                aquifers.too_tight(_values(stand_in, part), stand_in, part.fluids.water)
            except MissingError as error:
                found.append(part.naming(str(error)))
        if not found:
            _check_samples(stand_in, _able(stand_in, *_wanted(parts)[0]))
    return found


def with_water(
    log: Log, plan: Plan, parts: Sequence[Part] = ()
) -> tuple[Log, Salinity | None, Saturation | None]:
    """The log with their curves, and each result that was asked for."""
    parts = parts or parts_of([], plan, log.depth)
    for_salinity, for_saturation = (_able(log, *wanted) for wanted in _wanted(parts))
    salinity = _salinity(log, for_salinity, parts) if for_salinity else None
    whole = salinity._as_log() if salinity else log
    if not for_saturation:
        return whole, salinity, None
    each = [_saturation(log, part, warns_of_sands=not salinity) for part in for_saturation]
    saturation = zoned_saturation.spliced(log, each)
    given = replace(saturation, rw=None) if salinity else saturation  # RW is the salinity's
    if salinity and salinity.sp_correction is not None:
        given = replace(given, sp_correction=None)
    both = water_saturation.as_log(whole, given)
    in_order = sorted(both.curves, key=lambda curve: curve.name == CORRECTION)  # it comes last
    return replace(both, curves=in_order), salinity, saturation


def rocks_of(log: Log, parts: Sequence[Part]) -> Rocks:
    """Each depth by the options of its own zone."""
    with quietly():
        each = [aquifers.rocks(_values(log, part), log, part.fluids.water) for part in parts]
    wheres = [part.where for part in parts]
    return Rocks(*(np.select(wheres, kind, False) for kind in zip(*each, strict=True)))


def _with_any_rt(log: Log) -> Log:
    ones = np.ones(len(log.depth))
    return extended(log, [Curve("RT", "OHMM", ones), Curve("RI", "OHMM", 2 * ones)], [])


def _values(log: Log, part: Part) -> Values:
    return Values(part.fluids.water.rock(), log)


def _wanted(parts: Sequence[Part]) -> list[tuple[list[Part], Lacks]]:
    """The parts that want a salinity, and those that want a saturation."""

    def of_salinity(log: Log, part: Part) -> list[str]:
        return what_salinity_lacks(log, part.fluids.water)

    def of_saturation(log: Log, part: Part) -> list[str]:
        assert part.fluids.rock
        return water_saturation.what_saturation_lacks(log, part.fluids.rock)

    return [
        ([part for part in parts if part.fluids.wants_salinity], of_salinity),
        ([part for part in parts if part.fluids.rock], of_saturation),
    ]


def _able(log: Log, parts: list[Part], lacks: Lacks) -> list[Part]:
    """Those that lack nothing. A warning names the others."""
    if len(parts) == 1 and parts[0].where.all():  # it was refused before the fit if it lacked any
        return parts
    able = []
    for part in parts:
        with quietly():
            lacking = lacks(log, part)
        if lacking:
            place = f"in the zone {part.zone}" if part.zone else "outside the zones that state it"
            warn(f"the water is not worked out {place}: {'; '.join(lacking)}")
        else:
            able.append(part)
    return able


def _check_samples(log: Log, parts: list[Part]) -> None:
    """Refuse now what would be refused after the fit."""
    if not parts:
        return
    settings = next((p.fluids.water for p in parts if _takes_samples(p)), parts[0].fluids.water)
    require_within(log, settings)
    if settings.has_samples:
        require_archie(settings)
        ones = np.ones(len(log.depth))
        with suppress(NoUsableSampleError):
            calibrate([Logged.of(log, ones, ones)], settings)


def _takes_samples(part: Part) -> bool:
    return part.fluids.water.has_samples and part.fluids.water.chosen_method == "archie"


def _salinity(log: Log, parts: list[Part], all_parts: Sequence[Part]) -> Salinity | None:
    """Samples fit all of F where none is stated, and a multiplier of it where one is.

    So the two kinds of zone are calibrated apart.
    """
    if parts[0].fluids.water.has_samples and not any(map(_takes_samples, parts)):
        require_archie(parts[0].fluids.water)
    kinds: dict[tuple[bool, bool], list[tuple[Part, Aquifer]]] = {}
    for part in parts:
        aquifer = Aquifer(log, part.fluids.water, part.where)
        kind = _takes_samples(part), part.fluids.water.has_factor
        kinds.setdefault(kind, []).append((part, aquifer))

    found = []
    for (takes_samples, has_factor), own in kinds.items():
        calibration = _calibration(log, own, len(kinds) > 1) if takes_samples else None
        for part, aquifer in own if calibration or has_factor or not takes_samples else ():
            salinity = aquifer.salinity(calibration)
            if calibration:
                salinity.account.append(calibration_account(calibration, part.fluids.water))
            found.append((part.zone, part.where, salinity))
    if not found:
        return None
    whole = zoned.spliced(found, rocks_of(log, all_parts).is_shale)
    return summed_up(log, whole, _values(log, parts[0]), parts[0].fluids.water)


def _calibration(log: Log, parts: list[tuple[Part, Aquifer]], is_some: bool) -> Calibration | None:
    """`is_some` says that the well has other zones, which the samples may be of."""
    first, aquifer = parts[0]
    rw25 = np.fmax.reduce([own.rw25 for _, own in parts])
    try:
        with quietly(is_some):
            return calibrate([Logged.of(log, rw25, aquifer.rt_spread)], first.fluids.water)
    except NoUsableSampleError:
        names = ", ".join(part.zone or "the rest of the well" for part, _ in parts)
        outcome = (
            "so the formation factor there is as stated, and not calibrated"
            if first.fluids.water.has_factor
            else "so no salinity is given there. Check the screen's depths, or state --sand"
        )
        if first.fluids.water.samples:
            outcome += ". To use other wells' samples, run chartgen salinity on the results' folder"
        place = f"{names} in {log.source}" if is_some else log.source
        warn(f"no sample lies in an aquifer of {place}, {outcome}")
        return None


def _saturation(log: Log, part: Part, warns_of_sands: bool) -> zoned_saturation.OfZone:
    water, rock = part.fluids.water, part.fluids.rock
    assert rock
    values = _values(log, part)
    with quietly(not warns_of_sands):
        is_shale, _ = aquifers.rocks(values, log, water)
    is_out = is_shale | ~part.where
    in_sands = [
        replace(c, values=np.where(is_out, np.nan, c.values)) if c.name in _OF_THE_ROCK else c
        for c in log.curves
    ]
    found = water_saturation.saturation_along(
        replace(log, curves=in_sands), rock, is_out, whole=log, sp_shale=water.sp_shale
    )
    found.account += [line for line in values.account if line.startswith(aquifers.TOO_TIGHT)]
    return zoned_saturation.OfZone(part.zone, part.where, rock, found)
