"""What sondes read through a stack of beds: the checked face of the finite-bed solver."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from chartgen.errors import ChartgenError, blaming
from chartgen.forward.sp import SP, is_sp
from chartgen.forward.thick_bed import require_room
from chartgen.logs import write
from chartgen.logs.bed_file import read_beds
from chartgen.logs.log import Curve, Item, Log
from chartgen.model.beds import DEEPEST, Beds, zones_of
from chartgen.model.tool import Tool
from chartgen.physics.layered.sp import Sources
from chartgen.physics.layered.stack import Layers
from chartgen.physics.tools import as_tool, by_name, layered_logs
from chartgen.plots.log_output import LogPlot
from chartgen.plots.simulated_logs import simulation_picture
from chartgen.support import files
from chartgen.support.arrays import Array, numbers, positive, require_nested
from chartgen.support.keywords import spellchecked
from chartgen.support.progress import Progress, silent
from chartgen.version import __version__

MOST_DEPTHS = 1_000_000
GREATEST_CONTRAST = 1e8
_SP_DECIMALS = 5


@spellchecked
def simulate(
    beds: Beds | files.PathLike,
    sondes: Iterable[str | Tool] | str | Tool,
    depth: ArrayLike,
    *,
    hole: float | None = None,
    rm: float | None = None,
    mandrel: float | None = None,
    out: files.PathLike | None = None,
    plot: files.PathLike | None = None,
    scale: float | str | None = None,
    paper: str | None = None,
    progress: Progress = silent,
) -> dict[str, Array]:
    """Each sonde's log in ohm·m, by its formula, with its record point at `depth` in metres.

    beds: `Beds`, or the path of a bed file.
    sondes: formulas and tools. "SP" is the SP in mV, from the beds' `ssp`.
    hole, rm: in m and ohm·m, for the beds that do not have their own.
    mandrel: the diameter of an insulating tool body, m.
    out, plot: a LAS or CSV file to write, and a picture of the beds beside their logs.
    scale, paper: of the picture, as for `invert_log`.

    >>> logs = simulate("examples/beds.csv", "A16inM", [1010.0, 1014.0], hole=0.2, rm=1.0)
    >>> logs["A16inM"].round(1)
    array([ 3.4, 32.7])
    """
    listed = [sondes] if isinstance(sondes, str | Tool) else list(sondes)
    named = by_name(sonde for sonde in listed if not is_sp(sonde))
    of_sp = [str(sonde) for sonde in listed if is_sp(sonde)]
    depths = numbers("depth", depth)
    if not listed or not 0 < depths.size <= MOST_DEPTHS or not (abs(depths) < DEEPEST).all():
        raise ChartgenError(f"give at least one sonde, and from 1 to {MOST_DEPTHS:,} finite depths")
    if out:
        write.check_format(out)
    picture = LogPlot.of(plot, scale, paper)
    source = None if isinstance(beds, Beds) else beds
    files.refuse_overwrite([out, plot], [source])
    model = beds if isinstance(beds, Beds) else read_beds(beds)
    tool = float(positive("mandrel", mandrel)) if mandrel else 0.0
    with blaming(source or "beds"):
        model = _completed(model, hole=hole, rm=rm)
        require_nested("the mandrel", tool, "the hole", model.hole)
        require_room(list(named.values()), model.hole)
        layers = layers_of(model)
        if of_sp and np.isnan(model.ssp).all():
            raise ChartgenError(
                "the SP needs the column ssp: the static SP of each permeable bed, in mV"
            )

    ascending, where = np.unique(depths, return_inverse=True)
    found: dict[str, Array] = {}
    if named:
        readings = layered_logs(list(named.values()), layers, ascending, tool, progress)
        found |= dict(zip(named, readings.T, strict=True))
    if of_sp:
        static = np.nan_to_num(model.ssp)[:, None]
        found |= dict.fromkeys(of_sp, Sources(layers, tool).log(static, ascending)[:, 0])
    curves = {str(sonde): found[str(sonde)] for sonde in listed}
    with files.together():
        if out:
            write.write_log(_as_log(model, ascending, curves, tool, write.check_format(out)), out)
        if picture:
            of_tools = {name: found[name] for name in named}
            sp = found[of_sp[0]] if of_sp else None
            picture.write(simulation_picture(model, ascending, of_tools, tool, sp))
    return {name: values[where].reshape(depths.shape) for name, values in curves.items()}


def depth_range(top: float, bottom: float, step: float) -> Array:
    """From `top` to `bottom`, which is included if a step lands on it."""
    if bottom < top:
        raise ChartgenError(f"--bottom ({bottom:g} m) is above --top ({top:g} m)")
    if (count := (bottom - top) / step + 1 + 1e-6) > MOST_DEPTHS + 1:
        raise ChartgenError(f"--step gives {count:,.0f} depths, past the limit of {MOST_DEPTHS:,}")
    return np.round(top + step * np.arange(int(count)), 9)


def bed_at(beds: Beds, depth: Array) -> Array:
    return np.searchsorted(beds.top[1:], depth, "right")


def _completed(beds: Beds, **defaults: float | None) -> Beds:
    filled = {}
    for name, default in defaults.items():
        own = getattr(beds, name)
        if default is not None:
            own = np.where(np.isnan(own), positive(name, default), own)
        if np.isnan(own).any():
            row = np.isnan(own).argmax() + 1
            raise ChartgenError(f"row {row} of the beds has no {name}; give --{name}")
        filled[name] = own
    return replace(beds, **filled)


def layers_of(beds: Beds) -> Layers:
    """A zone that a bed lacks has no width there."""
    zones = [zone for zone in zones_of(beds) if np.isfinite(zone[0]).any()]
    resistivity = np.column_stack([beds.rm, *(r for r, _ in zones), beds.rt])
    if np.nanmax(resistivity) > GREATEST_CONTRAST * np.nanmin(resistivity):
        raise ChartgenError(
            f"the resistivities differ by more than the limit of {GREATEST_CONTRAST:g} times"
        )
    diameter = np.fmax.accumulate(np.column_stack([beds.hole, *(d for _, d in zones)]), axis=1)
    resistivity = np.where(np.isnan(resistivity), beds.rt[:, None], resistivity)
    return Layers(beds.top[1:], resistivity, diameter, beds.anisotropy)


def _as_log(beds: Beds, depth: Array, logs: Mapping[str, Array], mandrel: float, kind: str) -> Log:
    """A LAS file also states the hole and the mud, so that `invert` needs no options for it."""
    curves = [Curve("DEPT" if kind == ".las" else "depth", "M", depth, "Depth")]
    for name, values in logs.items():
        if is_sp(name):
            rounded = values.round(_SP_DECIMALS) + 0.0  # with no negative zero
            curves.append(Curve(SP, "MV", rounded, "Simulated spontaneous potential", heading=name))
            continue
        formula = as_tool(name).formula
        curves.append(
            Curve(formula, "OHMM", values, f"Simulated {formula}", heading=name, digits=7)
        )
    parameters = [
        Item("MANDREL", "M", f"{mandrel:g}", "Diameter of the tool"),
        Item("CHARTGEN", "", __version__, "Version that simulated this log"),
    ]
    for item, curve, unit, values, meaning in (
        ("BS", "CALI", "M", beds.hole, "Hole diameter"),
        ("RM", "RM", "OHMM", beds.rm, "Mud resistivity"),
    ):
        if not np.ptp(values):
            parameters.append(Item(item, unit, f"{values[0]:.9g}", meaning))
        elif kind == ".las":
            curves.append(Curve(curve, unit, values[bed_at(beds, depth)], meaning))
    return Log("simulation", curves, [Item("WELL", "", "SYNTHETIC", "Not a real well")], parameters)
