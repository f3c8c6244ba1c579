"""A picture of tracks against depth, as plain numbers. It can be printed, or shown in a browser."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import cycle
from typing import NamedTuple

import numpy as np

from chartgen.drawing.grid import Scale, round_up
from chartgen.drawing.lettering import number
from chartgen.drawing.sheet import INK
from chartgen.support.arrays import Array

Dashes = tuple[float, ...] | None
BAND = "#14406b44"
"""Of an interval. What lies beneath shows through it."""
TOP = "#99116b"
"""Of a zone's top and its name. No curve or boundary has this colour."""
_FADE = "#6a2c8516"
_FADE_STEPS = 5
_SAME_DEPTH = 0.005
_PENS: tuple[tuple[str, Dashes], ...] = (
    ("#005a9c", None),
    ("#c4490b", (4.0, 1.0)),
    ("#007a58", (1.3, 0.9)),
    ("#6a2c85", (5.0, 1.0, 1.0, 1.0)),
)
"""They differ in black and white too."""


class Trace(NamedTuple):
    """A curve on its own scale, whose title is its unit."""

    name: str
    values: Array
    scale: Scale
    colour: str = INK
    weight: float = 0.6
    dashes: Dashes = None
    shadow: Array | None = None
    """A second curve, drawn broad and pale beneath it."""
    band: tuple[Array, Array] | None = None
    """An interval, shaded beneath it."""
    is_floor: bool = False
    """Whether the truth is anywhere above it. A band then fades from it to the track's edge."""

    @property
    def tint(self) -> str:
        """Of each of its bands."""
        return _FADE if self.is_floor else BAND

    def bands(self) -> list[tuple[Array, Array]]:
        """Those of a floor lie on one another, and each reaches further."""
        if not self.is_floor:
            return [self.band] if self.band else []
        to_the_edge = self.scale.end / self.values
        shares = np.arange(1, _FADE_STEPS + 1) / _FADE_STEPS
        return [(self.values, self.values * to_the_edge**share) for share in shares]


class Fill(NamedTuple):
    """At each depth a bar, on its track's scale, in the colour of a level. NaN is none."""

    left: Array
    right: Array
    level: Array


class Shading(NamedTuple):
    """Bars of colour under a track's curves."""

    name: str
    scale: Scale
    fills: Sequence[Fill]
    """The later ones lie on top."""
    palette: Sequence[str]
    ends: tuple[str, str]
    """What the first and the last colour stand for."""
    middle: str = ""


class Track(NamedTuple):
    width: float
    """Relative to the others."""
    traces: Sequence[Trace] = ()
    shading: Shading | None = None
    shows_beds: bool = False

    @property
    def scale(self) -> Scale:
        """The one that is ruled."""
        return self.traces[0].scale if self.traces or not self.shading else self.shading.scale


class Lane(NamedTuple):
    """Where something holds, such as a flag."""

    name: str
    meaning: str
    where: Array


class Part(NamedTuple):
    """Some depths of a strip."""

    top: float
    bottom: float
    word: str
    colour: str
    remarks: Sequence[str] = ()


class Strip(NamedTuple):
    """A narrow column of colours and words beside the depths."""

    name: str
    parts: Sequence[Part]


class Cell(NamedTuple):
    """Of a table: a value with its interval beneath it, or a heading with its unit."""

    text: str
    beneath: str = ""


class NamedZone(NamedTuple):
    """Some depths that have a name, with their row of a table. They may reach past the log."""

    name: str
    top: float
    bottom: float
    has_top: bool = True
    """If not, it is only in the table."""
    cells: Sequence[Cell] = ()
    note: str = ""


class Qualified(NamedTuple):
    """Numbers, some of which must not be told bare."""

    values: Array
    where: Array
    wording: str
    """Like "at least {}"."""
    instead: Array | None = None
    """The numbers that the wording is about, if they are others."""

    def numbers(self) -> Array:
        if self.instead is None:
            return self.values
        return np.where(self.where, self.instead, self.values)

    def cells(self) -> Array:
        """For a table: the bare numbers, and the others in words."""
        cells = self.numbers().astype(object)
        cells[self.where] = [self.wording.format(number(value, 3)) for value in cells[self.where]]
        return cells


def spelt_depths(top: float, bottom: float, unit: str) -> str:
    """To about a tenth of a metre, or to a foot."""
    digits = 0 if unit == "ft" else 1
    return f"{top:.{digits}f} to {bottom:.{digits}f} {unit}"


