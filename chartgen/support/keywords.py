"""Telling a caller which keyword was meant."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar, get_args

from chartgen.errors import suggest

Parameters = ParamSpec("Parameters")
Result = TypeVar("Result")


def keywords_of(function: Callable[..., object]) -> list[str]:
    known: list[str] = []
    for name, parameter in inspect.signature(function).parameters.items():
        if parameter.kind is parameter.VAR_KEYWORD:  # **options: Unpack[a TypedDict]
            known += get_args(parameter.annotation)[0].__annotations__
        elif name != "self":
            known.append(name)
    return known


def spellchecked(function: Callable[Parameters, Result]) -> Callable[Parameters, Result]:
    """Make the TypeError for an unknown keyword name the nearest known one."""
    known = keywords_of(function)

    @wraps(function)
    def checked(*arguments: Parameters.args, **keywords: Parameters.kwargs) -> Result:
        for name in keywords:
            if name not in known:
                caller = function.__qualname__.removesuffix(".__init__")
                raise TypeError(
                    f"{caller}() got an unexpected keyword argument '{name}'. "
                    + suggest(name, known)
                )
        return function(*arguments, **keywords)

    return checked
