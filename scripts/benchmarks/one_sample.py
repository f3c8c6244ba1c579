"""How often one or two samples give an interval that holds the truth in the other sands."""

import tempfile
from pathlib import Path

import numpy as np

from benchmarks.measure import report
from benchmarks.models import as_delivered, save_log
from benchmarks.salinity import ES, HOLE, RM, SANDS, SEEDS, aquifers
from chartgen import invert_log, water_salinity

ROCK = {"porosity": (0.24, 0.36), "m": (1.65, 1.85), "ct": (0.52, 0.62)}
"""Each sand's truth is drawn from within these, and the user states none of them."""


def main() -> None:
    scores: dict[int, list[np.ndarray]] = {1: [], 2: []}
    with tempfile.TemporaryDirectory() as folder:
        for seed in SEEDS:
            beds, tds = aquifers(seed, ROCK)
            depth = np.arange(0, beds.bottom[-1], 0.2)
            gamma = np.where(np.searchsorted(beds.top[1:], depth) % 2, 30.0, 110.0)
            logs = np.column_stack([as_delivered(beds, ES, depth, seed), gamma])
            raw = save_log(Path(folder, "raw.csv"), depth, logs, [*ES, "GR"])
            result = Path(folder, "rt.las")
            invert_log(raw, result, hole=HOLE, rm=RM, beds="auto", fit_shifts=True)
            tops, bottoms = beds.top[1::2], beds.bottom[1::2]
            middles = np.searchsorted(depth, (tops + bottoms) / 2)
            for count, first in np.ndindex(len(scores), SANDS):
                sampled = np.arange(first, first + count + 1) % SANDS
                samples = [f"{tops[n]}:{bottoms[n]}={tds[n]:.0f}mg/L" for n in sampled]
                found = water_salinity(result, sample=samples, temperature="25C")
                along = np.array([found.tds, found.tds_low, found.tds_high])[:, middles] / tds
                scores[count + 1].append(np.delete(along, sampled, axis=1))
    for count, each in scores.items():
        value, low, high = np.hstack(each)
        report(f"{count} sampled: median error of TDS, %", 100 * np.nanmedian(abs(value - 1)))
        report("    the interval's upper end over its lower", np.nanmedian(high / low))
        held = 100 * np.mean((low < 1) & (high > 1))
        report("    other sands whose interval holds the truth, %", held, least=90)
