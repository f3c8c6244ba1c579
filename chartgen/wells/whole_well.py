"""Inverting a survey with its beds: from its curves to the fit, and from that to curves again."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, partial
from itertools import chain

import numpy as np

from chartgen.errors import ChartgenError
from chartgen.inversion.confidence import poor_fit
from chartgen.inversion.flags import WIDE, Flag
from chartgen.inversion.hole_correction import hole_corrected
from chartgen.inversion.readings import plain, relative_errors
from chartgen.inversion.sounding.inverter import Fit
from chartgen.inversion.well import calibration, layering, revision
from chartgen.inversion.well.beliefs import Beliefs
from chartgen.inversion.well.indicators import Indicators
from chartgen.inversion.well.intervals import depth_intervals
from chartgen.inversion.well.knowledge import Stated
from chartgen.inversion.well.likelihood.logs import Logs, Readings
from chartgen.inversion.well.model import Freedom, Model
from chartgen.inversion.well.optimum import Optimum
from chartgen.inversion.well.outer import fit
from chartgen.inversion.well.prior.of_well import Prior
from chartgen.inversion.well.results import as_beds, bed_results, is_invaded
from chartgen.inversion.well.revision import Patch, Stretch
from chartgen.inversion.well.solution import Fitted, Solution
from chartgen.inversion.well.start import starting_model
from chartgen.model.beds import MOST_BEDS
from chartgen.model.sonde import Sonde
from chartgen.model.tool import Tool, shallow_first, thick_bed_key
from chartgen.support.arrays import Array, bed_means, filled, rms
from chartgen.support.progress import Progress, silent
from chartgen.wells.interpretation import Interpretation
from chartgen.wells.kept_fit import Memory, fingerprint, kept
from chartgen.wells.settings import Settings
from chartgen.wells.survey import Survey

_USUAL = Beliefs()


class WholeWell:
    """A survey and its fit. `edges` are the user's tops and last bottom, or None to find them."""

    def __init__(
        self,
        survey: Survey,
        settings: Settings,
        mandrel: float,
        edges: Array | None,
        simplest_alone: bool,
        beliefs: Beliefs = _USUAL,
    ) -> None:
        """With `simplest_alone`, one sonde with no SP or gamma ray assumes no invasion."""
        self.survey = survey
        self.settings = settings
        self.mandrel = mandrel
        order = np.argsort(survey.log.depth, kind="stable")
        order = order[np.isfinite(survey.readings[order]).any(axis=1)]
        is_fitted = np.isfinite(survey.hole * survey.rm)[order]
        if not is_fitted.any():
            raise ChartgenError(
                f"{survey.log.source}: no depth has a reading, a hole size and a mud resistivity"
            )
        self.rows = order[is_fitted]
        """The survey's, from the top down."""
        along = survey.log.depth, survey.readings, survey.clipped, survey.hole, survey.rm
        self._corrections: dict[tuple[float, bytes], Array] = {}
        corrected = self._corrected(1.0, survey.rm)
        readings = Readings(*(values[self.rows] for values in (*along, corrected)))
        self.logs = Logs(survey.sondes, readings, mandrel, settings.error)
        self.edges = None if edges is None else _within_reach(edges, self.logs, survey)

        indicators = _indicators(survey, order, self.logs.step).only(is_fitted)
        is_alone = len(set(map(thick_bed_key, survey.sondes))) == 1 and not indicators.curves()
        free = Freedom(
            mud=settings.fit_rm,
            shifts=settings.fit_shifts,
            gains=settings.fit_gains,
            mud_is_unknown="rm" in survey.unknown,
            hole_is_unknown="hole" in survey.unknown,
            trusted_curves=_focused(survey.sondes),
            sees_ri=not self.logs.is_induction.all(),
        )
        known = {name: getattr(settings, name) for name in ("ri", "di", "anisotropy")}
        everywhere = Stated(**{name: (v, v) for name, v in known.items() if v is not None})  # type: ignore[arg-type]
        if is_alone and settings.ri is not None:  # nothing could show which beds are invaded
            everywhere = everywhere._replace(rock="sand")
        if not (zones := settings.zone_settings):
            beliefs = beliefs.in_setting(settings.setting)
        elif settings.setting:
            zones = ((-np.inf, np.inf, settings.setting), *zones)
        stated = (everywhere, *settings.zone_rocks)
        self._any_rock = Prior(beliefs, indicators, self.logs.borehole, free, stated, zones)
        is_simplest = simplest_alone and is_alone and settings.ri is None
        self.prior = self._any_rock.of_simplest_rock() if is_simplest else self._any_rock
        self._patches: dict[tuple[Stretch, bool], Patch] = {}

    @cached_property
    def key(self) -> str:
        """Changes with anything that the fit depends on."""
        prior, logs = self.prior, self.logs
        indicators = dict(vars(prior.indicators))
        porosity_logs = chain(*indicators.pop("porosity_logs").items())
        curves = *logs.readings[:-1], *indicators.values(), *porosity_logs
        tools = list(map(str, logs.sondes)), self.mandrel, self.settings.error
        choices = prior.beliefs, prior.free, prior.statements, calibration.table()
        return fingerprint(*curves, self.edges, *tools, *choices, *prior.zones)

    def fitted(self, progress: Progress, memory: Memory | None = None) -> Fitted:
        """By the logs alone, and any edges."""
        if memory is None:
            return self._fit(progress)
        return kept(memory, "logs", self.key, self.logs, self.prior, partial(self._fit, progress))

    def patches(
        self,
        fitted: Fitted,
        beds: Sequence[Stated],
        boundaries: Sequence[float],
        is_refitted: bool,
        progress: Progress = silent,
    ) -> list[Patch]:
        """What is known, for the fit by the logs alone. One that has been refitted stays so."""
        found = []
        stretches = revision.stretches(fitted, beds, boundaries)
        for done, stretch in enumerate(stretches):
            key = stretch, is_refitted or (stretch, True) in self._patches
            if key not in self._patches:
                report = partial(progress, "Stated beds", done, len(stretches))
                self._patches[key] = revision.patch(fitted, *key, report)
            found.append(self._patches[key])
        return found

    def is_refitted(
        self, fitted: Fitted, beds: Sequence[Stated], boundaries: Sequence[float]
    ) -> bool:
        return all(
            (one, True) in self._patches for one in revision.stretches(fitted, beds, boundaries)
        )

    def _first_boundaries(self, logs: Logs) -> Array:
        boundaries = layering.first_boundaries(logs, self.prior.indicators)
        if len(boundaries) < MOST_BEDS:
            return boundaries
        if self.edges is not None:
            return self.edges[1:-1]
        raise ChartgenError(
            f"the fit would start from {len(boundaries) + 1:,} beds, past the limit of "
            f"{MOST_BEDS:,}; take the well in parts, with --top and --bottom"
        )

    def optimum(self, progress: Progress) -> Optimum:
        held = None if self.edges is None else self.edges[1:-1]
        return fit(self.logs, self.prior, partial(self._start, self.prior, None), progress, held)

    def _fit(self, progress: Progress) -> Fitted:
        logs = self.logs
        solution = Solution.at(logs, self.prior, self.optimum(progress))
        if self.prior.free.simplest_rock:  # the interval allows for the rock that was assumed away
            prior = replace(self._any_rock, free=self._any_rock.free._replace(boundaries=False))
            start = partial(self._start, prior, solution.model.boundaries)
            any_rock = Solution.at(logs, prior, fit(logs, prior, start, progress))
            model = replace(solution.model, kinds=any_rock.model.kinds)
            solution = solution._replace(model=model, posterior=any_rock.posterior)
        return Fitted(logs, self.prior, solution, logs.modelled(solution.model))

    def _start(self, prior: Prior, boundaries: Array | None, logs: Logs) -> Model:
        if boundaries is None:
            boundaries = self._first_boundaries(logs)
        return starting_model(logs, prior.before_invasion_shows(), boundaries)

    def _corrected(self, hole_factor: float, rm: Array) -> Array:
        survey, key = self.survey, (hole_factor, rm.tobytes())
        if key not in self._corrections:
            hole = survey.hole * hole_factor
            found = hole_corrected(survey.sondes, survey.readings, hole, rm, self.mandrel)
            self._corrections[key] = found
        return self._corrections[key]

    def along(self, values: Array) -> Array:
        """From the fitted depths to all of the log's."""
        spread = np.full((len(self.survey.hole), *values.shape[1:]), np.nan)
        spread[self.rows] = values
        return spread

    def result(self, fitted: Fitted) -> Interpretation:
        """At all depths of the log, and with no verdict yet."""
        survey, settings, along = self.survey, self.settings, self.along
        model, posterior, _, faulty, _ = fitted.solution
        beds, results = as_beds(model, self.logs, self.edges), bed_results(fitted)
        bed = model.bed_at(self.logs.depth)
        hole, rm = survey.hole * model.hole_factor, survey.rm * model.mud_factors(survey.log.depth)
        low, high = (
            along(np.exp(end))
            for end in depth_intervals(model, posterior, self.logs.depth, self.logs.blur)
        )

        modelled = along(fitted.modelled)
        errors = relative_errors(survey.sondes, modelled, survey.readings, settings.error)
        errors[survey.clipped * errors > 0] = 0
        used = np.where(along(faulty) == 1, np.nan, errors)
        present = np.isfinite(used).sum(axis=1)
        flags = np.nan_to_num(along(results["flags"][bed])).astype(int) & ~Flag.WIDE_INTERVAL.value
        flags |= Flag.WIDE_INTERVAL.value * (high > WIDE * low)
        is_absent = np.isnan(survey.readings) & ~survey.set_aside
        flags |= Flag.MISSING_READING.value * (is_absent.any(axis=1) | np.isnan(low))
        flags |= Flag.LEFT_OUT.value * (survey.set_aside | (along(faulty) == 1)).any(axis=1)
        flags |= Flag.MISSING_READING.value * survey.clipped.any(axis=1)
        flags |= Flag.POOR_FIT.value * poor_fit(np.nansum(used**2, axis=1), present, settings.error)

        depth = survey.log.depth
        inside = (depth >= beds.top[0]) & (depth <= beds.bottom[-1])
        results = _with_flags_of_depths(
            results, model.bed_at(depth[inside]), flags[inside], np.isnan(low[inside])
        )

        rt = along(beds.rt[bed])
        ri = along(np.where(is_invaded(model), beds.ri, beds.rt)[bed])
        di = along(np.fmax(beds.di[bed], hole[self.rows]))
        curves = Fit(
            rt=rt,
            ri=ri,
            di=di,
            rt_low=low,
            rt_high=high,
            u=(ri - rt) / rm * np.log(di / hole),
            misfit=rms(used),
            flags=flags,
            modelled=modelled,
            alternatives=np.full((len(rt), 2, 3), np.nan),
        )

        def by_curve(values: Array, is_fitted: bool) -> dict[str, float]:
            return dict(zip(survey.names, values.tolist(), strict=True)) if is_fitted else {}

        return Interpretation(
            fit=curves,
            rm_factor=model.mud_factor if settings.fit_rm else None,
            beds=beds,
            shifts=by_curve(model.shifts, settings.fit_shifts),
            gains=by_curve(np.exp(model.ln_gains), settings.fit_gains),
            anisotropy=along(beds.anisotropy[bed]),
            p_sand=along(results["p_sand"][bed]),
            _survey=replace(survey, hole=hole),
            _settings=settings,
            _corrected=self._corrected(model.hole_factor, rm),
            _mud_changes=tuple(
                zip(model.mud_changes.tolist(), np.exp(model.mud_steps).tolist(), strict=True)
            ),
            _bed_results=results,
            _fitted=fitted,
        )


