"""What a view gives the server: how a file opens, its page, and the answers to its requests."""

import os
import tempfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from types import MappingProxyType
from typing import Any, NamedTuple

from chartgen.errors import ChartgenError
from chartgen.plots.report.markup import Markup
from chartgen.support import files
from chartgen.support.progress import Progress
from chartgen.workbench.jobs import Jobs


class Call(NamedTuple):
    """One request of a page."""

    subject: Any
    """What the page shows, such as a well or a book's config."""
    asked: Mapping[str, Any]
    """The JSON of a POST. Of a GET, the rest of its path as `name`."""
    jobs: Jobs
    open: Callable[[Path], int]
    """Opens another file, and gives its number. An answer with that as `on` goes to its page."""


class File(NamedTuple):
    content: bytes
    media_type: str


class Page(NamedTuple):
    title: str
    look: str
    """The page's `data-view`, for the styles."""
    parts: Sequence[Markup]
    script: str
    """A module in `static`."""
    tools: Sequence[Markup] = ()
    """In the header, after the title."""


Actions = Mapping[str, Callable[[Call], Any]]
"""By the NAME in `POST /api/NAME`. An answer is a dict or bytes."""
Files = Mapping[str, Callable[[Call], File | None]]
"""By the FOLDER in `GET /FOLDER/name`. None is a file that is not there."""


class Given(NamedTuple):
    """A file to open."""

    path: Path
    options: Mapping[str, Any]
    content: bytes | None = None
    """Of a file that was dropped on the page. Its `path` is then only a name."""
    is_answered: bool = False
    """Whether the user has been asked about it already."""

    @contextmanager
    def on_disk(self) -> Iterator[Path]:
        """A dropped file lies in a scratch folder meanwhile, and no message names that."""
        if self.content is None:
            yield self.path
            return
        with tempfile.TemporaryDirectory() as scratch:
            files.write_bytes(Path(scratch, self.path), self.content)
            try:
                yield Path(scratch, self.path)
            except ChartgenError as error:
                error.args = (str(error).replace(scratch + os.sep, ""),)
                raise


class View(NamedTuple):
    """A kind of thing that can be open. Each function after `open` is given its subject."""

    noun: str
    takes: Callable[[Path], bool]
    open: Callable[[Given], Any]
    """Gives the subject. A refusal that an option would cure is a `choices.QuestionError`."""
    page: Callable[[Any], Page]
    actions: Actions = MappingProxyType({})
    files: Files = MappingProxyType({})
    styles: Sequence[str] = ()
    """In `static`."""
    is_ready: Callable[[Any], bool] = lambda subject: True
    prepare: Callable[[Any, Given, Progress], None] = lambda subject, given, progress: None
    """The slow work before it `is_ready` for its page. It can be watched and cancelled."""
    is_unsaved: Callable[[Any], bool] = lambda subject: False
    rescue: Callable[[Any], str | None] = lambda subject: None
    """Keeps unsaved work in a file when the workbench stops, and says where."""
