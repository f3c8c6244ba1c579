"""Handing a well's salinity to the page for its owner, in words that the owner would follow."""

import numpy as np

from chartgen.fluids.ranges import is_range
from chartgen.fluids.rock import Values
from chartgen.fluids.salinity.bases import NO_SANDS, UNKNOWN
from chartgen.fluids.salinity.results import OTHER_SALTS, Base, Salinity, SalinityFlag
from chartgen.fluids.salinity.settings import Settings
from chartgen.fluids.static_sp import ON_ASSUMED_DI
from chartgen.logs.log import Log
from chartgen.logs.temperature import unlikely_temperature
from chartgen.logs.verdict import verdict_of
from chartgen.physics.rocks.salinity import CLASS_LIMITS, CLASSES, salinity_class
from chartgen.plots.water_page import MOST_AQUIFERS, BaseLine, WaterPage
from chartgen.support import units
from chartgen.support.arrays import Array, running_median, span, window

_THINNEST = 1.0
"""In metres. A thinner change of class is no aquifer of its own."""
_CAUTION = (
    "These are estimates, and the shaded band is their 95% range. Oil, gas and tight rock look "
    "like fresh water, and very fresh water reads too salty. A water sample would settle it."
)
_OF_FLAGS = {
    SalinityFlag.BEYOND_SATURATION: (
        "No number is given{place}, where the inputs would make the water saltier than any brine."
    ),
    SalinityFlag.METHODS_DISAGREE: "Another method differs by over three times{place}.",
    SalinityFlag.SP_OUT_OF_RANGE: "The water is too fresh or too salty for this method{place}.",
}


def water_page(log: Log, found: Salinity, settings: Settings, title: str) -> WaterPage:
    lengths = log.lengths
    metres = units.METRES_PER[lengths.of_depth]
    values = Values(settings.rock(), log)
    order = np.argsort(log.depth, kind="stable")
    bases = found.wells[0].bases
    fresh = bases[CLASSES[0]]
    in_unit = (
        None if z is None else z / metres for z in (fresh.depth, fresh.shallowest, fresh.deepest)
    )
    aquifers, note = _aquifers(log, found, values, order)
    told = [_told(name, base, lengths) for name, base in bases.items()]
    is_sand = np.isfinite(found.tds) | (found.flags & SalinityFlag.NO_SOLUTION.value > 0)
    label = _label(fresh, lengths)
    if fresh.where in UNKNOWN:
        label = "Base of fresh water: not known"
        told = ["The log has sands, but these inputs give no salinity for them."]
    return WaterPage(
        title=title,
        verdict=verdict_of(log).lines(),
        depth=log.depth[order] / metres,
        unit=lengths.of_depth,
        tds=found.tds[order],
        low=found.tds_low[order],
        high=found.tds_high[order],
        is_sand=is_sand[order],
        classes=CLASSES,
        limits=CLASS_LIMITS,
        base=BaseLine(label, *in_unit),
        words={
            "How deep the water goes": list(dict.fromkeys(told)),
            "What was used": _used(log, found, settings, values),
            "Take care": [*_cautions(log, found, values), _CAUTION],
        },
        headings=[
            f"Top, {lengths.of_depth}",
            f"Bottom, {lengths.of_depth}",
            "Rt, ohm·m",
            "TDS, mg/L",
            "95% range, mg/L",
            "Class",
            "Its chance",
        ],
        aquifers=aquifers,
        note=note,
    )


def _cautions(log: Log, found: Salinity, values: Values) -> list[str]:
    lines = []
    if why := unlikely_temperature(log, values.temperature()):
        lines.append(f"Every number here rests on a temperature of {why}.")
    if (found.flags & SalinityFlag.UNKNOWN_ROCK.value).any():
        lines.append("No gamma ray or SP confirms some of these sands. They may yield no water.")
    lines += [text for text in found.assumed if text.startswith(ON_ASSUMED_DI)]
    for flag, text in _OF_FLAGS.items():
        if len(depths := log.depth[found.flags & flag.value > 0]):
            top, bottom = (_round(end, log.lengths) for end in (depths.min(), depths.max()))
            lines.append(text.format(place=f" in sands between {top} and {bottom}"))
    return lines


def _round(depth: float, lengths: units.Lengths) -> str:
    return lengths.depth(depth, ",.0f" if lengths == units.IMPERIAL else ",.1f")


def _label(base: Base, lengths: units.Lengths) -> str:
    if base.depth is None:
        return f"Base of fresh water: {base.where}"
    upper = "above the sands" if base.shallowest is None else _round(base.shallowest, lengths)
    lower = "below the sands" if base.deepest is None else _round(base.deepest, lengths)
    return f"Base of fresh water: {_round(base.depth, lengths)} ({upper} to {lower})"


