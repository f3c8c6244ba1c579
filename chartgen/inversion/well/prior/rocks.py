"""Which setting and which rock each bed is, by its indicators and by how resistive it is."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np
import scipy

from chartgen.inversion.well.beliefs import Beliefs
from chartgen.inversion.well.indicators import Evidence, Indicators
from chartgen.inversion.well.knowledge import Known, ZoneSetting, zone_of_beds
from chartgen.inversion.well.model import (
    IS_SAND,
    OF_ROCK,
    RI,
    ROCK_OF_KIND,
    RT,
    SAND,
    SHALE,
    TIGHT,
    Model,
)
from chartgen.inversion.well.prior.chain import UNLIKELY, along_the_well, normalised
from chartgen.inversion.well.prior.terms import student
from chartgen.inversion.well.settings import Normal, Setting
from chartgen.support.arrays import Array

_STUDENT_PEAK = 0.37
"""The factor that makes `student` a density."""
_OF_A_SETTING = 0.6
"""The units of one well are alike, so each says only this much of the setting."""
_ANY_WATERS = Normal(0.6, 1.2)
_TOO_DEEP = 0.05
"""The odds of a setting far below its usual depths."""
_ANY_POROSITY = 2.0
"""The density of a porosity that could be anything."""
_SATURATES = 1000.0
"""Beyond this Rt/Rm a bed's Rt may be a floor, and so cannot lower the usual level."""
_NO_SIGN = 20_000.0
"""Beyond this Rt/Rm, a higher Rt is the fit's guess and no sign of the setting."""
_BOUND_WATER_LOGS = ("neutron", "sonic")


class Levels(NamedTuple):
    """Of each bed, if it is of each kind. Arrays are [bed, kind]."""

    rt: Array
    ri: Array
    """Their logarithms."""
    variance: Array
    """Of ln Rt."""


class Hole(NamedTuple):
    """Arrays are [bed]. The spreads are how well the logarithms are known."""

    diameter: Array
    rm: Array
    of_diameter: float
    of_rm: float


