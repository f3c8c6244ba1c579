"""Random earth models."""

import numpy as np

from chartgen import Beds

BKZ = ["A0.4M0.1N", "A1.0M0.1N", "A2.0M0.5N", "A4.0M0.5N", "A8.0M1.0N", "N0.5M2.0A", "N6.0M0.5A"]
HOLE, RM = 0.2, 1.0


def log_uniform(rng: np.random.Generator, low: float, high: float, count: int) -> np.ndarray:
    return np.exp(rng.uniform(np.log(low), np.log(high), count))


def invaded_beds(count: int) -> Beds:
    """Beds of 2 m, each with its own Rt, Ri and di."""
    rng, top = np.random.default_rng(1), 2.0 * np.arange(count)
    rt, ri, di = (log_uniform(rng, *limits, count) for limits in [(1, 200), (2, 50), (0.4, 2)])
    return Beds(top=top, bottom=top + 2, rt=rt, ri=ri, di=di, hole=HOLE, rm=RM)


def random_well(length: float, seed: int) -> Beds:
    """Beds of 0.5 to 8 m with Rt from 1 to 200. Half have Ri from 2 to 60 and di to 10 d0."""
    rng = np.random.default_rng(seed)
    edges = np.r_[0, np.cumsum(log_uniform(rng, 0.5, 8, int(length)))]
    edges = edges[: np.searchsorted(edges, length) + 1]
    count = len(edges) - 1
    rt, ri, di = (log_uniform(rng, *limits, count) for limits in [(1, 200), (2, 60), (0.4, 2)])
    invaded = np.where(rng.random(count) < 0.5, 1, np.nan)
    return Beds(
        top=edges[:-1], bottom=edges[1:], rt=rt, ri=ri * invaded, di=di * invaded, hole=HOLE, rm=RM
    )
