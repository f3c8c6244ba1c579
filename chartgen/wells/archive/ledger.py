"""What an output folder remembers: for each finished well, what it was made from."""

import hashlib
import json
import os
import pickle
from collections.abc import Sequence
from dataclasses import asdict, replace
from functools import cache
from itertools import chain, count
from pathlib import Path
from typing import Any

from chartgen.errors import ChartgenError, warn
from chartgen.logs.bed_file import free_name, kept_remark
from chartgen.support import files
from chartgen.version import __version__
from chartgen.wells.archive.job import Job, Outcome, Well
from chartgen.wells.invert import bed_table_path


def digest(path: files.PathLike) -> str | None:
    """Of a file's content, or None if it cannot be read."""
    if not os.path.isfile(path) or not os.access(path, os.R_OK):
        return None
    with open(path, "rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


class Ledger:
    def __init__(self, folder: Path, inputs: Sequence[files.PathLike], has_index: bool) -> None:
        """`inputs` are the files that every well reads."""
        self.folder, self._records = folder, {}
        for path in sorted((folder / ".chartgen").glob("*.json")):
            try:
                record = json.loads(path.read_bytes())
                self._records[path.stem] = record | {"well": Well(**record["well"])}
            except (OSError, ValueError, KeyError, TypeError):
                continue  # that well is done again
        self._digest = cache(digest)
        if lost := [str(path) for path in inputs if not self._digest(str(path))]:
            raise ChartgenError(f"cannot read {', '.join(lost)}")
        self._taken = {"summary", "index"} if has_index else {"summary"}

    def claim(self, log: str, stem: str = "") -> str:
        """A stem for a log's results that no other well has, in this run or an earlier one."""
        source = Path(log).absolute()
        stems = chain(
            [source.stem, f"{source.parent.name}_{source.stem}"],
            (f"{source.stem}_{n}" for n in count(2)),
        )
        stem = stem or next(one for one in stems if self._is_free(one.casefold(), log))
        self._taken |= _names_taken(stem.casefold())
        return stem

    def _is_free(self, key: str, log: str) -> bool:
        record = self._records.get(key)
        ours = not record or str(Path(log).absolute()) == record["source"]
        ours = ours or self._digest(log) == self._records[key]["input"]
        return ours and not self._taken & _names_taken(key)

    def _recipe(self, job: Job) -> str:
        recipe = job.reading(lambda path: str(self._digest(str(path)))).recipe()
        return json.dumps([__version__, recipe], sort_keys=True, default=_in_memory)

    def finished(self, job: Job) -> Well | None:
        """An earlier result, if it came from the same input and settings and is still whole."""
        record = self._records.get(_key(job))
        made_from = self._digest(job.log), self._recipe(job)
        if not record or (record["input"], record["recipe"]) != made_from:
            return None
        whole = all(digest(self.folder / name) == was for name, was in record["products"].items())
        return replace(record["well"], file=job.log, skipped=True) if whole else None

    def others(self) -> list[Well]:
        """The finished wells of earlier runs that this run does not name."""
        return [
            record["well"]
            for key, record in self._records.items()
            if key not in self._taken and (self.folder / record["well"].output).exists()
        ]

    def keep(self, job: Job, outcome: Outcome) -> Well:
        """Store its files. A bed file that a person has edited stays, and the well then says so."""
        well, products = outcome.well, {}
        for name, content in outcome.products.items():
            wanted = path = self.folder / name
            if name == bed_table_path(job.output).name and (path := free_name(wanted)) != wanted:
                remarks = filter(None, [well.message, kept_remark(wanted, path)])
                well = replace(well, message="; ".join(remarks))
                warn(kept_remark(wanted, path))
            with files.atomic(path) as scratch:
                scratch.write_bytes(content)
            products[path.name] = hashlib.sha256(content).hexdigest()
        record: dict[str, Any] = {
            "source": str(Path(job.log).absolute()),
            "input": self._digest(job.log),
            "recipe": self._recipe(job),
            "products": products,
            "well": asdict(well),
        }
        files.write_text(self.folder / ".chartgen" / f"{_key(job)}.json", json.dumps(record))
        return well


def _names_taken(key: str) -> set[str]:
    return {key, f"{key}_beds", f"{key}_water"}


def _in_memory(value: object) -> str:
    return hashlib.sha256(pickle.dumps(value)).hexdigest()


def _key(job: Job) -> str:
    return Path(job.output).stem.casefold()
