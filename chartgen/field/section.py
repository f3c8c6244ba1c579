"""`section`: a cross-section through the wells of a folder of results."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from chartgen.drawing.output import save, to_figure
from chartgen.errors import ChartgenError, quietly, suggest, warn
from chartgen.field import line
from chartgen.field.stored_wells import StoredWell, named, stored_wells
from chartgen.field.zoning import is_same_name
from chartgen.fluids.salinity.bases import ABOVE, BELOW
from chartgen.logs.verdict import WORDS, verdict_of
from chartgen.physics.rocks.salinity import CLASS_LIMITS, CLASSES
from chartgen.plots.section.page import sheet_of
from chartgen.plots.section.picture import Band, Column, FreshBase, Section
from chartgen.support import files
from chartgen.support.arrays import Array
from chartgen.support.keywords import spellchecked
from chartgen.support.units import METRES_PER

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_SEA = ("sea", "sea level", "msl")
_FEWEST_WELLS = 2
_FAR_APART = 20.0
"""In metres."""
_DEVIATED = (
    "Wells at one place have the same top at very different elevations, so some are not vertical, "
    "and the relief between them is false."
)
_ROUNDING = 0.001
"""Of a stretch's ends in a header, in metres."""


class _Datum(NamedTuple):
    depths: list[float | None]
    """Where it lies in each well, in metres along the hole."""
    words: str
    axis: str
    lacking: str = ""
    """What a well lacks that cannot be hung from it."""
    is_upward: bool = False


@spellchecked
def section(
    results: files.PathLike,
    wells: Sequence[str] | str = (),
    out: files.PathLike | None = None,
    *,
    datum: str | None = None,
    title: str = "",
) -> "Figure":
    """A cross-section, with each well's rock, Rt and water, and the tops joined between them.

    results: a folder that `interpret` wrote.
    wells: by name, API number or file, from left to right. Default: all, along their line.
    out: a .pdf, .png or .svg file.
    datum: "sea", or the zone whose top the wells hang from. Default: sea level.

    >>> done = interpret("examples/field", "study", wells="examples/wells.csv", plot="none")
    >>> figure = section("study", ["Mill 2", "Depot 4"], "section.pdf")
    """
    if out:
        files.picture_format(out)
    stored = stored_wells(Path(results))
    names = [wells] if isinstance(wells, str) else list(map(str, wells))
    chosen = [named(stored, name) for name in names] or _along_their_line(stored)
    level = _datum(chosen, datum)
    hung = [(well, z) for well, z in zip(chosen, level.depths, strict=True) if z is not None]
    notes = []
    if others := ", ".join(w.name for w, z in zip(chosen, level.depths, strict=True) if z is None):
        if names or len(hung) < _FEWEST_WELLS:
            raise ChartgenError(f"these wells have no {level.lacking}: {others}. {_advice(level)}")
        warn(f"these wells have no {level.lacking}, and are left out: {others}. {_advice(level)}")
        notes.append(f"Left out, as they have no {level.lacking}: {others}.")
    if len(hung) < _FEWEST_WELLS:
        raise ChartgenError(f"a section needs two wells or more, and has only {chosen[0].name}")

    sheet = sheet_of(_picture(hung, level, title, notes))
    if out:
        files.refuse_overwrite([out], [well.path.with_suffix(".pdf") for well in stored])
        save(sheet, out)
    with quietly(bool(out)):  # saving has given the same warnings
        return to_figure(sheet)


def _along_their_line(wells: list[StoredWell]) -> list[StoredWell]:
    places = line.on_a_map(wells)
    if unplaced := [w.name for w, place in zip(wells, places, strict=True) if np.isnan(place[0])]:
        warn(
            f"these wells have no location, so they stand at the right in the order of their "
            f"files: {', '.join(unplaced)}. Name the wells in order, or interpret them with --wells"
        )
    return [wells[index] for index in line.along_their_line(places)]


def _datum(wells: list[StoredWell], datum: str | None) -> _Datum:
    elevations = [well.place.elevation for well in wells]
    if datum is None and all(elevation is None for elevation in elevations):
        warn(
            "no well has an elevation, so each hangs from its own zero of depth. Interpret them "
            "with --wells, or give --datum ZONE"
        )
        return _Datum([0.0] * len(wells), "each well's own zero of depth", "Depth")
    if datum is None or datum.strip().lower() in _SEA:
        return _Datum(elevations, "sea level", "Elevation", "elevation", is_upward=True)

    zones = list(dict.fromkeys(top.name for well in wells for top in well.tops))
    if not (name := next((zone for zone in zones if is_same_name(zone, datum)), None)):
        advice = suggest(datum, ["sea", *zones]) if zones else "Interpret them with --tops."
        raise ChartgenError(f"--datum: these wells have no zone '{datum}'. {advice}")
    tops = [next((t.top for t in well.tops if is_same_name(t.name, name)), None) for well in wells]
    return _Datum(tops, f"the top of {name}", "Depth below the datum", f"top of {name}")


