"""What an output folder remembers: for each finished well, what it was made from."""

import hashlib
import json
import os
import pickle
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import asdict, replace
from functools import cache
from itertools import chain, count
from pathlib import Path
from typing import Any, Literal

from chartgen.errors import ChartgenError
from chartgen.logs.results import Origin, Results
from chartgen.support import files
from chartgen.support.keeping import RECORDS, digest, first_wanted
from chartgen.version import __version__
from chartgen.wells.archive.job import Job, Outcome, Well


def _record(path: Path) -> dict[str, Any] | None:
    with suppress(OSError, ValueError, KeyError, TypeError):  # that well is done again
        record = json.loads(path.read_bytes())
        return {**record, "well": Well(**record["well"]), "products": dict(record["products"])}
    return None


def recorded_products(folder: Path, stem: str) -> dict[str, str]:
    """The digest of each file that an archive's run wrote for a well."""
    record = _record(folder / RECORDS / f"{stem.casefold()}.json")
    return record["products"] if record else {}


class Ledger:
    def __init__(
        self,
        folder: Path,
        inputs: Sequence[files.PathLike],
        has_index: bool,
        results_of: Callable[[str], Results] | None = None,
    ) -> None:
        """`inputs` are the files that every well reads, and `results_of` is given a stem."""
        self.folder, self._results_of = folder, results_of or self._results
        paths = sorted((folder / RECORDS).glob("*.json"))
        self._records = {path.stem: record for path in paths if (record := _record(path))}
        self._digest = cache(digest)
        if lost := [str(path) for path in inputs if not self._digest(str(path))]:
            raise ChartgenError(f"cannot read {', '.join(lost)}")
        self._taken = {"summary", "index"} if has_index else {"summary"}

    def _results(self, stem: str) -> Results:
        results, record = Results(self.folder, stem), self._records.get(stem.casefold())
        if record and not results.origin:  # release 0.3 kept only this record
            results.record.digests |= record["products"]
            if origin := Origin.read(self.folder / record["well"].output):
                source = os.path.realpath(record["source"])
                results.origin = origin._replace(path=source, digest=record["input"])
        return results

    def claim(self, log: str, stem: str = "") -> str:
        """A stem for a log's results that no other well has, in this run or an earlier one."""
        source = Path(log).absolute()
        stems = chain(
            [source.stem, f"{source.parent.name}_{source.stem}"],
            (f"{source.stem}_{n}" for n in count(2)),
        )
        stem = stem or next(one for one in stems if self._is_free(one, log))
        self._taken |= _names_taken(stem.casefold())
        return stem

    def _is_free(self, stem: str, log: str) -> bool:
        key = stem.casefold()
        record = self._records.get(key)
        ours = not record or str(Path(log).absolute()) == record["source"]
        ours = ours or self._digest(log) == self._records[key]["input"]
        if not ours or self._taken & _names_taken(key):
            return False
        if record and self._digest(log) == record["input"]:
            return True
        origin = self._results_of(stem).origin
        return not (origin and origin.rules_out(Path(log)))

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

    @property
    def wells(self) -> list[Well]:
        """Every finished well, as it was recorded."""
        return [record["well"] for record in self._records.values()]

    def kept(self, well: Well, name: Literal["study", "warnings"]) -> Any:
        """Of a well's `Outcome`, if it is done."""
        record = self._records.get(first_wanted(Path(well.output or "-"))[0].stem.casefold())
        record = self._records.get(Path(well.output).stem.casefold(), record)
        return record.get(name) if record and well.status == "done" else None

    def reports(self) -> dict[str, str]:
        """The name of each well's report, by that of its result."""
        return {
            record["well"].output: name
            for record in self._records.values()
            for name in record["products"]
            if name.endswith(".html") and (self.folder / name).exists()
        }

    def keep(self, job: Job, outcome: Outcome, origin: Origin) -> Well:
        """Store its files. One that is not this well's own stays, and the well then says so."""
        results = self._results_of(Path(job.output).stem)
        with results.writing(origin.at(job.log), [job.log, *job.inputs]) as placed:
            for name, content in outcome.products.items():
                files.write_bytes(self.folder / name, content)
        remarks = [
            results.record.kept_remark(wanted, path)
            for wanted, path in placed.items()
            if wanted != path
        ]
        well = replace(
            outcome.well,
            output=placed[self.folder / job.output].name,
            message="; ".join(filter(None, [outcome.well.message, *remarks])),
        )
        products = {
            placed[self.folder / name].name: hashlib.sha256(content).hexdigest()
            for name, content in outcome.products.items()
        }
        record: dict[str, Any] = {
            "source": str(Path(job.log).absolute()),
            "input": self._digest(job.log),
            "recipe": self._recipe(job),
            "products": products,
            "well": asdict(well),
            "study": outcome.study,
            "warnings": outcome.warnings,
        }
        with files.together() as batch:
            files.write_text(self.folder / RECORDS / f"{_key(job)}.json", json.dumps(record))
            entry = {_key(job): record | {"well": well}}
            batch.afterwards.append(lambda: self._records.update(entry))
        return well


def _names_taken(key: str) -> set[str]:
    return {key, f"{key}_beds", f"{key}_water"}


def _in_memory(value: object) -> str:
    return hashlib.sha256(pickle.dumps(value)).hexdigest()


def _key(job: Job) -> str:
    return Path(job.output).stem.casefold()
