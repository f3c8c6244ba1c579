"""All that is known of one well before its resistivity logs are fitted."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from chartgen.inversion.well.beliefs import Beliefs
from chartgen.inversion.well.borehole import Borehole
from chartgen.inversion.well.indicators import Indicators
from chartgen.inversion.well.knowledge import Stated, ZoneSetting, known_of
from chartgen.inversion.well.model import Freedom, Model
from chartgen.inversion.well.prior.of_beds import PriorOfBeds
from chartgen.inversion.well.prior.rocks import Hole, Rocks
from chartgen.inversion.well.prior.shared import spread_of


@dataclass(frozen=True)
class Prior:
    beliefs: Beliefs
    indicators: Indicators
    borehole: Borehole
    free: Freedom
    statements: Sequence[Stated] = ()
    zones: Sequence[ZoneSetting] = ()
    """Where the setting is stated. A later one overrules an earlier one."""

    def about(self, model: Model, credit: float = 1.0, level_credit: float = 1.0) -> PriorOfBeds:
        beliefs, free = self.beliefs, self.free
        diameter, rm = self.borehole.means(model.boundaries)
        hole = Hole(
            diameter=diameter * model.hole_factor,
            rm=rm * model.mud_factors_of_beds,
            of_diameter=spread_of(beliefs.unknown_hole) * free.hole_is_unknown,
            of_rm=spread_of(beliefs.unknown_mud) * free.mud_is_unknown,
        )
        known = known_of(model, self.statements, hole.diameter)
        rocks = Rocks(beliefs, model, self.indicators, hole, known, self.zones)
        return PriorOfBeds(rocks, credit, level_credit)

    def before_invasion_shows(self) -> "Prior":
        """Without an Ri that holds only in the beds which turn out to be invaded."""
        kept = [one if one.rock else one._replace(ri=None) for one in self.statements]
        return replace(self, statements=kept)

    def of_simplest_rock(self) -> "Prior":
        """Which takes rock to be uninvaded and isotropic until the logs show otherwise."""
        settings = [one._replace(contrast=0.0, anisotropy=1.0) for one in self.beliefs.settings]
        beliefs = replace(self.beliefs, settings=tuple(settings))
        return replace(self, beliefs=beliefs, free=self.free._replace(simplest_rock=True))
