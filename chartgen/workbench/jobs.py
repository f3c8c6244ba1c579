"""Work that changes what is open. One job runs at a time, and it can be watched and cancelled."""

import threading
from collections.abc import Callable
from typing import Any

from chartgen.errors import ChartgenWarning
from chartgen.support.progress import Progress


class CancelledError(Exception):
    """Raised inside a job, when it next reports its progress."""


class Jobs:
    def __init__(self) -> None:
        self.progress: tuple[str, int, int] | None = None
        self._turn = threading.Lock()
        self._cancellations = 0
        self._warnings: list[str] = []
        self._shown: set[str] = set()

    def run(self, job: Callable[[Progress], dict[str, Any]]) -> dict[str, Any]:
        """Its answer, with the warnings that the page has not had yet."""
        cancellations = self._cancellations

        def report(stage: str, done: int, total: int) -> None:
            if self._cancellations != cancellations:
                raise CancelledError
            self.progress = stage, done, total

        with self._turn:
            report("Working", 0, 0)
            try:
                answer = job(report)
            finally:
                self.progress = None
            fresh = [text for text in dict.fromkeys(self._warnings) if text not in self._shown]
            if not answer.get("reload"):
                self._shown.update(fresh)
                self._warnings.clear()
            return answer | {"warnings": fresh}

    def between(self, look: Callable[[], Any]) -> Any:
        """Wait until no job runs, and keep the next one waiting."""
        with self._turn:
            return look()

    def cancel(self) -> None:
        self._cancellations += 1

    def keeping_warnings(self, show: Callable[..., None]) -> Callable[..., None]:
        def keep_and_show(message: Warning | str, *rest: Any, **named: Any) -> None:
            if isinstance(message, ChartgenWarning):
                self._warnings.append(str(message))
            show(message, *rest, **named)

        return keep_and_show
