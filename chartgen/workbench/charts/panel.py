"""The chart and its sliders."""

from collections.abc import Mapping

from chartgen.book.schema import Config
from chartgen.plots.report.markup import Markup, tag
from chartgen.support import units
from chartgen.workbench.charts.view import FAMILIES
from chartgen.workbench.controls import button, field, row, select, slider

_SLIDERS = {
    "rt_rm": ("Rt/Rm", "20", 0.1, 1000),
    "ri_rm": ("Ri/Rm", "10", 0.1, 1000),
    "di_d0": ("di/d0", "4", 1, 30),
}
"""Each with its label, its first value and its ends."""
_HOLES_MM = (40, 600)


def chart(place: Mapping[str, Markup]) -> Markup:
    return tag(
        "section",
        tag("h2", id="chart-title"),
        tag("div", place["chart"], class_="plot"),
        tag("p", id="chart-note"),
        id="chart",
    )


def sliders(config: Config, place: Mapping[str, Markup]) -> Markup:
    kinds = [sonde.kind for sonde in config.electrode_sondes]
    first = "gradient" if kinds.count("lateral") > kinds.count("normal") else "normal"
    sondes = {str(sonde): str(sonde) for sonde in config.electrode_sondes}
    rows = [
        tag(
            "tr",
            tag("td", str(tool)),
            tag("td", tag("input", data_reading=tool, aria_label=f"Reading of {tool}")),
            tag("td", tag("output", data_modelled=tool), class_="number"),
        )
        for tool in config.sondes
    ]
    headings = tag("tr", [tag("th", text) for text in ("ohm·m", "Measured", "Modelled")])
    return tag(
        "form",
        row(select("Chart", "family", FAMILIES, first), select("Sonde", "sonde", sondes)),
        [slider(name, *rest) for name, rest in _SLIDERS.items()],
        slider("hole", "Hole", units.format_diameter(config.hole).split(" (")[0], *_HOLES_MM),
        row(
            field("Rm, ohm·m", name="rm", value="1"),
            field("λ", name="anisotropy", value=f"{config.anisotropy:g}"),
        ),
        tag("table", tag("thead", headings), tag("tbody", rows)),
        tag("p", id="bed-values"),
        row(button("Fit", id="fit"), button("Save PDF", id="pdf"), button("Save CSV", id="csv")),
        tag("div", tag("div", id="solutions"), place["map"], id="found", class_="unseen"),
        id="sliders",
    )
