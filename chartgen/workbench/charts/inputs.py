"""What the page's controls say, checked, and in metres and ohm·m."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from chartgen.book.schema import Config
from chartgen.errors import ChartgenError, blaming
from chartgen.forward.thick_bed import require_room
from chartgen.forward.thin_bed import checked
from chartgen.inversion.sounding.misfits import Layer, Readings, Surroundings
from chartgen.inversion.sounding.solve import checked_reading
from chartgen.model.tool import Tool
from chartgen.physics.layered.single_bed import Setting
from chartgen.physics.tools import as_tool
from chartgen.support import units
from chartgen.support.arrays import ANISOTROPY_LIMITS, require_nested
from chartgen.tables.grid import RT_RM

FAMILIES = {
    "normal": "Departure curves, normal",
    "gradient": "Departure curves, lateral",
    "palette": "BKZ palette",
    "apparent": "Apparent resistivity",
    "thin": "Thin bed",
}
THICK = "thick"
"""What stands for the thickness of a bed whose shoulders are out of reach."""
_NUMBERS = {
    "rt_rm": ("Rt/Rm", 0.01, 1e5),
    "ri_rm": ("Ri/Rm", 0.01, 1e5),
    "di_d0": ("di/d0", 1, 100),
    "rs_rm": ("Rs/Rm", *RT_RM),
    "anisotropy": ("λ", *ANISOTROPY_LIMITS),
}
"""Each with its label and its limits."""


class Inputs(NamedTuple):
    family: str
    sonde: Tool
    """That of a chart which is for one tool."""
    rt_rm: float
    ri_rm: float
    di_d0: float
    rs_rm: float
    around: Surroundings
    tools: tuple[Tool, ...]
    measured: dict[Tool, float]
    """Of those tools whose reading is typed."""
    lengths: units.Lengths
    is_sliding: bool
    """Whether a slider is on the move, so that a quick answer is wanted before the exact one."""

    @property
    def bed(self) -> tuple[float, float, float]:
        """Rt, Ri and di."""
        setting, rm, _ = self.around
        return self.rt_rm * rm, self.ri_rm * rm, self.di_d0 * setting.hole

    @property
    def readings(self) -> Readings:
        return Readings(tuple(self.measured), tuple(self.measured.values()), self.around)


def inputs_of(config: Config, asked: Mapping[str, Any]) -> Inputs:
    def parsed(label: str, name: str, parse: Callable[[str], float], usual: str = "") -> float:
        with blaming(label):
            return parse(str(asked.get(name, usual)))

    def number(name: str, usual: str = "") -> float:
        label, low, high = _NUMBERS[name]
        value = parsed(label, name, units.number, usual)
        if not low <= value <= high:
            raise ChartgenError(f"{label} must be from {low:g} to {high:g}, not {value:g}")
        return value

    if (family := asked.get("family")) not in FAMILIES:
        raise ChartgenError(f"there is no chart '{family}'")
    lengths = _lengths(asked)
    hole = parsed("Hole", "hole", units.diameter)
    mandrel = parsed("Mandrel", "mandrel", _mandrel, str(config.mandrel))
    require_nested("the mandrel", mandrel, "the hole", hole)
    require_room(config.sondes, hole)
    rm, rs_rm = parsed("Rm", "rm", units.positive_number), number("rs_rm", "1")
    with blaming("Thickness"):
        layer = _layer(str(asked.get("thickness", "")).strip(), lengths.of_depth, rs_rm * rm)
    return Inputs(
        family=family,
        sonde=as_tool(asked.get("sonde") or config.sondes[0]),
        rt_rm=number("rt_rm"),
        ri_rm=number("ri_rm"),
        di_d0=number("di_d0"),
        rs_rm=rs_rm,
        around=Surroundings(Setting(hole, mandrel, number("anisotropy")), rm, layer),
        tools=tuple(config.sondes),
        measured=_measured(config, asked.get("readings", {})),
        lengths=lengths,
        is_sliding=asked.get("is_sliding") is True,
    )


def spelt_length(metres: float, unit: str) -> str:
    return f"{metres / units.METRES_PER[unit]:.4g} {unit}"


def _lengths(asked: Mapping[str, Any]) -> units.Lengths:
    of_depth, of_hole = asked.get("depth_unit", "m"), asked.get("hole_unit", "mm")
    if not {of_depth, of_hole} <= units.METRES_PER.keys():
        raise ChartgenError(f"'{of_depth}' or '{of_hole}' is not a unit of length")
    return units.Lengths(of_depth, of_hole, "in" if of_hole == "in" else "m")


def _mandrel(text: str) -> float:
    is_none = not text.strip() or (units.is_number(text) and units.number(text) == 0)
    return 0.0 if is_none else units.diameter(text)


def _layer(thickness: str, unit: str, shoulder: float) -> Layer | None:
    """A bare number has the unit that is shown beside it."""
    if thickness.lower() in ("", THICK):
        return None
    metres = units.length(thickness + unit * units.is_number(thickness))
    checked(metres, shoulder)
    return Layer(metres, shoulder)


def _measured(config: Config, typed: Mapping[str, str]) -> dict[Tool, float]:
    by_tool = {}
    for name, text in typed.items():
        if (tool := as_tool(name)) not in config.sondes:
            raise ChartgenError(f"{name} is not a sonde of what is open now; reload the page")
        if text.strip():
            with blaming(f"The reading of {name}"):
                value = units.number(text)
            by_tool[tool] = checked_reading(tool, value)
    return by_tool
