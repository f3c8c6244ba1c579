"""The one way of writing: each file is whole, and a set of files is written all or none."""

import os
import shutil
import stat
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass, field
from pathlib import Path

from chartgen.errors import ChartgenError
from chartgen.support.scratch import clear_dead, scratch_for

PathLike = str | os.PathLike[str]


class WriteError(ChartgenError, OSError):
    """The system would not take a file. That is no fault of the input."""


@dataclass
class Draft:
    """A file that is complete, and waits under a hidden name to take its place."""

    path: Path
    """As the user knows it."""
    scratch: Path

    @property
    def target(self) -> Path:
        return Path(os.path.realpath(self.path))

    def divert(self, path: Path) -> None:
        """Give it another name. A link may have led its scratch file to another disk."""
        before, self.path = self.scratch, path
        self.scratch = scratch_for(self.target)
        try:
            with _naming(path):
                shutil.move(before, self.scratch)
        finally:
            _remove(before)


@dataclass
class Batch:
    drafts: list[Draft] = field(default_factory=list)
    new_folders: list[Path] = field(default_factory=list)
    afterwards: list[Callable[[], None]] = field(default_factory=list)
    """What to do once every file is in its place."""


_OPEN: ContextVar[Batch | None] = ContextVar("batch", default=None)


@contextmanager
def together() -> Iterator[Batch]:
    """What this thread writes inside takes its place at the end, or else none of it does.

    A block inside another waits for the end of that one.
    """
    outer, batch = _OPEN.get(), Batch()
    token = _OPEN.set(batch)
    try:
        yield batch
        if not outer:
            _commit(batch.drafts)
    except BaseException:
        _discard(batch)
        raise
    finally:
        _OPEN.reset(token)
    if outer:
        outer.drafts += batch.drafts
        outer.new_folders += batch.new_folders
        outer.afterwards += batch.afterwards
        return
    for act in batch.afterwards:
        act()


@contextmanager
def atomic(path: PathLike) -> Iterator[Path]:
    """Yield a scratch file that takes the place of `path` only once it is complete.

    It is made in the same folder, and so has the permissions and the group that are usual there.
    """
    target = Path(os.path.realpath(path))
    with together() as batch:
        try:
            if target.exists() and not target.is_file():
                raise ChartgenError(f"cannot write {path}: it is a folder or a device, not a file")
            scratch = scratch_for(target)
            batch.drafts.append(Draft(Path(path), scratch))
            batch.new_folders += [one for one in reversed(target.parents) if not one.exists()]
            target.parent.mkdir(parents=True, exist_ok=True)
            clear_dead(target.parent)
            scratch.touch(exist_ok=False)
        except OSError as error:
            raise ChartgenError(f"cannot write {path}: {_why(error)} ({target.parent})") from None
        with _naming(path):
            yield scratch
            with open(scratch, "rb+") as file:
                os.fsync(file.fileno())


def write_bytes(path: PathLike, content: bytes | memoryview) -> None:
    with atomic(path) as scratch:
        scratch.write_bytes(content)


def require_writable(paths: Iterable[PathLike]) -> None:
    """Refuse now, and not after long work, a place where nothing can be written."""
    for path in paths:
        with together() as trial:
            write_bytes(path, b"")
            _discard(trial)
            trial.drafts.clear()


@contextmanager
def _naming(path: PathLike) -> Iterator[None]:
    try:
        yield
    except WriteError:
        raise
    except OSError as error:
        named = WriteError(f"cannot write {path}: {_why(error)}")
        named.errno = error.errno
        raise named from None


def _why(error: OSError) -> str:
    return error.strerror or str(error)


def _commit(drafts: list[Draft]) -> None:
    """The files that are replaced keep a second name until all are, so that they can come back."""
    spares: dict[Path, Path] = {}
    begun: list[Draft] = []
    try:
        for draft in drafts:
            if draft.target.is_file():
                with _naming(draft.path):
                    if len(drafts) > 1 and draft.target not in spares:
                        spares[draft.target] = scratch_for(draft.target)
                        _duplicate(draft.target, spares[draft.target])
                    _inherit(draft.target, draft.scratch)
        for draft in drafts:
            begun.append(draft)
            _put_in_place(draft)
    except BaseException as error:
        placed = [draft for draft in begun if not draft.scratch.exists() and len(drafts) > 1]
        if stuck := [told for draft in placed if (told := _take_back(draft, spares))]:
            raise WriteError(". ".join(filter(None, [str(error), *stuck]))) from None
        raise
    finally:
        for spare in spares.values():
            _remove(spare)


def _duplicate(path: Path, spare: Path) -> None:
    try:
        os.link(path, spare)
    except OSError:  # FAT and some network drives have no links
        shutil.copy2(path, spare)


def _inherit(old: Path, new: Path) -> None:
    """A file that is replaced keeps its group and its mode, as far as the system allows."""
    status = old.stat()
    if hasattr(os, "chown"):  # Windows has neither, and takes its permissions from the folder
        with suppress(OSError):
            os.chown(new, -1, status.st_gid)
        with suppress(OSError):
            new.chmod(stat.S_IMODE(status.st_mode))


def _put_in_place(draft: Draft) -> None:
    with _naming(draft.path):
        try:
            draft.scratch.replace(draft.target)
        except PermissionError:  # Windows does not replace a file that is open
            raise ChartgenError(
                f"cannot replace {draft.path}: another program, such as a viewer, holds it open, "
                "or it is read-only. Close it and try again, or name another file"
            ) from None


def _take_back(draft: Draft, spares: dict[Path, Path]) -> str:
    """Undo `_put_in_place`, or else say how things stand."""
    spare = spares.pop(draft.target, None)
    try:
        if spare:
            spare.replace(draft.target)
        else:
            draft.target.unlink(missing_ok=True)
    except OSError:
        if not spare:
            return f"{draft.path} is new, and could not be removed"
        with suppress(OSError):  # or a later run would clear it away
            spare = spare.rename(spare.with_suffix(".earlier"))
        return f"{draft.path} is new, and the earlier one is now {spare}"
    return ""


def _discard(batch: Batch) -> None:
    for draft in batch.drafts:
        _remove(draft.scratch)
    for folder in reversed(batch.new_folders):
        with suppress(OSError):
            folder.rmdir()


def _remove(path: Path) -> None:
    with suppress(OSError):
        path.unlink()
