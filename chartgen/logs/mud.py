"""Finding the mud's resistivity at depth."""

import re
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from chartgen.errors import ChartgenError, MissingError, blaming, warn
from chartgen.logs import curve_units, likely_heat, recognise
from chartgen.logs.found import Found, with_fallback
from chartgen.logs.header import Header, Run
from chartgen.logs.log import Curve, Item, Log
from chartgen.logs.mud_curves import objection
from chartgen.logs.temperature import AT, Heat, mud_temperature, temperature
from chartgen.physics.rocks.waters import arps
from chartgen.support import units
from chartgen.support.arrays import Array

_REFERENCE = 25.0
"""°C, of a specific conductance."""
_DISAGREEMENT = 1.5


class Mud(NamedTuple):
    found: Found
    refused: dict[str, str]
    """Why each curve that might have been the mud is not."""


class _Sample(NamedTuple):
    rm: float
    degrees: float | None
    origin: str


class _Search:
    """`sondes` are the curves that read the rock."""

    def __init__(self, log: Log, heat: Heat, sondes: Sequence[Curve]) -> None:
        self._log = log
        self._heat = heat
        self._sondes = sondes
        self.refused: dict[str, str] = {}
        self.remarks: dict[str, str] = {}
        """Warnings, each under the origin that it is about."""
        self.heated: list[str] = []
        """The origins that follow the well's temperature."""

    def given(self, option: float | str) -> Found:
        log, heat = self._log, self._heat
        with blaming("--rm"):
            if not units.is_quantity(option):
                return self._of_curve(log.curve(str(option)))
            value, at, sample = str(option).partition("@")
            rm = np.full(len(log.depth), units.positive_number(value))
            if not at:
                if heat.is_only_for_the_mud:
                    raise ChartgenError(f"to follow a temperature, add the sample's: {value}@75F")
                return Found(rm, "from --rm")
            measured_at = units.temperature(sample)
        _check_sample(f"--rm {option}", measured_at, is_at_surface=False)
        if not (well := temperature(log, heat)):
            raise MissingError(
                f"--rm {option} needs the well's temperature, and {log.source} has no "
                "temperature curve. Give --temperature, like 150F, or 20C@0 with --gradient 30C/km",
                "temperature",
            )
        return self._heated(Found(rm, "from --rm"), measured_at, well)

    def best(self) -> Found:
        sources = [partial(self._of_curve, curve) for curve in self._curves()]
        if sources:
            return with_fallback(sources[0](), *sources[1:], self._in_header)
        if found := self._in_header():
            return found
        doubts = "".join(f" {name} is not taken: {why}." for name, why in self.refused.items())
        raise MissingError(
            f"{self._log.source} has no mud resistivity: no curve, and no value for RM in the "
            f"header.{doubts} Give --rm, like --rm 1.2 or --rm 1.2@75F, or add a fluid log with "
            "--with",
            "rm",
        )

    def _curves(self) -> Iterator[Curve]:
        taken = [curve.name for curve in self._sondes]
        others = [curve for curve in self._log.curves[1:] if curve.name not in taken]
        for curve in recognise.find_all("mud", others):
            try:
                stated = self._in_header()
            except ChartgenError:
                stated = None
            if why := objection(curve, self._log, self._sondes, stated):
                self.refused[curve.name] = f"{why}; if it is the mud, give --rm {curve.name}"
            else:
                yield curve
        yield from recognise.find_all("conductivity", others)
        yield from recognise.find_all("conductance", others)

    def _of_curve(self, curve: Curve) -> Found:
        if scale := curve_units.ohm_metres(curve.unit):
            return Found(curve.positives() * scale, curve.quoted, (curve,))
        if not (scale := curve_units.siemens_per_metre(curve.unit)):
            raise ChartgenError(
                f"{curve.name} is in {curve.unit}: neither resistivity nor conductivity"
            )
        found = Found(1 / (curve.positives() * scale), f"conductivity {curve.quoted}", (curve,))
        if not recognise.weigh("conductance", curve).holds:
            return found
        if well := temperature(self._log, self._heat):
            return self._heated(found, _REFERENCE, well)
        self.remarks[found.origin] = (
            f"{curve.name} is referred to 25 °C, and is used as it stands; give --temperature"
        )
        return found

    def _heated(self, found: Found, measured_at: float, well: Found) -> Found:
        origin = f"{found.origin}, taken from {measured_at:.3g} °C to {well.origin}"
        self.heated.append(origin)
        values = arps(found.values, measured_at, well.values)
        return Found(values, origin, found.curves + well.curves)

    def _in_header(self) -> Found | None:
        return Header(self._log).by_run(self._of_run, "mud", "--rm")

    def _of_run(self, run: Run) -> Found | None:
        sample = self._sample(run, "mud")
        bottom = self._sample(run, "bottom_mud")
        stated = [one for one in (bottom, sample) if one]
        if not stated:
            return None

        def along(one: _Sample) -> Found:
            return Found(np.full(len(self._log.depth), one.rm), one.origin)

        measured = [(one, one.degrees) for one in stated if one.degrees is not None]
        if len(measured) == 2:
            hot, cold = (float(arps(one.rm, degrees, _REFERENCE)) for one, degrees in measured)
            if max(hot / cold, cold / hot) > _DISAGREEMENT:
                self.remarks[stated[0].origin] = (
                    f"the mud in {stated[0].origin} disagrees with that in {stated[1].origin}. "
                    "The first is used; to settle it, give --rm"
                )
        if measured and (well := temperature(self._log, self._heat, run)):
            best, degrees = measured[0]
            _check_sample(f"{self._log.source}: {best.origin}", degrees, best is sample)
            return self._heated(along(best), degrees, well)
        best = stated[0]
        if best is sample and best.degrees is not None:
            self.remarks[best.origin] = (
                f"the mud in {best.origin} is for {best.degrees:.3g} °C, and is used as it "
                "stands; give --temperature"
            )
        return along(best)._replace(origin=f"{best.origin}, as it stands")

    def _sample(self, run: Run, meaning: str) -> _Sample | None:
        if not (item := run.item(meaning)):
            return None
        with blaming(f"{self._log.source}: the mud resistivity in {item.quoted} (or give --rm)"):
            rm = _ohm_metres(item)
        degrees, line = mud_temperature(run, meaning) or (None, item)
        apart = "" if line is item else f" with {line.name} {line.value}"
        return _Sample(rm, degrees, item.quoted + apart)


