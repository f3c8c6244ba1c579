"""`interpret`: the best Rt that a log allows, with its beds, its pictures and its water."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple, Unpack

from chartgen.errors import ChartgenError, quietly, warn
from chartgen.logs import write
from chartgen.logs.formats import endings
from chartgen.logs.listing import listed_logs
from chartgen.logs.memory import LogLike, is_in_memory
from chartgen.logs.read import read_log
from chartgen.logs.results import Origin
from chartgen.options.keywords import taking_options
from chartgen.support import files
from chartgen.support.progress import Progress, silent
from chartgen.wells.archive.job import Well
from chartgen.wells.archive.run import run_jobs
from chartgen.wells.interpretation import Interpretation
from chartgen.wells.interpreting import archive
from chartgen.wells.interpreting.folder import Place
from chartgen.wells.interpreting.joining import wells_among
from chartgen.wells.interpreting.options import InterpretOptions
from chartgen.wells.interpreting.plan import plan_of
from chartgen.wells.interpreting.said import Said
from chartgen.wells.interpreting.study_tables import write_study
from chartgen.wells.interpreting.well_file import is_well_file, read_defaults, read_well_file
from chartgen.wells.interpreting.well_file_edits import guesses
from chartgen.wells.interpreting.work import Work
from chartgen.wells.interpreting.writing import outputs, write_files

SEVERAL = "interpreted"
"""The usual folder for several wells."""
_TABLES = ("tops", "wells", "samples")


class Named(NamedTuple):
    """What some paths stand for."""

    wells: list[archive.Entry]
    is_archive: bool
    defaults: Path | None
    home: Path | None
    """The folder of their well files, if those were named."""

    @property
    def usual_folder(self) -> Path:
        return self.home or Path(SEVERAL if self.is_archive else f"{self.wells[0].log.stem}_rt")


@taking_options
def interpret(
    log: LogLike | Iterable[files.PathLike],
    out: files.PathLike | None = None,
    *,
    defaults: files.PathLike | None = None,
    join: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress = silent,
    **options: Unpack[InterpretOptions],
) -> Any:
    """The best Rt that a log allows, as an `Interpretation`, or of several a `Well` each.

    log: a log as for `invert_log`, or a well file, or several of either, or a folder of logs.
    out: a folder for the results and the well file. With none, one log's result is only returned.
    defaults: a well file with no log, whose keys hold wherever a well's own file has none.
    join: take the files that name the same well as one log.
    jobs, scheduler: for several wells, as for `invert_archive`.
    options: see `InterpretOptions`.

    >>> result = interpret("examples/synthetic.las")
    >>> result.verdict
    'sound'
    """
    given = Said.of(options)
    if out and (
        Path(out).is_file() or (Path(out).suffix.lower() in endings() and not Path(out).is_dir())
    ):
        raise ChartgenError(f"--out must be a folder, and {out} names a file")
    if is_in_memory(log):
        place = _place_in_memory(log, Path(out), given, defaults) if out else None
        return _of_one(log, place, given, defaults, progress)
    found = named(log, join, given, defaults)
    defaults = defaults or found.defaults
    if found.is_archive or scheduler:
        folder = Path(out or found.usual_folder)
        return _of_several(found.wells, folder, given, defaults, jobs, scheduler, progress)

    ((path, companions, stem),) = found.wells
    given = archive.with_companions(given, companions)
    place = Place(Path(home), stem or path.stem) if (home := out or found.home) else None
    is_elsewhere = place and found.home and place.folder.resolve() != found.home.resolve()
    if place and (is_elsewhere or not found.home):
        place.require_free_for(path, given.values.get("sheet"))
    if place and found.home and is_elsewhere:
        given = given.over(read_well_file(found.home / place.well_file.name).said)
    elif place and not found.home and place.well_file.is_file():
        warn(f"using the well file that is there, {place.well_file}")
    return _of_one(path, place, given, defaults, progress)


def named(
    paths: Any,
    join: bool = False,
    given: Said | None = None,
    defaults: files.PathLike | None = None,
) -> Named:
    """A well file stands for its log. One with no log, or with a folder, holds the defaults.

    In a folder, a table that the options name is no log.
    """
    listed = [paths] if isinstance(paths, str | os.PathLike) else list(paths)
    if not all(map(files.is_path, listed)):
        raise ChartgenError("several logs must be files; interpret those in memory one by one")
    well_files = [read_well_file(path) for path in listed if is_well_file(path)]
    logs = [path for path in listed if not is_well_file(path)]
    general = [file for file in well_files if not file.log or file.log.is_dir()]
    own = [(file.path, file.log) for file in well_files if file.log and file not in general]
    logs += [file.log for file in general if file.log]
    if len(general) > 1 or len({path.parent.resolve() for path, _ in own}) > 1:
        raise ChartgenError("name at most one file of defaults, and well files of one folder")
    if general and not logs and not own:
        raise ChartgenError(f'{general[0].path} names no log; add a line like log = "well.las"')

    said = [given or Said(), *(file.said for file in general)]
    said += [read_defaults(defaults)] if defaults else []
    tables = [one.values[name] for one in said for name in _TABLES if name in one.values]
    sources = listed_logs(logs, tables) if logs or not own else []
    groups = wells_among(sources) if join else [[source] for source in sources]
    wells = [archive.Entry(log, [], path.stem) for path, log in own]
    wells += [archive.Entry(Path(first), others, "") for first, *others in groups]
    is_archive = len(wells) > 1 or (any(Path(path).is_dir() for path in logs) and not join)
    return Named(
        wells, is_archive, general[0].path if general else None, own[0][0].parent if own else None
    )


def _place_in_memory(log: Any, folder: Path, given: Said, defaults: files.PathLike | None) -> Place:
    said = given.over(read_defaults(defaults)) if defaults else given
    with quietly():
        origin = Origin.of(read_log(log, depth_unit=plan_of(said).settings.depth_unit))
    place = Place.for_unnamed(folder, origin)
    if place.stem != "log":
        warn(f"{folder} holds another well as log, so the files of this one are named {place.stem}")
    return place


def _of_one(
    source: Any,
    place: Place | None,
    given: Said,
    defaults: files.PathLike | None,
    progress: Progress,
) -> Interpretation:
    if not place:
        plan = plan_of(given.over(read_defaults(defaults)) if defaults else given)
        return Work(source, plan).result(plan, {}, progress)

    plan = plan_of(place.said(given, defaults))
    inputs = [source, *plan.said.inputs]
    files.refuse_overwrite(outputs(*place).values(), inputs)
    memory, work = place.recall(), Work(source, plan)
    result = work.result(plan, memory, progress)
    values = archive.to_save(given, defaults)
    copy = place.folder / f"{place.stem}_input.las"
    with files.together():
        with place.results().writing(work.origin, inputs) as placed:
            write_files(result, plan, *place)
            if not files.is_path(source):  # so that the well file has a log to name
                write.write_log(read_log(source, depth_unit=plan.settings.depth_unit), copy)
        if copy in placed:
            values = {"log": placed[copy], **values}
        place.remember(memory)
        place.save(placed.get(copy) or Path(source), values, guesses(result))
    result.files.extend([*placed.values(), place.well_file])
    return result


def _of_several(
    wells: list[archive.Entry],
    folder: Path,
    given: Said,
    defaults: files.PathLike | None,
    jobs: int | None,
    scheduler: str | None,
    progress: Progress,
) -> list[Well]:
    batch = archive.Interpreting(wells, folder, given, defaults)
    done = run_jobs(
        batch.jobs, batch.ledger, batch.has_reports, jobs, scheduler, progress, batch.keep
    )
    write_study(done, batch.ledger, batch.for_all)
    return done