def _told(name: str, base: Base, lengths: units.Lengths) -> str:
    water = f"{name} water (under {CLASS_LIMITS[CLASSES.index(name)]:,.0f} mg/L)"
    if base.where == NO_SANDS:
        return "The log shows no sand that could yield water."
    if base.depth is not None:
        sentences = [f"The {water} goes down to about {_round(base.depth, lengths)}."]
    elif base.where == "above the sands":
        sentences = [f"No {water} was found: even the first logged sand is saltier."]
    else:
        sentences = [f"The {water} reaches the last logged sand, and may go deeper than the log."]

    if base.shallowest is not None and base.shallowest != base.depth:
        sentences.append(f"It almost surely reaches {_round(base.shallowest, lengths)}.")
    elif base.shallowest is None and base.where != "above the sands":
        sentences.append("That is not certain of any sand.")
    if base.deepest is not None:
        sentences.append(f"From {_round(base.deepest, lengths)} down, it is almost surely saltier.")
    elif base.where != "below the sands":
        sentences.append("It cannot be ruled out in the deepest sand.")
    return " ".join(sentences)


def _used(log: Log, found: Salinity, settings: Settings, values: Values) -> list[str]:
    def stated(value: object) -> str:
        if isinstance(value, np.ndarray):
            return span(value)
        if isinstance(value, tuple):
            return " to ".join(map(str, value))
        return str(value).replace(":", " to " if is_range(value) else ", in ")

    degrees = values.temperature()
    degrees, scale = (1.8 * degrees + 32, "°F") if log.is_imperial else (degrees, "°C")
    ends = dict.fromkeys(f"{end:.0f}" for end in (np.nanmin(degrees), np.nanmax(degrees)))
    given = {
        "Porosity": settings.porosity,
        "Cementation exponent, m": settings.m,
        "Formation factor": settings.formation_factor,
        "TDS over conductance, ct": settings.ct,
    }
    lines = [f"{name}: {stated(value)}" for name, value in given.items() if value is not None]
    if settings.ct is None:
        salts = ". The range allows for other salts" * (OTHER_SALTS in found.ranges)
        lines.append(f"TDS, with no ct given: {found.tds_method.partition('. ')[0]}{salts}")
    heat = f"Temperature: {' to '.join(ends)} {scale}"
    if values.assumes_temperature:
        doubt = values.temperature_doubt.max() * (1.8 if log.is_imperial else 1)
        heat += f". It is assumed, not measured, and may be {doubt:.0f} {scale} off"
    method = f"Method: {found.method}"
    if found.sp_correction is not None:
        method += ", corrected for thickness and invasion"
    return [*lines, heat, method]


def _aquifers(
    log: Log, found: Salinity, values: Values, order: Array
) -> tuple[list[list[str]], str]:
    """Each sand is one, unless its class changes. Of too many, the thickest are listed."""
    depth = log.depth[order]
    step = float(np.median(np.diff(depth))) if len(depth) > 1 else _THINNEST
    sandy = np.flatnonzero(np.isfinite(found.tds[order]))
    runs: list[Array] = []
    for sand in np.split(sandy, np.flatnonzero(np.diff(sandy) > 1) + 1) if len(sandy) else ():
        steady = running_median(found.tds[order[sand]], window(2 * _THINNEST, step))
        runs += np.split(sand, np.flatnonzero(np.diff(np.searchsorted(CLASS_LIMITS, steady))) + 1)
    listed = sorted(sorted(runs, key=len)[-MOST_AQUIFERS:], key=lambda run: run[0])
    rt = np.broadcast_to(np.nan if (own := values.get("rt")) is None else own, depth.shape)
    metres = units.METRES_PER[log.lengths.of_depth]

    def row(run: Array) -> list[str]:
        along = (rt, found.tds, found.tds_low, found.tds_high)
        rock, *solids = (float(np.median(curve[order[run]])) for curve in along)
        tds, low, high = (f"{float(f'{value:.2g}'):,.0f}" for value in solids)
        top, bottom = (depth[run[[0, -1]]] + np.array([-step, step]) / 2) / metres
        name = str(salinity_class(solids[0]))
        chance = f"{np.median(found.probabilities[name][order[run]]):.0%}"
        ohms = f"{float(f'{rock:.3g}'):,.10g}" if np.isfinite(rock) else ""
        return [f"{top:.1f}", f"{bottom:.1f}", ohms, tds, f"{low} to {high}", name, chance]

    more = len(runs) - len(listed)
    note = f"These are the thickest. The chart and the LAS file have {more} more." if more else ""
    return [row(run) for run in listed], note
