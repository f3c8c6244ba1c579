"""One well's results in a folder: whose they are, and replacing only those."""

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from chartgen.errors import ChartgenError, quietly, warn
from chartgen.logs.identity import Identity, Label
from chartgen.logs.log import Log
from chartgen.logs.read import read_log
from chartgen.support import files
from chartgen.support.keeping import Record, digest, first_wanted
from chartgen.support.untouched import content_of
from chartgen.support.writing import Draft, together

_PICTURES = (".pdf", ".html")
_TABLES = ("summary.csv", "salinity.csv")
_OF_A_STUDY = ("_zones.csv", "_pay.csv")
_HEADINGS_OF_A_STUDY = re.compile(rb"\W*well\W+zone\W")


def is_a_table(path: Path) -> bool:
    """Whether a file in a folder of results is one of its tables, and so is no log."""
    name = first_wanted(path)[0].name
    if name in _TABLES or path.name.endswith("_beds.csv"):
        return True
    may_be_of_a_study = name == "zones.csv" or path.name.endswith(_OF_A_STUDY)
    return may_be_of_a_study and bool(_HEADINGS_OF_A_STUDY.match(content_of(path)))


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
    def __init__(self, folder: Path, stem: str, well_file: Path | None = None) -> None:
        self._folder, self._well_file = folder, well_file
        self.record = Record(folder, stem)
        self.origin: Origin | None = None
        with suppress(KeyError, TypeError, ValueError):
            label, sketch, outline = self.record.about["identity"]
            identity = Identity(Label(*label), list(map(int, sketch)), list(map(float, outline)))
            self.origin = Origin(**self.record.about)._replace(identity=identity)

    @contextmanager
    def writing(self, origin: Origin, inputs: Iterable[object] = ()) -> Iterator[dict[Path, Path]]:
        """Replace only this well's unedited results. The mapping then says where each file is."""
        with together() as batch:
            if self.origin and not self.origin.is_same_well(origin):
                batch.afterwards.append(partial(warn, self._change_of_well(self.origin, origin)))
                self.record.disown()
            with self.record.writing(origin._asdict(), inputs) as placed:
                yield placed
            outdated = self._outdated(placed, batch.drafts)
            if names := [name for name in outdated if name.endswith(_OF_A_STUDY)]:
                remark = (
                    f"these tables in {self._folder} are of an earlier run, and this one has "
                    f"nothing to put in them: {', '.join(names)}. Delete them"
                )
                batch.afterwards.append(partial(warn, remark))
            if names := [name for name in outdated if name.endswith(_PICTURES)]:
                remark = (
                    f"the results have changed, and these pictures in {self._folder} still show "
                    f"the earlier ones: {', '.join(names)}. Draw them again, or delete them"
                )
                batch.afterwards.append(partial(warn, remark))

    def _change_of_well(self, earlier: Origin, origin: Origin) -> str:
        why = earlier.identity.label.difference(origin.identity.label) or "their readings differ"
        remark = f"this log and that of the earlier results seem to be two wells, as {why}"
        paths = (self._folder / name for name in self.record.digests)
        if kept := [str(path) for path in paths if path.is_file()]:
            remark += f". These remain the other well's: {', '.join(kept)}"
        if self._well_file and self._well_file.is_file():
            remark += (
                f". {self._well_file} last served the other well, and all that it states was "
                "applied to this one. Check it"
            )
        return remark

    def _outdated(self, placed: dict[Path, Path], drafts: list[Draft]) -> list[str]:
        """The files of an earlier run that this one does not write, if its numbers are new."""
        earlier = self.record.digests
        numbers = [
            d for d in drafts if d.path in placed.values() and d.path.suffix not in _PICTURES
        ]
        if all(digest(draft.scratch) in earlier.values() for draft in numbers):
            return []
        drawn = {path.name for path in (*placed, *placed.values())}
        left = (self._folder / name for name in earlier if name not in drawn)
        return [path.name for path in left if path.is_file()]


def without_superseded(sources: list[str], depth_unit: str | None = None) -> list[str]:
    """Of one well's `w.las` and `w_new.las`, only the last run's. A warning names the other."""
    series: dict[Path, list[Path]] = {}
    for path in sorted(map(Path, sources), key=lambda path: first_wanted(path)[1]):
        series.setdefault(first_wanted(path)[0], []).append(path)
    superseded = set()
    for wanted, paths in series.items():
        if len(paths) == 1:
            continue
        last = next(filter(Record(wanted.parent, wanted.stem).holds, paths), paths[-1])
        origins = {path: Origin.read(path, depth_unit=depth_unit) for path in paths}
        own = origins.pop(last)
        for path, other in origins.items():
            if own and other and own.identity.is_same_well(other.identity, is_same_file=True):
                superseded.add(path)
                warn(f"{path} is left out, as {last.name} is a later result of the same well")
    return [source for source in sources if Path(source) not in superseded]