@dataclass(frozen=True)
class Rocks:
    """All that bears on the rock of one model's beds, but for their invasion and anisotropy."""

    beliefs: Beliefs
    model: Model
    indicators: Indicators
    hole: Hole
    known: Known
    zones: Sequence[ZoneSetting] = ()

    @cached_property
    def evidence(self) -> Evidence:
        return self.indicators.of_beds(self.model.boundaries)

    def of_setting(self, part: Callable[[Setting], Any]) -> Array:
        """[bed, ...]: some part of each bed's setting."""
        return np.array([part(setting) for setting in self.beliefs.settings])[self.settings]

    # The setting.

    @cached_property
    def settings(self) -> Array:
        """[bed]: that of its zone, or else the one that the logs put it in."""
        if not self.zones:
            return self.model.settings
        names = [setting.name for setting in self.beliefs.settings]
        stated = np.array([names.index(name) for _, _, name in self.zones])
        zone = zone_of_beds(self.zones, self.model, self.indicators.depth)
        return np.where(zone < 0, self.model.settings, stated[zone])

    def likeliest_settings(self, levels: Levels) -> Array:
        """[bed], by the logs alone. A well keeps to a setting over hundreds of metres."""
        beliefs = self.beliefs
        if len(beliefs.settings) == 1:
            return 0 * self.model.settings
        before, by_logs = self.chances_of_settings(levels)
        edges = self.model.edges
        same = np.exp(-(edges[2:] - edges[:-2]) / 2 / beliefs.setting_thickness)
        return along_the_well(before, same, by_logs).argmax(axis=1)

    def chances_of_settings(self, levels: Levels) -> tuple[Array, Array]:
        """[bed, setting]: the probability before the logs, and the likelihood of the bed's logs."""
        ceiling = np.log(_NO_SIGN * self.hole.rm)[:, None]
        beyond = (levels.rt - ceiling).clip(0)
        levels = levels._replace(rt=levels.rt - beyond, ri=levels.ri - beyond)
        before, by_beds = [], []
        for setting in self.beliefs.settings:
            by_diameter = self._by_diameter(setting)
            before.append(setting.share * by_diameter * self._by_mud_and_depth(setting))
            usual = np.array(
                [(r.rt.mean, np.hypot(r.rt.spread, r.within_well)) for r in setting.rocks]
            )
            weights = self._by_indicators(setting) * self._by_level(
                levels, usual.T, setting.flushed
            )
            weights *= np.where(IS_SAND, self._by_waters(levels, setting), 1)
            by_beds.append(weights.sum(axis=1) * np.sqrt(by_diameter))
        by_logs = normalised(np.column_stack(by_beds) + UNLIKELY) ** (
            _OF_A_SETTING * self._units[:, None]
        )
        return normalised(np.column_stack(before)), by_logs

    def _by_diameter(self, setting: Setting) -> Array:
        spread = np.hypot(setting.hole.spread, self.hole.of_diameter)
        return self._density(np.log(self.hole.diameter), setting.hole.mean, spread)

    def _by_mud_and_depth(self, setting: Setting) -> Array:
        spread = np.hypot(setting.rm.spread, self.hole.of_rm)
        by_depth = _TOO_DEEP + 1 / (1 + (self.model.edges[1:] / setting.depth) ** 4)
        return by_depth * self._density(np.log(self.hole.rm), setting.rm.mean, spread)

    def _by_waters(self, levels: Levels, setting: Setting) -> Array:
        """[bed, kind]: by a sand's Ri/Rt, over what that of a sand in any setting would give."""
        excess, more = np.array([kind.contrast for kind in self.beliefs.kinds]).T
        mean, spread = setting.rmf_rw
        contrast = levels.ri - levels.rt - excess
        in_any = self._density(contrast, _ANY_WATERS.mean, np.hypot(_ANY_WATERS.spread, more))
        return self._density(contrast, mean, np.hypot(spread, more)) / in_any

    @cached_property
    def rmf_rw(self) -> Array:
        """[bed]: ln(Rmf/Rw) by the SP, or 0 where there is none."""
        return -np.log(10) * np.nan_to_num(self.evidence.fullest) / self.beliefs.millivolts_a_decade

    # The kind of rock.

    @cached_property
    def by_indicators(self) -> Array:
        """The probabilities [bed, kind], before the resistivity is taken into account."""
        each = np.array([self._by_indicators(setting) for setting in self.beliefs.settings])
        return normalised(each[self.settings, np.arange(len(self.model.beds))])

    def weights(self, levels: Levels) -> Array:
        """[bed, kind]: `by_indicators`, times the density of each bed's level."""
        flushed = self.of_setting(lambda setting: setting.flushed).T[..., None]
        return self.by_indicators * self._by_level(levels, self.usual_rt, Normal(*flushed))

    def _by_indicators(self, setting: Setting) -> Array:
        """[bed, kind]: each kind's share, times the density of what the indicators read."""
        thickness = np.minimum(self.model.thickness, 2 * self.beliefs.unit_thickness)
        shares = np.tile([rock.share for rock in setting.rocks], (len(thickness), 1))
        shares[:, TIGHT] /= 1 + thickness / setting.tight_thickness
        rocks = normalised(shares) * self._by_porosity(setting)
        rocks *= self._by_clay if setting.has_clay else 1
        return rocks[:, ROCK_OF_KIND] * np.array([1, *setting.fluids, 1]) * self.known.allowed

    @cached_property
    def _by_clay(self) -> Array:
        """[bed, rock]: by the gamma ray, the SP and the microlog, over what any rock would give."""
        beliefs, evidence = self.beliefs, self.evidence
        middle, sharpness = beliefs.clean
        trust = self.indicators.gamma_trust * (1 - 2 * beliefs.gamma_misleads)
        clean = trust * np.nan_to_num(np.tanh((middle - evidence.gamma_index) / sharpness / 2))
        rocks = (
            np.column_stack([1 - clean, 1 + clean, 1 + beliefs.tight_is_clean * clean])
            * self._by_sp()
        )

        middle, sharpness = beliefs.mudcake
        separation = evidence.porosity_logs.get("microlog", np.nan * clean)
        caked = np.nan_to_num(np.tanh((separation - middle) / sharpness / 2))
        caked *= 1 - 2 * beliefs.microlog_misleads
        return rocks * np.column_stack([1 - caked, 1 + caked, 1 - caked])

    def _by_sp(self) -> Array:
        """Shale keeps to the shale line, and sand leaves it. Tight rock may do either."""
        beliefs, evidence, indicators = self.beliefs, self.evidence, self.indicators
        rounding = evidence.fullest - evidence.deflection  # a sand shows beyond its faces
        spread = np.hypot(indicators.scatter, rounding)
        on_the_line = student(evidence.deflection, 0, spread, beliefs.sp_tails)
        odds = np.nan_to_num((1 / indicators.amplitude / on_the_line).clip(*beliefs.sp_odds), nan=1)

        rocks = np.ones((len(odds), 3))
        rocks[:, SAND] = odds
        share = np.nan_to_num(abs(evidence.fullest) / indicators.amplitude).clip(0, 1)
        rocks[:, TIGHT] = 1 + (odds - 1).clip(0) * np.interp(
            share, (0, 1), beliefs.tight_off_the_line
        )
        rocks[:, TIGHT] *= beliefs.sloping_odds ** np.nan_to_num(evidence.sloping)
        return rocks / rocks.mean(axis=1, keepdims=True)

    def _by_porosity(self, setting: Setting) -> Array:
        """[bed, rock]. The logs err together, so they count as one."""
        beliefs = self.beliefs
        mean, spread = np.array([rock.porosity for rock in setting.rocks]).T
        each = [np.full((len(self.model.beds), len(mean)), np.nan)]
        for name, porosity in self.evidence.porosity_logs.items():
            if name != "microlog":
                bound = beliefs.bound_water * (name in _BOUND_WATER_LOGS) * np.eye(3)[SHALE]
                density = self._density(porosity[:, None], mean + bound, spread)
                each.append(np.log(density + beliefs.porosity_misleads * _ANY_POROSITY))
        return np.exp(np.ma.masked_invalid(each).mean(axis=0).filled(0))

    def _by_level(self, levels: Levels, usual_rt: Array, flushed: Normal) -> Array:
        """[bed, kind]. A sand's Rt and its Ri are two views of one level, and count as one."""
        mean, spread = self.rt_of_kinds(usual_rt)
        by_rt = self._density(levels.rt, mean, np.sqrt(spread**2 + levels.variance))
        over_the_mud = levels.ri - np.log(self.hole.rm)[:, None]
        by_ri = self._density(over_the_mud, flushed.mean, np.hypot(flushed.spread, self.hole.of_rm))
        as_sand = self._is_over(over_the_mud, self.beliefs.least_flushed, self.hole.of_rm)
        as_tight = self._is_over(levels.rt, self.beliefs.least_tight, np.sqrt(levels.variance))
        by_rock = [by_rt, np.sqrt(by_rt * by_ri) * as_sand, by_rt * as_tight]
        return np.choose(ROCK_OF_KIND, by_rock)

    def _is_over(self, value: Array, least: Normal, spread: Array | float) -> Array:
        """About the probability that a value, known to this spread, exceeds a soft lower limit."""
        sharpness = np.hypot(least.spread, spread)
        return scipy.special.expit((value - least.mean) / sharpness) + self.beliefs.exceptions

    @property
    def is_below_the_mud(self) -> Array:
        """[bed]: whether it is a sand with an Ri that the filtrate could not give it."""
        model = self.model
        over_the_mud = model.beds[:, RI] - np.log(self.hole.rm)
        is_sand = (model.p_sand > 1 / 2) & self.evidence.is_logged
        return is_sand & (over_the_mud < self.beliefs.least_flushed.mean)

    def rt_of_kinds(self, usual_rt: Array) -> tuple[Array, Array]:
        """The mean and the spread of ln Rt [..., kind], from those of the rocks [2, ..., rock]."""
        excess, more = np.array([kind.excess for kind in self.beliefs.kinds]).T
        mean, spread = usual_rt[..., ROCK_OF_KIND]
        return mean + excess, np.hypot(spread, more)

    @cached_property
    def usual_rt(self) -> Array:
        """[2, bed, rock]: the mean and the spread of ln Rt, by the setting and the beds around."""
        beliefs, model = self.beliefs, self.model
        mean, between = np.moveaxis(self.of_setting(lambda s: [r.rt for r in s.rocks]), -1, 0)
        within = self.of_setting(lambda setting: [rock.within_well for rock in setting.rocks])
        excess, more = np.array([kind.excess for kind in beliefs.kinds]).T

        weight = model.kinds**2 * self._units[:, None] / (within[:, ROCK_OF_KIND] ** 2 + more**2)
        departure = model.beds[:, [RT]] - excess - mean[:, ROCK_OF_KIND]
        may_be_a_floor = model.beds[:, RT] > np.log(_SATURATES * self.hole.rm)
        departure[may_be_a_floor] = departure[may_be_a_floor].clip(0)
        stiffness = between**-2 + self._around(weight @ OF_ROCK)
        shift = self._around((weight * departure) @ OF_ROCK) / stiffness
        return np.array([mean + shift, np.sqrt(within**2 + 1 / stiffness)])

    def _around(self, values: Array) -> Array:
        """[bed, rock]: summed over the neighbourhood in one setting, less the bed's own unit."""
        edges, middles, beliefs = self.model.edges, self.model.middles, self.beliefs
        found = np.zeros_like(values)
        for setting in np.unique(self.settings):
            own = self.settings == setting
            running = np.cumsum(np.vstack([0 * values[0], values * own[:, None]]), axis=0)
            above = scipy.interpolate.make_interp_spline(edges, running, k=1)
            for sign, metres in ((1, beliefs.neighbourhood), (-1, beliefs.unit_thickness / 2)):
                ends = (middles[own] + np.array([[-metres], [metres]])).clip(*edges[[0, -1]])
                found[own] += sign * np.diff(above(ends), axis=0)[0]
        return found

    def _density(self, value: Array, mean: Array | float, spread: Array | float) -> Array:
        return _STUDENT_PEAK * student(value, mean, spread, self.beliefs.level_tails)

    # Units, which are bodies of one rock.

    @cached_property
    def _units(self) -> Array:
        """[bed]: how many independent samples of rock each is worth."""
        whole = np.minimum(self.model.thickness / self.beliefs.unit_thickness, 1)
        return whole * self.evidence.is_logged

    @cached_property
    def of_one_unit(self) -> Array:
        """[bed − 1]: the probability that a bed and the next are parts of one unit."""
        beliefs = self.beliefs
        thickness = np.minimum(self.model.thickness, beliefs.unit_thickness)
        apart = (thickness[1:] + thickness[:-1]) / 2
        step = np.diff(self.model.beds[:, RT]) / beliefs.no_change
        unchanged = 1 - self.evidence.change.clip(0, 1)
        return np.exp(-apart / beliefs.unit_thickness - step**2) * unchanged

    @cached_property
    def beds_in_unit(self) -> Array:
        """[bed]: how many are expected in each bed's unit, itself included."""

        def beyond(links: Array) -> Array:
            counts = accumulate(links, lambda count, link: link * (count + 1), initial=0.0)
            return np.fromiter(counts, float)

        return 1 + beyond(self.of_one_unit) + beyond(self.of_one_unit[::-1])[::-1]
