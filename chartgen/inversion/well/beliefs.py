"""Every number of the prior, with its meaning in rock.

A spread is a standard deviation, and of a natural logarithm unless it has a unit. So 0.2 is about
20%. The contrast is ln(Ri/Rt), and the reach is ln ln(di/d0).
"""

from math import log
from typing import NamedTuple


class Normal(NamedTuple):
    mean: float
    spread: float


class Kind(NamedTuple):
    """A kind of rock. In a permeable one, the contrast is counted from that of a water sand."""

    rock: str
    share: float
    """Of the beds of that rock."""
    contrast: Normal
    excess: Normal
    """ln of the greater of Rt and Ri, over the Rt of the conductive beds around."""


ROCKS = ("shale", "sand", "tight")
KINDS = (
    Kind("shale", 1.00, contrast=Normal(0.0, 0.03), excess=Normal(0.2, 0.6)),
    Kind("sand", 0.64, contrast=Normal(0.0, 0.35), excess=Normal(0.7, 0.9)),  # with water
    Kind("sand", 0.28, contrast=Normal(-1.1, 0.6), excess=Normal(1.3, 1.0)),  # with oil or gas
    Kind("sand", 0.08, contrast=Normal(0.0, 1.30), excess=Normal(0.5, 1.5)),  # with any other water
    Kind("tight", 1.00, contrast=Normal(0.0, 0.05), excess=Normal(2.2, 1.1)),
)

# Which rock a bed is.
SHARES = (0.5, 0.36, 0.14)
"""Of the `ROCKS`, where nothing tells them apart."""
CLEAN = Normal(0.5, 0.1)
"""The gamma index at which a bed is as likely clean as shale, and how sharply that turns."""
GAMMA_MISLEADS = 0.04
"""The share of radioactive sands, and of shales that read clean."""
SP_ODDS = (0.25, 60.0)
"""The least and the most that the SP multiplies the odds of a sand by."""
OVER_THE_MUD = {"sand": Normal(log(16), 1.3), "tight": Normal(log(55), 1.2)}
"""ln(Ri/Rm), which is about the formation factor. It tells the two apart."""
TIGHT_THICKNESS = 1.0
"""Tight rock is mostly in streaks. A bed of this many metres is half as likely tight."""
ANY_EXCESS = Normal(0.3, 0.7)
EXCESS_TAILS = 4.0
"""ln of any bed's Rt over that of the conductive beds around, and its degrees of freedom."""
NO_CHANGE = 0.5
"""A step of ln Rt under this is no sign of another rock."""
UNSEEN_SHALE = 1.5
"""How far ln Rt of the shales may lie below that of a log which stays in one bed."""
WRONG_ROCK = 0.2
"""Anisotropic shale and invaded sand can read alike. In this share of beds, resistivities cannot be
trusted to tell the rock."""
CREDIT = (
    (0.02, 0.02, 0.5),  # with neither an SP nor a gamma ray
    (0.03, 0.45, 1.0),  # with one of them
    (0.05, 1.00, 1.0),  # with both
)
"""The share of what one sonde, a few or a full suite say of invasion and anisotropy that the
interval believes. Where curves are few, other beds in other rock might explain them as well."""
FULL_SUITE = 5
"""Sondes."""
UNIT_THICKNESS = 6.0
"""Metres over which a rock keeps its kind, while the logs show no change."""

# What is usual in one well. Its logs teach these.
SHALE_ANISOTROPY = Normal(log(2.0), 0.3)
"""ln λ of its shales."""
SAND_ANISOTROPY = Normal(0.0, 0.07)
"""Of its clean rock. A shaly sand lies between the two, as its gamma index does."""
USUAL_REACH = Normal(log(log(3.6)), 0.25)
"""Invasion to 3.6 holes, and in 19 wells of 20 to between 2.2 and 8."""
USUAL_CONTRAST = Normal(0.4, 0.6)
"""Of its water sands, where there is no SP."""
SP_OFFSET = Normal(0.0, 0.25)
"""Where there is one, their contrast is this plus a slope times the SP's ln(Rmf/Rw)."""
SP_SLOPES = ((0.90, Normal(0.75, 0.15)), (0.05, Normal(-0.75, 0.15)), (0.05, Normal(0.0, 1.5)))
"""With their probabilities: the SP is sound, is reversed, or is on an unknown scale."""
MILLIVOLTS_A_DECADE = 78.0

# How a bed differs from what is usual in its well.
WITHOUT_SP = 0.8
"""Added to the spread of a sand's contrast, where no SP tells its water."""
REACH_SPREAD = 0.3
DEEP_REACH = Normal(log(log(8)), 0.1)
"""Invasion beyond 8 holes is rare, and beyond 13 very rare. This acts only on the deep side."""
ANISOTROPY_SPREAD = 0.04
ANISOTROPY_VARIES = 0.35
"""The spread of ln λ grows by this share of its usual value."""
DISTRUSTED_ANISOTROPY = 0.4
"""Added to that spread in shale, where no model explains the logs."""
WITHIN_BED = 0.052
"""Rt at one depth about its bed's, from grading and laminae that no sonde resolves."""
FINE_RESOLUTION = 0.5
"""In metres. That spread grows in step with a coarser resolution of the logs."""
UNCHECKED = 0.6
"""Residuals show where beds fall short only as far as the curves check each other. This much trust
in invasion is withheld from a lone sonde, less from a few, and none from a full suite."""

# How a bed differs from the one above. Steps follow Student's distribution.
STEPS = ((0.2, 0.5), (0.1, 1.2), (0.1, 3.0), (0.1, 1.0))
"""Of the level, the contrast, the reach and ln λ: within one rock, and added where it changes."""
RI_IN_LEVEL = 0.7
"""The level is a mean of ln Rt and ln Ri, with this share of the second.

Filtrate evens out the fluids, so Ri varies less than Rt does. Were the level Rt alone, all that few
sondes cannot place would be put down to Ri, and an oil sand would read as the shale beside it.
"""
STEP_TAILS = 3.0
"""The degrees of freedom."""
BOUNDARY_ODDS = 1.6
"""That a boundary which is tried is there."""

# The hole, the mud and the curves. Each list is of probabilities and spreads.
STATED_MUD = ((0.9, 0.22), (0.1, 0.9))
"""The mud is about as stated, or it is not."""
UNKNOWN_MUD = (0.05, 20.0)
"""In ohm·m, for 19 wells of 20."""
UNKNOWN_HOLE = (0.12, 0.33)
"""In metres, likewise."""
FLUSHED_SAND = Normal(log(13), 1.1)
"""ln(Ri/Rm) of a well's most porous sands, which is about their formation factor."""
GAIN = 0.035
EXACT_GAINS = (0.15, 0.004)
"""All curves are calibrated alike."""
WILD_GAIN = (0.01, 1.0)
"""One is on the wrong scale."""
SHIFT = 0.12
"""In metres."""
LOOSE_SHIFTS = (0.3, 0.3)
"""The curves were traced by hand, or run on a stretching cable."""
WILD_SHIFT = (0.02, 1.0)
"""One is from another run."""
