"""The legend of a cross-section. It explains only what the section has."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from chartgen.drawing import legend
from chartgen.drawing.legend import Entry
from chartgen.drawing.sheet import DASHED, Box, Sheet
from chartgen.plots import colours
from chartgen.plots.section import correlation, panel
from chartgen.plots.section.panel import FRESH, GROUND, TOP, WATERS
from chartgen.plots.section.picture import Section

_ROCKS = ("Shale", "Sand, or other permeable rock", "Tight rock")
_VERDICTS = ("", "Doubtful Rt (right edge)", "Unusable Rt (right edge)")
_LONGEST_NAME = 40


def entries(section: Section, shows_ground: bool) -> dict[str, list[Entry]]:
    """By their headings."""

    def swatches(name: str, meanings: Sequence[str], palette: Sequence[str]) -> list[Entry]:
        shown = np.hstack([getattr(column, name) for column in section.columns])
        kinds = enumerate(zip(meanings, palette, strict=True))
        return [legend.swatch(text, colour) for n, (text, colour) in kinds if text and n in shown]

    rt = legend.stroke("Rt in ohm·m, with a line at each power of ten", weight=0.55)
    rocks = swatches("rock", _ROCKS, colours.ROCKS)
    doubts = swatches("verdict", _VERDICTS, colours.VERDICTS)
    zones = panel.zone_colours(section).items()
    found = {
        "Wells": [*rocks, rt, *doubts],
        "Water": swatches("water", section.classes, WATERS),
        "Zones": [legend.swatch(panel.shortened(name, _LONGEST_NAME), c) for name, c in zones],
        "Lines": list(_lines(section, shows_ground)),
    }
    return {heading: own for heading, own in found.items() if own}


def _lines(section: Section, shows_ground: bool) -> Iterator[Entry]:
    wells = [column.bands for column in section.columns]
    if any(wells):
        yield legend.stroke("Top of a zone", **TOP)
    pairs = (pair for left, right in pairwise(wells) for pair in correlation.joined(left, right))
    if any(band.is_absent for pair in pairs for band in pair):
        meaning = "Zone that is absent, or not picked, in the next well"
        yield legend.stroke(meaning, dashes=DASHED, **TOP)
    sides = {column.base.beyond for column in section.columns if column.base}
    if 0 in sides:
        yield legend.stroke("Base of fresh water, with its 95% range at each well", **FRESH)
    if 1 in sides:
        yield _pointing("Fresh to the last sand", 1)
    if -1 in sides:
        yield _pointing("No fresh water found", -1)
    if shows_ground:
        yield legend.stroke("Ground, or zero of depth", **GROUND)


def _pointing(meaning: str, downward: int) -> Entry:
    def draw(sheet: Sheet, box: Box) -> None:
        x, y = box.middle
        panel.pointer(sheet, x, y + downward * box.height / 2, downward)

    return Entry(meaning, draw)
