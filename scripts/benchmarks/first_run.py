"""Each command's first run after an install, with no compiled kernels, against its second."""

import tempfile
from pathlib import Path

from benchmarks.measure import command_seconds, report

EXAMPLE = Path(__file__).parents[2] / "examples" / "synthetic.las"
READINGS = "--reading A16inM=14 --reading A64inM=30 --reading A208inM32inN=40"
SMALL_JOBS = {
    "forward": "--sonde es --hole 8in --rm 1 --rt 20 --ri 50 --di 1",
    "chart": "es Dep-20",
    "solve": f"{READINGS} --hole 8in --rm 1",
}


def twice(*arguments: object) -> tuple[float, float]:
    with tempfile.TemporaryDirectory() as caches:
        empty = {"NUMBA_CACHE_DIR": caches, "CHARTGEN_CACHE": caches}
        first, second = (
            command_seconds(*arguments, folder=tempfile.mkdtemp(dir=caches), **empty) for _ in "12"
        )
    return first, second


def main() -> None:
    first, second = twice("interpret", EXAMPLE)
    report("interpret: seconds more at first", first - second, most=10)
    for name, options in SMALL_JOBS.items():
        first, second = twice(name, *options.split())
        report(f"{name}: the first run over the second, of {second:.1f} s", first / second, most=2)
