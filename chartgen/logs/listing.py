"""The logs that some files and folders stand for."""

import os
from collections.abc import Iterable
from pathlib import Path

from chartgen.errors import ChartgenError
from chartgen.logs.formats import endings, forward
from chartgen.support import files

_FIRST_LINE = 80


def listed_logs(
    logs: Iterable[files.PathLike] | files.PathLike, no_logs: Iterable[files.PathLike] = ()
) -> list[str]:
    """A folder does not stand for any of `no_logs`."""
    found: dict[str, str] = {}
    others = set(map(os.path.realpath, no_logs))
    for path in map(Path, [logs] if isinstance(logs, str | os.PathLike) else logs):
        inside = [path]
        if path.is_dir():
            inside = sorted(file for file in path.iterdir() if _is_log(file))
            inside = [file for file in inside if os.path.realpath(file) not in others]
        for file in inside:
            found.setdefault(os.path.realpath(file), str(file))
    if not found:
        raise ChartgenError(f"there is no log here: no file ends in {', '.join(endings())}")
    return list(found.values())


def _is_log(file: Path) -> bool:
    """Hidden files are not: macOS leaves ._NAME beside a file, and Excel ~$NAME."""
    if file.name.startswith((".", "~$")):
        return False
    if file.suffix.lower() == ".txt" and os.access(file, os.R_OK) and file.is_file():
        with open(file, "rb") as text:
            return forward.MARK.encode() in text.read(_FIRST_LINE)
    return file.suffix.lower() in endings()
