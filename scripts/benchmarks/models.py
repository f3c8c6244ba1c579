"""Random earth models."""

from pathlib import Path

import numpy as np
from scipy.ndimage import gaussian_filter1d

from chartgen import Beds, simulate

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


ROUGH_HOLE, ROUGH_RM, ROUGH_STATED_RM = 0.216, 0.5, 0.65


def rough_well(length: float, seed: int) -> Beds:
    """Anisotropic shales, with an invaded sand or a tight streak between each two."""
    rng = np.random.default_rng(seed)
    rows: list[tuple[float, ...]] = []  # thickness, rt, ri, di, anisotropy
    while sum(row[0] for row in rows) < length:
        rows.append(
            (rng.uniform(2.5, 7.5), rng.uniform(2.5, 6), np.nan, np.nan, rng.uniform(1.2, 1.8))
        )
        if rng.random() < 0.3:
            rows.append((rng.uniform(0.5, 1), rng.uniform(50, 120), np.nan, np.nan, 1))
        else:
            rt, ri = log_uniform(rng, 1.8, 20, 1)[0], rng.uniform(8, 30)
            rows.append((rng.uniform(2.5, 7.5), rt, ri, rng.uniform(0.45, 1.0), 1))
    thickness, rt, ri, di, anisotropy = np.array(rows).T
    edges = np.append(0, np.cumsum(thickness))
    return Beds(
        top=edges[:-1],
        bottom=edges[1:],
        rt=rt,
        ri=ri,
        di=di,
        anisotropy=anisotropy,
        hole=ROUGH_HOLE,
        rm=ROUGH_RM,
    )


def as_delivered(beds: Beds, sondes: list[str], depth: np.ndarray, seed: int) -> np.ndarray:
    """Logs [depth, sonde] with gain errors of 4%, shifts of 0.12 m and 2% correlated noise."""
    rng = np.random.default_rng(seed)
    curves = []
    for sonde in sondes:
        exact = simulate(beds, sonde, depth + 0.12 * rng.standard_normal())[sonde]
        noise = gaussian_filter1d(rng.standard_normal(len(depth)), 1.5)
        curves.append(exact * np.exp(0.04 * rng.standard_normal() + 0.02 * noise / noise.std()))
    return np.column_stack(curves)


def save_log(path: Path, depth: np.ndarray, logs: np.ndarray, names: list[str]) -> Path:
    header = ",".join(["depth", *names])
    np.savetxt(path, np.column_stack([depth, logs]), "%.6g", ",", header=header, comments="")
    return path


def well_inside(beds: Beds, depth: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each depth's bed, and whether it is at least 0.75 m from that bed's faces."""
    bed = np.searchsorted(beds.top[1:], depth)
    return bed, (depth - beds.top[bed] >= 0.75) & (beds.bottom[bed] - depth >= 0.75)
