"""The SP: its correction for thickness and invasion, and its shapes in soft and in hard rock."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
import scipy

from chartgen.book.family import Chart, Family, hole_name, tool
from chartgen.book.schema import Config
from chartgen.drawing.grid import Grid, Scale
from chartgen.drawing.page import Page
from chartgen.drawing.sheet import DASHED, INK, MUTED, WARM, Box
from chartgen.physics.layered import single_bed, sp
from chartgen.physics.layered.stack import Layers
from chartgen.support.arrays import Array

_SHOULDERS = (1, 5, 20)
"""Rs/Rm, one to a page."""
_ON_THE_CURVES = (1, 5, 10, 20, 50, 100, 200, 500)
_INVASIONS = ((1, 1), (2, 1), (5, 1), (10, 1), (5, 0.2), (5, 5))
"""di/d0 and Rt/Ri, one to a panel."""
_THICKNESS = {"m": (0.3, 30), "ft": (1, 100)}
_COMPUTED = 17
"""Thicknesses. A spline joins them."""


class _ShareScale(Scale):
    """Numbered at each tenth, however short it is."""

    def ticks(self, length: float) -> tuple[list[Array], Array]:
        tenths = np.linspace(0, 1, 11)
        return [np.linspace(0, 1, 21), tenths, np.empty(0)], tenths


class _Bed(NamedTuple):
    """Its thickness is in hole diameters, and its resistivities are over Rm."""

    name: str
    thickness: float
    rt: float
    ri: float | None = None
    """Only a permeable bed has one."""


class _Section(NamedTuple):
    rock: str
    beds: tuple[_Bed, ...]
    note: str


_DI_D0 = 4
_SOFT = _Section(
    "soft",
    (
        _Bed("Shale", 16, 2),
        _Bed("Thick water sand", 30, 1, 6),
        _Bed("Shale", 16, 2),
        _Bed("Thin water sand", 5, 1, 6),
        _Bed("Shale", 16, 2),
        _Bed("Thin oil sand", 5, 40, 25),
        _Bed("Shale", 16, 2),
        _Bed("Thick oil sand", 30, 40, 25),
        _Bed("Shale", 16, 2),
        _Bed("Water sand", 12, 1, 6),
        _Bed("Thin shale", 4, 2),
        _Bed("Water sand", 12, 1, 6),
        _Bed("Shale", 16, 2),
    ),
    "In soft rock the SP bends at each boundary, and reaches the static SP in a thick, conductive "
    "bed. A thin or resistive bed falls short of it, and a thin shale does not return to the "
    "shale line.",
)
_HARD = _Section(
    "hard",
    (
        _Bed("Shale", 20, 10),
        _Bed("Tight", 30, 10_000),
        _Bed("Permeable", 10, 20, 50),
        _Bed("Tight", 30, 10_000),
        _Bed("Permeable", 6, 20, 50),
        _Bed("Tight", 26, 10_000),
        _Bed("Shale", 6, 10),
        _Bed("Tight", 22, 10_000),
        _Bed("Permeable", 18, 20, 50),
        _Bed("Tight", 14, 10_000),
        _Bed("Shale", 20, 10),
    ),
    "Across tight rock the current stays in the hole, so the SP runs in a straight slope, and a "
    "deflection is no sign that the rock is permeable. The log bends toward the static SP at a "
    "permeable bed, and toward the shale line at a shale.",
)
_STATIC = -100.0
"""In mV."""
_DEPTHS = 800
_PERMEABLE, _TIGHT = "#d9a52038", "#14406b22"
_ROOM_FOR_NAMES = 30.0
_BETWEEN_TRACKS = 7.0
"""In mm."""


def _draw_correction(config: Config, rs: float, page: Page) -> None:
    hole, units = hole_name(config, config.hole), config.units
    page.parameters(
        {
            "Hole": hole,
            "Shoulders": f"R_s/R_m = {rs:g}",
            "Tool": tool(config),
            "On the curves": "R_i/R_m, or R_t/R_m with no invasion",
        }
    )
    page.notes(
        "Measure the SP at the bed's middle from the shale line. Enter with the bed's thickness, "
        "go up to its curve, and read the share. The static SP (SSP) is the SP divided by that "
        f"share. For another hole, first multiply the thickness by {hole} over its diameter. "
        "Between two panels or pages, read the share on both, and interpolate in the logarithm of "
        "the ratio that differs: d_i/d_0 = 3.2 is halfway from 2 to 5. For R_t unlike R_i at "
        "another d_i, find the share for R_t = R_i, and multiply it by the factor by which your "
        "R_t changes the share at d_i/d_0 = 5. That step can be off by 0.1 or more; "
        "chartgen forward needs none. "
        "The shoulders are thick shales. Do not trust a correction for a share under a half."
    )
    panels = [box for row in page.panels(3, 2, caption=6) for box in row]
    for index, (box, (di_d0, rt_ri)) in enumerate(zip(panels, _INVASIONS, strict=True)):
        is_lowest, is_left = index >= len(panels) - 2, index % 2 == 0
        across = Scale(
            f"Bed thickness, {units.thickness_unit}" * is_lowest, *_THICKNESS[units.thickness_unit]
        )
        grid = Grid(page.sheet, box, across, _ShareScale("SP/SSP" * is_left, 0, 1, log=False))
        grid.caption = _caption(di_d0, rt_ri)
        page.sheet.text(box.left, box.top + 3, grid.caption, 9.5, style="bold", limit=box.width)
        thickness = across.samples()
        shares = _shares(config, rs, di_d0, rt_ri, thickness / units.thickness_scale)
        grid.curves(thickness, shares, _ON_THE_CURVES, prefer=0.4)


def _caption(di_d0: float, rt_ri: float) -> str:
    if di_d0 == 1:
        return "No invasion"
    return f"d_i/d_0 = {di_d0:g},  R_t = {f'{rt_ri:g} ' * (rt_ri != 1)}R_i"


def _shares(config: Config, rs: float, di_d0: float, rt_ri: float, thickness: Array) -> Array:
    """[curve, thickness]."""
    beds = np.outer(_ON_THE_CURVES, [1, rt_ri])
    computed = np.geomspace(thickness[0], thickness[-1], _COMPUTED)
    front = np.array([di_d0 * config.hole])
    family = single_bed.Family(config.setting, np.array([rs]), beds, front, computed, sp.ROUGH)
    spline = scipy.interpolate.CubicSpline(np.log(computed), sp.shares(family)[0], axis=1)
    return spline(np.log(thickness)).clip(0, 1)


def _draw_shapes(config: Config, section: _Section, page: Page) -> None:
    page.parameters(
        {
            "Hole": hole_name(config, config.hole),
            "Static SP of the permeable beds": f"−{-_STATIC:g} mV",
            "Invasion": f"d_i/d_0 = {_DI_D0}",
            "Tool": tool(config),
        }
    )
    page.notes(f"{section.note} The dashed lines are the static SP and R_i.")
    beds, scale = section.beds, config.units.thickness_scale
    edges = config.hole * np.cumsum([0, *(bed.thickness for bed in beds)])
    static = np.array([_STATIC if bed.ri else 0.0 for bed in beds])
    depth = np.linspace(0, edges[-1], _DEPTHS)
    sources = sp.Sources(_layers(config, beds, edges), config.mandrel, sp.ROUGH)
    log = sources.log(static[:, None], depth)[:, 0]

    of_sp, of_rock = tracks = _tracks(page, edges[-1] * scale, config.units.thickness_unit)
    for bed, top, bottom in zip(beds, edges[:-1] * scale, edges[1:] * scale, strict=True):
        _, y = of_rock.points(1, (top + bottom) / 2)
        page.sheet.text(of_rock.box.right + 2.5, y, bed.name, 9.5, limit=_ROOM_FOR_NAMES - 2)
        fill = _PERMEABLE if bed.ri else _TIGHT if bed.name == "Tight" else None
        for grid in tracks if fill else ():
            left, right = grid.x.start, grid.x.end
            grid.plot([left, right, right, left], [top, top, bottom, bottom], None, fill=fill)
    steps = np.repeat(edges * scale, 2)[1:-1]
    of_sp.plot(np.repeat(static, 2), steps, MUTED, 0.8, name="Static SP", dashes=DASHED)
    of_sp.plot(log, depth * scale, INK, 1.4, name="SP")
    ri = np.repeat([bed.ri or bed.rt for bed in beds], 2)
    of_rock.plot(ri, steps, WARM, 0.8, name="R_i", dashes=DASHED)
    of_rock.plot(np.repeat([bed.rt for bed in beds], 2), steps, INK, 1.1, name="R_t")


def _layers(config: Config, beds: tuple[_Bed, ...], edges: Array) -> Layers:
    resistivity = np.array([(1.0, bed.ri or bed.rt, bed.rt) for bed in beds])
    diameter = config.hole * np.array([(1, _DI_D0 if bed.ri else 1) for bed in beds])
    return Layers(edges[1:-1], resistivity, diameter, config.anisotropy)


def _tracks(page: Page, length: float, unit: str) -> tuple[Grid, Grid]:
    """Of the SP and of the resistivities, side by side."""
    left, bottom, right, top = page.plot_area
    right -= _ROOM_FOR_NAMES
    split = left + 0.58 * (right - left)
    of_sp = Grid(
        page.sheet,
        Box(left, bottom, split, top),
        Scale("SP, mV", 1.1 * _STATIC, -0.1 * _STATIC, log=False),
        Scale(f"Depth, {unit}", length, 0, log=False),
    )
    of_rock = Grid(
        page.sheet,
        Box(split + _BETWEEN_TRACKS, bottom, right, top),
        Scale("R_t/R_m and R_i/R_m", 0.5, 20_000),
        Scale(f"Depth, {unit}", length, 0, log=False, numbered=False),
    )
    of_sp.caption, of_rock.caption = "SP", "Resistivity"
    return of_sp, of_rock


def _charts(config: Config) -> Iterator[Chart]:
    if not config.has_mud:  # an electrode that touches the rock reads the static SP
        return
    for rs in _SHOULDERS:
        draw = partial(_draw_correction, config, rs)
        yield Chart("SP correction for thickness and invasion", f"R_s/R_m = {rs:g}", draw)
    for section in (_SOFT, _HARD):
        yield Chart(
            f"Shapes of the SP in {section.rock} rock", "", partial(_draw_shapes, config, section)
        )


FAMILY = Family("Spontaneous potential", "SP", _charts, in_usual_hole=True)
