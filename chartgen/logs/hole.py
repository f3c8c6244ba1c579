"""Finding the hole's diameter."""

import re
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from chartgen.errors import ChartgenError, MissingError, blaming, warn
from chartgen.logs import curve_units, recognise
from chartgen.logs.found import Found, with_fallback
from chartgen.logs.header import Header, Run
from chartgen.logs.log import Curve, Item, Log
from chartgen.support import units
from chartgen.support.arrays import Array, filled

_NARROWEST_HOLE = 0.02
_NARROWEST_BIT = 0.03
_USUAL_HOLE = 0.2
_SANE = (1 / 3, 5)
"""A caliper's reading, over its median."""
_NEAR_THE_BIT = (0.6, 2.2)
"""A caliper's median, over the bit's size."""
_LIKE_THE_BIT = 1.25
_UNITS = ("m", "cm", "mm", "in")
_SLIMMEST_BIT = 0.12
_MOST_OF_THE_BIT = 0.75
_NARROWEST_PERCENTILE = 10
"""A differential caliper reads less than that share of the bit at this percentile."""
_IN_GAUGE = (0.9, 1.25)
_ABOVE_CLOSED = 0.15
_FLAT = 0.03
"""These three are shares of the bit's size."""
_FEWEST_IN_GAUGE = 0.01
"""The share of its readings that shows a caliper to have been open."""
_PLUS_BIT = "+bit"


class WrongUnitError(ChartgenError):
    """A caliper's values are no hole in the unit that it states."""


def hole_diameter(log: Log, option: float | str | None) -> Found:
    """In metres: from the option, or else the calipers, or else the bit's size."""
    if option is not None and units.is_quantity(option):
        with blaming("--hole"):
            return Found(np.full(len(log.depth), units.diameter(option)), "from --hole")
    if option is not None:
        with blaming("--hole"):
            return _named_caliper(log, str(option))

    curves = log.curves[1:]
    calipers = recognise.find_all("hole", curves) + recognise.find_all("hole_excess", curves)
    sources = [
        partial(_differential if _is_differential(log, curve) else _checked_caliper, log, curve)
        for curve in calipers
    ]
    if sources:
        best, *others = sources
        return with_fallback(best(), *others, partial(_bit_size, log))
    if found := _bit_size(log):
        return found
    raise MissingError(
        f"{log.source} has no hole size: no caliper and no bit size. Give --hole, like "
        "--hole 216mm, or add a caliper log with --with",
        "hole",
    )


def _named_caliper(log: Log, option: str) -> Found:
    """`NAME:UNIT` is the whole hole, and `NAME:UNIT+bit` its excess over the bit.

    Release 0.3 had no `+bit`, so a differential caliper that can be no hole is still added.
    """
    name, _, unit = option.removesuffix(_PLUS_BIT).partition(":")
    curve = log.curve(name)
    if option.endswith(_PLUS_BIT) or (not unit and _is_differential(log, curve)):
        return _differential(log, curve, unit)
    if not (curve_units.metres(unit or "none") and _is_differential(log, curve, unit)):
        return _opened_caliper(log, curve, unit)

    plus_bit = f"--hole {curve.name}:{unit}{_PLUS_BIT}"
    if _is_differential(log, curve, unit, min(_NEAR_THE_BIT)):
        found = _differential(log, curve, unit)
        warn(
            f"{log.source}: {curve.name} is a differential caliper, and too narrow to be the whole "
            f"hole, so the bit's size is added. To say so, give {plus_bit}"
        )
        return found
    warn(
        f"{log.source}: {curve.name} is taken for the whole hole, but may be a differential "
        f"caliper. To add the bit's size, give {plus_bit}"
    )
    return _opened_caliper(log, curve, unit)


def _is_differential(
    log: Log, curve: Curve, unit: str = "", widest: float = _MOST_OF_THE_BIT
) -> bool:
    """A density tool's caliper is called DCAL too, and reads the whole hole.

    So does one whose narrowest readings reach `widest`, as a share of the bit's size.
    """
    evidence = recognise.weigh("hole_excess", curve)
    if not evidence.holds:
        return False
    values = curve.numbers()
    if np.isnan(values).all():
        return True
    scale = (
        curve_units.metres(unit or curve.unit or "none")
        or units.METRES_PER[_unit_by_size(log, float(np.nanmedian(values))) or "in"]
    )
    bit = _known_bit_size(log)
    shares = values * scale / (filled(bit.values) if bit else _SLIMMEST_BIT)
    narrowest = np.nanpercentile(shares, _NARROWEST_PERCENTILE)
    if narrowest >= widest:
        return False
    if evidence.is_described or not bit:
        return True
    # A washout grows through every size. An arm that opens goes straight to the bit's.
    on_the_way = (shares > narrowest + _ABOVE_CLOSED) & (shares < min(_IN_GAUGE))
    opens = _in_gauge(shares) > on_the_way.sum()
    never_opens = "density" in recognise.described(curve) and _is_flat(shares)
    return not (opens or never_opens)


