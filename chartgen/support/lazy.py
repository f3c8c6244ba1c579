"""Names that are imported on first use, so that the command starts at once."""

from collections.abc import Callable, Mapping
from importlib import import_module
from typing import Any

from chartgen.errors import ChartgenError


def lazy_names(module: str, homes: Mapping[str, str]) -> Callable[[str], Any]:
    """A `__getattr__` for `module`. `homes` gives the module of chartgen that holds each name."""

    def find(name: str) -> Any:
        if name not in homes:
            raise AttributeError(f"module '{module}' has no attribute '{name}'")
        return getattr(import_module(f"chartgen.{homes[name]}"), name)

    return find


def optional(name: str) -> Any:
    """A library that chartgen does not install."""
    try:
        return import_module(name)
    except ImportError:
        raise ChartgenError(f"this needs {name}: pip install {name}") from None
