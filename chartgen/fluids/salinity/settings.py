"""What a user can say about the salinity of a well's water."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypedDict

from chartgen.errors import ChartgenError, blaming, option, suggest
from chartgen.fluids.ranges import Range, ends_of, is_range
from chartgen.fluids.rock import Rock, Temperature, Value
from chartgen.inversion.confidence import Z_95
from chartgen.physics.rocks.resistivity import PROBABLE_RF
from chartgen.support import units
from chartgen.support.files import PathLike

METHODS = ("archie", "ratio", "sp", "dewitte", "shaly-sand", "dual-water")
_LIMITS = {"porosity": (0.0, 1.0), "m": (0.5, 5.0), "ct": (0.2, 2.0)}


class SalinityOptions(TypedDict, total=False):
    """The keywords of `water_salinity`: the options of `chartgen salinity`.

    A `Value` is a number, an array, or the name of a curve. A `Range` is a number, or its 95% range
    as (low, high) or as text like "1.7:1.9".
    """

    method: str | None
    """One of "archie", "ratio", "sp", "dewitte", "shaly-sand" and "dual-water"."""
    rt: Value
    """True resistivity, ohm·m. Default: the curve RT."""
    rt_low: Value
    """The lower end of Rt's 95% interval, ohm·m."""
    rt_high: Value
    """Its upper end, ohm·m."""
    porosity: Value | Range
    """A fraction, or the name of a method as for `water_saturation`."""
    porosity_error: float | None
    """Half of the 95% range about each value of a porosity curve, as a fraction."""
    m: Range
    """The cementation exponent."""
    a: float
    """In F = a/φ^m. Default: 1."""
    formation_factor: Value
    """F, in place of the porosity and m."""
    temperature: Temperature
    """Of the bed, in °C or like "100F". Default: as `invert_log` finds it."""
    gradient: str | float | None
    """Of temperature, in °C a metre or like "30C/km"."""
    ct: Range
    """TDS in mg/L over conductance in µS/cm. Default: that of sodium chloride."""
    samples: PathLike | None
    """A table of water samples, to fit the formation factor and ct to."""
    sample: Sequence[str] | str
    """Water samples of this well, like "130ft:160ft=700mg/L" or "130ft:160ft=1250uS/cm"."""
    screen: Sequence[str] | str
    """Screens, like "130ft:160ft", for the TDS of the water that they would blend."""
    ri: Value
    """The invaded zone, ohm·m. Default: the curve RI."""
    rmf: Value
    """Mud filtrate, ohm·m, or text like "2@75F". Default: the header's."""
    ssp: Value
    """Static SP, mV. Default: the SP curve less its shale line, corrected with the fitted beds."""
    solids_n: Value
    """De Witte's N, ohm·m."""
    rf: float
    """Conductive solids, ohm·m. Default: 0.3."""
    rcl: Value
    """Clay's resistivity, ohm·m."""
    clay: Value
    """Clay volume, as a fraction. Default: from the gamma ray."""
    gr: str | None
    """The gamma ray's curve."""
    gr_sand: float | None
    """The gamma ray of clean sand."""
    gr_clay: float | None
    """That of clay."""
    gr_cutoff: float | None
    """Above this is shale. Default: midway between sand and clay."""
    sp_shale: float | None
    """The SP of shale, mV. Giving it makes the SP tell the sands."""
    sp_cutoff: float | None
    """A sand's SP is at least this many mV off the shale line."""
    sand: Sequence[str] | str
    """The aquifers, like "300:320" or "980ft:1050ft", or "all"."""
    shale: Sequence[str] | str
    """Depths that are no aquifer, likewise."""
    least_porosity: float | None
    """Rock with less porosity is no aquifer."""
    density: Value
    """Bulk density, g/cm³, for a method of porosity. Default: the log's."""
    nphi: Value
    """Neutron porosity, likewise."""


class Estimate(NamedTuple):
    middle: float
    spread: float
    """A standard deviation."""


@dataclass(frozen=True, kw_only=True)
class Settings:
    """`SalinityOptions`, checked and with their defaults."""

    method: str | None = None
    rt: Value = None
    rt_low: Value = None
    rt_high: Value = None
    porosity: Value | Range = None
    porosity_error: float | None = None
    m: Range = None
    a: float = 1.0
    formation_factor: Value = None
    temperature: Temperature = ()
    gradient: str | float | None = None
    ct: Range = None
    samples: PathLike | None = None
    sample: Sequence[str] | str = ()
    screen: Sequence[str] | str = ()
    ri: Value = None
    rmf: Value = None
    ssp: Value = None
    solids_n: Value = None
    rf: float = PROBABLE_RF
    rcl: Value = None
    clay: Value = None
    gr: str | None = None
    gr_sand: float | None = None
    gr_clay: float | None = None
    gr_cutoff: float | None = None
    sp_shale: float | None = None
    sp_cutoff: float | None = None
    sand: Sequence[str] | str = ()
    shale: Sequence[str] | str = ()
    least_porosity: float | None = None
    density: Value = None
    nphi: Value = None
    # `interpret` hands these on, so that its salinity and its saturation have one porosity.
    neutron: Value = None
    markers: Sequence[tuple[float, float]] = ()
    clay_curve: PathLike | None = None
    constants: Mapping[str, float] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if self.method not in (None, *METHODS):
            advice = suggest(str(self.method), METHODS)
            raise ChartgenError(f"there is no method '{self.method}'. {advice}")
        with blaming("--a"):
            units.positive_number(self.a)
        with blaming("--porosity-error"):
            units.fraction(self.porosity_error or 0)
        with blaming("--least-porosity"):
            units.fraction(self.least_porosity or 0)
        if self.formation_factor is not None and self.porosity is not None:
            raise ChartgenError("--formation-factor and --porosity each give F; keep one")
        self.estimate("m")
        self.estimate("ct")
        self.rock()

    @property
    def has_samples(self) -> bool:
        return bool(self.samples or self.sample)

    @property
    def has_factor(self) -> bool:
        """If so, samples fit only a multiplier of F."""
        return self.porosity is not None or self.formation_factor is not None

    @property
    def chosen_method(self) -> str:
        """That which the other options lead to, unless one is named."""
        leads = {
            "dewitte": self.solids_n is not None,
            "shaly-sand": self.rcl is not None,
            "archie": self.has_factor or self.has_samples,
            "sp": self.ssp is not None,
            "ratio": self.rmf is not None or self.ri is not None,
        }
        return self.method or next((name for name, led in leads.items() if led), "archie")

    def estimate(self, name: str) -> Estimate | None:
        """Of an option that is a `Range`."""
        if (given := getattr(self, name)) is None:
            return None
        least, most = _LIMITS[name]
        with blaming(option(name)):
            numbers = ends_of(name, given)
            if len(numbers) not in (1, 2) or not all(least < number <= most for number in numbers):
                raise ChartgenError(
                    f"give a number above {least:g} and up to {most:g}, or a range LOW:HIGH"
                )
        low, high = min(numbers), max(numbers)
        return Estimate((low + high) / 2, (high - low) / 2 / Z_95)

    @property
    def porosity_range(self) -> Estimate | None:
        return self.estimate("porosity") if is_range(self.porosity) else None

    def rock(self) -> Rock:
        """What `Values` reads. A porosity's range stands as its middle."""
        shared = vars(self).keys() & Rock.__dataclass_fields__.keys() - {"m"}
        given = {name: getattr(self, name) for name in shared}
        if porosity := self.porosity_range:
            given["porosity"] = porosity.middle
        return Rock(**given)
