"""Real wells of two more fields, against logs that no fit reads. They are not in the repository."""

import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.field import FIELD, scorer
from benchmarks.measure import report
from chartgen import interpret

KANSAS_TARGETS = {
    "kansas": ((), 85, 70),
    "kansas with no gamma ray": (("GR",), 70, 55),
}
"""The curves that are left out, and the least mean and least share of rock named right, in %."""
SHARE_OF_RAW_DISTANCE = 0.9


def wells_of(field: str) -> list[Path]:
    return sorted((FIELD / field).glob("*.las"))


def check_log(other: Any, well: Path) -> Any:
    return other.score.read(well.parent / "check" / well.name)


def kansas(other: Any, without: tuple[str, ...]) -> dict[str, float]:
    """Of each rock, the share that is named right."""
    wells = wells_of("kansas")
    with tempfile.TemporaryDirectory() as folder:
        for well in wells:
            log = other.score.read(well)
            for name in without:
                log.delete_curve(name)
            log.write(str(Path(folder, well.name)))
        results = Path(folder, "results")
        interpret(folder, results, plot="none")
        pairs = [(check_log(other, well), results / f"{well.stem}_beds.csv") for well in wells]
        return other.rock_shares(pairs)


def second(other: Any) -> dict[str, float]:
    """The means over the wells."""
    wells, read = wells_of("second"), other.score.read
    with tempfile.TemporaryDirectory() as folder:
        interpret(wells, folder, plot="none")
        each = [
            other.against_induction(
                read(well), check_log(other, well), read(Path(folder, well.name))
            )
            for well in wells
        ]
    return {name: float(np.mean([figures[name] for figures in each])) for name in each[0]}


def main() -> None:
    if not (other := scorer("other_fields")):
        return
    for name, (without, least_mean, least_share) in KANSAS_TARGETS.items():
        shares = kansas(other, without)
        mean = np.mean(list(shares.values()))
        report(f"{name}: rock named right, mean of three, %", 100 * mean, least=least_mean)
        for rock, share in shares.items():
            report(f"    {rock}, %", 100 * share, least=least_share)

    found = second(other)
    most_distance = SHARE_OF_RAW_DISTANCE * found["raw distance"]
    report("second: correlation", found["correlation"], least=found["raw correlation"])
    report("    of the best raw curve", found["raw correlation"])
    report("    distance", found["distance"], most=most_distance)
    report("    of the best raw curve", found["raw distance"])
    report("    inside, %", 100 * found["inside"], least=75)
