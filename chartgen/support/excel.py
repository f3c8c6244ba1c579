"""Making CSV that Excel reads rightly.

On Windows it takes a file for the local code page, unless UTF-8's byte order mark comes first.
Plain ASCII gets no mark, since some programs take one for part of the first heading.
"""

import codecs
import shutil
import tempfile
from functools import partial
from pathlib import Path

_BYTES_AT_ONCE = 1 << 20


def encoded(text: str) -> bytes:
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def mark_unless_ascii(path: Path) -> None:
    """Put the mark at the start of a UTF-8 file, which may be too long to hold in memory."""
    with path.open("rb+") as file:
        if all(piece.isascii() for piece in iter(partial(file.read, _BYTES_AT_ONCE), b"")):
            return
        with tempfile.TemporaryFile(dir=path.parent) as copy:
            file.seek(0)
            shutil.copyfileobj(file, copy)
            file.seek(0)
            copy.seek(0)
            file.write(codecs.BOM_UTF8)
            shutil.copyfileobj(copy, file)
