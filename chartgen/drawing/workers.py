"""Painting PDF pages in other processes, while the caller lays out the next.

A worker is a fresh interpreter that reads sheets from its standard input. `multiprocessing` would
run the user's script again in each, unless it has a `__main__` guard. A worker whose parent has
died meets the end of its input, and stops.
"""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import ExitStack, suppress
from dataclasses import replace
from importlib import import_module
from itertools import chain
from pathlib import Path
from typing import Self

from chartgen.drawing.sheet import Sheet
from chartgen.support.threads import thread_count

_PAGES_FOR_A_WORKER = 30
"""Fewer are painted in about the time that a worker takes to start and to embed its fonts."""
_FEW_PAGES = 8
"""No worker starts until there are so many to paint: a rebuild may need only one or two."""
_MOST_WORKERS = 4
"""More would wait for the caller to lay out their pages."""
_PROGRAM = "from chartgen.drawing.worker_main import main; main()"

Batch = tuple[list[int], list[bytes]]
"""The places of some sheets among all, and the PDFs whose pages they became, in that order."""


class Painters:
    """Sheets are dealt out in turn. Leaving the block stops the workers."""

    def __init__(self, expected_pages: int) -> None:
        cores = thread_count()
        wanted = min(cores, _MOST_WORKERS, expected_pages // _PAGES_FOR_A_WORKER)
        self._count = wanted if cores > 1 and _can_start_python() else 0
        self._workers: list[_Worker] = []
        self._sheets: list[Sheet] = []
        self._sendings: list[Future[None]] = []
        self._stack = ExitStack()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._stack.close()

    @property
    def waiting(self) -> int:
        """How many sheets no painter has taken up yet."""
        return len(self._sheets) - sum(sending.done() for sending in self._sendings)

    def add(self, sheet: Sheet) -> None:
        self._sheets.append(replace(sheet, grids=[]))
        if len(self._sheets) == _FEW_PAGES:
            self._start()
        while self._workers and (place := len(self._sendings)) < len(self._sheets):
            worker = self._workers[place % len(self._workers)]
            self._sendings.append(worker.send(self._sheets[place]))

    def finish(self, report: Callable[[int], None]) -> list[Batch]:
        """What no worker has painted, for whatever reason, is painted here.

        `report` is told, page by page, how many are left.
        """
        for worker in self._workers:
            worker.send(None)
        for sending in self._sendings:
            wait([sending])
            report(self.waiting)
        places, batches = range(len(self._sheets)), []
        for first, worker in enumerate(self._workers):
            if documents := worker.documents():
                batches.append((list(places[first :: len(self._workers)]), documents))
        painted = set(chain.from_iterable(done for done, _ in batches))
        if rest := [place for place in places if place not in painted]:
            paint = import_module("chartgen.drawing.figures").pdf_documents
            batches.append((rest, paint(self._reported(rest, report))))
        return batches

    def _reported(self, places: list[int], report: Callable[[int], None]) -> Iterator[Sheet]:
        for done, place in enumerate(places, 1):
            yield self._sheets[place]
            report(len(places) - done)

    def _start(self) -> None:
        with suppress(OSError):
            for _ in range(self._count):
                self._workers.append(worker := _Worker())
                self._stack.callback(worker.stop)


class _Worker:
    def __init__(self) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", _PROGRAM],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | _environment(),
            start_new_session=True,  # Ctrl-C is for the parent, which then stops its workers
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        assert self._process.stdin and self._process.stdout
        self._input, self._output = self._process.stdin, self._process.stdout
        self._sender = ThreadPoolExecutor(1)

    def send(self, sheet: Sheet | None) -> Future[None]:
        """Without waiting for the worker to read it. None says that there are no more."""
        return self._sender.submit(self._write, pickle.dumps(sheet))

    def documents(self) -> list[bytes]:
        """An empty list if the worker failed."""
        try:
            return list(pickle.load(self._output))
        except Exception:  # whatever went wrong, the caller paints these pages itself
            return []

    def stop(self) -> None:
        self._process.kill()
        self._process.wait()
        self._sender.shutdown(cancel_futures=True)
        self._output.close()
        with suppress(OSError):
            self._input.close()

    def _write(self, message: bytes) -> None:
        self._input.write(message)
        self._input.flush()


def _can_start_python() -> bool:
    """In a program that embeds or freezes Python, `sys.executable` is that program."""
    is_python = Path(sys.executable or "").name.lower().startswith("python")
    return is_python and not getattr(sys, "frozen", False)


def _environment() -> dict[str, str]:
    """The worker imports the chartgen that runs here, and has no use for BLAS's threads."""
    folders = [os.path.abspath(folder) for folder in sys.path]
    if (home := str(Path(__file__).parents[2])) not in folders:
        folders.insert(0, home)
    return {"PYTHONPATH": os.pathsep.join(folders), "OPENBLAS_NUM_THREADS": "1"}
