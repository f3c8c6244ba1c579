"""Handing a well's salinity to the page for its owner, in words that the owner would follow."""

import re
from collections.abc import Mapping
from itertools import pairwise

import numpy as np

from chartgen.fluids.edges import as_within
from chartgen.fluids.logged_porosity import CONTRADICTED
from chartgen.fluids.notes import as_given
from chartgen.fluids.rock import Values
from chartgen.fluids.salinity import words
from chartgen.fluids.salinity.calibration import ENOUGH
from chartgen.fluids.salinity.results import OTHER_SALTS, Salinity, SalinityFlag, Sample
from chartgen.fluids.salinity.screens import screen_line
from chartgen.fluids.salinity.settings import Settings
from chartgen.fluids.salinity.words import milligrams, rounded
from chartgen.fluids.static_sp import ON_ASSUMED_DI
from chartgen.inversion.confidence import Z_95
from chartgen.logs import recognise
from chartgen.logs.log import Log
from chartgen.logs.temperature import unlikely_temperature
from chartgen.logs.verdict import DOUBTFUL, SOUND, UNUSABLE, verdict_of
from chartgen.physics.rocks import salinity as relations
from chartgen.physics.rocks.salinity import CLASS_LIMITS, CLASSES, salinity_class
from chartgen.plots.water_page import MOST_AQUIFERS, BaseLine, Lithology, Marked, WaterPage
from chartgen.support import units
from chartgen.support.arrays import Array, running_median, window

_THINNEST_CLASS = 1.0
"""In metres. A thinner change of class is no aquifer of its own."""
_THINNEST_SAND = 0.5
"""In metres. A thinner sand is drawn, but not listed."""
_CAUTION = (
    "These are estimates from a log, and each range is a 95% range. Oil, gas and tight rock look "
    "like fresh water, and very fresh water reads too salty."
)
_IN_PLAIN_WORDS = {
    SOUND: "The water is worked out from the rock's resistivity, Rt, which the log gives well.",
    DOUBTFUL: "The water is worked out from the rock's resistivity, Rt.",
    UNUSABLE: "The log does not give the rock's resistivity, Rt. Do not rely on these numbers.",
}
_OF_FLAGS = {
    SalinityFlag.BEYOND_SATURATION: (
        "No number is given{place}, where the inputs would make the water saltier than any brine."
    ),
    SalinityFlag.METHODS_DISAGREE: "Another method differs by over three times{place}.",
    SalinityFlag.SP_OUT_OF_RANGE: "The water is too fresh or too salty for this method{place}.",
}
_OPTION = r"(?<![\w-])--[a-z]|`"
_EXPONENT = re.compile(r"\b\d+(?:\.\d+)?e[-+]\d+\b")


def water_page(
    log: Log,
    found: Salinity,
    settings: Settings,
    title: str,
    zones: Mapping[str, Settings] | None = None,
) -> WaterPage:
    """`zones` are those that have options of their own."""
    lengths = log.lengths
    metres = units.METRES_PER[lengths.of_depth]
    values = Values(settings.rock(), log)
    order = np.argsort(log.depth, kind="stable")
    fresh = found.wells[0].bases[CLASSES[0]]
    depth, shallowest, deepest = (
        None if z is None else z / metres for z in (fresh.depth, fresh.shallowest, fresh.deepest)
    )
    aquifers, note = _aquifers(log, found, values, order)
    is_sand = np.isfinite(found.tds) | (found.flags & SalinityFlag.NO_SOLUTION.value > 0)
    tds, low, high = as_within(log.depth, is_sand, found.tds, found.tds_low, found.tds_high)
    samples = found.calibration.used if found.calibration else ()
    paragraphs = {
        "How deep the water goes": _depths(log, found),
        "The screen" + "s" * (len(found.screens) > 1): _screens(found, lengths),
        "Water samples": _samples(log, found, settings, values),
        "What was used": _used(log, found, {"": settings, **(zones or {})}, values),
        "Take care": _cautions(log, found, settings, values),
    }
    return WaterPage(
        title=title,
        verdict=_verdict(log, found),
        is_in_doubt=verdict_of(log).doubts(log.depth)[order],
        depth=log.depth[order] / metres,
        unit=lengths.of_depth,
        tds=tds[order],
        low=low[order],
        high=high[order],
        is_sand=is_sand[order],
        lithology=_lithology(log, order),
        classes=CLASSES,
        limits=CLASS_LIMITS,
        base=BaseLine(depth, shallowest, deepest, rounded(fresh.depth or 0.0, lengths)),
        samples=[
            Marked(s.top / metres, s.bottom / metres, _solids(s, found, settings)) for s in samples
        ],
        screens=[Marked(s.top / metres, s.bottom / metres, s.tds) for s in found.screens],
        words={name: list(map(for_a_client, own)) for name, own in paragraphs.items() if own},
        headings=[
            f"Top, {lengths.of_depth}",
            f"Bottom, {lengths.of_depth}",
            "Rt, ohm·m",
            "TDS, mg/L",
            "95% range, mg/L",
            "Class",
            "Chance of that class",
        ],
        aquifers=aquifers,
        note=note,
    )


