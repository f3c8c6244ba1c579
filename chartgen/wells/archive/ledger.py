"""What an output folder remembers: for each finished well, what it was made from."""

import hashlib
import json
import os
from dataclasses import asdict, replace
from itertools import chain, count
from pathlib import Path
from typing import Any

from chartgen.drawing.print_layout import Layout
from chartgen.errors import ChartgenError
from chartgen.support import files
from chartgen.version import __version__
from chartgen.wells.archive.job import Job, Outcome, Well
from chartgen.wells.settings import Settings


def digest(path: files.PathLike) -> str | None:
    """Of a file's content, or None if it cannot be read."""
    if not os.path.isfile(path) or not os.access(path, os.R_OK):
        return None
    with open(path, "rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


class Ledger:
    def __init__(self, folder: Path, settings: Settings, plot: str | None, layout: Layout) -> None:
        self.folder, self._records = folder, {}
        for path in sorted((folder / ".chartgen").glob("*.json")):
            try:
                record = json.loads(path.read_bytes())
                self._records[path.stem] = record | {"well": Well(**record["well"])}
            except (OSError, ValueError, KeyError, TypeError):
                continue  # that well is done again
        digests = {path: digest(path) for path in settings.inputs}
        if lost := [str(path) for path, found in digests.items() if not found]:
            raise ChartgenError(f"cannot read {', '.join(lost)}")
        told = vars(settings.reading(lambda path: str(digests[path])))
        self._recipe = json.dumps([__version__, told, plot, layout], sort_keys=True, default=str)
        self._taken, self._inputs = (
            {"summary", "index"} if plot == "html" else {"summary"},
            dict[str, str | None](),
        )

    def claim(self, log: str) -> str:
        """A name for a log's result that no other well has, in this run or an earlier one."""
        source, self._inputs[log] = Path(log).absolute(), digest(log)
        stems = chain(
            [source.stem, f"{source.parent.name}_{source.stem}"],
            (f"{source.stem}_{n}" for n in count(2)),
        )
        for stem in stems:
            key = stem.casefold()
            record = self._records.get(key)
            ours = not record or str(source) == record["source"]
            ours = ours or self._inputs[log] == self._records[key]["input"]
            if ours and not self._taken & {key, f"{key}_beds"}:
                break
        self._taken |= {key, f"{key}_beds"}
        return stem + (".csv" if source.suffix.lower() == ".csv" else ".las")

    def finished(self, job: Job) -> Well | None:
        """An earlier result, if it came from the same input and settings and is still whole."""
        record = self._records.get(_key(job))
        if not record or (record["input"], record["recipe"]) != (
            self._inputs[job.log],
            self._recipe,
        ):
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

    def keep(self, job: Job, outcome: Outcome) -> None:
        for name, content in outcome.products.items():
            with files.atomic(self.folder / name) as scratch:
                scratch.write_bytes(content)
        record: dict[str, Any] = {
            "source": str(Path(job.log).absolute()),
            "input": self._inputs[job.log],
            "recipe": self._recipe,
            "products": {
                name: hashlib.sha256(content).hexdigest()
                for name, content in outcome.products.items()
            },
            "well": asdict(outcome.well),
        }
        files.write_text(self.folder / ".chartgen" / f"{_key(job)}.json", json.dumps(record))


def _key(job: Job) -> str:
    return Path(job.output).stem.casefold()
