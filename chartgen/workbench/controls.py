"""The controls of a form. Every one can be reached and set from the keyboard."""

from collections.abc import Mapping
from math import log10
from typing import Any

from chartgen.plots.report.markup import Markup, tag


def row(*parts: Markup) -> Markup:
    return tag("div", parts, class_="row")


def button(words: str, **attributes: Any) -> Markup:
    return tag("button", words, type="button", **attributes)


def field(label: str, **attributes: Any) -> Markup:
    return tag("label", tag("span", label), tag("input", autocomplete="off", **attributes))


def select(label: str, name: str, choices: Mapping[str, str], first: str = "") -> Markup:
    options = [
        tag("option", words, value=value, **({"selected": ""} if value == first != "" else {}))
        for value, words in choices.items()
    ]
    return tag("label", tag("span", label), tag("select", options, name=name))


def slider(name: str, label: str, value: str, low: float, high: float) -> Markup:
    """It moves by the logarithm."""
    ends = {"min": log10(low), "max": log10(high), "step": 0.005}
    return tag(
        "div",
        tag("span", label),
        tag("input", type="range", data_slides=name, aria_label=label, **ends),
        tag("input", name=name, value=value, aria_label=label, autocomplete="off"),
        class_="slider",
    )
