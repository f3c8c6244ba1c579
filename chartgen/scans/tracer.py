"""Follows each curve's ink down the straightened paper."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from chartgen.scans.paper import Paper
from chartgen.scans.scan_file import Curve


class Doubt(NamedTuple):
    """A stretch of a curve that is worth a look. Depths are in metres."""

    top: float
    bottom: float
    why: str


@dataclass(frozen=True, eq=False)
class Traced:
    depth: NDArray[np.float64]
    """In metres, evenly spaced."""
    value: NDArray[np.float64]
    """NaN where the ink is missing, or cannot be told from another curve's."""
    confidence: NDArray[np.float64]
    """From 0 to 1."""
    scale: NDArray[np.int64]
    """Which of the curve's scales each value was read on, counted from 0. It is -1 at a null."""
    doubts: tuple[Doubt, ...] = ()


class Tracer:
    def trace(self, papers: Sequence[Paper], curves: Sequence[Curve]) -> dict[str, Traced]:
        """`papers` has one for each track, in order."""
        return {curve.name: _darkest(papers[curve.scales[0].track - 1], curve) for curve in curves}


def _darkest(paper: Paper, curve: Curve) -> Traced:
    grey = np.atleast_3d(paper.pixels).min(axis=2)
    value = curve.scales[0].value(paper.share[(grey - grey.mean(axis=0)).argmin(axis=1)])
    return Traced(paper.depth, value, np.zeros(len(value)), np.zeros(len(value), np.int64))
