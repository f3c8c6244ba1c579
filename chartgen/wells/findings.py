"""What bears on a result's verdict, and at which depths."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, partial
from itertools import combinations

import numpy as np

from chartgen.drawing.lettering import number
from chartgen.forward.simulation import bed_at
from chartgen.inversion.flags import Flag
from chartgen.inversion.readings import plain, relative_errors
from chartgen.inversion.well.likelihood.faults import lasting_misfits
from chartgen.logs.verdict import DOUBTFUL, SOUND, UNUSABLE
from chartgen.support.arrays import Array, running_median, window
from chartgen.wells.gaps import gaps
from chartgen.wells.interpretation import Interpretation
from chartgen.wells.spoilt import Spoilt
from chartgen.wells.stretches import Column, Finding, of_the_well, placed

# Lengths, in metres.
_BRIEF = 1.0
"""Readings that are spoilt or left out over less are named, but raise no doubt."""
_LASTING = 1.5
"""A running median that passes its limit over less has only touched it."""
_MISFIT_WINDOW = 10.0
_THICK_SHALE = 4.0
_LONGEST_TOOL = 10.0
"""The curves of one run end within this of each other."""
_AROUND_A_CHANGE = 8.0
_BLOCK = 30.0
"""Over which two curves are compared."""

_MISFIT = {DOUBTFUL: 0.10, UNUSABLE: 0.25}
"""The median over its window."""
_WIDTH = {UNUSABLE: 30.0, DOUBTFUL: 4.0}
"""RT_HI/RT_LO, at most of the well's depths."""
_MOSTLY = 0.5
_CONTRADICTION = 0.15
"""One curve's misfit, where it lasts."""
_SURELY_SHALE = 0.9
_STRONG_INVASION = np.log(2.0)
_INVADED_SHALE = 0.05
"""The share of the depths at which such shale may be invaded so strongly, in thinner beds."""
_OF_BRINE = 40.0
"""An SP, in mV."""
_EXPLAINED = 0.025
_UNRELATED = 0.3
_RELATED = 0.7
"""Correlations of the two curves that are most alike."""
_FEWEST_DEPTHS = 50
_SHOWS_BEDS = 0.1
"""The least spread of the logarithm of a curve that does."""
_EVERYWHERE = 0.9
"""The share of a curve's readings."""
CANNOT_TELL = "It cannot be told which of them is wrong."


