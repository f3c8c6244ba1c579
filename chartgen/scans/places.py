"""The line on which each value of a TOML file stands. tomllib does not say."""

import re
import tomllib
from collections import Counter
from dataclasses import dataclass, field

Key = tuple[str | int, ...]
"""Like ("curve", 0, "scales", 1, "left")."""

_TOKEN = re.compile(
    r'''"""(?:\\.|[^\\])*?"{3,5}|\'\'\'.*?'{3,5}|"(?:\\.|[^"\\])*"|'[^']*'|#[^\n]*'''
    r"""|[][{},=\n]|[^][{},=\s"'#]+""",
    re.S,
)


@dataclass(frozen=True)
class Places:
    """All are equal, so that two files that say the same in other layouts are equal too."""

    name: str = field(default="", compare=False)
    text: str = field(default="", compare=False)
    """Valid TOML."""

    def of(self, key: Key) -> str:
        """Like `well.toml, line 7`. A key that is absent has the line of what should hold it."""
        lines = _Walk(self.text).lines
        while key and key not in lines:
            key = key[:-1]
        parts = [self.name, f"line {lines[key]}" if key else ""]
        return ", ".join(filter(None, parts)) or "the scan file"


class _Walk:
    def __init__(self, text: str) -> None:
        self.lines: dict[Key, int] = {}
        self._tokens: list[tuple[str, int]] = []
        self._lengths: Counter[Key] = Counter()
        """Of the lists that headings in two brackets make."""
        line = 1
        for token in _TOKEN.findall(text):
            if not token.startswith("#"):
                self._tokens.append((token, line))
            line += token.count("\n")
        self._tokens.reverse()
        table: Key = ()
        while self._skip("\n"):
            if self._tokens[-1][0] == "[":
                table = self._heading()
            else:
                self._entry(table)

    def _skip(self, *marks: str) -> bool:
        """Pass over these, and say whether anything is left."""
        while self._tokens and self._tokens[-1][0] in marks:
            self._tokens.pop()
        return bool(self._tokens)

    def _until(self, *marks: str) -> str:
        passed = ""
        while self._tokens and self._tokens[-1][0] not in marks:
            passed += self._tokens.pop()[0]
        return passed

    def _heading(self) -> Key:
        line, written = self._tokens[-1][1], self._until("\n")
        names, key = _names(written.strip("[]")), Key()
        for count, name in enumerate(names, 1):
            key += (name,)
            self.lines.setdefault(key, line)
            if count == len(names) and written.startswith("[["):
                self._lengths[key] += 1
            if self._lengths[key]:
                key += (self._lengths[key] - 1,)
                self.lines.setdefault(key, line)
        return key

    def _entry(self, table: Key) -> None:
        key = table + _names(self._until("="))
        self._skip("=")
        self._value(key)

    def _value(self, key: Key) -> None:
        opening, self.lines[key] = self._tokens.pop()
        if opening not in ("[", "{"):
            self._until(",", "]", "}", "\n")
            return
        index = 0
        while self._skip(",", "\n") and self._tokens[-1][0] not in ("]", "}"):
            if opening == "[":
                self._value((*key, index))
            else:
                self._entry(key)
            index += 1
        self._tokens.pop()


def _names(dotted: str) -> Key:
    names, table = [], tomllib.loads(f"{dotted} = 0")
    while table:
        ((name, table),) = table.items()
        names.append(name)
    return tuple(names)
