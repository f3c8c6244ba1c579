"""What a user can say about a rock, and its values as arrays, for one bed or along a log."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, TypedDict

import numpy as np

from chartgen.errors import ChartgenError, MissingError, blaming, option, suggest
from chartgen.fluids import ranges
from chartgen.fluids.ranges import Range
from chartgen.logs import curve_units, recognise
from chartgen.logs.log import Curve, Log
from chartgen.logs.named_curves import named_curve
from chartgen.logs.porosity_logs import SANDSTONE, WATER_SLOWNESS, fraction_scale
from chartgen.logs.temperature import Ground, Heat, ground_temperature
from chartgen.logs.vocabulary import letters
from chartgen.physics.rocks.clay import (
    CLAY,
    FRYDECKI,
    LARIONOV_HYDROGEN,
    LARIONOV_SHALE,
    QUARTZ,
    WATER,
)
from chartgen.physics.rocks.resistivity import CEMENTATION, PROBABLE_RF
from chartgen.physics.rocks.waters import arps
from chartgen.support import units
from chartgen.support.arrays import Array, numbers, positive
from chartgen.support.files import PathLike

Value = float | str | Array | None
"""A number, an array, or the name of a curve, which may have a unit as in "DPHI:%"."""
Temperature = list[str | float] | tuple[str | float, ...] | str | float

MODELS = ("archie", "dewitte", "dual-water")
POROSITIES = ("sonic", "neutron", "density-neutron", "larionov", "frydecki", "szewczyk")
CONSTANTS = {
    "a": 1.0,
    "nphi_clay": CLAY[1],
    "density_clay": CLAY[0],
    "nphi_matrix": QUARTZ[1],
    "density_matrix": QUARTZ[0],
    "nphi_fluid": WATER[1],
    "density_fluid": WATER[0],
    "sonic_matrix": SANDSTONE.slowness,
    "sonic_fluid": WATER_SLOWNESS,
    "sonic_compaction": 1.0,
    "larionov_shale": LARIONOV_SHALE,
    "larionov_hydrogen": LARIONOV_HYDROGEN,
    **{f"frydecki_{letter}": value for letter, value in FRYDECKI.items()},
    "szewczyk_a": np.nan,
    "szewczyk_b": np.nan,
}
"""Regional constants and their papers' values. Szewczyk's must be fitted to core."""
_WRITTEN = {"rt": "RT", "ri": "RI", "rt_low": "RT_LO", "rt_high": "RT_HI"}
_KINDS = {"gr": "gamma", "nphi": "neutron", "density": "density"}
_RESISTIVITIES = (*_WRITTEN, "rw", "rmf", "rm", "r0", "rcl")
_FRACTIONS = ("porosity", "clay", "nphi")
_GRAMS_A_CM3 = {"GCM3": 1.0, "GCC": 1.0, "GC3": 1.0, "ГСМ3": 1.0, "KGM3": 0.001, "KM3": 0.001}
_LEAST_KILOGRAMS = 100.0
"""A usual density over this is in kg/m³."""
_MILLIVOLTS = {"MV": 1.0, "МВ": 1.0, "V": 1000.0}


class RockOptions(TypedDict, total=False):
    """The keywords of `water_saturation`: the options of `chartgen saturation`.

    A `Value` is a number, an array, or the name of a curve of the log, like "DPHI" or "DPHI:%".
    A `Range` is a number, or its 95% range as (low, high) or as text like "1.7:1.9".
    """

    model: str | None
    """One of "archie", "dewitte" and "dual-water"."""
    rt: Value
    """True resistivity, ohm·m. Default: the curve RT."""
    rt_low: Value
    """The lower end of Rt's interval, ohm·m."""
    rt_high: Value
    """Its upper end, ohm·m."""
    ri: Value
    """The invaded zone, ohm·m. Default: the curve RI."""
    rw: Value | Range
    """Formation water, ohm·m, or text like "0.1@75F" or "0.08:0.12@75F"."""
    rmf: Value
    """Mud filtrate, ohm·m, or text like "1@75F"."""
    rm: Value
    """A salt mud, likewise, to take Rmf as 0.75 Rm."""
    ssp: Value
    """Static SP, mV, to find Rw. A curve is first corrected with the log's fitted beds."""
    temperature: Temperature
    """Of the bed, in °C or like "150F"."""
    gradient: str | float | None
    """Of temperature, in °C a metre or like "30C/km"."""
    porosity: Value | Range
    """A fraction, or the name of a method."""
    porosity_error: float | None
    """Half of the 95% range about each value of a porosity curve, as a fraction."""
    formation_factor: Value
    """F, if it is known."""
    r0: Value
    """The same rock full of water, ohm·m."""
    m: Range
    """The cementation exponent. Default: 1.6."""
    n: float
    """The saturation exponent. Default: 2."""
    flushing: float
    """K in Swi = Sw^(1/K). Default: 2."""
    solids_n: Value
    """De Witte's N, ohm·m."""
    rf: float
    """Conductive solids, ohm·m. Default: 0.3."""
    core: Sequence[tuple[float, float]]
    """(Rw, R0) of one rock in two or more waters, ohm·m."""
    water_leg: tuple[float, float] | None
    """Rt and Ri of a water zone in the same rock, ohm·m."""
    clay: Value
    """Clay volume, as a fraction."""
    gr: Value
    """Gamma ray, in any unit."""
    gr_sand: float | None
    """The gamma ray of clean sand, in that unit."""
    gr_clay: float | None
    """That of clay."""
    clay_curve: PathLike | None
    """A CSV file of index and clay."""
    rcl: Value
    """Clay's resistivity, ohm·m."""
    nphi: Value
    """Neutron porosity, as a fraction."""
    density: Value
    """Bulk density, g/cm³."""
    neutron: Value
    """A raw neutron reading."""
    markers: Sequence[tuple[float, float]]
    """(neutron reading, porosity) of two beds."""
    double_layer: tuple[float, float] | None
    """The free water's share of a pore, and the layer's resistivity in ohm·m."""
    constants: Mapping[str, float]
    """Regional constants by name, in place of their papers' values."""


