"""The plot of a stack of beds beside its logs."""

from collections.abc import Mapping

import numpy as np

from chartgen.drawing.grid import Scale
from chartgen.drawing.sheet import DASHED, DOTTED, INK, WARM, Sheet
from chartgen.drawing.tracks import Key, Tracks, groups, linear_scale, log_scale
from chartgen.model.beds import Beds, zones_of
from chartgen.physics.tools import as_tool
from chartgen.plots.colours import FILTRATE, MUD
from chartgen.support.arrays import Array, span


def simulation_sheet(beds: Beds, depth: Array, logs: Mapping[str, Array], mandrel: float) -> Sheet:
    names = sorted(logs, key=lambda name: (as_tool(name).kind, as_tool(name).spacing))
    sonde_tracks = groups(len(names))
    remark = f"Hole {span(1000 * beds.hole)} mm.  R_m {span(beds.rm)} ohm·m.  "
    remark += f"{1000 * mandrel:.4g} mm mandrel." if mandrel else "Point electrodes."
    widths = [30, 52, *[70] * len(sonde_tracks)]
    tracks = Tracks("Simulated logs", remark, depth, "m", widths)

    faces = np.hstack([-np.inf, beds.top[1:], np.inf]).clip(depth[0] - 1, depth[-1] + 1)
    shown = np.flatnonzero(np.diff(faces) > 0)
    corners = np.column_stack([faces[shown], faces[shown + 1]]).ravel()
    bed = shown.repeat(2)
    zones = [(r[bed], d[bed]) for r, d in zones_of(beds) if np.isfinite(r[bed]).any()]
    hole = beds.hole[bed]

    keys = [Key("Invaded", {"fill": FILTRATE}), Key("Hole", {"fill": MUD})]
    diameters = np.concatenate([hole, *(d for _, d in zones)])
    grid = tracks.track(linear_scale("Diameter, m", diameters, from_zero=True), keys)
    for inner, outer, fill in ((0, hole, MUD), *((hole, d, FILTRATE) for _, d in zones)):
        x = np.append(inner + 0 * hole, np.fmax(outer, hole)[::-1])
        grid.plot(x, np.append(corners, corners[::-1]), None, fill=fill)

    scale = log_scale("Beds, ohm·m", *logs.values(), keep=[beds.rt[bed], *(r for r, _ in zones)])
    rt, ri = Key("R_t", {"colour": INK, "weight": 1.1}), Key("R_i", {"colour": WARM, "weight": 0.9})
    rv = Key("R_v", {"colour": INK, "weight": 0.7, "dashes": DOTTED})
    anisotropic = (beds.anisotropy[bed] != 1).any()
    grid = tracks.track(scale, [rt, ri, rv] if anisotropic else [rt, ri])
    if anisotropic:
        grid.plot((beds.rt * beds.anisotropy**2)[bed], corners, **rv.style)
    for index, (resistivity, _) in enumerate(zones):
        grid.plot(resistivity, corners, **ri.style, dashes=DASHED if index else None)
    grid.plot(beds.rt[bed], corners, **rt.style)

    for members in sonde_tracks:
        keys = [Key(str(as_tool(names[n])), {"colour": c, "weight": 0.9}) for n, c in members]
        grid = tracks.track(Scale("Readings, ohm·m", scale.start, scale.end), keys)
        grid.plot(beds.rt[bed], corners, MUD, 0.7)
        for (index, _), key in zip(members, keys, strict=True):
            tracks.curve(grid, logs[names[index]], **key.style)
    return tracks.sheet
