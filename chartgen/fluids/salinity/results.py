"""What `water_salinity` finds."""

from dataclasses import dataclass, field
from enum import IntFlag
from typing import Any

from chartgen.plots.shown import Drawn
from chartgen.support.showing import Row, spelt


class SalinityFlag(IntFlag):
    """Why a depth has no salinity, or a caution about it. `TDS_FLAGS` is their sum.

    >>> SalinityFlag(1).name
    'SHALE'
    """

    SHALE = 1
    NOT_OPEN_HOLE = 2
    UNSOLVED = 4
    NO_SOLUTION = 8
    VERY_FRESH = 16
    DOUBTFUL_RT = 32
    UNKNOWN_ROCK = 64
    BEYOND_SATURATION = 128
    SP_OUT_OF_RANGE = 256
    ASSUMED_TEMPERATURE = 512
    METHODS_DISAGREE = 1024
    LARGE_SP_CORRECTION = 2048


SALINITY_MEANINGS = {
    SalinityFlag.SHALE: "shale: shale or tight rock is no aquifer, so there is no number",
    SalinityFlag.NOT_OPEN_HOLE: "not open hole: cased or above the water, so there is no number",
    SalinityFlag.UNSOLVED: "unsolved: there is no Rt",
    SalinityFlag.NO_SOLUTION: "no solution: a value is missing, undetermined or out of range",
    SalinityFlag.VERY_FRESH: "very fresh: surface conduction makes the TDS too high",
    SalinityFlag.DOUBTFUL_RT: "doubtful Rt: a poor fit, a thin bed, a wide interval or the verdict",
    SalinityFlag.UNKNOWN_ROCK: "unknown rock: nothing tells sand from shale, so this may be shale",
    SalinityFlag.BEYOND_SATURATION: "beyond saturation: no water is so salty, so an input is wrong",
    SalinityFlag.SP_OUT_OF_RANGE: "SP out of range: the water is too fresh or too salt for it",
    SalinityFlag.ASSUMED_TEMPERATURE: "assumed temperature: the interval allows for it",
    SalinityFlag.METHODS_DISAGREE: "methods disagree: another gives an Rw over three times off",
    SalinityFlag.LARGE_SP_CORRECTION: "large SP correction: a thin or resistive bed hides its SP",
}
OTHER_SALTS = "the salts of natural waters"
CAUTIONS = (
    "oil, gas and tight rock are resistive, and look like fresh water",
    "Archie's rule fails in very fresh water, where clay and surface conduction make TDS too high",
)


@dataclass(frozen=True)
class Layer:
    """A sand and its water."""

    top: float
    """In metres."""
    bottom: float
    """Likewise."""
    tds: float
    """The median, in mg/L."""


@dataclass(frozen=True)
class Base:
    """How deep the water stays under a limit of TDS, in metres."""

    depth: float | None
    """The bottom of the deepest sand under the limit, or None if the log does not show it."""
    shallowest: float | None
    """The upper end of its 95% range, or None if that is above the first sand."""
    deepest: float | None
    """The lower end, or None if that is below the last sand."""
    where: str
    """found; above the sands; below the sands; no sands; or, if no sand has a number, sands beyond
    saturation or sands with no salinity."""
    beneath: Layer | None = None
    """Of fresh water: the saltiest sand above the deepest fresh one, if that sand is saline."""


@dataclass(frozen=True)
class Screen:
    """The water that a screen would yield, if each metre of its sands gave the same flow."""

    top: float
    """In metres."""
    bottom: float
    """Likewise."""
    sand: float
    """The metres of aquifer opposite it."""
    unknown: float
    """The metres that are not logged, or are sand with no number."""
    tds: float | None = None
    """Of the blend, in mg/L. None if it faces no aquifer."""
    tds_low: float | None = None
    """The lower end of its 95% interval."""
    tds_high: float | None = None
    """The upper end."""


@dataclass(frozen=True)
class Sample:
    """A water sample that a calibration used. Several from one screen are their geometric mean."""

    file: str
    """The log of its well."""
    top: float
    """In metres."""
    bottom: float
    """Likewise."""
    tds: float | None
    """In mg/L, if it was measured."""
    conductance: float | None
    """In µS/cm at 25 °C, likewise."""


