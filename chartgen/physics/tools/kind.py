"""What a kind of tool must provide."""

from collections.abc import Callable, Sequence
from itertools import product
from typing import Any, NamedTuple, Protocol

import numpy as np

from chartgen.model.tool import Tool
from chartgen.physics.layered.mesh import Fineness
from chartgen.physics.layered.sensitivity import Sensitivities
from chartgen.physics.layered.single_bed import Family
from chartgen.physics.layered.stack import Layers
from chartgen.physics.thick.radial import Zones
from chartgen.support.arrays import Array
from chartgen.support.progress import Progress, silent


class TableGrid(NamedTuple):
    """The ascending nodes of a tool's table."""

    rt_rm: Array
    ri_rm: Array
    di_d0: Array
    hole: Array
    anisotropy: float = 1.0
    """Of all the rock."""

    @property
    def shape(self) -> tuple[int, ...]:
        return len(self.rt_rm), len(self.ri_rm), len(self.di_d0), len(self.hole)


class Response(Protocol):
    """Tools of one kind in one stack of layers. `shifts` are added to each tool's depths."""

    def readings(self, depth: Array, shifts: Array) -> Array:
        """Ra [depth, tool] in ohm·m."""

    def sensitivities(self, depth: Array, shifts: Array, margin: float) -> Sensitivities:
        """Their `signals` are Ra. Beds more than `margin` metres beyond the tools have none."""


class Kind(NamedTuple):
    """Each function takes several tools of the kind, and puts them on its result's last axis."""

    tool: type[Tool]
    parse: Callable[[str], Tool | None]
    """The tool of a name, or None if the name is not of this kind."""
    thick_bed: Callable[[Sequence[Any], Zones, float], Array]
    """Ra [model, tool], from the zones and the mandrel's diameter."""
    layered: Callable[[Sequence[Any], Layers, Array, float, Progress], Array]
    """Ra [depth, tool], from the layers, the depths and the mandrel's diameter."""
    fill: Callable[[Sequence[Any], TableGrid, float], Array] | None = None
    """Ra/Rm [rt, ri, di, hole, tool], if there is a quicker way than point by point."""
    response: Callable[[Sequence[Any], Layers, float, Fineness], Response] | None = None
    """From the layers and the mandrel's diameter. Without it, `--beds` cannot fit the tool."""
    single_bed: Callable[[Any, Family], Array] | None = None
    """Ra/Rm [reading, shoulder, bed, thickness] of one tool, if there is a quicker way than by
    `layered`. A lateral has three readings, and any other tool has that at the bed's middle."""


def fill_point_by_point(
    kind: Kind, tools: Sequence[Tool], grid: TableGrid, mandrel: float
) -> Array:
    rt, ri = np.meshgrid(grid.rt_rm, grid.ri_rm, indexing="ij")
    resistivity = np.column_stack([np.ones(rt.size), ri.ravel(), rt.ravel()])
    tables = np.empty([*grid.shape, len(tools)], np.float32)
    for (k, di_d0), (h, hole) in product(enumerate(grid.di_d0), enumerate(grid.hole)):
        diameter = np.tile([hole, di_d0 * hole], (rt.size, 1))
        readings = kind.thick_bed(tools, Zones(resistivity, diameter, grid.anisotropy), mandrel)
        tables[:, :, k, h] = readings.reshape(*rt.shape, len(tools))
    return tables


def single_bed_point_by_point(kind: Kind, tool: Tool, family: Family) -> Array:
    hole, mandrel, anisotropy = family.setting
    diameter = np.tile(np.append(hole, family.diameters), (3, 1))
    found = np.empty(family.shape)
    for shoulder, bed, thickness in np.ndindex(family.shape):
        resistivity = np.full((3, diameter.shape[1] + 1), family.shoulders[shoulder], float)
        resistivity[:, 0] = 1
        resistivity[1, 1:] = family.beds[bed]
        faces = family.thickness[thickness] * np.array([-0.5, 0.5])
        layers = Layers(faces, resistivity, diameter, anisotropy)
        readings = kind.layered([tool], layers, np.zeros(1), mandrel, silent)
        found[shoulder, bed, thickness] = readings.item()
    return found[None]
