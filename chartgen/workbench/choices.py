"""A refusal that an option would cure becomes a question on the page."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path
from typing import Any

from chartgen.errors import ChartgenError, options_named, quietly, speaking
from chartgen.logs.formats.parts import PartError
from chartgen.logs.log import Curve, Log
from chartgen.logs.read import read_log
from chartgen.logs.sondes import sondes_of
from chartgen.options.voices import AS_FIELDS
from chartgen.plots.report.markup import Markup, tag
from chartgen.wells.interpreting import keys
from chartgen.wells.interpreting.folder import Place
from chartgen.wells.interpreting.keys import KEYS, Key
from chartgen.workbench.routing import Page

_POINTER_TO_A_FIELD = re.compile(r"(?<=\.) (Choose|Name|Settle) (one |it )?with [^.]*“.*$")
"""A message's last sentence, which is not needed right above that field."""
_USUAL_SONDES = {
    "A8inM": "8 in normal",
    "A16inM": "16 in (short) normal",
    "A32inM": "32 in normal",
    "A64inM": "64 in (long) normal",
    "A208inM32inN": "18 ft 8 in lateral",
    "A0.4M0.1N": "0.45 m lateral",
    "A1.0M0.1N": "1.05 m lateral",
    "A2.0M0.5N": "2.25 m lateral",
    "A4.0M0.5N": "4.25 m lateral",
    "N6.0M0.5A": "0.5 m normal",
    "6FF40": "deep induction",
    "BK3": "guard",
    "none": "leave it out",
}


class QuestionError(ChartgenError):
    """A log cannot be opened until one of these options is given, or changed."""

    def __init__(
        self, message: str, names: list[str], sheets: Mapping[str, str], log: Log | None
    ) -> None:
        super().__init__(message)
        self.names, self.sheets, self.log = names, sheets, log

    def follow(self, earlier: "QuestionError") -> None:
        """What was asked before stays on the page, where it can be put right."""
        self.names = list(dict.fromkeys([*earlier.names, *self.names]))
        self.sheets = self.sheets or earlier.sheets

    def answered(self, typed: Mapping[str, Any], options: Mapping[str, Any]) -> dict[str, Any]:
        """The options, with what was typed. A bare number has the unit shown beside it."""
        found = {keys.OTHER_NAMES.get(name, name): value for name, value in options.items()}
        for name in self.names:
            found[name] = self._value(KEYS[name], typed.get(name, ""))
        return {name: value for name, value in found.items() if value is not None}

    def _value(self, key: Key, typed: Any) -> Any:
        if isinstance(typed, dict):
            return {name: text.strip() for name, text in typed.items() if text.strip()} or None
        if not (text := str(typed).strip()):
            return None
        if key.shape == keys.FLAG:
            return True
        is_list = key.shape in (keys.LIST, keys.PATHS, keys.TABLE)
        parts = [part.strip() for part in text.split(";")] if is_list else [text]
        values = [key.completed(part, self.log.lengths) if self.log else part for part in parts]
        return values if is_list else values[0]


@contextmanager
def asking(log: Path, place: Place, options: Mapping[str, Any]) -> Iterator[None]:
    """Turn a refusal that names options into a `QuestionError`."""
    has_lines = place.well_file.is_file()
    try:
        with nullcontext() if has_lines else speaking(AS_FIELDS):
            yield
    except ChartgenError as error:
        sheets = error.parts if isinstance(error, PartError) else {}
        named = [*["sheet"] * bool(sheets), *options_named(error), *AS_FIELDS.named(str(error))]
        if not (names := [name for name in dict.fromkeys(named) if name in KEYS]):
            raise
        raise QuestionError(str(error), names, sheets, _readable(log, options)) from None


