"""Water saturation of one bed, of arrays, or along a log file."""

from dataclasses import fields, replace
from functools import partial
from typing import Any, Unpack

import numpy as np

from chartgen.errors import ChartgenError, MissingError, quietly, warn
from chartgen.fluids import comparison, missing, saturation_interval, static_sp
from chartgen.fluids.logged_porosity import contradiction, stated_ends
from chartgen.fluids.notes import Words, as_given, note_items, used_line
from chartgen.fluids.pictures import saturation_picture
from chartgen.fluids.rock import Rock, RockOptions, Values
from chartgen.fluids.routes import work_out
from chartgen.fluids.salinity.water import inversion_flags
from chartgen.fluids.saturation_results import Saturation, SaturationFlag
from chartgen.inversion.flags import Flag
from chartgen.logs import write
from chartgen.logs.log import Curve, Item, Log, extended
from chartgen.logs.memory import LogLike, is_in_memory
from chartgen.logs.read import read_log
from chartgen.logs.verdict import verdict_of
from chartgen.options.keywords import taking_options
from chartgen.plots.log_output import LogPlot
from chartgen.plots.shown import attach
from chartgen.support import files
from chartgen.support.arrays import broadcast, span

CURVES = {
    "sw": ("SW", "V/V", "Water saturation"),
    "sw_low": ("SW_LO", "V/V", "Lower end of the 95% interval of SW"),
    "sw_high": ("SW_HI", "V/V", "Upper end of the 95% interval of SW"),
    "formation_factor": ("FF", "", "Formation factor"),
    "porosity": ("PHI", "V/V", "Porosity"),
    "clay": ("VCL", "V/V", "Clay volume"),
    "rw": ("RW", "OHMM", "Formation water"),
    "r0": ("R0", "OHMM", "The rock full of water"),
    "solids_n": ("SOLIDS_N", "OHMM", "De Witte's N"),
    "rf": ("RF", "OHMM", "Conductive solids"),
    "apparent_formation_factor": ("FF_APP", "", "Apparent formation factor"),
    "true_formation_factor": ("FF_TRUE", "", "True formation factor"),
    "synthetic_dewitte": ("RT_DEWITTE", "OHMM", "Synthetic log, de Witte's model"),
    "synthetic_dual_water": ("RT_DUAL", "OHMM", "Synthetic log, dual water"),
}
_EXPLAINING = (
    SaturationFlag.POROSITY_OUT_OF_RANGE
    | SaturationFlag.CLAY_OUT_OF_RANGE
    | SaturationFlag.SP_OUT_OF_RANGE
)
"""Flags that already say why a depth has no Sw."""
_MOST_CLAY = 0.5
"""In rock with more, a porosity log tells nothing of the reservoir."""


@taking_options
def water_saturation(
    log: LogLike | None = None,
    out: files.PathLike | None = None,
    *,
    plot: files.PathLike | None = None,
    scale: float | str | None = None,
    paper: str | None = None,
    depth_unit: str | None = None,
    **options: Unpack[RockOptions],
) -> Saturation:
    """Sw and what goes with it. With a `log`, `out` names a LAS or CSV file for the results.

    log, depth_unit: as for `invert_log`.
    plot, scale, paper: a picture along the log, as for `invert_log`.
    options: see `RockOptions`.

    >>> print(f"{water_saturation(rt=40.0, r0=10.0, rw=0.1).sw:.2f}")
    0.50
    """
    rock = Rock.of(options)
    picture = LogPlot.of(plot, scale, paper)
    has_log = files.is_path(log) or is_in_memory(log)
    if (out or plot) and not has_log:
        raise ChartgenError(f"{'--out' if out else '--plot'} needs a LOG")
    if out:
        write.check_format(out)
    files.refuse_overwrite([out, plot], [log, rock.clay_curve])
    source = read_log(log, depth_unit=depth_unit) if has_log and log is not None else None
    found = saturation_along(source, rock)
    with files.together():
        if out:
            write.write_log(found._as_log(), out)
        if picture and found._picture:
            picture.write(found._picture())
    return found


def what_saturation_lacks(log: Log | None, rock: Rock) -> list[str]:
    def attempt(stand_ins: dict[str, Any]) -> None:
        work_out(Values(replace(rock, **stand_ins), log))

    return list(missing.lacks(attempt))