@dataclass(frozen=True)
class LogPicture:
    """Arrays are along `depth`, which is in `unit`: m or ft. All text is the user's, as typed."""

    title: str
    subtitle: str
    depth: Array
    unit: str
    tracks: list[Track]
    heading: dict[str, list[str]]
    """Lines of text, by section."""
    lanes: list[Lane] = field(default_factory=list)
    barred: Lane | None = None
    """Depths that are hatched across every track."""
    boundaries: Array = field(default_factory=lambda: np.empty(0))
    facts: Mapping[str, Array | Qualified] = field(default_factory=dict)
    """What is told of a depth that is clicked: numbers, or words."""
    table: dict[str, Array] = field(default_factory=dict)
    """Of beds, by column. The first two are their tops and bottoms."""
    table_note: str = ""
    verdict: list[str] = field(default_factory=list)
    """What stands before all else: a headline, and its reasons."""
    strips: list[Strip] = field(default_factory=list)
    zones: list[NamedZone] = field(default_factory=list)
    zone_columns: list[Cell] = field(default_factory=list)
    """The headings of the zones' cells."""
    zone_note: str = ""

    def topped(self) -> list[NamedZone]:
        """The zones that are drawn along the log, from the top down."""
        return sorted((zone for zone in self.zones if zone.has_top), key=lambda zone: zone.top)

    def zone_ends(self) -> list[float]:
        """The bottoms of zones that are inside the log, and are no other zone's top."""
        zones, first, last = self.topped(), self.depth.min(), self.depth.max()
        taken = np.array([first, last, *(zone.top for zone in zones)])
        ends = (zone.bottom for zone in zones if first < zone.bottom < last)
        return [end for end in ends if abs(taken - end).min() > _SAME_DEPTH]

    def remarked(self) -> list[Strip]:
        """The strips whose parts are listed with their remarks. One part needs no list."""
        return [s for s in self.strips if len(s.parts) > 1 and any(p.remarks for p in s.parts)]

    def cells(self) -> tuple[Array, Array]:
        """The top and the bottom of what each depth stands for."""
        depth = self.depth
        half = np.median(abs(np.diff(depth))) / 2 if len(depth) > 1 else 0.25
        steps = np.diff(depth, prepend=depth[0] - 2 * half, append=depth[-1] + 2 * half)
        reach = np.minimum(abs(steps) / 2, 2 * half)
        before, after = (
            (reach[:-1], reach[1:]) if depth[-1] >= depth[0] else (reach[1:], reach[:-1])
        )
        return depth - before, depth + after

    def stretches(self, where: Array) -> tuple[Array, Array]:
        """The tops and the bottoms of the runs of depths `where`."""
        tops, bottoms = self.cells()
        first, end = np.flatnonzero(np.diff(np.hstack([0, where, 0]))).reshape(-1, 2).T
        return np.minimum(tops[first], tops[end - 1]), np.maximum(bottoms[first], bottoms[end - 1])


def log_scale(unit: str, *values: Array, keep: bool = False) -> Scale:
    """Round limits around the values, less the wildest unless told to `keep` them."""
    known = np.concatenate([np.ravel(v) for v in values])
    known = known[np.isfinite(known) & (known > 0)]
    low, high = (
        np.percentile(known, [0, 100] if keep else [0.5, 99.5]) if len(known) else (1.0, 10.0)
    )
    return Scale(unit, 1 / round_up(1.1 / low), round_up(max(1.1 * high, 5 * low)))


def linear_scale(unit: str, values: Array, from_zero: bool = False) -> Scale:
    known = values[np.isfinite(values)]
    low, high = np.percentile(known, [0.2, 99.8]) if len(known) else (0.0, 1.0)
    low = 0.0 if from_zero else low
    step = round_up(max(high - low, 0.1 * abs(high), 1e-3) / 4)
    start = step * np.floor(low / step - 0.1)
    start = max(start, 0.0) if low >= 0 else start
    return Scale(unit, start, step * np.floor(high / step + 1.1), log=False)


def pen_groups(count: int) -> list[list[tuple[int, tuple[str, Dashes]]]]:
    """Curves shared out among tracks of at most four, each with its colour and dashes."""
    parts = np.array_split(np.arange(count), -(-count // len(_PENS)))
    return [list(zip(part.tolist(), cycle(_PENS))) for part in parts]


def pale(colour: str, share: float = 0.3) -> str:
    """A colour thinned with white. It is opaque, so that it prints evenly."""
    parts = (int(colour[at : at + 2], 16) for at in (1, 3, 5))
    return "#" + "".join(f"{round(255 - share * (255 - part)):02x}" for part in parts)