def ask_what_is_guessed(path: Path, options: Mapping[str, Any]) -> None:
    """A command goes on without these, and says so. The page can ask first, and does so once."""
    if not (log := _readable(path, options)):
        return
    doubts = {}
    if not log.stated_depth_unit:
        doubts["depth_unit"] = "The depths have no unit. Give it, or they are taken as metres."
    if not {"curve", "curves"} & set(options) and (unknown := _of_unknown_sondes(log)):
        doubts["curve"] = f"No sonde is known for {', '.join(unknown)}. Name it, or it is left out."
    if doubts:
        raise QuestionError(" ".join(doubts.values()), list(doubts), {}, log)


def _of_unknown_sondes(log: Log) -> list[str]:
    return [name for name, verdict in sondes_of(log).items() if verdict.is_open]


def _readable(path: Path, options: Mapping[str, Any]) -> Log | None:
    with quietly(), suppress(ChartgenError):
        log = read_log(path, options.get("sheet"), options.get("depth_unit"))
        return log if log.lengths else None
    return None


def page(question: QuestionError, title: str, options: Mapping[str, Any]) -> Page:
    given = {keys.OTHER_NAMES.get(name, name): value for name, value in options.items()}
    form = tag(
        "form",
        tag("h2", "Before this log can be opened"),
        tag("p", _POINTER_TO_A_FIELD.sub("", AS_FIELDS(str(question))), id="why"),
        [_field(question, KEYS[name], given.get(name)) for name in question.names],
        tag("button", "Open", type="submit", id="answer"),
        id="question",
        class_="sheet",
    )
    return Page(title, "question", [form], "question.js")


def _field(question: QuestionError, key: Key, value: Any) -> Markup:
    help_, log = key.help, question.log
    if key.name == "sheet" and question.sheets:
        control = _one_of(key.name, question.sheets, value)
    elif key.name == "curve" and log:
        help_ = "Pick each resistivity curve's sonde, or type its formula. Leave the others empty."
        control = _curves(log, keys.in_shape(key, value or {}))
    elif key.kind is keys.Kind.CHOICE:
        control = _one_of(key.name, dict.fromkeys(key.choices, ""), value)
    elif key.shape == keys.FLAG:
        ticked = {"checked": ""} if value else {}
        control = tag("input", type="checkbox", name=key.name, aria_label=key.label, **ticked)
    else:
        text = "; ".join(map(str, value)) if isinstance(value, list | tuple) else value or ""
        box = tag("input", name=key.name, value=text, aria_label=key.label, autocomplete="off")
        control = tag("label", box, tag("small", key.unit(log.lengths) if log else ""))
    return tag("fieldset", tag("legend", key.label), tag("p", help_), control)


def _one_of(name: str, choices: Mapping[str, str], chosen: Any) -> Markup:
    def choice(value: str, words: str) -> Markup:
        ticked = {"checked": ""} if value == chosen else {}
        radio = tag("input", type="radio", name=name, value=value, **ticked)
        return tag("label", radio, tag("b", value), tag("small", words))

    return tag("div", [choice(value, words) for value, words in choices.items()])


def _curves(log: Log, told: Mapping[str, str]) -> Markup:
    verdicts = sondes_of(log)

    def row(curve: Curve) -> Markup:
        box = tag(
            "input",
            data_curve=curve.name,
            value=told.get(curve.name, ""),
            placeholder=verdicts[curve.name].sonde or "",
            list="sondes",
            aria_label=f"The sonde of {curve.name}",
            autocomplete="off",
        )
        cells = [tag("b", curve.name), curve.unit, curve.description, box]
        return tag("tr", [tag("td", cell) for cell in cells])

    headings = tag("tr", [tag("th", word) for word in ("Curve", "Unit", "Description", "Sonde")])
    usual = [tag("option", words, value=formula) for formula, words in _USUAL_SONDES.items()]
    rows = [row(curve) for curve in log.curves[1:] if not curve.is_text]
    return tag("div", tag("table", headings, rows), tag("datalist", usual, id="sondes"))
