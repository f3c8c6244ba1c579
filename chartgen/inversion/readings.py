"""Readings in the form that is fitted: logarithms whose errors are alike.

An induction tool's reading errs by a fixed conductivity too, and can be zero or less. In ohm·m it
is then huge or negative. A little conductivity is added to it before the logarithm is taken.
"""

from collections.abc import Sequence

import numpy as np

from chartgen.model.tool import Tool, conductivity_error
from chartgen.support.arrays import Array


def floors(tools: Sequence[Tool]) -> Array:
    """Each tool's error in S/m, or 0."""
    return np.array([conductivity_error(tool) for tool in tools])


def usable(tools: Sequence[Tool], readings: Array) -> Array:
    """Readings [..., tool] with NaN for those that the tool cannot give."""
    is_plain = (readings > 0) & (readings < np.inf)
    return np.where(is_plain | (floors(tools) > 0) & (readings != 0), readings, np.nan)


def plain(tools: Sequence[Tool], readings: Array) -> Array:
    """Readings, with any that is lost in its own error at the most that the tool can tell."""
    floor = floors(tools)
    return 1 / np.maximum(1 / readings, floor) if floor.any() else readings


def softened(readings: Array, added: Array) -> Array:
    """ln R, once `added` [..., tool] is added to each conductivity. NaN if that is not enough."""
    resistivity = 1 / (1 / readings + added) if np.any(added) else readings
    return np.log(np.where(resistivity > 0, resistivity, np.nan))


def hardened(logarithms: Array, added: Array) -> Array:
    """The readings again."""
    if not np.any(added):
        return np.exp(logarithms)
    conductivity = np.exp(-logarithms) - added
    return 1 / np.where(conductivity == 0, np.finfo(float).eps, conductivity)


def relative_errors(tools: Sequence[Tool], modelled: Array, measured: Array, error: float) -> Array:
    """ln(modelled/measured), or what stands for it where a reading has a fixed error too."""
    added = floors(tools) / error
    return softened(modelled, added) - softened(measured, added)
