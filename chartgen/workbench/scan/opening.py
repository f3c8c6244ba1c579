"""Opening a scan: a scan file or an image that is named, or an image that is dropped."""

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import count
from pathlib import Path

from chartgen.errors import ChartgenError, quietly, warn
from chartgen.scans import scan_file
from chartgen.scans.image import is_image, open_image
from chartgen.support import files
from chartgen.wells.interpreting.well_file import is_well_file, text_of
from chartgen.workbench.routing import Given, View
from chartgen.workbench.scan import routes
from chartgen.workbench.scan.session import Session
from chartgen.workbench.scan.text import first_text, with_image

_OF_A_SCAN_FILE = re.compile(r"(?m)^\s*(image\s*=|\[\[\s*track\s*\]\])")
"""It is known by its text, so that one with a slip in it gets a scan file's messages."""


def _is_scan(path: Path) -> bool:
    if is_well_file(path) and path.is_file():
        with quietly():
            return bool(_OF_A_SCAN_FILE.search(text_of(path)))
    return is_image(path)


def _scan(given: Given) -> Session:
    if is_image(given.path):
        return _of_image(given.path if given.content is None else _kept(given, given.content))
    if given.content is not None:
        raise ChartgenError(f"a scan file needs its image: run chartgen workbench {given.path}")
    return _of_scan_file(given.path)


def _is_writable(path: Path) -> bool:
    return all(os.access(one, os.W_OK) for one in (path.parent, path) if one.exists())


def _of_scan_file(path: Path) -> Session:
    image = scan_file.read(path).image
    if _is_writable(path):
        return Session(path, text_of(path))
    copy = next(one for one in _names(Path(path.name)) if not one.exists())
    warn(f"{path} cannot be written, so Save puts a copy in {copy.resolve()}")
    return Session(copy, with_image(text_of(path), copy, image))


def _names(like: Path) -> Iterator[Path]:
    return map(like.with_name, (f"{like.stem}{f'_{n}' * (n > 1)}.toml" for n in count(1)))


def _of_image(image: Path) -> Session:
    """Its scan file lies beside it, or in the current folder if nothing can be written there."""
    beside = image.with_suffix(".toml")
    if not _is_writable(beside):
        here = _scan_file_of(image, Path(beside.name))
        path = beside if not here.exists() and _is_of(beside, image) else here
    else:
        path = _scan_file_of(image, beside)
    return _of_scan_file(path) if path.exists() else Session(path, first_text(path, image))


def _scan_file_of(image: Path, usual: Path) -> Path:
    return next(path for path in _names(usual) if not path.exists() or _is_of(path, image))


def _is_of(path: Path, image: Path) -> bool:
    """A fault in a scan file is told, and not passed over."""
    if not (path.is_file() and _is_scan(path)):
        return False
    named = scan_file.read(path).image
    with suppress(OSError):
        return named.samefile(image)
    return False


def _kept(given: Given, content: bytes) -> Path:
    """A dropped image goes into a new folder once it is known to be good, unless it has one."""
    for n in count(1):
        image = Path(f"{given.path.stem}{f'_{n}' * (n > 1)}_scan", given.path.name)
        if image.is_file() and image.read_bytes() == content:
            return image
        if not image.parent.exists():
            break
    with given.on_disk() as path, quietly():
        open_image(path)
    files.write_bytes(image, content)
    return image


VIEW = View(
    noun="scan",
    takes=_is_scan,
    open=_scan,
    page=routes.page,
    actions=routes.ACTIONS,
    files=routes.FILES,
    styles=["well.css", "scan.css"],
    is_unsaved=lambda session: session.status["unsaved"],
    rescue=Session.rescue,
)
