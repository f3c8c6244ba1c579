"""One well's place in a folder of results: its well file, and the fit that is kept for it."""

import filecmp
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from chartgen.errors import ChartgenError
from chartgen.support import files
from chartgen.wells.interpreting import well_file_edits
from chartgen.wells.interpreting.said import Said
from chartgen.wells.interpreting.well_file import read_defaults, read_well_file, text_of
from chartgen.wells.kept_fit import Memory

_STAGES = ("logs", "told")


class Place(NamedTuple):
    folder: Path
    stem: str

    @property
    def well_file(self) -> Path:
        return self.folder / f"{self.stem}.toml"

    def said(self, log: Path | None, given: Said, defaults: files.PathLike | None) -> Said:
        """What is given now, over the well file if there is one, over the defaults."""
        if self.well_file.is_file():
            own = read_well_file(self.well_file)
            if log and own.log and own.log.is_file() and not _is_same(own.log, log):
                raise ChartgenError(
                    f"{self.well_file} is the well file of another log, {own.log}. Give another "
                    "--out"
                )
            given = given.over(own.said)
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
                with files.atomic(self._kept(stage)) as scratch:
                    scratch.write_bytes(content)

    def _kept(self, stage: str) -> Path:
        return self.folder / ".chartgen" / f"{self.stem}.{stage}.npz"


def _is_same(one: Path, other: Path) -> bool:
    return not other.is_file() or filecmp.cmp(one, other, shallow=False)
