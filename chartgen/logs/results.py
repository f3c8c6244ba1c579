"""One well's results in a folder: whose they are, and replacing only those."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

from chartgen.errors import ChartgenError, quietly
from chartgen.logs.identity import Identity, Label
from chartgen.logs.log import Log
from chartgen.logs.read import read_log
from chartgen.support import files
from chartgen.support.keeping import Record, digest


class Origin(NamedTuple):
    """The log that results are made from."""

    identity: Identity
    path: str = ""
    """Empty for a log in memory."""
    digest: str | None = None
    sheet: Any = None
    depth_unit: str | None = None

    @classmethod
    def of(
        cls, log: Log, source: object = None, sheet: Any = None, depth_unit: str | None = None
    ) -> "Origin":
        return cls(Identity.of(log), sheet=sheet, depth_unit=depth_unit).at(source)

    @classmethod
    def read(cls, path: Path, sheet: Any = None, depth_unit: str | None = None) -> "Origin | None":
        with quietly(), suppress(ChartgenError):
            return cls.of(read_log(path, sheet, depth_unit), path, sheet, depth_unit)
        return None

    def at(self, source: object) -> "Origin":
        if not files.is_path(source):
            return self
        return self._replace(path=os.path.realpath(source), digest=digest(source))

    def is_same_well(self, other: "Origin") -> bool:
        if self.digest and (self.digest, self.sheet) == (other.digest, other.sheet):
            return True
        is_same_file = bool(self.path) and self.path == other.path
        return self.identity.is_same_well(other.identity, is_same_file)

    def rules_out(self, log: Path, sheet: Any = None) -> bool:
        """Whether that file is of another well. One that cannot be read is refused elsewhere."""
        sheet = self.sheet if sheet is None else sheet
        if (digest(log), sheet) == (self.digest, self.sheet):
            return False
        other = Origin.read(log, sheet, self.depth_unit) or Origin.read(log)
        return other is not None and not self.is_same_well(other)


class Results:
    def __init__(self, folder: Path, stem: str) -> None:
        self.record = Record(folder, stem)
        self.origin: Origin | None = None
        with suppress(KeyError, TypeError, ValueError):
            label, sketch, outline = self.record.about["identity"]
            identity = Identity(Label(*label), list(map(int, sketch)), list(map(float, outline)))
            self.origin = Origin(**self.record.about)._replace(identity=identity)

    @contextmanager
    def writing(self, origin: Origin, inputs: Iterable[object] = ()) -> Iterator[dict[Path, Path]]:
        """Replace only this well's unedited results. The mapping then says where each file is."""
        if self.origin and not self.origin.is_same_well(origin):
            self.record.digests.clear()
        with self.record.writing(origin._asdict(), inputs) as placed:
            yield placed
