"""A cross-section on a sheet: its size and scales, its headings and its legend."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from chartgen.drawing import legend, lettering
from chartgen.drawing.grid import Scale
from chartgen.drawing.lettering import Verbatim, number
from chartgen.drawing.sheet import ACCENT, DASH_DOT, INK, MUTED, Box, Sheet
from chartgen.plots.section import key, panel, plan
from chartgen.plots.section.panel import Panel, shortened
from chartgen.plots.section.picture import Section
from chartgen.support.arrays import Array
from chartgen.support.units import METRES_PER
from chartgen.version import __version__

# In millimetres.
_SHEETS = {7: (297.0, 210.0), 18: (420.0, 297.0), 30: (594.0, 420.0)}
"""A4, A3 and A2, for up to so many wells. Each further well widens the sheet."""
_A_FURTHER_WELL = 17.0
_MARGIN = 12.0
_TITLE = 17.0
_AXIS = 15.0
_FOR_NAMES = 7.0, 30.0
_WIDEST_WELL, _NARROWEST_WELL = 30.0, 11.0
_LEAST_GAP = 5.0
_UNDER_THE_PANEL = 13.0
_PLAN = 0.2, 0.17
"""Shares of the sheet's width and height."""
_LEGEND_HEADINGS = 13.0
_TALLEST_PLAN = 48.0

_WELL_SHARE = 0.6
"""Of the distance from one well to the next."""
_NEAR_THE_GROUND = 0.5
"""The ground is drawn if it adds no more than this share to the section's height."""
_ROUND_SCALES = np.outer(
    10.0 ** np.arange(7), (1, 1.2, 1.5, 1.8, 2, 2.5, 3, 3.5, 4, 5, 6, 7, 8, 9)
).ravel()
_NAME_TYPE = 9.0
_SLANT = 40.0
"""Degrees, for names that are too long to stand level."""


def sheet_of(section: Section) -> Sheet:
    sheet = _blank(len(section.columns))
    left, right = _MARGIN, sheet.width - _MARGIN
    shows_ground, (highest, lowest) = _extent(section)
    across = Box(left + _AXIS, 0, right - _AXIS, 0)
    middles, width, per_unit = _across(section, across)
    names = [Verbatim(shortened(column.name)) for column in section.columns]
    longest = max(lettering.width(name, _NAME_TYPE, "bold") for name in names)
    is_slanted = longest > np.diff(middles).min() - 1
    headings = 13 + (longest * np.sin(np.radians(_SLANT)) if is_slanted else 0)

    top = sheet.height - _MARGIN - _TITLE - headings
    bottom = _foot(sheet, section, shows_ground, left, right) + _UNDER_THE_PANEL
    millimetres = 1000 * METRES_PER[section.unit]
    least_scale = (lowest - highest) * millimetres / (top - bottom)
    scale = _ROUND_SCALES[np.searchsorted(_ROUND_SCALES, least_scale)]
    spare = ((top - bottom) * scale / millimetres - (lowest - highest)) / 2
    levels = Scale("", lowest + spare, highest - spare, log=False, numbered=False)
    box = across._replace(bottom=bottom, top=top)

    drawn = Panel(section, box, middles, width, levels)
    drawn.draw(sheet, shows_ground)
    _axes(sheet, section, drawn, box, levels)
    _headings(sheet, drawn, names, is_slanted)
    _distances(sheet, section, middles, box, per_unit)
    scales = f"Vertical scale 1:{scale:,.0f}"
    if per_unit:
        scales += f", exaggerated {number(millimetres / scale / per_unit, 2)} times"
    _title(sheet, section, f"Hung from {section.datum}. {scales}.", left, right)
    return sheet


def _blank(wells: int) -> Sheet:
    most = next((most for most in _SHEETS if wells <= most), max(_SHEETS))
    width, height = _SHEETS[most]
    return Sheet(width + _A_FURTHER_WELL * max(wells - most, 0), height)


def _extent(section: Section) -> tuple[bool, tuple[float, float]]:
    """Whether the ground is shown, and the highest and the lowest level."""
    highest = min(column.level[0] for column in section.columns)
    lowest = max(column.level[-1] for column in section.columns)
    ground = min(column.zero for column in section.columns)
    shows_ground = section.is_upward and highest - ground <= _NEAR_THE_GROUND * (lowest - highest)
    highest = min(ground, highest) if shows_ground else highest
    clear = max(0.015 * (lowest - highest), 0.1)
    return shows_ground, (highest - clear, lowest + clear)


def _steps(section: Section) -> Array:
    """From each well to the next, over the ground."""
    return np.hypot(*np.diff(section.places, axis=0).T)


def _across(section: Section, box: Box) -> tuple[Array, float, float | None]:
    """The wells' middles and their width, and the mm for a unit of distance if it is to scale.

    They stand evenly if some have no place, or would otherwise touch.
    """

    def for_names(index: int) -> float:
        names = (Verbatim(shortened(band.name)) for band in section.columns[index].bands)
        widths = (lettering.width(name, panel.NAME_TYPE, "italic") for name in names)
        return float(np.clip(max(widths, default=0) + 5, *_FOR_NAMES))

    start, end = box.left + for_names(0), box.right - for_names(-1)
    steps = _steps(section)
    is_to_scale = bool((steps > 0).all())
    if is_to_scale:
        nearest = steps.min() / steps.sum() * (end - start - _NARROWEST_WELL)
        is_to_scale = nearest >= _NARROWEST_WELL + _LEAST_GAP
    shares = steps / steps.sum() if is_to_scale else np.full(len(steps), 1 / len(steps))
    nearest = shares.min() * (end - start) / (1 + _WELL_SHARE * shares.min())
    width = float(np.clip(_WELL_SHARE * nearest, _NARROWEST_WELL, _WIDEST_WELL))
    length = end - start - width
    middles = start + width / 2 + length * np.append(0, np.cumsum(shares))
    return middles, width, length / steps.sum() if is_to_scale else None


