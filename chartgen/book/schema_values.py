"""The kinds of value that a config's keys take."""

from collections.abc import Callable
from typing import Annotated, Any, Literal

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainValidator,
)

from chartgen.errors import ChartgenError
from chartgen.model.tool import Tool
from chartgen.physics.tools import as_tool
from chartgen.support import units
from chartgen.support.arrays import ANISOTROPY_LIMITS


def between(low: float, high: float, hint: str = "") -> BeforeValidator:
    def check(value: Any) -> float:
        if not low <= (result := units.positive_number(value)) <= high:
            raise ChartgenError(f"must be from {low:g} to {high:g}, not {value}{hint}")
        return result

    return BeforeValidator(check)


def listed(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


def ascending(read: Callable[[Any], float]) -> Any:
    """A list of 1 to 60 values, in any order; one value needs no brackets."""
    return Annotated[
        tuple[float, ...],
        Field(min_length=1, max_length=60),
        BeforeValidator(lambda value: sorted({read(item) for item in listed(value)})),
    ]


RATIO = between(1e-4, 1e6)
DI_RATIO = between(1, 300, "; di cannot be under the hole size")
ANISOTROPY = between(*ANISOTROPY_LIMITS, "; it is √(Rv/Rh)")
Ratio = Annotated[float, RATIO]
Diameter = Annotated[float, BeforeValidator(units.diameter)]
AnyTool = Annotated[Tool, PlainValidator(as_tool)]
Ratios: Any = ascending(RATIO.func)  # type: ignore[arg-type]
DiRatios: Any = ascending(DI_RATIO.func)  # type: ignore[arg-type]
Anisotropies: Any = ascending(ANISOTROPY.func)  # type: ignore[arg-type]
Diameters: Any = ascending(units.diameter)
Kinds = Annotated[tuple[Literal["normal", "lateral"], ...], BeforeValidator(listed)]


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)
