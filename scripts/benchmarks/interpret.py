"""How long `interpret` takes: as a fit, as a command, and again after a small change."""

import tempfile
from pathlib import Path

import numpy as np

from benchmarks.measure import RELEASE, alone, command_seconds, report, seconds
from benchmarks.models import BKZ, HOLE, RM, random_well
from benchmarks.wells import noisy_log
from chartgen import interpret, simulate


def fit_seconds(log: Path) -> float:
    interpret(log, hole=HOLE, rm=RM, bottom=1)  # loads the kernels
    return seconds(lambda: interpret(log, hole=HOLE, rm=RM), repeats=1)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        log = noisy_log(folder, 300, BKZ, 1)
        short, _ = alone(fit_seconds, log)
        beds, depth = random_well(300, 1), np.arange(0.05, 300, 0.1)
        report("300 m, seven sondes, s", short)
        report(
            "in simulations of that log",
            short / seconds(lambda: simulate(beds, BKZ, depth)),
            most=25,
        )

        well = log, "--hole", HOLE, "--rm", RM
        first = command_seconds("interpret", *well, folder=folder)
        report("the command, with its pictures, s", first)
        again = min(command_seconds("interpret", log, "--title", n, folder=folder) for n in "ab")
        report("with a new title, over that", again / first, most=1 / 3)
        if RELEASE:
            old = "invert", *well, "--out", "old.las", "--beds", "auto", "--fit-rm", "--fit-shifts"
            before = min(command_seconds(*old, folder=folder, PYTHONPATH=RELEASE) for _ in range(2))
            report("the command, over release 0.2's invert --beds", first / before, most=1.3)

        long, memory = alone(fit_seconds, noisy_log(folder, 3000, BKZ, 1))
        report("3,000 m, times as long", long / short, most=12)
        report("3,000 m, peak memory in MB", memory, most=1000)
