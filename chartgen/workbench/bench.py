"""What is open on the workbench: a book of charts, and perhaps a well."""

import re
import tempfile
import tomllib
from collections.abc import Mapping
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Any

from chartgen.book.config import load, parse, presets
from chartgen.book.schema import Config
from chartgen.errors import ChartgenError
from chartgen.support import files
from chartgen.tables import store
from chartgen.wells.interpreting.folder import Place
from chartgen.wells.interpreting.plan import plan_of
from chartgen.wells.interpreting.run import named
from chartgen.wells.interpreting.said import Said
from chartgen.wells.interpreting.well_file import is_well_file, text_of
from chartgen.wells.interpreting.work import Work
from chartgen.workbench.well.session import Session
from chartgen.workbench.well.view import WellView

_LONGEST_NAME = 100


def examples() -> dict[str, Path]:
    """A wheel carries them inside the package."""
    package = Path(__file__).parents[1]
    folder = (
        package / "examples" if (package / "examples").is_dir() else package.parent / "examples"
    )
    return {path.name: path for path in sorted(folder.glob("*.las"))}


class Bench:
    def __init__(self, options: Mapping[str, Any] | None = None) -> None:
        self.options = options or {}
        self.book: Config | None = None
        self.well: WellView | None = None

    def open(self, source: str) -> None:
        path = Path(source)
        if _is_book(path):
            self.book, self.well = _book(path), None
            return
        found = named(path)
        if found.is_archive:
            raise ChartgenError(f"{source} is several wells, and the workbench takes one")
        ((log, _, stem),) = found.wells
        place = Place(found.usual_folder, stem or log.stem)
        if not stem:
            place.require_free_for(log)
        self.well = WellView(Session(log, place, options=self.options))

    def open_offered(self, name: str) -> None:
        offered = presets() | examples()
        if name not in offered:
            raise ChartgenError(f"there is no example '{name}'")
        self.open(str(offered[name]))

    def open_upload(self, name: str, content: bytes) -> None:
        """A log is kept in its well's folder, once it is known to be good."""
        own = Path(re.sub(r"[^\w.-]+", "_", Path(name).name).strip(".")[-_LONGEST_NAME:] or "log")
        with tempfile.TemporaryDirectory() as scratch:
            path = Path(scratch, own)
            files.write_bytes(path, content)
            try:
                if _is_book(path):
                    self.open(str(path))
                    return
                if is_well_file(path):
                    raise ChartgenError(f"a well file needs its log: run chartgen workbench {own}")
                Work(path, plan_of(Said()))
            except ChartgenError as error:
                raise ChartgenError(str(error).replace(str(path), own.name)) from None
        log, place = _home_of(own, content)
        files.write_bytes(log, content)
        self.well = WellView(Session(log, place, options=self.options))


def _home_of(name: Path, content: bytes) -> tuple[Path, Place]:
    """A new folder, unless there is one of this very log."""
    for attempt in count(1):
        folder = Path(f"{name.stem}{f'_{attempt}' * (attempt > 1)}_rt")
        log = folder / f"{name.stem}_input{name.suffix}"
        if not folder.exists() or (log.is_file() and log.read_bytes() == content):
            break
    return log, Place(folder, name.stem)


def _is_book(path: Path) -> bool:
    if not path.exists():
        return not path.suffix
    if is_well_file(path):
        with suppress(tomllib.TOMLDecodeError):
            return "sondes" in tomllib.loads(text_of(path))
    return path.is_file() and store.is_hdf5(path)


def _book(path: Path) -> Config:
    if path.is_file() and store.is_hdf5(path):
        return parse(str(store.read_tables(path).attributes["config"]))
    return load(path).config
