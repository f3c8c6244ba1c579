"""Synthetic wells with an SP and a gamma ray, from rock physics rather than from the fit's prior.

Sands are clean, shaly or graded, and hold oil or a water that is saltier or fresher than the
filtrate. Shales are laminated, and tight streaks cut both.
"""

from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.ndimage import gaussian_filter1d

from chartgen import Beds

from .models import as_delivered, save_log

HOLE = 0.216
MISSTATED = 1.2
STEP = 0.1
SHALE, SAND, TIGHT = range(3)
_MILLIVOLTS_A_DECADE = 78.0
_INSIDE = 0.3
"""Depths nearer than this to a sand's face are not scored."""
_CLEAR = 0.6
"""Likewise for a boundary between any two units, where all rock is scored."""


class Layer(NamedTuple):
    thickness: float
    kind: int
    clay: float
    rt: float
    ri: float = np.nan
    di: float = np.nan
    anisotropy: float = 1.0
    static_sp: float = 0.0


class Well(NamedTuple):
    beds: Beds
    depth: np.ndarray
    rt: np.ndarray
    kind: np.ndarray
    sp: np.ndarray
    gamma: np.ndarray
    stated_rm: float
    seed: int
    hole: float
    boundaries: np.ndarray
    """The depths at which two units of rock meet. A unit may hold several of `beds`."""

    @property
    def clear_of_boundaries(self) -> np.ndarray:
        """Whether each depth is more than 0.6 m from every boundary between units."""
        return (abs(self.depth[:, None] - self.boundaries) > _CLEAR).all(axis=1)

    @property
    def in_sand(self) -> np.ndarray:
        changes = self.depth[1:][np.diff(self.kind == SAND)]
        return (self.kind == SAND) & (abs(self.depth[:, None] - changes).min(axis=1) > _INSIDE)

    def logs(self, sondes: list[str]) -> dict[str, np.ndarray]:
        readings = as_delivered(self.beds, sondes, self.depth, self.seed)
        return dict(zip(sondes, readings.T, strict=True)) | {"SP": self.sp, "GR": self.gamma}

    def save(self, path: Path, logs: dict[str, np.ndarray]) -> Path:
        units = {"SP": "SP (mV)", "GR": "GR (gAPI)"}
        names = [units.get(name, name) for name in logs]
        return save_log(path, self.depth, np.column_stack(list(logs.values())), names)


class _Basin:
    """What the rocks of one well have in common."""

    def __init__(self, seed: int) -> None:
        self.rng = rng = np.random.default_rng(seed)
        self.rm = self.between(0.2, 3)
        self.rmf = 0.8 * self.rm
        is_fresh = seed % 3 == 0
        self.rw = self.rmf * (self.between(1.2, 4) if is_fresh else self.between(0.06, 0.6))
        self.shale = self.between(2.5, 8)
        self.anisotropy = rng.uniform(1.2, 1.9)
        self.porosity = rng.uniform(0.18, 0.3)
        self.di_d0 = self.between(2.6, 5.2)

    def between(self, low: float, high: float) -> float:
        return float(np.exp(self.rng.uniform(np.log(low), np.log(high))))

    def about(self, spread: float) -> float:
        return float(np.exp(spread * self.rng.standard_normal()))

    def shales(self) -> list[Layer]:
        rng, level = self.rng, self.shale * self.about(0.2)
        return [
            Layer(
                thickness=rng.uniform(0.4, 2),
                kind=SHALE,
                clay=rng.uniform(0.75, 1),
                rt=level * self.about(0.15),
                anisotropy=self.anisotropy ** self.about(0.25),
            )
            for _ in range(rng.integers(2, 8))
        ]

    def streak(self) -> list[Layer]:
        return [Layer(self.rng.uniform(0.3, 1.2), TIGHT, 0.08, self.between(40, 200))]

    def sands(self) -> list[Layer]:
        rng = self.rng
        thickness = self.between(1.5, 9)
        parts = max(round(thickness / 0.6), 2)
        ends = [(0.03, 0.06), (0.2, 0.3), (0.02, 0.4), (0.4, 0.02)][rng.integers(4)]
        rw = self.rw * self.about(0.7)
        porosity = self.porosity * self.about(0.15)
        sw = rng.uniform(0.2, 0.7) if rng.random() < 0.3 else 1.0
        di = HOLE * max(self.di_d0 * self.about(0.35), 1.5)
        left_behind = rng.uniform(0.02, 0.2)
        mixed = 1 / ((1 - left_behind) / self.rmf + left_behind / rw)
        static = -_MILLIVOLTS_A_DECADE * np.log10(self.rmf / rw) * rng.uniform(0.7, 1)

        def layer(clay: float) -> Layer:
            factor = 0.81 / (porosity * (1 - 0.6 * clay) * self.about(0.035)) ** 2

            def resistivity(water: float, saturation: float) -> float:
                of_clay = 0.5 * clay**1.5 * saturation / self.shale
                return 1 / (saturation**2 / (factor * water) + of_clay)

            rt, ri = resistivity(rw, sw), resistivity(mixed, sw**0.25)
            anisotropy = 1 + 0.6 * clay * (self.anisotropy - 1)
            return Layer(thickness / parts, SAND, clay, rt, ri, di, anisotropy, static * (1 - clay))

        return [layer(clay) for clay in np.linspace(*ends, parts)]


def geological_well(length: float, seed: int) -> Well:
    basin = _Basin(seed)
    rng = basin.rng
    layers = basin.shales()
    while sum(layer.thickness for layer in layers) < length + 5:
        layers += basin.sands() if rng.random() < 0.85 else []
        layers += basin.streak() if rng.random() < 0.3 else []
        layers += basin.shales()
    thickness, kind, clay, rt, ri, di, anisotropy, static = np.array(layers).T
    edges = 1000 + np.append(0, np.cumsum(thickness))
    beds = Beds(
        top=edges[:-1],
        bottom=edges[1:],
        rt=rt,
        ri=ri,
        di=di,
        anisotropy=anisotropy,
        hole=HOLE,
        rm=basin.rm,
    )
    depth = np.round(1002 + np.arange(0, length, STEP), 3)
    layer = np.searchsorted(edges[1:-1], depth)

    def recorded(values: np.ndarray, blur: float, noise: float) -> np.ndarray:
        wander = gaussian_filter1d(rng.standard_normal(len(depth)), 1.5)
        return gaussian_filter1d(values[layer], blur / STEP) + noise * wander / wander.std()

    drift = rng.uniform(-30, 30) + rng.uniform(-0.1, 0.1) * (depth - depth[0])
    sp = recorded(static, 0.4, 1.0) + drift
    gamma = recorded(25 + 105 * clay, 0.2, 5.0)
    stated_rm = basin.rm * MISSTATED ** rng.choice([-1, 1])
    boundaries = edges[1:-1][np.diff(kind) != 0]
    return Well(beds, depth, rt[layer], kind[layer], sp, gamma, stated_rm, seed, HOLE, boundaries)