def for_a_client(text: str) -> str:
    """Without the advice on options, which is for whoever runs chartgen, and with plain numbers."""
    text = re.sub(rf"\s*\([^()]*(?:{_OPTION})[^()]*\)", "", text)
    sentences = []
    for sentence in re.split(r"(?<=\.)\s+(?=[A-Z-])", text):
        if advice := re.search(_OPTION, sentence):
            clauses = re.split(r"(?=[;:] )", sentence[: advice.start()])[:-1]
            sentence = "".join(clauses) + "." * bool(clauses)
        sentences.append(sentence)
    text = " ".join(filter(None, sentences))
    return _EXPONENT.sub(lambda number: f"{float(number[0]):,.10f}".rstrip("0").rstrip("."), text)


def _verdict(log: Log, found: Salinity) -> list[str]:
    """Where the doubts are. Their reasons are for a log analyst, and are in the print."""
    verdict = verdict_of(log)
    if not verdict.word:
        return []
    lines = [f"Verdict: {verdict.word}", _IN_PLAIN_WORDS[verdict.word]]
    if (in_doubt := verdict.doubts(log.depth)).any():
        place = "all along the well" if in_doubt.all() else log.stretches(in_doubt)
        lines.append(f"Rt is in doubt {place}. The print of the log gives the reasons.")
    lines += [f"{text.partition('. ')[0]}." for text in verdict.assumed if " is assumed" in text]
    lines += [f"{_sentence(text)}." for text in found.warnings if text.startswith("the samples")]
    return [text for text in map(for_a_client, lines) if text]


def _sentence(warning: str) -> str:
    return f"But {warning.partition('. ')[0]}, so the numbers below are in doubt"


def _lithology(log: Log, order: Array) -> Lithology | None:
    for kind, name in (("gamma", "Gamma ray"), ("sp", "SP")):
        if curve := recognise.find(kind, log.curves[1:]):
            return Lithology(name, curve.unit, curve.numbers()[order])
    return None


def _depths(log: Log, found: Salinity) -> list[str]:
    """Of fresh water, and of each other class that the well has."""
    well = found.wells[0]
    lines: list[str] = []
    for name, base in well.bases.items():
        if lines and not well.net_sand[name]:
            continue
        lines.append(words.told(name, base, log))
        if name == CLASSES[0] and base.depth is not None and well.elevation is not None:
            height = rounded(abs(well.elevation - base.depth), log.lengths)
            side = "above" if well.elevation > base.depth else "below"
            lines[-1] += f" If the well is vertical, the base is {height} {side} sea level."
        if base.beneath:
            lines.append(
                f"{words.under_saline(base.beneath, log.lengths)} A well to the deeper water must "
                "seal that sand off. Test the deeper sand first: it could instead be tight rock, "
                "or hold oil or gas."
            )
    return list(dict.fromkeys(lines))


def _screens(found: Salinity, lengths: units.Lengths) -> list[str]:
    lines = [screen_line(screen, lengths) for screen in found.screens]
    if any(screen.tds for screen in found.screens):
        each = "foot" if lengths == units.IMPERIAL else "metre"
        lines[-1] += f" This assumes that each {each} of sand yields the same flow."
    return lines


def _solids(sample: Sample, found: Salinity, settings: Settings) -> float:
    """Its TDS, or that which its conductance gives."""
    if sample.tds:
        return sample.tds
    assert sample.conductance and found.calibration
    given = settings.estimate("ct")
    if ct := (given.middle if given else found.calibration.ct):
        return ct * sample.conductance
    rw25 = relations.specific_conductance(sample.conductance)  # each is the other's reciprocal
    return float(relations.milligrams_a_litre(relations.tds_of_sodium_chloride(rw25)))


def _samples(log: Log, found: Salinity, settings: Settings, values: Values) -> list[str]:
    if not (calibration := found.calibration):
        return []
    lengths = log.lengths

    def measured(sample: Sample) -> str:
        amounts = (sample.tds, "mg/L"), (sample.conductance, "µS/cm")
        values = " and ".join(f"{value:,.0f} {unit}" for value, unit in amounts if value)
        return f"{values} from {lengths.depths(sample.top, sample.bottom)}"

    factor = f"{calibration.formation_factor:.3g}"
    if settings.has_factor:
        sampled = np.any(
            [(log.depth >= s.top) & (log.depth <= s.bottom) for s in calibration.used], 0
        )
        factors = (values.need("rt", "F") / found.rw)[sampled & np.isfinite(found.rw)]
        own = f"{np.median(factors):.3g}, which is " if len(factors) else ""
        factor = f"{own}{factor} times that of the stated rock"
    fitted = f"The formation factor that fits {'them' if calibration.samples > 1 else 'it'}"
    fitted += f" is {factor}."
    if calibration.samples < ENOUGH:
        fitted += (
            " Sands differ, so the ranges allow for a factor "
            f"{np.exp(Z_95 * calibration.spread):.1f} times higher or lower."
        )
    return [f"Measured: {'; '.join(map(measured, calibration.used))}.", fitted]


