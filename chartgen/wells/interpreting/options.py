"""The keywords of `interpret`, for type checkers and for the reference."""

from collections.abc import Mapping, Sequence
from typing import Any

from chartgen.fluids.ranges import Range
from chartgen.fluids.rock import Value
from chartgen.support.files import PathLike
from chartgen.wells.settings import WellOptions


class InterpretOptions(WellOptions, total=False):
    """The keywords of `interpret`: the options of `chartgen interpret`, and the well file's keys.

    It takes those of `WellOptions` too. From `porosity` on they are as in `SalinityOptions` and
    `RockOptions`, and giving them carries the work on to a salinity or a saturation.
    """

    curve: Mapping[str, str]
    """The well file's name for `curves`."""
    boundaries: Sequence[float | str]
    """Depths at which there is a boundary, in m or like "1180ft"."""
    bed: Sequence[Mapping[str, Any]]
    """Beds that are known, each with top and bottom, and any of rock, rt, ri, di and anisotropy."""
    title: str
    """Of the pictures. Default: the well's name."""
    plot: str
    """One of "all", "pdf", "html" and "none"."""
    scale: float | str
    """Of the print, like "1:500" or "5in=100ft"."""
    paper: str
    """One of "A4", "A3", "Letter" and "strip"."""
    draw: Sequence[str] | str
    """More curves of the log for the pictures, by name."""
    porosity: Value | Range
    m: Range
    a: float
    formation_factor: Value
    rmf: Value
    ssp: Value
    solids_n: Value
    rf: float
    rcl: Value
    clay: Value
    gr: str
    gr_sand: float
    gr_clay: float
    gr_cutoff: float
    sp_shale: float
    sp_cutoff: float
    sand: Sequence[str] | str
    shale: Sequence[str] | str
    method: str
    porosity_error: float
    ct: Range
    samples: PathLike
    model: str
    rw: Value | Range
    r0: Value
    n: float
    flushing: float
    core: Sequence[tuple[float, float]]
    water_leg: tuple[float, float]
    clay_curve: PathLike
    nphi: Value
    density: Value
    neutron: Value
    markers: Sequence[tuple[float, float]]
    double_layer: tuple[float, float]
    constants: Mapping[str, float]