def _title(sheet: Sheet, section: Section, subtitle: str, left: float, right: float) -> None:
    y = sheet.height - _MARGIN
    title = Verbatim(shortened(section.title, 140))
    sheet.text(left, y - 2.5, title, 17, style="bold", limit=right - left)
    sheet.text(left, y - 9, Verbatim(subtitle), 10, colour=MUTED, limit=right - left)
    sheet.line((left, y - 12.5), (right, y - 12.5), colour=ACCENT, weight=1.4)


def _axes(sheet: Sheet, section: Section, drawn: Panel, box: Box, levels: Scale) -> None:
    fine, numbered = levels.ticks(box.height)[0][:2]
    for x, outward, end in zip((box.left, box.right), (-1, 1), section.ends, strict=True):
        for ticks, length in ((fine, 0.7), (numbered, 1.5)):
            sheet.lines([[(x, y), (x + outward * length, y)] for y in drawn.y(ticks)], INK, 0.5)
        for level in numbered:
            text = number((-level if section.is_upward else level) + 0.0, 7)
            align = (1 - outward) / 2
            sheet.text(x + 2.2 * outward, float(drawn.y(level)), text, 8, align=align, limit=8.5)
        title = f"{section.axis}, {section.unit}"
        sheet.text(x + outward * (_AXIS - 1.5), box.middle[1], title, 9, align=0.5, angle=90)
        sheet.text(x, box.top + 4, end, 12, style="bold", align=(1 - outward) / 2, colour=ACCENT)
    if box.bottom < (y := float(drawn.y(0.0))) < box.top:
        sheet.line((box.left, y), (box.right, y), weight=0.7, dashes=DASH_DOT)
    sheet.box(box, INK, weight=0.8)


def _headings(sheet: Sheet, drawn: Panel, names: list[Verbatim], is_slanted: bool) -> None:
    """Over each well: the ends of Rt's scale, its number in the plan, and its name."""
    ends = number(drawn.rt_scale.start), number(drawn.rt_scale.end)
    for index, (well, name) in enumerate(zip(drawn.wells, names, strict=True), 1):
        track, x = drawn.track_of(well), well.middle[0]
        ticks = track.left + track.width * drawn.rt_scale.fraction(drawn.decades())
        sheet.lines([[(at, well.top), (at, well.top + 0.9)] for at in ticks], INK, 0.5)
        for at, text, align in zip((track.left, track.right), ends, (0.5, 0.7), strict=True):
            sheet.text(at, well.top + 2.3, text, 6.5, align=align)
        sheet.dot(x, well.top + 6.6, 2.0, ACCENT, None)
        sheet.text(x, well.top + 6.6, str(index), 7, align=0.5, colour=ACCENT)
        align, angle = (0.0, _SLANT) if is_slanted else (0.5, 0.0)
        sheet.text(x, well.top + 11, name, _NAME_TYPE, style="bold", align=align, angle=angle)


def _distances(
    sheet: Sheet, section: Section, middles: Array, box: Box, per_unit: float | None
) -> None:
    steps, y = _steps(section), box.bottom - 3.5
    sheet.lines([[(x, box.bottom), (x, box.bottom - 2)] for x in middles], INK, 0.5)
    for (start, end), step in zip(pairwise(middles), steps, strict=True):
        if np.isfinite(step):
            text = plan.spelt_distance(step, section.unit)
            sheet.text((start + end) / 2, y, text, 7.5, align=0.5, limit=end - start - 1)
    if per_unit:
        plan.draw_bar(sheet, box.left, y - 5, box.width / 5, per_unit, section.unit)
    else:
        text = "The wells stand evenly, and not to scale."
        if np.isfinite(steps).any():
            text += " Their distances over the ground are written between them."
        sheet.text(box.left, y - 4.5, text, 7.5, colour=MUTED)


def _foot(sheet: Sheet, section: Section, shows_ground: bool, left: float, right: float) -> float:
    """The legend and the notes, beside the plan. Returns where they begin."""
    placed = section.places[np.isfinite(section.places[:, 0])]
    has_plan = len(placed) > 1 and np.ptp(placed, axis=0).any()
    width, height = np.multiply(_PLAN, (sheet.width, sheet.height)) * has_plan
    height, end = min(height, _TALLEST_PLAN), right - width - 6

    def draw(on: Sheet, y: float) -> float:
        for heading, entries in key.entries(section, shows_ground).items():
            on.text(left, y - legend.LEADING / 2, heading, 8, style="bold", colour=ACCENT)
            y = legend.draw(on, left + _LEGEND_HEADINGS, end, y, entries)
        notes = Verbatim(" ".join([*section.notes, f"By chartgen {__version__}."]))
        return on.paragraph(left, y - 1, end - left, notes, 8, colour=MUTED)

    top = _MARGIN + max(-draw(replace(sheet, marks=[]), 0), height)
    draw(sheet, top)
    if has_plan:
        plan.draw(sheet, Box(right - width, _MARGIN, right, top), section.places, section.unit)
    return top
