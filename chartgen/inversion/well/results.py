"""A fitted well as a table of beds, with the interval and the flags of each."""

from dataclasses import replace

import numpy as np

from chartgen.inversion.confidence import Z_95
from chartgen.inversion.flags import WIDE, Flag, summed
from chartgen.inversion.sounding.soundings import distinct_readings
from chartgen.inversion.well.beliefs import Beliefs
from chartgen.inversion.well.intervals import blurred_intervals
from chartgen.inversion.well.knowledge import zone_of_beds
from chartgen.inversion.well.likelihood.logs import Logs
from chartgen.inversion.well.limits import limits
from chartgen.inversion.well.model import ANISOTROPY, OF_ROCK, REACH, RI, RT, Model
from chartgen.inversion.well.solution import Fitted
from chartgen.model.beds import Beds
from chartgen.model.rocks import ROCKS
from chartgen.support.arrays import Array, bed_means

_UNRESOLVED = 0.2
"""Ri and di are not determined apart if the logarithms of both are less certain than this."""
_SECOND_PEAK = 0.2
"""The probability that another kind of rock must have, to count as a second solution."""
_APART = 3.0
"""In spreads."""
_AT_LIMIT = 1e-3
_MILLIMETRE = 0.001


def is_invaded(model: Model) -> Array:
    """Invasion that is too slight to report has been taken out of the model."""
    return model.contrast != 0


def as_beds(model: Model, logs: Logs, edges: Array | None) -> Beds:
    """`edges` are the user's, which are kept to the digit."""
    inner = model.boundaries
    first, last = log_ends = logs.depth[[0, -1]]
    least_outer = logs.step + _MILLIMETRE
    if edges is not None:
        first, last = np.where(np.isnan(edges[[0, -1]]), log_ends, edges[[0, -1]])
        least_outer = _MILLIMETRE
    top = min(first, np.min(inner, initial=last) - least_outer)
    bottom = max(last, np.max(inner, initial=top) + least_outer)

    hole, rm = logs.borehole.means(model.boundaries)
    hole = hole * model.hole_factor
    rt, ri, reach, anisotropy = np.exp(model.beds[:, [RT, RI, REACH, ANISOTROPY]].T)
    return Beds(
        top=np.append(top, inner),
        bottom=np.append(inner, bottom),
        rt=rt,
        ri=np.where(is_invaded(model), ri, np.nan),
        di=np.where(is_invaded(model), hole * np.exp(reach), np.nan),
        hole=hole,
        rm=rm * model.mud_factors_of_beds,
        anisotropy=anisotropy,
    )


def cut(beds: Beds, results: dict[str, Array], top: float, bottom: float) -> tuple[Beds, dict]:
    """The beds that reach into these depths, and their results."""
    kept = (beds.bottom > top) & (beds.top <= bottom)
    names = ("top", "bottom", "rt", "ri", "di", "hole", "rm", "anisotropy", "ssp")
    fewer = replace(beds, **{name: getattr(beds, name)[kept] for name in names})
    return fewer, {name: values[kept] for name, values in results.items()}