def _advice(level: _Datum) -> str:
    if level.is_upward:
        return "Interpret them with --wells, or give --datum ZONE"
    return "Give another --datum, or name only the other wells"


def _picture(
    hung: list[tuple[StoredWell, float]], level: _Datum, title: str, notes: list[str]
) -> Section:
    wells = [well for well, _ in hung]
    unit = "ft" if all(well.log.is_imperial for well in wells) else "m"
    places = line.on_a_map(wells)
    if level.is_upward and _seem_deviated(hung, places):
        warn(f"{_DEVIATED[0].lower()}{_DEVIATED[1:]} Give --datum ZONE")
        notes = [*notes, _DEVIATED]
    spellings: list[str] = []
    for top in (top for well in wells for top in well.tops):
        if not any(is_same_name(top.name, known) for known in spellings):
            spellings.append(top.name)
    vertical = "elevations assume vertical wells" if level.is_upward else "so are thicknesses"
    return Section(
        title=title or f"Section from {wells[0].name} to {wells[-1].name}",
        datum=level.words,
        axis=level.axis,
        is_upward=level.is_upward,
        unit=unit,
        columns=[_column(well, zero, METRES_PER[unit], spellings) for well, zero in hung],
        places=places / METRES_PER[unit],
        ends=line.compass_ends(places),
        classes=_class_names(),
        notes=[f"Depths are along the hole, and {vertical}.", *notes],
    )


def _seem_deviated(hung: list[tuple[StoredWell, float]], places: Array) -> bool:
    """Whether two wells at one place put the same top at very different elevations."""
    seen: dict[tuple[bytes, str], float] = {}
    for (well, zero), place in zip(hung, places, strict=True):
        for top in well.tops[:1] if np.isfinite(place).all() else ():
            first = seen.setdefault((place.tobytes(), top.name), top.top - zero)
            if abs(first - (top.top - zero)) > _FAR_APART:
                return True
    return False


def _class_names() -> list[str]:
    limits = [f"{limit:,.0f}" for limit in CLASS_LIMITS]
    spans = [
        f"under {limits[0]}",
        *map("{} to {}".format, limits, limits[1:]),
        f"over {limits[-1]}",
    ]
    return [f"{name.capitalize()}, {span} mg/L" for name, span in zip(CLASSES, spans, strict=True)]


def _column(well: StoredWell, zero: float, metres: float, spellings: list[str]) -> Column:
    def level(depth: float) -> float:
        return (depth - zero) / metres

    depth = well.log.depth
    unknown = np.full(len(depth), np.nan)
    rt, classes = (unknown if c is None else c for c in map(well.curve, ("RT", "TDS_CLASS")))
    bands = [
        Band(
            next(known for known in spellings if is_same_name(known, top.name)),
            level(top.top),
            level(top.top if top.bottom is None else top.bottom),
        )
        for top in well.tops
    ]
    base = None
    if (fresh := well.base_of_fresh_water) and fresh.where in ("found", ABOVE, BELOW):
        sands = depth[np.isfinite(classes)]
        beyond = {ABOVE: -1, BELOW: 1}.get(fresh.where, 0)
        at = fresh.depth if fresh.depth is not None else sands[-(beyond > 0)]
        upper = sands[0] if fresh.shallowest is None else fresh.shallowest
        lower = sands[-1] if fresh.deepest is None else fresh.deepest
        base = FreshBase(level(at), level(upper), level(lower), beyond)
    return Column(
        name=well.name,
        level=(depth - zero) / metres,
        zero=level(0.0),
        rock=well.rock,
        rt=rt,
        water=classes - 1,
        verdict=_verdicts(well),
        bands=bands,
        base=base,
    )


def _verdicts(well: StoredWell) -> Array:
    """At each depth, its place among `WORDS`, or NaN."""
    depth, verdict = well.log.depth, verdict_of(well.log)
    is_of_all = verdict.word and not verdict.stretches
    found = np.full(len(depth), WORDS.index(verdict.word) if is_of_all else np.nan)
    for stretch in verdict.stretches:
        rows = (depth >= stretch.top - _ROUNDING) & (depth <= stretch.bottom + _ROUNDING)
        found[rows] = WORDS.index(stretch.verdict)
    return found
