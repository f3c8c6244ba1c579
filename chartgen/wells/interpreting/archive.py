"""Interpreting many wells into one folder, each under its own well file."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

from chartgen.errors import ChartgenError, warn
from chartgen.fluids.salinity.water_salinity import ONE_WELL_ONLY
from chartgen.support import files
from chartgen.support.progress import silent
from chartgen.wells.archive.job import Instead, Job, Made, Outcome
from chartgen.wells.archive.ledger import Ledger
from chartgen.wells.archive.run import SUMMARY
from chartgen.wells.interpreting.folder import Place
from chartgen.wells.interpreting.plan import Plan, plan_of
from chartgen.wells.interpreting.said import Said
from chartgen.wells.interpreting.study_tables import indexes_of
from chartgen.wells.interpreting.well_file import read_defaults, read_well_file
from chartgen.wells.interpreting.well_file_edits import guesses
from chartgen.wells.interpreting.work import Work
from chartgen.wells.interpreting.writing import outputs, studied, write_files
from chartgen.wells.kept_fit import Memory


class Entry(NamedTuple):
    log: Path
    companions: list[str]
    """The other files of its well."""
    stem: str
    """That of its well file, if it was named by one."""


@dataclass(frozen=True)
class InterpretJob(Job):
    said: Said
    memory: Memory
    refusal: str = ""
    """What is wrong with its well file."""

    @property
    def inputs(self) -> list[files.PathLike]:
        return self.said.inputs

    def reading(self, instead: Instead) -> "InterpretJob":
        return replace(self, said=self.said.reading(instead))

    def recipe(self) -> object:
        return [self.said.values, self.said.fallbacks, self.refusal]

    def do(self, folder: Path) -> Made:
        if self.refusal:
            raise ChartgenError(self.refusal)
        plan, memory = plan_of(self.said), dict(self.memory)
        work = Work(self.log, plan)
        result = work.result(plan, memory, silent)
        write_files(result, plan, folder, Path(self.output).stem)
        return Made(result, work.origin, (memory, guesses(result)), studied(result).as_json())


def with_companions(given: Said, companions: list[str]) -> Said:
    if not companions:
        return given
    return Said({"with": [*companions, *given.values.get("with", ())]}).over(given)


def to_save(given: Said, defaults: files.PathLike | None) -> dict[str, Any]:
    return ({"defaults": defaults} if defaults else {}) | given.values


def _log_of(place: Place) -> Path | None:
    return read_well_file(place.well_file).log if place.well_file.is_file() else None


def _refuse_what_is_of_one_well(plan: Plan) -> None:
    if plan.fluids.water.sample:
        raise ChartgenError(ONE_WELL_ONLY)
    for path, index in indexes_of(plan):
        if not index.wells:
            raise ChartgenError(f"{path} needs a column that names the well, as there are several")


class Interpreting:
    def __init__(
        self,
        wells: list[Entry],
        folder: Path,
        given: Said,
        defaults: files.PathLike | None,
    ) -> None:
        self.for_all = plan_of(given.over(read_defaults(defaults)) if defaults else given)
        if len(wells) > 1:
            _refuse_what_is_of_one_well(self.for_all)
        self.has_reports = "html" in self.for_all.plots
        self.ledger = Ledger(
            folder, given.inputs, self.has_reports, lambda stem: Place(folder, stem).results()
        )
        self.jobs: list[Job] = []
        self._saving: dict[str, tuple[Place, dict[str, Any]]] = {}
        planned, found = [folder / SUMMARY], 0
        for log, companions, stem in wells:
            place = Place(folder, self.ledger.claim(str(log), stem))
            own = with_companions(given, companions)
            job = InterpretJob(str(log), f"{place.stem}.las", own, place.recall())
            try:
                if not stem or log != _log_of(place):
                    place.require_free_for(log, own.values.get("sheet"))
                self.jobs.append(replace(job, said=place.said(own, defaults)))
            except ChartgenError as error:
                self.jobs.append(replace(job, refusal=str(error)))
            self._saving[job.output] = place, to_save(own, defaults)
            planned += outputs(*place).values()
            found += place.well_file.is_file() and not stem
        files.refuse_overwrite(
            planned, [path for job in self.jobs for path in (job.log, *job.inputs)]
        )
        if found:
            warn(f"using the {found} well file{'s' * (found > 1)} that {folder} holds")

    def keep(self, job: Job, outcome: Outcome) -> None:
        place, values = self._saving[job.output]
        memory, guessed = outcome.notes
        place.remember(memory)
        place.save(Path(job.log), values, guessed)
