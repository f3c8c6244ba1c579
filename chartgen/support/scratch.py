"""The hidden files that outputs are written to first, and clearing those of dead runs."""

import os
import re
import secrets
import socket
import time
import zlib
from contextlib import suppress
from pathlib import Path

_NAME = re.compile(r"\..+\.(?:([0-9a-f]{8})-(\d+)-)?[0-9a-f]{8}\.part")
_LONGEST_NAME = 60
_FORSAKEN = 24 * 3600
"""Seconds, for a file whose run cannot be asked after."""
_REST = 20
"""A large folder is searched again only after this many times as long as the search took."""
_next_search: dict[Path, float] = {}


def _machine() -> str:
    return f"{zlib.crc32(socket.gethostname().encode()):08x}"


def scratch_for(target: Path) -> Path:
    """Its name tells the machine and the process that write it."""
    owner = f"{_machine()}-{os.getpid()}-{secrets.token_hex(4)}"
    return target.with_name(f".{target.name[:_LONGEST_NAME]}.{owner}.part")


def clear_dead(folder: Path) -> None:
    start = time.monotonic()
    if start < _next_search.get(folder, start):
        return
    for path in folder.glob(".*.part"):
        with suppress(OSError):
            if (name := _NAME.fullmatch(path.name)) and _is_dead(path, name[1], name[2]):
                path.unlink()
    _next_search.clear()
    _next_search[folder] = start + _REST * (time.monotonic() - start)


def _is_dead(path: Path, machine: str | None, process: str) -> bool:
    if machine != _machine():
        return time.time() - path.stat().st_mtime > _FORSAKEN
    import psutil  # noqa: PLC0415 (it is seldom needed, and would slow --help)

    try:
        return bool(psutil.Process(int(process)).status() == psutil.STATUS_ZOMBIE)
    except (psutil.Error, OverflowError) as error:
        return not isinstance(error, psutil.AccessDenied)
