"""Intervals of depth as people type them."""

import re

import numpy as np

from chartgen.errors import ChartgenError
from chartgen.support import units
from chartgen.support.arrays import Array

SAME_DEPTH = 1e-6
_MOST_LISTED = 3


def ends_of(text: str) -> tuple[float, float]:
    """In metres, of `300:320` or `980ft:1050ft`. An end may be left open."""
    ends = re.split(r":|\.\.|(?<=\w)-", text)
    if len(ends) != 2:
        raise ChartgenError("write the depths like 300:320 or 980ft:1050ft")
    top, bottom = sorted(
        units.signed_length(end) if end.strip() else open_end
        for end, open_end in zip(ends, (-np.inf, np.inf), strict=True)
    )
    return top, bottom


def within(depth: Array, text: str) -> Array:
    """Which depths in metres lie in an interval."""
    top, bottom = ends_of(text)
    return (depth >= top - SAME_DEPTH) & (depth <= bottom + SAME_DEPTH)


def spelt_stretches(depth: Array, where: Array, lengths: units.Lengths) -> str:
    """The longest runs of depths `where`, like `from 300 to 320 m and in 4 shorter stretches`."""
    first, end = np.flatnonzero(np.diff(np.hstack([0, where, 0]))).reshape(-1, 2).T
    ends = np.sort(np.column_stack([depth[first], depth[end - 1]]))
    longest = ends[np.argsort(first - end, kind="stable")[:_MOST_LISTED]]
    listed = [f"from {lengths.depths(*pair)}" for pair in sorted(longest.tolist())]
    if more := len(ends) - len(longest):
        listed.append(f"in {more} shorter stretch{'es' * (more > 1)}")
    return " and ".join(filter(None, [", ".join(listed[:-1]), listed[-1]]))
