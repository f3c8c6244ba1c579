"""Work that goes on in a thread, beside the caller's own."""

from collections.abc import Callable
from concurrent.futures import CancelledError, ThreadPoolExecutor
from queue import SimpleQueue
from typing import Generic, Self, TypeVar

from chartgen.support.progress import Progress

Result = TypeVar("Result")


class Background(Generic[Result]):
    """Leaving the block stops the work at its next report."""

    def __init__(self, work: Callable[[Progress], Result]) -> None:
        self._work = work
        self._reports: SimpleQueue[tuple[str, int, int] | None] = SimpleQueue()
        self._is_wanted = True

    def __enter__(self) -> Self:
        self._pool = ThreadPoolExecutor(1)
        self._future = self._pool.submit(self._work, self._report)
        self._future.add_done_callback(lambda _: self._reports.put(None))
        return self

    def __exit__(self, *_: object) -> None:
        self._is_wanted = False
        self._pool.shutdown()

    def result(self, progress: Progress) -> Result:
        """Wait for it, and pass on its reports in this thread."""
        while report := self._reports.get():
            progress(*report)
        return self._future.result()

    def _report(self, stage: str, done: int, total: int) -> None:
        if not self._is_wanted:
            raise CancelledError
        self._reports.put((stage, done, total))
