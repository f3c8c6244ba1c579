"""Finding the temperature of the mud in a well, and of the ground about it."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from chartgen.errors import ChartgenError, blaming, warn
from chartgen.logs import curve_units, likely_heat, recognise
from chartgen.logs.found import Found, with_fallback
from chartgen.logs.header import Header, Run
from chartgen.logs.log import Curve, Item, Log
from chartgen.logs.named_curves import named_curve
from chartgen.support import units
from chartgen.support.arrays import Array, span

AT = re.compile(r"(?i)\s*(?:@|\bat\b|\bпри\b)\s*")
_KELVIN = 273.15
_LIQUID = (-20.0, 400.0)
_USUAL_SURFACE = 15.0
_SURFACE_DOUBT = 12.0
"""Half of the 95% range of the ground's temperature near the surface, from Canada to India."""
_USUAL_GRADIENT = 0.03
"""In °C a metre."""
_SAME_DEGREES = 0.3
_HOTTEST_SURFACE = 35.0
# A bare number above these is in °F.
_HOTTEST_SAMPLE = likely_heat.HOTTEST_SAMPLE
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


class Ground(NamedTuple):
    """The temperature of the rock and its water along a log, in °C."""

    values: Array
    origin: str
    doubt: Array
    """Half of the 95% range. It is zero where nothing is assumed."""
    assumed: str
    """What is assumed, in words, or nothing."""


class _Bottom(NamedTuple):
    """The header's temperature at the bottom of a run."""

    degrees: float
    line: Item
    depth: float
    has_stated_depth: bool


def temperature(log: Log, heat: Heat, run: Run | None = None) -> Found | None:
    """Of the mud, in °C: as the user gives it, or else from a curve, or else from the header."""
    header = run.header if run else Header(log)

    def in_header() -> Found | None:
        return _of_mud(run) if run else header.by_run(_of_mud, "temperature", "--temperature")

    return _checked(log, heat, _best(log, heat, in_header))


def ground_temperature(log: Log, heat: Heat) -> Ground | None:
    """Likewise, but a mud sample says nothing of the ground, and what is assumed has a range."""
    header, assumptions = Header(log), list[str]()

    def doubt_of(run: Run) -> Found | None:
        if not (bottom := _bottom(run)):
            return None
        doubt, assumed = _doubt(run, bottom)
        assumptions.extend(assumed)
        return Found(doubt, "; ".join(assumed))

    def in_header() -> Found | None:
        return header.by_run(_of_ground, "temperature", "--temperature")

    if not (found := _checked(log, heat, _best(log, heat, in_header))):
        return None
    measured = _best(log, heat, lambda: None)
    from_header = np.isfinite(found.values) & (np.isnan(measured.values) if measured else True)
    doubts = header.by_run(doubt_of, "temperature", "--temperature") if from_header.any() else None
    doubt = np.where(from_header, doubts.values if doubts else 0.0, 0.0)
    if not doubt.any():
        return Ground(found.values, found.origin, doubt, "")
    assumed = (
        f"The ground's temperature is assumed, to within {doubt.max():.2g} °C: "
        f"{'; '.join(dict.fromkeys(assumptions))}. To state it, give --temperature"
    )
    return Ground(found.values, found.origin, doubt, assumed)


def unlikely_temperature(log: Log, degrees: Array) -> str:
    """Why a well can hardly have these temperatures, in °C, or nothing."""
    return likely_heat.objection(degrees, likely_heat.fault_of_well(log))


def _checked(log: Log, heat: Heat, found: Found | None) -> Found | None:
    """Permafrost and geothermal wells exist, so an unlikely temperature is used, with a warning."""
    if found and (why := unlikely_temperature(log, found.values)):
        warn(
            f"the temperature is {why}. It is used as it stands ({found.origin}); "
            f"{_correction(log, heat, found)}"
        )
    return found


def _correction(log: Log, heat: Heat, found: Found) -> str:
    """What to give in place of an unlikely temperature."""
    if found.curves or not heat.points:
        names = [curve.name for curve in found.curves]
        example = f", like {names[0]}:C or {names[0]}:F" if names else ""
        return f"to correct it, give --temperature{example}"
    degrees, at, depth = str(heat.points[0]).partition("@")
    number = re.sub(r"[^\d.,+-]", "", degrees).removesuffix(".0")
    is_fahrenheit = "f" in degrees.lower()
    meant = 1.8 * found.values + 32 if is_fahrenheit else units.celsius(found.values)
    if unlikely_temperature(log, meant):
        return "check the value of --temperature"
    scale = "C" if is_fahrenheit else "F"
    return f"if °{scale} was meant, write --temperature {number}{scale}{at}{depth}"


def _best(log: Log, heat: Heat, in_header: Callable[[], Found | None]) -> Found | None:
    if heat.points or heat.gradient:
        return _given(log, heat)
    if curve := recognise.find("temperature", log.curves[1:]):
        return with_fallback(_temperature_curve(log, curve), in_header)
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
    is_downhole = meaning == "bottom_temperature"
    return _degrees_in(
        run, _in_settled_scale(run, item, is_downhole), item.value, is_downhole
    ), item


