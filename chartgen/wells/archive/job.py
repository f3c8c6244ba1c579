"""One well's work. It writes no result itself, so a lost worker leaves nothing half done."""

import tempfile
import threading
import warnings
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from chartgen.drawing.print_layout import Layout
from chartgen.errors import ChartgenError, ChartgenWarning
from chartgen.wells.invert import invert_log
from chartgen.wells.settings import Settings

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
    """Why it is not done, or else its warnings."""
    skipped: bool = False
    """Whether an earlier run had finished it."""


class Job(NamedTuple):
    log: str
    output: str
    """The name of the result. Other files take its stem."""
    plot: str | None
    settings: Settings
    layout: Layout


class Outcome(NamedTuple):
    well: Well
    products: dict[str, bytes]


def failure(job: Job, error: BaseException) -> Outcome:
    if isinstance(error, ChartgenError):
        return Outcome(Well(job.log, "refused", message=str(error)), {})
    return Outcome(Well(job.log, "failed", message=repr(error)), {})


def work(job: Job) -> Outcome:
    with (
        _ONE_AT_A_TIME,
        tempfile.TemporaryDirectory() as folder,
        warnings.catch_warnings(record=True) as caught,
    ):
        warnings.simplefilter("always", ChartgenWarning)
        out = Path(folder, job.output)
        plot = out.with_suffix(f".{job.plot}") if job.plot else None
        try:
            result = invert_log(
                job.log,
                out,
                plot=plot,
                scale=job.layout.scale,
                paper=job.layout.paper,
                **vars(job.settings),
            )
        except Exception as error:
            return failure(job, error)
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
            "; ".join(str(w.message) for w in caught if w.category is ChartgenWarning),
        )
        return Outcome(well, {path.name: path.read_bytes() for path in Path(folder).iterdir()})


def work_on_copies(job: Job, log: bytes, companions: dict[str, bytes]) -> Outcome:
    """`work` on a machine that cannot see the user's files, and so is given their content."""
    with tempfile.TemporaryDirectory() as folder:
        copies = {}
        for index, (name, content) in enumerate({**companions, job.log: log}.items()):
            copies[name] = Path(folder, str(index), Path(name).name)
            copies[name].parent.mkdir()
            copies[name].write_bytes(content)
        settings = job.settings.reading(lambda path: copies[str(path)])
        well, products = work(job._replace(log=str(copies[job.log]), settings=settings))
    message = well.message
    for name, copy in copies.items():
        message = message.replace(str(copy), name)
    return Outcome(replace(well, file=job.log, message=message), products)
