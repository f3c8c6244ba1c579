"""From a log's SP curve to the static SP that gives Rw, and what was done to it in words."""

from typing import NamedTuple

import numpy as np

from chartgen.errors import ChartgenError, blaming, quietly
from chartgen.fluids import shale_lines, sp_inversion
from chartgen.fluids.fitted_beds import beds_of_assumed_di, fitted_beds
from chartgen.fluids.rock import Values
from chartgen.forward.simulation import bed_at
from chartgen.logs import recognise
from chartgen.logs.log import Curve, Log
from chartgen.logs.named_curves import named_curve
from chartgen.physics.rocks.waters import SP_ERROR
from chartgen.support import units
from chartgen.support.arrays import Array

CORRECTION = "SP_CORR"
"""The curve that says by how much."""
IN_THE_INTERVAL = "the correction of the SP"
ON_ASSUMED_DI = "The SP's correction rests on an invasion diameter that the fit only assumed"
_STATIC = "SSP"
"""A curve whose name begins so needs no correction."""
_MOST_DOUBT = 2 * SP_ERROR
_MOST_GAIN = 2.0
"""Past either of these, a bed's correction is too large to trust."""
_LEAST_DEFLECTION = 5.0
"""In mV. Rock with less does not count in the account."""


class StaticSp(NamedTuple):
    """In mV, at each depth."""

    values: Array
    correction: Array | None = None
    """What was added to the curve less its shale line. None if it is not corrected."""
    doubt: Array = np.zeros(())
    """The standard deviation that the correction adds."""
    is_doubtful: Array = np.zeros((), bool)
    is_middle: Array = np.zeros((), bool)
    """Marks one depth in each bed."""

    def warnings(self, log: Log | None, is_used: Array) -> list[str]:
        if not log or not (where := self.is_doubtful & is_used).any():
            return []
        return [
            f"the correction of the SP is too large to trust {log.stretches(where)}, where the "
            "beds are thin or resistive. The interval is wider there. Take Rw from a thicker bed"
        ]


def correction_curves(correction: Array | None) -> list[Curve]:
    meaning = "Correction for thickness and invasion that RW rests on"
    return [] if correction is None else [Curve(CORRECTION, "MV", correction, meaning)]


def of_curve(values: Values, log: Log, shale_line: float | None = None) -> StaticSp | None:
    """From the curve that `--ssp` names, or with no `--ssp` from the log's own SP.

    None if there is no such curve, as where `--ssp` is a number. `log` holds the fit.
    """
    own, named = recognise.find("sp", log.curves[1:]), values.rock.ssp
    if named is None:
        curve, deflection = own, shale_lines.sp_deflection(values, log, shale_line)
    elif isinstance(named, str) and not units.is_quantity(named):
        with blaming("--ssp"):
            curve, _ = named_curve(log, named)
        deflection = values.get("ssp")
    else:
        return None
    if curve is None or deflection is None:
        return None
    if values.is_trial:
        return StaticSp(deflection)
    if curve.name.upper().startswith(_STATIC):
        values.account.append(f"{curve.name} is taken as the static SP, and is not corrected")
        return StaticSp(deflection)
    try:
        beds = fitted_beds(log)
        if named is not None and own and curve.name == own.name:
            deflection = _off_the_shale_line(values, log, deflection, shale_line)
        found = sp_inversion.corrected(beds, log.depth, deflection, _p_sand(log))
    except ChartgenError as error:
        values.assume(
            f"{curve.name} is not corrected for thickness and invasion, as {error}. A thin or "
            "resistive bed's Rw is then too near the filtrate's."
        )
        return StaticSp(deflection)
    if where := beds_of_assumed_di(log):
        values.assume(
            f"{ON_ASSUMED_DI}, in {where}. If the invasion is deeper there, the correction is "
            "too small and Rw too near the filtrate's."
        )
    return _judged(found, deflection, log.depth, bed_at(beds, log.depth))


def _p_sand(log: Log) -> Array:
    """NaN unless an SP or a gamma ray told it."""
    curve = next((c for c in log.curves if c.name == "P_SAND" and log.item("ROCKBY")), None)
    return curve.numbers() if curve else np.full(len(log.depth), np.nan)


def _off_the_shale_line(values: Values, log: Log, sp: Array, stated: float | None) -> Array:
    """A curve that `--ssp` names has its shale line at zero, unless its shales show otherwise."""
    if stated is not None:
        return sp - stated
    is_shale = (_p_sand(log) < 1 / 2) | shale_lines.is_shale_by_gamma(values, len(sp))
    if not (is_shale := is_shale & np.isfinite(sp)).any():
        return sp
    apart = Values(values.rock, log)
    with quietly():
        deflection = shale_lines.sp_deflection(apart, log, None)
    if deflection is None or np.median(abs(sp - deflection)[is_shale]) < SP_ERROR:
        return sp
    values.account.append(apart.account[-1].replace(" (--sp-shale)", ""))
    return deflection


def _judged(found: sp_inversion.Corrected, deflection: Array, depth: Array, bed: Array) -> StaticSp:
    fullest = np.zeros(bed.max() + 1)
    np.fmax.at(fullest, bed, abs(deflection))
    is_amplified = abs(found.static) > _MOST_GAIN * np.maximum(fullest[bed], _LEAST_DEFLECTION)
    is_doubtful = is_amplified | (found.doubt > _MOST_DOUBT)
    _, first, count = np.unique(np.sort(bed), return_index=True, return_counts=True)
    is_middle = np.zeros(len(depth), bool)
    is_middle[np.argsort(depth)[first + count // 2]] = True
    return StaticSp(found.static, found.static - deflection, found.doubt, is_doubtful, is_middle)


def account(sp: StaticSp, log: Log | None, is_used: Array) -> list[str]:
    """By how much it was corrected, in the beds that take their Rw from it."""
    if sp.correction is None or log is None:
        return []
    start = "The SP is corrected for thickness and invasion with the fitted beds"
    rows = np.flatnonzero(is_used & sp.is_middle & (abs(sp.values) > _LEAST_DEFLECTION))
    if not len(rows):
        return [f"{start}, and no sand has a static SP over {_LEAST_DEFLECTION:g} mV"]
    size = abs(sp.correction[rows])
    most = log.lengths.depth(log.depth[rows[size.argmax()]])
    return [
        f"{start} (curve {CORRECTION}). At their middles, that is by a median of "
        f"{np.median(size):.1f} mV, and by {size.max():.1f} mV at most, at {most}"
    ]
