"""Each chart as numbers: its curves, the bed's own, the readings, and a frame that holds them."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import cycle
from typing import NamedTuple

import numpy as np

from chartgen.book.families import apparent, departure
from chartgen.book.names import tool_name
from chartgen.book.schema import Config
from chartgen.drawing.grid import Line, Scale
from chartgen.forward import thin_bed
from chartgen.inversion.sounding.thin.regions import QUICK
from chartgen.model.sonde import Sonde
from chartgen.model.tool import Tool
from chartgen.physics.layered.mesh import Fineness
from chartgen.physics.layered.single_bed import Setting
from chartgen.physics.thick.curves import departure_curves
from chartgen.plots.palette import SONDES, ratio_axis
from chartgen.support.arrays import Array
from chartgen.support.units import METRES_PER
from chartgen.workbench.charts.inputs import Inputs

OWN = "This bed"
_STOPS = np.outer(10.0 ** np.arange(-12, 13), (1, 2, 5)).ravel()
_CLEAR = 1.25
"""The frame is at least this many times beyond what it must hold."""
_SPACINGS = (0.3, 350.0)
_RATIOS = (0.3, 700.0)
"""What a frame holds of L/d0, and of a resistivity over Rm, before any reading moves it."""
_ROOM = 2.0
"""The curves are shown to this many times above and below the readings."""
_THICKNESSES = (0.15, 70.0)
"""In metres."""
_SAMPLES_OF_THICKNESS = 48


class Mark(NamedTuple):
    """A tool's place on a chart. A reading that a logarithmic scale cannot show is NaN."""

    tool: Tool
    x: float
    measured: float
    modelled: float


class Chart(NamedTuple):
    title: str
    details: str
    named_by: str
    """What the numbers on the curves are."""
    note: str
    x: Scale
    y: Scale
    curves: list[Line]
    own: list[Line]
    """The bed's curve, and perhaps a second, for the other kind of sonde."""
    marks: list[Mark]
    guides: Sequence[Line] = ()
    """Straight lines that lead the eye."""


def chart_of(config: Config, inputs: Inputs, modelled: Mapping[Tool, float]) -> Chart:
    make = {"apparent": _of_one_tool, "thin": _of_thin_beds}.get(inputs.family, _of_spacings)
    return make(config, inputs, modelled)


def _of_spacings(config: Config, inputs: Inputs, modelled: Mapping[Tool, float]) -> Chart:
    """Departure curves. A palette is those of the lateral, with a cross at (d0, Rm)."""
    (hole, mandrel, anisotropy), _, layer = inputs.around
    is_palette = inputs.family == "palette"
    kind, other = ("normal", "gradient") if inputs.family == "normal" else ("gradient", "normal")
    name, spacing = SONDES[kind]
    invasion = _invasion(inputs)
    sondes = [tool for tool in inputs.tools if isinstance(tool, Sonde)]
    marks = [_mark(inputs, modelled, sonde, sonde.spacing / hole) for sonde in sondes]

    across = [*_SPACINGS, *(mark.x for mark in marks)]
    x = _frame(f"Spacing over hole diameter, {spacing}/d_0", across)
    at, rt_rm = x.samples(), config.album.rt_rm

    def departures(of: str, rt: Sequence[float]) -> Array:
        return departure_curves(of, at, np.array(rt), [invasion] if invasion else [], anisotropy)

    *family, mine = departures(kind, [*rt_rm, inputs.rt_rm])
    own = [Line(OWN, at, mine)]
    notes = [f"The curves are of an ideal {name} in a thick bed."]
    if any(sonde.kind != name for sonde in sondes):
        (second,) = departures(other, [inputs.rt_rm])
        own.append(Line(f"{OWN}, for a {SONDES[other][0]}", at, second))
        notes.append(f"The dashed one is this bed's for a {SONDES[other][0]}.")
    allowed_for = ["the shoulders"] * bool(layer) + ["the mandrel"] * bool(mandrel)
    if allowed_for:
        notes.append(f"Only the crosses allow for {' and '.join(allowed_for)}.")

    y = _ratio_frame(marks, mine, bool(inputs.measured))
    title = f"Departure curves for the {name}"
    guides = []
    if is_palette:
        title = f"{'Three' if invasion else 'Two'}-layer BKZ palette"
        guides = [_upright(1.0, y), _level(1.0, x)]
        notes.append("The dotted lines cross at (d_0, R_m).")
    curves = [Line(value, at, ra) for value, ra in zip(rt_rm, family, strict=True)]
    details = departure.describe(invasion)
    return Chart(title, details, "R_t/R_m", " ".join(notes), x, y, curves, own, marks, guides)


