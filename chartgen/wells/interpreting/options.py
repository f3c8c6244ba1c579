"""The keywords of `interpret`. scripts.reference writes this from the options' table."""

from collections.abc import Mapping, Sequence
from typing import Any

from chartgen.fluids.ranges import Range
from chartgen.fluids.rock import Value
from chartgen.support.files import PathLike
from chartgen.wells.settings import WellOptions


class InterpretOptions(WellOptions, total=False):
    """The keywords of `interpret`: the options of `chartgen interpret`, and the well file's keys.

    A value can be text with its unit, as on the command line. One outside its limits is refused.
    Giving an option of the water carries the work on to a salinity or a saturation.
    """

    bed: Sequence[Mapping[str, Any]]
    zone: Sequence[Mapping[str, Any]]
    curve: Mapping[str, str]
    boundaries: Sequence[float | str] | float | str
    tops: PathLike
    wells: PathLike
    pay: float | str
    title: str
    plot: str
    scale: float | str
    paper: str
    draw: Sequence[str] | str
    porosity: Value | Range
    m: Range
    ct: Range
    a: float | str
    formation_factor: Value
    porosity_error: float | str
    method: str
    samples: PathLike
    sample: Sequence[str] | str
    screen: Sequence[str] | str
    rmf: Value
    ssp: Value
    sand: Sequence[str] | str
    shale: Sequence[str] | str
    least_porosity: float | str
    gr_cutoff: float | str
    sp_shale: float | str
    sp_cutoff: float | str
    clay: Value
    gr: str
    gr_sand: float | str
    gr_clay: float | str
    clay_curve: PathLike
    rcl: Value
    solids_n: Value
    rf: float | str
    rw: Value | Range
    model: str
    n: float | str
    r0: Value
    flushing: float | str
    core: Sequence[tuple[float, float]] | tuple[float, float]
    water_leg: tuple[float, float]
    double_layer: tuple[float, float]
    nphi: Value
    density: Value
    neutron: Value
    markers: Sequence[tuple[float, float]] | tuple[float, float]
    constants: Mapping[str, float | str]
