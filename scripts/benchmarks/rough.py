"""Synthetic wells as the field delivers them: anisotropic, miscalibrated and off depth."""

import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.measure import report
from benchmarks.models import (
    BKZ,
    ROUGH_HOLE,
    ROUGH_RM,
    ROUGH_STATED_RM,
    as_delivered,
    rough_well,
    save_log,
    well_inside,
)
from chartgen import invert_log, simulate

SEEDS = range(31, 39)
DEPTH = np.arange(2, 68, 0.2)
IES = ["A16inM", "6FF40"]


def scores(logs: list[Path], **options: Any) -> dict[str, float]:
    """The mean over the wells."""
    found = []
    for seed, log in zip(SEEDS, logs, strict=True):
        truth = rough_well(70, seed)
        bed, inside = well_inside(truth, DEPTH)
        rt = truth.rt[bed]
        sand, shale = inside & np.isfinite(truth.ri[bed]), inside & (truth.anisotropy[bed] > 1)
        fit = invert_log(log, hole=ROUGH_HOLE, **options).fit
        error = abs(fit.rt / rt - 1)
        found.append(
            {
                "sands": 100 * np.median(error[sand]),
                "shales": 100 * np.median(error[shale]),
                "invaded": 100 * np.mean(abs(fit.ri / fit.rt - 1)[shale] > 0.25),
                "held": 100 * np.mean(((fit.rt_low < rt) & (rt < fit.rt_high))[inside]),
                "width": np.median((fit.rt_high / fit.rt_low)[inside]),
            }
        )
    return {name: np.mean([one[name] for one in found]) for name in found[0]}


def induction_electric(seed: int) -> np.ndarray:
    exact = simulate(rough_well(70, seed), IES, DEPTH)
    noise = np.random.default_rng(seed).standard_normal((len(DEPTH), len(IES)))
    return np.column_stack(list(exact.values())) * (1 + 0.02 * noise)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        delivered = {seed: as_delivered(rough_well(70, seed), BKZ, DEPTH, seed) for seed in SEEDS}
        logs = [save_log(Path(folder, f"{s}.csv"), DEPTH, delivered[s], BKZ) for s in SEEDS]
        found = scores(logs, rm=ROUGH_STATED_RM, beds="auto", fit_rm=True, fit_shifts=True)
        report("BKZ: median Rt error in sands, %", found["sands"], most=8)
        report("    in shales, %", found["shales"], most=5)
        report("    shale depths where Ri is 25% off Rt, %", found["invaded"], most=10)
        report("    depths whose interval holds the truth, %", found["held"], least=88)
        report("    median RT_HI/RT_LO", found["width"], most=1.5)

        alone = dict.fromkeys(set(BKZ) - {"A1.0M0.1N"}, "none")
        for name, options in {
            "BKZ, depth by depth": {},
            "A1.0M0.1N alone": {"curves": alone},
        }.items():
            found = scores(logs, rm=ROUGH_STATED_RM, **options)
            report(f"{name}: median Rt error in sands, %", found["sands"])
            report("    depths whose interval holds the truth, %", found["held"])
            report("    median RT_HI/RT_LO", found["width"])

        logs = [
            save_log(Path(folder, f"{s}.csv"), DEPTH, induction_electric(s), IES) for s in SEEDS
        ]
        found = scores(logs, rm=ROUGH_RM, beds="auto")
        report("16 in normal and 6FF40: median Rt error in sands, %", found["sands"], most=10)
        report("    depths whose interval holds the truth, %", found["held"], least=85)
        report("    median RT_HI/RT_LO", found["width"])
