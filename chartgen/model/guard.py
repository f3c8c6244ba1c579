"""A three-electrode guard: a short centre between two long cylinders, all at one potential."""

import re
from dataclasses import dataclass, field

from chartgen.errors import ChartgenError
from chartgen.model.tool import Tool
from chartgen.support import units

NAMED = {"LL3": "GUARD_12in_1in_134in_3.625in", "BK3": "GUARD_0.17_0.02_3.2_0.073"}
"""Nominal dimensions."""
_SIZES = (0.001, 30.0)
_SHARPEST = 0.45
"""In metres. The hole blurs a thinner bed."""
_INVESTIGATION = 0.6


@dataclass(frozen=True)
class Guard(Tool):
    """`LL3`, `BK3`, or `GUARD_` and the four sizes below, which are kept in metres."""

    formula: str = field(compare=False)
    centre: float
    gap: float
    length: float
    diameter: float

    @property
    def kind(self) -> str:
        return "guard"

    @property
    def spacing(self) -> float:
        """The thickness of its sheet of current."""
        return self.centre + self.gap

    @property
    def _investigation(self) -> float:
        return _INVESTIGATION * self.length

    @property
    def _resolution(self) -> float:
        return max(self.spacing, _SHARPEST)

    @property
    def _extent(self) -> tuple[float, float]:
        return -self.length / 2, self.length / 2

    @property
    def _body(self) -> float:
        return self.diameter

    @property
    def _thick_bed_key(self) -> tuple[float, ...]:
        return self.centre, self.gap, self.length, self.diameter


def parse(text: str) -> Guard | None:
    name = text.strip().upper().replace("-", "").replace("БК", "BK")
    if name in NAMED:
        return _described(name, NAMED[name])
    if name.startswith("GUARD"):
        sizes = re.sub(r"\s", "", text).lower().replace(",", ".").partition("_")[2]
        return _described(f"GUARD_{sizes}", f"GUARD_{sizes}")
    return None


def _described(formula: str, text: str) -> Guard:
    def refuse(reason: object) -> ChartgenError:
        return ChartgenError(f"'{text}' is not a guard: {reason}")

    parts = text.split("_")[1:]
    if len(parts) != 4 or "/" in text:
        raise refuse(f"give its centre, each gap, whole length and diameter, like {NAMED['LL3']}")
    try:
        centre, gap, length, diameter = sizes = [units.length(part) for part in parts]
    except ChartgenError as error:
        raise refuse(error) from None
    if min(sizes) < min(_SIZES) or max(sizes) > max(_SIZES):
        raise refuse(f"each size must be from {min(_SIZES):g} to {max(_SIZES):g} m")
    if length < centre + 2 * gap + 2 * min(_SIZES):
        raise refuse("its whole length leaves nothing for the two guards")
    return Guard(formula, centre, gap, length, diameter)
