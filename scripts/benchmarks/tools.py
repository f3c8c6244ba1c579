"""Induction tools and guards, beside the BKZ sondes."""

import tempfile
from functools import partial

import numpy as np

from benchmarks.measure import alone, report, seconds
from benchmarks.models import BKZ, random_well
from chartgen import build, simulate


def build_seconds(preset: str) -> float:
    with tempfile.TemporaryDirectory() as folder:
        return seconds(partial(build, preset, folder), repeats=1)


def main() -> None:
    log = partial(simulate, random_well(300, 1), depth=np.arange(0.05, 300, 0.1))
    seven = seconds(partial(log, BKZ))
    for tool, most in {"LL3": 3, "BK3": 3, "6FF40": 1 / 3}.items():
        report(
            f"a log of {tool}, over the seven of BKZ",
            seconds(partial(log, tool)) / seven,
            most=most,
        )

    usual, _ = alone(build_seconds, "bkz")
    for preset in ("ies", "bkz-bk3"):
        report(f"building {preset}, over bkz", alone(build_seconds, preset)[0] / usual, most=2)
