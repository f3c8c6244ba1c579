"""The hole and the mud along a well, as steps that the solver can take."""

import numpy as np

from chartgen.support.arrays import Array

_RANGES = np.array([0.04, 0.08])
"""How far ln(hole) and ln(Rm) may vary within a stretch."""
_LONGEST_STRETCH = 2000
"""In depths."""


class Borehole:
    """`steps` are the depths between stretches of nearly constant `hole` and `rm`."""

    def __init__(self, depth: Array, hole: Array, rm: Array, shortest: float) -> None:
        self._depth = depth
        self._logged = np.log(np.column_stack([hole, rm]))
        starts = self._stretch_starts(shortest)
        self.steps = (depth[starts] + depth[starts - 1]) / 2
        self.hole, self.rm = self.means(self.steps)

    def means(self, boundaries: Array) -> tuple[Array, Array]:
        """The hole and the mud between boundaries, or the nearest where there is no depth."""
        part = np.searchsorted(boundaries, self._depth, "right")
        filled, size = np.unique(part, return_counts=True)
        every_part = np.arange(len(boundaries) + 1)

        def mean(logarithms: Array) -> Array:
            known = np.bincount(part, logarithms)[filled] / size
            return np.exp(np.interp(every_part, filled, known))

        ln_hole, ln_rm = self._logged.T
        return mean(ln_hole), mean(ln_rm)

    def _stretch_starts(self, shortest: float) -> Array:
        """The first row of each stretch but the first."""
        depth = self._depth
        starts: list[int] = []
        start = 0
        while True:
            ahead = self._logged[start : start + _LONGEST_STRETCH]
            ranges = np.maximum.accumulate(ahead) - np.minimum.accumulate(ahead)
            has_changed = start + int(np.searchsorted((ranges / _RANGES).max(axis=1), 1))
            long_enough = int(np.searchsorted(depth, depth[start] + shortest))
            start = max(has_changed, long_enough, start + 1)
            if start >= len(depth):
                return np.array(starts, int)
            starts.append(start)