def _cautions(log: Log, found: Salinity, settings: Settings, values: Values) -> list[str]:
    lines = []
    if why := unlikely_temperature(log, values.temperature()):
        lines.append(f"Every number here rests on a temperature of {why}.")
    if (found.flags & SalinityFlag.UNKNOWN_ROCK.value).any():
        lines.append("No gamma ray or SP confirms some of these sands. They may yield no water.")
    lines += [text for text in found.assumed if text.startswith(ON_ASSUMED_DI)]
    if any(text.startswith(CONTRADICTED) for text in found.warnings):
        lines.append("The well's own porosity logs contradict the porosity that was used.")
    for flag, text in _OF_FLAGS.items():
        if len(depths := log.depth[found.flags & flag.value > 0]):
            top, bottom = (rounded(end, log.lengths) for end in (depths.min(), depths.max()))
            lines.append(text.format(place=f" in sands between {top} and {bottom}"))
    return [*lines, _CAUTION + " A water sample would settle it." * (not settings.has_samples)]


def _used(log: Log, found: Salinity, zones: Mapping[str, Settings], values: Values) -> list[str]:
    """`zones` has the whole well under no name."""

    def stated(settings: Settings) -> list[str]:
        given = {
            "Porosity": settings.porosity,
            "Cementation exponent, m": settings.m,
            "Formation factor": settings.formation_factor,
            "TDS over conductance, ct": settings.ct,
        }
        return [f"{name}: {as_given(value)}" for name, value in given.items() if value is not None]

    lines = stated(zones[""])
    for zone, settings in zones.items():
        if own := [line for line in stated(settings) if line not in stated(zones[""])]:
            lines.append(f"In {zone}. {'. '.join(own)}")
    if all(settings.ct is None for settings in zones.values()):
        ct = found.calibration and found.calibration.ct
        salts = f"{ct:.2f} times the conductance, by the samples" if ct else "as of sodium chloride"
        lines.append(
            f"TDS: {salts}" + ". The range allows for other salts" * (OTHER_SALTS in found.ranges)
        )

    degrees = values.temperature()
    degrees, scale = (1.8 * degrees + 32, "°F") if log.is_imperial else (degrees, "°C")
    ends = dict.fromkeys(f"{end:.0f}" for end in (np.nanmin(degrees), np.nanmax(degrees)))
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
    step = float(np.median(np.diff(depth))) if len(depth) > 1 else _THINNEST_CLASS
    sandy = np.flatnonzero(np.isfinite(found.tds[order]))
    runs: list[Array] = []
    for sand in np.split(sandy, np.flatnonzero(np.diff(sandy) > 1) + 1) if len(sandy) else ():
        runs += _by_class(sand, found.tds[order[sand]], step)
    thick = [run for run in runs if len(run) * step >= _THINNEST_SAND]
    listed = sorted(sorted(thick, key=len)[-MOST_AQUIFERS:], key=lambda run: run[0])
    rt = np.broadcast_to(np.nan if (own := values.get("rt")) is None else own, depth.shape)
    metres = units.METRES_PER[log.lengths.of_depth]

    is_in_doubt = verdict_of(log).doubts(log.depth)
    chances: list[float] = []

    def row(run: Array) -> list[str]:
        along = (rt, found.tds, found.tds_low, found.tds_high)
        rock, *solids = (float(np.median(curve[order[run]])) for curve in along)
        tds, low, high = map(milligrams, solids)
        top, bottom = (depth[run[[0, -1]]] + np.array([-step, step]) / 2) / metres
        name = str(salinity_class(solids[0]))
        chances.append(float(np.median(found.probabilities[name][order[run]])))
        name += ", but Rt is in doubt" * bool(is_in_doubt[order[run]].mean() > 1 / 2)
        ohms = f"{float(f'{rock:.3g}'):,.10g}" if np.isfinite(rock) else ""
        return [
            f"{top:z.1f}",
            f"{bottom:.1f}",
            ohms,
            tds,
            f"{low} to {high}",
            name,
            f"{chances[-1]:.0%}",
        ]

    more = len(runs) - len(listed)
    note = f"The chart shows {more} thinner sand{'s' * (more > 1)} besides." if more else ""
    rows = [row(run) for run in listed]
    if min(chances, default=1) < 1 / 2:
        note = f"A chance under 50% means that the water may well be of the next class. {note}"
    return rows, note.strip()


def _by_class(sand: Array, tds: Array, step: float) -> list[Array]:
    """The rows of a sand, parted where the class changes with enough of it on both sides."""
    steady = running_median(tds, window(2 * _THINNEST_CLASS, step))
    changes = np.flatnonzero(np.diff(np.searchsorted(CLASS_LIMITS, steady))) + 1
    least, cuts = _THINNEST_CLASS / step, [0]
    for change in changes:
        if change - cuts[-1] >= least and len(sand) - change >= least:
            cuts.append(int(change))
    return [sand[start:end] for start, end in pairwise([*cuts, len(sand)])]
