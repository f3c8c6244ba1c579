"""Every number of the prior, with its meaning in rock, as one frozen value.

A spread is a standard deviation, and of a natural logarithm unless it has a unit. So 0.2 is about
20%. The contrast is ln(Ri/Rt), and the reach is ln ln(di/d0).
"""

from dataclasses import dataclass, replace
from math import log
from typing import NamedTuple, Self

from chartgen.inversion.well.settings import USUAL_SETTINGS, Normal, Setting


class Kind(NamedTuple):
    """One of `model.KINDS`. A permeable one is counted from a water sand."""

    contrast: Normal
    excess: Normal
    """Its ln Rt over what is usual in its rock, and how much more that varies."""


class Chance(NamedTuple):
    """An error that is less common, and its spread."""

    probability: float
    spread: float


@dataclass(frozen=True)
class Beliefs:
    settings: tuple[Setting, ...] = USUAL_SETTINGS
    """Those that a well may cross."""
    setting_thickness: float = 1000.0
    """Metres over which a well stays in one."""
    kinds: tuple[Kind, ...] = (
        Kind(contrast=Normal(0.0, 0.03), excess=Normal(0.0, 0.0)),  # shale
        Kind(contrast=Normal(0.0, 0.35), excess=Normal(0.0, 0.0)),  # sand with water
        Kind(contrast=Normal(-1.1, 0.6), excess=Normal(1.3, 0.6)),  # with oil or gas
        Kind(contrast=Normal(0.0, 1.30), excess=Normal(0.0, 1.2)),  # with any other water
        Kind(contrast=Normal(0.0, 0.05), excess=Normal(0.0, 0.0)),  # tight rock
    )

    # Which rock a bed is.
    unit_thickness: float = 6.0
    """Metres over which a rock keeps its kind, while the logs show no change."""
    no_change: float = 0.5
    """A step of ln Rt under this is no sign of another rock."""
    neighbourhood: float = 60.0
    """Metres either way, within which a rock keeps its usual Rt."""
    level_tails: float = 4.0
    """The degrees of freedom of ln Rt about that."""
    least_flushed: Normal = Normal(log(1.6), 0.15)
    """ln(Ri/Rm) below which no sand reads, and how sharply that ends."""
    least_tight: Normal = Normal(log(20), 0.2)
    """Likewise ln Rt of tight rock: 5% of porosity gives that much even when full of brine."""
    exceptions: float = 0.005
    """The share of beds whose clay or ore takes them below these all the same."""
    clean: Normal = Normal(0.5, 0.1)
    """The gamma index at which a bed is as likely clean as shale, and how sharply that turns."""
    gamma_misleads: float = 0.04
    """The share of radioactive sands, and of shales that read clean."""
    tight_is_clean: float = 0.8
    """How far the gamma ray holds for tight rock, which may be radioactive with no clay."""
    sp_odds: tuple[float, float] = (0.25, 60.0)
    """The least and the most that the SP multiplies the odds of a sand against a shale by."""
    sp_tails: float = 3.0
    """The degrees of freedom of a shale's SP about the shale line."""
    tight_off_the_line: tuple[float, float] = (1.65, 0.15)
    """How usual it is for tight rock, against sand, to have a slight SP and to have a full one."""
    sloping_odds: float = 5.0
    """Of tight rock against any other, where the SP crosses it in a straight slope."""
    bound_water: float = 0.17
    """What a neutron or a sonic log adds to the porosity of a shale."""
    porosity_misleads: float = 0.02
    """The share of beds in which a washout, gas or a heavy mineral spoils a porosity log."""
    mudcake: Normal = Normal(0.1, 0.05)
    """The microlog's separation at which a bed is as likely permeable as not, and how sharply."""
    microlog_misleads: float = 0.15

    # How one well differs from what is usual in its setting. Its logs teach these.
    shale_anisotropy: float = 0.3
    sand_anisotropy: float = 0.07
    """Of ln λ. A shaly sand lies between the two, as its gamma index does."""
    usual_reach: float = 0.25
    usual_contrast: float = 0.6
    """Of its water sands, where there is no SP."""
    sp_offset: float = 0.25
    """Where there is one, their contrast is an offset plus a slope times the SP's ln(Rmf/Rw)."""
    sp_slopes: tuple[tuple[float, Normal], ...] = (
        (0.90, Normal(0.85, 0.17)),  # the SP is sound
        (0.05, Normal(-0.85, 0.17)),  # it is reversed
    )
    unscaled_sp: Chance = Chance(0.05, 1.5)
    """Or its scale is unknown, and this is the spread of the contrast at its full deflection."""
    water_conducts: tuple[tuple[float, float], tuple[float, float]] = ((1.5, 2.3), (0.5, 1.0))
    """From the first of two ln(Rmf/Rw) to the second, that slope counts with these shares.

    A sand with a small SP is mostly shaly, and its clay conducts alike in both zones.
    """
    millivolts_a_decade: float = 78.0

    # How a bed differs from what is usual in its well.
    without_sp: float = 0.8
    """Added to the spread of a sand's contrast, where no SP tells its water."""
    with_sp: float = 0.15
    in_brine: float = 0.25
    """Added to it for each unit of ln(Rmf/Rw), and more for each beyond that of a `brine`."""
    reach_spread: float = 0.3
    brine: float = 1.5
    reach_in_brine: float = 0.3
    """Beyond that ln(Rmf/Rw), each unit of it adds this much to the reach."""
    deep_reach: Normal = Normal(log(log(10)), 0.1)
    """Invasion beyond 10 holes is rare, and beyond 16 very rare. It acts only on the deep side."""
    graded: float = 0.035
    """How ln Rt varies within one sand, as its grain size and its clay do."""
    anisotropy_spread: float = 0.04
    anisotropy_varies: float = 0.65
    """The spread of ln λ grows by this share of its usual value."""

    # How a bed differs from the one above. Steps follow Student's distribution.
    steps: tuple[tuple[float, float], ...] = ((0.2, 0.5), (0.1, 1.2), (0.1, 3.0), (0.1, 1.0))
    """Of the level, the contrast, the reach and ln λ: within one rock, and added at a change."""
    ri_in_level: float = 0.7
    """The level is a mean of ln Rt and ln Ri, with this share of the second.

    Filtrate evens out the fluids, so Ri varies less than Rt does. Were the level Rt alone, all that
    few sondes cannot place would be put down to Ri, and an oil sand would read as the shale by it.
    """
    step_tails: float = 3.0
    boundary_odds: float = 1.6
    """That a boundary which is tried is there."""

    # The hole, the mud and the curves.
    stated_mud: tuple[Chance, ...] = (Chance(0.9, 0.22), Chance(0.1, 0.9))
    """The mud is about as stated, or it is not."""
    unknown_mud: tuple[float, float] = (0.05, 20.0)
    """In ohm·m, for 19 wells of 20."""
    unknown_hole: tuple[float, float] = (0.12, 0.33)
    """In metres, likewise."""
    mud_change: Chance = Chance(0.02, 1.5)
    """The mud differs below some depth."""
    gain: float = 0.035
    exact_gains: Chance = Chance(0.15, 0.004)
    """All curves are calibrated alike."""
    wild_gain: Chance = Chance(0.01, 1.0)
    """One is on the wrong scale."""
    shift: float = 0.12
    """In metres."""
    loose_shifts: Chance = Chance(0.3, 0.3)
    """The curves were traced by hand, or run on a stretching cable."""
    wild_shift: Chance = Chance(0.02, 1.0)
    """One is from another run."""

    def in_setting(self, name: str | None) -> Self:
        """With only the setting that a user has stated, if any."""
        stated = tuple(setting for setting in self.settings if setting.name == name)
        return replace(self, settings=stated or self.settings)