def saturation_along(
    source: Log | None,
    rock: Rock,
    is_shale: Any = False,
    whole: Log | None = None,
    sp_shale: float | None = None,
) -> Saturation:
    """`is_shale` says where the caller has taken Rt out of the `whole` log, as no reservoir."""
    arrays = {
        item.name: np.asarray(value)
        for item in fields(rock)
        if item.name not in ("core", "markers", "water_leg", "double_layer", "temperature")
        and np.ndim(value := getattr(rock, item.name))
    }
    shape = broadcast(**arrays, log=source.depth if source else np.zeros(()))[0].shape
    values = Values(rock, source)
    sp = None
    if source and rock.ssp is not None:
        sp = static_sp.of_curve(values, whole or source, sp_shale)
    if sp:
        values.put("ssp", sp.values, ssp_doubt=sp.doubt)
    try:
        found = work_out(values, _doubtful_ri(values))
    except MissingError:
        missing.refuse_if_any(what_saturation_lacks(source, rock))
        raise
    if found.sw is not None:
        saturation_interval.widen(found, values, _doubtful_ri(values))
        _compare_routes(found, values, shape)
        _check_porosity(found, values)
        found.account += used_line("Sw", _used(found, values.rock)) * bool(source)
    if sp:
        _tell_of_sp(found, sp, source, is_shale)
    found.assumed = values.assumed
    found._raise(SaturationFlag.ASSUMED_TEMPERATURE, values.temperature_doubt > 0)
    verdict = verdict_of(source if rock.rt is None else None)
    is_doubted = verdict.doubts(source.depth) if source else verdict.is_in_doubt
    found._raise(SaturationFlag.DOUBTFUL_RT, is_doubted)
    _explain_gaps(found, values, is_shale)
    spread: dict[str, Any] = {
        name: np.full(shape, value)[()]
        for name in (*CURVES, "flags")
        if (value := getattr(found, name)) is not None
    }
    account = [*verdict.lines(), *dict.fromkeys(found.account)]
    account += [f"The interval of Sw allows for: {', '.join(found.ranges)}"] * bool(found.ranges)
    account += [f"Warning: {text}" for text in found.warnings]
    found = replace(found, **spread, account=account, verdict=verdict.word)
    if source:
        attach(found, as_log(source, found), partial(saturation_picture, source, values, found))
    return found


def _used(found: Saturation, rock: Rock) -> dict[str, object]:
    def given(name: str) -> object:
        return rock.ends.get(name, getattr(rock, name))

    def in_effect(values: Any) -> str:
        known = np.extract(np.isfinite(found.sw * values), values * np.ones_like(found.sw))
        return span(known) if len(known) else "not known"

    rw = f"{in_effect(found.rw)} ohm·m"
    if rock.ssp is not None:
        rw += ", from the SP"
    elif not np.isfinite(found.sw).any():
        rw = as_given(given("rw"))
    elif (as_said := as_given(given("rw"))) != in_effect(found.rw):
        rw += f" (given: {as_said})"
    porosity = given("porosity")
    if porosity is not None and not stated_ends(porosity):
        porosity = Words(f"{in_effect(found.porosity)}, {as_given(porosity)}")
    if porosity is None:
        return {"Rw": Words(rw), "F": Words(in_effect(found.formation_factor)), "n": rock.n}
    a = rock.constant("a")
    return {"Rw": Words(rw), "porosity": porosity, "m": given("m"), "a": a, "n": rock.n}


def _check_porosity(found: Saturation, values: Values) -> None:
    rock, log = values.rock, values.log
    if not (log and (stated := stated_ends(rock.ends.get("porosity", rock.porosity)))):
        return
    is_clean = True if found.clay is None else ~(found.clay > _MOST_CLAY)
    is_permeable = np.broadcast_to(np.isfinite(found.sw) & is_clean, log.depth.shape)
    if text := contradiction(log, stated, is_permeable):
        found.warnings.append(text)
        warn(text)


def _tell_of_sp(found: Saturation, sp: static_sp.StaticSp, log: Log | None, is_shale: Any) -> None:
    is_used = np.isfinite(sp.values) & np.logical_not(is_shale)
    found.sp_correction = sp.correction
    found.account += static_sp.account(sp, log, is_used)
    found._raise(SaturationFlag.LARGE_SP_CORRECTION, sp.is_doubtful)
    for text in sp.warnings(log, is_used):
        found.warnings.append(text)
        warn(text)


