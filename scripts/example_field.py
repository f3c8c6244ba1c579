"""Draws five water wells through a dipping aquifer system, for `examples/field`.

The beds dip east, the Cedar Sand pinches out that way, and saline water rises toward the river.
"""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from chartgen import Beds, simulate
from chartgen.logs.log import Curve, Item, Log
from chartgen.logs.write import write_csv, write_log
from chartgen.physics.rocks.salinity import REFERENCE, rw25_of_sodium_chloride
from chartgen.physics.rocks.waters import arps, filtrate_resistivity

FOOT = 0.3048
POROSITY, M = 0.3, 1.75
HOLE, RM, CELSIUS = 0.2032, 8.0, 18.0
SHALE_RT, INVADED_TO = 5.0, 0.5
SAND_GAMMA, SHALE_GAMMA = 30.0, 105.0
MILLIVOLTS_A_DECADE = 61 + 0.133 * (1.8 * CELSIUS + 32)
NOISE, SP_NOISE = 0.02, 0.4
FIRST_DEPTH, STEP = 30, 0.5
FORMATIONS = (
    "Alder Sand",
    "Birch Clay",
    "Cedar Sand",
    "Dogwood Shale",
    "Elm Sandstone",
    "Fir Shale",
)
PARTING = 10
"""The feet of shale in the middle of the Elm Sandstone."""


class Well(NamedTuple):
    name: str
    latitude: float
    longitude: float
    elevation: int
    """In feet, as are the depths."""
    tops: tuple[int | None, ...]
    """Of the FORMATIONS. None is one that has pinched out."""
    last_depth: int
    tds: tuple[int | None, ...]
    """In mg/L: of the Alder, the Cedar, and the upper and the lower Elm."""
    is_surveyed: bool = True
    """Whether its header gives its place and elevation."""


WELLS = (
    Well(
        "Upland 1", 38.412, -98.652, 1850, (42, 72, 96, 134, 158, 224), 240, (330, 420, 600, 1900)
    ),
    Well(
        "Mill 2", 38.405, -98.629, 1838, (44, 78, 106, 136, 164, 232), 250, (350, 520, 1600, 4800)
    ),
    Well(
        "School 3", 38.409, -98.601, 1829, (48, 86, 122, 138, 172, 240), 255, (400, 650, 2100, 6200)
    ),
    Well(
        "Depot 4",
        38.396,
        -98.583,
        1812,
        (44, 84, None, 128, 170, 236),
        250,
        (480, None, 4400, 14_000),
        False,
    ),
    Well(
        "River 5",
        38.391,
        -98.551,
        1798,
        (46, 90, None, 132, 178, 246),
        260,
        (620, None, 6500, 19_000),
    ),
)


def beds_of(well: Well) -> Beds:
    alder, birch, cedar, dogwood, elm, fir = well.tops
    parting = (elm + fir - PARTING) // 2
    sands = [(alder, birch), (cedar, dogwood), (elm, parting), (parting + PARTING, fir)]
    faces = [face for sand in sands if sand[0] for face in sand]
    edges = np.array([FIRST_DEPTH, *faces, well.last_depth]) * FOOT
    is_sand = np.arange(len(edges) - 1) % 2 == 1
    rw = arps(rw25_of_sodium_chloride([tds for tds in well.tds if tds]), REFERENCE, CELSIUS)
    rmf = filtrate_resistivity(RM)
    formation_factor = POROSITY**-M

    def by_bed(in_shale: float, in_sand: np.ndarray | float) -> np.ndarray:
        values = np.full(len(is_sand), in_shale)
        values[is_sand] = in_sand
        return values

    return Beds(
        top=edges[:-1],
        bottom=edges[1:],
        rt=by_bed(SHALE_RT, formation_factor * rw),
        ri=by_bed(np.nan, formation_factor * rmf),
        di=by_bed(np.nan, INVADED_TO),
        ssp=by_bed(np.nan, -MILLIVOLTS_A_DECADE * np.log10(rmf / rw)),
    )


def log_of(well: Well, seed: int) -> Log:
    rng = np.random.default_rng(seed)
    beds = beds_of(well)
    depth = np.arange(FIRST_DEPTH, well.last_depth + STEP / 2, STEP)
    logs = simulate(beds, ["A16inM", "A64inM", "SP"], depth * FOOT, hole=HOLE, rm=RM)
    bed = np.searchsorted(beds.top[1:], depth * FOOT)
    gamma = np.where(np.isnan(beds.ssp), SHALE_GAMMA, SAND_GAMMA)[bed]

    def noisy(values: np.ndarray, share: float) -> np.ndarray:
        return values * rng.normal(1, share, len(depth))

    place = [
        Item("LATI", "DEG", f"{well.latitude}", "Latitude"),
        Item("LONG", "DEG", f"{well.longitude}", "Longitude"),
        Item("GDAT", "", "WGS84", "Geodetic datum"),
        Item("EREF", "FT", f"{well.elevation}", "Elevation of the depth reference"),
    ]
    waters = ", ".join(str(tds) for tds in well.tds if tds)
    return Log(
        well.name,
        [
            Curve("DEPT", "FT", depth, "Depth"),
            Curve("SN", "OHMM", noisy(logs["A16inM"], NOISE), "A16inM", digits=4),
            Curve("LN", "OHMM", noisy(logs["A64inM"], NOISE), "A64inM", digits=4),
            Curve("SP", "MV", rng.normal(logs["SP"], SP_NOISE).round(1) + 0.0, "SP"),
            Curve("GR", "GAPI", noisy(gamma, 2 * NOISE), "Gamma ray", digits=3),
            Curve("TEMP", "DEGC", np.full(len(depth), CELSIUS), "Borehole temperature"),
        ],
        [Item("WELL", "", well.name, "Not a real well"), *(place if well.is_surveyed else [])],
        [
            Item("BS", "IN", "8", "Bit size"),
            Item("RM", "OHMM", f"{RM}", "Mud resistivity"),
            Item("RMT", "DEGC", f"{CELSIUS}", "Temperature of the mud sample"),
        ],
        [
            f"Synthetic, with 2% noise. The sands have porosity {POROSITY} and m {M}.",
            f"From the top down, their waters hold {waters} mg/L of sodium chloride.",
        ],
    )


def write_field(examples: Path) -> None:
    """The tables stand beside the folder, since every CSV file in a folder is taken for a log."""
    for seed, well in enumerate(WELLS):
        file = f"{well.name.lower().replace(' ', '_')}.las"
        write_log(log_of(well, seed), examples / "field" / file)
    tops = [
        [well.name, name, top]
        for well in WELLS
        for name, top in zip(FORMATIONS, well.tops, strict=True)
        if top
    ]
    write_csv(examples / "tops.csv", ["well", "zone", "top (ft)"], tops)
    places = [[well.name, well.latitude, well.longitude, well.elevation] for well in WELLS]
    write_csv(examples / "wells.csv", ["well", "latitude", "longitude", "elevation (ft)"], places)