@dataclass(frozen=True)
class WellWater:
    """What a survey reports of one well."""

    file: str
    """The log, as it was named."""
    status: str
    """done; refused, for bad input; or failed."""
    well: str = ""
    """Its name in the header."""
    identifier: str = ""
    """Its UWI or API number."""
    latitude: float | None = None
    """In degrees north."""
    longitude: float | None = None
    """In degrees east."""
    x: float | None = None
    """The header's easting, in its own unit."""
    y: float | None = None
    """The header's northing."""
    bases: dict[str, Base] = field(default_factory=dict)
    """Of fresh, slightly saline and moderately saline water."""
    net_sand: dict[str, float] = field(default_factory=dict)
    """The metres of aquifer in each class."""
    depth_unit: str = "m"
    """That of the log: m or ft."""
    message: str = ""
    """Why it is not done, or else its warnings."""
    datum: str = ""
    """Of the latitude and the longitude. NAD27 is converted to WGS 84."""
    verdict: str = ""
    """On its Rt, if the log states one: sound, doubtful or unusable."""
    assumed: str = ""
    """What was not stated and had to be assumed, in words."""
    elevation: float | None = None
    """Of the depths' zero, in metres above sea level."""


@dataclass(frozen=True)
class Calibration:
    """What water samples say."""

    formation_factor: float
    """F. With a porosity, it is the a of F = a/φ^m."""
    spread: float
    """Of ln F in a bed that was not sampled, as a standard deviation."""
    ct: float | None
    """TDS over conductance, or None if no sample has both."""
    ct_spread: float
    """Of ln ct, likewise."""
    samples: int
    """How many were used."""
    leave_one_out: float
    """The median of |ln(predicted/measured)|, with each sample left out of its own fit.

    NaN for one sample.
    """
    with_tds: int = 0
    """How many of the samples have a TDS."""
    used: tuple[Sample, ...] = ()
    """The samples."""


@dataclass(repr=False)
class Salinity(Drawn):
    """What `water_salinity` found: numbers for one bed, or arrays along one log.

    For several logs, only `wells`, `calibration` and the words are given.
    """

    method: str = ""
    """How Rw was found."""
    tds_method: str = ""
    """How TDS follows from it."""
    rw: Any = None
    """Formation water at the bed's temperature, ohm·m."""
    rw25: Any = None
    """The same at 25 °C."""
    conductance: Any = None
    """µS/cm at 25 °C."""
    tds: Any = None
    """Total dissolved solids, mg/L."""
    tds_low: Any = None
    """The lower end of its 95% interval."""
    tds_high: Any = None
    """The upper end."""
    water_class: Any = None
    """The name of its class, which the command's JSON calls `class`. Empty for no number."""
    probabilities: dict[str, Any] = field(default_factory=dict)
    """Of each class."""
    flags: Any = 0
    """A sum of `SalinityFlag` values."""
    depth: Any = None
    """Of one log, in metres."""
    wells: list[WellWater] = field(default_factory=list)
    """One for each log."""
    calibration: Calibration | None = None
    """If there were samples."""
    account: list[str] = field(default_factory=list)
    """What was used, in words."""
    verdict: str = ""
    """On the Rt of one log, if it states one: sound, doubtful or unusable."""
    ranges: list[str] = field(default_factory=list)
    """What the interval allows for."""
    assumed: list[str] = field(default_factory=list)
    """What was not stated and had to be assumed, in words."""
    warnings: list[str] = field(default_factory=list)
    """Where the water would be beyond saturation, or another method disagrees, in words."""
    sp_correction: Any = None
    """What was added to an SP curve for thickness and invasion, mV."""
    screens: list[Screen] = field(default_factory=list)
    """Those that were given for one log, from the top down."""

    def _rows(self) -> list[Row]:
        rows = {
            "Verdict": self.verdict,
            "Wells": str(len(self.wells)) * (len(self.wells) > 1),
            "Method": self.method,
            "Rw, ohm·m": spelt(self.rw),
            "TDS, mg/L": spelt(self.tds),
            "Class": spelt(self.water_class),
            "Assumed": " ".join(self.assumed),
            "Warnings": ". ".join(self.warnings),
        }
        return [(name, text) for name, text in rows.items() if text]
