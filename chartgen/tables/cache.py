"""Tables that are built when first needed and kept in the user's cache folder."""

import hashlib
import os
import tempfile
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from math import ceil, floor, log2
from pathlib import Path

import platformdirs

from chartgen import files
from chartgen.errors import ChartgenError
from chartgen.progress import Progress, silent
from chartgen.schema import Grid
from chartgen.sonde import Sonde, thick_bed_key
from chartgen.tables import store
from chartgen.tables.lookup import Tables, open_tables
from chartgen.version import __version__

_MOST_BYTES = 2e9


def folder() -> Path:
    return Path(os.environ.get("CHARTGEN_CACHE") or platformdirs.user_cache_dir("chartgen"))


def cached_tables(
    sondes: Sequence[Sonde],
    narrowest: float,
    widest: float,
    mandrel: float = 0.0,
    progress: Progress = silent,
) -> Tables:
    """Tables for these sondes and holes. Ranges are rounded outward, so that wells share them."""
    by_key = {thick_bed_key(sonde): sonde for sonde in sondes}
    keys = sorted(by_key)
    low = 0.1 * 2 ** (floor(2 * log2(narrowest / 0.1) - 0.01) / 2)
    high = 0.1 * 2 ** (ceil(2 * log2(widest / 0.1) + 0.01) / 2)
    name = hashlib.sha256(repr((keys, low, high, mandrel, __version__)).encode()).hexdigest()[:20]
    path = folder() / f"{name}.h5"

    def build(target: Path) -> Tables:
        from chartgen.tables.make import make_tables

        axes = Grid().sonde_axes(low, high, mandrel)
        with files.atomic(target) as scratch:
            with store.create(scratch) as file:
                make_tables(file, [by_key[key] for key in keys], axes, mandrel, progress=progress)
            return open_tables(scratch)

    with suppress(ChartgenError):  # absent or damaged
        return _opened(path)
    with suppress(ChartgenError, OSError):  # read-only or full
        _make_room()
        return build(path)
    with tempfile.TemporaryDirectory() as elsewhere:
        return build(Path(elsewhere, path.name))


_opened = lru_cache(maxsize=2)(open_tables)


def _make_room() -> None:
    """Remove the oldest of our own files until the rest fit the limit."""
    ours = sorted(folder().glob("[0-9a-f]" * 20 + ".h5"), key=os.path.getmtime)
    while sum(path.stat().st_size for path in ours) > _MOST_BYTES:
        ours.pop(0).unlink(missing_ok=True)
