"""The frame of every page."""

from chartgen.book.config import presets
from chartgen.plots.report.markup import asset, document, tag
from chartgen.workbench import panels
from chartgen.workbench.bench import Bench, examples
from chartgen.workbench.charts import routes as charts
from chartgen.workbench.routing import Page
from chartgen.workbench.well import routes as wells

_STYLES = ("workbench.css", "well.css", "charts.css")


def html(bench: Bench, modules: str = "") -> str:
    """`modules` is the address of the folder of scripts."""
    if bench.well and not bench.well.session.state:
        page = Page(bench.well.session.log.name, "fitting", [panels.waiting()], "fitting.js")
    elif bench.well:
        page = wells.page(bench.well)
    elif bench.book:
        page = charts.page(bench.book)
    else:
        page = Page("chartgen", "start", [panels.offers(examples(), presets())], "requests.js")
    header = panels.header(page.title, page.tools)
    return document(
        page.title,
        [tag("style", asset(f"static/{name}", __package__)) for name in _STYLES],
        tag("div", header, page.parts, id="bench", data_view=page.look),
        tag("script", type="module", src=f"{modules}/{page.script}"),
    )
