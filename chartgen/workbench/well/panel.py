"""The forms that edit a well."""

from collections.abc import Iterable

from chartgen.model import rocks
from chartgen.plots.report.markup import Markup, tag
from chartgen.plots.report.page import stretch_table
from chartgen.wells.interpreting.keys import KEYS
from chartgen.wells.survey import Survey
from chartgen.workbench.controls import button, field, row, select
from chartgen.workbench.well.view import SETTINGS

_HELD = {"rt": "Rt, ohm·m", "ri": "Ri, ohm·m", "di": "di, like 0.8m", "anisotropy": "λ"}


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
    held = [field(label, name=name) for name, label in _HELD.items()]
    return [
        tag("p", id="at", hidden=""),
        tag("dl", id="facts"),
        tag("ul", id="flags"),
        row(
            field(f"Depth, {unit}", id="go"),
            field("Top", id="top"),
            field("Bottom", id="bottom"),
        ),
        row(
            button("Split here", id="split"),
            button("Merge up", id="merge-up"),
            button("Merge down", id="merge-down"),
            button("Free", id="free", title="Forget what is stated of this bed"),
        ),
        tag(
            "form",
            row(select("Rock", "rock", _or_found(rocks.ROCKS)), *held),
            row(tag("button", "Hold"), tag("small", "A value is held. 15:25 is a 95% range.")),
            id="hold",
        ),
    ]


def _stretches(names: list[str], unit: str) -> list[Markup]:
    curves = {name: name for name in names} | {"": "all curves"}
    ends = field(f"From, {unit}", name="top"), field("To", name="bottom")
    form = row(select("Curve", "curve", curves), *ends, tag("button", "Leave out"))
    return [tag("form", form, id="exclude"), tag("div", id="excluded", class_="row")]


def _settings(survey: Survey) -> list[Markup]:
    taken = {channel.curve.name: str(channel.sonde) for channel in survey.channels}
    others = {curve.name: "not fitted" for curve in survey.log.curves if curve.name not in taken}
    curves = [
        field(name, data_sonde_of=name, placeholder=sonde, title="A sonde, or none")
        for name, sonde in (taken | others).items()
    ]
    values = [
        select(label, name, _or_found(rocks.SETTINGS))
        if name == "setting"
        else field(label, name=name, title=KEYS[name].help)
        for name, label in SETTINGS.items()
    ]
    form = [tag("div", values, curves, class_="fields"), row(tag("button", "Apply"))]
    return [tag("form", form, id="settings"), tag("ul", id="account")]


def _or_found(words: Iterable[str]) -> dict[str, str]:
    return {"": "as found"} | {word: word for word in words}
