"""What a study takes from one well, depth by depth."""

from typing import NamedTuple

import numpy as np

from chartgen.field.zoning import Span
from chartgen.logs.verdict import DOUBTFUL, SOUND, UNUSABLE
from chartgen.support.arrays import Array

_BOUNDARY_ERROR = 0.3
"""Half of the 95% range of a bed's boundary, in metres. A coarser log has its step instead."""
_LONGEST_STEP = 2.0
"""Times the usual step. Beyond it, there is a gap in the log."""


class Ranged(NamedTuple):
    """A curve and the ends of its 95% interval, with NaN for what is not known."""

    value: Array
    low: Array
    high: Array


class Profile(NamedTuple):
    """Each array has one value for each of `depth`, which runs from the top down, in metres."""

    depth: Array
    rt: Ranged
    tds: Ranged
    sw: Ranged
    porosity: Array
    cutoff: Array
    """Of Sw, for pay. NaN where none was given."""
    is_net: Array
    """Permeable rock that has an Rt."""
    is_surely_net: Array
    is_guessed: Array
    """Where no SP or gamma ray tells the rock."""
    is_floor: Array
    """Where the logs give only the least Rt."""
    verdict: Array
    """A word, or empty where the depth is in no stretch."""

    @property
    def step(self) -> float:
        return float(np.median(np.diff(self.depth))) if len(self.depth) > 1 else 0.0

    @property
    def boundary_error(self) -> float:
        return max(_BOUNDARY_ERROR, self.step)

    def cells(self, zone: Span) -> tuple[Array, Array]:
        """The top and the bottom of the rock that each depth stands for in a zone.

        The cells of the zone's depths fill it, as far as it is logged. The others are empty.
        """
        reach = np.diff(self.depth).clip(max=_LONGEST_STEP * self.step) / 2
        tops, bottoms = self.depth - np.append(0, reach), self.depth + np.append(reach, 0)
        is_within = zone.holds(self.depth)
        if is_within.any():
            first, last = np.flatnonzero(is_within)[[0, -1]]
            if first > 0:
                tops[first] = max(zone.top, self.depth[first] - 2 * reach[first - 1])
            if last < len(reach) and zone.bottom is not None:
                bottoms[last] = min(zone.bottom, self.depth[last] + 2 * reach[last])
        return tops, np.where(is_within, bottoms, tops)

    def thickness(self, zone: Span) -> Array:
        tops, bottoms = self.cells(zone)
        return (bottoms - tops).clip(min=0)

    def verdict_over(self, thickness: Array) -> str:
        """As for a well: sound if all of it is, unusable if most of it is, and else doubtful."""
        sound, doubtful, unusable = (
            thickness[self.verdict == word].sum() for word in (SOUND, DOUBTFUL, UNUSABLE)
        )
        if not doubtful + unusable:
            return SOUND if sound else ""
        return UNUSABLE if unusable > sound + doubtful else DOUBTFUL
