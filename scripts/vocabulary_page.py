"""The manual's page of chartgen/logs/vocabulary.toml."""

from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

from chartgen.logs.vocabulary import meanings, usual_sondes

PAGE = Path(__file__).parents[1] / "docs" / "vocabulary.md"
INTRODUCTION = """\
# What curves and header lines mean

<!-- Written by `python -m scripts.reference` from chartgen/logs/vocabulary.toml. Edit that. -->

A curve or a header line has a meaning if its mnemonic or its description says so, no word denies
it, and the rest of the evidence allows it. Earlier mnemonics are preferred. [Reading logs](logs.md)
says how units and values are weighed, and which options overrule this table.

Letter case and punctuation do not count. In a mnemonic, `#` is any number, and one in brackets is
shared with other things. A phrase matches the starts of words; `.` ends a word, `+` joins
parts that may stand apart, and `=` means the whole description.
"""


def _rows(section: str) -> Iterator[str]:
    yield "| Meaning | Unit | Mnemonics | Description | Unless it says |"
    yield "|---|---|---|---|---|"
    for entry in meanings(section).values():
        names = " ".join([*entry.names, *(f"({name})" for name in entry.shared)])
        orders = {"First": entry.first, "Last": entry.last}
        means = [f"{place} if it says {', '.join(said)}" for place, said in orders.items() if said]
        unit = entry.unit or " or ".join(entry.measures)
        words = [", ".join(entry.words), ", ".join(entry.against)]
        cells = [". ".join([entry.means, *means]), unit, names, *words]
        yield f"| {' | '.join(cells)} |"


def page() -> str:
    by_tool = groupby(usual_sondes().items(), key=lambda pair: pair[1])
    tools = [f"| `{tool}` | {' '.join(name for name, _ in pairs)} |" for tool, pairs in by_tool]
    quantities = [f"| {q.means} | {', '.join(q.words)} |" for q in meanings("quantities").values()]
    parts = [
        INTRODUCTION.strip(),
        "## Tools that are assumed from a mnemonic",
        "\n".join(["| Tool | Mnemonics |", "|---|---|", *tools]),
        "## Curves",
        "\n".join(_rows("curves")),
        "## What a description says that a curve measures",
        "\n".join(["| Quantity | Description |", "|---|---|", *quantities]),
        "## Header lines",
        "A digit after a mnemonic, as in RM2, is the number of its run.",
        "\n".join(_rows("header")),
    ]
    return "\n\n".join(parts) + "\n"