def _of_one_tool(config: Config, inputs: Inputs, modelled: Mapping[Tool, float]) -> Chart:
    (hole, mandrel, anisotropy), _, layer = inputs.around
    tool, is_invaded = inputs.sonde, inputs.di_d0 > 1
    config = config.model_copy(
        update={"usual_hole": hole, "mandrel": mandrel, "anisotropy": anisotropy}
    )
    is_by_ri = is_invaded and isinstance(tool, Sonde) and apparent.reads_invasion(config, tool)
    wanted, known = ("R_i", "R_t") if is_by_ri else ("R_t", "R_i")
    place, own_value = (inputs.ri_rm, inputs.rt_rm) if is_by_ri else (inputs.rt_rm, inputs.ri_rm)
    usual = (config.album.rt_rm if is_by_ri else config.album.ri_rm) * is_invaded
    x = _frame(ratio_axis(wanted)[0], [*_RATIOS, place])
    at, values = x.samples(), np.array([*usual, own_value])
    if is_by_ri:
        ra = apparent.plane(config, tool, values, at, hole, inputs.di_d0)
    else:
        ra = apparent.plane(config, tool, at, values, hole, inputs.di_d0).T

    mark = _mark(inputs, modelled, tool, place)
    y = _ratio_frame([mark], ra[-1].clip(max=_RATIOS[1] * place), is_tight=True)
    note = "The curves are of this very tool, in a thick bed."
    return Chart(
        title=f"Apparent resistivity of the {tool_name(tool)}",
        details=f"d_i/d_0 = {inputs.di_d0:.4g}" if is_invaded else "no invasion",
        named_by=f"{known}/R_m",
        note=note + " Only the cross allows for the shoulders." * bool(layer),
        x=x,
        y=y,
        curves=[Line(value, at, curve) for value, curve in zip(usual, ra, strict=False)],
        own=[Line(OWN, at, ra[-1])],
        marks=[mark],
        guides=[_level(mark.measured, x)],
    )


def _of_thin_beds(config: Config, inputs: Inputs, modelled: Mapping[Tool, float]) -> Chart:
    """A lateral's peaks and troughs overlap, so it has only the curves on this bed's side of Rs."""
    setting, _, layer = inputs.around
    tool, unit = inputs.sonde, inputs.lengths.of_depth
    metres = METRES_PER[unit]
    thickness = layer.thickness if layer else np.nan
    x = _frame(f"Bed thickness, {unit}", np.array([*_THICKNESSES, thickness]) / metres)
    at = np.union1d(
        x.samples(_SAMPLES_OF_THICKNESS), np.clip(tool.spacing / metres, x.start, x.end)
    )
    fineness = QUICK if inputs.is_sliding else thin_bed.FOR_TABLES
    is_resistive, is_lateral = inputs.rt_rm >= inputs.rs_rm, tool.kind == "lateral"
    usual = [
        rt for rt in config.album.rt_rm if not is_lateral or (rt >= inputs.rs_rm) == is_resistive
    ]
    shared = tool, setting, fineness, inputs.rs_rm, inputs.ri_rm, inputs.di_d0, tuple(at * metres)
    (mine,) = _by_thickness(*shared, (inputs.rt_rm,))
    family = _by_thickness(*shared, tuple(usual)) if usual else []

    mark = _mark(inputs, modelled, tool, thickness / metres)
    y = _ratio_frame([mark], mine, bool(inputs.measured))
    reading = "at the middle of the bed"
    if is_lateral:
        reading = f"the {'highest' if is_resistive else 'lowest'} opposite the bed"
    return Chart(
        title=f"The {tool_name(tool)} in a thin bed",
        details=f"R_s/R_m = {inputs.rs_rm:.4g}, {departure.describe(_invasion(inputs))}",
        named_by="R_t/R_m",
        note=f"The reading is {reading}. The shoulders are alike, thick and not invaded.",
        x=x,
        y=y,
        curves=[Line(value, at, ra) for value, ra in zip(usual, family, strict=True)],
        own=[Line(OWN, at, mine)],
        marks=[mark],
        guides=[_level(mark.measured, x)],
    )


