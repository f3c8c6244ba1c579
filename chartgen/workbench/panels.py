"""The controls of the page. Every one can be reached and set from the keyboard."""

from collections.abc import Iterable, Mapping
from math import log10
from typing import Any

from chartgen.book.schema import Config
from chartgen.model import rocks
from chartgen.plots.report.markup import Markup, tag
from chartgen.plots.report.page import stretch_table
from chartgen.support import units
from chartgen.wells.interpreting.keys import KEYS
from chartgen.wells.survey import Survey
from chartgen.workbench.charts import FAMILIES
from chartgen.workbench.well_view import SETTINGS

_SLIDERS = {
    "rt_rm": ("Rt/Rm", "20", 0.1, 1000),
    "ri_rm": ("Ri/Rm", "10", 0.1, 1000),
    "di_d0": ("di/d0", "4", 1, 30),
}
"""Each with its label, its first value and its ends."""
_HOLES_MM = (40, 600)
_HELD = {"rt": "Rt, ohm·m", "ri": "Ri, ohm·m", "di": "di, like 0.8m", "anisotropy": "λ"}


def header(title: str, view: str) -> Markup:
    parts = [tag("h1", title)]
    if view == "well":
        tabs = [_button(name.title(), data_view=name) for name in ("well", "charts")]
        actions = [_button(name.title(), id=name) for name in ("undo", "redo", "refit", "save")]
        parts += [tag("div", tabs, id="tabs"), tag("span", id="status"), tag("div", actions)]
    busy = [tag("span", id="stage"), tag("progress", id="bar"), _button("Cancel", id="cancel")]
    return tag(
        "div",
        tag("header", parts),
        tag("div", busy, id="busy", hidden=""),
        tag("p", id="message", role="alert", hidden=""),
    )


def offers(logs: Iterable[str], books: Iterable[str]) -> Markup:
    def buttons(names: Iterable[str]) -> Markup:
        return tag("div", [_button(name, data_open=name) for name in names], class_="row")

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
    again = _button("Fit the well", id="again", hidden="")
    return tag("section", tag("p", "The well opens once its beds are found."), again, id="offers")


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
        _row(_select("Chart", "family", FAMILIES, first), _select("Sonde", "sonde", sondes)),
        [_slider(name, *rest) for name, rest in _SLIDERS.items()],
        _slider("hole", "Hole", units.format_diameter(config.hole).split(" (")[0], *_HOLES_MM),
        _row(
            _field("Rm, ohm·m", name="rm", value="1"),
            _field("λ", name="anisotropy", value=f"{config.anisotropy:g}"),
        ),
        tag("table", tag("thead", headings), tag("tbody", rows)),
        tag("p", id="bed-values"),
        _row(
            _button("Fit", id="fit"), _button("Save PDF", id="pdf"), _button("Save CSV", id="csv")
        ),
        tag("div", tag("div", id="solutions"), place["map"], id="found", class_="unseen"),
        id="sliders",
    )


def editor(survey: Survey, unit: str) -> Markup:
    parts = {
        "Bed": _bed(unit),
        "Verdict by stretch": [stretch_table()],
        "Leave out a stretch": _stretches(survey.names, unit),
        "Curves, hole, mud, rock and water": _settings(survey),
    }
    folds = [
        tag("details", tag("summary", title), part, **({"open": ""} if title == "Bed" else {}))
        for title, part in parts.items()
    ]
    return tag("aside", folds, tag("p", id="files"), id="editor")


def _bed(unit: str) -> list[Markup]:
    held = [_field(label, name=name) for name, label in _HELD.items()]
    return [
        tag("p", id="at", hidden=""),
        tag("dl", id="facts"),
        tag("ul", id="flags"),
        _row(
            _field(f"Depth, {unit}", id="go"),
            _field("Top", id="top"),
            _field("Bottom", id="bottom"),
        ),
        _row(
            _button("Split here", id="split"),
            _button("Merge up", id="merge-up"),
            _button("Merge down", id="merge-down"),
            _button("Free", id="free", title="Forget what is stated of this bed"),
        ),
        tag(
            "form",
            _row(_select("Rock", "rock", _or_found(rocks.ROCKS)), *held),
            _row(tag("button", "Hold"), tag("small", "A value is held. 15:25 is a 95% range.")),
            id="hold",
        ),
    ]


def _stretches(names: list[str], unit: str) -> list[Markup]:
    curves = {name: name for name in names} | {"": "all curves"}
    ends = _field(f"From, {unit}", name="top"), _field("To", name="bottom")
    form = _row(_select("Curve", "curve", curves), *ends, tag("button", "Leave out"))
    return [tag("form", form, id="exclude"), tag("div", id="excluded", class_="row")]


def _settings(survey: Survey) -> list[Markup]:
    taken = {channel.curve.name: str(channel.sonde) for channel in survey.channels}
    others = {curve.name: "not fitted" for curve in survey.log.curves if curve.name not in taken}
    curves = [
        _field(name, data_sonde_of=name, placeholder=sonde, title="A sonde, or none")
        for name, sonde in (taken | others).items()
    ]
    values = [
        _select(label, name, _or_found(rocks.SETTINGS))
        if name == "setting"
        else _field(label, name=name, title=KEYS[name].help)
        for name, label in SETTINGS.items()
    ]
    form = [tag("div", values, curves, class_="fields"), _row(tag("button", "Apply"))]
    return [tag("form", form, id="settings"), tag("ul", id="account")]


def _or_found(words: Iterable[str]) -> dict[str, str]:
    return {"": "as found"} | {word: word for word in words}


def _row(*parts: Markup) -> Markup:
    return tag("div", parts, class_="row")


def _button(words: str, **attributes: Any) -> Markup:
    return tag("button", words, type="button", **attributes)


def _field(label: str, **attributes: Any) -> Markup:
    return tag("label", tag("span", label), tag("input", autocomplete="off", **attributes))


def _select(label: str, name: str, choices: Mapping[str, str], first: str = "") -> Markup:
    options = [
        tag("option", words, value=value, **({"selected": ""} if value == first != "" else {}))
        for value, words in choices.items()
    ]
    return tag("label", tag("span", label), tag("select", options, name=name))


def _slider(name: str, label: str, value: str, low: float, high: float) -> Markup:
    """It moves by the logarithm."""
    ends = {"min": log10(low), "max": log10(high), "step": 0.005}
    return tag(
        "div",
        tag("span", label),
        tag("input", type="range", data_slides=name, aria_label=label, **ends),
        tag("input", name=name, value=value, aria_label=label, autocomplete="off"),
        class_="slider",
    )
