"""One well's way from its log to its result and its files."""

from dataclasses import replace
from functools import partial

import numpy as np

from chartgen.errors import ChartgenError, MissingError, blaming, quietly
from chartgen.fluids import missing
from chartgen.fluids.logged_porosity import carbonate_line
from chartgen.fluids.salinity.aquifers import tight_line
from chartgen.fluids.salinity.words import window_line
from chartgen.forward.simulation import bed_at
from chartgen.inversion.sounding.along_log import FEWEST_DEPTHS
from chartgen.inversion.well import results, revision
from chartgen.inversion.well.knowledge import Stated
from chartgen.inversion.well.solution import Fitted
from chartgen.logs.log import Curve, Item, Log, extended
from chartgen.logs.memory import LogLike
from chartgen.logs.results import Origin
from chartgen.logs.wells_file import read_places
from chartgen.model.rocks import ROCKS
from chartgen.plots.shown import attach
from chartgen.support.arrays import Array
from chartgen.support.intervals import SAME_DEPTH
from chartgen.support.progress import Progress, silent
from chartgen.wells import bed_remarks, steps
from chartgen.wells.depth_by_depth import depth_by_depth
from chartgen.wells.interpretation import Interpretation, as_log
from chartgen.wells.interpreting.contradictions import contradictions, is_only_boundaries
from chartgen.wells.interpreting.plan import Plan
from chartgen.wells.interpreting.study import origins, with_zones
from chartgen.wells.interpreting.water import rocks_of, what_water_lacks, with_water
from chartgen.wells.interpreting.zones import parts_of, warn_of_unlogged, with_zone_rocks, zones_of
from chartgen.wells.kept_fit import Memory, fingerprint, kept
from chartgen.wells.mistracing.correction import Correction
from chartgen.wells.mistracing.trials import corrections
from chartgen.wells.picture import as_picture, rock_at_depths
from chartgen.wells.survey import whole_log
from chartgen.wells.whole_well import WholeWell


