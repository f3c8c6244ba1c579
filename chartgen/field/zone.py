"""What a study reports of one zone of one well."""

from dataclasses import dataclass

WHOLE_LOG = "Whole log"
"""The one zone of a well that has pay and no tops."""


@dataclass(frozen=True)
class PayInterval:
    """Unbroken pay. Its depths are in metres along the hole."""

    top: float
    """Its depth."""
    bottom: float
    """Likewise."""
    rt: float | None
    """The mean, in ohm·m."""
    sw: float | None
    """The mean, as a fraction of the pores."""
    sw_low: float | None
    """The lower end of its 95% interval."""
    sw_high: float | None
    """The upper end."""
    verdict: str
    """On its Rt: sound, doubtful or unusable."""


@dataclass(frozen=True)
class Zone:
    """A zone of a well. Lengths are in metres along the hole, and None is what is not known.

    Rt, TDS and Sw are means over the net rock, each with the ends of its 95% interval.
    """

    name: str
    """As the tops or the well file give it."""
    top: float
    """Its depth."""
    bottom: float | None
    """The next top, or else the end of the log. None for a last zone that is below the log."""
    top_elevation: float | None = None
    """Above sea level, if the well is vertical."""
    gross: float | None = None
    """From its top to its bottom."""
    net: float | None = None
    """The permeable rock that the log shows in it."""
    rt: float | None = None
    """In ohm·m."""
    rt_low: float | None = None
    """The lower end of its interval."""
    rt_high: float | None = None
    """The upper end."""
    tds: float | None = None
    """In mg/L."""
    tds_low: float | None = None
    """The lower end of its interval."""
    tds_high: float | None = None
    """The upper end."""
    sw: float | None = None
    """As a fraction of the pores."""
    sw_low: float | None = None
    """The lower end of its interval."""
    sw_high: float | None = None
    """The upper end."""
    pay: float | None = None
    """The net rock whose Sw is under the cutoff."""
    verdict: str = ""
    """On its Rt: sound, doubtful or unusable. Empty if none of it is logged."""
    pay_low: float | None = None
    """The least pay that the intervals allow."""
    pay_high: float | None = None
    """The most."""
    logged: float = 0.0
    """How much of it has an Rt."""
    bottom_elevation: float | None = None
    """Above sea level, if the well is vertical."""
    note: str = ""
    """What its numbers leave out, in words."""
    pay_intervals: tuple[PayInterval, ...] = ()
    """From the top down."""
