"""A quantity along a log, with where it came from."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from chartgen.errors import ChartgenError
from chartgen.logs.log import Curve
from chartgen.support.arrays import Array


class Found(NamedTuple):
    values: Array
    origin: str
    curves: tuple[Curve, ...] = ()
    """Those that it was taken from."""


def with_fallback(found: Found, *others: Callable[[], Found | None]) -> Found:
    """Fill the gaps from other sources in turn, where they are usable."""
    for find in others:
        gaps = np.isnan(found.values)
        try:
            other = find() if gaps.any() else None
        except ChartgenError:
            continue
        if other and np.isfinite(other.values[gaps]).any():
            found = Found(
                np.where(gaps, other.values, found.values),
                f"{found.origin}; in its gaps, {other.origin}",
                found.curves + other.curves,
            )
    return found
