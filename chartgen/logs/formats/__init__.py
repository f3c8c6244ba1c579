"""The formats of a log file. Each is a module of this folder with a `FORMAT`."""

from collections.abc import Callable
from functools import cache
from importlib import import_module
from typing import NamedTuple

from chartgen.logs.log import Log
from chartgen.logs.source import Source

FORMATS = ("workbook", "dlis", "las", "forward", "delimited")
"""They are asked in this order, and the last takes whatever is left."""


class Format(NamedTuple):
    endings: tuple[str, ...]
    """Of the files in a folder that are taken for logs."""
    recognises: Callable[[Source], bool]
    """Whether the content is of this format, whatever the file's name."""
    read: Callable[[Source], Log]


@cache
def formats() -> list[Format]:
    return [import_module(f"{__name__}.{name}").FORMAT for name in FORMATS]


def endings() -> tuple[str, ...]:
    return tuple(ending for known in formats() for ending in known.endings)
