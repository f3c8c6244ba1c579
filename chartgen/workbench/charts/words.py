"""What is said of the bed and of its fit, alike on the screen and in the saved files."""

from math import isclose

from chartgen.book.names import tool_name
from chartgen.drawing.lettering import number
from chartgen.inversion.flags import MEANINGS, Flag
from chartgen.inversion.sounding.solve import Solution
from chartgen.support.units import METRES_PER
from chartgen.workbench.charts.curves import Chart
from chartgen.workbench.charts.inputs import Inputs, spelt_length

MAP = "The map is of the misfit with the best Ri. The darkest beds fit alike."
_FLAGS = {Flag.UNRESOLVED: "unresolved: Ri and di are not determined apart"}
"""Those whose usual meaning speaks of columns of a log."""


def of_bed(inputs: Inputs, rt: float, ri: float, di: float) -> str:
    unit = inputs.lengths.of_invasion
    if di <= inputs.around.setting.hole:
        return f"Rt {number(rt, 3)} ohm·m, no invasion"
    diameter = f"{number(di / METRES_PER[unit], 3)} {unit}"
    return f"Rt {number(rt, 3)}, Ri {number(ri, 3)} ohm·m, di {diameter}"


def of_surroundings(inputs: Inputs) -> dict[str, str]:
    (hole, mandrel, anisotropy), rm, layer = inputs.around
    of_depth, of_hole, _ = inputs.lengths
    found = {
        "Hole, d_0": spelt_length(hole, of_hole),
        "Mandrel": _mandrel(inputs) if mandrel else "None",
        "Mud, R_m": f"{number(rm)} ohm·m",
        "Anisotropy": f"λ = {number(anisotropy)}",
        "Bed": spelt_length(layer.thickness, of_depth) if layer else "Thick",
    }
    return found | ({"Shoulders, R_s": f"{number(layer.shoulder, 3)} ohm·m"} if layer else {})


def _mandrel(inputs: Inputs) -> str:
    """A 42 mm probe goes by that name in a 4 in hole."""
    mandrel = inputs.around.setting.mandrel
    is_in_millimetres = isclose(1000 * mandrel, round(1000 * mandrel))
    return spelt_length(mandrel, "mm" if is_in_millimetres else inputs.lengths.of_hole)


def title(inputs: Inputs, chart: Chart) -> str:
    mandrel = inputs.around.setting.mandrel
    is_on_it = mandrel and inputs.family in ("apparent", "thin")
    on_mandrel = f", {_mandrel(inputs)} mandrel" if is_on_it else ""
    return f"{chart.title}: {chart.details}{on_mandrel}"


def note(inputs: Inputs, chart: Chart) -> str:
    others = f", and the others carry {chart.named_by}" if chart.curves else ""
    key = f"The red curve is this bed's{others}."
    marks = "Dots are measured (open for normals), and crosses are modelled."
    unseen = [
        f"The {tool_name(tool)} reads below zero, which this scale cannot show."
        for tool, reading in inputs.measured.items()
        if reading < 0 and any(mark.tool == tool for mark in chart.marks)
    ]
    return " ".join([key, marks, chart.note, *unseen])


def solutions(found: Solution) -> list[tuple[float, float, float]]:
    """Rt, Ri and di of the best bed, and of those that fit as well."""
    others = [(one["rt"], one["ri"], one["di"]) for one in found.alternatives]
    return [(found.rt, found.ri, found.di), *others]


def choices(inputs: Inputs, found: Solution) -> list[str]:
    return [
        f"{'Or' if place else 'Best'}: {of_bed(inputs, *bed)}"
        for place, bed in enumerate(solutions(found))
    ]


def remarks(found: Solution) -> list[str]:
    low, high = number(found.rt_low, 3), number(found.rt_high, 3)
    flags = [Flag[name.upper()] for name in found.flags]
    interval = f"at least {low}" if Flag.FLOOR_ONLY in flags else f"from {low} to {high}"
    meanings = [(MEANINGS | _FLAGS)[flag] for flag in flags if flag != Flag.FLOOR_ONLY]
    return [f"Rt is {interval} ohm·m (95%).", *(f"{m[0].upper()}{m[1:]}." for m in meanings)]
