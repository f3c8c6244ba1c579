"""Judging a result: sound, doubtful or unusable, and why."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from chartgen.inversion.confidence import Z_95
from chartgen.inversion.flags import Flag
from chartgen.inversion.readings import plain, relative_errors
from chartgen.inversion.well.faults import lasting_misfits
from chartgen.inversion.well.model import HOLE, MUD
from chartgen.inversion.well.revision import Fitted
from chartgen.logs.verdict import DOUBTFUL, SOUND, UNUSABLE, WORDS
from chartgen.model.tool import investigation
from chartgen.physics.tools import as_tool
from chartgen.support.arrays import Array
from chartgen.support.intervals import spelt_stretches
from chartgen.wells.borehole import RANGES
from chartgen.wells.interpretation import Interpretation
from chartgen.wells.survey import INDICATORS
from chartgen.wells.suspicions import suspicions

Finding = tuple[str, str]
"""A verdict, and a sentence that gives its reason."""

# Each pair is where a result turns doubtful, and where unusable.
_MISFIT = (0.10, 0.25)
_WIDTH = (4.0, 30.0)
"""Medians: of the misfit, and of RT_HI/RT_LO."""
_UNEXPLAINED = (0.03, 0.5)
"""The share of the depths at which the curves contradict each other."""
_THIN = 0.5
_BOUNDED = 0.1
"""The share of the depths that are near a boundary, or at which every curve is clipped."""
_CONTRADICTION = 0.15
"""A misfit that lasts."""
_SURELY_SHALE = 0.9
_STRONG_INVASION = np.log(2.0)
_INVADED_SHALE = 0.05
"""The share of the depths at which such shale may be invaded so strongly."""
_UNRELATED = 0.3
_FEWEST_DEPTHS = 50
_SHOWS_BEDS = 0.1
"""The least spread of the logarithm of a curve that does."""
_OFF_SCALE = 1.35
"""A gain beyond this either way."""
_EVERYWHERE = 0.9
_DEEP = investigation(as_tool("A64inM"))
"""A tool is deep if it reads beyond the long normal."""


def judged(result: Interpretation, contradictions: Sequence[str], warns: bool) -> Interpretation:
    """The result with its verdict. If it `warns`, the suspicions are left to the warnings."""
    faults = _faulty_curves(result, warns)
    suspected = [_sentence(text) for text in suspicions(result, {} if warns else faults)]
    findings = [
        *_of_the_fit(result),
        *((DOUBTFUL, text) for text in (*suspected, *contradictions)),
        *((SOUND, f"{name} is {why}.") for name, why in faults.items()),
    ]
    findings.sort(key=lambda finding: -WORDS.index(finding[0]))
    word = findings[0][0] if findings else SOUND
    if word == SOUND:
        findings.insert(0, (SOUND, _why_sound(result)))
    survey = result._survey
    return replace(
        result,
        verdict=word,
        reasons=[text for _, text in findings],
        assumed=list(_assumed(result)),
        left_out=survey.left_out | faults | _silent_indicators(result),
        _warnings=suspected * warns,
    )


def _sentence(text: str) -> str:
    return f"{text[0].upper()}{text[1:]}."


def _width(result: Interpretation) -> float:
    ratios = result.fit.rt_high / result.fit.rt_low
    return float(np.nanmedian(ratios)) if np.isfinite(ratios).any() else np.nan


def _why_sound(result: Interpretation) -> str:
    names = result._survey.names
    fits = f"The model explains {', '.join(names)} to {result.median_misfit:.1%}"
    lone = " A fault in a lone curve would not show." * (len(names) == 1)
    return f"{fits}, and Rt is usually known to ±{np.sqrt(_width(result)) - 1:.0%}.{lone}"


def _level(value: float, limits: tuple[float, float]) -> str:
    return WORDS[int(np.searchsorted(limits, value))] if np.isfinite(value) else SOUND


def _of_the_fit(result: Interpretation) -> Iterator[Finding]:
    fit, survey = result.fit, result._survey
    solved = np.isfinite(fit.rt)
    if not solved.any():
        yield UNUSABLE, "No depth has an Rt."
        return
    if (word := _level(result.median_misfit, _MISFIT)) != SOUND:
        model = "Horizontal beds" if result.beds else "Thick beds"
        yield (
            word,
            (
                f"{model} explain the curves only to {result.median_misfit:.0%}, so do not "
                "trust Rt. "
                "Check each curve's sonde, the hole and the mud."
            ),
        )
    if (word := _level(_width(result), _WIDTH)) != SOUND:
        yield (
            word,
            f"The curves say little of Rt: its limits are usually {_width(result):.0f} times "
            "apart.",
        )
    if np.mean(fit.flags[solved] & Flag.THIN_BED.value > 0) > _THIN and not result.beds:
        yield DOUBTFUL, "Most depths are too near a bed boundary to be solved one by one."
    is_bound = (survey.clipped != 0).any(axis=1) & (
        (survey.clipped != 0) | np.isnan(survey.readings)
    ).all(axis=1)
    if is_bound[solved].mean() > _BOUNDED:
        yield (
            DOUBTFUL,
            f"Every curve is off its scale {survey.log.stretches(is_bound)}: Rt is only bounded "
            "there.",
        )
    yield from _unrelated_curves(result)
    if result._fitted:
        yield from _contradictions(result, result._fitted)
        yield from _unknown_rock(result._fitted)


def _unknown_rock(fitted: Fitted) -> Iterator[Finding]:
    """The interval is wide here, and least sure."""
    is_shallow = max(map(investigation, fitted.logs.sondes)) <= _DEEP
    if is_shallow and not fitted.prior.indicators.curves():
        yield (
            SOUND,
            "With no SP, gamma ray or deep sonde, a deeply invaded sand can pass for other rock, "
            "and then its Rt is far off.",
        )


def _reported(result: Interpretation, fitted: Fitted) -> Array:
    """Which of the fitted depths are."""
    return (fitted.logs.depth >= result.depth.min()) & (fitted.logs.depth <= result.depth.max())


def _contradictions(result: Interpretation, fitted: Fitted) -> Iterator[Finding]:
    """Where the curves are at odds, and no one of them is to blame."""
    logs, _, (model, posterior, _, faulty, _), modelled = fitted
    names, lengths = result._survey.names, result._survey.log.lengths
    reported = _reported(result, fitted)
    errors = relative_errors(logs.sondes, modelled, logs.readings.ra, result._settings.error)
    errors[faulty | (logs.readings.clipped != 0)] = np.nan
    at_odds = (lasting_misfits(errors, logs.step) > _CONTRADICTION).any(axis=1) & reported
    cannot_tell = "It cannot be told which of them is wrong."
    if (word := _level(at_odds[reported].mean(), _UNEXPLAINED)) != SOUND:
        word = DOUBTFUL if len(names) > 1 else word
        where = spelt_stretches(logs.depth, at_odds, lengths)
        if len(names) == 1:
            yield word, f"No beds give what {names[0]} reads {where}. It may be another tool."
        else:
            yield word, f"{_listed(names)} contradict each other {where}. {cannot_tell}"

    if len(names) == 2 and (apart := np.exp(np.ptp(model.ln_gains))) > _OFF_SCALE:
        yield (
            DOUBTFUL,
            (
                f"{_listed(names)} are {apart:.2g} times further apart than the rock explains. "
                f"{cannot_tell} Rt follows {names[abs(model.ln_gains).argmin()]}."
            ),
        )

    is_invaded_shale = (posterior.was_shale > _SURELY_SHALE) & (
        abs(model.contrast) > _STRONG_INVASION
    )
    at_odds = is_invaded_shale[model.bed_at(logs.depth)] & reported
    if at_odds[reported].mean() > _INVADED_SHALE and len(names) > 1:
        yield (
            DOUBTFUL,
            (
                f"{_listed(names)} part as in an invaded sand "
                f"{spelt_stretches(logs.depth, at_odds, lengths)}, where the SP or the gamma "
                "ray shows "
                f"shale. {cannot_tell}"
            ),
        )


def _listed(names: Sequence[str]) -> str:
    return f"{', '.join(names[:-1])} and {names[-1]}"


def _unrelated_curves(result: Interpretation) -> Iterator[Finding]:
    """No rock makes two sondes of like length see different beds."""
    survey = result._survey
    logs = np.ma.masked_invalid(np.log(plain(survey.sondes, survey.readings)))
    pairs = [logs[:, pair] for pair in combinations(range(len(survey.names)), 2)]
    both = [pair.data[pair.count(axis=1) == 2] for pair in pairs]
    both = [b for b in both if len(b) >= _FEWEST_DEPTHS and b.std(axis=0).min() > _SHOWS_BEDS]
    if both and max(np.corrcoef(pair.T)[0, 1] for pair in both) < _UNRELATED:
        yield (
            DOUBTFUL,
            (
                f"{_listed(survey.names)} do not show the same beds, and so contradict each "
                "other. It "
                "cannot be told which of them is wrong."
            ),
        )


def _faulty_curves(result: Interpretation, warns: bool) -> dict[str, str]:
    if not (fitted := result._fitted):
        return {}
    logs, survey = fitted.logs, result._survey
    reported = _reported(result, fitted)
    found = {}
    for name, faulty, present in zip(
        survey.names,
        fitted.solution.faulty.T & reported,
        np.isfinite(logs.ln_ra.T) & reported,
        strict=True,
    ):
        gain = result.gains.get(name, 1.0)
        if faulty.sum() > _EVERYWHERE * present.sum():
            found[name] = "left out, as it contradicts the other curves"
        elif faulty.any():
            where = spelt_stretches(logs.depth, faulty, survey.log.lengths)
            found[name] = f"left out {where}, where it contradicts the other curves"
        elif max(gain, 1 / gain) > _OFF_SCALE and len(survey.names) > 2 and not warns:
            found[name] = (
                f"{gain:.2f} times what the other curves allow, so its level is left out and only "
                "its shape is used"
            )
    return found


def _silent_indicators(result: Interpretation) -> dict[str, str]:
    if not result._fitted:
        return {}
    indicators = result._fitted.prior.indicators
    shown = {"sp": indicators.has_sp, "gamma": indicators.has_gamma}
    return {
        curve.name: f"this {INDICATORS[kind]} does not tell sand from shale"
        for kind, curve in result._survey.indicators.items()
        if not shown[kind]
    }


def _assumed(result: Interpretation) -> Iterator[str]:
    survey, fitted = result._survey, result._fitted
    if not survey.unknown or not fitted:
        return
    model, posterior, covariance, *_ = fitted.solution
    lengths = survey.log.lengths
    unknowns = {
        "rm": (MUD, "mud", lambda rm: f"{rm:.2g} ohm·m"),
        "hole": (HOLE, "hole", lengths.hole),
    }
    for name, why in survey.unknown.items():
        column, noun, spelt = unknowns[name]
        half = Z_95 * np.sqrt(covariance[column, column]) * np.array([-1, 0, 1])
        low, best, high = np.sqrt(np.prod(RANGES[name])) * np.exp(model.shared[column] + half)
        yield (
            f"The {noun} is assumed ({why}). From {spelt(RANGES[name][0])} to "
            f"{spelt(RANGES[name][1])} was allowed, and the curves put it near {spelt(best)}, "
            f"between {spelt(low)} and {spelt(high)}."
        )
    variances = posterior.from_borehole[model.bed_at(fitted.logs.depth)].mean(axis=0)
    most = max(survey.unknown, key=lambda name: variances[unknowns[name][0]])
    yield f"Stating the {unknowns[most][1]} (--{most}) would narrow Rt most."
