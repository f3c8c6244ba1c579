"""Dividing a well into zones, by a table of tops and by what its well file states."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from chartgen.logs.identity import plain_name
from chartgen.support.arrays import Array
from chartgen.support.intervals import SAME_DEPTH


class Named(NamedTuple):
    """A zone as a well file places it, in metres. With no top, it is a zone of the table."""

    name: str
    top: float | None = None
    bottom: float | None = None


class Span(NamedTuple):
    """Where a zone lies, in metres along the hole."""

    name: str
    top: float
    bottom: float | None
    """None for the last zone, unless its bottom is stated."""
    stated: int | None = None
    """Its place among the well file's zones, if it is one."""

    def holds(self, depth: Array) -> Array:
        """A depth at a top belongs to the zone below."""
        bottom = np.inf if self.bottom is None else self.bottom
        return (depth >= self.top - SAME_DEPTH) & (depth < bottom - SAME_DEPTH)


def is_same_name(one: str, other: str) -> bool:
    """Case and punctuation do not count."""
    return (plain_name(one) or one.strip()) == (plain_name(other) or other.strip())


def zoned(tops: Sequence[tuple[str, float, float | None]], stated: Sequence[Named]) -> list[Span]:
    """The zones from the top down.

    A stated depth replaces the table's for the zone of that name. A new zone with no bottom is one
    more top, and so ends the zone above it. A new zone with a bottom changes no other.
    """
    spans = [Span(*top) for top in tops]
    added = []
    for index, own in enumerate(stated):
        places = _namesakes(spans, own)
        for place in places:
            _restate(spans, place, own, index)
        if not places and own.top is not None:
            added.append(Span(own.name, own.top, own.bottom, index))

    starts = sorted(span.top for span in spans + added)
    for new in added:
        if new.bottom is None:
            spans = [_ended_at(span, new.top) for span in spans]
    for new in added:
        next_top = next((top for top in starts if top > new.top + SAME_DEPTH), None)
        spans.append(new._replace(bottom=next_top if new.bottom is None else new.bottom))
    return sorted(spans, key=lambda span: span.top)


def _namesakes(spans: Sequence[Span], own: Named) -> list[int]:
    """A formation may come twice. A name alone is of both, and a depth is of the nearer."""
    places = [
        place
        for place, span in enumerate(spans)
        if span.stated is None and is_same_name(span.name, own.name)
    ]
    if (depth := own.bottom if own.top is None else own.top) is None:
        return places
    return sorted(places, key=lambda place: abs(spans[place].top - depth))[:1]


def _restate(spans: list[Span], place: int, own: Named, index: int) -> None:
    """The zone above follows a top that is moved."""
    picked = spans[place]
    top = picked.top if own.top is None else own.top
    bottom = picked.bottom if own.bottom is None else own.bottom
    spans[place] = Span(picked.name, top, bottom, index)
    if place and spans[place - 1].bottom == picked.top:
        spans[place - 1] = spans[place - 1]._replace(bottom=top)


def _ended_at(span: Span, depth: float) -> Span:
    is_within = span.top < depth and (span.bottom is None or depth < span.bottom)
    return span._replace(bottom=depth) if is_within else span


def pieces(zones: Sequence[Span]) -> list[tuple[Span, list[Span]]]:
    """The whole hole, cut at every top and bottom. Each piece has its zones, the innermost last."""
    ends = {end for zone in zones for end in (zone.top, zone.bottom) if end is not None}
    outermost_first = sorted(
        zones, key=lambda z: (z.top, -np.inf if z.bottom is None else -z.bottom)
    )
    found = []
    for top, bottom in pairwise([-np.inf, *sorted(ends), np.inf]):
        around = [zone for zone in outermost_first if zone.holds(np.array(top))]
        found.append((Span(around[-1].name if around else "", top, bottom), around))
    return found
