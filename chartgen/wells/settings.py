"""What a user can say about the inversion of a log."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self, TypedDict

from chartgen.errors import ChartgenError
from chartgen.support.arrays import check_anisotropy, check_error
from chartgen.support.files import PathLike


class InvertOptions(TypedDict, total=False):
    """The keywords of `invert_log` and `invert_archive`: the options of `chartgen invert`."""

    with_logs: Sequence[PathLike] | PathLike
    """Files of more curves, such as a caliper."""
    curves: Mapping[str, str]
    """A formula for each named curve, or "none" to leave the curve out."""
    hole: float | str | None
    """The diameter in m, or text like "8in", or a caliper's name."""
    rm: float | str | None
    """The mud in ohm·m, or text like "1.2@75F", or a curve's name."""
    temperature: Sequence[str] | str
    """Of the well, like "60C@1500". Several make a line. Or a curve's name."""
    gradient: str | None
    """Of temperature, like "30C/km"."""
    fit_rm: bool
    """Fit one factor for the mud's resistivity."""
    mandrel: float | None
    """The diameter of an insulating tool body, m."""
    error: float
    """The standard error of a reading, as a fraction. Default: 0.05."""
    ri: float | None
    """The invaded zone's resistivity, ohm·m, if it is known."""
    di: float | None
    """Its diameter, m, if it is known."""
    top: float | None
    """The first depth, m."""
    bottom: float | None
    """The last depth, m."""
    tables: PathLike | None
    """A file from `build`. Default: the cache."""
    beds: PathLike | None
    """To model the beds: "auto", or a file of boundaries."""
    fit_shifts: bool
    """With `beds`, fit each curve's depth shift."""
    fit_gains: bool
    """With `beds`, fit each curve's gain. Default: true."""
    anisotropy: float | None
    """λ = √(Rv/Rh) of all the rock, if it is known. Default: fitted with `beds`, or else 1."""
    casing: float | str | None
    """The shoe's depth in m, or text like "100ft", or "none". Default: as stated or detected."""
    exclude: Sequence[str] | str
    """Depths to leave out: "300:320" in every sonde, or "LAT=980ft:1050ft" in one curve."""
    sheet: str | None
    """The sheet, frame or data section, in a file that holds several logs."""
    sondes_only: bool
    """Leave out induction and guard curves, unless `curves` names them."""
    corrected: Sequence[str] | str
    """Curves that the contractor has corrected for the hole."""
    hold_out: str | None
    """A curve to keep out of the fit, and to predict from the result."""


@dataclass(frozen=True, kw_only=True)
class Settings:
    """`InvertOptions`, checked and with their defaults."""

    with_logs: Sequence[PathLike] = ()
    curves: Mapping[str, str] = field(default_factory=dict)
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
    fit_shifts: bool = False
    fit_gains: bool = True
    anisotropy: float | None = None
    casing: float | str | None = None
    exclude: Sequence[str] = ()
    sheet: str | None = None
    sondes_only: bool = False
    corrected: Sequence[str] = ()
    hold_out: str | None = None

    @classmethod
    def of(cls, options: Mapping[str, Any]) -> Self:
        return cls(**options)

    def __post_init__(self) -> None:
        for name in ("with_logs", "temperature", "exclude", "corrected"):  # one item needs no list
            value = getattr(self, name)
            object.__setattr__(
                self, name, tuple(value) if isinstance(value, list | tuple) else (value,)
            )
        check_error(self.error)
        if self.anisotropy is not None:
            check_anisotropy(self.anisotropy)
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
