"""From raw electric surveys, through `invert`, to the salinity of known waters."""

import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.measure import report
from benchmarks.models import as_delivered, log_uniform, save_log
from chartgen import Beds, invert_log, water_salinity

SEEDS = range(8)
ES = ["A16inM", "A64inM", "A208inM32inN"]
SANDS = 8
HOLE, RM, RMF = 0.2, 2.5, 2.0
EXACT = {"porosity": (0.3, 0.3), "m": (1.75, 1.75), "ct": (0.55, 0.55)}
ROUGH = {"porosity": (0.27, 0.33), "m": (1.7, 1.8), "ct": (0.52, 0.58)}
"""What the user knows. The truth of each sand is drawn from within these."""


def aquifers(seed: int, known: dict[str, Any]) -> tuple[Beds, np.ndarray]:
    """Invaded sands between anisotropic shales, at 25 °C, and the TDS of each sand."""
    rng = np.random.default_rng(seed)
    porosity, m, ct = (rng.uniform(*limits, SANDS) for limits in known.values())
    tds = log_uniform(rng, 500, 30_000, SANDS)
    factor = porosity**-m

    def between(shales: np.ndarray | float, sands: np.ndarray | float) -> np.ndarray:
        return np.insert(np.full(SANDS + 1, shales, float), range(1, SANDS + 1), sands)

    edges = np.append(0, np.cumsum(rng.uniform(3, 9, 2 * SANDS + 1)))
    beds = Beds(
        top=edges[:-1],
        bottom=edges[1:],
        rt=between(rng.uniform(2.5, 6, SANDS + 1), factor * 1e4 * ct / tds),
        ri=between(np.nan, factor * RMF),
        di=between(np.nan, rng.uniform(0.45, 1.0, SANDS)),
        anisotropy=between(rng.uniform(1.2, 1.8, SANDS + 1), 1.0),
        hole=HOLE,
        rm=RM,
    )
    return beds, tds


def scores(rock: dict[str, Any]) -> tuple[float, float, float]:
    """In percent: the median error, that of the long normal, and the sands that are held."""
    errors, raw_errors, held = [], [], []
    known = rock | {"temperature": "25C"}
    with tempfile.TemporaryDirectory() as folder:
        for seed in SEEDS:
            beds, tds = aquifers(seed, rock)
            depth = np.arange(0, beds.bottom[-1], 0.2)
            gamma = np.where(np.searchsorted(beds.top[1:], depth) % 2, 30.0, 110.0)
            logs = np.column_stack([as_delivered(beds, ES, depth, seed), gamma])
            raw, inverted = (
                save_log(Path(folder, "raw.csv"), depth, logs, [*ES, "GR"]),
                Path(folder, "rt.las"),
            )
            invert_log(raw, inverted, hole=HOLE, rm=RM, beds="auto", fit_shifts=True)
            middles = np.searchsorted(depth, (beds.top + beds.bottom)[1::2] / 2)
            found = water_salinity(inverted, **known)
            errors.append(abs(found.tds[middles] / tds - 1))
            held.append((found.tds_low[middles] < tds) & (tds < found.tds_high[middles]))
            raw_errors.append(abs(water_salinity(raw, rt=ES[1], **known).tds[middles] / tds - 1))
    return 100 * np.median(errors), 100 * np.median(raw_errors), 100 * np.mean(held)


def main() -> None:
    error, raw_error, held = scores(EXACT)
    report("a known rock: median error of TDS, %", error, most=round(raw_error / 2, 1))
    report("    from the uncorrected long normal, %", raw_error)
    report("    sands whose interval holds the truth, %", held, least=90)
    error, raw_error, held = scores(ROUGH)
    report("ranges of porosity, m and ct: median error of TDS, %", error)
    report("    from the uncorrected long normal, %", raw_error)
    report("    sands whose interval holds the truth, %", held, least=90)
