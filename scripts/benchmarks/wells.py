"""Inverting whole wells with their beds."""

import tempfile
import time
from pathlib import Path

import numpy as np

from chartgen import invert_log, simulate

from .measure import alone, report, seconds
from .models import BKZ, HOLE, RM, random_well

SETS = {
    "bkz": BKZ,
    "es": ["A16inM", "A64inM", "A208inM32inN"],
    "four normals": ["A8inM", "A16inM", "A32inM", "A64inM"],
}


def noisy_log(folder: str, length: float, sondes: list[str], seed: int) -> Path:
    """A log every 0.1 m, with 2% noise."""
    depth, path = np.arange(0.05, length, 0.1), Path(folder, "log.csv")
    logs = np.column_stack(list(simulate(random_well(length, seed), sondes, depth).values()))
    logs *= 1 + 0.02 * np.random.default_rng(seed).standard_normal(logs.shape)
    np.savetxt(
        path, np.c_[depth, logs], "%.6g", ",", header=",".join(["depth (m)", *sondes]), comments=""
    )
    return path


def inversion_seconds(log: Path) -> float:
    invert_log(log, hole=HOLE, rm=RM, bottom=10)  # builds the tables
    start = time.perf_counter()
    invert_log(log, hole=HOLE, rm=RM, beds="auto", fit_rm=True)
    return time.perf_counter() - start


def accuracy(folder: str, name: str) -> None:
    """Along the depths of six wells of 60 m, with default settings."""
    given, errors, held = Path(folder, "beds.csv"), [], []
    for seed in range(100, 106):
        log, truth = noisy_log(folder, 60, SETS[name], seed), random_well(60, seed)
        edges = np.c_[truth.top, truth.bottom]
        np.savetxt(given, edges, delimiter=",", header="top,bottom", comments="")
        results = [invert_log(log, hole=HOLE, rm=RM, beds=b) for b in (None, given, "auto")]
        rt = truth.rt[np.searchsorted(truth.top[1:], results[0].depth)]
        errors.append([abs(r.fit.rt / rt - 1) for r in results])
        held.append([(r.fit.rt_low < rt) & (rt < r.fit.rt_high) for r in results])
    methods = ("depth by depth", "true boundaries", "auto")
    for method, error, inside in zip(methods, np.hstack(errors), np.hstack(held), strict=True):
        report(f"{name}, {method}: median Rt error, %", 100 * np.median(error))
        report("    90th percentile, %", 100 * np.percentile(error, 90))
        report("    depths whose interval holds the truth, %", 100 * inside.mean())


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for name in SETS:
            accuracy(folder, name)
        short, _ = alone(inversion_seconds, noisy_log(folder, 300, BKZ, 1))
        beds, depth = random_well(300, 1), np.arange(0.05, 300, 0.1)
        report("300 m, seven sondes, s", short)
        report(
            "in simulations of that log",
            short / seconds(lambda: simulate(beds, BKZ, depth)),
            most=25,
        )
        long, memory = alone(inversion_seconds, noisy_log(folder, 3000, BKZ, 1))
        report("3,000 m, times as long", long / short)
        report("3,000 m, peak memory in MB", memory, most=2000)