def _in_gauge(shares: Array) -> int:
    """How many readings, as shares of the bit's size, are about that size. A few count as none."""
    count = int(((shares >= min(_IN_GAUGE)) & (shares <= max(_IN_GAUGE))).sum())
    return count if count >= _FEWEST_IN_GAUGE * np.isfinite(shares).sum() else 0


def _is_flat(shares: Array) -> bool:
    ends = np.nanpercentile(shares, [_NARROWEST_PERCENTILE, 100 - _NARROWEST_PERCENTILE])
    return bool(np.ptp(ends) < _FLAT)


def _closed(curve: Curve, scale: float, bit: Found) -> Array:
    """Where the caliper's arms are shut."""
    shares = curve.numbers() * scale / bit.values
    is_narrow = (shares < min(_NEAR_THE_BIT)) & (shares != 0)  # zero is a gap
    if not _in_gauge(shares):  # then a narrow reading may as well be in another unit
        is_shut = is_narrow.any() and np.nanmedian(shares) < 0
        return is_narrow & is_shut
    return is_narrow if is_narrow.any() and _is_flat(shares[is_narrow]) else shares < 0


def _opened_caliper(log: Log, curve: Curve, unit: str = "") -> Found:
    """The caliper, and the bit's size where it is closed."""
    bit = _known_bit_size(log)
    scale = curve_units.metres(unit or curve.unit or "in" * log.is_imperial)
    if not (bit and scale and (closed := _closed(curve, scale, bit)).any()):
        return _caliper(log, curve, unit)
    opened = replace(curve, values=np.where(closed, np.nan, curve.values))
    if np.isnan(opened.positives()).all() and not unit:
        return bit._replace(origin=f"{bit.origin}, since {curve.name} is closed")
    found = _caliper(log, opened, unit)
    origin = f"{found.origin}; where it is closed, {bit.origin}"
    return Found(np.where(closed, bit.values, found.values), origin, (curve, *bit.curves))


def _known_bit_size(log: Log) -> Found | None:
    with suppress(ChartgenError):
        if (bit := _bit_size(log)) and np.isfinite(bit.values).any():
            return bit
    return None


def _unit_by_size(log: Log, typical: float) -> str:
    """Of a diameter. Inches and centimetres can be told apart only by the depths' unit."""
    return (
        "m"
        if typical < 1 and not log.is_imperial
        else "mm"
        if typical > 50
        else "in" * log.is_imperial
    )


def _bit_size(log: Log) -> Found | None:
    def of_run(run: Run) -> Found | None:
        if not (item := run.item("bit")):
            return None
        with blaming(f"{log.source}: the bit size in {item.quoted} (or give --hole)"):
            size = units.signed_length(item.value)
        if re.fullmatch(r"[\d\s.,/-]+", item.value):
            size *= _unit_of_bit(log, item, size)
        with blaming(f"{log.source}: the bit size in {item.quoted} (or give --hole)"):
            if size < _NARROWEST_BIT:
                raise ChartgenError(f"no bit is {size * 1000:.3g} mm wide, so its unit is wrong")
            return Found(np.full(len(log.depth), units.diameter(size)), item.quoted)

    in_header = partial(Header(log).by_run, of_run, "bit size", "--hole")
    if curve := recognise.find("bit", log.curves[1:]):
        return with_fallback(_caliper(log, curve), in_header)
    return in_header()


def _unit_of_bit(log: Log, item: Item, size: float) -> float:
    """Metres in its unit. If the description names another, in the one that gives a real bit."""
    stated = _length_unit(log, item.name, item.unit, size)
    word = curve_units.in_words(item.description)
    described = curve_units.metres(word or "none") or stated
    real = [s for s in {stated, described} if _NARROWEST_BIT <= size * s <= units.WIDEST_HOLE]
    if len(real) > 1:
        raise ChartgenError(
            f"{log.source}: the bit size in {item.quoted} is in {item.unit} by its unit and in "
            f"{word} by its description; give --hole, like --hole {size:g}{word}"
        )
    if not real and size * stated < _NARROWEST_BIT:
        raise ChartgenError(
            f"{log.source}: the bit size in {item.quoted} is too small for a hole, so its unit is "
            f"wrong; give --hole, like --hole {size:g}{_likeliest_unit(size, _USUAL_HOLE)}"
        )
    if real == [described] != [stated]:
        warn(f"{log.source}: {item.quoted} is read in {word}, in spite of its unit")
        return described
    return stated


