"""The rocks of the first family, in units that are uniform, graded or layered.

Thicknesses are uniform in their logarithm. Permeable rock follows Archie's law, with Simandoux's
term for clay. The gamma ray is linear in the clay.
"""

from dataclasses import dataclass

import numpy as np

from ..geology import SAND, SHALE, TIGHT
from .column import Stratum, Unit
from .dice import Dice

Range = tuple[float, float]

_FILTRATE_OVER_MUD = 0.8
_MILLIVOLTS_A_DECADE = 75.0
_GRADED_STEP = 0.8
"""Metres, the least thickness of a graded unit's strata."""
_MOST_STRATA = 10
_LEAST_DI_D0 = 1.2
_MOST_DI_D0 = 14.0
_FLUSHING = 0.2
"""The flushed zone's water saturation is Sw to this power."""
_HOT_SHALE_INDEX = (1.4, 2.5)
"""The gamma index of an organic shale."""


@dataclass(frozen=True)
class Country:
    """What the rocks of one well have in common."""

    dice: Dice
    hole: float
    rm: float
    rw: float
    shale_rt: float
    shale_anisotropy: float
    clean_gamma: float
    shale_gamma: float
    unevenness: float
    """Scales all variation inside a unit."""
    membrane: float = 1.0
    """The share of the ideal static SP that the shales give."""

    def _gamma(self, index: float) -> float:
        return self.clean_gamma + index * (self.shale_gamma - self.clean_gamma)

    def _texture(self, thickness: Range) -> list[tuple[float, float]]:
        """Each stratum's thickness, and its departure from the unit's mean, of order 1."""
        dice = self.dice
        whole = dice.between(*thickness)
        count = int(np.clip(whole / _GRADED_STEP, 1, _MOST_STRATA))
        texture = dice.one_of("uniform", "graded", "layered")
        if texture == "uniform" or count == 1:
            return [(whole, 0.0)]
        if texture == "graded":
            shares = np.ones(count)
            departures = dice.one_of(-1.5, 1.5) * np.linspace(-1, 1, count)
        else:
            shares = dice.rng.uniform(1, 3, max(2, 2 * count // 3))
            departures = dice.rng.standard_normal(len(shares))
        return list(zip(whole * shares / shares.sum(), self.unevenness * departures, strict=True))

    def shale(self, thickness: Range, silt: float = 0.0, hot: float = 0.0) -> Unit:
        """`silt` and `hot` are the chances of a silty and of an organic unit, both resistive."""
        dice = self.dice
        rt = self.shale_rt * dice.about(0.22)
        index = dice.uniform(0.8, 1.05)
        anisotropy = self.shale_anisotropy ** dice.about(0.25)
        if dice.chance(silt):
            rt *= dice.between(1.2, 2.2)
            index = dice.uniform(0.6, 0.8)
        elif dice.chance(hot):
            rt *= dice.between(1, 4)
            index = dice.uniform(*_HOT_SHALE_INDEX)

        def stratum(height: float, siltier: float) -> Stratum:
            gamma = self._gamma(index - 0.05 * siltier)
            return Stratum(height, SHALE, rt * np.exp(0.12 * siltier), gamma, anisotropy)

        return [stratum(*part) for part in self._texture(thickness)]

    def tight(self, thickness: Range, rt: Range, gamma_index: Range = (0, 0.18)) -> Unit:
        dice = self.dice
        level = dice.between(*rt)
        index = dice.uniform(*gamma_index)
        anisotropy = dice.one_of(1.0, dice.uniform(1, 1.25))

        def stratum(height: float, purer: float) -> Stratum:
            gamma = self._gamma(max(index - 0.03 * purer, 0))
            return Stratum(height, TIGHT, level * np.exp(0.22 * purer), gamma, anisotropy)

        return [stratum(*part) for part in self._texture(thickness)]

    def permeable(
        self,
        thickness: Range,
        factor: float,
        di_d0: float,
        oil: float = 0.0,
        most_clay: float = 0.25,
    ) -> Unit:
        """`factor` and `di_d0` are the well's usual formation factor and depth of invasion.

        `oil` is the chance that the unit holds some.
        """
        dice = self.dice
        rmf = _FILTRATE_OVER_MUD * self.rm
        rw = self.rw * dice.about(0.2)
        unit_factor = factor * dice.about(0.35)
        unit_clay = most_clay * dice.uniform(0.2, 1) ** 2
        sw = dice.uniform(0.15, 0.65) if dice.chance(oil) else 1.0
        di = self.hole * np.clip(di_d0 * dice.about(0.3), _LEAST_DI_D0, _MOST_DI_D0)
        left_behind = dice.between(0.003, 0.08)
        mixed_water = 1 / ((1 - left_behind) / rmf + left_behind / rw)
        static_sp = -_MILLIVOLTS_A_DECADE * self.membrane * np.log10(rmf / rw)
        static_sp *= dice.uniform(0.8, 1)

        def stratum(height: float, finer: float) -> Stratum:
            clay = min(unit_clay * np.exp(0.5 * finer), 0.45)
            formation_factor = unit_factor * np.exp(0.12 * finer)

            def resistivity(water: float, saturation: float) -> float:
                of_water = saturation**2 / (formation_factor * water)
                of_clay = clay**2 * saturation / self.shale_rt
                return 1 / (of_water + of_clay)

            return Stratum(
                thickness=height,
                kind=SAND,
                rt=resistivity(rw, sw),
                gamma=self._gamma(clay),
                anisotropy=1 + clay * (self.shale_anisotropy - 1),
                ri=resistivity(mixed_water, sw**_FLUSHING),
                di=di,
                static_sp=static_sp * (1 - clay),
            )

        return [stratum(*part) for part in self._texture(thickness)]

    def fractured(self, thickness: Range, host: Stratum) -> Unit:
        """A zone 3 to 50 times less resistive than its host, with no invasion."""
        dice = self.dice
        level = host.rt / dice.between(3, 50)
        gamma = host.gamma * dice.about(0.2)
        streaming_sp = dice.uniform(-12, 8)
        return [
            Stratum(height, SAND, level * np.exp(0.25 * sounder), gamma, static_sp=streaming_sp)
            for height, sounder in self._texture(thickness)
        ]
