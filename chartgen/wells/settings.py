"""What a user can say about the inversion of a log."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Self

from chartgen.arrays import check_error
from chartgen.errors import ChartgenError
from chartgen.files import PathLike


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The options of `chartgen invert`, under the same names. Numbers are metres and ohm·m."""

    with_logs: Sequence[PathLike] = ()
    curves: Mapping[str, str] = field(default_factory=dict)
    """A formula for each named curve, or "none" to leave the curve out."""
    hole: float | str | None = None
    rm: float | str | None = None
    temperature: Sequence[str] = ()
    gradient: str | None = None
    fit_rm: bool = False
    mandrel: float | None = None
    error: float = 0.05
    ri: float | None = None
    di: float | None = None
    top: float | None = None
    bottom: float | None = None
    tables: PathLike | None = None
    beds: PathLike | None = None
    """"auto", or a file of boundaries."""
    fit_shifts: bool = False

    def __post_init__(self) -> None:
        for name in ("with_logs", "temperature"):  # one item needs no list
            value = getattr(self, name)
            object.__setattr__(
                self, name, tuple(value) if isinstance(value, list | tuple) else (value,)
            )
        check_error(self.error)
        if self.fit_shifts and not self.beds:
            raise ChartgenError("--fit-shifts needs --beds: depth shifts show only at boundaries")

    @property
    def inputs(self) -> list[PathLike]:
        """The files that are read besides the log."""
        beds = None if self.beds == "auto" else self.beds
        return [path for path in (*self.with_logs, self.tables, beds) if path]

    def reading(self, instead: Callable[[PathLike], PathLike]) -> Self:
        """These settings with each of `inputs` replaced."""
        return replace(
            self,
            with_logs=[instead(path) for path in self.with_logs],
            tables=instead(self.tables) if self.tables else None,
            beds=instead(self.beds) if self.beds and self.beds != "auto" else self.beds,
        )
