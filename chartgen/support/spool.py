"""A scratch file whose writes never fail, for a library that would crash if one did."""

import io
import shutil
import tempfile
from contextlib import suppress
from typing import IO, Any

from chartgen.support.writing import PathLike, atomic


class Spool(io.RawIOBase):
    """It is kept in the temporary folder, and moves into memory if that will take no more."""

    def __init__(self) -> None:
        self._file: Any
        try:
            self._file = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115 (`close` closes it)
        except OSError:
            self._file = io.BytesIO()

    def readinto(self, buffer: Any) -> int:
        return int(self._file.readinto(buffer))

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        return int(self._file.seek(offset, whence))

    def write(self, content: Any) -> int:
        start, size = self.tell(), len(content)
        with suppress(OSError):
            if self._file.write(content) == size:
                return size
        self._move_into_memory(start)
        return int(self._file.write(content))

    def truncate(self, size: int | None = None) -> int:
        with suppress(OSError):
            return int(self._file.truncate(size))
        self._move_into_memory(self.tell())
        return int(self._file.truncate(size))

    def close(self) -> None:
        super().close()
        self._file.close()

    def save(self, path: PathLike) -> None:
        """This write may fail, and then names the file."""
        with atomic(path) as scratch, open(scratch, "wb") as copy:
            self._copy_to(copy)

    def _move_into_memory(self, position: int) -> None:
        memory = io.BytesIO()
        self._copy_to(memory)
        memory.seek(position)
        self._file.close()
        self._file = memory

    def _copy_to(self, other: IO[bytes]) -> None:
        self._file.seek(0)
        shutil.copyfileobj(self._file, other)
