"""The guide's page on thin invaded beds: the method, and an example from the book's own tools."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from chartgen.book import thin_curves
from chartgen.book.catalogue import Entry
from chartgen.book.families.thin import draw_curves, ruled
from chartgen.book.family import mud_note
from chartgen.book.names import tool_name
from chartgen.book.schema import Config
from chartgen.book.thin_curves import Case, Panel
from chartgen.drawing.lettering import Verbatim, number
from chartgen.drawing.page import Page
from chartgen.drawing.sheet import ACCENT, DASHED, PAPER, WARM, Box
from chartgen.forward import thin_bed
from chartgen.model.tool import Tool, investigation
from chartgen.support.arrays import Array

TITLE = "How to read a thin invaded bed"
_STEPS = (
    "Take the bed's thickness from the SP or the shortest tool, and R_s from the deepest tool "
    "opposite the shoulders. Take R_i from a microlog, or from a thick bed of the same rock. "
    "Divide each resistivity by R_m.",
    "Turn to the Thn chart for your tool with the nearest shoulders and invasion. Enter with the "
    "thickness and the reading, and read R_t/R_m between the curves, on a logarithmic scale.",
    "Trust the tool whose curves are farthest apart there. If two tools disagree, try other "
    "invasion.{normal}",
    "Between two pages, interpolate the curves' readings, not the two answers.{lateral} For any "
    "other hole, shoulders or invasion, give the thickness and the shoulder to chartgen solve.",
)
_OF_KINDS = {
    "normal": " A normal is reversed in a resistive bed that is thinner than its spacing.",
    "lateral": " That is rough for a lateral in a bed thinner than its spacing.",
}
"""What the steps say only to those who have such a tool."""
_RM = 2.0
"""In ohm·m."""
_CLEAR_OF_THE_FRAME = 1.1
_THICKNESS_IN_SPACINGS = {"lateral": 1.5}
_USUAL_THICKNESS_IN_SPACINGS = 2.0
_LEAST_THICKNESS_IN_HOLES = 8.0
_ROUND = np.outer(10.0 ** np.arange(-3, 5), (1, 1.2, 1.4, 1.6, 2, 3, 4, 5, 6, 7, 8)).ravel()
"""Thicknesses that have a line on the grid."""
_USUAL_RS_RM = 5.0
_CONTRAST = {"induction": 0.3}
_USUAL_CONTRAST = 7.0
"""Rt/Rs, or as near to it as the curves allow."""
_WELL_APART = 0.2
"""The least slope of ln Ra against ln Rt that makes a clear example."""
_WORST_MISS = 0.1
"""Of the Rt that is read, from the truth."""
_NO_EXAMPLE = (
    "There is no example, because this book's curves are too close together or too few to read "
    "between. Give [album.thin] more values of rt_rm, or shallower invasion."
)


class Bracket(NamedTuple):
    """Two neighbouring curves at one thickness, and a reading. All are over Rm."""

    rt: Array
    ra: Array
    reading: float

    @property
    def holds(self) -> bool:
        return bool(self.ra[0] < self.reading < self.ra[1])

    @property
    def share(self) -> float:
        """Of the way from the first curve to the second, as a ruler measures it."""
        return float(np.log(self.reading / self.ra[0]) / np.log(self.ra[1] / self.ra[0]))

    @property
    def answer(self) -> float:
        return float(self.rt[0] * (self.rt[1] / self.rt[0]) ** self.share)


class Example(NamedTuple):
    case: Case
    thickness: float
    """In the book's unit."""
    rt: float
    """The truth, over Rm."""
    panel: int
    bracket: Bracket


def _tool(config: Config) -> Tool:
    """The shortest that reads past the invasion, or else the deepest."""
    tools = sorted({case.tool: None for case in thin_curves.cases(config)}, key=investigation)
    di = config.album.thin.di_d0[-1] * config.hole
    return next((tool for tool in tools if investigation(tool) >= di), tools[-1])


