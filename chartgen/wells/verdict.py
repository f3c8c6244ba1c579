"""Judging a result, stretch by stretch: sound, doubtful or unusable, and why."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from chartgen.inversion.confidence import Z_95
from chartgen.inversion.well.model import HOLE, MUD
from chartgen.logs.verdict import DOUBTFUL, SOUND, Stretch
from chartgen.model.tool import investigation
from chartgen.physics.tools import as_tool
from chartgen.support.arrays import Array
from chartgen.support.intervals import spelt_stretches
from chartgen.wells import blame
from chartgen.wells.borehole import RANGES
from chartgen.wells.findings import CANNOT_TELL, Evidence, listed
from chartgen.wells.interpretation import Interpretation
from chartgen.wells.stretches import Finding, of_the_well, shares, summed_up
from chartgen.wells.survey import INDICATORS, by_curve
from chartgen.wells.suspicions import suspicions

Contradiction = tuple[float, float, str]
"""The top and the bottom of a stated bed, and how the logs contradict it."""

_OFF_SCALE = 1.35
"""A gain beyond this either way."""
_DEEP = investigation(as_tool("A64inM"))
"""A tool is deep if it reads beyond the long normal."""
_NARROWED = 0.9
"""The share of its range that an assumed hole or mud may keep, if the curves tell it."""
_MIDDLE_HALF = np.linspace(25, 75, 51)
"""Percentiles."""
_AS_A_FACTOR = 1.5
"""Beyond this, a ± in percent would misstate the lower end."""


def judged(
    result: Interpretation,
    contradictions: Sequence[Contradiction],
    warns: bool,
    at_best: Interpretation | None = None,
    stated: str = "beds",
) -> Interpretation:
    """The result with its verdict. If it `warns`, the suspicions are left to the warnings.

    If beds are stated, the logs are judged by their fit `at_best`, and the beds by the rest.
    `stated` is what to call them: "beds", or "boundaries" if no more is said of them.
    """
    evidence = Evidence(result)
    of_the_fit = evidence.of_the_fit()
    if at_best:
        of_the_fit = blame.shared(evidence, Evidence(at_best), stated)
    column = evidence.column
    faulty = _faulty_curves(result, evidence, warns)
    partly = _partly_faulty_curves(result, evidence)
    suspected = {
        _sentence(text): SOUND if curve in faulty and not warns else DOUBTFUL
        for curve, text in suspicions(at_best or result, {} if warns else faulty | partly)
    }
    cautions = list(_unknown_rock(result))
    findings = [
        *_mistraced(result, evidence),
        *evidence.findings(of_the_fit),
        *_two_curves_apart(result),
        *(
            of_the_well(DOUBTFUL, text)._replace(where=where)
            for top, bottom, text in contradictions
            if (where := column.between(top, bottom)).any()
        ),
        *(of_the_well(SOUND, f"{name} is {why}.") for name, why in faulty.items()),
        *(of_the_well(verdict, text) for text, verdict in suspected.items()),
    ]
    findings.sort(key=lambda finding: (-finding.level, finding.where is not None))

    why_sound = partial(_why_sound, result, evidence)
    stretches = column.stretches(findings, why_sound)
    verdict = summed_up(stretches)
    first = [why_sound(column.has_rt)] if verdict == SOUND else _how_much(stretches)
    first += cautions
    of_all_depths = [one for one in findings if len(stretches) == 1 or not column.is_placed(one)]
    losses = [result._survey.left_out, partly | faulty, _silent_indicators(result)]
    return replace(
        result,
        verdict=verdict,
        reasons=list(dict.fromkeys([*first, *map(column.reason, findings)])),
        stretches=stretches,
        assumed=list(_assumed(result)),
        left_out=by_curve(loss for some in losses for loss in some.items()),
        _warnings=list(suspected) * warns,
        _cautions=cautions,
        _overall=list(dict.fromkeys([*first, *map(column.reason, of_all_depths)])),
    )


def _sentence(text: str) -> str:
    return f"{text[0].upper()}{text[1:]}."


def _how_much(stretches: Sequence[Stretch]) -> list[str]:
    found = shares(stretches)
    if len(found) == 1:
        return []
    percents = {word: np.clip(round(100 * share), 1, 99) for word, share in found.items()}
    return [f"By length, the well is {listed([f'{n}% {word}' for word, n in percents.items()])}."]


def _why_sound(result: Interpretation, evidence: Evidence, rows: Array) -> str:
    names = result._survey.names
    misfits = evidence.misfit[rows & np.isfinite(evidence.misfit)]
    widths = evidence.width[rows & np.isfinite(evidence.width) & ~evidence.is_floor]
    sentence = f"The model explains {', '.join(names)}"
    if len(misfits):
        sentence += f" to {np.median(misfits):.1%}"
    if len(widths):
        which = "where Rt is bounded it" if evidence.is_floor[rows].any() else "Rt"
        sentence += f", and {which} is usually known to {_usual_margin(widths)}"
    return f"{sentence}." + " A fault in a lone curve would not show." * (len(names) == 1)


def _usual_margin(widths: Array) -> str:
    """Their interquartile mean. A median would jump between the widths of sand and of shale."""
    factor = np.exp(np.percentile(np.log(widths), _MIDDLE_HALF).mean() / 2)
    return f"±{factor - 1:.0%}" if factor < _AS_A_FACTOR else f"a factor of {factor:.1f}"


def _unknown_rock(result: Interpretation) -> Iterator[str]:
    """With shallow sondes the interval is wide here, and least sure."""
    if not result._fitted or result._fitted.prior.indicators.curves():
        return
    lack = "The log has no SP or gamma ray that varies enough to tell sand from shale"
    if max(map(investigation, result._survey.sondes)) <= _DEEP:
        yield (
            f"{lack}, and no sonde reads deep. A deeply invaded sand can pass for other rock, "
            "and then its Rt is far off."
        )
    else:
        yield f"{lack}, so a bed's rock may be misnamed. --with adds one from another file."


def _mistraced(result: Interpretation, evidence: Evidence) -> Iterator[Finding]:
    advice = "Check the tracing against the paper."
    for one in result.corrections:
        if (where := evidence.column.between(one.top, one.bottom)).any():
            yield of_the_well(DOUBTFUL, one.reason)._replace(where=where, advice=advice)


def _two_curves_apart(result: Interpretation) -> Iterator[Finding]:
    if len(result.gains) != 2:
        return
    names, ln_gains = list(result.gains), np.log(list(result.gains.values()))
    if (apart := np.exp(np.ptp(ln_gains))) > _OFF_SCALE:
        yield of_the_well(
            DOUBTFUL,
            f"{listed(names)} are {apart:.2g} times further apart than the rock explains. "
            f"{CANNOT_TELL} Rt follows {names[abs(ln_gains).argmin()]}.",
        )


def _faulty_curves(result: Interpretation, evidence: Evidence, warns: bool) -> dict[str, str]:
    """Those whose level the others outvote all along the well, so that it can do no harm."""
    names, found = result._survey.names, {}
    for curve, name in enumerate(names):
        gain = result.gains.get(name, 1.0)
        is_off_scale = max(gain, 1 / gain) > _OFF_SCALE and len(names) > 2 and not warns
        if evidence.is_discarded[curve]:
            found[name] = "left out, as it contradicts the other curves"
        elif is_off_scale and not evidence.outvoted[:, curve].any():
            found[name] = (
                f"{gain:.2f} times what the other curves allow, so its level is left out and only "
                "its shape is used"
            )
    return found


def _partly_faulty_curves(result: Interpretation, evidence: Evidence) -> dict[str, str]:
    depth, lengths = evidence.column.depth, evidence.column.lengths
    return {
        name: f"left out {spelt_stretches(depth, where, lengths)}, where it contradicts the other "
        "curves"
        for name, where in zip(result._survey.names, evidence.outvoted.T, strict=True)
        if where.any()
    }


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
    model, posterior = fitted.solution.model, fitted.solution.posterior
    covariance = fitted.solution.shared_covariance
    lengths = survey.log.lengths
    unknowns = {
        "rm": (MUD, "mud", lambda rm: f"{float(f'{rm:.2g}'):g} ohm·m"),
        "hole": (HOLE, "hole", lengths.hole),
    }
    for name, why in survey.unknown.items():
        column, noun, spelt = unknowns[name]
        half = Z_95 * np.sqrt(covariance[column, column]) * np.array([-1, 0, 1])
        low, best, high = np.sqrt(np.prod(RANGES[name])) * np.exp(model.shared[column] + half)
        least, most_usual = RANGES[name]
        is_told = np.log(high / low) < _NARROWED * np.log(most_usual / least)
        told = f"put it near {spelt(best)}, between {spelt(low)} and {spelt(high)}"
        yield (
            f"The {noun} is assumed ({why}). From {spelt(least)} to {spelt(most_usual)} is "
            f"usual, and the curves {told if is_told else 'do not narrow that'}."
        )
    variances = posterior.from_borehole[model.bed_at(fitted.logs.depth)].mean(axis=0)
    most = max(survey.unknown, key=lambda name: variances[unknowns[name][0]])
    yield f"Stating the {unknowns[most][1]} (--{most}) would narrow Rt most."