def _length_unit(log: Log, name: str, unit: str, typical: float) -> float:
    """Metres in a diameter's unit. With none stated, the size tells it, unless inches or cm."""
    if not unit:
        unit = "m" if typical < 1 else _unit_by_size(log, typical)
    if (scale := curve_units.metres(unit)) is None:
        raise ChartgenError(
            f"{log.source}: the hole size {name} is near {typical:.3g}, in no known unit; "
            f"give the size, like --hole 8in, or a curve's unit, like --hole {name}:in"
        )
    return scale


def _likeliest_unit(typical: float, expected: float) -> str:
    return min(_UNITS, key=lambda unit: abs(np.log(typical * units.METRES_PER[unit] / expected)))


def _caliper(log: Log, curve: Curve, unit: str = "") -> Found:
    values = curve.positives()
    if np.isnan(values).all():
        raise ChartgenError(f"the caliper {curve.name} has no values here")
    typical = float(np.nanmedian(values))
    origin = curve.quoted
    if not unit and curve.unit and not curve_units.metres(curve.unit):
        bit = None if recognise.weigh("bit", curve).holds else _known_bit_size(log)
        by_bit = bit and _likeliest_unit(typical, float(np.nanmedian(bit.values)))
        unit = by_bit or _unit_by_size(log, typical) or _likeliest_unit(typical, _USUAL_HOLE)
        origin += f", whose values are taken for {unit} in spite of its unit"
    scale = _length_unit(log, curve.name, unit or curve.unit, typical)
    if not _NARROWEST_HOLE <= typical * scale <= units.WIDEST_HOLE:
        raise WrongUnitError(
            f"{log.source}: the caliper {curve.name} gives a hole of {typical * scale:.3g} m, so "
            "its unit is wrong; name the right one, like "
            f"--hole {curve.name}:{_likeliest_unit(typical, _USUAL_HOLE)}"
            + f". To add it to the bit's size, give --hole {curve.name}:{unit}{_PLUS_BIT}"
            * bool(unit and recognise.weigh("hole_excess", curve).holds)
        )
    sane = (values > typical * min(_SANE)) & (values < typical * max(_SANE))
    return Found(np.where(sane, values * scale, np.nan), origin, (curve,))


def _checked_caliper(log: Log, curve: Curve) -> Found:
    """Refuses a caliper that the bit's size contradicts."""
    found = _opened_caliper(log, curve)
    bit = _known_bit_size(log)
    is_closed = np.isnan(curve.positives()).all()
    if bit is None or is_closed or np.isnan(ratios := found.values / bit.values).all():
        return found
    ratio = float(np.nanmedian(ratios))
    evidence = recognise.weigh("hole", curve)
    is_only_named = evidence.is_shared and not (
        evidence.is_described or curve_units.metres(curve.unit)
    )
    is_doubted = is_only_named and abs(np.log(ratio)) > np.log(_LIKE_THE_BIT)
    typical, size = float(np.nanmedian(curve.positives())), float(np.nanmedian(bit.values))
    unit = _likeliest_unit(typical, size)
    is_another_unit = abs(np.log(typical * units.METRES_PER[unit] / size)) < np.log(_LIKE_THE_BIT)
    if is_doubted or ratio < min(_NEAR_THE_BIT) or (ratio > max(_NEAR_THE_BIT) and is_another_unit):
        raise ChartgenError(
            f"{log.source}: the caliper {curve.name} reads {ratio:.2g} times the bit size "
            f"({bit.origin}). Settle it with --hole {curve.name}:{unit}, or --hole {size:.4g}"
        )
    return found


def _differential(log: Log, curve: Curve, unit: str = "") -> Found:
    if not (bit := _bit_size(log)):
        raise ChartgenError(
            f"{log.source}: {curve.name} is a differential caliper, and there is no bit size to "
            "add it to; give --hole, like --hole 8in"
        )
    own_unit = curve.unit if curve_units.metres(curve.unit) else "in" * log.is_imperial
    if (scale := curve_units.metres(unit or own_unit)) is None:
        raise ChartgenError(
            f"{log.source}: give the unit of {curve.name}: --hole {curve.name}:mm{_PLUS_BIT}"
        )
    values = bit.values + scale * curve.numbers()
    sane = (values > bit.values * min(_SANE)) & (values < bit.values * max(_SANE))
    origin = f"{curve.quoted}, added to {bit.origin}"
    return Found(np.where(sane, values, np.nan), origin, (curve, *bit.curves))
