"""Real wells, against induction logs that no fit reads. They are not in the repository."""

import os
import sys
import tempfile
from importlib import import_module
from pathlib import Path
from typing import Any

from benchmarks.measure import report
from chartgen import interpret

FIELD = Path(os.environ.get("CHARTGEN_FIELD") or Path(__file__).parents[3] / "shared" / "field")
TARGETS = {
    "one": ("one lateral", 0.83, 0.22, 3, 3.0),
    "two": ("a lateral and a normal", 0.845, 0.19, 2, 2.5),
    "three": ("three sondes", 0.865, 0.18, 2, 1.8),
    "all": ("all seven", 0.89, 0.125, 1.5, 1.6),
}
"""Of the correlation, the distance, the gross misses in % and the width."""


def scorer(module: str = "few_curves") -> Any:
    """A module that comes with the wells, or None."""
    if not (FIELD / f"{module}.py").exists():
        print("  Skipped: the wells are not here. CHARTGEN_FIELD names their folder.")
        return None
    sys.path.insert(0, str(FIELD))
    return import_module(module)


def scored(
    few: Any, suite: str, run: Any, with_mud: bool = True, **options: Any
) -> dict[str, float]:
    """The means over the wells, cut to a suite."""
    read, found = few.score.read, []
    with tempfile.TemporaryDirectory() as folder:
        few.main("cut", suite, folder, *["--no-mud"] * (not with_mud))
        run(folder, Path(folder, "results"), **options)
        for well in sorted((FIELD / "wells").glob("*.las")):
            logs = well, FIELD / "induction" / well.name, Path(folder, "results", well.name)
            well_log, induction, result = map(read, logs)
            found.append(few.scored(well_log, induction, result, suite))
    return few.means(found)


def main() -> None:
    if not (few := scorer()):
        return
    for suite, (name, correlation, distance, gross, width) in TARGETS.items():
        found = scored(few, suite, interpret, hole="216mm", plot="none")
        report(f"{name}: correlation", found["correlation"], least=correlation)
        report("    of the best raw curve", found["raw correlation"])
        report("    distance", found["distance"], most=distance)
        report("    gross, %", 100 * found["gross"], most=gross)
        report("    inside, %", 100 * found["inside"], least=90)
        report("    width", found["width"], most=width)
    found = scored(few, "two", interpret, with_mud=False, plot="none")
    report("two sondes, no mud and no hole: distance", found["distance"], most=0.3)
    report("    correlation", found["correlation"])
    report("    gross, %", 100 * found["gross"])
    report("    inside, %", 100 * found["inside"], least=90)
    report("    width", found["width"])

    few.SUITES |= {"a normal": [few.NORMAL], "a normal and a guard": [few.NORMAL, ("LLD",)]}
    for suite, curves in [("a normal", {}), ("a normal and a guard", {"LLD": "BK3"})]:
        found = scored(few, suite, interpret, hole="216mm", plot="none", curves=curves)
        report(f"{suite}: correlation", found["correlation"])
        report("    of the best raw curve", found["raw correlation"])
        report("    distance", found["distance"])
        report("    gross, %", 100 * found["gross"])
        report("    inside, %", 100 * found["inside"])
        report("    width", found["width"])
