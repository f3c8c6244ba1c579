"""The picture of a stack of beds beside its logs."""

from collections.abc import Mapping

import numpy as np

from chartgen.drawing.log_picture import LogPicture, Trace, log_scale
from chartgen.drawing.sheet import DASHED, MUTED
from chartgen.model.beds import Beds, zones_of
from chartgen.model.tool import investigation
from chartgen.physics.tools import as_tool
from chartgen.plots.log_tracks import OHM_M, radial_track, reading_tracks, rock_track
from chartgen.support.arrays import Array, span


def simulation_picture(
    beds: Beds, depth: Array, logs: Mapping[str, Array], mandrel: float
) -> LogPicture:
    names = sorted(logs, key=lambda name: investigation(as_tool(name)))
    readings = np.column_stack([logs[name] for name in names])
    bed = np.searchsorted(beds.top[1:], depth, "right")
    rt, ri, anisotropy = beds.rt[bed], beds.ri[bed], beds.anisotropy[bed]
    vertical = rt * anisotropy**2
    zones = [(beds.rm[bed], beds.hole[bed]), *((r[bed], d[bed]) for r, d in zones_of(beds))]
    scale = log_scale(OHM_M, readings, rt, ri, vertical, keep=True)

    rock = rock_track(rt, ri, None, scale)
    if (anisotropy != 1).any():
        rock = rock._replace(
            traces=[*rock.traces, Trace("Rv", vertical, scale, MUTED, 0.6, DASHED)]
        )
    tool = f"A mandrel of {1000 * mandrel:.4g} mm" if mandrel else "Point electrodes"
    model = [f"Hole: {span(1000 * beds.hole)} mm", f"Mud: {span(beds.rm)} ohm·m", tool]
    of_bed = {"Rt, ohm·m": beds.rt, "Ri, ohm·m": beds.ri, "di, m": beds.di, "λ": beds.anisotropy}
    return LogPicture(
        title="Simulated logs",
        subtitle=f"{len(beds.rt)} beds. Not a real well",
        depth=depth,
        unit="m",
        tracks=[radial_track(zones, rt, scale, "m"), rock, *reading_tracks(names, readings, scale)],
        heading={"Tools": [", ".join(names)], "Model": model},
        boundaries=beds.top[1:],
        facts={name: values[bed] for name, values in of_bed.items()},
        table={"Top, m": beds.top, "Bottom, m": beds.bottom} | of_bed,
    )