@dataclass(frozen=True, kw_only=True)
class Rock:
    """`RockOptions`, checked and with their defaults."""

    model: str | None = None
    rt: Value = None
    rt_low: Value = None
    rt_high: Value = None
    ri: Value = None
    rw: Value = None
    rmf: Value = None
    rm: Value = None
    ssp: Value = None
    temperature: Temperature = ()
    gradient: str | float | None = None
    porosity: Value = None
    porosity_error: float | None = None
    formation_factor: Value = None
    r0: Value = None
    m: float = CEMENTATION
    n: float = 2.0
    flushing: float = 2.0
    solids_n: Value = None
    rf: float = PROBABLE_RF
    core: Sequence[tuple[float, float]] = ()
    water_leg: tuple[float, float] | None = None
    clay: Value = None
    gr: Value = None
    gr_sand: float | None = None
    gr_clay: float | None = None
    clay_curve: PathLike | None = None
    rcl: Value = None
    nphi: Value = None
    density: Value = None
    neutron: Value = None
    markers: Sequence[tuple[float, float]] = ()
    double_layer: tuple[float, float] | None = None
    constants: Mapping[str, float] = field(default_factory=dict)
    ends: Mapping[str, tuple[Any, Any]] = field(default_factory=dict)
    """Of each option that was given as a range. The option itself holds the middle."""
    ssp_doubt: Array | float = 0.0
    """The standard deviation that the correction of an SP curve adds to `ssp`, in mV."""

    @classmethod
    def of(cls, options: Mapping[str, Any]) -> "Rock":
        middles, ends = ranges.split(options)
        return cls(**{**options, **middles}, ends=ends)

    def __post_init__(self) -> None:
        with blaming("--porosity-error"):
            units.fraction(self.porosity_error or 0)
        if self.model not in (None, *MODELS):
            raise ChartgenError(
                f"there is no model '{self.model}'. {suggest(str(self.model), MODELS)}"
            )
        for name in self.constants.keys() - CONSTANTS.keys():
            raise ChartgenError(f"there is no constant '{name}'. {suggest(name, CONSTANTS)}")
        for name in ("m", "n", "rf", "core", "water_leg", "double_layer"):
            if getattr(self, name) is not None:
                positive(option(name), getattr(self, name))
        if not self.flushing > 1:
            raise ChartgenError(f"--flushing must be above 1, like 2 or 3, not {self.flushing}")
        if self.double_layer and self.double_layer[0] > 1:
            raise ChartgenError("--double-layer: the free water's share must be at most 1")

    def constant(self, name: str) -> float:
        return float(self.constants.get(name, CONSTANTS[name]))


class Nudge(NamedTuple):
    """Which end of its 95% range to take of what has no option for its ends: -1, 0 or 1."""

    porosity: int = 0
    temperature: int = 0
    sp: int = 0
    sp_correction: int = 0
    hardness: int = 0


