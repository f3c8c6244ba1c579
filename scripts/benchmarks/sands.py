"""Intervals where they are hardest: invaded sands, from water to oil, in salt and fresh mud."""

import tempfile
from dataclasses import replace
from itertools import product
from pathlib import Path

import numpy as np

from benchmarks.measure import report
from benchmarks.models import (
    ROUGH_HOLE,
    ROUGH_RM,
    ROUGH_STATED_RM,
    as_delivered,
    rough_well,
    save_log,
    well_inside,
)
from benchmarks.rough import DEPTH, IES
from benchmarks.wells import SETS
from chartgen import invert_log

MUDS = (0.1, 0.5, 3.0)
RAISED = (1, 5, 30)
"""Times the sands' Rt. Their Ri rises by the root of that."""
MISSTATED = ROUGH_STATED_RM / ROUGH_RM
FIRST_SEED = 400


def in_sands(folder: str, sondes: list[str], rm: float, raised: float, seed: int) -> np.ndarray:
    """[3, depth]: the error of Rt, whether the interval holds the truth, and its width."""
    beds = rough_well(70, seed)
    is_sand = np.isfinite(beds.ri)
    rt = np.where(is_sand, raised * beds.rt, beds.rt)
    beds = replace(beds, rt=rt, ri=raised**0.5 * beds.ri, rm=rm)
    log = save_log(Path(folder, "log.csv"), DEPTH, as_delivered(beds, sondes, DEPTH, seed), sondes)
    fit = invert_log(
        log, hole=ROUGH_HOLE, rm=MISSTATED * rm, beds="auto", fit_rm=True, fit_shifts=True
    ).fit

    bed, inside = well_inside(beds, DEPTH)
    error = abs(fit.rt / rt[bed] - 1)
    holds = (fit.rt_low < rt[bed]) & (rt[bed] < fit.rt_high)
    return np.array([error, holds, fit.rt_high / fit.rt_low])[:, inside & is_sand[bed]]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for name, sondes in (SETS | {"16 in normal and 6FF40": IES}).items():
            cases = enumerate(product(MUDS, RAISED), FIRST_SEED)
            wells = [in_sands(folder, sondes, *case, seed) for seed, case in cases]
            error, holds, width = np.hstack(wells)
            report(f"{name}: median Rt error in sands, %", 100 * np.median(error))
            report("    90th percentile, %", 100 * np.percentile(error, 90))
            report("    depths whose interval holds the truth, %", 100 * holds.mean())
            report("    median RT_HI/RT_LO", np.median(width))
