"""The parts of the page that every view has."""

from collections.abc import Iterable, Sequence

from chartgen.plots.report.markup import Markup, tag
from chartgen.workbench.controls import button

_WAY_BACK = "Open another file or an example. Your work here stays open."


def header(title: str, tools: Iterable[Markup], start: str, warnings: Sequence[str]) -> Markup:
    """`start` is the start page's address, on any other page."""
    home = [tag("a", "‹ Start", href=start, id="start", title=_WAY_BACK)] if start else []
    busy = [tag("span", id="stage"), tag("progress", id="bar"), button("Cancel", id="cancel")]
    look = {"class_": "warning"} if warnings else {"hidden": ""}
    return tag(
        "div",
        tag("header", home, tag("h1", title), tools),
        tag("div", busy, id="busy", hidden=""),
        tag("p", "\n".join(warnings), id="message", role="alert", title="Click to close", **look),
    )


def waiting() -> Markup:
    again = button("Try again", id="again", hidden="")
    words = tag("p", "It opens once the first fit is done.", id="why")
    return tag("section", words, again, class_="sheet")
