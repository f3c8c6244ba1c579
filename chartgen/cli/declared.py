"""A command's options from the table, and its help in sections."""

import inspect
import re
from collections.abc import Callable, Iterable, Mapping
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from chartgen.errors import blaming, option
from chartgen.options import table
from chartgen.options.key import FLAG, LIST, PATH, PATHS, TABLE, Key, in_shape, parsed

Command = Callable[..., None]
USUAL = table.TITLES["usual"]
PICTURES = table.TITLES["pictures"]
SEVERAL_WELLS = "Several wells"
_OTHERS = "Other options"
_MOST_IN_ONE_LIST = 25
_RANGE = re.compile(r"  \[[^][]*\bx[<>]=?\d+\]$")
"""How typer ends the help of a number with limits, like [x>=1]."""


class InSections(TyperCommand):
    """Its help lists each option under its `rich_help_panel`, in plain text."""

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        arguments = [one for one in self.get_params(ctx) if one.param_type_name == "argument"]
        names = [_name(one) if one.required else f"[{_name(one)}]" for one in arguments]
        return ["[OPTIONS]", *names]

    def format_options(self, ctx: Any, formatter: Any) -> None:
        titles = ["Arguments", "Options", *table.TITLES.values()]
        sections: dict[str, list[Any]] = {title: [] for title in titles}
        parameters = self.get_params(ctx)
        has_sections = len(parameters) > _MOST_IN_ONE_LIST
        unplaced = []
        for parameter in parameters:
            if not (row := parameter.get_help_record(ctx)):
                continue
            row = row[0], _RANGE.sub("", row[1])
            if parameter.param_type_name == "argument":
                sections["Arguments"].append((_name(parameter), getattr(parameter, "help", "")))
            elif has_sections and (title := getattr(parameter, "rich_help_panel", None)):
                sections.setdefault(title, []).append(row)
            else:
                unplaced.append(row)
        sections[_OTHERS if has_sections else "Options"] = unplaced
        for title, rows in sections.items():
            if rows:
                with formatter.section(title):
                    formatter.write_dl(rows)


def _name(argument: Any) -> str:
    """Like LOG, or LOG... if it takes several."""
    name = (argument.metavar or argument.name.upper()).replace("[", "").replace("]", "")
    return str(name.removesuffix("...") + "..." * (argument.nargs != 1))


def taking(keys: Iterable[Key]) -> Callable[[Command], Command]:
    """Give a command these options. Its `**given` gets those that were typed, by keyword."""
    declared = {key.keyword or key.name: key for key in keys}

    def decorated(command: Command) -> Command:
        @wraps(command)
        def with_options(**values: Any) -> None:
            for keyword, key in declared.items():
                if values[keyword] in (None, [], (), key.is_on):
                    del values[keyword]
            command(**values)

        *own, _ = inspect.signature(command).parameters.values()
        parameters = [*own, *(_parameter(*pair) for pair in declared.items())]
        with_options.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        with_options.__annotations__ = {one.name: one.annotation for one in parameters}
        return with_options

    return decorated


def chosen(*groups: str, also: str = "", but: str = "", usual: str = "") -> dict[str, Key]:
    """The options of some groups, with or without others. Those that are `usual` come first."""
    names = {*table.of_groups(*groups), *also.split()} - set(but.split())
    keys = {name: key for name, key in table.EVERY_KEY.items() if name in names}
    first = {name: keys.pop(name)._replace(section=USUAL) for name in usual.split()}
    return first | keys


def as_keywords(keys: Mapping[str, Key], given: Mapping[str, Any]) -> dict[str, Any]:
    """From text to the numbers, tables and paths that the library takes."""
    found = {}
    for keyword, text in given.items():
        key = keys[table.BY_KEYWORD[keyword].name]
        with blaming(option(key.name)):
            value = in_shape(key, text)
            found[keyword] = parsed(key, value) if key.becomes_numbers else value
        if key.shape == PATHS:
            found[keyword] = [Path(path) for path in value]
        elif key.shape == PATH and not key.choices:
            found[keyword] = Path(value)
    return found


def _parameter(keyword: str, key: Key) -> inspect.Parameter:
    """Every value stays text, as in a well file."""
    spellings = [option(name) for name in (key.name, key.alias) if name]
    if key.is_on:
        spellings = [f"{option(key.name)}/{option(f'no_{key.name}')}"]
    kind: Any = list[str] | None if key.shape in (LIST, PATHS, TABLE) else str | None
    described = typer.Option(
        *spellings, metavar=key.metavar or None, help=key.meaning, rich_help_panel=key.section
    )
    return inspect.Parameter(
        keyword,
        inspect.Parameter.KEYWORD_ONLY,
        default=key.is_on if key.shape == FLAG else None,
        annotation=Annotated[bool if key.shape == FLAG else kind, described],
    )
