"""Write the reference, the vocabulary and the keywords of `interpret`. --check only compares."""

import ast
import enum
import inspect
import re
import sys
import textwrap
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any

import chartgen
from chartgen import relations
from chartgen.book.build import Book
from chartgen.field.zone import PayInterval, Zone
from chartgen.fluids.invasion_profile import Profile, Step
from chartgen.fluids.rock import RockOptions
from chartgen.fluids.salinity.results import (
    SALINITY_MEANINGS,
    Base,
    Calibration,
    Layer,
    Salinity,
    Sample,
    Screen,
    WellWater,
)
from chartgen.fluids.salinity.settings import SalinityOptions
from chartgen.fluids.saturation_results import SATURATION_MEANINGS, Saturation
from chartgen.inversion.design import Rating, Spacings
from chartgen.inversion.flags import MEANINGS
from chartgen.inversion.sounding.inverter import Fit
from chartgen.inversion.sounding.solve import Pair, Solution
from chartgen.logs.verdict import Stretch
from chartgen.scans.tracing import Look
from chartgen.wells.archive.job import Well
from chartgen.wells.bed_remarks import Country
from chartgen.wells.digitize import TracedLog
from chartgen.wells.held_out import Prediction
from chartgen.wells.interpretation import Interpretation
from chartgen.wells.interpreting.options import InterpretOptions
from chartgen.wells.mistracing.correction import Correction
from chartgen.wells.settings import InvertOptions, WellOptions
from scripts import options_page, vocabulary_page

PAGE = Path(__file__).parents[1] / "docs" / "reference.md"
OPTIONS = [WellOptions, InterpretOptions, InvertOptions, RockOptions, SalinityOptions]
RESULTS = [
    Base,
    Book,
    Calibration,
    Correction,
    Country,
    Fit,
    Interpretation,
    Layer,
    Look,
    Pair,
    PayInterval,
    Prediction,
    Profile,
    Rating,
    Salinity,
    Sample,
    Saturation,
    Screen,
    Solution,
    Stretch,
    Spacings,
    Step,
    TracedLog,
    Well,
    WellWater,
    Zone,
]
INTRODUCTION = """\
# Python reference

<!-- Written by `python -m scripts.reference` from the docstrings and options/table.toml. -->

The public names are those of `chartgen` and `chartgen.relations`. Other module paths can change.
Lengths are in metres, resistivities in ohm·m and temperatures in °C. `hole` and `di` are diameters.
Porosities, saturations and volumes are fractions.

The tests run every example, after `from chartgen import *` and `from chartgen.relations import *`,
beside the folder `examples` and the `es.h5` that `chartgen build es` writes.
"""
_MEANINGS: dict[type, Any] = {
    chartgen.Flag: MEANINGS,
    chartgen.SalinityFlag: SALINITY_MEANINGS,
    chartgen.SaturationFlag: SATURATION_MEANINGS,
}


def public(module: Any) -> list[Any]:
    return [getattr(module, name) for name in sorted(module.__all__) if name != "__version__"]


def _tree(thing: Any) -> Any:
    return ast.parse(textwrap.dedent(inspect.getsource(thing))).body[0]


def _signature(function: Any) -> str:
    tree = _tree(function)
    parameters = re.split(r", (?![^\[(]*[\])])", ast.unparse(tree.args).replace("files.", ""))
    parameters = [parameter for parameter in parameters if parameter != "self"]
    result = f" -> {ast.unparse(tree.returns)}".replace("'", "")
    line = f"{tree.name}({', '.join(parameters)}){result}"
    if len(line) > 90:
        listed = "".join(f"    {parameter},\n" for parameter in parameters)
        line = f"{tree.name}(\n{listed}){result}"
    return f"```python\n{line}\n```"


def _prose(thing: Any) -> Iterator[str]:
    """A docstring's paragraphs as Markdown: parameters as a list, and examples as code."""
    if not thing.__doc__:
        raise SystemExit(f"{thing} has no docstring")
    for paragraph in inspect.cleandoc(thing.__doc__).split("\n\n"):
        if paragraph.startswith(">>>"):
            yield f"```pycon\n{paragraph}\n```"
        else:
            yield re.sub(r"(?m)^([a-z_0-9]+(?:, [a-z_0-9]+)*): ", r"- `\1`: ", paragraph)


def _fields(kind: type) -> Iterator[tuple[str, str]]:
    """The name and the meaning of each public field and property."""
    if issubclass(kind, enum.Flag):
        yield from ((f"{f.name} = {f.value}", words) for f, words in _MEANINGS[kind].items())
        return
    for statement, following in pairwise([*_tree(kind).body, None]):
        if isinstance(statement, ast.AnnAssign):
            name = ast.unparse(statement.target)
            if name.startswith("_"):
                continue
            if not isinstance(following, ast.Expr):
                raise SystemExit(f"{kind.__name__}.{name} has no docstring")
            yield name, " ".join(ast.literal_eval(following.value).split())
    for name, member in inspect.getmembers(kind, lambda member: isinstance(member, property)):
        if not name.startswith("_"):
            yield name, " ".join(_prose(member))


def _entry(thing: Any, described: dict[Any, str]) -> Iterator[str]:
    """`described` has the class under which each method stands."""
    yield f"### {thing.__name__}"
    if not inspect.isclass(thing):
        yield _signature(thing)
        yield from _prose(thing)
        return
    yield from _prose(thing)
    if thing is InterpretOptions:
        yield from options_page.tables()
    elif rows := [f"- `{name}`: {meaning}" for name, meaning in _fields(thing)]:
        yield "\n".join(rows)
    for name, method in inspect.getmembers(thing, inspect.isfunction):
        if not name.startswith("_") and method.__module__.startswith("chartgen"):
            if method in described:
                yield f"It has [`{name}`](#{described[method].lower()}{name}) too."
                continue
            described[method] = thing.__name__
            yield f"#### {thing.__name__}.{name}"
            yield _signature(method)
            yield from _prose(method)


def page() -> str:
    sections = {
        "Functions": [thing for thing in public(chartgen) if not inspect.isclass(thing)],
        "Classes": [thing for thing in public(chartgen) if inspect.isclass(thing)],
        "Options": OPTIONS,
        "Results": RESULTS,
        "chartgen.relations": public(relations),
    }
    parts = [INTRODUCTION.strip()]
    described: dict[Any, str] = {}
    for heading, things in sections.items():
        parts.append(f"## {heading}")
        parts += [part for thing in things for part in _entry(thing, described)]
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    texts = {
        PAGE: page(),
        vocabulary_page.PAGE: vocabulary_page.page(),
        options_page.MODULE: options_page.module(),
    }
    for path, text in texts.items():
        if "--check" not in sys.argv:
            path.write_text(text, encoding="utf-8", newline="\n")
        elif path.read_text(encoding="utf-8") != text:
            sys.exit(f"{path.name} is out of date; run python -m scripts.reference")
