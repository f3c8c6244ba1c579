"""The random numbers of one synthetic well."""

from collections.abc import Mapping
from typing import TypeVar
from zlib import crc32

import numpy as np
from scipy.ndimage import gaussian_filter1d

Option = TypeVar("Option")


class Dice:
    """Wells of different names are independent, even where they share a seed."""

    def __init__(self, name: str, seed: int) -> None:
        self.seed = seed
        self.rng = np.random.default_rng([crc32(name.encode()), seed])

    def uniform(self, low: float, high: float) -> float:
        return float(self.rng.uniform(low, high))

    def between(self, low: float, high: float) -> float:
        """Uniform in the logarithm."""
        return float(np.exp(self.uniform(np.log(low), np.log(high))))

    def about(self, spread: float) -> float:
        """A factor whose logarithm has the standard deviation `spread`."""
        return float(np.exp(spread * self.rng.standard_normal()))

    def chance(self, probability: float) -> bool:
        return bool(self.rng.random() < probability)

    def one_of(self, *options: Option) -> Option:
        return options[self.rng.integers(len(options))]

    def weighted(self, weights: Mapping[Option, float]) -> Option:
        shares = np.array(list(weights.values())) / sum(weights.values())
        return list(weights)[self.rng.choice(len(shares), p=shares)]

    def wander(self, count: int, reach: float) -> np.ndarray:
        """Noise with a standard deviation of 1, smoothed over `reach` samples."""
        smooth = gaussian_filter1d(self.rng.standard_normal(count), reach)
        return (smooth - smooth.mean()) / smooth.std()
