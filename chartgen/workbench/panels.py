"""The parts of the page that every view has, and the start page."""

from collections.abc import Iterable

from chartgen.plots.report.markup import Markup, tag
from chartgen.workbench.controls import button


def header(title: str, tools: Iterable[Markup]) -> Markup:
    parts = [tag("h1", title), *tools]
    busy = [tag("span", id="stage"), tag("progress", id="bar"), button("Cancel", id="cancel")]
    return tag(
        "div",
        tag("header", parts),
        tag("div", busy, id="busy", hidden=""),
        tag("p", id="message", role="alert", hidden=""),
    )


def offers(logs: Iterable[str], books: Iterable[str]) -> Markup:
    def buttons(names: Iterable[str]) -> Markup:
        return tag("div", [button(name, data_open=name) for name in names], class_="row")

    chooser = tag("input", type="file", id="file")
    return tag(
        "section",
        tag(
            "label",
            "Drop a log, a config or a tables file here, or choose one.",
            chooser,
            id="drop",
        ),
        tag("h2", "Example wells"),
        buttons(logs),
        tag("h2", "Master curves"),
        buttons(books),
        id="offers",
    )


def waiting() -> Markup:
    again = button("Fit the well", id="again", hidden="")
    return tag("section", tag("p", "The well opens once its beds are found."), again, id="offers")
