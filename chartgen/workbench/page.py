"""Which page an open file gets, and the frame around every page."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from chartgen.plots.report.markup import Markup, asset, document, tag
from chartgen.workbench import choices, panels, start
from chartgen.workbench.bench import Bench, Item
from chartgen.workbench.routing import Page


class Links(NamedTuple):
    """The addresses of this run, which hold its token."""

    token: str = ""

    @property
    def start(self) -> str:
        return f"/start?token={self.token}"

    def item(self, item: Item) -> str:
        return f"/?token={self.token}&on={item.number}"

    def module(self, name: str) -> str:
        return f"/static/{self.token}/{name}"


def html(bench: Bench, token: str = "") -> str:
    """Of what was opened last, or else the start page."""
    return of_item(bench.latest, Links(token)) if bench.latest else of_start(bench, Links(token))


def of_start(bench: Bench, links: Links) -> str:
    return _framed(start.page(bench, links.item), links, ["start.css"])


def of_item(item: Item, links: Links, warnings: Sequence[str] = ()) -> str:
    name, styles = item.given.path.name, ["start.css"]
    if item.is_ready:
        page, styles = item.view.page(item.subject), list(item.view.styles)
    elif item.question and item.subject is None:
        page = choices.page(item.question, name, item.given.options)
    else:
        page = Page(name, "fitting", [panels.waiting()], "fitting.js")
    return _framed(page, links, styles, item.number, warnings)


def notice(heading: str, words: str, links: Links | None = None) -> str:
    """For an address that leads nowhere. Without `links` it tells nothing of this run."""
    way_on = [tag("p", tag("a", "Go to the start page", href=links.start))] if links else []
    section = tag("section", tag("h2", heading), tag("p", words), way_on, class_="sheet")
    header = tag("header", tag("h1", "chartgen workbench"))
    return document("chartgen workbench", _styles(["start.css"]), header, section)


def _framed(
    page: Page, links: Links, styles: list[str], number: int = 0, warnings: Sequence[str] = ()
) -> str:
    header = panels.header(page.title, page.tools, links.start if number else "", warnings)
    return document(
        page.title,
        _styles(styles),
        tag("div", header, page.parts, id="bench", data_view=page.look, data_on=number or ""),
        tag("script", type="module", src=links.module(page.script)),
    )


def _styles(names: Iterable[str]) -> list[Markup]:
    return [tag("style", asset(f"static/{n}", __package__)) for n in ("workbench.css", *names)]
