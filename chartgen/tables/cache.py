"""Tables that are built when first needed and kept in the user's cache folder."""

import hashlib
import io
import os
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from math import ceil, floor, log2
from pathlib import Path

import platformdirs

from chartgen.errors import ChartgenError
from chartgen.model.tool import Tool, body, thick_bed_key
from chartgen.support import files
from chartgen.support.compiled import is_small_job
from chartgen.support.progress import Progress, silent
from chartgen.tables import store
from chartgen.tables.grid import usual_axes
from chartgen.tables.lookup import TableSet
from chartgen.tables.make import make_tables
from chartgen.version import __version__

_MOST_BYTES = 2e9
_FIRST_RUNG = 0.1
"""Hole sizes are rounded to a ladder from this many metres, with two rungs to a doubling."""
_CLEARANCE = 0.01
_CHECK_POINTS = 100
"""The grid is the usual one, whose error is known."""


def folder() -> Path:
    return Path(os.environ.get("CHARTGEN_CACHE") or platformdirs.user_cache_dir("chartgen"))


def cached_tables(
    sondes: Sequence[Tool],
    narrowest: float,
    widest: float,
    mandrel: float = 0.0,
    progress: Progress = silent,
    anisotropy: float = 1.0,
) -> TableSet:
    """Tables for these sondes and holes. Ranges are rounded outward, so that wells share them."""
    by_key = {thick_bed_key(sonde): sonde for sonde in sondes}
    keys = sorted(by_key, key=repr)
    low = _rung(floor(_rungs_up(narrowest) - _CLEARANCE))
    low = max(low, *map(body, sondes))
    high = _rung(ceil(_rungs_up(widest) + _CLEARANCE))
    if is_small_job() and narrowest == widest:  # NumPy fills one hole quickly enough
        low = high = widest
    recipe = (keys, low, high, mandrel, anisotropy, __version__)
    name = hashlib.sha256(repr(recipe).encode()).hexdigest()[:20]
    path = folder() / f"{name}.h5"

    with suppress(ChartgenError):  # absent or damaged
        return _opened(path)
    image = io.BytesIO()
    with store.create(image) as file:
        make_tables(
            file,
            [by_key[key] for key in keys],
            usual_axes(low, high, mandrel),
            mandrel,
            progress=progress,
            anisotropy=anisotropy,
            check_points=_CHECK_POINTS,
        )
        contents = store.contents_of(file)
    with suppress(ChartgenError, OSError):  # read-only or full
        _make_room()
        files.write_bytes(path, image.getbuffer())
    return TableSet(contents)


@lru_cache(maxsize=2)
def _opened(path: Path) -> TableSet:
    return TableSet(store.read_tables(path))


def _rungs_up(hole: float) -> float:
    return 2 * log2(hole / _FIRST_RUNG)


def _rung(index: int) -> float:
    return _FIRST_RUNG * 2 ** (index / 2)


def _make_room() -> None:
    """Remove the oldest of our own files until the rest fit the limit."""
    ours = sorted(folder().glob("[0-9a-f]" * 20 + ".h5"), key=os.path.getmtime)
    while sum(path.stat().st_size for path in ours) > _MOST_BYTES:
        ours.pop(0).unlink(missing_ok=True)
