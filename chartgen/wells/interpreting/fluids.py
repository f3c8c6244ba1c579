"""What is asked of the water in a well, or in one of its zones."""

from dataclasses import fields
from typing import Any, NamedTuple

from chartgen.fluids.rock import Rock
from chartgen.fluids.salinity.settings import Settings as WaterSettings
from chartgen.wells.interpreting import keys
from chartgen.wells.interpreting.said import Said

_HEAT = ("temperature", "gradient")
_OF_POROSITY = ("density", "nphi", "neutron", "markers", "clay_curve", "constants")
_ALTERNATIVES = (
    {"porosity", "formation_factor", "r0", "core", "water_leg"},
    {"rw", "ssp"},
)
"""Ways to state one thing. A zone that takes one way is rid of the well's other ways."""


class Fluids(NamedTuple):
    said: Said
    water: WaterSettings
    """It tells the sands, for a salinity and a saturation alike."""
    wants_salinity: bool
    rock: Rock | None
    """For a saturation, if one is wanted."""
    pay: float | None
    """The cutoff of Sw."""

    @property
    def wants_any(self) -> bool:
        return self.wants_salinity or self.rock is not None


def fluids_of(said: Said) -> Fluids:
    values, of = said.parsed, said.keywords_of
    heat = {name: values[name] for name in _HEAT if name in values}
    of_saturation = of(keys.SATURATION)
    if all(name.startswith("sonic_") for name in of_saturation.get("constants", ())):
        of_saturation.pop("constants", None)  # a salinity may have the sonic's porosity too
    wants_saturation = bool(of_saturation) or "pay" in values
    of_water = of(keys.WATER).keys() - {"least_porosity"}  # which the net thickness needs too
    wants_salinity = bool(of(keys.SALINITY) or (of_water and not wants_saturation))
    with said.naming_lines():
        of_porosity = {n: v for n, v in of(keys.SATURATION).items() if n in _OF_POROSITY}
        water = WaterSettings(**of(keys.WATER, keys.SALINITY), **heat, **of_porosity)
        rock = _rock(of(keys.WATER, keys.SATURATION) | heat, water) if wants_saturation else None
    return Fluids(said, water, wants_salinity, rock, values.get("pay"))


def in_zone(own: Said, around: Said) -> Said:
    """A zone's own options, over those that hold around it."""
    replaced = {name for ways in _ALTERNATIVES if ways & own.values.keys() for name in ways}
    return own.over(around.without(replaced))


def _rock(options: dict[str, Any], water: WaterSettings) -> Rock:
    own = {field.name: options[field.name] for field in fields(Rock) if field.name in options}
    own["porosity_error"] = water.porosity_error
    if "a" in options:
        own["constants"] = {"a": options["a"]} | own.get("constants", {})
    return Rock.of(own)
