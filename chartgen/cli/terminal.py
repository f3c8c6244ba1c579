"""Printing: results to standard output, progress to standard error."""

import json
import math
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from chartgen.errors import spoken
from chartgen.support.progress import Progress


def remark(text: str) -> None:
    print(text, file=sys.stderr)


def stop_if_any_failed(wells: Sequence[Any]) -> None:
    failed = [well for well in wells if well.status != "done"]
    for well in failed:
        culprit = "" if well.file in well.message else f"{well.file}: "
        remark(f"Error: {culprit}{spoken(well.message)}")
    if failed:
        sys.exit(2 if all(well.status == "refused" for well in failed) else 1)


def print_json(result: dict[str, Any]) -> None:
    """JSON has no NaN, so a value that is not known is null."""

    def plain(value: Any) -> Any:
        value = value.tolist() if hasattr(value, "tolist") else value
        if isinstance(value, dict):
            return {key: plain(item) for key, item in value.items()}
        if isinstance(value, list | tuple):
            return [plain(item) for item in value]
        return None if isinstance(value, float) and not math.isfinite(value) else value

    print(json.dumps(plain(result)))


def print_rows(rows: Sequence[Sequence[Any]], indent: str = "") -> None:
    """Columns of text, aligned on the left."""
    cells = [[str(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        print(indent + "  ".join(map(str.ljust, row, widths)).rstrip())


@contextmanager
def progress_bars() -> Iterator[Progress]:
    from rich import progress as bars  # noqa: PLC0415 (rich would slow --help by 0.05 s)
    from rich.console import Console  # noqa: PLC0415

    columns = (
        bars.TextColumn("{task.description}", markup=False),
        bars.BarColumn(),
        bars.MofNCompleteColumn(),
        bars.TimeElapsedColumn(),
    )
    display = bars.Progress(*columns, console=Console(stderr=True), redirect_stdout=False)
    tasks: dict[str, bars.TaskID] = {}

    def report(stage: str, done: int, total: int) -> None:
        if stage not in tasks:
            display.start()
            tasks[stage] = display.add_task(stage, total=total)
        display.update(tasks[stage], completed=done, total=total)

    try:
        yield report
    finally:
        if tasks:
            display.stop()
