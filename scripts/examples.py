"""Makes the synthetic logs, the drawn field and the drawn scan in the folder `examples`."""

from pathlib import Path

import numpy as np

from chartgen import Beds, simulate
from chartgen.logs.log import Curve, Item, Log
from chartgen.logs.write import write_log
from scripts.benchmarks.drawn_scans import Style, Survey
from scripts.example_field import write_field

NOISE = 0.02
FOOT = 0.3048


def noisy(logs: dict[str, np.ndarray], sondes: dict[str, str], seed: int) -> list[Curve]:
    rng = np.random.default_rng(seed)
    return [
        Curve(name, "OHMM", logs[sonde] * rng.normal(1, NOISE, len(logs[sonde])), sonde, digits=4)
        for name, sonde in sondes.items()
    ]


def oil_well() -> Log:
    """An electric survey through the beds of examples/beds.csv."""
    sondes = {"SN": "A16inM", "LN": "A64inM", "LAT": "A208inM32inN"}
    depth = np.linspace(1000, 1060, 301).round(1)
    logs = simulate("examples/beds.csv", sondes.values(), depth, hole=0.2032, rm=1.2)
    return Log(
        "example",
        [Curve("DEPT", "M", depth, "Depth"), *noisy(logs, sondes, seed=1950)],
        [Item("WELL", "", "SYNTHETIC EXAMPLE", "Not a real well")],
        [Item("BS", "IN", "8", "Bit size"), Item("RM", "OHMM", "1.2", "Mud resistivity")],
        [
            "Synthetic: simulated from beds.csv, with 2% noise.",
            "The sands have Rw 0.1 and Rmf 0.9.",
        ],
    )


def water_well() -> Log:
    """Four normals and a gamma ray, in feet, through sands whose water grows saltier downward."""
    sondes = {"R8": "A8inM", "R16": "A16inM", "R32": "A32inM", "R64": "A64inM"}
    edges = np.array([100, 125, 165, 190, 222, 240, 275, 305, 335, 350])
    is_sand = np.arange(len(edges) - 1) % 2 == 1
    tds = np.array([700, 1800, 5500, 16_000])
    formation_factor, ct, rm, rmf, celsius = 0.3**-1.75, 0.55, 4.0, 3.2, 25
    rw = 1e4 * ct / tds

    def by_bed(in_shale: float, in_sand: np.ndarray | float) -> np.ndarray:
        values = np.full(len(is_sand), in_shale)
        values[is_sand] = in_sand
        return values

    beds = Beds(
        top=edges[:-1] * FOOT,
        bottom=edges[1:] * FOOT,
        rt=by_bed(5.0, formation_factor * rw),
        ri=by_bed(np.nan, formation_factor * rmf),
        di=by_bed(np.nan, 0.6),
        anisotropy=by_bed(1.3, 1.0),
    )
    depth = np.arange(edges[0], edges[-1] + 0.1, 0.5)
    logs = simulate(beds, sondes.values(), depth * FOOT, hole=0.2032, rm=rm)
    gamma = by_bed(105.0, 30.0)[np.searchsorted(edges[1:-1], depth)]
    gamma *= np.random.default_rng(1).normal(1, 2 * NOISE, len(depth))
    return Log(
        "example",
        [
            Curve("DEPT", "FT", depth, "Depth"),
            *noisy(logs, sondes, seed=1951),
            Curve("GR", "GAPI", gamma, "Gamma ray", digits=3),
            Curve("TEMP", "DEGC", np.full(len(depth), celsius, float), "Borehole temperature"),
        ],
        [Item("WELL", "", "SYNTHETIC WATER WELL", "Not a real well")],
        [
            Item("BS", "IN", "8", "Bit size"),
            Item("RM", "OHMM", f"{rm}", "Mud resistivity"),
            Item("RMT", "DEGC", f"{celsius}", "Temperature of the mud sample"),
        ],
        [
            "Synthetic, with 2% noise. The sands have porosity 0.3 and m 1.75.",
            f"Their waters hold {', '.join(map(str, tds))} mg/L, with ct {ct}.",
        ],
    )


def scanned_survey() -> None:
    survey = Survey(seed=7, style=Style(length=61, off_scale=0.12, lettered=True))
    image = survey.save_image(Path("examples"), "scan")
    Path("examples/scan.toml").write_text(survey.scan_file(image.name), encoding="utf-8")


def main() -> None:
    scanned_survey()
    write_log(oil_well(), "examples/synthetic.las")
    write_log(water_well(), "examples/water_well.las")
    write_field(Path("examples"))
