"""The scale and the paper of a log print."""

import re
from typing import NamedTuple

from chartgen.drawing.sheet import PAPERS
from chartgen.errors import ChartgenError, blaming, suggest
from chartgen.support import units

STRIP = "Strip"
_SCALES = (1, 100_000)


class Layout(NamedTuple):
    scale: float | None
    """Depth over its length on paper, or None for a usual one."""
    paper: str | None

    @classmethod
    def of(cls, scale: float | str | None, paper: str | None) -> "Layout":
        with blaming("--scale"):
            ratio = None if scale is None else _ratio(str(scale))
        name = None if paper is None else str(paper).strip().capitalize()
        name = STRIP if name == "Continuous" else name
        if name not in (None, STRIP, *PAPERS):
            advice = suggest(str(paper), [*PAPERS, STRIP.lower()])
            raise ChartgenError(f"--paper: there is no paper '{paper}'. {advice}")
        return cls(ratio, name)


def _ratio(text: str) -> float:
    *on_paper, in_well = re.split("[:=]" if re.search("[:=]", text) else "/", text)
    try:
        (drawn,) = on_paper or ["1"]
        ratio = units.length(in_well) / units.length(drawn)
        if units.is_number(drawn) != units.is_number(in_well):
            raise ValueError
    except ValueError:
        raise ChartgenError(f"'{text}' is not a scale; write it like 1:500 or 5in=100ft") from None
    if not min(_SCALES) <= ratio <= max(_SCALES):
        raise ChartgenError(f"must be from 1:{min(_SCALES)} to 1:{max(_SCALES)}, not {text}")
    return float(f"{ratio:.10g}")
