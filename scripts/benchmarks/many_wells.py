"""A study of 1,000 wells against one of 125: the time for each well should be the same."""

import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

from benchmarks.measure import report
from chartgen import interpret, water_salinity
from chartgen.logs.log import Curve, Item, Log
from chartgen.logs.write import write_csv, write_log

FEW, MANY = 125, 1000
DEPTH = 100 + np.arange(4.0)
"""So few that the fits take little of the time."""
ZONES = 10
ROCK = {"hole": 0.2, "rm": 2.0, "temperature": "25C", "sand": "all"}


def lay_out(folder: Path, count: int) -> None:
    (folder / "logs").mkdir()
    names = [f"Well {number}" for number in range(count)]
    for number, name in enumerate(names):
        readings = np.full(len(DEPTH), 20 + number / 100)
        curves = [Curve(n, "OHMM", readings, s) for n, s in (("SN", "A16inM"), ("LN", "A64inM"))]
        log = Log("", [Curve("DEPT", "M", DEPTH), *curves], [Item("WELL", "", name)])
        write_log(log, folder / "logs" / f"{number}.las")
    tops = [(name, f"Zone {n}", DEPTH[0] + 0.3 * n) for name in names for n in range(ZONES)]
    write_csv(folder / "tops.csv", ["well", "zone", "top (m)"], tops)
    places = [(name, 38.0, -98 + number / 1000, 500) for number, name in enumerate(names)]
    write_csv(folder / "wells.csv", ["well", "latitude", "longitude", "elevation (m)"], places)
    samples = [(name, DEPTH[0], DEPTH[-1], 2000) for name in names]
    write_csv(folder / "samples.csv", ["well", "top (m)", "bottom (m)", "tds"], samples)


def seconds_a_well(count: int) -> dict[str, float]:
    def timed(work: Callable[[], object]) -> float:
        start = time.perf_counter()
        work()
        return (time.perf_counter() - start) / count

    with tempfile.TemporaryDirectory() as name:
        lay_out(folder := Path(name), count)
        tables = {kind: folder / f"{kind}.csv" for kind in ("tops", "wells")}
        results, water = folder / "results", {"formation_factor": 8, "plot": "none"}

        def study() -> None:
            wells = interpret(folder / "logs", results, **tables, **ROCK, **water, jobs=1)
            assert {well.status for well in wells} == {"done"}

        def survey() -> None:
            options = {"samples": folder / "samples.csv", "sand": "all", "temperature": "25C"}
            water_salinity(results, folder / "water", **options)

        return {
            "interpret, with its tables": timed(study),
            "the same again, which makes only the tables": timed(study),
            "salinity of the results, with a sample in each": timed(survey),
        }


def main() -> None:
    seconds_a_well(2)  # which compiles, and builds the sondes' tables
    few, many = seconds_a_well(FEW), seconds_a_well(MANY)
    for name in many:
        report(f"{name}: ms a well", 1000 * many[name])
        report(f"    of {MANY:,} wells over that of {FEW}", many[name] / few[name], most=1.3)
