"""The page of a well, with the report's tracks, and what it may ask."""

from functools import partial

from chartgen.plots.report import page as report
from chartgen.plots.report.markup import Markup, asset, script_data, tag
from chartgen.plots.report.tracks import Columns, Tracks
from chartgen.workbench.charts import panel as chart_panel
from chartgen.workbench.charts.figures import chart_figures
from chartgen.workbench.charts.routes import config_of
from chartgen.workbench.controls import button
from chartgen.workbench.routing import Actions, Call, File, Files, Page
from chartgen.workbench.well import panel
from chartgen.workbench.well.view import WellView

_HINT = "Click a bed. Drag a boundary to move it, and double-click to add one. Scroll to zoom."
_MEDIA_TYPES = {".pdf": "application/pdf", ".html": "text/html; charset=utf-8"}


def page(well: WellView) -> Page:
    """Of a well that has been fitted."""
    picture = well.picture()
    columns = Columns(picture)
    tracks = Tracks(picture, columns)
    figures = report.track_figures(picture, tracks)
    figures.pop("lanes", None)
    for name, plot in figures.items():
        if name != "depth":
            plot.segment(0, "at", 1, "at", source=tracks.edges, color="colour", line_width="width")
    script, place = report.embedded(figures | chart_figures())
    sections = [
        report.log_section(picture, columns, place, _HINT),
        chart_panel.chart(place),
        chart_panel.sliders(config_of(well), place),
        panel.editor(well.state.result._survey),
    ]
    parts = [
        tag("p", id="verdict"),
        *panel.notices(),
        tag("main", sections),
        script_data("data", report.log_data(picture, columns, None)),
        script_data("well", well.whole(picture, columns)),
        report.bokeh_script(),
        tag("script", asset("report.js")),
        script,
    ]
    return Page(picture.title, "well", parts, "well.js", _tools())


def _tools() -> list[Markup]:
    tabs = [button(name.title(), data_view=name) for name in ("well", "charts")]
    actions = [button(name.title(), id=name) for name in ("undo", "redo", "refit", "save")]
    return [tag("div", tabs, id="tabs"), tag("span", id="status"), tag("div", actions)]


def _result(call: Call) -> File | None:
    for path in call.subject.session.files:
        if path.name == call.asked["name"] and path.is_file():
            media_type = _MEDIA_TYPES.get(path.suffix, "text/plain; charset=utf-8")
            return File(path.read_bytes(), media_type)
    return None


ACTIONS: Actions = {
    "well": lambda call: call.jobs.run(partial(call.subject.act, call.asked)),
    "preview": lambda call: call.jobs.run(partial(call.subject.preview, call.asked)),
    "bed": lambda call: call.subject.sounding(call.asked["at"]),
}
FILES: Files = {"results": _result}
