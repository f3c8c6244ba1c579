"""What people call their tools."""

from chartgen.book.lengths import FIELD, METRIC, BookUnits, is_in_field_units
from chartgen.model import coils, guard
from chartgen.model.sonde import Sonde
from chartgen.model.tool import Tool
from chartgen.support.units import INCH

_EXACT = 1e-6
_NAMED = guard.NAMED | coils.NAMED


def tool_name(tool: Tool) -> str:
    """The usual name with the formula: `16 in normal (A16inM)`, or `6FF40 induction`."""
    name = usual_name(tool)
    return name if has_trade_name(tool) else f"{name} ({tool})"


def usual_name(tool: Tool) -> str:
    """`16 in normal`, `18 ft 8 in lateral`, `2.25 m inverted lateral` or `LL3 guard`.

    A tool keeps its name in a book of other units.
    """
    if has_trade_name(tool):
        return f"{tool} {tool.kind}"
    kind = f"inverted {tool.kind}" if _is_inverted(tool) else tool.kind
    length = tool.centre if isinstance(tool, guard.Guard) else tool.spacing
    return f"{own_units(tool).spacing(length)} {kind}"


def has_trade_name(tool: Tool) -> bool:
    return tool.formula in _NAMED


def own_units(tool: Tool) -> BookUnits:
    """Those of its formula. But 0.4064 m is 16 in, written in metres."""
    is_converted = _is_whole(tool.spacing / INCH) and not _is_whole(tool.spacing * 100)
    sizes = _NAMED.get(tool.formula, tool.formula)
    return FIELD if is_in_field_units(sizes) or is_converted else METRIC


def _is_whole(value: float) -> bool:
    return abs(value - round(value)) < _EXACT


def _is_inverted(tool: Tool) -> bool:
    """A lateral whose lone electrode is below its pair."""
    if not isinstance(tool, Sonde) or tool.kind != "lateral":
        return False
    return any(abs(depth - tool.spacing) < _EXACT for _, depth in tool.electrodes)
