"""The SP along a hole, taken as a cable that leaks into the rock.

With c the mud column's conductance times length, g the leak of each metre and E the static SP:

    c V″ = g (V − E)

So the SP is rounded over √(c/g), which is long in resistive beds and in salt mud. Tight rock leaks
next to nothing, and the SP crosses it in a straight line.
"""

import numpy as np
from scipy.linalg import solve_banded

from ..geology import STEP, TIGHT
from .column import Column

_REACH = 2.0
"""Metres of diameter beyond the invaded zone, within which the leaking current spreads out."""
_TIGHT_LEAK = 1e-3
"""The share of its leak that tight rock keeps, so that a well of nothing else has a solution."""


def _leak(column: Column) -> np.ndarray:
    """Siemens a metre, from the hole into the rock of each cell."""
    rt = column.of_cells("rt")
    ri = np.nan_to_num(column.of_cells("ri"))
    di = np.fmax(column.of_cells("di"), column.hole)
    of_invaded_zone = ri * np.log(di / column.hole)
    of_rock = rt * np.log((di + _REACH) / di)
    leak = 2 * np.pi / (of_invaded_zone + of_rock)
    return np.where(column.of_cells("kind") == TIGHT, _TIGHT_LEAK * leak, leak)


def spontaneous_potential(column: Column) -> np.ndarray:
    """Millivolts from the shale line, in each cell."""
    area = np.pi * column.hole**2 / 4
    along = area / (column.rm * STEP)
    outward = _leak(column) * STEP

    neighbours = np.full(len(outward), 2.0)
    neighbours[[0, -1]] = 1
    off_diagonal = np.full(len(outward), -along)
    bands = np.array([off_diagonal, along * neighbours + outward, off_diagonal])
    return solve_banded((1, 1), bands, outward * column.of_cells("static_sp"))
