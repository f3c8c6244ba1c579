"""Writing a survey's folder, with other people's files and other wells' results kept."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from chartgen.fluids.salinity.outputs import MAP, SALINITY_TABLE
from chartgen.logs.log import Log
from chartgen.logs.results import Origin, Results
from chartgen.support import untouched
from chartgen.support.keeping import Record

_FIRST_HEADINGS = b"file,well,identifier,latitude,longitude,x,y,status,"


class SurveyFolder:
    """Release 0.3 kept no record. It wrote the table after the wells, and then the map."""

    def __init__(self, folder: Path, targets: Sequence[Path]) -> None:
        self._folder, self._table = folder, folder / SALINITY_TABLE
        self._record = Record(folder, SALINITY_TABLE)
        table = untouched.content_of(self._table)
        is_unrecorded = not self._record.digests and table.startswith(_FIRST_HEADINGS)
        self._earlier = [path for path in targets if is_unrecorded and self._is_earlier(path)]
        if b"\r" not in table and any(map(self._ends_its_run, self._earlier)):
            self._record.adopt([self._table])
            if untouched.is_of_one_run(folder / MAP, self._table):
                self._record.adopt([folder / MAP])

    def _is_earlier(self, path: Path) -> bool:
        return b"TDS_FLAGS" in untouched.content_of(path) and self._precedes_the_table(path)

    def _precedes_the_table(self, path: Path) -> bool:
        return untouched.written_at(path) <= untouched.written_at(self._table)

    def _ends_its_run(self, path: Path) -> bool:
        return untouched.is_of_one_run(path, self._table)

    @contextmanager
    def well(self, log: Log, target: Path) -> Iterator[None]:
        results = Results(self._folder, f"{target.stem}.salinity")
        if not results.origin and target in self._earlier and self._record.digests:
            signs = {".pdf": untouched.is_our_pdf, ".html": untouched.is_our_html}
            pictures = [
                path
                for ending, is_ours in signs.items()
                if is_ours(path := target.with_suffix(ending)) and self._precedes_the_table(path)
            ]
            results.record.adopt([target, *pictures])
            results.origin = Origin.read(target)
        with results.writing(Origin.of(log, log.source)):
            yield

    @contextmanager
    def table(self) -> Iterator[None]:
        with self._record.writing():
            yield
