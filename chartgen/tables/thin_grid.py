"""The five axes of a thin bed's table."""

from collections.abc import Mapping
from functools import partial
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from chartgen.model.sonde import Sonde
from chartgen.model.tool import Tool, extent
from chartgen.support.arrays import Array
from chartgen.tables.grid import Axis, axis_through, spaced


class Extent(NamedTuple):
    low: float
    high: float
    points: int | None = None
    """By default, as many as the tool needs."""


USUAL_EXTENTS = {
    "rs_rm": Extent(0.3, 100),
    "rt_rm": Extent(0.1, 1000),
    "ri_rm": Extent(0.5, 200),
    "di_d0": Extent(1, 16),
    "thickness": Extent(0.2, 30),
}
"""In the order of the table's axes."""

# The distance between nodes, in each axis's coordinate, at a few values. They were measured to
# hold the spline's error on each axis near 0.3% at worst.
_STEPS = {
    "rs_rm": {1.0: 0.95},
    "rt_rm": {1.0: 0.8},
    "ri_rm": {1.0: 0.85, 10.0: 0.58, 200.0: 0.4},
    "di_d0": {1.0: 2.5, 1.001: 1.4, 1.02: 0.8, 1.3: 0.45, 2.5: 0.28, 16.0: 0.1, 300.0: 0.04},
}
_LONGEST_STEP = 0.34
"""Of ln thickness."""
_BESIDE_A_BEND = 0.5
"""The step, as a share of the distance to a critical thickness, or of the mud's width."""
_LEAST_BLUR = 0.02
"""In metres. With no mud, a reading bends sharply."""


def thin_axes(
    tool: Tool, hole: float, mandrel: float, extents: Mapping[str, Extent]
) -> tuple[Axis, ...]:
    def axis(name: str) -> Axis:
        low, high, points = extents[name]
        ends = axis_through(name, np.array([low, high], float))
        step: Any
        if name == "thickness":
            step = partial(_steps_of_thickness, tool, max((hole - mandrel) / 2, _LEAST_BLUR))
        else:
            known_at = ends.coordinate(np.array(list(_STEPS[name])))
            step = partial(np.interp, xp=known_at, fp=list(_STEPS[name].values()))
        return spaced(ends, step, points)

    return tuple(map(axis, USUAL_EXTENTS))


def _steps_of_thickness(tool: Tool, blur: float, ln_thickness: Array) -> Array:
    """A reading bends at each critical thickness, over about the width of the mud."""
    thickness = np.exp(ln_thickness)
    to_a_bend = abs(thickness[:, None] - _critical_thicknesses(tool)).min(axis=1)
    return np.minimum(_BESIDE_A_BEND * np.hypot(to_a_bend, blur) / thickness, _LONGEST_STEP)


def _critical_thicknesses(tool: Tool) -> list[float]:
    """Those at which an electrode, or an end of the tool, comes to lie on a face of the bed."""
    if not isinstance(tool, Sonde):
        return [tool.spacing, float(np.ptp(extent(tool)))]
    depths = [depth for _, depth in tool.electrodes]
    if tool.kind == "lateral":
        return [lower - upper for upper, lower in combinations(depths, 2)]
    return [2 * abs(depth) for depth in depths]