class Values:
    """A rock's quantities as arrays. `account` says which curves were taken.

    A trial only finds out what is missing, and spares the work of correcting an SP.
    """

    def __init__(
        self, rock: Rock, log: Log | None, nudge: Nudge | None = None, is_trial: bool = False
    ) -> None:
        self.is_trial = is_trial
        self._assumed: list[str] = []
        self.rock, self.log, self.account = rock, log, list[str]()
        self.nudge = nudge or Nudge()
        self._found: dict[str, Array | None] = {}
        self._ground: Ground | None = None

    @property
    def assumed(self) -> list[str]:
        """What the values that were asked for so far rest on."""
        of_ground = [self._ground.assumed] if self._ground and self._ground.assumed else []
        return list(dict.fromkeys(of_ground + self._assumed))

    def assume(self, text: str) -> None:
        self._assumed.append(text)
        self.account.append(text)

    @property
    def assumes_temperature(self) -> bool:
        return bool(self._ground and self._ground.assumed)

    @property
    def temperature_doubt(self) -> Array:
        """Half of the 95% range, in °C. It is zero until a temperature is asked for."""
        return self._ground.doubt if self._ground and self.log else np.zeros(())

    def need(self, name: str, purpose: str) -> Array:
        if (values := self.get(name)) is None:
            unseen = f", as {self.log.source} has no such curve" if self.log else ""
            raise MissingError(f"{purpose} needs {option(name)}{unseen * (name in _KINDS)}", name)
        return values

    def put(self, name: str, values: Array, **others: Any) -> None:
        """Take these values for an option from now on, and change `others` of the rock."""
        self._found[name] = values
        changes: dict[str, Any] = {name: values, **others}
        self.rock = replace(self.rock, **changes)

    def has_gap(self) -> Array:
        """Where a value that was asked for so far is missing."""
        asked = [v for name, v in self._found.items() if v is not None and name not in _WRITTEN]
        asked += [self._ground.values] if self._ground and self.log else []
        return np.asarray(np.isnan(sum(asked)))

    def get(self, name: str) -> Array | None:
        if name not in self._found:
            with blaming(option(name)):
                self._found[name] = self._read(name, getattr(self.rock, name))
        return self._found[name]

    def temperature(self) -> Array:
        points = self.rock.temperature
        heat = Heat(points if isinstance(points, list | tuple) else [points], self.rock.gradient)
        log = self.log or Log("one bed", [Curve("DEPT", "M", np.zeros(1))])
        self._ground = ground = self._ground or ground_temperature(log, heat)
        if not ground:
            raise MissingError(
                "the bed's temperature is needed; give --temperature, like 150F", "temperature"
            )
        self.account += [f"Temperature: {ground.origin}", *self.assumed] * bool(self.log)
        values = ground.values + self.nudge.temperature * ground.doubt
        return values if self.log else values[0]

    def _read(self, name: str, given: Value) -> Array | None:
        if given is None:
            curve = self._own_curve(name)
            return None if curve is None else self._scaled(name, curve)
        if isinstance(given, str):
            if not units.is_quantity(given):
                if self.log is None:
                    raise ChartgenError(f"'{given}' is not a number, and there is no log")
                return self._scaled(name, *named_curve(self.log, given))
            if "@" in given and name in ("rw", "rmf", "rm"):
                value, _, sample = given.partition("@")
                measured = units.positive_number(value), units.temperature(sample)
                return arps(*measured, self.temperature())
            given = units.fraction(given) if name in _FRACTIONS else units.number(given)
        values = numbers("it", given)
        if name in _FRACTIONS and (values > 1).any():
            raise ChartgenError(f"must be a fraction, like 0.25, not {np.nanmax(values):g}")
        signed = name in ("ssp", "clay", "nphi", "gr", "neutron")
        return values if signed else positive("it", values)

    def _own_curve(self, name: str) -> Curve | None:
        curves = self.log.curves[1:] if self.log else []
        if name in _KINDS:
            return recognise.find(_KINDS[name], curves)
        if name in _WRITTEN and (name == "ri" or self.rock.rt is None):
            return next((c for c in curves if c.name.upper() == _WRITTEN[name]), None)
        return None

    def _scaled(self, name: str, curve: Curve, is_stated: bool = False) -> Array:
        """`is_stated` says that the unit is the user's, and so is final."""
        self.account.append(
            f"{option(name)}: curve {curve.name}" + f", in {curve.unit}" * is_stated
        )
        is_positive = name in (*_RESISTIVITIES, "density")
        values = curve.positives() if is_positive else curve.numbers()
        typical = np.nanmedian(values) if np.isfinite(values).any() else 0.0
        scale: float | None = 1.0
        if name in _RESISTIVITIES:
            scale, kind = curve_units.ohm_metres(curve.unit), "a resistivity"
        elif name in _FRACTIONS:
            scale, kind = fraction_scale(curve.unit), "% or v/v"
            if not is_stated and typical * (scale := scale or 1.0) > 1:
                raise ChartgenError(
                    f"{curve.name} is near {typical:.3g}; if that is percent, give "
                    f"{option(name)} {curve.name}:%"
                )
        elif name == "density":
            by_size = 0.001 if typical > _LEAST_KILOGRAMS else 1.0
            unit = letters(curve.unit.replace("³", "3"))
            scale, kind = _GRAMS_A_CM3.get(unit) if is_stated else by_size, "g/cm3 or kg/m3"
        elif name == "ssp":
            scale, kind = _MILLIVOLTS.get(letters(curve.unit), None if is_stated else 1), "mV or V"
        if scale is None:
            raise ChartgenError(f"{curve.name} is in {curve.unit}, which is not {kind}")
        return values * scale
