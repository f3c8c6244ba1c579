"""The picture of a stack of beds beside its logs."""

from collections.abc import Mapping

import numpy as np

from chartgen.drawing.log_picture import LogPicture, Trace, Track, linear_scale, log_scale
from chartgen.drawing.sheet import DASHED, INK, MUTED
from chartgen.model.beds import Beds, zones_of
from chartgen.model.tool import investigation
from chartgen.physics.tools import as_tool
from chartgen.plots.log_tracks import OHM_M, radial_track, reading_tracks, rock_track
from chartgen.support.arrays import Array, span


def simulation_picture(
    beds: Beds, depth: Array, logs: Mapping[str, Array], mandrel: float, sp: Array | None = None
) -> LogPicture:
    names = sorted(logs, key=lambda name: investigation(as_tool(name)))
    readings = np.reshape([logs[name] for name in names], (len(names), len(depth))).T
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
    tracks = [radial_track(zones, rt, scale, "m"), rock]
    tracks += reading_tracks(names, readings, scale) if names else []
    if sp is not None:
        tracks.insert(0, _sp_track(sp, np.nan_to_num(beds.ssp)[bed]))
        names = [*names, "SP"]
        of_bed["Static SP, mV"] = beds.ssp
    return LogPicture(
        title="Simulated logs",
        subtitle=f"{len(beds.rt)} beds. Not a real well",
        depth=depth,
        unit="m",
        tracks=tracks,
        heading={"Tools": [", ".join(names)], "Model": model},
        boundaries=beds.top[1:],
        facts={name: values[bed] for name, values in of_bed.items()},
        table={"Top, m": beds.top, "Bottom, m": beds.bottom} | of_bed,
    )


def _sp_track(sp: Array, static: Array) -> Track:
    ends = [min(sp.min(), static.min()), max(sp.max(), static.max())]
    scale = linear_scale("mV", np.array(ends))
    traces = [Trace("SP", sp, scale, INK), Trace("Static SP", static, scale, MUTED, 0.6, DASHED)]
    return Track(30, traces)
