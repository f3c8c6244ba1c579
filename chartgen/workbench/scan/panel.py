"""The forms beside the paper. They are made anew from the scan file after each edit.

A form's `data-key` is its table's place in the file, and its `data-action` names one of `EDITS`.
"""

import json
from collections.abc import Mapping
from typing import Any

from chartgen.logs.verdict import SOUND
from chartgen.plots.report.markup import Markup, tag
from chartgen.scans.places import Key
from chartgen.scans.scan_file import Curve, Scale
from chartgen.wells.mistracing.correction import Correction
from chartgen.workbench.controls import button, field, row, select
from chartgen.workbench.scan import overlay
from chartgen.workbench.scan.edits import LABELS, LOGARITHMIC
from chartgen.workbench.scan.physics import Check, advice_on
from chartgen.workbench.scan.state import State

_TABS = {"paper": "Paper", "curves": "Curves", "doubts": "Doubts"}
_MOST_LISTED = 200
"""Of the doubts. "Next doubt" goes through them all."""
_EXAMPLES = {
    "hole": "7 7/8 in",
    "rm": "2.4@75F",
    "name": "SN",
    "unit": "ohm.m",
    "tool": "A16inM",
    "colour": "black",
}
_SUGGESTED = {
    "unit": ("ohm.m", "mV", "mS/m", "gAPI", "in", "mm"),
    "tool": ("A16inM", "A64inM", "A208inM32inN", "A0.4M0.1N", "A1M0.1N", "A2M0.5N", "A4M0.5N"),
    "colour": ("red", "green", "blue"),
}


def editor(parts: Mapping[str, Markup]) -> Markup:
    tabs = [button(title, data_opens=name, role="tab") for name, title in _TABS.items()]
    sections = [tag("section", parts[name], id=name, role="tabpanel") for name in _TABS]
    words = [
        tag("datalist", [tag("option", value=word) for word in words], id=f"words-{name}")
        for name, words in _SUGGESTED.items()
    ]
    return tag("aside", tag("div", tabs, id="panels", role="tablist"), sections, words, id="editor")


def parts(state: State, check: Check | None) -> dict[str, Markup]:
    """What each tab holds."""
    contents = {"paper": _paper(state), "curves": _curves(state), "doubts": _doubts(state, check)}
    return {name: Markup("".join(content)) for name, content in contents.items()}


def _field(state: State, name: str, table: Mapping[str, Any], label: str = "") -> Markup:
    label, value = label or LABELS[name], table.get(name, "")
    if name == "track":
        numbers = map(str, range(1, len(state.scan.tracks) + 1))
        return select(label, name, {number: number for number in numbers}, str(value))
    if name == "log":
        return select(label, name, {"": "linear", LOGARITHMIC: "log"}, LOGARITHMIC * bool(value))
    if name == "line":
        lines = {"": "solid", "dashed": "dashed", "dotted": "dotted"}
        return select(label, name, lines, value.strip().lower())
    more = {"list": f"words-{name}"} if name in _SUGGESTED else {}
    example = _EXAMPLES.get(name, "") if not table or name in ("hole", "rm", "colour") else ""
    more |= {"placeholder": example, "aria_label": label, "spellcheck": "false"}
    return field(label, name=name, value=value, **more)


def _fields(state: State, names: str, table: Mapping[str, Any], *more: Markup) -> Markup:
    return row(*(_field(state, name, table) for name in names.split()), *more)


def _form(key: Key, *content: Markup, action: str = "type", **more: Any) -> Markup:
    return tag("form", content, data_key=json.dumps(key), data_action=action, **more)


def _remover(key: Key, what: str, words: str = "×") -> Markup:
    about = {"title": f"Remove {what}", "aria_label": f"Remove {what}"}
    return button(words, data_removes=json.dumps(key), **about)


def _paper(state: State) -> list[Markup]:
    tracks = [_track(state, n, track) for n, track in enumerate(state.stated.get("track", ()))]
    return [
        tag("h2", "Heading"),
        _form((), _fields(state, "well hole rm", state.stated)),
        tag("h2", "Tracks"),
        tag("div", tracks),
        row(button("Add a track", id="add-track")),
        _draft("track", _field(state, "top", {}, "Top"), _field(state, "bottom", {}, "Bottom")),
        _draft("line", _field(state, "depth", {})),
    ]


def _draft(noun: str, *depths: Markup) -> Markup:
    """Its corners are held by the page until it is whole."""
    buttons = tag("button", "Add"), button("Cancel", data_cancels="")
    content = tag("b", f"New {noun}"), tag("p"), row(*depths, *buttons)
    return _form(("new", noun), *content, action=f"add_{noun}", id=f"new-{noun}", class_="new")


def _track(state: State, index: int, track: Mapping[str, Any]) -> Markup:
    key = "track", index
    ends = [
        _form((*key, end), _field(state, "depth", track[end], end.title()))
        for end in ("top", "bottom")
    ]
    lines = [
        _form(
            (*key, "lines", n),
            row(_field(state, "depth", line, "Line"), _remover((*key, "lines", n), "this line")),
        )
        for n, line in enumerate(track.get("lines", ()))
    ]
    adder = button("Add a line", data_adds_line=index, title="Mark one more depth line")
    name = button(f"Track {index + 1}", data_shows_track=index, class_="link")
    first = row(name, *ends, adder, _remover(key, f"track {index + 1}"))
    return tag("div", first, tag("div", lines, class_="lines"), class_="track")


