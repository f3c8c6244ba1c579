"""How each kind of line is drawn, as the scores of a path that follows it.

A score is a log-likelihood ratio, in units of one row of clear ink. The numbers were fitted to
drawn surveys of seeds under 100, and to stretches of real scans.
"""

from typing import NamedTuple


class Manner(NamedTuple):
    """One of the two ways in which a line goes on."""

    ink: float
    """The gain for a row on ink that nothing else accounts for."""
    shared: float
    """The gain for a row on another curve's ink, under which this one may lie."""
    hidden: float
    """The cost of a row with no stroke, on a grid line that could hide one."""
    blank: float
    """The further cost of a row on blank paper."""
    along: float
    """The cost of a pixel sideways."""
    across: float
    """The further cost of that over blank paper."""
    swing: float
    """The gain for a pixel sideways along the middle of a stroke."""


class Pen(NamedTuple):
    first: Manner
    second: Manner
    switch: float
    """The cost of a change of manner."""
    leap: float
    """The cost of going anywhere at once."""
    beam: float
    """Paths within this of the best are still taken to lead to the given points."""
    recovery: float
    """The most that another path gains in a row. So it wins only where those paths fail."""
    astray: float
    """The most that a row scores off those paths, when the best path is chosen."""
    pull: float
    """The cost of a row, for each track's width from an earlier curve on the same scale."""


SOLID = Pen(
    first=Manner(ink=1, shared=0.13, hidden=0.071, blank=5.4, along=0.037, across=0.66, swing=0.23),
    second=Manner(
        ink=0.66, shared=0.053, hidden=0.099, blank=0.26, along=0.04, across=0.27, swing=0.046
    ),
    switch=17,
    leap=74,
    beam=29,
    recovery=0.027,
    astray=0.45,
    pull=0.34,
)
"""It is steady, or else ragged: in pieces, as where a light beam moved too fast for the film."""

BROKEN = Pen(
    first=Manner(ink=1, shared=0.09, hidden=0.094, blank=0.71, along=0.035, across=0.46, swing=1.2),
    second=Manner(
        ink=0.09, shared=0.081, hidden=0.027, blank=0.19, along=0.11, across=0.063, swing=0.027
    ),
    switch=0.71,
    leap=86,
    beam=20,
    recovery=0.16,
    astray=0.46,
    pull=0.59,
)
"""It is in a dash or a dot, or else in the gap between two."""
