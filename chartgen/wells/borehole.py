"""Finding the hole's diameter and the mud's resistivity. Neither is ever invented."""

import re
import warnings
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from chartgen import units
from chartgen.arrays import Array
from chartgen.errors import ChartgenError, ChartgenWarning, blaming
from chartgen.logs import recognise
from chartgen.logs.log import NULLS, Curve, Item, Log
from chartgen.physics.waters import arps
from chartgen.wells.settings import Settings

_NARROWEST_HOLE = 0.02


class Found(NamedTuple):
    values: Array
    origin: str
    curve: Curve | None = None


def _stated(log: Log, *names: str) -> Item | None:
    """A header item that begins with a positive number."""
    for name in names:
        item = log.item(name)
        if item and (start := re.match(r"\d*[.,]?\d+", item.value)):
            if 0 < units.number(start[0]) not in (*np.abs(NULLS), 9999):
                return item
    return None


def _with_fallback(curve: Found, header: Callable[[], Found | None]) -> Found:
    """Fill a curve's gaps from the header's value, if there is a usable one."""
    try:
        stated = header() if np.isnan(curve.values).any() else None
    except ChartgenError:
        stated = None
    if stated is None:
        return curve
    values = np.where(np.isnan(curve.values), stated.values, curve.values)
    return curve._replace(values=values, origin=f"{curve.origin}; in its gaps, {stated.origin}")


def hole_diameter(log: Log, option: float | str | None) -> Found:
    """In metres: from the option, or else a caliper, or else the header's bit size."""
    if option is not None and units.is_quantity(option):
        with blaming("--hole"):
            return Found(np.full(len(log.depth), units.diameter(option)), "from --hole")
    if option is not None:
        name, _, unit = str(option).partition(":")
        with blaming("--hole"):
            return _caliper(log, log.curve(name), unit)

    def bit_size() -> Found | None:
        if not (item := _stated(log, "BS", "BIT", "BITSIZE", "BS1", "HOLE", "DN", "ДН")):
            return None
        size = units.signed_length(item.value)
        if re.fullmatch(r"[\d\s.,/-]+", item.value):
            size *= _length_unit(log, item.name, item.unit, size)
        with blaming(f"{log.source}: {item.name} in the header"):
            return Found(
                np.full(len(log.depth), units.diameter(size)), f"{item.name} in the header"
            )

    if curve := recognise.find("hole", log.curves[1:]):
        return _with_fallback(_caliper(log, curve, ""), bit_size)
    if found := bit_size():
        return found
    raise ChartgenError(
        f"{log.source} has no hole size: no caliper and no bit size. Give --hole, like "
        "--hole 216mm, or add a caliper log with --with"
    )


def _length_unit(log: Log, name: str, unit: str, typical: float) -> float:
    """Metres in a diameter's unit. With none stated, the size tells it, unless inches or cm."""
    if not unit:
        unit = (
            "m" if typical < 1 else "mm" if typical > 50 else "in" * (log.depth_unit == units.FOOT)
        )
    if (scale := units.METRES_PER.get(unit.lower().strip(". "))) is None:
        raise ChartgenError(
            f"{log.source}: the hole size {name} is near {typical:.3g}, in no known unit; "
            f"give the size, like --hole 8in, or a curve's unit, like --hole {name}:in"
        )
    return scale


def _caliper(log: Log, curve: Curve, unit: str) -> Found:
    values = curve.positives()
    if np.isnan(values).all():
        raise ChartgenError(f"the caliper {curve.name} has no values here")
    typical = float(np.nanmedian(values))
    scale = _length_unit(log, curve.name, unit or curve.unit, typical)
    if not _NARROWEST_HOLE <= typical * scale <= units.WIDEST_HOLE:
        raise ChartgenError(
            f"{log.source}: the caliper {curve.name} gives a hole of {typical * scale:.3g} m, so "
            f"its unit is wrong; name the right one, like --hole {curve.name}:mm"
        )
    sane = (values > typical / 3) & (values < typical * 5)
    return Found(np.where(sane, values * scale, np.nan), f"curve {curve.name}", curve)


