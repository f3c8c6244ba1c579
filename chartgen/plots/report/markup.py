"""HTML in which the user's text stays text."""

import json
from collections.abc import Iterable
from html import escape
from importlib.resources import files
from typing import Any

from chartgen.version import __version__


class Markup(str):
    """Text that is HTML already."""


def tag(name: str, /, *children: str | Iterable[str], **attributes: Any) -> Markup:
    """An element. Children that are not `Markup` are escaped. `class_` stands for `class`."""
    listed = "".join(
        f' {key.rstrip("_").replace("_", "-")}="{escape(str(value))}"'
        for key, value in attributes.items()
    )
    flat = (c for child in children for c in ([child] if isinstance(child, str) else child))
    inner = "".join(child if isinstance(child, Markup) else escape(child) for child in flat)
    return Markup(f"<{name}{listed}>" + ("" if name == "input" else f"{inner}</{name}>"))


def asset(name: str, package: str = __package__) -> Markup:
    return Markup(files(package).joinpath(name).read_text("utf-8"))


def script_data(name: str, value: Any) -> Markup:
    """JSON that cannot end its own element."""
    text = json.dumps(value, allow_nan=False).replace("<", "\\u003c")
    return tag("script", Markup(text), type="application/json", id=name)


def document(title: str, *body: str | Iterable[str]) -> str:
    head = Markup(
        '<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">'
        '<link rel="icon" href="data:,">'
    )
    page = tag(
        "html",
        tag("head", head, tag("title", title), tag("style", asset("report.css"))),
        tag("body", *body, tag("footer", f"chartgen {__version__}")),
        lang="en",
    )
    return f"<!DOCTYPE html>\n{page}\n".encode(errors="replace").decode()
