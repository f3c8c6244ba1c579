"""The empty figures of the chart and of the map of misfit. The page's script fills them."""

from typing import Any

from bokeh import models, palettes
from bokeh.plotting import figure

from chartgen.drawing.sheet import ACCENT, INK, WARM
from chartgen.plots.report import page as report

MISFITS = (0.01, 0.5)
"""The ends of the map's colours."""
MISFIT_TICKS = (0.01, 0.02, 0.05, 0.1, 0.2, 0.5)
MAP_COLOURS = palettes.Blues9
_BROKEN_LINES = {
    "other-kind": {"color": WARM, "line_width": 1.5, "line_dash": [6, 4]},
    "guides": {"color": ACCENT, "line_width": 1.5, "line_dash": [2, 3]},
}


def chart_figures() -> dict[str, Any]:
    chart = report.sounding_figure()
    chart.update(sizing_mode="stretch_both", height=None, name="chart", min_border_right=16)
    chart.xaxis.name, chart.yaxis.name = "across", "up"
    for curves in chart.renderers[:1]:
        curves.glyph.line_color = "#5b6b7a"
    for labels in chart.renderers[1:2]:
        labels.glyph.update(text_align="center", x_offset=0, text_color=INK, padding=1)
        labels.glyph.update(background_fill_color="white")
    for name, style in _BROKEN_LINES.items():
        lines = models.ColumnDataSource({"xs": [], "ys": []}, name=name)
        chart.multi_line("xs", "ys", source=lines, level="underlay", **style)
    return {"chart": chart, "map": _map_figure()}


def _map_figure() -> Any:
    make: Any = figure
    plot = make(x_axis_type="log", y_axis_type="log", tools="", toolbar_location=None)
    plot.update(x_range=models.Range1d(1, 100, name="map-rt"), y_range=models.Range1d(1, 30))
    plot.update(sizing_mode="stretch_both")
    plot.xaxis.axis_label, plot.yaxis.axis_label = "Rt, ohm·m", "di/d0"
    plot.axis.axis_label_text_font_style = "normal"
    plot.axis.ticker = report.logarithmic_ticks()
    plot.axis.formatter = models.PrintfTickFormatter(format="%g")
    colours = models.LogColorMapper(palette=MAP_COLOURS, low=MISFITS[0], high=MISFITS[1])
    sides = ("left", "right", "top", "bottom")
    cells = models.ColumnDataSource({key: [] for key in (*sides, "misfit")}, name="cells")
    plot.quad(*sides, source=cells, color={"field": "misfit", "transform": colours})
    found = models.ColumnDataSource({"x": [], "y": []}, name="solutions")
    plot.scatter("x", "y", source=found, size=9, fill_color=WARM, line_color="white")
    key = models.ColorBar(color_mapper=colours, width=8, padding=4)
    key.ticker = models.FixedTicker(ticks=list(MISFIT_TICKS))
    key.formatter = models.NumeralTickFormatter(format="0%")
    plot.add_layout(key, "right")
    return plot
