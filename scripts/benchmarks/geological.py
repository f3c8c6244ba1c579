"""`interpret` on synthetic wells with an SP and a gamma ray. The figures are for Rt in sands."""

import tempfile
from pathlib import Path

import numpy as np

from benchmarks.geology import HOLE, geological_well
from benchmarks.measure import report
from benchmarks.rough import IES
from benchmarks.wells import SETS
from chartgen import interpret
from chartgen.logs.read import read_log

SEEDS = range(100, 124)
"""The prior was tuned on others."""
LENGTH = 80
TARGETS = {
    "16 and 64 in normals": (["A16inM", "A64inM"], 15, 2.3),
    "four normals": (SETS["four normals"], 13, 2.1),
    "es": (SETS["es"], 7.5, 1.55),
    "16 in normal and 6FF40": (IES, 8, 1.6),
    "bkz": (SETS["bkz"], 5.5, 1.35),
}
"""Of the median error in %, and of the width."""
HARDER = {
    "two normals with no gamma ray": (["A16inM", "A64inM"], ("GR",)),
    "two normals with no SP or gamma ray": (["A16inM", "A64inM"], ("SP", "GR")),
    "a 16 in normal": (["A16inM"], ()),
    "a 64 in normal": (["A64inM"], ()),
}
"""The sondes, and the curves that are left out."""


def in_sands(sondes: list[str], without: tuple[str, ...] = ()) -> np.ndarray:
    """[3, depth]: the error of Rt, whether the interval holds the truth, and its width."""
    wells = [geological_well(LENGTH, seed) for seed in SEEDS]
    with tempfile.TemporaryDirectory() as folder:
        for well in wells:
            logs = well.logs(sondes) | {"RMUD": np.full(len(well.depth), well.stated_rm)}
            kept = {name: values for name, values in logs.items() if name not in without}
            well.save(Path(folder, f"{well.seed}.csv"), kept)
        interpret(folder, Path(folder, "rt"), hole=HOLE, plot="none")
        results = [read_log(Path(folder, "rt", f"{well.seed}.las")) for well in wells]
    found = []
    for well, result in zip(wells, results, strict=True):
        rt, low, high = (result.curve(name).values for name in ("RT", "RT_LO", "RT_HI"))
        holds = (low < well.rt) & (well.rt < high)
        found.append(np.array([abs(rt / well.rt - 1), holds, high / low])[:, well.in_sand])
    return np.hstack(found)


def main() -> None:
    for name, (sondes, most_error, most_width) in TARGETS.items():
        error, holds, width = in_sands(sondes)
        report(f"{name}: median error, %", 100 * np.median(error), most=most_error)
        report("    width", np.median(width), most=most_width)
        report("    depths whose interval holds the truth, %", 100 * holds.mean(), 90, 98)
    for name, (sondes, without) in HARDER.items():
        error, holds, width = in_sands(sondes, without)
        report(f"{name}: median error, %", 100 * np.median(error))
        report("    width", np.median(width))
        report("    depths whose interval holds the truth, %", 100 * holds.mean())
