"""What is declared of one option, and how its value is read and checked."""

from collections.abc import Sequence
from numbers import Real
from typing import Any, NamedTuple

from chartgen.errors import ChartgenError, suggest
from chartgen.options import kinds
from chartgen.options.kinds import QUANTITIES, Kind
from chartgen.support import units
from chartgen.support.units import Lengths

ONE, LIST, TABLE, FLAG, PATH, PATHS = "one", "list", "table", "flag", "path", "paths"
_KEPT_AS_WRITTEN = (Kind.DEPTH, Kind.TEMPERATURE, Kind.GRADIENT)
_WIDEST_IN_INCHES = 200
"""A larger bare diameter was more likely meant in millimetres."""


class ImpossibleError(ChartgenError):
    """A value is well written, and beyond what any well has."""


class Key(NamedTuple):
    name: str
    kind: Kind
    label: str = ""
    """Of its field in a form."""
    help: str = ""
    metavar: str = ""
    section: str = ""
    """The title that it stands under, in a help or a form."""
    group: str = ""
    """What it bears on, and so which commands take it."""
    shape: str = ONE
    choices: Sequence[str] = ()
    """The names to choose from. For another kind, the words that can stand for a value."""
    takes_others: bool = False
    """Whether there are more spellings than the choices, which the library checks."""
    takes_curve: bool = False
    takes_range: bool = False
    bounds: Sequence[float] = ()
    """The least and the most that is possible, in metres, ohm·m and °C. Default: its kind's."""
    parts: Sequence[Kind] = ()
    """The kinds of a pair's two numbers."""
    is_on: bool = False
    """Whether a switch is on unless it is turned off."""
    keyword: str = ""
    """Its name in Python, where that differs."""
    alias: str = ""

    def unit(self, lengths: Lengths) -> str:
        """To show beside its field, on a log with these lengths."""
        return kinds.shown_unit(self.kind, lengths)

    def completed(self, text: str, lengths: Lengths) -> str:
        """One value as it was typed in its field, with `unit` after each bare number."""
        return kinds.completed(self.kind, text, lengths)

    def depths(self, text: str) -> str:
        """One value with each bare depth in metres."""
        return kinds.with_depth_unit(self.kind, text, "m")

    @property
    def is_text(self) -> bool:
        """Whether a value stays text though it looks like a number."""
        return self.kind in (Kind.TEXT, Kind.CURVE, Kind.CHOICE, Kind.INTERVAL, Kind.SAMPLE)

    @property
    def becomes_numbers(self) -> bool:
        """Whether the library takes a value as numbers, and not as it was written."""
        may_be_more = self.takes_curve or self.takes_range or self.kind in _KEPT_AS_WRITTEN
        return self.kind is Kind.PAIR or (self.kind in QUANTITIES and not may_be_more)

    @property
    def meaning(self) -> str:
        """Its help with its choices or its unit, for where no form shows them."""
        if self.kind is Kind.CHOICE:
            *others, last = self.choices
            return f"{self.help} Choose {', '.join(others)} or {last}."
        if self.kind not in (Kind.RESISTIVITY, Kind.FLUID, Kind.VOLTAGE, Kind.DENSITY):
            return self.help
        first, stop, rest = self.help.removesuffix(".").partition(". ")
        return f"{first} ({QUANTITIES[self.kind].unit}){stop}{rest}."

    def parse(self, value: Any) -> Any:
        """One value, checked, as the library takes it."""
        if self.kind is Kind.CHOICE and not self.takes_others:
            return self._choice(value)
        if self.kind is Kind.PAIR:
            return self._pair(value)
        if self.kind not in QUANTITIES:
            return str(value) if self.is_text else value
        if self.takes_range:
            return self._range(value)
        if self.takes_curve or self.choices:
            if isinstance(value, str | Real) and units.is_quantity(value):  # type: ignore[arg-type]
                self.amount(value)
            return value
        amount = self.amount(value)
        return amount if self.becomes_numbers else value

    def amount(self, value: Any) -> float:
        """One number in metres, ohm·m or °C. An impossible one is refused."""
        read, unit, usual_bounds = QUANTITIES[self.kind]
        amount = read(value)
        least, most = self.bounds or usual_bounds
        if not least <= amount <= most:
            written = f"{value:g}" if isinstance(value, float) else value
            raise ImpossibleError(
                f"must be from {least:g} to {most:g}{f' {unit}' * bool(unit)}, not {written}"
                + self._slip(value, is_too_large=amount > most)
            )
        return amount

    def _slip(self, value: Any, is_too_large: bool) -> str:
        if not (is_too_large and units.is_number(str(value))):
            return ""
        number = units.number(value)
        if self.kind is Kind.INVASION:
            unit = "in" if number <= _WIDEST_IN_INCHES else "mm"
            return f". A bare length is in metres. Did you mean {number:g}{unit}?"
        if self.kind is Kind.GRADIENT:
            return f'. Did you mean "{number:g}C/km"?'
        return ""

    def _choice(self, value: Any) -> str:
        if (name := str(value).strip().lower().lstrip(".")) not in self.choices:
            noun = "choice" if self.name == "plot" else self.name
            raise ChartgenError(f"there is no {noun} '{value}'. {suggest(name, self.choices)}")
        return name

    def _pair(self, value: Any) -> tuple[float, float]:
        ends = list(value) if isinstance(value, list | tuple) else str(value).split(":")
        if len(ends) == 1 and self.metavar.endswith("]"):  # the second may be left off
            ends.append("0")
        if len(ends) != 2:
            raise ChartgenError(f"'{value}' must be written like 1.5:20")
        first, second = (
            Key(self.name, kind).amount(units.number(end))
            for kind, end in zip(self.parts, ends, strict=True)
        )
        return first, second

    def _range(self, value: Any) -> Any:
        """It stays text, like 1.7:1.9. A curve's name and an array pass."""
        if isinstance(value, list | tuple) and (self.kind is not Kind.FLUID or len(value) == 2):
            value = ":".join(map(str, value))
        if isinstance(value, str | Real) and units.is_quantity(value):  # type: ignore[arg-type]
            ends = [end.strip() for end in str(value).split(":")]
            is_percent = ends[-1].endswith("%")
            for end in ends:
                self.amount(end + "%" * (is_percent and units.is_number(end)))
        return value


def in_shape(key: Key, value: Any) -> Any:
    """The value as a list or a table, if the key has one. One item needs no list."""
    if key.shape in (LIST, PATHS):
        is_many = isinstance(value, list | tuple) or (
            key.shape == LIST and hasattr(value, "tolist")
        )
        return list(value) if is_many else [value]
    if key.shape == TABLE and not hasattr(value, "items"):
        pairs = [str(text).rpartition("=") for text in in_shape(key._replace(shape=LIST), value)]
        if not all(name.strip() and own.strip() for name, _, own in pairs):
            raise ChartgenError(f"must be written like {key.metavar}")
        return {name.strip(): own.strip() for name, _, own in pairs}
    if key.shape == FLAG and not isinstance(value, bool):
        raise ChartgenError(f"must be true or false, not {value!r}")
    return value


def parsed(key: Key, value: Any) -> Any:
    """A value that is `in_shape`, as the library takes it."""
    if key.shape == TABLE:
        return {name: key.parse(own) for name, own in value.items()}
    return [key.parse(own) for own in value] if key.shape == LIST else key.parse(value)
