"""Work that changes what is open. One job runs at a time, and it can be watched and cancelled."""

import threading
from collections.abc import Callable
from typing import Any

from chartgen.errors import ChartgenWarning
from chartgen.options.voices import AS_FIELDS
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
            return answer | {"warnings": [] if answer.get("reload") else self.fresh_warnings()}

    def fresh_warnings(self) -> list[str]:
        """Those that no page has had yet."""
        given, self._warnings = self._warnings, []
        fresh = [text for text in dict.fromkeys(given) if text not in self._shown]
        self._shown.update(fresh)
        return fresh

    def forget_warnings(self) -> None:
        """For another file: those of the last one are not its own, and the same may be."""
        self._warnings, self._shown = [], set()

    def between(self, look: Callable[[], Any]) -> Any:
        """Wait until no job runs, and keep the next one waiting."""
        with self._turn:
            return look()

    def cancel(self) -> None:
        self._cancellations += 1

    def keeping_warnings(self, show: Callable[..., None]) -> Callable[..., None]:
        def keep_and_show(message: Warning | str, *rest: Any, **named: Any) -> None:
            if isinstance(message, ChartgenWarning):
                self._warnings.append(AS_FIELDS(str(message)))
            show(message, *rest, **named)

        return keep_and_show
