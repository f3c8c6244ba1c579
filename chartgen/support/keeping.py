"""Keeping other people's files, where chartgen and not the user chooses the name of a result."""

import hashlib
import json
import os
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import partial
from itertools import count
from pathlib import Path
from typing import Any

from chartgen.errors import warn
from chartgen.support import files, writing

RECORDS = ".chartgen"
"""The hidden folder, beside the results."""
_FORMAT = 1
_KINDS = ("_beds", "_water", "_input", "_zones", "_pay")
"""These end a name, so that other commands know the file for what it is."""


def digest(path: files.PathLike) -> str | None:
    """Of a file's content, or None if it cannot be read."""
    if not os.path.isfile(path) or not os.access(path, os.R_OK):
        return None
    with open(path, "rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def free_name(wanted: Path, is_ours: Callable[[Path], bool]) -> Path:
    """The first of `a.pdf`, `a_new.pdf`, `a_new2.pdf` and so on that is not someone else's."""
    kind = next((kind for kind in _KINDS if wanted.stem.endswith(kind)), "")
    stem, path = wanted.stem.removesuffix(kind), wanted
    for attempt in count(1):
        if not os.path.lexists(path) or is_ours(path):
            break
        path = wanted.with_name(f"{stem}_new{attempt if attempt > 1 else ''}{kind}{wanted.suffix}")
    return path


def first_wanted(path: Path) -> tuple[Path, int]:
    """The name that `free_name` may have turned into this one, and after how many attempts."""
    if match := re.fullmatch(r"(.+)_new(\d*)", path.stem):
        return path.with_name(match[1] + path.suffix), int(match[2] or 1)
    return path, 0


def kept_remark(wanted: Path, written: Path, is_another_wells: bool = False) -> str:
    if is_another_wells:
        return f"{wanted} is another well's result, so it is kept. The new one is {written.name}"
    return (
        f"{wanted} was edited, or is not known as chartgen's own result of this work, so it is "
        f"kept. The new one is {written.name}"
    )


@contextmanager
def sparing(
    is_ours: Callable[[Path], bool], remark: Callable[[Path, Path], str] = kept_remark
) -> Iterator[dict[Path, Path]]:
    """Write together, and beside any file that is not ours. The mapping then says where."""
    placed: dict[Path, Path] = {}

    def may_replace(content: Path, path: Path) -> bool:
        return is_ours(path) or digest(path) == digest(content)

    with writing.together() as batch:
        yield placed
        for draft in batch.drafts:
            wanted = draft.path
            placed[wanted] = free_name(wanted, partial(may_replace, draft.scratch))
            if placed[wanted] != wanted:
                draft.divert(placed[wanted])
                batch.afterwards.append(partial(warn, remark(wanted, placed[wanted])))


def written_as(folder: Path, name: str, record: str = "") -> Path:
    """Where the last run put the file of this name, whose record is named for it by default."""
    return free_name(folder / name, Record(folder, record or name).holds)


class Record:
    """What chartgen wrote into a folder under one name, and what that was made from."""

    def __init__(self, folder: Path, name: str) -> None:
        self._path = folder / RECORDS / f"{name}.written"
        self.digests: dict[str, str] = {}
        self.about: dict[str, Any] = {}
        self.disowned: dict[str, str] = {}
        """The digests of what was written for another well that had this name."""
        with suppress(OSError, ValueError, KeyError, TypeError):  # with none, every file is kept
            stored = json.loads(self._path.read_bytes())
            self.digests, self.about = dict(stored["files"]), dict(stored["about"])
            self.disowned = dict(stored.get("disowned", {}))

    def disown(self) -> None:
        """The name goes to another well, which may replace none of these files."""
        self.disowned |= self.digests
        self.digests = {}

    def kept_remark(self, wanted: Path, written: Path) -> str:
        was = self.disowned.get(wanted.name)
        return kept_remark(wanted, written, is_another_wells=bool(was) and was == digest(wanted))

    def adopt(self, paths: Iterable[Path]) -> None:
        """Take these as chartgen's own, as they are now."""
        self.digests |= {path.name: own for path in paths if (own := digest(path))}

    def holds(self, path: Path) -> bool:
        """Whether a file is as it was written. Some disks do not tell names apart by case."""
        name = path.name.casefold()
        known = [own for written, own in self.digests.items() if written.casefold() == name]
        return bool(known) and digest(path) in known

    @contextmanager
    def writing(
        self, about: Mapping[str, Any] | None = None, inputs: Iterable[object] = ()
    ) -> Iterator[dict[Path, Path]]:
        """As `sparing`, and the record is written with the files."""
        read = {os.path.realpath(path) for path in inputs if files.is_path(path)}

        def is_ours(path: Path) -> bool:
            return self.holds(path) and os.path.realpath(path) not in read

        with writing.together() as batch:
            with sparing(is_ours, self.kept_remark) as placed:
                yield placed
            new = {draft.path.name: digest(draft.scratch) for draft in batch.drafts}
            stored = {"format": _FORMAT, "about": about or {}, "files": self.digests | new}
            files.write_text(self._path, json.dumps(stored | {"disowned": self.disowned}))
