"""The kinds of tool, and the readings of any mix of them. Each kind is a module of this folder."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache, lru_cache
from importlib import import_module

import numpy as np

from chartgen.model.tool import Tool
from chartgen.physics.layered.single_bed import Family
from chartgen.physics.layered.stack import Layers
from chartgen.physics.thick.radial import Zones
from chartgen.physics.tools.kind import (
    Kind,
    TableGrid,
    fill_point_by_point,
    single_bed_point_by_point,
)
from chartgen.support.arrays import Array
from chartgen.support.progress import Progress

KINDS = ("induction", "guard", "electrodes")
"""Each module has a `KIND`. They are asked in this order, and the last refuses an unknown name."""


@cache
def _kinds() -> list[Kind]:
    return [import_module(f"{__name__}.{name}").KIND for name in KINDS]


def as_tool(tool: str | Tool) -> Tool:
    return tool if isinstance(tool, Tool) else _parsed(str(tool))


@lru_cache(maxsize=256)
def _parsed(text: str) -> Tool:
    return next(tool for kind in _kinds() if (tool := kind.parse(text)))


def by_name(tools: Iterable[str | Tool] | str | Tool) -> dict[str, Tool]:
    """One tool or several, under the names that the caller gave them."""
    listed = [tools] if isinstance(tools, str | Tool) else tools
    return {str(tool): as_tool(tool) for tool in listed}


def thick_bed_readings(tools: Sequence[Tool], zones: Zones, mandrel: float) -> Array:
    """Ra [model, tool] in ohm·m."""
    return _by_kind(tools, lambda kind, own: kind.thick_bed(own, zones, mandrel))


def layered_logs(
    tools: Sequence[Tool], layers: Layers, depth: Array, mandrel: float, progress: Progress
) -> Array:
    """Ra [depth, tool] in ohm·m, for record points at ascending depths."""
    return _by_kind(tools, lambda kind, own: kind.layered(own, layers, depth, mandrel, progress))


def filled_tables(tools: Sequence[Tool], grid: TableGrid, mandrel: float) -> Array:
    """Ra/Rm [rt, ri, di, hole, tool], in single precision."""

    def fill(kind: Kind, own: Sequence[Tool]) -> Array:
        if kind.fill:
            return kind.fill(own, grid, mandrel)
        return fill_point_by_point(kind, own, grid, mandrel)

    return _by_kind(tools, fill)


def single_bed_readings(tool: Tool, family: Family) -> Array:
    """Ra/Rm [reading, shoulder, bed, thickness]: at the middle, or `lateral_log.READINGS`."""
    ((kind, _),) = kinds_among([tool])
    if kind.single_bed:
        return kind.single_bed(tool, family)
    return single_bed_point_by_point(kind, tool, family)


def kinds_among(tools: Sequence[Tool]) -> list[tuple[Kind, list[int]]]:
    """Each kind that occurs, and the places of its tools."""
    places = [[n for n, tool in enumerate(tools) if isinstance(tool, k.tool)] for k in _kinds()]
    return [(kind, columns) for kind, columns in zip(_kinds(), places, strict=True) if columns]


def _by_kind(tools: Sequence[Tool], compute: Callable[[Kind, list[Tool]], Array]) -> Array:
    """What `compute` gives for the tools of each kind, joined on the last axis in their order."""
    kinds = kinds_among(tools)
    parts = [compute(kind, [tools[n] for n in columns]) for kind, columns in kinds]
    if len(parts) == 1:
        return parts[0]
    order = np.concatenate([columns for _, columns in kinds])
    return np.concatenate(parts, axis=-1)[..., np.argsort(order)]
