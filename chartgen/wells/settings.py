"""What a user can say about the inversion of a log."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from math import inf
from typing import Any, Self, TypedDict

from chartgen.errors import ChartgenError, blaming, option
from chartgen.inversion.well.knowledge import InZone
from chartgen.logs.memory import LogLike
from chartgen.model.beds import Beds
from chartgen.model.rocks import setting_named
from chartgen.options.table import EVERY_KEY
from chartgen.support import units
from chartgen.support.arrays import check_anisotropy, check_error
from chartgen.support.files import PathLike, is_path
from chartgen.tables.lookup import TableSet

_QUANTITIES = ("mandrel", "error", "ri", "di", "anisotropy")


class WellOptions(TypedDict, total=False):
    """The keywords that describe a well, to `interpret` and to `invert_log`."""

    with_logs: Sequence[LogLike] | LogLike
    """Logs of more curves, such as a caliper."""
    curves: Mapping[str, str]
    """A formula for each named curve, or "none" to leave the curve out."""
    hole: float | str | None
    """The diameter in m, or text like "8in", or a caliper's name."""
    rm: float | str | None
    """The mud in ohm·m, or text like "1.2@75F", or a curve's name."""
    temperature: Sequence[str | float] | str | float
    """Of the well, in °C or like "60C@1500". Several make a line. Or a curve's name."""
    gradient: str | float | None
    """Of temperature, in °C a metre or like "30C/km"."""
    mandrel: float | None
    """The diameter of an insulating tool body, m."""
    error: float
    """The standard error of a reading, as a fraction. Default: 0.05."""
    ri: float | None
    """The invaded zone's resistivity, ohm·m, if it is known."""
    di: float | None
    """Its diameter, m, if it is known."""
    top: float | str | None
    """The first depth to report, in m or like "980ft". The fit reads on beyond it."""
    bottom: float | str | None
    """The last, likewise."""
    tables: PathLike | TableSet | None
    """A file from `build`, or `Tables`. Default: the cache."""
    beds: PathLike | Beds | None
    """To model the beds: "auto", or the boundaries of a bed file or of `Beds`."""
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
    depth_unit: str | None
    """Of the log's depths, like "ft", where it states none."""
    setting: str | None
    """The country rock: basin, carbonate, crystalline, alluvium or coal. Default: found."""


class InvertOptions(WellOptions, total=False):
    """The keywords of `invert_log` and `invert_archive`, besides those of `WellOptions`."""

    fit_rm: bool
    """Fit one factor for the mud's resistivity."""
    fit_shifts: bool
    """With `beds`, fit each curve's depth shift."""
    fit_gains: bool
    """With `beds`, fit each curve's gain. Default: true."""


@dataclass(frozen=True, kw_only=True)
class Settings:
    """`InvertOptions`, checked and with their defaults."""

    with_logs: Sequence[LogLike] = ()
    curves: Mapping[str, str] = field(default_factory=dict)
    hole: float | str | None = None
    rm: float | str | None = None
    temperature: Sequence[str | float] = ()
    gradient: str | float | None = None
    fit_rm: bool = False
    mandrel: float | None = None
    error: float = 0.05
    ri: float | None = None
    di: float | None = None
    top: float | str | None = None
    bottom: float | str | None = None
    tables: PathLike | TableSet | None = None
    beds: PathLike | Beds | None = None
    fit_shifts: bool = False
    fit_gains: bool = True
    anisotropy: float | None = None
    casing: float | str | None = None
    exclude: Sequence[str] = ()
    sheet: str | None = None
    sondes_only: bool = False
    corrected: Sequence[str] = ()
    hold_out: str | None = None
    depth_unit: str | None = None
    setting: str | None = None
    zone_settings: tuple[tuple[float, float, str], ...] = ()
    """A top and a bottom in metres, and the setting between them. It is no keyword.

    Each overrules `setting`, and any that comes before it.
    """
    zone_rocks: tuple[InZone, ...] = ()
    """Likewise, for `ri`, `di` and `anisotropy`."""

    @classmethod
    def of(cls, options: Mapping[str, Any]) -> Self:
        return cls(**options)

    def __post_init__(self) -> None:
        for name in ("with_logs", "temperature", "exclude", "corrected"):  # one item needs no list
            value = getattr(self, name)
            object.__setattr__(
                self,
                name,
                tuple(value) if isinstance(value, list | tuple) else (value,) * (value is not None),
            )
        for name in _QUANTITIES:
            if isinstance(text := getattr(self, name), str):
                with blaming(option(name)):
                    object.__setattr__(self, name, EVERY_KEY[name].amount(text))
        check_error(self.error)
        if self.anisotropy is not None:
            check_anisotropy(self.anisotropy)
        if self.fit_shifts and not self.beds:
            raise ChartgenError("--fit-shifts needs --beds: depth shifts show only at boundaries")
        if self.setting is not None:
            with blaming("--setting"):
                object.__setattr__(self, "setting", setting_named(self.setting))
            if not self.beds:
                raise ChartgenError("--setting needs --beds: it says which beds are usual")
        zones = tuple(
            (float(top), float(bottom), setting_named(name))
            for top, bottom, name in self.zone_settings
        )
        object.__setattr__(self, "zone_settings", zones)
        for name in ("zone_settings", "zone_rocks"):
            if not getattr(self, name):  # the class has the default; `vars` gives only keywords
                object.__delattr__(self, name)

    @property
    def window(self) -> tuple[float, float]:
        """The top and the bottom, in metres."""
        ends = []
        for name, end, unbounded in (("top", self.top, -inf), ("bottom", self.bottom, inf)):
            with blaming(option(name)):
                ends.append(unbounded if end is None else units.signed_length(end))
        return ends[0], ends[1]

    @property
    def inputs(self) -> list[PathLike]:
        """The files that are read besides the log."""
        beds = None if self.beds == "auto" else self.beds
        return [path for path in (*self.with_logs, self.tables, beds) if is_path(path)]

    def advice(self, *names: str) -> str:
        """Those of some options that were not given, to follow a sentence that blames them."""
        unused = [option(name) for name in names if not getattr(self, name)]
        return f" ({', '.join(unused)})" if unused else ""

    def reading(self, instead: Callable[[PathLike], PathLike]) -> Self:
        """These settings with each of `inputs` replaced."""
        return replace(
            self,
            with_logs=[instead(path) if is_path(path) else path for path in self.with_logs],
            tables=instead(self.tables) if is_path(self.tables) else self.tables,
            beds=instead(self.beds) if is_path(self.beds) and self.beds != "auto" else self.beds,
        )