def _curves(state: State) -> list[Markup]:
    if not state.scan.tracks:
        return [tag("p", "First mark a track, under “Paper”.")]
    curves = [_curve(state, n, colour) for n, colour in enumerate(overlay.colours(state))]
    new = _form(
        ("new", "curve"),
        _fields(state, "name unit tool line", {}),
        _fields(state, "track left right log", {}, tag("button", "Add")),
        tag("small", "Left and Right are the scale's values at the track's edges."),
        action="add_curve",
        id="new-curve",
    )
    return [tag("div", curves), tag("h2", "New curve"), new]


def _curve(state: State, index: int, colour: str) -> Markup:
    key, stated, curve = ("curve", index), state.stated["curve"][index], state.scan.curves[index]
    about = tag("small", ", ".join(map(_spelt, curve.scales)), " ", curve.unit)
    own = [
        _fields(state, "name unit tool line", stated),
        _fields(state, "colour top bottom", stated, _remover(key, curve.name, "Remove")),
    ]
    new_blank = _fields(state, "top bottom", {}, tag("button", "Leave out"))
    content = [
        tag("summary", tag("i", style=f"background: {colour}"), curve.name, about),
        _form(key, *own),
        tag("h3", "Scales", tag("small", "main, back-up or amplified")),
        _scales(state, (*key, "scales"), stated["scales"]),
        tag("h3", "Points", tag("small", "click the paper where it should pass")),
        _scale_of_a_click(curve),
        _chips((*key, "points"), [f"{z}: {value}" for z, value in stated.get("points", ())]),
        tag("h3", "Left out", tag("small", "Shift-drag on the paper, or type")),
        _form((*key, "blank"), new_blank, action="add_blank"),
        _chips((*key, "blank"), [f"{top} to {end}" for top, end in stated.get("blank", ())]),
    ]
    return tag("details", content, name="curves", data_curve=index)


def _spelt(scale: Scale) -> str:
    return f"{scale.left:g} to {scale.right:g}"


def _scales(state: State, key: Key, scales: list[dict[str, Any]]) -> Markup:
    """A row for each, and an empty one for another."""
    names = "track left right log top bottom"
    rows = [
        _form((*key, n), _fields(state, names, scale, _remover((*key, n), "this scale")))
        for n, scale in enumerate(scales)
    ]
    adder = tag("button", "+", title="Add this scale")
    empty = _fields(state, names, {"track": scales[0]["track"]}, adder)
    return tag("div", rows, _form(key, empty, action="add_scale"), class_="scales")


def _scale_of_a_click(curve: Curve) -> Markup:
    """Its key changes with the scales, so that no choice outlives its scale."""
    own = {str(n): f"{_spelt(one)}, in track {one.track}" for n, one in enumerate(curve.scales)}
    choice = select("A click is read on", "", {"": "the scale that it is traced on"} | own)
    look = "reading" + " needless" * (len(own) < 2)
    return tag("div", choice, data_key=json.dumps([curve.name, own]), class_=look)


def _chips(key: Key, texts: list[str]) -> Markup:
    chips = [_remover((*key, n), text, f"{text} ×") for n, text in enumerate(texts)]
    return tag("div", chips, class_="chips")


def _doubts(state: State, check: Check | None) -> list[Markup]:
    if not state.tracing:
        return [tag("p", "Nothing is traced yet.")]
    looks, lengths = state.doubts, state.scan.lengths
    listed = [
        tag(
            "button",
            tag("b", f"{look.curve}, {lengths.depths(look.top, look.bottom)}"),
            tag("span", look.why),
            type="button",
            data_doubt=n,
        )
        for n, look in enumerate(looks[:_MOST_LISTED])
    ]
    rest = len(looks) - len(listed)
    return [
        tag("h2", "Physics"),
        tag("div", _physics(state, check), id="physics"),
        tag("h2", "Stretches worth a look"),
        tag("div", listed or tag("p", "There are none."), id="looks"),
        tag("p", f"“Next doubt” also goes to {rest} more." * bool(rest)),
    ]


def _physics(state: State, check: Check | None) -> list[Markup]:
    offered = check.offered(state) if check else {}
    if not check:
        words = "Fits the well, to find sondes that were exchanged or read on a wrong scale."
    elif check.of.text != state.text:
        words = "The tracing has changed since the check."
    elif offered:
        words = "The fit asks for these corrections."
    elif check.verdict == SOUND:
        words = "The fit asks for no correction."
    else:
        words = (
            f"The fit finds no correction, but its verdict is “{check.verdict}”. Several slips can "
            "hide each other. Check the scales, and open the well to see where it fits poorly."
        )
    offers = [_offer(state, n, correction) for n, correction in offered.items()]
    return [row(button("Check", id="check"), tag("small", words)), *offers]


def _offer(state: State, index: int, correction: Correction) -> Markup:
    buttons = [button("Show", data_shows_offer=index)]
    if not (advice := advice_on(state, correction)):
        buttons.append(button("Correct it", data_corrects=index))
    return tag("div", tag("p", f"{correction.reason} {advice}"), row(*buttons), class_="offer")
