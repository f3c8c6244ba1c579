"""The workbench's page, with the report's tracks and its sounding."""

from chartgen.book.config import presets
from chartgen.book.schema import Config
from chartgen.plots.report import page as report
from chartgen.plots.report.markup import Markup, asset, document, script_data, tag
from chartgen.plots.report.tracks import Columns, Tracks
from chartgen.workbench import panels
from chartgen.workbench.bench import Bench, examples
from chartgen.workbench.charts import panel as chart_panel
from chartgen.workbench.charts.figures import chart_figures
from chartgen.workbench.well import panel as well_panel
from chartgen.workbench.well.view import WellView

_STYLES = ("workbench.css", "well.css", "charts.css")
_HINT = "Click a bed. Drag a boundary to move it, and double-click to add one. Scroll to zoom."


def html(bench: Bench, modules: str = "") -> str:
    """`modules` is the address of the folder of scripts."""
    config, well = bench.config, bench.well
    if well and not well.session.state:
        return _page(well.session.log.name, "fitting", [panels.waiting()], "fitting.js", modules)
    if not config:
        return _page(
            "chartgen", "start", [panels.offers(examples(), presets())], "requests.js", modules
        )
    if well:
        return _of_well(config, well, modules)
    script, place = report.embedded(chart_figures())
    parts = [tag("main", chart_panel.chart(place), chart_panel.sliders(config, place))]
    return _page(
        config.title, "charts", [*parts, report.bokeh_script(), script], "charts.js", modules
    )


def _of_well(config: Config, well: WellView, modules: str) -> str:
    picture = well.picture()
    columns = Columns(picture)
    tracks = Tracks(picture, columns)
    figures = report.track_figures(picture, tracks)
    figures.pop("lanes", None)
    for name, plot in figures.items():
        if name != "depth":
            plot.segment(0, "at", 1, "at", source=tracks.edges, color="colour")
    script, place = report.embedded(figures | chart_figures())
    sections = [
        report.log_section(picture, columns, place, _HINT),
        chart_panel.chart(place),
        chart_panel.sliders(config, place),
        well_panel.editor(well.state.result._survey, picture.unit),
    ]
    parts = [
        tag("p", id="verdict"),
        tag("main", sections),
        script_data("data", report.log_data(picture, columns, None)),
        script_data("well", well.whole(picture, columns)),
        report.bokeh_script(),
        tag("script", asset("report.js")),
        script,
    ]
    return _page(picture.title, "well", parts, "well.js", modules)


def _page(title: str, view: str, parts: list[Markup], script: str, modules: str) -> str:
    return document(
        title,
        [tag("style", asset(f"static/{name}", __package__)) for name in _STYLES],
        tag("div", panels.header(title, view), parts, id="bench", data_view=view),
        tag("script", type="module", src=f"{modules}/{script}"),
    )
