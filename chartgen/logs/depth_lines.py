"""Some of a result's depths, as a line of its header."""

import numpy as np

from chartgen.errors import blaming
from chartgen.logs.log import Item, Log
from chartgen.support.arrays import Array
from chartgen.support.intervals import within


def line_of(log: Log, name: str, where: Array, meaning: str) -> list[Item]:
    """It replaces any of an earlier fit. There is none if it would say nothing."""
    first, end = np.flatnonzero(np.diff(np.hstack([0, where, 0]))).reshape(-1, 2).T
    ends = zip(log.depth[first], log.depth[end - 1], strict=True)
    text = " ".join(f"{top:.10g}..{bottom:.10g}" for top, bottom in ends)
    return [Item(name, "M", text, meaning)] if text or log.item(name) else []


def depths_in(log: Log, name: str) -> Array:
    found = np.zeros(len(log.depth), bool)
    if (line := log.item(name)) and log.item("CHARTGEN"):
        with blaming(f"{log.source}: {line.quoted}"):
            for text in line.value.split():
                found |= within(log.depth, text)
    return found
