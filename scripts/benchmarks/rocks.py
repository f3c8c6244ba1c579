"""`interpret` on synthetic wells outside the basin, over all rock clear of a boundary.

The wells are of the second family, on which nothing was tuned. CHARTGEN_EARTHS=first takes the
family on which the intervals were calibrated.
"""

import csv
import os
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.earths import first, second
from benchmarks.geology import SAND, SHALE, TIGHT, Well
from benchmarks.measure import report
from benchmarks.rough import IES
from benchmarks.wells import SETS
from chartgen import interpret
from chartgen.logs.read import read_log

FAMILIES = {"first": first.CASES, "second": second.CASES}
SEEDS = range(100, 108)
LENGTH = 80
SUITES = SETS | {
    "two normals": ["A16inM", "A64inM"],
    "ies": IES,
    "a normal and a guard": ["A16inM", "LL3"],
}
KINDS = {"shale": SHALE, "sand": SAND, "tight": TIGHT}
FAR = 1.5
"""The factor by which an interval misses the truth where it is far off."""


class Row(NamedTuple):
    case: str
    suites: tuple[str, ...]
    most_error: float
    """Of the median, in %."""
    most_width: float


ROWS = {
    "carbonate, fresh mud": Row("carbonate", ("two normals", "es", "ies", "bkz"), 8, 1.9),
    "carbonate, salt mud": Row("salt", ("two normals", "es", "bkz"), 20, 8),
    "brine and oil sands": Row("brine", ("two normals", "a normal and a guard", "es"), 12, 3),
    "crystalline": Row("crystalline", ("two normals", "four normals"), 8, 2.2),
    "alluvium": Row("alluvium", ("two normals", "four normals", "es"), 4.5, 1.5),
    "coal": Row("coal", ("two normals", "four normals"), 4, 1.5),
}


class Score(NamedTuple):
    """Of one well with one suite. The arrays are over its scored depths."""

    error: np.ndarray
    width: np.ndarray
    holds: np.ndarray
    far_off: np.ndarray
    named_right: np.ndarray
    is_sound: bool


def _kinds(bed_file: Path, depth: np.ndarray) -> np.ndarray:
    """The rock that a bed file names at each depth, or -1 where it names none."""
    with bed_file.open(encoding="utf-8-sig") as file:
        beds = list(csv.DictReader(line for line in file if not line.startswith("#")))
    tops = [float(bed["top (m)"]) for bed in beds[1:]]
    kinds = np.array([KINDS.get(bed["rock"], -1) for bed in beds])
    return kinds[np.searchsorted(tops, depth, "right")]


def scored(well: Well, sondes: list[str]) -> Score:
    """A depth with no Rt counts as far off, with an endless error and width."""
    with tempfile.TemporaryDirectory() as folder:
        logs = well.logs(sondes) | {"RMUD": np.full(len(well.depth), well.stated_rm)}
        log = well.save(Path(folder, "well.csv"), logs)
        found = interpret(log, Path(folder, "rt"), hole=well.hole, plot="none")
        result = read_log(Path(folder, "rt", "well.las"))
        kinds = _kinds(Path(folder, "rt", "well_beds.csv"), well.depth)

    clear = well.clear_of_boundaries
    truth = well.rt[clear]
    rt, low, high = (result.curve(name).values[clear] for name in ("RT", "RT_LO", "RT_HI"))
    return Score(
        error=np.nan_to_num(abs(rt / truth - 1), nan=np.inf),
        width=np.nan_to_num(high / low, nan=np.inf),
        holds=(low < truth) & (truth < high),
        far_off=~((low / FAR < truth) & (truth < high * FAR)),
        named_right=(kinds == well.kind)[clear],
        is_sound=found.verdict == "sound",
    )


def report_row(name: str, row: Row, scores: list[Score]) -> None:
    error, width, holds, far_off, named_right, is_sound = map(np.hstack, zip(*scores, strict=True))
    report(f"{name}: median error, %", 100 * np.median(error), most=row.most_error)
    report("    width", np.median(width), most=row.most_width)
    report("    depths whose interval holds the truth, %", 100 * holds.mean(), least=90)
    report(f"    depths where it misses by over {FAR} times, %", 100 * far_off.mean(), most=1.5)
    report("    rock named right, %", 100 * named_right.mean(), least=85)
    report("    wells that are sound throughout, %", 100 * is_sound.mean())


def main() -> None:
    family = os.environ.get("CHARTGEN_EARTHS") or "second"
    if family not in FAMILIES:
        sys.exit(f"CHARTGEN_EARTHS must be {' or '.join(FAMILIES)}, not {family}.")
    print(f"  The {family} family of wells")
    is_sound = []
    for name, row in ROWS.items():
        wells = [FAMILIES[family][row.case](LENGTH, seed) for seed in SEEDS]
        scores = [scored(well, SUITES[suite]) for suite in row.suites for well in wells]
        report_row(name, row, scores)
        is_sound += [score.is_sound for score in scores]
    report("all rows: wells that are sound throughout, %", 100 * np.mean(is_sound), least=90)