@lru_cache(maxsize=8)  # the sliders of Rt and of the thickness leave the family as it is
def _by_thickness(
    tool: Tool,
    setting: Setting,
    fineness: Fineness,
    rs_rm: float,
    ri_rm: float,
    di_d0: float,
    thickness: tuple[float, ...],
    rt_rm: tuple[float, ...],
) -> list[Array]:
    """Ra/Rm [rt][thickness]."""
    found = thin_bed.on_grid(tool, setting, [[rs_rm], rt_rm, [ri_rm], [di_d0], thickness], fineness)
    highest, lowest = (ratios[0, :, 0, 0].astype(float) for ratios in found)
    ra = np.where(np.array(rt_rm)[:, None] >= rs_rm, highest, lowest)
    return list(np.where(ra > 0, ra, np.nan))


def _invasion(inputs: Inputs) -> tuple[float, float] | None:
    return (inputs.ri_rm, inputs.di_d0) if inputs.di_d0 > 1 else None


def _mark(inputs: Inputs, modelled: Mapping[Tool, float], tool: Tool, x: float) -> Mark:
    readings = inputs.measured.get(tool, np.nan), modelled.get(tool, np.nan)
    return Mark(tool, x, *(ra / inputs.around.rm if ra > 0 else np.nan for ra in readings))


def _level(y: float, x: Scale) -> Line:
    return Line("", np.array([x.start, x.end]), np.full(2, y))


def _upright(x: float, y: Scale) -> Line:
    return Line("", np.full(2, x), np.array([y.start, y.end]))


def _ratio_frame(marks: Sequence[Mark], own: Array, is_tight: bool) -> Scale:
    """It holds the readings and the bed's curve, and unless `is_tight` the usual curves too."""
    readings = np.array([(mark.measured, mark.modelled) for mark in marks]).ravel()
    held = [*own, *readings * _ROOM, *readings / _ROOM, 1.0]
    return _frame(ratio_axis("R_a")[0], held if is_tight else [*held, *_RATIOS])


def widened(scale: Scale, decades: float) -> Scale:
    """Out to further stops, above and below by turns, as far as so many decades have room."""
    low, high = np.searchsorted(_STOPS, [scale.start, scale.end])
    for down, up in cycle([(0, 1), (1, 0)]):
        start, end = _STOPS.take([low - down, high + up], mode="clip")
        if np.log10(end / start) > decades:
            break
        low, high = low - down, high + up
    return Scale(scale.title, float(_STOPS[low]), float(_STOPS[high]))


def _frame(title: str, values: Sequence[float] | Array) -> Scale:
    """Out to 1, 2 or 5 times a power of ten."""
    ends = np.nanmin(values) / _CLEAR, np.nanmax(values) * _CLEAR
    low, high = np.searchsorted(_STOPS, ends).clip(1, len(_STOPS) - 1)
    return Scale(title, float(_STOPS[low - 1]), float(_STOPS[high]))
