"""What a view gives the server: its page, and its answers to that page's requests."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from chartgen.plots.report.markup import Markup
from chartgen.workbench.jobs import Jobs


class Call(NamedTuple):
    """One request of a page."""

    subject: Any
    """What the page shows, such as a well or a book's config."""
    asked: Mapping[str, Any]
    """The JSON of a POST. Of a GET, the rest of its path as `name`."""
    jobs: Jobs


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
