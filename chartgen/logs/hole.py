"""Finding the hole's diameter. It is never invented."""

import re

import numpy as np

from chartgen.errors import ChartgenError, blaming
from chartgen.logs import recognise
from chartgen.logs.found import Found, stated_item, with_fallback
from chartgen.logs.log import Curve, Log
from chartgen.support import units

_NARROWEST_HOLE = 0.02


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
        if not (item := stated_item(log, "BS", "BIT", "BITSIZE", "BS1", "HOLE", "DN", "ДН")):
            return None
        size = units.signed_length(item.value)
        if re.fullmatch(r"[\d\s.,/-]+", item.value):
            size *= _length_unit(log, item.name, item.unit, size)
        with blaming(f"{log.source}: {item.name} in the header"):
            return Found(
                np.full(len(log.depth), units.diameter(size)), f"{item.name} in the header"
            )

    if curve := recognise.find("hole", log.curves[1:]):
        return with_fallback(_caliper(log, curve, ""), bit_size)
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
