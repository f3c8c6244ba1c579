"""What a cross-section shows. A level is a length down from the datum, in the section's unit."""

from collections.abc import Sequence
from typing import NamedTuple

from chartgen.support.arrays import Array


class Band(NamedTuple):
    """A zone in one well."""

    name: str
    top: float
    bottom: float
    is_absent: bool = False
    """Whether it only marks where a neighbour's zone has thinned to nothing."""


class FreshBase(NamedTuple):
    level: float
    upper: float
    lower: float
    """The ends of its 95% range."""
    beyond: int
    """1 if it is below the last sand, which `level` then is; −1 if above the first; or else 0."""


class Column(NamedTuple):
    """One well. Its arrays are along the ascending `level`, with NaN for what is not known."""

    name: str
    level: Array
    zero: float
    """The level of its zero of depth."""
    rock: Array
    """0 for shale, 1 for sand and 2 for tight rock."""
    rt: Array
    water: Array
    """The class, from 0 for fresh water."""
    verdict: Array
    """0 for sound, 1 for doubtful and 2 for unusable."""
    bands: Sequence[Band]
    base: FreshBase | None


class Section(NamedTuple):
    title: str
    datum: str
    axis: str
    is_upward: bool
    """Whether the axis gives heights above the datum, and not levels."""
    unit: str
    columns: Sequence[Column]
    places: Array
    """[well, (east, north)], in the same unit."""
    ends: tuple[str, str]
    """The points of the compass at the left and at the right."""
    classes: Sequence[str]
    notes: Sequence[str]
