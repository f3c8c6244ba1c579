"""What a family of charts is made of, and the phrases that several families print."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple, TypeVar

from chartgen.book.names import tool_name
from chartgen.book.schema import Config
from chartgen.drawing.page import Page
from chartgen.forward.thick_bed import sounding
from chartgen.model.sonde import Sonde
from chartgen.model.tool import Tool, body, thick_bed_key
from chartgen.support.arrays import Array

AnyTool = TypeVar("AnyTool", bound=Tool)


class Chart(NamedTuple):
    title: str
    details: str
    """What sets this chart apart from others of the same title."""
    draw: Callable[[Page], None]
    in_album: bool = True
    """One that is left out keeps its number, and `chart` still draws it."""


class Family(NamedTuple):
    heading: str
    prefix: str
    charts: Callable[[Config], Iterator[Chart]]
    in_book_rock: bool = True
    """Whether its charts are for rock of the config's anisotropy."""
    in_usual_hole: bool = False
    """Whether all its charts are for that one of the config's holes."""


def distinct(tools: Iterable[AnyTool]) -> list[tuple[AnyTool, str]]:
    """Each different tool with its name. Twins that read alike in a thick bed share a chart."""
    twins: dict[object, list[AnyTool]] = {}
    for sonde in tools:
        twins.setdefault(thick_bed_key(sonde), []).append(sonde)
    return [(group[0], " and ".join(map(str, group))) for group in twins.values()]


def called(config: Config, tool: Tool) -> str:
    return str(tool) if config.is_for_programs else tool_name(tool)


def in_title(config: Config, tool: Tool) -> str:
    return str(tool) if config.is_for_programs else f"the {tool_name(tool)}"


def readings(config: Config, sonde: Tool, **bed: Any) -> Array:
    """Ra/Rm in thick beds of the book's rock, from the other keywords of `apparent_resistivity`."""
    fixed: dict[str, Any] = {"rm": 1.0, "mandrel": config.mandrel, "anisotropy": config.anisotropy}
    return sounding([sonde], **fixed, **bed)[..., 0]


def tool(config: Config, of: Tool | None = None) -> str:
    if of and not isinstance(of, Sonde):
        return f"{config.units.diameter(body(of))} body" if body(of) else "Coils, no skin effect"
    if config.mandrel:
        return f"{config.mandrel_units.diameter(config.mandrel)} mandrel"
    return "Point electrodes"


def hole_name(config: Config, hole: float) -> str:
    return config.units.diameter(hole) if config.has_mud else "As the tool, no mud"


def mud_note(config: Config) -> str:
    if config.has_mud:
        return ""
    return " There is no mud: take R_m as 1 ohm·m, or as any other convenient unit."
