"""What is open on the workbench. All that was opened stays open, each with its own address."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from chartgen.book.config import presets
from chartgen.errors import ChartgenError
from chartgen.support import keeping
from chartgen.support.progress import Progress
from chartgen.workbench.choices import QuestionError
from chartgen.workbench.routing import Given, View
from chartgen.workbench.views import VIEWS
from chartgen.workbench.well.view import WellView

_LONGEST_NAME = 100


def examples() -> dict[str, Path]:
    """A wheel carries them inside the package."""
    package = Path(__file__).parents[1]
    folder = (
        package / "examples" if (package / "examples").is_dir() else package.parent / "examples"
    )
    return {path.name: path for path in sorted(folder.glob("*.las"))}


@dataclass
class Item:
    """One open file. It has a subject, or else a question that has to be answered first."""

    number: int
    view: View
    given: Given
    digest: str | None = None
    """Of a named file, as it was when it was opened."""
    subject: Any = None
    question: QuestionError | None = None

    @property
    def is_ready(self) -> bool:
        return self.subject is not None and self.view.is_ready(self.subject)

    @property
    def is_unsaved(self) -> bool:
        return self.is_ready and self.view.is_unsaved(self.subject)

    def open(self) -> None:
        with self._asking():
            self.subject = self.view.open(self.given)

    def answer(self, typed: Mapping[str, Any]) -> None:
        if self.question and self.subject is None:
            options = self.question.answered(typed, self.given.options)
            self.given = self.given._replace(options=options, is_answered=True)
            self.open()

    def prepare(self, progress: Progress) -> None:
        """After a refusal, the next try starts from the file again."""
        if self.subject is None:
            self.open()
        if self.subject is not None and not self.is_ready:
            with self._asking():
                self.view.prepare(self.subject, self.given, progress)

    @contextmanager
    def _asking(self) -> Iterator[None]:
        try:
            yield
        except QuestionError as question:
            if self.question:
                question.follow(self.question)
            self.subject, self.question = None, question
        except ChartgenError:
            self.subject = None
            raise


class Bench:
    def __init__(self, options: Mapping[str, Any] | None = None) -> None:
        """`options` are those of `interpret`, for each log that is opened with none of its own."""
        self.options = options or {}
        self.items: list[Item] = []
        self.latest: Item | None = None

    @property
    def well(self) -> WellView | None:
        """The one that was opened last, if that is a well."""
        subject = self.latest and self.latest.subject
        return subject if isinstance(subject, WellView) else None

    def item(self, number: str) -> Item | None:
        return next((item for item in self.items if str(item.number) == number), None)

    def open(self, source: str, options: Mapping[str, Any] | None = None) -> Item:
        return self._open(Given(Path(source), options or self.options))

    def open_offered(self, name: str) -> Item:
        offered = presets() | examples()
        if name not in offered:
            raise ChartgenError(f"there is no example '{name}'")
        return self._open(Given(offered[name], self.options))

    def open_upload(self, name: str, content: bytes) -> Item:
        own = re.sub(r"[^\w.-]+", "_", Path(name).name).strip(".")[-_LONGEST_NAME:]
        return self._open(Given(Path(own or "log"), self.options, content))

    def rescue(self) -> list[str]:
        """Keep all unsaved work in files, and say where. One failure does not stop the rest."""
        sentences = []
        for item in self.items:
            try:
                sentences.append(item.is_ready and item.view.rescue(item.subject))
            except (ChartgenError, OSError) as error:
                sentences.append(f"The edits of {item.given.path.name} could not be kept: {error}")
        return [sentence for sentence in sentences if sentence]

    def _open(self, given: Given) -> Item:
        """A file that is open already is shown as it was left, unless it has changed since."""
        digest = keeping.digest(given.path) if given.content is None else None
        same = [item for item in self.items if _is_same(item.given, given)]
        item = next((item for item in same if item.digest == digest), None)
        if not item:
            with given.on_disk() as path:
                view = next(view for view in VIEWS if view.takes(path))
            item = Item(max((one.number for one in self.items), default=0) + 1, view, given, digest)
            item.open()
            outdated = {one.number for one in same if not one.is_unsaved}
            self.items = [*(one for one in self.items if one.number not in outdated), item]
        self.latest = item
        return item


def _is_same(one: Given, other: Given) -> bool:
    return one.path.resolve() == other.path.resolve() and one.content == other.content
