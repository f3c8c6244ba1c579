"""An invaded bed of finite thickness, between like shoulders that are not invaded.

A lateral's reading is its peak: the extreme toward the bed's Rt while M or N is opposite the bed.
Any other tool's is at the bed's middle.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from chartgen.errors import ChartgenError
from chartgen.model.tool import Tool
from chartgen.physics.layered.mesh import FINE, Fineness
from chartgen.physics.layered.single_bed import Family, Setting
from chartgen.physics.thick.radial import Zones
from chartgen.physics.tools import single_bed_readings
from chartgen.support.arrays import Array, positive
from chartgen.support.progress import Progress, silent
from chartgen.support.threads import thread_map

GREATEST_CONTRAST = 1e8
THICKNESS_LIMITS = (0.001, 1e5)
"""In metres."""
FOR_TABLES = Fineness(
    order=4,
    width=1.6,
    beside_wall=(-0.1, 0.15),
    outer_radius=2e4,
    beside_front=(-0.1, 0.15),
    along_log=8,
)
"""Good to 0.1% as a rule, and to 0.5% at the greatest contrasts."""


class Extremes(NamedTuple):
    """Ra/Rm. They are one and the same for any tool but a lateral.

    Each varies smoothly with Rt. The peak jumps from one to the other where Rt passes Rs.
    """

    highest: Array
    lowest: Array

    def peak(self, is_resistive: Array | bool) -> Array:
        """`is_resistive` says where Rt is at least Rs."""
        return np.where(is_resistive, self.highest, self.lowest)


def checked(thickness: ArrayLike | None, shoulder: ArrayLike | None) -> dict[str, Array]:
    """Both by name, or neither for a thick bed."""
    if thickness is None and shoulder is None:
        return {}
    if thickness is None or shoulder is None:
        raise ChartgenError(
            "thickness and shoulder go together: give both, or neither for a thick bed"
        )
    metres = positive("thickness", thickness)
    least, most = THICKNESS_LIMITS
    if ((metres < least) | (metres > most)).any():
        raise ChartgenError(f"thickness must be from {least:g} to {most:,.0f} m")
    return {"thickness": metres, "shoulder": positive("shoulder", shoulder)}


def extremes(tool: Tool, family: Family) -> Extremes:
    """[shoulder, bed, thickness]."""
    found = single_bed_readings(tool, family)
    return Extremes(found[0], found[1 if tool.kind == "lateral" else 0])


def readings(
    tools: Sequence[Tool],
    beds: Zones,
    mandrel: Array,
    thickness: Array,
    shoulder: Array,
    fineness: Fineness = FINE,
) -> Array:
    """Ra [model, tool] in ohm·m, of models that have nothing in common."""
    anisotropy = np.broadcast_to(beds.anisotropy, len(thickness))

    def of_model(row: int) -> list[float]:
        rm, rock = np.split(beds.resistivity[row], [1])
        hole, diameters = np.split(beds.diameter[row], [1])
        setting = Setting(hole.item(), float(mandrel[row]), float(anisotropy[row]))
        family = Family(
            setting, shoulder[[row]] / rm, rock[None] / rm, diameters, thickness[[row]], fineness
        )
        is_resistive = rock[-1] >= shoulder[row]
        return [(rm * extremes(tool, family).peak(is_resistive)).item() for tool in tools]

    return np.reshape(thread_map(of_model, range(len(thickness))), (-1, len(tools)))


def on_grid(
    tool: Tool,
    setting: Setting,
    axes: Sequence[Sequence[float] | Array],
    fineness: Fineness = FOR_TABLES,
    progress: Progress = silent,
) -> Extremes:
    """At each node of the `axes` rs_rm, rt_rm, ri_rm, di_d0 and thickness, in single precision."""
    rs, rt, ri, di_d0, thickness = (np.asarray(values, float) for values in axes)
    beds = np.column_stack([np.tile(ri, len(rt)), np.repeat(rt, len(ri))])
    found = np.empty((2, *map(len, axes)), np.float32)
    for index, ratio in enumerate(di_d0):
        family = Family(setting, rs, beds, np.array([ratio * setting.hole]), thickness, fineness)
        plane = found[:, :, :, :, index]
        plane[:] = np.reshape(extremes(tool, family), plane.shape)
        progress(f"Thin beds, {tool}", index + 1, len(di_d0))
    return Extremes(*found)
