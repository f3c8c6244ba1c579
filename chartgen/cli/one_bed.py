"""The lengths that `forward` and `solve` are given, and the bed as they understood it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Annotated, Any

from chartgen.book.lengths import FIELD, is_in_field_units
from chartgen.cli.options import quantity
from chartgen.cli.terminal import remark
from chartgen.errors import warn
from chartgen.options.table import EVERY_KEY
from chartgen.support import units


@dataclass(frozen=True)
class Length:
    """With the text that it was given as."""

    text: str
    metres: float

    @classmethod
    def parsed(cls, parse: Callable[[str], float], text: str) -> "Length":
        return cls(text.strip(), parse(text))


def _option(name: str, parse: Callable[[str], float], metavar: str, help: str) -> Any:
    return quantity(name, partial(Length.parsed, parse), metavar, help)


Hole = Annotated[
    Length, _option("--hole", EVERY_KEY["hole"].amount, "D", "Hole diameter, like 8in or 216mm.")
]
InvasionDiameter = Annotated[
    Length | None, _option("--di", EVERY_KEY["di"].amount, "D", "Diameter of the invaded zone.")
]
Mandrel = Annotated[
    Length | None,
    _option("--mandrel", EVERY_KEY["mandrel"].amount, "D", "Diameter of the insulating tool body."),
]
Thickness = Annotated[
    Length | None,
    _option("--thickness", units.length, "H", "Of a thin bed, like 6ft. It needs --shoulder."),
]


def metres(length: Length | None) -> float | None:
    return length.metres if length else None


def tell(
    lengths: Mapping[str, Length | None], resistivities: Mapping[str, float | None], json: bool
) -> None:
    """Echo the bed on standard error, and warn of a length that may lack its unit."""
    given = {name: length for name, length in lengths.items() if length and length.metres}
    is_field = any(is_in_field_units(length.text) for length in given.values())
    for name, length in given.items():
        if is_field and name not in ("hole", "mandrel") and units.is_number(length.text):
            warn(
                f"{name} {length.text} has no unit, so it is taken as "
                f"{_spelt(name, length, is_field)}, though other lengths are in inches or feet. "
                f"Write {length.text}{_field_unit(name)} or {length.text}m to say which"
            )
    if json:
        return
    parts = [f"{name} {_spelt(name, length, is_field)}" for name, length in given.items()]
    parts += [f"{name} {value:g} ohm·m" for name, value in resistivities.items() if value]
    remark(f"{'Bed' if 'thickness' in given else 'Thick bed'}: {', '.join(parts)}")


def _field_unit(name: str) -> str:
    return FIELD.thickness_unit if name == "thickness" else FIELD.diameter_unit


def _spelt(name: str, length: Length, is_field: bool) -> str:
    unit = _field_unit(name)
    in_field_units = f" ({length.metres / units.METRES_PER[unit]:.4g} {unit})"
    return f"{length.metres:.4g} m{in_field_units * is_field}"
