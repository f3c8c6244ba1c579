"""The published relations of rocks and waters, each as one function of arrays.

They check nothing and clip nothing. `water_saturation` and `invasion_profile` do the checking.
"""

from chartgen.physics.rocks.clay import (
    density_neutron,
    dual_water_resistivity,
    frydecki_porosity,
    larionov_clay,
    larionov_porosity,
    log_index,
    neutron_hydrogen,
    neutron_porosity,
    shaly_sand_resistivity,
    szewczyk_constants,
    szewczyk_porosity,
)
from chartgen.physics.rocks.invasion import corey, fractional_flow
from chartgen.physics.rocks.resistivity import (
    apparent_formation_factor,
    archie_saturation,
    core_calibration,
    dewitte_saturation,
    dual_water_saturation,
    formation_factor,
    porosity_from_factor,
    rock_resistivity,
    saturation_and_factor,
    saturation_and_rf,
    true_formation_factor,
)
from chartgen.physics.rocks.waters import arps, filtrate_resistivity, mixed_water, rw_from_sp

__all__ = [
    "apparent_formation_factor",
    "archie_saturation",
    "arps",
    "core_calibration",
    "corey",
    "density_neutron",
    "dewitte_saturation",
    "dual_water_resistivity",
    "dual_water_saturation",
    "filtrate_resistivity",
    "formation_factor",
    "fractional_flow",
    "frydecki_porosity",
    "larionov_clay",
    "larionov_porosity",
    "log_index",
    "mixed_water",
    "neutron_hydrogen",
    "neutron_porosity",
    "porosity_from_factor",
    "rock_resistivity",
    "rw_from_sp",
    "saturation_and_factor",
    "saturation_and_rf",
    "shaly_sand_resistivity",
    "szewczyk_constants",
    "szewczyk_porosity",
    "true_formation_factor",
]