def _in_settled_scale(run: Run, item: Item, is_downhole: bool) -> Item:
    """The line, with the scale of its description if the value bears that out."""
    if not units.is_number(item.value):
        return item
    log, stated = run.header.log, curve_units.degrees(item.unit)
    in_well = likely_heat.fault_of_well(log, run.depth("total_depth"))
    fault = in_well if is_downhole else likely_heat.fault_of_sample
    with blaming(f"{log.source}: the temperature in {item.quoted}"):
        number = np.array([units.number(item.value)])
        scale = likely_heat.settled_scale(number, stated, item.description, fault)
    if stated and scale != stated:
        _warn_of_scale(log, item.quoted, scale)
    return item._replace(unit=scale) if scale and scale != stated else item


def _warn_of_scale(log: Log, what: str, scale: str | None) -> None:
    warn(f"{log.source}: {what} is read in °{scale}, as its description says, in spite of its unit")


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


def _bottom(run: Run) -> _Bottom | None:
    stated = run_temperature(run, "bottom_temperature") or mud_temperature(run, "bottom_mud")
    if not stated:
        return None
    deepest = float(run.header.log.depth.max())
    total = run.depth("total_depth") or run.extent()[1]
    is_short = len(run.header.runs) == 1 and (total or 0) < _NEARLY_ALL * deepest
    if total and not is_short:
        return _Bottom(*stated, total, True) if total > 0 else None
    return _Bottom(*stated, deepest, False) if deepest > 0 else None


def _of_ground(run: Run) -> Found | None:
    return _line(run, _stated_ground(run), _USUAL_SURFACE, "assumed")


def _stated_ground(run: Run) -> tuple[float, Item] | None:
    """The header's surface temperature, unless it is only the mud sample's."""
    stated = run_temperature(run, "surface_temperature") if _bottom(run) else None
    return None if stated and _is_the_samples(run, stated[0]) else stated


def _is_the_samples(run: Run, degrees: float) -> bool:
    sample = mud_temperature(run, "mud")
    return bool(sample and abs(sample[0] - degrees) < _SAME_DEGREES)


def _of_mud(run: Run) -> Found | None:
    """The mud at the top of the hole has lately come from the pit, as its sample did."""
    if not _bottom(run):
        return None
    stated, sample = run_temperature(run, "surface_temperature"), mud_temperature(run, "mud")
    if sample and sample[0] < _HOTTEST_SURFACE:
        return _line(run, stated, sample[0], "assumed for the mud, as its sample")
    return _line(run, stated, _USUAL_SURFACE, "assumed")


def _line(run: Run, stated: tuple[float, Item] | None, surface: float, source: str) -> Found | None:
    """From the surface to the bottom. `surface` and its `source` hold if none is `stated`."""
    if not (bottom := _bottom(run)):
        return None
    if stated:
        surface, source = stated[0], stated[1].name
    log = run.header.log
    values = surface + (bottom.degrees - surface) * log.depth / bottom.depth
    origin = (
        f"a line from {surface:.3g} °C at the surface ({source}) to {bottom.degrees:.3g} °C at "
        f"{log.lengths.depth(bottom.depth)} ({bottom.line.quoted})"
    )
    return Found(values, origin)


def _doubt(run: Run, bottom: _Bottom) -> tuple[Array, list[str]]:
    """Half of the 95% range of the ground's line at each depth, and what is assumed of it."""
    depth = run.header.log.depth
    way_down = (depth / bottom.depth).clip(0, 1)
    stated = _stated_ground(run)
    surface = stated[0] if stated else _USUAL_SURFACE
    at_surface, at_bottom, assumed = 0.0, 0.0, []
    if not stated:
        at_surface = _SURFACE_DOUBT
        assumed.append(f"{_USUAL_SURFACE:g} °C is taken for the surface")

    too_hot = max(bottom.degrees - surface - _USUAL_GRADIENT * bottom.depth, 0.0)
    if _is_the_samples(run, bottom.degrees):
        at_bottom = max(too_hot, _SURFACE_DOUBT)
        assumed.append(f"{bottom.line.name} may be a copy of the mud sample's")
    elif too_hot and not bottom.has_stated_depth:
        at_bottom = too_hot
        assumed.append(f"{bottom.line.name} is put at the log's end, for want of a total depth")
    return at_surface * (1 - way_down) + at_bottom * way_down, assumed


def _given(log: Log, heat: Heat) -> Found:
    given = [point if isinstance(point, str) else f"{float(point)}C" for point in heat.points]
    if not given:
        raise ChartgenError("--gradient needs a --temperature to start from, like 20C@0")
    with blaming("--temperature"):
        if not units.is_quantity(given[0]):
            return _temperature_curve(log, named_curve(log, given[0])[0], ":" in given[0])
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


def _temperature_curve(log: Log, curve: Curve, is_users_unit: bool = False) -> Found:
    values = np.where(curve.values == 0, np.nan, curve.numbers())
    scale = stated = curve_units.degrees(curve.unit)
    if not is_users_unit:
        with blaming(f"{log.source}: the temperature curve {curve.name}"):
            fault = likely_heat.fault_of_well(log)
            scale = likely_heat.settled_scale(values, stated, curve.description, fault)
    if stated and scale != stated:
        _warn_of_scale(log, curve.quoted, scale)
    if not scale:
        raise ChartgenError(
            f"the temperature curve {curve.name} does not say if it is in °C or °F; "
            f"give --temperature {curve.name}:C or {curve.name}:F"
        )
    values = units.celsius(values) if scale == "F" else values - _KELVIN * (scale == "K")
    return Found(_of_liquid(values), f"the temperature of {curve.quoted}", (curve,))