def mud_resistivity(log: Log, settings: Settings) -> Found:
    """In ohm·m: from the option, or else a curve, or else the header."""
    if settings.rm is not None:
        with blaming("--rm"):
            if not units.is_quantity(settings.rm):
                return _mud_curve(log.curve(str(settings.rm)))
            value, at, sample = str(settings.rm).partition("@")
            rm = np.full(len(log.depth), units.positive_number(value))
            if not at:
                if settings.temperature or settings.gradient:
                    raise ChartgenError(f"to follow a temperature, add the sample's: {value}@75F")
                return Found(rm, "from --rm")
            measured_at = units.temperature(sample)
        if not (heat := temperature(log, settings)):
            raise ChartgenError(
                f"--rm {settings.rm} needs the well's temperature, and {log.source} has no "
                "temperature curve. Give --temperature, like 150F, or 20C@0 with --gradient 30C/km"
            )
        return Found(arps(rm, measured_at, heat.values), f"from --rm, at {heat.origin}", heat.curve)

    for kind in ("mud", "mud conductivity"):
        if curve := recognise.find(kind, log.curves[1:]):
            return _with_fallback(_mud_curve(curve), lambda: _header_mud(log, settings))
    if found := _header_mud(log, settings):
        return found
    raise ChartgenError(
        f"{log.source} has no mud resistivity: no curve, and no value for RM in the header. "
        "Give --rm, like --rm 1.2 or --rm 1.2@75F, or add a fluid log with --with"
    )


def _mud_curve(curve: Curve) -> Found:
    if scale := recognise.ohm_metres(curve.unit):
        return Found(curve.positives() * scale, f"curve {curve.name}", curve)
    if scale := recognise.siemens_per_metre(curve.unit):
        if "25" in curve.name:
            message = f"{curve.name} seems to be corrected to 25 °C, but is used as it stands"
            warnings.warn(message, ChartgenWarning, stacklevel=2)
        return Found(1 / (curve.positives() * scale), f"conductivity curve {curve.name}", curve)
    raise ChartgenError(f"{curve.name} is in {curve.unit}: neither resistivity nor conductivity")


def _header_mud(log: Log, settings: Settings) -> Found | None:
    if not (item := _stated(log, "RM", "RMS", "RMUD", "MRES", "RMB")):
        return None
    with blaming(f"{log.source}: the mud resistivity {item.name} '{item.value}' (or give --rm)"):
        value, *sample = re.split(r"\s*(?:@|\bat\b)\s*", item.value, maxsplit=1, flags=re.I)
        value, _, unit = value.partition(" ")
        if not (scale := recognise.ohm_metres(unit or item.unit)):
            raise ChartgenError(f"{unit or item.unit} is not a unit of resistivity")
        rm = np.full(len(log.depth), scale * units.positive_number(value))
        if not sample and item.name.upper() != "RMB" and (at := _stated(log, "RMT", "MST", "TRM")):
            sample = [at.value + at.unit * units.is_number(at.value)]
        measured_at = units.temperature(sample[0]) if sample else None
    origin = f"{item.name} in the header"
    if measured_at is not None:
        if heat := temperature(log, settings):
            return Found(
                arps(rm, measured_at, heat.values), f"{origin}, at {heat.origin}", heat.curve
            )
        message = f"{origin} is for {sample[0]} and is used as it stands; give --temperature"
        warnings.warn(message, ChartgenWarning, stacklevel=2)
    return Found(rm, origin)


def temperature(log: Log, settings: Settings) -> Found | None:
    """In °C: from a curve, a line through given points, or one point and a gradient."""
    given = list(settings.temperature)
    with blaming("--temperature"):
        if given and not units.is_quantity(given[0]):
            return _temperature_curve(log.curve(given[0]))
        points = [str(text).partition("@") for text in given]
        heat = [units.temperature(value) for value, _, _ in points]
        depths = [units.signed_length(depth or 0) for _, _, depth in points]
        if len(set(depths)) < len(depths) or (len(depths) > 1 and settings.gradient):
            raise ChartgenError(
                "give values at different depths, like 60C@1500, or one and --gradient"
            )
    if not given and not settings.gradient:
        curve = recognise.find("temperature", log.curves[1:])
        return _temperature_curve(curve) if curve else None
    if not given:
        raise ChartgenError("--gradient needs a --temperature to start from, like 20C@0")
    with blaming("--gradient"):
        slope = units.gradient(settings.gradient) if settings.gradient else 0.0
    if len(given) > 1:
        slope = float(np.polyfit(depths, heat, 1)[0])
    values = np.mean(heat) + slope * (log.depth - np.mean(depths))
    if values.min() < -20 or values.max() > 400:
        raise ChartgenError(
            "--temperature and --gradient leave the range of liquid mud in this log"
        )
    return Found(values, f"{values.min():.3g} to {values.max():.3g} °C")


def _temperature_curve(curve: Curve) -> Found:
    scale = re.sub(r"deg(rees?)?|град|[°º.\s]", "", curve.unit.lower())[:1]
    if scale not in ("c", "с", "f", "k"):
        raise ChartgenError(
            f"the temperature curve {curve.name} does not say if it is in °C or °F; "
            "give --temperature, like 60C"
        )
    values = curve.numbers()
    values = units.celsius(values) if scale == "f" else values - 273.15 * (scale == "k")
    sane = (values > -20) & (values < 400) & (curve.values != 0)
    return Found(np.where(sane, values, np.nan), f"the temperature of curve {curve.name}", curve)
