"""What a user can say about a rock, and its values as arrays, for one bed or along a log."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypedDict

import numpy as np

from chartgen.errors import ChartgenError, MissingError, blaming, option, suggest
from chartgen.fluids.core_curves import FRACTION
from chartgen.logs import curve_units, recognise
from chartgen.logs.log import Curve, Log
from chartgen.logs.temperature import Heat, temperature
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
"""A number, an array, or the name of a curve."""
Temperature = list[str | float] | tuple[str | float, ...] | str | float

MODELS = ("archie", "dewitte", "dual-water")
POROSITIES = ("neutron", "density-neutron", "larionov", "frydecki", "szewczyk")
CONSTANTS = {
    "a": 1.0,
    "nphi_clay": CLAY[1],
    "density_clay": CLAY[0],
    "nphi_matrix": QUARTZ[1],
    "density_matrix": QUARTZ[0],
    "nphi_fluid": WATER[1],
    "density_fluid": WATER[0],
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


class RockOptions(TypedDict, total=False):
    """The keywords of `water_saturation`: the options of `chartgen saturation`.

    A `Value` is a number, an array, or the name of a curve of the log.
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
    rw: Value
    """Formation water, ohm·m, or text like "0.1@75F"."""
    rmf: Value
    """Mud filtrate, likewise."""
    rm: Value
    """A salt mud, likewise, to take Rmf as 0.75 Rm."""
    ssp: Value
    """Static SP, mV, to find Rw."""
    temperature: Temperature
    """Of the bed, in °C or like "150F"."""
    gradient: str | float | None
    """Of temperature, in °C a metre or like "30C/km"."""
    porosity: Value
    """A fraction, or the name of a method."""
    formation_factor: Value
    """F, if it is known."""
    r0: Value
    """The same rock full of water, ohm·m."""
    m: float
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

    def __post_init__(self) -> None:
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


class Values:
    """A rock's quantities as arrays. `account` says which curves were taken."""

    def __init__(self, rock: Rock, log: Log | None) -> None:
        self.rock, self.log, self.account = rock, log, list[str]()
        self._found: dict[str, Array | None] = {}

    def need(self, name: str, purpose: str) -> Array:
        if (values := self.get(name)) is None:
            raise MissingError(f"{purpose} needs {option(name)}", name)
        return values

    def get(self, name: str) -> Array | None:
        if name not in self._found:
            with blaming(option(name)):
                self._found[name] = self._read(name, getattr(self.rock, name))
        return self._found[name]

    def temperature(self) -> Array:
        points = self.rock.temperature
        heat = Heat(points if isinstance(points, list | tuple) else [points], self.rock.gradient)
        log = self.log or Log("one bed", [Curve("DEPT", "M", np.zeros(1))])
        if not (found := temperature(log, heat)):
            raise MissingError(
                "the bed's temperature is needed; give --temperature, like 150F", "temperature"
            )
        self.account += [f"Temperature: {found.origin}"] * bool(self.log)
        return found.values if self.log else found.values[0]

    def _read(self, name: str, given: Value) -> Array | None:
        if given is None:
            curve = self._own_curve(name)
            return None if curve is None else self._scaled(name, curve)
        if isinstance(given, str):
            if not units.is_quantity(given):
                if self.log is None:
                    raise ChartgenError(f"'{given}' is not a number, and there is no log")
                return self._scaled(name, self.log.curve(given))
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

    def _scaled(self, name: str, curve: Curve) -> Array:
        self.account.append(f"{option(name)}: curve {curve.name}")
        values, scale = curve.numbers(), None
        typical = np.nanmedian(values) if np.isfinite(values).any() else 0.0
        if name in _RESISTIVITIES:
            values, scale = curve.positives(), curve_units.ohm_metres(curve.unit)
        elif name in _FRACTIONS:
            scale = FRACTION.get(curve.unit.lower().replace(".", ""), 1.0)
            if typical * scale > 1:
                raise ChartgenError(f"{curve.name} is near {typical:.3g}; if so, make its unit %")
        elif name == "density":
            values, scale = curve.positives(), 0.001 if typical > 100 else 1.0
        else:
            scale = 1.0
        if scale is None:
            raise ChartgenError(f"{curve.name} is in {curve.unit}, which is not a resistivity")
        return values * scale
