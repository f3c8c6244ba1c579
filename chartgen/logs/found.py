"""A quantity along a log, with where it came from."""

import re
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from chartgen.errors import ChartgenError
from chartgen.logs.log import NULLS, Curve, Item, Log
from chartgen.support import units
from chartgen.support.arrays import Array


class Found(NamedTuple):
    values: Array
    origin: str
    curve: Curve | None = None


def stated_item(log: Log, *names: str) -> Item | None:
    """A header item that begins with a positive number."""
    for name in names:
        item = log.item(name)
        if item and (start := re.match(r"\d*[.,]?\d+", item.value)):
            if 0 < units.number(start[0]) not in (*np.abs(NULLS), 9999):
                return item
    return None


def with_fallback(curve: Found, header: Callable[[], Found | None]) -> Found:
    """Fill a curve's gaps from the header's value, if there is a usable one."""
    try:
        stated = header() if np.isnan(curve.values).any() else None
    except ChartgenError:
        stated = None
    if stated is None:
        return curve
    values = np.where(np.isnan(curve.values), stated.values, curve.values)
    return curve._replace(values=values, origin=f"{curve.origin}; in its gaps, {stated.origin}")