def _reading(config: Config, case: Case, rt: float, thickness: float) -> float:
    """Ra/Rm from the solver, not from the curves."""
    metres = thickness / config.units.thickness_scale
    axes = [[case.rs], [rt], [case.ri], [case.di_d0], [metres]]
    return _rounded(thin_bed.on_grid(case.tool, config.setting, axes).peak(rt >= case.rs).item(), 3)


def _rounded(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}")


def _nearest(values: Sequence[float] | Array, wanted: float) -> float:
    return float(min(values, key=lambda value: abs(np.log(value / wanted))))


def example(config: Config) -> Example | None:
    """A bed whose Rt lies between two curves that are well apart, if the page has such."""
    tool, section = _tool(config), config.album.thin
    rs = _nearest(section.rs_rm, _USUAL_RS_RM)
    case = [case for case in thin_curves.cases(config) if (case.tool, case.rs) == (tool, rs)][-1]
    spacings = _THICKNESS_IN_SPACINGS.get(tool.kind, _USUAL_THICKNESS_IN_SPACINGS)
    metres = max(spacings * tool.spacing, _LEAST_THICKNESS_IN_HOLES * config.hole)
    thinnest = thin_curves.panels(config, case)[0].thickness[0]
    on_page = [value for value in _ROUND if value > _CLEAR_OF_THE_FRAME * thinnest]
    thickness = _nearest(on_page, metres * config.units.thickness_scale)

    pairs = [
        (index, part.rt[low : low + 2], part.ra[low : low + 2, 0])
        for index, part in enumerate(thin_curves.panels_at(config, case, np.array([thickness])))
        for low in range(len(part.rt) - 1)
    ]
    wanted = rs * _CONTRAST.get(tool.kind, _USUAL_CONTRAST)

    def merit(pair: tuple[int, Array, Array]) -> tuple[float, float]:
        _, rt, ra = pair
        slope = np.nan_to_num(np.log(ra[1] / ra[0]) / np.log(rt[1] / rt[0]), nan=-np.inf)
        return min(slope, _WELL_APART), -abs(np.log(rt.prod() / wanted**2))

    panel, rt, ra = max(pairs, key=merit)
    truth = _rounded(rt.mean(), 2)
    bracket = Bracket(rt, ra, _reading(config, case, truth, thickness))
    if not bracket.holds or abs(bracket.answer / truth - 1) > _WORST_MISS:
        return None
    return Example(case, thickness, truth, panel, bracket)


def _on_one_page(config: Config, worked: Example) -> str:
    case, bracket, units = worked.case, worked.bracket, config.units
    rm = _RM if config.has_mud else 1.0
    low, high = map(number, bracket.rt)
    reading = thin_curves.panels(config, case)[worked.panel].reading.lower()
    invasion = f", R_i = {number(case.ri * rm)} ohm·m and d_i/d_0 = {number(case.di_d0)}"
    return (
        f"In a bed {number(worked.thickness)} {units.thickness_unit} thick, the {reading} of the "
        f"{tool_name(case.tool)} is {number(bracket.reading * rm)} ohm·m. The hole is "
        f"{units.diameter(config.hole)}, R_m = {number(rm)} ohm·m, R_s = {number(case.rs * rm)} "
        f"ohm·m{invasion * (case.di_d0 > 1)}.{mud_note(config)} So turn to "
        f"{thin_curves.cases(config)[case]}, repeated below, for {case.details}. Go up from "
        f"{number(worked.thickness)} {units.thickness_unit} and across from R_a/R_m = "
        f"{number(bracket.reading, 3)}. The point is {bracket.share:.2f} of the way from the curve "
        f"{low} to the curve {high}, so R_t/R_m = {low} × ({high}/{low}) to the power "
        f"{bracket.share:.2f}, or {number(bracket.answer, 2)}, and R_t = "
        f"{number(_rounded(bracket.answer, 2) * rm, 3)} ohm·m. The reading was computed for "
        f"{number(worked.rt * rm)} ohm·m."
    )


class Between(NamedTuple):
    """The example's bed, with one thing changed to halfway to another page."""

    along: str
    case: Case
    other: Case
    on_other: Array
    """Ra/Rm of the example's two curves on that page."""
    bracket: Bracket


