"""One well's work. It writes no result itself, so a lost worker leaves nothing half done."""

import tempfile
import threading
import warnings
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple, Self

import numpy as np

from chartgen.drawing.print_layout import Layout
from chartgen.errors import ChartgenError, ChartgenWarning, in_flags
from chartgen.logs.results import Origin
from chartgen.logs.verdict import SOUND
from chartgen.support.files import PathLike
from chartgen.support.writing import WriteError
from chartgen.wells.interpretation import Interpretation, water_notes
from chartgen.wells.invert import invert_log
from chartgen.wells.settings import Settings

Instead = Callable[[PathLike], PathLike]
_ONE_AT_A_TIME = threading.Lock()
"""Warnings are caught for a whole process, and a cluster's worker has many threads."""


@dataclass(frozen=True)
class Well:
    """One line of an archive's summary."""

    file: str
    """The log, as it was named."""
    status: str
    """done; refused, for bad input; failed, for any other cause; or waiting."""
    well: str = ""
    """The well's name in its header."""
    output: str = ""
    """The result's name in the folder."""
    depths: int | None = None
    """How many the log has."""
    solved: int | None = None
    """How many of them have an Rt."""
    beds: int | None = None
    """How many were fitted, or None."""
    misfit: float | None = None
    """The median, as a fraction."""
    rm_factor: float | None = None
    """What `fit_rm` multiplied the mud's resistivity by."""
    message: str = ""
    """Why it is not done, or else the reasons for its verdict, and its warnings."""
    skipped: bool = False
    """Whether an earlier run had finished it."""
    verdict: str = ""
    """sound, doubtful or unusable, if it is done."""


class Made(NamedTuple):
    result: Interpretation
    origin: Origin
    notes: Any = None
    """For whoever made the job."""
    study: Any = None
    """What the ledger is to keep besides, as JSON."""


@dataclass(frozen=True)
class Job(ABC):
    log: str
    output: str
    """The name of the result. Other files take its stem."""

    @property
    @abstractmethod
    def inputs(self) -> list[PathLike]:
        """The files that are read besides the log."""

    @abstractmethod
    def reading(self, instead: Instead) -> Self:
        """The same job with each of `inputs` replaced."""

    @abstractmethod
    def recipe(self) -> object:
        """All else that the result depends on."""

    @abstractmethod
    def do(self, folder: Path) -> Made:
        """Write the results there."""


@dataclass(frozen=True)
class InvertJob(Job):
    plot: str | None
    settings: Settings
    layout: Layout

    @property
    def inputs(self) -> list[PathLike]:
        return self.settings.inputs

    def reading(self, instead: Instead) -> Self:
        return replace(self, settings=self.settings.reading(instead))

    def recipe(self) -> object:
        return [vars(self.settings), self.plot, self.layout]

    def do(self, folder: Path) -> Made:
        out = folder / self.output
        plot = out.with_suffix(f".{self.plot}") if self.plot else None
        scale, paper = self.layout
        settings = self.settings
        result = invert_log(self.log, out, plot=plot, scale=scale, paper=paper, **vars(settings))
        origin = Origin.of(result._survey.log, None, settings.sheet, settings.depth_unit)
        return Made(result, origin)


class Outcome(NamedTuple):
    well: Well
    products: dict[str, bytes]
    notes: Any = None
    origin: Origin | None = None
    study: Any = None
    warnings: tuple[str, ...] = ()


def failure(job: Job, error: BaseException) -> Outcome:
    if isinstance(error, WriteError):
        return Outcome(Well(job.log, "failed", message=str(error)), {})
    if isinstance(error, ChartgenError):
        return Outcome(Well(job.log, "refused", message=str(error)), {})
    return Outcome(Well(job.log, "failed", message=repr(error)), {})


def work(job: Job) -> Outcome:
    with (
        _ONE_AT_A_TIME,
        in_flags(),
        tempfile.TemporaryDirectory() as folder,
        warnings.catch_warnings(record=True) as caught,
    ):
        warnings.simplefilter("always", ChartgenWarning)
        try:
            result, origin, notes, study = job.do(Path(folder))
        except Exception as error:
            return failure(job, error)
        reasons = [text for text in result.reasons if text not in result._warnings]
        remarks = [*reasons[result.verdict == SOUND :], *result.assumed]
        remarks += water_notes(result, "assumed")
        warned = tuple(
            dict.fromkeys(str(w.message) for w in caught if w.category is ChartgenWarning)
        )
        remarks += warned
        well = Well(
            job.log,
            "done",
            result._survey.log.name,
            job.output,
            len(result.depth),
            int(np.isfinite(result.fit.rt).sum()),
            len(result.beds.rt) if result.beds else None,
            result.median_misfit,
            result.rm_factor,
            "; ".join(dict.fromkeys(text.rstrip(".") for text in remarks)),
            verdict=result.verdict,
        )
        products = {path.name: path.read_bytes() for path in Path(folder).iterdir()}
        return Outcome(well, products, notes, origin, study, warned)


def work_on_copies(job: Job, contents: dict[str, bytes]) -> Outcome:
    """`work` on a machine that cannot see the user's files, and so is given their content."""
    with tempfile.TemporaryDirectory() as folder:
        copies = {}
        for index, (name, content) in enumerate(contents.items()):
            copies[name] = Path(folder, str(index), Path(name).name)
            copies[name].parent.mkdir()
            copies[name].write_bytes(content)
        on_copies = job.reading(lambda path: copies[str(path)])
        outcome = work(replace(on_copies, log=str(copies[job.log])))

    def of_originals(text: str) -> str:
        for name, copy in copies.items():
            text = text.replace(str(copy), name)
        return text

    well = replace(outcome.well, file=job.log, message=of_originals(outcome.well.message))
    return outcome._replace(well=well, warnings=tuple(map(of_originals, outcome.warnings)))
