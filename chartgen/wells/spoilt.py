"""Readings that were spoilt in recording or in digitising, and what is left of them."""

from typing import NamedTuple


class Spoilt(NamedTuple):
    """One stretch of one curve."""

    curve: str
    kind: str
    """One of "clipped", "rescaled", "bridged" and "stuck"."""
    top: float
    bottom: float
    """In metres."""
    reason: str
    """A sentence, with depths in the log's own unit."""
