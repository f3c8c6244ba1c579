"""Results that show as a few lines at a prompt, and as a small table in a notebook."""

from collections.abc import Iterator
from dataclasses import fields
from html import escape
from typing import Any

import numpy as np

Row = tuple[str, str]
_MOST_ROWS = 12
_LONGEST_TEXT = 70


class Shown:
    """For a dataclass with `repr=False`."""

    def _rows(self) -> list[Row]:
        return list(_fields(self))[:_MOST_ROWS]

    def __repr__(self) -> str:
        rows = self._rows()
        width = max((len(name) for name, _ in rows), default=0)
        lines = [f"  {name:<{width}}  {_short(text)}" for name, text in rows]
        return "\n".join([type(self).__name__, *lines])

    def _repr_html_(self) -> str:
        cell = '<{0} style="text-align: left">{1}</{0}>'.format
        rows = (
            f"<tr>{cell('th', escape(name))}{cell('td', escape(_short(text)))}</tr>"
            for name, text in self._rows()
        )
        return f"<table><caption>{type(self).__name__}</caption>{''.join(rows)}</table>"


def _fields(result: Any) -> Iterator[Row]:
    for field in fields(result):
        value = getattr(result, field.name)
        if not field.name.startswith("_") and (text := spelt(value)):
            yield field.name, text


def spelt(value: Any) -> str:
    """A number, or the range and the size of many. Empty for what has nothing to show."""
    if value is None or isinstance(value, Shown):
        return ""
    if isinstance(value, str):
        return value
    if isinstance(value, list | tuple | dict):
        return f"{len(value)} item{'s' * (len(value) > 1)}" if value else ""
    values = np.asarray(value)
    if values.dtype.kind not in "fiub":
        return ", ".join(dict.fromkeys(filter(None, map(str, values.ravel()))))
    known = values[np.isfinite(values)].astype(float)
    if not known.size:
        return "unknown" * bool(values.size)
    if not values.ndim:
        return f"{known[0]:.5g}"
    span = f"{known.min():.4g} to {known.max():.4g}"
    return f"{span}, median {np.median(known):.4g} ({known.size} values)"


def _short(text: str) -> str:
    line = " ".join(text.split())
    return line if len(line) <= _LONGEST_TEXT else line[: _LONGEST_TEXT - 1] + "…"