def between_pages(config: Config, worked: Example) -> Between | None:
    """None if no other page has the example's two curves on either side of the reading."""
    own, rt = worked.case, worked.bracket.rt
    for along in thin_curves.SYMBOLS:
        for other in reversed(thin_curves.neighbours(config, own, along)):
            halfway = _rounded(np.sqrt(getattr(own, along) * getattr(other, along)), 2)
            case = own.changed(along, halfway)
            for part in thin_curves.panels_at(config, other, np.array([worked.thickness])):
                on_other = part.ra[np.isin(part.rt, rt), 0]
                if len(on_other) < 2 or (rt[0] >= own.rs) != (rt[0] >= other.rs):
                    continue
                reading = _reading(config, case, worked.rt, worked.thickness)
                bracket = Bracket(rt, np.sqrt(worked.bracket.ra * on_other), reading)
                if bracket.holds:
                    return Between(along, case, other, on_other, bracket)
    return None


def _on_two_pages(config: Config, worked: Example, between: Between) -> str:
    along, bracket, numbers = between.along, between.bracket, thin_curves.cases(config)
    halfway, own, other = (
        number(getattr(case, along)) for case in (between.case, worked.case, between.other)
    )

    def both(values: Array) -> str:
        return " and ".join(number(value, 3) for value in values)

    return (
        f"With {thin_curves.SYMBOLS[along]} = {halfway}, the same bed reads R_a/R_m = "
        f"{number(bracket.reading, 3)}. On a logarithmic scale {halfway} is halfway from {own} to "
        f"{other}. At this thickness the curves {both(bracket.rt)} read {both(worked.bracket.ra)} "
        f"on {numbers[worked.case]}, and {both(between.on_other)} on {numbers[between.other]}. "
        f"Halfway between, they read {both(bracket.ra)}. The reading is {bracket.share:.2f} of the "
        f"way from one to the other, so R_t/R_m = {number(bracket.answer, 2)}. The truth is "
        f"{number(worked.rt)}."
    )


def _chart(page: Page, config: Config, worked: Example, panel: Panel) -> None:
    sheet, area = page.sheet, page.plot_area
    grid = ruled(sheet, area._replace(top=area.top - 3), config, worked.case.tool, panel)
    left, bottom = grid.box[:2]
    x, y = grid.points(worked.thickness, worked.bracket.reading)
    pointers = [Box(left, y - 1, x, y + 1), Box(x - 1, bottom, x + 1, y)]
    draw_curves(grid, panel, [*pointers, Box(x - 2, y - 8, x + 2, y + 8)])
    sheet.line((left, y), (x, y), (x, bottom), colour=WARM, weight=1.3, dashes=DASHED)
    sheet.dot(x, y, 0.9, WARM, PAPER)


def draw(page: Page, config: Config, entries: Sequence[Entry]) -> None:
    sheet, (left, _, right, top) = page.sheet, page.free
    top -= 4
    kinds = {tool.kind for tool in config.sondes}
    remarks = {kind: text if kind in kinds else "" for kind, text in _OF_KINDS.items()}
    for index, step in enumerate(_STEPS, 1):
        sheet.paragraph(left, top, 6, str(index), 10, style="bold", colour=ACCENT)
        top = sheet.paragraph(left + 6, top, right - left - 6, step.format(**remarks), 10) - 1.8
    worked = example(config)
    if worked is None:
        sheet.paragraph(left, top - 4, right - left, Verbatim(_NO_EXAMPLE), 10)
        return
    texts = {"Example": _on_one_page(config, worked)}
    if between := between_pages(config, worked):
        texts["Between pages"] = _on_two_pages(config, worked, between)
    for heading, text in texts.items():
        sheet.text(left, top - 4, heading, 12, style="bold", colour=ACCENT)
        top = sheet.paragraph(left, top - 7.5, right - left, text, 10)
    page.free = page.free._replace(top=top)
    _chart(page, config, worked, thin_curves.panels(config, worked.case)[worked.panel])
