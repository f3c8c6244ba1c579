"""The workbench's page, with the report's tracks and its sounding."""

from typing import Any

from bokeh import models, palettes
from bokeh.plotting import figure

from chartgen.book.config import presets
from chartgen.book.schema import Config
from chartgen.drawing.sheet import INK, WARM
from chartgen.plots.report import page as report
from chartgen.plots.report.markup import Markup, asset, document, script_data, tag
from chartgen.plots.report.tracks import Columns, Tracks
from chartgen.workbench import panels
from chartgen.workbench.bench import Bench, examples
from chartgen.workbench.well_view import WellView

_HINT = "Click a bed. Drag a boundary to move it, and double-click to add one. Scroll to zoom."
_MISFITS = (0.01, 0.5)
"""The ends of the map's colours."""


def html(bench: Bench) -> str:
    config, well = bench.config, bench.well
    if well and not well.session.state:
        return _page(well.session.log.name, "fitting", [panels.waiting()], ["fitting.js"])
    if not config:
        return _page("chartgen", "start", [panels.offers(examples(), presets())], [])
    if well:
        return _of_well(config, well)
    script, place = report.embedded(_chart_figures())
    parts = [tag("main", panels.chart(place), panels.sliders(config, place))]
    return _page(config.title, "charts", [*parts, report.bokeh_script(), script], ["charts.js"])


def _of_well(config: Config, well: WellView) -> str:
    picture = well.picture()
    columns = Columns(picture)
    tracks = Tracks(picture, columns)
    figures = report.track_figures(picture, tracks)
    figures.pop("lanes", None)
    for name, plot in figures.items():
        if name != "depth":
            plot.segment(0, "at", 1, "at", source=tracks.edges, color="colour")
    script, place = report.embedded(figures | _chart_figures())
    sections = [
        report.log_section(picture, columns, place, _HINT),
        panels.chart(place),
        panels.sliders(config, place),
        panels.editor(well.state.result._survey, picture.unit),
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
    return _page(picture.title, "well", parts, ["charts.js", "well.js"])


def _page(title: str, view: str, parts: list[Markup], scripts: list[str]) -> str:
    return document(
        title,
        tag("style", asset("workbench.css", __package__)),
        tag("div", panels.header(title, view), parts, id="bench", data_view=view),
        [tag("script", asset(name, __package__)) for name in ("requests.js", *scripts)],
    )


def _chart_figures() -> dict[str, Any]:
    chart = report.sounding_figure()
    chart.update(sizing_mode="stretch_both", height=None, name="chart", min_border_right=16)
    chart.xaxis.name, chart.yaxis.name = "across", "up"
    for curves in chart.renderers[:1]:
        curves.glyph.line_color = "#5b6b7a"
    for labels in chart.renderers[1:2]:
        labels.glyph.update(text_align="center", x_offset=0, text_color=INK, padding=1)
        labels.glyph.update(background_fill_color="white")
    return {"chart": chart, "map": _map_figure()}


def _map_figure() -> Any:
    make: Any = figure
    plot = make(x_axis_type="log", y_axis_type="log", tools="", toolbar_location=None, height=210)
    plot.update(x_range=models.Range1d(1, 100, name="map-rt"), y_range=models.Range1d(1, 30))
    plot.update(sizing_mode="stretch_width")
    plot.xaxis.axis_label, plot.yaxis.axis_label = "Rt, ohm·m", "di/d0"
    plot.axis.axis_label_text_font_style = "normal"
    plot.axis.ticker = report.logarithmic_ticks()
    plot.axis.formatter = models.PrintfTickFormatter(format="%g")
    colours = models.LogColorMapper(palette=palettes.Blues9, low=_MISFITS[0], high=_MISFITS[1])
    sides = ("left", "right", "top", "bottom")
    cells = models.ColumnDataSource({key: [] for key in (*sides, "misfit")}, name="cells")
    plot.quad(*sides, source=cells, color={"field": "misfit", "transform": colours})
    found = models.ColumnDataSource({"x": [], "y": []}, name="solutions")
    plot.scatter("x", "y", source=found, size=9, fill_color=WARM, line_color="white")
    key = models.ColorBar(color_mapper=colours, width=8, padding=4)
    key.ticker = models.FixedTicker(ticks=[0.01, 0.02, 0.05, 0.1, 0.2, 0.5])
    key.formatter = models.NumeralTickFormatter(format="0%")
    plot.add_layout(key, "right")
    return plot
