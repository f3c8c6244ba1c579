"""Opening a book of charts: a preset, a config or a tables file."""

import tomllib
from contextlib import suppress
from pathlib import Path

from chartgen.book.config import load, parse
from chartgen.book.schema import Config
from chartgen.tables import store
from chartgen.wells.interpreting.well_file import is_well_file, text_of
from chartgen.workbench.charts import routes
from chartgen.workbench.routing import Given, View


def _is_book(path: Path) -> bool:
    if not path.exists():
        return not path.suffix
    if is_well_file(path):
        with suppress(tomllib.TOMLDecodeError):
            return "sondes" in tomllib.loads(text_of(path))
    return path.is_file() and store.is_hdf5(path)


def _book(given: Given) -> Config:
    with given.on_disk() as path:
        if path.is_file() and store.is_hdf5(path):
            return parse(str(store.read_tables(path).attributes["config"]))
        return load(path).config


VIEW = View("charts", _is_book, _book, routes.page, routes.ACTIONS, styles=["charts.css"])
