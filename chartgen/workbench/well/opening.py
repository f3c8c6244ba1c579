"""Opening a well: a log or a well file that is named, or a log that is dropped on the page."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from chartgen.errors import ChartgenError, quietly, warn
from chartgen.support import files
from chartgen.support.progress import Progress
from chartgen.wells.interpreting.folder import Place
from chartgen.wells.interpreting.run import named
from chartgen.wells.interpreting.well_file import is_well_file, read_well_file
from chartgen.workbench.charts import routes as charts
from chartgen.workbench.choices import ask_what_is_guessed, asking
from chartgen.workbench.routing import Given, View
from chartgen.workbench.well import routes
from chartgen.workbench.well.session import Session
from chartgen.workbench.well.view import WellView


def _well(given: Given) -> WellView:
    return WellView(_named(given) if given.content is None else _dropped(given, given.content))


def _named(given: Given) -> Session:
    found = named(given.path)
    if found.is_archive:
        raise ChartgenError(f"{given.path} is several wells, and the workbench takes one")
    ((log, _, stem),) = found.wells
    place = Place(found.usual_folder, stem) if stem else _free_place(log, given)
    return _session(log, place, given)


def _session(log: Path, place: Place, given: Given) -> Session:
    with asking(log, place, given.options):
        session = Session(log, place, given.options)
    if not given.is_answered and not place.well_file.is_file():
        ask_what_is_guessed(log, given.options)
    return session


def _dropped(given: Given, content: bytes) -> Session:
    """It is kept in its well's folder, once it is known to be good."""
    log, place = _home_of(given.path, content)
    if not log.exists():
        with given.on_disk() as path, quietly():
            if is_well_file(path):
                raise ChartgenError(
                    f"a well file needs its log: run chartgen workbench {given.path}"
                )
            trial = Place(path.parent / "trial", place.stem)
            _session(path, trial, given)
        files.write_bytes(log, content)
    with _leaving_nothing(log, given), asking(log, place, given.options):
        return Session(log, place, given.options)


def _fit(well: WellView, given: Given, progress: Progress) -> None:
    log, place = well.session.log, well.session.place
    with _leaving_nothing(log, given), asking(log, place, given.options):
        well.session.refit(progress)


@contextmanager
def _leaving_nothing(log: Path, given: Given) -> Iterator[None]:
    """Take back the copy of a dropped log that is refused, unless work lies beside it."""
    try:
        yield
    except ChartgenError:
        if given.content is not None and list(log.parent.iterdir()) == [log]:
            log.unlink()
            log.parent.rmdir()
        raise


def _places(stem: str) -> Iterator[Place]:
    return (Place(Path(f"{stem}{f'_{n}' * (n > 1)}_rt"), stem) for n in count(1))


def _free_place(log: Path, given: Given) -> Place:
    """The usual one, unless it holds another well."""
    for taken, place in enumerate(_places(log.stem)):
        if place.well_file.is_file():
            read_well_file(place.well_file)  # a fault in it is told, and not passed over
        with suppress(ChartgenError):
            place.require_free_for(log, given.options.get("sheet"))
            if taken:
                warn(f"{log.stem}_rt holds another well, so this one is saved in {place.folder}")
            break
    return place


def _home_of(name: Path, content: bytes) -> tuple[Path, Place]:
    """A new folder, unless there is one of this very log."""
    for place in _places(name.stem):
        log = place.folder / f"{name.stem}_input{name.suffix}"
        if not place.folder.exists() or (log.is_file() and log.read_bytes() == content):
            break
    return log, place


def _is_fitted(well: WellView) -> bool:
    return well.session.state is not None


VIEW = View(
    noun="well",
    takes=lambda path: True,
    open=_well,
    page=routes.page,
    actions={**charts.ACTIONS, **routes.ACTIONS},
    files=routes.FILES,
    styles=["well.css", "charts.css"],
    is_ready=_is_fitted,
    prepare=_fit,
    is_unsaved=lambda well: _is_fitted(well) and well.session.status["unsaved"],
    rescue=lambda well: well.session.rescue() if _is_fitted(well) else None,
)
