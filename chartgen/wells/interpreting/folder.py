"""One well's place in a folder of results: its well file, its results and its kept fit."""

import filecmp
import os
from collections.abc import Mapping
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

from chartgen.errors import ChartgenError, quietly
from chartgen.logs.results import Origin, Results
from chartgen.support import files
from chartgen.support.keeping import RECORDS
from chartgen.wells.archive.ledger import recorded_products
from chartgen.wells.interpreting import unrecorded, well_file_edits
from chartgen.wells.interpreting.said import Said
from chartgen.wells.interpreting.well_file import read_defaults, read_well_file, text_of
from chartgen.wells.interpreting.writing import outputs
from chartgen.wells.kept_fit import Memory

_STAGES = ("logs", "told", "tracing")


class Place(NamedTuple):
    folder: Path
    stem: str

    @property
    def well_file(self) -> Path:
        return self.folder / f"{self.stem}.toml"

    @classmethod
    def for_unnamed(cls, folder: Path, origin: Origin) -> "Place":
        """Of a log in memory: `log`, or else `log_2` and so on if that is another well's."""
        places = (cls(folder, "log" + f"_{n}" * (n > 1)) for n in count(1))
        return next(p for p in places if not (held := p._holder()) or held.is_same_well(origin))

    def results(self) -> Results:
        results = Results(*self, self.well_file)
        if not results.origin:
            paths = outputs(*self)
            recorded = recorded_products(*self)
            results.record.digests |= recorded
            if self.well_file.is_file() and unrecorded.is_a_result(paths["las"]):
                results.record.adopt(
                    path for path in unrecorded.unedited(paths) if path.name not in recorded
                )
                results.origin = self._origin_in(paths["las"])
        return results

    def _origin_in(self, result: Path) -> Origin | None:
        """A result has the header and the readings of its log."""
        origin, log = Origin.read(result), self._named_log()
        return origin and origin._replace(path=os.path.realpath(log) if log else "", digest=None)

    def _named_log(self) -> Path | None:
        with quietly(), suppress(ChartgenError):  # its faults are told when it is used
            return read_well_file(self.well_file).log
        return None

    def _holder(self) -> Origin | None:
        """The well whose place this is, if that can be told."""
        if origin := Results(*self).origin:
            return origin
        log = self._named_log()
        return (Origin.read(log) if log else None) or self.results().origin

    def require_free_for(self, log: Path, sheet: object = None) -> None:
        """Refuse a log that would get another well's well file only by the name of its file."""
        if not self.well_file.is_file():
            return
        named = read_well_file(self.well_file).log
        if named and named.is_file() and not _is_same(named, log):
            raise ChartgenError(
                f"{self.well_file} is the well file of another log, {named}. Give another --out"
            )
        if (origin := self.results().origin) and origin.rules_out(log, sheet):
            raise ChartgenError(
                f"{self.well_file} is the well file of another log: {log} differs from that one in "
                "its well's name, place or readings. Give another --out. If it is the same well, "
                f"set `log` in the well file and run chartgen interpret {self.well_file}"
            )

    def said(self, given: Said, defaults: files.PathLike | None) -> Said:
        """What is given now, over the well file if there is one, over the defaults."""
        if self.well_file.is_file():
            given = given.over(read_well_file(self.well_file).said)
        return given.over(read_defaults(defaults)) if defaults else given

    def save(self, log: Path, values: Mapping[str, Any], guessed: str) -> None:
        """Write the first well file, or add to the user's what they have newly given."""
        path = self.well_file
        if not path.is_file():
            text = well_file_edits.first_text(path, {"log": log, **values}, guessed)
        else:
            named = read_well_file(path).log
            moved = {} if named and named.exists() else {"log": log}
            text = well_file_edits.changed(text_of(path), path, {**moved, **values})
        well_file_edits.save(path, text)

    def recall(self) -> Memory:
        memory = {}
        for stage in _STAGES:
            with suppress(OSError):
                memory[stage] = self._kept(stage).read_bytes()
        return memory

    def remember(self, memory: Memory) -> None:
        known = self.recall()
        for stage, content in memory.items():
            if content != known.get(stage):
                files.write_bytes(self._kept(stage), content)

    def _kept(self, stage: str) -> Path:
        return self.folder / RECORDS / f"{self.stem}.{stage}.npz"


def _is_same(one: Path, other: Path) -> bool:
    return not other.is_file() or filecmp.cmp(one, other, shallow=False)
