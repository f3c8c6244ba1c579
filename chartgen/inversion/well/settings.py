"""What is usual in each setting, which is the country rock around a well.

Resistivities are in ohm·m, and spreads are of their natural logarithms.
"""

from math import inf, log
from typing import NamedTuple


class Normal(NamedTuple):
    mean: float
    spread: float


def about(value: float, spread: float) -> Normal:
    """Of the logarithm."""
    return Normal(log(value), spread)


class Rock(NamedTuple):
    share: float
    """Of the thin beds."""
    rt: Normal
    """Its usual ln Rt, and how that varies from well to well. A sand's is with water in it."""
    within_well: float
    """How ln Rt varies from bed to bed."""
    porosity: Normal
    """As a density log reads it."""


class Setting(NamedTuple):
    name: str
    share: float
    """Of all wells."""
    rm: Normal
    hole: Normal
    """In metres."""
    shale: Rock
    sand: Rock
    """Any permeable rock."""
    tight: Rock
    tight_thickness: float
    """A bed of this many metres is half as likely tight as a thin one."""
    fluids: tuple[float, float, float]
    """The shares of its sands with the usual water, with oil or gas, and with any other water."""
    flushed: Normal
    """ln(Ri/Rm) of its sands, which is about their formation factor."""
    rmf_rw: Normal
    """Its logarithm, which a water sand's Ri/Rt shows."""
    contrast: float
    """ln(Ri/Rt) of its water sands, where there is no SP to tell."""
    di_d0: float
    anisotropy: float
    """λ of its shales."""
    invasion: float = 1.0
    """Scales the contrast of its sands."""
    tight_step: float = 0.0
    """Added to the steps of ln Rt within its tight rock, where a little porosity counts a lot."""
    depth: float = inf
    """In metres. It is seldom met below this."""
    has_clay: bool = True
    """Whether a high gamma ray means shale, and an SP a sand."""

    @property
    def rocks(self) -> tuple[Rock, Rock, Rock]:
        return self.shale, self.sand, self.tight


_SHALE_POROSITY = Normal(0.16, 0.10)
_NO_POROSITY = Normal(0.02, 0.035)

BASIN = Setting(
    name="basin",
    share=0.50,
    rm=about(1.0, 1.1),
    hole=about(0.22, 0.3),
    shale=Rock(0.50, about(4.5, 0.55), 0.35, _SHALE_POROSITY),
    sand=Rock(0.38, about(4.0, 0.9), 0.75, Normal(0.22, 0.07)),
    tight=Rock(0.12, about(60, 0.6), 0.80, Normal(0.05, 0.05)),
    tight_thickness=1.0,
    fluids=(0.64, 0.28, 0.08),
    flushed=about(15, 0.9),
    rmf_rw=about(2.2, 1.2),
    contrast=0.4,
    di_d0=3.6,
    anisotropy=2.0,
)
CARBONATE = Setting(
    name="carbonate",
    share=0.30,
    rm=about(0.6, 1.6),
    hole=about(0.21, 0.3),
    shale=Rock(0.30, about(7.0, 0.5), 0.40, _SHALE_POROSITY),
    sand=Rock(0.33, about(10, 0.9), 0.60, Normal(0.13, 0.05)),
    tight=Rock(0.37, about(200, 1.1), 1.00, _NO_POROSITY),
    tight_thickness=20.0,
    fluids=(0.72, 0.20, 0.08),
    flushed=about(55, 0.9),
    rmf_rw=about(2.7, 1.3),
    contrast=0.7,
    di_d0=5.0,
    anisotropy=1.6,
    tight_step=0.25,
)
CRYSTALLINE = Setting(
    name="crystalline",
    share=0.05,
    rm=about(20, 1.5),
    hole=about(0.12, 0.35),
    shale=Rock(0.005, about(60, 1.0), 0.60, _SHALE_POROSITY),  # gouge, or weathered rock
    sand=Rock(0.245, about(700, 1.0), 0.90, Normal(0.06, 0.06)),  # fractured zones
    tight=Rock(0.75, about(10_000, 1.0), 0.50, Normal(0.0, 0.05)),
    tight_thickness=100.0,
    fluids=(0.97, 0.005, 0.025),
    flushed=about(50, 1.6),
    rmf_rw=about(1.0, 0.6),
    contrast=0.0,
    di_d0=2.0,
    anisotropy=1.1,
    invasion=0.15,
    tight_step=0.15,
    has_clay=False,
)
ALLUVIUM = Setting(
    name="alluvium",
    share=0.10,
    rm=about(7, 0.7),
    hole=about(0.28, 0.45),
    shale=Rock(0.49, about(12, 0.55), 0.35, Normal(0.35, 0.10)),
    sand=Rock(0.50, about(60, 0.75), 0.55, Normal(0.32, 0.07)),
    tight=Rock(0.01, about(300, 0.7), 0.70, Normal(0.08, 0.07)),
    tight_thickness=0.7,
    fluids=(0.92, 0.02, 0.06),
    flushed=about(5.5, 0.6),
    rmf_rw=about(0.75, 0.45),
    contrast=-0.4,
    di_d0=2.0,
    anisotropy=1.3,
    depth=300.0,
)
COAL = Setting(
    name="coal",
    share=0.05,
    rm=about(5.5, 0.7),
    hole=about(0.12, 0.3),
    shale=Rock(0.55, about(25, 0.5), 0.40, _SHALE_POROSITY),
    sand=Rock(0.25, about(80, 0.7), 0.50, Normal(0.14, 0.06)),
    tight=Rock(0.20, about(450, 0.5), 0.65, Normal(0.6, 0.25)),  # the seams
    tight_thickness=4.0,
    fluids=(0.92, 0.03, 0.05),
    flushed=about(18, 0.6),
    rmf_rw=about(1.3, 0.5),
    contrast=0.2,
    di_d0=2.5,
    anisotropy=1.4,
    depth=900.0,
)
USUAL_SETTINGS = (BASIN, CARBONATE, CRYSTALLINE, ALLUVIUM, COAL)