def listed(names: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


class Evidence:
    """A result from the top down, whichever way its log runs."""

    def __init__(self, result: Interpretation) -> None:
        self._result = result
        self._survey = survey = result._survey
        self._order = order = np.argsort(result.depth, kind="stable")
        self.column = Column(
            result.depth[order], np.isfinite(result.fit.rt[order]), survey.log.lengths
        )
        steps = np.diff(np.unique(result.depth))
        self._step = float(np.median(steps)) if len(steps) else 1.0
        self._readings = survey.readings[order]
        self._is_excluded = survey.excluded[order].any(axis=1)
        self.misfit = result.fit.misfit[order]
        self.is_floor = self._flagged(Flag.FLOOR_ONLY) & self.column.has_rt
        self.width = (result.fit.rt_high / result.fit.rt_low)[order]

    def findings(self, of_the_fit: Iterable[Finding]) -> Iterator[Finding]:
        """All of them, given those `of_the_fit`."""
        if not self.column.has_rt.any():
            yield of_the_well(UNUSABLE, "No depth has an Rt.")
            yield from self._spoilt()
            return
        yield from of_the_fit
        yield from self._on_a_limit()
        yield from self._wide_intervals()
        yield from self._unrelated_curves()
        if not self._result.beds:
            yield from self._thin_beds()
        yield from self._off_every_scale()
        yield from self._lost()
        for finding in gaps(self._survey, self._order, self.column):
            yield from self._of_readings(finding)
        yield from self._spoilt()
        yield from self._left_out()
        yield from self._lone_curves()
        yield from self._mud_changes()
        yield from self._floors()

    def of_the_fit(self) -> Iterator[Finding]:
        """Where the model fails to explain the curves, or explains them by unlikely rock."""
        if not self.column.has_rt.any():
            return
        yield from self._poor_fit()
        if self._result.beds:
            yield from self._unexplained_beds()
            yield from self._curves_at_odds()
            yield from self._invaded_shale()

    @cached_property
    def outvoted(self) -> Array:
        """[depth, curve]: the readings that the fit left out."""
        present = np.isfinite(self._readings) & self.column.has_rt[:, None]
        if not (fitted := self._result._fitted):
            return np.zeros_like(present)
        rows = np.searchsorted(fitted.logs.depth, self.column.depth)
        return fitted.solution.faulty[rows.clip(max=len(fitted.logs.depth) - 1)] & present

    @cached_property
    def is_discarded(self) -> Array:
        """[curve]: whether it is outvoted nearly everywhere, and so is simply a faulty curve."""
        present = np.isfinite(self._readings) & self.column.has_rt[:, None]
        return self.outvoted.sum(axis=0) > _EVERYWHERE * present.sum(axis=0)

    def _flagged(self, flag: Flag) -> Array:
        return self._result.fit.flags[self._order] & flag.value > 0

    def _is_usual(self, where: Array) -> bool:
        return bool(where[self.column.has_rt].mean() > _MOSTLY)

    def _lasting(self, where: Array) -> Array:
        """In a very short log, whatever holds at most depths lasts."""
        return where if self._is_usual(where) else self.column.lasting(where, _LASTING)

    @cached_property
    def _usual_misfit(self) -> Array:
        has_rt = self.column.has_rt
        usual = np.zeros(len(has_rt))
        rows = window(_MISFIT_WINDOW, self._step)
        usual[has_rt] = running_median(np.nan_to_num(self.misfit[has_rt]), rows)
        return usual

    def _poor_fit(self) -> Iterator[Finding]:
        usual = self._usual_misfit
        model = "Horizontal beds" if self._result.beds else "Thick beds"

        def wording(where: Array, place: str) -> str:
            return f"{model} explain the curves only to {np.median(usual[where]):.0%}{place}."

        is_doubtful, is_unusable = (self._lasting(usual > _MISFIT[w]) for w in (DOUBTFUL, UNUSABLE))
        advice = "Check each curve's sonde, the hole and the mud."
        if is_unusable.any():
            yield Finding(UNUSABLE, wording, is_unusable, f"Do not trust Rt there. {advice}")
        if (where := is_doubtful & ~is_unusable).any():
            yield Finding(DOUBTFUL, wording, where, advice * (not is_unusable.any()))

    def _unexplained_beds(self) -> Iterator[Finding]:
        """One bed is too short to move the misfit of the stretch around it."""
        is_unexplained = self.misfit > _MISFIT[UNUSABLE]
        where = self.column.lasting(
            is_unexplained & (self._usual_misfit <= _MISFIT[DOUBTFUL]), _BRIEF
        )
        if where.any():
            yield Finding(DOUBTFUL, placed("The beds do not explain the curves"), where)

    def _on_a_limit(self) -> Iterator[Finding]:
        where = self._flagged(Flag.TABLE_EDGE) & self.column.has_rt
        if not self._result.beds:  # beside a boundary, the boundary is to blame
            where &= ~self._flagged(Flag.THIN_BED)
        if where.any():
            wording = placed("Rt, Ri, di or λ is on the solver's limit")
            yield Finding(DOUBTFUL, wording, where, "The truth may lie beyond it.")

    def _wide_intervals(self) -> Iterator[Finding]:
        """An interval that is open above is not counted: it says what is known."""

        def wording(where: Array, place: str) -> str:
            apart = np.median(self.width[where])
            return f"The curves say little of Rt{place}: its limits are {apart:.0f} times apart."

        for verdict, limit in _WIDTH.items():
            if self._is_usual(where := (self.width > limit) & ~self.is_floor):
                yield Finding(verdict, wording, where)
                return

    def _thin_beds(self) -> Iterator[Finding]:
        if self._is_usual(self._flagged(Flag.THIN_BED)):
            sentence = "Most depths are too near a bed boundary to be solved one by one."
            yield of_the_well(DOUBTFUL, sentence)

    def _unrelated_curves(self) -> Iterator[Finding]:
        """No rock but an invaded brine sand makes two sondes of like length see different beds."""
        ln_ra = np.log(plain(self._survey.sondes, self._readings))
        fitted = self._result._fitted
        if fitted and (indicators := fitted.prior.indicators).has_sp:
            sp = np.interp(self.column.depth, indicators.depth, indicators.deflection)
            is_explained = np.nanmedian(self.misfit) < _EXPLAINED
            ln_ra[(sp < -_OF_BRINE) & is_explained] = np.nan
        if not _best_correlation(ln_ra) < _UNRELATED:
            return
        block = (self.column.depth - self.column.depth[0]) // _BLOCK
        related = [n for n in np.unique(block) if _best_correlation(ln_ra[block == n]) > _RELATED]
        if (where := ~np.isin(block, related) & self.column.has_rt).any():
            start = f"{listed(self._survey.names)} do not show the same beds"
            wording = placed(start, ", and so contradict each other.")
            yield Finding(DOUBTFUL, wording, where, CANNOT_TELL)

    def _curves_at_odds(self) -> Iterator[Finding]:
        """Where the misfit lasts, and no one curve is to blame."""
        survey, result = self._survey, self._result
        modelled = result.fit.modelled[self._order]
        errors = relative_errors(survey.sondes, modelled, self._readings, result._settings.error)
        errors[self.outvoted | (survey.clipped[self._order] != 0)] = np.nan
        worst = np.fmax.reduce(lasting_misfits(errors, self._step), axis=1)
        where = self._lasting(worst > _CONTRADICTION)
        if not where.any():
            return
        if len(survey.names) == 1:
            wording = placed(f"No beds give what {survey.names[0]} reads")
            verdict = UNUSABLE if self._is_usual(where) else DOUBTFUL
            yield Finding(verdict, wording, where, "It may be another tool.")
        else:
            wording = placed(f"{listed(survey.names)} contradict each other")
            yield Finding(DOUBTFUL, wording, where, CANNOT_TELL)

    def _invaded_shale(self) -> Iterator[Finding]:
        """A fit can explain a faulty curve as invasion."""
        fitted, fit, names = self._result._fitted, self._result.fit, self._survey.names
        if not fitted or len(names) == 1:
            return
        bed = fitted.solution.model.bed_at(self.column.depth)
        is_shale = fitted.solution.posterior.was_shale[bed] > _SURELY_SHALE
        where = is_shale & (abs(np.log(fit.ri / fit.rt))[self._order] > _STRONG_INVASION)
        if where[self.column.has_rt].mean() <= _INVADED_SHALE:
            where = self.column.lasting(where, _THICK_SHALE)
        if where.any():
            start = f"{listed(names)} part as in an invaded sand"
            wording = placed(start, ", where the SP or the gamma ray shows shale.")
            yield Finding(DOUBTFUL, wording, where, CANNOT_TELL)

    def _off_every_scale(self) -> Iterator[Finding]:
        is_clipped = self._survey.clipped[self._order] != 0
        is_bound = is_clipped.any(axis=1) & (is_clipped | np.isnan(self._readings)).all(axis=1)
        if (where := is_bound & self.column.has_rt).any():
            wording = placed("Every curve is off its scale", ", so Rt is only bounded.")
            yield Finding(DOUBTFUL, wording, where)

    def _lost(self) -> Iterator[Finding]:
        is_left_out = self._flagged(Flag.LEFT_OUT) & ~self._is_excluded
        is_spoilt = self._rows_of(self._survey.spoilt) | is_left_out
        if (where := self.column.lasting(is_spoilt & ~self.column.has_rt, _BRIEF)).any():
            yield Finding(UNUSABLE, placed("No reading is left to give an Rt"), where)

    def _of_readings(self, finding: Finding) -> Iterator[Finding]:
        """Where they are brief, no doubt is raised."""
        assert finding.where is not None
        is_lasting = self.column.lasting(finding.where, _BRIEF)
        if is_lasting.any():
            yield finding._replace(where=is_lasting)
        if (is_brief := finding.where & ~is_lasting).any():
            yield finding._replace(verdict=SOUND, where=is_brief)

    def _rows_of(self, stretches: Sequence[Spoilt]) -> Array:
        rows = np.zeros(len(self.column.depth), bool)
        for one in stretches:
            rows |= self.column.between(one.top, one.bottom)
        return rows

    def _spoilt(self) -> Iterator[Finding]:
        def wording(fault: Spoilt, where: Array, _: str) -> str:
            return f"{fault.curve} is {fault.what}{self.column.place(where)}, {fault.outcome}."

        groups: dict[tuple[str, str], list[Spoilt]] = {}
        for one in self._survey.spoilt:
            groups.setdefault((one.curve, one.what), []).append(one)
        for alike in groups.values():
            finding = Finding(DOUBTFUL, partial(wording, alike[0]), self._rows_of(alike))
            yield from self._of_readings(finding)

    def _left_out(self) -> Iterator[Finding]:
        """A curve that fails only here and there may be the one that sees what the model lacks."""
        survey = self._survey
        disbelieved = survey.disbelieved[self._order]
        for curve, name in enumerate(survey.names):
            if not self.is_discarded[curve]:
                wording = placed(f"{name} is left out", ", as it contradicts the other curves.")
                yield from self._of_readings(Finding(DOUBTFUL, wording, self.outvoted[:, curve]))
            is_told = self._rows_of([one for one in survey.spoilt if one.curve == name])
            wording = placed(f"{name} is left out", ", as its readings are not believed.")
            yield from self._of_readings(
                Finding(DOUBTFUL, wording, disbelieved[:, curve] & ~is_told)
            )
        is_told = (self.outvoted | disbelieved).any(axis=1) | self._rows_of(survey.spoilt)
        others = self._flagged(Flag.LEFT_OUT) & ~is_told & ~self._is_excluded
        yield from self._of_readings(Finding(DOUBTFUL, placed("A reading is left out"), others))

    def _lone_curves(self) -> Iterator[Finding]:
        """A curve that runs on below all the others may have been drawn with the tool at rest."""
        names, column = self._survey.names, self.column
        is_read = np.isfinite(self._readings) & column.has_rt[:, None]
        is_checked = is_read.sum(axis=1) > 1
        if not is_checked.any():
            return
        is_below = column.depth > column.depth[is_checked].max()
        for curve, name in enumerate(names):
            is_alone = column.lasting(is_read[:, curve] & ~is_checked, _LONGEST_TOOL)
            runs_on = is_alone & is_below & (not self._is_usual(is_alone))
            if runs_on.any():
                wording = placed(f"{name} runs on alone", ", below where the other curves end.")
                yield Finding(DOUBTFUL, wording, runs_on, "The tool may have been on the bottom.")
            if (where := is_alone & ~runs_on).any():
                wording = placed(f"Only {name} is read", ", so a fault in it would not show.")
                yield Finding(SOUND, wording, where)

    def _mud_changes(self) -> Iterator[Finding]:
        """A mud that is inferred from the curves is unsure, and so is the depth where it begins."""
        column, changes = self.column, self._result._mud_changes
        if not changes:
            return
        depths, factors = np.array(changes).T
        of_runs = np.log((self._result.rm_factor or 1) * np.cumprod([1, *factors]))
        is_stated = np.searchsorted(depths, column.depth) == abs(of_runs).argmin()
        is_near = abs(column.depth[:, None] - depths).min(axis=1) < _AROUND_A_CHANGE
        sentence = " ".join(
            f"The mud seems to change near {column.lengths.depth(depth)}: below that it is "
            f"fitted with {number(factor, 2)} times the resistivity."
            for depth, factor in changes
        )
        if (where := (~is_stated | is_near) & column.has_rt).any():
            advice = "Interpret each run with its own --rm, by --top and --bottom."
            yield Finding(DOUBTFUL, lambda where, place: sentence, where, advice)

    def _floors(self) -> Iterator[Finding]:
        floor = self._result.fit.rt_low[self._order]
        if beds := self._result.beds:  # beside a boundary, RT_LO allows for the next bed too
            floor = self._result._bed_results["rt_low"][bed_at(beds, self.column.depth)]

        def wording(where: Array, place: str) -> str:
            least, most = (number(end(floor[where]), 3) for end in (np.min, np.max))
            amount = f"{least} ohm·m" if least == most else f"{least} to {most} ohm·m, by the bed"
            return f"The logs give only a floor for Rt{place}: it is at least {amount}."

        if (where := self.column.lasting(self.is_floor, _BRIEF)).any():
            yield Finding(SOUND, wording, where)


def _best_correlation(ln_ra: Array) -> float:
    """Among the pairs of curves that show beds, or NaN if there is none."""
    pairs = (ln_ra[:, pair] for pair in combinations(range(ln_ra.shape[1]), 2))
    both = [pair[np.isfinite(pair).all(axis=1)] for pair in pairs]
    both = [b for b in both if len(b) >= _FEWEST_DEPTHS and b.std(axis=0).min() > _SHOWS_BEDS]
    return max((np.corrcoef(pair.T)[0, 1] for pair in both), default=np.nan)
