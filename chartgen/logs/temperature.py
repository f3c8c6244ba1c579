"""Finding the well's temperature."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from chartgen.errors import ChartgenError, blaming
from chartgen.logs import curve_units, recognise
from chartgen.logs.found import Found, with_fallback
from chartgen.logs.header import Header, Run
from chartgen.logs.log import Curve, Item, Log
from chartgen.support import units
from chartgen.support.arrays import Array, span

AT = re.compile(r"(?i)\s*(?:@|\bat\b|\bпри\b)\s*")
_KELVIN = 273.15
_LIQUID = (-20.0, 400.0)
_USUAL_SURFACE = 15.0
_HOTTEST_SURFACE = 35.0
# A bare number above these is in °F.
_HOTTEST_SAMPLE = 45
_HOTTEST_WELL = 180
_FREEZING = 32
_NEARLY_ALL = 0.9
"""A stated total depth that is less than this share of the log's is not believed."""


class Heat(NamedTuple):
    """What the user says of the well's temperature."""

    points: Sequence[str | float] = ()
    """Like `60C@1500`, or a number in °C, or the name of a curve."""
    gradient: str | float | None = None
    """Like `30C/km`, or a number in °C a metre."""
    has_other_uses: bool = False

    @property
    def is_only_for_the_mud(self) -> bool:
        return bool(self.points or self.gradient) and not self.has_other_uses


def temperature(log: Log, heat: Heat, run: Run | None = None) -> Found | None:
    """In °C: as the user gives it, or else from a curve, or else from the header."""
    if heat.points or heat.gradient:
        return _given(log, heat)
    header = run.header if run else Header(log)

    def in_header() -> Found | None:
        return _stated(run) if run else header.by_run(_stated, "temperature", "--temperature")

    if curve := recognise.find("temperature", log.curves[1:]):
        return with_fallback(_temperature_curve(curve), in_header)
    return in_header()


def _stated_temperature(log: Log, text: str, unit: str, is_downhole: bool) -> float:
    """°C, from a header's value. With no scale, the value or the depths' unit tells it."""
    match = re.match(r"\s*(-?\d*[.,]?\d+)\s*(.*)", text)
    if not match:
        raise ChartgenError(f"'{text}' is not a temperature")
    number = units.number(match[1])
    scale = curve_units.degrees(match[2]) or curve_units.degrees(unit)
    if scale is None:
        hottest = _HOTTEST_WELL if is_downhole else _HOTTEST_SAMPLE
        is_fahrenheit = number > hottest or (log.is_imperial and number > _FREEZING)
        scale = "F" if is_fahrenheit else "C"
    return units.temperature(f"{number - _KELVIN}C" if scale == "K" else f"{number}{scale}")


def run_temperature(run: Run, meaning: str) -> tuple[float, Item] | None:
    """°C, and the line that states it."""
    if not (item := run.item(meaning)):
        return None
    return _degrees_in(run, item, item.value, meaning == "bottom_temperature"), item


def mud_temperature(run: Run, meaning: str) -> tuple[float, Item] | None:
    """Of the `mud`, `bottom_mud` or `filtrate`: after an @ in its line, or in a line apart."""
    is_downhole = meaning == "bottom_mud"
    if item := run.item(meaning):
        for text in (item.value, item.description):
            _, *after = re.split(AT, text, maxsplit=1)
            if after and re.match(r"-?\d", after[0]):
                return _degrees_in(run, item._replace(unit=""), after[0], is_downhole), item
    return run_temperature(run, "bottom_temperature" if is_downhole else f"{meaning}_temperature")


def _degrees_in(run: Run, item: Item, text: str, is_downhole: bool) -> float:
    log = run.header.log
    with blaming(f"{log.source}: the temperature in {item.quoted}"):
        return _stated_temperature(log, text, item.unit, is_downhole)


def _stated(run: Run) -> Found | None:
    """A line from the surface to the temperature at the bottom."""
    bottom = run_temperature(run, "bottom_temperature") or mud_temperature(run, "bottom_mud")
    if not bottom:
        return None
    hottest, line = bottom
    depth = run.header.log.depth
    total = run.depth("total_depth") or run.extent()[1]
    is_short = len(run.header.runs) == 1 and (total or 0) < _NEARLY_ALL * depth.max()
    if not total or is_short:
        total = float(depth.max())
    if total <= 0:
        return None

    surface, source = _USUAL_SURFACE, "assumed"
    sample = mud_temperature(run, "mud")
    if stated := run_temperature(run, "surface_temperature"):
        surface, source = stated[0], stated[1].name
    elif sample and sample[0] < _HOTTEST_SURFACE:
        surface, source = sample[0], "assumed, as the sample"
    values = surface + (hottest - surface) * depth / total
    origin = (
        f"a line from {surface:.3g} °C at the surface ({source}) to {hottest:.3g} °C at "
        f"{run.header.log.lengths.depth(total)} ({line.quoted})"
    )
    return Found(values, origin)


def _given(log: Log, heat: Heat) -> Found:
    given = [point if isinstance(point, str) else f"{float(point)}C" for point in heat.points]
    if not given:
        raise ChartgenError("--gradient needs a --temperature to start from, like 20C@0")
    with blaming("--temperature"):
        if not units.is_quantity(given[0]):
            return _temperature_curve(log.curve(given[0]))
        points = [str(text).partition("@") for text in given]
        degrees = [units.temperature(value) for value, _, _ in points]
        depths = [units.signed_length(depth or 0) for _, _, depth in points]
        if len(set(depths)) < len(depths) or (len(depths) > 1 and heat.gradient):
            raise ChartgenError(
                "give values at different depths, like 60C@1500, or one and --gradient"
            )
    with blaming("--gradient"):
        slope = heat.gradient or 0.0
        slope = units.gradient(slope) if isinstance(slope, str) else float(slope)
    if len(given) > 1:
        slope = float(np.polyfit(depths, degrees, 1)[0])
    values = np.mean(degrees) + slope * (log.depth - np.mean(depths))
    if np.isnan(_of_liquid(values)).any():
        raise ChartgenError(
            "--temperature and --gradient leave the range of liquid mud in this log"
        )
    return Found(values, f"{span(values)} °C from --temperature")


def _of_liquid(values: Array) -> Array:
    return np.where((values > min(_LIQUID)) & (values < max(_LIQUID)), values, np.nan)


def _temperature_curve(curve: Curve) -> Found:
    if not (scale := curve_units.degrees(curve.unit)):
        raise ChartgenError(
            f"the temperature curve {curve.name} does not say if it is in °C or °F; "
            "give --temperature, like 60C"
        )
    values = np.where(curve.values == 0, np.nan, curve.numbers())
    values = units.celsius(values) if scale == "F" else values - _KELVIN * (scale == "K")
    return Found(_of_liquid(values), f"the temperature of {curve.quoted}", (curve,))
