"""The start page: the file chooser, what is open, the example wells and the presets."""

from collections.abc import Callable
from pathlib import Path

from chartgen.book.config import presets
from chartgen.plots.report.markup import Markup, tag
from chartgen.wells.interpreting.keys import KEYS, OTHER_NAMES
from chartgen.workbench.bench import Bench, Item, examples
from chartgen.workbench.routing import Page

_EXAMPLES = {
    "synthetic.las": "An electric survey of an oil sand: two normals and a lateral, in metres.",
    "water_well.las": "A water well: four normals, a gamma ray and a temperature log, in feet.",
}


def page(bench: Bench, address_of: Callable[[Item], str]) -> Page:
    chooser = tag(
        "label",
        tag("b", "Drop a file here, or choose one."),
        tag(
            "small", "A log (LAS, CSV, a workbook, DLIS), a scan, a chart config or a tables file."
        ),
        tag("input", type="file", id="file"),
        _options_in_force(bench),
        id="drop",
    )
    opened = [_open_item(item, address_of(item)) for item in bench.items]
    logs = [_offer(name, _EXAMPLES.get(name, "")) for name in examples()]
    books = [_offer(name, _first_comment(path)) for name, path in presets().items()]
    parts = [
        chooser,
        *(_cards("Open now", "Each is as you left it.", opened) if opened else []),
        *_cards("Example wells", "Simulated logs, to try moving beds and holding values.", logs),
        *_cards("Master curves", "Slide the charts of a set of sondes, and fit one bed.", books),
    ]
    return Page("chartgen workbench", "start", [tag("section", parts, id="offers")], "start.js")


def _options_in_force(bench: Bench) -> list[Markup]:
    names = (OTHER_NAMES.get(name, name) for name in bench.options)
    labels = ", ".join(KEYS[name].label if name in KEYS else name for name in names)
    return [tag("small", f"Each log gets these from the command: {labels}.")] if labels else []


def _cards(heading: str, remark: str, cards: list[Markup]) -> list[Markup]:
    return [tag("h2", heading, tag("small", remark)), tag("div", cards, class_="cards")]


def _offer(name: str, words: str) -> Markup:
    return tag("button", tag("b", name), tag("small", words), type="button", data_open=name)


def _open_item(item: Item, address: str) -> Markup:
    is_unsaved = item.is_unsaved
    state = ", with unsaved edits" if is_unsaved else "" if item.is_ready else ", not yet fitted"
    words = tag("small", item.view.noun.capitalize() + state, class_="unsaved" * is_unsaved)
    return tag("a", tag("b", item.given.path.name), words, href=address)


def _first_comment(preset: Path) -> str:
    """A preset opens with a line that describes it."""
    return preset.read_text("utf-8").partition("\n")[0].removeprefix("#").strip()
