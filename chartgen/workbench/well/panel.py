"""The forms that edit a well. Their fields are made from the table of options."""

from chartgen.options.voices import AS_FIELDS
from chartgen.plots.report.markup import Markup, tag
from chartgen.plots.report.page import stretch_table
from chartgen.support.units import Lengths
from chartgen.wells.interpreting import keys
from chartgen.wells.interpreting.keys import BED_KEYS, KEYS, Key, Kind
from chartgen.wells.survey import Survey
from chartgen.workbench.controls import button, field, row, select
from chartgen.workbench.well.edits import HELD
from chartgen.workbench.well.fields import OF_A_CURVE, YES


def notices() -> list[Markup]:
    """The page's script fills and shows them."""
    choices = [
        button("Load it, and keep my edits", id="load"),
        button("Overwrite it", id="overwrite"),
    ]
    return [
        tag("p", tag("span"), choices, id="on-disk", class_="notice", hidden=""),
        tag("p", id="files", class_="notice", hidden=""),
    ]


def editor(survey: Survey) -> Markup:
    lengths = survey.log.lengths
    panels = {
        "bed": ("Bed", _bed(lengths)),
        "options": ("Options", _options(survey)),
        "stretches": ("Leave out", _stretches(survey.names, lengths.of_depth)),
        "zones": ("Zones", _zones()),
        "verdict": ("Verdict", _verdict()),
    }
    tabs = [button(title, data_opens=name, role="tab") for name, (title, _) in panels.items()]
    sections = [
        tag("section", parts, data_name=name, role="tabpanel", **{"hidden": ""} if n else {})
        for n, (name, (_, parts)) in enumerate(panels.items())
    ]
    return tag("aside", tag("div", tabs, id="panels", role="tablist"), sections, id="editor")


def _field(key: Key, lengths: Lengths, note: str | None = None, example: str = "") -> Markup:
    """`note` names what the fit found, to stand beneath it."""
    label = ", ".join(filter(None, [key.label, key.unit(lengths)]))
    is_many = key.shape in (keys.LIST, keys.PATHS, keys.TABLE)
    hint = AS_FIELDS(key.help) + " Put a semicolon between several." * is_many
    if key.shape == keys.FLAG:
        control = select(label, key.name, {"": "no", YES: YES})
    elif key.kind is Kind.CHOICE:
        control = select(label, key.name, {"": "not stated"} | {one: one for one in key.choices})
    else:
        offers = {"list": f"words-{key.name}"} if _is_offered_words(key) else {}
        control = field(label, name=key.name, placeholder=example, spellcheck="false", **offers)
    beneath = [tag("small", data_fitted=note)] if note else []
    return tag("div", control, beneath, class_="field", title=hint, data_label=key.label)


def _bed(lengths: Lengths) -> list[Markup]:
    ends = [_field(BED_KEYS[name], lengths) for name in ("top", "bottom")]
    held = [_field(BED_KEYS[name], lengths) for name in HELD]
    return [
        tag("p", id="at", hidden=""),
        tag("dl", id="facts"),
        tag("div", id="water"),
        tag("ul", id="flags"),
        tag("div", field(f"Depth, {lengths.of_depth}", id="go"), ends, id="ends", class_="row"),
        row(
            button("Split here", id="split"),
            button("Merge up", id="merge-up"),
            button("Merge down", id="merge-down"),
            button("Free", id="free", title="Forget what is stated of this bed"),
        ),
        tag(
            "form",
            row(*held),
            row(tag("button", "Hold"), tag("small", "A value is held. 15:25 is a 95% range.")),
            id="hold",
        ),
    ]


def _options(survey: Survey) -> list[Markup]:
    lengths = survey.log.lengths
    folds: list[Markup] = []
    for title, own in keys.SECTIONS.items():
        fields = [_field(key, lengths, key.name) for key in own if key.name != "curve"]
        folds.append(_fold(title, fields, is_open=not folds))
        if KEYS["curve"] in own:
            folds.append(_fold(KEYS["curve"].label, _curves(survey)))
    words = [_words(key, survey) for key in KEYS.values() if _is_offered_words(key)]
    last = row(tag("button", "Apply"), tag("small", "Choose a field to see its help.", id="help"))
    return [tag("form", folds, last, words, id="settings")]


def _is_offered_words(key: Key) -> bool:
    return key.kind is Kind.CURVE or (bool(key.choices) and key.kind is not Kind.CHOICE)


def _words(key: Key, survey: Survey) -> Markup:
    """Those that can stand for a value, for its field to suggest."""
    takes_curve = key.kind is Kind.CURVE or key.takes_curve
    curves = [curve.name for curve in survey.log.curves[1:] if takes_curve]
    options = [tag("option", value=word) for word in (*key.choices, *curves)]
    return tag("datalist", options, id=f"words-{key.name}")


def _fold(title: str, fields: list[Markup], is_open: bool = False) -> Markup:
    """One is open at a time, so that its fields are all in sight."""
    content = tag("summary", title), tag("div", fields, class_="fields")
    return tag("details", content, name="options", **{"open": ""} if is_open else {})


def _curves(survey: Survey) -> list[Markup]:
    taken = {channel.curve.name: str(channel.sonde) for channel in survey.channels}
    others = {
        curve.name: "not fitted" for curve in survey.log.curves[1:] if curve.name not in taken
    }
    hint = "The curve's sonde, like A16inM, or none to leave it out."
    return [
        _field(
            Key(OF_A_CURVE + name, Kind.TEXT, name, hint),
            survey.log.lengths,
            OF_A_CURVE + name,
            sonde,
        )
        for name, sonde in (taken | others).items()
    ]


def _stretches(names: list[str], unit: str) -> list[Markup]:
    curves = {"": "all curves"} | {name: name for name in names}
    ends = field(f"From, {unit}", name="top"), field(f"To, {unit}", name="bottom")
    form = row(select("Curve", "curve", curves), *ends, tag("button", "Leave out"))
    return [
        tag("p", "Readings that are left out do not steer the fit."),
        tag("form", form, id="exclude"),
        tag("div", id="excluded", class_="row"),
    ]


def _zones() -> list[Markup]:
    """The page's script fills it."""
    advice = (
        f"This well has no zones. Under “Options”, name a table in “{KEYS['tops'].label}” or give "
        f"a “{KEYS['pay'].label}”. A [[zone]] in the well file makes one too."
    )
    return [tag("p", advice, id="no-zones"), tag("div", id="zone-table"), tag("p", id="zone-note")]


def _verdict() -> list[Markup]:
    return [
        tag("ul", id="reasons"),
        stretch_table(),
        tag("h2", "What was used"),
        tag("ul", id="account"),
    ]