def bed_results(fitted: Fitted) -> dict[str, Array]:
    """Each bed's intervals, flags, rock and setting, and which of its values are only assumed."""
    logs, prior, (model, found, *_), _ = fitted
    low, high = np.exp(blurred_intervals(model, found, logs.depth, logs.blur))
    present = distinct_readings(logs.sondes, np.isfinite(logs.ln_ra)).astype(float)
    sondes = bed_means(present, model.bed_at(logs.depth), len(model.beds))
    invaded = is_invaded(model)

    least, most = limits(logs, model, prior.free)
    at_limit = (model.beds < least.beds + _AT_LIMIT) | (model.beds > most.beds - _AT_LIMIT)
    is_on_a_limit = at_limit[:, RT] | invaded & at_limit[:, [RI, REACH]].any(axis=1)
    is_on_a_limit |= model.beds[:, ANISOTROPY] > most.beds[:, ANISOTROPY] - _AT_LIMIT
    likeliest = found.weights.argmax(axis=1)[:, None]
    rt, spread = found.rt, found.spread.min(axis=2)
    apart = abs(rt - np.take_along_axis(rt, likeliest, 1)) > _APART * spread
    raised = {
        Flag.MISSING_READING: np.isnan(sondes),
        Flag.AMBIGUOUS: (found.weights * apart).sum(axis=1) > _SECOND_PEAK,
        Flag.UNRESOLVED: invaded & (found.spreads[:, [RI, REACH]].min(axis=1) > _UNRESOLVED),
        Flag.TABLE_EDGE: is_on_a_limit,
        Flag.THIN_BED: model.thickness < logs.resolution,
        Flag.ASSUMED_NO_INVASION: prior.free.simplest_rock & ~invaded,
        Flag.WIDE_INTERVAL: high > WIDE * low,
        Flag.ASSUMED_BOREHOLE: np.full(len(low), prior.free.has_unknown_borehole),
        Flag.FLOOR_ONLY: found.is_floor,
    }
    settings = np.array([setting.name for setting in prior.beliefs.settings], object)
    (ri_low, ri_high), (di_low, di_high) = np.where(invaded, invasion_intervals(fitted), np.nan)
    assumed = (found.is_assumed & invaded[:, None]) @ [1, 2]
    return {
        "rt_low": low,
        "rt_high": high,
        "flags": summed(raised),
        "p_sand": model.p_sand.round(3),
        "rock": np.array(ROCKS, object)[(model.kinds @ OF_ROCK).argmax(axis=1)],
        "setting": settings[prior.about(model).rocks.settings],
        "ri_low": ri_low,
        "ri_high": ri_high,
        "di_low": di_low,
        "di_high": di_high,
        "assumed": np.array(["", "ri", "di", "ri di"], object)[assumed],
    }


def stated_in(fitted: Fitted) -> Array:
    """[bed]: which of the prior's zones gives it its setting, or −1."""
    prior = fitted.prior
    return zone_of_beds(prior.zones, fitted.solution.model, prior.indicators.depth)


class Suggestions:
    """What the logs say of the setting, whatever was stated."""

    def __init__(self, fitted: Fitted) -> None:
        model, prior = fitted.solution.model, replace(fitted.prior, beliefs=Beliefs(), zones=())
        of_beds = prior.about(replace(model, settings=0 * model.settings))
        levels = of_beds.unfitted_levels()
        self._names = [setting.name for setting in prior.beliefs.settings]
        self._likeliest = of_beds.rocks.likeliest_settings(levels)
        self._ln_likelihood = np.log(of_beds.rocks.chances_of_settings(levels)[1])
        self._depths = np.bincount(model.bed_at(fitted.logs.depth), minlength=len(model.beds))

    def for_most(self, beds: Array) -> str:
        """The setting of most of the depths in the beds of this mask."""
        return self._names[np.bincount(self._likeliest[beds], self._depths[beds]).argmax()]

    def ln_odds(self, beds: Array, setting: str, against: str) -> float:
        """Of one setting against another, by these beds' own logs alone."""
        total = self._ln_likelihood[beds].sum(axis=0)
        return float(total[self._names.index(setting)] - total[self._names.index(against)])


def interval_of(fitted: Fitted, unknown: int) -> Array:
    """[2, bed]: the 95% interval of Ri, of ln(di/d0) or of λ."""
    model, found, *_ = fitted.solution
    ends = model.beds[:, unknown] + np.array([[-Z_95], [Z_95]]) * found.spreads[:, unknown]
    least, most = limits(fitted.logs, model, fitted.prior.free)
    own = model.beds[:, unknown]
    lowest, highest = (
        np.minimum(least.beds[:, unknown], own),
        np.maximum(most.beds[:, unknown], own),
    )
    return np.exp(ends.clip(lowest, highest))


def invasion_intervals(fitted: Fitted) -> Array:
    """[2, 2, bed]: the 95% intervals of Ri and of di."""
    model = fitted.solution.model
    hole = fitted.logs.borehole.means(model.boundaries)[0] * model.hole_factor
    return np.array([interval_of(fitted, RI), hole * np.exp(interval_of(fitted, REACH))])
