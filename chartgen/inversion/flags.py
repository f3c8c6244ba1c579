"""What a result's `flags` say."""

from collections.abc import Mapping
from enum import IntFlag

import numpy as np

from chartgen.support.arrays import Array


class Flag(IntFlag):
    """Cautions about one depth. `FLAGS` is their sum.

    A reading that is excluded or not believed is `LEFT_OUT`. It is `MISSING_READING` too only if
    no Rt is left.

    >>> Flag.POOR_FIT in Flag(34)
    True
    """

    MISSING_READING = 1
    POOR_FIT = 2
    AMBIGUOUS = 4
    UNRESOLVED = 8
    TABLE_EDGE = 16
    THIN_BED = 32
    ASSUMED_NO_INVASION = 64
    WIDE_INTERVAL = 128
    NOT_OPEN_HOLE = 256
    ASSUMED_BOREHOLE = 512
    FLOOR_ONLY = 1024
    LEFT_OUT = 2048


MEANINGS = {
    Flag.MISSING_READING: "missing reading: a sonde, the hole or the mud has no usable value",
    Flag.POOR_FIT: "poor fit: no model explains the readings within their error",
    Flag.AMBIGUOUS: "ambiguous: a distinct solution with another Rt fits as well",
    Flag.UNRESOLVED: "unresolved: Ri and di are not determined apart, so use U",
    Flag.TABLE_EDGE: "at the table's edge: the truth may lie beyond its range",
    Flag.THIN_BED: "thin bed: too near a bed boundary for the sondes",
    Flag.ASSUMED_NO_INVASION: "no invasion assumed: too few sondes, so Rt is borehole-corrected",
    Flag.WIDE_INTERVAL: "wide interval: Rt's limits are more than four times apart",
    Flag.NOT_OPEN_HOLE: "not open hole: cased or above the water, so there is no Rt",
    Flag.ASSUMED_BOREHOLE: "assumed borehole: the hole or the mud was not stated",
    Flag.FLOOR_ONLY: "floor only: the logs say only that Rt is at least RT_LO",
    Flag.LEFT_OUT: "left out: a reading is there, but was excluded or not believed",
}
WIDE = 4.0


def names(flags: int) -> list[str]:
    return [str(flag.name).lower() for flag in Flag(int(flags))]


def summed(raised: Mapping[Flag, Array]) -> Array:
    """`FLAGS`, from where each flag holds."""
    return np.sum([flag.value * where for flag, where in raised.items()], axis=0)


def counts(flags: Array) -> dict[Flag, int]:
    """How many depths carry each flag that occurs."""
    return {flag: count for flag in Flag if (count := int(np.count_nonzero(flags & flag.value)))}