class Work:
    """A survey that is ready to be fitted. Making one refuses all that is wrong or missing."""

    def __init__(self, source: LogLike | Log, plan: Plan) -> None:
        settings = plan.settings
        with plan.said.naming_lines():
            self.log = whole_log(source, settings)
            with quietly():  # they are warned of with the result
                zones, _ = zones_of(_placed(self.log, plan), plan)
            settings = with_zone_rocks(settings, zones, plan)
            lacks = what_water_lacks(self.log, plan, parts_of(zones, plan, self.log.depth))
            self._tables = steps.given_tables(settings)
            try:
                survey, mandrel = steps.surveyed(self.log, settings, self._tables, plan.assuming)
            except MissingError as error:
                is_named = any(f"--{error.options[0]}" in lack for lack in lacks)
                missing.refuse_if_any([str(error)] * (not is_named) + lacks)
                raise
            missing.refuse_if_any(lacks)
            edges = steps.given_edges(settings)
            self.well = WholeWell(survey, settings, mandrel, edges, simplest_alone=False)
        self.origin = Origin.of(self.log, source, settings.sheet, settings.depth_unit)
        self._last_alone: Interpretation | None = None
        self.corrections: list[Correction] | None = None
        """None until the tracing has been checked."""
        self.check(plan)

    def check(self, plan: Plan) -> None:
        """Refuse a stated depth that is outside the log, or a di that is inside the hole."""
        lengths, said = self.log.lengths, plan.said
        top, bottom = self.log.depth.min(), self.log.depth.max()
        reach = np.ptp(self.well.logs.offsets) + self.well.logs.step
        depths = [("boundaries", depth) for depth in plan.boundaries]
        for index, bed in enumerate(plan.beds):
            depths += [(f"bed.{index}.top", bed.top), (f"bed.{index}.bottom", bed.bottom)]
            hole = np.interp(bed.top, self.well.logs.depth, self.well.logs.readings.hole)
            if bed.di and max(bed.di) < hole:
                raise ChartgenError(
                    f"{said.place(f'bed.{index}.di')}: di is smaller than the hole "
                    f"({lengths.hole(hole)}); both are diameters"
                )
        for name, depth in depths:
            slack = SAME_DEPTH if name == "boundaries" else reach
            if not top - slack <= depth <= bottom + slack:
                raise ChartgenError(
                    f"{said.place(name)}: {lengths.depth(depth)} is outside the log, which runs "
                    f"from {lengths.depths(top, bottom)}"
                )

    def result(self, plan: Plan, memory: Memory, progress: Progress) -> Interpretation:
        """`memory` holds the last fit, and gets this one."""
        well = self.well
        has_beds = plan.beds or plan.boundaries or well.edges is not None or well.survey.unknown
        if len(self.log.depth) < FEWEST_DEPTHS and not has_beds:
            return self._completed(self._of_soundings(plan, progress), plan)
        alone = well.fitted(progress, memory)
        self.checked(alone, memory, progress)

        def refitted() -> Fitted:
            return revision.revised(alone, well.patches(alone, *self.known(plan), is_refitted=True))

        told = alone
        if any(self.known(plan)):
            key = fingerprint(well.key, *self.known(plan))
            told = kept(memory, "told", key, well.logs, well.prior, refitted)
        return self.result_of(plan, alone, told)

    def known(self, plan: Plan) -> tuple[tuple[Stated, ...], tuple[float, ...]]:
        """The stated beds and boundaries that reach into the depths that are fitted."""
        top, bottom = self.well.logs.depth[[0, -1]]
        beds = tuple(bed for bed in plan.beds if bed.bottom > top and bed.top < bottom)
        return beds, tuple(depth for depth in plan.boundaries if top <= depth <= bottom)

    def result_of(self, plan: Plan, alone: Fitted, told: Fitted) -> Interpretation:
        at_odds = [
            (bed.top, bed.bottom, text)
            for bed in plan.beds
            for text in contradictions(alone, told, [bed], self.log.lengths, plan.settings.error)
        ]
        by_logs = self._by_logs(alone) if any(self.known(plan)) else None
        stated = "boundaries" if all(map(is_only_boundaries, plan.beds)) else "beds"
        found = replace(self.well.result(told), corrections=self.checked(alone, {}))
        found = steps.finished(found, self.well.mandrel, False, at_odds, by_logs, stated)
        found = replace(found, _stated=self._acknowledged(plan))
        if found.beds and np.isfinite(plan.settings.window).any():
            beds, of_beds = results.cut(
                found.beds, found._bed_results, found.depth.min(), found.depth.max()
            )
            found = replace(found, beds=beds, _bed_results=of_beds)
        return self._completed(found, plan)

    def checked(
        self, alone: Fitted, memory: Memory, progress: Progress = silent
    ) -> list[Correction]:
        """The corrections of the tracing that reach into the depths that were asked for."""
        if self.corrections is None:
            top, bottom = self.well.settings.window
            found = corrections(self.well, alone, memory, progress)
            self.corrections = [one for one in found if one.bottom >= top and one.top <= bottom]
        return self.corrections

    def _by_logs(self, alone: Fitted) -> Interpretation:
        """It is the same for one edit after another."""
        if not self._last_alone or self._last_alone._fitted is not alone:
            self._last_alone = self.well.result(alone)
        return self._last_alone

    def _acknowledged(self, plan: Plan) -> list[str]:
        lengths, (beds, boundaries) = self.log.lengths, self.known(plan)
        lines = [bed_remarks.stated_line(bed, bed in beds, lengths) for bed in plan.beds]
        if boundaries:
            lines.append(f"Stated boundaries: {', '.join(map(lengths.depth, boundaries))}")
        return lines

    def _of_soundings(self, plan: Plan, progress: Progress) -> Interpretation:
        settings = replace(plan.settings, beds=None, fit_rm=False, fit_shifts=False, setting=None)
        found = depth_by_depth(
            self.well.survey, settings, self._tables, self.well.mandrel, progress
        )
        found._survey.account.append("Too few depths for beds: each is solved as a thick bed")
        return steps.finished(found, self.well.mandrel, warns=False)

    def _completed(self, found: Interpretation, plan: Plan) -> Interpretation:
        """With P_SAND, the water and the zones."""
        chance = np.full(len(found.depth), np.nan) if found.p_sand is None else found.p_sand
        p_sand = Curve("P_SAND", "", chance, "Probability that the rock is permeable")
        is_shown = found._fitted and found._fitted.prior.indicators.curves()
        rock_by = [Item("ROCKBY", "", "SP or gamma ray", "What tells P_SAND")] * bool(is_shown)
        log = _placed(as_log(found), plan)
        tight = tight_line(log, _is_tight(found) & (not is_shown))  # or else P_SAND tells it
        carbonate = carbonate_line(log, _is_carbonate(found))
        lines = rock_by + tight + carbonate + window_line(self.log, log)
        with plan.said.naming_lines():
            log = extended(log, [p_sand], lines)
            zones, origin = zones_of(log, plan)
            warn_of_unlogged(zones, log)
            parts = parts_of(zones, plan, log.depth)
            whole, salinity, saturation = with_water(log, plan, parts)
            waters = {p.zone: p.fluids.water for p in parts if p.zone and p.fluids.wants_salinity}
            result = replace(found, salinity=salinity, saturation=saturation, _waters=waters)
            if zones or any(part.fluids.pay is not None for part in parts):
                result, whole = with_zones(result, whole, zones, parts, rocks_of(log, parts))
            if result.zones or salinity:
                result = replace(result, _of_zones=origins(origin, log))
            for name in plan.draw:
                with blaming("--draw"):
                    whole.curve(name).numbers()
        drawn = [
            *plan.draw,
            *["TDS"] * bool(salinity),
            *["SW"] * bool(saturation and saturation.method),
        ]
        attach(result, whole, partial(as_picture, result, plan.title, list(dict.fromkeys(drawn))))
        return result


def _placed(log: Log, plan: Plan) -> Log:
    return read_places(plan.wells).placed(log) if plan.wells else log


def _is_carbonate(found: Interpretation) -> Array:
    if not found.beds:
        return np.zeros(len(found.depth), bool)
    return (found._bed_results["setting"] == "carbonate")[bed_at(found.beds, found.depth)]


def _is_tight(found: Interpretation) -> Array:
    rocks = rock_at_depths(found)
    return np.zeros(len(found.depth), bool) if rocks is None else rocks == ROCKS.index("tight")