def _check_sample(origin: str, degrees: float, is_at_surface: bool) -> None:
    """A resistivity may be quoted for the well's temperature, but none for ice."""
    why = likely_heat.objection(np.array([degrees]), likely_heat.fault_of_sample)
    if why and (is_at_surface or degrees < 0):
        warn(f"{origin} puts the sample at {why}. It is used as it stands")


def _ohm_metres(item: Item) -> float:
    """From a resistivity or a conductivity."""
    value = re.split(AT, item.value)[0]
    number, unit = re.findall(r"^([\d.,]*(?:[eE][-+]?\d+)?)\s*(.*)", value)[0]
    unit, stated = unit or item.unit, units.positive_number(number)
    if not (rm := _converted(stated, unit)):
        raise ChartgenError(f"{unit} is not a unit of resistivity or conductivity")
    described = curve_units.in_words(item.description)
    if described and (other := _converted(stated, described)) and not np.isclose(other, rm):
        raise ChartgenError(f"its unit says {unit} and its description {described}")
    return rm


def _converted(value: float, unit: str) -> float | None:
    if scale := curve_units.ohm_metres(unit):
        return value * scale
    scale = curve_units.siemens_per_metre(unit)
    return 1 / (value * scale) if scale else None


def mud_resistivity(
    log: Log, option: float | str | None, heat: Heat, sondes: Sequence[Curve] = ()
) -> Mud:
    """In ohm·m: from the option, or else a curve that is none of `sondes`, or else the header."""
    search = _Search(log, heat, sondes)
    found = search.best() if option is None else search.given(option)
    for origin, remark in search.remarks.items():
        if origin in found.origin:
            warn(remark)
    if heat.is_only_for_the_mud and not any(o in found.origin for o in search.heated):
        warn(
            f"--temperature is not applied: the mud ({found.origin}) is measured in place, or at "
            "no stated temperature. To apply it, give --rm with the sample's, like --rm 1.2@75F"
        )
    return Mud(found, search.refused)


def filtrate_in_header(log: Log, well: Array) -> Found | None:
    """Rmf at the temperatures `well`, if the header has it with a temperature of its own."""

    def of_run(run: Run) -> Found | None:
        item = run.item("filtrate")
        measured = mud_temperature(run, "filtrate") or mud_temperature(run, "mud")
        if not item or not measured:
            return None
        _check_sample(f"{log.source}: {measured[1].quoted}", measured[0], is_at_surface=True)
        with blaming(f"{log.source}: the filtrate in {item.quoted} (or give --rmf)"):
            return Found(arps(_ohm_metres(item), measured[0], well), item.quoted)

    return Header(log).by_run(of_run, "filtrate", "--rmf")
