"""The chart, what is said of the bed, and the sliders."""

from collections.abc import Mapping

from chartgen.book.names import tool_name
from chartgen.book.schema import Config
from chartgen.plots.report.markup import Markup, tag
from chartgen.workbench.charts import words
from chartgen.workbench.charts.inputs import FAMILIES, THICK, spelt_length
from chartgen.workbench.controls import button, field, row, select, slider

_HOLES = (0.04, 0.6)
_THICKNESSES = (0.1, 100)
"""In metres. The slider's far end is a thick bed."""
_HINT = (
    "Type a bed's readings, and slide until the crosses meet the dots. Or let Fit find Rt, Ri and "
    "di, with all else as it is set. In a thin bed, a lateral's reading is its peak, and any other "
    "tool's is at the middle."
)


def chart(place: Mapping[str, Markup]) -> Markup:
    picture = [
        tag("h2", id="chart-title"),
        tag("div", place["chart"], class_="plot"),
        tag("p", id="chart-note"),
    ]
    return tag("section", tag("div", picture, id="chart-picture"), _results(place), id="chart")


def _results(place: Mapping[str, Markup]) -> Markup:
    corrects = tag("input", type="checkbox", id="chart-corrects")
    of_well = [
        tag("p", id="chart-origin"),
        tag("p", id="chart-caution"),
        row(
            tag("label", corrects, "Correct for unlike shoulders"),
            button("Reset", id="chart-back", title="Back to the well's bed"),
        ),
    ]
    found = [
        tag("div", id="solutions"),
        tag("div", place["map"], id="chart-map"),
        tag("p", words.MAP),
    ]
    return tag(
        "div",
        row(button("Fit", id="fit"), button("Save PDF", id="pdf"), button("Save CSV", id="csv")),
        tag("p", id="bed-values"),
        tag("div", of_well, id="chart-well", hidden=""),
        tag("div", found, id="found", class_="unseen"),
        tag("p", _HINT, id="chart-hint"),
        id="chart-results",
    )


def first_family(config: Config) -> str:
    """Departure curves are of point electrodes, so other tools open on a chart of their own."""
    kinds = [sonde.kind for sonde in config.electrode_sondes]
    if config.mandrel or not kinds:
        return "apparent"
    return "gradient" if kinds.count("lateral") > kinds.count("normal") else "normal"


def sliders(config: Config, place: Mapping[str, Markup]) -> Markup:
    of_hole, of_depth = config.units
    hole = spelt_length(config.hole, of_hole)
    mandrel = spelt_length(config.mandrel, config.mandrel_units.diameter_unit)
    if not config.has_mud:
        mandrel = hole
    sondes = {str(tool): tool_name(tool) for tool in config.sondes}
    rows = [
        tag(
            "tr",
            tag("td", name, title=long_name),
            tag("td", tag("input", data_reading=name, aria_label=f"Reading of {name}")),
            tag("td", tag("output", data_modelled=name), class_="number"),
        )
        for name, long_name in sondes.items()
    ]
    headings = tag("tr", [tag("th", text) for text in ("ohm·m", "Reading", "Modelled")])
    return tag(
        "form",
        row(
            select("Chart", "family", FAMILIES, first_family(config)),
            select("Sonde", "sonde", {name: name for name in sondes}),
        ),
        slider("rt_rm", "Rt/Rm", "20", 0.1, 1000),
        slider("ri_rm", "Ri/Rm", "10", 0.1, 1000),
        slider("di_d0", "di/d0", "4", 1, 30),
        slider("thickness", f"Thickness, {of_depth}", THICK, *_THICKNESSES),
        slider("rs_rm", "Shoulder, Rs/Rm", "3", 0.1, 1000),
        slider("hole", "Hole", hole, *_HOLES),
        row(
            field("Rm, ohm·m", name="rm", value="1"),
            field("Anisotropy, λ", name="anisotropy", value=f"{config.anisotropy:g}"),
            field(
                "Mandrel", name="mandrel", value=mandrel * bool(config.mandrel), placeholder="none"
            ),
        ),
        tag("table", tag("thead", headings), tag("tbody", rows)),
        tag("input", type="hidden", name="depth_unit", value=of_depth),
        tag("input", type="hidden", name="hole_unit", value=of_hole),
        id="sliders",
        autocomplete="off",
    )
