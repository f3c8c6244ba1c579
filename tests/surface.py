"""The public surface of the installed chartgen. Run it on a release to record that release."""

import dataclasses
import enum
import inspect
import json

import typer

import chartgen
from chartgen import relations
from chartgen.cli import app

PRESETS = ("bkz", "dewitte", "es", "penetration", "slimhole")


def parameters(function):
    def default(value):
        plain = isinstance(value, str | int | float | tuple | None)
        return "required" if value is inspect.Parameter.empty else repr(value) if plain else "some"

    return [
        [name, parameter.kind.name, default(parameter.default)]
        for name, parameter in inspect.signature(function).parameters.items()
        if not name.startswith("_")
    ]


def members(kind):
    names = {name for name in dir(kind) if not name.startswith("_")}
    if dataclasses.is_dataclass(kind):
        names |= {f.name for f in dataclasses.fields(kind) if not f.name.startswith("_")}
    return sorted(names)


def surface():
    found = {"signatures": {}, "members": {}, "flags": {}}
    for module in (chartgen, relations):
        for name in set(module.__all__) - {"__version__"}:
            thing, path = getattr(module, name), f"{module.__name__}.{name}"
            if not inspect.isclass(thing):
                found["signatures"][path] = parameters(thing)
            elif issubclass(thing, enum.Flag):
                found["flags"][path] = {flag.name: flag.value for flag in thing}
            elif issubclass(thing, Exception):
                found["members"][path] = [kind.__name__ for kind in thing.__mro__]
            else:
                found["members"][path] = members(thing)
                found["signatures"][path] = parameters(thing)
                for method, function in inspect.getmembers(thing, inspect.isfunction):
                    if not method.startswith("_"):
                        found["signatures"][f"{path}.{method}"] = parameters(function)
    found["options"] = {
        name: {option.opts[0]: option.required for option in command.params}
        for name, command in typer.main.get_command(app).commands.items()
    }
    found["charts"] = {preset: chartgen.list_charts(preset) for preset in PRESETS}
    return found


if __name__ == "__main__":
    print(json.dumps(surface(), ensure_ascii=False, sort_keys=True))
