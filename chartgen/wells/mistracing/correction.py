"""What the check of a tracing reports."""

from dataclasses import dataclass, field

from chartgen.support.showing import Shown


@dataclass(frozen=True, repr=False)
class Correction(Shown):
    """A stretch in which the curves fit far better if the paper is read another way.

    It is only offered. The result is that of the curves as they were given.
    """

    kind: str
    """`exchanged` for two curves, or `rescaled` for one that belongs on another scale."""
    curves: tuple[str, ...]
    """Their names."""
    top: float
    """In metres."""
    bottom: float
    """In metres."""
    misfit: float
    """The root mean square over that stretch, as a fraction."""
    corrected_misfit: float
    """The same, once the curves are corrected and fitted again."""
    reason: str
    """All this, as a sentence."""
    points: dict[str, list[tuple[float, float]]] = field(hash=False)
    """For each curve, depths in metres and values in ohm·m through which it should pass."""