def _with_flags_of_depths(
    results: dict[str, Array], bed: Array, flags: Array, has_no_rt: Array
) -> dict[str, Array]:
    """A bed is flagged as most of its depths are, and has no interval if most of them have none."""

    def mostly(where: Array) -> Array:
        return bed_means(where.astype(float), bed, len(results["flags"])) > 1 / 2

    of_beds = results["flags"].copy()
    for flag in (Flag.MISSING_READING, Flag.POOR_FIT, Flag.LEFT_OUT):
        of_beds |= flag.value * mostly(flags & flag.value > 0)
    is_unread = mostly(has_no_rt)
    ends = {name: np.where(is_unread, np.nan, results[name]) for name in ("rt_low", "rt_high")}
    return results | ends | {"flags": of_beds}


def _focused(tools: Sequence[Tool]) -> tuple[int, ...]:
    """Unfocused sondes were drawn on several scales at once, and so are oftener misread."""
    return tuple(n for n, tool in enumerate(tools) if not isinstance(tool, Sonde))


def _indicators(survey: Survey, rows: Array, step: float) -> Indicators:
    """From the whole log, so that they do not depend on which part of it is fitted."""

    def curve(kind: str) -> Array:
        if not (found := survey.indicators.get(kind)):
            return np.full(len(rows), np.nan)
        return (found.millivolts() if kind == "sp" else found.numbers())[rows]

    ln_ra = np.log(plain(survey.sondes, survey.readings[rows]))[:, shallow_first(survey.sondes)]
    sharpest = ln_ra[np.arange(len(rows)), np.isfinite(ln_ra).argmax(axis=1)]
    porosity_logs = {name: log.values[rows] for name, log in survey.porosity_logs.items()}
    return Indicators.of(
        survey.log.depth[rows], step, filled(sharpest), curve("sp"), curve("gamma"), porosity_logs
    )


def _within_reach(edges: Array, logs: Logs, survey: Survey) -> Array:
    """The edges of the beds that some electrode comes near."""
    top, bottom = logs.depth[[0, -1]]
    if edges[0] > bottom or edges[-1] < top:
        lengths = survey.log.lengths
        raise ChartgenError(
            f"the beds of --beds run from {lengths.depths(edges[0], edges[-1])}, and the log "
            f"from {lengths.depths(top, bottom)}; for feet, head a column 'top (ft)'"
        )
    reach = 2 * abs(logs.offsets).max()
    first, last = np.searchsorted(edges[1:-1], [top - reach, bottom + reach])
    return edges[first : last + 2]