def _compare_routes(found: Saturation, values: Values, shape: tuple[int, ...]) -> None:
    """An Sw that rests on F is checked by that from Rt and Ri, which needs none."""
    rock = values.rock
    if found.method not in ("Archie", "de Witte", "Dual water") or rock.water_leg:
        return
    no_factor: dict[str, Any] = dict.fromkeys(
        ("model", "porosity", "formation_factor", "r0", "rcl", "double_layer")
    )
    without = replace(rock, **no_factor, core=(), solids_n=found.solids_n)
    doubtful = _doubtful_ri(values)
    try:
        with quietly():
            other = work_out(Values(without, values.log), doubtful).sw
    except ChartgenError:
        return
    own, other = (
        np.broadcast_to(sw, shape) for sw in (found.sw, np.where(doubtful, np.nan, other))
    )
    if apart := comparison.disagreement(own, other, values.log):
        found._raise(SaturationFlag.METHODS_DISAGREE, apart.where)
        found.warnings.append(
            f"the methods disagree: Sw from Rt and Ri is {apart.words}. The one reported rests on "
            "the formation factor. Check that, Rw and Rmf"
        )
        warn(found.warnings[-1])


def _explain_gaps(found: Saturation, values: Values, is_shale: Any) -> None:
    """Flag why a depth has no Sw."""
    is_closed = inversion_flags(values.log) & Flag.NOT_OPEN_HOLE.value > 0
    if found.sw is not None and (rt := values.get("rt")) is not None:
        has_none, has_no_rt = np.isnan(found.sw), np.isnan(rt)
        has_gap = values.has_gap()
        if "Ri" in found.method and (ri := values.get("ri")) is not None:
            has_gap = has_gap | np.isnan(ri)
        is_open = has_none & ~has_no_rt & (found.flags & _EXPLAINING.value == 0)
        found._raise(SaturationFlag.NOT_OPEN_HOLE, has_none & is_closed)
        found._raise(SaturationFlag.UNSOLVED, has_no_rt & ~is_closed)
        found._raise(SaturationFlag.MISSING_INPUT, is_open & has_gap)
    found.flags = np.where(is_shale & ~is_closed, SaturationFlag.SHALE.value, found.flags)


def _doubtful_ri(values: Values) -> Any:
    curves = {curve.name.upper(): curve for curve in values.log.curves} if values.log else {}
    if values.rock.ri is not None or not {"RT", "RI", "FLAGS"} <= curves.keys():
        return False
    unresolved = np.nan_to_num(curves["FLAGS"].numbers()).astype(int) & Flag.UNRESOLVED.value > 0
    return unresolved | (curves["RI"].numbers() == curves["RT"].numbers())


def as_log(log: Log, found: Saturation) -> Log:
    curves = [
        Curve(name, unit, np.where(np.isfinite(values), values, np.nan), meaning)
        for key, (name, unit, meaning) in CURVES.items()
        if (values := getattr(found, key)) is not None
    ]
    bits = ", ".join(f"{flag.value} {str(flag.name).lower()}" for flag in SaturationFlag)
    curves.append(Curve("SW_FLAGS", "", found.flags.astype(float), f"Sum of {bits}"))
    if "Rt" not in found.ranges:  # the other columns stay where they are with no interval
        curves.sort(key=lambda curve: curve.name in ("SW_LO", "SW_HI"))
    curves += static_sp.correction_curves(found.sp_correction)
    model = Item("SWMODEL", "", found.method, "Model of SW")
    notes = note_items("SW", found.ranges, found.assumed, found.warnings)
    kept = [item for item in log.parameters if not item.name.startswith("SWNOTE")]
    return extended(replace(log, parameters=kept), curves, [model, *notes])


def medians(found: Saturation) -> list[tuple[str, float, int, str]]:
    """Each result's curve name, median, number of values and meaning."""
    rows = []
    for key, (name, unit, meaning) in CURVES.items():
        if (values := getattr(found, key)) is not None:
            known = np.extract(~np.isnan(values), values)
            middle = float(np.median(known)) if len(known) else np.nan
            rows.append((name, middle, len(known), meaning + ", ohm·m" * (unit == "OHMM")))
    return rows
