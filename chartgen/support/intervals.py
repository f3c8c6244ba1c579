"""Intervals of depth as people type them."""

import re

import numpy as np

from chartgen.errors import ChartgenError
from chartgen.support import units
from chartgen.support.arrays import Array

SAME_DEPTH = 1e-6


def within(depth: Array, text: str) -> Array:
    """Which depths in metres lie in `300:320` or `980ft:1050ft`. An end may be left open."""
    ends = re.split(r":|\.\.|(?<=\w)-", text)
    if len(ends) != 2:
        raise ChartgenError("write the depths like 300:320 or 980ft:1050ft")
    top, bottom = sorted(
        units.signed_length(end) if end.strip() else open_end
        for end, open_end in zip(ends, (-np.inf, np.inf), strict=True)
    )
    return (depth >= top - SAME_DEPTH) & (depth <= bottom + SAME_DEPTH)
