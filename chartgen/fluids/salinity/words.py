"""How deep each class of water goes, in plain sentences."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from chartgen.fluids.salinity.bases import ABOVE, NO_SANDS, UNKNOWN
from chartgen.fluids.salinity.results import Base, Layer
from chartgen.logs.log import Item, Log
from chartgen.physics.rocks.salinity import CLASS_LIMITS, CLASSES
from chartgen.support import units

_WINDOW = "WINDOW"
"""The header's line that says at which ends the user cut the log short."""


def window_line(whole: Log, shown: Log) -> list[Item]:
    is_cut = {
        "top": whole.depth.min() < shown.depth.min(),
        "bottom": whole.depth.max() > shown.depth.max(),
    }
    ends = " and ".join(end for end, cut in is_cut.items() if cut)
    return [Item(_WINDOW, "", ends, "The ends at which the log goes on")] if ends else []


def milligrams(value: float) -> str:
    """To the two digits that a log can give."""
    return f"{float(f'{value:.2g}'):,.0f}"


def rounded(depth: float, lengths: units.Lengths) -> str:
    return lengths.depth(depth, "z,.0f" if lengths == units.IMPERIAL else "z,.1f")


def between(top: float, bottom: float, lengths: units.Lengths) -> str:
    return f"{rounded(top, lengths).partition(' ')[0]} to {rounded(bottom, lengths)}"


class Ends(NamedTuple):
    """Where what is known of a well begins and ends, in words."""

    top: str
    bottom: str

    @classmethod
    def of(cls, log: Log) -> "Ends":
        cut = line.value if (line := log.item(_WINDOW)) and log.item("CHARTGEN") else ""

        def end(name: str, depth: float, verb: str) -> str:
            what = "the interval that was studied" if name in cut else "this log"
            return f"{rounded(depth, log.lengths)}, where {what} {verb}"

        return cls(end("top", log.depth.min(), "begins"), end("bottom", log.depth.max(), "ends"))


def told(name: str, base: Base, log: Log) -> str:
    """For the well's owner."""
    water = f"{name} water (under {CLASS_LIMITS[CLASSES.index(name)]:,.0f} mg/L)"
    opening = water[0].upper() + water[1:]
    lengths, ends = log.lengths, Ends.of(log)
    if base.where == NO_SANDS:
        return "The log shows no sand that could yield water."
    if base.where in UNKNOWN:
        return "The log has sands, but these inputs give no salinity for them."
    if base.where == ABOVE:
        likely = f"No {water} was found. There may be some above {ends.top}."
    elif base.depth is None:
        likely = f"{opening} reaches the deepest sand, and may go on below {ends.bottom}."
    else:
        likely = f"{opening} goes down to about {rounded(base.depth, lengths)}."
    return f"{likely} {_doubt(base, partial(rounded, lengths=lengths))}".strip()


def _doubt(base: Base, spelt: Callable[[float], str]) -> str:
    """What the 95% range of the base adds."""
    upper, lower = base.shallowest, base.deepest
    if upper is not None and lower is not None:
        if spelt(upper) == spelt(lower):
            return ""
        return f"Its base is very likely between {spelt(upper)} and {spelt(lower)}."
    if base.where == ABOVE:
        return "The range of even the deepest sand reaches under that limit." * (lower is None)
    if upper is not None and base.depth is not None:
        is_same = spelt(upper) == spelt(base.depth)
        shallower = "" if is_same else f"could be as shallow as {spelt(upper)}, or it "
        return f"Its base {shallower}could lie below the last sand."
    if upper is not None:
        return f"It very likely reaches {spelt(upper)} at least."
    if lower is not None:
        return (
            f"Its base is very likely no deeper than {spelt(lower)}, but it could be "
            "much shallower: the range of even the freshest sand reaches over that limit."
        )
    return "But the range of every sand reaches over that limit."


def under_saline(layer: Layer, lengths: units.Lengths) -> str:
    return (
        f"The deepest fresh water lies beneath saline water: the sand from "
        f"{between(layer.top, layer.bottom, lengths)} holds about {milligrams(layer.tds)} mg/L."
    )


def base_lines(
    bases: dict[str, Base], net: dict[str, float], log: Log, elevation: float | None
) -> list[str]:
    """For the terminal and the print."""
    ends = Ends.of(log)

    def spelt(depth: float) -> str:
        return log.lengths.depth(depth, "z.1f")

    def line(base: Base) -> str:
        if base.where in (NO_SANDS, *UNKNOWN):
            return base.where
        if base.depth is not None:
            height = (
                "" if elevation is None else f", at an elevation of {spelt(elevation - base.depth)}"
            )
            text = spelt(base.depth) + height
        elif base.where == ABOVE:
            text = f"none is found; there may be some above {ends.top}"
        else:
            text = f"not reached; it may be below {ends.bottom}"
        return f"{text}. {_doubt(base, spelt)}".rstrip(". ")

    lines = []
    for name, base in bases.items():
        lines.append(f"Base of {name} water: {line(base)}")
        lines += [under_saline(base.beneath, log.lengths)] if base.beneath else []
    if elevation is not None and any(base.depth is not None for base in bases.values()):
        lines.append("Depths are along the hole, so elevations assume a vertical well")
    thicknesses = [f"{name} {spelt(thickness)}" for name, thickness in net.items() if thickness]
    has_sands = any(base.where in UNKNOWN for base in bases.values())
    none = "none that has a salinity" if has_sands else "none"
    return [*lines, f"Net sand: {', '.join(thicknesses) or none}"]
